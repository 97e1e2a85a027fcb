package guess

import (
	"context"
	"math"
	"math/big"

	"mpwalsh/algo"
	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/green"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/analysis"
	"mpwalsh/verify/internal/proved/conformal"
	"mpwalsh/verify/proof"
)

// line keeps the best iterate for real centers.
type line struct {
	facts    *analysis.Facts
	iterate  algo.Iterate[*big.Float]
	accuracy int // of the iterate, in bits of each gap
}

// An exponent of 2^-b costs the differences of the levels b bits.
const (
	// ordinaryLightness is the b that the guard bits cover.
	ordinaryLightness = 16
	// directLightness is the b up to which Newton's method is tried from a plain start.
	directLightness = 40
	// startAccuracy is what a start in math/big gives, in bits of each gap.
	startAccuracy = 24
)

// Centers finds a start, and doubles the accuracy with each Newton step.
func (g *line) Centers(ctx context.Context, system analysis.System, hint []ball.Complex, bits int) (centers, saddles []ball.Ball, err error) {
	lightness := 0
	for _, m := range system.Exponents {
		if m.Accuracy() < startAccuracy {
			return nil, nil, loop.More(0, "an exponent is too small for this precision")
		}
		lightness = max(lightness, -m.Log2())
	}
	extra := 2 * max(lightness-ordinaryLightness, 0)
	if g.iterate.Centers == nil && lightness <= directLightness {
		g.startDirectly(ctx, system, hint)
	}
	if g.iterate.Centers == nil || g.refine(ctx, system, bits, extra) != nil {
		if err = g.startByContinuation(ctx, system, bits); err == nil {
			err = g.refine(ctx, system, bits, extra)
		}
	}
	if err != nil {
		*g = line{facts: g.facts}
		return nil, nil, retry(ctx, err)
	}
	return mp.Convert(mp.Big(0), exact, g.iterate.Centers), mp.Convert(mp.Big(0), exact, g.iterate.Saddles), nil
}

// refine raises the accuracy to that many bits. Each step aims at extra ones.
func (g *line) refine(ctx context.Context, system analysis.System, bits, extra int) error {
	for _, goal := range doubling(g.accuracy, bits) {
		ar := Tuned(g.precision(goal + extra))
		result, err := algo.Newton(ctx, ar, ProblemIn(ar, system), g.iterate, goal+extra)
		if err != nil {
			return err
		}
		g.iterate, g.accuracy = result.Iterate, goal
	}
	return nil
}

// crowding returns about -log2 of the least distance between two centers.
func (g *line) crowding() int {
	crowding, centers := 0, g.iterate.Centers
	for k := 1; k < len(centers); k++ {
		_, exp := mp.Big(0).Frexp(mp.Big(8).Sub(centers[k], centers[k-1]))
		crowding = max(crowding, -exp)
	}
	return crowding
}

// precision returns what it takes to hold every gap to that accuracy.
func (g *line) precision(accuracy int) int { return accuracy + g.crowding() + 8 }

// ProblemIn rounds a system to another arithmetic.
func ProblemIn[T any](ar mp.Arithmetic[T], system analysis.System) algo.Problem[T] {
	convert := func(xs ...ball.Ball) []T { return mp.Convert(exact, ar, xs) }
	return algo.Problem[T]{Exponents: convert(system.Exponents...), Levels: convert(system.Levels...),
		Mean: convert(system.Mean)[0], Counts: system.Counts, Heights: convert(system.Heights...)}
}

// withRoughLevels is analysis.System.WithLevels in float64 logarithms.
func withRoughLevels(system analysis.System) analysis.System {
	for _, height := range system.Heights {
		frac, exp := height.Frexp()
		system.Levels = append(system.Levels, exact.Float((math.Log(frac)+float64(exp)*math.Ln2)/float64(system.Degree())))
	}
	system.Heights = nil
	return system
}

// startDirectly finds the first digits by Newton's method, in math/big if float64 cannot tell
// the centers apart. It leaves no iterate if it fails.
func (g *line) startDirectly(ctx context.Context, system analysis.System, hint []ball.Complex) {
	if startIn(ctx, g, mp.Float64{}, withRoughLevels(system), hint, 0) == nil && 50-g.crowding() >= startAccuracy {
		g.accuracy = 50 - g.crowding()
		return
	}
	for _, bits := range []int{128, 256} {
		if startIn(ctx, g, mp.Big(bits), system, hint, 2*startAccuracy) == nil && g.precision(2*startAccuracy) <= bits {
			g.accuracy = startAccuracy
			return
		}
		hint = nil
	}
	g.iterate = algo.Iterate[*big.Float]{}
}

// startByContinuation is slower, but serves any exponents and any crowding.
func (g *line) startByContinuation(ctx context.Context, system analysis.System, bits int) (err error) {
	ar := Tuned(g.facts.PrecisionLimit(bits))
	g.iterate, err = algo.StartByContinuation(ctx, ar, ProblemIn(ar, system.WithLevels(ball.Prec(bits))))
	g.accuracy = startAccuracy
	return err
}

func startIn[T any](ctx context.Context, g *line, ar mp.Arithmetic[T], system analysis.System, hint []ball.Complex, accuracy int) error {
	start := algo.StartBetween(ar, mp.Convert(exact, ar, system.Critical))
	var hinted []T
	for _, center := range PointsIn(exact, ar, hint) {
		hinted = append(hinted, center.Re)
	}
	if len(hinted) == len(start.Centers) && mp.Increasing(ar, hinted) {
		start.Centers = hinted
	}
	result, err := algo.Newton(ctx, ar, ProblemIn(ar, system), start, accuracy)
	if err == nil {
		same := mp.Big(ar.Prec())
		g.iterate = algo.Iterate[*big.Float]{Centers: mp.Convert(ar, same, result.Centers), Saddles: mp.Convert(ar, same, result.Saddles)}
	}
	return err
}

func (*line) Images(ctx context.Context, m proof.Map) (conformal.Images, error) {
	rough, err := lineMapIn(ctx, mp.Float64{}, m)
	return lineImages{m, rough}, err
}

type lineImages struct {
	proved proof.Map
	rough  algo.Map[float64]
}

func (m lineImages) Float64(ctx context.Context, z complex128, inverse bool) (complex128, error) {
	return imageInFloat64(ctx, directed(m.rough, inverse), z)
}

func (m lineImages) Guess(ctx context.Context, x ball.Complex, inverse bool, bits int) (ball.Complex, error) {
	if bits == 53 {
		return imageIn(ctx, mp.Float64{}, directed(m.rough, inverse), x)
	}
	unproved, err := lineMapIn(ctx, mp.Big(bits), m.proved)
	if err != nil {
		return x, err
	}
	return imageIn(ctx, mp.Big(bits), directed(unproved, inverse), x)
}

// lineMapIn rounds the data of a map to another arithmetic.
func lineMapIn[T any](ctx context.Context, ar mp.Arithmetic[T], m proof.Map) (algo.Map[T], error) {
	reals := func(xs ...ball.Ball) []T { return mp.Convert(exact, ar, xs) }
	var err error
	domain := func(d green.Domain[ball.Ball]) green.Domain[T] {
		out := green.Domain[T]{Edges: reals(d.Edges...), Saddles: reals(d.Saddles...)}
		switch w := d.Potential.(type) {
		case green.Lemniscate[ball.Ball]:
			out.Potential = green.Lemniscate[T]{Arithmetic: ar, Centers: PointsIn(exact, ar, w.Centers), Exponents: reals(w.Exponents...)}
		case green.Preimage[ball.Ball]:
			out.Potential = green.Preimage[T]{Arithmetic: ar, Lead: PointIn(exact, ar, w.Lead), LeadExp: w.LeadExp, Zeros: PointsIn(exact, ar, w.Zeros)}
		case green.Intervals[ball.Ball]:
			set := green.Intervals[T]{Endpoints: reals(w.Endpoints...), Zeros: reals(w.Zeros...),
				Exponents: reals(w.Exponents...), LogCapacity: reals(w.LogCapacity)[0]}
			set.Rule, err = green.NewRule(ctx, ar, ar.Prec())
			out.Potential = set
		}
		return out
	}
	rounded := algo.Map[T]{Arithmetic: ar, Set: domain(m.From), Lemniscate: domain(m.To),
		Levels: reals(m.Levels...), LogCapacity: reals(m.LogCapacity)[0]}
	return rounded, err
}
