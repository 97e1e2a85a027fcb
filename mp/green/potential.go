// Package green evaluates complex Green's functions, once for every arithmetic.
// In float64 and math/big the results are approximate. In balls they contain
// the truth, or are not finite. Nor are they finite for a potential whose fields
// are missing or do not match.
//
// Each function is normalised as W(z) = log cap + G(z) = Log z + o(1) at
// infinity, so that Walsh's map satisfies W_L(Φ(z)) = W_E(z).
package green

import (
	"context"

	"mpwalsh/mp"
)

// Potential is W = log cap + G outside a compact set.
type Potential[T any] interface {
	// Value returns W(z) for Im z > 0, continued from +∞ in that half-plane. For
	// a set with one component or a conjugate pair, it is right up to a multiple
	// of 2πi or πi. It is not finite if ctx ends.
	Value(ctx context.Context, z mp.Complex[T]) mp.Complex[T]
	// Level returns Re W(x) for a real x outside the set.
	Level(ctx context.Context, x T) T
	// Slope returns W′(z). On a ball that is not real, it is finite only if W
	// continues analytically over that ball without meeting the set.
	Slope(z mp.Complex[T]) mp.Complex[T]
}

// undefined returns a number that is not finite, for a potential that may have no arithmetic.
func undefined[T any]() mp.Complex[T] { return mp.Plane[T]{}.NaN() }

// Lemniscate is the potential Σ Exponents[k]·Log(w-Centers[k]).
type Lemniscate[T any] struct {
	Arithmetic mp.Arithmetic[T]
	Centers    []mp.Complex[T]
	Exponents  []T
}

func (l Lemniscate[T]) valid() bool {
	return l.Arithmetic != nil && len(l.Centers) > 0 && len(l.Centers) == len(l.Exponents)
}

func (l Lemniscate[T]) Value(_ context.Context, w mp.Complex[T]) mp.Complex[T] {
	if !l.valid() {
		return undefined[T]()
	}
	ar, plane := l.Arithmetic, mp.Over(l.Arithmetic)
	sum := plane.Real(ar.Int(0))
	for k, center := range l.Centers {
		d := plane.Sub(w, center)
		// Any argument will do where Im d ≤ 0, as that needs a layout with a period.
		sum = plane.Add(sum, plane.Scale(mp.Complex[T]{Re: ar.Log(plane.Abs(d)), Im: someArg(ar, d)}, l.Exponents[k]))
	}
	return sum
}

// someArg returns an argument of z, the principal one if Im z > 0.
func someArg[T any](ar mp.Arithmetic[T], z mp.Complex[T]) T {
	if ar.Sign(z.Im) == 0 && ar.Sign(z.Re) < 0 {
		return ar.Add(ar.Pi(), ar.Atan2(ar.Neg(z.Im), ar.Neg(z.Re)))
	}
	return ar.Atan2(z.Im, z.Re)
}

func (l Lemniscate[T]) Level(_ context.Context, x T) T {
	if !l.valid() {
		return undefined[T]().Re
	}
	ar, plane := l.Arithmetic, mp.Over(l.Arithmetic)
	sum := ar.Int(0)
	for k, center := range l.Centers {
		sum = ar.Add(sum, ar.Mul(l.Exponents[k], ar.Log(plane.Abs(plane.Sub(plane.Real(x), center)))))
	}
	return sum
}

func (l Lemniscate[T]) Slope(w mp.Complex[T]) mp.Complex[T] {
	if !l.valid() {
		return undefined[T]()
	}
	plane := mp.Over(l.Arithmetic)
	sum := plane.Real(l.Arithmetic.Int(0))
	for k, center := range l.Centers {
		sum = plane.Add(sum, plane.Scale(plane.Inv(plane.Sub(w, center)), l.Exponents[k]))
	}
	return sum
}

// Domain is the outside of a set: its potential, and its trace on the real line.
type Domain[T any] struct {
	Potential[T]
	// Edges are the ends of the pieces of the real line that the set covers, two
	// for each. For a lemniscate, both may be the center. A conjugate pair and a
	// single component have none.
	Edges []T
	// Saddles are the real critical points, one in each bounded gap, or the one
	// between a conjugate pair.
	Saddles []T
}

// Value is that of the potential, and undefined if there is none. So are Level and Slope.
func (d Domain[T]) Value(ctx context.Context, z mp.Complex[T]) mp.Complex[T] {
	if d.Potential == nil {
		return undefined[T]()
	}
	return d.Potential.Value(ctx, z)
}

func (d Domain[T]) Level(ctx context.Context, x T) T {
	if d.Potential == nil {
		return undefined[T]().Re
	}
	return d.Potential.Level(ctx, x)
}

func (d Domain[T]) Slope(z mp.Complex[T]) mp.Complex[T] {
	if d.Potential == nil {
		return undefined[T]()
	}
	return d.Potential.Slope(z)
}

// Gap returns how many pieces lie left of x, and false if x is not certainly in
// a gap.
func (d Domain[T]) Gap(ar mp.Arithmetic[T], x T) (int, bool) {
	left := 0
	for left < len(d.Edges) && ar.Less(d.Edges[left], x) {
		left++
	}
	return left / 2, ar.Finite(x) && left%2 == 0 && (left == len(d.Edges) || ar.Less(x, d.Edges[left]))
}

// SaddleIn returns the index of the saddle in a gap, and false in an outer gap.
func (d Domain[T]) SaddleIn(gap int) (int, bool) {
	if len(d.Edges) == 0 {
		return 0, len(d.Saddles) == 1
	}
	return gap - 1, 0 < gap && gap <= len(d.Saddles)
}
