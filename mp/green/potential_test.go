package green

import (
	"context"
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
)

func assertNear(t *testing.T, want complex128, got ball.Complex, about ...any) {
	t.Helper()
	assert.InDelta(t, 0, cmplx.Abs(want-complex(float(got.Re), float(got.Im))), 1e-8, about...)
}

// assertPotential holds a potential to a closed form in the half-plane, and on the real line at xs.
func assertPotential(t *testing.T, w Potential[ball.Ball], value func(complex128) complex128, xs ...float64) {
	t.Helper()
	w = Domain[ball.Ball]{Potential: w}
	slope := func(z complex128) complex128 { return (value(z+1e-5) - value(z-1e-5)) / 2e-5 }
	for _, z := range []complex128{0.3 + 0.7i, -0.8 + 0.4i, -3 + 5i} {
		assertNear(t, value(z), w.Value(t.Context(), point(z)), z)
		assertNear(t, slope(z), w.Slope(point(z)), z)
	}
	for _, x := range xs {
		assert.InDelta(t, real(value(complex(x, 1e-12))), float(w.Level(t.Context(), fine.Float(x))), 1e-8, x)
		assertNear(t, slope(complex(x, 1e-12)), w.Slope(point(complex(x, 0))), x)
	}
}

// cubic is the potential of the three intervals where |2·T_3| ≤ 1, whose ends are cos(kπ/9).
func cubic(z complex128) complex128 {
	p := 8*z*z*z - 6*z
	logs := cmplx.Log(z) + cmplx.Log(z-complex(math.Sqrt(0.75), 0)) + cmplx.Log(z+complex(math.Sqrt(0.75), 0))
	return (logs + cmplx.Log((1+cmplx.Sqrt(1-1/(p*p)))/2)) / 3
}

func TestPotentialsHaveTheirClosedForms(t *testing.T) {
	assertPotential(t, Lemniscate[ball.Ball]{fine, []ball.Complex{point(-2), point(0.5)}, exact(0.25, 0.75)},
		func(z complex128) complex128 { return 0.25*cmplx.Log(z+2) + 0.75*cmplx.Log(z-0.5) }, -5, 0)

	zero := complex(math.Sqrt(0.75), 0)
	assertPotential(t, Preimage[ball.Ball]{fine, point(0.5), 4, []ball.Complex{point(-zero), point(0), point(zero)}, Symmetric}, cubic, -5, -0.4, 0.6, 2)

	rule, err := NewRule(t.Context(), fine, 40)
	require.NoError(t, err)
	set := Intervals[ball.Ball]{Rule: rule, Zeros: exact(-0.5, 0.5)}
	for _, k := range []float64{8, 7, 5, 4, 2, 1} {
		set.Endpoints = append(set.Endpoints, fine.Float(math.Cos(k*math.Pi/9)))
	}
	set, _, err = set.Measure(t.Context())
	require.NoError(t, err)
	assertPotential(t, set, cubic, -5, -0.4, 0.6, 2)
	for _, exponent := range set.Exponents {
		assert.InDelta(t, 1.0/3, float(exponent), 1e-8)
	}
	var shares ball.Ball
	whole := set.Across(t.Context(), 2, func(_ int, _, share ball.Ball) { shares = fine.Add(shares, share) })
	assert.InDelta(t, float(whole), float(shares), 1e-8)
}

func TestAnArgumentIsFoundAcrossTheCut(t *testing.T) {
	across := func(re, im float64) ball.Complex {
		return ball.Complex{Re: fine.Float(re), Im: fine.Float(im).Widen(ball.Pow2(-9))}
	}
	assert.InDelta(t, math.Pi-math.Atan(0.0005), float(someArg(fine, across(-2, 0.001))), 1e-8)
	assert.InDelta(t, 0, float(someArg(fine, across(2, 0))), 1e-8)
	assert.InDelta(t, -0.75*math.Pi, float(someArg(fine, point(-1-1i))), 1e-8)
}

func TestAResidualLosesOnlyPeriods(t *testing.T) {
	for layout, want := range map[Layout]float64{Symmetric: 16, Single: 16 - 6*math.Pi, ConjugatePair: 16 - 5*math.Pi} {
		assertNear(t, complex(2, want), Residual(fine, layout, point(3+17i), point(1+1i)), layout)
	}
}

func TestGapsAndTheirSaddles(t *testing.T) {
	two := Domain[ball.Ball]{Edges: exact(-2, -1, 1, 2), Saddles: exact(0)}
	for want, x := range []float64{-3, 0, 3} {
		gap, outside := two.Gap(fine, fine.Float(x))
		_, has := two.SaddleIn(gap)
		assert.Equal(t, []any{want, true, want == 1}, []any{gap, outside, has})
	}
	_, pair := Domain[ball.Ball]{Saddles: exact(0)}.SaddleIn(0)
	_, single := Domain[ball.Ball]{}.SaddleIn(0)
	_, outside := Domain[ball.Ball]{}.Gap(fine, fine.NaN())
	assert.Equal(t, []bool{true, false, false}, []bool{pair, single, outside})
}

func TestPotentialsWithoutTheirDataAreUndefined(t *testing.T) {
	three, _ := threeIntervals(t)
	one := []ball.Complex{{}}
	broken := []Intervals[ball.Ball]{{Endpoints: exact(-1, 1)}, {Rule: &Rule[ball.Ball]{}, Endpoints: exact(-1, 1)}, {Rule: three.Rule, Endpoints: exact(-1, 1), Zeros: exact(0)}}
	for k, w := range []Potential[ball.Ball]{
		Domain[ball.Ball]{}, broken[0], broken[1], broken[2],
		Lemniscate[ball.Ball]{nil, one, exact(1)}, Lemniscate[ball.Ball]{Arithmetic: fine}, Lemniscate[ball.Ball]{fine, one, exact(1, 1)},
		Preimage[ball.Ball]{Lead: point(1), Zeros: one}, Preimage[ball.Ball]{Arithmetic: fine, Lead: point(9)},
		Preimage[ball.Ball]{fine, point(1), math.MaxInt, one, Symmetric}, Preimage[ball.Ball]{fine, point(1), math.MinInt, one, Symmetric},
	} {
		assert.False(t, w.Value(t.Context(), point(5i)).Re.Finite() || w.Level(t.Context(), fine.Int(5)).Finite() || w.Slope(point(5i)).Re.Finite(), "case %d", k)
	}
	for k, set := range broken {
		_, _, err := set.Measure(t.Context())
		assert.False(t, err == nil || set.Density(fine.Int(2)).Finite() || set.Green(t.Context(), fine.Int(2)).Finite() || set.Across(t.Context(), 0, nil).Finite(), "case %d", k)
	}
	assert.False(t, three.Across(t.Context(), -1, nil).Finite() || three.Across(t.Context(), 5, nil).Finite())
	assert.False(t, three.Value(t.Context(), point(1i)).Re.Finite(), "it has no exponents yet")
	assert.False(t, Preimage[ball.Ball]{}.Phase(t.Context(), point(1i)).Finite())
	_, err := NewRule(t.Context(), mp.Float64{}, 2*loop.MaxBits+1)
	assert.ErrorIs(t, err, loop.ErrPrecision)
}

// A sum that was broken off must not pass for the integral.
func TestAnEndedContextGivesNoValue(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	set, _ := threeIntervals(t)
	_, _, err := set.Measure(ended)
	assert.Error(t, err)
	assert.False(t, set.Across(ended, 0, nil).Finite() || set.Level(ended, fine.Int(9)).Finite() || monic(1i, -1i).Phase(ended, point(9i)).Finite())
	_, err = NewRule(ended, fine, 10)
	assert.Error(t, err)
	_, err = alone(t, 1, 0).Residuals(ended, []int{4})
	assert.Error(t, err)
}

// [-1,-a] ∪ [a,1] has the level log((1+a)/2) at 0.
func TestMeasureGivesTheLevelOfAGap(t *testing.T) {
	rule, err := NewRule(t.Context(), mp.Float64{}, 53)
	require.NoError(t, err)
	_, levels, err := Intervals[float64]{Rule: rule, Endpoints: []float64{-1, -0.6, 0.6, 1}, Zeros: []float64{0}}.Measure(t.Context())
	require.NoError(t, err)
	assert.InDelta(t, math.Log(0.8), levels[0], 1e-13)
}
