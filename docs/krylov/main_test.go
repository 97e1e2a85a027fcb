package main

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// By Bernstein and Walsh's inequality, no polynomial gets below factor^k.
func TestTheRatioFallsAtTheConvergenceFactor(t *testing.T) {
	factor, ratios, err := measure(t.Context())
	require.NoError(t, err)
	require.Len(t, ratios, degree+1)
	for k, ratio := range ratios {
		excess := ratio / math.Pow(factor, float64(k))
		assert.GreaterOrEqual(t, excess, 1.0, "k = %d", k)
		assert.Less(t, excess, 10.0, "k = %d", k)
	}

	page, err := os.ReadFile("../krylov.md")
	require.NoError(t, err)
	assert.Contains(t, string(page), summary(factor, ratios))
	assert.NoError(t, picture(factor, ratios, filepath.Join(t.TempDir(), "krylov.png")))
}
