package taylor

import (
	"math"
	"math/big"
	"math/bits"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
)

func float(x ball.Ball) float64 { return mp.ToFloat64(bound, x) }

// No input comes near these worst cases, so the tests here compare radii with their formulas.
func TestRoundingIsAtLeastItsDerivation(t *testing.T) {
	for _, terms := range []int{1, 7, 100, 100_000} {
		for _, factors := range []int{0, 1, 30, 100_000} {
			n, k := float64(terms), float64(factors)
			want := 4*19*19*(220*k*(1+math.Log(n))+4*n) + 32*((n+3)*(n+3)*(n+3))
			require.GreaterOrEqual(t, float(rounding(terms, factors)), want, "N = %d, K = %d", terms, factors)
		}
	}
}

func TestEveryMomentHasTheTailAndTheRounding(t *testing.T) {
	s := setOf(t, 300, -1, -0.75, -0.5, 0, 0.5, 0.625, 0.875, 1)
	whole, _ := s.whole(3, 4, [2]int{2, 5}, 0)
	beyond := Panel{far, new(big.Int), s.reach(), [2]int{none, none}, [2]int{none, none}}
	for _, panel := range append(slices.Collect(s.march(3, s.points[2], [2]int{2, none})), whole, beyond) {
		for _, terms := range []int{6, 200} {
			e, err := s.expand(panel, 20)
			require.NoError(t, err)
			var stop *limit
			if e.terms = terms; panel.Kind == Whole {
				stop = s.limitAt(panel, over(s.points[4], 3), e)
			}
			all, part, err := e.moments(t.Context(), panel.Kind, 2, stop)
			require.NoError(t, err)
			n := float64(terms)
			want := 38*(n+2)*(n+2)*math.Pow(float(e.widest), n) + math.Ldexp(float(rounding(terms, len(e.ratios))), -e.prec)
			for _, moment := range append(all, part...) {
				require.InEpsilon(t, want, float(moment.Rad()), 1e-4, "kind %d, %d terms", panel.Kind, terms)
			}
		}
	}
}

func TestWidestBoundsEveryRatioAndIsBelowFiveEighths(t *testing.T) {
	s := setOf(t, 600, -1, 1)
	inner := func(center, half *big.Int) (*series, error) {
		return s.expand(Panel{Inner, center, half, [2]int{none, none}, [2]int{none, none}}, 8)
	}
	// The ratio exceeds ½ by less than a fraction's unit.
	e, err := inner(new(big.Int), new(big.Int).Add(over(s.points[1], 2), big.NewInt(1)))
	require.NoError(t, err)
	require.True(t, ball.Pow2(-1).Less(e.widest))
	for _, side := range s.points { // the nearer end is half a unit away
		for _, half := range []float64{0.3124, 0.3125} {
			_, err := inner(over(side, 2), bound.Float(half).Ldexp(s.grid).Floor())
			require.Equal(t, half == 0.3125, err != nil)
		}
	}
}

// Each product has the relative radius 4K·u, and a ball's root does not halve it.
func TestSizeHasTheRadiusOfItsTruncations(t *testing.T) {
	points := make([]float64, 599)
	for i := range points {
		points[i] = float64(i) / 1024
	}
	s := setOf(t, 200, points...)
	panel, _ := s.whole(0, 1, [2]int{none, 2}, 0)
	size := s.size(panel, 2)
	require.InEpsilon(t, 8*len(points), float(bound.Quo(size.Rad(), size.Mid()).Ldexp(2*bits.UintSize)), 0.01)
}

func TestScaleIsWithinTwoUnits(t *testing.T) {
	f, one := fixed{words: 4}, big.NewInt(1)
	ones := func(n int) *big.Int { return new(big.Int).Sub(new(big.Int).Lsh(one, uint(n)), one) }
	fraction := ones(4 * bits.UintSize)
	for length := 1; length < 6*bits.UintSize; length++ {
		var got big.Int
		f.scale(&got, ones(length), fraction)
		want := new(big.Int).Mul(ones(length), fraction)
		require.LessOrEqual(t, distance(&got, want.Rsh(want, 4*bits.UintSize)).Cmp(one), 0, length)
	}
}
