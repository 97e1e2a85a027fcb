package schwarz

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"mpwalsh/algo"
	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/shapes/exterior"
)

// Solution holds the gaps between the prevertices, from the corner First on. The last gap is the largest.
type Solution[T any] struct {
	First       int
	Gaps        []T
	LogCapacity T
	// Accuracy is about -log2 of the relative error in a gap.
	Accuracy int

	inverse *mat.Dense // of the Jacobian
}

// narrowest is the least gap that the proofs can take.
const narrowest = 0x1p-340

// ErrCrowded refuses a polygon whose prevertices are too close.
var ErrCrowded = errors.New("its prevertices crowd to within 1e-100, as they do in a notch over 70 times as deep as wide")

// loosest is the most by which an error in the sides may grow in the gaps, so that float64 can invert the Jacobian.
const loosest = 0x1p38

// ErrLoose refuses a polygon past that.
var ErrLoose = errors.New("it closes or folds to within about 1e-11 of its size, so that its sides hardly fix its prevertices")

// exact converts to and from balls, which no precision limits.
const exact = ball.Prec(0)

// In converts a solution.
func In[S, T any](from mp.Arithmetic[S], to mp.Arithmetic[T], s Solution[S]) Solution[T] {
	return Solution[T]{s.First, mp.Convert(from, to, s.Gaps), to.FromBig(from.ToBig(s.LogCapacity)), s.Accuracy, s.inverse}
}

// Guess is what the proof takes.
func (s Solution[T]) Guess(ar mp.Arithmetic[T]) exterior.Guess {
	balls := In(ar, exact, s)
	g := exterior.Guess{First: s.First, Gaps: balls.Gaps[:len(s.Gaps)-1], LogCapacity: balls.LogCapacity}
	for i := range s.Gaps {
		g.Inverse = append(g.Inverse, s.inverse.RawRowView(i))
	}
	return g
}

// Solve goes on from a solution, or begins afresh if that is empty, until it has an accuracy or all that the arithmetic gives.
//
// It is Newton's method on the logarithms of the sides and of the gaps, which are nearly linear in each other
// where the prevertices crowd. The first steps are damped, and in float64.
func Solve[T any](ctx context.Context, ar mp.Arithmetic[T], p exterior.Polygon, s Solution[T], accuracy int) (_ Solution[T], err error) {
	if s.Gaps == nil {
		rough, err := search(ctx, p)
		if err != nil {
			return s, err
		}
		s = In(mp.Float64{}, ar, rough)
	}
	if _, isFloat := any(ar).(mp.Float64); isFloat {
		return s, nil
	}
	accuracy, s.Gaps = min(accuracy, ar.Prec()-4), slices.Clone(s.Gaps)
	for range 64 {
		if s.Accuracy >= accuracy {
			return s, nil
		}
		if err := s.improve(ctx, ar, p.From(s.First), accuracy); err != nil {
			return s, err
		}
	}
	return s, fmt.Errorf("%w: the prevertices stay at %d bits", algo.ErrDiverged, s.Accuracy)
}

// gain is the bits that a step with the Jacobian of float64 may be trusted for.
func (s *Solution[T]) gain() int { return max(47-math.Ilogb(mat.Norm(s.inverse, math.Inf(1))), 8) }

// improve takes one step. That doubles the accuracy while much is missing, and otherwise keeps the Jacobian.
func (s *Solution[T]) improve(ctx context.Context, ar mp.Arithmetic[T], p exterior.Polygon, accuracy int) error {
	n, gain := len(p), s.gain()
	goal := accuracy - (accuracy-s.Accuracy-1)/gain*gain
	isLong := accuracy-s.Accuracy > 5*gain && s.Accuracy > 2*gain
	if isLong {
		for goal = accuracy; goal > 2*s.Accuracy-8; {
			goal = goal/2 + 4
		}
	}
	goal = max(goal, min(s.Accuracy+gain, accuracy))
	balls, prec := In(ar, exact, *s), ball.Prec(goal+64)
	misses, err := p.Misses(ctx, balls.Gaps[:n-1], balls.LogCapacity, goal+52-gain)
	if err != nil {
		return err
	}
	var jacobian [][]ball.Ball
	if points, _, ok := p.Prevertices(balls.Gaps[:n-1], goal-s.Accuracy+56-gain); isLong && ok {
		_, slopes, err := points.Sides(ctx, true)
		if err != nil {
			return err
		}
		for _, row := range slopes {
			var entries []ball.Ball
			for k, slope := range row {
				entries = append(entries, prec.Mul(slope.Ball().Re, balls.Gaps[k]).Mid())
			}
			jacobian = append(jacobian, append(entries, prec.Int(1)))
		}
	}
	step, rest, passes := s.divide(misses), slices.Clone(misses), 0
	known := -mp.MaxAbs(prec, step...).Log2()
	for ; jacobian != nil && passes*gain < goal-known; passes++ {
		for j, row := range jacobian {
			rest[j] = prec.Sub(misses[j], mp.Dot(prec, row, step))
		}
		for k, change := range s.divide(rest) {
			step[k] = prec.Add(step[k], change).Mid()
		}
	}
	if !mp.MaxAbs(prec, step...).Finite() || known < 4 {
		return fmt.Errorf("%w: the integrals over the sides are lost", algo.ErrDiverged)
	}
	left := ar.Ldexp(ar.Pi(), 1)
	for k, change := range mp.Convert(exact, ar, step) {
		if k == n-1 {
			s.Gaps[k], s.LogCapacity = ar.Mid(left), ar.Mid(ar.Sub(s.LogCapacity, change))
		} else {
			s.Gaps[k] = ar.Mid(ar.Sub(s.Gaps[k], ar.Mul(s.Gaps[k], change)))
			left = ar.Sub(left, s.Gaps[k])
		}
	}
	s.Accuracy = min(goal, min(known, goal)+(passes+1)*gain, 2*min(known, goal))
	return nil
}

// divide multiplies by the inverse, in float64 and whatever the scale.
func (s *Solution[T]) divide(misses []ball.Ball) []ball.Ball {
	exp, x := max(mp.MaxAbs(ball.Prec(64), misses...).Log2(), -1<<24), mat.NewVecDense(len(misses), nil)
	for j, miss := range misses {
		x.SetVec(j, floatOf(miss.Ldexp(-exp)))
	}
	var y mat.VecDense
	y.MulVec(s.inverse, x)
	step := mp.Convert(mp.Float64{}, exact, y.RawVector().Data)
	for k := range step {
		step[k] = step[k].Ldexp(exp)
	}
	return step
}
