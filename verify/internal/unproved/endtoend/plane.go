package endtoend

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"mpwalsh/algo"
	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/preimage"
	"mpwalsh/verify/internal/unproved/guess"
)

// PlaneData is what the path to centers in the plane starts from, in the coordinate
// (z-Origin)/2^Scale.
type PlaneData[T any] struct {
	frame[T]
	set algo.PlanePreimage[T]
}

// ComplexCoefficients rounds P, lowest degree first.
func ComplexCoefficients[T any](s *preimage.Set, round func(*big.Rat) T) []mp.Complex[T] {
	coefficients := make([]mp.Complex[T], s.Poly().Degree()+1)
	for k := range coefficients {
		c := s.Poly().Coefficient(k)
		coefficients[k] = mp.Complex[T]{Re: round(c.Re()), Im: round(c.Im())}
	}
	return coefficients
}

// FromCoefficients prepares a polynomial near that of the reference. It finds the zeros and
// critical points by Newton's method from the true ones, whose multiplicities it keeps.
// Those points and their values take the arithmetic low, and all else ar.
func FromCoefficients[T any](ctx context.Context, ar, low mp.Arithmetic[T], k *PlaneKind, p []mp.Complex[T]) (PlaneData[T], error) {
	r := k.reference
	plane, s, n := mp.Over(ar), r.Solver.Facts, len(p)-1
	d := PlaneData[T]{frame[T]{r, algo.OneComponent(ar, n, p[n], p[n-1])[0]}, guess.PreimageIn(ar, k.field)}
	if slices.ContainsFunc(p, func(c mp.Complex[T]) bool { return !plane.Finite(c) }) || !plane.Finite(d.origin) {
		return d, algo.ErrOverflow
	}
	d.set.Lead.Frac, d.set.Lead.Exp = plane.Frexp(p[n])
	d.set.Lead.Exp += n * s.Scale
	origin := guess.PointIn(ball.Prec(0), ar, s.Origin.Ball(ball.Prec(ar.Prec()+8)))
	polish := func(normal *mp.Complex[T], derivative int) mp.Complex[T] {
		z := polishRoot(low, p, derivative, plane.Add(origin, plane.Ldexp(*normal, s.Scale)))
		*normal = plane.Ldexp(plane.Sub(z, d.origin), -s.Scale)
		return z
	}
	for k := 0; k < len(d.set.Zeros) && ctx.Err() == nil; k++ {
		polish(&d.set.Zeros[k], d.set.Counts[k]-1)
	}
	for j := 0; j < len(d.set.Critical) && ctx.Err() == nil; j++ {
		c := &d.set.Critical[j]
		value := derivativeAt(low, p, 0, polish(&c.At, c.Multiplicity))
		switch {
		case !plane.Finite(value):
			return d, algo.ErrOverflow
		case c.Outside && ar.IsZero(value.Im) && !ar.Less(ar.Int(1), ar.Abs(value.Re)):
			return d, fmt.Errorf("%w: a critical value is rounded into [-1,1]", algo.ErrComponents)
		}
		c.Value.Frac, c.Value.Exp = plane.Frexp(value)
	}
	return d, ctx.Err()
}

// derivativeAt returns P^(order)(z)/order!.
func derivativeAt[T any](ar mp.Arithmetic[T], p []mp.Complex[T], order int, z mp.Complex[T]) mp.Complex[T] {
	plane, value := mp.Over(ar), p[len(p)-1]
	// In this form of Horner's rule, the binomial coefficients build up by their ratios.
	for k := len(p) - 1; k > order; k-- {
		if value = plane.Mul(value, z); order > 0 {
			value = plane.Scale(value, ar.Quo(ar.Int(k), ar.Int(k-order)))
		}
		value = plane.Add(value, p[k-1])
	}
	return value
}

// polishRoot improves a simple zero of a derivative of P, for as long as the steps shrink.
func polishRoot[T any](ar mp.Arithmetic[T], p []mp.Complex[T], order int, z mp.Complex[T]) mp.Complex[T] {
	plane := mp.Over(ar)
	var last T
	for i := range 64 {
		step := plane.Quo(derivativeAt(ar, p, order, z), plane.Scale(derivativeAt(ar, p, order+1, z), ar.Int(order+1)))
		size := ar.Add(ar.Abs(step.Re), ar.Abs(step.Im))
		if !ar.Finite(size) || i > 0 && !ar.Less(ar.Ldexp(size, 1), last) {
			break
		}
		z, last = plane.Sub(z, step), size
	}
	return z
}

// Run follows the path, and ends with Newton's method. There is no other method.
func (d PlaneData[T]) Run(ctx context.Context, ar mp.Arithmetic[T], _ Method) (Outcome, error) {
	result, err := d.set.Solve(ctx, ar, 0)
	return d.outcome(ar, result), err
}
