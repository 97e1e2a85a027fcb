package verify

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"
	"strconv"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/poly"
	"mpwalsh/verify/set"
)

// Rounding says what becomes of a set when its coefficients, or its endpoints, are
// rounded to float64.
type Rounding struct {
	// Outcome is "exact" if they are float64 numbers already, "same" or "changed" as
	// the components and their zeros are, "unsupported" if the rounded set is out
	// of reach, and "out-of-range" if float64 cannot hold it.
	Outcome      string `json:"outcome"`
	ChangesShape bool   `json:"changes_shape"`
	// Components counts those of the rounded set, if it could be certified.
	Components int `json:"components,omitempty"`
	// CenterShift is the distance between the two sets of centers, over
	// max(capacity, largest |center|), rounded up to two digits.
	CenterShift *float64 `json:"center_shift,omitempty"`
}

// outlineDigits is the accuracy of the centers that CenterShift is measured on.
// Printed digits depend on the set alone, and so then does the shift.
const outlineDigits = 40

// roundedSet returns the set with float64 data, and false if there is none.
func roundedSet(s set.Set) (rounded set.Set, exact, ok bool) {
	exact, ok = true, true
	round := func(x *big.Rat) *big.Rat {
		nearest, isExact := x.Float64()
		exact, ok = exact && isExact, ok && !math.IsInf(nearest, 0)
		if !ok {
			return x
		}
		return new(big.Rat).SetFloat64(nearest)
	}
	var err error
	if p, isPreimage := s.Polynomial(); isPreimage {
		coefficients := make([]poly.Number, p.Degree()+1)
		for k := range coefficients {
			coefficients[k] = poly.NewNumber(round(p.Coefficient(k).Re()), round(p.Coefficient(k).Im()))
		}
		if p, err = poly.New(coefficients...); err == nil {
			rounded, err = set.Preimage(p)
		}
	} else {
		var intervals []set.Interval
		for _, v := range s.Intervals() {
			if v = (set.Interval{Left: round(v.Left), Right: round(v.Right)}); v.Left.Cmp(v.Right) < 0 {
				intervals = append(intervals, v)
			}
		}
		rounded, err = set.Union(intervals...)
	}
	return rounded, exact, ok && err == nil
}

func (d *derivation) rounding(ctx context.Context) (Rounding, error) {
	s, exact, ok := roundedSet(d.set)
	if !ok {
		return Rounding{Outcome: "out-of-range", ChangesShape: true}, nil
	}
	if exact {
		return Rounding{Outcome: "exact", Components: d.Components, CenterShift: new(float64)}, nil
	}
	other, err := newDerivation(ctx, s)
	if errors.Is(err, ErrUnsupported) {
		return Rounding{Outcome: "unsupported", ChangesShape: true}, nil
	} else if err != nil {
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
	r := Rounding{Outcome: "same", Components: other.Components, CenterShift: centerShift(before, after)}
	if other.Components != d.Components || other.Layout != d.Layout || !slices.Equal(other.Counts, d.Counts) {
		r.Outcome, r.ChangesShape = "changed", true
	}
	return r, nil
}

// centerShift pairs the centers in order if they are equally many, and otherwise
// takes the Hausdorff distance. It is nil if float64 cannot hold it.
func centerShift(before, after *Certificate) *float64 {
	centers := func(c *Certificate) (points []poly.Number) {
		for _, component := range c.Components {
			points = append(points, centerOf(component))
		}
		return points
	}
	from, to := centers(before), centers(after)
	capacity, _ := before.Capacity.decimals()
	scales, moves := []*big.Rat{poly.NewNumber(capacity.Rat(), nil).Norm()}, []*big.Rat{} // both squared
	for _, a := range from {
		scales = append(scales, a.Norm())
	}
	for _, sides := range [][2][]poly.Number{{from, to}, {to, from}} {
		for k, a := range sides[0] {
			partners := sides[1]
			if len(from) == len(to) {
				partners = partners[k : k+1]
			}
			distances := make([]*big.Rat, len(partners))
			for i, b := range partners {
				distances[i] = a.Sub(b).Norm()
			}
			moves = append(moves, slices.MinFunc(distances, (*big.Rat).Cmp))
		}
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

func (d *derivation) checkRounding(ctx context.Context, claimed Rounding) error {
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
