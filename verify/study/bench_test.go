package study_test

import (
	"runtime/debug"
	"testing"

	"github.com/stretchr/testify/require"

	"mpwalsh/verify/study"
)

func BenchmarkFamily(b *testing.B) {
	defer debug.SetGCPercent(debug.SetGCPercent(300)) // as the command does
	for _, family := range study.Families() {
		b.Run(family.Name, func(b *testing.B) {
			cases, err := family.Cases(b.Context(), nil, 1)
			require.NoError(b, err)
			for b.Loop() {
				_, err := study.Run(b.Context(), cases, study.Options{})
				require.NoError(b, err)
			}
		})
	}
}
