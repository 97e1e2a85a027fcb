package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"mpwalsh/cmd/mpwalsh/internal/input"
	"mpwalsh/cmd/mpwalsh/internal/output"
	"mpwalsh/mp/loop"
	"mpwalsh/verify"
)

func (a *app) checkCommand() *cobra.Command {
	return a.command(&cobra.Command{
		Use:   "check FILE-OR-DIR...",
		Short: "Prove stored certificates again",
		Long: `Rebuild each set from its certificate's exact input, and prove that the truth lies in
every ball as written. A directory stands for the .json files under it, and - for
standard input. Exit 1 if any is wrong; else 2 if any is unreadable; else 4 if any
is proved neither right nor wrong.`,
		Example: `  mpwalsh certify --example five-intervals --format json -o five.json
  mpwalsh check five.json`,
	}, a.check, "digits")
}

func (a *app) check(ctx context.Context, args []string) error {
	names, err := certificateFiles(args)
	if err != nil {
		return err
	}
	a.sources = names
	verdicts := make([]output.Checked, len(names))
	var worst error
	for i, name := range names {
		loop.Report(ctx, loop.Progress{Stage: "checking", Done: i, Total: len(names)})
		err := a.checkFile(loop.WithProgress(ctx, nil), name)
		if ctx.Err() != nil {
			return ctx.Err()
		}
		code := exitCode(err)
		verdicts[i] = output.Checked{File: name, Status: [...]string{"pass", "fail", "unreadable", "unproved", "unproved"}[code]}
		if mismatch := (*verify.Mismatch)(nil); errors.As(err, &mismatch) {
			verdicts[i].Field, verdicts[i].Message = mismatch.Field, mismatch.Reason
		} else if err != nil {
			verdicts[i].Message = err.Error()
		}
		if err != nil && (worst == nil || code < exitCode(worst)) {
			worst = fmt.Errorf("%s: %w", name, err)
		}
	}
	content, err := output.Checks(a.outputFormat(), verdicts)
	if err := a.emit(ctx, content, err); err != nil {
		return err
	}
	return worst
}

func (a *app) checkFile(ctx context.Context, name string) error {
	source := a.stdin
	if name != "-" {
		file, err := os.Open(name)
		if err != nil {
			return err
		}
		defer file.Close()
		source = file
	}
	certificate, err := verify.Read(input.Stream(source))
	if err != nil {
		return err
	}
	return verify.Check(ctx, certificate)
}

// certificateFiles puts the .json files under a directory in its place.
func certificateFiles(args []string) (names []string, err error) {
	if len(args) == 0 {
		return nil, errors.New("name a certificate, or a directory of them")
	}
	for _, arg := range args {
		if info, err := os.Stat(arg); err != nil || !info.IsDir() {
			names = append(names, strings.TrimPrefix(arg, "@"))
			continue
		}
		before := len(names)
		err := fs.WalkDir(os.DirFS(arg), ".", func(name string, entry fs.DirEntry, err error) error {
			if err == nil && !entry.IsDir() && strings.EqualFold(filepath.Ext(name), ".json") {
				names = append(names, filepath.Join(arg, name))
			}
			return err
		})
		if err != nil {
			return nil, fmt.Errorf("%s: %w", arg, err)
		}
		if len(names) == before {
			return nil, fmt.Errorf("there is no .json file in %s", arg)
		}
	}
	return names, nil
}
