// Package guess runs the unproved solvers of package algo for package conformal. No proof
// depends on it.
package guess

import (
	"context"
	"slices"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
)

// exact converts to and from balls, which no precision limits.
const exact = ball.Prec(0)

// PointIn rounds a point to another arithmetic.
func PointIn[S, T any](from mp.Arithmetic[S], to mp.Arithmetic[T], z mp.Complex[S]) mp.Complex[T] {
	return mp.Complex[T]{Re: to.FromBig(from.ToBig(z.Re)), Im: to.FromBig(from.ToBig(z.Im))}
}

// PointsIn rounds points to another arithmetic.
func PointsIn[S, T any](from mp.Arithmetic[S], to mp.Arithmetic[T], zs []mp.Complex[S]) []mp.Complex[T] {
	out := make([]mp.Complex[T], len(zs))
	for k, z := range zs {
		out[k] = PointIn(from, to, z)
	}
	return out
}

// walsh is an unproved map.
type walsh[T any] interface {
	At(ctx context.Context, z mp.Complex[T]) (mp.Complex[T], error)
}

// directed returns a map, or its inverse.
func directed[M interface{ Inverse() M }](m M, inverse bool) M {
	if inverse {
		return m.Inverse()
	}
	return m
}

func imageInFloat64(ctx context.Context, m walsh[float64], z complex128) (complex128, error) {
	w, err := m.At(ctx, mp.Complex[float64]{Re: real(z), Im: imag(z)})
	return complex(w.Re, w.Im), err
}

func imageIn[T any](ctx context.Context, ar mp.Arithmetic[T], m walsh[T], x ball.Complex) (ball.Complex, error) {
	w, err := m.At(ctx, PointIn(exact, ar, x))
	if err != nil {
		return ball.Complex{}, retry(ctx, err)
	}
	return PointIn(ar, exact, w), nil
}

// doubling returns the accuracies that Newton steps reach on the way from one to
// another.
func doubling(from, to int) []int {
	const loss = 6 // bits that a step falls short of doubling
	var goals []int
	for ; to > max(from, 4*loss); to = (to + loss + 1) / 2 {
		goals = append(goals, to)
	}
	slices.Reverse(goals)
	return goals
}

// retry turns the failure of an unproved solver into a request for more precision.
func retry(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return loop.More(0, err.Error())
}
