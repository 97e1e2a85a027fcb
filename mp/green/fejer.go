package green

import (
	"context"
	"fmt"
	"math"
	"math/bits"

	"mpwalsh/mp"
	"mpwalsh/mp/loop"
)

// The rule is built for functions that are analytic in the Bernstein ellipse of
// parameter 3 about [-1,1]. That ellipse lies in the disc of radius 5/3.
const (
	ellipse                     = 3
	discTop, discBottom         = 5, 3
	discRadius          float64 = float64(discTop) / discBottom
)

// Rule is Fejér's first quadrature rule on [-1,1]: it integrates the interpolant
// in N Chebyshev points.
//
// Its weights are positive and sum to 2, and it is exact up to degree N-1. If
// |f| ≤ M in the ellipse ρ, Bernstein's theorem gives such a polynomial within
// 2M·ρ^(1-N)/(ρ-1) of f. So the error is at most 4 times that: 4M·3^(1-N).
type Rule[T any] struct {
	ar mp.Arithmetic[T]
	// N is even, and these are the positive nodes. Their mirror images have the
	// same weights.
	nodes, weights []T
	errorFactor    T // 4·3^(1-N)
}

// NewRule returns a rule whose error is about 2^-accuracy, in the arithmetic ar.
func NewRule[T any](ctx context.Context, ar mp.Arithmetic[T], accuracy int) (*Rule[T], error) {
	if accuracy > 2*loop.MaxBits {
		return nil, fmt.Errorf("%w: no quadrature rule has %d bits", loop.ErrPrecision, accuracy)
	}
	half := int(float64(max(accuracy, 1))/math.Log2(ellipse))/2 + 2
	unit := 1 << max(bits.Len(uint(half))-4, 0) // which leaves N an odd part below 16
	half = (half + unit - 1) / unit * unit
	n := 2 * half
	work := ar.WithPrec(ar.Prec() + 4*bits.Len(uint(n)))
	cosines, err := quarterCosines(ctx, work, n)
	if err != nil {
		return nil, err
	}
	cos := func(k int) T { // cos(kπ/2N)
		if k %= 4 * n; k > 2*n {
			k = 4*n - k
		}
		if k > n {
			return work.Neg(cosines[2*n-k])
		}
		return cosines[k]
	}
	turn := func(k int) mp.Complex[T] { return mp.Complex[T]{Re: cos(k), Im: cos(k + 3*n)} }
	// At θ = (2k+1)π/2N the weight is (2/N)·(1 - 2·Σ cos(2jθ)/(4j²-1)) over 0 < j < N/2.
	// Those sums are the real parts of one Fourier transform.
	plane, terms := mp.Over(work), make([]mp.Complex[T], n)
	for j := range terms {
		if terms[j] = plane.Real(work.Int(0)); 0 < j && j < half {
			terms[j] = plane.Scale(turn(2*j), work.Quo(work.Int(1), work.Mul(work.Int(2*j-1), work.Int(2*j+1))))
		}
	}
	sums := fourier(ctx, plane, terms, 1, func(k int) mp.Complex[T] { return turn(4 * k) })
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	rule := &Rule[T]{ar, make([]T, half), make([]T, half), ar.Quo(ar.Int(4), mp.PowInt(ar, ar.Int(ellipse), n-1))}
	for k := range half {
		rule.nodes[k] = cosines[2*k+1]
		rule.weights[k] = ar.Quo(work.Sub(work.Int(1), work.Ldexp(sums[k].Re, 1)), work.Int(half))
	}
	return rule, nil
}

// fourier returns Σ_j terms[j·stride]·ω^(jk·stride) for each k, where root(k) = ω^k and
// ω is a root of unity of the whole length, whose second half must be zero.
// It halves the length while that is even, and gives up if ctx ends.
func fourier[T any](ctx context.Context, plane mp.Plane[T], terms []mp.Complex[T], stride int, root func(int) mp.Complex[T]) []mp.Complex[T] {
	n := (len(terms) + stride - 1) / stride
	sums := make([]mp.Complex[T], n)
	if n%2 == 1 {
		for k := 0; k < n && ctx.Err() == nil; k++ {
			sums[k] = terms[0]
			for j := 1; j <= n/2; j++ { // the second half of the terms is zero
				sums[k] = plane.Add(sums[k], plane.Mul(terms[j*stride], root(j*k*stride)))
			}
		}
		return sums
	}
	even, odd := fourier(ctx, plane, terms, 2*stride, root), fourier(ctx, plane, terms[stride:], 2*stride, root)
	for k := 0; k < n/2 && ctx.Err() == nil; k++ {
		turned := plane.Mul(odd[k], root(k*stride))
		sums[k], sums[k+n/2] = plane.Add(even[k], turned), plane.Sub(even[k], turned)
	}
	return sums
}

// quarterCosines returns cos(kπ/2n) for k = 0 … n, for even n.
func quarterCosines[T any](ctx context.Context, ar mp.Arithmetic[T], n int) ([]T, error) {
	plane := mp.Over(ar)
	angle := ar.Quo(ar.Pi(), ar.Int(2*n))
	powers, cosines := make([]mp.Complex[T], n/2+1), make([]T, n+1)
	for k := range powers {
		if k <= 1 || ar.Prec() <= 64 { // products need the guard bits that float64 lacks
			powers[k] = plane.Cis(ar.Mul(angle, ar.Int(k)))
		} else {
			powers[k] = plane.Mul(powers[k/2], powers[k-k/2])
		}
		cosines[k], cosines[n-k] = powers[k].Re, powers[k].Im
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return cosines, nil
}

// panel is the interval center ± half. One that starts at 0 under an even
// integrand has center 0, and counts only its right half.
type panel[T any] struct {
	center, half T
	even         bool
}

// each visits the nodes and weights of the rule on a panel.
func (r *Rule[T]) each(ctx context.Context, on panel[T], visit func(u, weight T)) bool {
	ar := r.ar
	for k, node := range r.nodes {
		if ctx.Err() != nil {
			return false
		}
		offset, weight := ar.Mul(on.half, node), ar.Mul(on.half, r.weights[k])
		visit(ar.Add(on.center, offset), weight)
		if !on.even {
			visit(ar.Sub(on.center, offset), weight)
		}
	}
	return true
}

// widener is an arithmetic that carries error bounds.
type widener[T any] interface{ Widen(x, by T) T }
