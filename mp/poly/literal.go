package poly

import (
	"math"
	"math/big"
	"strconv"
	"strings"

	"mpwalsh/mp/ball"
)

// literal is a number as the lexer wrote it: mantissa·base^exp, where the
// mantissa is a string of digits, hexadecimal if the base is 2.
type literal struct {
	mantissa string
	base     int
	exp      int
	hasPoint bool
}

// newLiteral checks the limits, and converts nothing yet.
func newLiteral(text string) (literal, size, error) {
	l := literal{base: 10}
	mark, digitBits, placeBits, limit := "e", math.Log2(10), math.Log2(10), MaxExponent
	text, isHex := strings.CutPrefix(text, "0x")
	if isHex {
		l.base, mark, digitBits, placeBits, limit = 2, "p", 4, 1, ball.DigitBits(MaxExponent)
	}
	text, exponent, hasExponent := strings.Cut(text, mark)
	if hasExponent {
		var err error
		if l.exp, err = strconv.Atoi(exponent); err != nil || l.exp < -limit || l.exp > limit {
			return l, size{}, errExponent
		}
	}
	whole, fraction, hasPoint := strings.Cut(text, ".")
	l.mantissa, l.hasPoint = strings.TrimLeft(whole+fraction, "0"), hasPoint
	l.exp -= len(fraction) * int(digitBits/placeBits)
	if l.mantissa == "" {
		return literal{base: 10}, size{}, nil
	}
	first, _ := strconv.ParseInt(l.mantissa[:1], 16, 0)
	top := math.Log2(float64(first)) + float64(len(l.mantissa)-1)*digitBits
	return l, size{0, top + float64(max(l.exp, 0))*placeBits, float64(max(-l.exp, 0)) * placeBits}, nil
}

func (l literal) value() Number {
	if l.base == 10 {
		d, _ := ball.ParseDecimal("0" + l.mantissa) // the lexer admits only digits
		return Number{re: d.Shift(l.exp).Rat()}
	}
	top, _ := new(big.Int).SetString(l.mantissa, 16)
	top.Lsh(top, uint(max(l.exp, 0)))
	return Number{re: new(big.Rat).SetFrac(top, new(big.Int).Lsh(one, uint(max(-l.exp, 0))))}
}

// looksRounded tells 1.05 and 0.7071 from 0.1, 2.5 and 1000.
func (l literal) looksRounded() bool {
	if l.base == 2 {
		return len(l.mantissa) >= 6
	}
	return l.hasPoint && len(l.mantissa) >= 3
}

// unrounded contains the numbers that would be typed as l.
func (l literal) unrounded(p ball.Prec) ball.Ball {
	x := p.Rat(l.value().Re())
	if !l.looksRounded() {
		return x
	}
	if l.base == 2 || 15 <= len(l.mantissa) && len(l.mantissa) <= 19 {
		x = x.Widen(x.Ldexp(-51)) // a float64 in print carries its own few roundings
	}
	if l.base == 2 {
		return x
	}
	return x.Widen(p.Decimal(ball.NewDecimal(big.NewInt(5), l.exp-1)))
}
