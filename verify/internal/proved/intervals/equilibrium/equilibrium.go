// Package equilibrium encloses the Green's function g of a union of intervals E, given guesses
// of its critical points. It believes nothing about them. docs/proof-intervals.md has the proofs.
//
// A refusal is an error from [loop.More], since more precision may cure it.
package equilibrium

import (
	"context"
	"math/bits"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/arith/bounds"
	"mpwalsh/verify/internal/proved/intervals/taylor"
)

// bound is the arithmetic of error bounds.
const bound = ball.Prec(40)

// Measure encloses what the centers depend on.
type Measure struct {
	Exponents, Levels []ball.Ball
	LogCapacity, Mean ball.Ball
	// Nearby is the function whose values those are, up to its error.
	Nearby Nearby
}

// Nearby describes g̃ = Re ∫ R/√H, for exact zeros of R, and ends near the true ones.
type Nearby struct {
	Ends  []ball.Ball // each contains both
	Zeros []ball.Ball
	Error ball.Ball // at least |g̃-g|, in the whole plane
}

// Enclose rounds the increasing ends of E, within [-1,1], and the guesses to multiples of
// 2^(1-grid). It integrates over that set with about that accuracy, which needs a grid of
// twice as many bits.
//
// The function g̃ is harmonic off the rounded set, grows like log|z|, and is on each interval a
// constant of size at most the sum of the gaps' defects. By the maximum principle, that sum
// and the drift from rounding bound |g̃-g|.
func Enclose(ctx context.Context, ends, guesses []ball.Ball, grid, accuracy int) (m Measure, err error) {
	set, err := taylor.OnGrid(ends, guesses, grid)
	if err != nil {
		return m, loop.More(0, err.Error())
	}
	shift, narrowest := separation(set, ends, &m.Nearby)
	if !shift.Ldexp(2).Less(narrowest) {
		return m, loop.More(0, "two endpoints cannot be told apart")
	}
	count := len(ends) / 2
	m.Exponents, m.Levels = make([]ball.Ball, count), make([]ball.Ball, count-1)
	gaps := make([]taylor.Gap, count-1)
	var rise, level ball.Ball
	err = loop.Each(ctx, 2*count+1, func(task int) (err error) {
		switch k := task/2 - 1; {
		case task == 0:
			rise, err = set.Rise(ctx, accuracy)
		case task == 1:
			level, err = set.FarLevel(ctx, accuracy)
		case task%2 == 0:
			m.Exponents[k], err = set.Mass(ctx, k, accuracy)
		default:
			gaps[k], err = set.Gap(ctx, k, accuracy, taylor.Wants{Height: true})
		}
		if err != nil && ctx.Err() == nil {
			return loop.More(0, err.Error())
		}
		return err
	})
	if err != nil {
		return m, err
	}
	// At the distance η from an interval of length λ, g ≤ 2√(η/λ), and λ ≥ narrowest/2.
	epsilon := bound.Sqrt(bound.Quo(shift.Ldexp(3), narrowest)).AbsUpper()
	for _, gap := range gaps {
		epsilon = bound.Add(epsilon, gap.Defect.AbsUpper()).AbsUpper()
	}
	prec := ball.Prec(accuracy + 16 + bits.Len(uint(count)))
	m.Nearby.Error, m.LogCapacity = epsilon, prec.Sub(level, rise).Widen(epsilon)
	for j, gap := range gaps { // g̃ starts from a constant of at most ε, and is within ε of g
		m.Levels[j] = prec.Add(m.LogCapacity, gap.Height).Widen(epsilon.Ldexp(1))
	}
	// The flux of g̃-g about an interval is at most ε·(5 + log₂ 1/δ), for δ ≥ narrowest/4.
	flux := bound.Mul(epsilon, bound.Int(8-narrowest.Log2()))
	for k := range m.Exponents {
		m.Exponents[k] = m.Exponents[k].Widen(flux)
	}
	for i := range ends {
		m.Mean = prec.Add(m.Mean, set.End(i).Ldexp(-1))
	}
	for j := range guesses {
		m.Nearby.Zeros = append(m.Nearby.Zeros, set.Zero(j))
		m.Mean = prec.Sub(m.Mean, set.Zero(j))
	}
	m.Mean = m.Mean.Widen(epsilon.Ldexp(2))
	return m, nil
}

// separation bounds how far rounding moved an end, and the least distance between rounded ends.
func separation(set taylor.Set, ends []ball.Ball, nearby *Nearby) (shift, narrowest ball.Ball) {
	narrowest = ball.Pow2(0)
	for i, end := range ends {
		moved := bound.Sub(end, set.End(i)).AbsUpper()
		if nearby.Ends = append(nearby.Ends, set.End(i).Widen(moved)); !moved.Less(shift) {
			shift = moved
		}
		if i > 0 {
			narrowest = bounds.Least(narrowest, bound.Sub(set.End(i), set.End(i-1)).AbsLower())
		}
	}
	return shift, narrowest
}
