package algo

import (
	"context"
	"fmt"
	"math"
	"slices"

	"mpwalsh/mp"
)

// Roots approximates all roots of Σ coefficients[k]·z^k by the Ehrlich-Aberth
// iteration. Like an eigenvalue method it is backward stable: each root is exact
// for coefficients that differ by a few rounding errors.
//
// If start has one distinct point for each root, the roots keep their order.
func Roots[T any](ctx context.Context, ar mp.Arithmetic[T], coefficients, start []mp.Complex[T]) ([]mp.Complex[T], error) {
	plane, degree := mp.Over(ar), len(coefficients)-1
	if degree < 0 || ar.IsZero(plane.Abs(coefficients[degree])) {
		return nil, fmt.Errorf("%w: the leading coefficient is zero", ErrOverflow)
	}
	sizes := make([]T, degree+1)
	for k, c := range coefficients {
		sizes[k] = plane.Abs(c)
	}
	roots, done := slices.Clone(start), make([]bool, degree)
	if len(start) != degree {
		roots = rootStarts(ar, coefficients)
	}
	spread := ar.Int(0)
	for _, z := range roots {
		spread = mp.MaxAbs(ar, spread, plane.Abs(z))
	}
	floor := ar.Ldexp(spread, -ar.Prec()) // a multiple root at 0 has no relative error
	for sweep := range 100 + 4*ar.Prec() {
		for i, z := range roots {
			if done[i] {
				continue
			}
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			value, slope := hornerComplex(plane, coefficients, z)
			noise := ar.Ldexp(horner(ar, sizes, plane.Abs(z)), 3-ar.Prec())
			if !plane.Finite(value) || !plane.Finite(slope) {
				return nil, ErrOverflow
			}
			if done[i] = !ar.Less(noise, plane.Abs(value)); ar.IsZero(plane.Abs(value)) {
				continue
			}
			step := plane.Inv(plane.Sub(plane.Quo(slope, value), repulsion(plane, roots, i)))
			if sweep%16 == 15 { // leave the real line, or any other symmetry
				step = plane.Mul(step, mp.Complex[T]{Re: ar.Float(0.9), Im: ar.Float(0.3)})
			}
			if plane.Finite(step) {
				roots[i], done[i] = plane.Sub(z, step), done[i] || ar.Less(plane.Abs(step), floor)
			}
		}
		if !slices.Contains(done, false) {
			return roots, nil
		}
	}
	return nil, fmt.Errorf("%w: the roots of a polynomial did not settle", ErrDiverged)
}

func repulsion[T any](plane mp.Plane[T], roots []mp.Complex[T], i int) mp.Complex[T] {
	sum := plane.Sub(roots[i], roots[i])
	for k, other := range roots {
		if k != i {
			sum = plane.Add(sum, plane.Inv(plane.Sub(roots[i], other)))
		}
	}
	return sum
}

// rootStarts spreads points on an ellipse with the mean and the variance of the
// roots, and about their geometric mean distance from that mean.
func rootStarts[T any](ar mp.Arithmetic[T], c []mp.Complex[T]) []mp.Complex[T] {
	plane, n := mp.Over(ar), len(c)-1
	if n == 0 {
		return nil
	}
	over := func(z mp.Complex[T], k int) mp.Complex[T] { return plane.Scale(z, ar.Quo(ar.Int(1), ar.Int(k))) }
	sum := plane.Neg(plane.Quo(c[n-1], c[n]))
	mean := over(sum, n)
	if n == 1 {
		return []mp.Complex[T]{mean}
	}
	squares := plane.Sub(plane.Mul(sum, sum), plane.Ldexp(plane.Quo(c[n-2], c[n]), 1))
	halfVariance := plane.Ldexp(plane.Sub(over(squares, n), plane.Mul(mean, mean)), -1)
	radius := mp.MaxAbs(ar, ar.Sqrt(plane.Abs(halfVariance)), ar.Ldexp(plane.Abs(mean), -ar.Prec()/2))
	value, slope := hornerComplex(plane, c, mean)
	for order, size := range []mp.Complex[T]{value, over(slope, n)} {
		if ratio := plane.Abs(plane.Quo(size, c[n])); ar.Sign(ratio) > 0 {
			radius = mp.MaxAbs(ar, radius, ar.Exp(ar.Quo(ar.Log(ratio), ar.Int(n-order))))
		}
	}
	if ar.IsZero(radius) {
		radius = ar.Int(1)
	}
	starts := make([]mp.Complex[T], n)
	for k := range starts {
		sin, cos := math.Sincos(2 * math.Pi * (float64(k) + 0.26) / float64(n))
		on := plane.Scale(mp.Complex[T]{Re: ar.Float(cos), Im: ar.Float(sin)}, ar.Mul(radius, ar.Float(1+0.5/float64(n))))
		starts[k] = plane.Add(mean, plane.Add(on, plane.Quo(halfVariance, on)))
	}
	return starts
}

func horner[T any](ar mp.Arithmetic[T], coefficients []T, x T) T {
	value := ar.Int(0)
	for _, c := range slices.Backward(coefficients) {
		value = ar.Add(ar.Mul(value, x), c)
	}
	return value
}

func hornerComplex[T any](plane mp.Plane[T], coefficients []mp.Complex[T], z mp.Complex[T]) (value, slope mp.Complex[T]) {
	value = coefficients[len(coefficients)-1]
	slope = plane.Sub(value, value)
	for _, c := range slices.Backward(coefficients[:len(coefficients)-1]) {
		value, slope = plane.Add(plane.Mul(value, z), c), plane.Add(plane.Mul(slope, z), value)
	}
	return value, slope
}

func derivative[T any](ar mp.Arithmetic[T], coefficients []T) []T {
	var slope []T
	for k := 1; k < len(coefficients); k++ {
		slope = append(slope, ar.Mul(ar.Int(k), coefficients[k]))
	}
	return slope
}
