package set_test

import (
	"context"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/poly"
	"mpwalsh/verify/set"
)

func rat(text string) *big.Rat {
	x, _ := new(big.Rat).SetString(text)
	return x
}

func union(endpoints string) (set.Set, error) {
	var intervals []set.Interval
	for ends := strings.Fields(endpoints); len(ends) > 0; ends = ends[2:] {
		intervals = append(intervals, set.Interval{Left: rat(ends[0]), Right: rat(ends[1])})
	}
	return set.Union(intervals...)
}

func TestCloseGapsDividesThePolynomial(t *testing.T) {
	for _, c := range [][3]string{{"1.04T_4(z)", "0.1", "1.05"}, {"T_5(z)", "1", "1"}} {
		s, err := set.Parse(t.Context(), c[0])
		require.NoError(t, err)
		closed, err := s.CloseGaps(t.Context(), rat(c[1]))
		require.NoError(t, err)
		closing, _ := closed.Closing()
		assert.Equal(t, c[2], poly.NewNumber(closing.Divisor, nil).String(), c[0])
		before, _ := s.Polynomial()
		after, _ := closed.Polynomial()
		assert.True(t, after.Scale(poly.NewNumber(rat(c[2]), nil)).Equal(before))
	}
}

func TestUnionSortsAndMerges(t *testing.T) {
	s, err := union("5 6  0 1  1 2  5.2 5.4  1.5 3")
	require.NoError(t, err)
	assert.Equal(t, "[[0, 3] [5, 6]]", fmt.Sprint(s.Intervals()))
	assert.Len(t, s.Given(), 5)
	_, err = s.CloseGaps(t.Context(), rat("1"))
	require.Error(t, err)
	for _, bad := range []string{"", "1 1", "2 1", "x 1", strings.Repeat("0 1 ", set.MaxIntervals+1)} {
		_, err := union(bad)
		assert.Error(t, err, bad)
	}
}

func TestRecognize(t *testing.T) {
	for endpoints, want := range map[string]string{
		"2 7": "0.4z - 1.8", "-1 0 0 1": "2z^2 - 1", "-1 -0.5 -0.5 0.5 0.5 1": "4z^3 - 3z", "-1 0.3 0.3 1": "z", "-3 -1 1 3": "0.25z^2 - 1.25",
		"-1 -0.625 -0.625 -0.125 0.875 1": "64/9*z^3 + 16/9*z^2 - 55/9*z - 16/9", // the paper's cubic with α = ½
		"-1 -0.125 0.875 1":               "",                                    // the same without its touching point
		"0 3 1 2":                         "2/3*z - 1",                           // nested intervals are merged first
		"-1 -0.3 0.1 1":                   "", "-3 -1 1 3.000000000000000000001": "",
	} {
		s, err := union(endpoints)
		require.NoError(t, err)
		p, found, err := s.Recognize(t.Context())
		require.NoError(t, err)
		if assert.Equal(t, want != "", found, endpoints) && found {
			assert.Equal(t, want, p.String())
		}
	}
}

func TestAPreimageHasNoEndpointsToRecognize(t *testing.T) {
	_, found, err := set.Set{}.Recognize(t.Context())
	assert.False(t, found || err != nil)
}

func ExampleParse() {
	s, _ := set.Parse(context.Background(), "1.05 T_2(z)")
	fmt.Println(s.Polynomial())
	_, err := set.Parse(context.Background(), "z - z")
	fmt.Println(err)
	// Output:
	// 2.1z^2 - 1.05 true
	// the polynomial is a constant; its degree must be at least 1
}

func ExampleSet_CloseGaps() {
	ctx := context.Background()
	s, _ := set.Parse(ctx, "1.0004 T_3(z)")
	s, _ = s.CloseGaps(ctx, big.NewRat(1, 1000))
	closing, _ := s.Closing()
	fmt.Println(closing.Closed, closing.Divisor.FloatString(4))
	// Output: 2 1.0005
}

func ExampleUnion() {
	s, _ := set.Union(set.Interval{Left: big.NewRat(1, 1), Right: big.NewRat(3, 1)}, set.Interval{Left: big.NewRat(-3, 1), Right: big.NewRat(-1, 1)})
	p, found, _ := s.Recognize(context.Background())
	fmt.Println(s.Intervals(), found, p)
	// Output: [[-3, -1] [1, 3]] true 0.25z^2 - 1.25
}
