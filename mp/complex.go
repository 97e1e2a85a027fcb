package mp

import "math"

// Complex is a complex number over T. Over balls it is a rectangle.
type Complex[T any] struct{ Re, Im T }

// Plane is the complex arithmetic over a real one. Over balls, each result
// contains the exact one. If either part of a result is undefined, both are.
//
// The zero value has no arithmetic, and all its results are undefined.
type Plane[T any] struct{ ar Arithmetic[T] }

// Over returns the complex arithmetic over ar.
func Over[T any](ar Arithmetic[T]) Plane[T] { return Plane[T]{ar} }

// whole returns re + i·im, or NaN if either part is not finite.
func (p Plane[T]) whole(re, im T) Complex[T] {
	if z := (Complex[T]{re, im}); p.Finite(z) {
		return z
	}
	return p.NaN()
}

// Real returns x + 0i.
func (p Plane[T]) Real(x T) Complex[T] {
	if p.ar == nil {
		return p.NaN()
	}
	return p.whole(x, p.ar.Int(0))
}

// Reals returns each x as x + 0i.
func (p Plane[T]) Reals(xs []T) []Complex[T] {
	points := make([]Complex[T], len(xs))
	for k, x := range xs {
		points[k] = p.Real(x)
	}
	return points
}

// NaN returns a number that is not finite.
func (p Plane[T]) NaN() Complex[T] {
	var nan T // which is right for a *big.Float
	if p.ar != nil {
		nan = p.ar.NaN()
	} else if float, ok := any(math.NaN()).(T); ok {
		nan = float
	} else if own, ok := any(nan).(interface{ NaN() T }); ok {
		nan = own.NaN()
	}
	return Complex[T]{nan, nan}
}

// Finite reports whether both parts of z are finite.
func (p Plane[T]) Finite(z Complex[T]) bool {
	return p.ar != nil && p.ar.Finite(z.Re) && p.ar.Finite(z.Im)
}

// Mid returns the midpoint of z.
func (p Plane[T]) Mid(z Complex[T]) Complex[T] {
	if !p.Finite(z) {
		return p.NaN()
	}
	return Complex[T]{p.ar.Mid(z.Re), p.ar.Mid(z.Im)}
}

// Conj returns the conjugate of z.
func (p Plane[T]) Conj(z Complex[T]) Complex[T] {
	if !p.Finite(z) {
		return p.NaN()
	}
	return Complex[T]{z.Re, p.ar.Neg(z.Im)}
}

// Neg returns -z.
func (p Plane[T]) Neg(z Complex[T]) Complex[T] {
	if !p.Finite(z) {
		return p.NaN()
	}
	return Complex[T]{p.ar.Neg(z.Re), p.ar.Neg(z.Im)}
}

// Add returns x+y.
func (p Plane[T]) Add(x, y Complex[T]) Complex[T] {
	if p.ar == nil {
		return p.NaN()
	}
	return p.whole(p.ar.Add(x.Re, y.Re), p.ar.Add(x.Im, y.Im))
}

// Sub returns x-y.
func (p Plane[T]) Sub(x, y Complex[T]) Complex[T] {
	if p.ar == nil {
		return p.NaN()
	}
	return p.whole(p.ar.Sub(x.Re, y.Re), p.ar.Sub(x.Im, y.Im))
}

// Mul returns x·y.
func (p Plane[T]) Mul(x, y Complex[T]) Complex[T] {
	ar := p.ar
	if ar == nil {
		return p.NaN()
	}
	return p.whole(ar.Sub(ar.Mul(x.Re, y.Re), ar.Mul(x.Im, y.Im)), ar.Add(ar.Mul(x.Re, y.Im), ar.Mul(x.Im, y.Re)))
}

// Scale returns z·x for a real x.
func (p Plane[T]) Scale(z Complex[T], x T) Complex[T] {
	if p.ar == nil {
		return p.NaN()
	}
	return p.whole(p.ar.Mul(z.Re, x), p.ar.Mul(z.Im, x))
}

// Ldexp returns z·2^exp.
func (p Plane[T]) Ldexp(z Complex[T], exp int) Complex[T] {
	if p.ar == nil {
		return p.NaN()
	}
	return p.whole(p.ar.Ldexp(z.Re, exp), p.ar.Ldexp(z.Im, exp))
}

// Frexp returns z as frac·2^exp, with |frac| near 1 unless z is zero.
func (p Plane[T]) Frexp(z Complex[T]) (frac Complex[T], exp int) {
	if !p.Finite(z) {
		return p.NaN(), 0
	}
	re, exp := p.ar.Frexp(z.Re)
	if im, imExp := p.ar.Frexp(z.Im); re == 0 || im != 0 && imExp > exp {
		exp = imExp
	}
	return p.Ldexp(z, -exp), exp
}

// Inv returns 1/z.
func (p Plane[T]) Inv(z Complex[T]) Complex[T] {
	if !p.Finite(z) {
		return p.NaN()
	}
	ar := p.ar
	norm := ar.Add(ar.Mul(z.Re, z.Re), ar.Mul(z.Im, z.Im))
	if frac, exp := ar.Frexp(norm); frac == 0 || exp < -900 || !ar.Finite(norm) { // beyond float64's range
		z, exp = p.Frexp(z)
		norm = ar.Ldexp(ar.Add(ar.Mul(z.Re, z.Re), ar.Mul(z.Im, z.Im)), exp)
	}
	inverse := ar.Quo(ar.Int(1), norm)
	return p.whole(ar.Mul(z.Re, inverse), ar.Neg(ar.Mul(z.Im, inverse)))
}

// Quo returns x/y.
func (p Plane[T]) Quo(x, y Complex[T]) Complex[T] { return p.Mul(x, p.Inv(y)) }

// Abs returns |z|.
func (p Plane[T]) Abs(z Complex[T]) T {
	if !p.Finite(z) {
		return p.NaN().Re
	}
	return p.ar.Hypot(z.Re, z.Im)
}

// Sqrt returns the principal root. A ball that straddles the cut gives NaN.
func (p Plane[T]) Sqrt(z Complex[T]) Complex[T] {
	if !p.Finite(z) {
		return p.NaN()
	}
	ar := p.ar
	if ar.Sign(z.Re) > 0 {
		re := ar.Sqrt(Midpoint(ar, p.Abs(z), z.Re))
		return p.whole(re, ar.Quo(z.Im, ar.Ldexp(re, 1)))
	}
	if ar.IsZero(z.Im) {
		return p.whole(ar.Int(0), ar.Sqrt(ar.Neg(z.Re)))
	}
	side := ar.Sign(z.Im)
	if side == 0 {
		return p.NaN()
	}
	im := ar.Mul(ar.Int(side), ar.Sqrt(Midpoint(ar, p.Abs(z), ar.Neg(z.Re))))
	return p.whole(ar.Quo(z.Im, ar.Ldexp(im, 1)), im)
}

// Log returns the principal logarithm. A ball that straddles the cut gives NaN.
func (p Plane[T]) Log(z Complex[T]) Complex[T] {
	if !p.Finite(z) {
		return p.NaN()
	}
	return p.whole(p.ar.Log(p.Abs(z)), p.ar.Atan2(z.Im, z.Re))
}

// Cis returns exp(i·angle).
func (p Plane[T]) Cis(angle T) Complex[T] {
	if p.ar == nil {
		return p.NaN()
	}
	sin, cos := p.ar.SinCos(angle)
	return p.whole(cos, sin)
}

// Exp returns exp(z).
func (p Plane[T]) Exp(z Complex[T]) Complex[T] {
	if !p.Finite(z) {
		return p.NaN()
	}
	return p.Scale(p.Cis(z.Im), p.ar.Exp(z.Re))
}

// Product returns ∏(z-points[k]) as frac·2^exp, so that it cannot overflow.
func (p Plane[T]) Product(z Complex[T], points []Complex[T]) (frac Complex[T], exp int) {
	if !p.Finite(z) {
		return p.NaN(), 0
	}
	frac = p.Real(p.ar.Int(1))
	for _, point := range points {
		var shift int
		if frac, shift = p.Frexp(p.Mul(frac, p.Sub(z, point))); !sumFits(exp, shift) {
			return p.NaN(), 0
		}
		exp += shift
	}
	return frac, exp
}

// sumFits reports whether two exponents can be added, with room for a few more.
func sumFits(a, b int) bool { return math.Abs(float64(a)+float64(b)) < math.MaxInt>>3 }
