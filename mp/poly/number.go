package poly

import (
	"fmt"
	"math/big"
	"strings"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/internal/limits"
)

// Number is an exact complex rational. The zero value is 0. Numbers are
// immutable: the rationals that go in and come out must not be changed.
type Number struct{ re, im *big.Rat }

// NewNumber returns re + i·im. A nil part is zero.
func NewNumber(re, im *big.Rat) Number { return Number{re, im} }

// Int returns the number n.
func Int(n int) Number { return Number{re: big.NewRat(int64(n), 1)} }

func orZero(x *big.Rat) *big.Rat {
	if x == nil {
		return new(big.Rat)
	}
	return x
}

// Re returns the real part.
func (x Number) Re() *big.Rat { return orZero(x.re) }

// Im returns the imaginary part.
func (x Number) Im() *big.Rat { return orZero(x.im) }

// IsReal reports whether the imaginary part is zero.
func (x Number) IsReal() bool { return x.im == nil || x.im.Sign() == 0 }

// IsZero reports whether x is zero.
func (x Number) IsZero() bool { return x.IsReal() && (x.re == nil || x.re.Sign() == 0) }

// Equal reports whether x = y.
func (x Number) Equal(y Number) bool { return x.Re().Cmp(y.Re()) == 0 && x.Im().Cmp(y.Im()) == 0 }

// Conj returns the conjugate of x.
func (x Number) Conj() Number { return Number{x.re, new(big.Rat).Neg(x.Im())} }

// Neg returns -x.
func (x Number) Neg() Number { return Number{new(big.Rat).Neg(x.Re()), new(big.Rat).Neg(x.Im())} }

// Add returns x+y.
func (x Number) Add(y Number) Number {
	return Number{new(big.Rat).Add(x.Re(), y.Re()), new(big.Rat).Add(x.Im(), y.Im())}
}

// Sub returns x-y.
func (x Number) Sub(y Number) Number { return x.Add(y.Neg()) }

// Mul returns x·y.
func (x Number) Mul(y Number) Number {
	times := func(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }
	re, im := times(x.Re(), y.Re()), times(x.Re(), y.Im())
	if !x.IsReal() {
		re.Sub(re, times(x.im, y.Im()))
		im.Add(im, times(x.im, y.Re()))
	}
	return Number{re, im}
}

// Norm returns |x|².
func (x Number) Norm() *big.Rat { return x.Mul(x.Conj()).Re() }

// Inv returns 1/x, and 0 for 0.
func (x Number) Inv() Number {
	switch {
	case x.IsZero():
		return x
	case x.IsReal():
		return Number{re: new(big.Rat).Inv(x.re)}
	}
	return x.Conj().Mul(Number{re: new(big.Rat).Inv(x.Norm())})
}

// Bits returns the length of the longest integer in x.
func (x Number) Bits() int {
	re, im := x.Re(), x.Im()
	return max(re.Num().BitLen(), re.Denom().BitLen(), im.Num().BitLen(), im.Denom().BitLen())
}

// Ball encloses x.
func (x Number) Ball(p ball.Prec) ball.Complex {
	return ball.Complex{Re: p.Rat(x.Re()), Im: p.Rat(x.Im())}
}

// String writes x so that [ParseNumber] and [ReadNumber] read it back, as in
// "-0.25", "1/3" and "2-1/3*i".
func (x Number) String() string {
	if x.IsReal() {
		return ratString(x.Re())
	}
	im := ratString(x.im) + "*i"
	switch {
	case x.Re().Sign() == 0:
		return im
	case x.im.Sign() > 0:
		im = "+" + im
	}
	return ratString(x.re) + im
}

// longestZeroRun is the most zeros that a number is padded with. An exponent
// takes their place beyond that.
const longestZeroRun = 12

func ratString(x *big.Rat) string {
	// Finite expansions over a pure power of 2 or 5 can be far longer than the fraction.
	if d, finite := ball.DecimalOf(x); finite && -MaxExponent <= d.Decade() && d.Decade() <= MaxExponent &&
		ball.DigitBits(d.Len()) <= x.Num().BitLen()+x.Denom().BitLen()+32 {
		if x.IsInt() && d.Unit() <= longestZeroRun {
			return x.Num().String()
		}
		return d.String()
	}
	return x.RatString()
}

// ReadNumber reads the strict form that [Number.String] writes: decimals and
// fractions, but no expressions. Its work grows only with the length of text.
func ReadNumber(text string) (Number, error) {
	re, im := text, "0"
	if body, complex := strings.CutSuffix(text, "*i"); complex {
		re, im = "0", body
		for i := len(body) - 1; i > 0; i-- {
			if (body[i] == '+' || body[i] == '-') && body[i-1] != 'e' {
				re, im = body[:i], body[i:]
				break
			}
		}
	}
	x, err := readRat(re)
	if err != nil {
		return Number{}, err
	}
	y, err := readRat(im)
	return Number{x, y}, err
}

func readRat(text string) (*big.Rat, error) {
	top, bottom, fraction := strings.Cut(text, "/")
	if len(text) > 2*limits.MaxNumberBits/3 {
		return nil, limits.Errorf("a number is longer than %d bits", limits.MaxNumberBits)
	}
	d, err := ball.ParseDecimal(top)
	if err != nil {
		return nil, err
	}
	if d.Unit() > MaxExponent || d.Unit() < -MaxExponent-len(top) {
		return nil, limits.ErrExponent
	}
	x := d.Rat()
	if !fraction {
		return x, nil
	}
	if d, err = ball.ParseDecimal(bottom); err != nil || d.Sign() <= 0 || d.Unit() != 0 {
		return nil, fmt.Errorf("%.40q is not a fraction", text)
	}
	return x.Quo(x, d.Rat()), nil
}
