package proof

import (
	"context"
	"errors"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/green"
	"mpwalsh/mp/loop"
)

// GapZeros encloses the critical points z_j of the Green's function g of a union
// of intervals, which are the zeros of R, given guesses in set.Zeros.
//
// The guesses define g̃ = Re ∫ R̃/√H, which is harmonic off the set, grows like
// log|z|, and is on each interval a constant of size at most ε = Σ|∫ over a gap|.
// By the maximum principle |g̃-g| ≤ ε everywhere, and so |g̃′-g′| ≤ 2ε/δ at the
// distance δ from the set. Where g̃′ exceeds that in size, g′ has its sign. Two
// such points with opposite signs enclose z_j.
func GapZeros(ctx context.Context, prec ball.Prec, set green.Intervals[ball.Ball]) ([]ball.Ball, error) {
	if len(set.Endpoints) != 2*len(set.Zeros)+2 || set.Rule == nil {
		return nil, errors.New("ℓ intervals need ℓ-1 zeros and a quadrature rule")
	}
	set.Zeros = midpoints(set.Zeros)
	// clearance is a lower bound on δ for x in gap j, and 0 if x may be outside it.
	clearance := func(j int, x ball.Ball) ball.Ball {
		left, right := bound.Sub(x, set.Endpoints[2*j+1]), bound.Sub(set.Endpoints[2*j+2], x)
		if left.Sign() <= 0 || right.Sign() <= 0 {
			return ball.Ball{}
		}
		return least(left.AbsLower(), right.AbsLower())
	}
	integrals := make([]ball.Ball, len(set.Zeros))
	err := loop.Each(ctx, len(set.Zeros), func(j int) error {
		if clearance(j, set.Zeros[j]).IsZero() || !set.Endpoints[2*j].Less(set.Endpoints[2*j+1]) ||
			!set.Endpoints[2*j+2].Less(set.Endpoints[2*j+3]) {
			return loop.More(0, "a zero of R is not proved to lie in its gap")
		}
		integrals[j] = set.Across(ctx, 2*j+1, nil)
		return ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	var defect ball.Ball // 2ε
	for _, integral := range integrals {
		defect = bound.Add(defect, integral.AbsUpper().Ldexp(1)).AbsUpper()
	}
	zeros := make([]ball.Ball, len(set.Zeros))
	return zeros, loop.Each(ctx, len(zeros), func(j int) error {
		// g̃′ is nearly linear about its zero, which suggests a radius.
		guess, room := set.Zeros[j], clearance(j, set.Zeros[j])
		probe := room.Ldexp(-16)
		rise := bound.Mul(set.Density(prec.Add(guess, probe)), room)
		radius := bound.Quo(bound.Mul(defect, probe), rise).AbsUpper().Ldexp(2)
		sign := func(offset ball.Ball) int {
			x := (2 * prec).Add(guess, offset)
			if slope := set.Density(x); defect.Less(bound.Mul(slope.AbsLower(), clearance(j, x))) {
				return slope.Sign()
			}
			return 0
		}
		if sign(radius)*sign(radius.Neg()) != -1 {
			return loop.More(0, "a zero of R could not be enclosed")
		}
		zeros[j] = guess.Widen(radius)
		return nil
	})
}
