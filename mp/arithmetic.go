// Package mp defines the number interface that lets one algorithm run in
// float64, in math/big and in ball arithmetic.
//
// Numbers are immutable values, and an [Arithmetic] holds the precision. There
// are no aliasing rules, and everything is safe for concurrent use.
package mp

import "math/big"

// Arithmetic computes with numbers of type T at one precision. It is
// implemented by [Float64], [Big] and ball.Prec, and may gain methods.
//
// No method panics. An undefined or overflowing result is not Finite, and
// neither is what is computed from it. Only [Float64] keeps IEEE 754's exceptions
// to that, such as 1/Inf = 0.
type Arithmetic[T any] interface {
	// Prec returns the precision in bits.
	Prec() int
	// WithPrec returns the same arithmetic at another precision, if it has one.
	WithPrec(bits int) Arithmetic[T]

	Int(x int) T
	Float(x float64) T
	Rat(x *big.Rat) T
	FromBig(x *big.Float) T
	Pi() T
	NaN() T

	// ToBig returns x, or the midpoint of a ball, and nil if x is not finite.
	ToBig(x T) *big.Float
	// Frexp returns x ≈ frac·2^exp with ½ ≤ |frac| ≤ 1, or 0, 0 for zero.
	Frexp(x T) (frac float64, exp int)
	// Mid returns the midpoint of a ball, and any other number unchanged.
	Mid(x T) T

	Finite(x T) bool
	// IsZero reports whether x is exactly zero.
	IsZero(x T) bool
	// Sign returns ±1 if x is certainly positive or negative, and otherwise 0.
	Sign(x T) int
	// Less reports whether x is certainly less than y.
	Less(x, y T) bool

	Neg(x T) T
	Abs(x T) T
	Add(x, y T) T
	Sub(x, y T) T
	Mul(x, y T) T
	Quo(x, y T) T
	// Ldexp returns x·2^exp.
	Ldexp(x T, exp int) T

	Sqrt(x T) T
	Hypot(x, y T) T
	Log(x T) T
	Exp(x T) T
	// Pow returns x^y for x > 0.
	Pow(x, y T) T
	SinCos(x T) (sin, cos T)
	// Atan2 returns the argument of x+iy in (-π, π].
	Atan2(y, x T) T

	// Product returns ∏(x-points[k])^counts[k] as frac·2^exp, so that it cannot
	// overflow. Nil counts stand for ones, and a negative count divides.
	Product(x T, points []T, counts []int) (frac T, exp int)
	// Cauchy prepares the function that gives Σ weights[k]/(x-points[k]) and
	// Σ weights[k]/(x-points[k])². The slices must not change while it is in use.
	Cauchy(points, weights []T) func(x T) (sum, squares T)
}

// ToFloat64 returns x roughly, with overflow to ±Inf and underflow to 0.
func ToFloat64[T any](ar Arithmetic[T], x T) float64 {
	return Float64{}.Ldexp(ar.Frexp(x))
}

// Convert rounds numbers of one arithmetic to another.
func Convert[S, T any](from Arithmetic[S], to Arithmetic[T], xs []S) []T {
	if xs == nil {
		return nil
	}
	out := make([]T, len(xs))
	for i, x := range xs {
		out[i] = to.FromBig(from.ToBig(x))
	}
	return out
}

// PowInt returns x^n.
func PowInt[T any](ar Arithmetic[T], x T, n int) T {
	switch {
	case !ar.Finite(x):
		return ar.NaN()
	case n == 0:
		return ar.Int(1)
	case n == 1:
		return x
	case n == -1:
		return ar.Quo(ar.Int(1), x)
	case n%2 != 0:
		return ar.Mul(PowInt(ar, x, n%2), PowInt(ar, x, n-n%2))
	}
	half := PowInt(ar, x, n/2)
	return ar.Mul(half, half)
}

// MaxAbs returns the largest |x|, or NaN if an x is not finite. Over balls it contains that.
func MaxAbs[T any](ar Arithmetic[T], xs ...T) T {
	largest := ar.Int(0)
	for _, x := range xs {
		if !ar.Finite(x) {
			return ar.NaN()
		}
		if x = ar.Abs(x); ar.Less(ar.Mid(largest), ar.Mid(x)) {
			largest, x = x, largest
		}
		// The ball with the lower midpoint may still reach higher, by up to its radius.
		if !ar.Less(x, largest) {
			if radius := ar.Sub(x, ar.Mid(x)); !ar.IsZero(radius) {
				largest = ar.Add(largest, radius)
			}
		}
	}
	return largest
}

// Increasing reports whether xs is finite and certainly strictly increasing.
func Increasing[T any](ar Arithmetic[T], xs []T) bool {
	for i, x := range xs {
		if !ar.Finite(x) || i > 0 && !ar.Less(xs[i-1], x) {
			return false
		}
	}
	return true
}

// Midpoint returns (x+y)/2.
func Midpoint[T any](ar Arithmetic[T], x, y T) T { return ar.Ldexp(ar.Add(x, y), -1) }

// Dot returns Σ xs[k]·ys[k].
func Dot[T any](ar Arithmetic[T], xs, ys []T) T {
	if len(xs) != len(ys) {
		return ar.NaN()
	}
	sum := ar.Int(0)
	for k, x := range xs {
		sum = ar.Add(sum, ar.Mul(x, ys[k]))
	}
	return sum
}

// LogSum returns Σ weights[k]·log|x-points[k]|.
func LogSum[T any](ar Arithmetic[T], x T, points, weights []T) T {
	logs := make([]T, len(points))
	for k, point := range points {
		logs[k] = ar.Log(ar.Abs(ar.Sub(x, point)))
	}
	return Dot(ar, logs, weights)
}

// LogSums prepares [LogSum] for many x. The slices must not change while it is in use.
func LogSums[T any](ar Arithmetic[T], points, weights []T) func(x T) T {
	if tuned, ok := ar.(interface {
		LogSums(points, weights []T) func(x T) T
	}); ok {
		return tuned.LogSums(points, weights)
	}
	return func(x T) T { return LogSum(ar, x, points, weights) }
}

// LogScaled returns log(frac·2^exp), also where that product would overflow.
func LogScaled[T any](ar Arithmetic[T], frac T, exp int) T {
	const safeExp = 900
	if _, own := ar.Frexp(frac); -safeExp < own+exp && own+exp < safeExp {
		return ar.Log(ar.Ldexp(frac, exp))
	}
	return ar.Add(ar.Log(frac), ar.Mul(ar.Int(exp), ar.Log(ar.Int(2))))
}
