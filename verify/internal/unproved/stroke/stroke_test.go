package stroke_test

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/exact"
	"mpwalsh/verify/internal/proved/shapes/geometry"
	"mpwalsh/verify/internal/unproved/stroke"
	"mpwalsh/verify/set"
)

func strokes(t *testing.T, text string) []stroke.Stroke {
	s, err := set.ParseShapes(t.Context(), text)
	require.NoError(t, err)
	path, _ := s.Figures()[0].(set.Path)
	return stroke.Of(geometry.Shape{Kind: path.Kind, Vertices: path.Vertices}).In(exact.Complex{}, 0)
}

func TestArcsRunAlongTheirCircle(t *testing.T) {
	for text, turn := range map[string]float64{
		"arc(1, exp(i/9), i)": math.Pi / 2, "arc(1, -1, i)": -3 * math.Pi / 2, "arc(1, i, exp(-1e-30i))": 2 * math.Pi,
	} {
		arc := strokes(t, text)[0]
		for _, s := range []float64{0, 0.3, 1} {
			assert.InDelta(t, 0, cmplx.Abs(arc.At(s)-cmplx.Rect(1, turn*s)), 1e-14, text)
		}
	}
	assert.Equal(t, 1+0i, strokes(t, "arc(0, 1+1e-400i, 2)")[0].At(0.5))
}

func TestDistancesAndCrossings(t *testing.T) {
	arc, side := strokes(t, "arc(1, -1, i)")[0], strokes(t, "polygon(i, 0, 2)")[1]
	assert.InDelta(t, 2, arc.Distance(-3), 1e-14)
	assert.InDelta(t, math.Sqrt(8), arc.Distance(2+3i), 1e-14)
	assert.InDelta(t, 1, side.Distance(1+1i), 1e-14)
	assert.InDelta(t, 5, side.Distance(5+4i), 1e-14)
	for ends, want := range map[[2]complex128][2]bool{
		{0.5 + 0.1i, 0.5 - 2i}: {true, true}, {0.1 + 0.1i, 2 + 2i}: {false, false}, {-2 - 0.9i, 2 - 0.9i}: {true, false},
		{2 - 1i, 2 + 1i}: {false, true}, {3 - 1i, 3 + 1i}: {false, false}, {-0.5i, -0.6i}: {false, false},
	} {
		assert.Equal(t, want, [2]bool{arc.Crosses(ends[0], ends[1]), side.Crosses(ends[0], ends[1])}, ends)
	}
}
