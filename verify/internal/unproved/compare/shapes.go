package compare

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/verify/internal/proved/intervals"
	"mpwalsh/verify/internal/proved/preimage"
	"mpwalsh/verify/internal/unproved/endtoend"
	"mpwalsh/verify/internal/unproved/guess"
)

// shapeRows measure the series too, with its capacity and exponents.
type shapeRows struct {
	*Comparison
	shapes *endtoend.ShapeKind
}

func (c shapeRows) highPrecision(ctx context.Context, bits int) error {
	ar := guess.Tuned(bits + max(0, c.reference.Size.Log2()-c.Scale)) // what rounding far shapes costs their capacity
	return iterate(ctx, c.Comparison, ar, "math/big", c.tight, func() (endtoend.Start[*big.Float], error) {
		return endtoend.StarterOf[*big.Float](c.reference).Prepare(ctx, ar)
	})
}

func (c shapeRows) outcome(_, backend string, outcome endtoend.Outcome, breakdown error, allowed ball.Ball) {
	name := "series, " + backend
	if breakdown != nil {
		c.add(failed(name, breakdown))
		return
	}
	capacity, exponents := c.shapes.SeriesErrors(outcome)
	c.add(c.measured(name+", capacity", capacity, allowed))
	c.add(c.measured(name+", exponents", exponents, allowed))
	row := c.measured(name+", centers", c.reference.Error(outcome.Centers()), allowed)
	row.Steps = &outcome.Steps
	c.add(row)
}

// withCapacity adds the row of a method that encloses some centers and the capacity.
func (c shapeRows) withCapacity(ctx context.Context, name string, centers []ball.Complex, method func(bits int) ([]ball.Complex, ball.Ball, error)) error {
	truth := append(slices.Clone(centers), ball.Complex{Re: c.reference.Capacity()})
	return c.enclosed(ctx, name, func(bits int) ([]ball.Complex, error) {
		centers, capacity, err := method(bits)
		return append(centers, ball.Complex{Re: capacity}), err
	}, truth, c.reference.Size)
}

func (c shapeRows) closedForms(ctx context.Context, _ *preimage.Set) error {
	for formula := range endtoend.ShapeFormulaCount {
		name := fmt.Sprintf("closed form, %v", formula)
		if !formula.IsListed(c.shapes.Set) {
			continue
		} else if why := formula.Obstacle(ctx, c.shapes.Set); why != "" {
			c.skip(name, why)
			continue
		}
		method := func(bits int) ([]ball.Complex, ball.Ball, error) {
			return c.shapes.Enclose(ctx, formula, bits)
		}
		centers := c.reference.Centers
		if formula == endtoend.Triangle {
			centers = nil
		}
		if err := c.withCapacity(ctx, name, centers, method); err != nil {
			return err
		}
	}
	return nil
}

// horizontalIntervals returns the real parts of segments that are proved to lie on one
// horizontal line, from left to right, and else nil.
func (c shapeRows) horizontalIntervals(ctx context.Context) (pairs [][2]exact.Real) {
	known := true
	order := func(x, y exact.Real) int {
		sign, err := x.Cmp(ctx, y)
		known = known && err == nil
		return sign
	}
	var zero exact.Real
	for _, f := range c.shapes.Set.Shapes {
		if f.IsPath() || order(f.Minor, zero) != 0 || order(f.Axis.Im, zero) != 0 || order(f.Center.Im, c.shapes.Set.Shapes[0].Center.Im) != 0 || !known {
			return nil
		}
		ends := [2]exact.Real{f.Center.Re.Sub(f.Axis.Re), f.Center.Re.Add(f.Axis.Re)}
		slices.SortFunc(ends[:], order)
		pairs = append(pairs, ends)
	}
	if slices.SortFunc(pairs, func(a, b [2]exact.Real) int { return order(a[0], b[0]) }); !known {
		return nil
	}
	return pairs
}

func (c shapeRows) byEndpoints(ctx context.Context) error {
	const name = endpointsRow
	pairs := c.horizontalIntervals(ctx)
	if pairs == nil {
		c.skip(name, "the shapes are not segments on one horizontal line")
		return ctx.Err()
	}
	if c.skipsQuadrature(name) {
		return nil
	}
	again, err := intervals.Analyse(ctx, pairs, guess.GapZeros())
	if err != nil {
		return err
	}
	solver := guess.SolverOf(again)
	return c.withCapacity(ctx, name, c.reference.Centers, func(bits int) ([]ball.Complex, ball.Ball, error) {
		reference, err := endtoend.NewReference(ctx, solver, bits)
		if err != nil {
			return nil, ball.Ball{}, err
		}
		for k := range reference.Centers {
			reference.Centers[k].Im = c.shapes.Set.Shapes[0].Center.Im.Ball(ball.Prec(bits))
		}
		return c.reference.InOrder(reference.Centers), reference.Capacity(), nil
	})
}
