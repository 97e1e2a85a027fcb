package fit

import (
	"context"
	"math"

	"mpwalsh/algo"
	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/shapes/series"
)

// exact converts to and from balls, which no precision limits.
const exact = ball.Prec(0)

func ballOf[T any](ar mp.Arithmetic[T], z mp.Complex[T]) ball.Complex {
	if same, isBall := any(z).(ball.Complex); isBall {
		return same
	}
	return ball.Complex{Re: exact.FromBig(ar.ToBig(z.Re)), Im: exact.FromBig(ar.ToBig(z.Im))}
}

// Series returns the result in balls.
func (r Result[T]) Series(ar mp.Arithmetic[T]) series.Series {
	if r.nodes == nil {
		return r.seriesWith(ar, r.nodesFor(ar, r.Accuracy+nodeMargin))
	}
	return r.seriesWith(ar, r.nodes())
}

// nodeMargin is the bits by which the nodes of a figure are finer than their series.
const nodeMargin = 4

func (r Result[T]) nodesFor(ar mp.Arithmetic[T], accuracy int) [][]series.Node {
	nodes := make([][]series.Node, len(r.Shapes))
	for k := range nodes {
		if r.layout.figure(k) != nil {
			nodes[k] = nodesOf(ar, r.bases[k], r.Coefficients[k], accuracy)
		}
	}
	return nodes
}

func (r Result[T]) seriesWith(ar mp.Arithmetic[T], nodes [][]series.Node) series.Series {
	s := series.Series{Outlines: r.outlines(ar), Exponents: mp.Convert(ar, exact, r.Exponents), LogCapacity: exact.FromBig(ar.ToBig(r.LogCapacity))}
	for k, o := range s.Outlines {
		terms := series.Terms{Nodes: nodes[k]}
		if o.Map == nil {
			terms.Poles, terms.Picks = r.bases[k].poles, r.bases[k].picks[:len(r.Coefficients[k])]
			for _, c := range r.Coefficients[k] {
				terms.Coefficients = append(terms.Coefficients, ballOf(ar, c))
			}
		}
		s.Terms = append(s.Terms, terms)
	}
	return s
}

func (r Result[T]) outlines(ar mp.Arithmetic[T]) (all []series.Outline) {
	for k, shape := range r.Shapes {
		o := series.Outline{Center: ballOf(ar, shape.Center), A: ballOf(ar, shape.A), B: ballOf(ar, shape.B)}
		if k < len(r.Paths) {
			o.Path, o.Map = r.Paths[k].Path, r.Paths[k].Map
		}
		all = append(all, o)
	}
	return all
}

// residuals returns W - LogCapacity at the samples of each boundary, in units of 2^exp. It works in
// float64 while that shows the goal, or is all that there is.
func (r *Result[T]) residuals(ctx context.Context, ar mp.Arithmetic[T], s *system, goal int) (all [][]complex128, exp int, err error) {
	_, isFloat := any(ar).(mp.Float64)
	values := make([][]ball.Complex, len(r.bases))
	switch {
	case goal <= r.layout.gain || isFloat && !r.layout.hasFigures:
		terms := make([][]complex128, len(r.bases))
		for k, coefficients := range r.Coefficients {
			for _, c := range coefficients {
				terms[k] = append(terms[k], shadowOf(ar, c))
			}
		}
		all, err = s.evaluate(ctx, mp.Convert(ar, mp.Float64{}, r.Exponents), terms, mp.ToFloat64(ar, r.LogCapacity), true)
	case isFloat:
		all, err = floatSeriesOf(r.seriesWith(ar, r.nodesFor(ar, goal+nodeMargin))).on(ctx, s, mp.ToFloat64(ar, r.LogCapacity))
	default:
		evaluator := r.seriesWith(ar, r.nodesFor(ar, goal+nodeMargin)).In(goal + 8)
		err = loop.Each(ctx, len(values), func(k int) (err error) {
			values[k], err = s.fineValues(ctx, evaluator, k, ball.Prec(goal+24))
			return err
		})
	}
	if err != nil {
		return nil, 0, err
	}
	for k, boundary := range all {
		s.settle(boundary, k)
		for _, z := range boundary {
			values[k] = append(values[k], pointOf(ball.Prec(53), z))
		}
	}
	all, exp = make([][]complex128, len(values)), -goal-64
	for _, boundary := range values {
		for _, z := range boundary {
			if !exact.Complex().Finite(z) {
				return nil, 0, algo.ErrOverflow
			}
			exp = max(exp, z.Re.Log2(), z.Im.Log2())
		}
	}
	for k, boundary := range values {
		for _, z := range boundary {
			all[k] = append(all[k], shadowOf(exact, exact.Complex().Ldexp(z, -exp)))
		}
	}
	return all, exp, nil
}

// fineValues returns the residuals on boundary k. A figure's have an imaginary part, which is 0 at its first sample.
func (s *system) fineValues(ctx context.Context, evaluator *series.Evaluator, k int, prec ball.Prec) ([]ball.Complex, error) {
	boundary, err := evaluator.Boundary(ctx, k)
	if err != nil {
		return nil, err
	}
	at := &s.boundaries[k]
	values := make([]ball.Complex, len(at.roots))
	err = loop.Each(ctx, len(values), func(j int) error {
		if s.figure(k) == nil {
			values[j].Re = boundary.At(at.roots[j]).Mid()
			return nil
		}
		var turns ball.Ball
		value := boundary.Beside(at.xs[j], func(i int, au ball.Complex) {
			turn := prec.Atan2(au.Im.Mid(), au.Re.Mid())
			sheets := math.Round((imag(s.logs[k][i][j]) - mp.ToFloat64(prec, turn)) / (2 * math.Pi))
			turns = prec.Add(turns, prec.Mul(evaluator.Exponents[i], prec.Add(turn, prec.Mul(prec.Pi(), prec.Float(2*sheets)))))
		})
		values[j] = ball.Complex{Re: value.Re.Mid(), Im: prec.Add(value.Im, turns).Mid()}
		return nil
	})
	for j := len(values) - 1; j >= 0; j-- {
		values[j].Im = prec.Sub(values[j].Im, values[0].Im).Mid()
	}
	return values, err
}
