package shapes_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/verify/internal/proved/shapes"
	"mpwalsh/verify/internal/testtools/kindtest"
)

// An arc of the unit circle with the angle α has the capacity sin(α/4), and g(0) = -log of that.
func TestTheGreensFunctionOfAnArc(t *testing.T) {
	for text, angle := range map[string]float64{"arc(1,3/5+4i/5,i)": math.Pi / 2, "arc(1,-i,i)": 3 * math.Pi / 2} {
		s := kindtest.Must[*shapes.Set](t, text)
		capacity, err := s.EncloseCapacity(t.Context(), 32)
		require.NoError(t, err)
		kindtest.AssertNear(t, math.Sin(angle/4), capacity.Ldexp(s.Scale), text)
		g, err := s.Green(t.Context(), kindtest.Point(0), 32)
		require.NoError(t, err)
		kindtest.AssertNear(t, -math.Log(math.Sin(angle/4)), g, text)
	}
}

// The mean of these vertices lies outside the shape, where 1/ξ would have a pole.
func TestTheCenterOfAPathLiesInIt(t *testing.T) {
	for _, text := range []string{"polygon(0,9,9+i,1+i,1+9i,9i)", "polyline(9,0,9i)"} {
		s := kindtest.Must[*shapes.Set](t, text)
		inside, err := s.Contains(t.Context(), s.Center(0))
		assert.True(t, inside && err == nil, text)
	}
}

// A path has no semi-axes, so its disc is not known exactly. This one has the center 10 and the radius 1.
func TestDiscContainsNoPointOfAPath(t *testing.T) {
	assert.False(t, kindtest.Must[*shapes.Set](t, "polyline(8,12)").DiscContains(t.Context(), kindtest.Point(0)))
}
