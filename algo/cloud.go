package algo

import (
	"math"
	"math/cmplx"

	"mpwalsh/mp"
)

// cloud measures distances to some points: in float64 where that tells them apart,
// and otherwise in their own arithmetic.
type cloud[T any] struct {
	ar      mp.Arithmetic[T]
	points  []mp.Complex[T]
	shadows []complex128
}

func newCloud[T any](ar mp.Arithmetic[T], points []mp.Complex[T]) cloud[T] {
	c := cloud[T]{ar, points, make([]complex128, len(points))}
	for k, point := range points {
		c.shadows[k] = shadow(ar, point)
	}
	return c
}

func shadow[T any](ar mp.Arithmetic[T], z mp.Complex[T]) complex128 {
	return complex(mp.ToFloat64(ar, z.Re), mp.ToFloat64(ar, z.Im))
}

func fromShadow[T any](ar mp.Arithmetic[T], z complex128) mp.Complex[T] {
	return mp.Complex[T]{Re: ar.Float(real(z)), Im: ar.Float(imag(z))}
}

func norm(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

// resolution is the least squared distance from z that shadows measure well.
func resolution(z complex128) float64 { return norm(z)*0x1p-80 + 0x1p-900 }

// logAbs returns about log2|z|.
func logAbs[T any](ar mp.Arithmetic[T], z mp.Complex[T]) float64 {
	frac, exp := mp.Over(ar).Frexp(z)
	return math.Log2(cmplx.Abs(shadow(ar, frac))) + float64(exp)
}

// logDistance returns about log2 of the distance from z, whose shadow is given, to point k.
func (c cloud[T]) logDistance(z mp.Complex[T], at complex128, k int) float64 {
	if square := norm(at - c.shadows[k]); square > resolution(at) && square < 0x1p900 {
		return math.Log2(square) / 2
	}
	return logAbs(c.ar, mp.Over(c.ar).Sub(z, c.points[k]))
}

// nearest returns the point nearest to z but for skip, and log2 of its distance.
func (c cloud[T]) nearest(z mp.Complex[T], skip int) (index int, distance float64) {
	at, least := shadow(c.ar, z), math.Inf(1)
	index = none
	for k, other := range c.shadows {
		if square := norm(at - other); k != skip && (square < least || index == none) {
			index, least = k, square
		}
	}
	if index == none {
		return none, math.Inf(1)
	}
	distance = c.logDistance(z, at, index)
	if limit := 4 * resolution(at); least <= limit {
		for k, other := range c.shadows {
			if k != skip && norm(at-other) <= limit {
				if own := c.logDistance(z, at, k); own < distance {
					index, distance = k, own
				}
			}
		}
	}
	return index, distance
}

// convertPoints rounds points to another arithmetic.
func convertPoints[S, T any](from mp.Arithmetic[S], to mp.Arithmetic[T], zs []mp.Complex[S]) []mp.Complex[T] {
	if same, ok := any(zs).([]mp.Complex[T]); ok && from.Prec() <= to.Prec() {
		return same
	}
	out := make([]mp.Complex[T], len(zs))
	for k, z := range zs {
		out[k] = mp.Complex[T]{Re: to.FromBig(from.ToBig(z.Re)), Im: to.FromBig(from.ToBig(z.Im))}
	}
	return out
}

// logarithm returns the principal logarithm of z, cheaply if z is near 1.
func logarithm[T any](ar mp.Arithmetic[T], z Scaled[T]) mp.Complex[T] {
	plane, one := mp.Over(ar), ar.Int(1)
	if -2 < z.Exp && z.Exp < 2 && ar.Prec() > 53 {
		t := plane.Sub(z.plain(plane), plane.Real(one))
		if gain := -logAbs(ar, t); gain > max(4, float64(ar.Prec())/24) {
			sum, power := t, t
			for k := 2; float64(k)*gain < float64(ar.Prec())+gain; k++ {
				power = plane.Neg(plane.Mul(power, t))
				sum = plane.Add(sum, plane.Scale(power, ar.Quo(one, ar.Int(k))))
			}
			return sum
		}
	}
	return mp.Complex[T]{Re: mp.LogScaled(ar, plane.Abs(z.Frac), z.Exp), Im: ar.Atan2(z.Frac.Im, z.Frac.Re)}
}

// power2 returns about 2^x.
func power2[T any](ar mp.Arithmetic[T], x float64) T {
	if !(math.Abs(x) < 1<<30) {
		return ar.Float(math.Exp2(x))
	}
	whole := math.Floor(x)
	return ar.Ldexp(ar.Float(math.Exp2(x-whole)), int(whole))
}
