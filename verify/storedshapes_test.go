package verify_test

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/verify"
)

func frozenShapes(t *testing.T) *verify.Certificate {
	text, err := os.ReadFile("testdata/format-2/golden-shapes.json")
	require.NoError(t, err)
	c, err := verify.Read(strings.NewReader(string(text)))
	require.NoError(t, err)
	return c
}

func TestTamperedShapesAreNamed(t *testing.T) {
	type certificate = *verify.Certificate
	for field, change := range map[string]func(certificate){
		"input":                          func(c certificate) { c.Input.Shapes[0].Disc[1] = "4" },
		"capacity":                       func(c certificate) { c.Input.Shapes[0].Disc[1] = "1.000001" },
		"input.close_gaps":               func(c certificate) { c.Input.CloseGaps = &verify.Closing{Tolerance: "0", Divisor: "1"} },
		"preimage":                       func(c certificate) { c.Preimage = []string{"1", "0"} },
		"components[0].zeros":            func(c certificate) { c.Components[0].Zeros = 1 },
		"golden.shapes":                  func(c certificate) { c.Golden.Shapes = nil },
		"golden.shapes[0].disc":          func(c certificate) { slices.Reverse(c.Golden.Shapes) },
		"golden.shapes[0].segment":       func(c certificate) { c.Golden.Shapes[0].Segment = c.Golden.Shapes[0].Disc },
		"golden.shapes[2].ellipse[2].re": func(c certificate) { c.Golden.Shapes[2].Ellipse[2].Re.Mid = "0.6" },
	} {
		c := frozenShapes(t)
		change(c)
		var wrong *verify.Mismatch
		require.ErrorAs(t, verify.Check(t.Context(), c), &wrong, field)
		assert.Equal(t, field, wrong.Field)
	}
}

func TestMalformedShapesAreRefused(t *testing.T) {
	type certificate = *verify.Certificate
	for k, change := range []func(certificate){
		func(c certificate) { c.Format = verify.Format },
		func(c certificate) { c.Input.Shapes = c.Input.Shapes[:0] },
		func(c certificate) { c.Input.Coefficients = []string{"1", "0"} },
		func(c certificate) { c.Input.Intervals = [][]string{{"0", "1"}} },
		func(c certificate) { c.Input.Shapes[0].Disc = nil },
		func(c certificate) { c.Input.Shapes[0].Disc = []string{"0", "0", "1"} },
		func(c certificate) { c.Input.Shapes[0].Segment = []string{} },
		func(c certificate) { c.Input.Shapes[0].Disc[1] = "1+1*i" },
		func(c certificate) { c.Input.Shapes[2].Ellipse[2] = "1+1*i" },
		func(c certificate) { c.Input.Shapes[1].Segment[0] = "3 + i" },
	} {
		c := frozenShapes(t)
		change(c)
		assert.ErrorIs(t, verify.Check(t.Context(), c), verify.ErrFormat, k)
	}
	c := frozenShapes(t)
	c.Input.Shapes = make([]verify.StoredShape[string], 257)
	assert.ErrorIs(t, verify.Check(t.Context(), c), verify.ErrLimit)
}
