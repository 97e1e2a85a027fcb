package algo

import (
	"context"
	"math"
	"math/bits"
	"math/cmplx"
	"slices"

	"mpwalsh/mp/loop"
)

// The correction of a series for its residual, in float64.
//
// On each boundary, the Fourier modes of the shape's own terms must cancel those of the others'.
// The constant modes go through the inverse of the logarithms' own matrix. That leaves a system
// x + K·x = -r with a compact K, which GMRES solves.

// corrector holds x as one list for each shape: its constant mode, and then its terms.
type corrector struct {
	pairs   [][]pair
	starts  []int          // of each shape's list, and the end of the last
	circles [][]complex128 // the samples of each boundary
	inverse [][]float64    // of the means of log|A_i·u_i| on boundary k, less shift
	shift   float64
}

// sampleCount returns an even number above 2n, with a small odd part.
func sampleCount(n int) int {
	unit := 1 << max(bits.Len(uint(n))-3, 0)
	return 2 * (n/unit + 1) * unit
}

func circle(n int) []complex128 {
	roots := make([]complex128, n)
	for s := range roots {
		roots[s] = cmplx.Rect(1, 2*math.Pi*float64(s)/float64(n))
	}
	return roots
}

// transform returns Σ_s x[s·stride]·roots[s·p·stride] for each p.
func transform(x []float64, roots []complex128, stride int) []complex128 {
	n := len(roots) / stride
	sums := make([]complex128, n)
	if n%2 == 1 {
		for p := range sums {
			for s := range n {
				sums[p] += complex(x[s*stride], 0) * roots[s*p%n*stride]
			}
		}
		return sums
	}
	even, odd := transform(x, roots, 2*stride), transform(x[stride:], roots, 2*stride)
	for p := range even {
		turned := odd[p] * roots[p*stride]
		sums[p], sums[p+n/2] = even[p]+turned, even[p]-turned
	}
	return sums
}

// modes returns the c_0 … c_n for which samples on the circle are those of Re Σ c_p·u^-p.
func modes(samples []float64, roots []complex128, n int) []complex128 {
	c := transform(samples, roots, 1)[:n+1]
	for p := range c {
		c[p] *= complex(float64(min(p+1, 2))/float64(len(roots)), 0)
	}
	return c
}

// at returns 1/u and log|A·u| for the other shape, at the point u of the own boundary.
func (p *pair) at(u complex128) (v complex128, log float64) {
	au := p.apart + p.own.a*u + p.own.b*cmplx.Conj(u)
	if p.other.b != 0 {
		au *= (1 + cmplx.Sqrt(1-4*p.other.a*p.other.b/(au*au))) / 2
	}
	size := norm(au)
	return p.other.a * complex(real(au)/size, -imag(au)/size), math.Log(size)/2 + float64(p.exp)*math.Ln2
}

func newCorrector(ctx context.Context, pairs [][]pair, counts []int) (*corrector, error) {
	c := &corrector{pairs: pairs, starts: []int{0}, inverse: make([][]float64, len(pairs)), shift: math.Inf(-1)}
	for k, count := range counts {
		c.starts, c.circles = append(c.starts, c.starts[k]+count+1), append(c.circles, circle(sampleCount(count)))
		for _, p := range pairs[k] {
			c.shift = max(c.shift, float64(p.exp+4)*math.Ln2) // which makes the matrix definite
		}
	}
	err := loop.Each(ctx, len(pairs), func(k int) error {
		row := make([]float64, len(pairs))
		for i := range row {
			p := &pairs[k][i]
			if row[i] = -c.shift; i == k {
				row[i] += math.Log(cmplx.Abs(p.own.a)) + float64(p.exp)*math.Ln2
				continue
			}
			for _, u := range c.circles[k] {
				_, log := p.at(u)
				row[i] += log / float64(len(c.circles[k]))
			}
		}
		c.inverse[k] = row
		return nil
	})
	if err == nil {
		invertDefinite(c.inverse)
	}
	return c, err
}

// invertDefinite is Gauss-Jordan elimination in place.
func invertDefinite(rows [][]float64) {
	for k, pivot := range rows {
		scale := 1 / pivot[k]
		pivot[k] = 1
		for j := range pivot {
			pivot[j] *= scale
		}
		for i, row := range rows {
			if multiple := row[k]; i != k {
				row[k] = 0
				for j := range row {
					row[j] -= multiple * pivot[j]
				}
			}
		}
	}
}

// charges returns exponents with the sum 0, whose logarithms have the constant modes of x plus a level.
func (c *corrector) charges(x []complex128) (exponents []float64, level float64) {
	exponents, uniform := make([]float64, len(c.pairs)), make([]float64, len(c.pairs))
	var total, uniformTotal float64
	for k, row := range c.inverse {
		for i, entry := range row {
			exponents[k], uniform[k] = exponents[k]+entry*real(x[c.starts[i]]), uniform[k]+entry
		}
		total, uniformTotal = total+exponents[k], uniformTotal+uniform[k]
	}
	level = -total / uniformTotal
	for k := range exponents {
		exponents[k] += level * uniform[k]
	}
	return exponents, level
}

// apply returns x + K·x.
func (c *corrector) apply(ctx context.Context, x []complex128) ([]complex128, error) {
	exponents, _ := c.charges(x)
	y := slices.Clone(x)
	return y, loop.Each(ctx, len(c.pairs), func(k int) error {
		roots, mean := c.circles[k], 0.0
		samples := make([]float64, len(roots))
		for i := range c.pairs {
			p, terms := &c.pairs[k][i], x[c.starts[i]+1:c.starts[i+1]]
			for s := 0; s < len(roots) && i != k; s++ {
				v, log := p.at(roots[s])
				series := 0.0
				for n, power := 0, v; n < len(terms) && norm(power) > 0x1p-100; n, power = n+1, power*v {
					series += real(terms[n])*real(power) - imag(terms[n])*imag(power)
				}
				samples[s], mean = samples[s]+series+exponents[i]*log, mean+series
			}
		}
		own := y[c.starts[k]:c.starts[k+1]]
		others := modes(samples, roots, len(own)-1)
		others[0] = complex(mean/float64(len(roots)), 0)
		for p := range own {
			own[p] += others[p]
		}
		return nil
	})
}

func realDot(x, y []complex128) (sum float64) {
	for i := range x {
		sum += real(x[i])*real(y[i]) + imag(x[i])*imag(y[i])
	}
	return sum
}

func addMultiple(x []complex128, factor float64, y []complex128) {
	for i := range x {
		x[i] += complex(factor*real(y[i]), factor*imag(y[i]))
	}
}

const maxKrylov = 300

// solve is GMRES over the reals, until the residual has fallen by that factor or stalls.
func (c *corrector) solve(ctx context.Context, right []complex128, tolerance float64) ([]complex128, error) {
	var basis [][]complex128
	var columns [][]float64 // of the triangular factor
	var rotations [][2]float64
	next, size := right, math.Sqrt(realDot(right, right))
	rest := []float64{size}
	for j := 0; j < maxKrylov && size > 0 && math.Abs(rest[j]) > tolerance*math.Sqrt(realDot(right, right)); j++ {
		basis = append(basis, make([]complex128, len(right)))
		addMultiple(basis[j], 1/size, next)
		var err error
		if next, err = c.apply(ctx, basis[j]); err != nil {
			return nil, err
		}
		column := make([]float64, j+1)
		for i, vector := range basis {
			column[i] = realDot(next, vector)
			addMultiple(next, -column[i], vector)
		}
		for i, r := range rotations {
			column[i], column[i+1] = r[0]*column[i]+r[1]*column[i+1], r[0]*column[i+1]-r[1]*column[i]
		}
		size = math.Sqrt(realDot(next, next))
		diagonal := math.Hypot(column[j], size)
		r := [2]float64{column[j] / diagonal, size / diagonal}
		column[j], rest = diagonal, append(rest, -r[1]*rest[j])
		rest[j] *= r[0]
		columns, rotations = append(columns, column), append(rotations, r)
	}
	x := make([]complex128, len(right))
	for j, column := range slices.Backward(columns) {
		share := rest[j] / column[j]
		for i := range j {
			rest[i] -= share * column[i]
		}
		addMultiple(x, share, basis[j])
	}
	return x, nil
}
