package harmonic

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"mpwalsh/algo"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/green"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/arith/ball64"
	"mpwalsh/verify/internal/proved/plane/ray"
)

const p = ball.Prec(160)

var (
	plane      = p.Complex()
	background = context.Background()
)

func at(z complex128) ball.Complex { return ball.Complex{Re: p.Float(real(z)), Im: p.Float(imag(z))} }

func meets(a, b ball.Complex) bool { return a.Re.Overlaps(b.Re) && a.Im.Overlaps(b.Im) }

func solve(t require.TestingT, accuracy int, shapes ...green.Shape[ball.Ball]) Guess {
	r, err := algo.SolveShapes(background, p, algo.ShapeResult[ball.Ball]{Series: green.Series[ball.Ball]{Shapes: shapes}}, accuracy)
	require.NoError(t, err)
	return Guess{r.Series, r.Clear, r.Bounded}
}

// pair is ±[½,1]. Its capacity is √3/4, and W′ = z/√((z²-1)(z²-¼)).
var pair = []green.Shape[ball.Ball]{{Center: at(-0.75), A: at(0.125), B: at(0.125)}, {Center: at(0.75), A: at(0.125), B: at(0.125)}}

// pairTruth returns W - Σ log(z∓¾)/2 and W′, for Re z² > 1 or near the imaginary axis.
func pairTruth(z ball.Complex) (rest, slope ball.Complex) {
	square := plane.Mul(z, z)
	middle := plane.Sub(square, at(0.625))
	root := plane.Mul(middle, plane.Sqrt(plane.Sub(at(1), plane.Quo(at(0.140625), plane.Mul(middle, middle)))))
	return plane.Ldexp(plane.Log(plane.Quo(plane.Add(middle, root), plane.Ldexp(plane.Sub(square, at(0.5625)), 1))), -1), plane.Quo(z, root)
}

func spoil(t *rapid.T, g Guess) Guess {
	change := math.Ldexp(rapid.Float64Range(0.5, 1).Draw(t, "change"), -rapid.IntRange(4, 40).Draw(t, "bits"))
	g.Terms, g.Exponents = [][]ball.Complex{slices.Clone(g.Terms[0]), slices.Clone(g.Terms[1])}, slices.Clone(g.Exponents)
	switch k, n := rapid.IntRange(0, 1).Draw(t, "shape"), rapid.IntRange(0, 8).Draw(t, "term"); rapid.IntRange(0, 4).Draw(t, "fault") {
	case 0:
		g.Terms[k] = g.Terms[k][:n]
	case 1:
		g.Terms[k][n] = plane.Add(g.Terms[k][n], at(complex(change, 0)))
	case 2:
		g.Terms[k][n] = plane.Add(g.Terms[k][n], at(complex(0, change)))
	case 3:
		g.Exponents[k] = p.Add(g.Exponents[k], p.Float(change))
	default:
		g.LogCapacity = p.Add(g.LogCapacity, p.Float(change))
	}
	return g
}

func TestASpoiltSeriesStillHoldsTheTruth(t *testing.T) {
	good, critical := solve(t, 70, pair...), 0
	rapid.Check(t, func(t *rapid.T) {
		f, err := Enclose(background, pair, spoil(t, good), 50)
		require.NoError(t, err)
		require.True(t, f.LogCapacity().Overlaps(p.Log(p.Sqrt(p.Int(3)).Ldexp(-2))), "capacity")
		require.True(t, f.Exponents[0].Overlaps(p.Float(0.5)) && f.Exponents[1].Overlaps(p.Float(0.5)), "exponents")
		require.True(t, meets(f.Mean, at(0)), "mean")
		z := at(rapid.SampledFrom([]complex128{0.1i, 1.01, -1.5 + 0.1i, 0.75 + 0.01i, 40}).Draw(t, "point"))
		wantRest, wantSlope := pairTruth(z)
		rest, slope, clearance := f.At(z, p)
		require.True(t, plane.Finite(rest) && meets(rest, wantRest) && meets(slope, wantSlope), "balls")
		roughRest, roughSlope, roughClearance := f.Rough(discOf(z))
		require.True(t, meets(ball64.Wide{Frac: roughRest}.Ball(), wantRest) && meets(ball64.Wide{Frac: roughSlope}.Ball(), wantSlope), "float64")
		require.InEpsilon(t, real(realOf(clearance).Mid), roughClearance, 0.01)
		miss := math.Ldexp(1, -rapid.IntRange(2, 30).Draw(t, "miss"))
		if d, err := f.WithCritical(background, p, nil, []ball.Complex{at(complex(miss, miss))}); err == nil {
			critical++
			require.True(t, meets(d.Critical[0].At, at(0)), "critical point")
		} else {
			require.True(t, loop.WantsMore(err))
		}
	})
	require.Positive(t, critical)
}

// With a series far better than float64, only the rounding terms cover its twin.
func TestFloat64CoversItsRounding(t *testing.T) {
	f, err := Enclose(background, pair, solve(t, 110, pair...), 110)
	require.NoError(t, err)
	require.Less(t, f.Error.Log2(), -100)
	rapid.Check(t, func(t *rapid.T) {
		v := ball64.Complex{Mid: complex(rapid.Float64Range(-0.7, 0.7).Draw(t, "re"), rapid.Float64Range(-0.7, 0.7).Draw(t, "im")), Rad: rapid.SampledFrom([]float64{0, 1e-6}).Draw(t, "radius")}
		sum, weighted := f.rough.shapes[0].sums(v)
		var want, wantWeighted ball.Complex
		truth := plane.Add(at(v.Mid), at(complex(v.Rad, 0)))
		for n, term := range slices.Backward(f.Series.Terms[0]) {
			want, wantWeighted = plane.Mul(plane.Add(want, term), truth), plane.Mul(plane.Add(wantWeighted, plane.Scale(term, p.Int(n+1))), truth)
		}
		require.True(t, meets(ball64.Wide{Frac: sum}.Ball(), want) && meets(ball64.Wide{Frac: weighted}.Ball(), wantWeighted))
	})
	sum, _ := f.rough.shapes[0].sums(ball64.Real(1.001))
	require.False(t, sum.Finite())
}

// The term i·u^-n vanishes at the 2n-th roots of unity, and is 1 between them.
func TestAResidualCannotHideBetweenSamples(t *testing.T) {
	circle := []green.Shape[ball.Ball]{{A: at(1)}}
	for _, degree := range []int{1, 4, 16, 64} {
		g := solve(t, 40, circle...)
		g.Terms[0] = append(make([]ball.Complex, degree-1), at(1i))
		f, err := Enclose(background, circle, g, 8)
		require.NoError(t, err)
		require.False(t, f.Error.Less(p.Int(1)))
	}
	// Between the samples, a polynomial of a lower degree exceeds them.
	g := solve(t, 40, circle...)
	g.Terms[0] = []ball.Complex{at(1 + 1i)}
	f, err := Enclose(background, circle, g, 8)
	require.NoError(t, err)
	require.False(t, f.Error.Less(p.Float(1.41)))
}

func TestNarrowAnnuliLeaveATail(t *testing.T) {
	g := solve(t, 60, pair...)
	g.Bounded.Outer = []float64{1.01, 1.01}
	f, err := Enclose(background, pair, g, 60)
	require.NoError(t, err)
	require.Positive(t, f.Error.Log2())
}

func TestFalseAnnuliAreRefused(t *testing.T) {
	discs := []green.Shape[ball.Ball]{{Center: at(-0.5), A: at(0.25)}, {Center: at(0.5), A: at(0.25), B: at(0.0625)}}
	for name, change := range map[string]func(g *Guess){
		"too wide":         func(g *Guess) { g.Bounded.Outer[0] = 4 },
		"not clear":        func(g *Guess) { g.Clear.Outer[0] = 3 },
		"clear by inner":   func(g *Guess) { g.Clear.Inner = []float64{0.9, 0.9} },
		"inside out":       func(g *Guess) { g.Clear.Outer[0] = 0.5 },
		"past the foci":    func(g *Guess) { g.Bounded.Inner[1] = 0.49 },
		"negative radius":  func(g *Guess) { g.Bounded.Inner[0] = -g.Bounded.Inner[0] },
		"a wrong normal":   func(g *Guess) { g.Bounded.Normals[0][1] = 1i },
		"no normal":        func(g *Guess) { g.Bounded.Normals[0] = nil },
		"a large exponent": func(g *Guess) { g.Exponents[1] = ball.Pow2(50) },
	} {
		g := solve(t, 30, discs...)
		change(&g)
		_, err := Enclose(background, discs, g, 30)
		require.True(t, loop.WantsMore(err), name)
	}
	large := []green.Shape[ball.Ball]{{Center: at(1), A: at(1.5)}}
	_, err := Enclose(background, large, solve(t, 30, large...), 30)
	require.ErrorContains(t, err, "within 2")
	g := solve(t, 30, discs[0])
	g.Bounded.Outer[0] = 0x1p40
	_, err = Enclose(background, discs[:1], g, 30)
	require.ErrorIs(t, err, errAnnuli)
}

func TestPointsOfTheShapesHaveNoValue(t *testing.T) {
	shapes := []green.Shape[ball.Ball]{{Center: at(-0.5), A: at(0.25)}, {Center: at(0.5), A: at(0.25), B: at(0.0625)}}
	f, err := Enclose(background, shapes, solve(t, 30, shapes...), 30)
	require.NoError(t, err)
	for _, z := range []complex128{-0.2501, -0.25, 0.5 + 0.187i, 0.8125} {
		rest, _, _ := f.At(at(z), p)
		rough, _, _ := f.Rough(ball64.Exact(z))
		require.False(t, plane.Finite(rest) || rough.Finite(), z)
	}
}

// withGuesses encloses the function of some shapes, and guesses its critical points.
func withGuesses(t *testing.T, shapes []green.Shape[ball.Ball]) (*Function, []ball.Complex) {
	g := solve(t, 60, shapes...)
	points, err := algo.ShapeResult[ball.Ball]{Series: g.Series, Accuracy: 60}.CriticalPoints(background, p, nil)
	require.NoError(t, err)
	points, err = algo.ShapeResult[ball.Ball]{Series: g.Series, Accuracy: 60}.PolishCritical(background, p, points)
	require.NoError(t, err)
	f, err := Enclose(background, shapes, g, 60)
	require.NoError(t, err)
	return f, points
}

func TestCriticalPointsMustBeAllAndDistinct(t *testing.T) {
	row := []green.Shape[ball.Ball]{{Center: at(-1), A: at(0.125)}, {A: at(0.125)}, {Center: at(1), A: at(0.125)}}
	f, points := withGuesses(t, row)
	d, err := f.WithCritical(background, p, nil, points)
	require.NoError(t, err)
	require.True(t, meets(d.Critical[0].At, plane.Neg(d.Critical[1].At)))
	_, err = f.WithCritical(background, p, nil, points[:1])
	require.ErrorContains(t, err, "ℓ-1")
	_, err = f.WithCritical(background, p, nil, []ball.Complex{points[0], points[0]})
	require.ErrorIs(t, err, errCritical)
	_, err = f.WithCritical(background, p, []ray.Root{{At: at(0.5i)}}, points)
	require.ErrorIs(t, err, errCritical)
}

// About 0, W = W(0) - z² + O(z⁴) on the branch of pairTruth.
func TestTheSaddleBoundsTheSwing(t *testing.T) {
	f, err := Enclose(background, pair, solve(t, 70, pair...), 70)
	require.NoError(t, err)
	for _, known := range [][]ray.Root{nil, {{Multiplicity: 1}}} {
		d, err := f.WithCritical(background, p, known, make([]ball.Complex, 1-len(known)))
		require.NoError(t, err)
		require.InEpsilon(t, 2e-6, real(realOf(d.Saddle(0).Swing(p.Float(1e-3))).Mid), 0.01)
		require.False(t, d.Saddle(0).Swing(p.Float(0.5/8)).Finite())
	}
}

// For the pair, z·W′ = 1 + (5/8)/z² + (59/128)/z⁴ + ….
func TestMomentsCoverAliasingAndTheResidual(t *testing.T) {
	good := solve(t, 70, pair...)
	check := func(t require.TestingT, g Guess, samples int) {
		f, err := Enclose(background, pair, g, 70)
		require.NoError(t, err)
		moments, err := f.momentsFrom(background, pair, 5, samples)
		require.NoError(t, err)
		for n, want := range []complex128{1, 0, 0.625, 0, 59.0 / 128} {
			require.True(t, plane.Finite(moments[n]) && meets(moments[n], at(want)), n)
		}
	}
	check(t, good, 6)
	rapid.Check(t, func(t *rapid.T) { check(t, spoil(t, good), 60) })
}
