package series

import (
	"context"
	"math"
	"math/bits"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/fixed"
)

// This file replaces the terms of the shapes that are far from a frame by one polynomial in its w. That
// costs far less than those terms at every point.

// outer is the terms of a shape, less m·log ζ, in powers of R/ζ. R is twice its reach.
type outer struct {
	terms []fixed.Complex
	// tails[n] is at least Σ|a_p| over p > n, and size at least T+|m|, where |S| ≤ T outside the shape.
	tails []ball.Ball
	size  ball.Ball
	error ball.Ball // at least the sum of the errors of all coefficients, beyond their radii
}

// outerOf interpolates at n points of |ζ| = R.
//
// The coefficient a_p is at most (T+|m|)/2^p: that of S by Cauchy's estimate, and that of log(A·u/ζ) as a mean
// of p-th powers over the shape. Interpolation moves each from the n-th on to a lower power.
func (e *Evaluator) outerOf(ctx context.Context, k int) (x outer) {
	o, sum, n := e.Outlines[k], &e.shapes[k], pointCount(float64(e.accuracy+4))
	from, roots, values := e.view(k, Frame{o.Center, o.Reach().Ldexp(1)}), e.circle(n), make([]fixed.Complex, n)
	from.apart = e.grid.Exact(0)
	for j, root := range roots {
		if ctx.Err() != nil {
			e.cache.Delete(outerKey(k)) // so that a later call tries again
			return outer{tails: []ball.Ball{{}}, size: bound.NaN(), error: bound.NaN()}
		}
		value, _, log := e.termsAt(k, &from, from.offset(root.Conj()), true)
		if values[j] = value; !from.isDisc {
			values[j] = value.Add(sum.exponent.Mul(log))
		}
	}
	top := 2 * sum.envelope.top
	if sum.nodes != nil {
		top = sum.nodes.size
	}
	x.size = bound.Float(1.001 * (top + sum.exponent.Upper()))
	x.terms, x.tails, x.error = transform(values, roots, 1)[1:], make([]ball.Ball, n), x.size.Ldexp(2-n)
	for p, count := n-2, e.grid.Exact(complex(float64(n), 0)); p >= 0; p-- {
		x.terms[p] = x.terms[p].Quo(count)
		a := x.terms[p].Ball()
		x.tails[p] = bound.Add(x.tails[p+1], bound.Add(a.Re.Abs(), a.Im.Abs())).AbsUpper()
	}
	return x
}

// translation takes an outer series to a frame. With ζ = apart·(1-y·w), the ratio R/ζ is x·K(t), where
// K = (1-σ)/(1-σ·t) for t = y·w/σ and some σ ≥ |y|.
type translation struct {
	x, y  fixed.Complex
	share uint // σ
	// outward is at least |x|. The shape misses the disc |w| < 1/inward.
	outward, inward float64
}

// translationOf reports false unless the shape counts as far. Then |x| < 1, and inward < ½.
func (e *Evaluator) translationOf(k int, from *view[fixed.Complex]) (t translation, isFar bool) {
	limit := 0.1 // among few shapes, most are as cheap at every point
	if len(e.Outlines) > 4 {
		limit = 0.4
	} else if e.Outlines[k].Path != nil { // whose outer series needs its inverse at many points
		return t, false
	}
	t.y = e.grid.Exact(0).Sub(from.step).Quo(from.apart)
	if !(t.y.Upper() < limit) {
		return t, false
	}
	t.share = uint(t.y.Upper()*fixed.Whole) + 1
	radius := e.grid.Of(ball.Complex{Re: e.Outlines[k].Reach().Ldexp(1 - from.unit)})
	t.x = radius.Quo(from.apart.Mul(e.grid.Exact(complex(1-float64(t.share)/fixed.Whole, 0))))
	t.outward = t.x.Upper()
	t.inward = 1.001 * t.y.Upper() / (1 - 1.001*radius.Quo(from.apart).Upper()/2)
	return t, t.outward < 0.9 && t.inward < 0.49
}

// local is a polynomial in w without a constant term.
type local struct {
	// The coefficient of w^n is terms[n-1] - logs[n-1]/n.
	terms, logs []fixed.Complex
}

// add takes the terms of a far shape. It returns their constant, widened by the error for |w| ≤ 1.
//
// The coefficient of w^n is at most (T+|m|)·inward^n, as for an outer series. Those of K^p are positive with
// the sum 1, so an error in a_p·x^p reaches the polynomial no larger.
func (l *local) add(ctx context.Context, e *Evaluator, k int, from *view[fixed.Complex], t translation) ball.Ball {
	o, m := cached(&e.cache, outerKey(k), func() outer { return e.outerOf(ctx, k) }), e.shapes[k].exponent
	var moved []fixed.Complex
	for power, gain := t.x, -math.Log2(t.outward); len(moved) < len(o.terms); power = power.Mul(t.x) {
		if float64(o.tails[len(moved)].Log2()+e.accuracy+4) < gain*float64(len(moved)+1) {
			break
		}
		moved = append(moved, o.terms[len(moved)].Mul(power))
	}
	degree := int(float64(e.accuracy+4) / -math.Log2(t.inward))
	sums, turn := e.grid.Blend(moved, t.share, degree), t.y.Quo(e.grid.Exact(complex(float64(t.share)/fixed.Whole, 0)))
	for n, power, log := 0, turn, m.Mul(t.y); n < degree; n, power, log = n+1, power.Mul(turn), log.Mul(t.y) {
		if term := sums[n+1].Mul(power); n < len(l.terms) {
			l.terms[n], l.logs[n] = l.terms[n].Add(term), l.logs[n].Add(log)
		} else {
			l.terms, l.logs = append(l.terms, term), append(l.logs, log)
		}
	}
	late := bound.Mul(o.size, mp.PowInt(bound, bound.Float(t.inward), degree+1)).Ldexp(1)
	dropped := bound.Mul(o.tails[len(moved)], mp.PowInt(bound, bound.Float(t.outward), len(moved)+1))
	return e.prec.Add(e.logSize(k, from.apart, from.unit), sums[0].Ball().Re).Widen(bound.Add(o.error, bound.Add(late, dropped)))
}

type outerKey int

// polynomial is a local, ready to be evaluated and bounded.
type polynomial struct {
	nested   *fixed.Nested
	envelope envelope
}

func (l *local) polynomial(grid fixed.Prec) polynomial {
	picks, balls := make([]int, len(l.terms)), make([]ball.Complex, len(l.terms))
	for n := range l.terms {
		l.terms[n] = l.terms[n].Sub(l.logs[n].Quo(grid.Exact(complex(float64(n+1), 0))))
		balls[n] = l.terms[n].Ball()
	}
	return polynomial{grid.NewNested(l.terms, picks), envelopeOf(balls, picks)}
}

func (p polynomial) at(w fixed.Complex) fixed.Complex {
	sum, _ := p.nested.At([]fixed.Complex{w}, nil)
	return sum
}

// pointCount rounds up to a number with a small odd part.
func pointCount(least float64) int {
	n := int(least) + 2
	unit := 1 << max(bits.Len(uint(n))-3, 0)
	return (n + unit - 1) / unit * unit
}

// transform returns Σ_j x[j·stride]·conj(roots[j·p·stride]) for each p.
func transform(x, roots []fixed.Complex, stride int) []fixed.Complex {
	n := len(roots) / stride
	sums := make([]fixed.Complex, n)
	if n%2 == 1 {
		for p := range sums {
			sums[p] = x[0]
			for j := 1; j < n; j++ {
				sums[p] = sums[p].Add(x[j*stride].Mul(roots[j*p%n*stride].Conj()))
			}
		}
		return sums
	}
	even, odd := transform(x, roots, 2*stride), transform(x[stride:], roots, 2*stride)
	for p := range even {
		turned := odd[p].Mul(roots[p*stride].Conj())
		sums[p], sums[p+n/2] = even[p].Add(turned), even[p].Sub(turned)
	}
	return sums
}
