package sketch_test

import (
	"math"
	"math/big"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/exact"
	"mpwalsh/verify/set"
	"mpwalsh/verify/sketch"
)

func drawWith(t *testing.T, options sketch.Options) func(set.Set, error) *sketch.Sketch {
	return func(s set.Set, err error) *sketch.Sketch {
		require.NoError(t, err)
		drawn, err := sketch.Draw(t.Context(), s, options)
		require.NoError(t, err)
		return drawn
	}
}

func requireLevels(t *testing.T, s *sketch.Sketch, green func(z complex128) float64) {
	require.NotEmpty(t, s.Levels)
	for _, level := range s.Levels {
		require.NotEmpty(t, level.Curves, level.Value)
		for _, z := range slices.Concat(level.Curves...) {
			require.InDelta(t, level.Value, green(z), 2e-9) // in a gap of 1e-6, float64 leaves errors of 1e-16/g
		}
	}
}

func greenOfInterval(z complex128) float64 { return math.Abs(real(cmplx.Acosh(z))) }

func TestLevelsOfADiscAndOfAnInterval(t *testing.T) {
	options := sketch.Options{Levels: []float64{2, 0.1}}
	s := drawWith(t, options)(set.ParseShapes(t.Context(), "disc(i, 2)"))
	requireLevels(t, s, func(z complex128) float64 { return math.Log(cmplx.Abs(z-1i) / 2) })
	assert.Greater(t, real(s.Window.Max), 2*math.Exp(2))
	requireLevels(t, drawWith(t, options)(set.ParseIntervals(t.Context(), "[-1,1]")), greenOfInterval)
}

// For ±[a,1] the critical value is atanh(a).
func TestLevelCurvesJoinAtTheCriticalValue(t *testing.T) {
	s := drawWith(t, sketch.Options{AutoLevels: true, Levels: []float64{0.1, 0.6}})(set.Parse(t.Context(), "(8z^2-5)/3"))
	requireLevels(t, s, func(z complex128) float64 { return greenOfInterval((8*z*z-5)/3) / 2 })
	for _, level := range s.Levels {
		assert.Equal(t, math.Abs(level.Value-math.Atanh(0.5)) < 1e-12, level.Critical)
		if want, given := map[float64]int{0.1: 2, 0.6: 1}[level.Value]; given {
			assert.Len(t, level.Curves, want)
		}
	}
	assert.True(t, slices.ContainsFunc(s.Levels, func(l sketch.Level) bool { return l.Critical }))
}

func TestZoomOnATinyGap(t *testing.T) {
	const a = 1e-6
	x := exact.Rat(big.NewRat(3, 1e6))
	zoom := &sketch.Zoom{Min: exact.Complex{Re: x.Neg(), Im: x.Neg()}, Max: exact.Complex{Re: x, Im: x}}
	s := drawWith(t, sketch.Options{AutoLevels: true, Zoom: zoom})(set.Parse(t.Context(), "2(z^2-1)/(1-1e-12) + 1"))
	requireLevels(t, s, func(z complex128) float64 { return real(cmplx.Sqrt(a*a - z*z)) })
	assert.InEpsilon(t, 3e-6, real(s.Window.Max), 1e-9)
	assert.InDelta(t, 1.3e-3, real(s.ImageWindow.Max), 5e-4)
	assert.GreaterOrEqual(t, len(s.Grid.Horizontal), 28)
}

func TestArcsReachACriticalPointOfHighOrder(t *testing.T) {
	for _, arc := range draw(t, "z^40").Set {
		assert.True(t, slices.ContainsFunc(arc, func(z complex128) bool { return cmplx.Abs(z) < 1e-9 }))
	}
}

// Float64 merges the ends of this gap, and g is that of [-1,3].
func TestATinyGapLeavesNoStrip(t *testing.T) {
	s := drawWith(t, sketch.Options{Levels: []float64{0.4}})(set.ParseIntervals(t.Context(), "[-1,-1e-20] [1e-20,3]"))
	requireLevels(t, s, func(z complex128) float64 { return greenOfInterval((z - 1) / 2) })
	require.Len(t, s.Levels[0].Curves, 1)
	curve := s.Levels[0].Curves[0]
	for k := range curve[1:] {
		require.Less(t, cmplx.Abs(curve[k+1]-curve[k]), 0.1)
	}
	for _, line := range s.Grid.Horizontal {
		assert.InDelta(t, real(s.Window.Max-s.Window.Min), real(line[1]-line[0]), 1e-9)
	}
}
