// Package poly provides exact polynomials with complex rational coefficients:
// a parser for expressions, arithmetic, common factors, and proved roots.
package poly

import (
	"math/big"
	"slices"
	"strconv"
	"strings"

	"mpwalsh/mp/internal/limits"
)

// Poly is an immutable polynomial. The zero value is the polynomial 0.
type Poly struct {
	// The coefficient of z^k is terms[k]/den. The last term is not zero, den is
	// positive (nil stands for 1), and they have no common factor.
	terms []gaussian
	den   *big.Int
}

// gaussian is a Gaussian integer. Its parts may be shared, so never change.
type gaussian struct{ re, im *big.Int }

var (
	zero = new(big.Int)
	one  = big.NewInt(1)
)

func (x gaussian) isZero() bool { return x.re.Sign() == 0 && x.im.Sign() == 0 }
func (x gaussian) bitLen() int  { return max(x.re.BitLen(), x.im.BitLen()) }

func (x gaussian) conj() gaussian { return gaussian{x.re, new(big.Int).Neg(x.im)} }

func plus(a, b *big.Int) *big.Int {
	switch {
	case b.Sign() == 0:
		return a
	case a.Sign() == 0:
		return b
	}
	return new(big.Int).Add(a, b)
}

func times(a, b *big.Int) *big.Int {
	switch {
	case a.Sign() == 0 || b.Sign() == 0:
		return zero
	case b == one:
		return a
	}
	return new(big.Int).Mul(a, b)
}

func (x gaussian) add(y gaussian) gaussian   { return gaussian{plus(x.re, y.re), plus(x.im, y.im)} }
func (x gaussian) scale(k *big.Int) gaussian { return gaussian{times(x.re, k), times(x.im, k)} }

func (x gaussian) mul(y gaussian) gaussian {
	product := x.scale(y.re)
	if y.im.Sign() == 0 {
		return product
	}
	return product.add(gaussian{new(big.Int).Neg(x.im), x.re}.scale(y.im))
}

// divide is exact division.
func (x gaussian) divide(k *big.Int) gaussian {
	quo := func(a *big.Int) *big.Int {
		if a.Sign() == 0 {
			return zero
		}
		return new(big.Int).Quo(a, k)
	}
	return gaussian{quo(x.re), quo(x.im)}
}

func zeros(n int) []gaussian { return slices.Repeat([]gaussian{{zero, zero}}, n) }

// content returns the positive gcd of start and all parts of terms.
func content(start *big.Int, terms []gaussian) *big.Int {
	common := new(big.Int).Abs(start)
	for _, term := range terms {
		if common.Cmp(one) == 0 {
			break
		}
		for _, part := range []*big.Int{term.re, term.im} {
			if part.Sign() != 0 {
				common = new(big.Int).GCD(nil, nil, common, part)
			}
		}
	}
	return common
}

// reduced returns terms/den, for den > 0. It takes over the slice.
func reduced(terms []gaussian, den *big.Int) Poly {
	for len(terms) > 0 && terms[len(terms)-1].isZero() {
		terms = terms[:len(terms)-1]
	}
	if common := content(den, terms); common.Cmp(one) != 0 {
		for k, term := range terms {
			terms[k] = term.divide(common)
		}
		den = new(big.Int).Quo(den, common)
	}
	if den.Cmp(one) == 0 {
		den = nil
	}
	return Poly{terms, den}
}

func (p Poly) denominator() *big.Int {
	if p.den == nil {
		return one
	}
	return p.den
}

func lcm(a, b *big.Int) *big.Int {
	if b.Cmp(one) == 0 || a.Cmp(b) == 0 {
		return a
	}
	common := new(big.Int).GCD(nil, nil, a, b)
	return common.Mul(common.Quo(b, common), a)
}

// New returns Σ coefficients[k]·z^k. It fails only past the limits.
func New(coefficients ...Number) (Poly, error) {
	for len(coefficients) > 0 && coefficients[len(coefficients)-1].IsZero() {
		coefficients = coefficients[:len(coefficients)-1]
	}
	estimate := limits.Size{Degree: float64(len(coefficients) - 1)}
	den := one
	for _, c := range coefficients {
		den = lcm(lcm(den, c.Re().Denom()), c.Im().Denom())
		estimate.Top, estimate.Bottom = float64(den.BitLen())/2, float64(den.BitLen())
		if err := estimate.Check(); err != nil {
			return Poly{}, err
		}
	}
	p := over(den, coefficients)
	var bits int64
	for _, term := range p.terms {
		bits += int64(term.bitLen())
	}
	if bits/8 > MaxExpandedBytes {
		return Poly{}, limits.ErrExpanded
	}
	return p, nil
}

// over returns the polynomial whose coefficients have the common denominator den.
func over(den *big.Int, coefficients []Number) Poly {
	lift := func(x *big.Rat) *big.Int { return times(x.Num(), new(big.Int).Quo(den, x.Denom())) }
	terms := make([]gaussian, len(coefficients))
	for k, c := range coefficients {
		terms[k] = gaussian{lift(c.Re()), lift(c.Im())}
	}
	return reduced(terms, den)
}

// Constant returns the constant polynomial c.
func Constant(c Number) Poly { return over(lcm(c.Re().Denom(), c.Im().Denom()), []Number{c}) }

// Z returns the polynomial z.
func Z() Poly { return Poly{terms: []gaussian{{zero, zero}, {one, zero}}} }

// Degree returns the degree, and -1 for the polynomial 0.
func (p Poly) Degree() int { return len(p.terms) - 1 }

// Coefficient returns the coefficient of z^k.
func (p Poly) Coefficient(k int) Number {
	if k < 0 || k > p.Degree() {
		return Number{}
	}
	over := func(a *big.Int) *big.Rat {
		if p.den == nil {
			return new(big.Rat).SetInt(a)
		}
		return new(big.Rat).SetFrac(a, p.den)
	}
	return Number{over(p.terms[k].re), over(p.terms[k].im)}
}

// Lead returns the leading coefficient.
func (p Poly) Lead() Number { return p.Coefficient(p.Degree()) }

// Mean returns the mean of the zeros, and 0 for a constant.
func (p Poly) Mean() Number {
	return p.Coefficient(p.Degree() - 1).Mul(p.Lead().Mul(Int(-p.Degree())).Inv())
}

// IsReal reports whether all coefficients are real.
func (p Poly) IsReal() bool {
	return !slices.ContainsFunc(p.terms, func(x gaussian) bool { return x.im.Sign() != 0 })
}

// IsImaginary reports whether all coefficients are purely imaginary or zero.
func (p Poly) IsImaginary() bool {
	return !slices.ContainsFunc(p.terms, func(x gaussian) bool { return x.re.Sign() != 0 })
}

// HasParity reports whether p(-z) = ±p(z).
func (p Poly) HasParity() bool {
	for k := p.Degree() - 1; k >= 0; k -= 2 {
		if !p.terms[k].isZero() {
			return false
		}
	}
	return true
}

// Equal reports whether p = q.
func (p Poly) Equal(q Poly) bool {
	same := func(x, y gaussian) bool { return x.re.Cmp(y.re) == 0 && x.im.Cmp(y.im) == 0 }
	return p.denominator().Cmp(q.denominator()) == 0 && slices.EqualFunc(p.terms, q.terms, same)
}

// Bits returns the length of the longest integer in p, over a common denominator.
func (p Poly) Bits() int { return int(max(p.size().Top, p.size().Bottom)) + 1 }

func (p Poly) size() limits.Size {
	top := 0
	for _, term := range p.terms {
		top = max(top, term.bitLen()-1)
	}
	return limits.Size{Degree: float64(max(p.Degree(), 0)), Top: float64(top), Bottom: float64(p.denominator().BitLen() - 1)}
}

// Terms returns the terms that are not zero, highest degree first, each but the
// first with its sign, as in "2z^2", "- z", "+ 1/3".
func (p Poly) Terms() []string {
	var terms []string
	for k := p.Degree(); k >= 0; k-- {
		if p.terms[k].isZero() {
			continue
		}
		c := p.Coefficient(k)
		text, sign := c.String(), "+ "
		if c.IsReal() || c.Re().Sign() == 0 {
			if rest, negative := strings.CutPrefix(text, "-"); negative {
				text, sign = rest, "- "
			}
		} else {
			text = "(" + text + ")"
		}
		if terms == nil {
			sign = strings.Trim(sign, "+ ")
		}
		terms = append(terms, sign+monomial(text, k))
	}
	return terms
}

func monomial(coefficient string, k int) string {
	if coefficient == "1*i" {
		coefficient = "i"
	}
	power := "z^" + strconv.Itoa(k)
	switch k {
	case 0:
		return coefficient
	case 1:
		power = "z"
	}
	switch {
	case coefficient == "1":
		return power
	case strings.ContainsAny(coefficient, "/ie"):
		return coefficient + "*" + power
	}
	return coefficient + power
}

// String writes p as an expression that [Parse] reads back.
func (p Poly) String() string {
	if p.Degree() < 0 {
		return "0"
	}
	return strings.Join(p.Terms(), " ")
}
