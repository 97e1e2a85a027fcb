// Package analysis says what the proofs ask of a set, whatever its kind. The packages preimage,
// intervals and shapes each answer for one kind.
//
// All enclosures are for the normal form ζ = (z-Origin)/2^Scale of the set, which
// lies within a few units of 0.
package analysis

import (
	"context"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/mp/green"
	"mpwalsh/verify/internal/proved/plane"
	"mpwalsh/verify/internal/proved/plane/ray"
	"mpwalsh/verify/proof"
)

// Exterior is the capacity of a set and its Green's function, without the critical points. Its methods keep their
// work for later calls, so it is not safe for concurrent use. They enclose data with about the bits asked for, and
// their errors may come from loop.More.
type Exterior interface {
	Common() *Facts
	// EncloseCapacity encloses that of the normal form.
	EncloseCapacity(ctx context.Context, bits int) (ball.Ball, error)
	// Green encloses g at a point outside the set, which is not in normal form.
	Green(ctx context.Context, z exact.Complex, bits int) (ball.Ball, error)
	// Contains decides whether a point, not in normal form, is in the set, or says why it cannot.
	Contains(ctx context.Context, z exact.Complex) (bool, error)
}

// Set is an analysed set.
type Set interface {
	Exterior
	// Landmarks encloses the capacity and the critical values.
	Landmarks(ctx context.Context, bits int) (Landmarks, error)
	// Moments encloses that many coefficients of z·W′ in powers of 1/z.
	Moments(ctx context.Context, bits, count int) ([]ball.Complex, error)
	// DiscContains reports whether an exact argument puts w in the lemniscate of a connected set.
	// That is a disc, and no ball can show that a point is on its edge.
	DiscContains(ctx context.Context, w exact.Complex) bool
}

// Landmarks holds the capacity, and the distinct critical points with g there. For centers on the
// line, those points are in their order.
type Landmarks struct {
	Capacity ball.Ball
	Critical []ray.Root
	Greens   []ball.Ball
}

// LineSet is a set whose components are each symmetric about the real line.
type LineSet interface {
	Set
	// System returns the equations for the centers.
	System(ctx context.Context, bits int) (System, error)
	// Critical returns the critical points z_j of the Green's function.
	Critical(ctx context.Context, bits int) ([]ball.Ball, error)
	// Endpoints returns the ends of each component's trace on the real line.
	Endpoints(ctx context.Context, bits int) ([]ball.Ball, error)
	// Potential returns the complex potential in the upper half-plane.
	Potential(ctx context.Context, bits int) (green.Potential[ball.Ball], error)
}

// System is the problem for the centers, and what comes with it.
type System struct {
	proof.Problem
	Capacity ball.Ball
	Critical []ball.Ball // rough, for starting values
}

// WithLevels returns the system with levels in place of heights, which float64
// may not hold.
func (s System) WithLevels(p ball.Prec) System {
	for _, height := range s.Heights {
		s.Levels = append(s.Levels, p.Quo(p.Log(height), p.Int(s.Degree())))
	}
	s.Heights = nil
	return s
}

// Degree returns that of P, and 0 if there are no Counts.
func (s System) Degree() (degree int) {
	for _, count := range s.Counts {
		degree += count
	}
	return degree
}

// CountedSet has its centers anywhere, and exponents that count the zeros of a polynomial.
type CountedSet interface {
	Set
	Degree() int
	// Levels returns the data at the distinct critical points z_j, and the capacity.
	Levels(ctx context.Context, bits int) (levels []plane.Level, capacity ball.Ball, err error)
	// Field returns those with all zeros and critical points of P.
	Field(ctx context.Context, bits int) (Field, error)
}

// Field is a pre-image as the plane's proofs need it.
type Field struct {
	plane.Preimage
	// Values are those of P at each of Critical.
	Values []ball.Complex
}

// WeightedSet has its centers anywhere, and any real numbers for exponents.
type WeightedSet interface {
	Set
	Data(ctx context.Context, bits int) (plane.Weighted, error)
	// Locate makes later data enclose each critical point, and not only its value.
	Locate()
}
