// Command mpwalsh proves the centers, exponents and values of Walsh's conformal map
// onto lemniscatic domains, to any number of digits. Run "mpwalsh help".
package main

import (
	"context"
	"errors"
	"io"
	"os"
	"os/signal"
	"regexp"
	"runtime/debug"
	"slices"
	"sync"
	"syscall"

	"golang.org/x/term"

	"mpwalsh/cmd/mpwalsh/internal/files"
	"mpwalsh/verify"
)

// The exit codes, on which scripts rely. 3 is reserved for a valid set that is not supported.
const (
	exitDone        = 0
	exitWrong       = 1
	exitUsage       = 2
	exitUnproved    = 4
	exitInterrupted = 130
)

func main() {
	// Ball arithmetic makes much short-lived garbage beside a small heap.
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(300)
	}
	// Beside a large heap that garbage would not fit. This limit is soft: it only collects sooner.
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(1 << 30)
	}
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt)
	ctx, _ := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM) // released by the exit
	onTerminal := slices.ContainsFunc([]*os.File{os.Stdin, os.Stdout, os.Stderr}, isTerminal)
	code := run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
	// A shell leaves a loop only if the command died by the signal. It then reports 130 itself.
	if signal.Stop(interrupts); onTerminal && len(interrupts) > 0 {
		dieByInterrupt()
	}
	os.Exit(code)
}

// isTerminal does not call Fd, which may change whether a file blocks.
func isTerminal(file *os.File) (is bool) {
	raw, err := file.SyscallConn()
	return err == nil && raw.Control(func(fd uintptr) { is = term.IsTerminal(int(fd)) }) == nil && is
}

func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	a := &app{stdin: stdin, stdout: stdout, stderr: stderr, cancel: cancel,
		progress: newProgress(stderr), ledger: files.NewLedger(stdin, stdout, stderr)}
	root := a.rootCommand()
	root.SetArgs(protectExpression(root, args))
	err := a.supervise(ctx, func() error { return root.ExecuteContext(ctx) })
	a.conclude(ctx, err)
	return exitCode(err)
}

// lazyRegexp compiles on first use, so that commands which need no such expression start sooner.
func lazyRegexp(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

// exitError ends the program with a code that its cause does not imply.
type exitError struct {
	code int
	error
}

func exitCode(err error) int {
	var chosen exitError
	var mismatch *verify.Mismatch
	switch {
	case err == nil:
		return exitDone
	case errors.As(err, &chosen):
		return chosen.code
	case errors.As(err, &mismatch):
		return exitWrong
	case errors.Is(err, verify.ErrUnproved):
		return exitUnproved
	}
	return exitUsage
}

// version is that of the module or of its commit, as the Go tool recorded it.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}
