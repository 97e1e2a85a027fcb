package preimage

import (
	"context"
	"math"
	"slices"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/mp/poly"
)

// countZeros returns the number of zeros in each component on the line.
func (e *Set) countZeros(ctx context.Context) ([]int, error) {
	n := e.p.Degree()
	switch {
	case len(e.gaps) == 0:
		return []int{n}, nil
	case slices.ContainsFunc(e.roots, func(r poly.CriticalPoint) bool { return !r.IsReal() }):
		return e.countByPhase(ctx)
	}
	// A component has one more zero than critical points (Riemann-Hurwitz), and a
	// real critical point lies in the component between its neighbouring gaps.
	counts := slices.Repeat([]int{1}, len(e.gaps)+1)
	for i, root := range e.roots {
		if k, isGap := slices.BinarySearch(e.gaps, i); !isGap {
			counts[k] += root.Multiplicity()
		}
	}
	return counts, nil
}

// countByPhase uses that the argument of P, continued from +∞ to z_j above the set,
// is π times the number of zeros to the right of z_j.
func (e *Set) countByPhase(ctx context.Context) ([]int, error) {
	loop.Report(ctx, loop.Progress{Stage: "counting the zeros in each component"})
	right := make([]int, len(e.gaps)+2)
	right[0] = e.p.Degree()
	start := 96 + 2*e.closeBits + 2*e.p.Degree()
	err := loop.Refine(ctx, start, e.PrecisionLimit(start), func(bits int) error {
		potential, err := e.potential(ctx, bits)
		if err != nil {
			return err
		}
		points, err := e.Critical(ctx, bits)
		if err != nil {
			return err
		}
		return loop.Each(ctx, len(points), func(j int) error {
			var ok bool
			if right[j+1], ok = halfTurns(potential.Phase(ctx, ball.Complex{Re: points[j]})); !ok {
				return loop.More(0, "no path from a gap to infinity is proved to miss the set")
			}
			return nil
		})
	})
	counts := make([]int, len(e.gaps)+1)
	for k := range counts {
		counts[k] = right[k] - right[k+1]
	}
	return counts, err
}

// halfTurns takes a multiple of π, and reports false unless the ball leaves only one.
func halfTurns(phase ball.Ball) (n int, ok bool) {
	const p = ball.Prec(64)
	turns := p.Quo(phase, p.Pi())
	n = int(math.Round(mp.ToFloat64(p, turns)))
	return n, p.Sub(turns, p.Int(n)).Abs().Less(ball.Pow2(-1))
}
