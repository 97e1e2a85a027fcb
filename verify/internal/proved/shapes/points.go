package shapes

import (
	"context"
	"math/big"

	"mpwalsh/mp/exact"
)

func (e *Set) Contains(ctx context.Context, z exact.Complex) (bool, error) {
	for _, f := range e.Shapes {
		if inside, err := f.Contains(ctx, z); inside || err != nil {
			return inside, err
		}
	}
	return false, nil
}

// DiscContains uses that the capacity of one shape is the mean of its semi-axes.
func (e *Set) DiscContains(ctx context.Context, w exact.Complex) bool {
	if e.Components != 1 || e.Shapes[0].IsPath() {
		return false
	}
	f := e.Shapes[0]
	re, im := w.Re.Sub(f.Center.Re), w.Im.Sub(f.Center.Im)
	major, err := f.Axis.Re.Mul(f.Axis.Re).Add(f.Axis.Im.Mul(f.Axis.Im)).Pow(ctx, big.NewRat(1, 2))
	if err != nil {
		return false
	}
	diameter := major.Add(f.Minor)
	order, err := re.Mul(re).Add(im.Mul(im)).Mul(exact.Rat(big.NewRat(4, 1))).Cmp(ctx, diameter.Mul(diameter))
	return err == nil && order <= 0
}
