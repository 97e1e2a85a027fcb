package algo

import (
	"math"
	"math/cmplx"
	"slices"

	"mpwalsh/mp"
)

// Conversions, rough sizes and logarithms, which all the solvers share.

// shadow rounds a point to float64.
func shadow[T any](ar mp.Arithmetic[T], z mp.Complex[T]) complex128 {
	return complex(mp.ToFloat64(ar, z.Re), mp.ToFloat64(ar, z.Im))
}

func fromShadow[T any](ar mp.Arithmetic[T], z complex128) mp.Complex[T] {
	return mp.Complex[T]{Re: ar.Float(real(z)), Im: ar.Float(imag(z))}
}

// norm returns |z|².
func norm(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

// logAbs returns about log2|z|.
func logAbs[T any](ar mp.Arithmetic[T], z mp.Complex[T]) float64 {
	frac, exp := mp.Over(ar).Frexp(z)
	return math.Log2(cmplx.Abs(shadow(ar, frac))) + float64(exp)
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

// logNear returns the logarithm of z whose imaginary part is nearest to turn.
func logNear[T any](ar mp.Arithmetic[T], z Scaled[T], turn float64) mp.Complex[T] {
	log := logarithm(ar, z)
	if sheets := math.Round((turn - mp.ToFloat64(ar, log.Im)) / (2 * math.Pi)); sheets != 0 {
		log.Im = ar.Add(log.Im, ar.Mul(ar.Float(2*sheets), ar.Pi()))
	}
	return log
}

// phaseNear returns the argument of z that is nearest to another.
func phaseNear[T any](ar mp.Arithmetic[T], z mp.Complex[T], near float64) float64 {
	rough := shadow(ar, z)
	if size := norm(rough); !(0x1p-900 < size && size < 0x1p900) {
		frac, _ := mp.Over(ar).Frexp(z)
		rough = shadow(ar, frac)
	}
	return turnNear(cmplx.Phase(rough), near)
}

// turnNear adds the whole turns that bring a phase nearest to another.
func turnNear(phase, near float64) float64 {
	return phase + 2*math.Pi*math.RoundToEven((near-phase)*(0.5/math.Pi))
}

func ones(n int) []int { return slices.Repeat([]int{1}, n) }

func reals[T any](ar mp.Arithmetic[T], counts []int) []T {
	xs := make([]T, len(counts))
	for k, count := range counts {
		xs[k] = ar.Int(count)
	}
	return xs
}
