package ball64

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"mpwalsh/mp/ball"
)

const fine = ball.Prec(200)

var plane = fine.Complex()

func exactly(z complex128) ball.Complex {
	return ball.Complex{Re: fine.Float(real(z)), Im: fine.Float(imag(z))}
}

// draw returns a disc of a size up to 2^±reach, and a point just inside its rim.
func draw(t *rapid.T, reach int) (Complex, ball.Complex) {
	angle := func() float64 { return float64(rapid.IntRange(0, 15).Draw(t, "angle")) * math.Pi / 8 }
	size := math.Ldexp(float64(rapid.IntRange(1000, 2000).Draw(t, "size"))/1001, rapid.IntRange(-reach, reach).Draw(t, "exp"))
	x := Complex{cmplx.Rect(size, angle()), size * rapid.SampledFrom([]float64{0, 0, 1e-12, 0.01, 0.3}).Draw(t, "radius")}
	offset := plane.Scale(plane.Cis(fine.Float(angle())), fine.Mul(fine.Float(x.Rad), fine.Float(1-0x1p-53)))
	return x, plane.Mid(plane.Add(exactly(x.Mid), offset))
}

func requireHolds(t require.TestingT, x Wide, z ball.Complex) {
	require.True(t, x.Frac.Finite(), "%v", x)
	miss := plane.Abs(plane.Sub(plane.Ldexp(z, -x.Exp), exactly(x.Frac.Mid)))
	require.True(t, miss.Finite() && !fine.Float(x.Frac.Rad).Less(miss), "%v misses by %v", x, miss)
}

func TestArithmeticHoldsTheExactResult(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		reach := rapid.SampledFrom([]int{0, 3, 200}).Draw(t, "reach")
		x, a := draw(t, reach)
		y, b := draw(t, reach)
		requireHolds(t, Wide{Frac: x.Add(y)}, plane.Add(a, b))
		requireHolds(t, Wide{Frac: x.Sub(y)}, plane.Sub(a, b))
		requireHolds(t, Wide{Frac: x.Mul(y)}, plane.Mul(a, b))
		requireHolds(t, Wide{Frac: x.Inv()}, plane.Inv(a))
		requireHolds(t, Wide{Frac: x.Quo(y)}, plane.Quo(a, b))
		requireHolds(t, x.Split(7), plane.Ldexp(a, 7))
		requireHolds(t, Wide{Frac: Exact(x.Mid).Widen(x.Rad)}, a)
		require.True(t, fine.Float(x.Lower()).Less(plane.Abs(a)) && plane.Abs(a).Less(fine.Float(x.Upper())))
	})
}

func TestUnderflowStaysInTheRadius(t *testing.T) {
	small := Real(0x1p-600)
	requireHolds(t, Wide{Frac: small.Mul(small)}, plane.Real(ball.Pow2(-1200)))
	requireHolds(t, Wide{Frac: Real(1).Ldexp(-5000)}, plane.Real(ball.Pow2(-5000)))
	assert.GreaterOrEqual(t, small.Upper(), 0x1p-600)
	assert.LessOrEqual(t, Real(0x1.cp-538).Lower(), 0x1.cp-538, "its square rounds up")
}

func TestExpAndLogHoldTheExactResult(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x, a := draw(t, rapid.SampledFrom([]int{3, 20}).Draw(t, "reach"))
		if x.Rad < 0.1 {
			requireHolds(t, x.Exp(), plane.Exp(a))
		}
		exp := rapid.IntRange(-5000, 5000).Draw(t, "scale")
		log := x.Split(exp).Log()
		// Turning by the midpoint's argument picks the branch.
		want := plane.Log(plane.Mul(plane.Ldexp(a, exp), plane.Cis(fine.Float(-imag(log.Mid)))))
		requireHolds(t, Wide{Frac: log}, plane.Add(want, exactly(complex(0, imag(log.Mid)))))
	})
	requireHolds(t, Real(0.1).Exp(), plane.Exp(exactly(0.1)))
	requireHolds(t, Complex{0.2, 0.04}.Exp(), plane.Exp(exactly(0.2399)))
	requireHolds(t, Wide{Frac: Turn}, ball.Complex{Im: fine.Pi().Ldexp(1)})
	requireHolds(t, Wide{Frac: ln2}, plane.Real(fine.Log(fine.Int(2))))
}

func TestConversionsHoldTheirArgument(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x, a := draw(t, 3)
		exp := rapid.IntRange(-5000, 5000).Draw(t, "scale")
		a = plane.Ldexp(a, exp)
		box := Wide{x, exp}.Ball()
		require.True(t, box.Re.Overlaps(a.Re) && box.Im.Overlaps(a.Im))
		requireHolds(t, Of(box), a)
		third := plane.Quo(a, exactly(3))
		requireHolds(t, Of(third), third)
	})
	requireHolds(t, Of(ball.Complex{Re: fine.Int(1).Widen(fine.Int(1)), Im: fine.Int(0).Widen(fine.Int(1))}), exactly(2+1i))
	assert.Equal(t, Wide{}, Of(ball.Complex{}))
}

func TestWhatIsUndefinedIsNotFinite(t *testing.T) {
	for name, x := range map[string]Complex{
		"inverse of 0":     Complex{1, 1}.Inv(),
		"inverse of tiny":  Real(0x1p-470).Inv(),
		"inverse of huge":  Real(0x1p600).Inv(),
		"times 0":          Undefined.Mul(Real(0)),
		"scaled down":      Undefined.Ldexp(-9000),
		"overflow":         Real(1).Ldexp(9000),
		"exp of wide":      Complex{0, 0.2}.Exp().Frac,
		"exp of huge":      Real(1 << 30).Exp().Frac,
		"exp of NaN":       Real(math.NaN()).Exp().Frac,
		"log of 0":         Wide{}.Log(),
		"log of wide":      Wide{Frac: Complex{1, 0.9}}.Log(),
		"ball that is NaN": Of(ball.Complex{Im: fine.NaN()}).Frac,
	} {
		assert.False(t, x.Finite(), name)
		assert.Zero(t, x.Lower(), name)
	}
	assert.False(t, plane.Finite(Wide{Frac: Undefined}.Ball()))
}

func TestSheets(t *testing.T) {
	k, ok := Exact(100 + 1i).Sheets(-6 * math.Pi)
	assert.True(t, ok)
	assert.Equal(t, -3.0, k)
	k, _ = Exact(13i).Sheets(0)
	assert.Equal(t, -2.0, k)
	for _, x := range []Complex{Exact(2.1i), {1i, 1.1}, Undefined} {
		_, ok = x.Sheets(0)
		assert.False(t, ok, "%v", x)
	}
	_, ok = Real(0).Sheets(math.NaN())
	assert.False(t, ok)
}
