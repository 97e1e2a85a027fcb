package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"mpwalsh/cmd/mpwalsh/internal/output"
	"mpwalsh/cmd/mpwalsh/internal/plots"
	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/mp/read"
	"mpwalsh/verify/sketch"
)

// autoLevels is the value of a bare --levels.
const autoLevels = "auto"

func (a *app) plotCommand() *cobra.Command {
	var flags setFlags
	var levels []string
	var window string
	cmd := &cobra.Command{
		Use:   "plot SET -o FILE",
		Short: "Draw a set with a grid, beside its lemniscate with the grid's image",
		Long:  "Draw a set with a grid, beside the boundary of its lemniscate, the centers and the\ngrid's image under Walsh's map. The curves are not proved.",
		Example: `  mpwalsh plot --example crossing-arcs -o arcs.svg
  mpwalsh plot --example symmetric-intervals --param alpha=1e-6 --levels --window -3e-6,3e-6 -o gap.png
  mpwalsh plot --example two-discs --levels=0.1,0.5 -o curves.csv`,
	}
	flags.register(cmd)
	cmd.Flags().StringArrayVar(&levels, "levels", nil, "draw level curves of g: at `values` such as 0.1,0.5, or at round and critical ones")
	cmd.Flags().Lookup("levels").NoOptDefVal = autoLevels
	cmd.Flags().StringVar(&window, "window", "", "zoom in on `x0,x1,y0,y1`, or on x0,x1 about the real axis")
	a.command(cmd, func(ctx context.Context, args []string) (err error) {
		isCSV := strings.EqualFold(filepath.Ext(a.output), ".csv")
		switch {
		case a.output == "":
			return errors.New("name the picture with -o FILE")
		case !isCSV && plots.CheckName(a.output) != nil:
			return fmt.Errorf("the picture's name %q must end in .svg, .png or .pdf, or in .csv for its curves", a.output)
		}
		a.formatNote = "" // the name alone chooses the format
		var options sketch.Options
		if args, err = readLevels(ctx, &options, levels, args); err != nil {
			return err
		}
		if cmd.Flags().Changed("window") {
			if options.Zoom, err = readWindow(ctx, window); err != nil {
				return fmt.Errorf("--window: %w", err)
			}
		}
		s, err := a.readSet(ctx, &flags, args)
		if err != nil {
			return err
		}
		curves, err := sketch.Draw(ctx, s, options)
		if err != nil {
			return err
		}
		var content []byte
		if isCSV {
			content, err = output.Curves(curves)
		} else {
			content, err = plots.Walsh(a.output, output.Describe(s), curves)
		}
		if err := a.emit(ctx, content, err); err != nil {
			return err
		}
		for _, level := range curves.Levels {
			if level.Curves == nil && slices.Contains(options.Levels, level.Value) {
				a.note("note: no curve g = %g was found in the window", level.Value)
			}
		}
		if !a.ledger.IsStdout(a.result) { // where it would spoil the picture
			_, err = io.WriteString(a.stdout, output.Heading(s))
		}
		return err
	}, "digits", "format")
	run := cmd.RunE
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if !slices.Contains([]string{"text", "json", "csv"}, a.format) { // which every command takes
			return fmt.Errorf("plot has no --format %.20s; the picture's format comes from the name after -o, which ends in .svg, .png, .pdf or .csv", a.format)
		}
		return run(cmd, args)
	}
	cmd.Flags().Lookup("output").Usage = "the `file` to draw to: .svg, .png or .pdf, or .csv for the curves"
	return cmd
}

// readLevels returns the arguments that are left. After a bare --levels it takes an argument
// of numbers, which cannot be a set, for its value.
func readLevels(ctx context.Context, options *sketch.Options, texts, args []string) ([]string, error) {
	for _, text := range texts {
		if text == autoLevels {
			if i := slices.IndexFunc(args, func(arg string) bool {
				_, err := readRealList(ctx, arg)
				return err == nil || arg == autoLevels
			}); i >= 0 {
				text, args = args[i], slices.Concat(args[:i], args[i+1:])
			}
		}
		if text == autoLevels {
			options.AutoLevels = true
			continue
		}
		values, err := readRealList(ctx, text)
		if err != nil {
			return nil, fmt.Errorf("--levels: %w", err)
		}
		const p = ball.Prec(96)
		for _, value := range values {
			options.Levels = append(options.Levels, mp.ToFloat64(p, value.Ball(p)))
		}
	}
	return args, nil
}

func readWindow(ctx context.Context, text string) (*sketch.Zoom, error) {
	if list := strings.TrimSpace(text); strings.LastIndexByte(list, '[') == 0 && strings.IndexByte(list, ']') == len(list)-1 {
		text = list[1 : len(list)-1]
	}
	x, err := readRealList(ctx, text)
	if err != nil {
		return nil, err
	}
	if len(x) == 2 {
		half := x[1].Sub(x[0]).Mul(exact.Rat(big.NewRat(3, 8)))
		x = append(x, half.Neg(), half)
	}
	if len(x) != 4 {
		return nil, fmt.Errorf("give x0,x1,y0,y1 or x0,x1, not %s", output.Plural(len(x), "number"))
	}
	return &sketch.Zoom{Min: exact.Complex{Re: x[0], Im: x[2]}, Max: exact.Complex{Re: x[1], Im: x[3]}}, nil
}

// readRealList reads real constants between commas.
func readRealList(ctx context.Context, text string) (values []exact.Real, err error) {
	opens := func(text string) int {
		count := func(brackets string) int {
			return strings.Count(text, brackets[:1]) - strings.Count(text, brackets[1:])
		}
		return count("()") + count("[]") + count("{}")
	}
	for part := range strings.SplitSeq(text, ",") {
		if opens(part) > 0 && opens(text) == 0 {
			return nil, errors.New("a comma stands within brackets; give the numbers alone, with commas between them")
		}
		z, err := read.Constant(ctx, part)
		if err != nil {
			return nil, err
		}
		if im, isRational := z.Im.Rat(); !isRational || im.Sign() != 0 {
			return nil, fmt.Errorf("%.40q is not real", part)
		}
		values = append(values, z.Re)
	}
	return values, nil
}
