package conformal_test

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/mp/loop"
	"mpwalsh/mp/poly"
	"mpwalsh/verify/internal/proved/conformal"
	"mpwalsh/verify/internal/proved/plane"
	"mpwalsh/verify/internal/proved/plane/ray"
	"mpwalsh/verify/internal/proved/preimage"
	"mpwalsh/verify/internal/unproved/guess"
)

var arithmetic = ball.Prec(400).Complex()

func analyse(t require.TestingT, text string) *preimage.Set {
	parsed, err := poly.Parse(context.Background(), text)
	require.NoError(t, err)
	s, err := preimage.Analyse(context.Background(), parsed.Poly)
	require.NoError(t, err)
	return s
}

// liar changes the guesses of the honest guide, if it has a lie.
type liar struct {
	conformal.PlaneGuide
	lie      func(l *plane.Lemniscate)
	rejected bool
}

func liedTo(s *preimage.Set, g *liar) *conformal.Solver {
	g.PlaneGuide = guess.PlaneGuide(s)
	return conformal.Counted(s, g)
}

func (g *liar) Reject() { g.rejected = true }

func (g *liar) Lemniscate(ctx context.Context, bits int) (plane.Lemniscate, int, error) {
	l, slack, err := g.PlaneGuide.Lemniscate(ctx, bits)
	if err == nil && g.lie != nil {
		g.lie(&l)
	}
	return l, slack, err
}

func quarterTurn(l *plane.Lemniscate) {
	for _, roots := range [][]ray.Root{l.Centers, l.Saddles} {
		for k, root := range roots {
			roots[k].At = ball.Complex{Re: root.At.Im.Neg(), Im: root.At.Re}
		}
	}
}

func TestSolveRefusesLies(t *testing.T) {
	for name, lie := range map[string]func(l *plane.Lemniscate){
		"a false solution": quarterTurn,
		"swapped counts": func(l *plane.Lemniscate) {
			k := slices.IndexFunc(l.Centers, func(c ray.Root) bool { return c.Multiplicity != l.Centers[0].Multiplicity })
			l.Centers[0].Multiplicity, l.Centers[k].Multiplicity = l.Centers[k].Multiplicity, l.Centers[0].Multiplicity
		},
		"another degree":  func(l *plane.Lemniscate) { l.Centers[0].Multiplicity++ },
		"swapped saddles": func(l *plane.Lemniscate) { l.Saddles[0], l.Saddles[1] = l.Saddles[1], l.Saddles[0] },
		"one center":      func(l *plane.Lemniscate) { *l = plane.Lemniscate{Centers: []ray.Root{{Multiplicity: 4}}} },
		"nothing":         func(l *plane.Lemniscate) { *l = plane.Lemniscate{} },
		"equal centers":   func(l *plane.Lemniscate) { l.Centers[0].At = l.Centers[1].At },
		"a far center":    func(l *plane.Lemniscate) { l.Centers[0].At.Re = ball.Pow2(2000) },
		"not a number":    func(l *plane.Lemniscate) { l.Saddles[0].At = arithmetic.NaN() },
	} {
		guide := &liar{lie: lie}
		solver := liedTo(analyse(t, "z^2*(z-3)*(z-4*i)"), guide)
		_, err := solver.Solve(t.Context(), 80)
		assert.Error(t, err, name)
		guide.lie = nil
		_, err = solver.Solve(t.Context(), 80)
		assert.NoError(t, err, name)
	}
	// With one component no ray is followed, and nothing else sees the degree.
	s := analyse(t, "z^2")
	_, err := liedTo(s, &liar{lie: func(l *plane.Lemniscate) { l.Centers[0].Multiplicity++ }}).Solve(t.Context(), 80)
	assert.Error(t, err)
}

// Neither a true solution nor a refused one vouches for the next.
func TestEachNewSolutionIsIdentified(t *testing.T) {
	guide := &liar{}
	solver := liedTo(analyse(t, "z^4+z+2"), guide)
	_, err := solver.Solve(t.Context(), 60)
	require.NoError(t, err)
	guide.lie = quarterTurn
	for _, bits := range []int{120, 240} {
		_, err = solver.Solve(t.Context(), bits)
		assert.Same(t, plane.ErrNotWalsh, err)
	}
	assert.True(t, guide.rejected)
}

func TestOrderFollowsAGuideThatRenumbers(t *testing.T) {
	guide := &liar{}
	solver := liedTo(analyse(t, "z^4+z+2"), guide)
	first, err := solver.Solve(t.Context(), 80)
	require.NoError(t, err)
	guide.lie = func(l *plane.Lemniscate) { slices.Reverse(l.Centers) }
	second, err := solver.Solve(t.Context(), 160)
	require.NoError(t, err)
	for k, center := range first.Centers {
		requireAgree(t, center.Complex, second.Centers[k].Complex)
	}
}

func requireAgree(t require.TestingT, x, y ball.Complex) {
	d := arithmetic.Sub(x, y)
	require.True(t, d.Re.Sign() == 0 && d.Im.Sign() == 0 && arithmetic.Abs(d).Log2() < -30, "%v and %v", x, y)
}

func imageOf(t require.TestingT, m *conformal.Mapper, z poly.Number, inverse bool) (image conformal.Image) {
	ctx := context.Background()
	require.NoError(t, loop.Refine(ctx, 64, 1000, func(bits int) (err error) {
		image, err = m.At(ctx, exact.FromNumber(z), inverse, bits)
		return err
	}))
	return image
}

func TestGeometriesAgreeOnTheLine(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		ctx, text, zero := context.Background(), rapid.SampledFrom([]string{"1", "-3", "2*i"}).Draw(t, "lead"), -4
		for range rapid.IntRange(2, 3).Draw(t, "zeros") {
			zero += rapid.IntRange(1, 4).Draw(t, "step")
			text += fmt.Sprintf("*(z-(%d))^%d", zero, rapid.IntRange(1, 2).Draw(t, "power"))
		}
		onLine, inPlane := analyse(t, text), analyse(t, text)
		line, planar := guess.SolverOf(onLine), conformal.Counted(inPlane, guess.PlaneGuide(inPlane))
		want, err := line.SolveTo(ctx, 40)
		require.NoError(t, err)
		got, err := planar.SolveTo(ctx, 40)
		require.NoError(t, err)
		require.Equal(t, want.Counts, got.Counts)
		for k, center := range want.Centers {
			requireAgree(t, center.Complex, got.Centers[k].Complex)
		}
		z := poly.NewNumber(big.NewRat(int64(rapid.IntRange(-20, 30).Draw(t, "re")), 5), big.NewRat(rapid.SampledFrom([]int64{-9, -4, 4, 30}).Draw(t, "im"), 3))
		inverse := rapid.Bool().Draw(t, "inverse")
		a, b := imageOf(t, &conformal.Mapper{Solver: line}, z, inverse), imageOf(t, &conformal.Mapper{Solver: planar}, z, inverse)
		requireAgree(t, a.Complex, b.Complex)
		requireAgree(t, arithmetic.Real(a.Green), arithmetic.Real(b.Green))
	})
}

func TestAGuessNeedsACenterForEachComponent(t *testing.T) {
	guide := &liar{lie: func(l *plane.Lemniscate) { *l = plane.Lemniscate{Centers: []ray.Root{{Multiplicity: 4}}} }}
	_, err := liedTo(analyse(t, "z^4+z+2"), guide).Solve(t.Context(), 60)
	require.ErrorContains(t, err, "a center for each component")
}
