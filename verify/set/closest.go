package set

import (
	"context"
	"math/big"

	"mpwalsh/verify/internal/unproved/closest"
)

// ClosestShapes estimates, without proof, which two of [Set.Figures] are the closest, and their
// distance. That is 0 if it is below about 1e-300 of their size, or 1e-14 if one is a [Path].
func (s Set) ClosestShapes(ctx context.Context) (i, j int, distance *big.Float, err error) {
	return closest.Pair(ctx, s.shapes)
}
