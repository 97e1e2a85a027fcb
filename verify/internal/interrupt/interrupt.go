// Package interrupt serves tests. It breaks work off wherever that work looks at its context.
package interrupt

import (
	"context"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"
)

// countdown ends once it has been asked that often.
type countdown struct {
	context.Context
	left *atomic.Int64
}

func (c countdown) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

// Everywhere requires that work either fails, or gives its whole result. It tries each of the
// first steps, and then fewer, so that long work stays quick.
func Everywhere(t *testing.T, work func(context.Context) (string, error)) {
	t.Helper()
	want, err := work(t.Context())
	require.NoError(t, err)
	for steps := int64(0); ; steps += 1 + steps/16 {
		ctx := countdown{t.Context(), new(atomic.Int64)}
		ctx.left.Store(steps)
		if got, err := work(ctx); err == nil {
			require.Equal(t, want, got, "after %d steps", steps)
		} else {
			require.ErrorIs(t, err, context.Canceled, "after %d steps", steps)
		}
		if ctx.left.Load() >= 0 {
			return
		}
	}
}
