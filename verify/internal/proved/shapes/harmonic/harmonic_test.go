package harmonic

import (
	"context"
	"math"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/green"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/arith/ball64"
	"mpwalsh/verify/internal/proved/plane/ray"
	"mpwalsh/verify/internal/proved/shapes/series"
	"mpwalsh/verify/internal/unproved/fit"
)

const p = ball.Prec(160)

var (
	plane      = p.Complex()
	background = context.Background()
)

func at(z complex128) ball.Complex { return ball.Complex{Re: p.Float(real(z)), Im: p.Float(imag(z))} }

func meets(a, b ball.Complex) bool {
	return plane.Finite(a) && a.Re.Overlaps(b.Re) && a.Im.Overlaps(b.Im)
}

func solve(accuracy int, outlines ...series.Outline) series.Series {
	var start fit.Result[ball.Ball]
	for _, o := range outlines {
		start.Shapes = append(start.Shapes, green.Shape[ball.Ball]{Center: o.Center, A: o.A, B: o.B})
	}
	r, err := fit.Solve(background, p, start, accuracy)
	if err != nil {
		panic(err)
	}
	return r.Series(p)
}

func enclose(t require.TestingT, guess series.Series, accuracy int) *Function {
	l, err := NewLayout(background, guess.Outlines)
	require.NoError(t, err)
	f, err := l.Enclose(background, guess, accuracy)
	require.NoError(t, err)
	return f
}

// pair is ±[½,1]. Its capacity is √3/4, and W′ = z/√((z²-1)(z²-¼)).
var (
	pair       = []series.Outline{series.Segment(p, at(-1), at(-0.5)), series.Segment(p, at(0.5), at(1))}
	pairSeries = sync.OnceValue(func() series.Series { return solve(70, pair...) })
)

// pairTruth returns W - Σ log(z∓¾)/2, W′ and g.
func pairTruth(z ball.Complex) (rest, slope ball.Complex, g ball.Ball) {
	square := plane.Mul(z, z)
	middle := plane.Sub(square, at(0.625))
	root := plane.Mul(middle, plane.Sqrt(plane.Sub(at(1), plane.Quo(at(0.140625), plane.Mul(middle, middle)))))
	return plane.Ldexp(plane.Log(plane.Quo(plane.Add(middle, root), plane.Ldexp(plane.Sub(square, at(0.5625)), 1))), -1), plane.Quo(z, root),
		p.Log(p.Quo(plane.Abs(plane.Add(middle, root)), p.Float(0.375))).Ldexp(-1)
}

func spoil(t *rapid.T, g series.Series) series.Series {
	change := math.Ldexp(rapid.Float64Range(0.5, 1).Draw(t, "change"), -rapid.IntRange(4, 40).Draw(t, "bits"))
	g.Terms, g.Exponents = slices.Clone(g.Terms), slices.Clone(g.Exponents)
	terms, n := &g.Terms[rapid.IntRange(0, 1).Draw(t, "shape")], rapid.IntRange(0, 8).Draw(t, "term")
	switch terms.Coefficients = slices.Clone(terms.Coefficients); rapid.IntRange(0, 4).Draw(t, "fault") {
	case 0:
		terms.Coefficients, terms.Picks = terms.Coefficients[:n], terms.Picks[:n]
	case 1:
		terms.Coefficients[n] = plane.Add(terms.Coefficients[n], at(complex(change, 0)))
	case 2:
		terms.Coefficients[n] = plane.Add(terms.Coefficients[n], at(complex(0, change)))
	case 3:
		g.Exponents[1] = p.Add(g.Exponents[1], p.Float(change))
	default:
		g.LogCapacity = p.Add(g.LogCapacity, p.Float(change))
	}
	return g
}

func TestASpoiltSeriesStillHoldsTheTruth(t *testing.T) {
	critical := 0
	rapid.Check(t, func(t *rapid.T) {
		f := enclose(t, spoil(t, pairSeries()), 44)
		require.True(t, f.LogCapacity().Overlaps(p.Log(p.Sqrt(p.Int(3)).Ldexp(-2))), "capacity")
		require.True(t, f.Exponents[0].Overlaps(p.Float(0.5)) && f.Exponents[1].Overlaps(p.Float(0.5)), "exponents")
		require.True(t, meets(f.Mean, at(0)), "mean")
		z := at(rapid.SampledFrom([]complex128{0.1i, 1.01, -1.5 + 0.1i, 0.75 + 0.01i, 40}).Draw(t, "point"))
		wantRest, wantSlope, wantGreen := pairTruth(z)
		rest, slope, clearance := f.At(z, p)
		require.True(t, meets(rest, wantRest) && meets(slope, wantSlope) && f.Green(z, p).Overlaps(wantGreen), "balls")
		roughRest, roughSlope, roughClearance := f.Rough(ball64.Of(z).Narrow())
		require.True(t, meets(ball64.Wide{Frac: roughRest}.Ball(), wantRest) && meets(ball64.Wide{Frac: roughSlope}.Ball(), wantSlope), "float64")
		require.InEpsilon(t, float(clearance), roughClearance, 0.01)
		miss := math.Ldexp(1, -rapid.IntRange(2, 30).Draw(t, "miss"))
		if peaks, err := f.Critical(background, nil, []ball.Complex{at(complex(miss, miss))}); err == nil {
			critical++
			peak := peaks[0]
			require.True(t, meets(peak.At, at(0)) && meets(peak.Lead, at(-2)) && peak.Green.Overlaps(p.Log(p.Int(3)).Ldexp(-1)) && peak.Clearance.Less(p.Float(0.5)), "critical point")
		} else {
			require.True(t, loop.WantsMore(err))
		}
		// On the imaginary axis W moves as g does.
		neck, err := f.Neck(background, []ball.Complex{at(0), at(0.5i)})
		require.NoError(t, err)
		_, _, top := pairTruth(at(0.5i))
		require.True(t, p.Sub(top, p.Log(p.Int(3)).Ldexp(-1)).Less(neck.Spread), "spread")
		// z·W′ = 1 + (5/8)/z² + (59/128)/z⁴ + ….
		moments, err := f.momentsFrom(background, pair, 5, rapid.SampledFrom([]int{6, 50}).Draw(t, "samples"))
		require.NoError(t, err)
		for n, want := range []complex128{1, 0, 0.625, 0, 59.0 / 128} {
			require.True(t, meets(moments[n], at(want)), "moment %d", n)
		}
	})
	require.Positive(t, critical)
}

func TestPointsOfTheShapesHaveNoValue(t *testing.T) {
	f := enclose(t, solve(30, series.Outline{Center: at(-0.5), A: at(0.25)}, series.Outline{Center: at(0.5), A: at(0.25), B: at(0.0625)}), 30)
	for _, z := range []complex128{-0.2501, -0.25, 0.5 + 0.187i, 0.8125, complex(math.NaN(), 0)} {
		rest, slope, clearance := f.At(at(z), p)
		rough, _, _ := f.Rough(ball64.Exact(z))
		require.False(t, plane.Finite(rest) || plane.Finite(slope) || rough.Finite() || f.Green(at(z), p).Finite() || !clearance.IsZero(), z)
	}
}

func TestCriticalPointsMustBeDistinct(t *testing.T) {
	for _, axis := range []complex128{1, 1i} {
		f := enclose(t, solve(50, series.Outline{Center: at(-axis), A: at(0.125)}, series.Outline{A: at(0.125)}, series.Outline{Center: at(axis), A: at(0.125)}), 50)
		low, high := 0.2, 0.8
		for range 30 {
			if _, slope, _ := f.At(at(axis*complex((low+high)/2, 0)), 64); plane.Mul(slope, at(axis)).Re.Sign() > 0 {
				low = (low + high) / 2
			} else {
				high = (low + high) / 2
			}
		}
		point := at(axis * complex(low, 0))
		_, err := f.Critical(background, nil, []ball.Complex{point, plane.Neg(point)})
		require.NoError(t, err)
		_, err = f.Critical(background, nil, []ball.Complex{point, plane.Add(point, at(1e-9+1e-9i))})
		require.ErrorIs(t, err, errCritical)
		_, err = f.Critical(background, []ray.Root{{At: at(0.5 + 0.5i)}}, nil)
		require.ErrorIs(t, err, errCritical, "no multiplicity")
		_, err = f.Critical(background, nil, []ball.Complex{plane.NaN()})
		require.ErrorIs(t, err, errCritical)
	}
}

func TestAPathMustMissTheShapes(t *testing.T) {
	f := enclose(t, pairSeries(), 30)
	for name, path := range map[string][]ball.Complex{
		"across the first":  {at(-0.75 - 1i), at(-0.75 + 1i)},
		"across the second": {at(0), at(1i), at(0.6 + 1i), at(0.6 - 1i)},
		"to an end":         {at(0), at(0.5)},
		"undefined":         {at(0), plane.NaN()},
	} {
		_, err := f.Neck(background, path)
		require.ErrorIs(t, err, errNeck, name)
	}
}
