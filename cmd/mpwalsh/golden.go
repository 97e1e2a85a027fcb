package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"

	"github.com/spf13/cobra"

	"mpwalsh/cmd/mpwalsh/internal/output"
	"mpwalsh/golden"
	"mpwalsh/verify"
	"mpwalsh/verify/set"
)

func (a *app) goldenCommand() *cobra.Command {
	var flags setFlags
	var name, description string
	cmd := &cobra.Command{
		Use:   "golden -o DIR [SET]",
		Short: "Write proved test data for other programs",
		Long: `Write the standard suite, as NAME.json for each case and suite.csv, or one set as
NAME.json and NAME.csv. The bytes are the same on every run. Other files in DIR are
left alone.`,
		Example: `  mpwalsh golden -o data "1.05 T_3(z)" --name chebyshev-3
  mpwalsh golden -o data --digits 20`,
	}
	flags.register(cmd)
	cmd.Flags().StringVar(&name, "name", "", "the `name` of your set's case and files (default: the example's, or \"custom\")")
	cmd.Flags().StringVar(&description, "description", "", "a line of `text` that says what your set tests (default: the set)")
	a.command(cmd, func(ctx context.Context, args []string) error {
		if info, err := os.Stat(a.output); a.output == "" || a.output == "-" || err == nil && !info.IsDir() {
			return errors.New("name a directory to write to with -o DIR")
		}
		if !flags.given(args) {
			if name != "" || description != "" {
				return errors.New("--name and --description go with a set")
			}
			cases, err := golden.Suite(ctx, a.digits)
			if err != nil {
				return err
			}
			return a.writeGolden(ctx, "suite", "", cases)
		}
		s, err := a.readSet(ctx, &flags, args)
		if err != nil {
			return err
		}
		if name == "" && flags.example != nil && flags.parameters == nil && flags.closeGaps == "" {
			name = flags.example[0]
		}
		return a.writeOwnCase(ctx, s, name, description)
	})
	cmd.Flags().Lookup("output").Usage = "the `directory` to write to"
	return cmd
}

func (a *app) writeOwnCase(ctx context.Context, s set.Set, name, description string) error {
	if name == "" {
		name = "custom"
	}
	if !regexp.MustCompile(`^\w[\w.-]{0,99}$`).MatchString(name) || name == "suite" {
		return fmt.Errorf("the name %q must be letters, digits, '_', '.' and '-', and not \"suite\"", name)
	}
	if description == "" {
		description = output.Describe(s)
	}
	c, err := verify.Golden(ctx, s, a.digits, name, description)
	if err != nil {
		return err
	}
	a.warnOfDoubt(c)
	return a.writeGolden(ctx, name, output.Heading(s)+"\n", []*verify.Certificate{c})
}

func (a *app) writeGolden(ctx context.Context, tableName, heading string, cases []*verify.Certificate) error {
	if err := os.MkdirAll(a.output, 0o777); err != nil {
		return err
	}
	write := func(name string, content []byte, err error) error {
		if err != nil {
			return err
		}
		return a.writeFile(ctx, filepath.Join(a.output, name), content)
	}
	for _, c := range cases {
		content, err := output.Certificate(ctx, output.JSON, set.Set{}, c)
		if err := write(c.Golden.Name+".json", content, err); err != nil {
			return err
		}
	}
	content, err := output.Flat(cases)
	if err := write(tableName+".csv", content, err); err != nil {
		return err
	}
	content, err = output.Written(a.outputFormat(), a.output, cases)
	if a.outputFormat() == output.Text {
		content = append([]byte(heading), content...)
	}
	return a.print(ctx, content, err)
}
