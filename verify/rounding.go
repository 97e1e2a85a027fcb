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
	"mpwalsh/verify/internal/proved/shapes/geometry"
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

// roundedSet returns the set with float64 data, and false if there is none.
func (d *derivation) roundedSet(ctx context.Context) (rounded set.Set, unchanged, ok bool, err error) {
	unchanged, ok = true, true
	keep := func(nearest float64, isExact bool) *big.Rat {
		if unchanged, ok = unchanged && isExact, ok && !math.IsInf(nearest, 0); !ok {
			return new(big.Rat)
		}
		return new(big.Rat).SetFloat64(nearest)
	}
	var invalid error
	if p, isPreimage := d.set.Polynomial(); isPreimage {
		coefficients := make([]poly.Number, p.Degree()+1)
		for k := range coefficients {
			coefficients[k] = poly.NewNumber(keep(p.Coefficient(k).Re().Float64()), keep(p.Coefficient(k).Im().Float64()))
		}
		if p, invalid = poly.New(coefficients...); invalid == nil {
			rounded, invalid = set.Preimage(p)
		}
		return rounded, unchanged, ok && invalid == nil, nil
	}
	if shapes := d.set.Shapes(); shapes != nil {
		for k := range shapes {
			shapes[k] = roundShape(shapes[k], func(x exact.Real) exact.Real {
				nearest, isExact, failure := d.roundConstant(ctx, x)
				err = cmp.Or(err, failure)
				return exact.Rat(keep(nearest, isExact))
			})
		}
		if rounded, invalid = set.Shapes(ctx, shapes...); errors.Is(invalid, ErrUnproved) {
			err = cmp.Or(err, invalid)
		}
		err = cmp.Or(ctx.Err(), err)
		return rounded, unchanged, ok && invalid == nil && err == nil, err
	}
	var ends []*big.Rat
	for _, end := range d.Ends {
		nearest, isExact, err := d.roundConstant(ctx, end)
		if err != nil {
			return rounded, false, false, err
		}
		ends = append(ends, keep(nearest, isExact))
	}
	var intervals []set.Interval
	for v := range slices.Chunk(ends, 2) {
		if v[0].Cmp(v[1]) < 0 {
			intervals = append(intervals, set.Interval{Left: v[0], Right: v[1]})
		}
	}
	rounded, invalid = set.Union(intervals...)
	return rounded, unchanged, ok && invalid == nil, nil
}

// roundShape rounds the numbers that a shape is typed with.
func roundShape(s set.Shape, round func(exact.Real) exact.Real) set.Shape {
	point := func(z exact.Complex) exact.Complex { return exact.Complex{Re: round(z.Re), Im: round(z.Im)} }
	if s.Kind == set.KindSegment {
		p, q := geometry.Shape(s).Ends()
		return set.Segment(point(p), point(q))
	}
	return set.Shape{Kind: s.Kind, Center: point(s.Center), Axis: point(s.Axis), Minor: round(s.Minor)}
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
	inOrder := len(from) == len(to) && d.kind() != general && other.kind() != general
	forth, partners := farthestPartner(from, to, inOrder)
	back, _ := farthestPartner(to, from, inOrder)
	r := Rounding{Outcome: "same", Components: other.Components, CenterShift: centerShift(before, forth, back)}
	same := len(from) == len(to) && d.kind() == other.kind()
	for k, i := range partners {
		same = same && before.Components[k].Zeros == after.Components[i].Zeros
	}
	if !same {
		r.Outcome, r.ChangesShape = "changed", true
	}
	return r, nil
}

// kind is a class of sets that the format tells apart.
type kind int

const (
	onLine kind = iota
	conjugatePair
	single
	general
)

func (d *derivation) kind() kind {
	switch {
	case d.Line != nil:
		return onLine
	case d.IsConjugatePair():
		return conjugatePair
	case d.Components == 1:
		return single
	}
	return general
}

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
	if claimed != (Rounding{Outcome: "unsupported", ChangesShape: true}) || d.kind() == general {
		return false, nil
	}
	s, _, ok, err := d.roundedSet(ctx)
	if !ok {
		return false, err
	}
	other, err := newDerivation(ctx, s)
	return err == nil && other.kind() == general, err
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
