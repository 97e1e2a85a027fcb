package exact

import (
	"math/big"
	"strings"

	"mpwalsh/mp/poly"
)

// String writes x without blanks so that package read reads it back, as in "sqrt(2)/2" and
// "1+cos(pi/5)". A rational is written as by poly.Number, and an undefined Real as "undefined".
func (x Real) String() string {
	switch {
	case x.err != nil:
		return "undefined"
	case x.IsZero():
		return "0"
	}
	var text strings.Builder
	for k, t := range x.terms {
		if k > 0 && t.coefficient.Sign() > 0 {
			text.WriteByte('+')
		}
		text.WriteString(t.text())
	}
	return text.String()
}

func ratText(x *big.Rat) string { return poly.NewNumber(x, nil).String() }

func (t term) text() string {
	if len(t.factors) == 0 {
		return ratText(t.coefficient)
	}
	var above, below []string
	put := func(side *[]string, n *big.Int) {
		if n.BitLen() > 1 {
			*side = append(*side, ratText(new(big.Rat).SetInt(new(big.Int).Abs(n))))
		}
	}
	put(&above, t.coefficient.Num())
	put(&below, t.coefficient.Denom())
	var divisors string // groups, which would be multiplied out in one denominator
	var exponent []term
	for _, f := range joinSquareRoots(t.factors) {
		switch size := new(big.Rat).Abs(f.power); {
		case f.kind == exponential:
			exponent = append(exponent, term{f.power, f.arg.terms[0].factors})
		case f.power.Sign() > 0 || f.kind == group && size.Cmp(one) > 0:
			above = append(above, f.raisedText(f.power))
		case f.kind == group:
			divisors += "/" + f.raisedText(size)
		default:
			below = append(below, f.raisedText(size))
		}
	}
	if exponent != nil {
		above = append(above, "exp("+collect(exponent).String()+")")
	}
	text := strings.Join(above, "*")
	if above == nil {
		text = "1"
	}
	if len(below) == 1 {
		text += "/" + below[0]
	} else if below != nil {
		text += "/(" + strings.Join(below, "*") + ")"
	}
	if t.coefficient.Sign() < 0 {
		text = "-" + text
	}
	return text + divisors
}

// joinSquareRoots makes sqrt(6) of sqrt(2)*sqrt(3), for writing only.
func joinSquareRoots(factors []factor) []factor {
	radicand, joined := big.NewRat(1, 1), []factor{{}}
	for _, f := range factors {
		if f.kind == integer && f.power.Cmp(half) == 0 && f.arg.terms[0].coefficient.Cmp(big.NewRat(smallPrimes, 1)) < 0 {
			radicand.Mul(radicand, f.arg.terms[0].coefficient)
		} else {
			joined = append(joined, f)
		}
	}
	if radicand.Cmp(one) == 0 {
		return factors
	}
	joined[0] = factor{&atom{kind: integer, text: radicand.RatString()}, half}
	return joined
}

func (a *atom) raisedText(power *big.Rat) string {
	switch {
	case power.Cmp(one) == 0:
		return a.text
	case power.Cmp(half) == 0 && a.kind == group:
		return "sqrt" + a.text
	case power.Cmp(half) == 0:
		return "sqrt(" + a.text + ")"
	case power.IsInt() && power.Sign() > 0:
		return a.text + "^" + power.RatString()
	}
	return a.text + "^(" + power.RatString() + ")"
}

func atomText(k kind, arg Real) string {
	switch k {
	case integer:
		return arg.terms[0].coefficient.RatString()
	case cosPi: // a sine, if its angle is the simpler one
		name, angle := "cos(", arg.terms[0].coefficient
		if other := new(big.Rat).Sub(half, angle); other.Denom().Cmp(angle.Denom()) < 0 ||
			other.Denom().Cmp(angle.Denom()) == 0 && other.Cmp(angle) < 0 {
			name, angle = "sin(", other
		}
		return name + term{angle, []factor{{piAtom, one}}}.text() + ")"
	}
	return [...]string{logarithm: "log", sine: "sin", cosine: "cos", group: "", exponential: "exp"}[k] + "(" + arg.String() + ")"
}
