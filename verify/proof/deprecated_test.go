package proof_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/green"
	"mpwalsh/verify/internal/proved/intervals/equilibrium"
	"mpwalsh/verify/proof"
)

// The two defects have the same sign in one case, and cancel in the other.
func TestGapZerosAddsTheSizesOfAllDefects(t *testing.T) {
	rule, err := green.NewRule(t.Context(), ball.Prec(80), 50)
	require.NoError(t, err)
	for _, zeros := range [][]float64{{-0.502, 0.502}, {-0.502, 0.5014}} {
		set := green.Intervals[ball.Ball]{Rule: rule, Endpoints: exact(-1, -0.6, -0.4, 0.4, 0.6, 1), Zeros: exact(zeros...)}
		defects := fine.Add(set.Across(t.Context(), 1, nil).AbsUpper(), set.Across(t.Context(), 3, nil).AbsUpper())
		want, err := equilibrium.Nearby{Ends: set.Endpoints, Zeros: set.Zeros, Error: defects}.Critical(t.Context(), 80)
		require.NoError(t, err)
		got, err := proof.GapZeros(t.Context(), 80, set)
		require.NoError(t, err)
		require.InEpsilon(t, radiusOf(want[0]), radiusOf(got[0]), 1e-5)
	}
}

func TestGapZerosNeedsEndsAndZerosInOrder(t *testing.T) {
	rule, err := green.NewRule(t.Context(), ball.Prec(60), 20)
	require.NoError(t, err)
	for _, ends := range [][]float64{{-0.5, -1, 0.5, 1}, {-1, -0.5, 1, 0.5}, {-1, 0.25, 0.5, 1}} {
		_, err := proof.GapZeros(t.Context(), 60, green.Intervals[ball.Ball]{Rule: rule, Endpoints: exact(ends...), Zeros: exact(0)})
		require.ErrorContains(t, err, "in its gap")
	}
	for refusal, set := range map[string]green.Intervals[ball.Ball]{
		"in its gap":      {Rule: rule, Endpoints: exact(-1, -0.5, 0.5, 1), Zeros: exact(0.75)},
		"ℓ-1 zeros":       {Rule: rule, Endpoints: exact(-1, -0.5, 0.5, 1)},
		"quadrature rule": {Endpoints: exact(-1, 1)},
	} {
		_, err := proof.GapZeros(t.Context(), 60, set)
		require.ErrorContains(t, err, refusal)
	}
}

// With a coarse rule, the defect of the true zero is all radius.
func TestGapZerosCountsTheRadiusOfADefect(t *testing.T) {
	rule, err := green.NewRule(t.Context(), ball.Prec(80), 12)
	require.NoError(t, err)
	for _, zero := range []float64{0, 0.001, -0.001} {
		set := green.Intervals[ball.Ball]{Rule: rule, Endpoints: exact(-1, -0.5, 0.5, 1), Zeros: exact(zero)}
		want, err := equilibrium.Nearby{Ends: set.Endpoints, Zeros: set.Zeros, Error: set.Across(t.Context(), 1, nil).AbsUpper()}.Critical(t.Context(), 80)
		require.NoError(t, err)
		got, err := proof.GapZeros(t.Context(), 80, set)
		require.NoError(t, err)
		require.InEpsilon(t, radiusOf(want[0]), radiusOf(got[0]), 1e-8)
	}
}
