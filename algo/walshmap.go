package algo

import (
	"context"
	"errors"
	"fmt"
	"math"

	"mpwalsh/mp"
	"mpwalsh/mp/green"
)

// ErrInside reports a point that lies in the set, as far as can be told.
var ErrInside = errors.New("the point lies in the set")

// Map evaluates Walsh's map without proof, by solving W_L(Φ(z)) = W_E(z). The set
// must lie within a few units of 0, its mean.
//
// W is one-to-one on the upper half-plane outside a set, and monotone on the real
// line on either side of each saddle. So a solution there is the right one,
// however it was reached.
type Map[T any] struct {
	Arithmetic mp.Arithmetic[T]
	// Deprecated: Leave it zero, and use [PlaneMap] for any other layout.
	Layout          green.Layout
	Set, Lemniscate green.Domain[T]
	Levels          []T // Re W at the saddles, the same for both
	LogCapacity     T
}

// Inverse returns Φ⁻¹.
func (m Map[T]) Inverse() Map[T] {
	m.Set, m.Lemniscate = m.Lemniscate, m.Set
	return m
}

// At returns Φ(z).
func (m Map[T]) At(ctx context.Context, z mp.Complex[T]) (mp.Complex[T], error) {
	ar, plane := m.Arithmetic, mp.Over(m.Arithmetic)
	m.Set.Potential, m.Lemniscate.Potential = withDescent(m.Set.Potential), withDescent(m.Lemniscate.Potential)
	switch {
	case ar == nil || m.Set.Potential == nil || m.Lemniscate.Potential == nil:
		return z, errors.New("a map needs an arithmetic and two potentials")
	case m.symmetric() && ar.Sign(z.Im) < 0:
		w, err := m.At(ctx, plane.Conj(z))
		return plane.Conj(w), err
	case m.symmetric() && ar.IsZero(z.Im):
		x, err := m.onLine(ctx, z.Re)
		return plane.Real(x), err
	}
	target := m.Set.Value(ctx, z)
	if err := m.checkLevel(ctx, target.Re); err != nil {
		return plane.NaN(), err
	}
	guess := z
	if m.symmetric() && ar.Less(z.Im, ar.Float(0x1p-12)) {
		if x, err := m.onLine(ctx, z.Re); err == nil {
			guess.Re = x
		}
	}
	if w, ok := m.solve(ctx, target, guess); ok {
		return w, nil
	}
	return m.followRay(ctx, target)
}

func (m Map[T]) checkLevel(ctx context.Context, level T) error {
	ar := m.Arithmetic
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case !ar.Finite(level) || ar.Less(level, ar.Sub(m.LogCapacity, m.noise(level))):
		return ErrInside
	}
	return nil
}

// noise is the size of the rounding errors in a value of W.
func (m Map[T]) noise(level T) T {
	ar := m.Arithmetic
	return ar.Ldexp(ar.Add(ar.Int(4), ar.Abs(level)), 2-ar.Prec())
}

// solve is a damped Newton iteration that stays above the real line.
func (m Map[T]) solve(ctx context.Context, target, w mp.Complex[T]) (mp.Complex[T], bool) {
	ar, plane := m.Arithmetic, mp.Over(m.Arithmetic)
	residualAt := func(w mp.Complex[T]) (mp.Complex[T], T) {
		residual := m.residual(m.Lemniscate.Value(ctx, w), target)
		return residual, ar.Add(ar.Abs(residual.Re), ar.Abs(residual.Im))
	}
	noise := m.noise(target.Re)
	residual, size := residualAt(w)
	for slow, fast := 0, 0; slow < 8 && fast < 30+2*ar.Prec() && ar.Finite(size); {
		step := plane.Quo(residual, m.Lemniscate.Slope(w))
		before, moved := size, false
		if ar.Less(size, noise) || ar.Less(plane.Abs(step), ar.Ldexp(plane.Abs(w), 2-ar.Prec())) {
			if last := plane.Sub(w, step); m.allows(last) && ar.Less(plane.Abs(step), ar.Ldexp(ar.Int(1), -ar.Prec()/2)) {
				w = last
			}
			return w, true
		}
		for halvings, tries := 0, 0; halvings < ar.Prec() && tries < 12 && !moved; halvings++ {
			if next := plane.Sub(w, plane.Ldexp(step, -halvings)); m.allows(next) {
				tries++
				if nextResidual, nextSize := residualAt(next); ar.Less(nextSize, size) {
					w, residual, size, moved = next, nextResidual, nextSize, true
				}
			}
		}
		if !moved {
			return w, ar.Less(size, ar.Ldexp(noise, ar.Prec()/4))
		}
		if gain := ar.Sub(before, size); ar.Less(ar.Ldexp(gain, 3), before) && ar.Less(gain, ar.Float(0.01)) {
			slow++ // as against the real line
		} else {
			fast++
		}
	}
	return w, false
}

func (m Map[T]) allows(w mp.Complex[T]) bool {
	return !m.symmetric() || m.Arithmetic.Sign(w.Im) > 0
}

// followRay comes in from far away, where W is nearly Log, along a segment on
// which W takes every value.
func (m Map[T]) followRay(ctx context.Context, target mp.Complex[T]) (mp.Complex[T], error) {
	ar, plane := m.Arithmetic, mp.Over(m.Arithmetic)
	far := mp.Complex[T]{Re: ar.Float(max(mp.ToFloat64(ar, target.Re), 0) + 3), Im: target.Im}
	far, target = m.intoStrip(far, target)
	w, remaining, shrink := plane.Exp(far), plane.Sub(far, target), 1.0/4
	for range 100 + 4*ar.Prec() {
		if err := ctx.Err(); err != nil {
			return w, err
		}
		nearer := plane.Scale(remaining, ar.Float(shrink))
		next, ok := m.solve(ctx, plane.Add(target, nearer), w)
		switch {
		case ok && shrink == 0:
			return next, nil
		case ok:
			far, target = m.intoStrip(far, target)
			w, remaining, shrink = next, nearer, max(2*shrink-1, 0)
		case shrink > 0.999:
			return w, ErrDiverged
		default:
			shrink = (1 + shrink) / 2
		}
	}
	return w, ErrDiverged
}

// onLine maps a real point into the same gap, on the same side of its saddle.
func (m Map[T]) onLine(ctx context.Context, x T) (T, error) {
	ar, to := m.Arithmetic, m.Lemniscate
	gap, outside := m.Set.Gap(ar, x)
	if !outside {
		return ar.NaN(), ErrInside
	}
	j, hasSaddle := m.Set.SaddleIn(gap)
	if 2*gap > len(to.Edges) || hasSaddle && j >= min(len(to.Saddles), len(m.Levels)) {
		return ar.NaN(), fmt.Errorf("%w: both domains need the same gaps, and each saddle a level", ErrComponents)
	}
	level := m.Set.Level(ctx, x)
	if err := m.checkLevel(ctx, level); err != nil {
		return ar.NaN(), err
	}
	reach := ar.Ldexp(ar.Int(1), int(min(max(mp.ToFloat64(ar, level), 0)/math.Ln2, math.MaxInt/2))+5)
	left, right := ar.Neg(reach), reach
	if gap > 0 {
		left = to.Edges[2*gap-1]
	}
	if 2*gap < len(to.Edges) {
		right = to.Edges[2*gap]
	}
	// depth increases along the gap. Through a saddle it is ±√|level-c|, which has
	// a slope there.
	depth := func(_, level T) T { return ar.Mul(ar.Int(min(2*gap-1, 1)), level) }
	signedRoot := func(offset, level T) T {
		return ar.Mul(ar.Int(ar.Sign(offset)), ar.Sqrt(ar.Abs(ar.Sub(level, m.Levels[j]))))
	}
	goal := depth(x, level)
	if hasSaddle {
		if ar.Less(ar.Abs(ar.Sub(level, m.Levels[j])), ar.Ldexp(m.noise(level), -2)) {
			return to.Saddles[j], nil
		}
		goal = signedRoot(ar.Sub(x, m.Set.Saddles[j]), level)
		depth = func(w, level T) T { return signedRoot(ar.Sub(w, to.Saddles[j]), level) }
	}
	w := x
	for range 60 + 2*ar.Prec() {
		if !ar.Less(left, w) || !ar.Less(w, right) {
			w = mp.Midpoint(ar, left, right)
		}
		reached := to.Level(ctx, w)
		here := depth(w, reached)
		if ar.Less(here, goal) {
			left = w
		} else {
			right = w
		}
		step := ar.Quo(ar.Sub(goal, here), ar.Abs(to.Slope(mp.Over(ar).Real(w)).Re))
		if hasSaddle {
			step = ar.Mul(step, ar.Ldexp(ar.Abs(here), 1))
		}
		next, resolution := ar.Add(w, step), ar.Ldexp(ar.Abs(w), 2-ar.Prec())
		agrees := ar.Less(ar.Abs(ar.Sub(reached, level)), m.noise(level)) && ar.Sign(here) == ar.Sign(goal)
		if agrees || ar.Less(ar.Sub(right, left), resolution) || ar.Less(ar.Abs(step), resolution) && !ar.IsZero(here) {
			if ar.Less(left, next) && ar.Less(next, right) {
				w = next
			}
			return w, ctx.Err()
		}
		if w = next; ctx.Err() != nil {
			return w, ctx.Err()
		}
	}
	return w, ErrDiverged
}
