package series

import (
	"context"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/ball64"
	"mpwalsh/verify/internal/testtools/interrupt"
)

func boundaryOf(t *testing.T, s Series, accuracy int) *Boundary {
	t.Helper()
	require.NoError(t, s.Validate())
	c, err := s.In(accuracy).Boundary(t.Context(), 0)
	require.NoError(t, err)
	return c
}

func supOf(t *testing.T, s Series, accuracy int) float64 {
	t.Helper()
	sup, err := boundaryOf(t, s, accuracy).Sup(t.Context())
	require.NoError(t, err)
	return float(sup)
}

// onUnit is the trace on the curve z = t.
func onUnit(t *testing.T, s Series) (*Trace, curve) {
	t.Helper()
	e := s.In(40)
	trace, err := e.trace(t.Context(), Frame{Radius: fine.Int(1)}, none)
	require.NoError(t, err)
	return trace, trace.bentOf(Piece{Half: exactly(1)})
}

// A disc about 0 with its image: log|z-3| - log|z-1/3| is log 3 on the unit circle, and log(1-v/3) is a series.
func mirrored(wrong complex128) Series {
	coefficients := make([]complex128, 45)
	for n := range coefficients {
		coefficients[n] = complex(math.Pow(3, -float64(n+1))/float64(n+1), 0)
	}
	coefficients[30] += wrong
	return Series{[]Outline{unitDisc, outline(3, 0.5, 0)}, []ball.Ball{fine.Int(1), fine.Int(1)}, []Terms{powers(coefficients...), {}}, fine.Log(fine.Int(3))}
}

func TestSupSeesAWrongCoefficient(t *testing.T) {
	assert.Less(t, supOf(t, mirrored(0), 50), 1e-14)
	sup := supOf(t, mirrored(1e-12i), 50)
	assert.True(t, 1e-12 < sup && sup < 6e-12, sup)
	sup2, err := boundaryOf(t, mirrored(cmplx.NaN()), 50).Sup(t.Context())
	assert.False(t, err == nil && sup2.Finite())
}

func TestSupSeesANarrowPeak(t *testing.T) {
	for _, angle := range []float64{1, -2.5} {
		// Re S is near 0, but for 1e-6 of the circle, where it reaches 2e-3.
		b := cmplx.Rect(1-1e-6, angle)
		sup := supOf(t, alone(unitDisc, 1, 0, termsOf([]complex128{b}, 1e-3*b)), 30)
		assert.True(t, 1.999e-3 < sup && sup < 1e-2, sup)
	}
}

// The residual is sin²θ·(cos θ - γ) for θ = πt, which is 0 at all five nodes.
func TestSupOnSeesBetweenItsSamples(t *testing.T) {
	gamma := math.Cos(math.Pi / math.Sqrt2)
	c := boundaryOf(t, alone(unitDisc, 1, gamma/2, powers(0.25, complex(gamma/2, 0), -0.25)), 40)
	p := c.survey(c, 0, 1)
	p.degree = 4
	for j := range 5 {
		require.Less(t, float(c.at(c.nodes(0, 1, 4)(j)).AbsUpper()), 1e-15)
	}
	sup, err := c.supOn(t.Context(), c, p)
	require.NoError(t, err)
	assert.Greater(t, float(sup), -gamma)
}

func TestSupOnAddsEachTerm(t *testing.T) {
	c := boundaryOf(t, alone(unitDisc, 1, 0, Terms{}), 40)
	sup, _ := c.supOn(t.Context(), c, panel{half: 1, rho: 1.5, majorant: 1, degree: 4})
	assert.GreaterOrEqual(t, float(sup), 4/math.Pow(1.5, 4)/0.5)
	vague := alone(unitDisc, 1, 0, Terms{})
	vague.LogCapacity = vague.LogCapacity.Widen(fine.Int(1))
	sup, _ = boundaryOf(t, vague, 40).Sup(t.Context())
	assert.True(t, float(sup) > 1 && sup.Rad().IsZero(), sup)
	for _, middle := range []float64{-0.25, 0.25} { // the largest sample, -1, is the first or the last
		c = boundaryOf(t, alone(unitDisc, 1, 0, powers(-1)), 40)
		sup, _ = c.supOn(t.Context(), c, panel{middle: middle, half: 0.25, rho: 2, degree: 4})
		assert.GreaterOrEqual(t, float(sup), 1+0.45*3)
	}
}

func TestSupHoldsDenseSamples(t *testing.T) {
	for _, s := range []Series{arbitrary(unitSegment, between(0.3+0.01i, 0.5+1i)), arbitrary(unitDisc, between(-1+1.001i, 2+1.001i)), many()} {
		sup, largest := supOf(t, s, 16), 0.0
		for j := range 24 {
			// The plain inverse needs a point off the segment.
			u := cmplx.Rect(1+1e-12, float64(j)*math.Pi/12+0.01)
			o := s.Outlines[0]
			largest = max(largest, math.Abs(float(plainGreen(s, plane.Add(plane.Mul(o.A, exactly(u)), plane.Quo(o.B, exactly(u)))))))
		}
		assert.True(t, largest < sup && sup < 6*largest, "%v and %v", largest, sup)
	}
}

func TestSupBetween(t *testing.T) {
	e := alone(unitSegment, 1, -math.Ln2, Terms{}).In(30)
	for _, ends := range [][2]complex128{{1.001, 3}, {-2 + 0.01i, 0.5 + 0.001i}, {100, 100 + 1i}} {
		sup, err := e.SupBetween(t.Context(), exactly(ends[0]), exactly(ends[1]))
		require.NoError(t, err)
		want := max(real(cmplx.Acosh(ends[0])), real(cmplx.Acosh(ends[1])))
		assert.True(t, want < float(sup) && float(sup) < 5*want, "%v and %v", want, sup)
	}
	// The level is that of the middle, so only the ends show.
	sup, err := alone(outline(0, 0.5, 0), 1, math.Log(1000), Terms{}).In(40).SupBetween(t.Context(), exactly(999.75), exactly(1000.25))
	require.NoError(t, err)
	assert.Greater(t, float(sup), 0.25e-3*(1+2/math.Pi*math.Log(5)))
	for _, ends := range [][2]complex128{{1, 3}, {1 - 1i, 1 + 2i}, {2, cmplx.NaN()}} {
		_, err := e.SupBetween(t.Context(), exactly(ends[0]), exactly(ends[1]))
		require.ErrorIs(t, err, ErrPanels, ends)
	}
}

func TestEllipsesMissEachSingularity(t *testing.T) {
	const at = 0.2 + 0.3i
	for name, s := range map[string]Series{
		"a tip":         alone(between(at, at+5i), 1e-9, 0, Terms{}),
		"the other tip": alone(between(at+5i, at), 1e-9, 0, Terms{}),
		"a focus":       alone(outline(at+1i, 0.625i, 0.4i), 1e-9, 0, Terms{}),
		"a center":      alone(outline(at, 0.1, 0), 1e-9, 0, Terms{}),
		"a pole":        alone(outline(at+1.5i, 1.6, 0), 0, 0, termsOf([]complex128{-0.9375i}, 1e-30)),
	} {
		// A far disc makes each larger ellipse worth having.
		s.Outlines, s.Exponents, s.Terms = append(s.Outlines, outline(30, 1, 0)), append(s.Exponents, fine.Int(1)), append(s.Terms, Terms{})
		trace, c := onUnit(t, s)
		for _, half := range []float64{1, 0.25} {
			p, x := trace.survey(c, 0, half), at/complex(half, 0)
			assert.Less(t, p.rho, math.Exp(real(cmplx.Acosh(x))), name)
			assert.True(t, half == 1 || p.degree > 0, name)
		}
	}
}

func TestPanelsCoverTheCurve(t *testing.T) {
	trace, c := onUnit(t, alone(between(0.3+1e-6i, 1i), 1, 0, powers(1)))
	panels, err := trace.divide(t.Context(), c, 0, 1, trace.survey(c, 0, 1), nil)
	require.NoError(t, err)
	end := -1.0
	for _, p := range panels {
		require.True(t, p.middle-p.half == end && p.degree > 0 && p.rho > 1)
		end = p.middle + p.half
	}
	assert.True(t, end == 1 && len(panels) > 10)
	_, err = trace.divide(t.Context(), c, 0, 1, panels[0], make([]panel, maxPanels+1))
	require.ErrorIs(t, err, ErrPanels)
}

func TestMajorantHoldsEachPart(t *testing.T) {
	c := boundaryOf(t, alone(unitDisc, 1, 0, powers(0, 0, 0, 0, 1)), 40)
	p := c.survey(c, 0.5, 0.125)
	assert.GreaterOrEqual(t, p.majorant, math.Exp(5*math.Pi*0.125*(p.rho-1/p.rho)/2), "own terms")
	rings := math.Round(math.Log(p.rho) / math.Log(ringStep))
	assert.Less(t, p.rho, math.Pow(ringStep, rings)*(1-0x1p-51))
	for name, c := range map[string]struct {
		s    Series
		w    ball64.Complex
		want float64
	}{
		"near terms":     {alone(outline(2i, 1, 0), 0, 0, powers(0, 0, 1)), ball64.Exact(1.5i), 8},
		"near logarithm": {alone(outline(2i, 1, 0), -100, 0, Terms{}), ball64.Real(1e9), 2000},
		"second sheet":   {alone(between(-1+0.1i, 1+0.1i), 0, 0, powers(0, 0, 1)), ball64.Exact(0.85i), 8},
		"far terms":      {alone(outline(20, 1, 0), 1, 0, Terms{}), ball64.Complex{Rad: 10}, 0.69},
	} {
		trace, _ := onUnit(t, c.s)
		got := trace.majorantNear(ball64.Real(0))(c.w, ball64.Undefined)
		assert.True(t, c.want <= got && got < 100*c.want, "%s: %v", name, got)
	}
}

// steps is a curve whose v is 1 on the discs of the first ring, and then a given number.
type steps struct {
	bent
	calls *int
	later float64
}

func (c steps) on(ball64.Complex) (w, v ball64.Complex) {
	if *c.calls++; *c.calls > 1+sectors {
		return w, ball64.Real(c.later)
	}
	return w, roughOne
}

func TestSurveyKeepsItsBestRing(t *testing.T) {
	c := boundaryOf(t, alone(unitDisc, 1, 0, powers(0, 0, 1, 0)), 40)
	for _, later := range []float64{math.NaN(), math.Inf(1), 4e102} {
		p := c.survey(steps{calls: new(int), later: later}, 0, 1)
		assert.True(t, p.degree > 0 && p.rho < ringStep && p.majorant < 4, "%v: %v", later, p)
	}
	assert.GreaterOrEqual(t, c.survey(steps{calls: new(int)}, 0, 1).majorant, 1.0)
}

func TestCellsCoverTheirRings(t *testing.T) {
	for r := range cells {
		for j, cell := range cells[r] {
			for corner := range 4 {
				y := cmplx.Rect(math.Pow(ringStep, float64(r+corner/2)), 2*math.Pi*float64(j+corner%2)/sectors)
				require.Less(t, cmplx.Abs((y+1/y)/2-cell.Mid), cell.Rad)
			}
		}
	}
}

func TestCurvesHoldTheirPoints(t *testing.T) {
	c := boundaryOf(t, alone(outline(5, 0.75, 0.25i), 1, 0, Terms{}), 60)
	scale := complex(float(c.frame.Radius), 0)
	for _, rad := range []float64{1e-9, 0.1, 0.318, 1} {
		w, v := c.on(ball64.Complex{Mid: 0.3 + 0.2i, Rad: rad})
		for _, direction := range []complex128{1, 1i, -1i} {
			u := cmplx.Exp(1i * math.Pi * (0.3 + 0.2i + direction*complex(rad, 0)))
			requireInDisc(t, w, exactly((0.75*u+0.25i/u)/scale))
			requireInDisc(t, v, exactly(1/u))
		}
	}
	round, _ := boundaryOf(t, alone(unitDisc, 1, 0, Terms{}), 60).on(ball64.Complex{Rad: 0.1})
	requireInDisc(t, round, exactly(complex(math.Exp(0.1*math.Pi), 0)))
	line := c.bentOf(Piece{Half: exactly(1i)})
	for _, half := range []float64{0.25, 0.125} {
		for j := range 13 {
			_, cos := fine.SinCos(fine.Quo(fine.Mul(fine.Pi(), fine.Int(j)), fine.Int(12)))
			at := fine.Add(fine.Float(0.5), fine.Mul(fine.Float(half), cos))
			_, v := c.nodes(0.5, half, 12)(j)
			requireBothNear(t, v.Ball(), plane.Cis(fine.Mul(fine.Pi(), at).Neg()), -60)
			w, _ := line.nodes(0.5, half, 12)(j)
			requireBothNear(t, w.Ball(), ball.Complex{Im: at}, -60)
		}
	}
}

func TestFactorSizesHoldDenseSamples(t *testing.T) {
	poles := []complex128{0, 0.5, 0.3 - 0.9i, -0.999999, 1e-200}
	for _, v := range []ball64.Complex{{}, {Mid: 0.5, Rad: 0.2}, {Mid: -0.5, Rad: 0.4}, {Mid: 1i, Rad: 0.01}, {Mid: 1.5, Rad: 0.3}, {Mid: -1}, {Mid: 1e9}} {
		for i, size := range factorSizes(nil, poles, v) {
			for j := range 32 {
				z, b := v.Mid+cmplx.Rect(v.Rad, float64(j)*math.Pi/16), poles[i]
				require.LessOrEqual(t, cmplx.Abs((z-cmplx.Conj(b))/(1-b*z)), size, "%v on %v", b, v)
			}
		}
	}
	assert.InDeltaSlice(t, []float64{1, 1, 1}, factorSizes(nil, poles[:3], ball64.Exact(1i)), 1e-10)
	for _, v := range []ball64.Complex{{Mid: 1.9, Rad: 0.2}, ball64.Undefined, {Rad: math.NaN()}} {
		assert.True(t, math.IsInf(factorSizes(nil, poles, v)[1], 1), v)
	}
}

func TestEnvelopeOutlastsTheRange(t *testing.T) {
	at := func(terms []ball.Complex, picks []int, sizes ...float64) float64 {
		return envelopeOf(terms, picks).at(sizes)
	}
	assert.GreaterOrEqual(t, at([]ball.Complex{exactly(-1), exactly(-2i)}, []int{0, 1}, 3, 5), 33.0)
	assert.GreaterOrEqual(t, at([]ball.Complex{exactly(1)}, []int{0}, 1), 1.001)
	assert.GreaterOrEqual(t, at([]ball.Complex{{Re: ball.Ball{}.Widen(fine.Int(2))}}, []int{0}, 1), 2.0)
	assert.InDelta(t, 0.0702, at([]ball.Complex{exactly(0.01 - 0.01i), exactly(0.01)}, []int{0, 1}, 1, 4), 0.0002)
	assert.Positive(t, at([]ball.Complex{exactly(0x1p-400)}, []int{0}, 0x1p-1000))
	// The product passes through 2^-2000, or the coefficients do.
	assert.GreaterOrEqual(t, at(append(make([]ball.Complex, 3), exactly(1)), []int{0, 0, 1, 1}, 0x1p-1000, 0x1p1000), 1.0)
	assert.GreaterOrEqual(t, at([]ball.Complex{exactly(1), {}, plane.Real(ball.Pow2(-2000))}, []int{0, 1, 1}, 1, 0x1p1000), 2.0)
	for _, c := range []complex128{0, 1, cmplx.NaN()} {
		terms := slices.Repeat([]ball.Complex{exactly(c)}, 2)
		assert.False(t, at(terms, []int{0, 1}, 1, math.Inf(1)) < math.Inf(1) || at(terms, []int{0, 1}, math.NaN(), 1) < math.Inf(1))
	}
}

func TestNoInterruptionPassesUnnoticed(t *testing.T) {
	s := arbitrary(unitDisc, outline(3, 1, 0), outline(30, 1, 1))
	const path = "mpwalsh/verify/internal/proved/shapes/series"
	interrupt.Everywhere(t, path, func(ctx context.Context) (string, error) {
		c, err := s.In(8).Boundary(ctx, 0)
		if err != nil {
			return "", err
		}
		return c.At(1).String(), nil
	})
	interrupt.Everywhere(t, path, func(ctx context.Context) (string, error) {
		e := s.In(8)
		c, err := e.Boundary(ctx, 0)
		if err != nil {
			return "", err
		}
		round, err := c.Sup(ctx)
		if err != nil {
			return "", err
		}
		line, err := e.SupBetween(ctx, exactly(2i), exactly(3i))
		return round.String() + line.String(), err
	})
}
