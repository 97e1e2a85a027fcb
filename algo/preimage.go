package algo

import (
	"context"
	"fmt"
	"math"
	"slices"

	"mpwalsh/mp"
	"mpwalsh/mp/loop"
)

// Preimage holds what the centers of P⁻¹([-1,1]) depend on, for a polynomial P
// of degree n that is real or i times real.
type Preimage[T any] struct {
	Counts    []int // n_k, the zeros in each component
	Lead      T     // |p_n|
	Mean      T     // μ = -p_(n-1)/(n·p_n)
	Values    []T   // |P(z_j)| at the critical points outside the set
	Imaginary bool  // P is i times real
}

// growth returns |P+√(P²-1)| at z_j. A value that rounding has pulled below 1
// counts as 1.
func (p Preimage[T]) growth(ar mp.Arithmetic[T], j int) T {
	v, one := p.Values[j], ar.Int(1)
	switch {
	case p.Imaginary:
		return ar.Add(v, ar.Hypot(v, one))
	case ar.Less(v, one):
		return one
	}
	return ar.Add(v, ar.Mul(ar.Sqrt(ar.Sub(v, one)), ar.Sqrt(ar.Add(v, one))))
}

// height returns |Q(w_j)/(2·p_n)|.
func (p Preimage[T]) height(ar mp.Arithmetic[T], j int) T {
	return ar.Quo(p.growth(ar, j), ar.Ldexp(p.Lead, 1))
}

// Problem returns the system for the centers (Theorem 2.4).
func (p Preimage[T]) Problem(ar mp.Arithmetic[T]) Problem[T] {
	n := ar.Int(total(p.Counts))
	problem := Problem[T]{Mean: p.Mean, Counts: p.Counts}
	for _, count := range p.Counts {
		problem.Exponents = append(problem.Exponents, ar.Quo(ar.Int(count), n))
	}
	logLead := ar.Log(ar.Ldexp(p.Lead, 1))
	for j := range p.Values {
		problem.Levels = append(problem.Levels, ar.Quo(ar.Sub(ar.Log(p.growth(ar, j)), logLead), n))
	}
	return problem
}

// Polynomial is P by its monomial coefficients, lowest degree first. If
// Imaginary is set, P is i times that.
type Polynomial[T any] struct {
	Coefficients []T
	Imaginary    bool
}

// bound is the size of a real value at which it leaves the set.
func (p Polynomial[T]) bound(ar mp.Arithmetic[T]) T {
	if p.Imaginary {
		return ar.Int(0)
	}
	return ar.Int(1)
}

// Critical returns the critical points outside the set, from left to right, all
// in the arithmetic ar. A critical value counts as outside if it is so by more
// than the rounding errors of computing it.
func (p Polynomial[T]) Critical(ctx context.Context, ar mp.Arithmetic[T]) ([]T, error) {
	if !ar.Finite(mp.MaxAbs(ar, p.Coefficients...)) {
		return nil, ErrOverflow
	}
	plane := mp.Over(ar)
	points, err := Roots(ctx, ar, plane.Reals(derivative(ar, p.Coefficients)), nil)
	if err != nil {
		return nil, err
	}
	coefficients, sizes := plane.Reals(p.Coefficients), make([]T, len(p.Coefficients))
	for k, c := range p.Coefficients {
		sizes[k] = ar.Abs(c)
	}
	var outside []T
	for _, z := range points {
		value, _ := hornerComplex(plane, coefficients, z)
		noise := ar.Ldexp(ar.Add(ar.Int(1), horner(ar, sizes, plane.Abs(z))), 2-ar.Prec())
		if ar.Less(ar.Add(p.bound(ar), noise), ar.Abs(value.Re)) {
			outside = append(outside, z.Re)
		}
	}
	slices.SortFunc(outside, func(x, y T) int { return ar.Sign(ar.Sub(x, y)) })
	return outside, nil
}

// Polish improves guesses of simple real critical points by Newton's method.
func (p Polynomial[T]) Polish(ar mp.Arithmetic[T], guesses []T) []T {
	slope := derivative(ar, p.Coefficients)
	curve := derivative(ar, slope)
	polished := rounded(ar, guesses)
	for j, x := range polished {
		// It stops when the steps no longer shrink, so in noise it stays near the guess.
		var last T
		for i := range 64 {
			step := ar.Quo(horner(ar, slope, x), horner(ar, curve, x))
			if !ar.Finite(step) || i > 0 && !ar.Less(ar.Ldexp(ar.Abs(step), 1), last) {
				break
			}
			x, last = ar.Sub(x, step), ar.Abs(step)
		}
		polished[j] = x
	}
	return polished
}

// Preimage evaluates P at its critical points outside the set. It fails with
// [ErrComponents] unless the counts are one more than those.
func (p Polynomial[T]) Preimage(ar mp.Arithmetic[T], critical []T, counts []int) (Preimage[T], error) {
	n := len(p.Coefficients) - 1
	if len(critical)+1 != len(counts) || n < 1 {
		return Preimage[T]{}, fmt.Errorf("%w: found %d, not %d", ErrComponents, len(critical)+1, len(counts))
	}
	lead := p.Coefficients[n]
	set := Preimage[T]{Counts: counts, Lead: ar.Abs(lead), Imaginary: p.Imaginary,
		Mean: ar.Quo(p.Coefficients[n-1], ar.Mul(ar.Int(-n), lead))}
	for _, z := range critical {
		set.Values = append(set.Values, ar.Abs(horner(ar, p.Coefficients, z)))
	}
	return set, nil
}

// Endpoints returns the ends b_1 … b_2ℓ of the set's trace on the real line, by
// bisection to about 60 bits. Each component must be symmetric about that line.
func (p Polynomial[T]) Endpoints(ctx context.Context, ar mp.Arithmetic[T], critical []T, set Preimage[T]) ([]T, error) {
	// A connected set is within 4 times its capacity of each point of its hull.
	logReach := ar.Quo(ar.Log(ar.Ldexp(set.Lead, 1)), ar.Int(-total(set.Counts)))
	highest := math.Inf(-1)
	for _, level := range append(set.Problem(ar).Levels, logReach) {
		highest = max(highest, mp.ToFloat64(ar, level))
	}
	if math.IsNaN(highest) {
		return nil, ErrOverflow
	}
	reach := ar.Ldexp(ar.Int(1), int(min(max(highest/math.Ln2, -1e9), 1e9))+4)
	outside := slices.Concat([]T{ar.Sub(set.Mean, reach)}, critical, []T{ar.Add(set.Mean, reach)})
	slope := derivative(ar, p.Coefficients)
	// edge goes from a point outside the set to where |P| has fallen to the bound.
	edge := func(from, to T) T {
		sign, heading := ar.Sign(horner(ar, p.Coefficients, from)), ar.Sign(ar.Sub(to, from))
		for range min(ar.Prec()+8, 61) {
			x := mp.Midpoint(ar, from, to)
			if ar.Less(p.bound(ar), ar.Mul(ar.Int(sign), horner(ar, p.Coefficients, x))) &&
				ar.Sign(horner(ar, slope, x)) == -sign*heading {
				from = x
			} else {
				to = x
			}
		}
		return to
	}
	endpoints := make([]T, 2*len(critical)+2)
	return endpoints, loop.Each(ctx, len(critical)+1, func(k int) error {
		endpoints[2*k], endpoints[2*k+1] = edge(outside[k], outside[k+1]), edge(outside[k+1], outside[k])
		return nil
	})
}
