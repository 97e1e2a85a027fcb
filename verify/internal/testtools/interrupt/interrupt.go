// Package interrupt serves tests. It makes each call fail in turn that a package passes its context to.
package interrupt

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// faulty has ended for whoever asks from below one chain of the package's calls, and from then on
// for the package itself. Its other calls go on, so they cannot hide an error that it drops.
type faulty struct {
	context.Context
	prefix string // of the names of the package's functions
	chains []string
	target string
	ended  bool
}

func (c *faulty) Err() error {
	var counters [128]uintptr
	frames, chain, direct := runtime.CallersFrames(counters[:runtime.Callers(2, counters[:])]), "", false
	for depth, more := 0, true; more; depth++ {
		var frame runtime.Frame
		if frame, more = frames.Next(); strings.HasPrefix(frame.Function, c.prefix) && !strings.HasSuffix(frame.File, "_test.go") {
			chain, direct = fmt.Sprintf("%s%s:%d\n", chain, frame.File, frame.Line), direct || depth == 0
		}
	}
	if chain != "" && !slices.Contains(c.chains, chain) {
		c.chains = append(c.chains, chain)
	}
	if chain != "" && chain == c.target || c.ended && direct {
		c.ended = true
		return context.Canceled
	}
	return nil
}

// Everywhere requires that work either fails or gives its whole result, whichever call of a
// package fails. The work runs on one core, so no other test may run meanwhile.
func Everywhere(t *testing.T, importPath string, work func(context.Context) (string, error)) {
	t.Helper()
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	whole := &faulty{Context: t.Context(), prefix: importPath + "."}
	want, err := work(whole)
	require.NoError(t, err)
	require.NotEmpty(t, whole.chains)
	for _, chain := range whole.chains {
		if got, err := work(&faulty{Context: t.Context(), prefix: whole.prefix, target: chain}); err == nil {
			require.Equal(t, want, got, "with a failure below\n%s", chain)
		}
	}
}
