package equilibrium

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
)

const p = ball.Prec(300)

// truth holds the closed forms for the three intervals where low ≤ T_3 ≤ high.
type truth struct {
	ends, critical, levels []ball.Ball
	logCapacity            ball.Ball
}

func cubic(low, high float64) (c truth) {
	solve := func(value float64, branch int) ball.Ball { // cos((arccos value + 2π·branch)/3)
		v := p.Float(value)
		angle := p.Add(p.Atan2(p.Sqrt(p.Sub(p.Int(1), p.Mul(v, v))), v), p.Mul(p.Pi(), p.Int(2*branch)))
		_, cos := p.SinCos(p.Quo(angle, p.Int(3)))
		return cos
	}
	c.ends = []ball.Ball{solve(low, 1), solve(high, 1), solve(high, 2), solve(low, 2), solve(low, 0), solve(high, 0)}
	c.critical = []ball.Ball{p.Float(-0.5), p.Float(0.5)}
	span := p.Sub(p.Float(high), p.Float(low)) // P = (2·T_3 - low - high)/span
	c.logCapacity = p.Quo(p.Log(span.Ldexp(-4)), p.Int(3))
	for _, peak := range []int{2, -2} {
		v := p.Quo(p.Sub(p.Int(peak), p.Add(p.Float(low), p.Float(high))), span).Abs()
		c.levels = append(c.levels, p.Add(c.logCapacity, p.Quo(p.Log(p.Add(v, p.Sqrt(p.Sub(p.Mul(v, v), p.Int(1))))), p.Int(3))))
	}
	return c
}

func TestAnyGuessGivesBallsThatHoldTheTruth(t *testing.T) {
	proved := 0
	rapid.Check(t, func(t *rapid.T) {
		low := rapid.SampledFrom([]float64{-0.9999, -0.9, -0.2, 0.6}).Draw(t, "low")
		c := cubic(low, low+(1-low)*rapid.SampledFrom([]float64{0.001, 0.3, 0.9, 0.9999}).Draw(t, "width"))
		var guesses []ball.Ball
		for _, z := range c.critical {
			miss := math.Ldexp(rapid.Float64Range(-1, 1).Draw(t, "miss"), -rapid.SampledFrom([]int{3, 10, 30, 200}).Draw(t, "bits"))
			guesses = append(guesses, p.Add(z, p.Float(miss)))
		}
		m, err := Enclose(t.Context(), c.ends, guesses, rapid.SampledFrom([]int{14, 30, 280}).Draw(t, "grid"), 100)
		if err != nil {
			require.True(t, loop.WantsMore(err))
			return
		}
		require.True(t, m.LogCapacity.Overlaps(c.logCapacity), "capacity")
		require.True(t, m.Mean.Overlaps(ball.Ball{}), "mean")
		for _, exponent := range m.Exponents {
			require.True(t, p.Mul(exponent, p.Int(3)).Overlaps(p.Int(1)), "exponent")
		}
		critical, err := m.Nearby.Critical(t.Context(), p)
		for j, level := range c.levels {
			require.True(t, m.Levels[j].Overlaps(level), "level")
			require.True(t, err != nil || critical[j].Overlaps(c.critical[j]), "critical point")
		}
		for i, end := range c.ends {
			require.True(t, m.Nearby.Ends[i].Overlaps(end), "end")
		}
		if err == nil {
			proved++
		}
	})
	require.Positive(t, proved)
}

func TestGoodGuessesGiveTightBalls(t *testing.T) {
	c := cubic(-0.2, 0.9)
	m, err := Enclose(t.Context(), c.ends, c.critical, 280, 120)
	require.NoError(t, err)
	critical, err := m.Nearby.Critical(t.Context(), p)
	require.NoError(t, err)
	for _, x := range []ball.Ball{m.LogCapacity, m.Levels[0], m.Exponents[1], critical[1]} {
		require.Greater(t, x.Accuracy(), 108)
	}
}

// One interval has no defect, so only the drift covers its rounded ends.
func TestRoundedEndsAreCovered(t *testing.T) {
	third := p.Quo(p.Int(1), p.Int(3))
	m, err := Enclose(t.Context(), []ball.Ball{{}, third}, nil, 20, 100)
	require.NoError(t, err)
	require.True(t, m.LogCapacity.Overlaps(p.Log(third.Ldexp(-2))))
}

func TestEndsThatMayMeetAreRefused(t *testing.T) {
	_, err := Enclose(t.Context(), []ball.Ball{p.Float(0).Widen(p.Float(0.2)), p.Float(0.5)}, nil, 60, 20)
	require.ErrorContains(t, err, "told apart")
}

// A zero of g̃′ is no zero of g′ unless the slope beside it exceeds the doubt, in the gap.
func TestCriticalNeedsASignChange(t *testing.T) {
	n := Nearby{Ends: []ball.Ball{p.Int(-1), p.Float(-0.5), p.Float(0.5), p.Int(1)}, Zeros: []ball.Ball{p.Float(0.125)}}
	for _, epsilon := range []float64{0.1, 10} {
		n.Error = p.Float(epsilon)
		_, err := n.Critical(t.Context(), p)
		require.ErrorContains(t, err, "could not be enclosed")
	}
	require.True(t, n.Clearance(0, p.Float(0.75)).IsZero() && n.Clearance(0, p.Float(-0.75)).IsZero())
}
