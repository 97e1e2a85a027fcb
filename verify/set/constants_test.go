package set_test

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/exact"
	"mpwalsh/verify/set"
)

func TestConstantsAreSortedAndMerged(t *testing.T) {
	n := func(k int64) exact.Real { return exact.Rat(big.NewRat(k, 1)) }
	pi := exact.Pi()
	s, err := set.UnionOf(t.Context(), [][2]exact.Real{{pi, n(4)}, {n(5), n(7)}, {n(0), pi}, {n(0), n(3)}, {n(6), pi.Add(pi)}}...)
	require.NoError(t, err)
	assert.True(t, s.HasConstants())
	assert.Equal(t, "[[0 3] [0 pi] [pi 4] [5 7] [6 2*pi]]", fmt.Sprint(s.ExactGiven()))
	assert.Equal(t, "[[0 4] [5 7]]", fmt.Sprint(s.ExactIntervals()))
	assert.Nil(t, s.Intervals())

	s, err = set.UnionOf(t.Context(), [2]exact.Real{pi.Sub(pi), n(1)})
	require.NoError(t, err)
	assert.False(t, s.HasConstants())
	assert.Equal(t, "[[0, 1]] [[0 1]]", fmt.Sprint(s.Intervals(), s.ExactIntervals()))
}
