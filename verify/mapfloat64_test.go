package verify_test

import (
	"context"
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/golden"
	"mpwalsh/verify"
	"mpwalsh/verify/set"
)

func unprovedMap(t testing.TB) func(set.Set, error) *verify.Map {
	return func(s set.Set, err error) *verify.Map {
		require.NoError(t, err)
		m, err := verify.NewMap(t.Context(), s)
		require.NoError(t, err)
		return m
	}
}

// sunflower spreads points evenly over a disc about 0.
func sunflower(count int, radius float64) (points []complex128) {
	for k := range count {
		points = append(points, cmplx.Rect(radius*math.Sqrt((float64(k)+0.5)/float64(count)), 0.1+2.399963*float64(k)))
	}
	return points
}

func TestMapFloat64AgainstClosedForms(t *testing.T) {
	ctx, newMap := t.Context(), unprovedMap(t)
	outer := func(z complex128) complex128 { return z + cmplx.Sqrt(z-1)*cmplx.Sqrt(z+1) }
	for name, c := range map[string]struct {
		m     *verify.Map
		green func(z complex128) float64
	}{
		"disc":     {newMap(set.ParseShapes(ctx, "disc(i, 1/2)")), func(z complex128) float64 { return math.Log(2 * cmplx.Abs(z-1i)) }},
		"interval": {newMap(set.ParseIntervals(ctx, "[-1,1]")), func(z complex128) float64 { return math.Log(cmplx.Abs(outer(z))) }},
		"pair":     {newMap(set.ParseIntervals(ctx, "[-1,-1/2] [1/2,1]")), func(z complex128) float64 { return math.Log(cmplx.Abs(outer((8*z*z-5)/3))) / 2 }},
	} {
		values, err := c.m.Float64(ctx, sunflower(5000, 3))
		require.NoError(t, err)
		for _, v := range values {
			if g := c.green(v.Z); g < 0 {
				require.ErrorIs(t, v.Err, verify.ErrInside, name)
			} else {
				require.InDelta(t, g, v.Green, 1e-13, "%s at %v", name, v.Z)
			}
		}
	}
}

func TestMapFloat64AgainstTheProvedMap(t *testing.T) {
	long(t)
	for _, name := range []string{"five-intervals", "cantor", "complex-quintic", "three-shapes"} {
		ctx := t.Context()
		m, points := unprovedMap(t)(golden.ExampleSet(ctx, name, nil)), sunflower(2000, 6)
		forward, err := m.Float64(ctx, points)
		require.NoError(t, err)
		backward, err := m.InverseFloat64(ctx, points)
		require.NoError(t, err)
		for k := 0; k < len(points); k += 1 + k {
			compare := func(got verify.MapEstimate, prove func(context.Context, complex128, int) (verify.MapValue, error)) {
				want, err := prove(ctx, points[k], 17)
				if err != nil {
					require.ErrorIs(t, got.Err, verify.ErrInside, name)
					return
				}
				require.Less(t, cmplx.Abs(got.Z-want.Z.Complex128())+cmplx.Abs(got.W-want.W.Complex128()), 1e-12, name)
				require.InDelta(t, want.Green.Float64(), got.Green, 1e-12, name)
			}
			compare(forward[k], m.AtComplex128)
			compare(backward[k], m.InverseComplex128)
		}
	}
}

// For z^n-2, Φ^n = (P+√(P²-1))/2 + 1+√3/2. Near 0 that gives Φ(z) = c·z·(1+O(z^n)), with c^n = 1/2+1/√3.
func TestMapFloat64NearACriticalPointOfHighOrder(t *testing.T) {
	for text, c := range map[string]struct {
		n      float64
		points []complex128
	}{
		"z^20-2": {20, []complex128{0.2}},
		"z^4-2":  {4, sunflower(90, 0.001)}, // which share a series
	} {
		m, slope := unprovedMap(t)(set.Parse(t.Context(), text)), complex(math.Pow(0.5+1/math.Sqrt(3), 1/c.n), 0)
		forward, err := m.Float64(t.Context(), c.points)
		require.NoError(t, err)
		backward, err := m.InverseFloat64(t.Context(), c.points[:1])
		require.NoError(t, err)
		for _, v := range append(forward, backward...) {
			require.Less(t, cmplx.Abs(v.W-slope*v.Z), 1e-12, "%s at %v", text, v.Z)
			require.InDelta(t, math.Acosh(2)/c.n, v.Green, 1e-12)
		}
	}
}

// A gap of 2e-20 changes g by about its square.
func TestMapFloat64BesideATinyGap(t *testing.T) {
	values, err := unprovedMap(t)(set.ParseIntervals(t.Context(), "[-1,-1e-20] [1e-20,3]")).Float64(t.Context(), []complex128{1i, 0.3 - 0.01i, 1e-9i})
	require.NoError(t, err)
	for _, v := range values {
		require.InDelta(t, real(cmplx.Acosh((v.Z-1)/2)), v.Green, 1e-13, v.Z)
	}
}

func TestMapFloat64TakesMoreBitsWhereItMust(t *testing.T) {
	ctx, newMap := t.Context(), unprovedMap(t)
	for name, c := range map[string]struct {
		m *verify.Map
		z complex128
	}{
		"cluster":       {newMap(set.Parse(ctx, "z^12+1e-10*z+2")), 0.1i},
		"tiny gap":      {newMap(set.Parse(ctx, "2z^2-1-1e-18")), 1e-9i},
		"tiny interval": {newMap(set.ParseIntervals(ctx, "[-1,0] [1,1+1e-12]")), 1 + 0.5i},
		"tip":           {newMap(set.ParseIntervals(ctx, "[-1,0.3]")), 0.3 + 1e-15i},
		"corner":        {newMap(set.ParseShapes(ctx, "polyline(i, 0, 1)")), 1e-4 + 2e-4i},
	} {
		got, err := c.m.Float64(ctx, []complex128{c.z})
		require.NoError(t, err)
		want, err := c.m.AtComplex128(ctx, c.z, 14)
		require.NoError(t, err)
		assert.Less(t, cmplx.Abs(got[0].W-want.W.Complex128()), 1e-12, name)
		assert.InDelta(t, want.Green.Float64(), got[0].Green, 1e-12, name)
	}
}

func TestMapFloat64MarksPointsWithoutAValue(t *testing.T) {
	m := unprovedMap(t)(set.Parse(t.Context(), "z^3"))
	values, err := m.Float64(t.Context(), []complex128{0, 1, 0.5, 0.5 + 1e-30i, 1e300})
	require.NoError(t, err)
	for k, want := range []error{verify.ErrInside, verify.ErrInside, verify.ErrInside, nil, nil} {
		assert.ErrorIs(t, values[k].Err, want, k)
	}
	_, err = m.Float64(t.Context(), []complex128{cmplx.NaN()})
	require.Error(t, err)
	_, err = new(verify.Map).Float64(t.Context(), nil)
	require.Error(t, err)
}

func BenchmarkMapFloat64(b *testing.B) {
	points := sunflower(100_000, 2)
	for _, name := range []string{"five-intervals", "cantor", "complex-quintic", "three-shapes"} {
		b.Run(name, func(b *testing.B) {
			m := unprovedMap(b)(golden.ExampleSet(b.Context(), name, nil))
			for b.Loop() {
				_, err := m.Float64(b.Context(), points)
				require.NoError(b, err)
			}
		})
	}
}
