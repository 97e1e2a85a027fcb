package main

import (
	"context"
	"fmt"
	"io"
	"sync/atomic"
	"time"

	"mpwalsh/cmd/mpwalsh/internal/files"
	"mpwalsh/cmd/mpwalsh/internal/output"
)

// app holds the streams and the flags that all commands share.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer

	digits  int
	format  string
	output  string
	timeout time.Duration
	// ignoresDigits is set for a run to which --digits means nothing.
	ignoresDigits bool

	progress    *progress
	cancel      context.CancelCauseFunc // ends the run
	ledger      *files.Ledger
	result      *files.Output // where the command's main result goes
	formatNote  string        // said once that result is written
	stdinRead   bool
	delivering  atomic.Bool            // the results are ready
	aboutShapes atomic.Pointer[string] // ends the message of a timeout
}

// note writes a line to standard error.
func (a *app) note(format string, args ...any) {
	defer a.progress.pause()()
	fmt.Fprintf(a.stderr, format+"\n", args...)
}

func (a *app) outputFormat() output.Format { return output.Format(a.format) }
