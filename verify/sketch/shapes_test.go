package sketch_test

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/verify/set"
	"mpwalsh/verify/sketch"
)

func drawShapes(t *testing.T, text string) *sketch.Sketch {
	s, err := set.ParseShapes(t.Context(), text)
	require.NoError(t, err)
	drawn, err := sketch.New(t.Context(), s)
	require.NoError(t, err)
	require.True(t, drawn.Filled)
	return drawn
}

// The ellipse with the semi-axes 2 and 1 has Φ⁻¹(w) = w + 3/(4w), outside |w| = 3/2.
func TestCurvesOfAnEllipse(t *testing.T) {
	s := drawShapes(t, "ellipse(0, i, 2)")
	for _, z := range s.Set[0] {
		require.InDelta(t, 1, math.Hypot(real(z)/2, imag(z)), 1e-12)
	}
	for _, w := range s.Boundary[0] {
		require.InDelta(t, 1.5, cmplx.Abs(w), 1e-6)
	}
	require.NotEmpty(t, s.Image.Vertical)
	for i, image := range s.Image.Vertical {
		for _, w := range image {
			require.InDelta(t, real(s.Grid.Vertical[i][0]), real(w+0.75/w), 1e-9)
			require.Greater(t, cmplx.Abs(w), 1.5-1e-9)
		}
	}
}

func TestGridLinesBreakAtEveryShape(t *testing.T) {
	s := drawShapes(t, "segment(-1, 1) disc(3+i, 1/2)")
	require.Len(t, s.Set[0], 2)
	for _, piece := range s.Grid.Vertical {
		assert.False(t, math.Abs(real(piece[0])) < 1 && imag(piece[0])*imag(piece[1]) < 0, piece)
	}
	for _, piece := range slices.Concat(s.Grid.Horizontal, s.Grid.Vertical) {
		along := min(max(real((3+1i-piece[0])/(piece[1]-piece[0])), 0), 1)
		assert.Greater(t, cmplx.Abs(piece[0]+complex(along, 0)*(piece[1]-piece[0])-3-1i), 0.499, piece)
	}
}
