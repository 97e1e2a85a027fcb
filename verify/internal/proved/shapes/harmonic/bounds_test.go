package harmonic

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/green"
	"mpwalsh/verify/internal/proved/arith/ball64"
	"mpwalsh/verify/internal/proved/plane/ray"
	"mpwalsh/verify/internal/testtools/interrupt"
)

// Most bounds have so much slack that no input shows one term alone. These tests compare them with
// the formulas of docs/proof-shapes.md.

func float(x ball.Ball) float64 { return real(realOf(x).Mid) }

// crude encloses a poor series for two discs. Their distance is 5/8.
func crude(t *testing.T) *Function {
	normals := [][]complex128{{0, -2}, {2, 0}}
	f, err := Enclose(background, []green.Shape[ball.Ball]{{Center: at(-0.5), A: at(0.25)}, {Center: at(0.5), A: at(0.125)}}, Guess{
		Series: green.Series[ball.Ball]{Exponents: []ball.Ball{p.Int(7), p.Float(0.25)}, LogCapacity: p.Int(-2),
			Terms: [][]ball.Complex{{at(0.5 - 0.25i)}, {at(-1), at(0.5i)}}},
		Clear:   green.Annuli{Outer: []float64{2, 3}, Inner: []float64{1, 1}, Normals: normals},
		Bounded: green.Annuli{Outer: []float64{1.25, 1.5}, Inner: []float64{0.5, 0.25}, Normals: normals},
	}, 100)
	require.NoError(t, err)
	return f
}

func TestTheResidualFollowsItsFormula(t *testing.T) {
	f := crude(t)
	require.True(t, p.Sub(f.Series.Exponents[0], p.Float(0.75)).IsZero(), "the exponents sum to 1")
	sizes := []float64{0.75/0.5 + 0.75*(math.Log(8)+16), 1/0.25 + 0.5/0.0625 + 0.25*(math.Log(32)+16)}
	for k, size := range f.sizes([]float64{0.5, 0.25}) {
		require.InEpsilon(t, sizes[k], float(size), 1e-6)
	}
	const modes, rho = 18, 1.25 // of the first disc, which has the larger bound
	largest := 0.0
	for s := range 2 * modes {
		u := cmplx.Rect(1, math.Pi*float64(s)/modes)
		v := 0.125 / (u/4 - 1)
		largest = max(largest, math.Abs(0.75*math.Log(0.25)+0.25*math.Log(cmplx.Abs(u/4-1))+real((0.5-0.25i)/u-v+0.5i*v*v)+2))
	}
	tail := 4 * sizes[1] * math.Pow(rho, -modes) / ((1 - 1/rho) * (1 - 1/rho))
	require.InEpsilon(t, math.Sqrt(2*modes)*(largest+tail)+tail, float(f.Error), 1e-6)
}

func requireRadii(t *testing.T, want float64, z ball.Complex) {
	t.Helper()
	require.InEpsilon(t, want, float(z.Re.Rad()), 1e-6)
	require.InEpsilon(t, want, float(z.Im.Rad()), 1e-6)
}

func TestErrorsFollowFromTheResidual(t *testing.T) {
	f := crude(t)
	epsilon, doubts := float(f.Error), 0.0
	require.InEpsilon(t, epsilon, float(f.LogCapacity().Rad()), 1e-6)
	requireRadii(t, 4*epsilon, f.Mean)
	for k, rho := range []float64{2, 3} {
		doubts += 2 * epsilon / math.Log(rho)
		require.InEpsilon(t, 2*epsilon/math.Log(rho), float(f.Exponents[k].Rad()), 1e-6)
	}
	for z, delta := range map[complex128]float64{0.75: 0.125, -0.875: 0.125, 3: 2.375} {
		wantRest, wantSlope := (60*epsilon+28*doubts)/min(delta, 5.0/16), 2*epsilon/delta
		rest, slope, clearance := f.At(at(z), p)
		require.InEpsilon(t, delta, float(clearance), 1e-6)
		requireRadii(t, wantRest, rest)
		requireRadii(t, wantSlope, slope)
		roughRest, roughSlope, roughClearance := f.Rough(ball64.Exact(z))
		for _, ratio := range []float64{roughRest.Rad / wantRest, roughSlope.Rad / wantSlope, delta / roughClearance} {
			require.InDelta(t, 1.005, ratio, 0.005001)
		}
	}
}

func TestMomentsFollowTheirFormula(t *testing.T) {
	const samples, reach = 6, 0.75
	f := crude(t)
	moments, err := f.momentsFrom(background, f.Series.Shapes, 4, samples)
	require.NoError(t, err)
	for n, moment := range moments {
		epsilon, power := float(f.Error), float64(n)
		requireRadii(t, (2*epsilon*power+16*samples*(1+epsilon)/(1<<samples))*math.Pow(reach, power), moment)
	}
}

func TestFloat64SumsCoverTheirTailAndTheirDisc(t *testing.T) {
	eighth := func(c complex128) *roughShape {
		terms := append(make([]ball.Complex, 7), at(c))
		return &roughen(&Function{Series: green.Series[ball.Ball]{Shapes: pair[:1], Exponents: []ball.Ball{{}}, Terms: [][]ball.Complex{terms}}}).shapes[0]
	}
	for c, v := range map[float64]ball64.Complex{1: {Mid: 0.998, Rad: 0.001}, 0x1p-70: {Mid: 0.999}} {
		sum, weighted := eighth(complex(c, 0)).sums(v)
		want := c * math.Pow(0.999, 8)
		require.Less(t, want, real(sum.Mid)+sum.Rad)
		require.Less(t, 8*want, real(weighted.Mid)+weighted.Rad)
	}
	sum, weighted := eighth(1).sums(ball64.Real(0.5))
	require.Greater(t, sum.Rad, 0.5*8*(0x1p-49+9*0x1p-52))
	require.Greater(t, weighted.Rad, 0.5*8*(8*0x1p-49+9*0x1p-52))
}

// At 0 the pair has W″ = -2, g = log √3 and δ = ½. So K = 72·g.
func TestACriticalPointFollowsItsFormulas(t *testing.T) {
	f, err := Enclose(background, pair, solve(t, 70, pair...), 70)
	require.NoError(t, err)
	const radius = 0x1p-12 // 4|W′/W″| at the guess
	guess, g := ray.Root{At: at(radius / 4), Multiplicity: 1}, math.Log(3)/2
	requireSaddle := func(s ray.Saddle, doubt float64) {
		reach := (2 - doubt) / (8 * 72 * g)
		require.False(t, s.Swing(p.Float(0.992*reach)).Finite())
		require.Greater(t, float(s.Swing(p.Float(0.9*reach))), (2+doubt)*((0.9*reach)*(0.9*reach)))
	}
	point, saddle, err := f.critical(p, guess, false)
	require.NoError(t, err)
	require.InEpsilon(t, radius, float(point.Im.Rad()), 1e-4)
	requireSaddle(saddle, 3*72*g*radius)

	_, _, err = f.critical(p, ray.Root{At: at(1.01 * radius / 2), Multiplicity: 1}, false)
	require.ErrorIs(t, err, errCritical, "beyond δ/1024")

	// A probe at h leaves a doubt of e/h + K·h, for an error e in W′.
	sharp := f.Error
	f.Error = ball.Pow2(-20)
	_, saddle, err = f.critical(p, ray.Root{Multiplicity: 1}, true)
	require.NoError(t, err)
	requireSaddle(saddle, 2*math.Sqrt(72*g*0x1p-18))

	// Rouché's theorem needs 72·g·radius < ½.
	f.Error = sharp
	logCapacity := f.Series.LogCapacity
	for larger, holds := range map[float64]bool{28: true, 29: false} {
		f.Series.LogCapacity = p.Sub(logCapacity, p.Float(larger-g))
		_, _, err = f.critical(p, guess, false)
		require.Equal(t, holds, err == nil, larger)
		f.Series.LogCapacity = p.Sub(logCapacity, p.Float(larger-g-1)).Widen(p.Int(1))
		_, _, err = f.critical(p, guess, false)
		require.Equal(t, holds, err == nil, "the upper end of g counts")
	}

	// The least |F(0)| counts, and a known point has no radius.
	f.Series.LogCapacity, f.Error = logCapacity, ball.Pow2(-30)
	point, _, err = f.critical(p, guess, false)
	require.NoError(t, err)
	require.Greater(t, float(point.Im.Rad()), radius*(1+2e-4))
	point, _, err = f.critical(p, ray.Root{Multiplicity: 1}, true)
	require.True(t, err == nil && point.Re.IsZero())
	_, _, err = f.critical(p, ray.Root{At: at(0.75), Multiplicity: 1}, true)
	require.ErrorIs(t, err, errCritical)
}

func TestAProbeStaysWithinAnEighthOfTheClearance(t *testing.T) {
	for _, delta := range []float64{1, 0.99, 0.51, 1e-9} {
		require.LessOrEqual(t, float(probeFor(p.Int(1), ball.Pow2(-99), p.Float(delta).AbsLower(), 1)), delta/8)
	}
}

// column is three discs of the radius 1/8. The first two are the closest.
func column() ([]green.Shape[ball.Ball], green.Annuli) {
	return []green.Shape[ball.Ball]{{A: at(0.125)}, {Center: at(0.5i), A: at(0.125)}, {Center: at(1.5i), A: at(0.125)}},
		green.Annuli{Outer: []float64{2, 2, 2}, Inner: []float64{1, 1, 1}, Normals: [][]complex128{{0, -1i, -1i}, {1i, 0, -1i}, {1i, 1i, 0}}}
}

func TestTheGapIsTheLeastOfAll(t *testing.T) {
	shapes, annuli := column()
	shapes[1].Center.Im = shapes[1].Center.Im.Widen(ball.Pow2(-4))
	gap, err := checkAnnuli(background, shapes, annuli, true)
	require.NoError(t, err)
	require.InEpsilon(t, (0.25-0.0625)/2, float(gap), 1e-6)

	for name, spoil := range map[string]func(*green.Annuli){
		"outer radii": func(a *green.Annuli) { a.Outer = nil }, "inner radii": func(a *green.Annuli) { a.Inner = nil },
		"normals": func(a *green.Annuli) { a.Normals = nil }, "above 1": func(a *green.Annuli) { a.Inner[2] = 1.1 },
		"negative": func(a *green.Annuli) { a.Inner[2] = -0.5 },
	} {
		shapes, annuli := column()
		spoil(&annuli)
		_, err := checkAnnuli(background, shapes, annuli, false)
		require.ErrorIs(t, err, errAnnuli, name)
	}
}

// A negative exponent counts by its size, and the tail at each shape has the sizes of all others.
func TestTheResidualCountsEveryOtherShape(t *testing.T) {
	shapes, annuli := column()
	guess := Guess{Series: green.Series[ball.Ball]{Exponents: []ball.Ball{{}, p.Float(1.5), p.Float(-0.5)}, Terms: make([][]ball.Complex, 3)}, Clear: annuli, Bounded: annuli}
	guess.Bounded.Outer, guess.Terms[2] = []float64{1.001, 2, 2}, []ball.Complex{at(1)}
	f, err := Enclose(background, shapes, guess, 60)
	require.NoError(t, err)
	require.InEpsilon(t, 1.625, f.Reach, 1e-9)
	tail := 4 * (2*(math.Log(8)+16) + 1) * math.Pow(1.001, -16) * 1001 * 1001
	require.InEpsilon(t, (math.Sqrt(32)+1)*tail, float(f.Error), 1e-5)

	interrupt.Everywhere(t, "mpwalsh/verify/internal/proved/shapes/harmonic", func(ctx context.Context) (string, error) {
		f, err := Enclose(ctx, shapes, guess, 8)
		if err != nil {
			return "", err
		}
		moments, err := f.Moments(ctx, shapes, 2)
		return fmt.Sprint(f.Error, moments), err
	})
	_, err = f.Moments(background, shapes[1:], 2)
	require.Error(t, err)
	guess.Terms[0] = []ball.Complex{plane.NaN()}
	_, err = Enclose(background, shapes, guess, 60)
	require.ErrorIs(t, err, errResidual)
}

func TestASeriesMustFitItsShapes(t *testing.T) {
	two := green.Series[ball.Ball]{Exponents: make([]ball.Ball, 2), Terms: make([][]ball.Complex, 2)}
	small, wide := green.Shape[ball.Ball]{A: at(0.25)}, ball.Complex{Re: p.Int(1).Widen(p.Int(1))}
	for _, c := range []struct {
		refusal string
		shapes  []green.Shape[ball.Ball]
		series  green.Series[ball.Ball]
	}{
		{"each shape needs", nil, green.Series[ball.Ball]{}},
		{"each shape needs", pair, green.Series[ball.Ball]{Terms: two.Terms}},
		{"each shape needs", pair, green.Series[ball.Ball]{Exponents: two.Exponents}},
		{"within 2", []green.Shape[ball.Ball]{small, {A: at(1.25), B: at(1)}}, two},
		{"within 2", []green.Shape[ball.Ball]{small, {A: wide}}, two},
		{"residual", []green.Shape[ball.Ball]{small, small, small, small}, green.Series[ball.Ball]{Exponents: []ball.Ball{{}, p.Float(1.5), p.Float(1.5), p.Int(-3)}, Terms: make([][]ball.Complex, 4)}},
	} {
		require.ErrorContains(t, (&Function{prec: 64}).take(c.shapes, Guess{Series: c.series}), c.refusal)
	}
	var f Function
	require.NoError(t, f.take([]green.Shape[ball.Ball]{small, {A: at(1)}}, Guess{Series: two}))
	require.GreaterOrEqual(t, f.Reach, 1.0)
	f = Function{}
	require.NoError(t, f.take([]green.Shape[ball.Ball]{{A: plane.Ldexp(at(1), -2000)}}, Guess{Series: green.Series[ball.Ball]{Exponents: two.Exponents[1:], Terms: two.Terms[1:]}}))
	require.Positive(t, f.Reach)
}

func TestAClearanceTakesTheWorstOfABall(t *testing.T) {
	f := crude(t)
	for _, x := range []float64{0.04, 0.09} {
		_, _, clearance := f.At(ball.Complex{Re: p.Float(x).Widen(p.Float(0.1))}, p)
		_, _, rough := f.Rough(ball64.Complex{Mid: complex(x, 0), Rad: 0.1})
		want := min(x+0.25, 0.375-x) - 0.1
		require.InEpsilon(t, want, float(clearance), 1e-6)
		require.InEpsilon(t, 0.999*want, rough, 1e-6)
	}
}

// The point is on the long axis, 5/8 from the ellipse.
func TestARoughClearanceIsBelowTheDistance(t *testing.T) {
	for _, turn := range []complex128{cmplx.Rect(1, 0.7), 1i} {
		shape := green.Shape[ball.Ball]{A: at(turn / 4), B: at(turn / 8)}
		for _, blur := range []float64{0, 0.01} {
			shape.A.Re = shape.A.Re.Widen(p.Float(blur))
			f := &Function{gap: p.Int(1), Series: green.Series[ball.Ball]{Shapes: []green.Shape[ball.Ball]{shape}, Exponents: []ball.Ball{{}}, Terms: make([][]ball.Complex, 1)}}
			f.rough = roughen(f)
			_, _, clearance := f.Rough(ball64.Complex{Mid: turn, Rad: blur})
			require.LessOrEqual(t, clearance, 0.999*(0.625-2*blur))
			require.Greater(t, clearance, 0.62-12*blur)
		}
	}
}

func TestARoughDiscCountsAtItsLargest(t *testing.T) {
	f := &Function{Error: p.Int(1).Widen(p.Int(1)), gap: p.Float(0.75).Widen(p.Float(0.25)), drift: p.Int(2).Widen(p.Int(1)), Series: green.Series[ball.Ball]{
		Shapes: []green.Shape[ball.Ball]{{A: ball.Complex{Re: p.Float(0.75).Widen(p.Float(0.25))}}}, Exponents: []ball.Ball{{}}, Terms: make([][]ball.Complex, 1)}}
	f.rough = roughen(f)
	rest, slope, clearance := f.Rough(ball64.Real(3))
	require.True(t, clearance < 2 && rest.Rad >= 3/0.5 && slope.Rad >= 2*2/2)
	_, _, clearance = f.Rough(ball64.Real(0.5))
	require.Zero(t, clearance)

	require.InDelta(t, 0.999*(2-1.001*0.25), leastReal(toTangent(ball64.Complex{Mid: 10, Rad: 1}, ball64.Complex{Mid: 1i, Rad: 1}, ball64.Complex{Mid: 3, Rad: 1})), 1e-9)
}

// One term 3·v², with room for rounding.
func TestFloat64SumsFollowTheirFormula(t *testing.T) {
	terms := []ball.Complex{{}, {Re: p.Int(2).Widen(p.Int(1))}}
	s := roughen(&Function{Series: green.Series[ball.Ball]{Shapes: pair[:1], Exponents: []ball.Ball{{}}, Terms: [][]ball.Complex{terms}}}).shapes[0]
	const tail, steepness = 1.001 * 2 * 3, 1.001 * 4 * 3
	for _, v := range []ball64.Complex{{Mid: 0.5}, {Mid: 0.25, Rad: 0.25}} {
		sum, weighted := s.sums(v)
		perPower, common := v.Rad+0x1p-49*0.5, 0x1p-52*3*0.5*tail
		require.InEpsilon(t, 1.01*(perPower*tail+common), sum.Rad, 1e-6)
		require.InEpsilon(t, 1.01*(perPower*steepness+common), weighted.Rad, 1e-6)
	}
	sum, _ := s.sums(ball64.Real(0x1p-40)) // which leaves out the second term
	require.InEpsilon(t, 1.01*0x1p-80*tail, sum.Rad, 0.01)
	sum, _ = s.sums(ball64.Complex{Mid: 0.9, Rad: 0.2})
	require.False(t, sum.Finite())
	sum, _ = new(roughShape{tails: []float64{0}}).sums(ball64.Real(0.5))
	require.Positive(t, sum.Rad, "for underflow")
}

func TestCriticalPointsMayShareTheirRealPart(t *testing.T) {
	shapes := []green.Shape[ball.Ball]{{Center: at(-1i), A: at(0.125)}, {A: at(0.125)}, {Center: at(1i), A: at(0.125)}}
	f, points := withGuesses(t, shapes)
	_, err := f.WithCritical(background, p, nil, points)
	require.NoError(t, err)
}
