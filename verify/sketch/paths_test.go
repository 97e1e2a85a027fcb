package sketch

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/assert"

	"mpwalsh/verify/internal/unproved/stroke"
)

func TestOnlyPolygonsAreClosed(t *testing.T) {
	sides := []stroke.Stroke{{Start: 0, Velocity: 1}, {Start: 1, Velocity: 1i - 1}, {Start: 1i, Velocity: -1i}}
	assert.Equal(t, Curve{0, 1, 1i, 0}, tracePath(sides, true, nil))
	assert.Equal(t, Curve{0, 1, 1i}, tracePath(sides[:2], false, nil))
	half := []stroke.Stroke{{Start: 1, Velocity: math.Pi * 1i, Turn: math.Pi}}
	curve := tracePath(half, false, nil)
	assert.InDelta(t, 0, cmplx.Abs(curve[len(curve)-1]+1), 1e-15)
	for k, z := range curve[1:] {
		assert.InDelta(t, 1, cmplx.Abs((z+curve[k])/2), 1e-3)
	}
	assert.True(t, tracer{strokes: half}.crossesAxis(0.99999i, 1.00001i))
	assert.False(t, tracer{strokes: half}.crossesAxis(-2i, 0.99999i))
}
