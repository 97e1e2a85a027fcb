// Package ball is midpoint-radius arithmetic with one contract: every result
// contains the exact result, for all values that the arguments contain.
//
// Where that result may be undefined, as for a quotient by a ball around zero,
// the ball is not Finite. Such a ball spreads through every operation and
// satisfies no comparison. The same goes for a binary exponent beyond ±2^60, or
// beyond ±2^28 where an int has 32 bits.
//
// Balls are immutable. [Prec] computes with them and implements
// [mp.Arithmetic], so generic code runs on balls unchanged; [mp.Over] makes the
// complex arithmetic.
package ball

import (
	"math"
	"math/big"
	"math/bits"

	"mpwalsh/mp"
)

// Ball is the set of reals within rad of man·2^exp. The zero value is exactly 0.
type Ball struct {
	man big.Int // shared between copies, so never changed
	exp int
	rad mag
}

// Complex is a rectangle in the plane.
type Complex = mp.Complex[Ball]

var undefined = Ball{rad: infinite}

// New returns exactly man·2^exp.
func New(man *big.Int, exp int) Ball {
	if man == nil || tooLong(man) || exp < -maxExp || exp > maxExp {
		return undefined
	}
	x := Ball{exp: exp}
	x.man.Set(man)
	return x
}

// tooLong counts words, since BitLen itself can overflow.
func tooLong(man *big.Int) bool { return len(man.Bits()) > maxExp/bits.UintSize }

// Pow2 returns exactly 2^exp.
func Pow2(exp int) Ball { return New(big.NewInt(1), exp) }

func (m mag) ball() Ball {
	if m.isInfinite() {
		return undefined
	}
	x := Ball{exp: m.exp}
	x.man.SetUint64(m.man)
	return x
}

// Dyadic returns the midpoint as man·2^exp, with man odd or zero.
func (x Ball) Dyadic() (man *big.Int, exp int) {
	if x.man.Sign() == 0 {
		return new(big.Int), 0
	}
	zeros := x.man.TrailingZeroBits()
	return new(big.Int).Rsh(&x.man, zeros), x.exp + int(zeros)
}

// Finite reports whether x is defined and bounded.
func (x Ball) Finite() bool { return !x.rad.isInfinite() }

// IsZero reports whether x is exactly zero.
func (x Ball) IsZero() bool { return x.man.Sign() == 0 && x.rad.isZero() }

// Mid returns the midpoint of x.
func (x Ball) Mid() Ball {
	if x.Finite() {
		x.rad = mag{}
	}
	return x
}

// Rad returns the radius of x.
func (x Ball) Rad() Ball { return x.rad.ball() }

// AbsUpper returns a short exact number that is at least |x|.
func (x Ball) AbsUpper() Ball { return x.upper().ball() }

// AbsLower returns a short exact number between 0 and |x|. It is 0 if x is not
// finite, which proves nothing.
func (x Ball) AbsLower() Ball { return x.lower().ball() }

func (x Ball) upper() mag { return magOf(&x.man, x.exp, up).add(x.rad) }
func (x Ball) lower() mag { return magOf(&x.man, x.exp, down).sub(x.rad) }

// Log2 returns an e with |x| < 2^e, within one of the least. It is hugely
// negative for zero and hugely positive for a ball that is not finite.
func (x Ball) Log2() int {
	if x.IsZero() {
		return -maxExp
	}
	return x.upper().exp + magBits
}

// Accuracy returns about log2(|midpoint|/radius): huge for an exact ball, and
// not positive for one that may be zero.
func (x Ball) Accuracy() int {
	switch {
	case x.rad.isZero():
		return maxExp
	case x.Sign() == 0:
		return 0
	}
	return x.top() - x.rad.exp - magBits
}

// top is the least e with |midpoint| < 2^e, for a midpoint that is not zero.
func (x Ball) top() int { return x.exp + x.man.BitLen() }

// Sign returns ±1 if x is certainly positive or negative, and otherwise 0.
func (x Ball) Sign() int {
	if x.lower().isZero() {
		return 0
	}
	return x.man.Sign()
}

// Neg returns -x exactly.
func (x Ball) Neg() Ball {
	negated := Ball{exp: x.exp, rad: x.rad}
	negated.man.SetBits(x.man.Bits())
	if x.man.Sign() > 0 {
		negated.man.Neg(&negated.man)
	}
	return negated
}

// Abs contains |x|.
func (x Ball) Abs() Ball {
	if x.man.Sign() < 0 {
		return x.Neg()
	}
	return x
}

// Ldexp returns x·2^exp exactly.
func (x Ball) Ldexp(exp int) Ball {
	if !x.Finite() || exp < -maxExp || exp > maxExp || x.exp+exp < -maxExp || x.exp+exp > maxExp {
		return undefined
	}
	x.exp += exp
	x.rad = newMag(x.rad.man, x.rad.exp+exp, up)
	return x
}

// Widen returns x with its radius increased by an upper bound of |by|.
func (x Ball) Widen(by Ball) Ball { return x.widen(by.upper()) }

func (x Ball) widen(by mag) Ball {
	x.rad = x.rad.add(by)
	return x
}

// Less reports whether x is certainly less than y.
func (x Ball) Less(y Ball) bool { return Prec(64).Sub(y, x).Sign() > 0 }

// Overlaps reports whether x and y may have a point in common.
func (x Ball) Overlaps(y Ball) bool { return Prec(64).Sub(y, x).Sign() == 0 }

// Frexp returns the midpoint roughly, as frac·2^exp with ½ ≤ |frac| < 1.
func (x Ball) Frexp() (frac float64, exp int) {
	if !x.Finite() {
		return math.NaN(), 0
	}
	if x.man.Sign() == 0 {
		return 0, 0
	}
	head, shift := leadingBits(&x.man, 62)
	frac, exp = math.Frexp(float64(head))
	return frac * float64(x.man.Sign()), exp + shift + x.exp
}

// Big returns the midpoint, or nil if x is not finite or beyond big.Float's range.
func (x Ball) Big() *big.Float {
	if !x.Finite() || x.man.Sign() != 0 && (x.top() > big.MaxExp || x.top() < big.MinExp) {
		return nil
	}
	mid := new(big.Float).SetInt(&x.man)
	return mid.SetMantExp(mid, x.exp)
}
