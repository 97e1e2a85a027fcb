package read_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

var symbolsInPlace = []forms{
	{polynomial, "2z^2 - 3", []string{
		`$2\ z^2 - 3$`, `2\ z^{2} - 3`, `2\,z^2 -\ 3`, `\(2z^2 - 3\)`, `\[ P(z) = 2z^2 - 3. \]`, `$$2z^2 - 3$$`, `2z$^2$ - 3`, `$2z^2 - 3$.`, "2z^2 \\\n - 3", "2*z**2 &\n & - 3",
		"\\begin{equation}\\label{eq:p2}\n P(z) = -3 + 2z \\cdot z.\n\\end{equation}", "\\begin{align*}\n P(z) &= 2z^2 \\nonumber \\\\\n &\\quad - 3,\n\\end{align*}",
		`\begin{displaymath} 2z^2 - \frac{6}{2} \,. \end{displaymath}`, `\begin{equation}\begin{split} P(z) &= 2z^2 \\ &- 3 \end{split}\tag{4}\end{equation}`,
		"p := 2*z^2 - 3:", "> p := z -> 2*z^2 - 3:", "p := 2*z^2 - 3;", "p: 2*z^2 - 3$", "p : 2*x^2 - 3;", "(%i1) p: 2*x^2 - 3$", "p(x) := 2*x^2 - 3$",
		`4\frac{z^2}{2} - 3`, `4\cdot\frac{1}{2}z^2 - 3`, `z^2\frac{4}{2} - 3`, "2*z**2 - sympy.Integer(3)",
	}},
	{coefficients, "4z^2 - 0.5z + 3", []string{
		"SVector(4, -0.5, 3)", "@SVector [4, -0.5, 3]", "p = @SVector[4, -1//2, 3]", "SVector{3,Float64}(4, -0.5, 3)", "StaticArrays.SVector(4, -0.5, 3)", "P.Polynomial([3, -0.5, 4])",
		"p := [4, -1/2, 3]:", "p: [4, -1/2, 3]$", "4 & -0.5 & 3", `$4$ & $-0.5$ & $3$ \\`, `4 \\ -0.5 \\ 3`, `4,\ -0.5,\ 3`, "[4, -0.5, &\n 3]", "$coef\n[1] 4 -0.5 3",
		"R&D run\n4\n-0.5\n3", "Data & fit: 4 -0.5 3", `4\\-0.5\\3`,
	}},
	{intervals, "[[-1, -0.5] [1, 2]]", []string{
		`$[-1,-0.5]\ \cup\ [1,2]$`, `\left[-1,-\frac12\right] \cup \left[1,2\right]`, `$[-1,-0.5]$, $[1,2]$`, `[-1,-0.5] \quad [1,2]`, "-1 & -0.5 \\\\\n1 & 2 \\\\",
		"\\begin{equation}\n E = [-1,-0.5] \\cup [1,2].\n\\end{equation}", "[SVector(-1, -0.5), SVector(1, 2)]", "{{-1, -Cos[Pi/3]}, {Log[E], Log[E^2]}}", "{{-1, -1/2}, {E/E, 2 E/E}}",
	}},
	{points, "[-1 1*i]", []string{"{E^(I Pi), I}"}},
}

func TestSymbolsAreReadInTheirPlaces(t *testing.T) {
	for _, group := range symbolsInPlace {
		for _, text := range group.texts {
			got, err := group.read(t.Context(), text)
			if assert.NoError(t, err, text) {
				assert.Equal(t, group.want, got, text)
			}
		}
	}
}

func TestSymbolsAreRefusedElsewhere(t *testing.T) {
	for _, group := range []forms{
		{intervals, "intervals that remain", []string{`[-1,1] \ (-0.3,0.1)`, `$[-1,1] \ [0,0.5]$`, `[-1,1] \\ (-0.3,0.1)`, `[-1,1]\ (0,0.1) \cup [2,3]`, `-1..1 \ 0..0.5`, "[-1,1] \\\n(0,0.1)"}},
		{intervals, "intersection", []string{"[0,2] & [1,3]", "Interval(0, 2) & Interval(1, 3)", "0..2 & 1..3"}},
		{intervals, "one of a pair", []string{`[-1,1]\(-0.3,0.1)`, "[0,1] $ [2,3]"}},
		{intervals, "module", []string{"[0, pi.pi]", "[0, i.pi]", "[0, x.sqrt(2)]", "gaps.Interval(0, 1)"}},
		{intervals, "broken exponent", []string{"[0, 2 E-3]", "[0, 2E]", "[0, 1.5 E]", "[0, 1*E-3]", "[0, 2 E + 3]"}},
		{intervals, "not a number", []string{"0\nE"}},
		{intervals, "mixed number", []string{`[0, 2\frac{1}{2}]`, `[0, 2 \frac12]`}},
		{coefficients, "one of a pair", []string{"[1, 0$3, 2$2]", "[1, 0 $ 3]", `1, -\(1+2i\)`}},
		{coefficients, "ambiguous", []string{`0.12345\,67890, 1`, `1\;000, 2`, `2\,\frac12 3`}},
		{coefficients, "empty cell", []string{"1 & & 3"}},
		{coefficients, "backslash", []string{"{1.000\\\r\n1, 2}", `1 \ 2`}},
		{coefficients, "without a number", []string{"4/\t-0.5\t3"}},
		{coefficients, "stands alone", []string{"1\n-\n-2"}},
		{coefficients, "may divide", []string{"4, -1//;2, 3", `1, -2\\5, 3`}},
		{coefficients, "not a number", []string{"1+2*%j\n-3"}},
		{coefficients, "takes roots", []string{"poly([3 1 -2])", "np.poly([3, 1, -2])"}},
		{coefficients, "unexpected", []string{"1, \u00ad2", "[1, 2]:"}},
		{polynomial, "quotient with /", []string{`2 \ z^2 - 3`, `2\ z^2 - 3`, `2 \ -z`, `2 \\ z`, `z^2 \\ - 3`}},
		{polynomial, "mixed number", []string{`z^2 - 2\frac{1}{2}`, `-2\,\tfrac12 z`}},
		{polynomial, "one of a pair", []string{`\(z+1\)^2`, `2\[z+1\]`, "z^2 $ - 3", `\begin{equation} z^2 \end{align}`, `\begin{equation} z^2`, "$(z$ + 1)"}},
		{polynomial, "aligns", []string{"z^2 & - 3", "2 & z", `\begin{align} 2 & z \end{align}`}},
		{polynomial, "number of the equation", []string{`z^2 - 3 \qquad (2)`}},
		{polynomial, "needs a bracket", []string{`2 \left z`}},
		{polynomial, "is not read", []string{`\begin{cases} z \end{cases}`}},
		{polynomial, "unknown name", []string{`z \int(2)`}},
		{polynomial, "inequality", []string{"p < -z^2"}},
		{polynomial, "module", []string{"z.Rational(1, 2) + z^2"}},
		{polynomial, "unexpected", []string{"z^2 - 3:", "z^2 - z."}},
	} {
		for _, text := range group.texts {
			got, err := group.read(t.Context(), text)
			assert.ErrorContains(t, err, group.want, "%q gave %s", text, got)
		}
	}
}
