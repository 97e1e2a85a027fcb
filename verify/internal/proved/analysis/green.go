package analysis

import (
	"cmp"
	"context"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/mp/loop"
	"mpwalsh/mp/poly"
	"mpwalsh/verify/internal/proved/laurent"
	"mpwalsh/verify/internal/proved/plane"
	"mpwalsh/verify/internal/proved/plane/ray"
)

// What each kind of set says of its Green's function g, without the centers.

// Landmarks holds the capacity, and the distinct critical points with g there. For centers on the
// line, those points are in their order.
type Landmarks struct {
	Capacity ball.Ball
	Critical []ray.Root
	Greens   []ball.Ball
}

var errNearSet = loop.More(0, "the point cannot be told from the set")

func (e *preimage) greenOf(p ball.Prec, level plane.Level) ball.Ball {
	return p.Quo(p.Log(p.Complex().Abs(level.Damping)), p.Int(-2*e.p.Degree()))
}

func (e *preimage) Landmarks(ctx context.Context, bits int) (l Landmarks, err error) {
	var levels []plane.Level
	if levels, l.Capacity, err = e.Levels(ctx, bits); err != nil {
		return l, err
	}
	roots := make([]*poly.Root, len(e.gaps))
	for j, i := range e.gaps {
		roots[j], l.Greens = &e.roots[i].Root, append(l.Greens, e.greenOf(ball.Prec(bits+e.closeBits+8), levels[j]))
	}
	l.Critical, err = e.counted(ctx, roots, bits)
	return l, err
}

func (e *preimage) Green(ctx context.Context, z exact.Complex, bits int) (ball.Ball, error) {
	// Horner's rule cancels about that many bits, and its rectangles grow.
	p := ball.Prec(bits + bitCount(int64(2+e.shape.originBits())*int64(e.p.Degree())))
	return e.greenOf(p, plane.LevelOf(p, e.p.Enclose(p, z.Ball(p)), e.p.Lead().Ball(p))), ctx.Err()
}

func (e *preimage) Moments(ctx context.Context, bits, count int) ([]ball.Complex, error) {
	normal, err := e.shape.NormalPolynomial(ctx)
	if err != nil {
		return nil, err
	}
	p, coefficients := ball.Prec(bits+8), make([]ball.Complex, normal.Degree()+1)
	for j := range coefficients {
		coefficients[j] = normal.Coefficient(normal.Degree() - j).Ball(p)
	}
	return laurent.Over(ctx, p).Preimage(coefficients, count), ctx.Err()
}

func (e *intervals) Landmarks(ctx context.Context, bits int) (l Landmarks, err error) {
	critical, err := e.Critical(ctx, bits)
	p := ball.Prec(bits + 16)
	for j, z := range critical {
		l.Critical = append(l.Critical, ray.Root{At: ball.Complex{Re: z}, Multiplicity: 1})
		l.Greens = append(l.Greens, p.Sub(e.measured.Levels[j], e.measured.LogCapacity))
	}
	l.Capacity = p.Exp(e.measured.LogCapacity)
	return l, err
}

func (e *intervals) Green(ctx context.Context, z exact.Complex, bits int) (ball.Ball, error) {
	potential, err := e.Potential(ctx, bits)
	if err != nil {
		return ball.Ball{}, err
	}
	p := ball.Prec(e.precision(bits))
	var level ball.Ball
	switch x := e.shape.Normal(p, z); {
	case x.Im.IsZero():
		level = potential.Level(ctx, x.Re)
	case x.Im.Sign() != 0: // g is even in Im z
		level = potential.Value(ctx, ball.Complex{Re: x.Re, Im: x.Im.Abs()}).Re
	default:
		return level, errNearSet
	}
	return p.Sub(level, e.measured.LogCapacity), ctx.Err()
}

func (e *intervals) Moments(ctx context.Context, bits, count int) ([]ball.Complex, error) {
	critical, err := e.Critical(ctx, bits)
	ends, endsErr := e.Endpoints(ctx, bits)
	if err = cmp.Or(err, endsErr); err != nil {
		return nil, err
	}
	return laurent.Over(ctx, ball.Prec(bits+8)).Intervals(ends, critical, count), ctx.Err()
}

func (e *figures) Landmarks(ctx context.Context, bits int) (Landmarks, error) {
	data, err := e.Data(ctx, bits)
	p := ball.Prec(bits + 16)
	l := Landmarks{Capacity: p.Exp(data.LogCapacity), Critical: data.Critical}
	for _, level := range data.Levels {
		l.Greens = append(l.Greens, p.Sub(level.Re, data.LogCapacity))
	}
	return l, err
}

func (e *figures) Green(ctx context.Context, z exact.Complex, bits int) (ball.Ball, error) {
	data, err := e.Data(ctx, bits)
	if err != nil {
		return ball.Ball{}, err
	}
	p := ball.Prec(bits + e.closeBits + e.shape.originBits() + 32)
	x := e.shape.Normal(p, z)
	return p.Sub(data.Surface.Value(x, data.Surface.Bear(x, nil)).Re, data.LogCapacity), nil
}

func (e *figures) Moments(ctx context.Context, bits, count int) ([]ball.Complex, error) {
	if _, err := e.Data(ctx, bits); err != nil {
		return nil, err
	}
	return e.function.Moments(ctx, e.shape.Outlines(e.bits+count+64), count)
}
