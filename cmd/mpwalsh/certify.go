package main

import (
	"context"

	"github.com/spf13/cobra"

	"mpwalsh/cmd/mpwalsh/internal/output"
	"mpwalsh/verify"
)

func (a *app) certifyCommand() *cobra.Command {
	var flags setFlags
	cmd := &cobra.Command{
		Use:   "certify SET",
		Short: "Prove the centers, exponents and capacity",
		Long: `Prove the centers, exponents and capacity of a set E. Walsh's map takes the outside
of E onto that of L = {w : ∏|w − center|^exponent ≤ capacity}.
The JSON output is a certificate that "mpwalsh check" proves again.`,
		Example: `  mpwalsh certify "26z^5 + 5z^4 - 32z^3 - 5z^2 + 7z + 1/2"
  mpwalsh certify --intervals "[-1,-0.3] [0.1,1]" --digits 100
  mpwalsh certify --shapes "disc(0, 1) segment(3+i, 4+3i) ellipse(-3+2i, 1+i, 1/2)"
  mpwalsh certify --shapes "polygon(0, 2, 2+i, 1+i, 1+2i, 2i)"
  mpwalsh certify --example degree-seven --close-gaps 1e-12 --format json -o seven.json`,
	}
	flags.register(cmd)
	return a.command(cmd, func(ctx context.Context, args []string) error {
		s, err := a.readSet(ctx, &flags, args)
		if err != nil {
			return err
		}
		certificate, err := verify.Certify(ctx, s, a.digits)
		if err != nil {
			return err
		}
		a.warnOfDoubt(certificate)
		content, err := output.Certificate(ctx, a.outputFormat(), s, certificate)
		return a.emit(ctx, content, err)
	})
}

func (a *app) warnOfDoubt(c *verify.Certificate) {
	if c.Doubt != nil {
		a.note("warning: rounding of the decimals typed would explain %s of this set. The result is for the polynomial "+
			"as typed, with %s; --close-gaps %s would close what is so slight",
			output.Plural(c.Doubt.Gaps, "gap"), output.Plural(len(c.Components), "component"), c.Doubt.Tolerance)
	}
}
