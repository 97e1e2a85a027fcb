package ball

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// These tests isolate each error term. Where the slack of a bound would hide a term from
// every example, they compare the radius with the formula that the code's comment proves.

// around returns exactly mid ± rad.
func around(mid, rad float64) Ball { return Prec(0).Float(mid).Widen(Prec(0).Float(rad)) }

func onePlus(exp int) Ball { return Prec(400).Add(Pow2(0), Pow2(exp)) }

func assertHolds(t *testing.T, name string, x Ball, truth float64) {
	t.Helper()
	assert.True(t, x.Finite() && contains(x, new(big.Rat).SetFloat64(truth)), "%s: %v misses %v", name, x, truth)
}

func assertRadius(t *testing.T, name string, x Ball, least float64) {
	t.Helper()
	assert.True(t, x.Finite() && ratOf(x.Rad()).Cmp(new(big.Rat).SetFloat64(least)) >= 0, "%s: %v needs the radius %v", name, x, least)
}

func TestEachRoundingCounts(t *testing.T) {
	const p = Prec(3)
	for a := -40; a <= 40; a++ {
		x := p.Int(a)
		require.True(t, contains(p.Round(x), big.NewRat(int64(a), 1)), a)
		for b := 1; b < 32; b += 2 {
			require.True(t, contains(p.Add(x, p.Int(b).Ldexp(-6)), big.NewRat(int64(64*a+b), 64)), "%d + %d/64", a, b)
			require.True(t, contains(p.Mul(x, p.Int(b)), big.NewRat(int64(a*b), 1)), "%d · %d", a, b)
			require.True(t, contains(p.Quo(x, p.Int(b)), big.NewRat(int64(a), int64(b))), "%d / %d", a, b)
			require.True(t, contains(p.Quo(x, around(float64(b), float64(b)*63/64)), big.NewRat(int64(64*a), int64(b))), "%d / wide %d", a, b)
		}
	}
	// The root's mantissa is a power of 2, so only the defect shows that it is inexact.
	assertRadius(t, "root", p.Sqrt(onePlus(-12)), 0x1p-13)
}

func TestEachRadiusSpreads(t *testing.T) {
	const p = Prec(64)
	one, wide := p.Int(1), around(1, 0.5)
	assertHolds(t, "sum", p.Add(wide, wide), 3)
	assertHolds(t, "sum with a small term", p.Add(one, around(0x1p-99, 1)), 2)
	assertHolds(t, "product", p.Mul(wide, wide), 2.25)
	assertHolds(t, "left factor", p.Mul(wide, one), 1.5)
	assertHolds(t, "right factor", p.Mul(one, wide), 1.5)
	assertHolds(t, "quotient", p.Quo(wide, wide), 3)
	assertHolds(t, "scaling", wide.Ldexp(3), 12)
	assertHolds(t, "root", p.Sqrt(around(1, 0.9375)), 0.25)
	assertHolds(t, "root around 0", p.SqrtAbs(around(1, 3)), 2)
	assertHolds(t, "first leg", p.Hypot(wide, Pow2(-30)), 1.5)
	assertHolds(t, "second leg", p.Hypot(Pow2(-30), wide), 1.5)
	assertHolds(t, "log by series", p.Log(wide), math.Log(0.5))
	assertHolds(t, "log by table", Prec(128).Log(around(4, 2)), math.Ln2)
	assertHolds(t, "arctangent", p.Atan2(around(0, 0.125), one), math.Atan(0.125))
	sin, _ := p.SinCos(around(0x1p-9, 0.125))
	assertHolds(t, "sine", sin, math.Sin(0x1p-9+0.125))
	_, cos := p.SinCos(around(1.5, 0.125))
	assertHolds(t, "cosine", cos, math.Cos(1.625))
	_, cos = p.SinCos(around(0, 2))
	assertHolds(t, "cosine around 0", cos, math.Cos(2))
}

func TestEachSeriesAddsItsTail(t *testing.T) {
	const p = Prec(64)
	x := Pow2(-200)
	assertRadius(t, "exp, whose first term is in the radius too", p.Exp(x), 0x1p-199)
	sin, _ := p.SinCos(x)
	assertRadius(t, "sine", sin, 0x1p-401)
	assertRadius(t, "log", p.harmonicSeries(x, x.Neg(), 1), 0x1p-400)
	assert.Equal(t, pow2(-3), expTerms(Pow2(-1), -2, func(int, Ball) {}))
	assert.Less(t, Pow2(9).Ldexp(-Prec(2).halvings(Pow2(9))).Log2(), 0)
}

func TestEachDomainIsChecked(t *testing.T) {
	const p = Prec(64)
	one, touching := p.Int(1), around(1, 1)
	for name, x := range map[string]Ball{
		"quotient": p.Quo(one, touching), "root": p.Sqrt(around(1, 2)), "log": p.Log(touching), "power": p.Pow(touching, one),
		"negative degree": p.Root(one, -1), "slow series": p.harmonicSeries(one, p.Float(0.5), 1), "large tangent": p.atan(p.Int(4)),
		"on the cut": p.Atan2(touching.Neg(), one.Neg()), "at the origin": p.Atan2(Ball{}, touching),
		"large exponent": New(big.NewInt(1), maxExp+1), "small exponent": New(big.NewInt(1), -maxExp-1),
		"scaled up": Pow2(maxExp).Ldexp(1), "scaled down": Pow2(-maxExp).Ldexp(-1),
		"overflow": p.Mul(Pow2(maxExp), Pow2(1)), "underflow": p.Mul(Pow2(-maxExp), Pow2(-1)),
		"rounded up": Prec(2).Round(New(big.NewInt(7), maxExp)), "midpoint": undefined.Mid(),
	} {
		assert.False(t, x.Finite(), name)
	}
	assert.False(t, touching.Sign() != 0 || Ball{}.Less(touching) || one.Less(one) || around(0, 1).IsZero())
	assert.True(t, touching.Overlaps(p.Int(2)))
}

func TestProductAddsEachError(t *testing.T) {
	const p = Prec(200)
	product := func(x, point Ball, n int) Ball { return p.Ldexp(p.Product(x, slices.Repeat([]Ball{point}, n), nil)) }
	fine, coarse := around(2, 0x1p-7), p.Int(1).Widen(Pow2(-7))
	assertHolds(t, "x has the finer unit", product(fine, coarse, 3), 65*65*65/0x1p18)
	assertHolds(t, "the points have it", product(coarse, fine, 3), -65*65*65/0x1p18)
	assertHolds(t, "too wide for S+S²", product(around(1, 1), Ball{}, 8), 256)
	assertRadius(t, "truncations", product(p.Int(2), p.Int(1), 64), 64*0x1p-200)
}

func TestRoundedRefusesWhatItCannotDecide(t *testing.T) {
	for name, x := range map[string]Ball{
		"0.9 or 1": around(1, 0x1p-4), "at a tie": around(1.5, 0x1p-9), "above a tie": around(1.5+0x1p-9, 0x1p-9),
		"below a tie": around(1.5-0x1p-9, 0x1p-9), "around 0": around(1, 1), "undefined": undefined,
	} {
		_, _, ok := x.Rounded(1)
		assert.False(t, ok, name)
	}
}
