package main

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"mpwalsh/cmd/mpwalsh/internal/files"
)

// claimResult settles where the main result goes, before any long work.
func (a *app) claimResult(cmd *cobra.Command, formats []string) (err error) {
	if cmd.Name() == "golden" { // whose -o is a directory
		a.result, err = a.ledger.Claim("-")
		return err
	}
	implied := map[string]string{".json": "json", ".csv": "csv", ".tex": "latex"}[strings.ToLower(filepath.Ext(a.output))]
	if implied != "" && !cmd.Flags().Changed("format") {
		a.formatNote = fmt.Sprintf("note: wrote text to %s, since there is no --format", a.output)
		if slices.Contains(formats, implied) {
			a.formatNote += " " + implied
		}
	}
	a.result, err = a.ledger.Claim(a.output)
	return err
}

// deliver writes results, unless the run is over.
func (a *app) deliver(ctx context.Context, results ...files.Result) error {
	a.delivering.Store(true)
	if err := ctx.Err(); err != nil {
		return err
	}
	a.progress.stop()
	return a.ledger.Write(results...)
}

// emit delivers the main result, unless rendering it failed.
func (a *app) emit(ctx context.Context, content []byte, err error) error {
	if err == nil {
		err = a.deliver(ctx, files.Result{To: a.result, Content: content})
	}
	if err == nil && a.formatNote != "" {
		a.note("%s", a.formatNote)
	}
	return err
}
