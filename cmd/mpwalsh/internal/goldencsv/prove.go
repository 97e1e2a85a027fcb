package goldencsv

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"mpwalsh/cmd/mpwalsh/internal/output"
	"mpwalsh/mp/ball"
	"mpwalsh/verify"
)

// Prove tests that the rows are all the numbers of an input's golden case, at any digits.
// It puts them into a certificate for [verify.Check], and a mismatch names the row.
func (c *Case) Prove(ctx context.Context, in verify.Input) error {
	s, err := in.Set(ctx)
	if err != nil {
		return fmt.Errorf("the input of %s: %w", c.Name, err)
	}
	// A rough case has what the table leaves out, and shows which rows belong.
	certificate, err := verify.Golden(ctx, s, 1, c.Name, "")
	if err != nil {
		return err
	}
	shiftKey := c.Name + ",float64_rounding,,center_shift"
	rounding := &certificate.Golden.Rounding
	if _, found := c.byKey[shiftKey]; !found && rounding.CenterShift != nil && rounding.ChangesShape {
		*rounding = verify.Rounding{Outcome: "unsupported", ChangesShape: true} // as an older release may say
	}
	byField, err := c.fill(certificate)
	if err != nil {
		return err
	}
	certificate.Digits = c.digits()
	var wrong *verify.Mismatch
	if err := verify.Check(ctx, certificate); !errors.As(err, &wrong) {
		return err
	}
	if strings.HasPrefix(wrong.Field, "golden.float64_rounding") {
		return missing(shiftKey)
	}
	// A radius that is too wide is held against the digits, and named in the reason.
	for _, field := range append([]string{strings.TrimSuffix(wrong.Field, ".float64")}, strings.Fields(wrong.Reason)...) {
		if r, found := byField[field]; found {
			return r.mismatch("%s", strings.Replace(wrong.Reason, "are claimed", "digits are usual in this case", 1))
		}
	}
	return &verify.Mismatch{Field: c.Name, Reason: wrong.Error()}
}

// fill replaces the balls of a certificate with the rows, which it returns by field. The
// other numbers do not depend on the digits, and must be equal.
func (c *Case) fill(certificate *verify.Certificate) (byField map[string]row, err error) {
	var fields []string
	certificate.Balls(func(field string, _ verify.Ball) { fields = append(fields, field) })
	slots, byField, belongs := slotsOf(certificate), map[string]row{}, map[string]bool{}
	for k, want := range output.FlatRows(certificate) {
		r, found := c.byKey[keyOf(want)]
		switch {
		case !found:
			return nil, missing(keyOf(want))
		case k < len(fields):
			byField[fields[k]] = r
			if err := r.replace(slots[k]); err != nil {
				return nil, err
			}
		case !slices.EqualFunc(r.cells[midColumn:], want[midColumn:], isSameNumber):
			return nil, r.mismatch("the row should end in %s", strings.Join(want[midColumn:], ","))
		}
		belongs[keyOf(want)] = true
	}
	for _, r := range c.rows {
		if !belongs[keyOf(r.cells)] {
			return nil, r.mismatch("the row is extra: this case has no such number")
		}
	}
	return byField, nil
}

// isSameNumber allows for another spelling, such as 1e-08 for 1e-8.
func isSameNumber(a, b string) bool {
	x, errX := ball.ParseDecimal(a)
	y, errY := ball.ParseDecimal(b)
	return a == b || errX == nil && errY == nil && x.Sign() == y.Sign() && x.CmpAbs(y) == 0
}

// slotsOf lists the balls of a golden case in the order of [verify.Certificate.Balls].
func slotsOf(c *verify.Certificate) []*verify.Ball {
	slots, g := []*verify.Ball{&c.Capacity}, c.Golden
	for k := range c.Components {
		component := &c.Components[k]
		slots = append(slots, &component.Center.Re, &component.Center.Im, &component.Exponent)
	}
	for k := range g.Coefficients {
		slots = append(slots, &g.Coefficients[k].Re, &g.Coefficients[k].Im)
	}
	for _, shape := range g.Shapes {
		for _, list := range [][]verify.Point{shape.Disc, shape.Segment, shape.Ellipse, shape.Polygon, shape.Polyline, shape.Arc} {
			for k := range list {
				slots = append(slots, &list[k].Re, &list[k].Im)
			}
		}
	}
	for _, list := range [][]verify.Ball{g.Endpoints, g.CriticalPoints, g.Saddles} {
		for k := range list {
			slots = append(slots, &list[k])
		}
	}
	for k := range g.ComplexSaddles {
		saddle := &g.ComplexSaddles[k]
		slots = append(slots, &saddle.Z.Re, &saddle.Z.Im, &saddle.W.Re, &saddle.W.Im)
	}
	for k := range g.Map {
		sample := &g.Map[k]
		slots = append(slots, &sample.Z.Re, &sample.Z.Im, &sample.W.Re, &sample.W.Im, &sample.Green)
	}
	return slots
}

// replace overwrites a true ball with the row's.
func (r row) replace(slot *verify.Ball) error {
	for _, cell := range r.cells[midColumn:float64Column] {
		if _, err := ball.ParseDecimal(cell); err != nil {
			return r.mismatch("%.40q is not a decimal", cell)
		}
	}
	written := verify.Ball{Mid: r.cells[midColumn], Rad: r.cells[radColumn]}
	if cell := r.cells[float64Column]; cell != "" || slot.Nearest != nil {
		nearest, err := strconv.ParseFloat(cell, 64)
		if err != nil || math.IsInf(nearest, 0) || math.IsNaN(nearest) {
			return r.mismatch("%.40q is not a float64", cell)
		}
		written.Nearest = &nearest
	}
	*slot = written
	return nil
}

// digits infers D, which a table does not state, from the D+3 digits of most rounded midpoints.
func (c *Case) digits() int {
	var lengths []int
	for _, r := range c.rows {
		mid, _ := ball.ParseDecimal(r.cells[midColumn]) // zero if malformed
		rad, _ := ball.ParseDecimal(r.cells[radColumn])
		if mid.Sign() != 0 && rad.Sign() != 0 {
			lengths = append(lengths, mid.Len())
		}
	}
	if lengths == nil {
		return 1
	}
	slices.Sort(lengths)
	return min(max(lengths[(len(lengths)-1)/2]-3, 1), verify.MaxDigits)
}

// StatedInput returns the set whose coefficients, shapes or else endpoints are the midpoints of the rows.
func (c *Case) StatedInput() (in verify.Input) {
	mid := func(quantity string, index int, part string) string {
		if r, found := c.byKey[keyOf([]string{c.Name, quantity, strconv.Itoa(index), part})]; found {
			return r.cells[midColumn]
		}
		return ""
	}
	point := func(quantity string, index int, prefix string) string {
		re, im := mid(quantity, index, prefix+"re"), mid(quantity, index, prefix+"im")
		if re == "" || im == "0" {
			return re
		}
		return re + strings.Replace("+"+im, "+-", "-", 1) + "*i"
	}
	for k := 0; point("coefficients", k, "") != ""; k++ {
		in.Coefficients = append(in.Coefficients, point("coefficients", k, ""))
	}
	for k := 0; ; k++ {
		found := false
		arguments := func(kind string) (texts []string) {
			for place := range len(c.rows) {
				z := point("shapes", k, fmt.Sprintf("%s[%d].", kind, place))
				if z == "" {
					break
				}
				texts, found = append(texts, z), true
			}
			return texts
		}
		shape := verify.StoredShape[string]{
			Disc: arguments("disc"), Segment: arguments("segment"), Ellipse: arguments("ellipse"),
			Polygon: arguments("polygon"), Polyline: arguments("polyline"), Arc: arguments("arc"),
		}
		if !found {
			break
		}
		in.Shapes = append(in.Shapes, shape)
	}
	for k := 0; in.Coefficients == nil && mid("endpoints", k, "") != ""; k += 2 {
		in.Intervals = append(in.Intervals, []string{mid("endpoints", k, ""), mid("endpoints", k+1, "")})
	}
	return in
}
