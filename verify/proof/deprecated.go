package proof

import (
	"context"
	"errors"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/green"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/intervals/equilibrium"
)

// GapZeros encloses the critical points z_j of the Green's function g of a union
// of intervals, which are the zeros of R, given guesses in set.Zeros.
//
// The guesses define g̃ = Re ∫ R̃/√H, which is harmonic off the set, grows like
// log|z|, and is on each interval a constant of size at most ε = Σ|∫ over a gap|.
// By the maximum principle |g̃-g| ≤ ε everywhere, which bounds how far a zero of g′
// can be from its guess.
//
// Deprecated: Use [mpwalsh/verify.Certify], which proves the critical points by faster integrals.
func GapZeros(ctx context.Context, prec ball.Prec, set green.Intervals[ball.Ball]) ([]ball.Ball, error) {
	if len(set.Endpoints) != 2*len(set.Zeros)+2 || set.Rule == nil {
		return nil, errors.New("ℓ intervals need ℓ-1 zeros and a quadrature rule")
	}
	set.Zeros = midpoints(set.Zeros)
	nearby := equilibrium.Nearby{Ends: set.Endpoints, Zeros: set.Zeros}
	integrals := make([]ball.Ball, len(set.Zeros))
	err := loop.Each(ctx, len(set.Zeros), func(j int) error {
		if nearby.Clearance(j, set.Zeros[j]).IsZero() || !set.Endpoints[2*j].Less(set.Endpoints[2*j+1]) ||
			!set.Endpoints[2*j+2].Less(set.Endpoints[2*j+3]) {
			return loop.More(0, "a zero of R is not proved to lie in its gap")
		}
		integrals[j] = set.Across(ctx, 2*j+1, nil)
		return ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	for _, integral := range integrals {
		nearby.Error = bound.Add(nearby.Error, integral.AbsUpper()).AbsUpper()
	}
	return nearby.Critical(ctx, prec)
}
