// Package ball64 is complex ball arithmetic in float64, for proofs that need few digits.
// Every result contains the exact one, or is not Finite.
//
// It relies only on IEEE 754 rounding of +, -, ×, / and √, which errs by at most
// u = 2^-53 of the result. Fusing a product into a sum only removes a rounding.
package ball64

import (
	"math"
	"math/cmplx"

	"mpwalsh/mp/ball"
)

// Complex is the set of numbers within Rad of Mid.
type Complex struct {
	Mid complex128
	Rad float64
}

const (
	// up exceeds the growth from 32 roundings in a bound.
	up = 1 + 0x1p-47
	// rounding exceeds the relative error of a complex product (√5·u) or inverse (4u).
	rounding = 0x1p-50
	// tiny exceeds all that underflow can hide, even under a square root.
	tiny = 0x1p-500
)

// Undefined is not Finite, and neither is what is computed from it.
var Undefined = Complex{Rad: math.Inf(1)}

// Exact returns z with the radius 0.
func Exact(z complex128) Complex { return Complex{Mid: z} }

// Real returns x with the radius 0.
func Real(x float64) Complex { return Complex{Mid: complex(x, 0)} }

// Norm returns |z|², rounded.
func Norm(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

func above(z complex128) float64 { return math.Sqrt(Norm(z))*up + tiny }

// rounded adds the error of the operation that gave mid.
func rounded(mid complex128, rad float64) Complex {
	return Complex{mid, (rad+rounding*(math.Abs(real(mid))+math.Abs(imag(mid))))*up + tiny}
}

// summed is rounded for a sum, each of whose parts errs by at most u of itself.
func summed(mid complex128, rad float64) Complex {
	return Complex{mid, (rad+0x1p-53*(math.Abs(real(mid))+math.Abs(imag(mid))))*up + tiny}
}

// Finite reports whether x is defined and below about 2^500.
func (x Complex) Finite() bool { return x.Upper() <= math.MaxFloat64 }

// Upper is at least |x|. It is +Inf or NaN for a disc that is not finite.
func (x Complex) Upper() float64 { return (above(x.Mid) + x.Rad) * up }

// Lower is at most |x|, and at least 0.
func (x Complex) Lower() float64 {
	if least := (math.Sqrt(Norm(x.Mid))/up - (x.Rad+tiny)*up) / up; least > 0 && x.Finite() {
		return least
	}
	return 0
}

// Widen adds to the radius.
func (x Complex) Widen(by float64) Complex { return Complex{x.Mid, (x.Rad + by) * up} }

// Add returns x+y.
func (x Complex) Add(y Complex) Complex { return summed(x.Mid+y.Mid, x.Rad+y.Rad) }

// Sub returns x-y.
func (x Complex) Sub(y Complex) Complex { return summed(x.Mid-y.Mid, x.Rad+y.Rad) }

// Mul returns x·y.
func (x Complex) Mul(y Complex) Complex {
	return rounded(x.Mid*y.Mid, above(x.Mid)*y.Rad+x.Rad*y.Upper())
}

// Inv returns 1/x, as |1/x-1/x̃| ≤ rad/(|x̃|·inf|x|).
func (x Complex) Inv() Complex {
	least, norm := x.Lower(), Norm(x.Mid)
	if least < 0x1p-450 {
		return Undefined
	}
	return rounded(complex(real(x.Mid)/norm, -imag(x.Mid)/norm), x.Rad/least/math.Sqrt(norm))
}

// Quo returns x/y.
func (x Complex) Quo(y Complex) Complex { return x.Mul(y.Inv()) }

// Conj returns the conjugate.
func (x Complex) Conj() Complex { return Complex{cmplx.Conj(x.Mid), x.Rad} }

// Sqrt returns the principal root. For any s, one root is within |x-s²|/|s| of it.
func (x Complex) Sqrt() Complex {
	s := Exact(cmplx.Sqrt(x.Mid))
	if s.Rad = x.Sub(s.Mul(s)).Quo(s).Upper(); !(s.Rad < real(s.Mid)) {
		return Undefined
	}
	return s
}

// Ldexp returns x·2^exp.
func (x Complex) Ldexp(exp int) Complex {
	if exp == 0 {
		return x
	}
	exp = min(max(exp, -4000), 4000) // past which every float64 is 0 or infinite
	return Complex{complex(math.Ldexp(real(x.Mid), exp), math.Ldexp(imag(x.Mid), exp)), math.Ldexp(x.Rad, exp)*up + tiny}
}

// Wide is the disc Frac·2^Exp, for numbers beyond float64's range.
type Wide struct {
	Frac Complex
	Exp  int
}

// Split returns x·2^exp with a Frac near 1.
func (x Complex) Split(exp int) Wide {
	_, own := math.Frexp(max(math.Abs(real(x.Mid)), math.Abs(imag(x.Mid)), x.Rad))
	return Wide{x.Ldexp(-own), exp + own}
}

// Narrow returns x within float64's range. What is too small for it stays in the radius.
func (x Wide) Narrow() Complex { return x.Frac.Ldexp(x.Exp) }

// Ball contains x.
func (x Wide) Ball() ball.Complex {
	const p = ball.Prec(53)
	rad := p.Float(x.Frac.Rad)
	return p.Complex().Ldexp(ball.Complex{Re: p.Float(real(x.Frac.Mid)).Widen(rad), Im: p.Float(imag(x.Frac.Mid)).Widen(rad)}, x.Exp)
}

// Of contains z.
func Of(z ball.Complex) Wide {
	if !z.Re.Finite() || !z.Im.Finite() {
		return Wide{Frac: Undefined}
	}
	if z.Re.IsZero() && z.Im.IsZero() {
		return Wide{}
	}
	exp := max(z.Re.Log2(), z.Im.Log2())
	part := func(x ball.Ball) float64 { // within 2u
		frac, own := x.Frexp()
		return math.Ldexp(frac, max(own-exp, -4000))
	}
	return Wide{rounded(complex(part(z.Re), part(z.Im)), part(z.Re.Rad())+part(z.Im.Rad())), exp}
}
