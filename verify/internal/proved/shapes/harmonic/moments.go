package harmonic

import (
	"context"
	"errors"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/arith/bounds"
	"mpwalsh/verify/internal/proved/shapes/series"
)

// Moments encloses the first coefficients ν_n of z·W′ in powers of 1/z. It takes the same shapes
// with count more bits, as it loses one for each power.
//
// For shapes within R of 0, |ν_n| ≤ R^n, and by Cauchy's estimate the series' are within 2ε·n·R^n of
// them. The mean of z^(n+1)·W̃′ over M points of |z| = 2R is ν̃_n, plus the ν̃_(n+jM)/(2R)^(jM). Those sum
// to at most 16M·(1+ε)·R^n/2^M.
func (f *Function) Moments(ctx context.Context, outlines []series.Outline, count int) ([]ball.Complex, error) {
	return f.momentsFrom(ctx, outlines, count, max(count, f.accuracy)+32)
}

// momentsFrom needs more samples than moments, and at least 2.
func (f *Function) momentsFrom(ctx context.Context, outlines []series.Outline, count, samples int) ([]ball.Complex, error) {
	p, finer := ball.Prec(f.accuracy+24+count), f.Series
	finer.Outlines = outlines
	if err := finer.Validate(); err != nil {
		return nil, err
	}
	for k, o := range outlines {
		if o.Map != nil && o.Map.First != f.Series.Outlines[k].Map.First {
			return nil, errors.New("a finer map starts at another corner, which would move the nodes of the series")
		}
	}
	evaluator := finer.In(p.Prec())
	plane, reach := p.Complex(), p.Float(f.layout.Reach)
	roots, values := make([]ball.Complex, samples), make([]ball.Complex, samples)
	if err := loop.Each(ctx, samples, func(s int) error {
		roots[s] = plane.Cis(p.Quo(p.Mul(p.Pi(), p.Int(2*s)), p.Int(samples)))
		z := plane.Scale(roots[s], reach.Ldexp(1))
		values[s] = plane.Mul(z, evaluator.At(z).Slope)
		return nil
	}); err != nil {
		return nil, err
	}
	aliasing := bound.Mul(bound.Int(16*samples), bound.Add(ball.Pow2(0), f.Error)).Ldexp(-samples)
	moments := make([]ball.Complex, count)
	return moments, loop.Each(ctx, count, func(n int) error {
		var sum ball.Complex
		for s, value := range values {
			sum = plane.Add(sum, plane.Mul(value, roots[int64(s)*int64(n)%int64(samples)]))
		}
		mean := plane.Scale(sum, p.Quo(ball.Pow2(n), p.Int(samples)))
		moments[n] = plane.Scale(bounds.Widen(mean, bound.Add(aliasing, bound.Mul(f.Error, bound.Int(2*n)))), mp.PowInt(p, reach, n))
		return nil
	})
}
