package intervals_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/mp/read"
	"mpwalsh/verify/internal/proved/analysis"
	"mpwalsh/verify/internal/proved/intervals"
	"mpwalsh/verify/internal/testtools/kindtest"
	"mpwalsh/verify/internal/unproved/guess"
)

const (
	bits = 40
	p    = ball.Prec(bits + 24)
)

const pair = "[60,80] [120,140]"

func TestGreensFunction(t *testing.T) { kindtest.GreensFunction(t, pair) }

func TestSystem(t *testing.T) {
	kindtest.System(t, kindtest.Must[*intervals.Set](t, pair))
	again, err := intervals.ByEndpoints(t.Context(), kindtest.Must[analysis.LineSet](t, "((z-100)^2-1000)/600"), guess.GapZeros())
	require.NoError(t, err)
	kindtest.System(t, again)
}

// The proofs assume intervals within [-1,1].
func TestTheNormalFormHoldsTheSet(t *testing.T) {
	texts := []string{"[1000,1001] [1001.5,1002]", "[1000*pi,1000*pi+2-1e-9]", "[-pi,pi+1e-9]", "[1/3,1/2]"}
	for k := 1; k < 20; k++ { // the origin is a little off the middle, and the length a little below 2
		texts = append(texts, fmt.Sprintf("[pi,pi+2-%d/20000]", k))
	}
	for _, text := range texts {
		ends, err := kindtest.Must[*intervals.Set](t, text).Endpoints(t.Context(), bits)
		require.NoError(t, err)
		first, last := ends[0], ends[len(ends)-1]
		assert.True(t, !first.Less(p.Int(-1)) && !p.Int(1).Less(last) && p.Float(0.2).Less(p.Sub(last, first)), "%s: %v", text, ends)
	}
}

func TestContains(t *testing.T) {
	kindtest.Contains(t, map[string]map[string]bool{
		"[0,1] [2,pi]": {"0": true, "1": true, "pi": true, "3": true, "1+1e-60": false, "3+1e-60*i": false},
	})
}

func TestDiscContains(t *testing.T) {
	kindtest.DiscContains(t, map[string]map[string]bool{
		"[0,pi]": {"3*pi/4": true, "pi/4": true, "3*pi/4+1e-60": false, "pi/4-1e-60": false},
		"[2,6]":  {"5": true, "3": true, "5+1e-60": false, "3-1e-60": false, "4+2i": false, "4+i": true, "4-2i": false},
	})
}

func TestSymmetriesFixTheOrigin(t *testing.T) {
	for text, want := range map[string]analysis.Symmetry{
		"[0,1] [2,3]":       {Horizontal: true, Vertical: true},
		"[0,1] [2+1e-60,3]": {Horizontal: true},
		"[0,pi]":            {Horizontal: true},
		"[1,2] [3,4]":       {Horizontal: true, Vertical: true},
	} {
		assert.Equal(t, want, kindtest.Must[*intervals.Set](t, text).Symmetry, text)
	}
}

func TestUndecidedIsNotEqual(t *testing.T) {
	const nearly = kindtest.NearlyOne
	kindtest.Undecided(t, "[0,1]", nearly)
	kindtest.Undecided(t, "[-1,0]", "-1/2+i*("+nearly+"-1)", "-("+nearly+")")
	kindtest.DiscContains(t, map[string]map[string]bool{"[-2,2]": {nearly: false}, pair: {"70": false}})
	_, err := kindtest.Must[*intervals.Set](t, "[0,1]").Green(t.Context(), kindtest.Constant(t, "3+i*("+nearly+"-1)"), bits)
	require.ErrorContains(t, err, "cannot be told from the set")

	one, again := kindtest.Constant(t, "1").Re, kindtest.Constant(t, "sqrt(3+2*sqrt(2))-sqrt(2)").Re
	for _, pairs := range [][][2]exact.Real{{{{}, one}, {again, one.Add(one)}}, {{one, again}}} {
		_, err := intervals.Analyse(t.Context(), pairs, nil)
		require.ErrorContains(t, err, "told apart")
	}
}

func TestKnownCapacities(t *testing.T) {
	assert.Equal(t, "3/4", kindtest.Must[*intervals.Set](t, "[0,3]").Capacity.String())
	for _, text := range []string{"[0,1] [2,3]", "[0,pi]"} {
		assert.Nil(t, kindtest.Must[*intervals.Set](t, text).Capacity, text)
	}
}

func TestAnEndThatIsZeroIsSettled(t *testing.T) {
	assert.True(t, kindtest.Must[*intervals.Set](t, "[sqrt(3+2*sqrt(2))-1-sqrt(2),1]").Ends[0].IsZero())
}

// givenEnds is a set with the same endpoints at every precision.
type givenEnds struct {
	analysis.LineSet
	ends []ball.Ball
}

func (g givenEnds) Endpoints(context.Context, int) ([]ball.Ball, error) {
	return slices.Clone(g.ends), nil
}

func TestByEndpointsNeedsThemInRangeAndApart(t *testing.T) {
	for complaint, right := range map[string]ball.Ball{
		"larger than its normal form": ball.Pow2(3),
		"larger than its":             ball.Pow2(3).Neg(),
		"cannot be told apart":        ball.Pow2(0).Widen(ball.Pow2(0)),
	} {
		_, err := intervals.ByEndpoints(t.Context(), givenEnds{kindtest.Must[analysis.LineSet](t, "z"), []ball.Ball{{}, right}}, nil)
		assert.ErrorContains(t, err, complaint)
	}
}

func TestASetWithoutGuessesHasNoData(t *testing.T) {
	ctx, none := t.Context(), errors.New("no guess")
	pairs, err := read.Intervals(ctx, "[0,1] [2,3]")
	require.NoError(t, err)
	s, err := intervals.Analyse(ctx, pairs, func(context.Context, []ball.Ball, int, int) ([]ball.Ball, error) { return nil, none })
	require.NoError(t, err)
	_, system := s.System(ctx, bits)
	_, potential := s.Potential(ctx, bits)
	assert.Equal(t, []error{none, none}, []error{system, potential})
	kindtest.GuessesFail(t, s, none)
}

func TestNoStepFailsUnnoticed(t *testing.T) {
	kindtest.NoStepFailsUnnoticed(t, "intervals", pair, func(ctx context.Context, s *intervals.Set) (any, error) {
		system, err := s.System(ctx, 16)
		ends, endsErr := s.Endpoints(ctx, 16)
		return []any{system, ends}, cmp.Or(err, endsErr)
	})
}
