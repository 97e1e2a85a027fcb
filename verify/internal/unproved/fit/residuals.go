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
	s := series.Series{Exponents: mp.Convert(ar, exact, r.Exponents), LogCapacity: exact.FromBig(ar.ToBig(r.LogCapacity))}
	for k, shape := range r.Shapes {
		terms := series.Terms{Poles: r.bases[k].poles, Picks: r.bases[k].picks[:len(r.Coefficients[k])]}
		for _, c := range r.Coefficients[k] {
			terms.Coefficients = append(terms.Coefficients, ballOf(ar, c))
		}
		s.Outlines = append(s.Outlines, series.Outline{Center: ballOf(ar, shape.Center), A: ballOf(ar, shape.A), B: ballOf(ar, shape.B)})
		s.Terms = append(s.Terms, terms)
	}
	return s
}

// residuals returns Re W - LogCapacity at the samples of each boundary, in units of 2^exp. It works in
// float64 while that shows the goal, or is all that there is.
func (r *Result[T]) residuals(ctx context.Context, ar mp.Arithmetic[T], s *system, goal int) (all [][]float64, exp int, err error) {
	values := make([][]ball.Ball, len(r.bases))
	if _, isFloat := any(ar).(mp.Float64); isFloat || goal <= r.layout.gain {
		terms := make([][]complex128, len(r.bases))
		for k, coefficients := range r.Coefficients {
			for _, c := range coefficients {
				terms[k] = append(terms[k], shadowOf(ar, c))
			}
		}
		all, err = s.evaluate(ctx, mp.Convert(ar, mp.Float64{}, r.Exponents), terms, mp.ToFloat64(ar, r.LogCapacity), true)
		for k, boundary := range all {
			values[k] = mp.Convert(mp.Float64{}, exact, boundary)
		}
	} else {
		evaluator := r.Series(ar).In(goal + 8)
		err = loop.Each(ctx, len(values), func(k int) error {
			boundary, err := evaluator.Boundary(ctx, k)
			if err != nil {
				return err
			}
			roots := s.boundaries[k].roots
			values[k] = make([]ball.Ball, len(roots))
			return loop.Each(ctx, len(roots), func(j int) error {
				values[k][j] = boundary.At(roots[j]).Mid()
				return nil
			})
		})
	}
	if err != nil {
		return nil, 0, err
	}
	all, exp = make([][]float64, len(values)), -goal-64
	for _, boundary := range values {
		for _, x := range boundary {
			if !x.Finite() {
				return nil, 0, algo.ErrOverflow
			}
			exp = max(exp, x.Log2())
		}
	}
	for k, boundary := range values {
		for _, x := range boundary {
			frac, own := x.Frexp()
			all[k] = append(all[k], math.Ldexp(frac, own-exp))
		}
	}
	return all, exp, nil
}
