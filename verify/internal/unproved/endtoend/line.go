package endtoend

import (
	"context"
	"math/big"

	"mpwalsh/algo"
	"mpwalsh/mp"
	"mpwalsh/verify/internal/proved/intervals"
	"mpwalsh/verify/internal/proved/preimage"
)

// Data is what the iterations on the line start from, in the coordinate (z-Origin)/2^Scale.
type Data[T any] struct {
	Problem   algo.Problem[T]
	Endpoints []T
	Origin    T
	Scale     int
}

// Coefficients rounds P, which is real or i times real.
func Coefficients[T any](s *preimage.Set, round func(*big.Rat) T) algo.Polynomial[T] {
	p := algo.Polynomial[T]{Imaginary: s.Poly().IsImaginary()}
	for k := range s.Poly().Degree() + 1 {
		c := s.Poly().Coefficient(k)
		p.Coefficients = append(p.Coefficients, round(new(big.Rat).Add(c.Re(), c.Im())))
	}
	return p
}

// Ends rounds the endpoints of a union of intervals, by a function that keeps at most that many bits.
func Ends[T any](s *intervals.Set, bits int, round func(*big.Rat) T) []T {
	ends := make([]T, len(s.Ends))
	for i, end := range s.NearEnds(bits) {
		ends[i] = round(end)
	}
	return ends
}

// RealValues finds the critical points outside a set on the line, or between a conjugate
// pair, and their values. It starts from the rounded coefficients.
func RealValues[T any](ctx context.Context, ar mp.Arithmetic[T], s *preimage.Set) ([]T, algo.Preimage[T], error) {
	p := Coefficients(s, ar.Rat)
	critical, err := p.Critical(ctx, ar)
	if err != nil {
		return nil, algo.Preimage[T]{}, err
	}
	values, err := p.Preimage(ar, critical, countsOf(s))
	return critical, values, err
}

func countsOf(s *preimage.Set) []int {
	if s.IsConjugatePair() {
		return []int{s.Poly().Degree() / 2, s.Poly().Degree() / 2}
	}
	return s.Counts
}

// FromEndpoints prepares a union of intervals.
func FromEndpoints[T any](ctx context.Context, ar mp.Arithmetic[T], ends []T) (Data[T], error) {
	first, last := ends[0], ends[len(ends)-1]
	d := Data[T]{Origin: mp.Midpoint(ar, first, last)}
	if !ar.Finite(d.Origin) || !ar.Finite(ar.Sub(last, first)) {
		return d, algo.ErrOverflow
	}
	_, d.Scale = ar.Frexp(ar.Sub(last, d.Origin))
	mean := ar.Int(0)
	for _, end := range ends {
		normal := ar.Ldexp(ar.Sub(end, d.Origin), -d.Scale)
		d.Endpoints, mean = append(d.Endpoints, normal), ar.Add(mean, ar.Ldexp(normal, -1))
	}
	set, err := algo.GapZeros(ctx, ar, d.Endpoints, nil, ar.Prec())
	if err != nil {
		return d, err
	}
	for _, zero := range set.Zeros {
		mean = ar.Sub(mean, zero)
	}
	set, d.Problem.Levels, err = set.Measure(ctx)
	d.Problem.Exponents, d.Problem.Mean = set.Exponents, mean
	return d, err
}

// Run iterates from the paper's starting values.
func (d Data[T]) Run(ctx context.Context, ar mp.Arithmetic[T], method Method) (Outcome, error) {
	problem, shift, scale := d.Problem, ar.Int(0), 0
	if method != Paper {
		problem, scale = d.Problem.Normalized(ar)
		shift = d.Problem.Mean
	}
	ends := make([]T, len(d.Endpoints))
	for i, end := range d.Endpoints {
		ends[i] = ar.Ldexp(ar.Sub(end, shift), -scale)
	}
	start := algo.StartAtMidpoints(ar, ends)
	var result algo.Result[T]
	var err error
	switch method {
	case Paper:
		result, err = algo.Kammerer(ctx, ar, problem, start, algo.AsPublished)
	case Kammerer:
		result, err = algo.Kammerer(ctx, ar, problem, start, algo.Stable)
	default:
		result, err = algo.Newton(ctx, ar, problem, start, 0)
	}
	outcome := Outcome{Steps: result.Steps}
	for _, iterate := range result.History {
		centers := make([]T, len(iterate))
		for k, a := range iterate {
			centers[k] = ar.Add(d.Origin, ar.Ldexp(ar.Add(shift, ar.Ldexp(a, scale)), d.Scale))
		}
		outcome.History = append(outcome.History, Exact(ar, mp.Over(ar).Reals(centers)))
	}
	return outcome, err
}
