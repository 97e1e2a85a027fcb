package conformal_test

import (
	"context"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/mp/poly"
	"mpwalsh/mp/read"
	"mpwalsh/verify/internal/proved/analysis"
	"mpwalsh/verify/internal/proved/conformal"
	"mpwalsh/verify/internal/proved/plane"
	"mpwalsh/verify/internal/proved/preimage"
	"mpwalsh/verify/internal/unproved/guess"
	"mpwalsh/verify/set"
)

func TestMiddleCenterWithoutSymmetry(t *testing.T) {
	solver := guess.SolverOf(analyse(t, "z^5-5z^3+4z+0.3"))
	l, err := solver.SolveTo(t.Context(), 40)
	require.NoError(t, err)
	assert.False(t, l.Centers[2].FixedRe)
	assert.True(t, solver.Actual(64, l.Centers[2].Complex).Re.Overlaps(ball.Prec(64).Float(-0.11084381).Widen(ball.Pow2(-26))))
}

func TestOnlyTheMiddleCenterIsFixed(t *testing.T) {
	for text, want := range map[string][]bool{"z^2-2": {false, false}, "z^3-3z": {false, true, false}} {
		l, err := guess.SolverOf(analyse(t, text)).SolveTo(t.Context(), 40)
		require.NoError(t, err)
		for k, center := range l.Centers {
			assert.Equal(t, want[k], center.FixedRe, text)
		}
	}
}

func TestAnIrrationalCenterIsNotTheOrigin(t *testing.T) {
	interval, err := set.ParseIntervals(t.Context(), "[0,2*pi]")
	require.NoError(t, err)
	disc, err := set.ParseShapes(t.Context(), "disc(pi,1)")
	require.NoError(t, err)
	for _, s := range []set.Set{interval, disc} {
		solver, err := guess.NewSolver(t.Context(), s)
		require.NoError(t, err)
		l, err := solver.SolveTo(t.Context(), 40)
		require.NoError(t, err)
		assert.False(t, l.Centers[0].FixedRe)
		assert.True(t, solver.Actual(128, l.Centers[0].Complex).Re.Overlaps(ball.Prec(128).Pi()))
	}
}

func TestUnequalWeightsHaveNoSaddleAtTheMean(t *testing.T) {
	saddles, err := guess.SolverOf(analyse(t, "z^2*(z-3-i)")).Saddles(t.Context(), 80)
	require.NoError(t, err)
	require.Len(t, saddles, 1)
	assert.False(t, saddles[0].W.FixedRe || saddles[0].W.FixedIm)
}

// sloppy moves the honest guesses on the line by 2^-20.
type sloppy struct {
	conformal.LineGuide
}

func sloppySolver(s *preimage.Set) *conformal.Solver {
	return conformal.OnLine(s, sloppy{guess.LineGuide(s)})
}

func (g sloppy) Centers(ctx context.Context, system analysis.System, hint []ball.Complex, bits int) (centers, saddles []ball.Ball, err error) {
	centers, saddles, err = g.LineGuide.Centers(ctx, system, hint, bits)
	for k, center := range centers {
		centers[k] = ball.Prec(bits).Add(center, ball.Pow2(-20)).Mid()
	}
	return centers, saddles, err
}

// For z²-2 the centers are ±(1+√3)/2, with the saddle at 0.
func TestSloppyGuessesOnTheLineAreWidened(t *testing.T) {
	const p = ball.Prec(200)
	solver := sloppySolver(analyse(t, "z^2-2"))
	l, err := solver.Solve(t.Context(), 80)
	require.NoError(t, err)
	assert.True(t, solver.Actual(p, l.Centers[1].Complex).Re.Overlaps(p.Add(p.Int(1), p.Sqrt(p.Int(3))).Ldexp(-1)))
	saddles, err := solver.Saddles(t.Context(), 80)
	require.NoError(t, err)
	assert.True(t, saddles[0].W.Re.Overlaps(ball.Ball{}))
}

func TestOnlySymmetriesFixAnImage(t *testing.T) {
	for _, c := range []struct {
		text   string
		re, im int64
		want   [3]bool // FixedRe, FixedIm and OffLine
	}{
		{"z^3-3z+1/2", 0, 3, [3]bool{false, false, true}},
		{"z^3-3z", 0, 3, [3]bool{true, false, true}},
		{"z^3-3z", 3, 0, [3]bool{false, true, false}},
		{"z^2+3*i", 3, 0, [3]bool{}},
		{"z^2+3*i", 0, 3, [3]bool{}},
		{"z^2+3*i", 0, 0, [3]bool{true, true, false}},
		{"z^3+z+2", 0, 0, [3]bool{false, true, false}},
		{"(z-i)^2-2", 3, 0, [3]bool{}},
	} {
		m := &conformal.Mapper{Solver: guess.SolverOf(analyse(t, c.text))}
		image := imageOf(t, m, poly.NewNumber(big.NewRat(c.re, 1), big.NewRat(c.im, 1)), false)
		assert.Equal(t, c.want, [3]bool{image.FixedRe, image.FixedIm, image.OffLine}, "%v", c)
	}
}

func TestAdmitTellsTheSetFromTheLemniscate(t *testing.T) {
	m := &conformal.Mapper{Solver: guess.SolverOf(analyse(t, "z"))}
	inSet, inDisc := exact.FromNumber(poly.Int(1)), exact.Complex{Im: exact.Rat(big.NewRat(1, 2))}
	require.ErrorIs(t, m.Admit(t.Context(), inSet, false), conformal.ErrInside)
	require.ErrorIs(t, m.Admit(t.Context(), inDisc, true), conformal.ErrInside)
	require.NoError(t, m.Admit(t.Context(), inSet, true))
	require.NoError(t, m.Admit(t.Context(), inDisc, false))
}

// otherRays is a source whose first critical point has rays that no lemniscate matches.
type otherRays struct{ analysis.WeightedSet }

func (s otherRays) Data(ctx context.Context, bits int) (plane.Weighted, error) {
	data, err := s.WeightedSet.Data(ctx, bits)
	data.Sheets = [][][]int{{{0, 7}, {0, 9}}}
	return data, err
}

func TestSolutionsForShapesAreIdentified(t *testing.T) {
	discs, err := set.ParseShapes(t.Context(), "disc(-9,1) disc(9,1)")
	require.NoError(t, err)
	honest, err := guess.NewSolver(t.Context(), discs)
	require.NoError(t, err)
	_, err = honest.Solve(t.Context(), 48)
	require.NoError(t, err)
	spoiled := otherRays{honest.Set.(analysis.WeightedSet)}
	_, err = conformal.Weighted(spoiled, guess.WeightedGuide(spoiled, nil)).Solve(t.Context(), 48)
	assert.Same(t, plane.ErrNotWalsh, err)
}

func TestAPointNeedsItsSideOfTheRealLine(t *testing.T) {
	z, err := read.Constant(t.Context(), "3+i*(sin(1)^2+cos(1)^2-1)")
	require.NoError(t, err)
	interval, err := set.ParseIntervals(t.Context(), "[0,1]")
	require.NoError(t, err)
	solver, err := guess.NewSolver(t.Context(), interval)
	require.NoError(t, err)
	_, err = solver.Green(t.Context(), z, 64)
	require.ErrorContains(t, err, "cannot be told from the set")
	_, err = (&conformal.Mapper{Solver: solver}).At(t.Context(), z, false, 64)
	require.ErrorContains(t, err, "cannot be told from the real line")
}
