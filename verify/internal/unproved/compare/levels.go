package compare

import (
	"context"
	"fmt"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/intervals"
	"mpwalsh/verify/internal/proved/preimage"
	"mpwalsh/verify/internal/unproved/endtoend"
	"mpwalsh/verify/internal/unproved/guess"
	"mpwalsh/verify/internal/unproved/wordfloat"
)

// levelRows are those of the kinds whose iterations start from the levels.
type levelRows struct{ *Comparison }

func (c levelRows) highPrecision(ctx context.Context, bits int) error {
	if c.reference.SuitsWords(bits) {
		return iterateHigh(ctx, c.Comparison, wordfloat.Prec(bits))
	}
	return iterateHigh(ctx, c.Comparison, mp.Big(bits))
}

// iterateHigh adds the rows of an arithmetic that rounds as math/big does.
func iterateHigh[T any](ctx context.Context, c *Comparison, ar mp.Arithmetic[T]) error {
	return iterate(ctx, c, ar, "math/big", c.tight, func() (endtoend.Start[T], error) {
		return endtoend.StarterOf[T](c.reference).Enclosed(ctx, ar, true)
	})
}

func (c levelRows) outcome(name, _ string, outcome endtoend.Outcome, breakdown error, allowed ball.Ball) {
	if breakdown != nil {
		c.add(failed(name, breakdown))
		return
	}
	row := c.measured(name, c.reference.Error(outcome.Centers()), allowed)
	row.Steps = &outcome.Steps
	c.add(row)
}

func (c levelRows) closedForms(ctx context.Context, polynomial *preimage.Set) error {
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

type intervalRows struct{ levelRows }

// byEndpoints adds nothing, as that is how intervals were certified.
func (intervalRows) byEndpoints(context.Context) error { return nil }

type preimageRows struct {
	levelRows
	set *preimage.Set
}

func (c preimageRows) byEndpoints(ctx context.Context) error {
	if c.skipsQuadrature(endpointsRow) {
		return nil
	}
	if isIntervals, err := c.set.IsIntervals(ctx); err != nil || !isIntervals {
		c.skip(endpointsRow, "the set is not a union of real intervals")
		return err
	}
	again, err := intervals.ByEndpoints(ctx, c.set, guess.GapZeros())
	if err != nil {
		return err
	}
	solver := guess.SolverOf(again)
	return c.enclosed(ctx, endpointsRow, func(bits int) ([]ball.Complex, error) {
		reference, err := endtoend.NewReference(ctx, solver, bits)
		if err != nil {
			return nil, err
		}
		return reference.Centers, nil
	}, c.reference.Centers, c.reference.Size)
}
