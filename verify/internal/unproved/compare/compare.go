// Package compare measures unproved results against proved ones, for verify.Compare and verify.Judge.
// No proof depends on it.
package compare

import (
	"context"
	"fmt"
	"math/big"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/analysis"
	"mpwalsh/verify/internal/proved/conformal"
	"mpwalsh/verify/internal/unproved/endtoend"
	"mpwalsh/verify/internal/unproved/guess"
	"mpwalsh/verify/internal/unproved/wordfloat"
	"mpwalsh/verify/set"
)

// The verdicts, as verify.Status has them.
const (
	Pass          = "pass"
	Fail          = "fail"
	NotApplicable = "n/a"
)

// Row becomes a verify.Row.
type Row struct {
	Name, Status       string
	Digits             *float64
	Steps              *int
	Note, Claim, Truth string
}

// Comparison is the work on one report.
type Comparison struct {
	*conformal.Solver
	Rows []Row

	mapper    *conformal.Mapper
	reference *endtoend.Reference
	digits    int
	bits      int // of the reference, and of high-precision runs
	// loose and tight are the errors allowed to float64 and to high precision.
	loose, tight ball.Ball
}

// New proves the reference values.
func New(ctx context.Context, mapper *conformal.Mapper, digits int, loose ball.Ball) (c *Comparison, err error) {
	c = &Comparison{Solver: mapper.Solver, mapper: mapper, digits: digits, bits: max(ball.DigitBits(digits), -loose.Log2(), 53) + 40,
		loose: loose, tight: ball.Prec(64).Decimal(ball.NewDecimal(big.NewInt(1), -digits))}
	c.reference, err = endtoend.NewReference(ctx, c.Solver, c.bits)
	return c, err
}

// measured returns the row for a relative error.
func (c *Comparison) measured(name string, relative, allowed ball.Ball) Row {
	digits := endtoend.Digits(relative, float64(c.digits))
	row := Row{Name: name, Status: Pass, Digits: &digits}
	if !relative.Finite() {
		row.Status, row.Note = Fail, "the result is not finite"
	} else if allowed.Less(relative) {
		mid, _, _ := relative.Outward(2)
		row.Status, row.Note = Fail, "the relative error is "+mid.String()
	}
	return row
}

func (c *Comparison) add(row Row) { c.Rows = append(c.Rows, row) }

func (c *Comparison) skip(name, why string) { c.add(Row{Name: name, Status: NotApplicable, Note: why}) }

func failed(name string, why error) Row {
	return Row{Name: name, Status: Fail, Digits: new(float64), Note: why.Error()}
}

// Run adds the rows of every unproved method, and of the map at points outside the set.
func (c *Comparison) Run(ctx context.Context, s set.Set, points []exact.Complex) error {
	loop.Report(ctx, loop.Progress{Stage: "running the iterations"})
	err := iterate(ctx, c, mp.Float64{}, "float64", c.loose, func() (endtoend.Start[float64], error) {
		return endtoend.Prepare(ctx, mp.Float64{}, c.reference)
	})
	if err != nil {
		return err
	}
	switch high := c.bits + c.reference.Lemniscate.Slack; {
	case c.Figures != nil:
		high += max(0, c.reference.Size.Log2()-c.Scale) // what rounding far shapes costs their capacity
		err = iterate(ctx, c, guess.Tuned(high), "math/big", c.tight, func() (endtoend.Start[*big.Float], error) {
			return endtoend.Prepare(ctx, guess.Tuned(high), c.reference)
		})
	case c.Line != nil && wordfloat.Serves(high):
		err = iterateHigh(ctx, c, wordfloat.Prec(high))
	default: // the plane has its own kernel for math/big
		err = iterateHigh(ctx, c, mp.Big(high))
	}
	if err != nil {
		return err
	}
	polynomial, err := endtoend.PolynomialShape(ctx, s, c.Shape)
	if err == nil {
		err = c.closedForms(ctx, polynomial)
	}
	if err == nil {
		err = c.byEndpoints(ctx)
	}
	if err == nil {
		err = c.mapRows(ctx, polynomial, points)
	}
	return err
}

// iterateHigh adds the rows of an arithmetic that rounds as math/big does.
func iterateHigh[T any](ctx context.Context, c *Comparison, ar mp.Arithmetic[T]) error {
	return iterate(ctx, c, ar, "math/big", c.tight, func() (endtoend.Start[T], error) {
		return endtoend.Enclosed(ctx, ar, c.reference, true)
	})
}

// iterate adds the rows of both iterations in one arithmetic.
func iterate[T any](ctx context.Context, c *Comparison, ar mp.Arithmetic[T], backend string, allowed ball.Ball, prepare func() (endtoend.Start[T], error)) error {
	data, prepareErr := prepare()
	for _, run := range []struct {
		method endtoend.Method
		name   string
	}{{endtoend.Kammerer, "Kammerer, " + backend}, {endtoend.Newton, "Newton, " + backend}} {
		if why := run.method.Obstacle(c.Shape); why != "" {
			c.skip(run.name, why)
			continue
		}
		outcome, err := endtoend.Outcome{}, prepareErr
		if err == nil {
			outcome, err = data.Run(ctx, ar, run.method)
		}
		switch {
		case c.Figures != nil && (err == nil || endtoend.IsBreakdown(err)):
			c.seriesRows(backend, outcome, err, allowed)
		case endtoend.IsBreakdown(err):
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
func (c *Comparison) enclosed(ctx context.Context, name string, method func(bits int) ([]ball.Complex, error), truth []ball.Complex, size ball.Ball) error {
	return loop.Refine(ctx, c.bits, c.PrecisionLimit(c.bits), func(bits int) error {
		points, err := method(bits)
		if err != nil {
			return err
		}
		errs, overlap := make([]ball.Ball, len(points)), true
		for k, point := range points {
			if !endtoend.Distance(point, ball.Prec(0).Complex().Mid(point), size).Less(c.tight.Ldexp(-8)) {
				return loop.More(0, name+" could not be enclosed tightly enough")
			}
			errs[k] = endtoend.Distance(point, truth[k], size)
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

func (c *Comparison) closedForms(ctx context.Context, polynomial *analysis.Shape) error {
	if c.Figures != nil {
		return c.shapeForms(ctx)
	}
	for formula := range endtoend.FormulaCount {
		name := fmt.Sprintf("closed form, %v", formula)
		if why := formula.Obstacle(polynomial); why != "" {
			c.skip(name, why)
			continue
		}
		method := func(bits int) ([]ball.Complex, error) {
			centers, err := endtoend.Enclose(ctx, formula, polynomial, bits)
			return c.reference.InOrder(centers), err
		}
		if err := c.enclosed(ctx, name, method, c.reference.Centers, c.reference.Size); err != nil {
			return err
		}
	}
	return nil
}

// skipsQuadrature adds a row that does not apply, if quadrature would take too long.
func (c *Comparison) skipsQuadrature(name string) bool {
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
func (c *Comparison) byEndpoints(ctx context.Context) error {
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
	solver := conformal.NewSolver(again, guess.Guide{})
	return c.enclosed(ctx, name, func(bits int) ([]ball.Complex, error) {
		reference, err := endtoend.NewReference(ctx, solver, bits)
		if err != nil {
			return nil, err
		}
		return reference.Centers, nil
	}, c.reference.Centers, c.reference.Size)
}
