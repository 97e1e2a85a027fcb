package fit

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"

	"mpwalsh/verify/internal/unproved/schwarz"
)

// boundary holds the samples of one shape, and its orthonormal terms there. Those are Takenaka's and
// Malmquist's: term n is P_(n-1)·√(1-|b|²)·v/(1-b·v).
//
// The samples are where a Blaschke product with each pole more than twice as often is constant. With
// the weights of Clark's quadrature, the real parts of the terms are then exactly orthogonal.
type boundary struct {
	poles []complex128
	picks []int
	// xs is u at the samples. For a figure it is ξ, a little outside.
	xs      []complex128
	roots   []complex128 // of u
	vs      []complex128 // 1/u
	weights []float64    // whose sum is 1
	// For each pole, the factor of P_n and that of an orthonormal term, at each sample.
	factors, kernels [][]complex128
}

// counts returns a function of how often each pole is picked.
func (b basis) counts(of func(picks float64) float64) []float64 {
	counts := make([]float64, len(b.poles))
	for _, pick := range b.picks {
		counts[pick]++
	}
	for i, count := range counts {
		counts[i] = of(count)
	}
	return counts
}

func newBoundary(b basis, f *schwarz.Figure) boundary {
	// The extra samples show the residual beyond the last term. Each sample of a figure gives two numbers.
	product := blaschke{b.poles, b.counts(func(picks float64) float64 {
		if f != nil {
			return picks + max(4, math.Ceil(picks/5))
		}
		return 2*picks + max(6, math.Ceil(picks/5))
	})}
	at := boundary{poles: b.poles, picks: b.picks}
	at.roots, at.vs, at.weights = product.samples()
	at.factors, at.kernels = factorsAt(b.poles, at.vs, nil), kernelsAt(b.poles, at.vs)
	for s, v := range at.vs {
		x := cmplx.Conj(v)
		if f != nil {
			x *= complex(1+min(at.weights[s]/2, b.rate/8, 0.06), 0)
			ratio, _ := f.At(1 / x)
			x *= ratio
		}
		at.xs = append(at.xs, x)
	}
	return at
}

// samples returns the points of the circle at which the product has one value, with their weights.
func (b blaschke) samples() (roots, vs []complex128, weights []float64) {
	counts, total := b.counts, floats.Sum(b.counts)
	phase := func(angle float64) (value, slope float64) {
		v := cmplx.Rect(1, -angle)
		for i, pole := range b.poles {
			d := 1 - pole*v
			value, slope = value+2*counts[i]*math.Atan2(imag(d), real(d)), slope+counts[i]*(1-norm(pole))/norm(d)
		}
		return value + total*angle, slope
	}
	angle := -math.Pi
	first, slope := phase(angle)
	for s := range int(total) {
		goal, low, high := first+2*math.Pi*(float64(s)+0.37), angle, math.Pi
		angle += 2 * math.Pi / slope
		for range 64 {
			if !(low < angle && angle < high) {
				angle = (low + high) / 2
			}
			var value float64
			if value, slope = phase(angle); value < goal {
				low = angle
			} else {
				high = angle
			}
			angle -= (value - goal) / slope
			if math.Abs(value-goal) < 1e-7+0x1p-50*slope {
				break
			}
		}
		_, slope = phase(angle)
		root := cmplx.Rect(1, angle/2)
		roots, vs, weights = append(roots, root), append(vs, cmplx.Conj(root)/root), append(weights, 1/slope)
	}
	return roots, vs, weights
}

// factorsAt returns those of each pole at each v. It uses the memory of an earlier result again.
func factorsAt(poles, vs []complex128, factors [][]complex128) [][]complex128 {
	for len(factors) < len(poles) {
		factors = append(factors, make([]complex128, len(vs)))
	}
	copy(factors[0], vs)
	for i, b := range poles[1:] {
		for s, v := range vs {
			factors[i+1][s] = quo(v-cmplx.Conj(b), 1-b*v)
		}
	}
	return factors
}

func kernelsAt(poles, vs []complex128) [][]complex128 {
	kernels := make([][]complex128, len(poles))
	for i, b := range poles {
		size := complex(math.Sqrt(1-norm(b)), 0)
		for _, v := range vs {
			kernels[i] = append(kernels[i], quo(size*v, 1-b*v))
		}
	}
	return kernels
}

// size is the number of real unknowns: the mean, and the two parts of each term.
func (at *boundary) size() int { return 1 + 2*len(at.picks) }

// project sets x to the unknowns whose sum is nearest to the values at the samples. Those of a figure
// are complex, as its terms may have no real part on a polyline. The others count only by their real parts.
func (at *boundary) project(x []float64, values []complex128, isFigure bool) {
	products := make([]complex128, len(values))
	x[0] = 0
	for s, value := range values {
		if !isFigure {
			value = complex(2*real(value), 0)
		}
		x[0], products[s] = x[0]+real(values[s])*at.weights[s], value*complex(at.weights[s], 0)
	}
	for n, pick := range at.picks {
		var sum complex128
		factors, kernels := at.factors[pick][:len(products)], at.kernels[pick][:len(products)]
		for s, product := range products {
			sum, products[s] = sum+product*kernels[s], product*factors[s]
		}
		x[1+2*n], x[2+2*n] = real(sum), -imag(sum)
	}
}

// nested returns the coefficients of the P_n for those of the orthonormal terms, as term n is
// (P_n + conj(b)·P_(n-1))/√(1-|b|²).
func (at *boundary) nested(x []float64) []complex128 {
	terms := make([]complex128, len(at.picks))
	for n, pick := range at.picks {
		b := at.poles[pick]
		terms[n] = complex(x[1+2*n], x[2+2*n]) * complex(1/math.Sqrt(1-norm(b)), 0)
		if n > 0 {
			terms[n-1] += cmplx.Conj(b) * terms[n]
		}
	}
	return terms
}

// floatSum is the terms of one shape in float64.
type floatSum struct {
	poles  []complex128
	picks  []int
	terms  []complex128
	tails  []float64
	origin complex128 // Σ c_n·P_n(0)
}

func newFloatSum(poles []complex128, picks []int, terms []complex128) floatSum {
	f := floatSum{poles: poles, picks: picks, terms: terms, tails: make([]float64, len(terms)+1)}
	for n := len(terms) - 1; n >= 0; n-- {
		f.tails[n] = f.tails[n+1] + math.Abs(real(terms[n])) + math.Abs(imag(terms[n]))
		f.origin = (f.origin + terms[n]) * -cmplx.Conj(poles[picks[n]])
	}
	return f
}

// kept returns how many terms matter beside an error, given bounds on the factors.
func (f *floatSum) kept(sizes []float64, negligible float64) (n int) {
	for product := 1.0; n < len(f.terms) && product*f.tails[n] > negligible; n++ {
		product *= sizes[f.picks[n]]
	}
	return n
}

// addTo adds the sum at some points, given their factors. It overwrites sums.
func (f *floatSum) addTo(values []complex128, factors [][]complex128, sums []complex128, negligible float64) {
	var room [64]float64
	sizes := room[:0]
	for _, row := range factors[:len(f.poles)] {
		largest := 0.0
		for _, factor := range row {
			if size := norm(factor); size > largest {
				largest = size
			}
		}
		sizes = append(sizes, math.Sqrt(largest))
	}
	clear(sums)
	for n := f.kept(sizes, negligible) - 1; n >= 0; n-- {
		c, row := f.terms[n], factors[f.picks[n]][:len(sums)]
		for s, sum := range sums {
			sums[s] = (sum + c) * row[s]
		}
	}
	for s, sum := range sums {
		values[s] += sum - f.origin
	}
}
