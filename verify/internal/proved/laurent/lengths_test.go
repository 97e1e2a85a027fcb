package laurent

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/require"

	"mpwalsh/mp"
)

// A slip in a limit spoils only the last terms, and only for some lengths. So these tests try every length.

type floats = []mp.Complex[float64]

func floatsOf(zs ...complex128) (f floats) {
	for _, z := range zs {
		f = append(f, mp.Complex[float64]{Re: real(z), Im: imag(z)})
	}
	return f
}

func numbersOf(f floats) (zs []complex128) {
	for _, z := range f {
		zs = append(zs, complex(z.Re, z.Im))
	}
	return zs
}

// requireEveryLength compares the series of each length from the shortest on with the start of a known one.
func requireEveryLength(t *testing.T, want []complex128, shortest int, series func(n int) floats) {
	t.Helper()
	for n := shortest; n <= len(want); n++ {
		got := numbersOf(series(n))
		require.Len(t, got, n)
		for k, c := range got {
			require.Less(t, cmplx.Abs(c-want[k]), 1e-9*(1+cmplx.Abs(want[k])), "term %d of %d", k, n)
		}
	}
}

func choose(n, k int) complex128 {
	c := complex(1, 0)
	for j := range k {
		c *= complex(float64(n-j)/float64(j+1), 0)
	}
	return c
}

func power(z complex128, n int) complex128 { return cmplx.Pow(z, complex(float64(n), 0)) }

func sumAt(f []complex128, x complex128) (sum complex128) {
	for n, c := range f {
		sum += c * power(x, n)
	}
	return sum
}

// The pre-image under z²-2 is ±[1,√3], and z·W′ = (1-1/z²)^-½·(1-3/z²)^-½.
func TestTheMomentsOfTwoIntervalsAtEveryLength(t *testing.T) {
	r, want := Over(t.Context(), mp.Float64{}), make([]complex128, 12)
	for n := range 6 {
		for j := 0; j <= n; j++ {
			want[2*n] += choose(2*j, j) * choose(2*(n-j), n-j) * power(3, j) / power(4, n)
		}
	}
	root := math.Sqrt(3)
	requireEveryLength(t, want, 1, func(n int) floats { return r.Preimage(floatsOf(1, 0, -2), n) })
	requireEveryLength(t, want, 1, func(n int) floats { return r.Intervals([]float64{-root, -1, 1, root}, []float64{0}, n) })

	// Moved by 1, they have the moments of (1+z)^n, and a critical point that is not 0.
	moved := make([]complex128, len(want))
	for n := range moved {
		for j := 0; j <= n; j++ {
			moved[n] += choose(n, j) * want[j]
		}
	}
	requireEveryLength(t, moved, 1, func(n int) floats { return r.Intervals([]float64{1 - root, 0, 2, 1 + root}, []float64{1}, n) })
}

// Every Chebyshev polynomial of (z-c)/h has the segment c ± h for its pre-image, with the moments of c + h·cos θ.
func TestTheMomentsOfASegmentAtEveryLength(t *testing.T) {
	const c, h = 0.25 - 0.5i, 0.75 + 0.5i
	r, want := Over(t.Context(), mp.Float64{}), make([]complex128, 12)
	for n := range want {
		for j := 0; 2*j <= n; j++ {
			want[n] += choose(n, 2*j) * power(c, n-2*j) * choose(2*j, j) * power(h/2, 2*j)
		}
	}
	for _, chebyshev := range [][]complex128{{0, 1}, {-1, 0, 2}, {0, -3, 0, 4}, {1, 0, -8, 0, 8}} {
		degree := len(chebyshev) - 1
		p := make([]complex128, degree+1)
		for k, a := range chebyshev {
			for j := 0; j <= k; j++ {
				p[degree-j] += a * choose(k, j) * power(-c, k-j) / power(h, k)
			}
		}
		requireEveryLength(t, want, 1, func(n int) floats { return r.Preimage(floatsOf(p...), n) })
	}
}

// Φ = z + b/z + c/z² is given. Each (Φ-a)/z is then a cubic in 1/z, and Cauchy's integral gives its moments.
func TestTheMapAndItsInverseAtEveryLength(t *testing.T) {
	const terms, samples, radius = 12, 128, 0.5
	r := Over(t.Context(), mp.Float64{})
	f := append([]complex128{1, 0, 0.25 + 0.125i, -0.125 + 0.25i}, make([]complex128, terms-4)...)
	centers, exponents := []complex128{0.5 + 0.25i, -0.25 + 0.5i}, []float64{0.25, 0.75}
	coefficients := func(at func(x complex128) complex128) []complex128 {
		c := make([]complex128, terms)
		for s := range samples {
			x := cmplx.Rect(radius, 2*math.Pi*float64(s)/samples)
			value := at(x)
			for n := range c {
				c[n] += value / power(x, n) / samples
			}
		}
		return c
	}
	moments := coefficients(func(x complex128) (sum complex128) {
		for k, a := range centers {
			sum += complex(exponents[k], 0) * x * (a - 2*f[2]*x - 3*f[3]*x*x) / (sumAt(f[:4], x) - a*x)
		}
		return sum
	})
	walsh := func(n int) Walsh[float64] { return r.Walsh(floatsOf(moments[:n]...), exponents, floatsOf(centers...)) }
	requireEveryLength(t, f, 2, func(n int) floats { return walsh(n).Map })

	inverse := coefficients(func(x complex128) complex128 {
		z := 1 / x
		for range 40 {
			z = 1/x - f[2]/z - f[3]/(z*z)
		}
		return z * x
	})
	requireEveryLength(t, inverse, 2, func(n int) floats { return r.Invert(floatsOf(f[:n]...)) })

	// (Φ-a)²·(Φ-a′) has this polynomial part. The map has no term to spare.
	a, other := centers[0], centers[1]
	faber := []complex128{1, -2*a - other, a*a + 2*a*other + 3*f[2], -a*a*other - 2*f[2]*(2*a+other) + 3*f[3]}
	requireEveryLength(t, faber, 4, func(int) floats { return r.Faber(walsh(4), []int{0, 1, 0}) })

	// The rows of the recurrence do not depend on how many follow.
	sequence := floatsOf(a, other, other, a, other, a)
	rows := r.Recurrence(floatsOf(inverse...), sequence)
	for n := 1; n <= len(sequence); n++ {
		require.Equal(t, rows[:n], r.Recurrence(floatsOf(inverse[:n+2]...), sequence[:n]))
	}
}

// 1/(z-c)² is Σ n·c^(n-1)/z^(n+1), and (z-c)^n has the binomial coefficients.
func TestShiftsAtEveryLength(t *testing.T) {
	const c = 0.5 - 1.5i
	r, tail := Over(t.Context(), mp.Float64{}), make([]complex128, 8)
	for n := range tail {
		tail[n] = 1i*power(c, n) + complex(float64(n), 0)*power(c, n-1)
	}
	requireEveryLength(t, tail, 1, func(n int) floats { return r.ShiftTail(floatsOf(1i, 1, 0, 0, 0, 0, 0, 0)[:n], floatsOf(c)[0]) })
	for degree := range 6 {
		want := make([]complex128, degree+1)
		for k := range want {
			want[k] = choose(degree, k) * power(-c, k)
		}
		requireEveryLength(t, want, degree+1, func(n int) floats { return r.ShiftPolynomial(floatsOf(1, 0, 0, 0, 0, 0)[:n], floatsOf(c)[0]) })
	}
}
