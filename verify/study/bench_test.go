package study_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"mpwalsh/verify/study"
)

func BenchmarkFamily(b *testing.B) {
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
