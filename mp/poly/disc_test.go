package poly

import (
	"context"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/internal/rootguess"
	"mpwalsh/mp/loop"
)

func exactPoint(z complex128) ball.Complex {
	return ball.Complex{Re: ball.Prec(53).Float(real(z)), Im: ball.Prec(53).Float(imag(z))}
}

func onlyFactor(t *testing.T, text string) *rootedFactor {
	t.Helper()
	p := mustParse(t, text).primitive()
	return &rootedFactor{factor{p, 1}, p.Derivative(), p}
}

// From afar, Newton's step covers only one n-th of the way to the nearest root.
func TestDiscReachesARoot(t *testing.T) {
	for _, c := range []struct {
		f, root string
		center  complex128
	}{{"z^8-1", "1", 1024}, {"z^8-1", "i", 1024i}, {"z^2-1", "-1", -1024}, {"z-i/3", "i/3", 0}} {
		r, err := Root{factor: onlyFactor(t, c.f), next: exactPoint(c.center)}.step(t.Context(), 64)
		require.NoError(t, err)
		root := mustParse(t, c.root).Lead()
		require.True(t, holds(r.Ball(), root), c)
		require.Equal(t, root.IsReal(), r.IsReal(), c)
	}
}

func TestDiscTakesTheWorstValueAndSlope(t *testing.T) {
	vague := ball.Complex{Re: ball.Pow2(0).Widen(ball.Pow2(-1))}
	r := Root{factor: onlyFactor(t, "z-1"), slope: vague}.advance(vague, 64)
	require.False(t, r.radius.Less(ball.Prec(8).Int(3)))
}

// The whole degree is 7, so the radius may be 1/28 of the room.
func TestSeparateDiscsAreSmallAndOnOrOffTheAxis(t *testing.T) {
	f := onlyFactor(t, "z-1")
	f.whole = mustParse(t, "(z-1)z^6")
	separate := func(center ball.Complex, radius float64) bool {
		return Root{factor: f, center: center, radius: ball.Prec(53).Float(radius)}.isSeparate()
	}
	require.True(t, separate(exactPoint(1), 1.0/33))
	require.False(t, separate(exactPoint(1), 1/27.9))
	require.True(t, separate(exactPoint(1-1i/63), 1.0/64))
	require.False(t, separate(exactPoint(1-1i/64), 1.0/64))
	require.False(t, separate(ball.Complex{Re: ball.Prec(8).NaN()}, 0))
	require.False(t, Root{factor: f, radius: ball.Prec(8).NaN(), roomExp: math.MaxInt}.isSeparate())
}

func TestRoomsAreAQuarterOfEveryDistance(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		var roots []Root
		for _, k := range random.Perm(17 * 17)[:5] {
			roots = append(roots, Root{center: exactPoint(complex(float64(k/17), float64(k%17))), radius: ball.Pow2(0)})
		}
		require.True(t, measureRooms(roots))
		homes := make([]complex128, len(roots))
		for i, r := range roots {
			re, _ := r.home.Re.Float64()
			im, _ := r.home.Im.Float64()
			homes[i] = complex(re, im)
			for k, other := range homes[:i] {
				require.LessOrEqual(t, math.Ldexp(4, max(r.roomExp, roots[k].roomExp)), cmplx.Abs(homes[i]-other))
			}
		}
	}
}

func TestBadGuessesProveNothing(t *testing.T) {
	p := mustParse(t, "z^2-2")
	rootsFrom := func(points ...ball.Complex) ([]Root, error) {
		return p.rootsFrom(t.Context(), func(context.Context, rootguess.Polynomial, int) ([]ball.Complex, error) { return points, nil })
	}
	left, right := exactPoint(-math.Sqrt2), exactPoint(math.Sqrt2)
	for name, points := range map[string][]ball.Complex{
		"too few":          {right},
		"equal":            {right, right},
		"near one root":    {exactPoint(1.4), exactPoint(1.5)},
		"a critical point": {exactPoint(0), right},
	} {
		_, err := rootsFrom(points...)
		require.ErrorIs(t, err, loop.ErrPrecision, name)
	}
	// Only the midpoint of a guess counts.
	roots, err := rootsFrom(coarse.Add(right, ball.Complex{Re: ball.Ball{}.Widen(ball.Pow2(3))}), left)
	require.NoError(t, err)
	require.True(t, roots[0].Ball().Re.Less(roots[1].Ball().Re))
}

// The root is 1 and the room is 1, so a new disc must be small, and within ½ of home.
func TestRefinedDiscStaysAtHome(t *testing.T) {
	for _, c := range []struct {
		next, home complex128
		ok         bool
	}{
		{1, 1.499, true},
		{1, 1.5, false},
		{1, 1 + 0.5i, false},
		{1 + 0x1p-10, 1.5 + 0x1p-11, false}, // only the center is near enough
		{1.25, 1.25, false},                 // near enough, but large
	} {
		r := Root{
			factor: onlyFactor(t, "z-1"), center: exactPoint(1 + 0x1p-6), radius: ball.Pow2(-6),
			slope: exactPoint(1), cutExp: -40, next: exactPoint(c.next), home: exactPoint(c.home),
		}
		refined, err := r.Refine(t.Context(), -8)
		require.Equal(t, c.ok, err == nil, c)
		require.Equal(t, c.ok, !refined.radius.Overlaps(r.radius), "a refused disc is not returned: %v", c)
	}
}

// At a multiple root the value is 0, which p(center) misses by far more than its rounding.
func TestCriticalValueAtAMultipleRootHoldsZero(t *testing.T) {
	for text, want := range map[string]int{"(3z-1)^2": 1, "i(3z-1)^2": 1, "(z^2+2)^2(z+1)": 2, "(3z-1)^3(z+1)/7": 1} {
		points, err := mustParse(t, text).CriticalPoints(t.Context())
		require.NoError(t, err)
		got := 0
		for _, c := range points {
			value, _, err := c.Value(t.Context(), 40)
			require.NoError(t, err)
			if holds(value, Number{}) {
				got++
			}
		}
		require.Equal(t, want, got, text)
	}
}

// The bound on a value needs p′ = 0 at the root.
func TestCriticalPointRefusesTheRootOfAnotherPolynomial(t *testing.T) {
	points, err := mustParse(t, "z^2").CriticalPoints(t.Context())
	require.NoError(t, err)
	roots, err := mustParse(t, "3z-1").Roots(t.Context())
	require.NoError(t, err)
	points[0].Root = roots[0]
	_, _, err = points[0].Value(t.Context(), 40)
	require.ErrorIs(t, err, errNoRoot)
}

func TestTheZeroRootIsNoRoot(t *testing.T) {
	_, refined := Root{}.Refine(t.Context(), 0)
	_, _, valued := CriticalPoint{}.Value(t.Context(), 9)
	require.Equal(t, []any{0, false, false, errNoRoot, errNoRoot}, []any{Root{}.Multiplicity(), Root{}.IsReal(), coarse.Finite(Root{}.Ball()), refined, valued})
}

func TestRefinementKeepsToItsLimits(t *testing.T) {
	points, err := mustParse(t, "z^3-2z").CriticalPoints(t.Context())
	require.NoError(t, err)
	_, refined := points[0].Refine(t.Context(), math.MinInt)
	_, _, valued := points[0].Value(t.Context(), math.MaxInt)
	require.Equal(t, []error{errNotRefined, errNotRefined}, []error{refined, valued})
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	_, refined = points[0].Refine(ended, math.MinInt)
	require.ErrorIs(t, refined, errNotRefined, "it refuses before any step")
}

// Each factor needs all its guesses, not only the last.
func TestEveryFactorNeedsItsGuesses(t *testing.T) {
	_, err := mustParse(t, "(z^2-4)(z-1)^2").rootsFrom(t.Context(), func(_ context.Context, p rootguess.Polynomial, _ int) ([]ball.Complex, error) {
		return []ball.Complex{exactPoint(complex(float64(len(p.Terms)-1), 0))}, nil
	})
	require.ErrorIs(t, err, loop.ErrPrecision)
}

func TestRootsOnAVerticalLineAreInOrder(t *testing.T) {
	roots, err := mustParse(t, "(z-i)(z-3i)^2(z-2i)^3(z+i)^4").Roots(t.Context())
	require.NoError(t, err)
	for k, want := range []int{4, 1, 3, 2} {
		require.Equal(t, want, roots[k].Multiplicity())
	}
}

func TestACriticalValueHasItsDenominatorAndItsAccuracy(t *testing.T) {
	points, err := mustParse(t, "(1e40z^2-2e40z/3+1e40/9+i)/7").CriticalPoints(t.Context())
	require.NoError(t, err)
	value, _, err := points[0].Value(t.Context(), 300)
	require.True(t, err == nil && holds(value, number(t, "i/7")) && value.Im.Accuracy() > 295, value)
}
