package main

import (
	"context"

	"github.com/spf13/cobra"

	"mpwalsh/cmd/mpwalsh/internal/output"
	"mpwalsh/verify"
)

func (a *app) greenCommand() *cobra.Command {
	var flags setFlags
	var at []string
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
		result, err := verify.Green(ctx, s, points, a.digits)
		if err != nil {
			return err
		}
		content, err := output.Green(a.outputFormat(), s, result)
		return a.emit(ctx, content, err)
	})
}
