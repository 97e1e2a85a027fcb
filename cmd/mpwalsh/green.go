package main

import (
	"context"

	"github.com/spf13/cobra"

	"mpwalsh/cmd/mpwalsh/internal/output"
	"mpwalsh/mp/exact"
	"mpwalsh/verify"
	"mpwalsh/verify/set"
)

func (a *app) greenCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "green SET [--at Z]...",
		Short: "Prove the Green's function, its critical values and convergence factors",
		Long: `Prove the capacity, and the critical points of the Green's function g with their values.
At each point of --at, prove g and the convergence factor exp(−g): at 0, that is the best
rate of a Krylov method for a spectrum in the set. On the set, g is 0 and the factor is 1.`,
		Example: `  mpwalsh green --intervals "[-1,-0.3] [0.1,1]" --at 0
  mpwalsh green --example five-intervals --digits 20 --format latex
  mpwalsh green --shapes "disc(2, 1) segment(-3-i, -3+i)" --at 0 --at i --format json`,
	}
	return a.pointsCommand(cmd, func(ctx context.Context, s set.Set, points []exact.Complex) ([]byte, error) {
		result, err := verify.Green(ctx, s, points, a.digits)
		if err != nil {
			return nil, err
		}
		return output.Green(a.outputFormat(), s, result)
	})
}

// pointsCommand makes a command that takes a set and any number of points, and emits what prove renders.
func (a *app) pointsCommand(cmd *cobra.Command, prove func(context.Context, set.Set, []exact.Complex) ([]byte, error)) *cobra.Command {
	var flags setFlags
	var at []string
	flags.register(cmd)
	cmd.Flags().StringArrayVar(&at, "at", nil, pointsHelp)
	return a.command(cmd, func(ctx context.Context, args []string) error {
		s, err := a.readSet(ctx, &flags, args)
		if err != nil {
			return err
		}
		points, err := a.readPoints(ctx, at)
		if err != nil {
			return err
		}
		content, err := prove(ctx, s, points)
		return a.emit(ctx, content, err)
	})
}
