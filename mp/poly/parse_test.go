package poly

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func mustParse(t require.TestingT, text string) Poly {
	e, err := Parse(context.Background(), text)
	require.NoError(t, err, text)
	return e.Poly
}

var spellings = map[string][]string{
	"2z^3 - 0.5z + 1": {
		"2*z**3 - z/2 + 1", "2*x.^3 - 0.5.*x + 1;", "P(z) = 2z³ − z/2 + 1", "2·t^3 − 1/2t + 1", "2×z^{3} - \\frac{1}{2} z + 1",
		"$2 z^3 - \\tfrac12 z + 1$", "p[x_] := 2 x^3 - x/2 + 1", "f = @(x) 2*x.^3 - x./2 + 1", "lambda w: 2*w**3 - .5*w + 1.",
		"2z^3\n  - 0.5z\n  + 1\n", "2*z^3 - ...\n 0.5*z + 1 % a cubic", "# a cubic\n0.2D+01z^3 - 5*^-1 z + 0x1p0", "\\left(2 z^2 - 0.5\\right) \\cdot z + 1",
		"2 T^3 - T/2 + 1", "2ζ^3 - 5×10⁻¹ζ + 1", "2.`20 z^3 - 0x.8p0 z + 10^0",
	},
	"4z^3 - 3z": {"T_3(z)", "T_{3}(x)", "T₃(z)", "T3(z)", "T_3", "ChebyshevT[3, z]", "chebyshevT(3, z)", "T_3(T_1(z))", "2zT_2(z) - z"},
	"-z^2":      {"-z^2", "-(z)^2", "(iz)^2", "0x^3 - x x", "--+-z z"},
	"z^8":       {"z^2^3", "z^(2+6)", "(z^2)^4"},
	"1/3*i*z":   {"1/3 i z", "z i/3", "-z/(3i)", "3^-1 zi"},
}

func TestSpellingsOfOnePolynomial(t *testing.T) {
	for want, forms := range spellings {
		for _, form := range forms {
			assert.Equal(t, want, mustParse(t, form).String(), form)
		}
	}
}

var refusals = map[string]string{
	"": "column 1: the expression ends", "z^2 +* 1": "column 6", "2(z+1": "column 2: this bracket is never closed", "z)": `unexpected ")"`,
	"(z]": `expected ")"`, "sqrt(2)z": "must be rational", "pi z": "must be rational", "2e z": "must be rational", "√2 z": "must be rational",
	"z^(1/2)": "must be rational", "z+NaN": "NaN and Inf", "Inf*z": "NaN and Inf", "x+y": "two variables", "P(x) = z": "two variables",
	"1/z": "dividing by the variable", "z^-1": "dividing by the variable", "z/(1-1)": "division by zero", "2^z": "in an exponent",
	"26z5 + 1": "a power needs ^", "z 2": "operator is missing", "z^2-1\nz+1": "line 2, column 1: an operator is missing", "1,5z": "decimal mark",
	"d^2+2d+1": "variable or an exponent", "z^3 + ... + 1": "left out", "foo(z)": "unknown name", "z^2 = 1": `"="`, "T_(z)": "whole number",
	"T_3 z": "needs brackets", "5% z": "unexpected character", "z\x00": "unexpected character", "1.5.2z": "operator is missing",
}

func TestRefusalsNameTheCause(t *testing.T) {
	for text, want := range refusals {
		_, err := Parse(t.Context(), text)
		var syntax *SyntaxError
		require.ErrorAs(t, err, &syntax, text)
		assert.ErrorContains(t, err, want, text)
	}
}

func TestLimits(t *testing.T) {
	for text, want := range map[string]string{
		"z^1000000000": "degree", "z^5001": "degree", "T_5000(T_5000(z))": "degree", "T_99999999999999999999(z)": "degree", "z^3000 z^3000": "degree",
		"9^9^9^9": "256 MiB", "9^9^9 z": "256 MiB", "(1e100000z+1)^5000": "256 MiB", "1e999999999": "exponents", "z*1e-100001": "exponents", "0x1p999999": "exponents",
		strings.Repeat("(", 100_000): "nesting", strings.Repeat("1^", 100_000) + "1": "nesting", strings.Repeat(" ", MaxInputBytes+1): "32 MiB",
		strings.Repeat("-", 1<<20) + "z": "symbols",
	} {
		_, err := Parse(t.Context(), text)
		require.ErrorIs(t, err, ErrLimit, "%.40s", text)
		assert.ErrorContains(t, err, want)
	}
	assert.Equal(t, MaxDegree, mustParse(t, "1e-100000 z^5000 + 1").Degree())
	assert.Equal(t, 1, mustParse(t, strings.Repeat("(", MaxNesting)+"z"+strings.Repeat(")", MaxNesting)).Degree())
}

func TestNumbers(t *testing.T) {
	for text, want := range map[string]string{
		"1.5D+02": "150", "1.5*^2": "150", "+.5": "0.5", "5.": "5", "0x1.8p1": "3", "-0X1P-2": "-0.25", "2j": "2*i", "-i": "-1*i", "1/3": "1/3",
		"0.3+0.2i": "0.3+0.2*i", "(1-2J)": "1-2*i", "1e6i": "1000000*i", "1e-70": "1e-70", "2 + 3 I": "2+3*i", "1.0im": "1*i", "-1e-9-1e-9i": "-1e-9-1e-9*i",
	} {
		x, err := ParseNumber(t.Context(), text)
		require.NoError(t, err, text)
		assert.Equal(t, want, x.String())
		again, err := ReadNumber(want)
		require.NoError(t, err)
		assert.True(t, again.Equal(x), text)
	}
	for _, text := range []string{"1/0", "1+2", "2^9", "1e100001", "1/2/3", "1/-2", "i", ""} {
		_, err := ReadNumber(text)
		assert.Error(t, err, text)
	}
}

func FuzzParse(f *testing.F) {
	for _, forms := range spellings {
		for _, form := range forms {
			f.Add(form)
		}
	}
	for text := range refusals {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
		defer cancel()
		e, err := Parse(ctx, text)
		if err != nil {
			require.NotEmpty(t, err.Error())
		} else if e.Poly.Bits() < 2000 && e.Poly.Degree() < 100 {
			require.True(t, mustParse(t, e.Poly.String()).Equal(e.Poly), "what is shown must be what was understood")
		}
	})
}

func FuzzNumber(f *testing.F) {
	for _, seed := range []string{"1.5D+02", "-1/3+2e-7*i", "0x1.8p1", "1e100000", "(1+i)^-3"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
		defer cancel()
		strict, strictErr := ReadNumber(text)
		x, err := ParseNumber(ctx, text)
		if err == nil && x.Bits() < 100_000 {
			again, err := ReadNumber(x.String())
			require.NoError(t, err)
			require.True(t, again.Equal(x) && (strictErr != nil || strict.Equal(x)))
		}
	})
}

func ExampleParse() {
	e, err := Parse(context.Background(), "1.05 T_3(x) + 1/3")
	fmt.Println(e.Poly, err)
	_, err = Parse(context.Background(), "z^2 +* 1")
	fmt.Println(err)
	// Output:
	// 4.2z^3 - 3.15z + 1/3 <nil>
	// column 6: unexpected "*" where a number or a variable should be
	//   z^2 +* 1
	//        ^
}
