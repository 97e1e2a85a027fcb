package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"mpwalsh/cmd/mpwalsh/internal/output"
	"mpwalsh/golden"
	"mpwalsh/mp/loop"
	"mpwalsh/mp/poly"
	"mpwalsh/mp/read"
	"mpwalsh/verify/set"
)

// setHelp ends the help of every command that takes a set.
const setHelp = `

SET is one of: a polynomial P as the bare argument or --poly, for the set P⁻¹([-1,1]);
--coeffs; --intervals; --shapes; --set; or --example. A value of @FILE is read from
that file, and @- from standard input.`

// setFlags are the ways to name a set. Each is a list, so that a repeat is noticed.
type setFlags struct {
	poly, coeffs, intervals, shapes, stored, example []string
	parameters                                       []string
	ascending                                        bool
	basis                                            string
	closeGaps                                        string
}

func (f *setFlags) register(cmd *cobra.Command) {
	cmd.Long += setHelp
	flags := cmd.Flags()
	flags.StringArrayVar(&f.poly, "poly", nil, "the polynomial, as an `expression` such as \"1.05 T_10(z)\"")
	flags.StringArrayVar(&f.coeffs, "coeffs", nil, "the polynomial, as a `list` of coefficients, highest degree first")
	flags.BoolVar(&f.ascending, "ascending", false, "read --coeffs lowest degree first")
	flags.StringVar(&f.basis, "basis", "", "the `basis` of --coeffs: monomial (the default), or chebyshev for the T_k")
	flags.StringArrayVar(&f.intervals, "intervals", nil, "a `list` of real intervals, such as \"[-1,-0.3] [0.1,1]\"")
	flags.StringArrayVar(&f.shapes, "shapes", nil, "a `list` of disjoint shapes: disc(center, radius), segment(end, end), ellipse(center, semi-axis, other's length), "+
		"polygon(vertices), rectangle(corner, opposite corner), polyline(vertices), arc(end, point on it, end); or a table, WKT or JSON")
	flags.StringArrayVar(&f.stored, "set", nil, "the set of a certificate or golden case in this JSON `file`")
	flags.StringArrayVar(&f.example, "example", nil, "the `name` of a set from \"mpwalsh examples\"")
	flags.StringArrayVar(&f.parameters, "param", nil, "change a parameter of the example, as `name=value`")
	flags.StringVar(&f.closeGaps, "close-gaps", "", "close the gaps whose critical value v has 1 < |v| ≤ 1+`tolerance`")
	var names []string
	for _, example := range golden.Examples() {
		names = append(names, example.Name)
	}
	complete(cmd, "example", names...)
	complete(cmd, "basis", "monomial", "chebyshev")
}

// given reports whether anything was said about a set.
func (f *setFlags) given(args []string) bool {
	return len(slices.Concat(args, f.poly, f.coeffs, f.intervals, f.shapes, f.stored, f.example, f.parameters)) > 0 || f.ascending || f.basis != "" || f.closeGaps != ""
}

// readSet returns the one set that the arguments and flags name.
func (a *app) readSet(ctx context.Context, f *setFlags, args []string) (set.Set, error) {
	named := slices.Concat(args, f.poly, f.coeffs, f.intervals, f.shapes, f.stored, f.example)
	switch {
	case len(args) > 1:
		err := fmt.Errorf("there are %d bare arguments; put quotes around a value that has spaces", len(args))
		if f.coeffs == nil && f.intervals == nil && f.shapes == nil && f.stored == nil {
			err = explainList(ctx, strings.Join(args, " "), err)
		}
		return set.Set{}, err
	case len(named) != 1:
		return set.Set{}, errors.New("name exactly one set: a polynomial, or one of --poly, --coeffs, --intervals, --shapes, --set and --example")
	case f.ascending && f.coeffs == nil:
		return set.Set{}, errors.New("--ascending goes with --coeffs")
	case f.basis != "" && f.coeffs == nil:
		return set.Set{}, errors.New("--basis goes with --coeffs; in an expression, write T_3(z)")
	case f.parameters != nil && f.example == nil:
		return set.Set{}, errors.New("--param goes with --example")
	case f.closeGaps != "" && f.shapes != nil:
		return set.Set{}, errors.New("--close-gaps goes with a polynomial, not with --shapes")
	}
	s, err := a.buildSet(ctx, f, named[0])
	if err != nil {
		if strings.HasPrefix(named[0], "@") && !strings.Contains(err.Error(), named[0][1:]+":") {
			err = fmt.Errorf("%.80s: %w", named[0], err)
		}
		return s, err
	}
	if given, merged := len(s.ExactGiven()), len(s.ExactIntervals()); merged < given {
		a.note("note: intervals that touch or overlap were merged, leaving %d of %d", merged, given)
	}
	loop.Report(ctx, loop.Progress{Stage: "analysing the set"})
	a.noteShapes(ctx, s)
	if f.closeGaps == "" {
		return s, nil
	}
	tolerance, err := realFlag(ctx, "--close-gaps", f.closeGaps)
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
	if f.stored != nil {
		return a.storedSet(ctx, strings.TrimPrefix(argument, "@"))
	}
	text, err := a.value(argument)
	switch {
	case err != nil:
		return set.Set{}, err
	case f.coeffs != nil:
		order := read.Descending
		if f.ascending {
			order = read.Ascending
		}
		basis, known := map[string]read.Basis{"": read.Monomial, "monomial": read.Monomial, "chebyshev": read.Chebyshev}[strings.ToLower(f.basis)]
		if !known {
			return set.Set{}, fmt.Errorf("unknown basis %.40q; there are monomial and chebyshev", f.basis)
		}
		return set.ParseCoefficients(a.warning(ctx), text, order, basis)
	case f.intervals != nil:
		return set.ParseIntervals(a.warning(ctx), text)
	case f.shapes != nil:
		return set.ParseShapes(a.warning(ctx), text)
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
	s, err := set.Parse(ctx, text)
	if err != nil {
		return s, explainList(ctx, text, err)
	}
	return s, nil
}

// storedSet returns the input of a certificate, whose results it does not check.
func (a *app) storedSet(ctx context.Context, name string) (s set.Set, err error) {
	if name == "-" && a.stdinRead {
		return s, errors.New("standard input can be read only once")
	}
	a.stdinRead = a.stdinRead || name == "-"
	if err := a.protect(name); err != nil {
		return s, err
	}
	certificate, err := a.readCertificate(name)
	if err == nil {
		s, err = certificate.Input.Set(ctx)
	}
	if err != nil {
		return s, fmt.Errorf("--set %.80s: %w", name, err)
	}
	return s, nil
}
