package compare

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/poly"
	"mpwalsh/verify/internal/unproved/endtoend"
)

// Claim is a center from another program, as it was typed and as a number.
type Claim struct {
	Text  string
	Value poly.Number
}

// Judge adds a row for each claim, and sorts them. The functions write a proved center, and a complex number from its parts.
func (c *Comparison) Judge(claims []Claim, centerText func(k int) string, joinParts func(re, im string) string) {
	if len(claims) != c.Components {
		c.add(failed("claim", fmt.Errorf("wrong number of centers: %d claimed, but the set has %d", len(claims), c.Components)))
		return
	}
	slices.SortStableFunc(claims, func(a, b Claim) int {
		return cmp.Or(a.Value.Re().Cmp(b.Value.Re()), a.Value.Im().Cmp(b.Value.Im()))
	})
	p, points := ball.Prec(c.bits+64), make([]ball.Complex, len(claims))
	for i, claim := range claims {
		points[i] = claim.Value.Ball(p)
	}
	for k, i := range c.reference.Partners(points) {
		claim := claims[i]
		truth := c.reference.Centers[k]
		row := c.measured(fmt.Sprintf("claim, center %d", k+1), endtoend.Distance(claim.Value.Ball(p), truth, c.reference.Size), c.loose)
		re, err := ball.ParseDecimal(strings.ReplaceAll(claim.Text, "−", "-")) // keeps the zeros that were typed
		if err != nil {
			re = c.decimal(claim.Value.Re())
		}
		row.Claim, row.Truth = markWrongDigit(p, re, truth.Re), centerText(k)
		if !claim.Value.IsReal() {
			row.Claim = joinParts(row.Claim, markWrongDigit(p, c.decimal(claim.Value.Im()), truth.Im))
		}
		c.add(row)
	}
}

// decimal returns x, rounded to the digits asked if it has no finite expansion.
func (c *Comparison) decimal(x *big.Rat) ball.Decimal {
	d, finite := ball.DecimalOf(x)
	if !finite {
		d, _, _ = ball.Prec(c.bits).Rat(x).Outward(c.digits)
	}
	return d
}

// markWrongDigit puts brackets around the first digit at which the error reaches a
// unit, or around the last one if that is not correctly rounded. So 0.1999 is right
// to its third digit as a value for 0.2001.
func markWrongDigit(p ball.Prec, claim ball.Decimal, truth ball.Ball) string {
	text, miss := claim.String(), p.Sub(p.Decimal(claim), truth).AbsLower()
	if !p.Decimal(ball.NewDecimal(big.NewInt(5), claim.Unit()-1)).Less(miss) {
		return text
	}
	size, _, _ := miss.Outward(6)
	digits, _, _ := strings.Cut(text, "e")
	at, place := len(digits), claim.Unit()
	for i := len(digits) - 1; i >= 0 && digits[i] != '-' && place <= max(size.Decade(), claim.Unit()); i-- {
		if digits[i] != '.' {
			at, place = i, place+1
		}
	}
	return text[:at] + "[" + text[at:at+1] + "]" + text[at+1:]
}
