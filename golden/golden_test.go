package golden_test

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/golden"
	"mpwalsh/verify"
)

// That the data are fresh is tested in cmd/mpwalsh, which writes them.
func TestStoredCasesPassCheck(t *testing.T) {
	if testing.Short() {
		t.Skip("long")
	}
	cases, err := golden.Cases()
	require.NoError(t, err)
	require.GreaterOrEqual(t, len(cases), len(golden.Examples())+30)
	for k, c := range cases {
		t.Run(c.Golden.Name, func(t *testing.T) {
			t.Parallel()
			assert.Equal(t, []any{golden.Names()[k], 50}, []any{c.Golden.Name, c.Digits})
			assert.NotEmpty(t, c.Golden.Description)
			assert.GreaterOrEqual(t, len(c.Golden.Map), 3)
			// Several shapes take seconds. The test of fresh golden data proves them all, and these stand for the rest.
			if len(c.Input.Shapes) < 2 || slices.Contains([]string{"three-shapes", "shapes-neck", "shapes-constants", "paths-arcs"}, c.Golden.Name) {
				require.NoError(t, verify.Check(t.Context(), c))
			}
			c.Balls(func(field string, b verify.Ball) {
				if want, err := strconv.ParseFloat(b.Mid, 64); err != nil {
					assert.Nil(t, b.Nearest, field)
				} else if b.Mid != "0" {
					assert.InDelta(t, want, *b.Nearest, 0, field)
				}
			})
		})
	}
	_, err = golden.Load("../golden")
	require.Error(t, err)
}

func TestFilesMatchTheirSchemas(t *testing.T) {
	schemas := map[string]*jsonschema.Schema{}
	for format, name := range map[string]string{verify.Format: "certificate", verify.Format2: "certificate-2", verify.Format3: "certificate-3"} {
		schema, err := jsonschema.NewCompiler().Compile("../docs/" + name + ".schema.json")
		require.NoError(t, err)
		schemas[format] = schema
	}
	validate := func(format string, text []byte) error {
		document, err := jsonschema.UnmarshalJSON(bytes.NewReader(text))
		require.NoError(t, err)
		return schemas[format].Validate(document)
	}
	for _, pattern := range []string{"data/*.json", "../verify/testdata/format-*/*.json"} {
		names, err := filepath.Glob(pattern)
		require.NoError(t, err)
		require.NotEmpty(t, names)
		for _, name := range names {
			text, err := os.ReadFile(name)
			require.NoError(t, err)
			c, err := verify.Read(bytes.NewReader(text))
			require.NoError(t, err)
			for format := range schemas {
				assert.Equal(t, format == c.Format, validate(format, text) == nil, name)
			}
			require.Error(t, validate(c.Format, bytes.Replace(text, []byte(`"rad"`), []byte(`"radius"`), 1)))
		}
	}
}

func TestRoundingIsReported(t *testing.T) {
	for name, want := range map[string]string{
		"five-intervals": "exact", "ten-intervals": "same", "gap-1e-35": "changed", "scale-1e-200": "out-of-range", "degree-64": "changed",
	} {
		c, err := golden.Load(name)
		require.NoError(t, err)
		assert.Equal(t, want, c.Golden.Rounding.Outcome, name)
		assert.Equal(t, want != "exact" && want != "same", c.Golden.Rounding.ChangesShape, name)
		if name == "gap-1e-35" { // T_6 has its one center at 0, so the outer centers move by their whole size
			assert.InDelta(t, 1, *c.Golden.Rounding.CenterShift, 0)
		}
	}
}

// The paper gives these sets by their endpoints.
func TestExamplesAreThePapersSets(t *testing.T) {
	for name, want := range map[string][]float64{
		"two-intervals": {-1, 0.395, 0.595, 1}, "symmetric-intervals": {-2, -0.2, 0.2, 2}, "symmetric-three-intervals": {-1, -0.8, -0.2, 0.2, 0.8, 1},
		"three-intervals": {-1, -19.0 / 32, -79.0 / 160, 5.0 / 32, 121.0 / 160, 1},
		"crossing-arcs":   {-math.Sqrt(2.0201), -math.Sqrt(0.0201), math.Sqrt(0.0201), math.Sqrt(2.0201)},
	} {
		c, err := golden.Load(name)
		require.NoError(t, err)
		require.Len(t, c.Golden.Endpoints, len(want))
		for k, end := range c.Golden.Endpoints {
			assert.InDelta(t, want[k], end.Float64(), 1e-15, name)
		}
	}
}

func TestParameterRanges(t *testing.T) {
	for _, c := range [][3]string{
		{"two-intervals", "alpha", "1"}, {"symmetric-intervals", "alpha", "2"}, {"crossing-arcs", "alpha", "1"}, {"three-intervals", "beta", "0"},
		{"symmetric-three-intervals", "alpha", "1/2"}, {"ten-intervals", "n", "2.5"}, {"ten-intervals", "alpha", "1"}, {"cantor", "level", "11"},
		{"two-discs", "gap", "0"}, {"two-squares", "gap", "0"}, {"regular-polygon", "n", "2"}, {"four-discs", "radius", "0.71"}, {"disc-grid", "size", "17"}, {"disc-grid", "radius", "1/2"},
	} {
		_, err := golden.ExampleSet(t.Context(), c[0], map[string]string{c[1]: c[2]})
		assert.ErrorContains(t, err, "out of range", c)
	}
}

func ExampleLoad() {
	c, err := golden.Load("five-intervals")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(c.Golden.Coefficients[0].Re.Float64(), c.Components[0].Center.Re.Float64())
	// Output: 26 -0.9578932966579248
}

func ExampleCases() {
	cases, err := golden.Cases()
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range cases {
		if c.Golden.Rounding.Outcome == "out-of-range" { // not fair to a float64 program
			fmt.Println(c.Golden.Name)
		}
	}
	// Output: scale-1e-200
}

func ExampleExampleSet() {
	s, err := golden.ExampleSet(context.Background(), "cantor", map[string]string{"level": "1"})
	fmt.Println(s.Intervals(), err)
	// Output: [[0, 1/3] [2/3, 1]] <nil>
}

// An ellipse has the capacity (|a|+b)/2, and ±[3,5] has the centers ±4 and the capacity 2.
func TestShapesHaveTheirClosedForms(t *testing.T) {
	for name, want := range map[string][2]complex128{"shapes-ellipse": {3, 1 + 2i}, "shapes-segments": {2, -2.4 - 3.2i}} {
		c, err := golden.Load(name)
		require.NoError(t, err)
		assert.Equal(t, want, [2]complex128{complex(c.Capacity.Float64(), 0), c.Components[0].Center.Complex128()}, name)
	}
}
