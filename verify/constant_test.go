package verify_test

import (
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/exact"
	"mpwalsh/mp/read"
	"mpwalsh/verify"
	"mpwalsh/verify/set"
)

// undecidable is 1, which no argument here shows.
const undecidable = "(sin(1)^2+cos(1)^2)"

func constant(t tester, text string) exact.Complex {
	t.Helper()
	z, err := read.Constant(t.Context(), text)
	require.NoError(t, err)
	return z
}

// tryUnion takes constant endpoints with spaces between them.
func tryUnion(t tester, endpoints string) (set.Set, error) {
	t.Helper()
	var intervals [][2]exact.Real
	for ends := strings.Fields(endpoints); len(ends) > 0; ends = ends[2:] {
		intervals = append(intervals, [2]exact.Real{constant(t, ends[0]).Re, constant(t, ends[1]).Re})
	}
	return set.UnionOf(t.Context(), intervals...)
}

func constantSet(t tester, endpoints string) set.Set {
	t.Helper()
	s, err := tryUnion(t, endpoints)
	require.NoError(t, err)
	return s
}

func assertHoldsConstant(t *testing.T, b verify.Ball, text string) {
	t.Helper()
	mid, rad := constant(t, b.Mid).Re.Ball(wide), constant(t, b.Rad).Re.Ball(wide)
	assert.True(t, mid.Widen(rad).Overlaps(constant(t, text).Re.Ball(wide)), "%v misses %s", b, text)
}

// Two intervals ±[a,b] have the centers ±(a+b)/2 and the capacity √(b²-a²)/2.
func TestConstantEndpointsGiveClosedForms(t *testing.T) {
	for ends, want := range map[string]string{ // the capacity, and then the centers
		"-1 -sqrt(2)/2 cos(pi/4) 1":          "sqrt(2)/4 -(2+sqrt(2))/4 (2+sqrt(2))/4",
		"pi-2 pi-1 pi+1 pi+2":                "sqrt(3)/2 pi-3/2 pi+3/2",
		"0 pi":                               "pi/4 pi/2",
		"1e30*pi 1e30*pi+1":                  "1/4 1e30*pi+1/2",
		"exp(-300) 2*exp(-300)":              "exp(-300)/4 3*exp(-300)/2",
		"-1 -exp(-40) exp(-40) 1":            "sqrt(1-exp(-80))/2 -(1+exp(-40))/2 (1+exp(-40))/2",
		"(1+sqrt(5))/4 1 0 cos(pi/5)":        "1/4 1/2",
		"cos(pi/5)-(1+sqrt(5))/4 1 1/2 pi/4": "1/4 1/2",
		"-1 " + undecidable:                  "1/2 0",
	} {
		t.Run(ends, func(t *testing.T) {
			c, err := verify.Golden(t.Context(), constantSet(t, ends), 30, "case", "")
			if strings.Contains(ends, undecidable) { // nor is it known whether float64 holds it
				require.ErrorIs(t, err, verify.ErrUnproved)
				c, err = verify.Certify(t.Context(), constantSet(t, ends), 30)
			}
			require.NoError(t, err)
			values := strings.Fields(want)
			require.Len(t, c.Components, len(values)-1)
			assertHoldsConstant(t, c.Capacity, values[0])
			for k, component := range c.Components {
				assertHoldsConstant(t, component.Center.Re, values[k+1])
				assert.Equal(t, "0", component.Exponent.Rad)
			}
			assert.Equal(t, verify.Format2, c.Format)
			stored, err := verify.Read(strings.NewReader(encode(t, c)))
			require.NoError(t, err)
			require.NoError(t, verify.Check(t.Context(), stored))
		})
	}
}

// 2·T_3 is ±1 where T_3 is ±½, so its pre-image has the ends cos(kπ/9).
func TestConstantEndpointsAgreeWithThePolynomial(t *testing.T) {
	byEnds := constantSet(t, "cos(8*pi/9) cos(7*pi/9) cos(5*pi/9) cos(4*pi/9) cos(2*pi/9) cos(pi/9)")
	var results [2][]string
	for k, s := range []set.Set{byEnds, parse(t, "2T_3(z)")} {
		c, err := verify.Golden(t.Context(), s, 30, "", "")
		require.NoError(t, err)
		assert.Equal(t, []string{"0", "0"}, []string{c.Components[1].Center.Re.Mid, c.Components[1].Center.Re.Rad})
		m, err := verify.NewMap(t.Context(), s)
		require.NoError(t, err)
		results[k] = []string{c.Capacity.Mid, c.Components[0].Center.Re.Mid, c.Golden.Endpoints[1].Mid}
		for _, at := range []string{"pi", "sqrt(2)/4", "log(2)-sqrt(3)*i", "pi*i"} {
			value, err := m.AtExact(t.Context(), constant(t, at), 30)
			require.NoError(t, err)
			results[k] = append(results[k], value.Z.Text(30), value.W.Text(30), value.Green.Mid)
		}
		report, err := verify.Compare(t.Context(), s, verify.Options{Digits: 20, AtExact: []exact.Complex{constant(t, "pi-sqrt(2)*i")}})
		require.NoError(t, err)
		assert.True(t, report.OK)
		assert.Contains(t, report.Rows[len(report.Rows)-1].Name, "pi-sqrt(2)*i")
	}
	assert.Equal(t, results[1], results[0])
}

func TestRationalConstantsKeepTheFirstFormat(t *testing.T) {
	plain, err := verify.Golden(t.Context(), union(t, "0 0.5 2 4"), 10, "", "")
	require.NoError(t, err)
	c, err := verify.Golden(t.Context(), constantSet(t, "sin(pi) cos(pi/3) 8^(1/3) sqrt(2)*sqrt(8)"), 10, "", "")
	require.NoError(t, err)
	assert.Equal(t, encode(t, plain), encode(t, c))
}

func TestUnionsOfConstantsAreRefused(t *testing.T) {
	_, err := tryUnion(t, "0 1 "+undecidable+" 2")
	require.ErrorIs(t, err, verify.ErrUnproved)
	_, err = tryUnion(t, "cos(pi/5) (1+sqrt(5))/4")
	require.ErrorContains(t, err, "zero or negative length")
	_, err = tryUnion(t, strings.Repeat("0 pi ", set.MaxIntervals+1))
	require.ErrorIs(t, err, verify.ErrLimit)
}

func TestCheckReadsConstantsAgain(t *testing.T) {
	c, err := verify.Golden(t.Context(), constantSet(t, "-1 -sqrt(2)/2 cos(pi/5) 1"), 10, "", "")
	require.NoError(t, err)
	check := func(pairs ...string) error {
		stored, err := verify.Read(strings.NewReader(strings.NewReplacer(pairs...).Replace(encode(t, c))))
		require.NoError(t, err)
		return verify.Check(t.Context(), stored)
	}
	var wrong *verify.Mismatch
	require.NoError(t, check("cos(pi/5)", "(1+sqrt(5))/4"))
	require.ErrorAs(t, check("cos(pi/5)", "cos(pi/7)"), &wrong)
	require.ErrorIs(t, check("mpwalsh/2", "mpwalsh/1"), verify.ErrFormat)
	require.ErrorIs(t, check("cos(pi/5)", undecidable), verify.ErrUnproved)
	for _, text := range []string{"sqrt(-1)", "cos(pi/5)+i", "cos(pi/5", "Cos(Pi/5)", "cos( pi/5)", "exp(exp(exp(9)))"} {
		require.ErrorIs(t, check("cos(pi/5)", text), verify.ErrFormat, text)
	}
	c.Input.Intervals[0], c.Input.Intervals[1] = c.Input.Intervals[1], c.Input.Intervals[0]
	require.ErrorContains(t, check(), "not sorted")
}

func TestAConstantMapPointNeedsTheSecondFormat(t *testing.T) {
	c, err := verify.Golden(t.Context(), parse(t, "z"), 10, "", "")
	require.NoError(t, err)
	c.Golden.Map[0].At += "+cos(pi/5)-(1+sqrt(5))/4"
	c.Golden.Map[0].Z.Re.Rad = "1e-20"
	require.ErrorIs(t, verify.Check(t.Context(), c), verify.ErrFormat)
	c.Format = verify.Format2
	require.NoError(t, verify.Check(t.Context(), c))
}

func TestConstantPointsAreDecidedOrRefused(t *testing.T) {
	for _, c := range []struct {
		set     set.Set
		at      string
		inverse bool
		want    error
	}{
		{parse(t, "z"), "sqrt(2)/2", false, verify.ErrInside},
		{parse(t, "z"), "pi/4+(cos(pi/5)-(1+sqrt(5))/4)*i", false, verify.ErrInside},
		{parse(t, "z"), undecidable, false, verify.ErrUnproved},
		{parse(t, "z"), "2+(" + undecidable + "-1)*i", false, verify.ErrUnproved},
		{parse(t, "z"), "1+exp(-100)", false, nil},
		{parse(t, "z"), "(cos(pi/5)+sin(pi/5)*i)/2", true, verify.ErrInside},
		{parse(t, "z^2"), "sqrt(2)/2", true, verify.ErrInside},
		{parse(t, "z^3"), "2^(-1/3)", true, verify.ErrInside},
		{parse(t, "z^3"), "(cos(pi/3)+sin(pi/3)*i)/2", false, verify.ErrInside},
		{parse(t, "2T_3(z)"), "cos(pi/9)", false, verify.ErrInside},
		{parse(t, "z^2+2"), "sqrt(3)*i", false, verify.ErrInside},
		{parse(t, "z^2+2"), "(sqrt(3)+1e-200)*i", false, nil},
		{parse(t, "z^3-2"), "pi/4+sqrt(2)*i", false, nil},
		{parse(t, "z^3-2"), "pi", true, nil},
		{constantSet(t, "0 cos(pi/5)"), "(1+sqrt(5))/4", false, verify.ErrInside},
		{constantSet(t, "0 pi"), "3", false, verify.ErrInside},
		{constantSet(t, "0 pi"), "3*pi/4", true, verify.ErrInside},
		{constantSet(t, "0 pi"), "3*pi/4+1e-9", true, nil},
		{constantSet(t, "pi-2 pi-1 pi+1 pi+2"), "pi", false, nil},
		{union(t, "0 1"), undecidable, false, verify.ErrUnproved},
	} {
		m, err := verify.NewMap(t.Context(), c.set)
		require.NoError(t, err)
		evaluate := m.AtExact
		if c.inverse {
			evaluate = m.InverseExact
		}
		value, err := evaluate(t.Context(), constant(t, c.at), 10)
		require.ErrorIs(t, err, c.want, c.at)
		given := value.Z
		if c.inverse {
			given = value.W
		}
		assertHoldsConstant(t, given.Re, constant(t, c.at).Re.String())
	}
}

// For [-1,1], Φ(z) = (z+√(z²-1))/2.
func TestMapTakesConstantsAndFloats(t *testing.T) {
	ctx := t.Context()
	m, err := verify.NewMap(ctx, parse(t, "z"))
	require.NoError(t, err)
	value, err := m.AtExact(ctx, constant(t, "sqrt(2)"), 40)
	require.NoError(t, err)
	assertHoldsConstant(t, value.W.Re, "(1+sqrt(2))/2")
	assertHoldsConstant(t, value.Green, "log(1+sqrt(2))")
	value, err = m.AtComplex128(ctx, 0.1i, 60)
	require.NoError(t, err)
	assertHoldsConstant(t, value.Z.Im, "3602879701896397/2^55")
	value, err = m.InverseComplex128(ctx, 1, 20)
	require.NoError(t, err)
	assertHoldsConstant(t, value.Z.Re, "1.25")
	for _, z := range []complex128{complex(math.NaN(), 1), complex(2, math.Inf(1))} {
		_, err = m.AtComplex128(ctx, z, 10)
		require.ErrorContains(t, err, "not finite")
	}
}
