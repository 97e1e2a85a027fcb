package ray

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/ball64"
)

const fine = ball.Prec(128)

var plane = fine.Complex()

func exactly(z complex128) ball.Complex {
	return ball.Complex{Re: fine.Float(real(z)), Im: fine.Float(imag(z))}
}

func nearest(z ball.Complex) complex128 { return ball64.Of(z).Narrow().Mid }

func requireHolds(t require.TestingT, x ball64.Wide, z ball.Complex) {
	miss := plane.Abs(plane.Sub(plane.Ldexp(z, -x.Exp), exactly(x.Frac.Mid)))
	require.True(t, x.Frac.Finite() && miss.Less(fine.Float(x.Frac.Rad)), "%v misses by %v", x, miss)
}

// polar draws a point with a size between the two.
func polar(t *rapid.T, least, most float64) complex128 {
	return cmplx.Rect(least+(most-least)*float64(rapid.IntRange(0, 100).Draw(t, "size"))/100, float64(rapid.IntRange(0, 62).Draw(t, "angle"))/10)
}

// drawView returns a view from near 0, with true points as far from its own as it allows.
func drawView(t *rapid.T) (v view, zeros, critical []ball.Complex) {
	errors := rapid.SampledFrom([]float64{0, 1e-7})
	v = view{here: polar(t, 0, 0.1), before: polar(t, 0, 0.1), blur: errors.Draw(t, "blur"), relative: errors.Draw(t, "relative")}
	scale := rapid.SampledFrom([]float64{1, 1, 0x1p90}).Draw(t, "scale")
	draw := func(least int) (mids []complex128, points []ball.Complex) {
		for range rapid.IntRange(least, 12).Draw(t, "count") {
			mid := polar(t, 0.3*scale, 3*scale)
			by := 0.99 * (v.blur + v.relative*cmplx.Abs(mid-v.here))
			mids, points = append(mids, mid), append(points, plane.Add(exactly(mid), exactly(polar(t, by, by))))
		}
		return mids, points
	}
	v.zeros, zeros = draw(1)
	v.critical, critical = draw(0)
	return v, zeros, critical
}

// rational returns ∏(z-tops)/∏(z-bottoms) and its logarithmic derivative.
func rational(z ball.Complex, tops, bottoms []ball.Complex) (value, bend ball.Complex) {
	value = exactly(1)
	for _, top := range tops {
		d := plane.Sub(z, top)
		value, bend = plane.Mul(value, d), plane.Add(bend, plane.Inv(d))
	}
	for _, bottom := range bottoms {
		d := plane.Sub(z, bottom)
		value, bend = plane.Quo(value, d), plane.Sub(bend, plane.Inv(d))
	}
	return value, bend
}

func TestSurveyAgreesWithBalls(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		v, zeros, critical := drawView(t)
		s, here := v.survey(v.critical, v.zeros), exactly(v.here)
		value, bend := rational(here, critical, zeros)
		requireHolds(t, s.value, value)
		requireHolds(t, ball64.Wide{Frac: s.bend}, bend)
		for _, point := range append(zeros, critical...) {
			require.Greater(t, s.nearness*cmplx.Abs(nearest(point)-v.here), 1.0)
		}
		allowed := rapid.SampledFrom([]float64{0.125, 1}).Draw(t, "allowed")
		r := s.radius(allowed)
		require.LessOrEqual(t, r*s.nearness, 0.5)
		for k := range 6 {
			moved, _ := rational(plane.Add(here, exactly(cmplx.Rect(r, float64(k)))), critical, zeros)
			require.Less(t, cmplx.Abs(cmplx.Log(nearest(plane.Quo(moved, value)))), allowed)
		}
	})
}

func TestChangeAgreesWithBalls(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		v, zeros, _ := drawView(t)
		want, wantTurn := exactly(1), 0.0
		for _, zero := range zeros {
			factor := plane.Quo(plane.Sub(exactly(v.here), zero), plane.Sub(exactly(v.before), zero))
			want, wantTurn = plane.Mul(want, factor), wantTurn+cmplx.Phase(nearest(factor))
		}
		ratio, turn := v.change()
		requireHolds(t, ratio, want)
		require.InDelta(t, wantTurn, turn, 0.8)
	})
}

func TestChangeCountsWholeTurns(t *testing.T) {
	for _, angle := range []float64{1, -1} {
		v := view{zeros: make([]complex128, 500), here: cmplx.Rect(8, angle), before: 1}
		ratio, turn := v.change()
		assert.InDelta(t, 500*angle, turn, 0.8)
		assert.InDelta(t, 1500, log2(ratio), 1e-6)
	}
}

// The error of a zero is relative to its distance from here, not from before.
func TestChangeFromBesideAZero(t *testing.T) {
	v := view{zeros: []complex128{1}, before: 1 - 0x1p-10, relative: 0x1p-30}
	ratio, _ := v.change()
	zero := exactly(1 + 0x1p-30)
	requireHolds(t, ratio, plane.Quo(zero, plane.Sub(zero, exactly(v.before))))
}

func TestKernelsRefusePointsThatAreTooNear(t *testing.T) {
	for _, v := range []view{
		{zeros: []complex128{0}, before: 1},
		{zeros: []complex128{0x1p-120}, before: -1},
		{zeros: []complex128{1}, blur: 0.1},
		{zeros: []complex128{1}, relative: 0.1},
	} {
		ratio, turn := v.change()
		assert.True(t, !ratio.Frac.Finite() && math.IsNaN(turn), "%v", v)
		assert.False(t, v.survey(nil, v.zeros).value.Frac.Finite(), "%v", v)
	}
	past := view{zeros: []complex128{0}, here: -1 + 0.1i, before: 1}
	_, turn := past.change()
	assert.True(t, math.IsNaN(turn))
}

func TestViewsKeepTheRadii(t *testing.T) {
	box := func(z complex128) ball.Complex {
		return ball.Complex{Re: fine.Float(real(z)).Widen(ball.Pow2(-20)), Im: fine.Float(imag(z))}
	}
	for _, c := range [][3]ball.Complex{{box(0), exactly(1), exactly(2)}, {exactly(0), box(1), exactly(2)}, {exactly(0), exactly(1), box(2)}} {
		f, err := NewField(fine, []Root{{c[0], 1}}, nil)
		require.NoError(t, err)
		edge := func(z ball.Complex) ball.Complex { return plane.Add(plane.Mid(z), plane.Real(z.Re.Rad())) }
		want := plane.Quo(plane.Sub(edge(c[1]), edge(c[0])), plane.Sub(edge(c[2]), edge(c[0])))
		for _, v := range []view{f.roughView(ball64.Of(c[1]).Narrow(), ball64.Of(c[2]).Narrow()), f.closeView(c[1], c[2], none)} {
			ratio, _ := v.change()
			requireHolds(t, ratio, want)
		}
	}
}

func TestFarTurn(t *testing.T) {
	f, err := NewField(fine, []Root{{exactly(1), 40}}, []Root{{exactly(1), 39}})
	require.NoError(t, err)
	assert.InDelta(t, -40*math.Atan(0.75), f.farTurn(ball64.Exact(0.75i)), 0.9)
	assert.True(t, math.IsNaN(f.farTurn(ball64.Complex{Mid: 0.5i, Rad: 0.1})))
	f.rough.blur = 0.1
	assert.True(t, math.IsNaN(f.farTurn(ball64.Exact(0.5i))))
}

func TestSurveyCountsItsOwnRoundings(t *testing.T) {
	v, want := view{here: 0.7 + 0.1i}, exactly(1)
	const wide = ball.Prec(400)
	for range 300 {
		want = wide.Complex().Quo(want, exactly(v.here))
	}
	requireHolds(t, v.survey(nil, make([]complex128, 300)).value, want)
}

func TestViewsRefuseFarPoints(t *testing.T) {
	f, err := NewField(fine, []Root{{exactly(0), 1}}, nil)
	require.NoError(t, err)
	for far, holds := range map[complex128]bool{0x1p28: true, 0x1p32: false} {
		for _, v := range []view{f.roughView(ball64.Exact(far), ball64.Exact(far)), f.closeView(exactly(1), exactly(far), none)} {
			ratio, _ := v.change()
			assert.Equal(t, holds, ratio.Frac.Finite(), "%v", v)
		}
	}
}

func TestACloseViewLimitsItsExponents(t *testing.T) {
	f, err := NewField(fine, []Root{{exactly(0), 4}}, []Root{{exactly(0), 3}})
	require.NoError(t, err)
	for exp, holds := range map[int]bool{math.MaxInt / 128: true, math.MaxInt / 32: false} {
		here := plane.Ldexp(exactly(1), -exp)
		assert.Equal(t, holds, f.closeView(here, here, none).relative < 1, exp)
	}
}

func TestAFieldLimitsItsPoints(t *testing.T) {
	for zero, holds := range map[complex128]bool{0x1p19: true, 0x1p20: false} {
		_, err := NewField(fine, []Root{{exactly(zero), 1}}, nil)
		assert.Equal(t, holds, err == nil, zero)
	}
}

// Π′ = n·z·(z-A)^m·(z+B)^m, with zeros far nearer to the saddle 0 than A and B. Drawn in, those two are opposite.
func TestPointsBeyondTheHorizonDoNotCancel(t *testing.T) {
	const m = 400
	scaled := func(x complex128, exp int) ball.Complex { return plane.Ldexp(exactly(x), exp) }
	for _, exp := range []int{-200, -199, -150} {
		f, err := NewField(fine, []Root{{scaled(0.51, -400), m + 1}, {scaled(-0.51, -400), m + 1}},
			[]Root{{exactly(0), 1}, {scaled(0.51, exp), m}, {exactly(-0.51), m}})
		require.NoError(t, err)
		rho := math.Exp(real(f.Saddle(0).logRadius.Mid))
		require.Greater(t, rho, 0x1p-300)
		require.Less(t, -m*math.Log1p(-rho/math.Ldexp(0.51, exp)), 0.125, exp)
	}
}

// One point lies at the horizon and the other far beyond it, so each sum has only the first one's term.
func TestASurveyHoldsTheSumsOfPointsThatAreDrawnIn(t *testing.T) {
	v := view{}
	s := v.survey([]complex128{0x1p199, -0x1p199}, nil)
	requireHolds(t, ball64.Wide{Frac: s.bend}, exactly(-0x1p-199))
	assert.Greater(t, v.survey([]complex128{0x1p199}, []complex128{0x1p199}).spread, 0x1p-398)
}
