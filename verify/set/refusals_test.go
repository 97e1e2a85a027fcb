package set_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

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
	for _, text := range []string{"disc(0,0)", "disc(0,-1)", "segment(i,i)", "ellipse(0,0,1)", "ellipse(0,1,0)", "disc(0,1) disc(2,1)"} {
		_, err := set.ParseShapes(t.Context(), text)
		assert.Error(t, err, text)
	}
}

func TestTwoPowerSumsDoNotMakeAPreimage(t *testing.T) {
	s, err := union("0 1 2 4 8 10 12 13")
	require.NoError(t, err)
	_, found, err := s.Recognize(t.Context())
	require.NoError(t, err)
	assert.False(t, found)
}
