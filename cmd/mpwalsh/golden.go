package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"mpwalsh/cmd/mpwalsh/internal/files"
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
	cmd.Flags().StringVar(&name, "name", "", "the `name` of your set's case and files (default: that of an unchanged example, or \"custom\")")
	cmd.Flags().StringVar(&description, "description", "", "a line of `text` that says what your set tests (default: the set)")
	a.command(cmd, func(ctx context.Context, args []string) error {
		switch {
		case a.output == "" || a.output == "-":
			return errors.New("name a directory to write to with -o DIR")
		case !flags.given(args) && (name != "" || description != ""):
			return errors.New("--name and --description go with a set")
		}
		directory, err := a.ledger.ClaimDirectory(a.output)
		if err != nil {
			return err
		}
		if !flags.given(args) {
			return a.writeSuite(ctx, directory)
		}
		s, err := a.readSet(ctx, &flags, args)
		if err != nil {
			return err
		}
		if name == "" && flags.example != nil && flags.parameters == nil && flags.closeGaps == "" {
			name = flags.example[0]
		}
		return a.writeOwnCase(ctx, directory, s, cmp.Or(name, "custom"), description)
	})
	cmd.Flags().Lookup("output").Usage = "the `directory` to write to"
	return cmd
}

func (a *app) writeSuite(ctx context.Context, directory *files.Directory) error {
	if _, err := claimGolden(directory, "suite", golden.Names()); err != nil {
		return err
	}
	cases, err := golden.Suite(ctx, a.digits)
	if err != nil {
		return err
	}
	return a.writeGolden(ctx, directory, "suite", "", cases)
}

func (a *app) writeOwnCase(ctx context.Context, directory *files.Directory, s set.Set, name, description string) error {
	if err := checkCaseName(name); err != nil {
		return err
	}
	if _, err := claimGolden(directory, name, []string{name}); err != nil {
		return err
	}
	if description == "" {
		description = output.Describe(s)
	}
	c, err := verify.Golden(ctx, s, a.digits, name, description)
	if err != nil {
		return err
	}
	a.warnOfDoubt(c)
	return a.writeGolden(ctx, directory, name, output.Heading(s)+"\n", []*verify.Certificate{c})
}

var (
	caseName      = lazyRegexp(`^\w[\w.-]{0,99}$`)
	windowsDevice = lazyRegexp(`(?i)^(con|prn|aux|nul|com\d|lpt\d)(\.|$)`)
)

// checkCaseName admits the names whose files can be copied to any system.
func checkCaseName(name string) error {
	switch {
	case !caseName().MatchString(name):
		return fmt.Errorf("the name %q must be letters, digits, '_', '.' and '-'", name)
	case strings.EqualFold(name, "suite"):
		return fmt.Errorf("the name %q is taken by suite.csv, in capitals too", name)
	case windowsDevice().MatchString(name):
		return fmt.Errorf("the name %q is that of a device on Windows", name)
	}
	return nil
}

// claimGolden returns an empty result for each case, and then one for the table.
func claimGolden(directory *files.Directory, tableName string, caseNames []string) (results []files.Result, err error) {
	results = make([]files.Result, len(caseNames)+1)
	for k, name := range caseNames {
		if results[k].To, err = directory.Claim(name + ".json"); err != nil {
			return nil, err
		}
	}
	results[len(caseNames)].To, err = directory.Claim(tableName + ".csv")
	return results, err
}

func (a *app) writeGolden(ctx context.Context, directory *files.Directory, tableName, heading string, cases []*verify.Certificate) error {
	var names []string
	for _, c := range cases {
		names = append(names, c.Golden.Name)
	}
	results, err := claimGolden(directory, tableName, names)
	if err != nil {
		return err
	}
	for k, c := range cases {
		if results[k].Content, err = output.Certificate(ctx, output.JSON, set.Set{}, c); err != nil {
			return err
		}
	}
	if results[len(cases)].Content, err = output.Flat(cases); err != nil {
		return err
	}
	summary, err := output.Written(a.outputFormat(), a.output, cases)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return err
	}
	if a.outputFormat() == output.Text {
		summary = append([]byte(heading), summary...)
	}
	if err := directory.Make(); err != nil {
		return err
	}
	return a.deliver(ctx, append(results, files.Result{To: a.result, Content: summary})...)
}
