package main

import (
	"context"
	"io"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/cmd/mpwalsh/internal/files"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/set"
)

// timeOut returns the message of a run on some shapes whose time ends in a known stage.
func timeOut(t *testing.T, shapes string, ignoresDigits bool) string {
	s, err := set.ParseShapes(t.Context(), shapes)
	require.NoError(t, err)
	ctx, cancel := context.WithCancelCause(t.Context())
	defer cancel(nil)
	a := &app{digits: 70, ignoresDigits: ignoresDigits, timeout: time.Second, progress: newProgress(io.Discard), ledger: files.NewLedger(nil, nil, nil)}
	err = a.supervise(ctx, func() error {
		a.noteShapes(ctx, s)
		a.progress.report(loop.Progress{Stage: "working"})
		cancel(errTimeout)
		return ctx.Err()
	})
	assert.Equal(t, exitUnproved, exitCode(err))
	return err.Error()
}

func TestATimeoutNamesShapesOnlyIfTheyAreCloseForTheirSize(t *testing.T) {
	const plain = "no proof within the time allowed (--timeout 1s); it ran out while working, for "
	for _, far := range []string{"disc(0,1) disc(2.11,1)", "disc(0,1e-9) disc(3e-9,1e-9)", "segment(-4,0) segment(0.11,1)"} {
		assert.Equal(t, plain+"2 shapes and 70 digits", timeOut(t, far, false))
	}
	for _, near := range []string{
		"disc(0,1) disc(2.09,1)", "disc(0,1e9) disc(2.09e9,1e9)", "segment(-4,0) segment(0.09,1)",
		"disc(1.051,0.001) disc(0,1)", "disc(0,1) disc(2+1e-400,1)",
	} {
		assert.Contains(t, timeOut(t, near, false), plain+"2 shapes and 70 digits; the closest are shape 1, ", near)
	}
	assert.Equal(t, plain+"1 shape", timeOut(t, "disc(0,1)", true))
}
