package verify_test

import (
	"fmt"
	"math/big"
	"math/cmplx"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/verify"
	"mpwalsh/verify/set"
)

// These tests hold the paper's figures, and require the rows that docs/paper.md makes of them.

func paperPage(t *testing.T) string {
	page, err := os.ReadFile("../docs/paper.md")
	require.NoError(t, err)
	return string(page)
}

func closedDegreeSeven(t *testing.T) set.Set {
	s, err := example(t, "degree-seven").CloseGaps(t.Context(), big.NewRat(1, 1e12))
	require.NoError(t, err)
	return s
}

func TestStepsOfThePaper(t *testing.T) {
	long(t)
	page := paperPage(t)
	for _, row := range []struct {
		number string
		set    set.Set
		steps  int
		digits float64 // at least
	}{
		{"3.2", example(t, "two-intervals"), 4, 15}, {"3.5", example(t, "symmetric-intervals"), 0, 15}, {"3.6", example(t, "crossing-arcs"), 1, 15},
		{"4.1", example(t, "three-intervals"), 4, 15}, {"4.3", example(t, "symmetric-three-intervals", "alpha=0.4"), 4, 15},
		{"5.4", closedDegreeSeven(t), 5, 14}, {"5.5", example(t, "five-intervals"), 4, 15},
		{"5.6", example(t, "ten-intervals"), 5, 13}, {"5.6", example(t, "twenty-intervals"), 6, 10},
	} {
		run := compare(t, row.set, verify.Options{Digits: 20, Tolerance: big.NewRat(1, 1e9)})["Kammerer, float64"]
		assert.Equal(t, row.steps, *run.Steps, row.number)
		assert.GreaterOrEqual(t, *run.Digits, row.digits, row.number)
		assert.Regexp(t, fmt.Sprintf(`\| %s \|[^|]*\| %d \| %d \|[^|]*\| 1e-%v \|`, row.number, row.steps, *run.Steps, row.digits), page)
	}
}

func TestCentersOfThePaper(t *testing.T) {
	page := paperPage(t)
	for _, c := range []struct {
		set       set.Set
		printed   []string
		tolerance string
	}{
		{example(t, "three-intervals"), []string{"-0.7751", "-0.1648", "0.8525"}, "1e-4"},
		{closedDegreeSeven(t), []string{"-0.807906463544657", "-0.367217238438923", "0.341284084426686", "0.878324884021925"}, "1e-14"},
		{example(t, "five-intervals"), []string{"-0.957893296657925", "-0.570567929561560", "-0.079252067054220", "0.464367835203743", "0.951037765762270"}, "1e-15"},
	} {
		components := certify(t, c.set, 20).Components
		require.Len(t, components, len(c.printed))
		for k, component := range components {
			overlap(t, near(t, c.printed[k], c.tolerance), encloseBall(t, component.Center.Re))
			row := fmt.Sprintf("| %s | %s |", c.printed[k], component.Center.Text(20))
			assert.Contains(t, page, row, row)
		}
	}
}

func TestMisprintsOfThePaper(t *testing.T) {
	same := func(a, b set.Set) bool {
		p, _ := a.Polynomial()
		q, _ := b.Polynomial()
		return p.Equal(q)
	}
	// Example 3.2, with α = 0.1.
	assert.True(t, same(example(t, "two-intervals"), parse(t, "(4z^3+0.04z^2+(0.0001-0.02-3)z-0.04)/0.99^2")))
	assert.False(t, same(example(t, "two-intervals"), parse(t, "(4z^3+0.04z^2+(0.0001-0.02+3)z-0.04)/0.99^2")))
	// Example 3.6.
	assert.InDelta(t, 0, cmplx.Abs(mapAt(t, example(t, "crossing-arcs"), "1+i", 10).W.Complex128()-(0.9471+1.0550i)), 1e-4)
	// Example 4.1.
	p, found, err := union(t, "-1 -19/32 -79/160 5/32 121/160 1").Recognize(t.Context())
	require.NoError(t, err)
	assert.True(t, found && same(example(t, "three-intervals"), parse(t, "-("+p.String()+")")))
	// Example 5.4.
	assert.Equal(t, []int{1, 1, 1, 2, 1, 1}, zerosOf(certify(t, example(t, "degree-seven"), 5)))
	assert.Equal(t, []int{2, 1, 3, 1}, zerosOf(certify(t, closedDegreeSeven(t), 5)))
}
