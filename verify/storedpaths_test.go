package verify

import (
	"encoding/json"
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/exact"
)

const somePaths = "polygon(0, 1, 1+i, i) ∪ polyline(2, 3, pi+i) ∪ arc(4, 5+i, 6) ∪ disc(9, 1)"

func TestPathsAreStoredAndReadBack(t *testing.T) {
	in := shapeKind{setOf(t, somePaths).Figures()}.input()
	text, err := json.Marshal(in)
	require.NoError(t, err)
	assert.JSONEq(t, `{"shapes": [{"polygon": ["0", "1", "1+1*i", "1*i"]}, {"polyline": ["2", "3", "pi+1*i"]}, {"arc": ["4", "5+1*i", "6"]}, {"disc": ["9", "1"]}]}`, string(text))
	s, err := in.Set(t.Context())
	require.NoError(t, err)
	assert.Equal(t, somePaths, s.String())
	floor := func(x exact.Real) exact.Real { return exact.Rat(new(big.Rat).SetInt(x.Ball(64).Floor())) }
	assert.Equal(t, "polyline(2, 3, 3+i)", roundShape(s.Figures()[1], floor).String())
}

func TestPathsNeedTheThirdFormat(t *testing.T) {
	for _, shape := range (shapeKind{setOf(t, somePaths).Figures()[:3]}).input().Shapes {
		c := &Certificate{Format: Format2, Input: Input{Shapes: []StoredShape[string]{shape}}}
		assert.ErrorContains(t, Check(t.Context(), c), `has the format "mpwalsh/3"`)
	}
	assert.Equal(t, Format3, formatFor(&Certificate{Golden: &GoldenData{Shapes: []StoredShape[Point]{{Arc: []Point{}}}}}))
}

func TestMalformedPathsAreRefused(t *testing.T) {
	type shape = StoredShape[string]
	points := func(n int) []string { return slices.Repeat([]string{"?"}, n) }
	v := []string{"0", "1", "1*i", "-1"}
	for want, cases := range map[error][][]shape{
		ErrFormat: {{{Polygon: v[:2]}}, {{Polyline: v[:1]}}, {{Arc: v[:2]}}, {{Arc: v}}, {{Polygon: v, Polyline: v}}, {{Polygon: points(256)}}},
		ErrLimit:  {{{Polygon: points(257)}}, {{Polyline: points(257)}}, slices.Repeat([]shape{{Polygon: points(205)}}, 5)},
	} {
		for k, shapes := range cases {
			_, err := Input{Shapes: shapes}.Set(t.Context())
			assert.ErrorIs(t, err, want, k)
		}
	}
	_, err := derivationOf(t.Context(), Input{Shapes: []shape{{Polygon: []string{"0", "1", "1*i", "0"}}}})
	var wrong *Mismatch
	require.ErrorAs(t, err, &wrong)
	assert.Equal(t, "input.shapes[0]", wrong.Field)
}
