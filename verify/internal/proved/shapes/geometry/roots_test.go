package geometry

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
)

// withRoots returns lead·∏(t−root), times t²+1 if it has a pair, with a leading 0 to spare.
func withRoots[T any](r ring[T], lead int, roots []int, hasPair bool) []T {
	n := func(k int) T { return r.of(fraction(k, 1)) }
	p := []T{n(lead), n(0)}
	for _, root := range roots {
		p = r.convolve(p, []T{n(-root), n(1)})
	}
	if hasPair {
		p = r.convolve(p, []T{n(1), n(0), n(1)})
	}
	return p
}

func TestRootsAreFoundWhereTheyWerePut(t *testing.T) {
	r, rough := reals(t.Context()), balls(filterBits)
	rapid.Check(t, func(t *rapid.T) {
		lead, hasPair := rapid.SampledFrom([]int{-2, 3}), rapid.Bool().Draw(t, "pair")
		even := rapid.Map(rapid.IntRange(-2, 3), func(k int) int { return 2 * k })
		odd := rapid.Map(even, func(k int) int { return k + 1 })
		aLead, aRoots := lead.Draw(t, "a"), rapid.SliceOfN(even, 0, 4).Draw(t, "roots of a")
		bLead, bRoots := lead.Draw(t, "b"), rapid.SliceOfN(odd, 0, 2).Draw(t, "roots of b")
		meets := slices.ContainsFunc(aRoots, func(root int) bool {
			b := bLead
			for _, other := range bRoots {
				b *= root - other
			}
			return root > 0 && b > 0
		})
		require.Equal(t, truth{holds: !meets}, r.hasNoRoot(withRoots(r, aLead, aRoots, hasPair), withRoots(r, bLead, bRoots, false)))
		a, b := withRoots(rough, aLead, aRoots, hasPair), withRoots(rough, bLead, bRoots, false)
		if !slices.Contains(aRoots, 0) {
			require.Equal(t, !meets, rough.staysClear(a[:len(a)-1], b[:len(b)-1]))
		}
	})
}

func TestAWideCoefficientDecidesNothing(t *testing.T) {
	r := balls(filterBits)
	one, wide := r.of(fraction(1, 1)), r.of(exact.Real{}).Widen(ball.Pow2(-9))
	for _, c := range [][2][]ball.Ball{
		{{one, wide}, {one}}, {{wide, one}, {one}}, {{one, one, wide}, {one}}, {{one.Neg(), one}, {wide}},
	} {
		require.Error(t, r.hasNoRoot(c[0], c[1]).err)
		require.False(t, r.hasNoRoot(c[0], c[1]).holds || r.staysClear(c[0], c[1]))
	}
}
