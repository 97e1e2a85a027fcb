package set_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/exact"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/set"
)

func TestEndsThatAreNotProvedInOrderAreRefused(t *testing.T) {
	_, err := set.ParseIntervals(t.Context(), "[pi,pi]")
	require.ErrorContains(t, err, "zero or negative length")
	_, err = set.ParseIntervals(t.Context(), "[0,1] [sin(1)^2+cos(1)^2,2]")
	require.ErrorIs(t, err, loop.ErrPrecision)
}

func TestBadShapesAreRefused(t *testing.T) {
	pi, origin := exact.Pi(), exact.Complex{}
	for _, shapes := range [][]set.Shape{
		{set.Disc(origin, exact.Real{})},
		{set.Disc(origin, pi.Neg())},
		{set.Segment(origin, origin)},
		{set.Ellipse(origin, origin, pi)},
		{set.Disc(origin, pi), set.Disc(exact.Complex{Re: pi.Add(pi)}, pi)},
	} {
		_, err := set.Shapes(t.Context(), shapes...)
		assert.Error(t, err, shapes)
	}
}

func TestTwoPowerSumsDoNotMakeAPreimage(t *testing.T) {
	s, err := union("0 1 2 4 8 10 12 13")
	require.NoError(t, err)
	_, found, err := s.Recognize(t.Context())
	require.NoError(t, err)
	assert.False(t, found)
}
