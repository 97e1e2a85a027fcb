// Package analysis decides exactly how many components a set has and how they lie,
// and encloses the data that its centers and its Green's function depend on.
//
// All enclosures are for the normal form ζ = (z-Origin)/2^Scale of the set, which
// lies within a few units of 0.
package analysis

import (
	"context"
	"math/big"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/mp/green"
	"mpwalsh/mp/poly"
	"mpwalsh/verify/internal/proved/plane"
	"mpwalsh/verify/internal/proved/shapes/geometry"
	"mpwalsh/verify/proof"
)

// Shape is an analysed set. Its methods keep their work for later calls, so it
// is not safe for concurrent use.
type Shape struct {
	Components int
	// Counts are the zeros of P in each component. They are nil for intervals, and in the
	// plane, where they are proved together with the centers.
	Counts   []int
	Symmetry Symmetry
	Origin   poly.Number
	Scale    int
	// Mirrored is set for intervals that are proved symmetric about their middle, and OffCenter
	// if that middle is not proved to be the Origin, which is rational.
	Mirrored, OffCenter bool
	// Bits measures the input and its closest calls, to bound the precision.
	Bits int
	// InputBits is the length of the longest integer in the input.
	InputBits int
	// order is the highest multiplicity of a critical point outside the set.
	order int

	// Poly is P, and Ends are the endpoints of a union of intervals. One of them or Figures is set.
	Poly    poly.Poly
	Ends    []exact.Real
	Figures []geometry.Shape
	// Capacity is the capacity itself, if it is known to be rational.
	Capacity *big.Rat

	// Line is set if each component is symmetric about the real line, and Plane if not. Figures
	// have Weighted in their place. All enclose data with about the bits asked for. Their errors may come from loop.More.
	Line     LineSource
	Plane    PlaneSource
	Weighted WeightedSource

	source
}

// source is what every kind of set provides.
type source interface {
	// Potential returns the complex potential of a set that is symmetric about the real line.
	Potential(ctx context.Context, bits int) (green.Potential[ball.Ball], error)
	// Landmarks encloses the capacity and the critical values, and Green g at a point outside the
	// set, which is not in normal form. Moments encloses that many coefficients of z·W′ in powers of 1/z.
	Landmarks(ctx context.Context, bits int) (Landmarks, error)
	Green(ctx context.Context, z exact.Complex, bits int) (ball.Ball, error)
	Moments(ctx context.Context, bits, count int) ([]ball.Complex, error)
	// Contains decides whether a point, not in normal form, is in the set, or says why it cannot.
	Contains(ctx context.Context, z exact.Complex) (bool, error)
}

// LineSource provides the data for centers on the real line.
type LineSource interface {
	// System returns the equations for the centers.
	System(ctx context.Context, bits int) (System, error)
	// Critical returns the critical points z_j of the Green's function.
	Critical(ctx context.Context, bits int) ([]ball.Ball, error)
	// Endpoints returns the ends of each component's trace on the real line.
	Endpoints(ctx context.Context, bits int) ([]ball.Ball, error)
}

// PlaneSource provides the data for centers anywhere.
type PlaneSource interface {
	// Levels returns the data at the distinct critical points z_j, and the capacity.
	Levels(ctx context.Context, bits int) (levels []plane.Level, capacity ball.Ball, err error)
	// Field returns those with all zeros and critical points of P.
	Field(ctx context.Context, bits int) (Field, error)
}

// IsPreimage reports whether the set was given by a polynomial.
func (s *Shape) IsPreimage() bool { return s.Poly.Degree() > 0 }

// IsConjugatePair reports whether the set is two components that mirror each other in
// the real line.
func (s *Shape) IsConjugatePair() bool {
	return s.Plane != nil && s.Components == 2 && isRealOrImaginary(s.Poly)
}

// System is the problem for the centers, and what comes with it.
type System struct {
	proof.Problem
	Capacity ball.Ball
	Critical []ball.Ball // rough, for starting values
}

// Normal returns (z-Origin)/2^Scale.
func (s *Shape) Normal(p ball.Prec, z exact.Complex) ball.Complex {
	return p.Complex().Ldexp(s.Offset(z).Ball(p), -s.Scale)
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

// PointBits returns the bits that the map may lose at a point. It may lie as near to a
// critical point as its digits allow.
func (s *Shape) PointBits(z exact.Complex) int {
	return bitCount(int64(max(z.Re.Bits(), z.Im.Bits())) * int64(max(s.order, 1)))
}

// bitCount caps a number of bits far above any precision, so that sums of a few fit in 32 bits.
func bitCount(bits int64) int { return int(min(bits, 1<<27)) }

// PrecisionLimit returns the highest precision worth trying for a result of that
// many bits. It leaves room for a coordinate that cannot be told from zero, for
// a nearest float64 of 0, and for the set's own close calls.
func (s *Shape) PrecisionLimit(bits int) int {
	return bitCount(6*int64(bits) + 8*int64(s.Bits) + 4096)
}

// WithLevels returns the system with levels in place of heights, which float64
// may not hold.
func (s System) WithLevels(p ball.Prec) System {
	degree := 0
	for _, count := range s.Counts {
		degree += count
	}
	for _, height := range s.Heights {
		s.Levels = append(s.Levels, p.Quo(p.Log(height), p.Int(degree)))
	}
	s.Heights = nil
	return s
}
