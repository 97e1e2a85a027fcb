package ray

import (
	"context"
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/arith/ball64"
)

// pair is Π = (z-a)^j·(z-b)^k, whose first critical point is its saddle.
type pair struct {
	a, b complex128
	j, k int
}

func (p pair) field(t require.TestingT) *Field {
	a, b := exactly(p.a), exactly(p.b)
	saddle := plane.Quo(plane.Add(plane.Scale(a, fine.Int(p.k)), plane.Scale(b, fine.Int(p.j))), plane.Real(fine.Int(p.j+p.k)))
	f, err := NewField(fine, []Root{{a, p.j}, {b, p.k}}, []Root{{saddle, 1}, {a, p.j - 1}, {b, p.k - 1}})
	require.NoError(t, err)
	return f
}

func (p pair) rise(from, to complex128) complex128 {
	return complex(float64(p.j), 0)*cmplx.Log((to-p.a)/(from-p.a)) + complex(float64(p.k), 0)*cmplx.Log((to-p.b)/(from-p.b))
}

func (p pair) slope(z complex128) complex128 {
	return complex(float64(p.j), 0)/(z-p.a) + complex(float64(p.k), 0)/(z-p.b)
}

// label follows a ray in short plain steps. It returns the phase too.
func (p pair) label(z complex128, tilt float64, q complex128) (label int, phase float64) {
	d, n, start := complex(1, tilt), float64(p.j+p.k), cmplx.Log(1+q)
	phase = imag(p.rise(p.a+1, z)-start) + float64(p.k)*cmplx.Phase(p.a+1-p.b)
	saddle, risen := (p.a*complex(float64(p.k), 0)+p.b*complex(float64(p.j), 0))/complex(n, 0), 0i
	for time := 0.0; cmplx.Abs(z) < 1e3; {
		room := min(cmplx.Abs(z-p.a), cmplx.Abs(z-p.b), cmplx.Abs(z-saddle))
		time += 0.02 * room * cmplx.Abs(p.slope(z)) * cmplx.Abs(1+q*cmplx.Exp(-2*d*complex(time, 0)))
		goal := d*complex(time, 0) + cmplx.Log(1+q*cmplx.Exp(-2*d*complex(time, 0))) - start
		for range 3 {
			next := z + (goal-risen)/p.slope(z)
			z, risen = next, risen+p.rise(z, next)
		}
	}
	sheets := math.Round((n*cmplx.Phase(z) - imag(risen+start) - phase) / (2 * math.Pi))
	return int(sheets+100*n) % int(n), phase
}

func drawPair(t *rapid.T) pair {
	a := polar(t, 0.5, 1)
	return pair{a, -a * polar(t, 0.1, 0.4), rapid.IntRange(1, 6).Draw(t, "j"), rapid.IntRange(1, 6).Draw(t, "k")}
}

func TestLabelAgreesWithShortSteps(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, z, q := drawPair(t), polar(t, 0, 1.5)+0.003+0.007i, polar(t, 0, 0.98)
		tilt := rapid.SampledFrom([]float64{0.21, -0.5, 0.5}).Draw(t, "tilt")
		want, phase := p.label(z, tilt, q)
		in := Arithmetic(rapid.IntRange(0, 15).Draw(t, "arithmetic") == 7)
		got, err := p.field(t).Label(context.Background(), in, exactly(z), Course{tilt, exactly(q), phase})
		require.NoError(t, err)
		require.Equal(t, want, got)
	})
}

// star is z^n - 2^(n·exp).
func star(t *testing.T, prec ball.Prec, n, exp int) *Field {
	zeros := make([]Root, n)
	for k := range zeros {
		zeros[k] = Root{plane.Ldexp(plane.Cis(fine.Quo(fine.Mul(fine.Pi(), fine.Int(2*k)), fine.Int(n))), exp), 1}
	}
	f, err := NewField(prec, zeros, []Root{{Multiplicity: n - 1}})
	require.NoError(t, err)
	return f
}

func TestLabelsOfSaddles(t *testing.T) {
	for _, in := range []Arithmetic{Float64, Balls} {
		for _, q := range []complex128{0, 0.9i, -0.99} {
			labels, err := star(t, fine, 5, 0).Labels(t.Context(), in, 0, Course{0.3, exactly(q), math.Pi - cmplx.Phase(1+q)})
			require.NoError(t, err)
			assert.Equal(t, []int{0, 1, 2, 3, 4}, labels)
		}
		// Without a tilt, the rays of (z²-1)³ run along the imaginary axis, where 6·arg z = ±3π.
		labels, err := pair{1, -1, 3, 3}.field(t).Labels(t.Context(), in, 0, Course{Phase: math.Pi})
		require.NoError(t, err)
		assert.Equal(t, []int{1, 4}, labels)
	}
}

func TestRaysThatHaveNoLabelAreLost(t *testing.T) {
	f := pair{1, -1, 1, 1}.field(t)
	wide := ball.Complex{Re: fine.Int(0).Widen(fine.Int(1)), Im: fine.Float(0.5)}
	for _, in := range []Arithmetic{Float64, Balls} {
		for name, c := range map[string]struct {
			from   ball.Complex
			course Course
		}{
			"into the saddle": {exactly(0.5), Course{Phase: math.Pi}},
			"from the saddle": {exactly(0), Course{Tilt: 0.2, Phase: math.Pi}},
			"from a zero":     {exactly(1), Course{Tilt: 0.2}},
			"from a wide box": {wide, Course{Tilt: 0.2, Phase: math.Pi}},
			"too steep":       {exactly(2), Course{Tilt: 0.6}},
			"out of phase":    {exactly(2), Course{Phase: math.Pi}},
		} {
			_, err := f.Label(t.Context(), in, c.from, c.course)
			assert.True(t, loop.WantsMore(err), name)
		}
	}
	// Only the critical point is near this box, so the values of Π are sharp.
	small := ball.Complex{Re: ball.Pow2(-20).Widen(ball.Pow2(-19))}
	_, err := f.Label(t.Context(), Balls, small, Course{Tilt: 0.2, Phase: math.Pi})
	assert.Error(t, err)
}

func chainAt(t require.TestingT, p pair, z complex128, course Course) (chain[ball64.Complex], station[ball64.Complex]) {
	c, err := newChain(discs{}, p.field(t), course, 53)
	require.NoError(t, err)
	return c, c.stationAfter(ball64.Exact(z), ball64.Real(0), ball64.Exact(z))
}

// solve returns the point near z at which Λ has risen by that much.
func (p pair) solve(z, rise complex128) complex128 {
	point := z
	for range 30 {
		point += (rise - p.rise(z, point)) / p.slope(point)
	}
	return point
}

// The guesses of a step may be anything, so here they head the wrong way, and too far.
func TestAdvanceAcceptsOnlyStationsThatHoldTheRay(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, z := drawPair(t), polar(t, 0, 1.5)+0.003+0.007i
		c, s := chainAt(t, p, z, Course{Tilt: 0.2, Damping: exactly(polar(t, 0, 0.9))})
		c.heading = polar(t, 0.5, 1.2)
		for _, pace := range []float64{0.3, 1, 1.2, 1.5, 2, 4} {
			if next, exit, ok := c.advance(s, c.origin(), pace); ok {
				require.Less(t, cmplx.Abs(exit.rise.Mid/s.unit.Mid), 1-1/math.E)
				require.Less(t, cmplx.Abs(p.solve(z, exit.rise.Mid)-next.at.Mid), real(next.radius.Mid))
			}
		}
	})
}

func TestWithinAllowsForTheBend(t *testing.T) {
	c, s := chainAt(t, pair{1, -1, 1, 1}, 2, Course{})
	r := real(s.radius.Mid)
	other := station[ball64.Complex]{at: ball64.Real(2 + r/2), radius: ball64.Real(0.24 * r)}
	assert.False(t, c.within(s, ball64.Real(0.5), other))
	other.radius = ball64.Real(0.26 * r)
	assert.True(t, c.within(s, ball64.Real(0.5), other))
}

func TestFarNeedsRoomAndLittleDamping(t *testing.T) {
	c, _ := chainAt(t, pair{1, -1, 1, 1}, 2, Course{})
	far := func(at, radius, q float64) bool {
		return c.isFar(station[ball64.Complex]{at: ball64.Real(at), radius: ball64.Real(radius)}, mark[ball64.Complex]{q: ball64.Real(q)})
	}
	assert.True(t, far(2, 0.7, 0.06))
	assert.False(t, far(2, 0.8, 0.06))
	assert.False(t, far(2, 0.7, 0.07))
}

func TestSagBoundsTheCurve(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		q, d := polar(t, 0.01, 0.99), complex(1, 0.5)
		c := newCurve(discs{}, Course{Tilt: 0.5, Damping: exactly(q)})
		curve := func(time complex128) complex128 { return d*time + cmplx.Log(1+q*cmplx.Exp(-2*d*time)) - cmplx.Log(1+q) }
		for stride := -8.0; stride < 5; stride++ {
			to := c.after(c.origin(), stride)
			if !to.rise.Finite() {
				continue
			}
			require.Less(t, cmplx.Abs(curve(to.time.Mid)-to.rise.Mid), 1e-11)
			for _, share := range []complex128{0.1, 0.5, 0.9} {
				require.Less(t, cmplx.Abs(curve(share*to.time.Mid)-share*to.rise.Mid)/2, c.sag(c.origin(), to, ball64.Real(2)))
			}
		}
	})
}

func TestSwingAndConfineBoundTheSaddle(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawPair(t)
		f := p.field(t)
		at := nearest(f.distinct[0].At)
		for _, s := range []Saddle{f.Saddle(0), f.roughSaddle(0)} {
			swing := func(u complex128) float64 { return cmplx.Abs(cmplx.Exp(p.rise(at, at+u)) - 1) }
			rho := math.Exp(real(s.logRadius.Mid))
			rim := polar(t, rho, rho)
			require.Less(t, cmplx.Abs((cmplx.Exp(p.rise(at, at+rim))-1)/(cmplx.Exp(s.logFactor.Mid)*rim*rim)-1), wobble)
			require.True(t, fine.Float(swing(0.9*rim)).Less(s.Swing(fine.Float(0.9*rho))))
			require.False(t, s.Swing(fine.Float(1.1*rho)).Finite())
			confined := s.Confine(fine.Float(swing(rim / 4)))
			require.True(t, fine.Float(rho/4).Less(confined) && confined.Less(fine.Float(rho)))
			require.False(t, s.Confine(fine.Float(swing(rim))).Finite())
		}
	})
}

// Points beyond the horizon keep their true size. Here Π = (z-ε)(z-1), and ε = 2^-900.
func TestScalesBeyondFloat64(t *testing.T) {
	const p = ball.Prec(1200)
	small := plane.Real(ball.Pow2(-900))
	f, err := NewField(p, []Root{{small, 1}, {exactly(1), 1}}, []Root{{p.Complex().Ldexp(p.Complex().Add(small, exactly(1)), -1), 1}})
	require.NoError(t, err)
	c := chain[ball.Complex]{curve: newCurve(balls{p}, Course{}), field: f}
	v := f.closeView(ball.Complex{}, ball.Complex{}, none)
	s := c.stationIn(&v, ball.Complex{}, ball.Complex{})
	assert.InDelta(t, -1, real(nearest(plane.Mul(plane.Quo(s.unit, s.radius), small))), 1e-9)
	// For z³-ε³, C is -1/ε³.
	assert.InDelta(t, 2700*math.Ln2, real(star(t, p, 3, -900).Saddle(0).logFactor.Mid), 1e-6)
}

func TestSolveEnclosesARoot(t *testing.T) {
	f, root := pair{1, -1, 1, 1}.field(t), fine.Sqrt(fine.Int(3))
	for _, guess := range []complex128{1.7320508, 1.6, 1.85, 1.73 + 0.1i} {
		got := f.Solve(exactly(2), exactly(guess))
		assert.True(t, plane.Finite(got) && got.Re.Overlaps(root) && got.Im.Sign() == 0, "%v from %v", got, guess)
	}
	for _, guess := range []complex128{0, 1, 1.2, 9} {
		assert.False(t, plane.Finite(f.Solve(exactly(2), exactly(guess))), "%v", guess)
	}
}

func TestNewFieldRefusesBadPoints(t *testing.T) {
	for _, zeros := range [][]Root{{{exactly(1), 2}}, {{exactly(1 << 21), 1}}, {{plane.NaN(), 1}}} {
		_, err := NewField(fine, zeros, nil)
		assert.Error(t, err)
	}
}

// As z²-1 is even, the mirror image of the next station has the same values of Λ.
func TestAdvanceRefusesAnotherSheet(t *testing.T) {
	c, s := chainAt(t, pair{1, -1, 1, 1}, 0.1i, Course{Tilt: 0.2})
	next, _, ok := c.advance(s, c.origin(), 0.5)
	require.True(t, ok)
	s.bend += 2 * s.radius.Mid * (1/(-next.at.Mid-s.at.Mid) - 1/(next.at.Mid-s.at.Mid))
	mirrored, _, ok := c.advance(s, c.origin(), 0.5)
	require.Less(t, cmplx.Abs(mirrored.at.Mid+next.at.Mid), 1e-12)
	assert.False(t, ok)
}

func TestAdvanceNeedsABoundOnTheSag(t *testing.T) {
	c, s := chainAt(t, pair{1, -1, 1, 1}, 2, Course{Damping: exactly(0.95i)})
	entry := c.origin()
	_, _, ok := c.advance(s, entry, 0.5)
	require.True(t, ok)
	entry.pole.Frac.Rad = 2
	_, _, ok = c.advance(s, entry, 0.5)
	assert.False(t, ok)
}

func TestTheFirstStationMustHoldTheStart(t *testing.T) {
	f := star(t, fine, 20, 0)
	c, err := newChain(discs{}, f, Course{Tilt: 0.2, Phase: math.Pi}, 53)
	require.NoError(t, err)
	for blur, holds := range map[float64]bool{0: true, 2: false} {
		s := f.roughSaddle(0)
		s.logFactor.Rad += blur
		s.logRadius.Mid++ // which is true of a pure power
		_, err = c.fromSaddle(t.Context(), f.distinct[0], s)
		assert.Equal(t, holds, err == nil, blur)
	}
}

func TestAStationCoversNoMoreThanItsLiftReaches(t *testing.T) {
	assert.Less(t, covered, 1-1/math.E)
	c, s := chainAt(t, pair{1, -1, 1, 1}, 2, Course{})
	for share, holds := range map[float64]bool{0.999: true, 1.001: false} {
		assert.Equal(t, holds, c.holds(s, ball64.Real(2+share*real(s.radius.Mid))))
	}
}

// The first bound serves a long piece, and the second a short one.
func TestSagFollowsItsFormulas(t *testing.T) {
	const q = 0.5
	c := newCurve(discs{}, Course{Tilt: 0.5, Damping: exactly(q)})
	sag := func(stride float64) float64 { return c.sag(c.origin(), c.after(c.origin(), stride), ball64.Real(1)) }
	assert.InDelta(t, 1.005, sag(3)/(2*q/(1-q)), 0.005)
	pole := 1 + q - math.Sqrt(5)*q/2
	assert.InDelta(t, 1.01, sag(-1)/(5*q/(pole*pole)/4/8), 0.01)
}
