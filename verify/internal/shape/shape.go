// Package shape decides exactly how many components a set has and how they lie,
// and encloses the data that its centers and its Green's function depend on.
//
// All enclosures are for the normal form ζ = (z-Origin)/2^Scale of the set, which
// lies within a few units of 0.
package shape

import (
	"context"
	"errors"
	"math/big"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/green"
	"mpwalsh/mp/poly"
	"mpwalsh/verify/proof"
)

// ErrUnsupported is wrapped by the errors about valid sets that are out of reach.
var ErrUnsupported = errors.New("this set is not supported")

// Shape is an analysed set. Its methods keep their work for later calls, so it
// is not safe for concurrent use.
type Shape struct {
	Layout     green.Layout
	Components int
	Counts     []int // the zeros of P in each component; nil for intervals
	// Mirrored is set if the set is symmetric about Origin.
	Mirrored bool
	Origin   poly.Number
	Scale    int
	// Bits measures the input and its closest calls, to bound the precision.
	Bits int

	// Poly is P, and Ends are the endpoints of a union of intervals with rational
	// ends. At most one is set.
	Poly poly.Poly
	Ends []*big.Rat
	// Capacity is the capacity itself, if it is known to be rational.
	Capacity *big.Rat

	source
}

// source encloses a set's data with about that many correct bits. Its errors may
// come from loop.More.
type source interface {
	// System returns the equations for the centers. For a conjugate pair they are
	// those of the set turned by a right angle.
	System(ctx context.Context, bits int) (System, error)
	// Critical returns the critical points z_j of the Green's function.
	Critical(ctx context.Context, bits int) ([]ball.Ball, error)
	// Endpoints returns the ends of each component's trace on the real line, and
	// nothing unless the layout is Symmetric.
	Endpoints(ctx context.Context, bits int) ([]ball.Ball, error)
	// Potential returns the set's complex potential.
	Potential(ctx context.Context, bits int) (green.Potential[ball.Ball], error)
	// Contains decides whether a point, not in normal form, is in the set.
	Contains(ctx context.Context, z poly.Number) (bool, error)
}

// System is the problem for the centers, and what comes with it.
type System struct {
	proof.Problem
	Capacity ball.Ball
	Critical []ball.Ball // rough, for starting values
}

// Normal returns (z-Origin)/2^Scale.
func (s *Shape) Normal(p ball.Prec, z poly.Number) ball.Complex {
	return p.Complex().Ldexp(z.Sub(s.Origin).Ball(p), -s.Scale)
}

// Actual returns Origin + 2^Scale·ζ.
func (s *Shape) Actual(p ball.Prec, zeta ball.Complex) ball.Complex {
	p += ball.Prec(s.originBits())
	return p.Complex().Add(s.Origin.Ball(p), p.Complex().Ldexp(zeta, s.Scale))
}

// NormalPolynomial returns P(Origin + 2^Scale·ζ).
func (s *Shape) NormalPolynomial(ctx context.Context) (poly.Poly, error) {
	factor := poly.NewNumber(new(big.Rat).SetInt(ball.Pow2(max(s.Scale, -s.Scale)).Floor()), nil)
	if s.Scale < 0 {
		factor = factor.Inv()
	}
	return s.Poly.Compose(ctx, poly.Z().Scale(factor).Add(poly.Constant(s.Origin)))
}

// originBits is how many bits the origin has above the size of the set.
func (s *Shape) originBits() int {
	origin := s.Origin.Ball(32)
	return max(0, origin.Re.Log2()-s.Scale, origin.Im.Log2()-s.Scale)
}

// PrecisionLimit returns the highest precision worth trying for a result of that
// many bits. It leaves room for a coordinate that cannot be told from zero, for
// a nearest float64 of 0, and for the set's own close calls.
func (s *Shape) PrecisionLimit(bits int) int { return 6*bits + 8*s.Bits + 4096 }
