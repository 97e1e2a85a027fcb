package shape

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
)

func TestExtremeMayLieInAnotherBall(t *testing.T) {
	for _, side := range []int{-1, 1} {
		edge := ball.Prec(32).Int(side)
		wide := ball.Ball{}.Widen(ball.Pow2(0))
		assert.True(t, extreme([]ball.Ball{wide, edge.Ldexp(-20)}, side).Overlaps(edge))
	}
}

func TestIsIntervals(t *testing.T) {
	for text, want := range map[string]bool{"z^2-2": true, "z^2-1": true, "z^2-1+1e-30": false, "1/2-z^2": false, "i*z": false} {
		got, err := preimageOf(t, text).IsIntervals(t.Context())
		require.NoError(t, err)
		assert.Equal(t, want, got, text)
	}
}

// The height is |v+√(v²-1)|/2 for the critical value v = -2 or -2i.
func TestHeights(t *testing.T) {
	const p = ball.Prec(200)
	for text, square := range map[string]int{"z^2-2": 3, "i*(z^2-2)": 5} {
		s := preimageOf(t, text)
		system, err := s.Line.System(t.Context(), 64)
		require.NoError(t, err)
		assert.True(t, system.Heights[0].Ldexp(2*s.Scale+1).Overlaps(p.Add(p.Int(2), p.Sqrt(p.Int(square)))), text)
	}
}
