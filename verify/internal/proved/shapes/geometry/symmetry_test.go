package geometry_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/verify/internal/proved/shapes/geometry"
)

// Each pair misses a half turn in one moment, by less than short balls show, or undecidably.
func TestNearSymmetriesAreNone(t *testing.T) {
	for _, text := range []string{
		"disc(-3,1) disc(3,1+1e-60)",
		"disc(-3,1) disc(3,sin(1)^2+cos(1)^2)",
		"disc(-3,1) disc(1e-60,1) disc(3,1)",
		"disc(-3i,1) disc(1e-60*i,1) disc(3i,1)",
		"ellipse(-9,2+(2+1e-60)*i,1) ellipse(9,2+1e-60+2i,1)",
		"ellipse(-9,2+1e-60*i,1) ellipse(9,2-1e-60*i,1)",
	} {
		s, err := geometry.SymmetryOf(t.Context(), shapes(t, text))
		require.NoError(t, err)
		assert.Equal(t, 1, s.Order, text)
	}
}
