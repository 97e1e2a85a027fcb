package mp_test

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
)

// edges returns precisions about each 53·2^k bits, just below which big.Float.Sqrt is at
// its worst, up to those of 100,000 digits. It adds those about the end of bigfloat's range.
func edges() (precisions []int) {
	for bits := 770; bits <= 860; bits += 5 {
		precisions = append(precisions, bits)
	}
	last := 53 << 12
	if testing.Short() {
		last = 53 << 8
	}
	for edge := 53 << 2; edge <= last; edge *= 2 {
		if precisions = append(precisions, edge-200); edge <= 53<<9 {
			precisions = append(precisions, edge*50/53, edge-edge/50, edge-176, edge-96, edge-33, edge-32, edge, edge+1)
		}
	}
	return precisions
}

// The two backends share no code for these functions, so each tests the other.
func TestFunctionsEndAndAgreeAtEveryEdge(t *testing.T) {
	for _, bits := range edges() {
		ar, p := mp.Big(bits), ball.Prec(bits+8)
		agree := func(name string, want ball.Ball, got *big.Float) {
			require.Greater(t, want.Accuracy(), bits, "%s at %d bits", name, bits)
			require.True(t, want.Widen(want.Ldexp(3-bits)).Overlaps(p.FromBig(got)), "%s at %d bits", name, bits)
		}
		agree("sqrt", p.Sqrt(p.Int(3)), ar.Sqrt(ar.Int(3)))
		agree("log", p.Log(p.Int(3)), ar.Log(ar.Int(3)))
		if bits > 53<<11 { // Log has called Exp in both
			continue
		}
		agree("exp", p.Exp(p.Float(-2.5)), ar.Exp(ar.Float(-2.5)))
		agree("pow", p.Pow(p.Int(3), p.Float(0.75)), ar.Pow(ar.Int(3), ar.Float(0.75)))
		agree("atan2", p.Atan2(p.Int(2), p.Int(-3)), ar.Atan2(ar.Int(2), ar.Int(-3)))
		sin, cos := ar.SinCos(ar.Int(1))
		wantSin, wantCos := p.SinCos(p.Int(1))
		agree("sin", wantSin, sin)
		agree("cos", wantCos, cos)
	}
}

func TestBigLogAndExpAtTheEndsOfTheRange(t *testing.T) {
	const ar = mp.Big(80)
	for _, exp := range []int{big.MaxExp - 2, big.MinExp + 2, 1 << 20} {
		log := ar.Log(ar.Ldexp(ar.Int(1), exp))
		assert.InEpsilon(t, float64(exp)*math.Ln2, mp.ToFloat64(ar, log), 1e-15)
		frac, own := ar.Frexp(ar.Exp(log))
		assert.InDelta(t, 1, math.Ldexp(frac, own-exp), 1e-12)
	}
	assert.Equal(t, "1", ar.Exp(ar.Ldexp(ar.Int(1), big.MinExp+2)).String())
}

func undefinedPartsSpread[T any](t *testing.T, ar mp.Arithmetic[T]) {
	one := mp.Over(ar).Real(ar.Int(1))
	for _, c := range []struct {
		plane mp.Plane[T]
		z     mp.Complex[T]
	}{{mp.Over(ar), mp.Complex[T]{Re: ar.NaN(), Im: ar.Int(0)}}, {mp.Over(ar), mp.Complex[T]{Re: ar.Int(1), Im: ar.NaN()}}, {mp.Plane[T]{}, one}} {
		p, z := c.plane, c.z
		frac, _ := p.Frexp(z)
		product, _ := p.Product(z, nil)
		for k, got := range []mp.Complex[T]{p.Mid(z), p.Conj(z), p.Neg(z), p.Add(z, one), p.Sub(one, z), p.Mul(z, one), p.Scale(z, ar.Int(2)),
			p.Ldexp(z, 1), frac, p.Inv(z), p.Quo(one, z), p.Real(p.Abs(z)), p.Sqrt(z), p.Log(z), p.Exp(z), p.Cis(p.Abs(z)), product, p.NaN()} {
			assert.False(t, ar.Finite(got.Re) || ar.Finite(got.Im), "operation %d on %v", k, z)
		}
	}
	assert.False(t, ar.Finite(mp.PowInt(ar, ar.NaN(), 0)))
}

func TestAnUndefinedPartMakesTheWholeUndefined(t *testing.T) {
	undefinedPartsSpread(t, mp.Float64{})
	undefinedPartsSpread(t, mp.Big(64))
	const p = ball.Prec(64)
	undefinedPartsSpread[ball.Ball](t, p)
	assert.False(t, p.Complex().Sqrt(ball.Complex{Re: p.Int(1).Widen(p.Int(2))}).Re.Finite())
	assert.False(t, p.Complex().Log(ball.Complex{Re: p.Int(-1), Im: ball.Ball{}.Widen(p.Float(0.5))}).Re.Finite())
}

func negativePowersDivide[T any](t *testing.T, ar mp.Arithmetic[T]) {
	for n, want := range map[int]float64{-1: 0.5, -5: 1.0 / 32, -6: 1.0 / 64, 0: 1, 7: 128} {
		assert.InDelta(t, want, mp.ToFloat64(ar, mp.PowInt(ar, ar.Int(2), n)), 0, n)
		assert.InDelta(t, 3*want, mp.ToFloat64(ar, ar.Ldexp(ar.Product(ar.Int(3), []T{ar.Int(1), ar.Int(0)}, []int{n, 1}))), 0, n)
	}
	assert.False(t, ar.Finite(mp.PowInt(ar, ar.Int(0), -1)))
	assert.InDelta(t, 1, mp.ToFloat64(ar, mp.PowInt(ar, ar.Int(-1), math.MinInt)), 0)
}

func TestNegativePowersDivide(t *testing.T) {
	negativePowersDivide(t, mp.Float64{})
	negativePowersDivide(t, mp.Big(64))
	negativePowersDivide[ball.Ball](t, ball.Prec(64))
}

func TestMaxAbsContainsTheLargest(t *testing.T) {
	const p = ball.Prec(64)
	wide := ball.Ball{}.Widen(p.Int(5))
	for _, xs := range [][]ball.Ball{{wide}, {p.Int(-2), wide}, {wide, p.Int(2)}} {
		largest := mp.MaxAbs(p, xs...)
		assert.True(t, largest.Overlaps(p.Int(5)) && largest.Overlaps(p.Int(2)), largest)
	}
	assert.Equal(t, "7 ± 0", mp.MaxAbs(p, wide, p.Int(-7), p.Int(7)).String())
}

// 9 lies on a tie at 3 bits, so even the least term decides its rounding.
func TestBigSumsRoundRightHoweverFarApartTheTermsAre(t *testing.T) {
	const ar = mp.Big(3)
	nine, least := big.NewFloat(9), ar.Ldexp(ar.Int(1), big.MinExp+2)
	assert.Equal(t, []string{"10", "8", "-8"}, []string{ar.Add(nine, least).String(), ar.Sub(nine, least).String(), ar.Sub(least, nine).String()})
}
