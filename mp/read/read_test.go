package read_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"mpwalsh/mp/poly"
	"mpwalsh/mp/read"
)

// A reader returns what it understood, as text.
type reader func(ctx context.Context, text string) (string, error)

func inForm(order read.Order, basis read.Basis) reader {
	return func(ctx context.Context, text string) (string, error) {
		e, err := read.Coefficients(ctx, text, order, basis)
		return e.Poly.String(), err
	}
}

var (
	coefficients = inForm(0, 0)
	ascending    = inForm(read.Ascending, read.Monomial)
	chebyshev    = inForm(read.Descending, read.Chebyshev)
)

func polynomial(ctx context.Context, text string) (string, error) {
	e, err := poly.Parse(ctx, text)
	return e.Poly.String(), err
}

func intervals(ctx context.Context, text string) (string, error) {
	got, err := read.Intervals(ctx, text)
	texts := make([]string, len(got))
	for k, pair := range got {
		texts[k] = fmt.Sprintf("[%v, %v]", pair[0], pair[1])
	}
	return fmt.Sprint(texts), err
}

func points(ctx context.Context, text string) (string, error) {
	got, err := read.Points(ctx, text)
	return fmt.Sprint(got), err
}

func point(ctx context.Context, text string) (string, error) {
	got, err := read.Point(ctx, text)
	return fmt.Sprint(got), err
}

func centers(ctx context.Context, text string) (string, error) {
	cells, err := read.Claims(ctx, text)
	got := make([]poly.Number, len(cells))
	for k := 0; k < len(cells) && err == nil; k++ {
		got[k], err = poly.ParseNumber(ctx, cells[k])
	}
	return fmt.Sprint(got), err
}

type forms struct {
	read  reader
	want  string
	texts []string
}

var accepted = []forms{
	{coefficients, "1500z^3 - 2.5z + 0.25", []string{
		"1500,0,-2.5,0.25", "1500 0 -2.5 1/4", "1500; 0; -2.5; .25;", "1500\t0\t-2.5\t0.25", "1500\n0\n-2.5\n0.25\n", "1500, 0, -2.5, 0.25,",
		"0, 0, 1500, 0, -2.5, 0.25", "1.5D+03 0. −2.5 +0x1p-2", "1.5 × 10^{3}, 0, - 5 / 2, \\frac{1}{4}", "1500, 0,\n-2.5, 0.25\n", "1500 0 -2.5\n0.25",
		"[1500, 0, -2.5, 0.25]", "p = [1500 0 -2.5 0.25];", "[1500; 0; -2.5; 0.25]", "{1.5*^3, 0, -5/2, 1/4}", "(1500, 0, -2.5, 0.25)", "[[1500],[0],[-2.5],[0.25]]",
		"array([ 1.5e+03,  0.0e+00,\n       -2.5e+00,  2.5e-01])", "np.array([1500, 0, -2.5, 0.25], dtype=float64)", "[ 1500.    0.\n   -2.5   0.25]",
		`["1500", "0", "-5/2", 0.25]`, `{"name": "cubic", "coefficients": [1500, 0, -2.5, 0.25]}`,
		`[{"degree": 0, "coefficient": 0.25}, {"degree": 3, "coefficient": 1500}, {"degree": 1, "coefficient": -2.5}]`,
		"# a cubic\n1500 % lead\n\n0\n// odd\n-2.5\n0.25", "My cubic, run 3\n\ncoefficient\n1500\n0\n-2.5\n0.25", "c\n\"1500\"\n\"0\"\n\"-2.5\"\n\"0.25\"",
		"degree,coefficient\n0,0.25\n1,-2.5\n3,1500", "Results,\n,\nCoefficient , Degree\n1500,3\n-2.5,1\n0.25,0\n,\n", "# degree coefficient\n3 1500\n1 -2.5\n0 0.25",
		"degree,coefficient,note\n3,1500,the lead\n1,-2.5,\n0,0.25,last", ",degree,coefficient\n,3,1500\n,1,-2.5\n,0,0.25",
		"1500;0;-2,5;0,25", "degree;coefficient\n3;1500\n1;-2,5\n0;0,25", "coefficient\n1500\n0\n-2,5\n0,25", "degree,coefficient\n3,1500\n1,\"-2,5\"\n0,\"0,25\"", "1500\t0\t-2,5\t0,25",
		"p =\n\n   1.0e+03 *\n\n  Columns 1 through 3\n\n    1.50000         0   -0.00250\n\n  Column 4\n\n    0.00025\n", "coefficient,note\n1500,a\n0,b\n-2.5,c\n0.25,d", "Title\n\"\"\nc\n1500\n0\n-2.5\n0.25",
		`{"coefficients": [1500, 0, -2.5, 0.25,]}`, "a3,a2,a1,a0\n1500,0,-2.5,0.25",
	}},
	{coefficients, "4z^2 - 0.5z + 3", []string{
		"4, -1//2, 3", "p = [4\n-0.5 3]", "p = 4\n-0.5\n3", "[4, -1 // 2, 3]", "4 // the lead\n-0.5\n3 // 3rd", "Rational{Int64}[4, -1//2, 3]", "Rational[4, -1//2, 3]", "Any[4, -0.5, 3]", "{4, Rational[-1, 2], 3}",
		"[Decimal('4'), Decimal('-0.5'), Decimal('3')]", "[Fraction(4), Fraction('-1/2'), fractions.Fraction(6,2)]", `[BigFloat("4"), big(-1)/2, big"3"]`, "[mpq(4,1), mpq(-1,2), mpfr('3.0')]",
		"[mpc(real='4.0', imag='0.0'), mp.mpf(-0.5), np.float32(3)]", "poly1d([ 4. , -0.5,  3. ])", "Poly([4, -1/2, 3], x)", "np.polynomial.Polynomial([3, -0.5, 4])", "Polynomial([3, -1//2, 4], :x)",
		"Polynomial([3, -1, 16], domain=[-2, 2], window=[-1., 1.])", "Chebyshev([5, -0.5, 2])", "ChebyshevT([5, -1//2, 2])", "Polrev([3, -1/2, 4])", "p <- c(4, -.5, 3)", "[1] 4.0 -0.5\n[3] 3.0",
		"%2 = [4, -1/2, 3]", "? Vec(p)\n%2 = [4, -1/2, 3]\n?", "In [4]: c\nOut[4]: array([ 4. , -0.5,  3. ])", "(%o2) [4,-1/2,3]", ">>> c\n[4, -0.5, 3]", ">> p = [4 -0.5 3]", "[4; -0.5; 3]'",
		"julia> c = [4, -1//2, 3]\n3-element Vector{Rational{Int64}}:\n  4\n -1//2\n  3", "1×3 Matrix{Float64}:\n 4.0  -0.5  3.0", "p = [4 ...\n -0.5 3]", "[4.0 E0, -5.0 E-1, 3]", "Coefficients: 4 -0.5 3", "'4 -0.5 3'",
		"0    4.0\n1   -0.5\n2    3.0\ndtype: float64", "   c\n0  4.0\n1 -0.5\n2  3.0\n\n[3 rows x 1 columns]", "index,value\n1,4\n2,-0.5\n3,3", "n = 2\n4 -0.5 3", "# name: p\n# type: matrix\n# rows: 1\n# columns: 3\n 4 -0.5 3",
		`{"basis": "chebyshev", "order": "ascending", "degree": 2, "coefficients": [5, -0.5, 2]}`, `{"id": 7, "meta": {"ascending": true}, "c": [3, -0.5, 4]} /* saved */`, "x^2,x,1\n4,-0.5,3",
		"# from the Chebyshev polynomial T_2, highest degree first\n4 -0.5 3", "Exported 2024-01-02 10:30\n4\n-0.5\n3",
	}},
	{ascending, "4z^2 - 0.5z + 3", []string{"3, -0.5, 4, 0", "a0,a1,a2\n3,-0.5,4", "degree,coefficient\n2,4\n1,-0.5\n0,3", "# lowest degree first\n3 -0.5 4", "poly1d([4, -0.5, 3])"}},
	{chebyshev, "4z^2 - 0.5z + 3", []string{"2, -0.5, 5", "# Chebyshev coefficients\n2 -0.5 5", "degree,coefficient\n0,5\n1,-0.5\n2,2", "Polynomial([3, -0.5, 4])"}},
	{chebyshev, "16z^5 - 20z^3 + (5+1*i)*z", []string{"1 0 0 0 i 0"}},
	{coefficients, "0.5z^2 - 2z + 1", []string{"Chebyshev([0, 0, 1], domain=[0, 4])"}},
	{polynomial, "i*z^2 - 0.5", []string{"I*x^2 - 1//2", "1j*x**2 - Rational(1, 2)", "(%i1) p;\n(%o1) %i*x^2-1/2", "im*x^2 - big\"0.5\"", "(t) -> I t^2 - 5.0 E-1", ">> p\n\np =\n\nx^2*1i - 1/2\n\n>>",
		"Poly(I*s**2 - 1/2, s, domain='QQ_I')", "In[2]:= Expand[q + 1]\n\nOut[2]= -(1/2) + I x^2", "i z^2 -\n1/2", "Complex[0, 1]*x^2 - 1/2"}},
	{polynomial, "z^2 + 2.5z - 3", []string{"I^2 + 2.5 I - 3", "j^2+2.5j-3", "E^2+2.5 E-3", "-3\n+ z^2 + 2.5z"}},
	{intervals, "[[-1, -0.5] [1, 2]]", []string{
		"-1..-0.5, 1..2", "(-1 .. -1//2) ∪ (1 .. 2)", "[Interval(-1, -0.5, closed='both'), sp.Interval(1, 2)]", "IntervalUnion[Interval[{-1, -1/2}], Interval[{1, 2}]]", "[iv.mpf([-1, -0.5]), mpi(1, 2)]",
		"center,radius\n-0.75,0.25\n1.5,0.5", "# start length\n-1 0.5\n1 1", "k,left,right,length\n1,-1,-0.5,0.5\n2,1,2,1", "[-1 1; -0.5 2]'", `{"left": [-1, 1], "right": [-0.5, 2]}`, "[-1,-0.5][1,2].",
		"2-element Vector{ClosedInterval{Float64}}:\n -1.0 .. -0.5\n 1.0 .. 2.0", "[cos(pi), -sin(pi/6)] [exp(0), sqrt(4)]", "0 -1\n1 -0.5\n2 1\n3 2\nName: ends, dtype: float64", "k,endpoint\n1,-1\n2,-0.5\n3,1\n4,2",
	}},
	{intervals, "[[-sqrt(2)/2, 2*pi]]", []string{"[-sqrt(2)/2, 2pi]", "[-1/sqrt(2) 2*pi]", "{-Sqrt[2]/2, 2 Pi}", `[-\frac{\sqrt{2}}{2}, 2\pi]`, "-√2/2..2π", "[-2^(-1/2), 2*%pi]", "[-np.cos(np.pi/4), pi + pi]"}},
	{points, "[-1 1*i]", []string{"exp(i*pi)\n(1+i)^2/2", `{"re": [-1, 0], "im": [0, 1]}`, "Complex{Float64}[-1.0 + 0.0im, 0.0 + 1.0im]", "(-1,0) (0,1)", ",re,im\n0,-1,0\n1,0,1"}},
	{centers, "[-0.5 0.25]", []string{"{{x -> -0.5}, {x -> 0.25}}", "a(1) = -0.5\na(2) = 0.25", "component,center_re,center_re_rad,center_im,center_im_rad\n1,-0.5,0,0,0\n2,0.25,0,0,0"}},
	{coefficients, "(1+2*i)*z - 3*i", []string{"1+2*%i\n-3*%i", "1\t+ 2i,\t0\t- 3i", "1 + 2 i, -3 i", "[1 + 2i; -3i].'", "[complex(1, 2), mpc(0, -3)]", "# name: p\n# type: complex matrix\n (1,2) (0,-3)", "1+2i, -3i", "1 + 2i, 0 - 3i", "1.0000 + 2.0000i   0.0000 - 3.0000i", "[1.+2.j 0.-3.j]", "[1. +2.j 0. -3.j]", "[(1+2j), -3j]", "[np.complex128(1+2j), np.complex128(-3j)]", "{1 + 2 I, -3 I}", "re,im\n1,2\n0,-3"}},
	{intervals, "[[-1, -0.3] [0.1, 1]]", []string{
		"[-1,-0.3] [0.1,1]", "[-1, -3/10] ∪ [0.1, 1]", "[−1,−0.3]U[.1,1]", "E = [-1,-0.3] \\cup [0.1,1]", "[[-1,-0.3],[0.1,1]]", "[-1 -0.3; 0.1 1]", "[-1,-0.3;0.1,1]",
		"-1 -0.3 0.1 1", "-1,-0.3\n0.1,1", "-1\n-0.3\n0.1\n1", "left,right\n-1,-0.3\n0.1,1", "name,right,left\nfirst,-0.3,-1\nsecond,1,0.1", "-1;-0,3\n0,1;1", "[-1;-0,3] [0,1;1]",
		"[(-1, -0.3), (0.1, 1)]", "{{-1, -0.3}, {0.1, 1}}", "Interval[{-1, -0.3}, {0.1, 1}]", "array([[-1. , -0.3],\n       [ 0.1,  1. ]])", `{"intervals": [["-1", "-0.3"], ["0.1", "1"]]}`,
		"E =\n   -1.0000   -0.3000\n    0.1000    1.0000\n",
	}},
	{intervals, "[[0, 1] [2, 3]]", []string{"[0,1] [2,3]", "[0,1]; [2,3]", "[0,1\t]\t[2,3;]", "Data set 3\n[0,1];\n[2,3];", "0 1\t\n2 3", "0,1,2,3", "0,1\n2,3", "[0 1; 2 3]", "[0, 1; 2, 3]"}},
	{points, "[0.3+0.2*i 2]", []string{"0.3+0.2i\n2", "0.3 0.2\n2 0", "x,y\n0.3,0.2\n2,0", "im;re\n0,2;0,3\n0;2", "z\n0.3 + 0.2j\n2", "[0.3+0.2i, 2]", "[[0.3, 0.2], [2, 0]]", "(0.3+0.2j)\n(2+0j)"}},
	{point, "[1-2*i]", []string{"1-2i", "1 - 2j", "1 -2i", "1 -2", "(1, -2)", "1.0, -2"}},
	{centers, "[-0.5 0.25]", []string{"-0.5, 0.25", "-0.5\n0.25", "a_1 = -0.5, a_2 = 0.25", "a =\n   -0.5000\n    0.2500", "k,center\n1,-0.5\n2,0.25", "-0.5 0\n0.25 0", "component,center_re,center_im\n1,-0.5,0\n2,0.25,0"}},
}

func TestFormsGiveTheSameResultAsCleanInput(t *testing.T) {
	for _, group := range accepted {
		for _, text := range group.texts {
			got, err := group.read(t.Context(), text)
			if assert.NoError(t, err, text) {
				assert.Equal(t, group.want, got, text)
			}
		}
	}
}

var refused = []forms{
	{coefficients, "empty cell", []string{"1,,3", "1;;3", "1\t\t3", ",1,2", "1,2,,", "[1, , 3]", "[1, null, 3]", "degree,coefficient\n2,1\n1,\n0,3", "a,b,c\n1,,3", "a,b,c\n1,2,", "1\n\"\"\n3"}},
	{coefficients, "left out", []string{"array([1., 2., ..., 9.])", "[1. 2. ... 9.]", "[1. 2. 3. ...\n 7. 8. 9.]", "1 2 ...\n3", "[1\n ...\n 9]", "9-element Vector{Int64}:\n 1\n ⋮\n 9", "1, 2, …, 9"}},
	{coefficients, "NaN and Inf", []string{"1, NaN, 3", "nan\n1\n2", "Inf 1 2", "1 -inf"}},
	{coefficients, "rational", []string{"sqrt(2)\n1", "pi, 1, 2"}},
	{coefficients, "ambiguous", []string{"1,000, 2", "1,5 2,5", "1.5;2,5;3", "c\n1,5\n2.5", "\"1,5\",2.5", "1, 2,500, 3", "1.234 567, 2", "1.234(5) 2", "1/2/2024 1", "2024-01-02 1", "4 // 2\n1", "1 -2i, 3", "Poly([1, 2])", "1,234\t5,678", "1 000 2", "5\n(3200)\n1", "2;5,5;-3 200", "2, -3\u00a0200", "c\n1,234\n5"}},
	{coefficients, "a table", []string{"2,1\n1,0\n0,3", "1,5\n2,25\n3", "[1 2; 3 4]", "k,value\n1,5\n2,7"}},
	{coefficients, "spreadsheet error", []string{"1\n#DIV/0!\n3", "#N/A\n1\n2"}},
	{coefficients, "line 1, column", []string{"1O\n2\n3", "O.5\n2\n3", "5%\n1", "1_000 2", "1'000 2", "1\u200b5 2", "1:3", "2*[1, 2]", "[1, 2]/3", "1e 2", "N/A\n1\n2", "n/a\n1\n2", "NA\n1\n2", "%nan\n1\n2"}},
	{coefficients, "line 2, column", []string{"coefficient\nabc\n1\n2", "coefficient\nn/a\n1\n2", "coefficient\nca. 26\n1\n2", "1\n-\n2", "1\nabc\n2", "1 2\ntotal 3"}},
	{ascending, "line 1, column 5: \"x\"", []string{"1, 2x, 3, 4, 5"}},
	{coefficients, "in a title", []string{"foo 4 -0.5\n-6 1", "abc,1\n2,3", "leading coefficient = 4\n1\n2", "x 1\n2\n3", "Weights: 1 2\n3 4 5"}},
	{coefficients, "second", []string{"p = [1 2]\nq = [3 4]", `{"p": [1, 2], "q": [3, 4]}`, "Out[1]: [1, 2]\nOut[2]: [3, 4]", ">> p = [1 2]\n>> q = [3 4]"}},
	{coefficients, "one number", []string{"scale = 1000\n1 2 3", "a0 = 1\na1 = 2"}},
	{coefficients, "label", []string{"p(1) = 4\n5", "[x -> 1, 2]"}},
	{coefficients, "other numbers", []string{">> p = [1 2.00001]\np =\n 1.0000 2.0000"}},
	{coefficients, "does not fit", []string{"3-element Vector{Int64}:\n 1\n 2", "p = 3×1\n 1\n 2", "n = 5\n1 2 3", "[1] 1 2\n[4] 3", `{"degree": 5, "c": [1, 2]}`, "Columns 1 through 3\n 1 2\nColumn 4\n 3"}},
	{coefficients, "may belong", []string{`{"scale": 1000, "c": [1, 2]}`, "degree,coefficient,denominator\n1,1,2\n0,1,3"}},
	{coefficients, "index", []string{",c\n1,5\n0,7"}},
	{coefficients, "scaled", []string{"# multiply by 1e-3\n1 2", "values (×10^3)\n1\n2", "in thousands\n1\n2"}},
	{coefficients, "--basis chebyshev", []string{"# Chebyshev coefficients\n1 2", "T_1,T_0\n1,2", "cheb_coeffs = [1, 2]", ">> chebcoeffs(f)\nans =\n 1\n 2", "# basis: chebyshev\n1 2"}},
	{coefficients, "basis", []string{"Legendre([1, 2])", "# Hermite series\n1 2", `{"basis": "bernstein", "c": [1, 2]}`}},
	{coefficients, "not all the coefficients", []string{"roots\n1\n2", "zeros = [1, 2]"}},
	{coefficients, "may change", []string{"poly1d([1, 2], True)", "matrix(c(1, 2, 3, 4), ncol=2)", "[mpf('1', 2)]"}},
	{coefficients, "conjugates", []string{"[1 2i]'"}},
	{coefficients, "MPSolve", []string{"Dense;\nInteger;\n1\n2", "%%MatrixMarket matrix array real general\n2 1\n1\n2"}},
	{coefficients, "interval or a range", []string{"1..3"}},
	{coefficients, "certificate", []string{`{"format": "mpwalsh/1", "components": []}`}},
	{ascending, "drop --ascending", []string{"# highest degree first\n1 2", "x^2,x,1\n1,2,3", "descending powers\n1\n2"}},
	{polynomial, "two dimensions", []string{"2\n-1 x + 3", "   2\n- x  + 3^1", "      2   1\n     x  - -\n          4"}},
	{polynomial, "domain", []string{"Poly(x**2 + 4, x, domain='GF(5)')"}},
	{polynomial, "may change", []string{"Poly(x**2 + 4, x, modulus=5)"}},
	{polynomial, "counted exactly", []string{"z^2 - cos(pi/5)", "z^2 - 2^(1/3)", "z - %pi"}},
	{intervals, "open", []string{"Interval.open(0, 1)", "Interval(0, 1, closed='right')"}},
	{intervals, "not the ends", []string{"# each row: midpoint and radius\n0 1\n3 4", "gaps\n0 1\n3 4"}},
	{intervals, "zero or negative", []string{"[1, 0]", "[sqrt(2)/2, cos(pi/4)]"}},
	{intervals, "ambiguous", []string{"1-5, 6-7", "[0, 1/2pi]"}},
	{points, "real and then", []string{"modulus,angle\n1,2", "# polar\n1 2\n3 4"}},
	{points, "may belong", []string{"re,im,scale\n1,2,10"}},
	{centers, "second", []string{"x = 1, y = 2"}},
	{centers, "rational", []string{"sqrt(2), 1"}},
	{coefficients, "bracket", []string{"[1, 2", "1, 2]", "[1, 2] 3"}},
	{coefficients, "no numbers", []string{"", "# nothing", "[]"}},
	{coefficients, "stands alone", []string{"1 - 2 3"}},
	{coefficients, "twice", []string{"degree,coefficient\n1,2\n1,3"}},
	{coefficients, "--ascending", []string{"a0,a1,a2\n1,2,3", "# in increasing powers of x\n1 2", "constant term first\n1\n2", "% p = c0 + c1*x\n1 2", "1 # constant\n2 # x", "coeffs_ascending = [1 2]", "# from low to high\n1 2"}},
	{coefficients, "past a limit", []string{strings.Repeat("1,", 5002), strings.Repeat("1\n", 1<<20), strings.Repeat("[", 100_000), "degree,coefficient\n1000000000,1", "1e999999999 1", "9^9^9^9, 1"}},
	{intervals, "a second one", []string{"left\n0\n2", "upper\n1\n3"}},
	{points, "a second one", []string{"im\n1\n2"}},
	{coefficients, "a second one", []string{"degree\n2\n1\n0"}},
	{intervals, "does not fit", []string{"4-element Vector{ClosedInterval{Float64}}:\n 0.0 .. 1.0\n 2.0 .. 3.0"}},
	{intervals, "odd number", []string{"[0,1] [2]", "0 1 2"}},
	{intervals, "two endpoints", []string{"[0,1,2] [3]"}},
	{intervals, "ambiguous", []string{"[0,5;1,5]", "0,5 1,5"}},
	{intervals, "not real", []string{"[0,i]"}},
	{intervals, "closed", []string{"[0,1) [2,3]"}},
	{intervals, "a table", []string{"0 2 4\n1 3 5"}},
	{intervals, "1,024", []string{strings.Repeat("[0,1] ", 1025)}},
	{point, "ambiguous", []string{"0,5"}},
}

func TestRefusalsNameTheCause(t *testing.T) {
	for _, group := range refused {
		for _, text := range group.texts {
			got, err := group.read(t.Context(), text)
			assert.ErrorContains(t, err, group.want, "%.60q gave %.60s", text, got)
		}
	}
}
