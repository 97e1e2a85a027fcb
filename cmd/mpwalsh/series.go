package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"mpwalsh/cmd/mpwalsh/internal/output"
	"mpwalsh/verify"
)

func (a *app) seriesCommand() *cobra.Command {
	var flags setFlags
	var terms int
	var inverse bool
	cmd := &cobra.Command{
		Use:   "series SET --terms K",
		Short: "Prove the series of Walsh's map at infinity",
		Long: `Prove c_1 … c_K in Φ(z) = z + c_1/z + c_2/z² + …, or with --inverse those of Φ⁻¹.
A coefficient that cannot be told from zero is a ball around zero.`,
		Example: `  mpwalsh series --intervals "[-1,-0.3] [0.1,1]" --terms 10
  mpwalsh series "z^3 - 2" --terms 12 --inverse --digits 20 --format csv`,
	}
	flags.register(cmd)
	cmd.Flags().Var(decimal(&terms, 0), "terms", fmt.Sprintf("the `number` of coefficients, from 1 to %d (required)", verify.MaxTerms))
	cmd.Flags().BoolVar(&inverse, "inverse", false, "expand Φ⁻¹ in place of Φ")
	return a.command(cmd, func(ctx context.Context, args []string) error {
		if !cmd.Flags().Changed("terms") {
			return errors.New("give the number of coefficients with --terms")
		}
		if terms < 1 || terms > verify.MaxTerms {
			return fmt.Errorf("%w: --terms must be from 1 to %d", verify.ErrLimit, verify.MaxTerms)
		}
		s, err := a.readSet(ctx, &flags, args)
		if err != nil {
			return err
		}
		result, err := verify.Series(ctx, s, terms, inverse, a.digits)
		if err != nil {
			return err
		}
		content, err := output.Series(a.outputFormat(), s, result)
		return a.emit(ctx, content, err)
	})
}
