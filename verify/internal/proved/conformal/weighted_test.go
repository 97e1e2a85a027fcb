package conformal_test

import (
	"context"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/analysis"
	"mpwalsh/verify/internal/proved/conformal"
	"mpwalsh/verify/internal/proved/plane"
	"mpwalsh/verify/internal/proved/plane/ray"
	"mpwalsh/verify/internal/testtools/kindtest"
	"mpwalsh/verify/internal/unproved/guess"
)

// replay gives the solver the same data and guess at any precision.
type replay struct {
	analysis.WeightedSet
	conformal.WeightedGuide
	data  plane.Weighted
	guess plane.Lemniscate
	// located replaces the data once the critical points are asked for.
	located []ray.Root
}

func newReplay(t *testing.T) (r replay) {
	r.WeightedSet = kindtest.Must[analysis.WeightedSet](t, "disc(-9,1) disc(9,1)")
	var err error
	r.guess, _, err = guess.WeightedGuide(r.WeightedSet, nil).Lemniscate(t.Context(), 48)
	require.NoError(t, err)
	r.data, err = r.WeightedSet.Data(t.Context(), 48)
	require.NoError(t, err)
	return r
}

func (r *replay) Data(context.Context, int) (plane.Weighted, error) { return r.data, nil }
func (r *replay) Lemniscate(context.Context, int) (plane.Lemniscate, int, error) {
	return r.guess, 0, nil
}
func (r *replay) Locate() { r.data.Critical = r.located }
func (*replay) Reject()   {}

func TestRaysAreSkippedOnlyForTheSameSolution(t *testing.T) {
	honest := newReplay(t)
	for name, change := range map[string]func(r *replay){
		"nothing":     func(*replay) {},
		"the sheets":  func(r *replay) { r.data.Sheets = [][][]int{{{0, 7}, {0, 9}}} },
		"the tilt":    func(r *replay) { r.data.Tilt /= 2 },
		"wider balls": func(r *replay) { r.data.Mean.Re = r.data.Mean.Re.Widen(ball.Pow2(-20)) },
		"the branch": func(r *replay) { // a turn about each center adds 2πi to W
			r.guess.Bearings = []ray.Bearings{{r.guess.Bearings[0][0] + 4, r.guess.Bearings[0][1] + 4}}
			r.data.Levels = slices.Clone(r.data.Levels)
			r.data.Levels[0].Im = ball.Prec(200).Add(r.data.Levels[0].Im, ball.Prec(200).Pi().Ldexp(1))
		},
	} {
		r := honest
		r.data.Mean.Re = r.data.Mean.Re.Widen(ball.Pow2(-24))
		solver := conformal.Weighted(&r, &r)
		_, err := solver.Solve(t.Context(), 48)
		require.NoError(t, err)
		r.data.Mean = honest.data.Mean
		change(&r)
		followed := false
		_, err = solver.Solve(loop.WithProgress(t.Context(), func(p loop.Progress) { followed = followed || p.Stage == "following the rays" }), 49)
		assert.Equal(t, name == "the sheets", err != nil, "%s: %v", name, err)
		assert.Equal(t, name != "nothing", followed, name)
	}
}

func TestSaddlesIncludeThoseInNecks(t *testing.T) {
	r := newReplay(t)
	critical := r.data.Critical
	r.data.Critical = nil
	solver := conformal.Weighted(&r, &r)
	saddles, err := solver.SaddlesInSight(t.Context(), 48)
	require.NoError(t, err)
	assert.Empty(t, saddles)
	_, err = solver.Saddles(t.Context(), 48)
	require.ErrorContains(t, err, "in a neck")
	r.located = critical
	saddles, err = solver.Saddles(t.Context(), 48)
	require.NoError(t, err)
	require.Len(t, saddles, 1)
	assert.True(t, saddles[0].Z.FixedRe && saddles[0].W.Re.Overlaps(ball.Ball{}))
}
