// Package fit finds, without proof, a series for the potential of disjoint shapes.
//
// The terms of a shape are products of Blaschke factors, whose poles it puts where the residual asks
// for them. A stage adds terms, takes the residual in the full precision, and corrects all
// coefficients in float64. Earlier terms stay, so each stage goes on from the last.
package fit

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"mpwalsh/algo"
	"mpwalsh/mp"
	"mpwalsh/mp/green"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/shapes/series"
)

// Result is a series as package series defines it, in any arithmetic.
type Result[T any] struct {
	Shapes []green.Shape[T]
	// Paths has the Path and the Map of each shape that is a figure. It may be empty.
	Paths        []series.Outline
	Exponents    []T
	Coefficients [][]mp.Complex[T]
	LogCapacity  T
	// Accuracy is about -log2 of the residual, and Steps counts the stages.
	Accuracy, Steps int

	layout *layout
	bases  []basis
	dense  int // the most terms of a shape in a dense block
	nodes  func() [][]series.Node
}

// A dense block starts with some terms of each shape, and grows to the most that fit in about 200 MB.
const firstDense, maxDense = 96, 768

// Solve goes on from a result, or begins afresh if that has only Shapes, until the real part of the
// series is constant on the boundaries to about 2^-accuracy. 0 asks for all that the precision gives.
// The shapes must be of a size near 1. Some that are too close give a [*CloseError].
func Solve[T any](ctx context.Context, ar mp.Arithmetic[T], start Result[T], accuracy int) (Result[T], error) {
	r, err := start.solved(ctx, ar, accuracy)
	if err == nil && (r.nodes == nil || r.Steps > start.Steps) {
		done := r
		r.nodes = sync.OnceValue(func() [][]series.Node { return done.nodesFor(ar, done.Accuracy+nodeMargin) })
	}
	return r, err
}

func (r Result[T]) solved(ctx context.Context, ar mp.Arithmetic[T], accuracy int) (Result[T], error) {
	r, err := r.prepared(ar)
	if err != nil {
		return r, err
	}
	toTheEnd := accuracy <= 0 || accuracy > ar.Prec()-4
	if toTheEnd {
		accuracy = ar.Prec() - 4
	}
	stalls := 0
	for range 100 + accuracy/4 {
		if r.Accuracy >= accuracy {
			return r, nil
		}
		stages := (accuracy-r.Accuracy-1)/r.layout.gain + 1
		goal := r.Accuracy + (accuracy-r.Accuracy+stages-1)/stages
		if err := r.affordable(accuracy); err != nil {
			return r, err
		}
		for k := range r.bases {
			r.bases[k].extend(float64(-goal))
		}
		before := r.Accuracy
		size, err := r.correct(ctx, ar, goal)
		if err != nil {
			return r, err
		}
		// The rounding errors of an arithmetic show as a residual that the last stage should have removed.
		if toTheEnd && size < before-3 && before > accuracy-r.layout.closeness-12 {
			return r, nil
		}
		if stalls++; r.Accuracy > before {
			stalls = 0
		} else if stalls > 12 {
			break
		}
	}
	return r, fmt.Errorf("%w: the residual of the series stays near 2^-%d", algo.ErrDiverged, r.Accuracy)
}

// Rough is [Solve] as far as float64 residuals go, or only until the rates show if necks make that costly.
func Rough[T any](ctx context.Context, ar mp.Arithmetic[T], start Result[T]) (Result[T], error) {
	r, err := start.prepared(ar)
	if err != nil {
		return r, err
	}
	if len(r.layout.close) > 1 {
		return Solve(ctx, ar, r, min(r.layout.gain, 12))
	}
	return Solve(ctx, ar, r, r.layout.gain)
}

// prepared copies a start, so that the stages do not change it.
func (r Result[T]) prepared(ar mp.Arithmetic[T]) (_ Result[T], err error) {
	if r.layout == nil {
		count := len(r.Shapes)
		if r.layout, err = layoutOf(r.outlines(ar)); err != nil {
			return r, err
		}
		r.Exponents, r.LogCapacity = slices.Repeat([]T{ar.Int(0)}, count), ar.Int(0)
		r.Exponents[0], r.Coefficients, r.bases = ar.Int(1), make([][]mp.Complex[T], count), make([]basis, count)
		r.dense = firstDense
		for k := range r.bases {
			r.bases[k] = newBasis(r.layout, k)
		}
	}
	if len(r.Shapes) == 1 { // which needs no terms
		r.LogCapacity, r.Accuracy = ar.Mid(ar.Log(mp.Over(ar).Abs(r.Shapes[0].A))), ar.Prec()
	}
	r.Exponents, r.Coefficients, r.bases = slices.Clone(r.Exponents), slices.Clone(r.Coefficients), slices.Clone(r.bases)
	for k := range r.bases {
		r.bases[k] = r.bases[k].clone()
	}
	return r, nil
}

// correct takes one stage towards a goal. It returns -log2 of the residual before it.
func (r *Result[T]) correct(ctx context.Context, ar mp.Arithmetic[T], goal int) (int, error) {
	sum := ar.Int(0)
	for _, m := range r.Exponents[1:] {
		sum = ar.Add(sum, m)
	}
	r.Exponents[0] = ar.Mid(ar.Sub(ar.Int(1), sum))
	s, err := newSystem(ctx, r.layout, r.bases, r.dense)
	if err != nil {
		return 0, err
	}
	residuals, exp, err := r.residuals(ctx, ar, s, goal)
	if err != nil {
		return 0, err
	}
	gain := min(max(goal+exp, 0), r.layout.gain) + 3
	change, err := s.solve(ctx, residuals, math.Ldexp(1, -gain))
	if err != nil {
		return 0, err
	}
	if s.steps > 30+r.dense/3 { // a larger block then costs less than they do
		r.dense = min(2*r.dense, maxDense)
	}
	r.subtract(ar, change, exp)
	if !ar.Finite(r.LogCapacity) {
		return 0, algo.ErrOverflow
	}
	worst := math.Inf(-1)
	err = loop.Each(ctx, len(r.bases), func(k int) error {
		r.bases[k].observe(&s.boundaries[k], change.rest[k], float64(exp), float64(exp-gain+1))
		return nil
	})
	for _, b := range r.bases {
		worst = max(worst, b.level)
	}
	r.Accuracy, r.Steps = int(math.Floor(-worst)), r.Steps+1
	return -exp, err
}

// subtract takes a change in units of 2^exp. Orthonormal term n is w·(P_n + conj(b)·P_(n-1)).
func (r *Result[T]) subtract(ar mp.Arithmetic[T], change correction, exp int) {
	plane := mp.Over(ar)
	scaled := func(z complex128) mp.Complex[T] { return plane.Ldexp(pointOf(ar, z), exp) }
	r.LogCapacity = ar.Mid(ar.Sub(r.LogCapacity, ar.Ldexp(ar.Float(change.level), exp)))
	for k, b := range r.bases {
		r.Exponents[k] = ar.Mid(ar.Sub(r.Exponents[k], ar.Ldexp(ar.Float(change.exponents[k]), exp)))
		terms := slices.Repeat([]mp.Complex[T]{pointOf(ar, 0)}, len(b.picks))
		copy(terms, r.Coefficients[k])
		for n, c := range change.terms[k] {
			terms[n] = plane.Mid(plane.Sub(terms[n], scaled(c)))
		}
		r.Coefficients[k] = terms
	}
}

func pointOf[T any](ar mp.Arithmetic[T], z complex128) mp.Complex[T] {
	return mp.Complex[T]{Re: ar.Float(real(z)), Im: ar.Float(imag(z))}
}

func shadowOf[T any](ar mp.Arithmetic[T], z mp.Complex[T]) complex128 {
	return complex(mp.ToFloat64(ar, z.Re), mp.ToFloat64(ar, z.Im))
}
