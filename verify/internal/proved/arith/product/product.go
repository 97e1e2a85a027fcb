// Package product encloses long products of complex differences. Unlike a product of
// rectangles, it loses no bits to their corners.
package product

import (
	"math/big"
	"slices"

	"mpwalsh/mp/ball"
)

// Points are the zeros of a monic polynomial, on a grid of integers.
type Points struct {
	prec ball.Prec
	grid []gaussian
	// Each point is within blur of its integer times 2^-prec.
	blur   ball.Ball
	counts []int
}

type gaussian struct{ re, im big.Int }

const bound = ball.Prec(32)

// New prepares ∏(z-points[k])^counts[k]. It places the points to within 2^-prec, so
// they should be of a size near 1. The product is undefined unless each has a count, and none is negative.
func New(prec ball.Prec, points []ball.Complex, counts []int) *Points {
	if len(counts) != len(points) || slices.ContainsFunc(counts, func(count int) bool { return count < 0 }) {
		return &Points{prec: prec, blur: bound.NaN()}
	}
	p := &Points{prec: prec, grid: make([]gaussian, len(points)), counts: counts}
	for k, point := range points {
		if blur := p.place(&p.grid[k], point); !blur.Finite() || p.blur.Less(blur) {
			p.blur = blur
		}
	}
	return p
}

// place returns an exact bound on the distance from z to its integer.
func (p *Points) place(to *gaussian, z ball.Complex) (blur ball.Ball) {
	re, im := z.Re.Ldexp(p.prec.Prec()).Floor(), z.Im.Ldexp(p.prec.Prec()).Floor()
	if re == nil || im == nil {
		return bound.NaN()
	}
	to.re.Set(re)
	to.im.Set(im)
	return bound.Add(bound.Add(z.Re.Rad(), z.Im.Rad()), ball.Pow2(1-p.prec.Prec())).AbsUpper()
}

// All is the index to skip if no point is to be left out.
const All = -1

// At contains the product at z, without the point of the index skip.
//
// Each true factor is its integer times 1+δ, with |δ| at most the two blurs over the
// shortest difference. Cutting the running product to prec+2 bits is a factor
// 1/(1+δ) with |δ| ≤ 2^-prec. If all these |δ| sum to S ≤ 1, the relative error is at
// most exp(S)-1 ≤ 2S.
func (p *Points) At(z ball.Complex, skip int) ball.Complex {
	var here, d, product, next gaussian
	var scratch, size big.Int
	blur := bound.Add(p.place(&here, z), p.blur)
	prec, exp, factors, shortest := p.prec.Prec(), 0, 0, 1<<30
	cut := func(to, from *big.Int, bits int) { // towards zero, which is cheaper than Rsh's rounding down
		if to.Rsh(size.SetBits(from.Bits()), uint(bits)); from.Sign() < 0 {
			to.Neg(to)
		}
	}
	product.re.SetInt64(1)
	for k := range p.grid {
		if k == skip {
			continue
		}
		d.re.Sub(&here.re, &p.grid[k].re)
		d.im.Sub(&here.im, &p.grid[k].im)
		if shortest = min(shortest, max(d.re.BitLen(), d.im.BitLen())); shortest == 0 {
			return bound.Complex().NaN()
		}
		for range p.counts[k] {
			next.re.Sub(next.re.Mul(&product.re, &d.re), scratch.Mul(&product.im, &d.im))
			next.im.Add(next.im.Mul(&product.re, &d.im), scratch.Mul(&product.im, &d.re))
			excess := max(0, next.re.BitLen()-prec-2, next.im.BitLen()-prec-2)
			cut(&product.re, &next.re, excess)
			cut(&product.im, &next.im, excess)
			if exp, factors = exp+excess-prec, factors+1; exp < -1<<30 || exp > 1<<30 {
				return bound.Complex().NaN()
			}
		}
	}
	value := ball.Complex{Re: ball.New(&product.re, exp), Im: ball.New(&product.im, exp)}
	if factors == 0 && blur.Finite() {
		return value
	}
	relative := bound.Mul(bound.Int(factors), bound.Add(blur.Ldexp(prec+1-shortest), ball.Pow2(-prec)))
	if !relative.Less(ball.Pow2(0)) {
		return bound.Complex().NaN()
	}
	radius := bound.Mul(bound.Complex().Abs(value), relative.Ldexp(1))
	return ball.Complex{Re: value.Re.Widen(radius), Im: value.Im.Widen(radius)}
}
