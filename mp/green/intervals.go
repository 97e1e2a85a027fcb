package green

import (
	"context"
	"errors"

	"mpwalsh/mp"
	"mpwalsh/mp/loop"
)

// Intervals is the potential of a union of ℓ real intervals within [-1,1]:
// W′ = R/√H, with H = ∏(x-Endpoints[i]) and R = ∏(x-Zeros[j]).
//
// The integrals hold for any zeros, one in each gap. W is the potential when the
// integral over each gap vanishes.
type Intervals[T any] struct {
	Rule      *Rule[T]
	Endpoints []T // 2ℓ, increasing
	Zeros     []T // ℓ-1

	// Exponents and LogCapacity are set by Measure, and needed by Value and Level.
	Exponents   []T
	LogCapacity T
}

func (s Intervals[T]) valid() bool {
	return s.Rule != nil && s.Rule.ar != nil && len(s.Endpoints) == 2*len(s.Zeros)+2
}

// density returns R(x)/√|H(x)|.
func density[T any](ar mp.Arithmetic[T], x T, zeros, ends []T) T {
	top, topExp := ar.Product(x, zeros, nil)
	bottom, bottomExp := ar.Product(x, ends, nil)
	return ar.Ldexp(ar.Quo(top, ar.Sqrt(ar.Ldexp(ar.Abs(bottom), bottomExp&1))), topExp-bottomExp>>1)
}

// Density returns R(x)/√|H(x)|, which is ±W′(x) in a gap.
func (s Intervals[T]) Density(x T) T {
	if !s.valid() {
		return undefined[T]().Re
	}
	return density(s.Rule.ar, x, s.Zeros, s.Endpoints)
}

// squaredSlope returns R²/H as frac·2^(2·exp).
func squaredSlope[T any](ar mp.Arithmetic[T], z mp.Complex[T], zeros, ends []mp.Complex[T]) (frac mp.Complex[T], exp int) {
	plane := mp.Over(ar)
	top, topExp := plane.Product(z, zeros)
	bottom, bottomExp := plane.Product(z, ends)
	return plane.Quo(plane.Mul(top, top), plane.Ldexp(bottom, bottomExp&1)), topExp - bottomExp>>1
}

// upperSlope returns W′(z) for Im z > 0. That is ∫ dν(t)/(z-t) for a positive ν,
// so i·W′ has a positive real part and is the principal root of -R²/H.
func upperSlope[T any](ar mp.Arithmetic[T], z mp.Complex[T], zeros, ends []mp.Complex[T]) mp.Complex[T] {
	plane := mp.Over(ar)
	square, exp := squaredSlope(ar, z, zeros, ends)
	root := plane.Ldexp(plane.Sqrt(plane.Neg(square)), exp)
	return mp.Complex[T]{Re: root.Im, Im: ar.Neg(root.Re)}
}

// Across returns ∫ R/√|H| from Endpoints[i] to Endpoints[i+1]. If note is not
// nil, it is shown every node, as an endpoint and an offset from it, with its
// share of the integral.
func (s Intervals[T]) Across(ctx context.Context, i int, note func(endpoint int, offset, share T)) T {
	if !s.valid() || i < 0 || i >= len(s.Endpoints)-1 {
		return undefined[T]().Re
	}
	ar := s.Rule.ar
	middle := mp.Over(ar).Real(mp.Midpoint(ar, s.Endpoints[i], s.Endpoints[i+1]))
	var left, right func(t, share T)
	if note != nil {
		left = func(t, share T) { note(i, t, share) }
		right = func(t, share T) { note(i+1, t, ar.Neg(share)) }
	}
	return ar.Sub(s.pathFrom(i, middle).realIntegral(ctx, left), s.pathFrom(i+1, middle).realIntegral(ctx, right))
}

// Green returns g(x) for a real x outside the set.
func (s Intervals[T]) Green(ctx context.Context, x T) T {
	if !s.valid() {
		return undefined[T]().Re
	}
	return s.Rule.ar.Abs(s.pathTo(mp.Over(s.Rule.ar).Real(x)).realIntegral(ctx, nil))
}

// farAway is the least |z| at which W comes from its expansion at infinity.
const farAway = 4

// Measure returns s with its exponents and capacity, and the levels W(Zeros[j]).
func (s Intervals[T]) Measure(ctx context.Context) (measured Intervals[T], levels []T, err error) {
	if !s.valid() {
		return s, nil, errors.New("ℓ intervals need ℓ-1 zeros and a rule from NewRule")
	}
	ar, count := s.Rule.ar, len(s.Endpoints)/2
	s.Exponents, levels = make([]T, count), make([]T, count-1)
	var farLevel, farGreen T
	err = loop.Each(ctx, 2*count+1, func(task int) error {
		switch {
		case task == 0:
			farLevel = s.farValue(ctx, mp.Over(ar).Real(ar.Int(farAway))).Re
		case task == 1:
			farGreen = s.Green(ctx, ar.Int(farAway))
		case task%2 == 0:
			s.Exponents[task/2-1] = ar.Quo(ar.Abs(s.Across(ctx, task-2, nil)), ar.Pi())
		default:
			levels[task/2-1] = s.Green(ctx, s.Zeros[task/2-1])
		}
		return ctx.Err()
	})
	if err != nil {
		return s, nil, err
	}
	s.LogCapacity = ar.Sub(farLevel, farGreen)
	for j, green := range levels {
		levels[j] = ar.Add(s.LogCapacity, green)
	}
	return s, levels, nil
}

// farValue returns W(z) = Log z - ∫ (x·W′(x)-1)/t dt over 0 ≤ t ≤ 1, x = z/t, for
// |z| ≥ 4.
//
// The panel's disc has |t| ≤ 4/3, so |x| ≥ 3. As W′ = ∫ dν(s)/(x-s) for a unit
// mass ν on [-1,1], |x·W′-1| ≤ 1/(|x|-1) ≤ (3/8)·|t|. So 1 bounds the integrand,
// and x·W′ is the principal root of its square.
func (s Intervals[T]) farValue(ctx context.Context, z mp.Complex[T]) mp.Complex[T] {
	ar, plane := s.Rule.ar, mp.Over(s.Rule.ar)
	zeros, ends := plane.Reals(s.Zeros), plane.Reals(s.Endpoints)
	one, half := ar.Int(1), ar.Float(0.5)
	sum := plane.Real(ar.Int(0))
	if !s.Rule.each(ctx, panel[T]{half, half, false}, func(t, weight T) {
		inverse := ar.Quo(one, t)
		x := plane.Scale(z, inverse)
		square, exp := squaredSlope(ar, x, zeros, ends)
		x = plane.Ldexp(x, exp)
		excess := plane.Sub(plane.Sqrt(plane.Mul(square, plane.Mul(x, x))), plane.Real(one))
		sum = plane.Add(sum, plane.Scale(excess, ar.Mul(weight, inverse)))
	}) {
		return plane.NaN()
	}
	value := plane.Sub(plane.Log(z), sum)
	return mp.Complex[T]{Re: widen(ar, value.Re, s.Rule.errorFactor), Im: widen(ar, value.Im, s.Rule.errorFactor)}
}

func (s Intervals[T]) isFar(z mp.Complex[T]) bool {
	return s.Rule.ar.Less(s.Rule.ar.Int(farAway), mp.Over(s.Rule.ar).Abs(z))
}

func (s Intervals[T]) Level(ctx context.Context, x T) T {
	if !s.valid() {
		return undefined[T]().Re
	}
	if z := mp.Over(s.Rule.ar).Real(x); s.isFar(z) {
		return s.farValue(ctx, z).Re
	}
	return s.Rule.ar.Add(s.LogCapacity, s.Green(ctx, x))
}

func (s Intervals[T]) Value(ctx context.Context, z mp.Complex[T]) mp.Complex[T] {
	if !s.valid() {
		return undefined[T]()
	}
	ar := s.Rule.ar
	if s.isFar(z) {
		return s.farValue(ctx, z)
	}
	if 2*len(s.Exponents) != len(s.Endpoints) {
		return undefined[T]()
	}
	// At an endpoint, G is iπ times the mass to its right.
	route, mass := s.pathTo(z), ar.Int(0)
	for _, exponent := range s.Exponents[(route.origin+1)/2:] {
		mass = ar.Add(mass, exponent)
	}
	return mp.Over(ar).Add(mp.Complex[T]{Re: s.LogCapacity, Im: ar.Mul(ar.Pi(), mass)}, route.integral(ctx))
}

func (s Intervals[T]) Slope(z mp.Complex[T]) mp.Complex[T] {
	if !s.valid() {
		return undefined[T]()
	}
	ar, plane := s.Rule.ar, mp.Over(s.Rule.ar)
	if ar.Sign(z.Im) > 0 {
		return upperSlope(ar, z, plane.Reals(s.Zeros), plane.Reals(s.Endpoints))
	}
	gap, ok := Domain[T]{Edges: s.Endpoints}.Gap(ar, z.Re)
	if !ok || !ar.IsZero(z.Im) {
		return plane.NaN()
	}
	// √H changes sign across each interval.
	return plane.Real(ar.Mul(ar.Int(1-2*((len(s.Endpoints)/2-gap)%2)), s.Density(z.Re)))
}
