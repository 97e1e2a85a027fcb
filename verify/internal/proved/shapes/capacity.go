package shapes

import (
	"context"

	"mpwalsh/mp/ball"
)

func (e *Set) EncloseCapacity(ctx context.Context, bits int) (ball.Ball, error) {
	data, err := e.Data(ctx, bits)
	if err != nil {
		return ball.Ball{}, err
	}
	return ball.Prec(bits + 16).Exp(data.LogCapacity), nil
}
