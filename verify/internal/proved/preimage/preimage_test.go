package preimage

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/mp/read"
)

func TestExtremeMayLieInAnotherBall(t *testing.T) {
	for _, side := range []int{-1, 1} {
		edge := ball.Prec(32).Int(side)
		wide := ball.Ball{}.Widen(ball.Pow2(0))
		assert.True(t, extreme([]ball.Ball{wide, edge.Ldexp(-20)}, side).Overlaps(edge))
		ordered := []ball.Ball{edge.Ldexp(1), edge.Ldexp(3), edge.Ldexp(2)}
		assert.True(t, ball.Prec(32).Sub(extreme(ordered, side), ordered[1]).IsZero())
	}
}

func TestIsIntervals(t *testing.T) {
	for text, want := range map[string]bool{"z^2-2": true, "z^2-1": true, "z^2-1+1e-30": false, "1/2-z^2": false, "i*z": false} {
		got, err := preimageOf(t, text).IsIntervals(t.Context())
		require.NoError(t, err)
		assert.Equal(t, want, got, text)
	}
}

// The height is |v+√(v²-1)|/2 for the critical value v = -3 or -3i.
func TestHeights(t *testing.T) {
	const p = ball.Prec(200)
	for text, square := range map[string]int{"z^2-3": 8, "i*(z^2-3)": 10} {
		s := preimageOf(t, text)
		system, err := s.System(t.Context(), 64)
		require.NoError(t, err)
		assert.True(t, system.Heights[0].Ldexp(2*s.Scale+1).Overlaps(p.Add(p.Int(3), p.Sqrt(p.Int(square)))), text)
	}
}

func TestAnEndpointIsToldFromACriticalPoint(t *testing.T) {
	e := preimageOf(t, "z^2-4")
	_, err := e.Endpoints(t.Context(), 64)
	require.NoError(t, err)
	e.levelRoots[2] = append(e.levelRoots[2], e.roots[e.gaps[0]].Root)
	_, err = e.Endpoints(t.Context(), 64)
	require.ErrorContains(t, err, "cannot be told from a critical point")
}

func TestALevelNeedsAFiniteDamping(t *testing.T) {
	e := preimageOf(t, "z^2-4")
	_, _, err := e.Levels(t.Context(), 64)
	require.NoError(t, err)
	value := &e.values[e.gaps[0]]
	value.Re = value.Re.Widen(ball.Prec(32).Int(3))
	_, _, err = e.Levels(t.Context(), 64)
	require.ErrorContains(t, err, "cannot be told from [-1,1]")
}

// P has no argument at a zero, so no count may be rounded from it.
func TestACountNeedsAProvedPhase(t *testing.T) {
	e := preimageOf(t, "z^2-4")
	counts, err := e.countByPhase(t.Context())
	require.NoError(t, err)
	require.Equal(t, []int{1, 1}, counts)
	zeros, err := e.solutions(t.Context(), 0)
	require.NoError(t, err)
	e.roots[e.gaps[0]].Root = zeros[0]
	_, err = e.countByPhase(t.Context())
	require.ErrorContains(t, err, "no path from a gap")
}

func TestAPhaseMustLeaveOneCount(t *testing.T) {
	const p = ball.Prec(64)
	for mid, holds := range map[float64]bool{2: true, 1.6: false, 2.4: false} {
		n, ok := halfTurns(p.Mul(p.Float(mid).Widen(p.Float(0.45)), p.Pi()))
		assert.Equal(t, []any{2, holds}, []any{n, ok})
	}
}

func TestDataBeyondEveryPrecisionAreRefused(t *testing.T) {
	const bits = 8 * loop.MaxBits
	s := preimageOf(t, "z^3-4z")
	_, system := s.System(t.Context(), bits)
	_, ends := s.Endpoints(t.Context(), bits)
	_, landmarks := s.Landmarks(t.Context(), bits)
	_, _, levels := s.Levels(t.Context(), bits)
	_, rational := preimageOf(t, "z^2-4").Endpoints(t.Context(), bits) // whose critical point is exact
	for _, err := range []error{system, ends, landmarks, levels, rational} {
		assert.ErrorIs(t, err, loop.ErrPrecision)
	}
}

func TestConstantsBeyondEachSideOfTheSegment(t *testing.T) {
	e := NewExterior(polynomial(t, "z"))
	for _, point := range []string{"sqrt(2)", "-sqrt(2)", "sqrt(2)*i", "-sqrt(2)*i"} {
		z, err := read.Constant(t.Context(), point)
		require.NoError(t, err)
		got, err := e.containsConstant(t.Context(), z)
		require.NoError(t, err)
		assert.False(t, got, point)
	}
}
