package mp_test

import (
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sync/errgroup"
	"pgregory.net/rapid"

	"mpwalsh/mp"
)

// agreesWithMath compares an arithmetic with packages math and math/cmplx.
func agreesWithMath[T any](t *testing.T, ar mp.Arithmetic[T]) {
	rapid.Check(t, func(t *rapid.T) {
		draw := func(name string) float64 { return float64(rapid.IntRange(1, 4000).Draw(t, name)) / 128 }
		x, y := draw("x"), draw("y")-16.001
		same := func(name string, want float64, got T) {
			assert.InDelta(t, want, mp.ToFloat64(ar, got), 1e-13*(1+math.Abs(want)), name)
		}
		a, b := ar.Float(x), ar.Float(y)
		sin, cos := ar.SinCos(b)
		same("quo", x/y, ar.Quo(a, b))
		same("sqrt", math.Sqrt(x), ar.Sqrt(a))
		same("log", math.Log(x), ar.Log(a))
		same("exp", math.Exp(y), ar.Exp(b))
		same("pow", math.Pow(x, y/8), ar.Pow(a, ar.Ldexp(b, -3)))
		same("sin", math.Sin(y), sin)
		same("cos", math.Cos(y), cos)
		same("atan2", math.Atan2(-x, y), ar.Atan2(ar.Neg(a), b))
		same("product", (x-y)*(x-y)*(x-y)*(x+1), ar.Ldexp(ar.Product(a, []T{b, ar.Int(-1)}, []int{3, 1})))
		sum, squares := ar.Cauchy([]T{ar.Int(-1), ar.Int(-2)}, []T{b, ar.Int(3)})(a)
		same("cauchy", y/(x+1)+3/(x+2), sum)
		same("squares", y/(x+1)/(x+1)+3/(x+2)/(x+2), squares)

		plane, z := mp.Over(ar), mp.Complex[T]{Re: b, Im: ar.Neg(a)}
		for want, got := range map[complex128]mp.Complex[T]{cmplx.Sqrt(complex(y, -x)): plane.Sqrt(z),
			cmplx.Log(complex(y, -x)): plane.Log(z), 1 / complex(y, -x): plane.Inv(z)} {
			same("re", real(want), got.Re)
			same("im", imag(want), got.Im)
		}
	})
}

func TestBackendsAgreeWithMath(t *testing.T) {
	agreesWithMath(t, mp.Float64{})
	agreesWithMath(t, mp.Big(90))
}

func TestBigConstants(t *testing.T) {
	const ar = mp.Big(200)
	assert.Equal(t, "3.14159265358979323846264338327950288419716939937511", ar.Pi().Text('f', 50))
	assert.Equal(t, "0.69314718055994530941723212145817656807550013436026", ar.Log(ar.Int(2)).Text('f', 50))
	assert.Equal(t, "2.71828182845904523536028747135266249775724709369996", ar.Exp(ar.Int(1)).Text('f', 50))
}

func TestBigLogKeepsItsDigitsNearOne(t *testing.T) {
	const ar = mp.Big(200)
	tiny := ar.Ldexp(ar.Int(1), -150)
	want := ar.Neg(ar.Add(tiny, ar.Ldexp(ar.Int(1), -301))) // log(1-t) = -t - t²/2 - …
	_, exp := ar.Frexp(ar.Add(ar.Sub(ar.Log(ar.Sub(ar.Int(1), tiny)), want), ar.Ldexp(tiny, -200)))
	assert.Less(t, exp, -150-195)
}

func TestBigSqrtKeepsAllItsBits(t *testing.T) {
	for _, bits := range []int{200, 1650, 3300, 6700} {
		root, exact := mp.Big(bits).Sqrt(big.NewFloat(3)), mp.Big(2*bits)
		assert.LessOrEqual(t, exact.Sub(exact.Mul(root, root), exact.Int(3)).MantExp(nil), 3-bits)
	}
}

func TestBigNeverPanics(t *testing.T) {
	const ar = mp.Big(64)
	zero, minus := ar.Int(0), ar.Int(-1)
	sum, _ := ar.Cauchy([]*big.Float{minus}, []*big.Float{zero})(minus)
	for name, got := range map[string]*big.Float{
		"log": ar.Log(minus), "log 0": ar.Log(zero), "sqrt": ar.Sqrt(minus), "0/0": ar.Quo(zero, zero), "pow": ar.Pow(minus, minus),
		"nan": ar.Add(ar.Float(math.NaN()), zero), "overflow": ar.Exp(ar.Float(1e300)), "pole": sum,
		"infinity": ar.Sub(new(big.Float).SetInf(false), new(big.Float).SetInf(false)),
	} {
		assert.False(t, ar.Finite(got), name)
	}
}

// Under the race detector this fails if a call makes bigfloat grow its cached π.
func TestBigIsSafeForConcurrentUse(t *testing.T) {
	var group errgroup.Group
	for bits := 700; bits < 2000; bits += 40 {
		group.Go(func() error {
			ar := mp.Big(bits)
			if miss := ar.Sub(ar.Exp(ar.Log(ar.Int(3))), ar.Int(3)); miss.Sign() != 0 && miss.MantExp(nil) > 6-bits {
				return fmt.Errorf("exp(log 3) misses 3 by %g at %d bits", miss, bits)
			}
			return nil
		})
	}
	require.NoError(t, group.Wait())
}

func TestFloat64ProductDoesNotOverflow(t *testing.T) {
	frac, exp := mp.Float64{}.Product(0, []float64{-0x1p900, 0x1p-1000}, []int{50, 3})
	assert.Equal(t, []any{-0.5, 900*50 - 3000 + 1}, []any{frac, exp})
}

func goldenRatio[T any](ar mp.Arithmetic[T]) T { return mp.Midpoint(ar, ar.Int(1), ar.Sqrt(ar.Int(5))) }

func ExampleArithmetic() {
	fmt.Println(goldenRatio(mp.Float64{}))
	fmt.Println(goldenRatio(mp.Big(128)).Text('f', 30))
	// Output:
	// 1.618033988749895
	// 1.618033988749894848204586834366
}
