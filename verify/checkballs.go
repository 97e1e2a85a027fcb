package verify

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
)

// maxWrittenDigits is the finest that a ball may be, against its midpoint. A ball
// around zero may be twice as fine, against the capacity.
const maxWrittenDigits = MaxDigits + 100

// eachBall calls visit on every ball of a certificate, until it fails.
func eachBall(c *Certificate, visit func(field string, b Ball) error) (err error) {
	one := func(b Ball, format string, args ...any) {
		if err == nil {
			err = visit(fmt.Sprintf(format, args...), b)
		}
	}
	point := func(p Point, format string, k int) {
		one(p.Re, format+".re", k)
		one(p.Im, format+".im", k)
	}
	if c == nil {
		return nil
	}
	one(c.Capacity, "capacity")
	for k, component := range c.Components {
		point(component.Center, "components[%d].center", k)
		one(component.Exponent, "components[%d].exponent", k)
	}
	if c.Golden == nil {
		return err
	}
	for k, coefficient := range c.Golden.Coefficients {
		point(coefficient, "golden.coefficients[%d]", k)
	}
	c.Golden.eachArgument(func(field string, p *Point, _, _ int) {
		one(p.Re, "%s.re", field)
		one(p.Im, "%s.im", field)
	})
	for _, list := range c.Golden.realLists() {
		for k, b := range list.balls {
			one(b, "%s[%d]", list.field, k)
		}
	}
	for k, saddle := range c.Golden.ComplexSaddles {
		point(saddle.Z, "golden.complex_saddles[%d].z", k)
		point(saddle.W, "golden.complex_saddles[%d].w", k)
	}
	for k, sample := range c.Golden.Map {
		point(sample.Z, "golden.map[%d].z", k)
		point(sample.W, "golden.map[%d].w", k)
		one(sample.Green, "golden.map[%d].green", k)
	}
	return err
}

// Balls calls visit on every ball of the certificate, in the order of the file and
// with the field's name, as in "components[0].center.re".
func (c *Certificate) Balls(visit func(field string, b Ball)) {
	_ = eachBall(c, func(field string, b Ball) error { // this visitor cannot fail
		visit(field, b)
		return nil
	})
}

// surveyBalls tests that every ball is well formed, within the limits, and as
// tight as the digits say. It returns the most digits that any of them has.
func surveyBalls(c *Certificate) (finest int, err error) {
	var capacity ball.Decimal
	err = eachBall(c, func(field string, b Ball) error {
		tooFine := fmt.Errorf("%s: %w: it is finer than %d digits", field, ErrLimit, maxWrittenDigits)
		if max(len(b.Mid), len(b.Rad)) > maxWrittenDigits+32 {
			return tooFine
		}
		mid, err := ball.ParseDecimal(b.Mid)
		if err != nil {
			return fmt.Errorf("%w: %s.mid: %w", ErrFormat, field, err)
		}
		rad, err := ball.ParseDecimal(b.Rad)
		if err != nil {
			return fmt.Errorf("%w: %s.rad: %w", ErrFormat, field, err)
		}
		if field == "capacity" {
			capacity = mid
		}
		digits := mid.Len()
		switch {
		case rad.Sign() < 0:
			return mismatch(field, "its radius is negative")
		case rad.Sign() == 0:
		case isCoordinate(field) && mid.CmpAbs(rad) <= 0 && rad.Shift(2*c.Digits).CmpAbs(capacity) <= 0:
			digits = (capacity.Decade() - rad.Decade()) / 2
		case rad.Shift(c.Digits).CmpAbs(mid) <= 0:
			digits = mid.Decade() - rad.Decade()
		default:
			return mismatch("digits", "%d are claimed, but %s has the radius %.20s", c.Digits, field, b.Rad)
		}
		if finest = max(finest, digits); digits > maxWrittenDigits {
			return tooFine
		}
		return nil
	})
	return finest, err
}

// isCoordinate reports whether a field is a length, which may be a ball around zero that
// is small against the capacity.
func isCoordinate(field string) bool {
	return !strings.HasPrefix(field, "golden.coefficients") &&
		!slices.ContainsFunc([]string{"capacity", ".exponent", ".green"}, func(end string) bool { return strings.HasSuffix(field, end) })
}

// judge tests written balls against enclosures. A ball passes if the enclosure
// lies inside it, and fails if the two are disjoint.
type judge struct {
	bits      int
	tieBits   int
	isGolden  bool   // so each ball needs its float64
	usualBits int    // what the balls' digits call for
	wrong     error  // the first mismatch
	undecided string // a field that needs a tighter enclosure
}

func (j *judge) useCapacity(value) {}

func (j *judge) verdict() error {
	if j.wrong == nil && j.undecided != "" {
		return loop.More(max(j.usualBits-j.bits, 0), j.undecided+" is proved neither right nor wrong")
	}
	return j.wrong
}

func (j *judge) count(field string, slot *int, truth int) {
	if j.wrong == nil {
		j.wrong = checkLength(field, *slot, truth)
	}
}

func (j *judge) visit(field string, slot *Ball, truth value) {
	if j.wrong != nil {
		return
	}
	mid, rad := slot.decimals()
	p := ball.Prec(j.bits + ball.DigitBits(len(slot.Mid)))
	enclosure := truth.enclosure(int(p))
	distance, radius := p.Sub(enclosure, p.Decimal(mid)).Abs(), p.Decimal(rad)
	holds, misses := distance.Less(radius), radius.Less(distance)
	if !holds && !misses && truth.exact != nil && isAffordable(mid, truth.exact) && isAffordable(rad, truth.exact) {
		exact := new(big.Rat).Sub(truth.exact, mid.Rat())
		holds = exact.Abs(exact).Cmp(rad.Rat()) <= 0
		misses = !holds
	}
	switch {
	case misses:
		j.wrong = mismatch(field, "%s", describeMiss(mid, slot.Rad, enclosure, distance))
	case !holds:
		j.undecided = field
	case slot.Nearest != nil || j.isGolden:
		j.visitFloat64(field+".float64", slot.Nearest, truth)
	}
}

// describeMiss shows a written midpoint beside the truth, at that distance from it. Of a long
// common start it shows the ends, and says at which digit they part.
func describeMiss(mid ball.Decimal, rad string, truth, distance ball.Ball) string {
	const plain, lead, around = 60, 12, 10
	digits, where := min(mid.Len()+2, plain), ""
	if gap, _, ok := distance.Outward(2); ok && gap.Sign() != 0 && mid.Sign() != 0 {
		if place := mid.Decade() - gap.Decade() + 1; place > plain-around {
			digits = max(min(place+around, mid.Len()+2), place+1)
			where = fmt.Sprintf("; they differ by %v, at about significant digit %d", gap, place)
		}
	}
	near, _, _ := truth.Outward(digits)
	written, truly := mid.Round(digits).String(), near.String()
	common := 0
	for common < min(len(written), len(truly)) && written[common] == truly[common] {
		common++
	}
	shorten := func(text string) string {
		mantissa, exponent, scaled := strings.Cut(text, "e")
		if cut := min(common, len(mantissa)) - around; len(mantissa) > plain+around && cut > lead {
			mantissa = mantissa[:lead] + "…" + mantissa[cut:]
		}
		if runes := []rune(mantissa); len(runes) > 2*plain { // after a long carry
			mantissa = string(runes[:plain]) + "…" + string(runes[len(runes)-2*around:])
		}
		if scaled {
			return mantissa + "e" + exponent
		}
		return mantissa
	}
	return fmt.Sprintf("%s ± %.20s misses the true value for this input, about %s%s", shorten(written), rad, shorten(truly), where)
}

func (j *judge) visitFloat64(field string, claimed *float64, truth value) {
	n := truth.nearest(j.tieBits)
	is := func(x float64) bool {
		return claimed == nil && math.IsInf(x, 0) || claimed != nil && *claimed == x && !math.IsInf(x, 0)
	}
	if x, decided := truth.ball.Float64(); truth.exact == nil && decided && is(x) {
		return // the truly nearest is right, however near a tie
	}
	switch {
	case n.missing > 0 || n.onTie && is(n.other):
		j.undecided = field
	case is(n.byRule):
	case claimed == nil:
		j.wrong = mismatch(field, "it is missing; the nearest float64 is %v", n.byRule)
	default:
		j.wrong = mismatch(field, "the nearest float64 is %v, not %v", n.byRule, *claimed)
	}
}

// isAffordable reports whether exact arithmetic on d costs about as much as on x.
func isAffordable(d ball.Decimal, x *big.Rat) bool {
	return d.Sign() == 0 || max(d.Unit(), -d.Unit()) <= 3*maxWrittenDigits+x.Num().BitLen()+x.Denom().BitLen()
}
