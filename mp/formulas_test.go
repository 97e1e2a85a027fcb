package mp_test

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/assert"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
)

// formulas compares the generic code with package cmplx.
func formulas[T any](t *testing.T, ar mp.Arithmetic[T]) {
	plane := mp.Over(ar)
	at := func(z complex128) mp.Complex[T] { return mp.Complex[T]{Re: ar.Float(real(z)), Im: ar.Float(imag(z))} }
	same := func(name string, want complex128, got mp.Complex[T]) {
		t.Helper()
		assert.LessOrEqual(t, cmplx.Abs(complex(mp.ToFloat64(ar, got.Re), mp.ToFloat64(ar, got.Im))/want-1), 1e-13, "%s in %T", name, ar)
	}
	const y = 0.7 - 1.9i
	for _, x := range []complex128{2 + 3i, -2 + 3i, -5 - 0.25i, -4, 9, 3i} {
		product, exp := plane.Product(at(x), []mp.Complex[T]{at(y), at(1i)})
		for name, c := range map[string]struct {
			want complex128
			got  mp.Complex[T]
		}{
			"mid": {x, plane.Mid(at(x))}, "conj": {cmplx.Conj(x), plane.Conj(at(x))}, "neg": {-x, plane.Neg(at(x))},
			"add": {x + y, plane.Add(at(x), at(y))}, "sub": {x - y, plane.Sub(at(x), at(y))}, "mul": {x * y, plane.Mul(at(x), at(y))},
			"quo": {x / y, plane.Quo(at(x), at(y))}, "scale": {3 * x, plane.Scale(at(x), ar.Int(3))}, "ldexp": {8 * x, plane.Ldexp(at(x), 3)},
			"sqrt": {cmplx.Sqrt(x), plane.Sqrt(at(x))}, "log": {cmplx.Log(x), plane.Log(at(x))}, "exp": {cmplx.Exp(x), plane.Exp(at(x))},
			"product": {(x - y) * (x - 1i), plane.Ldexp(product, exp)},
		} {
			same(name, c.want, c.got)
		}
		for _, size := range []complex128{1e-200, 1e-155, 1e200} {
			same("inverse", 1/x/size, plane.Inv(at(x*size)))
		}
	}
	for _, z := range []complex128{0x1p-9i, 0x1p-9, 0x1p-9 + 0x1p-20i, 0x1p-20 + 0x1p-9i} {
		frac, exp := plane.Frexp(at(z))
		assert.Equal(t, -8, exp, z)
		same("frexp", 256*z, frac)
	}

	points, weights := []T{ar.Int(2), ar.Int(9)}, []T{ar.Int(3), ar.Int(-5)}
	same("dot", -39, plane.Real(mp.Dot(ar, points, weights)))
	same("logs", complex(3*math.Log(2)-5*math.Log(5), 0), plane.Real(mp.LogSums(ar, points, weights)(ar.Int(4))))
	for _, exp := range []int{5, 5000, -5000} {
		same("scaled log", complex(math.Log(3)+float64(exp)*math.Ln2, 0), plane.Real(mp.LogScaled(ar, ar.Int(3), exp)))
	}
	assert.True(t, mp.Increasing(ar, points) && !mp.Increasing(ar, weights))
	assert.Equal(t, []float64{2, 9}, mp.Convert(ar, mp.Float64{}, points))
	assert.Nil(t, mp.Convert(ar, mp.Float64{}, nil))
}

func TestFormulasAgreeWithComplex128(t *testing.T) {
	formulas[float64](t, mp.Float64{})
	formulas[ball.Ball](t, ball.Prec(80))
}

func TestAProductOfHugeFactorsIsUndefined(t *testing.T) {
	plane := ball.Prec(64).Complex()
	for _, exp := range []int{math.MaxInt >> 5, -math.MaxInt >> 5} {
		for factors, holds := range map[int]bool{3: true, 5: false} {
			frac, _ := plane.Product(ball.Complex{Re: ball.Pow2(exp)}, make([]ball.Complex, factors))
			assert.Equal(t, holds, plane.Finite(frac), "%d factors of 2^%d", factors, exp)
		}
	}
}
