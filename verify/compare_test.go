package verify_test

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"mpwalsh/mp/poly"
	"mpwalsh/verify"
	"mpwalsh/verify/internal/proved/preimage"
	"mpwalsh/verify/internal/unproved/endtoend"
	"mpwalsh/verify/internal/unproved/guess"
	"mpwalsh/verify/set"
)

func compare(t tester, s set.Set, options verify.Options) map[string]verify.Row {
	t.Helper()
	report, err := verify.Compare(t.Context(), s, options)
	require.NoError(t, err)
	rows := map[string]verify.Row{}
	for _, row := range report.Rows {
		rows[row.Name] = row
		require.Equal(t, row.Status == verify.NotApplicable, row.Digits == nil)
		require.Equal(t, row.Status == verify.Pass, row.Note == "")
	}
	require.Equal(t, report.OK, !slices.ContainsFunc(report.Rows, func(r verify.Row) bool { return r.Status == verify.Fail }))
	return rows
}

// formulasOverlap tests every closed form that applies, and returns their names.
func formulasOverlap(t tester, s set.Set, digits int) (names []string) {
	c := certify(t, s, digits)
	solver, err := guess.NewSolver(t.Context(), s)
	require.NoError(t, err)
	for formula := range endtoend.FormulaCount {
		if formula.Obstacle(solver.Set.(*preimage.Set)) != "" {
			continue
		}
		centers, err := endtoend.Enclose(t.Context(), formula, solver.Set.(*preimage.Set), 4*digits+64)
		require.NoError(t, err)
		require.Len(t, centers, len(c.Components))
		for k, center := range centers {
			overlapPoints(t, enclosePoint(t, c.Components[k].Center), center, formula)
			require.Less(t, center.Re.Rad().Log2(), -4*digits)
		}
		names = append(names, formula.String())
	}
	return names
}

func TestClosedFormsOnThePapersExamples(t *testing.T) {
	for name, want := range map[string]string{
		"two-intervals": "Theorem 3.1", "symmetric-intervals": "Theorem 3.3, Theorem 3.1, binomial", "crossing-arcs": "Theorem 3.3, Theorem 3.1",
		"three-intervals": "", "symmetric-three-intervals": "Theorem 4.3", "five-intervals": "", "ten-intervals": "Chebyshev", "twenty-intervals": "Chebyshev",
	} {
		for _, digits := range []int{50, 500} {
			assert.Equal(t, want, strings.Join(formulasOverlap(t, example(t, name), digits), ", "), name)
		}
	}
	assert.Empty(t, formulasOverlap(t, parse(t, "(z-1)^3-3(z-1)"), 10), "Theorem 4.3 needs symmetry about 0")
}

func TestClosedFormsOnRandomMembersOfEachFamily(t *testing.T) {
	for template, want := range map[string]string{
		"(%[1]s+i)(z-i%[1]s)^%[2]d+1/3": "one component", "-%[1]s T_%[2]d(z)": "Chebyshev", "(z^2-%[1]s)^%[2]d": "Theorem 3.3", "(z^2+%[1]s)^%[2]d": "Theorem 3.3",
		"z^%[2]d(z-2-%[1]s)": "Theorem 3.1", "i z^%[2]d(z-%[1]s)": "Theorem 3.1", "T_%[2]d((z-1)^2+%[1]s)": "conjugate pair", "i((z-1)^2+%[1]s/%[2]d)": "conjugate pair",
		"z^%[2]d(z^2-3-%[1]s)^2": "Theorem 4.3", "i z(z^2-%[1]s)^%[2]d": "Theorem 4.3",
	} {
		rapid.Check(t, func(t *rapid.T) {
			s := parse(t, fmt.Sprintf(template, fmt.Sprintf("(%d/100)", rapid.IntRange(101, 900).Draw(t, "x")), rapid.IntRange(1, 5).Draw(t, "n")))
			for _, digits := range []int{50, 500} {
				require.Contains(t, formulasOverlap(t, s, digits), want)
			}
		})
	}
}

func TestCompare(t *testing.T) {
	rows := compare(t, example(t, "symmetric-intervals"), verify.Options{At: []poly.Number{number(t, "-1-i"), number(t, "0.1")}})
	for name, row := range rows {
		assert.NotEqual(t, verify.Fail, row.Status, name)
	}
	for _, name := range []string{"Kammerer, math/big", "Newton, math/big", "closed form, Theorem 3.3", "from the endpoints", "map at 0.1, Theorem 3.3"} {
		assert.InDelta(t, 50, *rows[name].Digits, 0, name)
	}
	assert.InDelta(t, 16, *rows["map at 0.1, float64"].Digits, 2)
	assert.Equal(t, "it needs three components", rows["closed form, Theorem 4.3"].Note)

	assert.Equal(t, verify.Pass, compare(t, union(t, "-5 -3 3 5"), verify.Options{})["closed form, Theorem 3.3"].Status)
	assert.Equal(t, verify.Pass, compare(t, union(t, "0 1 2 4"), verify.Options{Digits: 20})["Newton, float64"].Status)
	assert.Equal(t, verify.NotApplicable, compare(t, parse(t, "z^2+2"), verify.Options{})["Kammerer, float64"].Status)
}

func TestFloat64BreakdownsAreFailedRows(t *testing.T) {
	long(t)
	for expression, want := range map[string]string{
		"(1+1e-70)T_6(z)": "wrong number of components", "3(1e200z)^3-4e200z+0.1": "overflowed", "1.05T_20(z)": "relative error", "1e-400(z^3-3e300z)": "overflowed",
	} {
		rows := compare(t, parse(t, expression), verify.Options{Digits: 20})
		assert.Contains(t, rows["Kammerer, float64"].Note, want, expression)
		assert.Equal(t, verify.Pass, rows["Kammerer, math/big"].Status, expression)
	}
	loose := verify.Options{Digits: 5, Tolerance: big.NewRat(1, 1e9)}
	assert.Equal(t, verify.Pass, compare(t, parse(t, "1.05T_20(z)"), loose)["Kammerer, float64"].Status)
}

func TestJudge(t *testing.T) {
	judge := func(s string, claims ...string) *verify.Report {
		report, err := verify.Judge(t.Context(), anySet(t, s), claims, verify.Options{})
		require.NoError(t, err)
		return report
	}
	report := judge("[-5,-3] [3,5]", "4.0004000", "-3.99999999999999") // the centers are ±4
	assert.False(t, report.OK)
	assert.Equal(t, []any{verify.Pass, 14.6, "-3.9999999999999[9]"}, []any{report.Rows[0].Status, *report.Rows[0].Digits, report.Rows[0].Claim})
	assert.Equal(t, []any{verify.Fail, 3.9, "4.000[4]000"}, []any{report.Rows[1].Status, *report.Rows[1].Digits, report.Rows[1].Claim})

	report = judge("z^2+2", "-1e-17+1.3660254037844386i", "1e-17-1.366025403784439i") // (1+√3)/2
	assert.True(t, report.OK)
	assert.Equal(t, "[1]e-17 - 1.366025403784439i", report.Rows[0].Claim)

	report = judge(fiveIntervals, "1", "2")
	assert.False(t, report.OK)
	assert.Contains(t, report.Rows[0].Note, "the set has 5")
}
