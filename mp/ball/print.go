package ball

import (
	"math"
	"math/big"
)

// decade returns floor(log10|midpoint|), or one less.
func (x Ball) decade() int {
	frac, exp := x.Frexp()
	return int(math.Floor((math.Log2(math.Abs(frac))+float64(exp))*math.Log10(2) - 0.01))
}

// DigitBits returns the bits that hold as much as that many decimal digits.
// It stops at an eighth of an int's range.
func DigitBits(digits int) int {
	return int(min(max(math.Ceil(float64(digits)*math.Log2(10)), -maxExp), maxExp))
}

// maxDigits is the most digits that a ball is printed with.
const maxDigits = maxPrec / 16

// scaleToDigits returns x/10^unit, with the unit that leaves the midpoint that
// many digits before the point.
func (x Ball) scaleToDigits(digits int) (scaled Ball, unit int) {
	p := Prec(DigitBits(digits) + 64)
	unit = x.decade() + 1 - digits
	scaled = p.timesPow10(x, -unit)
	if scaled.Abs().Floor().Cmp(pow10(digits)) >= 0 {
		return p.Quo(scaled, p.Int(10)), unit + 1
	}
	return scaled, unit
}

// Outward returns decimals such that mid ± rad contains x. The midpoint has at
// most digits ≥ 1 significant digits, and the radius two. It fails only if x is
// not finite or beyond 2^±(2^40), or for more than 2^26 digits. Where an int has
// 32 bits, those limits are about 2^±(2^26) and 2^24.
func (x Ball) Outward(digits int) (mid, rad Decimal, ok bool) {
	if digits > maxDigits || !x.printable() {
		return mid, rad, false
	}
	digits = max(digits, 1)
	p := Prec(DigitBits(digits) + 64)
	if x.man.Sign() != 0 {
		scaled, unit := x.scaleToDigits(digits)
		mid = NewDecimal(p.Add(scaled, Pow2(-1)).Floor(), unit).Round(digits)
	}
	if distance := p.Sub(x, p.Decimal(mid)).AbsUpper(); !distance.IsZero() {
		scaled, unit := distance.scaleToDigits(2)
		ceiling := scaled.AbsUpper().Floor()
		rad = NewDecimal(ceiling.Add(ceiling, big.NewInt(1)), unit).Trim()
	}
	return mid, rad, true
}

func (x Ball) printable() bool {
	const limit = min(1<<40, maxExp/4)
	inRange := func(exp int) bool { return -limit < exp && exp < limit }
	return x.Finite() && inRange(x.exp) && inRange(x.rad.exp) && x.man.BitLen() < maxPrec/4
}

// String writes x as "mid ± rad", rounded outward.
func (x Ball) String() string {
	mid, rad, ok := x.Outward(min(min(x.Accuracy(), x.man.BitLen())*3/10+3, maxDigits))
	if !ok {
		return "undefined"
	}
	return mid.Trim().String() + " ± " + rad.String()
}

// Rounded returns the number in x correctly rounded to digits ≥ 1 significant
// digits, and half a unit of the last of them as the radius. The result depends
// on that number alone, not on the ball. If x is too wide for that, ok is false.
//
// No ball can tell on which side of a tie a number lies that is exactly on it.
// So a number within 1/1021 of a unit of a tie is given one more digit, a 5,
// which is its correct rounding at that length.
func (x Ball) Rounded(digits int) (mid, rad Decimal, ok bool) {
	if x.Sign() == 0 || digits < 1 || digits > maxDigits || !x.printable() {
		return mid, rad, false
	}
	p := Prec(max(DigitBits(digits), x.man.BitLen()) + 64)
	scaled, unit := x.Abs().scaleToDigits(digits)
	if scaled.Rad().Log2() > -8 {
		return mid, rad, false
	}
	whole := scaled.Floor()
	offset := p.Sub(p.Sub(scaled, New(whole, 0)), Pow2(-1)) // from the tie
	margin := p.Quo(p.Int(1), p.Int(1021))
	switch {
	case offset.Abs().Less(margin):
		mid = NewDecimal(whole.Add(whole.Mul(whole, big.NewInt(10)), big.NewInt(5)), unit-1)
	case margin.Less(offset):
		mid = NewDecimal(whole.Add(whole, big.NewInt(1)), unit)
		if whole.Cmp(pow10(digits)) == 0 {
			mid = mid.Round(digits)
		}
	case offset.Less(margin.Neg()):
		mid = NewDecimal(whole, unit)
	default:
		return mid, rad, false
	}
	if x.Sign() < 0 {
		mid = NewDecimal(new(big.Int).Neg(&mid.digits), mid.exp)
	}
	return mid, NewDecimal(big.NewInt(5), mid.exp-1), true
}
