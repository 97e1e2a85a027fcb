package syntax

import (
	"math"
	"math/big"
	"strconv"
	"strings"

	"mpwalsh/mp/ball"
)

// Literal is a number as it was typed: mantissa·base^exp, where the mantissa is a
// string of digits, hexadecimal if the base is 2.
type Literal struct {
	mantissa string
	exp      int32
	isHex    bool
	HasPoint bool
	// HasExponent is set for 1e3, but not for 1000.
	HasExponent bool
}

// newLiteral takes the text of a Number token, checks the limits, and converts nothing yet.
// If the text has a decimal comma, its points separate thousands.
func newLiteral(text string) (l Literal, size Size, err error) {
	marks, digitBits, placeBits, limit := "eEdD*", math.Log2(10), math.Log2(10), MaxExponent
	if l.isHex = len(text) > 2 && text[1]|0x20 == 'x'; l.isHex {
		text, marks, digitBits, placeBits, limit = text[2:], "pP", 4, 1, ball.DigitBits(MaxExponent)
	}
	exp := 0
	if at := strings.IndexAny(text, marks); at >= 0 {
		digits := strings.TrimLeft(text[at+1:], "^+-−–")
		if exp, err = strconv.Atoi(digits); err != nil || exp > limit {
			return l, size, ErrExponent
		}
		if strings.ContainsAny(text[at:], "-−–") {
			exp = -exp
		}
		text, l.HasExponent = text[:at], true
	}
	text, _, _ = strings.Cut(strings.ReplaceAll(text, "\\\n", ""), "`")
	whole, fraction, hasPoint := strings.Cut(text, ",")
	if hasPoint {
		whole = strings.ReplaceAll(whole, ".", "")
	} else {
		whole, fraction, hasPoint = strings.Cut(strings.TrimSpace(text), ".")
	}
	if l.HasPoint = hasPoint; strings.Trim(whole, "0") == "" {
		l.mantissa = strings.TrimLeft(fraction, "0")
	} else {
		l.mantissa = strings.TrimLeft(whole+fraction, "0")
	}
	if l.mantissa == "" {
		return l, size, nil
	}
	exp -= len(fraction) * int(digitBits/placeBits)
	first, _ := strconv.ParseInt(l.mantissa[:1], 16, 0)
	top := math.Log2(float64(first)) + float64(len(l.mantissa)-1)*digitBits
	l.exp = int32(exp)
	return l, Size{Top: top + float64(max(exp, 0))*placeBits, Bottom: float64(max(-exp, 0)) * placeBits}, nil
}

// IsZero reports whether the literal is 0.
func (l Literal) IsZero() bool { return l.mantissa == "" }

// Value returns the number.
func (l Literal) Value() *big.Rat {
	if !l.isHex || l.IsZero() {
		d, _ := ball.ParseDecimal("0" + l.mantissa) // the tokenizer admits only digits
		return d.Shift(int(l.exp)).Rat()
	}
	top, _ := new(big.Int).SetString(l.mantissa, 16)
	top.Lsh(top, uint(max(l.exp, 0)))
	return new(big.Rat).SetFrac(top, new(big.Int).Lsh(big.NewInt(1), uint(max(-l.exp, 0))))
}

// looksRounded tells 1.05 and 0.7071 from 0.1, 2.5 and 1000.
func (l Literal) looksRounded() bool {
	if l.isHex {
		return len(l.mantissa) >= 6
	}
	return l.HasPoint && len(l.mantissa) >= 3
}

// Unrounded contains the numbers that would be typed as l.
func (l Literal) Unrounded(p ball.Prec) ball.Ball {
	x := p.Rat(l.Value())
	if !l.looksRounded() {
		return x
	}
	if l.isHex || 15 <= len(l.mantissa) && len(l.mantissa) <= 19 {
		x = x.Widen(x.Ldexp(-51)) // a float64 in print carries its own few roundings
	}
	if l.isHex {
		return x
	}
	return x.Widen(p.Decimal(ball.NewDecimal(big.NewInt(5), int(l.exp)-1)))
}
