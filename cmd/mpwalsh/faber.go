package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"mpwalsh/cmd/mpwalsh/internal/output"
	"mpwalsh/verify"
)

func (a *app) faberCommand() *cobra.Command {
	var flags setFlags
	var degree int
	cmd := &cobra.Command{
		Use:   "faber SET --degree K",
		Short: "Prove the coefficients of a Faber-Walsh polynomial",
		Long: `Prove the coefficients of the monic Faber-Walsh polynomial b_K, highest degree first.
It is the polynomial part of (Φ(z)−α_1)…(Φ(z)−α_K). The sequence says which center each α
is, numbered as by certify. A coefficient that cannot be told from zero is a ball around zero.`,
		Example: `  mpwalsh faber --intervals "[-1,-0.3] [0.1,1]" --degree 8
  mpwalsh faber --example five-intervals --degree 20 --digits 30 --format json`,
	}
	flags.register(cmd)
	cmd.Flags().Var(decimal(&degree, 0), "degree", fmt.Sprintf("the `degree` of the polynomial, from 0 to %d (required)", verify.MaxFaberDegree))
	return a.command(cmd, func(ctx context.Context, args []string) error {
		if !cmd.Flags().Changed("degree") {
			return errors.New("give the degree of the polynomial with --degree")
		}
		if degree < 0 || degree > verify.MaxFaberDegree {
			return fmt.Errorf("%w: --degree must be from 0 to %d", verify.ErrLimit, verify.MaxFaberDegree)
		}
		s, err := a.readSet(ctx, &flags, args)
		if err != nil {
			return err
		}
		result, err := verify.Faber(ctx, s, degree, a.digits)
		if err != nil {
			return err
		}
		content, err := output.Faber(a.outputFormat(), s, result)
		return a.emit(ctx, content, err)
	})
}
