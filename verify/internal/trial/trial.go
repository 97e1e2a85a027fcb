// Package trial runs the unproved methods on a set from end to end in one
// arithmetic, as another program would, and measures them against proved centers.
package trial

import (
	"context"
	"errors"
	"math/big"

	"mpwalsh/algo"
	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/green"
	"mpwalsh/verify/internal/enclose"
	"mpwalsh/verify/internal/shape"
)

// Method is an iteration for the centers.
type Method int

// The iterations. Paper is Kammerer's as the paper ran it, without a normal form.
const (
	Paper Method = iota
	Kammerer
	Newton
)

// Obstacle says why the method does not apply to a set, and is empty if it does.
func (m Method) Obstacle(s *shape.Shape) string {
	switch {
	case s.Layout == green.Single:
		return "the coefficients are neither real nor imaginary"
	case s.Layout == green.ConjugatePair && m != Newton:
		return "the components are not symmetric about the real line"
	case s.Counts == nil && m == Paper:
		return "the product form needs a polynomial"
	}
	return ""
}

// Data is what the iterations start from, in the coordinate (z-Origin)/2^Scale.
type Data[T any] struct {
	Problem   algo.Problem[T]
	Endpoints []T
	Origin    T
	Scale     int
	Layout    green.Layout
	Preimage  algo.Preimage[T] // of a polynomial set from Prepare
}

// Coefficients rounds P, which is real or i times real.
func Coefficients[T any](ar mp.Arithmetic[T], s *shape.Shape) algo.Polynomial[T] {
	p := algo.Polynomial[T]{Imaginary: s.Poly.IsImaginary()}
	for k := range s.Poly.Degree() + 1 {
		c := s.Poly.Coefficient(k)
		p.Coefficients = append(p.Coefficients, ar.Rat(new(big.Rat).Add(c.Re(), c.Im())))
	}
	return p
}

// Ends rounds the endpoints of a union of intervals.
func Ends[T any](ar mp.Arithmetic[T], s *shape.Shape) []T {
	ends := make([]T, len(s.Ends))
	for i, end := range s.Ends {
		ends[i] = ar.Rat(end)
	}
	return ends
}

// Prepare rounds the input, and does all further arithmetic in ar. It takes from
// the exact shape only the integers n_k and the layout.
func Prepare[T any](ctx context.Context, ar mp.Arithmetic[T], s *shape.Shape) (Data[T], error) {
	if s.Ends != nil {
		return FromEndpoints(ctx, ar, Ends(ar, s))
	}
	p := Coefficients(ar, s)
	critical, err := p.Critical(ctx, ar)
	if err != nil {
		return Data[T]{}, err
	}
	d := Data[T]{Origin: ar.Int(0), Layout: s.Layout}
	if d.Preimage, err = p.Preimage(ar, critical, s.Counts); err != nil {
		return d, err
	}
	d.Problem = d.Preimage.Problem(ar)
	d.Endpoints, err = p.Endpoints(ctx, ar, critical, d.Preimage)
	return d, err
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

// Enclosed rounds the proved data of a set, so that only an iteration is left to do.
// It is in the set's normal form if normal is set, and else in its own coordinate.
func Enclosed[T any](ctx context.Context, ar mp.Arithmetic[T], r *Reference, normal bool) (Data[T], error) {
	s, p := r.Solver.Shape, r.Lemniscate.Prec
	system := enclose.WithLevels(p, r.Lemniscate.System)
	ends, err := r.endpoints(ctx)
	d := Data[T]{Origin: ar.Rat(s.Origin.Re()), Scale: s.Scale, Layout: s.Layout}
	if !normal {
		actual := func(x ball.Ball) ball.Ball { return s.Actual(p, ball.Complex{Re: x}).Re }
		d.Origin, d.Scale, system.Mean = ar.Int(0), 0, actual(system.Mean)
		shift, levels, moved := p.Log(ball.Pow2(s.Scale)), system.Levels, ends
		system.Levels, ends = nil, nil
		for _, level := range levels {
			system.Levels = append(system.Levels, p.Add(level, shift))
		}
		for _, end := range moved {
			ends = append(ends, actual(end))
		}
	}
	d.Problem, d.Endpoints = enclose.ProblemIn(ar, system), mp.Convert(p, ar, ends)
	return d, err
}

// Outcome is the result of a run.
type Outcome struct {
	Steps int
	// History holds the centers at the start and after each update.
	History [][]ball.Complex
}

// Centers returns the last iterate.
func (o Outcome) Centers() []ball.Complex { return o.History[len(o.History)-1] }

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
	if d.Layout == green.ConjugatePair {
		start = algo.StartBetween(ar, []T{ar.Int(0)})
	}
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
		centers := make([]mp.Complex[T], len(iterate))
		for k, a := range iterate {
			center := mp.Over(ar).Real(ar.Ldexp(a, scale))
			if d.Layout == green.ConjugatePair {
				center.Re, center.Im = center.Im, center.Re
			}
			centers[k] = mp.Complex[T]{Re: ar.Add(d.Origin, ar.Ldexp(ar.Add(shift, center.Re), d.Scale)), Im: ar.Ldexp(center.Im, d.Scale)}
		}
		outcome.History = append(outcome.History, Exact(ar, centers))
	}
	return outcome, err
}

// Exact returns computed points as balls.
func Exact[T any](ar mp.Arithmetic[T], points []mp.Complex[T]) []ball.Complex {
	balls := make([]ball.Complex, len(points))
	for k, z := range points {
		balls[k] = enclose.PointIn(ar, ball.Prec(0), z)
	}
	return balls
}

// IsBreakdown tells the failure of a method, which is a result, from an error that
// should stop the caller.
func IsBreakdown(err error) bool {
	return errors.Is(err, algo.ErrDiverged) || errors.Is(err, algo.ErrOverflow) || errors.Is(err, algo.ErrComponents)
}
