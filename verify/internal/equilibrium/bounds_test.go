package equilibrium

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/taylor"
)

func exact(xs ...float64) (balls []ball.Ball) {
	for _, x := range xs {
		balls = append(balls, p.Float(x))
	}
	return balls
}

func radiusOf(x ball.Ball) float64 { return mp.ToFloat64(p, x.Rad()) }

// The errors overlap too much for an input to show one alone, so this compares them with
// docs/proof-intervals.md.
func TestRadiiAreThoseOfTheLemma(t *testing.T) {
	const eta, lambda = 0x1p-20, 0.1875
	ends, zeros := exact(-1, -0.625, -0.375, -0.375+lambda, 0.5, 1), exact(-0.5, 0.125)
	ends[1], ends[4] = ends[1].Widen(p.Float(eta)), ends[4].Widen(p.Float(eta/2))
	set, err := taylor.OnGrid(ends, zeros, 120)
	require.NoError(t, err)
	epsilon := math.Sqrt(8 * eta / lambda)
	for j := range zeros {
		gap, err := set.Gap(t.Context(), j, 50, taylor.Wants{})
		require.NoError(t, err)
		epsilon += math.Abs(mp.ToFloat64(p, gap.Defect))
	}
	m, err := Enclose(t.Context(), ends, zeros, 120, 50)
	require.NoError(t, err)
	require.InEpsilon(t, epsilon, mp.ToFloat64(p, m.Nearby.Error), 1e-6)
	require.InEpsilon(t, epsilon, radiusOf(m.LogCapacity), 1e-6)
	require.InEpsilon(t, 4*epsilon, radiusOf(m.Mean), 1e-6)
	require.InEpsilon(t, eta, radiusOf(m.Nearby.Ends[1]), 1e-6)
	for _, level := range m.Levels {
		require.InEpsilon(t, 3*epsilon, radiusOf(level), 1e-6)
	}
	for _, exponent := range m.Exponents {
		require.InEpsilon(t, epsilon*math.Ceil(5+math.Log2(4/lambda)), radiusOf(exponent), 1e-6)
	}
}

func TestEndsMayMoveLessThanAQuarterOfTheirDistance(t *testing.T) {
	for _, eta := range []float64{0.1249, 0.1251} {
		_, err := Enclose(t.Context(), []ball.Ball{p.Float(0).Widen(p.Float(eta)), p.Float(0.5)}, nil, 60, 20)
		require.Equal(t, eta > 0.125, err != nil, eta)
	}
}

// The side nearer to the set fails first.
func TestBothSlopesMustExceedTheDoubt(t *testing.T) {
	const room = 0.375
	root := func(x float64) float64 { return math.Sqrt(math.Abs((1 - x*x) * (0.25 - x*x))) }
	for _, zero := range []float64{-0.125, 0.125} {
		for epsilon := 0.03; epsilon < 0.04; epsilon += 0.0002 {
			got, err := Nearby{Ends: exact(-1, -0.5, 0.5, 1), Zeros: exact(zero), Error: p.Float(epsilon)}.Critical(t.Context(), p)
			r := 8 * epsilon * root(zero) / room
			if require.Equal(t, r/root(0.125+r)*(room-r) > 2*epsilon, err == nil, epsilon); err == nil {
				require.InEpsilon(t, r, radiusOf(got[0]), 1e-4)
			}
		}
	}
}
