package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/mp/poly"
	"mpwalsh/verify/internal/unproved/compare"
	"mpwalsh/verify/set"
)

// Options are those of [Compare] and [Judge].
type Options struct {
	// Digits is what high-precision runs and closed forms must reach, and the most
	// that any result is credited with. Zero stands for 50.
	Digits int
	// Tolerance is the error allowed to float64 runs and to claims, relative to
	// max(capacity, largest |center|). Nil stands for 1e-12.
	Tolerance *big.Rat
	// At holds points at which Compare also tests the unproved map.
	At []poly.Number
	// AtExact holds more such points, which may have constants. Their rows come after those of At.
	AtExact []exact.Complex
}

// Status is the verdict on one row of a [Report].
type Status string

// The verdicts.
const (
	Pass          Status = "pass"
	Fail          Status = "fail"
	NotApplicable Status = "n/a"
)

// Report sets unproved results against proved ones.
type Report struct {
	OK   bool  `json:"ok"` // no row fails
	Rows []Row `json:"checks"`
	// Certificate holds the proved centers.
	Certificate *Certificate `json:"-"`
}

// Row is one result.
type Row struct {
	Name   string `json:"name"`
	Status Status `json:"status"`
	// Digits is -log10 of the relative error. It is nil for a row that does not apply.
	Digits *float64 `json:"digits,omitempty"`
	Steps  *int     `json:"steps,omitempty"`
	// Note says why a row fails or does not apply.
	Note string `json:"note,omitempty"`
	// Claim is a claimed center with its first wrong digit in brackets, and Truth
	// is the proved center.
	Claim string `json:"claim,omitempty"`
	Truth string `json:"truth,omitempty"`
}

// comparison is the work on one report.
type comparison struct {
	*compare.Comparison
	*derivation
	certificate *Certificate
}

func newComparison(ctx context.Context, s set.Set, options Options) (c comparison, err error) {
	digits, tolerance := cmp.Or(options.Digits, 50), cmp.Or(options.Tolerance, big.NewRat(1, 1e12))
	if err := checkDigits(digits); err != nil {
		return c, err
	}
	loose := ball.Prec(64).Rat(tolerance)
	if loose.Sign() <= 0 || -loose.Log2() > ball.DigitBits(MaxDigits) {
		return c, errors.New("the tolerance must be at least 1e-100000")
	}
	if c.derivation, err = newDerivation(ctx, s); err != nil {
		return c, err
	}
	if err := c.checkRoom(digits); err != nil {
		return c, err
	}
	if c.Comparison, err = compare.New(ctx, c.mapper, digits, loose); err != nil {
		return c, err
	}
	c.certificate, err = c.certify(ctx, digits, nil)
	return c, err
}

func (c comparison) report() *Report {
	r := &Report{OK: true, Certificate: c.certificate}
	for _, row := range c.Rows {
		r.Rows = append(r.Rows, Row{row.Name, Status(row.Status), row.Digits, row.Steps, row.Note, row.Claim, row.Truth})
		r.OK = r.OK && row.Status != compare.Fail
	}
	return r
}

// Compare measures against the certified centers: Kammerer's and Newton's
// iterations in float64 and in math/big, every closed form that applies, and for a
// pre-image made of intervals the route from its endpoints. For shapes it measures the
// series, with its capacity and exponents.
//
// The float64 runs start from the rounded input and do all their arithmetic in
// float64. The math/big runs start from the proved levels, or from the shapes. A run that
// breaks down is a failed row, not an error.
func Compare(ctx context.Context, s set.Set, options Options) (*Report, error) {
	c, err := newComparison(ctx, s, options)
	if err != nil {
		return nil, err
	}
	var points []exact.Complex
	for _, z := range options.At {
		points = append(points, exact.FromNumber(z))
	}
	for _, z := range options.AtExact {
		points = append(points, c.derivation.Settle(ctx, z))
	}
	for _, z := range points {
		if err := c.mapper.Admit(ctx, z, false); err != nil {
			return nil, describeInside(err, z, false)
		}
	}
	if err := c.Run(ctx, s, points); err != nil {
		return nil, err
	}
	return c.report(), nil
}

// Judge measures centers from another program against the certified ones, a row
// for each. They are texts for poly.ParseNumber, in any order. If there are too
// many or too few, the one row says how many there should be.
func Judge(ctx context.Context, s set.Set, claims []string, options Options) (*Report, error) {
	parsed := make([]compare.Claim, len(claims))
	for k, text := range claims {
		value, err := poly.ParseNumber(ctx, text)
		if err != nil {
			return nil, fmt.Errorf("claimed center %d, %w", k+1, err)
		}
		parsed[k] = compare.Claim{Text: text, Value: value}
	}
	c, err := newComparison(ctx, s, options)
	if err != nil {
		return nil, err
	}
	c.Judge(parsed, func(k int) string { return c.certificate.Components[k].Center.Text(c.certificate.Digits) }, joinParts)
	return c.report(), nil
}
