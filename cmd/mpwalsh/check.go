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
		Short: "Prove stored certificates and golden tables again",
		Long: `Rebuild each set from its certificate's exact input, and prove that the truth lies in
every ball as written. A directory stands for the .json files and golden's .csv tables
under it, and - for standard input. Exit 1 if any is wrong; else 2 if any is unreadable;
else 4 if any is proved neither right nor wrong.`,
		Example: `  mpwalsh certify --example five-intervals --format json -o five.json
  mpwalsh check five.json`,
	}, a.check, "digits")
}

func (a *app) check(ctx context.Context, args []string) error {
	names, skipped, err := filesToCheck(args)
	a.noteSkipped(skipped)
	if err != nil {
		return err
	}
	verdicts := make([]output.Checked, len(names))
	for i, name := range names {
		verdicts[i] = output.Checked{File: name, IsTable: isTable(name)}
		if err := a.protectChecked(verdicts[i]); err != nil {
			return err
		}
	}
	k := &checker{app: a, known: map[string]error{}}
	finished, quiet := loop.Count(ctx, "checking", len(names)), loop.WithProgress(ctx, nil)
	var worst error
	for i, name := range names {
		check := k.checkCertificate
		if verdicts[i].IsTable {
			check = k.checkTable
		}
		err := check(quiet, name)
		if ctx.Err() != nil {
			return ctx.Err()
		}
		finished()
		verdicts[i].Status = [...]string{"pass", "fail", "unreadable", "unproved", "unproved"}[exitCode(err)]
		if mismatch := (*verify.Mismatch)(nil); errors.As(err, &mismatch) {
			verdicts[i].Field, verdicts[i].Message = mismatch.Field, mismatch.Reason
		} else if err != nil {
			verdicts[i].Message = err.Error()
		}
		if err != nil {
			worst = worse(worst, fmt.Errorf("%s: %w", name, err))
		}
	}
	content, err := output.Checks(a.outputFormat(), verdicts)
	if err := a.emit(ctx, content, err); err != nil {
		return err
	}
	return worst
}

// worse returns the error with the lower exit code, and the first of equals.
func worse(first, second error) error {
	if first == nil || second != nil && exitCode(second) < exitCode(first) {
		return second
	}
	return first
}

// protectChecked keeps the output off a file, and off those that a table is checked against.
func (a *app) protectChecked(file output.Checked) error {
	if file.IsTable {
		cases, _ := readTable(file.File) // any error comes again as the verdict
		for _, c := range cases {
			if err := a.protect(companionOf(file.File, c)); err != nil {
				return err
			}
		}
	}
	return a.protect(file.File)
}

// checker proves each certificate once, though a table may rest on it too.
type checker struct {
	*app
	known map[string]error // the verdicts on regular files
}

func (k *checker) checkCertificate(ctx context.Context, name string) error {
	if err, found := k.known[name]; found {
		return err
	}
	certificate, err := k.readCertificate(name)
	if err == nil {
		err = verify.Check(ctx, certificate)
	}
	if name != "-" && isRegular(name) {
		k.known[name] = err
	}
	return err
}

func (a *app) readCertificate(name string) (*verify.Certificate, error) {
	defer a.pauseIfTyped(name)()
	source := a.stdin
	if name != "-" {
		file, err := os.Open(name)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		source = file
	}
	return verify.Read(input.Stream(source))
}

func (a *app) noteSkipped(names []string) {
	for _, name := range names {
		a.note("Skipped %s, which is not a text table with golden's header.", name)
	}
}

// filesToCheck puts the .json files under a directory in its place, and then its tables. It also
// returns the other files there that a spreadsheet may have saved.
func filesToCheck(args []string) (names, skipped []string, err error) {
	if len(args) == 0 {
		return nil, nil, errors.New("name a certificate, or a directory of them")
	}
	for _, arg := range args {
		if info, err := os.Stat(arg); err != nil || !info.IsDir() {
			names = append(names, strings.TrimPrefix(arg, "@"))
			continue
		}
		before := len(names)
		var tables []string
		err := fs.WalkDir(os.DirFS(arg), ".", func(name string, entry fs.DirEntry, err error) error {
			switch path := filepath.Join(arg, name); {
			case err != nil || entry.IsDir():
			case hasExtension(name, ".json"):
				names = append(names, path)
			case isTable(path):
				tables = append(tables, path)
			case hasExtension(name, ".csv", ".tsv", ".xlsx", ".xls", ".ods"):
				skipped = append(skipped, path)
			}
			return err
		})
		if err != nil {
			return nil, skipped, fmt.Errorf("%s: %w", arg, err)
		}
		if names = append(names, tables...); len(names) == before {
			return nil, skipped, fmt.Errorf("there is no .json file in %s", arg)
		}
	}
	return names, skipped, nil
}
