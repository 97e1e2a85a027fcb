package verify

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/poly"
	"mpwalsh/verify/internal/trial"
	"mpwalsh/verify/set"
)

// Judge measures centers from another program against the certified ones, a row
// for each. They are texts for poly.ParseNumber, in any order. If there are too
// many or too few, the one row says how many there should be.
func Judge(ctx context.Context, s set.Set, claims []string, options Options) (*Report, error) {
	type claim struct {
		text  string
		value poly.Number
	}
	parsed := make([]claim, len(claims))
	for k, text := range claims {
		value, err := poly.ParseNumber(ctx, text)
		if err != nil {
			return nil, fmt.Errorf("claimed center %d, %w", k+1, err)
		}
		parsed[k] = claim{text, value}
	}
	c, err := newComparison(ctx, s, options)
	if err != nil {
		return nil, err
	}
	if len(claims) != c.Components {
		c.add(failed("claim", fmt.Errorf("wrong number of centers: %d claimed, but the set has %d", len(claims), c.Components)))
		return c.finish(), nil
	}
	slices.SortStableFunc(parsed, func(a, b claim) int {
		return cmp.Or(a.value.Re().Cmp(b.value.Re()), a.value.Im().Cmp(b.value.Im()))
	})
	p, points := ball.Prec(c.bits+64), make([]ball.Complex, len(parsed))
	for i, claim := range parsed {
		points[i] = claim.value.Ball(p)
	}
	for k, i := range c.reference.Partners(points) {
		claim := parsed[i]
		truth, center := c.reference.Centers[k], c.report.Certificate.Components[k].Center
		row := c.measured(fmt.Sprintf("claim, center %d", k+1), trial.Distance(claim.value.Ball(p), truth, c.reference.Size), c.loose)
		re, err := ball.ParseDecimal(strings.ReplaceAll(claim.text, "−", "-")) // keeps the zeros that were typed
		if err != nil {
			re = c.decimal(claim.value.Re())
		}
		row.Claim, row.Truth = markWrongDigit(p, re, truth.Re), center.Text(c.digits)
		if !claim.value.IsReal() {
			row.Claim = joinParts(row.Claim, markWrongDigit(p, c.decimal(claim.value.Im()), truth.Im))
		}
		c.add(row)
	}
	return c.finish(), nil
}

// decimal returns x, rounded to the digits asked if it has no finite expansion.
func (c *comparison) decimal(x *big.Rat) ball.Decimal {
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
