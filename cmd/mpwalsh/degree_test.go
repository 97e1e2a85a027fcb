package main

import (
	"path/filepath"
	"runtime/debug"
	"testing"

	"github.com/stretchr/testify/require"
)

// BenchmarkHighDegree runs the commands whose unproved work grows fastest with the degree.
func BenchmarkHighDegree(b *testing.B) {
	defer debug.SetGCPercent(debug.SetGCPercent(300)) // as main does
	for _, c := range []struct {
		args []string
		code int
	}{
		{[]string{"verify", "1.05T_200(z)"}, exitWrong}, // float64 loses the components
		{[]string{"plot", "z^100", "-o", filepath.Join(b.TempDir(), "star.png")}, exitDone},
		{[]string{"study", "1.05T_100(z)"}, exitDone},
	} {
		b.Run(c.args[0], func(b *testing.B) {
			for b.Loop() {
				code, _, stderr := execute(b.Context(), c.args...)
				require.Equal(b, c.code, code, stderr)
			}
		})
	}
}
