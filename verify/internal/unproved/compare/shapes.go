package compare

import (
	"context"
	"fmt"
	"slices"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/verify/internal/proved/analysis"
	"mpwalsh/verify/internal/proved/conformal"
	"mpwalsh/verify/internal/unproved/endtoend"
	"mpwalsh/verify/internal/unproved/guess"
)

// seriesRows adds the rows of one run on shapes, which may have broken down.
func (c *Comparison) seriesRows(backend string, outcome endtoend.Outcome, breakdown error, allowed ball.Ball) {
	name := "series, " + backend
	if breakdown != nil {
		c.add(failed(name, breakdown))
		return
	}
	capacity, exponents := c.reference.SeriesErrors(outcome)
	c.add(c.measured(name+", capacity", capacity, allowed))
	c.add(c.measured(name+", exponents", exponents, allowed))
	row := c.measured(name+", centers", c.reference.Error(outcome.Centers()), allowed)
	row.Steps = &outcome.Steps
	c.add(row)
}

// withCapacity adds the row of a method that encloses the centers and the capacity.
func (c *Comparison) withCapacity(ctx context.Context, name string, method func(bits int) ([]ball.Complex, ball.Ball, error)) error {
	truth := append(slices.Clone(c.reference.Centers), ball.Complex{Re: c.reference.Capacity()})
	return c.enclosed(ctx, name, func(bits int) ([]ball.Complex, error) {
		centers, capacity, err := method(bits)
		return append(centers, ball.Complex{Re: capacity}), err
	}, truth, c.reference.Size)
}

func (c *Comparison) shapeForms(ctx context.Context) error {
	for formula := range endtoend.ShapeFormulaCount {
		name := fmt.Sprintf("closed form, %v", formula)
		if why := formula.Obstacle(ctx, c.Shape); why != "" {
			c.skip(name, why)
			continue
		}
		method := func(bits int) ([]ball.Complex, ball.Ball, error) {
			return c.reference.EncloseShapes(ctx, formula, bits)
		}
		if err := c.withCapacity(ctx, name, method); err != nil {
			return err
		}
	}
	return nil
}

// horizontalIntervals returns the real parts of segments that are proved to lie on one
// horizontal line, from left to right, and else nil.
func (c *Comparison) horizontalIntervals(ctx context.Context) (intervals [][2]exact.Real) {
	known := true
	order := func(x, y exact.Real) int {
		sign, err := x.Cmp(ctx, y)
		known = known && err == nil
		return sign
	}
	var zero exact.Real
	for _, f := range c.Figures {
		if order(f.Minor, zero) != 0 || order(f.Axis.Im, zero) != 0 || order(f.Center.Im, c.Figures[0].Center.Im) != 0 || !known {
			return nil
		}
		ends := [2]exact.Real{f.Center.Re.Sub(f.Axis.Re), f.Center.Re.Add(f.Axis.Re)}
		slices.SortFunc(ends[:], order)
		intervals = append(intervals, ends)
	}
	if slices.SortFunc(intervals, func(a, b [2]exact.Real) int { return order(a[0], b[0]) }); !known {
		return nil
	}
	return intervals
}

func (c *Comparison) segmentsByEndpoints(ctx context.Context, name string) error {
	intervals := c.horizontalIntervals(ctx)
	if intervals == nil {
		c.skip(name, "the shapes are not segments on one horizontal line")
		return ctx.Err()
	}
	if c.skipsQuadrature(name) {
		return nil
	}
	again, err := analysis.OfIntervals(ctx, intervals, guess.GapZeros())
	if err != nil {
		return err
	}
	solver := conformal.NewSolver(again, guess.Guide{})
	return c.withCapacity(ctx, name, func(bits int) ([]ball.Complex, ball.Ball, error) {
		reference, err := endtoend.NewReference(ctx, solver, bits)
		if err != nil {
			return nil, ball.Ball{}, err
		}
		for k := range reference.Centers {
			reference.Centers[k].Im = c.Figures[0].Center.Im.Ball(ball.Prec(bits))
		}
		return c.reference.InOrder(reference.Centers), reference.Capacity(), nil
	})
}
