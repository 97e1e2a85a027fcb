// Package endtoend runs the unproved methods on a set from end to end in one
// arithmetic, as another program would, and measures them against proved centers.
package endtoend

import (
	"context"
	"errors"
	"math/big"

	"mpwalsh/algo"
	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/analysis"
	"mpwalsh/verify/internal/unproved/guess"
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
func (m Method) Obstacle(s *analysis.Shape) string {
	switch {
	case s.Figures != nil && m != Newton:
		return "the set is not given by intervals or a polynomial"
	case s.Line == nil && m != Newton:
		return "the components are not each symmetric about the real line"
	case !s.IsPreimage() && m == Paper:
		return "the product form needs a polynomial"
	}
	return ""
}

// Start is a set as one arithmetic holds it, ready for the methods that apply.
type Start[T any] interface {
	Run(ctx context.Context, ar mp.Arithmetic[T], method Method) (Outcome, error)
}

// Data is what the iterations on the line start from, in the coordinate (z-Origin)/2^Scale.
type Data[T any] struct {
	Problem   algo.Problem[T]
	Endpoints []T
	Origin    T
	Scale     int
}

// Coefficients rounds P, which is real or i times real.
func Coefficients[T any](s *analysis.Shape, round func(*big.Rat) T) algo.Polynomial[T] {
	p := algo.Polynomial[T]{Imaginary: s.Poly.IsImaginary()}
	for k := range s.Poly.Degree() + 1 {
		c := s.Poly.Coefficient(k)
		p.Coefficients = append(p.Coefficients, round(new(big.Rat).Add(c.Re(), c.Im())))
	}
	return p
}

// Ends rounds the endpoints of a union of intervals, by a function that keeps at most that many bits.
func Ends[T any](s *analysis.Shape, bits int, round func(*big.Rat) T) []T {
	ends := make([]T, len(s.Ends))
	for i, end := range s.NearEnds(bits) {
		ends[i] = round(end)
	}
	return ends
}

// Prepare rounds the input, and does all further arithmetic in ar. On the line it takes
// only the integers n_k from the exact shape; for the plane see [FromCoefficients] and [FromShapes].
func Prepare[T any](ctx context.Context, ar mp.Arithmetic[T], r *Reference) (Start[T], error) {
	s := r.Solver.Shape
	switch {
	case s.Ends != nil:
		return FromEndpoints(ctx, ar, Ends(s, ar.Prec(), ar.Rat))
	case s.Figures != nil:
		return FromShapes(ar, r, Outlines(s, ar.Prec(), ar.Rat))
	case s.Line == nil:
		return FromCoefficients(ctx, ar, ar, r, ComplexCoefficients(s, ar.Rat))
	}
	critical, preimage, err := RealValues(ctx, ar, s)
	if err != nil {
		return nil, err
	}
	d := Data[T]{Origin: ar.Int(0), Problem: preimage.Problem(ar)}
	d.Endpoints, err = Coefficients(s, ar.Rat).Endpoints(ctx, ar, critical, preimage)
	return d, err
}

// RealValues finds the critical points outside a set on the line, or between a conjugate
// pair, and their values. It starts from the rounded coefficients.
func RealValues[T any](ctx context.Context, ar mp.Arithmetic[T], s *analysis.Shape) ([]T, algo.Preimage[T], error) {
	p := Coefficients(s, ar.Rat)
	critical, err := p.Critical(ctx, ar)
	if err != nil {
		return nil, algo.Preimage[T]{}, err
	}
	preimage, err := p.Preimage(ar, critical, countsOf(s))
	return critical, preimage, err
}

func countsOf(s *analysis.Shape) []int {
	if s.IsConjugatePair() {
		return []int{s.Poly.Degree() / 2, s.Poly.Degree() / 2}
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

// Enclosed rounds the proved data of a set, so that only an iteration is left to do.
// It is in the set's normal form if normal is set, and else in its own coordinate.
func Enclosed[T any](ctx context.Context, ar mp.Arithmetic[T], r *Reference, normal bool) (Start[T], error) {
	s, p := r.Solver.Shape, r.Lemniscate.Prec
	if s.Figures != nil {
		return slitData[T]{frameOf(ar, r), guess.SlitsIn(ar, r.series)}, nil
	}
	if s.Line == nil {
		return PlaneData[T]{frame[T]{r, guess.PointIn(p, ar, s.Actual(p, ball.Complex{}))}, guess.PreimageIn(ar, r.field)}, nil
	}
	system := r.system.WithLevels(p)
	ends, err := r.endpoints(ctx)
	d := Data[T]{Origin: ar.Rat(s.Origin.Re()), Scale: s.Scale}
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
	d.Problem, d.Endpoints = guess.ProblemIn(ar, system), mp.Convert(p, ar, ends)
	return d, err
}

// Outcome is the result of a run.
type Outcome struct {
	Steps int
	// History holds the centers at the start and after each update.
	History [][]ball.Complex
	// Capacity and Exponents come only from the series for shapes, in the order of the shapes.
	Capacity  ball.Ball
	Exponents []ball.Ball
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

// Exact returns computed points as balls.
func Exact[T any](ar mp.Arithmetic[T], points []mp.Complex[T]) []ball.Complex {
	return guess.PointsIn(ar, ball.Prec(0), points)
}

// IsBreakdown tells the failure of a method, which is a result, from an error that
// should stop the caller.
func IsBreakdown(err error) bool {
	return errors.Is(err, algo.ErrDiverged) || errors.Is(err, algo.ErrOverflow) || errors.Is(err, algo.ErrComponents)
}
