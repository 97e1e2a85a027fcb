package set_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/exact"
	"mpwalsh/mp/poly"
	"mpwalsh/verify/set"
)

func at(re, im int) exact.Complex {
	return exact.Complex{Re: exact.Rat(big.NewRat(int64(re), 1)), Im: exact.Rat(big.NewRat(int64(im), 1))}
}

func TestFiguresAreKeptAsGiven(t *testing.T) {
	const text = "polygon(0, 1, 1+2i, 2i) ∪ disc(9, 1) ∪ polygon(3, 3+i, 4) ∪ polyline(5, 6, 7) ∪ arc(-1, -2+i, -3)"
	s, err := set.Figures(t.Context(), set.Rectangle(at(0, 0), at(1, 2)), set.Disc(at(9, 0), at(1, 0).Re),
		set.Polygon(at(3, 0), at(3, 1), at(4, 0), at(3, 0)), set.Polyline(at(5, 0), at(6, 0), at(7, 0)), set.Arc(at(-1, 0), at(-2, 1), at(-3, 0)))
	require.NoError(t, err)
	assert.Nil(t, s.Shapes())
	path, isPath := s.Figures()[0].(set.Path)
	require.True(t, isPath)
	path.Vertices[0] = at(7, 7)
	assert.Equal(t, text, s.String())
	again, err := set.ParseShapes(t.Context(), text)
	require.NoError(t, err)
	assert.Equal(t, text, again.String())
}

func TestBadFiguresAreRefused(t *testing.T) {
	for _, f := range []set.Figure{
		nil, (*set.Path)(nil), set.Path{}, set.Polygon(), set.Polygon(at(0, 0)), set.Shape{Kind: set.KindArc},
		set.Rectangle(at(0, 0), at(1, 0)), set.Rectangle(at(0, 0), at(0, 1)), set.Path{Kind: set.KindSegment, Vertices: []exact.Complex{at(0, 0), at(1, 0)}},
	} {
		_, err := set.Figures(t.Context(), f)
		assert.Error(t, err, "%#v", f)
	}
}

func TestVerticesAreLimited(t *testing.T) {
	parabola := func(n int) (v []exact.Complex) {
		for k := range n {
			v = append(v, at(k, k*k))
		}
		return v
	}
	_, err := set.Figures(t.Context(), set.Polygon(append(parabola(set.MaxVertices), at(0, 0))...))
	require.NoError(t, err)
	for _, figures := range [][]set.Figure{
		{set.Polygon(parabola(set.MaxVertices + 1)...)},
		{set.Polygon(), set.Polyline(parabola(set.MaxVertices + 1)...)},
		slices.Repeat([]set.Figure{set.Polyline(parabola(205)...)}, 5),
	} {
		_, err := set.Figures(t.Context(), figures...)
		assert.ErrorIs(t, err, poly.ErrLimit)
	}
}
