package ball

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"mpwalsh/mp"
)

// Decimal is an exact decimal number that remembers its trailing zeros. The
// zero value is 0.
//
// An exponent that passes three quarters of an int's range makes it undefined: it
// stays so, prints as "undefined", and has neither a Rat nor a finite ball.
type Decimal struct {
	digits big.Int // never changed
	exp    int
}

// lostExp is the size of the exponent of an undefined Decimal.
const lostExp = math.MaxInt / 4 * 3

func (d Decimal) lost() bool { return d.exp == lostExp || d.exp == -lostExp }

// NewDecimal returns digits·10^exp.
func NewDecimal(digits *big.Int, exp int) Decimal {
	d := Decimal{}.Shift(exp)
	if digits != nil {
		d.digits.Set(digits)
	}
	return d
}

// ParseDecimal reads text such as "-1.25e-7". The exponent may reach ±10⁹.
func ParseDecimal(text string) (Decimal, error) {
	mantissa, exponent := text, "0"
	if at := strings.IndexAny(text, "eE"); at >= 0 {
		mantissa, exponent = text[:at], text[at+1:]
	}
	mantissa, negative := strings.CutPrefix(mantissa, "-")
	if !negative {
		mantissa = strings.TrimPrefix(mantissa, "+")
	}
	whole, fraction, _ := strings.Cut(mantissa, ".")
	digits := whole + fraction
	exp, err := strconv.Atoi(exponent)
	switch {
	case digits == "" || strings.Trim(digits, "0123456789") != "" || errors.Is(err, strconv.ErrSyntax):
		return Decimal{}, fmt.Errorf("%.40q is not a decimal number", text)
	case exp < -1e9 || exp > 1e9:
		return Decimal{}, errors.New("a decimal exponent is past the limit of ±1,000,000,000")
	}
	d := Decimal{digits: *parseDigits(digits), exp: exp - len(fraction)}
	if negative {
		d.digits.Neg(&d.digits)
	}
	return d, nil
}

// parseDigits splits long numbers, on which SetString takes quadratic time.
func parseDigits(digits string) *big.Int {
	if len(digits) <= 2000 {
		n, _ := new(big.Int).SetString(digits, 10)
		return n
	}
	low := len(digits) / 2
	n := parseDigits(digits[:len(digits)-low])
	return n.Add(n.Mul(n, pow10(low)), parseDigits(digits[len(digits)-low:]))
}

func pow10(n int) *big.Int { return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(n)), nil) }

// DecimalOf returns x without trailing zeros, if it has a finite expansion.
func DecimalOf(x *big.Rat) (d Decimal, finite bool) {
	if x == nil {
		return Decimal{}, false
	}
	places, finite := x.FloatPrec()
	if !finite {
		return Decimal{}, false
	}
	digits := new(big.Int).Mul(x.Num(), pow10(places))
	return NewDecimal(digits.Quo(digits, x.Denom()), -places).Trim(), true
}

// Sign returns -1, 0 or 1.
func (d Decimal) Sign() int { return d.digits.Sign() }

// Shift returns d·10^places.
func (d Decimal) Shift(places int) Decimal {
	switch {
	case d.lost():
	case places > 0 && d.exp >= lostExp-places:
		d.exp = lostExp
	case places < 0 && d.exp <= -lostExp-places:
		d.exp = -lostExp
	default:
		d.exp += places
	}
	return d
}

// Unit returns the exponent of the last digit.
func (d Decimal) Unit() int { return d.exp }

// Len returns the number of significant digits.
func (d Decimal) Len() int { return len(d.text()) }

func (d Decimal) text() string { return strings.TrimPrefix(d.digits.String(), "-") }

// Decade returns floor(log10|d|), for d ≠ 0.
func (d Decimal) Decade() int { return d.exp + d.Len() - 1 }

// CmpAbs compares |d| with |e|. Its cost does not grow with the exponents.
func (d Decimal) CmpAbs(e Decimal) int {
	if d.Sign() == 0 || e.Sign() == 0 {
		return d.digits.CmpAbs(&e.digits)
	}
	return cmp.Or(cmp.Compare(d.Decade(), e.Decade()),
		strings.Compare(strings.TrimRight(d.text(), "0"), strings.TrimRight(e.text(), "0")))
}

// Trim drops trailing zeros.
func (d Decimal) Trim() Decimal {
	if d.Sign() == 0 {
		return Decimal{}
	}
	text := d.text()
	zeros := len(text) - len(strings.TrimRight(text, "0"))
	return NewDecimal(new(big.Int).Quo(&d.digits, pow10(zeros)), d.exp).Shift(zeros)
}

// Round returns the nearest number of at most n ≥ 1 significant digits, with
// ties away from zero.
func (d Decimal) Round(n int) Decimal {
	excess := d.Len() - max(n, 1)
	if excess <= 0 {
		return d
	}
	unit := pow10(excess)
	half := new(big.Int).Mul(unit, big.NewInt(int64(d.Sign())))
	rounded := half.Add(half.Rsh(half, 1), &d.digits)
	return NewDecimal(rounded.Quo(rounded, unit), d.exp).Shift(excess).Round(n) // 9.99 carries to 10.0
}

// Rat returns d exactly. Its cost grows with the exponent, and it is nil if that is
// beyond ±1.5·10⁹.
func (d Decimal) Rat() *big.Rat {
	switch {
	case d.Sign() == 0:
		return new(big.Rat)
	case d.exp < -1.5e9 || d.exp > 1.5e9:
		return nil
	case d.exp < 0:
		return new(big.Rat).SetFrac(&d.digits, pow10(-d.exp))
	}
	return new(big.Rat).SetInt(new(big.Int).Mul(&d.digits, pow10(d.exp)))
}

// Decimal contains d.
func (p Prec) Decimal(d Decimal) Ball {
	if tooLong(&d.digits) {
		return undefined
	}
	return p.timesPow10(Ball{man: d.digits}, d.exp)
}

func (p Prec) timesPow10(x Ball, exp int) Ball {
	work := Prec(p.Prec() + 64)
	if exp < 0 {
		return p.Quo(x, mp.PowInt(work, p.Int(5), -exp)).Ldexp(exp)
	}
	return p.Mul(x, mp.PowInt(work, p.Int(5), exp)).Ldexp(exp)
}

// String writes every significant digit, with an exponent if d is small or its
// last digit stands left of the units.
func (d Decimal) String() string {
	if d.Sign() == 0 {
		return "0"
	}
	if d.lost() {
		return "undefined"
	}
	text, sign := d.text(), ""
	if d.Sign() < 0 {
		sign = "-"
	}
	switch whole := len(text) + d.exp; {
	case d.exp == 0:
		return sign + text
	case d.exp < 0 && whole > 0:
		return sign + text[:whole] + "." + text[whole:]
	case d.exp < 0 && whole > -5:
		return sign + "0." + strings.Repeat("0", -whole) + text
	default:
		return sign + strings.TrimSuffix(text[:1]+"."+text[1:], ".") + "e" + strconv.Itoa(whole-1)
	}
}
