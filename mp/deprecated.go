package mp

// PowerSeries prepares the function Σ terms[p-1]·v^p, which has no constant term, for many v.
// It is meant for |v| ≤ 1. The slice must not change while it is in use.
//
// Deprecated: It serves only [mpwalsh/mp/green.Series].
func PowerSeries[T any](ar Arithmetic[T], terms []Complex[T]) func(v Complex[T]) Complex[T] {
	if tuned, ok := ar.(interface {
		PowerSeries(terms []Complex[T]) func(v Complex[T]) Complex[T]
	}); ok {
		return tuned.PowerSeries(terms)
	}
	if floats, ok := any(terms).([]Complex[float64]); ok {
		return any(func(v Complex[float64]) Complex[float64] {
			var sum complex128
			for p := len(floats) - 1; p >= 0; p-- {
				sum = (sum + complex(floats[p].Re, floats[p].Im)) * complex(v.Re, v.Im)
			}
			return Complex[float64]{real(sum), imag(sum)}
		}).(func(Complex[T]) Complex[T])
	}
	plane := Over(ar)
	return func(v Complex[T]) Complex[T] {
		sum := plane.Scale(v, ar.Int(0))
		for p := len(terms) - 1; p >= 0; p-- {
			sum = plane.Mul(plane.Add(sum, terms[p]), v)
		}
		return sum
	}
}
