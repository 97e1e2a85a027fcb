package main

import (
	"context"

	"github.com/spf13/cobra"

	"mpwalsh/cmd/mpwalsh/internal/output"
	"mpwalsh/golden"
)

func (a *app) examplesCommand() *cobra.Command {
	return a.command(&cobra.Command{
		Use:     "examples",
		Short:   "List the named sets",
		Long:    "List the sets that --example names: every example of the paper, the Cantor set,\nsome sets with complex centers, and some of shapes such as discs and segments.",
		Example: "  mpwalsh examples",
		Args:    cobra.NoArgs,
	}, func(ctx context.Context, _ []string) error {
		content, err := output.Examples(a.outputFormat(), golden.Examples())
		return a.emit(ctx, content, err)
	}, "digits")
}
