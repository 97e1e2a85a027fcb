package set_test

import (
	"context"
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/exact"
	"mpwalsh/mp/loop"
	"mpwalsh/mp/poly"
	"mpwalsh/mp/read"
	"mpwalsh/verify/set"
)

func TestEndsThatAreNotProvedInOrderAreRefused(t *testing.T) {
	_, err := set.ParseIntervals(t.Context(), "[pi,pi]")
	require.ErrorContains(t, err, "zero or negative length")
	_, err = set.ParseIntervals(t.Context(), "[0,1] [sin(1)^2+cos(1)^2,2]")
	require.ErrorIs(t, err, loop.ErrPrecision)
}

func TestBadShapesAreRefused(t *testing.T) {
	pi, origin := exact.Pi(), exact.Complex{}
	for _, shapes := range [][]set.Shape{
		{set.Disc(origin, exact.Real{})},
		{set.Disc(origin, pi.Neg())},
		{set.Segment(origin, origin)},
		{set.Ellipse(origin, origin, pi)},
		{set.Disc(origin, pi), set.Disc(exact.Complex{Re: pi.Add(pi)}, pi)},
	} {
		_, err := set.Shapes(t.Context(), shapes...)
		assert.Error(t, err, shapes)
	}
}

func TestTwoPowerSumsDoNotMakeAPreimage(t *testing.T) {
	s, err := union("0 1 2 4 8 10 12 13")
	require.NoError(t, err)
	_, found, err := s.Recognize(t.Context())
	require.NoError(t, err)
	assert.False(t, found)
}

func TestEachConstructorChecksItsArguments(t *testing.T) {
	ctx, pi, one := t.Context(), exact.Pi(), exact.Rat(big.NewRat(1, 1))
	nearlyOne, err := read.Constant(ctx, "sin(1)^2+cos(1)^2")
	require.NoError(t, err)
	s, err := set.Parse(ctx, "1.01T_2(z)")
	require.NoError(t, err)
	_, isClosed := s.Closing()
	assert.False(t, isClosed)
	closed, err := s.CloseGaps(ctx, rat("1"))
	require.NoError(t, err)
	high, err := poly.Chebyshev(poly.MaxDegree)
	require.NoError(t, err)
	high, err = high.Mul(ctx, poly.Z())
	require.NoError(t, err)
	ended, cancel := context.WithCancel(ctx)
	cancel()
	refusal := func(_ set.Set, err error) error { return err }
	for k, c := range []struct {
		err  error
		want string
	}{
		{refusal(set.UnionOf(ctx, [2]exact.Real{pi, pi})), "zero or negative"},
		{refusal(set.UnionOf(ctx, [2]exact.Real{pi, one})), "zero or negative"},
		{refusal(set.UnionOf(ctx, [2]exact.Real{one, nearlyOne.Re})), "interval 1: no proof"},
		{refusal(set.UnionOf(ctx, slices.Repeat([][2]exact.Real{{one, pi}}, set.MaxIntervals+1)...)), "at most"},
		{refusal(set.Union(set.Interval{Left: rat("1")})), "zero or negative"},
		{refusal(set.Shapes(ctx)), "no shapes"},
		{refusal(set.Shapes(ctx, make([]set.Shape, set.MaxShapes+1)...)), "at most"},
		{refusal(set.Parse(ctx, "z+")), "column"},
		{refusal(set.ParseShapes(ctx, "disc(")), "column"},
		{refusal(set.ParseCoefficients(ctx, "1 +", read.Descending, read.Monomial)), "column"},
		{refusal(set.Preimage(high)), "degree"},
		{refusal(closed.CloseGaps(ctx, rat("1"))), "closed already"},
		{refusal(s.CloseGaps(ctx, nil)), "negative"},
		{refusal(s.CloseGaps(ctx, rat("-1"))), "negative"},
		{refusal(s.CloseGaps(ended, rat("1"))), "canceled"},
	} {
		assert.ErrorContains(t, c.err, c.want, "case %d", k)
	}
}

func TestSetsAreWrittenAsTheyWereGiven(t *testing.T) {
	for text, parse := range map[string]func(context.Context, string) (set.Set, error){
		"2z^2 - 1": set.Parse, "[0, 1] ∪ [2, 3]": set.ParseIntervals, "[1, pi]": set.ParseIntervals, "segment(1+2i, 4+7i) ∪ disc(-9, 2)": set.ParseShapes,
	} {
		s, err := parse(t.Context(), text)
		require.NoError(t, err)
		assert.Equal(t, text, s.String())
	}
}
