package study_test

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/golden"
	"mpwalsh/verify/set"
	"mpwalsh/verify/study"
)

func family(name string) study.Family {
	families := study.Families()
	return families[slices.IndexFunc(families, func(f study.Family) bool { return f.Name == name })]
}

func run(t *testing.T, name string, options study.Options, values ...string) *study.Result {
	cases, err := family(name).Cases(t.Context(), values, 1)
	require.NoError(t, err)
	result, err := study.Run(t.Context(), cases, options)
	require.NoError(t, err)
	return result
}

var kammerer64 = study.Options{Bits: []int{53}, Methods: []study.Method{study.Kammerer}}

// The coefficients of T_n sum in size to about (1+√2)ⁿ/2, so each degree costs about
// log10(1+√2) = 0.38 digits.
func TestChebyshevLosesDigitsLinearly(t *testing.T) {
	rows := run(t, "chebyshev", kammerer64, "10", "20", "30").Rows
	for k := range 2 {
		assert.InDelta(t, 3.8, *rows[k].CorrectDigits-*rows[k+1].CorrectDigits, 1)
		assert.InDelta(t, 3.8, *rows[k].InputDigits-*rows[k+1].InputDigits, 1)
		assert.InDelta(t, 3.8, rows[k+1].Condition-rows[k].Condition, 0.5)
		assert.Greater(t, *rows[k+1].IterationDigits, 15.0)
	}
}

func TestThePapersFormFailsFromDegreeThirty(t *testing.T) {
	if testing.Short() {
		t.Skip("long")
	}
	result := run(t, "chebyshev", study.Options{Bits: []int{53}, Methods: []study.Method{study.Paper}}, "20", "32", "60")
	assert.Equal(t, []study.Status{study.OK, study.Diverged, study.WrongComponents}, []study.Status{result.Rows[0].Status, result.Rows[1].Status, result.Rows[2].Status})
	assert.Nil(t, result.Rows[1].CorrectDigits)
	assert.Equal(t, []string{"chebyshev, paper: float64 first falls below 12 digits at n = 20 and below 6 digits at n = 32; " +
		"no precision tried gives 15 digits throughout."}, result.Findings)
}

func Test256BitsGiveFiftyDigitsOnThePapersExamples(t *testing.T) {
	if testing.Short() {
		t.Skip("long")
	}
	var cases []study.Case
	for _, example := range golden.Examples() {
		if example.Source != "" {
			s, err := golden.ExampleSet(t.Context(), example.Name, nil)
			require.NoError(t, err)
			cases = append(cases, study.Case{Family: example.Name, Set: s})
		}
	}
	result, err := study.Run(t.Context(), cases, study.Options{Bits: []int{256}})
	require.NoError(t, err)
	require.Greater(t, len(result.Rows), 3*len(cases))
	for _, row := range result.Rows {
		require.Equal(t, study.OK, row.Status, row)
		assert.Greater(t, *row.CorrectDigits, 50.0, row)
	}
}

// The critical value is -1-O(α²), so float64 loses the level's term of size α.
func TestAClosingGapLosesDigitsInTheCriticalValue(t *testing.T) {
	row := run(t, "closing-gap", kammerer64, "5e-11").Rows[0]
	assert.Equal(t, study.WrongComponents, row.Status)
	assert.Less(t, *row.CriticalDigits, 11.5)
	assert.Less(t, *row.InputDigits, 11.5, "rounding the coefficients does as much harm")
	assert.Greater(t, *row.IterationDigits, 15.0)
	assert.InDelta(t, 10, row.Condition, 1)
}

// For P = z²-c the center is a = √((c+√(c²-1))/2). Its logarithmic derivatives are
// c/(2√(c²-1)) in c, and -½ in the leading coefficient. For the intervals, a = (b_3+b_4)/2.
func TestConditionNumbers(t *testing.T) {
	polynomial, err := set.Parse(t.Context(), "z^2 - 1.0001")
	require.NoError(t, err)
	intervals, err := golden.ExampleSet(t.Context(), "cantor", map[string]string{"level": "0"})
	require.NoError(t, err)
	result, err := study.Run(t.Context(), []study.Case{{Set: polynomial}, {Set: intervals}}, kammerer64)
	require.NoError(t, err)
	assert.InDelta(t, math.Log10(0.5+1.0001/(2*math.Sqrt(1.0001*1.0001-1))), result.Rows[0].Condition, 0.06)
	assert.InDelta(t, 0, result.Rows[1].Condition, 0.06)
}

func TestEverySetAndPrecisionGivesRows(t *testing.T) {
	var cases []study.Case
	for _, expression := range []string{"z^2+2", "(1+i)z^2", "i(z^3-z^2)", "T_3(z)", "z^4(z-2)", "3(1e200z)^3-4e200z+0.1", "1e90z(z-1e-40)(z-1)", "(z-1e20)^2-3"} {
		s, err := set.Parse(t.Context(), expression)
		require.NoError(t, err)
		cases = append(cases, study.Case{Family: expression, Set: s})
	}
	result, err := study.Run(t.Context(), cases, study.Options{Bits: []int{study.MinBits, 53, 400}})
	require.NoError(t, err)
	for _, row := range result.Rows {
		assert.Equal(t, row.Status == study.OK, row.CorrectDigits != nil, row)
		if row.Bits == 400 && row.Method == study.Newton {
			assert.Greater(t, *row.CorrectDigits, 50.0, row)
		}
		if row.Bits == 53 && row.Family == cases[5].Family {
			assert.Equal(t, study.Overflow, row.Status)
		}
	}
}

func TestTheResultDoesNotDependOnTheCores(t *testing.T) {
	options := study.Options{Bits: []int{24, 53, 113}}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	alone := run(t, "random", options, "4", "9")
	runtime.GOMAXPROCS(5)
	assert.Equal(t, alone, run(t, "random", options, "4", "9"))
}

func TestBadOptions(t *testing.T) {
	for _, options := range []study.Options{{Bits: []int{1}}, {Bits: []int{1 << 20}}, {Methods: []study.Method{"magic"}}, {Target: -1}} {
		_, err := study.Run(t.Context(), nil, options)
		require.Error(t, err)
	}
	for name, value := range map[string]string{"chebyshev": "2.5", "closing-gap": "1", "three-intervals": "0.5", "shift": "i", "random": "1e9"} {
		_, err := family(name).Cases(t.Context(), []string{value}, 1)
		assert.ErrorContains(t, err, "must be", name)
	}
}

func ExampleRun() {
	ctx := context.Background()
	cases, _ := study.Families()[0].Cases(ctx, []string{"10", "25"}, 1)
	result, _ := study.Run(ctx, cases, study.Options{Bits: []int{53, 113}, Methods: []study.Method{study.Newton}})
	fmt.Println(result.Findings[0])
	// Output: chebyshev, newton: float64 first falls below 12 digits at n = 25 and never below 6; the least precision tried that gives 15 digits throughout is 113 bits.
}
