package guess

import (
	"context"
	"math/big"
	"slices"

	"mpwalsh/algo"
	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/analysis"
	"mpwalsh/verify/internal/proved/conformal"
	"mpwalsh/verify/internal/proved/plane"
	"mpwalsh/verify/internal/proved/plane/ray"
)

// planar keeps the best iterate for centers in the plane.
type planar struct {
	set            analysis.CountedSet
	result         algo.PlaneResult[*big.Float]
	multiplicities []int
	caution        int
}

// starSlack is the room for the map of a binomial, whose centers lose no bits.
const starSlack = 24

func (g *planar) Reject() { g.result, g.caution = algo.PlaneResult[*big.Float]{}, g.caution+1 }

func (g *planar) Lemniscate(ctx context.Context, bits int) (guess plane.Lemniscate, slack int, err error) {
	if g.set.Common().Components == 1 {
		return plane.Lemniscate{Centers: []ray.Root{{Multiplicity: g.set.Degree()}}}, 0, nil
	}
	if g.set.Common().Order == g.set.Degree()-1 { // the proof has a closed form, and needs no guess
		return guess, starSlack, nil
	}
	if g.result.Centers == nil {
		if err := g.start(ctx); err != nil {
			return guess, 0, err
		}
	}
	// The proof loses what the iteration does, and three bits for each order of a saddle.
	loss := g.result.Lost + 3*slices.Max(g.multiplicities)
	slack = loss + g.result.Lost + 16
	levels, _, err := g.set.Levels(ctx, bits+slack+8)
	if err != nil {
		return guess, 0, err
	}
	ar := Tuned(bits + slack + 8)
	problem := algo.PlaneProblem[*big.Float]{Counts: g.result.Counts, Multiplicities: g.multiplicities, Mean: mp.Over(ar).Real(ar.Int(0))}
	for _, level := range levels {
		problem.Heights = append(problem.Heights, ScaledIn(ar, level.Height))
	}
	if g.result, err = algo.RefinePlane(ctx, ar, problem, g.result, bits+loss); err != nil {
		g.Reject()
		return guess, 0, retry(ctx, err)
	}
	roots := func(points []mp.Complex[*big.Float], multiplicities []int) (roots []ray.Root) {
		for k, point := range points {
			roots = append(roots, ray.Root{At: PointIn(ar, exact, point), Multiplicity: multiplicities[k]})
		}
		return roots
	}
	return plane.Lemniscate{Centers: roots(g.result.Centers, g.result.Counts), Saddles: roots(g.result.Saddles, g.multiplicities)}, slack, nil
}

// start follows the path in float64, or in math/big where that is not enough.
func (g *planar) start(ctx context.Context) error {
	if err := followPath(ctx, g, mp.Float64{}, 44); !loop.WantsMore(err) {
		return err
	}
	return loop.Refine(ctx, algo.TwofoldBits, g.set.Common().PrecisionLimit(128), func(bits int) error { return followPath(ctx, g, Tuned(bits), bits) })
}

func followPath[T any](ctx context.Context, g *planar, ar mp.Arithmetic[T], bits int) error {
	field, err := g.set.Field(ctx, bits)
	if err != nil {
		return err
	}
	set := PreimageIn(ar, field)
	r, err := set.Solve(ctx, ar, g.caution)
	if err != nil {
		return retry(ctx, err)
	}
	same := mp.Big(ar.Prec())
	g.result = algo.PlaneResult[*big.Float]{Counts: r.Counts, Accuracy: min(r.Accuracy, bits+4-r.Lost), Lost: r.Lost}
	g.result.Centers, g.result.Saddles = PointsIn(ar, same, r.Centers), PointsIn(ar, same, r.Saddles)
	g.multiplicities = set.Problem(ar, r.Counts).Multiplicities
	return nil
}

// ScaledIn rounds a number of any size.
func ScaledIn[T any](ar mp.Arithmetic[T], z ball.Complex) algo.Scaled[T] {
	frac, exp := exact.Complex().Frexp(z)
	return algo.Scaled[T]{Frac: PointIn(exact, ar, frac), Exp: exp}
}

// PreimageIn rounds the data of a pre-image in normal form.
func PreimageIn[T any](ar mp.Arithmetic[T], field analysis.Field) algo.PlanePreimage[T] {
	set := algo.PlanePreimage[T]{Lead: ScaledIn(ar, field.Lead), Mean: mp.Over(ar).Real(ar.Int(0))}
	for _, zero := range field.Zeros {
		set.Zeros, set.Counts = append(set.Zeros, PointIn(exact, ar, zero.At)), append(set.Counts, zero.Multiplicity)
	}
	for j, point := range field.Critical {
		isZero := slices.ContainsFunc(field.Zeros, func(zero ray.Root) bool {
			return zero.Multiplicity == point.Multiplicity+1 && zero.At.Re.Overlaps(point.At.Re) && zero.At.Im.Overlaps(point.At.Im)
		})
		if outside := j < len(field.Levels); outside || !isZero {
			set.Critical = append(set.Critical, algo.CriticalPoint[T]{At: PointIn(exact, ar, point.At),
				Multiplicity: point.Multiplicity, Value: ScaledIn(ar, field.Values[j]), Outside: outside})
		}
	}
	return set
}

func (*planar) Images(m *plane.Map) (conformal.Images, error) {
	rough, err := planeMapIn(mp.Float64{}, m)
	if err != nil {
		return nil, err
	}
	fine, err := planeMapIn(Tuned(m.Prec.Prec()), m)
	return planeImages{m, rough, fine}, err
}

type planeImages struct {
	proved *plane.Map
	rough  algo.PlaneMap[float64]
	fine   algo.PlaneMap[*big.Float]
}

func (m planeImages) Float64(ctx context.Context, z complex128, inverse bool) (complex128, error) {
	return imageInFloat64(ctx, directed(m.rough, inverse), z)
}

// Guess finds the branch at the precision asked for, and then all the digits.
func (m planeImages) Guess(ctx context.Context, x ball.Complex, inverse bool, bits int) (guess ball.Complex, err error) {
	if bits == 53 {
		guess, err = roughImageIn(ctx, mp.Float64{}, m.rough, x, inverse)
	} else if unproved, failure := planeMapIn(Tuned(bits), m.proved); failure == nil {
		guess, err = roughImageIn(ctx, Tuned(bits), unproved, x, inverse)
	} else {
		err = failure
	}
	if err != nil {
		return guess, err
	}
	ar := Tuned(m.proved.Prec.Prec())
	w, err := directed(m.fine, inverse).Polish(ctx, PointIn(exact, ar, x), PointIn(exact, ar, guess))
	if err != nil {
		return guess, retry(ctx, err)
	}
	return PointIn(ar, exact, w), nil
}

func roughImageIn[T any](ctx context.Context, ar mp.Arithmetic[T], m algo.PlaneMap[T], x ball.Complex, inverse bool) (ball.Complex, error) {
	if inverse {
		m = m.Inverse()
	}
	w, err := m.Guess(ctx, PointIn(exact, ar, x))
	if err != nil {
		return ball.Complex{}, retry(ctx, err)
	}
	return PointIn(ar, exact, w), nil
}

func planeMapIn[T any](ar mp.Arithmetic[T], m *plane.Map) (algo.PlaneMap[T], error) {
	// repeated gives each root as often as the function says.
	repeated := func(roots []ray.Root, times func(multiplicity int) int) (points []mp.Complex[T]) {
		for _, root := range roots {
			points = append(points, slices.Repeat([]mp.Complex[T]{PointIn(exact, ar, root.At)}, times(root.Multiplicity))...)
		}
		return points
	}
	all, allButOne, once := func(m int) int { return m }, func(m int) int { return m - 1 }, func(int) int { return 1 }
	l := m.Lemniscate
	return algo.NewPlaneMap(ar, ScaledIn(ar, m.Set.Lead),
		algo.Monic[T]{Zeros: repeated(m.Set.Zeros, all), Critical: repeated(m.Set.Critical, all), Saddles: repeated(m.Set.Critical[:len(l.Saddles)], once)},
		algo.Monic[T]{Zeros: repeated(l.Centers, all), Critical: append(repeated(l.Saddles, all), repeated(l.Centers, allButOne)...), Saddles: repeated(l.Saddles, once)})
}
