package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"mpwalsh/mp/loop"
	"mpwalsh/verify"
)

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "mpwalsh",
		Short: "Proved digits of Walsh's conformal map onto lemniscatic domains",
		Long: `mpwalsh proves the centers, exponents and capacity of Walsh's conformal map, for a
polynomial pre-image P⁻¹([-1,1]), a union of real intervals, or a union of discs,
segments, ellipses, polygons, polylines and circular arcs. Numbers are exact: 0.1 is
1/10. What it cannot prove, it refuses.

Exit codes: 0 done and proved; 1 a check or a claim is wrong; 2 bad usage, bad input
or input past a limit; 4 no proof in the precision or time allowed.`,
		Example:       `  mpwalsh certify "26z^5 + 5z^4 - 32z^3 - 5z^2 + 7z + 1/2"`,
		Version:       version() + ", certificate format " + verify.Format + ", " + verify.Format2 + " and " + verify.Format3,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetIn(a.stdin)
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	root.SetFlagErrorFunc(explainFlagError)
	root.AddCommand(a.certifyCommand(), a.verifyCommand(), a.checkCommand(), a.goldenCommand(),
		a.studyCommand(), a.mapCommand(), a.greenCommand(), a.capacityCommand(),
		a.seriesCommand(), a.faberCommand(), a.plotCommand(), a.examplesCommand())
	return root
}

// command adds the common flags, hides those that mean nothing to it, and runs work
// under the timeout and the progress display.
func (a *app) command(cmd *cobra.Command, work func(ctx context.Context, args []string) error, unused ...string) *cobra.Command {
	formats := []string{"text", "json", "csv"}
	if slices.Contains([]string{"certify", "green", "capacity", "series", "faber"}, cmd.Name()) {
		formats = append(formats, "latex")
	}
	flags := cmd.Flags()
	flags.Var(decimal(&a.digits, 50), "digits", "significant `digits` to prove")
	flags.StringVar(&a.format, "format", "text", "output `format`: "+strings.Join(formats, ", "))
	flags.StringVarP(&a.output, "output", "o", "", "write to this `file` in place of standard output")
	flags.DurationVar(&a.timeout, "timeout", 0, "give up with exit code 4 after this `time`, such as 30s")
	for _, name := range unused {
		flags.Lookup(name).Hidden = true
	}
	complete(cmd, "format", formats...)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		switch {
		case !slices.Contains(formats, a.format):
			return fmt.Errorf("unknown format %q; %s has %s", a.format, cmd.Name(), strings.Join(formats, ", "))
		case a.digits < 1 || a.digits > verify.MaxDigits:
			return fmt.Errorf("%w: --digits must be from 1 to 100,000", verify.ErrLimit)
		case a.timeout < 0:
			return errors.New("--timeout must not be negative")
		}
		a.ignoresDigits = slices.Contains(unused, "digits")
		a.startClock()
		if err := a.claimResult(cmd, formats); err != nil {
			return err
		}
		go a.progress.animate(cmd.Context().Done())
		return work(loop.WithProgress(cmd.Context(), a.progress.report), args)
	}
	return cmd
}

func complete(cmd *cobra.Command, flag string, choices ...string) {
	// This fails only for a flag that does not exist, and then completes nothing.
	_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
}
