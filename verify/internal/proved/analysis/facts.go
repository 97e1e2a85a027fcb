package analysis

import (
	"math/big"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/mp/poly"
)

// Facts is what is decided exactly about a set of any kind, with its normal form.
type Facts struct {
	Components int
	Symmetry   Symmetry
	Origin     poly.Number
	Scale      int
	// Mirrored is set for a set on the line that is proved symmetric about its middle, and OffCenter
	// if that middle is not proved to be the Origin, which is rational.
	Mirrored, OffCenter bool
	// Capacity is the capacity itself, if it is known to be rational.
	Capacity *big.Rat

	// Bits measures the input and its closest calls, to bound the precision.
	Bits int
	// InputBits is the length of the longest integer in the input.
	InputBits int
	// Order is the highest multiplicity of a critical point outside the set.
	Order int
}

// Common lets each kind that embeds its facts be a [Set].
func (s *Facts) Common() *Facts { return s }

// Symmetry lists the motions that are known to keep a set. They all fix its Origin.
type Symmetry struct {
	// Horizontal and Vertical are the reflections in those lines.
	Horizontal, Vertical bool
	// Turn is a rotation by less than a full turn.
	Turn bool
}

// Normal returns (z-Origin)/2^Scale.
func (s *Facts) Normal(p ball.Prec, z exact.Complex) ball.Complex {
	return p.Complex().Ldexp(s.Offset(z).Ball(p), -s.Scale)
}

// Actual returns Origin + 2^Scale·ζ.
func (s *Facts) Actual(p ball.Prec, zeta ball.Complex) ball.Complex {
	p += ball.Prec(s.OriginBits())
	return p.Complex().Add(s.Origin.Ball(p), p.Complex().Ldexp(zeta, s.Scale))
}

// OriginBits is how many bits the origin has above the size of the set.
func (s *Facts) OriginBits() int {
	origin := s.Origin.Ball(32)
	return max(0, origin.Re.Log2()-s.Scale, origin.Im.Log2()-s.Scale)
}

// PointBits returns the bits that the map may lose at a point. It may lie as near to a
// critical point as its digits allow.
func (s *Facts) PointBits(z exact.Complex) int {
	return BitCount(int64(max(z.Re.Bits(), z.Im.Bits())) * int64(max(s.Order, 1)))
}

// BitCount caps a number of bits far above any precision, so that sums of a few fit in 32 bits.
func BitCount(bits int64) int { return int(min(bits, 1<<27)) }

// PrecisionLimit returns the highest precision worth trying for a result of that
// many bits. It leaves room for a coordinate that cannot be told from zero, for
// a nearest float64 of 0, and for the set's own close calls.
func (s *Facts) PrecisionLimit(bits int) int {
	return BitCount(6*int64(bits) + 8*int64(s.Bits) + 4096)
}
