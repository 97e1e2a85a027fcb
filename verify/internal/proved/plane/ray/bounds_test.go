package ray

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/ball64"
)

// The bounds of the kernels have slack, so these tests hold each to the formula in its comment.

func assertAtLeast(t *testing.T, least, got float64, name string) {
	t.Helper()
	assert.True(t, least*(1-1e-12) <= got && got < math.Inf(1), "%s: %v is below %v", name, got, least)
}

// Three zeros at the distance 1/8 and one critical point at 1/4.
func TestASurveyHasEachErrorTerm(t *testing.T) {
	for _, v := range []view{{}, {blur: 1e-5}, {relative: 1e-4}} {
		s := v.survey([]complex128{0.25}, []complex128{0.125, 0.125i, -0.125})
		delta, nearness := 1.01*(v.relative+8*v.blur)+0x1p-48, 1.01*8
		slack := 4 * nearness * (2*delta + 0x1p-39)
		assertAtLeast(t, nearness, s.nearness, "nearness")
		assertAtLeast(t, slack, s.bend.Rad, "bend")
		assertAtLeast(t, 1.01*(4*8+2*8*8+slack*nearness), s.spread, "spread")
		assertAtLeast(t, 2*4*delta, s.value.Frac.Rad/math.Sqrt(ball64.Norm(s.value.Frac.Mid)), "value")
	}
	assertAtLeast(t, 0x1p-190, new(view).survey(nil, nil).nearness, "a point beyond the horizon")
	for count, holds := range map[int]bool{3: true, 4: false} {
		v := view{here: 1, relative: 0x1p-10}
		assert.Equal(t, holds, v.survey(make([]complex128, count), nil).value.Frac.Finite(), count)
	}
}

func TestARadiusKeepsBothItsLimits(t *testing.T) {
	assert.InDelta(t, 0.999*0.5/8, survey{nearness: 8}.radius(1), 1e-12)
	assert.InDelta(t, 0.999/4, survey{nearness: 1, bend: ball64.Complex{Mid: 3, Rad: 1}}.radius(1), 1e-12)
}

// Two zeros at 0, seen from a distance and from twice as far.
func TestAChangeHasEachErrorTerm(t *testing.T) {
	for _, v := range []view{{}, {blur: 1e-5}, {relative: 1e-4}} {
		for _, distance := range []float64{0.125, 8} {
			v.zeros, v.here, v.before = make([]complex128, 2), complex(distance, 0), complex(2*distance, 0)
			ratio, _ := v.change()
			assertAtLeast(t, 2*2*(2.1*(2*v.relative+v.blur/distance)+0x1p-48), ratio.Frac.Rad/real(ratio.Frac.Mid), "ratio")
		}
	}
}

func TestLongProductsKeepTheirRange(t *testing.T) {
	for _, here := range []complex128{0x1p-50, -0x1p-50, 0x1p-50i, 0x1p50, -0x1p50i} {
		v, exp := view{here: here}, math.Log2(math.Abs(real(here)+imag(here)))
		assert.InDelta(t, 41*exp, log2(v.survey(make([]complex128, 41), nil).value), 1e-6, here)
		w := winding{product: here}
		for range 40 {
			w.times(complex(math.Exp2(exp), 0))
		}
		assert.InDelta(t, 41*exp, log2(ball64.Exact(w.product).Split(w.exp)), 1e-6, here)
	}
}

func TestOneObtuseFactorSpoilsTheTurn(t *testing.T) {
	for _, factor := range []complex128{0.1 + 1i, 0.1 - 1i} {
		w := winding{product: 1}
		w.times(factor)
		w.times(1)
		assert.True(t, math.IsNaN(w.turn()), factor)
	}
}

func TestTheFarTurnHasEachErrorTerm(t *testing.T) {
	const limit = 0x1p-4 / 6 / 10
	for share, holds := range map[float64]bool{0.99: true, 1.01: false} {
		f := &Field{zeros: make([]ball.Complex, 10), reach: 4, rough: view{blur: share * limit / 4}}
		assert.Equal(t, holds, !math.IsNaN(f.farTurn(ball64.Real(4))), "blur")
		f.rough.blur = 0
		assert.Equal(t, holds, !math.IsNaN(f.farTurn(ball64.Complex{Rad: share * limit / 4})), "the radius of the inverse")
		f.reach, f.rough.blur = 0, share*limit/4
		assert.Equal(t, holds, !math.IsNaN(f.farTurn(ball64.Complex{Rad: 4})), "both")
	}
}

func TestViewsDoubleTheWidestRadius(t *testing.T) {
	const r = 0x1p-6
	wide := ball.Complex{Re: fine.Int(1).Widen(fine.Float(r))}
	f, err := NewField(fine, []Root{{wide, 1}, {exactly(-1), 1}}, []Root{{exactly(0.5), 1}})
	require.NoError(t, err)
	assertAtLeast(t, 2*(r+r), f.roughView(ball64.Complex{Mid: 3, Rad: r}, ball64.Real(3)).blur, "rough")
	v := f.closeView(exactly(0), wide, none)
	assertAtLeast(t, 2*r/(1-r), v.relative, "close")
	assertAtLeast(t, 2*r, math.Ldexp(v.blur, v.unit), "before")

	huge := ball.Complex{Re: ball.Ball{}.Widen(ball.Pow2(31))}
	assert.True(t, math.IsInf(f.roughView(ball64.Complex{Rad: 1 << 31}, ball64.Real(3)).blur, 1))
	assert.True(t, math.IsNaN(real(f.closeView(exactly(0), huge, none).before)))
}

func TestALogarithmNeedsItsSheet(t *testing.T) {
	for turn, holds := range map[float64]bool{1.9: true, 2.1: false, math.NaN(): false} {
		assert.Equal(t, holds, discs{}.log(ball64.Real(1), turn).Finite(), turn)
		assert.Equal(t, holds, plane.Finite(balls{fine}.log(exactly(1), turn)), turn)
	}
	for _, x := range []float64{1 << 30, -1 << 30, math.NaN()} {
		assert.False(t, pow2(x).Frac.Finite(), x)
	}
}

func TestSagTakesTheWorstOfEachDisc(t *testing.T) {
	c, unit := newCurve(discs{}, Course{Damping: exactly(0.5)}), ball64.Complex{Mid: 1.25, Rad: 0.25}
	from := mark[ball64.Complex]{q: ball64.Complex{Mid: 0.25, Rad: 0.25}, pole: ball64.Wide{Frac: ball64.Real(1)}}
	assertAtLeast(t, 2.01, c.sag(from, mark[ball64.Complex]{time: ball64.Real(8)}, unit), "long")
	const kept = 1 - 2.25*0.5*0.5
	assertAtLeast(t, 0.63*0.5*0.25/(kept*kept), c.sag(from, mark[ball64.Complex]{time: ball64.Complex{Mid: 0.25, Rad: 0.25}}, unit), "short")
}

func TestSwingAndConfineTakeTheWorstOfABall(t *testing.T) {
	s := saddleOf(2, exactly(1), fine.Int(9))
	s.logFactor.Rad = 0.1
	wide := fine.Int(-1).Widen(fine.Int(1))
	assertAtLeast(t, 2*4*math.Exp(0.1), math.Ldexp(s.Swing(wide).Frexp()), "swing")
	assertAtLeast(t, math.Sqrt(2*math.E)*0.999, math.Ldexp(s.Confine(wide).Frexp()), "radius")
}

func TestAStationsPointHasItsRadius(t *testing.T) {
	s := station[ball.Complex]{at: exactly(3 + 1i), radius: exactly(8)}
	point := pointOf(s, exactly(0.25i))
	assert.True(t, point.Re.Overlaps(fine.Int(7)) && point.Im.Overlaps(fine.Int(-3)) && !point.Re.Overlaps(fine.Int(8)))
	assert.False(t, plane.Finite(pointOf(s, ball.Complex{Re: fine.Float(0.4).Widen(fine.Float(0.11))})))

	// Λ′ is 1/100, so the station is wide and its unit is not 1.
	f, err := NewField(fine, []Root{{exactly(0), 1}}, nil)
	require.NoError(t, err)
	assert.True(t, f.Solve(exactly(105), exactly(100)).Re.Overlaps(fine.Int(105)))
}
