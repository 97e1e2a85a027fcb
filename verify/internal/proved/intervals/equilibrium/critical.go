package equilibrium

import (
	"context"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/arith/bounds"
)

// Clearance is a lower bound on the distance from x to the set, and 0 if x may be outside gap j.
func (n Nearby) Clearance(j int, x ball.Ball) ball.Ball {
	left, right := bound.Sub(x, n.Ends[2*j+1]), bound.Sub(n.Ends[2*j+2], x)
	if left.Sign() <= 0 || right.Sign() <= 0 {
		return ball.Ball{}
	}
	return bounds.Least(left.AbsLower(), right.AbsLower())
}

// slope encloses R/√|H|, which in each gap is g̃′ or -g̃′.
func (n Nearby) slope(x ball.Ball) ball.Ball {
	return bound.Quo(bound.Ldexp(bound.Product(x, n.Zeros, nil)), bound.Sqrt(bound.Ldexp(bound.Product(x, n.Ends, nil)).Abs()))
}

// Critical encloses the critical points of g, one in each gap.
//
// At the distance δ from the set, |g̃′-g′| ≤ 2ε/δ. Where g̃′ exceeds that in size, g′ has its
// sign. Two such points with opposite signs enclose a zero of g′.
func (n Nearby) Critical(ctx context.Context, prec ball.Prec) ([]ball.Ball, error) {
	zeros, doubt := make([]ball.Ball, len(n.Zeros)), n.Error.Ldexp(1)
	return zeros, loop.Each(ctx, len(zeros), func(j int) error {
		// g̃′ is nearly linear about its zero, which suggests a radius.
		guess, room := n.Zeros[j], n.Clearance(j, n.Zeros[j])
		probe := room.Ldexp(-16)
		rise := bound.Mul(n.slope(prec.Add(guess, probe)), room)
		radius := bound.Quo(bound.Mul(doubt, probe), rise).AbsUpper().Ldexp(2)
		sign := func(offset ball.Ball) int {
			x := (2 * prec).Add(guess, offset)
			if slope := n.slope(x); doubt.Less(bound.Mul(slope.AbsLower(), n.Clearance(j, x))) {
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
