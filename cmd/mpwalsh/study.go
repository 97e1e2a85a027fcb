package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"mpwalsh/cmd/mpwalsh/internal/files"
	"mpwalsh/cmd/mpwalsh/internal/output"
	"mpwalsh/cmd/mpwalsh/internal/plots"
	"mpwalsh/verify/study"
)

type studyFlags struct {
	set     setFlags
	family  string
	values  []string
	methods []string
	seed    uint64
	plot    string
	options study.Options
}

func (a *app) studyCommand() *cobra.Command {
	var f studyFlags
	cmd := &cobra.Command{
		Use:   "study [--family NAME | SET]",
		Short: "Measure where float64 loses its digits",
		Long: `Measure against certified centers how many digits each precision and method delivers,
and which stage loses the rest. With no family and no set, give an overview of all
the families, with the methods paper and newton at 53 and 113 bits. Text leads with the
findings; CSV and JSON have every run.

Families:`,
		Example: `  mpwalsh study --family closing-gap --plot gap.svg
  mpwalsh study --family chebyshev --values 10,20 --bits 53,113 --format csv
  mpwalsh study --example five-intervals --target 30 --plot convergence.png`,
	}
	var names []string
	for _, family := range study.Families() {
		names = append(names, family.Name)
		cmd.Long += fmt.Sprintf("\n  %-16s %s", family.Name, family.Description)
	}
	f.set.register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.family, "family", "", "the `name` of a family")
	flags.StringSliceVar(&f.values, "values", nil, "a `list` of values for the family's parameter")
	flags.IntSliceVar(&f.options.Bits, "bits", nil, "a `list` of precisions, where 53 is float64 (default 24,53,113,256, and 24,53,80 for closing-discs)")
	flags.StringSliceVar(&f.methods, "methods", nil, "a `list` of methods (default paper,kammerer,newton,closed-form)")
	flags.Var(decimal(&f.options.Target, 15), "target", "name the least precision that gives this many `digits`")
	flags.Var(decimal(&f.seed, 1), "seed", "the `seed` of the random family")
	flags.StringVar(&f.plot, "plot", "", "draw the results to this `file`: .svg, .png or .pdf")
	complete(cmd, "family", names...)
	return a.command(cmd, func(ctx context.Context, args []string) error { return a.study(ctx, f, args) }, "digits")
}

func (a *app) study(ctx context.Context, f studyFlags, args []string) error {
	if f.options.Target < 1 {
		return errors.New("--target must be at least 1")
	}
	canvas, err := a.claimPlot(f.plot)
	if err != nil {
		return err
	}
	cases, err := a.studyCases(ctx, &f, args)
	if err != nil {
		return err
	}
	for _, method := range f.methods {
		f.options.Methods = append(f.options.Methods, study.Method(method))
	}
	overview := f.family == "" && !f.set.given(args)
	if overview && f.options.Bits == nil {
		f.options.Bits = []int{study.Float64Bits, 113}
	}
	if overview && f.methods == nil {
		f.options.Methods = []study.Method{study.Paper, study.Newton}
	}
	result, err := study.Run(ctx, cases, f.options)
	if err != nil {
		return err
	}
	var picture []byte
	var plotErr error // which must not cost the user the table
	if f.plot != "" {
		if picture, plotErr = plots.Study(f.plot, output.Describe(cases[0].Set), result.Rows, len(cases) == 1); plotErr == nil {
			plotErr = a.deliver(ctx, files.Result{To: canvas, Content: picture})
		}
	}
	content, err := output.Study(a.outputFormat(), cases, result, overview)
	return errors.Join(a.emit(ctx, content, err), plotErr)
}

// claimPlot returns nil if no picture is asked for.
func (a *app) claimPlot(name string) (*files.Output, error) {
	if name == "" {
		return nil, nil
	}
	if err := plots.CheckName(name); err != nil {
		return nil, err
	}
	return a.ledger.Claim(name)
}

func (a *app) studyCases(ctx context.Context, f *studyFlags, args []string) (cases []study.Case, err error) {
	switch {
	case f.family != "" && f.set.given(args):
		return nil, errors.New("name either a family or a set")
	case f.family == "" && f.values != nil:
		return nil, errors.New("--values goes with --family")
	case f.set.given(args):
		s, err := a.readSet(ctx, &f.set, args)
		return []study.Case{{Family: "set", Set: s}}, err
	}
	var names []string
	for _, family := range study.Families() {
		if names = append(names, family.Name); f.family == "" || f.family == family.Name {
			own, err := family.Cases(ctx, strings.Fields(strings.Join(f.values, " ")), f.seed)
			if err != nil {
				return nil, err
			}
			if cases = slices.Concat(cases, own); f.family != "" && f.options.Bits == nil {
				f.options.Bits = family.Bits
			}
		}
	}
	if cases == nil {
		return nil, fmt.Errorf("unknown family %q; there are %s", f.family, strings.Join(names, ", "))
	}
	return cases, nil
}
