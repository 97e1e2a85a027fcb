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
	"mpwalsh/verify/internal/enclose"
	"mpwalsh/verify/internal/shape"
	"mpwalsh/verify/proof"
)

// line keeps the best iterate for real centers.
type line struct {
	shape    *shape.Shape
	iterate  algo.Iterate[*big.Float]
	accuracy int // of the iterate, in bits of each gap
}

// Centers starts in float64, and doubles the accuracy with each Newton step.
func (g *line) Centers(ctx context.Context, system shape.System, hint []ball.Complex, bits int) (centers, saddles []ball.Ball, err error) {
	if g.iterate.Centers == nil {
		err = g.start(ctx, system, hint)
	}
	for _, goal := range doubling(g.accuracy, bits) {
		if err != nil {
			break
		}
		ar := Tuned(g.precision(goal))
		var result algo.Result[*big.Float]
		result, err = algo.Newton(ctx, ar, ProblemIn(ar, system), g.iterate, goal)
		g.iterate, g.accuracy = result.Iterate, goal
	}
	if err != nil {
		*g = line{shape: g.shape}
		return nil, nil, retry(ctx, err)
	}
	return mp.Convert(mp.Big(0), exact, g.iterate.Centers), mp.Convert(mp.Big(0), exact, g.iterate.Saddles), nil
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
func ProblemIn[T any](ar mp.Arithmetic[T], system shape.System) algo.Problem[T] {
	convert := func(xs ...ball.Ball) []T { return mp.Convert(exact, ar, xs) }
	return algo.Problem[T]{Exponents: convert(system.Exponents...), Levels: convert(system.Levels...),
		Mean: convert(system.Mean)[0], Counts: system.Counts, Heights: convert(system.Heights...)}
}

// withRoughLevels is shape.System.WithLevels in float64 logarithms.
func withRoughLevels(system shape.System, degree int) shape.System {
	for _, height := range system.Heights {
		frac, exp := height.Frexp()
		system.Levels = append(system.Levels, exact.Float((math.Log(frac)+float64(exp)*math.Ln2)/float64(degree)))
	}
	system.Heights = nil
	return system
}

// start finds the first digits, in math/big if float64 cannot tell the centers apart.
func (g *line) start(ctx context.Context, system shape.System, hint []ball.Complex) error {
	const enough = 24
	if startIn(ctx, g, mp.Float64{}, withRoughLevels(system, g.shape.Poly.Degree()), hint, 0) == nil && 50-g.crowding() >= enough {
		g.accuracy = 50 - g.crowding()
		return nil
	}
	g.accuracy = enough
	return loop.Refine(ctx, 128, g.shape.PrecisionLimit(128), func(bits int) error {
		if err := startIn(ctx, g, mp.Big(bits), system, hint, 2*enough); err != nil || g.precision(2*enough) > bits {
			hint = nil
			return retry(ctx, algo.ErrDiverged)
		}
		return nil
	})
}

func startIn[T any](ctx context.Context, g *line, ar mp.Arithmetic[T], system shape.System, hint []ball.Complex, accuracy int) error {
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

func (*line) Images(ctx context.Context, m proof.Map) (enclose.Images, error) {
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
