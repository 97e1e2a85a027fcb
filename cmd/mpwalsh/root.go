package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"mpwalsh/cmd/mpwalsh/internal/output"
	"mpwalsh/mp/loop"
	"mpwalsh/verify"
)

// app holds the streams and the flags that all commands share.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer

	digits  int
	format  string
	output  string
	timeout time.Duration

	progress *progress
	// writing is held while a file is written, so that the program does not end halfway.
	writing sync.Mutex
	// delivered is set, under that lock, once a result goes out in time. A timeout
	// must not disown it then.
	delivered bool
	sources   []string // the files that were read
}

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "mpwalsh",
		Short: "Proved digits of Walsh's conformal map onto lemniscatic domains",
		Long: `mpwalsh proves the centers, exponents and capacity of Walsh's conformal map, for a
polynomial pre-image P⁻¹([-1,1]) or a union of real intervals. Numbers are exact:
0.1 is 1/10. What it cannot prove, it refuses.

Exit codes: 0 done and proved; 1 a check or a claim is wrong; 2 bad usage, bad input
or input past a limit; 4 no proof in the precision or time allowed.`,
		Example:       `  mpwalsh certify "26z^5 + 5z^4 - 32z^3 - 5z^2 + 7z + 1/2"`,
		Version:       version() + ", certificate format " + verify.Format + " and " + verify.Format2,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetIn(a.stdin)
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w; see %s --help", err, cmd.CommandPath())
	})
	root.AddCommand(a.certifyCommand(), a.verifyCommand(), a.checkCommand(), a.goldenCommand(),
		a.studyCommand(), a.mapCommand(), a.plotCommand(), a.examplesCommand())
	return root
}

// command adds the common flags, hides those that mean nothing to it, and runs work
// under the timeout and the progress display.
func (a *app) command(cmd *cobra.Command, work func(ctx context.Context, args []string) error, unused ...string) *cobra.Command {
	formats := []string{"text", "json", "csv"}
	if cmd.Name() == "certify" {
		formats = append(formats, "latex")
	}
	flags := cmd.Flags()
	flags.IntVar(&a.digits, "digits", 50, "significant `digits` to prove")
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
		case cmd.Name() != "golden":
			if err := checkWritable(a.output); err != nil {
				return err
			}
		}
		return a.supervise(cmd.Context(), func(ctx context.Context) error { return work(ctx, args) })
	}
	return cmd
}

func complete(cmd *cobra.Command, flag string, choices ...string) {
	// This fails only for a flag that does not exist, and then completes nothing.
	_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
}

// supervise returns as soon as the time is up or the user interrupts, even if work
// is in one long multiplication or waits for its input.
func (a *app) supervise(ctx context.Context, work func(context.Context) error) error {
	if a.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, a.timeout)
		defer cancel()
	}
	a.progress = startProgress(a.stderr)
	defer a.progress.stop()
	done := make(chan error, 1)
	go func() { done <- work(loop.WithProgress(ctx, a.progress.report)) }()
	select {
	case err := <-done:
		if err == nil || ctx.Err() == nil {
			return err
		}
		done <- err
	case <-ctx.Done():
	}
	a.writing.Lock()
	delivered := a.delivered
	a.writing.Unlock()
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		if delivered {
			return <-done
		}
		return exitError{exitUnproved, fmt.Errorf("no proof within the time allowed (--timeout %v)", a.timeout)}
	}
	return exitError{exitInterrupted, errors.New("interrupted")}
}

// checkWritable finds the usual mistakes in a file's name before any long work.
func checkWritable(name string) error {
	if name == "" || name == "-" {
		return nil
	}
	if info, err := os.Stat(name); err == nil && info.IsDir() {
		return fmt.Errorf("cannot write %s: it is a directory", name)
	}
	if info, err := os.Stat(filepath.Dir(name)); err != nil || !info.IsDir() {
		return fmt.Errorf("cannot write %s: there is no directory %s", name, filepath.Dir(name))
	}
	return nil
}

func (a *app) writeFile(ctx context.Context, name string, content []byte) error {
	a.writing.Lock()
	defer a.writing.Unlock()
	if target, err := os.Stat(name); err == nil && target.Mode().IsRegular() {
		for _, source := range a.sources {
			if info, err := os.Stat(source); err == nil && os.SameFile(info, target) {
				return fmt.Errorf("will not overwrite the input file %s", name)
			}
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return output.WriteFile(name, content)
}

// emit sends a result to the file of -o, or else to standard output.
func (a *app) emit(ctx context.Context, content []byte, err error) error {
	// Replacing /dev/stdout by name would lose a file that it is appended to.
	if err == nil && !slices.Contains([]string{"", "-", "/dev/stdout"}, a.output) {
		return a.writeFile(ctx, a.output, content)
	}
	return a.print(ctx, content, err)
}

func (a *app) print(ctx context.Context, content []byte, err error) error {
	a.writing.Lock()
	err = cmp.Or(err, ctx.Err())
	a.delivered = err == nil
	a.writing.Unlock()
	if err != nil {
		return err
	}
	a.progress.stop()
	_, err = a.stdout.Write(content)
	return err
}

// note writes a line to standard error.
func (a *app) note(format string, args ...any) {
	a.progress.aside(func() { fmt.Fprintf(a.stderr, format+"\n", args...) })
}

func (a *app) outputFormat() output.Format { return output.Format(a.format) }
