package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"mpwalsh/cmd/mpwalsh/internal/output"
	"mpwalsh/mp/exact"
	"mpwalsh/mp/loop"
	"mpwalsh/verify"
	"mpwalsh/verify/set"
)

func (a *app) mapCommand() *cobra.Command {
	var flags setFlags
	var at []string
	var inverse, unproved bool
	cmd := &cobra.Command{
		Use:   "map SET --at Z...",
		Short: "Prove values of Walsh's map and of the Green's function",
		Long: `Prove w = Φ(z) and the Green's function g(z), or with --inverse z = Φ⁻¹(w).
A point of the set exits 2. In a list it marks its own row, and the others are given.
With --float64 the values are not proved, and 100,000 points take seconds.`,
		Example: `  mpwalsh map --example five-intervals --at 0.3+0.2i --at -i --at 1e30
  mpwalsh map --intervals "[-1,-0.3] [0.1,1]" --inverse --at 2j --digits 20
  mpwalsh map --example five-intervals --float64 --at 0.3+0.2i --at 2 --format csv`,
	}
	flags.register(cmd)
	cmd.Flags().StringArrayVar(&at, "at", nil, pointsHelp)
	cmd.Flags().BoolVar(&inverse, "inverse", false, "take the points as w, and find z")
	cmd.Flags().BoolVar(&unproved, "float64", false, "give unproved values in float64, which is much faster")
	return a.command(cmd, func(ctx context.Context, args []string) error {
		if at == nil {
			return errors.New("name a point with --at")
		}
		if unproved && cmd.Flags().Changed("digits") {
			return errors.New("--float64 proves no digits; leave out --digits or --float64")
		}
		a.ignoresDigits = unproved
		s, err := a.readSet(ctx, &flags, args)
		if err != nil {
			return err
		}
		points, err := a.readPoints(ctx, at)
		if err != nil {
			return err
		}
		if unproved {
			return a.estimatePoints(ctx, s, points, inverse)
		}
		return a.mapPoints(ctx, s, points, inverse)
	})
}

func (a *app) estimatePoints(ctx context.Context, s set.Set, points []exact.Complex, inverse bool) error {
	walsh, err := verify.NewMap(ctx, s)
	if err != nil {
		return err
	}
	evaluate := walsh.Float64Exact
	if inverse {
		evaluate = walsh.InverseFloat64Exact
	}
	rows, err := evaluate(ctx, points)
	if err != nil {
		return err
	}
	if len(rows) == 1 && rows[0].Err != nil {
		return rows[0].Err
	}
	content, err := output.Estimates(a.outputFormat(), s, rows, inverse)
	if err := a.emit(ctx, content, err); err != nil {
		return err
	}
	for i, row := range rows {
		if row.Err != nil {
			return fmt.Errorf("point %d of %d: %w", i+1, len(rows), row.Err)
		}
	}
	return nil
}

func (a *app) mapPoints(ctx context.Context, s set.Set, points []exact.Complex, inverse bool) error {
	if err := verify.CheckPointDigits(len(points), a.digits); err != nil {
		return err
	}
	finished := func() {}
	if len(points) > 1 { // their count says more than the stages of each
		finished = loop.Count(ctx, "proving the map", len(points))
		ctx = loop.WithProgress(ctx, nil)
	}
	walsh, err := verify.NewMap(ctx, s)
	if err != nil {
		return err
	}
	evaluate := walsh.AtExact
	if inverse {
		evaluate = walsh.InverseExact
	}
	rows, failures := make([]output.Mapped, len(points)), make([]error, len(points))
	err = loop.Each(ctx, len(points), func(i int) error {
		value, err := evaluate(ctx, points[i], a.digits)
		rows[i] = output.Mapped{Z: &value.Z, W: &value.W, Green: &value.Green}
		fitsInRow := err == nil || errors.Is(err, verify.ErrInside) || errors.Is(err, verify.ErrUnproved)
		if len(points) == 1 || !fitsInRow {
			return err
		}
		if failures[i] = err; err != nil && inverse {
			rows[i] = output.Mapped{W: &value.W, Error: err.Error()}
		} else if err != nil {
			rows[i] = output.Mapped{Z: &value.Z, Error: err.Error()}
		}
		finished()
		return nil
	})
	if err != nil {
		return err
	}
	content, err := output.Points(a.outputFormat(), s, rows, a.digits, inverse)
	if err := a.emit(ctx, content, err); err != nil {
		return err
	}
	for i, failure := range failures {
		if failure != nil {
			return fmt.Errorf("point %d of %d: %w", i+1, len(points), failure)
		}
	}
	return nil
}
