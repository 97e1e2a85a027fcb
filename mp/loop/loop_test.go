package loop_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/loop"
)

func TestEachVisitsEveryIndexOnce(t *testing.T) {
	visits := make([]int, 1000)
	require.NoError(t, loop.Each(t.Context(), len(visits), func(i int) error { visits[i]++; return nil }))
	for _, count := range visits {
		require.Equal(t, 1, count)
	}
}

func TestLoopsStop(t *testing.T) {
	failure := errors.New("failure")
	require.ErrorIs(t, loop.Each(t.Context(), 1<<30, func(int) error { return failure }), failure)
	require.ErrorIs(t, loop.Refine(t.Context(), 8, 64, func(int) error { return failure }), failure)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	require.ErrorIs(t, loop.Each(ctx, 1<<30, func(int) error { return nil }), context.Canceled)
	require.ErrorIs(t, loop.Refine(ctx, 8, 64, func(int) error { return nil }), context.Canceled)
}

// Both rows are under way at once, so the one that fails is at times not the caller's.
func TestEachReportsTheErrorOfAnyWorker(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	failure := errors.New("failure")
	for round := range 20 {
		var started sync.WaitGroup
		started.Add(2)
		require.ErrorIs(t, loop.Each(t.Context(), 2, func(i int) error {
			started.Done()
			if started.Wait(); i == round%2 {
				return failure
			}
			return nil
		}), failure)
	}
}

func TestRefineGivesUpWithTheReason(t *testing.T) {
	var tried []int
	err := loop.Refine(t.Context(), 10, 100, func(bits int) error {
		tried = append(tried, bits)
		return loop.More(0, "too wide")
	})
	require.ErrorIs(t, err, loop.ErrPrecision)
	require.ErrorContains(t, err, "too wide")
	assert.False(t, loop.WantsMore(err), "an outer loop must not try again")
	assert.Equal(t, []int{10, 20, 40, 80, 100}, tried)
}

func ExampleRefine() {
	err := loop.Refine(context.Background(), 64, 1024, func(bits int) error {
		if fmt.Println(bits); bits < 200 {
			return loop.More(0, "not enough")
		}
		return nil
	})
	fmt.Println(err)
	// Output:
	// 64
	// 128
	// 256
	// <nil>
}

func TestOnlyAShortfallWantsMore(t *testing.T) {
	assert.True(t, loop.WantsMore(fmt.Errorf("wrapped: %w", loop.More(0, "why"))))
	assert.False(t, loop.WantsMore(loop.ErrPrecision) || loop.WantsMore(nil))
}
