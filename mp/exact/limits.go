package exact

import (
	"fmt"
	"math"
	"math/big"

	"mpwalsh/mp/poly"
)

// The limits on a form that is not rational.
const (
	maxAtoms    = 1000
	maxDepth    = 40
	maxBits     = 1 << 21 // of all its numbers together
	maxLog2     = 332_300 // a little above 1e100000
	maxOrder    = 1_000_000
	maxAngleExp = 40
	maxProducts = 1 << 14 // of terms, in one multiplication
)

// maxRationalBits is what package poly allows a number.
const maxRationalBits = 1 << 27

var (
	errSize  = fmt.Errorf("%w: a constant, multiplied out, may have 1,000 roots and functions, nested 40 deep, and 256 KiB of numbers", poly.ErrLimit)
	errRange = fmt.Errorf("%w: a constant and its factors must lie within 1e±100000", poly.ErrLimit)
	errOrder = fmt.Errorf("%w: the numerator and the denominator of a constant's exponent may be at most 1,000,000", poly.ErrLimit)
	errAngle = fmt.Errorf("%w: the argument of sin or cos may be at most 1e12, beside a rational multiple of pi", poly.ErrLimit)
)

// size measures a form as it is written.
type size struct {
	atoms, depth, bits int64
	longest            int // the bits of the longest integer, or of the largest or least product
}

func ratBits(x *big.Rat) int { return max(x.Num().BitLen(), x.Denom().BitLen()) }

func (x Real) size() (s size) {
	for _, t := range x.terms {
		s.bits += int64(ratBits(t.coefficient))
		s.longest = max(s.longest, ratBits(t.coefficient))
		if reach := t.reach(); reach <= maxLog2 {
			s.longest = max(s.longest, int(reach))
		}
		for _, f := range t.factors {
			s.atoms += 1 + f.size.atoms
			s.depth = max(s.depth, 1+f.size.depth)
			s.bits += int64(ratBits(f.power)) + f.size.bits
			s.longest = max(s.longest, ratBits(f.power), f.size.longest)
		}
	}
	return s
}

// Bits measures x: it is the length of the longest integer in it, or about that of its
// largest product or reciprocal of one, if that is more.
func (x Real) Bits() int { return max(x.size().longest, 1) }

// reach is about the greatest |log2| of a product of some of the term's parts. It may be NaN.
func (t term) reach() float64 {
	up, down := float64(t.coefficient.Num().BitLen()), float64(t.coefficient.Denom().BitLen())
	for _, f := range t.factors {
		power, _ := f.power.Float64()
		log2 := float64(power * f.log2)
		up, down = up+max(log2, 0), down+max(-log2, 0)
	}
	return math.Max(up, down)
}

func isLowOrder(power *big.Rat) bool {
	limit := big.NewInt(maxOrder)
	return power.Num().CmpAbs(limit) <= 0 && power.Denom().Cmp(limit) <= 0
}

// limited returns x, or an undefined Real if it is past a limit.
func (x Real) limited() Real {
	if r, isRational := x.Rat(); x.err != nil || isRational && ratBits(r) <= maxRationalBits {
		return x
	}
	for _, t := range x.terms {
		if !(t.reach() <= maxLog2) {
			return Real{err: errRange}
		}
		for _, f := range t.factors {
			if f.kind != exponential && !isLowOrder(f.power) {
				return Real{err: errOrder}
			}
		}
	}
	if s := x.size(); s.atoms > maxAtoms || s.depth > maxDepth || s.bits > maxBits {
		return Real{err: errSize}
	}
	return x
}

// result is limited, with the error apart.
func (x Real) result() (Real, error) {
	x = x.limited()
	return x, x.err
}

// checkProduct refuses a multiplication before the work is done.
func checkProduct(x, y Real) error {
	m, n := int64(len(x.terms)), int64(len(y.terms))
	work := n*x.size().bits + m*y.size().bits
	if m*n > maxProducts || work > maxRationalBits || m*n > 1 && work > 2*maxBits {
		return errSize
	}
	return nil
}
