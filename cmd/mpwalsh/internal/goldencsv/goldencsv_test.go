package goldencsv

import (
	"bytes"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/cmd/mpwalsh/internal/output"
	"mpwalsh/golden"
	"mpwalsh/verify"
)

func tableOf(t *testing.T, certificates ...*verify.Certificate) []*Case {
	text, err := output.Flat(certificates)
	require.NoError(t, err)
	require.True(t, HasHeader(bytes.NewReader(text)))
	cases, err := Read(bytes.NewReader(text))
	require.NoError(t, err)
	return cases
}

func TestFrozenCasesPassFromTheirRows(t *testing.T) {
	for _, name := range []string{"1/golden-cubic", "1/golden-conjugate", "1/unsupported-far-1e20", "2/golden-complex-saddles", "2/golden-shapes"} {
		text, err := os.ReadFile("../../../../verify/testdata/format-" + name + ".json")
		require.NoError(t, err)
		c, err := verify.Read(bytes.NewReader(text))
		require.NoError(t, err)
		assert.NoError(t, tableOf(t, c)[0].Prove(t.Context(), c.Input), name)
	}
}

func TestEveryFalsifiedRowIsNamed(t *testing.T) {
	stored, err := golden.Load("intervals-symmetric")
	require.NoError(t, err)
	c := tableOf(t, stored)[0]
	for _, r := range c.rows {
		truth := r.cells[midColumn]
		r.cells[midColumn] = "7.25"
		var wrong *verify.Mismatch
		require.ErrorAs(t, c.Prove(t.Context(), stored.Input), &wrong)
		assert.Equal(t, keyOf(r.cells), wrong.Field)
		r.cells[midColumn] = truth
	}
}

func TestAChangedShapeNeedsItsShift(t *testing.T) {
	stored, err := golden.Load("gap-1e-8")
	require.NoError(t, err)
	stored.Golden.Rounding.CenterShift = nil
	assert.ErrorContains(t, tableOf(t, stored)[0].Prove(t.Context(), stored.Input), "center_shift: the row is missing")
}

func TestASuiteIsWhole(t *testing.T) {
	stored, err := golden.Cases()
	require.NoError(t, err)
	today := tableOf(t, stored...)
	suites, names := [][]*Case{today}, []string(nil)
	for added := range strings.SplitSeq(strings.ReplaceAll(earlierSuites, "\r", ""), "\n\n") {
		names = append(names, strings.Fields(added)...)
		suites = append(suites, slices.DeleteFunc(slices.Clone(today), func(c *Case) bool { return !slices.Contains(names, c.Name) }))
	}
	for _, cases := range suites {
		isSuite, err := CheckRoster("suite", cases)
		require.NoError(t, err)
		assert.True(t, isSuite)
		_, err = CheckRoster("suite", cases[1:])
		assert.ErrorContains(t, err, cases[0].Name)
	}
}

func TestRowsStateTheirShapes(t *testing.T) {
	stored, err := golden.Load("three-shapes")
	require.NoError(t, err)
	assert.Equal(t, stored.Input, tableOf(t, stored)[0].StatedInput())
}
