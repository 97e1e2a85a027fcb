package green

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
)

func alone(t *testing.T, a, b complex128) *Evaluator[ball.Ball] {
	e, err := Series[ball.Ball]{Shapes: []Shape[ball.Ball]{{A: point(a), B: point(b)}}, Exponents: exact(1), Terms: make([][]ball.Complex, 1)}.In(fine)
	require.NoError(t, err)
	return e
}

// Along an axis the tangent gives the distance itself, which is negative within the shape.
func TestClearanceIsTheDistanceAlongTheAxes(t *testing.T) {
	const turn = 0.6 + 0.8i
	for _, b := range []float64{0, 0.25, 1} {
		e := alone(t, turn, turn*complex(b, 0))
		require.InDelta(t, 3-(1+b), float(e.At(point(3 * turn)).Clearances[0]), 1e-12)
		require.InDelta(t, 0.5-(1-b), float(e.At(point(0.5i * turn)).Clearances[0]), 1e-12)
	}
}

func TestSupportIsTheGreatestProjection(t *testing.T) {
	const a, b, normal = 1 + 0.5i, 0.2 - 0.4i, 0.3 + 2i
	for _, radius := range []float64{0.8, 1.5} {
		want := 0.0
		for angle := 0.0; angle < 2*math.Pi; angle += 0.001 {
			u := cmplx.Rect(radius, angle)
			want = max(want, real(cmplx.Conj(normal)*(a*u+b/u)))
		}
		require.InEpsilon(t, want, float(alone(t, a, b).Shapes[0].Support(fine, point(normal), fine.Float(radius))), 1e-6)
	}
}

func TestOnlyFarDiscsAreTranslated(t *testing.T) {
	require.True(t, alone(t, 0.3, 0).isFarDisc(0, point(1i), fine.Float(0.299)))
	require.False(t, alone(t, 0.3, 0).isFarDisc(0, point(1i), fine.Float(0.301)))
	for _, b := range []complex128{0.01, 0.01i} {
		require.False(t, alone(t, 0.1, b).isFarDisc(0, point(1i), fine.Float(0.1)))
	}
}
