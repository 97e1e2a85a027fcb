package conformal_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/cmplx"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/analysis"
	"mpwalsh/verify/internal/proved/conformal"
	"mpwalsh/verify/internal/proved/preimage"
	"mpwalsh/verify/internal/testtools/interrupt"
	"mpwalsh/verify/internal/unproved/guess"
	"mpwalsh/verify/proof"
	"mpwalsh/verify/set"
)

func solverOf(ctx context.Context, t *testing.T, text string) *conformal.Solver {
	parse := set.Parse
	if strings.Contains(text, "disc") {
		parse = set.ParseShapes
	}
	s, err := parse(ctx, text)
	require.NoError(t, err)
	solver, err := guess.NewSolver(ctx, s)
	require.NoError(t, err)
	return solver
}

func at(z complex128) exact.Complex {
	return exact.Complex{Re: exact.Rat(new(big.Rat).SetFloat64(real(z))), Im: exact.Rat(new(big.Rat).SetFloat64(imag(z)))}
}

// A step that fails leaves a guess or a zero value, which must not pass for proved.
func TestNoStepFailsUnnoticed(t *testing.T) {
	for _, text := range []string{"z^2(z-3)", "z^2(z-3i)", "disc(-9,1) disc(9,2)"} {
		for _, work := range []func(context.Context, *conformal.Solver) (any, error){
			func(ctx context.Context, s *conformal.Solver) (any, error) {
				l, err := s.SolveTo(ctx, 8)
				return fmt.Sprint(l), err
			},
			func(ctx context.Context, s *conformal.Solver) (any, error) { return s.Saddles(ctx, 48) },
			func(ctx context.Context, s *conformal.Solver) (any, error) {
				capacity, landmarks, err := s.Landmarks(ctx, 24)
				return []any{capacity, landmarks}, err
			},
			func(ctx context.Context, s *conformal.Solver) (any, error) {
				image, err := (&conformal.Mapper{Solver: s}).At(ctx, at(40+30i), false, 48)
				return []any{image.Point, image.Green}, err
			},
		} {
			interrupt.Everywhere(t, "mpwalsh/verify/internal/proved/conformal", func(ctx context.Context) (string, error) {
				got, err := work(ctx, solverOf(t.Context(), t, text))
				return fmt.Sprint(got), err
			})
		}
	}
}

// astray guesses one far point, whatever it is asked.
type astray struct {
	conformal.LineGuide
	centersToo bool
}

func ledAstray(s *preimage.Set, centersToo bool) *conformal.Solver {
	return conformal.OnLine(s, astray{guess.LineGuide(s), centersToo})
}

func (g astray) Centers(ctx context.Context, system analysis.System, hint []ball.Complex, bits int) (centers, saddles []ball.Ball, err error) {
	if centers, saddles, err = g.LineGuide.Centers(ctx, system, hint, bits); g.centersToo {
		centers[1] = ball.Pow2(9)
	}
	return centers, saddles, err
}

func (g astray) Images(context.Context, proof.Map) (conformal.Images, error) { return g, nil }

func (astray) Float64(context.Context, complex128, bool) (complex128, error) { return 512, nil }

func (astray) Guess(context.Context, ball.Complex, bool, int) (ball.Complex, error) {
	return ball.Complex{Re: ball.Pow2(9), Im: ball.Pow2(9)}, nil
}

func TestGuessesOnTheLineThatCannotBeProvedAreRefused(t *testing.T) {
	_, err := ledAstray(analyse(t, "z^2-2"), true).Solve(t.Context(), 80)
	assert.True(t, loop.WantsMore(err))
	for _, z := range []complex128{3, 3 + 1i} {
		_, err = (&conformal.Mapper{Solver: ledAstray(analyse(t, "z^2-2"), false)}).At(t.Context(), at(z), false, 80)
		assert.True(t, loop.WantsMore(err))
	}
}

// For P = z²+2c, Φ² is (P+√(P²-1))/2 less its value at 0.
func TestImagesOnAnAxisHaveTheirOtherPart(t *testing.T) {
	for text, c := range map[string]complex128{"z^2-2": -1, "z^2+2": 1} {
		m := &conformal.Mapper{Solver: guess.SolverOf(analyse(t, text))}
		for _, z := range []complex128{3, 3i, 0, 0x1p-70} {
			half := func(v complex128) complex128 { return v * (1 + cmplx.Sqrt(1-1/(v*v))) / 2 }
			want := cmplx.Sqrt(complex(real(half(z*z+2*c)-half(2*c)), 0))
			image, err := m.At(t.Context(), at(z), false, 64)
			require.NoError(t, err)
			assert.Less(t, arithmetic.Abs(arithmetic.Sub(m.Solver.Actual(64, image.Complex), at(want).Ball(64))).Log2(), -24, z)
		}
		_, err := m.At(t.Context(), at(1.4*cmplx.Sqrt(-c)), true, 64)
		assert.ErrorIs(t, err, conformal.ErrInside)
		_, err = m.At(t.Context(), at(0.99*cmplx.Sqrt(-c)), false, 64) // which is in the lemniscate, but not in the set
		assert.NoError(t, err)
		_, err = m.At(t.Context(), at(1.4*cmplx.Sqrt(-c)), false, 64)
		assert.True(t, loop.WantsMore(err))
		assert.Error(t, m.Admit(t.Context(), exact.Complex{Re: exact.Rat(nil)}, true))
	}
}

func TestWhatIsFixedInThePlane(t *testing.T) {
	for text, want := range map[string]string{
		"z^2+2":        "[true false] [true true]", // the centers share their real part
		"z^2+3i":       "[false false] [true true]",
		"z^2(z-3i)":    "[true false] [true false]",
		"z^3+z+2":      "[false true] [false false]",
		"9(z-1)(z-i)":  "[false false] [true true]",
		"z^3+2":        "[false true] [true true]",
		"z^3+(2+i)z+3": "[false false] [false false]",
	} {
		solver := guess.SolverOf(analyse(t, text))
		saddles, err := solver.Saddles(t.Context(), 80)
		require.NoError(t, err)
		l, err := solver.Solve(t.Context(), 80)
		require.NoError(t, err)
		_, landmarks, err := solver.Landmarks(t.Context(), 80)
		require.NoError(t, err)
		fixed := func(p conformal.Point) []bool { return []bool{p.FixedRe, p.FixedIm} }
		assert.Equal(t, want, fmt.Sprint(fixed(l.Centers[0]), fixed(saddles[0].W)), text)
		for j, landmark := range landmarks {
			requireAgree(t, landmark.Complex, saddles[j].Z.Complex)
		}
	}
}

func TestOneDiscIsItsOwnLemniscate(t *testing.T) {
	solver := solverOf(t.Context(), t, "disc(5,3)")
	l, err := solver.SolveTo(t.Context(), 40)
	require.NoError(t, err)
	assert.True(t, l.Capacity.Ldexp(solver.Scale).Overlaps(ball.Prec(8).Int(3)))
}

func TestSolveToRefusesWideCenters(t *testing.T) {
	_, err := sloppySolver(analyse(t, "z^2-2")).SolveTo(t.Context(), 40)
	assert.ErrorContains(t, err, "tightly enough")
}

var errBroken = errors.New("this step fails")

// broken is a source with one method that fails, after it has done its work.
type broken struct {
	analysis.LineSet
	method string
}

func (b broken) spoil(method string, err error) error {
	if method == b.method {
		return errBroken
	}
	return err
}

func (b broken) System(ctx context.Context, bits int) (analysis.System, error) {
	system, err := b.LineSet.System(ctx, bits)
	return system, b.spoil("System", err)
}

func (b broken) Critical(ctx context.Context, bits int) ([]ball.Ball, error) {
	points, err := b.LineSet.Critical(ctx, bits)
	return points, b.spoil("Critical", err)
}

func (b broken) Endpoints(ctx context.Context, bits int) ([]ball.Ball, error) {
	ends, err := b.LineSet.Endpoints(ctx, bits)
	return ends, b.spoil("Endpoints", err)
}

func TestWhatASourceRefusesIsRefused(t *testing.T) {
	for _, method := range []string{"System", "Critical", "Endpoints"} {
		s := analyse(t, "z^2-2")
		_, err := (&conformal.Mapper{Solver: conformal.OnLine(broken{s, method}, guess.LineGuide(s))}).At(t.Context(), at(9i), false, 64)
		assert.Same(t, errBroken, err, method)
	}
}

// A mirror that is not known leaves two real parts in a tie, and one that is false matches no point.
func TestPointsThatCannotBeArrangedAreRefused(t *testing.T) {
	for _, symmetry := range []analysis.Symmetry{{}, {Horizontal: true, Vertical: true}} {
		s := analyse(t, "z^4+z+2")
		solver := guess.SolverOf(s)
		_, err := solver.Solve(t.Context(), 80)
		require.NoError(t, err)
		s.Symmetry = symmetry
		_, saddles := solver.Saddles(t.Context(), 80)
		_, _, landmarks := solver.Landmarks(t.Context(), 80)
		_, centers := guess.SolverOf(s).Solve(t.Context(), 80)
		for _, err := range []error{saddles, landmarks, centers} {
			assert.ErrorContains(t, err, "too close to be matched or ordered")
		}
	}
}
