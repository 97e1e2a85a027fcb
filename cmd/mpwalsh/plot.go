package main

import (
	"context"
	"errors"
	"io"

	"github.com/spf13/cobra"

	"mpwalsh/cmd/mpwalsh/internal/output"
	"mpwalsh/cmd/mpwalsh/internal/plots"
	"mpwalsh/verify/sketch"
)

func (a *app) plotCommand() *cobra.Command {
	var flags setFlags
	cmd := &cobra.Command{
		Use:     "plot SET -o FILE",
		Short:   "Draw a set with a grid, beside its lemniscate with the grid's image",
		Long:    "Draw a set with a grid, beside the boundary of its lemniscate, the centers and the\ngrid's image under Walsh's map.",
		Example: "  mpwalsh plot --example crossing-arcs -o arcs.svg",
	}
	flags.register(cmd)
	a.command(cmd, func(ctx context.Context, args []string) error {
		if a.output == "" {
			return errors.New("name the picture with -o FILE")
		}
		if err := plots.CheckName(a.output); err != nil {
			return err
		}
		s, err := a.readSet(ctx, &flags, args)
		if err != nil {
			return err
		}
		curves, err := sketch.New(ctx, s)
		if err != nil {
			return err
		}
		picture, err := plots.Walsh(a.output, output.Describe(s), curves)
		if err := a.emit(ctx, picture, err); err != nil {
			return err
		}
		if !a.ledger.IsStdout(a.result) { // where it would spoil the picture
			_, err = io.WriteString(a.stdout, output.Heading(s))
		}
		return err
	}, "digits", "format")
	cmd.Flags().Lookup("output").Usage = "the `file` to draw to: .svg, .png or .pdf"
	return cmd
}
