package guess

import (
	"context"
	"math/big"
	"reflect"
	"slices"

	"mpwalsh/algo"
	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/analysis"
	"mpwalsh/verify/internal/proved/conformal"
	"mpwalsh/verify/internal/proved/plane"
	"mpwalsh/verify/internal/proved/plane/ray"
	"mpwalsh/verify/internal/proved/shapes/series"
	"mpwalsh/verify/internal/unproved/fit"
)

// weighted keeps the best iterate for centers with real exponents.
type weighted struct {
	set     analysis.WeightedSet
	series  func() series.Series
	problem algo.PlaneProblem[*big.Float] // for its multiplicities and phases
	result  algo.PlaneResult[*big.Float]
	sheets  [][][]int // of the data that it solves
	// rejected counts the solutions that were not Walsh's. Float64 is not tried after one, nor pairs after two.
	rejected int
}

func (g *weighted) Reject() { g.result, g.rejected = algo.PlaneResult[*big.Float]{}, g.rejected+1 }

func (g *weighted) Lemniscate(ctx context.Context, bits int) (guess plane.Lemniscate, slack int, err error) {
	if g.result.Centers == nil { // a first solution tells the slack
		data, err := g.set.Data(ctx, bits)
		if err == nil {
			err = g.start(ctx, data, bits)
		}
		if err != nil {
			return guess, 0, err
		}
	}
	slack = fit.Slack(g.result.Lost, slices.Max(append([]int{0}, g.problem.Multiplicities...)))
	data, err := g.set.Data(ctx, bits+slack)
	if err == nil && !reflect.DeepEqual(g.sheets, data.Sheets) {
		err = g.start(ctx, data, bits)
	}
	if err != nil {
		return guess, 0, err
	}
	ar := Tuned(bits + slack + g.result.Lost + 32)
	slits := SlitsIn(ar, data)
	g.problem.Exponents, g.problem.Levels, g.problem.Mean = slits.Exponents, slits.Levels, slits.Mean
	if len(data.Exponents) == 1 {
		g.result.Centers = []mp.Complex[*big.Float]{slits.Mean}
	} else if g.result, err = algo.RefinePlane(ctx, ar, g.problem, polished(ctx, ar, g.problem, g.result, bits+slack), bits+slack); err != nil {
		g.Reject()
		return guess, 0, retry(ctx, err)
	}
	for _, center := range g.result.Centers {
		guess.Centers = append(guess.Centers, ray.Root{At: PointIn(ar, exact, center), Multiplicity: 1})
	}
	for j, saddle := range g.result.Saddles {
		guess.Saddles = append(guess.Saddles, ray.Root{At: PointIn(ar, exact, saddle), Multiplicity: g.problem.Multiplicities[j]})
		guess.Bearings = append(guess.Bearings, ray.BearingsNear(g.problem.Phases[j]))
	}
	return guess, slack, nil
}

// polished takes the steps towards an accuracy that pairs can, which are far cheaper than those in math/big.
// It returns the start if they gain nothing.
func polished(ctx context.Context, ar mp.Arithmetic[*big.Float], problem algo.PlaneProblem[*big.Float], from algo.PlaneResult[*big.Float], accuracy int) algo.PlaneResult[*big.Float] {
	const margin = 24 // for the rounding errors of the sums, and for a gain that is worth a step
	if from.Accuracy >= min(accuracy, pairBits-from.Lost-margin) {
		return from
	}
	p := pairs{}
	short := algo.PlaneProblem[pair]{Exponents: mp.Convert(ar, p, problem.Exponents), Levels: PointsIn(ar, p, problem.Levels),
		Mean: PointIn(ar, p, problem.Mean), Multiplicities: problem.Multiplicities, Phases: problem.Phases}
	r, err := algo.PlaneNewton(ctx, p, short, algo.PlaneIterate[pair]{Centers: PointsIn(ar, p, from.Centers), Saddles: PointsIn(ar, p, from.Saddles)}, accuracy)
	if err == nil && r.Accuracy > from.Accuracy {
		from.Centers, from.Saddles, from.Accuracy = PointsIn(p, pairLong, r.Centers), PointsIn(p, pairLong, r.Saddles), min(r.Accuracy, accuracy)
	}
	return from
}

// start builds the lemniscate in the first that is enough of float64, pairs of float64 and math/big.
func (g *weighted) start(ctx context.Context, data plane.Weighted, bits int) error {
	if g.rejected == 0 {
		if err := buildIn(ctx, g, mp.Float64{}, data); !loop.WantsMore(err) || bits < 53 {
			return err
		}
	}
	if g.rejected <= 1 {
		if err := buildIn(ctx, g, pairs{}, data); !loop.WantsMore(err) || bits+32 <= pairBits {
			return err
		}
	}
	return buildIn(ctx, g, Tuned(bits+32), data)
}

func buildIn[T any](ctx context.Context, g *weighted, ar mp.Arithmetic[T], data plane.Weighted) error {
	problem, r, err := SlitsIn(ar, data).Solve(ctx, ar)
	if err != nil {
		return retry(ctx, err)
	}
	same, known := mp.Big(ar.Prec()), -data.LogCapacity.Rad().Log2()-16
	g.problem, g.sheets = algo.PlaneProblem[*big.Float]{Multiplicities: problem.Multiplicities, Phases: problem.Phases}, data.Sheets
	g.result = algo.PlaneResult[*big.Float]{Accuracy: min(r.Accuracy, known-r.Lost), Lost: r.Lost}
	g.result.Centers, g.result.Saddles = PointsIn(ar, same, r.Centers), PointsIn(ar, same, r.Saddles)
	return nil
}

// SlitsIn rounds the data of shapes to another arithmetic.
func SlitsIn[T any](ar mp.Arithmetic[T], data plane.Weighted) algo.Slits[T] {
	return algo.Slits[T]{Exponents: mp.Convert(exact, ar, data.Exponents), Mean: PointIn(exact, ar, data.Mean), Tilt: data.Tilt,
		Levels: PointsIn(exact, ar, data.Levels), Sheets: data.Sheets}
}

func pointsOf[T any](ar mp.Arithmetic[T], roots []ray.Root) (points []mp.Complex[T]) {
	for _, root := range roots {
		points = append(points, PointIn(exact, ar, root.At))
	}
	return points
}

func (g *weighted) Images(m *plane.WeightedMap) (conformal.Images, error) {
	rough, err := shapeMapIn(mp.Float64{}, m, g.series())
	if err != nil {
		return nil, err
	}
	fine, err := shapeMapIn(Tuned(m.Prec.Prec()), m, g.series())
	return shapeImages{m, g.series(), rough, fine}, err
}

func shapeMapIn[T any](ar mp.Arithmetic[T], m *plane.WeightedMap, s series.Series) (algo.ShapeMap[T], error) {
	return fit.PotentialIn(ar, s, ar.Prec()).Map(ar, PointsIn(exact, ar, m.Set.Near),
		algo.PlaneIterate[T]{Centers: pointsOf(ar, m.Lemniscate.Centers), Saddles: pointsOf(ar, m.Lemniscate.Saddles)})
}

type shapeImages struct {
	proved *plane.WeightedMap
	series series.Series
	rough  algo.ShapeMap[float64]
	fine   algo.ShapeMap[*big.Float]
}

func (m shapeImages) Float64(ctx context.Context, z complex128, inverse bool) (complex128, error) {
	return imageInFloat64(ctx, directed(m.rough, inverse), z)
}

// Guess finds the branch at the precision asked for, and then all the digits.
func (m shapeImages) Guess(ctx context.Context, x ball.Complex, inverse bool, bits int) (guess ball.Complex, err error) {
	var branches algo.Branches
	if point, _ := m.proved.At(x, inverse); bits < 20-point.Green.Log2() && bits+64 < m.proved.Prec.Prec() {
		return guess, loop.More(0, "the point is too near the boundary")
	} else if bits == 53 {
		guess, branches, err = traceIn(ctx, mp.Float64{}, directed(m.rough, inverse), x)
	} else if unproved, failure := shapeMapIn(Tuned(bits), m.proved, m.series); failure == nil {
		guess, branches, err = traceIn(ctx, Tuned(bits), directed(unproved, inverse), x)
	} else {
		err = failure
	}
	if err != nil {
		return guess, retry(ctx, err)
	}
	ar := Tuned(m.proved.Prec.Prec())
	w, err := directed(m.fine, inverse).Polish(ctx, PointIn(exact, ar, x), PointIn(exact, ar, guess), branches)
	return PointIn(ar, exact, w), err
}

func traceIn[T any](ctx context.Context, ar mp.Arithmetic[T], m algo.ShapeMap[T], x ball.Complex) (ball.Complex, algo.Branches, error) {
	w, branches, err := m.Trace(ctx, PointIn(exact, ar, x))
	return PointIn(ar, exact, w), branches, err
}
