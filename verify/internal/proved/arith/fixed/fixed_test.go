package fixed

import (
	"math"
	"math/big"
	"math/bits"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"mpwalsh/mp/ball"
)

const (
	fine = ball.Prec(1800)
	grid = Prec(128 / bits.UintSize)
)

var plane = fine.Complex()

func exactly(z complex128) ball.Complex {
	return ball.Complex{Re: fine.Float(real(z)), Im: fine.Float(imag(z))}
}

func (x Complex) mid() ball.Complex {
	return ball.Complex{Re: ball.New(x.re, -x.prec.Bits()), Im: ball.New(x.im, -x.prec.Bits())}
}

// rim returns the point just inside x in a direction of the size 1.
func (x Complex) rim(direction complex128) ball.Complex {
	return plane.Add(x.mid(), plane.Ldexp(exactly(direction*complex(x.rad*(1-0x1p-50), 0)), -x.prec.Bits()))
}

// disc has exactly that midpoint, and a radius in units.
func disc(z complex128, rad float64) Complex {
	x := grid.Exact(z)
	x.rad = rad
	return x
}

func requireHolds(t require.TestingT, x Complex, z ball.Complex, about ...any) {
	require.True(t, x.Finite() && plane.Finite(z), about...)
	miss := ball.Prec(64).Complex().Ldexp(plane.Sub(z, x.mid()), x.prec.Bits())
	norm, rad := fine.Add(fine.Mul(miss.Re, miss.Re), fine.Mul(miss.Im, miss.Im)), fine.Float(x.rad)
	require.False(t, fine.Mul(rad, rad).Less(norm), "%v: %v units miss by %v", about, x.rad, miss)
}

func drawPrec(t *rapid.T) Prec {
	return AtLeast(rapid.SampledFrom([]int{64, 128, 192, 448, 1152}).Draw(t, "bits"))
}

// drawPart returns an integer of at most that length, whose words are often extreme.
func drawPart(t *rapid.T, length int) *big.Int {
	x, seed := new(big.Int), rapid.Uint64().Draw(t, "seed")
	for range length/64 + 1 {
		seed = seed*6364136223846793005 + 1442695040888963407
		x.Lsh(x, 64).Add(x, new(big.Int).SetUint64([...]uint64{0, math.MaxUint64, math.MaxUint64, 1 << 63, seed, ^seed, seed, ^seed}[seed>>61]))
	}
	if x.Rsh(x, uint(64-length%64)); rapid.Bool().Draw(t, "negative") {
		x.Neg(x)
	}
	return x
}

// blur gives x a radius, and returns a point on its rim too.
func blur(t *rapid.T, x Complex, isExact bool) (Complex, ball.Complex) {
	if x.rad = 0; !isExact {
		x.rad = rapid.SampledFrom([]float64{0, 1, 1e9}).Draw(t, "radius")
	}
	return x, x.rim(rapid.SampledFrom([]complex128{1, -1, 1i, -1i, 0.6 + 0.8i, -0.8 - 0.6i}).Draw(t, "direction"))
}

// draw returns a disc whose parts are below 2^exp.
func draw(t *rapid.T, p Prec, exp int, isExact bool) (Complex, ball.Complex) {
	length := max(p.Bits()+exp, 0)
	return blur(t, p.with(drawPart(t, length), drawPart(t, length), 0), isExact)
}

func TestArithmeticHoldsTheExactResult(t *testing.T) {
	roots := 0
	rapid.Check(t, func(t *rapid.T) {
		p, exps := drawPrec(t), rapid.SampledFrom([]int{0, 0, 1, -20, -60, 70})
		x, a := draw(t, p, exps.Draw(t, "exp"), false)
		y, b := draw(t, p, exps.Draw(t, "exp"), false)
		before := x.re.String() + x.im.String() + y.re.String() + y.im.String()
		requireHolds(t, x.Add(y), plane.Add(a, b), "sum")
		requireHolds(t, x.Sub(y), plane.Sub(a, b), "difference")
		requireHolds(t, x.Mul(y), plane.Mul(a, b), "product")
		requireHolds(t, x.Mul(x.Conj()), plane.Mul(a, plane.Conj(a)), "norm")
		requireHolds(t, p.Of(x.Ball()), a, "conversion")
		require.True(t, x.Ball().Re.Overlaps(a.Re) && x.Ball().Im.Overlaps(a.Im))
		if quotient := x.Quo(y); quotient.Finite() || y.lower() > 0x1p-100 {
			requireHolds(t, quotient, plane.Quo(a, b), "quotient")
		}
		if root := x.Sqrt(); root.Finite() {
			requireHolds(t, root, plane.Sqrt(a), "root")
			roots++
		}
		size := fine.SqrtAbs(plane.Mul(a, plane.Conj(a)).Re)
		require.True(t, fine.Float(x.lower()).Less(size) && size.Less(fine.Float(x.Upper())))
		require.Equal(t, before, x.re.String()+x.im.String()+y.re.String()+y.im.String())
	})
	require.Greater(t, roots, 20)
}

func TestEachRadiusSpreads(t *testing.T) {
	wide, one := disc(1, 0x1p127), disc(1, 0)
	for truth, x := range map[complex128]Complex{
		3: wide.Add(wide), -1: wide.Sub(wide), 2.25: wide.Mul(wide), 2: one.Quo(wide), 1.5: wide.Quo(one), 6: disc(2, 0x1p128).Quo(wide),
		0.75: disc(1, 0.4375*0x1p128).Sqrt(), 0.1875: disc(0.0625, 7*0x1p120).Sqrt(), 1 + 2i: disc(-3+4i, 0).Sqrt(), 1 - 2i: disc(-3-4i, 0).Sqrt(),
		0.5:  grid.Of(ball.Complex{Re: ball.Ball{}.Widen(ball.Pow2(-1))}),
		0.5i: grid.Of(ball.Complex{Im: ball.Ball{}.Widen(ball.Pow2(-1))}),
	} {
		requireHolds(t, x, exactly(truth), truth)
	}
}

func TestEachCutCounts(t *testing.T) {
	third := plane.Quo(exactly(2+2i), exactly(3))
	requireHolds(t, grid.Of(third), third)
	requireHolds(t, disc(2+2i, 0).Quo(disc(3, 0)), third)
	requireHolds(t, disc(0x1p-128, 0).Mul(disc(0.99+0.99i, 0)), exactly(0x1p-128*(0.99+0.99i)))
	for _, z := range []complex128{2, 2i, 3e-20 + 1e-20i, 1e60, 0x1p80 + 0x1p-89i, -1 + 0x1p-100i} {
		x := disc(z, 0)
		requireHolds(t, x.Sqrt(), plane.Sqrt(x.mid()), z)
	}
	long := AtLeast(1152).Exact(2 + 1i).Sqrt()
	requireHolds(t, long, plane.Sqrt(exactly(2+1i)))
	assert.Less(t, long.rad, 100.0)
}

// The allowances for rounding cover one another in any example, so each is held to its stated size.
func TestEachRoundingCounts(t *testing.T) {
	const grown = 1 + 0x1p-44
	assert.GreaterOrEqual(t, disc(0, 1).Add(disc(0, 0)).rad, grown)
	assert.GreaterOrEqual(t, disc(1, 0).Upper(), grown)
	assert.GreaterOrEqual(t, AtLeast(1152).Exact(0x1p-600).Upper(), 0x1p-600)
	assert.LessOrEqual(t, disc(1, 0).lower(), 1-1.99*0x1p-44)
	assert.LessOrEqual(t, disc(2, 0x1p128).lower(), 1-3.99*0x1p-44)
	x := new(big.Int).Lsh(big.NewInt(1<<50+1), 142)
	for range 64 {
		want, _ := new(big.Float).SetInt(x.Rsh(x, 1)).Float64()
		assert.Equal(t, want, rough(x, 0))
	}
	for _, exp := range []int{-1074, -1023, -1022, 0, 1023, 1024, 5000} {
		assert.Equal(t, math.Ldexp(0.75, exp), scaled(0.75, exp), exp)
	}
}

func TestEachDomainIsChecked(t *testing.T) {
	one, huge := disc(1, 0), disc(0x1p399, 0).Mul(disc(0x1p399, 0))
	all := map[string]Complex{
		"quotient by 0": one.Quo(disc(0, 0)), "quotient around 0": one.Quo(disc(1, 0x1p129)), "quotient by huge": one.Quo(huge),
		"quotient by tiny": AtLeast(512).Exact(0).Quo(AtLeast(512).Exact(0x1p-401)),
		"root of 0":        disc(0, 0).Sqrt(), "root on the cut": disc(-1, 0).Sqrt(), "root across the cut": disc(-1+0x1p-30i, 0x1p99).Sqrt(),
		"root around 0": disc(1, 0x1p129).Sqrt(), "too large": grid.Exact(0x1p401i),
		"half a ball": grid.Of(ball.Complex{Im: fine.NaN()}), "too few bits": AtLeast(1152).Of(ball.Complex{Re: ball.Ball{}.Widen(ball.Pow2(0))}),
	}
	for name, x := range all {
		assert.False(t, x.Finite(), name)
	}
	zero := disc(0, 0)
	for _, bad := range []Complex{grid.Exact(complex(math.NaN(), 0)), disc(1, math.NaN()), disc(1, math.Inf(1))} {
		for i, x := range []Complex{bad.Add(one), one.Sub(bad), zero.Mul(bad), bad.Mul(zero), zero.Quo(bad), bad.Quo(one), bad.Sqrt(), bad.Conj()} {
			assert.False(t, x.Finite() || x.Ball().Re.Finite() || x.Ball().Im.Finite(), i)
		}
	}
}
