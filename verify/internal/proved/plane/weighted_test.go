package plane

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/ball64"
	"mpwalsh/verify/internal/proved/plane/ray"
)

// bare is the rest of Σ m_k·log(z-c_k) for two centers, which is 0.
type bare struct {
	centers     [2]complex128
	exponents   [2]float64
	logCapacity ball.Ball
	clearance   func(z complex128) float64
}

func (b bare) LogCapacity() ball.Ball { return b.logCapacity }

func (b bare) Rough(z ball64.Complex) (rest, slope ball64.Complex, clearance float64) {
	for k, center := range b.centers {
		slope = slope.Add(ball64.Real(b.exponents[k]).Quo(z.Sub(ball64.Exact(center))))
	}
	return rest, slope, b.clearance(z.Mid) - z.Rad
}

func (b bare) At(z ball.Complex, prec ball.Prec) (rest, slope ball.Complex, clearance ball.Ball) {
	_, coarse, room := b.Rough(ball64.Of(z).Narrow())
	return rest, ball64.Wide{Frac: coarse}.Ball(), prec.Float(room)
}

func (b bare) domain() ray.Domain {
	return ray.Domain{Centers: []ball.Complex{exactly(b.centers[0]), exactly(b.centers[1])}, Rest: b, Reach: 1.5,
		Exponents: []ball.Ball{fine.Float(b.exponents[0]), fine.Float(b.exponents[1])}}
}

// selfDomain has the capacity exp(-3), so its components lie within 0.02 of the centers. At the saddle W″ = 16/3.
func selfDomain() ray.Domain {
	d := bare{[2]complex128{0.75i, -0.25i}, [2]float64{0.25, 0.75}, fine.Int(-3), func(z complex128) float64 {
		return min(cmplx.Abs(z-0.75i), cmplx.Abs(z+0.25i)) - 0.02
	}}.domain()
	d.Peaks = []ray.Peak{{Root: root(0.5i, 1), Lead: arithmetic.Quo(exactly(16), exactly(3)), Clearance: fine.Float(0.23),
		Green: fine.Float(3 + math.Log(0.25)/4 + 0.75*math.Log(0.75)).Widen(ball.Pow2(-40))}}
	return d
}

// selfMap makes a lemniscate its own set, so that Φ is the identity. The weights ¼ and ¾ at
// 3i/4 and -i/4 have their saddle at i/2.
func selfMap(t *testing.T) (Weighted, Lemniscate) {
	const p = ball.Prec(128)
	l := Lemniscate{Centers: []ray.Root{root(0.75i, 1), root(-0.25i, 1)}, Saddles: []ray.Root{root(0.5i, 1)}}
	w := Weighted{Exponents: selfDomain().Exponents, LogCapacity: p.Int(-3)}
	require.NoError(t, w.FollowRays(t.Context(), p, selfDomain(), Weighted{}))
	l.Bearings = w.Bearings
	return w, l
}

func TestRaysOfTwoCentersEncloseOne(t *testing.T) {
	w, _ := selfMap(t)
	rays := w.Sheets[0]
	require.Len(t, rays, 2)
	require.Equal(t, 1.0, math.Abs(float64(rays[0][0]-rays[0][1]-rays[1][0]+rays[1][1])))
}

func TestWeightedCentersHoldTheTruth(t *testing.T) {
	w, truth := selfMap(t)
	for _, miss := range []complex128{1e-8, 1e-11i} {
		for k := range 3 {
			guess := Lemniscate{Centers: []ray.Root{root(0.75i, 1), root(-0.25i, 1)}, Saddles: []ray.Root{root(0.5i, 1)}, Bearings: truth.Bearings}
			switch k {
			case 0:
				guess.Centers[0] = root(0.75i+miss, 1)
			case 1: // only the mean is wrong
				guess.Centers, guess.Saddles = []ray.Root{root(0.75i+miss, 1), root(-0.25i+miss, 1)}, []ray.Root{root(0.5i+miss, 1)}
			default: // only the level is
				guess.Centers, guess.Saddles = []ray.Root{root(0.75i*(1+miss), 1), root(-0.25i*(1+miss), 1)}, []ray.Root{root(0.5i*(1+miss), 1)}
			}
			l, err := w.Enclose(t.Context(), 128, guess)
			require.NoError(t, err)
			require.True(t, l.Contains(truth))
			require.NoError(t, w.Identify(t.Context(), 128, l))
		}
	}
}

// A quarter turn solves the equations too, on the branch that takes it back from one logarithm.
func TestAFalseSolutionHasOtherLabels(t *testing.T) {
	w, truth := selfMap(t)
	turned := Lemniscate{Centers: []ray.Root{root(-0.75, 1), root(0.25, 1)}, Saddles: []ray.Root{root(-0.5, 1)},
		Bearings: []ray.Bearings{{truth.Bearings[0][0] + 1 - 4, truth.Bearings[0][1] + 1}}}
	l, err := w.Enclose(t.Context(), 128, turned)
	require.NoError(t, err)
	require.ErrorIs(t, w.Identify(t.Context(), 128, l), ErrNotWalsh)
	turned.Bearings[0][0] += 4
	_, err = w.Enclose(t.Context(), 128, turned)
	require.ErrorIs(t, err, errResidual)
}

func TestWeightedDataMustMatch(t *testing.T) {
	w, l := selfMap(t)
	for _, bad := range []Lemniscate{{Centers: l.Centers, Saddles: l.Saddles}, {Centers: []ray.Root{root(0.75i, 2)}, Saddles: l.Saddles, Bearings: l.Bearings}} {
		_, err := w.Enclose(t.Context(), 128, bad)
		require.ErrorContains(t, err, "counts once")
	}
	w.Exponents[0] = w.Exponents[0].Widen(ball.Pow2(-1))
	_, err := w.Enclose(t.Context(), 128, l)
	require.ErrorContains(t, err, "positive")
}

func TestAnImageOnAnotherRayIsRefused(t *testing.T) {
	w, l := selfMap(t)
	m, err := NewWeightedMap(128, w, l)
	require.NoError(t, err)
	const z = 40 + 30i
	x, err := m.At(root(z, 1).At, false)
	require.NoError(t, err)
	image, err := x.Image(t.Context(), root(z+1e-9, 1).At)
	require.NoError(t, err)
	require.True(t, image.Re.Overlaps(x.at.Re) && image.Im.Overlaps(x.at.Im))
	// Near iz, W has the same value on the branch that takes a turn from the first logarithm.
	want, err := x.from.Sheets(t.Context(), 0.25, x.at, x.bearings)
	require.NoError(t, err)
	other := root(z*cmplx.Rect(1, math.Pi/2), 1).At
	bearings := x.to.Bear(other, x.bearings)
	bearings[0] -= 4
	image, err = x.imageOn(t.Context(), 0.25, want, other, bearings)
	require.ErrorIs(t, err, errNoImage)
	require.True(t, bound.Complex().Finite(image) && !image.Re.Rad().IsZero())
	_, err = m.At(root(0.001-0.25i, 1).At, true)
	require.ErrorIs(t, err, errBoundary)
}

func TestWeightedCentersFollowTheMean(t *testing.T) {
	w, guess := selfMap(t)
	w.Mean = exactly(1e-6)
	l, err := w.Enclose(t.Context(), fine, guess)
	require.NoError(t, err)
	require.True(t, l.Contains(guess.mapped(func(z ball.Complex) ball.Complex { return arithmetic.Add(z, w.Mean) })))
}

func TestRaysAreKeptOnlyForTheSamePoints(t *testing.T) {
	w, _ := selfMap(t)
	earlier := w
	earlier.Sheets, earlier.Tilt, earlier.Bearings = [][][]int{nil}, 0.01, []ray.Bearings{{w.Bearings[0][0] + 4, w.Bearings[0][1]}}
	require.NoError(t, w.FollowRays(t.Context(), fine, selfDomain(), earlier))
	require.Equal(t, []any{earlier.Sheets, earlier.Tilt, earlier.Bearings}, []any{w.Sheets, w.Tilt, w.Bearings})
	earlier.Critical = []ray.Root{root(0.51i, 1)}
	require.NoError(t, w.FollowRays(t.Context(), fine, selfDomain(), earlier))
	require.Len(t, w.Sheets[0], 2)
}

func TestLabelsDifferOnlyByAConstant(t *testing.T) {
	rays := [][]int{{0, 0, 1}, {0, 1, 1}}
	require.True(t, sameLabels(rays, [][]int{{2, 3, 3}, {-1, -1, 0}}))
	for _, others := range [][][]int{rays[:1], {rays[0], rays[0]}, {rays[1], rays[1]}, {{0, 0, 1}, {0, 1, 2}}} {
		require.False(t, sameLabels(rays, others), others)
	}
}

func TestWeightedNearSaddleHoldsTheImage(t *testing.T) {
	w, l := selfMap(t)
	m, err := NewWeightedMap(fine, w, l)
	require.NoError(t, err)
	for z, near := range map[complex128]bool{0.5i + 0x1p-30: true, 3: false} {
		x, err := m.At(exactly(z), false)
		require.NoError(t, err)
		image, ok := x.NearSaddle(4)
		require.Equal(t, near, ok)
		require.True(t, !ok || image.Re.Overlaps(x.at.Re) && image.Re.Log2() < -25)
	}
}

// pinched is |z²-1| ≤ 1-2^-40, which is its own lemniscate. Along the neck, W moves by log(1+h²)/2.
func pinched() (Weighted, ray.Domain) {
	const size, h = 1 - 0x1p-40, 0x1p-18
	d := bare{[2]complex128{1, -1}, [2]float64{0.5, 0.5}, fine.Log(fine.Float(size)).Ldexp(-1), func(z complex128) float64 {
		return 0.99 * (math.Sqrt(ball64.Norm(z)+cmplx.Abs(z*z-1)-size) - cmplx.Abs(z))
	}}.domain()
	d.Necks = []ray.Neck{{Path: []ball.Complex{exactly(-h * 1i), exactly(h * 1i)}, Spread: fine.Float(h * h / 2)}}
	return Weighted{Exponents: d.Exponents, LogCapacity: d.Rest.LogCapacity()}, d
}

func TestANeckGivesTheCenters(t *testing.T) {
	w, d := pinched()
	// Earlier data with a neck enclose the same points, as there are none.
	earlier, _ := selfMap(t)
	earlier.Critical, earlier.Tilt = nil, 0.01
	require.NoError(t, w.FollowRays(t.Context(), fine, d, earlier))
	require.Equal(t, []any{0, 1, tiltFor(fine), d.Necks[0].Path[:1]}, []any{len(w.Critical), len(w.Sheets), w.Tilt, w.Near})
	truth := Lemniscate{Centers: []ray.Root{root(1, 1), root(-1, 1)}, Saddles: []ray.Root{root(0, 1)}, Bearings: w.Bearings}
	guess := truth.mapped(func(z ball.Complex) ball.Complex { return arithmetic.Mul(z, exactly(1+0x1p-37)) }) // which fits the neck's ends
	l, err := w.Enclose(t.Context(), fine, guess)
	require.NoError(t, err)
	require.True(t, l.Contains(truth))
	require.NoError(t, w.Identify(t.Context(), fine, l))

	m, err := NewWeightedMap(fine, w, l)
	require.NoError(t, err)
	for _, inverse := range []bool{false, true} {
		x, err := m.At(exactly(0.125i), inverse)
		require.NoError(t, err)
		_, ok := x.NearSaddle(4)
		require.False(t, ok)
		image, err := x.Image(t.Context(), x.at)
		require.NoError(t, err)
		require.True(t, image.Re.Overlaps(x.at.Re) && image.Im.Overlaps(x.at.Im))
	}

	d.Necks[0].Path[0] = d.Necks[0].Path[1]
	require.ErrorContains(t, w.FollowRays(t.Context(), fine, d, Weighted{}), "neck")
}

func TestDataNeedTheRaysOfEachPeak(t *testing.T) {
	d := selfDomain()
	d.Peaks[0].Lead = arithmetic.NaN()
	require.ErrorContains(t, new(Weighted).FollowRays(t.Context(), fine, d, Weighted{}), "ray")
}
