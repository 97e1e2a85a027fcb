package series

import (
	"context"
	"maps"
	"math"
	"math/bits"
	"slices"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/fixed"
)

// local is a polynomial in a frame's w without a constant term. It stands for the terms of the far
// shapes, and costs far less than those at every point.
type local struct {
	nested   *fixed.Nested
	envelope envelope
}

func (l local) at(w fixed.Complex) fixed.Complex {
	sum, _ := l.nested.At([]fixed.Complex{w}, nil)
	return sum
}

// farShape is one that misses the disc |w| < 1/ratio.
type farShape struct {
	index int
	view  view[fixed.Complex]
	ratio float64
}

// localOf returns the polynomial, and a level that holds the constant term and the error for |w| ≤ 1.
//
// Let q be a shape's ratio. Outside the shape |S| ≤ T, for twice the sum T of its coefficients' sizes,
// so its coefficient of w^p is at most T·q^p. That of w·d/dw log(A·u) is at most q^p, being a mean of
// p-th powers over the shape. Interpolation at the n-th roots of unity moves each coefficient from the
// n-th on to a lower power, and so errs by at most 2(T+|m|)·q^n/(1-q).
func (e *Evaluator) localOf(ctx context.Context, far []farShape) (l local, level ball.Ball) {
	p, groups := e.prec, map[int][]farShape{}
	for _, s := range far {
		n := pointCount(float64(e.accuracy) / -math.Log2(s.ratio))
		groups[n] = append(groups[n], s)
		au, _ := s.view.invert(s.view.apart)
		size := bound.Float(1.001 * (2*e.shapes[s.index].envelope.top + e.shapes[s.index].exponent.Upper()))
		tail := bound.Mul(size, mp.PowInt(bound, bound.Float(s.ratio), n)).Ldexp(2) // 2/(1-q) < 4
		level = p.Add(level, e.logSize(s.index, au, s.view.unit)).Widen(tail)
	}
	var terms []ball.Complex
	for _, n := range slices.Sorted(maps.Keys(groups)) {
		roots := e.circle(n)
		values, pulls := slices.Repeat([]fixed.Complex{e.grid.Exact(0)}, n), slices.Repeat([]fixed.Complex{e.grid.Exact(0)}, n)
		for _, s := range groups[n] {
			for j := 0; j < n && ctx.Err() == nil; j++ {
				move := s.view.step.Mul(roots[j])
				au, normal := s.view.invert(s.view.apart.Add(move))
				inverse := e.one.Quo(normal)
				v := s.view.a.Mul(inverse)
				if !s.view.isDisc {
					v = s.view.a.Quo(au)
				}
				value, _ := e.sum(s.index, v, false)
				values[j], pulls[j] = values[j].Add(value), pulls[j].Add(e.shapes[s.index].exponent.Mul(move).Mul(inverse))
			}
		}
		values, pulls = transform(values, roots, 1), transform(pulls, roots, 1)
		level = p.Add(level, p.Quo(values[0].Ball().Re, p.Int(n)))
		terms = append(terms, make([]ball.Complex, n-1-len(terms))...)
		for power := 1; power < n; power++ {
			sum := values[power].Mul(e.grid.Exact(complex(float64(power), 0))).Add(pulls[power])
			terms[power-1] = p.Complex().Add(terms[power-1], sum.Quo(e.grid.Exact(complex(float64(n)*float64(power), 0))).Ball())
		}
	}
	picks, rounded := make([]int, len(terms)), make([]fixed.Complex, len(terms))
	for power, term := range terms {
		rounded[power] = e.grid.Of(term)
	}
	return local{e.grid.NewNested(rounded, picks), envelopeOf(terms, picks)}, level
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
