package study_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/verify/set"
	"mpwalsh/verify/study"
)

// The field in the gap is about exp(-π²/(2√ε)), but the centers hardly depend on it.
func TestFloat64KeepsTheCentersOfCloseDiscs(t *testing.T) {
	if testing.Short() {
		t.Skip("long")
	}
	rows := run(t, "closing-discs", study.Options{Bits: []int{53}}, "1", "1e-6").Rows
	require.Len(t, rows, 4)
	for _, row := range rows {
		require.Equal(t, study.OK, row.Status, row)
		assert.Greater(t, *row.CorrectDigits, 12.0, row)
	}
}

// Rounding a disc's center moves the lemniscate's by as much.
func TestStagesOnShapes(t *testing.T) {
	var cases []study.Case
	for _, text := range []string{"disc(1/3, 1/7)", "disc(0, 1) segment(3+i, 4+3i) ellipse(-3+2i, 1+i, 1/3)"} {
		s, err := set.ParseShapes(t.Context(), text)
		require.NoError(t, err)
		cases = append(cases, study.Case{Set: s})
	}
	result, err := study.Run(t.Context(), cases, study.Options{Bits: []int{24, 80}, Methods: []study.Method{study.Newton}})
	require.NoError(t, err)
	require.Len(t, result.Rows, 4)
	assert.InDelta(t, 0, result.Rows[0].Condition, 0.06)
	assert.InDelta(t, 7.5, *result.Rows[0].InputDigits, 0.06) // 1/3 is off by 2^-25 of itself
	for _, row := range result.Rows {
		for _, digits := range []*float64{row.CorrectDigits, row.InputDigits, row.CriticalDigits, row.IterationDigits} {
			require.NotNil(t, digits, row)
			assert.Greater(t, *digits, 0.3*float64(row.Bits)-3, row)
		}
	}
}
