package main

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	"mpwalsh/cmd/mpwalsh/internal/input"
	"mpwalsh/cmd/mpwalsh/internal/output"
	"mpwalsh/golden"
	"mpwalsh/mp/poly"
	"mpwalsh/verify/set"
)

// setHelp ends the help of every command that takes a set.
const setHelp = `

SET is one of: a polynomial P as the bare argument or --poly, for the set P⁻¹([-1,1]);
--coeffs; --intervals; or --example. A value of @FILE is read from that file, and @-
from standard input.`

// setFlags are the ways to name a set. Each is a list, so that a repeat is noticed.
type setFlags struct {
	poly, coeffs, intervals, example []string
	parameters                       []string
	ascending                        bool
	closeGaps                        string
}

func (f *setFlags) register(cmd *cobra.Command) {
	cmd.Long += setHelp
	flags := cmd.Flags()
	flags.StringArrayVar(&f.poly, "poly", nil, "the polynomial, as an `expression` such as \"1.05 T_10(z)\"")
	flags.StringArrayVar(&f.coeffs, "coeffs", nil, "the polynomial, as a `list` of coefficients, highest degree first")
	flags.BoolVar(&f.ascending, "ascending", false, "read --coeffs lowest degree first")
	flags.StringArrayVar(&f.intervals, "intervals", nil, "a `list` of real intervals, such as \"[-1,-0.3] [0.1,1]\"")
	flags.StringArrayVar(&f.example, "example", nil, "the `name` of a set from \"mpwalsh examples\"")
	flags.StringArrayVar(&f.parameters, "param", nil, "change a parameter of the example, as `name=value`")
	flags.StringVar(&f.closeGaps, "close-gaps", "", "close the gaps whose critical value v has 1 < |v| ≤ 1+`tolerance`")
	var names []string
	for _, example := range golden.Examples() {
		names = append(names, example.Name)
	}
	complete(cmd, "example", names...)
}

// given reports whether anything was said about a set.
func (f *setFlags) given(args []string) bool {
	return len(slices.Concat(args, f.poly, f.coeffs, f.intervals, f.example, f.parameters)) > 0 || f.ascending || f.closeGaps != ""
}

// value resolves @FILE.
func (a *app) value(argument string) (string, error) {
	if name, isFile := strings.CutPrefix(argument, "@"); isFile {
		if name == "-" && slices.Contains(a.sources, name) {
			return "", errors.New("standard input can be read only once")
		}
		a.sources = append(a.sources, name)
	}
	return input.Value(argument, a.stdin)
}

// readSet returns the one set that the arguments and flags name.
func (a *app) readSet(ctx context.Context, f *setFlags, args []string) (set.Set, error) {
	named := slices.Concat(args, f.poly, f.coeffs, f.intervals, f.example)
	switch {
	case len(args) > 1:
		return set.Set{}, fmt.Errorf("there are %d bare arguments; put quotes around a value that has spaces", len(args))
	case len(named) != 1:
		return set.Set{}, errors.New("name exactly one set: a polynomial, or one of --poly, --coeffs, --intervals and --example")
	case f.ascending && f.coeffs == nil:
		return set.Set{}, errors.New("--ascending goes with --coeffs")
	case f.parameters != nil && f.example == nil:
		return set.Set{}, errors.New("--param goes with --example")
	}
	s, err := a.buildSet(ctx, f, named[0])
	if err != nil {
		if strings.HasPrefix(named[0], "@") && !strings.Contains(err.Error(), named[0][1:]+":") {
			err = fmt.Errorf("%.80s: %w", named[0], err)
		}
		return s, err
	}
	if given, merged := len(s.Given()), len(s.Intervals()); merged < given {
		a.note("note: intervals that touch or overlap were merged, leaving %d of %d", merged, given)
	}
	if f.closeGaps == "" {
		return s, nil
	}
	tolerance, err := a.realFlag(ctx, "--close-gaps", f.closeGaps)
	if err != nil {
		return s, err
	}
	if s, err = s.CloseGaps(ctx, tolerance); err == nil && a.outputFormat() == output.CSV {
		closing, _ := s.Closing()
		a.note("note: the input was divided by s = %v, which gives %s", poly.NewNumber(closing.Divisor, nil), output.Describe(s))
	}
	return s, err
}

func (a *app) buildSet(ctx context.Context, f *setFlags, argument string) (set.Set, error) {
	text, err := a.value(argument)
	switch {
	case err != nil:
		return set.Set{}, err
	case f.coeffs != nil:
		typed, err := input.Coefficients(ctx, text, f.ascending)
		if err != nil {
			return set.Set{}, err
		}
		return set.Typed(typed)
	case f.intervals != nil:
		intervals, err := input.Intervals(ctx, text)
		if err != nil {
			return set.Set{}, err
		}
		return set.Union(intervals...)
	case f.example != nil:
		parameters := map[string]string{}
		for _, assignment := range f.parameters {
			name, value, found := strings.Cut(assignment, "=")
			name = strings.NewReplacer("α", "alpha", "β", "beta", " ", "").Replace(name)
			if _, repeated := parameters[name]; !found || repeated {
				return set.Set{}, fmt.Errorf("--param %.40q: give each parameter once, as name=value", assignment)
			}
			parameters[name] = value
		}
		return golden.ExampleSet(ctx, strings.TrimSpace(text), parameters)
	}
	return set.Parse(ctx, text)
}

func (a *app) realFlag(ctx context.Context, name, text string) (*big.Rat, error) {
	x, err := poly.ParseNumber(ctx, text)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if !x.IsReal() {
		return nil, fmt.Errorf("%s must be real", name)
	}
	return x.Re(), nil
}

// readPoints returns the points of all --at flags, in order.
func (a *app) readPoints(ctx context.Context, arguments []string) (all []poly.Number, err error) {
	for _, argument := range arguments {
		read := input.Point
		if strings.HasPrefix(argument, "@") {
			read = input.Points
		}
		text, err := a.value(argument)
		var points []poly.Number
		if err == nil {
			points, err = read(ctx, text)
		}
		if err != nil {
			return nil, fmt.Errorf("--at %.40q: %w", argument, err)
		}
		all = append(all, points...)
	}
	return all, nil
}

// protectExpression turns a bare polynomial that starts with a minus into a value
// of --poly, so that it is not taken for a flag.
func protectExpression(root *cobra.Command, args []string) []string {
	cmd, _, err := root.Find(args[:min(len(args), 1)])
	if err != nil || cmd.Flags().Lookup("poly") == nil {
		return args
	}
	args = slices.Clone(args)
	for i := 1; i < len(args) && args[i] != "--"; i++ {
		switch arg := args[i]; {
		case arg == "-o":
			i++
		case strings.HasPrefix(arg, "--"):
			if flag := cmd.Flags().Lookup(arg[2:]); flag != nil && flag.NoOptDefVal == "" {
				i++ // its value
			}
		case len(arg) > 2 && arg[:2] == "-o" && (unicode.IsLetter(rune(arg[2])) || strings.ContainsAny(arg[2:3], "=./")):
		case len(arg) > 1 && arg[0] == '-' && arg != "-h":
			args[i] = "--poly=" + arg
		}
	}
	return args
}
