package series

import (
	"math"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/ball64"
)

// envelope bounds Σ|c_n|·|f_1⋯f_n| in float64, although the c_n and the products may leave its range.
type envelope struct {
	// With t_n at least Σ|c_m| over m ≥ n, top is at least t_1, and ratios[n-1] at least t_(n+1)/t_n.
	top    float64
	ratios []float64
	picks  []int
}

func envelopeOf(terms []ball.Complex, picks []int) envelope {
	e := envelope{ratios: make([]float64, len(terms)), picks: picks}
	size := func(x ball.Ball) float64 { return ball64.Of(ball.Complex{Re: x}).Narrow().Upper() }
	var tail ball.Ball
	for n := len(terms) - 1; n >= 0; n-- {
		longer := bound.Add(tail, bound.Add(terms[n].Re.Abs(), terms[n].Im.Abs())).AbsUpper()
		if !tail.IsZero() {
			e.ratios[n] = size(bound.Quo(tail, longer))
		}
		tail = longer
	}
	e.top = size(tail)
	return e
}

// at takes bounds on the factors. It is at least the sum of the terms' sizes, or not finite.
func (e envelope) at(sizes []float64) (sum float64) {
	const least = 0x1p-500 // raising a term only adds to the bound, and prevents underflow
	term := e.top
	for n, pick := range e.picks {
		if term *= sizes[pick]; term < least {
			term = least
		}
		if sum, term = sum+term, term*e.ratios[n]; term < least && e.ratios[n] > 0 {
			term = least
		}
	}
	return 1.001 * sum
}

// factorSizes bounds each factor on a disc, by |f|² = 1 + (1-|b|²)·(|v|²-1)/|1-b·v|². That is far
// tighter near the circle than a quotient of discs. It is +Inf if the disc may hold a pole.
func factorSizes(sizes []float64, poles []complex128, v ball64.Complex) []float64 {
	const slack = 0x1p-48 // for the roundings of numbers near 1
	reach := v.Upper()
	rise := (reach - 1) * (reach + 1)
	for _, b := range poles {
		bottom := roughOne.Sub(ball64.Exact(b).Mul(v))
		depth, span := 1-ball64.Norm(b)+slack, bottom.Lower()
		if rise < 0 {
			depth, span = max(depth-2*slack, 0), bottom.Upper()
		}
		excess := depth * rise / (span * span)
		size := math.Sqrt(1+excess+slack*(1+math.Abs(excess))) * (1 + slack)
		if b == 0 {
			size = reach
		}
		if !(size <= math.MaxFloat64) {
			size = math.Inf(1)
		}
		sizes = append(sizes, size)
	}
	return sizes
}

// majorant bounds S_k, less its constant, on a disc that may reach beyond the circle. It is finite only if S_k is analytic there.
func (e *Evaluator) majorant(k int, v ball64.Complex) float64 {
	var room [32]float64
	return e.shapes[k].envelope.at(factorSizes(room[:0], e.Terms[k].Poles, v))
}
