package algo

import (
	"context"
	"fmt"
	"slices"

	"mpwalsh/mp"
	"mpwalsh/mp/loop"
)

const (
	maxNewtonSteps = 200
	maxHalvings    = 40
	// maxCollisions is how often a full step may shrink a gap to nothing, before that
	// is put down to the precision.
	maxCollisions = 4
)

var errCrowded = fmt.Errorf("%w: the centers are not distinct at this precision", ErrDiverged)

// Newton solves the problem from increasing starting centers, in O(ℓ²) operations
// a step. Starting saddles are optional.
//
// It aims at that many correct bits in each gap between centers; 0 asks for the
// full precision. Long steps go in the logarithms of the gaps and are halved until
// the residual falls, so the centers never lose their order.
//
// An exponent of 2^-b needs a start from [StartByContinuation], and an accuracy of 2b
// more bits, unless b is small.
func Newton[T any](ctx context.Context, ar mp.Arithmetic[T], problem Problem[T], start Iterate[T], accuracy int) (Result[T], error) {
	var result Result[T]
	if err := problem.validate(ar, len(start.Centers)); err != nil {
		return result, err
	}
	if accuracy <= 0 || accuracy > ar.Prec() {
		accuracy = ar.Prec()
	}
	n := newNewton(ar, half(ar, accuracy), problem, accuracy)
	if len(start.Saddles) != len(start.Centers)-1 {
		start.Saddles = start.Centers[1:] // outside their gaps, so they start in the middle
	}
	result.record(start)
	here, err := n.evaluate(ctx, start)
	for collisions := 0; err == nil && result.Steps < maxNewtonSteps; result.Steps++ {
		var step direction[T]
		if step, err = n.direction(ctx, here); err != nil {
			break
		}
		if n.within(step, accuracy/2) { // the next step would be of its square
			result.record(n.move(here.Iterate, step, 0))
			result.Steps++
			return result, nil
		}
		if !n.within(step, 8) && !mp.Increasing(ar, n.move(here.Iterate, step, 0).Centers) {
			if collisions++; collisions > maxCollisions {
				return result, errCrowded
			}
		}
		var moved bool
		if here, moved, err = n.search(ctx, here, step); err == nil && !moved {
			if result.Iterate = here.Iterate; n.within(step, accuracy/4) {
				return result, nil // only rounding errors are left
			}
			err = fmt.Errorf("%w: no step lowers the residual", ErrDiverged)
		}
		if err != nil {
			break
		}
		result.record(here.Iterate)
	}
	if err == nil {
		err = ErrDiverged
	}
	return result, err
}

type newton[T any] struct {
	ar, low   mp.Arithmetic[T]
	rough     mp.Arithmetic[T] // for the factors by which a long step changes the gaps
	problem   Problem[T]
	exponents []T // in the arithmetic low
	mass      T   // their sum
	accuracy  int
}

func newNewton[T any](ar, low mp.Arithmetic[T], problem Problem[T], accuracy int) newton[T] {
	n := newton[T]{ar: ar, low: low, rough: ar.WithPrec(min(ar.Prec(), 53)), problem: problem,
		exponents: rounded(low, problem.Exponents), mass: ar.Int(0), accuracy: accuracy}
	for _, m := range problem.Exponents {
		n.mass = ar.Add(n.mass, m)
	}
	return n
}

// position is an iterate with true saddles, and the residuals there.
type position[T any] struct {
	Iterate[T]
	curvatures, residuals []T
	norm                  T
}

// direction is a full Newton step, to be subtracted from the centers.
type direction[T any] struct {
	shifts    []T
	stretches []T // the relative change of each gap
	size      T   // the largest of those
}

func (n newton[T]) within(step direction[T], bits int) bool {
	return n.ar.Less(step.size, n.ar.Ldexp(n.ar.Int(1), -bits))
}

func (n newton[T]) evaluate(ctx context.Context, at Iterate[T]) (position[T], error) {
	if !mp.Increasing(n.ar, at.Centers) {
		return position[T]{}, errCrowded
	}
	count := len(at.Saddles)
	p := position[T]{Iterate: Iterate[T]{at.Centers, make([]T, count)}, curvatures: make([]T, count), residuals: make([]T, count)}
	sums := n.low.Cauchy(at.Centers, n.exponents)
	residual := n.problem.residuals(n.ar.WithPrec(min(n.ar.Prec(), n.accuracy+2*guardBits)), at.Centers)
	err := loop.Each(ctx, count, func(j int) error {
		p.Saddles[j], p.curvatures[j] = n.saddle(sums, at, j)
		p.residuals[j] = residual(j, p.Saddles[j])
		return nil
	})
	if err == nil {
		p.norm = mp.MaxAbs(n.ar, p.residuals...)
	}
	return p, err
}

// saddle tries polish first if the precision has bits to spare for its differences.
func (n newton[T]) saddle(sums func(T) (T, T), at Iterate[T], j int) (w, curvature T) {
	w = at.Saddles[j]
	if n.accuracy < n.ar.Prec() {
		var ok bool
		if w, curvature, ok = polish(n.ar, sums, at.Centers, j, w, n.accuracy/2); ok {
			return w, curvature
		}
	}
	return saddle(n.ar, sums, at.Centers, j, w, n.accuracy/2)
}

func (n newton[T]) direction(ctx context.Context, at position[T]) (step direction[T], err error) {
	ar := correctionArithmetic(n.ar, n.low, at.Centers)
	if step.shifts, err = solveCauchy(ctx, ar, at.Iterate, at.curvatures, at.residuals); err != nil {
		return step, err
	}
	for j := range at.Saddles {
		step.stretches = append(step.stretches,
			n.low.Quo(n.low.Sub(step.shifts[j], step.shifts[j+1]), n.low.Sub(at.Centers[j+1], at.Centers[j])))
	}
	if step.size = mp.MaxAbs(n.low, step.stretches...); !n.ar.Finite(step.size) {
		return step, ErrOverflow
	}
	return step, nil
}

// search halves the step until the residual falls.
func (n newton[T]) search(ctx context.Context, from position[T], step direction[T]) (to position[T], moved bool, err error) {
	tries := maxHalvings
	if n.within(step, n.accuracy/4) {
		tries = 1
	}
	for halvings := range tries {
		next := n.move(from.Iterate, step, halvings)
		if !mp.Increasing(n.ar, next.Centers) {
			continue
		}
		if to, err = n.evaluate(ctx, next); err != nil || n.ar.Less(to.norm, from.norm) {
			return to, true, err
		}
	}
	return from, false, nil
}

// move takes step/2^halvings and restores the mean. Each saddle keeps its
// relative place in its gap.
func (n newton[T]) move(from Iterate[T], step direction[T], halvings int) Iterate[T] {
	ar, low := n.ar, n.low
	centers, saddles := slices.Clone(from.Centers), make([]T, len(from.Saddles))
	if n.within(step, 8) { // exp(t) is 1+t to second order
		for k := range centers {
			centers[k] = ar.Sub(centers[k], ar.Ldexp(step.shifts[k], -halvings))
		}
	} else {
		for j, stretch := range step.stretches {
			gap := ar.Sub(from.Centers[j+1], from.Centers[j])
			centers[j+1] = ar.Add(centers[j], ar.Mul(gap, n.rough.Exp(ar.Ldexp(stretch, -halvings))))
		}
	}
	// Rounded exponents do not quite sum to 1, which matters after a very long step.
	drift := ar.Quo(n.problem.meanResidual(ar, centers), n.mass)
	for k := range centers {
		centers[k] = ar.Sub(centers[k], drift)
	}
	for j, w := range from.Saddles {
		place := low.Quo(low.Sub(w, from.Centers[j]), low.Sub(from.Centers[j+1], from.Centers[j]))
		saddles[j] = ar.Add(centers[j], ar.Mul(place, ar.Sub(centers[j+1], centers[j])))
	}
	return Iterate[T]{centers, saddles}
}
