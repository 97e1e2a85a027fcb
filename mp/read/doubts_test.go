package read_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/read"
)

func warningsOf(t *testing.T, use reader, text string) (warnings []string, err error) {
	_, err = use(read.WithWarnings(t.Context(), func(message string) { warnings = append(warnings, message) }), text)
	return warnings, err
}

func TestAnAssumedMeaningIsReported(t *testing.T) {
	for _, c := range []struct {
		use        reader
		text, want string
	}{
		{intervals, "x0,dx\n0,1\n2,3\n", `the columns "x0,dx" were read as left,right`},
		{intervals, "center;diameter\n1,5;2\n5;6\n", `the columns "center,diameter" were read as left,right`},
		{intervals, "# x0 dx\n0 1\n2 3\n", `the columns "x0,dx" were read as left,right`},
		{intervals, "# midpoint and diameter\n1 2\n5 6\n", "were read as left,right"},
		{intervals, ">> [c r]\nans =\n 0 1\n 2 3\n", "its result was read as left,right"},
		{intervals, "center,radius\n-0.75,0.25\n?1.5,0.5", "read as a command"},
		{intervals, `[{"x0": 0, "dx": 1}]`, `the columns "x0,dx" were read as left,right`},
		{intervals, "-1,5\n-0,5\n0,25\n1,75\n", "the commas were read as separating two columns"},
		{intervals, "Stop bands\nleft,right\n0,1\n", "was read as a title"},
		{points, "rho,phi\n4,1\n5,2\n", `the columns "rho,phi" were read as re,im`},
		{points, "Betrag Winkel\n4 1\n5 2\n", "read as a title, and the numbers as re,im"},
		{centers, "z1,z2\n4,1\n5,2\n", "were read as re,im"},
		{coefficients, "Nullstellen\n3\n1\n-2\n", "the numbers as coefficients, highest degree first"},
		{coefficients, ">>> cheb2poly(c)\narray([1., 2.])", "its result was read as coefficients, highest degree first"},
		{ascending, ">> fliplr(p)\nans =\n 1 2", "its result was read as coefficients, lowest degree first"},
	} {
		warnings, err := warningsOf(t, c.use, c.text)
		require.NoError(t, err, c.text)
		require.Len(t, warnings, 1, c.text)
		assert.Contains(t, warnings[0], c.want)
	}
}

func TestCleanTextWarnsOfNothing(t *testing.T) {
	for name, texts := range map[string][]string{
		"intervals": {"[-1,-0.3] [0.1,1]", "left,right\n0,1\n2,3\n", "-1,-0.3\n0.1,1\n", "0 1\n2 3\n", "# center radius\n0 1\n3 1\n", "# two intervals\n0 1\n2 3\n",
			"left;right\n0,5;1\n", "\"name\",\"left\",\"right\"\n\"low\",-1.5,-0.3\n\"high\",\"0.1\",\"1.25\"\n", "-3,-2\n1,4\n"},
		"coefficients": {"1, 0, -3", "coefficient\n1\n2\n", "degree,coefficient\n0,1\n2,3\n", ">> p\np =\n 1 2", ">> p = [1 2]\np =\n 1 2", ">>> print(p)\n[1. 2.]",
			">>> cheb2poly(c)\nPolynomial([1., 2.])", "x^2,x,1\n1,2,3\n", "re,im\n1,2\n3,4\n"},
		"points": {"re,im\n1,2\n3,4\n", "1+2i\n3\n", "z\n1\n2i\n", "0.5,1\n2,3\n"},
	} {
		for _, text := range texts {
			warnings, err := warningsOf(t, readers[name], text)
			require.NoError(t, err, text)
			assert.Empty(t, warnings, text)
		}
	}
}

func TestDataAreNotSkipped(t *testing.T) {
	for _, c := range []struct {
		use        reader
		text, want string
	}{
		{intervals, "Band 1: -1.5 to -0.3\n0.1,1.25\n", "stand in a title"},
		{intervals, "Band A [-2, 0] measured\n1 2\n", "stand in a title"},
		{intervals, "k,left,right,length\n1!-1,-0.5,0.5\n2,1,2,1", "does not match the header"},
		{intervals, "2-element Vector{Interval}:½ -1.0 .. -0.5\n 1.0 .. 2.0", "line 1"},
		{intervals, "from 0 to 1\n2 3\n", "stand in a title"},
		{intervals, "between -1.5 and 0.25 lies one\n2 3\n", "stand in a title"},
		{centers, "center\n-\n-0.6\n0.5\n", "stands alone"},
		{points, "re\tim\n-\t-\n0.3\t0.2\n", "stands alone"},
		{coefficients, ">> roots(p)\nans =\n 3\n 1\n", "gives roots"},
		{coefficients, ">>> r = np.roots(p)\narray([3., 1.])", "gives roots"},
	} {
		warnings, err := warningsOf(t, c.use, c.text)
		require.ErrorContains(t, err, c.want, c.text)
		assert.Empty(t, warnings)
	}
}
