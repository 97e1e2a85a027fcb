package intervals

import (
	"context"
	"math/big"
	"slices"

	"mpwalsh/mp/exact"
)

func (e *Set) Contains(ctx context.Context, z exact.Complex) (bool, error) {
	side, err := z.Im.Cmp(ctx, exact.Real{})
	if side != 0 || err != nil {
		return false, err
	}
	below, onEnd := slices.BinarySearchFunc(e.Ends, z.Re, func(end, x exact.Real) (order int) {
		if err == nil {
			order, err = end.Cmp(ctx, x)
		}
		return order
	})
	return err == nil && (onEnd || below%2 == 1), err
}

func (e *Set) DiscContains(ctx context.Context, w exact.Complex) bool {
	if e.Components != 1 {
		return false
	}
	re := w.Re.Sub(e.Ends[0].Add(e.Ends[1]).Mul(exact.Rat(big.NewRat(1, 2))))
	radius := e.Ends[1].Sub(e.Ends[0]).Mul(exact.Rat(big.NewRat(1, 4)))
	order, err := re.Mul(re).Add(w.Im.Mul(w.Im)).Cmp(ctx, radius.Mul(radius))
	return err == nil && order <= 0
}
