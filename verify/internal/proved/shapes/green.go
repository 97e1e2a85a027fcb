package shapes

import (
	"context"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/verify/internal/proved/analysis"
)

func (e *Set) Landmarks(ctx context.Context, bits int) (analysis.Landmarks, error) {
	data, err := e.Data(ctx, bits)
	p := ball.Prec(bits + 16)
	l := analysis.Landmarks{Capacity: p.Exp(data.LogCapacity), Critical: data.Critical}
	for _, level := range data.Levels {
		l.Greens = append(l.Greens, p.Sub(level.Re, data.LogCapacity))
	}
	return l, err
}

func (e *Set) Green(ctx context.Context, z exact.Complex, bits int) (ball.Ball, error) {
	data, err := e.Data(ctx, bits)
	if err != nil {
		return ball.Ball{}, err
	}
	p := ball.Prec(bits + e.closeBits + e.OriginBits() + 32)
	x := e.Normal(p, z)
	return p.Sub(data.Surface.Value(x, data.Surface.Bear(x, nil)).Re, data.LogCapacity), nil
}

func (e *Set) Moments(ctx context.Context, bits, count int) ([]ball.Complex, error) {
	if _, err := e.Data(ctx, bits); err != nil {
		return nil, err
	}
	return e.function.Moments(ctx, e.Outlines(e.bits+count+64), count)
}
