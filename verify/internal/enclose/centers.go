// Package enclose drives the solver and the proof: it finds approximations with
// package algo, at the precision asked for, and has package proof enclose them.
//
// Results are in the normal form of their shape. Errors may come from loop.More.
package enclose

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/bits"

	"mpwalsh/algo"
	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/green"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/shape"
	"mpwalsh/verify/proof"
	"mpwalsh/verify/set"
)

// Solver encloses the centers of one set. It keeps its work for later calls, so it
// is not safe for concurrent use.
type Solver struct {
	*shape.Shape
	// Hint may hold guesses of the centers. Nothing relies on them.
	Hint []ball.Ball

	iterate  algo.Iterate[*big.Float]
	accuracy int // of the iterate, in bits of each gap
	best     *Lemniscate
}

// NewSolver analyses a set.
func NewSolver(ctx context.Context, s set.Set) (*Solver, error) {
	if p, isPreimage := s.Polynomial(); isPreimage {
		analysed, err := shape.OfPreimage(ctx, p)
		return &Solver{Shape: analysed}, err
	}
	ends := s.Endpoints()
	if len(ends) == 0 {
		return nil, errors.New("no set was given")
	}
	return &Solver{Shape: shape.OfIntervals(ends)}, ctx.Err()
}

// Lemniscate encloses the lemniscate of a set.
type Lemniscate struct {
	shape.System
	Prec    ball.Prec
	Centers []ball.Complex
	// roots solve the system: the centers, but for the turn of a conjugate pair.
	roots []ball.Ball
	bits  int
}

// BitsFor returns the precision that usually gives the centers that many digits,
// with room to round them.
func (s *Solver) BitsFor(digits int) int {
	return ball.DigitBits(digits) + 22 + 3*bits.Len(uint(s.Components))
}

// Solve encloses the lemniscate to about that many bits.
func (s *Solver) Solve(ctx context.Context, bits int) (*Lemniscate, error) {
	if s.best != nil && s.best.bits >= bits {
		return s.best, nil
	}
	system, err := s.System(ctx, bits)
	if err != nil {
		return nil, err
	}
	loop.Report(ctx, loop.Progress{Stage: "solving for the centers"})
	if err := s.approximate(ctx, system, bits); err != nil {
		s.iterate, s.accuracy, s.Hint = algo.Iterate[*big.Float]{}, 0, nil
		return nil, shape.Retry(ctx, err)
	}
	if missing := s.CrowdingBits() + 32 - bits; missing > 0 { // one radius serves all centers
		return nil, loop.More(missing+32, "two centers are too close to prove apart")
	}
	loop.Report(ctx, loop.Progress{Stage: "proving the centers"})
	l := &Lemniscate{System: system, Prec: ball.Prec(s.precision(bits)), bits: bits}
	toBalls := func(xs []*big.Float) []ball.Ball { return mp.Convert(mp.Big(0), l.Prec, xs) }
	if l.roots, err = proof.Centers(ctx, l.Prec, system.Problem, toBalls(s.iterate.Centers), toBalls(s.iterate.Saddles)); err != nil {
		return nil, err
	}
	for _, root := range l.roots {
		if s.Layout == green.ConjugatePair {
			l.Centers = append(l.Centers, ball.Complex{Im: root})
		} else {
			l.Centers = append(l.Centers, ball.Complex{Re: root})
		}
	}
	s.best = l
	return l, nil
}

// SolveTo raises the precision until the centers and the capacity are enclosed to
// 2^-accuracy of the set's size.
func (s *Solver) SolveTo(ctx context.Context, accuracy int) (l *Lemniscate, err error) {
	start := s.BitsFor(0) + accuracy
	err = loop.Refine(ctx, start, s.PrecisionLimit(start), func(bits int) error {
		if l, err = s.Solve(ctx, bits); err != nil {
			return err
		}
		if missing := accuracy + max(l.roots[0].Rad().Log2(), l.Capacity.Rad().Log2()); missing > 0 {
			return loop.More(missing, "the centers could not be enclosed tightly enough")
		}
		return nil
	})
	return l, err
}

// Iterate returns the unproved centers and saddles behind the last result.
func (s *Solver) Iterate() algo.Iterate[*big.Float] { return s.iterate }

// CrowdingBits returns about -log2 of the least distance between two centers, once
// they are solved for.
func (s *Solver) CrowdingBits() int {
	crowding, centers := 0, s.iterate.Centers
	for k := 1; k < len(centers); k++ {
		_, exp := mp.Big(0).Frexp(mp.Big(8).Sub(centers[k], centers[k-1]))
		crowding = max(crowding, -exp)
	}
	return crowding
}

// precision returns what it takes to hold every gap to that accuracy.
func (s *Solver) precision(accuracy int) int { return accuracy + s.CrowdingBits() + 8 }

// ProblemIn rounds a system to another arithmetic.
func ProblemIn[T any](ar mp.Arithmetic[T], system shape.System) algo.Problem[T] {
	convert := func(xs ...ball.Ball) []T { return mp.Convert(ball.Prec(0), ar, xs) }
	return algo.Problem[T]{Exponents: convert(system.Exponents...), Levels: convert(system.Levels...),
		Mean: convert(system.Mean)[0], Counts: system.Counts, Heights: convert(system.Heights...)}
}

// WithLevels returns the system with levels in place of heights, which float64
// may not hold.
func WithLevels(p ball.Prec, system shape.System) shape.System {
	return replaceHeights(system, func(height ball.Ball, degree int) ball.Ball { return p.Quo(p.Log(height), p.Int(degree)) })
}

// withRoughLevels is WithLevels in float64 logarithms, for a first guess.
func withRoughLevels(system shape.System) shape.System {
	return replaceHeights(system, func(height ball.Ball, degree int) ball.Ball {
		frac, exp := height.Frexp()
		return ball.Prec(53).Float((math.Log(frac) + float64(exp)*math.Ln2) / float64(degree))
	})
}

func replaceHeights(system shape.System, level func(height ball.Ball, degree int) ball.Ball) shape.System {
	degree := 0
	for _, count := range system.Counts {
		degree += count
	}
	for _, height := range system.Heights {
		system.Levels = append(system.Levels, level(height, degree))
	}
	system.Heights = nil
	return system
}

// approximate starts in float64, and doubles the accuracy with each Newton step.
func (s *Solver) approximate(ctx context.Context, system shape.System, accuracy int) error {
	if s.iterate.Centers == nil {
		if err := s.start(ctx, system); err != nil {
			return err
		}
	}
	for _, goal := range shape.Doubling(s.accuracy, accuracy) {
		ar := shape.Tuned(s.precision(goal))
		result, err := algo.Newton(ctx, ar, ProblemIn(ar, system), s.iterate, goal)
		if err != nil {
			return err
		}
		s.iterate, s.accuracy = result.Iterate, goal
	}
	return nil
}

// start finds the first digits, in math/big if float64 cannot tell the centers apart.
func (s *Solver) start(ctx context.Context, system shape.System) error {
	const enough = 24
	if startIn(ctx, s, mp.Float64{}, withRoughLevels(system), 0) == nil && 50-s.CrowdingBits() >= enough {
		s.accuracy = 50 - s.CrowdingBits()
		return nil
	}
	s.accuracy = enough
	return loop.Refine(ctx, 128, s.PrecisionLimit(128), func(bits int) error {
		if err := startIn(ctx, s, mp.Big(bits), system, 2*enough); err != nil || s.precision(2*enough) > bits {
			s.Hint = nil
			return shape.Retry(ctx, algo.ErrDiverged)
		}
		return nil
	})
}

func startIn[T any](ctx context.Context, s *Solver, ar mp.Arithmetic[T], system shape.System, accuracy int) error {
	start := algo.StartBetween(ar, mp.Convert(ball.Prec(0), ar, system.Critical))
	if hint := mp.Convert(ball.Prec(0), ar, s.Hint); len(hint) == s.Components && mp.Increasing(ar, hint) {
		start.Centers = hint
	}
	result, err := algo.Newton(ctx, ar, ProblemIn(ar, system), start, accuracy)
	if err == nil {
		exact := mp.Big(ar.Prec())
		s.iterate = algo.Iterate[*big.Float]{Centers: mp.Convert(ar, exact, result.Centers), Saddles: mp.Convert(ar, exact, result.Saddles)}
	}
	return err
}

// Saddles encloses the critical points w_j of the lemniscate's Green's function.
func (s *Solver) Saddles(ctx context.Context, l *Lemniscate) ([]ball.Ball, error) {
	if s.Layout == green.ConjugatePair {
		return []ball.Ball{{}}, nil // midway between the centers
	}
	// The solver's saddles have half the digits, and Newton steps give the rest.
	p, guesses := l.Prec, mp.Convert(mp.Big(0), l.Prec, s.iterate.Saddles)
	sums := p.Cauchy(l.roots, l.Exponents)
	err := loop.Each(ctx, len(guesses), func(j int) error {
		for range 2 {
			guesses[j] = p.Add(guesses[j], p.Quo(sums(guesses[j]))).Mid()
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return proof.Saddles(ctx, p, l.Exponents, l.roots, guesses)
}
