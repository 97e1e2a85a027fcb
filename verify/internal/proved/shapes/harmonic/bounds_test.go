package harmonic

import (
	"context"
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/ball64"
	"mpwalsh/verify/internal/proved/arith/bounds"
	"mpwalsh/verify/internal/proved/plane/ray"
	"mpwalsh/verify/internal/proved/shapes/series"
	"mpwalsh/verify/internal/testtools/interrupt"
)

// Most bounds have so much slack that no input shows one term alone. These tests compare them with
// the formulas of docs/proof-shapes.md.

func float(x ball.Ball) float64 { return math.Ldexp(x.Frexp()) }

// crude is a poor series for two discs. Their distance is 5/8, which package series bounds by 0.999 of it.
func crude() series.Series {
	return series.Series{Outlines: []series.Outline{{Center: at(-0.5), A: at(0.25)}, {Center: at(0.5), A: at(0.125)}},
		Exponents: []ball.Ball{p.Int(7), p.Float(0.375)}, LogCapacity: p.Float(-0.82).Widen(p.Int(9)),
		Terms: []series.Terms{{}, {Poles: []complex128{0}, Picks: []int{0}, Coefficients: []ball.Complex{bounds.Widen(at(0.01i), p.Int(9))}}}}
}

func requireRadii(t *testing.T, want float64, z ball.Complex) {
	t.Helper()
	require.InEpsilon(t, want, float(z.Re.Rad()), 1e-6)
	require.InEpsilon(t, want, float(z.Im.Rad()), 1e-6)
}

// Two small discs are nearly a lemniscate, so a term of one shows only on its own boundary.
func TestTheErrorCoversEveryBoundary(t *testing.T) {
	for k := range 2 {
		guess := series.Series{Outlines: []series.Outline{{Center: at(-0.5), A: at(0x1p-10)}, {Center: at(0.5), A: at(0x1p-10)}},
			Exponents: []ball.Ball{p.Int(7), p.Float(0.5)}, LogCapacity: p.Float(-5 * math.Ln2), Terms: make([]series.Terms, 2)}
		guess.Terms[k] = series.Terms{Poles: []complex128{0}, Picks: []int{0}, Coefficients: []ball.Complex{at(0.1i)}}
		f := enclose(t, guess, 40)
		require.True(t, p.Sub(f.Series.Exponents[0], p.Float(0.5)).IsZero(), "the exponents sum to 1")
		require.Greater(t, float(f.Error), 0.099)
	}
}

func TestErrorsFollowFromTheResidual(t *testing.T) {
	const gap = 0.999 * 0.625 / 2
	f := enclose(t, crude(), 60)
	epsilon, doubts := float(f.Error), 0.0
	require.InEpsilon(t, epsilon, float(f.LogCapacity().Rad()), 1e-6)
	requireRadii(t, 4*epsilon, f.Mean)
	for k, radius := range []float64{0.25, 0.125} {
		doubts += 2 + 2*radius/gap
		require.InEpsilon(t, epsilon*(2+2*radius/gap), float(f.Exponents[k].Rad()), 1e-6)
	}
	for z, distance := range map[complex128]float64{0.75: 0.125, -0.875: 0.125, 3: 2.375} {
		room := 0.999 * distance
		delta := min(room, gap)
		wantRest := epsilon * (3 + 26 + 2*(4+2*math.Pi*0.375)/delta + doubts*(4*math.Pi+7+1-math.Floor(math.Log2(delta))))
		rest, slope, clearance := f.At(at(z), p)
		require.InEpsilon(t, room, float(clearance), 1e-6)
		requireRadii(t, wantRest, rest)
		requireRadii(t, 2*epsilon/room, slope)
		require.InEpsilon(t, epsilon, float(f.Green(at(z), p).Rad()), 1e-6)
		roughRest, roughSlope, _ := f.Rough(ball64.Exact(z))
		require.InEpsilon(t, wantRest, roughRest.Rad, 1e-6)
		require.InEpsilon(t, 2*epsilon/room, roughSlope.Rad, 1e-6)
	}
	require.Equal(t, 8, f.layout.Loss())
}

// The radii of a point sum to 1/16, and the nearer segment is ¼ from its middle.
func TestAWidePointCountsWithItsRadius(t *testing.T) {
	f := enclose(t, pairSeries(), 60)
	for _, x := range []complex128{-0.25, 0.25} {
		const room = 0.999*0.25 - 0.0625
		z := bounds.Widen(at(x), ball.Pow2(-5))
		rest, slope, clearance := f.At(z, p)
		require.InEpsilon(t, room, float(clearance), 1e-6)
		requireRadii(t, 2*0.0625/room, rest)
		requireRadii(t, 0.0625/room/room, slope)
		require.InEpsilon(t, 0.0625/room, float(f.Green(z, p).Rad()), 1e-6)
	}
	rest, _, _ := f.At(bounds.Widen(at(0.25), ball.Pow2(-2)), p)
	require.False(t, plane.Finite(rest))
}

func TestMomentsFollowTheirFormula(t *testing.T) {
	const samples, reach = 6, 0.75
	f := enclose(t, crude(), 60)
	moments, err := f.momentsFrom(background, f.Series.Outlines, 4, samples)
	require.NoError(t, err)
	for n, moment := range moments {
		epsilon, power := float(f.Error), float64(n)
		requireRadii(t, (2*epsilon*power+16*samples*(1+epsilon)/(1<<samples))*math.Pow(reach, power), moment)
	}
	_, err = f.Moments(background, f.Series.Outlines[1:], 2)
	require.ErrorContains(t, err, "each shape")
}

// At 0 the pair has W″ = -2, g = log √3 and δ = ½. So K = 72·g.
func TestACriticalPointFollowsItsFormulas(t *testing.T) {
	f := enclose(t, pairSeries(), 70)
	const radius, delta = 0x1p-12, 0.999 * 0.5 // the first is 4|W′/W″| at the guess
	guess, g := ray.Root{At: at(radius / 4), Multiplicity: 1}, math.Log(3)/2
	steep := 9 * g / (delta * delta * delta)
	peak, err := f.critical(guess, false)
	require.NoError(t, err)
	require.InEpsilon(t, radius, float(peak.At.Im.Rad()), 1e-4)
	require.InEpsilon(t, 3*steep*radius, float(peak.Lead.Im.Rad()), 1e-3)
	require.InEpsilon(t, g/256, float(peak.Green.Rad()), 1e-4)
	require.InEpsilon(t, delta-1.25*radius, float(peak.Clearance), 1e-6)

	_, err = f.critical(ray.Root{At: at(1.01 * radius / 2), Multiplicity: 1}, false)
	require.ErrorIs(t, err, errCritical, "beyond δ/1024")

	// A probe at h leaves a doubt of e/h + K·h, for an error e in W′. A known point has no radius.
	sharp := f.Error
	f.Error = ball.Pow2(-20)
	peak, err = f.critical(ray.Root{Multiplicity: 1}, true)
	require.True(t, err == nil && peak.At.Re.IsZero())
	const h = 0x1p-11
	require.InEpsilon(t, 0x1p-19/delta/h+steep*h, float(peak.Lead.Im.Rad()), 1e-3)

	// The error of W′ counts at a guess, and so does the least |F(0)|.
	peak, err = f.critical(ray.Root{Multiplicity: 1}, false)
	require.NoError(t, err)
	require.Greater(t, float(peak.At.Im.Rad()), 4*0x1p-19/delta/1.98)

	// Rouché's theorem needs 72·g·radius < ½.
	f.Error = sharp
	logCapacity := f.Series.LogCapacity
	for larger, holds := range map[float64]bool{28: true, 29: false} {
		f.Series.LogCapacity = p.Sub(logCapacity, p.Float(larger-g-1)).Widen(p.Int(1))
		_, err = f.critical(guess, false)
		require.Equal(t, holds, err == nil, "the upper end of g counts")
	}
	f.Series.LogCapacity = logCapacity
	_, err = f.critical(ray.Root{At: at(0.75), Multiplicity: 1}, true)
	require.ErrorIs(t, err, errCritical)
}

// Four discs about 0 have W′ = c·z³ + …, which W′ beside that point shows.
func TestAKnownPointHasItsOrder(t *testing.T) {
	var ring []series.Outline
	for _, center := range []complex128{1, 1i, -1, -1i} {
		ring = append(ring, series.Outline{Center: at(center), A: at(0x1p-10)})
	}
	peaks, err := enclose(t, solve(60, ring...), 60).Critical(background, []ray.Root{{Multiplicity: 3}}, nil)
	require.NoError(t, err)
	require.True(t, meets(peaks[0].Lead, bounds.Widen(at(-1), ball.Pow2(-14))) && peaks[0].Lead.Re.Rad().Log2() < -6, "as for log(z⁴-1)/4")
}

func TestAProbeStaysWithinAnEighthOfTheClearance(t *testing.T) {
	for _, delta := range []float64{1, 0.99, 0.51, 1e-9} {
		require.LessOrEqual(t, float(probeFor(p.Int(1), ball.Pow2(-99), p.Float(delta).AbsLower(), 1)), delta/8)
	}
}

// Each piece adds 2·(sup g̃ + ε)·length/δ.
func TestASpreadFollowsItsFormula(t *testing.T) {
	f := enclose(t, pairSeries(), 40)
	f.Error = p.Int(1)
	path := []ball.Complex{at(-0.25), at(0), at(0.125)}
	want := 0.0
	for j, length := range []float64{0.25, 0.125} {
		highest, err := f.evaluator(40).SupBetween(background, path[j], path[j+1])
		require.NoError(t, err)
		want += 2 * (float(highest) + 1) * length / (0.999 * (0.5 - length))
	}
	path[0] = bounds.Widen(path[0], p.Int(1))
	neck, err := f.Neck(background, path)
	require.NoError(t, err)
	require.InEpsilon(t, want, float(neck.Spread), 1e-4)
	require.True(t, neck.Path[0].Re.Rad().IsZero())
}

func TestALayoutTakesTheLeastGap(t *testing.T) {
	column := []series.Outline{{A: at(0.125)}, {Center: at(0.5i), A: at(0.125)}, {Center: at(1.5i), A: at(0.125)}}
	for range 2 {
		l, err := NewLayout(background, column)
		require.NoError(t, err)
		require.InEpsilon(t, 0.999*0.125, float(l.gap), 1e-6)
		require.InEpsilon(t, 2+0.25/(0.999*0.125), float(l.doubts[1]), 1e-6)
		require.True(t, 1.625 <= l.Reach && l.Reach < 1.626)
		column[0], column[2] = column[2], column[0]
	}
	l, err := NewLayout(background, []series.Outline{{A: plane.Ldexp(at(1), -2000)}})
	require.True(t, err == nil && l.Reach > 0 && float(l.gap) == 1)
	_, err = NewLayout(background, []series.Outline{{A: at(0.25)}, {Center: at(0.5), A: at(0.25)}})
	require.ErrorIs(t, err, ErrGap)
	for _, o := range []series.Outline{{Center: at(1), A: at(1.5)}, {A: at(1.25), B: at(1)}, {A: ball.Complex{Re: p.Int(1).Widen(p.Int(1))}}, {A: plane.NaN()}} {
		_, err = NewLayout(background, []series.Outline{o})
		require.ErrorContains(t, err, "within 2")
	}
}

func TestAWildSeriesIsRefused(t *testing.T) {
	l, err := NewLayout(background, crude().Outlines)
	require.NoError(t, err)
	for name, change := range map[string]func(*series.Series){
		"a residual above 1":       func(s *series.Series) { s.LogCapacity = p.Int(1) },
		"an undefined capacity":    func(s *series.Series) { s.LogCapacity = p.NaN() },
		"an undefined exponent":    func(s *series.Series) { s.Exponents[1] = p.NaN() },
		"an undefined coefficient": func(s *series.Series) { s.Terms[1].Coefficients[0] = plane.NaN() },
		"a pole outside":           func(s *series.Series) { s.Terms[1].Poles[0] = 2 },
		"too few exponents":        func(s *series.Series) { s.Exponents = s.Exponents[:1] },
	} {
		guess := crude()
		change(&guess)
		_, err := l.Enclose(background, guess, 20)
		require.Error(t, err, name)
	}
	guess := crude()
	guess.Exponents[1] = ball.Pow2(100)
	require.ErrorIs(t, (&Function{layout: l}).take(guess), errResidual)
	guess = crude()
	guess.Outlines = pair
	f, err := l.Enclose(background, guess, 20)
	require.NoError(t, err)
	require.Equal(t, crude().Outlines, f.Series.Outlines, "a guess does not choose the shapes")
}

func TestNoStepFailsUnnoticed(t *testing.T) {
	guess, path := pairSeries(), []ball.Complex{at(0), at(0.1i)}
	interrupt.Everywhere(t, "mpwalsh/verify/internal/proved/shapes/harmonic", func(ctx context.Context) (string, error) {
		l, err := NewLayout(ctx, pair)
		if err != nil {
			return "", err
		}
		f, err := l.Enclose(ctx, guess, 30)
		if err != nil {
			return "", err
		}
		peaks, err := f.Critical(ctx, nil, path[:1])
		if err != nil {
			return "", err
		}
		neck, err := f.Neck(ctx, path)
		if err != nil {
			return "", err
		}
		moments, err := f.momentsFrom(ctx, pair, 2, 4)
		return fmt.Sprint(f.Error, peaks, neck, moments), err
	})
}
