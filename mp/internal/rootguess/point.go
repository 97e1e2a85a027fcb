package rootguess

import (
	"math"
	"math/cmplx"

	"mpwalsh/mp/ball"
)

// coarse is the arithmetic for estimates.
var coarse = ball.Prec(64).Complex()

// log2 returns an e with |z| < 2^(e+1).
func log2(z ball.Complex) int { return max(z.Re.Log2(), z.Im.Log2()) }

func isZero(z ball.Complex) bool { return z.Re.IsZero() && z.Im.IsZero() }

// Sum returns x+y without rounding, for exact x and y.
func Sum(x, y ball.Complex) ball.Complex {
	const highest ball.Prec = min(1<<30, math.MaxInt>>3)
	return highest.Complex().Add(x, y)
}

// Truncate cuts the midpoint of z to a multiple of 2^unit.
func Truncate(z ball.Complex, unit int) ball.Complex {
	cut := func(x ball.Ball) ball.Ball {
		if x.Mid().Log2() <= unit {
			return ball.Ball{}
		}
		return ball.Prec(x.Mid().Log2() - unit).Round(x).Mid()
	}
	return ball.Complex{Re: cut(z.Re), Im: cut(z.Im)}
}

// toComplex returns the midpoint of z over 2^exp.
func toComplex(z ball.Complex, exp int) complex128 {
	part := func(x ball.Ball) float64 {
		frac, own := x.Frexp()
		return math.Ldexp(frac, own-exp)
	}
	return complex(part(z.Re), part(z.Im))
}

// fromComplex returns z·2^exp.
func fromComplex(z complex128, exp int) ball.Complex {
	p := ball.Prec(53)
	return Truncate(ball.Complex{Re: p.Float(real(z)).Ldexp(exp), Im: p.Float(imag(z)).Ldexp(exp)},
		exp+math.Ilogb(cmplx.Abs(z)+0x1p-1000)-52)
}

func logAbs(z ball.Complex) float64 {
	exp := log2(z)
	return math.Log2(cmplx.Abs(toComplex(z, exp))) + float64(exp)
}
