package equilibrium

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/intervals/taylor"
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
	ends, zeros := exact(-1, -0.625, -0.375, -0.375+lambda, 0.5, 1), exact(-0.5, 0.25)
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
	require.InEpsilon(t, (-1-0.625-0.375-0.375+lambda+0.5+1)/2+0.5-0.25, mp.ToFloat64(p, m.Mean), 1e-6)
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

func TestTheDistanceOfEndsIsTheirDifference(t *testing.T) {
	_, err := Enclose(t.Context(), []ball.Ball{p.Float(0.5).Widen(p.Float(0.07)), p.Float(0.75)}, nil, 60, 20)
	require.ErrorContains(t, err, "told apart")
}

func TestWhatTheIntegralsRefuseIsRefused(t *testing.T) {
	for name, ends := range map[string][]ball.Ball{"out of order": exact(1, 0), "too far out": exact(0, 1.5)} {
		_, err := Enclose(t.Context(), ends, nil, 60, 20)
		require.True(t, loop.WantsMore(err), name)
	}
}

// With few bits, the defect of the true zero is all radius.
func TestTheRadiusOfADefectCounts(t *testing.T) {
	ends := exact(-1, -0.5, 0.5, 1)
	set, err := taylor.OnGrid(ends, exact(0), 60)
	require.NoError(t, err)
	gap, err := set.Gap(t.Context(), 0, 8, taylor.Wants{})
	require.NoError(t, err)
	m, err := Enclose(t.Context(), ends, exact(0), 60, 8)
	require.NoError(t, err)
	require.False(t, m.Nearby.Error.Less(gap.Defect.Rad()))
}

func TestClearanceAndSlopeTakeTheWorstEnds(t *testing.T) {
	n := Nearby{Ends: exact(-1, -0.5, 0.5, 1), Zeros: exact(0)}
	for _, x := range []float64{-0.25, 0.25} {
		require.InEpsilon(t, 0.125, mp.ToFloat64(p, n.Clearance(0, p.Float(x).Widen(p.Float(0.125)))), 1e-6)
	}
	// The outer end does not change the clearance. The farther it is, the less is the slope.
	n.Ends[0] = p.Int(-2).Widen(p.Float(0.25))
	for epsilon := 0.02; epsilon < 0.05; epsilon += 0.0005 {
		n.Error = p.Float(epsilon)
		if got, err := n.Critical(t.Context(), p); err == nil {
			r := radiusOf(got[0])
			require.Greater(t, r/math.Sqrt((2.25-r)*(1+r)*(0.25-r*r))*(0.5-r), 2*epsilon)
		}
	}
}
