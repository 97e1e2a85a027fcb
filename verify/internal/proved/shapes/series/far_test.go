package series

import (
	"context"
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/fixed"
)

func many() Series {
	outlines := []Outline{outline(0, 0.75, 0.25i), outline(1.6i, 0.25, 0), outline(1e30, 1, 1), outline(-4, 1e-300, 1e-300)}
	for k := range 6 {
		outlines = append(outlines, outline(cmplx.Rect(3.4+float64(k), float64(k)), 0.5, complex(0, 0.25*float64(k%3))))
	}
	return arbitrary(outlines...)
}

func boundaryPoint(o Outline, root complex128) ball.Complex {
	u := plane.Quo(exactly(root), exactly(cmplx.Conj(root)))
	return plane.Add(o.Center, plane.Add(plane.Mul(o.A, u), plane.Quo(o.B, u)))
}

// At a low accuracy the cut-off terms are the whole error.
func TestFarShapesMatchThePlainSeries(t *testing.T) {
	s := many()
	for _, root := range []complex128{1, 1 + 2i, 0.1 - 1i} {
		want := plainGreen(s, boundaryPoint(s.Outlines[0], root))
		for _, accuracy := range []int{2, 12, 70} {
			c, err := s.In(accuracy).Boundary(t.Context(), 0)
			require.NoError(t, err)
			require.Len(t, c.near, 1)
			requireNear(t, c.At(root), want, 5-accuracy)
		}
	}
}

func TestATinyBoundarySeesFarShapes(t *testing.T) {
	s := arbitrary(outline(0, 1e-300, 0.5e-300), outline(6e-300i, 1e-300, 0), unitDisc)
	s.Outlines[2].Center = exactly(3)
	c, err := s.In(60).Boundary(t.Context(), 0)
	require.NoError(t, err)
	require.Len(t, c.near, 1)
	requireNear(t, c.At(2+1i), plainGreen(s, boundaryPoint(s.Outlines[0], 2+1i)), -55)
}

// On a disc, the factor with the pole b has the coefficients (1-b²)·b^(p-1) in powers of v.
func TestOuterHoldsTheClosedForm(t *testing.T) {
	const b = 0.875
	o := alone(unitDisc, 3, 0, termsOf([]complex128{b}, 1i)).In(8).outerOf(t.Context(), 0)
	n, misses, tail := len(o.tails), 0.0, 0.0
	for p := 60; p > 0; p-- {
		want := (1 - b*b) * math.Pow(b, float64(p-1)) * math.Pow(float(unitDisc.Reach().Ldexp(1)), -float64(p))
		if p >= n {
			misses += want
			continue
		}
		got := float(o.terms[p-1].Ball().Im)
		misses, tail = misses+math.Abs(got-want), tail+got
		assert.GreaterOrEqual(t, float(o.tails[p-1]), tail*(1-1e-12))
	}
	assert.True(t, 0 < misses && misses < float(o.error))
	assert.GreaterOrEqual(t, float(o.size), 5.0)
	assert.GreaterOrEqual(t, float(o.error), math.Ldexp(5, 2-n))
	o = alone(unitDisc, 1, 0, powers(-1, 1)).In(8).outerOf(t.Context(), 0)
	assert.Greater(t, float(o.tails[0]), 0.749)
}

func TestTranslationNeedsRoom(t *testing.T) {
	for name, c := range map[string]struct {
		apart, radius float64
		isFar         bool
	}{
		"far": {5, 1, true}, "a wide frame": {2.6, 0.6, false}, "a large shape": {20, 9, false}, "inside a shape": {20, 30, false},
		"inside the frame": {0.5, 0.001, false}, "at the center": {0, 0.001, false}, "no place": {math.NaN(), 1, false},
	} {
		o := outline(complex(0, c.apart), complex(c.radius, 0), 0)
		e := arbitrary(o, o, o, o, o).In(20)
		from := e.view(0, Frame{Radius: fine.Int(1)})
		way, isFar := e.translationOf(0, &from)
		if assert.Equal(t, c.isFar, isFar, name); isFar {
			assert.GreaterOrEqual(t, float64(way.share)/fixed.Whole, 1/c.apart)
			assert.GreaterOrEqual(t, way.inward, 1/(c.apart-c.radius))
			assert.GreaterOrEqual(t, way.outward, 2*c.radius/(c.apart-1))
		}
	}
}

// Each error is planted alone, as the three cover one another in any example.
func TestTranslationAddsEachError(t *testing.T) {
	radius := func(plant func(*outer, fixed.Prec)) (float64, translation, int) {
		e := alone(outline(20, 1, 0), 1, 0, Terms{}).In(10)
		o := outer{tails: make([]ball.Ball, 2)}
		plant(&o, e.grid)
		cached(&e.cache, outerKey(0), func() outer { return o })
		from := e.view(0, Frame{Radius: fine.Int(1)})
		way, _ := e.translationOf(0, &from)
		var l local
		return float(l.add(t.Context(), e, 0, &from, way).Rad()), way, len(l.terms)
	}
	got, _, _ := radius(func(o *outer, _ fixed.Prec) { o.error = fine.Int(1) })
	assert.GreaterOrEqual(t, got, 1.0)
	got, way, degree := radius(func(o *outer, _ fixed.Prec) { o.size = fine.Int(8) })
	assert.GreaterOrEqual(t, got, 8*math.Pow(way.inward, float64(degree+1))/(1-way.inward))
	got, _, _ = radius(func(o *outer, grid fixed.Prec) {
		o.terms, o.tails[0] = []fixed.Complex{grid.Exact(0x1p-20)}, ball.Pow2(-20)
	})
	assert.GreaterOrEqual(t, got, 0x1p-20*2/19)
}

func TestAnInterruptedOuterSeriesIsNotKept(t *testing.T) {
	s := alone(outline(20, 1, 0), 1, 0, powers(1))
	e := s.In(20)
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	from := e.view(0, Frame{Radius: fine.Int(1)})
	way, _ := e.translationOf(0, &from)
	assert.False(t, new(local).add(ended, e, 0, &from, way).Finite())
	requireNear(t, new(local).add(t.Context(), e, 0, &from, way), plainGreen(s, exactly(0)), -18)
}
