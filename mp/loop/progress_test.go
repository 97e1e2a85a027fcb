package loop_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/loop"
)

func reportsOf(t *testing.T, work func(ctx context.Context) error) (reports []loop.Progress) {
	require.NoError(t, work(loop.WithProgress(t.Context(), func(p loop.Progress) { reports = append(reports, p) })))
	return reports
}

func TestCountStartsAtZeroAndIsNotDisturbedByRows(t *testing.T) {
	assert.Equal(t, []loop.Progress{{"s", 0, 2}, {"s", 1, 2}, {"s", 2, 2}}, reportsOf(t, func(ctx context.Context) error {
		finished := loop.Count(ctx, "s", 2)
		return loop.Each(ctx, 2, func(int) error { finished(); return nil })
	}))
}

func TestOnlyTheOutermostLoopCountsItsRows(t *testing.T) {
	want := []loop.Progress{{"s", 0, 0}, {"s", 0, 2}, {"s", 1, 2}, {"s", 2, 2}, {"s", 0, 0}}
	assert.Equal(t, want, reportsOf(t, func(ctx context.Context) error {
		loop.Report(ctx, loop.Progress{Stage: "s"})
		return loop.Each(ctx, 2, func(int) error { return loop.Each(ctx, 5, func(int) error { return nil }) })
	}))
}
