package verify

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/big"
	"slices"
	"strconv"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/mp/poly"
	"mpwalsh/verify/set"
)

// Rounding says what becomes of a set when its coefficients, its endpoints, or the
// numbers that its shapes are typed with, are rounded to float64.
type Rounding struct {
	// Outcome is "exact" if they are float64 numbers already, "same" or "changed" as
	// the components and their zeros are, and "out-of-range" if float64 cannot hold
	// them, or keep shapes apart. A stored file may have "unsupported", if the rounded set has
	// several components that are neither on the real line nor a conjugate pair.
	Outcome      string `json:"outcome"`
	ChangesShape bool   `json:"changes_shape"`
	// Components counts those of the rounded set.
	Components int `json:"components,omitempty"`
	// CenterShift is the distance between the two sets of centers, over
	// max(capacity, largest |center|), rounded up to two digits.
	CenterShift *float64 `json:"center_shift,omitempty"`
}

// outlineDigits is the accuracy of the centers that CenterShift is measured on.
// Printed digits depend on the set alone, and so then does the shift.
const outlineDigits = 40

// rounder rounds the numbers of a set to float64, and notes what that does.
type rounder struct {
	derivation       *derivation
	changed, tooWide bool
	err              error // the first failure to round
}

func (r *rounder) keep(nearest float64, isExact bool) *big.Rat {
	if r.changed, r.tooWide = r.changed || !isExact, r.tooWide || math.IsInf(nearest, 0); r.tooWide {
		return new(big.Rat)
	}
	return new(big.Rat).SetFloat64(nearest)
}

func (r *rounder) round(ctx context.Context, x exact.Real) *big.Rat {
	nearest, isExact, err := r.derivation.roundConstant(ctx, x)
	r.err = cmp.Or(r.err, err)
	return r.keep(nearest, isExact)
}

// roundedSet returns the set with float64 data, and false if there is none.
func (d *derivation) roundedSet(ctx context.Context) (rounded set.Set, unchanged, ok bool, err error) {
	r := &rounder{derivation: d}
	rounded, invalid := d.kind.rounded(ctx, r)
	if err = cmp.Or(ctx.Err(), r.err); errors.Is(invalid, ErrUnproved) {
		err = cmp.Or(err, invalid)
	}
	return rounded, !r.changed, !r.tooWide && invalid == nil && err == nil, err
}

func (d *derivation) rounding(ctx context.Context) (Rounding, error) {
	s, unchanged, ok, err := d.roundedSet(ctx)
	if err != nil {
		return Rounding{}, err
	}
	if !ok {
		return Rounding{Outcome: "out-of-range", ChangesShape: true}, nil
	}
	if unchanged {
		return Rounding{Outcome: "exact", Components: d.Components, CenterShift: new(float64)}, nil
	}
	other, err := newDerivation(ctx, s)
	if err != nil {
		return Rounding{}, err
	}
	before, err := d.certify(ctx, outlineDigits, nil)
	if err != nil {
		return Rounding{}, err
	}
	after, err := other.certify(ctx, outlineDigits, nil)
	if err != nil {
		return Rounding{}, err
	}
	from, to := centersOf(before), centersOf(after)
	inOrder := len(from) == len(to) && d.kind.class() != general && other.kind.class() != general
	forth, partners := farthestPartner(from, to, inOrder)
	back, _ := farthestPartner(to, from, inOrder)
	r := Rounding{Outcome: "same", Components: other.Components, CenterShift: centerShift(before, forth, back)}
	same := len(from) == len(to) && d.kind.class() == other.kind.class()
	for k, i := range partners {
		same = same && before.Components[k].Zeros == after.Components[i].Zeros
	}
	if !same {
		r.Outcome, r.ChangesShape = "changed", true
	}
	return r, nil
}

// class is a family of sets that the format tells apart.
type class int

const (
	onLine class = iota
	conjugatePair
	single
	general
)

func centersOf(c *Certificate) (points []poly.Number) {
	for _, component := range c.Components {
		points = append(points, centerOf(component))
	}
	return points
}

// farthestPartner pairs each point with the one of its index, or else with the nearest.
// It returns the largest squared distance, and the partners.
func farthestPartner(from, to []poly.Number, inOrder bool) (farthest *big.Rat, partners []int) {
	const p = ball.Prec(4 * outlineDigits)
	rough := make([]ball.Complex, len(to))
	for i, b := range to {
		rough[i] = b.Ball(p)
	}
	farthest = new(big.Rat)
	for k, a := range from {
		partner := min(k, len(to)-1)
		least, here := a.Sub(to[partner]).Norm(), a.Ball(p)
		bound := ball.Prec(32).SqrtAbs(ball.Prec(32).Rat(least))
		for i := 0; i < len(to) && !inOrder; i++ {
			if d := ball.Prec(32).Complex().Sub(here, rough[i]); bound.Less(d.Re.Abs()) || bound.Less(d.Im.Abs()) {
				continue // only to save time
			}
			if square := a.Sub(to[i]).Norm(); square.Cmp(least) < 0 {
				partner, least, bound = i, square, ball.Prec(32).SqrtAbs(ball.Prec(32).Rat(square))
			}
		}
		if partners = append(partners, partner); least.Cmp(farthest) > 0 {
			farthest = least
		}
	}
	return farthest, partners
}

// centerShift takes squared distances. It is nil if float64 cannot hold the result.
func centerShift(before *Certificate, moves ...*big.Rat) *float64 {
	capacity, _ := before.Capacity.decimals()
	scales := []*big.Rat{poly.NewNumber(capacity.Rat(), nil).Norm()}
	for _, a := range centersOf(before) {
		scales = append(scales, a.Norm())
	}
	square := new(big.Rat).Quo(slices.MaxFunc(moves, (*big.Rat).Cmp), slices.MaxFunc(scales, (*big.Rat).Cmp))
	shift, err := strconv.ParseFloat(rootRoundedUp(square).String(), 64)
	if err != nil {
		return nil
	}
	return &shift
}

// rootRoundedUp returns the least two-digit decimal whose square is at least x.
func rootRoundedUp(x *big.Rat) ball.Decimal {
	if x.Sign() == 0 {
		return ball.Decimal{}
	}
	estimate, _, _ := ball.Prec(64).Sqrt(ball.Prec(64).Rat(x)).Outward(12)
	var root ball.Decimal
	for digits := int64(10); digits <= 100; digits++ {
		root = ball.NewDecimal(big.NewInt(digits), estimate.Decade()-1)
		if poly.NewNumber(root.Rat(), nil).Norm().Cmp(x) >= 0 {
			break
		}
	}
	return root
}

// wasUnsupported reports whether a claim is rightly "unsupported", which only the first
// release wrote: for a set that it could certify, and a rounded set that it could not.
func (d *derivation) wasUnsupported(ctx context.Context, claimed Rounding) (bool, error) {
	if claimed != (Rounding{Outcome: "unsupported", ChangesShape: true}) || d.kind.class() == general {
		return false, nil
	}
	s, _, ok, err := d.roundedSet(ctx)
	if !ok {
		return false, err
	}
	other, err := newDerivation(ctx, s)
	return err == nil && other.kind.class() == general, err
}

func (d *derivation) checkRounding(ctx context.Context, claimed Rounding) error {
	if was, err := d.wasUnsupported(ctx, claimed); was || err != nil {
		return err
	}
	want, err := d.rounding(ctx)
	const field = "golden.float64_rounding."
	switch {
	case err != nil:
		return err
	case claimed.Outcome != want.Outcome:
		return mismatch(field+"outcome", "it is %q", want.Outcome)
	case claimed.ChangesShape != want.ChangesShape:
		return mismatch(field+"changes_shape", "it is %t", want.ChangesShape)
	case want.CenterShift == nil && claimed.CenterShift != nil:
		return mismatch(field+"center_shift", "there is none")
	case want.CenterShift != nil && (claimed.CenterShift == nil || *claimed.CenterShift != *want.CenterShift):
		return mismatch(field+"center_shift", "it is %v", *want.CenterShift)
	}
	return checkLength(field+"components", claimed.Components, want.Components)
}

// centerOf returns the midpoint of a center that this package printed.
func centerOf(c Component) poly.Number {
	re, _ := c.Center.Re.decimals()
	im, _ := c.Center.Im.decimals()
	return poly.NewNumber(re.Rat(), im.Rat())
}
