package poly

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"mpwalsh/mp/ball"
)

func TestKernelContainsTheExactValueAtRealPoints(t *testing.T) {
	const exactly = ball.Prec(1 << 16)
	rapid.Check(t, func(t *rapid.T) {
		integer := func(longest int) *big.Int {
			length := rapid.IntRange(0, longest).Draw(t, "length")
			x := new(big.Int).SetBytes(rapid.SliceOfN(rapid.SampledFrom([]byte{0, 255, 255, 1, 128, 37}), length, length).Draw(t, "bytes"))
			if x.Lsh(x, rapid.SampledFrom([]uint{0, 0, 64, 128}).Draw(t, "zeros")); rapid.Bool().Draw(t, "negative") {
				x.Neg(x)
			}
			return x
		}
		terms := zeros(rapid.IntRange(1, 9).Draw(t, "terms"))
		for k := range terms {
			terms[k].re = integer(130)
		}
		p, man := Poly{terms: terms}, integer(30)
		z := ball.Complex{Re: ball.New(man, rapid.IntRange(-150, 150).Draw(t, "size")-man.BitLen())}
		unit := rapid.OneOf(rapid.IntRange(-2500, 1200), rapid.SampledFrom([]int{-64, 0, 64})).Draw(t, "unit")
		value := p.fixedNumerator(dyadicOf(z), unit).Re
		require.True(t, value.Overlaps(p.Enclose(exactly, z).Re))
		require.True(t, value.Rad().Less(exactly.Int(3*len(terms)+1).Ldexp(unit)))
	})
}

// The value of z³/3-2z at -√2 is 4√2/3, also when its size is known from an earlier call.
func TestCriticalValuesHoldTheirSpread(t *testing.T) {
	const p = ball.Prec(4000)
	for _, factor := range []string{"1", "1e30/7", "1e-30"} {
		points, err := mustParse(t, "("+factor+")(z^3/3-2z)").CriticalPoints(t.Context())
		require.NoError(t, err)
		truth := p.Mul(mustParse(t, "4/3*"+factor).Lead().Ball(p).Re, p.Sqrt(p.Int(2)))
		for point, accuracy := points[0], 20; accuracy < 1500; accuracy += 7 {
			var value ball.Complex
			value, point, err = point.Value(t.Context(), accuracy)
			require.NoError(t, err)
			require.True(t, value.Re.Overlaps(truth))
			require.LessOrEqual(t, value.Re.Rad().Log2(), max(truth.Log2(), 1)-accuracy+1)
		}
	}
}

func TestSpreadMatchesAnEvaluationOfTheSlope(t *testing.T) {
	const p = ball.Prec(600)
	for _, text := range []string{"1e30/7(z^3/3-2z)", "1e-30(z^3-5z)", "(3+40i)(z^4-7z)", "(z^2-2)^3(z-5)"} {
		points, err := mustParse(t, text).CriticalPoints(t.Context())
		require.NoError(t, err)
		for _, c := range points {
			want := p.Mul(p.Complex().Abs(c.p.Derivative().Enclose(p, c.center)), c.radius).Ldexp(1)
			got := c.spread(dyadicOf(c.center), p.Int(1), want.Log2()-20).AbsUpper()
			require.False(t, got.Less(want) || want.Ldexp(1).Less(got), text)
		}
	}
}

// Horner's rule is exact on a short quadratic, so only the spread covers the point's error.
func TestCriticalValueOfAQuadraticHoldsItsSpread(t *testing.T) {
	points, err := mustParse(t, "3z^2-2z").CriticalPoints(t.Context())
	require.NoError(t, err)
	for accuracy := 20; accuracy < 400; accuracy++ {
		value, _, err := points[0].Value(t.Context(), accuracy)
		require.NoError(t, err)
		require.True(t, ball.Prec(900).Mul(value.Re, ball.Prec(2).Int(-3)).Overlaps(ball.Pow2(0)))
	}
}

// Just below 1, every step loses almost a unit of the product and one of the coefficient, in each part.
func TestKernelAddsItsWholeBound(t *testing.T) {
	const n, unit = 30, 64
	c, terms := new(big.Int).Sub(new(big.Int).Lsh(one, 65), one), zeros(n)
	for k := range terms {
		terms[k] = gaussian{c, c}
	}
	p, z := Poly{terms: terms}, ball.Complex{Re: ball.Prec(99).Sub(ball.Pow2(0), ball.Pow2(-40))}
	got, want := p.fixedNumerator(dyadicOf(z), unit), p.Enclose(4000, z)
	require.True(t, got.Re.Overlaps(want.Re) && got.Im.Overlaps(want.Im))
	bound := ball.Prec(32).Int(3 * n).Ldexp(unit)
	require.False(t, got.Re.Rad().Less(bound) || got.Im.Rad().Less(bound))
}

// The coefficient 2^k is exact in units of 2^64 only from k = 64 on.
func TestKernelNoticesOneDroppedBit(t *testing.T) {
	for k := range uint(130) {
		p, z := Poly{terms: []gaussian{{new(big.Int).Lsh(one, k), zero}}}, dyadicOf(exactPoint(0.5))
		require.True(t, p.fixedNumerator(z, 64).Re.Overlaps(ball.Pow2(int(k))), k)
	}
}

func TestReachBoundsTheModulus(t *testing.T) {
	for z, least := range map[complex128]int{0.75: 0, -1.25: 1, 1.25i: 1, 0.75 + 0.75i: 1, 0.5 - 0.75i: 0} {
		require.GreaterOrEqual(t, dyadicOf(exactPoint(z)).reach, least, z)
	}
}

func TestUnitsOutOfRangeAreUndefined(t *testing.T) {
	p, z := mustParse(t, "z+1"), dyadicOf(exactPoint(0.5))
	require.False(t, p.numeratorAt(z, widestShift+1).Re.Finite() || p.numeratorAt(z, -widestShift-1).Re.Finite())
	for _, reach := range []int{widestShift/3 + 1, -widestShift/3 - 1} {
		require.False(t, p.numeratorAt(dyadic{one, zero, reach - 1, reach}, 0).Re.Finite())
	}
}
