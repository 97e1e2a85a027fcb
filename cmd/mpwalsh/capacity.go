package main

import (
	"context"

	"github.com/spf13/cobra"

	"mpwalsh/cmd/mpwalsh/internal/output"
	"mpwalsh/mp/exact"
	"mpwalsh/verify"
	"mpwalsh/verify/set"
)

func (a *app) capacityCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "capacity SET [--at Z]...",
		Short: "Prove the capacity alone, and the Green's function at points",
		Long: `Prove the logarithmic capacity. At each point of --at, prove the Green's function g and
the convergence factor exp(−g). On the set, g is 0 and the factor is 1.
This is "mpwalsh green" without the critical points, and so may take far less time.`,
		Example: `  mpwalsh capacity --shapes "disc(0, 1) segment(2, 3+i)" --digits 20
  mpwalsh capacity --intervals "[-1,-0.3] [0.1,1]" --at 0 --format json
  mpwalsh capacity "z^1000 + z - 2" --at 1+i`,
	}
	return a.pointsCommand(cmd, func(ctx context.Context, s set.Set, points []exact.Complex) ([]byte, error) {
		result, err := verify.Capacity(ctx, s, points, a.digits)
		if err != nil {
			return nil, err
		}
		return output.Capacity(a.outputFormat(), s, result)
	})
}
