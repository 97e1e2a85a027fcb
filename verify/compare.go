package verify

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/mp/loop"
	"mpwalsh/mp/poly"
	"mpwalsh/verify/internal/enclose"
	"mpwalsh/verify/internal/guess"
	"mpwalsh/verify/internal/shape"
	"mpwalsh/verify/internal/short"
	"mpwalsh/verify/internal/trial"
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
	*derivation
	reference *trial.Reference
	digits    int
	bits      int // of the reference, and of high-precision runs
	// loose and tight are the errors allowed to float64 and to high precision.
	loose, tight ball.Ball
	report       Report
}

func newComparison(ctx context.Context, s set.Set, options Options) (*comparison, error) {
	if options.Digits == 0 {
		options.Digits = 50
	}
	if options.Tolerance == nil {
		options.Tolerance = big.NewRat(1, 1e12)
	}
	if err := checkDigits(options.Digits); err != nil {
		return nil, err
	}
	const p = ball.Prec(64)
	c := &comparison{digits: options.Digits, loose: p.Rat(options.Tolerance), tight: p.Decimal(ball.NewDecimal(big.NewInt(1), -options.Digits))}
	if c.loose.Sign() <= 0 || -c.loose.Log2() > ball.DigitBits(MaxDigits) {
		return nil, errors.New("the tolerance must be at least 1e-100000")
	}
	c.bits = max(ball.DigitBits(c.digits), -c.loose.Log2(), 53) + 40
	var err error
	if c.derivation, err = newDerivation(ctx, s); err != nil {
		return nil, err
	}
	if c.reference, err = trial.NewReference(ctx, c.Solver, c.bits); err != nil {
		return nil, err
	}
	c.report.Certificate, err = c.certify(ctx, c.digits, nil)
	return c, err
}

func (c *comparison) finish() *Report {
	c.report.OK = !slices.ContainsFunc(c.report.Rows, func(r Row) bool { return r.Status == Fail })
	return &c.report
}

// measured returns the row for a relative error.
func (c *comparison) measured(name string, relative, allowed ball.Ball) Row {
	digits := trial.Digits(relative, float64(c.digits))
	row := Row{Name: name, Status: Pass, Digits: &digits}
	if !relative.Finite() {
		row.Status, row.Note = Fail, "the result is not finite"
	} else if allowed.Less(relative) {
		mid, _, _ := relative.Outward(2)
		row.Status, row.Note = Fail, "the relative error is "+mid.String()
	}
	return row
}

func (c *comparison) add(row Row) { c.report.Rows = append(c.report.Rows, row) }

func (c *comparison) skip(name, why string) { c.add(Row{Name: name, Status: NotApplicable, Note: why}) }

func failed(name string, why error) Row {
	return Row{Name: name, Status: Fail, Digits: new(float64), Note: why.Error()}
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
		points = append(points, c.Settle(ctx, z))
	}
	for _, z := range points {
		if err := c.mapper.Admit(ctx, z, false); err != nil {
			return nil, describeInside(err, z, false)
		}
	}
	loop.Report(ctx, loop.Progress{Stage: "running the iterations"})
	err = iterate(ctx, c, mp.Float64{}, "float64", c.loose, func() (trial.Start[float64], error) {
		return trial.Prepare(ctx, mp.Float64{}, c.reference)
	})
	if err != nil {
		return nil, err
	}
	switch high := c.bits + c.reference.Lemniscate.Slack; {
	case c.Figures != nil:
		high += max(0, c.reference.Size.Log2()-c.Scale) // what rounding far shapes costs their capacity
		err = iterate(ctx, c, guess.Tuned(high), "math/big", c.tight, func() (trial.Start[*big.Float], error) {
			return trial.Prepare(ctx, guess.Tuned(high), c.reference)
		})
	case c.Line != nil && short.Serves(high):
		err = iterateHigh(ctx, c, short.Prec(high))
	default: // the plane has its own kernel for math/big
		err = iterateHigh(ctx, c, mp.Big(high))
	}
	if err != nil {
		return nil, err
	}
	polynomial, err := trial.PolynomialShape(ctx, s, c.Shape)
	if err == nil {
		err = c.closedForms(ctx, polynomial)
	}
	if err == nil {
		err = c.byEndpoints(ctx)
	}
	if err == nil {
		err = c.mapRows(ctx, polynomial, points)
	}
	if err != nil {
		return nil, err
	}
	return c.finish(), nil
}

// iterateHigh adds the rows of an arithmetic that rounds as math/big does.
func iterateHigh[T any](ctx context.Context, c *comparison, ar mp.Arithmetic[T]) error {
	return iterate(ctx, c, ar, "math/big", c.tight, func() (trial.Start[T], error) {
		return trial.Enclosed(ctx, ar, c.reference, true)
	})
}

// iterate adds the rows of both iterations in one arithmetic.
func iterate[T any](ctx context.Context, c *comparison, ar mp.Arithmetic[T], backend string, allowed ball.Ball, prepare func() (trial.Start[T], error)) error {
	data, prepareErr := prepare()
	for _, run := range []struct {
		method trial.Method
		name   string
	}{{trial.Kammerer, "Kammerer, " + backend}, {trial.Newton, "Newton, " + backend}} {
		if why := run.method.Obstacle(c.Shape); why != "" {
			c.skip(run.name, why)
			continue
		}
		outcome, err := trial.Outcome{}, prepareErr
		if err == nil {
			outcome, err = data.Run(ctx, ar, run.method)
		}
		switch {
		case c.Figures != nil && (err == nil || trial.IsBreakdown(err)):
			c.seriesRows(backend, outcome, err, allowed)
		case trial.IsBreakdown(err):
			c.add(failed(run.name, err))
		case err != nil:
			return err
		default:
			row := c.measured(run.name, c.reference.Error(outcome.Centers()), allowed)
			row.Steps = &outcome.Steps
			c.add(row)
		}
	}
	return nil
}

// enclosed adds the row of a method that works in balls. Its balls must overlap
// the certified ones.
func (c *comparison) enclosed(ctx context.Context, name string, method func(bits int) ([]ball.Complex, error), truth []ball.Complex, size ball.Ball) error {
	return loop.Refine(ctx, c.bits, c.PrecisionLimit(c.bits), func(bits int) error {
		points, err := method(bits)
		if err != nil {
			return err
		}
		errs, overlap := make([]ball.Ball, len(points)), true
		for k, point := range points {
			if !trial.Distance(point, ball.Prec(0).Complex().Mid(point), size).Less(c.tight.Ldexp(-8)) {
				return loop.More(0, name+" could not be enclosed tightly enough")
			}
			errs[k] = trial.Distance(point, truth[k], size)
			overlap = overlap && point.Re.Overlaps(truth[k].Re) && point.Im.Overlaps(truth[k].Im)
		}
		row := c.measured(name, mp.MaxAbs(ball.Prec(64), errs...), c.tight)
		if row.Status == Pass && !overlap {
			row.Status, row.Note = Fail, "its balls miss the certified ones"
		}
		c.add(row)
		return nil
	})
}

func (c *comparison) closedForms(ctx context.Context, polynomial *shape.Shape) error {
	if c.Figures != nil {
		return c.shapeForms(ctx)
	}
	for formula := range trial.FormulaCount {
		name := fmt.Sprintf("closed form, %v", formula)
		if why := formula.Obstacle(polynomial); why != "" {
			c.skip(name, why)
			continue
		}
		method := func(bits int) ([]ball.Complex, error) {
			centers, err := trial.Enclose(ctx, formula, polynomial, bits)
			return c.reference.InOrder(centers), err
		}
		if err := c.enclosed(ctx, name, method, c.reference.Centers, c.reference.Size); err != nil {
			return err
		}
	}
	return nil
}

// skipsQuadrature adds a row that does not apply, if quadrature would take too long.
func (c *comparison) skipsQuadrature(name string) bool {
	// The work grows like ℓ²·bits, and faster past a thousand bits.
	const affordable = 1.5e6
	count, bits := float64(c.Components), float64(c.bits)
	if count*count*bits*max(1, bits*bits/1e6) <= affordable {
		return false
	}
	c.skip(name, "the quadrature would take too long for so many intervals or digits")
	return true
}

// byEndpoints reaches the centers of a pre-image or of segments again, by quadrature.
func (c *comparison) byEndpoints(ctx context.Context) error {
	const name = "from the endpoints"
	if c.Figures != nil {
		return c.segmentsByEndpoints(ctx, name)
	}
	if !c.IsPreimage() || c.skipsQuadrature(name) {
		return nil
	}
	if isIntervals, err := c.IsIntervals(ctx); err != nil || !isIntervals {
		c.skip(name, "the set is not a union of real intervals")
		return err
	}
	again, err := c.ByEndpoints(ctx, guess.GapZeros())
	if err != nil {
		return err
	}
	solver := enclose.NewSolver(again, guess.Guide{})
	return c.enclosed(ctx, name, func(bits int) ([]ball.Complex, error) {
		reference, err := trial.NewReference(ctx, solver, bits)
		if err != nil {
			return nil, err
		}
		return reference.Centers, nil
	}, c.reference.Centers, c.reference.Size)
}
