// Package laurent computes with power series in x = 1/z, once for every arithmetic. In balls
// the results contain the truth. A series is its first coefficients, from x^0 on.
//
// The moments ν of a series f with f_0 = 1 are given by log f = -Σ ν_n·x^n/n. They add when series
// are multiplied, and those of ∏(1-a·x) are the power sums of the a. Their entry 0 is not used.
//
// If the context ends, results are incomplete, and the caller must look at its error.
package laurent

import (
	"context"
	"math"
	"slices"

	"mpwalsh/mp"
	"mpwalsh/mp/loop"
)

// Ring is the series over one arithmetic.
type Ring[T any] struct {
	ctx   context.Context
	ar    mp.Arithmetic[T]
	plane mp.Plane[T]
}

// Over returns the series over ar, for one computation.
func Over[T any](ctx context.Context, ar mp.Arithmetic[T]) Ring[T] {
	return Ring[T]{loop.WithProgress(ctx, nil), ar, mp.Over(ar)}
}

func (r Ring[T]) zeros(n int) []mp.Complex[T] {
	return slices.Repeat([]mp.Complex[T]{r.plane.Real(r.ar.Int(0))}, n)
}

// each shares the rows among the cores if they are long enough to repay that.
func (r Ring[T]) each(rows, length int, work func(i int)) {
	if length < 32 {
		for i := range rows {
			work(i)
		}
		return
	}
	_ = loop.Each(r.ctx, rows, func(i int) error { work(i); return nil }) // which fails only with the context
}

// mul saves the products of imaginary parts that are exactly zero.
func (r Ring[T]) mul(x, y mp.Complex[T]) mp.Complex[T] {
	if r.ar.IsZero(x.Im) && r.ar.IsZero(y.Im) {
		return mp.Complex[T]{Re: r.ar.Mul(x.Re, y.Re), Im: x.Im}
	}
	return r.plane.Mul(x, y)
}

// dot returns Σ f_j·g_(n-j) for from ≤ j ≤ to.
func (r Ring[T]) dot(f, g []mp.Complex[T], n, from, to int) mp.Complex[T] {
	sum := r.plane.Real(r.ar.Int(0))
	if r.ctx.Err() != nil {
		return r.plane.NaN()
	}
	for j := from; j <= to; j++ {
		term := r.mul(f[j], g[n-j])
		sum = mp.Complex[T]{Re: r.ar.Add(sum.Re, term.Re), Im: r.ar.Add(sum.Im, term.Im)}
	}
	return sum
}

func (r Ring[T]) over(z mp.Complex[T], n int) mp.Complex[T] {
	return mp.Complex[T]{Re: r.ar.Quo(z.Re, r.ar.Int(n)), Im: r.ar.Quo(z.Im, r.ar.Int(n))}
}

// Mul multiplies two series of one length.
func (r Ring[T]) Mul(f, g []mp.Complex[T]) []mp.Complex[T] {
	product := r.zeros(len(f))
	r.each(len(f), len(f), func(n int) { product[n] = r.dot(f, g, n, 0, n) })
	return product
}

// Moments returns those of a series, by Newton's identities.
func (r Ring[T]) Moments(f []mp.Complex[T]) []mp.Complex[T] {
	moments := r.zeros(len(f))
	for n := 1; n < len(f); n++ {
		moments[n] = r.plane.Sub(r.plane.Scale(f[n], r.ar.Int(-n)), r.dot(moments, f, n, 1, n-1))
	}
	return moments
}

// Series returns the one with those moments.
func (r Ring[T]) Series(moments []mp.Complex[T]) []mp.Complex[T] {
	f := r.zeros(len(moments))
	f[0].Re = r.ar.Int(1)
	for n := 1; n < len(f); n++ {
		f[n] = r.over(r.dot(moments, f, n, 1, n), -n)
	}
	return f
}

// Combine returns Σ weights[k]·rows[k].
func (r Ring[T]) Combine(weights []T, rows [][]mp.Complex[T]) []mp.Complex[T] {
	sum := r.zeros(len(rows[0]))
	r.each(len(sum), len(rows), func(n int) {
		for k, row := range rows {
			sum[n] = r.plane.Add(sum[n], r.plane.Scale(row[n], weights[k]))
		}
	})
	return sum
}

// PowerSums returns the first n moments of ∏(1-points[k]·x).
func (r Ring[T]) PowerSums(points []T, n int) []mp.Complex[T] {
	sums := r.zeros(n)
	for k := 0; k < len(points) && r.ctx.Err() == nil; k++ {
		for m, power := 1, points[k]; m < n; m, power = m+1, r.ar.Mul(power, points[k]) {
			sums[m].Re = r.ar.Add(sums[m].Re, power)
		}
	}
	return sums
}

// Invert takes the f for which Φ(z) = z·f, with f_0 = 1 and f_1 = 0, and returns that of Φ⁻¹.
//
// By Lagrange's formula, coefficient n+1 is -1/n times that of f^n. Each power is a product of
// two from short lists, so 2√n whole products are enough.
func (r Ring[T]) Invert(f []mp.Complex[T]) []mp.Complex[T] {
	inverse := r.zeros(len(f))
	inverse[0] = f[0]
	stride := int(math.Sqrt(float64(len(f)))) + 1
	small, large := [][]mp.Complex[T]{slices.Clone(inverse), f}, slices.Clone(inverse)
	for len(small) <= stride {
		small = append(small, r.Mul(small[len(small)-1], f))
	}
	for n := 1; n+1 < len(f); n++ {
		if n%stride == 0 {
			large = r.Mul(large, small[stride])
		}
		inverse[n+1] = r.over(r.dot(large, small[n%stride], n+1, 0, n+1), -n)
	}
	return inverse
}

// ShiftTail takes the c_1, c_2, … of Σ c_k/(z-origin)^k, and returns those in powers of 1/z.
func (r Ring[T]) ShiftTail(c []mp.Complex[T], origin mp.Complex[T]) []mp.Complex[T] {
	shifted := r.zeros(len(c))
	for k := len(c) - 1; k >= 0 && r.ctx.Err() == nil; k-- { // shifted[k:] is Horner's sum from term k on
		shifted[k] = c[k]
		for n := k + 1; n < len(c); n++ {
			shifted[n] = r.plane.Add(shifted[n], r.mul(origin, shifted[n-1]))
		}
	}
	return shifted
}

// ShiftPolynomial takes the coefficients in powers of z-origin, highest first, and returns those in z.
func (r Ring[T]) ShiftPolynomial(b []mp.Complex[T], origin mp.Complex[T]) []mp.Complex[T] {
	shifted := slices.Clone(b)
	for last := len(b) - 1; last > 0 && r.ctx.Err() == nil; last-- {
		for n := 1; n <= last; n++ {
			shifted[n] = r.plane.Sub(shifted[n], r.mul(origin, shifted[n-1]))
		}
	}
	return shifted
}
