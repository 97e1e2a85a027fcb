package proof_test

import (
	"context"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/green"
	"mpwalsh/verify/proof"
)

// parabola is W = z²/2, whose slope on a box is that box.
type parabola struct{}

func (parabola) Value(_ context.Context, z ball.Complex) ball.Complex {
	return fine.Complex().Ldexp(fine.Complex().Mul(z, z), -1)
}
func (parabola) Level(_ context.Context, x ball.Ball) ball.Ball { return fine.Mul(x, x).Ldexp(-1) }
func (parabola) Slope(z ball.Complex) ball.Complex              { return z }

func parabolaMap() proof.Map {
	domain := green.Domain[ball.Ball]{Potential: parabola{}}
	return proof.Map{Prec: fine, From: domain, To: domain, LogCapacity: fine.Int(-3)}
}

func point(re, im float64) ball.Complex { return ball.Complex{Re: fine.Float(re), Im: fine.Float(im)} }

// From a guess of size 1, a residual δ gives r = 2δ, and κ = r on the line or √2·r in the plane.
func TestNewtonStepNeedsKappaBelowAHalfAndAddsKappaR(t *testing.T) {
	m := parabolaMap()
	for _, kappa := range []float64{0.01, 0.499, 0.501, 0.9} {
		delta := kappa / 2
		x, err := m.On(t.Context(), fine.Int(1), fine.Float(0.5-delta), fine.Int(1))
		if require.Equal(t, kappa > 0.5, err != nil, kappa); err == nil {
			require.InEpsilon(t, kappa*2*delta, radiusOf(x), 1e-5)
			require.True(t, x.Overlaps(fine.Sqrt(fine.Float(1-2*delta))))
		}
		delta /= math.Sqrt2
		z, err := m.Off(t.Context(), point(-0.5+delta, 0), point(0, 1))
		require.False(t, kappa > 0.5 && err == nil || kappa < 0.3 && err != nil, kappa) // the size of a box is overestimated
		if err == nil {
			require.GreaterOrEqual(t, min(radiusOf(z.Re), radiusOf(z.Im)), kappa*2*delta)
			require.True(t, z.Im.Overlaps(fine.Sqrt(fine.Float(1-2*delta))))
		}
	}
}

func TestTheWholeDiscMustLieInTheHalfPlane(t *testing.T) {
	m := parabolaMap()
	for _, im := range []float64{-0.001, 0.00049, 0.00051} {
		target := m.To.Value(t.Context(), point(1, im))
		for _, m.Layout = range []green.Layout{green.Symmetric, green.ConjugatePair, green.Single} {
			_, err := m.Off(t.Context(), target, point(1, 0.001))
			require.Equal(t, im < 0.0005 && m.Layout != green.Single, err != nil, im)
		}
	}
}

func TestThePointMustBeOutsideTheSet(t *testing.T) {
	m := parabolaMap()
	m.LogCapacity = fine.Float(1.5)
	_, err := m.Off(t.Context(), point(1.5, 2), point(2, 1))
	require.ErrorContains(t, err, "told from the set")
	m.LogCapacity = fine.Int(2)
	_, err = m.On(t.Context(), fine.Int(2), fine.Int(2), fine.Int(2))
	require.ErrorContains(t, err, "told from the set")
	m.LogCapacity, m.From.Edges = ball.Ball{}, exact(1, 3)
	_, err = m.On(t.Context(), fine.Int(2), fine.Int(2), fine.Int(2))
	require.ErrorContains(t, err, "told from the set")
}

// identity maps the lemniscate of w²-1 to itself, but leaves the image only the gap (left, right).
func identity(left, right float64) proof.Map {
	from := green.Domain[ball.Ball]{Edges: exact(-1, -1, 1, 1), Saddles: exact(0),
		Potential: green.Lemniscate[ball.Ball]{Arithmetic: fine, Centers: []ball.Complex{point(-1, 0), point(1, 0)}, Exponents: exact(0.5, 0.5)}}
	to := from
	to.Edges = exact(-1, left, right, 1)
	return proof.Map{Prec: fine, From: from, To: to, Levels: exact(0), LogCapacity: fine.Int(-3)}
}

func TestImagesOnTheLineNeedTheirGapAndABracket(t *testing.T) {
	for name, c := range map[string]struct{ left, right, x, guess float64 }{
		"the interval leaves the gap":     {-0.25, 0.25, 0.2501, 0.2499},
		"another gap":                     {-1, 1, 0.25, math.Sqrt(2 - 0.0625)},
		"the other side of the saddle":    {-1, 1, 0.25, -0.25},
		"no bracket is deep enough":       {-1, 1, 0.25, 5},
		"the bracket leaves to the left":  {-0.1, 0.9, 0.02, 5},
		"the bracket leaves to the right": {-0.9, 0.1, 0.02, 5},
	} {
		m, x := identity(c.left, c.right), fine.Float(c.x)
		_, err := m.On(t.Context(), x, m.From.Level(t.Context(), x), fine.Float(c.guess))
		require.Error(t, err, name)
	}
}

func TestBracketHoldsTheSaddleAndExceedsTheDepth(t *testing.T) {
	m, x := identity(-1, 1), fine.Float(0.001)
	m.To.Saddles = []ball.Ball{fine.Float(0.3).Widen(fine.Float(0.31))}
	image, err := m.On(t.Context(), x, m.From.Level(t.Context(), x), fine.Int(5))
	require.NoError(t, err)
	require.InEpsilon(t, 16*0.001/math.Sqrt2+0.62, radiusOf(image), 1e-5)

	// The centers ±c have the depth x²/2c² at x, so a bracket of 16√D suffices for c² < 128.
	for _, c := range []float64{11.3, 11.32} {
		m = identity(-1, 1)
		m.To.Potential = green.Lemniscate[ball.Ball]{Arithmetic: fine, Centers: []ball.Complex{point(-c, 0), point(c, 0)}, Exponents: exact(0.5, 0.5)}
		m.Levels = []ball.Ball{fine.Log(fine.Float(c))}
		_, err = m.On(t.Context(), x, fine.Sub(m.Levels[0], fine.Float(1e-4)), fine.Int(5))
		require.Equal(t, c*c > 128, err != nil, c)
	}
}

// shifted is the identity about a saddle that is not at 0.
func shifted(by float64) proof.Map {
	domain := green.Domain[ball.Ball]{Edges: exact(by-1, by-1, by+1, by+1), Saddles: exact(by),
		Potential: green.Lemniscate[ball.Ball]{Arithmetic: fine, Centers: []ball.Complex{point(by-1, 0), point(by+1, 0)}, Exponents: exact(0.5, 0.5)}}
	return proof.Map{Prec: fine, From: domain, To: domain, Levels: exact(0), LogCapacity: fine.Int(-3)}
}

func TestSidesAndBracketsAreTakenFromTheSaddle(t *testing.T) {
	m, x := shifted(3), fine.Float(2.75)
	level := m.From.Level(t.Context(), x)
	image, err := m.On(t.Context(), x, level, x)
	require.True(t, err == nil && image.Overlaps(x))
	_, err = m.On(t.Context(), x, level, fine.Float(3.25))
	require.Error(t, err)
	image, err = m.On(t.Context(), fine.Int(3), ball.Ball{}.Widen(ball.Pow2(-40)), fine.Int(3))
	require.True(t, err == nil && image.Overlaps(fine.Int(3)))

	m.Levels = nil
	_, err = m.On(t.Context(), x, level, x)
	require.ErrorContains(t, err, "each saddle needs")
}

func TestAWideLevelCountsAtItsWorst(t *testing.T) {
	m, doubt := parabolaMap(), ball.Pow2(-10)
	x, err := m.On(t.Context(), fine.Int(1), fine.Float(0.5).Widen(doubt), fine.Int(1))
	require.NoError(t, err)
	require.GreaterOrEqual(t, radiusOf(x), 0x1p-10+0x1p-18, "δ, and κr")

	m = shifted(0)
	x, err = m.On(t.Context(), ball.Ball{}, ball.Ball{}.Widen(doubt), ball.Ball{})
	require.NoError(t, err)
	require.GreaterOrEqual(t, radiusOf(x), 0.5, "16√D")

	// The far level of the bracket differs from the saddle's by 0.0001 ± 0.001, which is no proof.
	m.To.Potential = flat{m.To.Potential, fine.Float(0.0001).Widen(fine.Float(0.001))}
	_, err = m.On(t.Context(), ball.Ball{}, fine.Float(1e-6), ball.Ball{})
	require.Error(t, err)
}

// flat has one level everywhere.
type flat struct {
	green.Potential[ball.Ball]
	level ball.Ball
}

func (f flat) Level(context.Context, ball.Ball) ball.Ball { return f.level }
