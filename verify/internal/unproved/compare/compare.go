// Package compare measures unproved results against proved ones, for verify.Compare and verify.Judge.
// No proof depends on it.
package compare

import (
	"context"
	"math/big"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/conformal"
	"mpwalsh/verify/internal/proved/preimage"
	"mpwalsh/verify/internal/unproved/endtoend"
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
	kind      kindRows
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
	if err != nil {
		return nil, err
	}
	c.kind = endtoend.Match(c.reference,
		func(k *endtoend.LineKind) kindRows { return preimageRows{levelRows{c}, k.Set} },
		func(k *endtoend.PlaneKind) kindRows { return preimageRows{levelRows{c}, k.Set} },
		func(*endtoend.IntervalKind) kindRows { return intervalRows{levelRows{c}} },
		func(k *endtoend.ShapeKind) kindRows { return shapeRows{c, k} })
	return c, nil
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
		return endtoend.StarterOf[float64](c.reference).Prepare(ctx, mp.Float64{})
	})
	if err == nil {
		err = c.kind.highPrecision(ctx, c.bits+c.reference.Lemniscate.Slack)
	}
	if err != nil {
		return err
	}
	polynomial, err := c.reference.Polynomial(ctx, s)
	if err == nil {
		err = c.kind.closedForms(ctx, polynomial)
	}
	if err == nil {
		err = c.kind.byEndpoints(ctx)
	}
	if err == nil {
		err = c.mapRows(ctx, polynomial, points)
	}
	return err
}

// kindRows adds the rows that differ between the kinds of set.
type kindRows interface {
	// highPrecision runs the iterations with that many bits.
	highPrecision(ctx context.Context, bits int) error
	// outcome reports one run, which may have broken down.
	outcome(name, backend string, outcome endtoend.Outcome, breakdown error, allowed ball.Ball)
	closedForms(ctx context.Context, polynomial *preimage.Set) error
	// byEndpoints reaches the centers again, by quadrature.
	byEndpoints(ctx context.Context) error
}

const endpointsRow = "from the endpoints"

// iterate adds the rows of both iterations in one arithmetic.
func iterate[T any](ctx context.Context, c *Comparison, ar mp.Arithmetic[T], backend string, allowed ball.Ball, prepare func() (endtoend.Start[T], error)) error {
	data, prepareErr := prepare()
	for _, run := range []struct {
		method endtoend.Method
		name   string
	}{{endtoend.Kammerer, "Kammerer, " + backend}, {endtoend.Newton, "Newton, " + backend}} {
		if why := c.reference.Obstacle(run.method); why != "" {
			c.skip(run.name, why)
			continue
		}
		outcome, err := endtoend.Outcome{}, prepareErr
		if err == nil {
			outcome, err = data.Run(ctx, ar, run.method)
		}
		if err != nil && !endtoend.IsBreakdown(err) {
			return err
		}
		c.kind.outcome(run.name, backend, outcome, err, allowed)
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
