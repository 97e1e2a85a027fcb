package green

import (
	"context"
	"math"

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
	half := int(float64(max(accuracy, 1))/math.Log2(ellipse))/2 + 2
	n := 2 * half
	work := ar.WithPrec(ar.Prec() + 32)
	cosines, err := quarterCosines(ctx, work, n)
	if err != nil {
		return nil, err
	}
	cos := func(k int) T { // cos(kπ/2n)
		if k %= 4 * n; k > 2*n {
			k = 4*n - k
		}
		if k > n {
			return work.Neg(cosines[2*n-k])
		}
		return cosines[k]
	}
	rule := &Rule[T]{ar, make([]T, half), make([]T, half), ar.Quo(ar.Int(4), mp.PowInt(ar, ar.Int(ellipse), n-1))}
	divisors := make([]T, half)
	for j := range divisors {
		divisors[j] = work.Sub(work.Mul(work.Int(2*j), work.Int(2*j)), work.Int(1))
	}
	return rule, loop.Each(ctx, half, func(k int) error {
		// w = (2/N)·(1 - 2·Σ cos(2jθ)/(4j²-1)), θ = (2k+1)π/2N. The term j = N/2 is 0.
		sum := work.Int(0)
		for j := half - 1; j > 0; j-- {
			sum = work.Add(sum, work.Quo(cos(2*j*(2*k+1)), divisors[j]))
		}
		rule.nodes[k] = cosines[2*k+1]
		rule.weights[k] = ar.Quo(work.Sub(work.Int(1), work.Ldexp(sum, 1)), work.Int(half))
		return nil
	})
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
