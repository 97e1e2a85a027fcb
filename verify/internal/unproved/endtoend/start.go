package endtoend

import (
	"context"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/intervals"
	"mpwalsh/verify/internal/proved/preimage"
	"mpwalsh/verify/internal/unproved/guess"
)

// Starter brings one kind of set into an arithmetic. It is apart from the kind because methods
// cannot be generic.
type Starter[T any] interface {
	// Prepare rounds the input, and does all further arithmetic in ar. On the line it takes
	// only the integers n_k from the exact set; for the plane see [FromCoefficients] and [FromShapes].
	Prepare(ctx context.Context, ar mp.Arithmetic[T]) (Start[T], error)
	// Enclosed rounds the proved data of a set, so that only an iteration is left to do.
	// It is in the set's normal form if normal is set, and else in its own coordinate.
	Enclosed(ctx context.Context, ar mp.Arithmetic[T], normal bool) (Start[T], error)
}

// StarterOf returns that of a reference.
func StarterOf[T any](r *Reference) Starter[T] {
	return Match(r,
		func(k *LineKind) Starter[T] { return lineStarter[T]{levelStarter[T]{&k.onLine}, k.Set} },
		func(k *PlaneKind) Starter[T] { return planeStarter[T]{k} },
		func(k *IntervalKind) Starter[T] { return intervalStarter[T]{levelStarter[T]{&k.onLine}, k.Set} },
		func(k *ShapeKind) Starter[T] { return shapeStarter[T]{k} })
}

type levelStarter[T any] struct{ *onLine }

func (k levelStarter[T]) Enclosed(ctx context.Context, ar mp.Arithmetic[T], normal bool) (Start[T], error) {
	s, p := k.reference.Solver, k.reference.Lemniscate.Prec
	system := k.system.WithLevels(p)
	ends, err := k.endpoints(ctx)
	d := Data[T]{Origin: ar.Rat(s.Origin.Re()), Scale: s.Scale}
	if !normal {
		actual := func(x ball.Ball) ball.Ball { return s.Actual(p, ball.Complex{Re: x}).Re }
		d.Origin, d.Scale, system.Mean = ar.Int(0), 0, actual(system.Mean)
		shift, levels, moved := p.Log(ball.Pow2(s.Scale)), system.Levels, ends
		system.Levels, ends = nil, nil
		for _, level := range levels {
			system.Levels = append(system.Levels, p.Add(level, shift))
		}
		for _, end := range moved {
			ends = append(ends, actual(end))
		}
	}
	d.Problem, d.Endpoints = guess.ProblemIn(ar, system), mp.Convert(p, ar, ends)
	return d, err
}

type lineStarter[T any] struct {
	levelStarter[T]
	set *preimage.Set
}

func (k lineStarter[T]) Prepare(ctx context.Context, ar mp.Arithmetic[T]) (Start[T], error) {
	critical, values, err := RealValues(ctx, ar, k.set)
	if err != nil {
		return nil, err
	}
	d := Data[T]{Origin: ar.Int(0), Problem: values.Problem(ar)}
	d.Endpoints, err = Coefficients(k.set, ar.Rat).Endpoints(ctx, ar, critical, values)
	return d, err
}

type intervalStarter[T any] struct {
	levelStarter[T]
	set *intervals.Set
}

func (k intervalStarter[T]) Prepare(ctx context.Context, ar mp.Arithmetic[T]) (Start[T], error) {
	return FromEndpoints(ctx, ar, Ends(k.set, ar.Prec(), ar.Rat))
}

type planeStarter[T any] struct{ *PlaneKind }

func (k planeStarter[T]) Prepare(ctx context.Context, ar mp.Arithmetic[T]) (Start[T], error) {
	return FromCoefficients(ctx, ar, ar, k.PlaneKind, ComplexCoefficients(k.Set, ar.Rat))
}

func (k planeStarter[T]) Enclosed(_ context.Context, ar mp.Arithmetic[T], _ bool) (Start[T], error) {
	p := k.reference.Lemniscate.Prec
	return PlaneData[T]{frame[T]{k.reference, guess.PointIn(p, ar, k.Set.Actual(p, ball.Complex{}))}, guess.PreimageIn(ar, k.field)}, nil
}

type shapeStarter[T any] struct{ *ShapeKind }

func (k shapeStarter[T]) Prepare(_ context.Context, ar mp.Arithmetic[T]) (Start[T], error) {
	return FromShapes(ar, k.ShapeKind, Outlines(k.Set, ar.Prec(), ar.Rat))
}

func (k shapeStarter[T]) Enclosed(_ context.Context, ar mp.Arithmetic[T], _ bool) (Start[T], error) {
	return slitData[T]{frameOf(ar, k.reference), guess.SlitsIn(ar, k.series)}, nil
}
