package intervals

import (
	"cmp"
	"context"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/analysis"
	"mpwalsh/verify/internal/proved/laurent"
	"mpwalsh/verify/internal/proved/plane/ray"
)

var errNearSet = loop.More(0, "the point cannot be told from the set")

func (e *Set) EncloseCapacity(ctx context.Context, bits int) (ball.Ball, error) {
	if err := e.measure(ctx, bits); err != nil {
		return ball.Ball{}, err
	}
	return ball.Prec(bits + 16).Exp(e.measured.LogCapacity), nil
}

func (e *Set) Landmarks(ctx context.Context, bits int) (l analysis.Landmarks, err error) {
	critical, err := e.Critical(ctx, bits)
	p := ball.Prec(bits + 16)
	for j, z := range critical {
		l.Critical = append(l.Critical, ray.Root{At: ball.Complex{Re: z}, Multiplicity: 1})
		l.Greens = append(l.Greens, p.Sub(e.measured.Levels[j], e.measured.LogCapacity))
	}
	l.Capacity = p.Exp(e.measured.LogCapacity)
	return l, err
}

func (e *Set) Green(ctx context.Context, z exact.Complex, bits int) (ball.Ball, error) {
	potential, err := e.Potential(ctx, bits)
	if err != nil {
		return ball.Ball{}, err
	}
	p := ball.Prec(e.precision(bits))
	var level ball.Ball
	switch x := e.Normal(p, z); {
	case x.Im.IsZero():
		level = potential.Level(ctx, x.Re)
	case x.Im.Sign() != 0: // g is even in Im z
		level = potential.Value(ctx, ball.Complex{Re: x.Re, Im: x.Im.Abs()}).Re
	default:
		return level, errNearSet
	}
	return p.Sub(level, e.measured.LogCapacity), ctx.Err()
}

func (e *Set) Moments(ctx context.Context, bits, count int) ([]ball.Complex, error) {
	critical, err := e.Critical(ctx, bits)
	ends, endsErr := e.Endpoints(ctx, bits)
	if err = cmp.Or(err, endsErr); err != nil {
		return nil, err
	}
	return laurent.Over(ctx, ball.Prec(bits+8)).Intervals(ends, critical, count), ctx.Err()
}
