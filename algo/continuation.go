package algo

import (
	"context"
	"errors"
	"math"

	"mpwalsh/mp"
	"mpwalsh/mp/loop"
)

const (
	// maxStageSteps bounds the Newton steps for one t, and quickStage is the number that
	// earns a longer stride.
	maxStageSteps, quickStage = 7, 4
	// shortestDescent is in bits of t.
	shortestDescent = 1.0 / 1024
	// stageGuardBits are kept beyond what the lightest center takes.
	stageGuardBits = 24
)

// StartByContinuation returns a start for [Newton], also where exponents are tiny or
// centers crowd. It needs Levels, for a set of a size near 1 about 0. It takes the precision
// that it needs, up to that of ar.
//
// It adds t to every exponent and lets t fall to 0. For a large t the centers are
// Chebyshev's points. Larger exponents only draw crowded centers apart, and the heavy
// centers settle before the light ones that depend on them.
func StartByContinuation[T any](ctx context.Context, ar mp.Arithmetic[T], problem Problem[T]) (Iterate[T], error) {
	count := len(problem.Exponents)
	if err := problem.validate(ar, count); err != nil {
		return Iterate[T]{}, err
	}
	if problem.Heights != nil {
		return Iterate[T]{}, errors.New("the continuation needs levels")
	}
	_, highest := ar.Frexp(mp.MaxAbs(ar, problem.Levels...))
	lightest, _ := exponentRange(ar, problem.Exponents)
	if max(highest, -lightest) > min(ar.Prec(), loop.MaxBits) {
		return Iterate[T]{}, errCrowded
	}
	// A stage has t = 2^-depth, and the last one has t = 0.
	depth, last, stride := -float64(max(highest, 0)+4), float64(3-min(lightest, 0)), 1.0
	at := chebyshevStart(ar.WithPrec(min(ar.Prec(), 53)), count)
	for depth < last {
		next := min(depth+stride, last)
		reached, steps, err := newStage(ar, problem, at, next, next == last).settle(ctx, at)
		switch {
		case ctx.Err() != nil:
			return at, ctx.Err()
		case err == nil:
			if at, depth = reached, next; steps <= quickStage {
				stride *= 1.5
			}
		case next-depth < shortestDescent:
			return at, err
		default:
			stride = (next - depth) / 2
		}
	}
	return at, nil
}

// chebyshevStart solves the problem with equal exponents, zero levels and the mean 0.
func chebyshevStart[T any](ar mp.Arithmetic[T], count int) (start Iterate[T]) {
	n := float64(count)
	for i := 1; i < 2*count; i++ {
		if x := ar.Float(-math.Exp2(1-1/n) * math.Cos(float64(i)*math.Pi/(2*n))); i%2 == 1 {
			start.Centers = append(start.Centers, x)
		} else {
			start.Saddles = append(start.Saddles, x)
		}
	}
	return start
}

// newStage returns Newton's method for the exponents m+2^-depth, or for m if the stage is
// the last. Its precision lets the crowding at the iterate double.
func newStage[T any](ar mp.Arithmetic[T], problem Problem[T], at Iterate[T], depth float64, last bool) newton[T] {
	_, size := ar.Frexp(mp.MaxAbs(ar, at.Centers...))
	nearest, _ := exponentRange(ar, gapsOf(ar, at.Centers))
	accuracy := max(int(depth), 0) + stageGuardBits
	ar = ar.WithPrec(min(ar.Prec(), 2*(accuracy+max(size-nearest, 0))+stageGuardBits))
	t := ar.Int(0)
	if !last {
		t = power2(ar, -depth)
	}
	heavier := Problem[T]{Levels: problem.Levels, Mean: problem.Mean}
	for _, m := range problem.Exponents {
		heavier.Exponents = append(heavier.Exponents, ar.Add(m, t))
	}
	n := newNewton(ar, ar, heavier, 2*accuracy)
	n.rough = ar
	return n
}

// settle takes full steps until one leaves the distances between centers and saddles nearly
// as they are. The residual is no guide: a good step for light centers raises it at the heavy ones.
func (n newton[T]) settle(ctx context.Context, start Iterate[T]) (at Iterate[T], steps int, err error) {
	ar := n.ar
	here, err := n.evaluate(ctx, start)
	for steps = 1; err == nil && steps <= maxStageSteps; steps++ {
		var step direction[T]
		if step, err = n.direction(ctx, here); err != nil {
			break
		}
		if !ar.Less(step.size, ar.Int(ar.Prec())) {
			return at, steps, errCrowded
		}
		before := here.distances(ar)
		if here, err = n.evaluate(ctx, n.move(here.Iterate, step, 0)); err != nil {
			break
		}
		changes := here.distances(ar)
		for i, d := range before {
			changes[i] = ar.Quo(ar.Sub(changes[i], d), d)
		}
		if ar.Less(mp.MaxAbs(ar, changes...), ar.Float(1.0/16)) {
			return here.Iterate, steps, nil
		}
	}
	if err == nil {
		err = ErrDiverged
	}
	return at, steps, err
}

// distances returns those of each saddle to its two centers.
func (at Iterate[T]) distances(ar mp.Arithmetic[T]) (distances []T) {
	for j, w := range at.Saddles {
		distances = append(distances, ar.Sub(w, at.Centers[j]), ar.Sub(at.Centers[j+1], w))
	}
	return distances
}
