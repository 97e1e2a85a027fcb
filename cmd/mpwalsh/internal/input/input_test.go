package input_test

import (
	"context"
	"fmt"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"mpwalsh/cmd/mpwalsh/internal/input"
	"mpwalsh/mp/poly"
)

// A reader returns what it understood, as text.
type reader func(ctx context.Context, text string) (string, error)

func coefficients(ctx context.Context, text string) (string, error) {
	e, err := input.Coefficients(ctx, text, false)
	return e.Poly.String(), err
}

func intervals(ctx context.Context, text string) (string, error) {
	got, err := input.Intervals(ctx, text)
	return fmt.Sprint(got), err
}

func points(ctx context.Context, text string) (string, error) {
	got, err := input.Points(ctx, text)
	return fmt.Sprint(got), err
}

func point(ctx context.Context, text string) (string, error) {
	got, err := input.Point(ctx, text)
	return fmt.Sprint(got), err
}

func centers(ctx context.Context, text string) (string, error) {
	cells, err := input.Centers(text)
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
	{coefficients, "(1+2*i)*z - 3*i", []string{"1+2i, -3i", "1 + 2i, 0 - 3i", "1.0000 + 2.0000i   0.0000 - 3.0000i", "[1.+2.j 0.-3.j]", "[1. +2.j 0. -3.j]", "[(1+2j), -3j]", "[np.complex128(1+2j), np.complex128(-3j)]", "{1 + 2 I, -3 I}", "re,im\n1,2\n0,-3"}},
	{intervals, "[[-1, -0.3] [0.1, 1]]", []string{
		"[-1,-0.3] [0.1,1]", "[-1, -3/10] ∪ [0.1, 1]", "[−1,−0.3]U[.1,1]", "E = [-1,-0.3] \\cup [0.1,1]", "[[-1,-0.3],[0.1,1]]", "[-1 -0.3; 0.1 1]", "[-1,-0.3;0.1,1]",
		"-1 -0.3 0.1 1", "-1,-0.3\n0.1,1", "-1\n-0.3\n0.1\n1", "left,right\n-1,-0.3\n0.1,1", "name,right,left\nfirst,-0.3,-1\nsecond,1,0.1", "-1;-0,3\n0,1;1", "[-1;-0,3] [0,1;1]",
		"[(-1, -0.3), (0.1, 1)]", "{{-1, -0.3}, {0.1, 1}}", "Interval[{-1, -0.3}, {0.1, 1}]", "array([[-1. , -0.3],\n       [ 0.1,  1. ]])", `{"intervals": [["-1", "-0.3"], ["0.1", "1"]]}`,
		"E =\n   -1.0000   -0.3000\n    0.1000    1.0000\n",
	}},
	{intervals, "[[0, 1] [2, 3]]", []string{"[0,1] [2,3]", "0,1,2,3", "0,1\n2,3", "[0 1; 2 3]", "[0, 1; 2, 3]"}},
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
	{coefficients, "left out", []string{"array([1., 2., ..., 9.])", "[1. 2. ... 9.]", "[1 2 ...\n 9]", "1, 2, …, 9"}},
	{coefficients, "NaN and Inf", []string{"1, NaN, 3", "nan\n1\n2", "Inf 1 2", "1 -inf"}},
	{coefficients, "rational", []string{"sqrt(2)\n1", "pi, 1, 2"}},
	{coefficients, "ambiguous", []string{"1,000, 2", "1,5 2,5", "1.234,5;2", "1,234\t5,678", "1 000 2", "5\n(3200)\n1", "2;5,5;-3 200", "2, -3\u00a0200", "c\n1,234\n5"}},
	{coefficients, "a table", []string{"2,1\n1,0\n0,3", "1,5\n2,25\n3", "[1 2; 3 4]", "k,value\n1,5\n2,7"}},
	{coefficients, "spreadsheet error", []string{"1\n#DIV/0!\n3", "#N/A\n1\n2"}},
	{coefficients, "entry 1", []string{"1O\n2\n3", "O.5\n2\n3", "5%\n1", "coefficient\nabc\n1\n2", "coefficient\nca. 26\n1\n2"}},
	{coefficients, "bracket", []string{"[1, 2", "1, 2]", "[1, 2] 3"}},
	{coefficients, "no numbers", []string{"", "# nothing", "[]"}},
	{coefficients, "stands alone", []string{"1 - 2 3"}},
	{coefficients, "twice", []string{"degree,coefficient\n1,2\n1,3"}},
	{coefficients, "--ascending", []string{"a0,a1,a2\n1,2,3"}},
	{coefficients, "past a limit", []string{strings.Repeat("1,", 5002), strings.Repeat("1\n", 1<<20), strings.Repeat("[", 100_000), "degree,coefficient\n1000000000,1", "1e999999999 1", "9^9^9^9, 1"}},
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

func TestAscending(t *testing.T) {
	for _, text := range []string{"1, 2, 3, 0", "a0,a1,a2\n1,2,3", "degree,coefficient\n2,3\n1,2\n0,1"} {
		e, err := input.Coefficients(t.Context(), text, true)
		require.NoError(t, err)
		assert.Equal(t, "3z^2 + 2z + 1", e.Poly.String())
	}
}

func TestEncodings(t *testing.T) {
	const text = "2·z² – 1\n"
	for name, codec := range map[string]encoding.Encoding{
		"UTF-8": unicode.UTF8, "marked UTF-8": unicode.UTF8BOM, "Windows-1252": charmap.Windows1252, "UTF-32": utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"UTF-16LE": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"bare UTF-16": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
	} {
		raw, err := codec.NewEncoder().String(strings.ReplaceAll(text, "\n", "\r\n"))
		require.NoError(t, err)
		got, err := input.Value("@-", strings.NewReader(raw))
		require.NoError(t, err, name)
		assert.Equal(t, text, got, name)
		if name != "Windows-1252" {
			streamed, err := io.ReadAll(input.Stream(strings.NewReader(raw)))
			require.NoError(t, err)
			assert.Equal(t, strings.TrimSpace(text), strings.TrimSpace(string(streamed)), name)
		}
	}
	got, err := input.Value("```csv\n1,2\n```\n", nil)
	require.NoError(t, err)
	assert.Equal(t, "1,2\n", got)
	_, err = input.Value("@-", strings.NewReader("PK\x03\x04"))
	require.ErrorContains(t, err, "spreadsheet")
}

type endless struct{}

func (endless) Read(p []byte) (int, error) { return len(p), nil }

func TestEndlessInputHitsTheLimit(t *testing.T) {
	_, err := input.Value("@-", endless{})
	require.ErrorIs(t, err, poly.ErrLimit)
}

// fuzz requires that a reader ends, explains each refusal, and ignores what cannot matter.
func fuzz(f *testing.F, readers ...reader) {
	for _, group := range append(accepted, refused...) {
		for _, text := range group.texts {
			f.Add(text[:min(len(text), 200)])
		}
	}
	f.Fuzz(func(t *testing.T, raw string) {
		text, err := input.Decode([]byte(raw))
		for _, read := range readers {
			ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
			var got string
			if err == nil && strings.Count(text, "^")+strings.Count(text, "**") < 2 && len(text) < 400 {
				if got, err = read(ctx, text); err == nil && len(got) < 1000 {
					if again, err := read(ctx, text+"\n\n"); ctx.Err() == nil {
						require.NoError(t, err)
						require.Equal(t, got, again, "empty rows at the end")
					}
				}
			}
			cancel()
			require.True(t, err == nil || err.Error() != "")
			err = nil
		}
	})
}

func FuzzCoefficients(f *testing.F) { fuzz(f, coefficients) }
func FuzzIntervals(f *testing.F)    { fuzz(f, intervals) }
func FuzzPoints(f *testing.F)       { fuzz(f, points, point, centers) }
