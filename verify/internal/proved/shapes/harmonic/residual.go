package harmonic

import (
	"context"
	"math"
	"slices"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/green"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/arith/bounds"
)

var errAnnuli = loop.More(0, "the annuli about the shapes are not proved apart")

const widestAnnulus = 1 << 20

// checkAnnuli proves what [green.Annuli] says, and that no inner curve has passed the foci. If
// they are to be clear, it also returns the gap of [Function].
func checkAnnuli(ctx context.Context, shapes []green.Shape[ball.Ball], a green.Annuli, isClear bool) (gap ball.Ball, err error) {
	count, plane := len(shapes), bound.Complex()
	if len(a.Outer) != count || len(a.Inner) != count || len(a.Normals) != count ||
		slices.ContainsFunc(a.Normals, func(row []complex128) bool { return len(row) != count }) {
		return gap, errAnnuli
	}
	gaps := make([]ball.Ball, count)
	err = loop.Each(ctx, count, func(k int) error {
		own, inner := shapes[k], bound.Float(a.Inner[k])
		beyondFoci := !isClear && 0 < a.Inner[k] && a.Inner[k] < 1 && plane.Abs(own.B).Less(bound.Mul(plane.Abs(own.A), bound.Mul(inner, inner)))
		if !(1 < a.Outer[k] && a.Outer[k] <= widestAnnulus) || a.Inner[k] != 1 && !beyondFoci {
			return errAnnuli
		}
		gaps[k] = ball.Pow2(0)
		for i, other := range shapes {
			if i == k {
				continue
			}
			normal := ball.Complex{Re: bound.Float(real(a.Normals[k][i])), Im: bound.Float(imag(a.Normals[k][i]))}
			room := bound.Sub(plane.Mul(plane.Conj(normal), plane.Sub(own.Center, other.Center)).Re, other.Support(bound, normal, bound.Float(a.Inner[i])))
			if !own.Support(bound, normal, bound.Float(a.Outer[k])).Less(room) {
				return errAnnuli
			}
			if isClear {
				gaps[k] = bounds.Least(gaps[k], bound.Quo(bound.Sub(room, own.Support(bound, normal, ball.Pow2(0))), plane.Abs(normal)).AbsLower().Ldexp(-1))
			}
		}
		return nil
	})
	gap = ball.Pow2(0)
	for _, own := range gaps {
		gap = bounds.Least(gap, own)
	}
	return gap, err
}

// sizes bounds the real part of each shape's terms between its inner curve and the others' outer ones.
//
// There |A|·Inner ≤ |A·u| < 2^22, as the shapes lie within 2 of 0 and no annulus is wider than 2^20.
func (f *Function) sizes(inner []float64) []ball.Ball {
	sizes, plane := make([]ball.Ball, len(inner)), bound.Complex()
	for k, shape := range f.Series.Shapes {
		radius := bound.Float(inner[k])
		for _, term := range slices.Backward(f.Series.Terms[k]) {
			sizes[k] = bound.Quo(bound.Add(sizes[k], bound.Add(term.Re.Abs(), term.Im.Abs())), radius)
		}
		log := bound.Add(bound.Log(bound.Mul(plane.Abs(shape.A), radius)).AbsUpper(), bound.Int(16))
		sizes[k] = bound.Add(sizes[k], bound.Mul(f.Series.Exponents[k].Abs(), log)).AbsUpper()
	}
	return sizes
}

// residual bounds |Re W̃ - log cap| on all boundaries, from 2H samples of each.
//
// A shape's own terms have a degree below H. The others' are analytic within its outer curve, with a
// real part of at most S. So their mode n is at most 4S·ρ^-n/(1-ρ^-2), and those from H on sum to at
// most T = 4S·ρ^-H/(1-1/ρ)². The modes below H are fixed by the samples, less that tail, and by
// Parseval's identity they sum to at most √(2H) times the largest.
func (f *Function) residual(ctx context.Context, a green.Annuli, accuracy int) (worst ball.Ball, err error) {
	sizes := f.sizes(a.Inner)
	counts, tails := make([]int, len(sizes)), make([]ball.Ball, len(sizes))
	for k := range sizes {
		var others ball.Ball
		for i, size := range sizes {
			if i != k {
				others = bound.Add(others, size)
			}
		}
		inverse := bound.Quo(ball.Pow2(0), bound.Float(a.Outer[k]))
		rest := bound.Sub(ball.Pow2(0), inverse)
		factor := bound.Quo(others.Ldexp(2), bound.Mul(rest, rest))
		terms := len(f.Series.Terms[k])
		// More modes than this would only show that the series is too short.
		half := max(terms+1, int(min(float64(accuracy+2+max(factor.Log2(), 0))/math.Log2(a.Outer[k]), float64(2*terms+16))))
		counts[k], tails[k] = 2*half, bound.Mul(factor, mp.PowInt(bound, inverse, half))
	}
	samples, err := f.evaluator(f.prec).Residuals(ctx, counts)
	for k, boundary := range samples {
		own := bound.Mul(bound.Add(mp.MaxAbs(bound, boundary...), tails[k]), bound.Sqrt(bound.Int(counts[k])))
		worst = mp.MaxAbs(bound, worst, bound.Add(own, tails[k])).AbsUpper()
	}
	return worst, err
}
