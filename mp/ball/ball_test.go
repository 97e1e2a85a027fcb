package ball

import (
	"fmt"
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"mpwalsh/mp"
)

func ratOf(x Ball) *big.Rat {
	r, _ := x.Big().Rat(nil)
	return r
}

// contains is decided in big.Rat, apart from the code under test.
func contains(x Ball, truth *big.Rat) bool {
	distance := new(big.Rat).Sub(ratOf(x), truth)
	return distance.Abs(distance).Cmp(ratOf(x.Rad())) <= 0
}

func requireContains(t *rapid.T, name string, x Ball, truth *big.Rat) {
	if x.Finite() {
		require.True(t, contains(x, truth), "%s: %v misses %s", name, x, truth.FloatString(60))
	}
}

func drawPrec(t *rapid.T) Prec {
	return Prec(rapid.OneOf(rapid.IntRange(2, 12), rapid.IntRange(2, 140), rapid.IntRange(2, 700)).Draw(t, "prec"))
}

// drawBall returns a ball below 2^top in size, and a point of it, often an end.
func drawBall(t *rapid.T, top int) (Ball, *big.Rat) {
	man := new(big.Int).SetBytes(rapid.SliceOfN(rapid.SampledFrom([]byte{0, 255, 1, 128, 37, 201}), 0, 50).Draw(t, "man"))
	if rapid.Bool().Draw(t, "negative") {
		man.Neg(man)
	}
	size := top - rapid.OneOf(rapid.IntRange(0, 8), rapid.IntRange(0, 300)).Draw(t, "below")
	x := New(man, size-man.BitLen())
	if rapid.Bool().Draw(t, "wide") {
		x.rad = newMag(rapid.Uint64Range(1, 1<<32).Draw(t, "rad"), size-32-rapid.IntRange(0, 200).Draw(t, "radExp"), up)
	}
	offset := new(big.Rat).Mul(ratOf(x.Rad()), big.NewRat(rapid.SampledFrom([]int64{-4, 4, 0, 1, -3}).Draw(t, "place"), 4))
	return x, offset.Add(offset, ratOf(x))
}

func TestArithmeticContainsTheExactResult(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawPrec(t)
		x, a := drawBall(t, 40)
		y, b := drawBall(t, 40)
		before := []*big.Rat{ratOf(x), ratOf(y)}
		requireContains(t, "add", p.Add(x, y), new(big.Rat).Add(a, b))
		requireContains(t, "sub", p.Sub(x, y), new(big.Rat).Sub(a, b))
		requireContains(t, "mul", p.Mul(x, y), new(big.Rat).Mul(a, b))
		requireContains(t, "square", p.Mul(x, x), new(big.Rat).Mul(a, a))
		requireContains(t, "round", p.Round(x), a)
		requireContains(t, "abs", x.Abs(), new(big.Rat).Abs(a))
		if b.Sign() == 0 {
			require.False(t, p.Quo(x, y).Finite())
		} else {
			requireContains(t, "quo", p.Quo(x, y), new(big.Rat).Quo(a, b))
			requireContains(t, "rat", p.Rat(new(big.Rat).Quo(a, b)), new(big.Rat).Quo(a, b))
		}
		size := new(big.Rat).Abs(a)
		require.True(t, ratOf(x.AbsLower()).Cmp(size) <= 0 && size.Cmp(ratOf(x.AbsUpper())) <= 0)
		require.True(t, !x.Less(y) || a.Cmp(b) < 0)
		require.True(t, x.Sign() == 0 || x.Sign() == a.Sign())
		require.Equal(t, before, []*big.Rat{ratOf(x), ratOf(y)}, "operands must not change")
	})
}

// requireRoot checks by powering the ends of the ball.
func requireRoot(t *rapid.T, name string, root Ball, n int, power *big.Rat) {
	if !root.Finite() {
		return
	}
	raise := func(x *big.Rat) *big.Rat {
		exponent := big.NewInt(int64(n))
		return new(big.Rat).SetFrac(new(big.Int).Exp(x.Num(), exponent, nil), new(big.Int).Exp(x.Denom(), exponent, nil))
	}
	low, high := new(big.Rat).Sub(ratOf(root), ratOf(root.Rad())), new(big.Rat).Add(ratOf(root), ratOf(root.Rad()))
	require.True(t, power.Sign() >= 0 && (low.Sign() <= 0 || raise(low).Cmp(power) <= 0) && high.Sign() >= 0 && raise(high).Cmp(power) >= 0, name)
}

func TestRootsContainTheExactResult(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, n := drawPrec(t), rapid.IntRange(1, 9).Draw(t, "n")
		x, a := drawBall(t, 100)
		y, b := drawBall(t, 100)
		requireRoot(t, "sqrt", p.Sqrt(x), 2, a)
		requireRoot(t, "sqrtAbs", p.SqrtAbs(x), 2, new(big.Rat).Abs(a))
		requireRoot(t, "root", p.Root(x, n), n, a)
		requireRoot(t, "hypot", p.Hypot(x, y), 2, new(big.Rat).Add(new(big.Rat).Mul(a, a), new(big.Rat).Mul(b, b)))
	})
}

// The expected values come from mp.Big, whose logarithm and exponential are
// ALTree/bigfloat's, at a precision that makes their errors irrelevant.
func TestFunctionsContainTheExactResult(t *testing.T) {
	const ar = mp.Big(1800)
	rapid.Check(t, func(t *rapid.T) {
		p := drawPrec(t)
		x, a := drawBall(t, 6)
		y, b := drawBall(t, 6)
		check := func(name string, got Ball, want *big.Float) {
			if want == nil {
				require.False(t, got.Finite(), name)
				return
			}
			truth, _ := want.Rat(nil)
			requireContains(t, name, got, truth)
		}
		switch rapid.IntRange(0, 4).Draw(t, "function") {
		case 0:
			check("exp", p.Exp(x), ar.Exp(ar.Rat(a)))
		case 1:
			check("log", p.Log(x), ar.Log(ar.Rat(a)))
			check("log near 1", p.Log(Prec(800).Add(x, p.Int(1))), ar.Log(ar.Rat(new(big.Rat).Add(a, big.NewRat(1, 1)))))
		case 2:
			sin, cos := p.SinCos(x)
			wantSin, wantCos := ar.SinCos(ar.Rat(a))
			check("sin", sin, wantSin)
			check("cos", cos, wantCos)
		case 3:
			check("atan2", p.Atan2(y, x), ar.Atan2(ar.Rat(b), ar.Rat(a)))
		default:
			check("pow", p.Pow(x, y).Widen(Pow2(-1700).Ldexp(p.Pow(x, y).Log2())), ar.Pow(ar.Rat(a), ar.Rat(b)))
		}
	})
}

func TestFunctionsAreTight(t *testing.T) {
	for _, p := range []Prec{10, 64, 300, 3000} {
		third := p.Quo(p.Int(1), p.Int(3))
		sin, _ := p.SinCos(third)
		for name, x := range map[string]Ball{"exp": p.Exp(third), "log": p.Log(third), "sqrt": p.Sqrt(third), "root": p.Root(third, 7),
			"sin": sin, "atan2": p.Atan2(third, p.Int(-1)), "pi": p.Pi(), "log of huge": p.Log(Pow2(min(1<<30, maxExp/2)))} {
			assert.GreaterOrEqual(t, x.Accuracy(), int(p)-5, "%s at %d bits", name, p)
		}
	}
}

func TestKnownConstants(t *testing.T) {
	const p = Prec(200)
	for want, x := range map[string]Ball{
		"3.1415926535897932384626433832795028841971693993751":  p.Pi(),
		"0.69314718055994530941723212145817656807550013436026": p.Log(p.Int(2)),
		"2.7182818284590452353602874713526624977572470937000":  p.Exp(p.Int(1)),
	} {
		mid, _, ok := x.Rounded(50)
		require.True(t, ok)
		assert.Equal(t, want, mid.String())
	}
}

func TestUndefinedSpreads(t *testing.T) {
	const p = Prec(64)
	bad, zero := p.Quo(p.Int(1), Ball{}.Widen(p.Int(1))), Ball{}
	sin, _ := p.SinCos(bad)
	product, _ := p.Product(bad, []Ball{zero}, nil)
	sum, _ := p.Cauchy([]Ball{bad}, []Ball{p.Int(1)})(zero)
	for k, x := range []Ball{bad, bad.Mid(), p.Mul(bad, zero), p.Add(zero, bad), p.Exp(bad), p.Log(zero), p.Sqrt(p.Int(-1)), sin, product, sum,
		p.Hypot(bad, p.Int(1)), p.Atan2(zero.Widen(Pow2(-9)), p.Int(-1)), p.Float(math.Inf(1)), p.Exp(Pow2(100)), zero.Widen(bad)} {
		assert.False(t, x.Finite() || x.Less(p.Int(9)) || p.Int(-9).Less(x) || x.Sign() != 0, "case %d", k)
	}
}

func TestRadiiKeepTheirRangeAtManyDigits(t *testing.T) {
	p := Prec(DigitBits(100_000) + 16)
	third := p.Quo(p.Int(1), p.Int(3))
	for _, x := range []Ball{third, mp.PowInt(p, third, 1<<20), p.Quo(Pow2(min(1<<40, maxExp/2)), p.Int(3))} {
		assert.False(t, x.Rad().IsZero())
		assert.InDelta(t, int(p), x.Accuracy(), 24)
	}
	assert.False(t, p.Mul(third.Rad(), third.Rad()).IsZero())
}

func TestFloat64IsDecidedOnlyAwayFromTies(t *testing.T) {
	const p = Prec(200)
	tie := p.Add(p.Int(1), Pow2(-53))
	_, decided := tie.Widen(Pow2(-150)).Float64()
	assert.False(t, decided)
	nearest, decided := p.Add(tie, Pow2(-100)).Widen(Pow2(-150)).Float64()
	assert.Equal(t, []any{1 + 0x1p-52, true}, []any{nearest, decided})
	nearest, decided = Ball{}.Widen(Pow2(-1100)).Float64()
	assert.Equal(t, []any{uint64(0), true}, []any{math.Float64bits(nearest), decided})
}

func ExamplePrec() {
	p := Prec(100)
	mid, rad, _ := p.Log(p.Sqrt(p.Int(2))).Rounded(25)
	fmt.Println(mid, "±", rad)
	// Output: 0.3465735902799726547086161 ± 5e-26
}
