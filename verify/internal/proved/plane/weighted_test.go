package plane

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/plane/ray"
)

// selfMap makes a lemniscate its own set, so that Φ is the identity. The weights ¼ and ¾ at
// 3i/4 and -i/4 have their saddle at i/2.
func selfMap(t *testing.T) (Weighted, Lemniscate) {
	const p = ball.Prec(128)
	l := Lemniscate{Centers: []ray.Root{root(0.75i, 1), root(-0.25i, 1)}, Saddles: []ray.Root{root(0.5i, 1)}}
	w := Weighted{Exponents: []ball.Ball{p.Float(0.25), p.Float(0.75)}, LogCapacity: p.Int(-3), Critical: l.Saddles}
	var err error
	w.Surface, err = ray.NewLemniscate(p, []ball.Complex{l.Centers[0].At, l.Centers[1].At}, w.Exponents, l.Saddles)
	require.NoError(t, err)
	require.NoError(t, w.FollowRays(t.Context(), p, Weighted{}))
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
	require.NoError(t, w.FollowRays(t.Context(), fine, earlier))
	require.Equal(t, []any{earlier.Sheets, earlier.Tilt, earlier.Bearings}, []any{w.Sheets, w.Tilt, w.Bearings})
	earlier.Critical = []ray.Root{root(0.51i, 1)}
	require.NoError(t, w.FollowRays(t.Context(), fine, earlier))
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
