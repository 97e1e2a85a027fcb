package algo

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"slices"

	"mpwalsh/mp"
	"mpwalsh/mp/loop"
)

// PlaneProblem is the system for centers anywhere in the plane. With
// Q(w) = ∏(w-a_k)^Counts[k], saddle w_j is a zero of Q′ of the order Multiplicities[j],
//
//	Q(w_j) = Heights[j],    and    Σ Counts[k]·a_k/n = Mean.
//
// It has many solutions. [PlanePreimage.Solve] follows a path to Walsh's.
type PlaneProblem[T any] struct {
	Counts         []int
	Multiplicities []int // their sum is one less than the number of centers
	Heights        []Scaled[T]
	Mean           mp.Complex[T]

	// Exponents, if not nil, are real and sum to 1. They and Levels replace Counts and Heights:
	// Σ Exponents[k]·log(w_j-a_k) = Levels[j], where each argument is the nearest to Phases[j][k].
	Exponents []T
	Levels    []mp.Complex[T]
	Phases    [][]float64
}

// terms counts those whose rounding errors a residual sums.
func (p PlaneProblem[T]) terms() int { return total(p.Counts) + 4*len(p.Exponents) }

// phasesAt continues the phases to a near iterate.
func (p PlaneProblem[T]) phasesAt(ar mp.Arithmetic[T], at PlaneIterate[T]) [][]float64 {
	phases := make([][]float64, len(p.Phases))
	centers := newCloud(ar, at.Centers)
	for j, saddle := range at.Saddles {
		rough := shadow(ar, saddle)
		phases[j] = make([]float64, len(at.Centers))
		for k, center := range at.Centers {
			if d := rough - centers.shadows[k]; norm(d) > resolution(rough) && norm(d) < 0x1p900 {
				phases[j][k] = turnNear(cmplx.Phase(d), p.Phases[j][k])
			} else {
				phases[j][k] = phaseNear(ar, mp.Over(ar).Sub(saddle, center), p.Phases[j][k])
			}
		}
	}
	return phases
}

// PlaneIterate is a set of centers with their distinct saddles.
type PlaneIterate[T any] struct{ Centers, Saddles []mp.Complex[T] }

// PlaneResult is the outcome of an iteration. After an error it shows how far that came.
type PlaneResult[T any] struct {
	PlaneIterate[T]
	// Counts are the multiplicities of the centers.
	Counts []int
	Steps  int
	// History holds the centers at the start and after each update.
	History [][]mp.Complex[T]
	// Accuracy is about how many bits of each distance between points are right, and
	// Lost how many bits of the precision do not count towards that.
	Accuracy, Lost int

	// The log2 size of the first step, taken or not, and the last estimate of the curvature.
	firstStep, curvature float64
}

// planeShape is what a Jacobian needs of a problem.
type planeShape struct {
	degree         int
	multiplicities []int
}

func (p PlaneProblem[T]) shape() planeShape {
	return planeShape{max(total(p.Counts), 1), p.Multiplicities}
}

func (p PlaneProblem[T]) validate(at PlaneIterate[T]) error {
	if p.Exponents != nil {
		if p.Counts != nil || len(p.Phases) != len(p.Levels) || slices.ContainsFunc(p.Phases, func(row []float64) bool { return len(row) != len(p.Exponents) }) {
			return errors.New("exponents need a phase for each level and center, and no counts")
		}
		p.Counts, p.Heights = ones(len(p.Exponents)), make([]Scaled[T], len(p.Levels))
	}
	switch {
	case len(p.Counts) == 0 || len(at.Centers) != len(p.Counts) || total(p.Multiplicities) != len(p.Counts)-1 ||
		len(at.Saddles) != len(p.Multiplicities) || len(p.Heights) != len(p.Multiplicities):
		return fmt.Errorf("%w: ℓ centers need saddles of the total multiplicity ℓ-1, each with a height", ErrComponents)
	case slices.Min(slices.Concat(p.Counts, p.Multiplicities)) < 1:
		return errors.New("every count and multiplicity must be positive")
	case slices.Max(slices.Concat(p.Counts, p.Multiplicities)) > maxDegree || total(p.Counts) == 0:
		return fmt.Errorf("a count or multiplicity may be at most %d", maxDegree)
	}
	return nil
}

func (r *PlaneResult[T]) move(plane mp.Plane[T], moves []mp.Complex[T]) {
	points, count := slices.Concat(r.Saddles, r.Centers), len(r.Saddles)
	for k, move := range moves {
		points[k] = plane.Add(points[k], move)
	}
	r.PlaneIterate = PlaneIterate[T]{Centers: points[count:], Saddles: points[:count:count]}
	r.Steps, r.History = r.Steps+1, append(r.History, r.Centers)
}

// PlaneNewton solves the problem from a start near a solution, in O(ℓ²) operations a
// step. It aims at that many correct bits in each distance between points; 0 asks for
// the full precision. It gives up where a step would change such a distance by half.
func PlaneNewton[T any](ctx context.Context, ar mp.Arithmetic[T], problem PlaneProblem[T], start PlaneIterate[T], accuracy int) (PlaneResult[T], error) {
	if accuracy <= 0 || accuracy > ar.Prec() {
		accuracy = ar.Prec()
	}
	return planeNewton(ctx, ar, problem, start, accuracy, -1)
}

// planeNewton takes no step whose log2 size is above longest.
func planeNewton[T any](ctx context.Context, ar mp.Arithmetic[T], problem PlaneProblem[T], start PlaneIterate[T], accuracy int, longest float64) (PlaneResult[T], error) {
	result := PlaneResult[T]{PlaneIterate: start, Counts: problem.Counts, History: [][]mp.Complex[T]{start.Centers}}
	if err := problem.validate(start); err != nil {
		return result, err
	}
	// A step of the size s changes the Jacobian by 2^curvature·s. In a ring of n points that
	// goes like the n-th power of the distances. Two Jacobians show whether it is so bad.
	worst := math.Log2(float64(problem.shape().degree))
	curvature, last := worst, 0.0
	var gains []complex128
	for range maxNewtonSteps {
		jac, err := linearize(ctx, ar, problem.shape(), result.PlaneIterate)
		if err != nil {
			return result, err
		}
		// Each residual sums the rounding errors of n factors.
		noise := jac.lost + math.Log2(float64(problem.terms())) - float64(ar.Prec())
		if !(noise < -4) {
			return result, errCrowded
		}
		moves, size, err := planeStep(ctx, ar, jac, problem, result.PlaneIterate)
		if result.Steps == 0 {
			result.firstStep = size
		} else {
			curvature = min(max(math.Log2(largestChange(gains, jac.gains))-last, 0), worst)
		}
		gains, result.curvature = jac.gains, curvature
		switch {
		case err != nil:
			return result, err
		case !(size <= max(longest, noise+2)):
			return result, fmt.Errorf("%w: the start is too far from a solution", ErrDiverged)
		}
		result.move(mp.Over(ar), moves)
		if reached := max(2*size+curvature+max(curvature-3, 0), noise); reached <= max(-float64(accuracy), noise) || size <= noise+2 {
			result.Accuracy, result.Lost = int(-reached), int(jac.lost)+1
			return result, nil
		}
		longest, last = size-0.7, size
	}
	return result, ErrDiverged
}

func largestChange(before, after []complex128) (change float64) {
	for j, x := range before {
		change = max(change, math.Hypot(real(after[j]-x), math.Remainder(imag(after[j]-x), 2*math.Pi)))
	}
	return change
}

// planeStep takes the residuals in ar, and solves with a Jacobian in any arithmetic.
func planeStep[T, S any](ctx context.Context, ar mp.Arithmetic[T], jac *jacobian[S], problem PlaneProblem[T], at PlaneIterate[T]) ([]mp.Complex[T], float64, error) {
	residuals, err := planeResiduals(ctx, ar, problem, at, jac.distances)
	if err != nil {
		return nil, 0, err
	}
	low := make([][]mp.Complex[S], len(residuals))
	for j, residual := range residuals {
		low[j] = convertPoints(ar, jac.ar, residual)
	}
	moves, size, err := jac.solve(ctx, low)
	return convertPoints(jac.ar, ar, moves), size, err
}

// RefinePlane takes a result on to that many correct bits in each distance, at no more
// precision than each step needs. The heights must have Lost more bits than that.
//
// Up to a few hundred bits, one Jacobian in float64 serves all steps, if the points
// allow it. Beyond that each step doubles the accuracy.
func RefinePlane(ctx context.Context, ar mp.Arithmetic[*big.Float], problem PlaneProblem[*big.Float], from PlaneResult[*big.Float], accuracy int) (PlaneResult[*big.Float], error) {
	const floatReach, floatLoss, guard = 640, 22, 16
	if err := problem.validate(from.PlaneIterate); err != nil {
		return from, err
	}
	if limit := 2 * loop.MaxBits; max(accuracy, from.Lost) > limit || from.Accuracy < -limit || from.Lost < 0 {
		return from, fmt.Errorf("%w: the accuracy or the lost bits are out of range", loop.ErrPrecision)
	}
	r, spare := from, from.Lost+guard+int(math.Log2(float64(problem.terms())))
	if r.Accuracy < min(accuracy, floatReach) && r.Accuracy >= 24 && r.Lost < floatLoss {
		low := PlaneIterate[float64]{convertPoints(ar, mp.Float64{}, r.Centers), convertPoints(ar, mp.Float64{}, r.Saddles)}
		jac, err := linearize(ctx, mp.Float64{}, problem.shape(), low)
		if err != nil {
			return r, err
		}
		last := 0.0
		for gain := min(r.Accuracy, 50-r.Lost); r.Accuracy < min(accuracy, floatReach) && gain >= 16; {
			work := ar.WithPrec(min(r.Accuracy+53, accuracy) + spare)
			moves, size, err := planeStep(ctx, work, jac, problem, r.PlaneIterate)
			if err != nil || !(size < last-8) {
				break // Newton's own steps take over, or report the error
			}
			r.History = nil
			r.move(mp.Over(work), moves)
			size = max(size, float64(spare-work.Prec()))
			gain, last = min(int(last-size), 50), size
			r.Accuracy = min(gain-int(size), work.Prec()-spare)
		}
	}
	for range 64 {
		if r.Accuracy >= accuracy {
			return r, nil
		}
		goal := accuracy
		for goal > max(2*r.Accuracy-8, 24) {
			goal = goal/2 + 4
		}
		goal = max(goal, r.Accuracy+1)
		work, low := ar.WithPrec(goal+spare), ar.WithPrec(goal/2+spare+r.Lost)
		jac, err := linearize(ctx, low, problem.shape(), r.PlaneIterate)
		if err != nil {
			return r, err
		}
		moves, size, err := planeStep(ctx, work, jac, problem, r.PlaneIterate)
		if err != nil {
			return r, err
		}
		if !(size < -2) {
			break
		}
		r.History = nil
		r.move(mp.Over(work), moves)
		r.Accuracy = int(min(float64(goal), -2*size))
	}
	return r, ErrDiverged
}
