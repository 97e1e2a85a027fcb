package shapes

import (
	"context"
	"errors"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/verify/internal/proved/analysis"
)

func (e *Set) EncloseCapacity(ctx context.Context, bits int) (ball.Ball, error) {
	f, err := e.potential(ctx, bits)
	if err != nil {
		return ball.Ball{}, err
	}
	return ball.Prec(bits + 16).Exp(f.LogCapacity()), nil
}

func (e *Set) Landmarks(ctx context.Context, bits int) (analysis.Landmarks, error) {
	e.Locate()
	data, err := e.Data(ctx, bits)
	if err != nil {
		return analysis.Landmarks{}, err
	} else if len(data.Critical) != len(data.Levels) {
		return analysis.Landmarks{}, errors.New("a critical point in a neck was not enclosed")
	}
	p := ball.Prec(e.bits + 16)
	l := analysis.Landmarks{Capacity: p.Exp(data.LogCapacity), Critical: data.Critical}
	for _, level := range data.Levels {
		l.Greens = append(l.Greens, p.Sub(level.Re, data.LogCapacity))
	}
	return l, nil
}

func (e *Set) Green(ctx context.Context, z exact.Complex, bits int) (ball.Ball, error) {
	f, err := e.potential(ctx, bits)
	if err != nil {
		return ball.Ball{}, err
	}
	p := e.precision(bits)
	return f.Green(e.Normal(p+ball.Prec(e.OriginBits()), z), p), nil
}

func (e *Set) Moments(ctx context.Context, bits, count int) ([]ball.Complex, error) {
	f, err := e.potential(ctx, bits)
	if err != nil {
		return nil, err
	}
	outlines, err := e.Mapped(ctx, e.accuracy+count)
	if err != nil {
		return nil, err
	}
	return f.Moments(ctx, outlines, count)
}
