// Package set describes exactly the sets that mpwalsh works on: polynomial
// pre-images P⁻¹([-1,1]), unions of real intervals, and unions of discs, segments,
// ellipses, polygons, polylines and circular arcs.
package set

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"

	"mpwalsh/mp/exact"
	"mpwalsh/mp/poly"
	"mpwalsh/verify/internal/proved/preimage"
	"mpwalsh/verify/internal/proved/shapes/geometry"
)

// Set is an immutable description of a compact set. The zero value is no set.
type Set struct {
	typed     poly.Expression
	closing   *Closing
	intervals []Interval // sorted, but not merged
	// given and merged take the place of intervals if an endpoint is not rational.
	given, merged [][2]exact.Real
	shapes        []geometry.Shape
}

// Preimage returns P⁻¹([-1,1]).
func Preimage(p poly.Poly) (Set, error) { return Typed(poly.Expression{Poly: p}) }

// Typed is like [Preimage], but keeps the decimals as they were typed, so that a
// gap which their rounding would explain can be pointed out.
func Typed(typed poly.Expression) (Set, error) {
	switch degree := typed.Poly.Degree(); {
	case degree < 1:
		return Set{}, errors.New("the polynomial is a constant; its degree must be at least 1")
	case degree > poly.MaxDegree:
		_, err := poly.Chebyshev(degree) // for the error that names the limit
		return Set{}, err
	}
	return Set{typed: typed}, nil
}

// Polynomial returns P, and false for a set that was not given by one.
func (s Set) Polynomial() (poly.Poly, bool) { return s.typed.Poly, s.typed.Poly.Degree() > 0 }

// Expression returns P as it was typed.
func (s Set) Expression() poly.Expression { return s.typed }

// Closing records what [Set.CloseGaps] did.
type Closing struct {
	Tolerance *big.Rat
	Divisor   *big.Rat // s: the set's polynomial is the original over s
	Closed    int      // the number of distinct critical points that s moved into the set
}

// CloseGaps returns the pre-image under P/s, which has lost the gaps whose real
// critical value has 1 < |v| ≤ 1+tolerance. They become tiny crossing arcs.
//
// With V the largest such |v|, s is the shortest decimal, and the least of those,
// with V < s ≤ 2V-1 that closes no other gap. It is 1 if there is none to close.
func (s Set) CloseGaps(ctx context.Context, tolerance *big.Rat) (Set, error) {
	p, isPreimage := s.Polynomial()
	switch {
	case !isPreimage:
		return Set{}, errors.New("only the gaps of a polynomial set can be closed")
	case s.closing != nil:
		return Set{}, errors.New("the gaps of this set are closed already")
	case tolerance == nil || tolerance.Sign() < 0:
		return Set{}, errors.New("the tolerance for closing gaps must not be negative")
	}
	divisor, closed, err := preimage.ClosingDivisor(ctx, p, tolerance)
	if err != nil {
		return Set{}, err
	}
	if closed > 0 {
		s.typed = poly.Expression{Poly: p.Scale(poly.NewNumber(divisor, nil).Inv())}
	}
	s.closing = &Closing{new(big.Rat).Set(tolerance), divisor, closed}
	return s, nil
}

// Closing returns how the set came from [Set.CloseGaps], and false if it did not.
// Its numbers must not be changed.
func (s Set) Closing() (Closing, bool) {
	if s.closing == nil {
		return Closing{}, false
	}
	return *s.closing, true
}

// String returns the polynomial, the intervals or the shapes, in a form that [Parse],
// [ParseIntervals] or [ParseShapes] reads back. The zero value gives "no set".
func (s Set) String() string {
	if p, isPreimage := s.Polynomial(); isPreimage {
		return p.String()
	}
	var parts []string
	for _, v := range s.ExactGiven() {
		parts = append(parts, fmt.Sprintf("[%v, %v]", v[0], v[1]))
	}
	for _, shape := range s.shapes {
		parts = append(parts, shape.String())
	}
	return cmp.Or(strings.Join(parts, " ∪ "), "no set")
}
