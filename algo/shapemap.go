package algo

import (
	"context"
	"errors"
	"math"

	"mpwalsh/mp"
)

// ShapeMap evaluates Walsh's map of shapes without proof, as [PlaneMap] does for a pre-image.
// The shapes must lie within 2 of 0.
type ShapeMap[T any] struct {
	from, to    terrain[T]
	logCapacity T
}

// Map takes the distinct critical points, and the lemniscate with their images. A point in a neck
// may stand for the critical one. Center k belongs to shape k.
func (p ShapePotential[T]) Map(ar mp.Arithmetic[T], critical []mp.Complex[T], l PlaneIterate[T]) (ShapeMap[T], error) {
	if err := p.validate(ar); err != nil {
		return ShapeMap[T]{}, err
	}
	if len(l.Centers) != len(p.Shapes) || len(l.Saddles) != len(critical) {
		return ShapeMap[T]{}, errors.New("each shape needs a center, and each critical point a saddle")
	}
	centers := make([]mp.Complex[T], len(p.Shapes))
	for k, s := range p.Shapes {
		centers[k] = s.Center
	}
	return ShapeMap[T]{newTerrain(ar, centers, critical, p.Exponents, p.At), newTerrain(ar, l.Centers, l.Saddles, p.Exponents, nil), p.LogCapacity}, nil
}

// Inverse returns Φ⁻¹.
func (m ShapeMap[T]) Inverse() ShapeMap[T] {
	m.from, m.to = m.to, m.from
	return m
}

// Branches holds the arguments of z-center at a point and at its image, for which both sides
// have the same W.
type Branches struct{ From, To []float64 }

// At returns Φ(z). It fails with [ErrDiverged] where the ray comes so near to a critical
// point that the precision cannot tell its values apart.
func (m ShapeMap[T]) At(ctx context.Context, z mp.Complex[T]) (mp.Complex[T], error) {
	w, _, err := m.Trace(ctx, z)
	return w, err
}

// Trace is At, and also returns what [ShapeMap.Polish] needs in another arithmetic.
func (m ShapeMap[T]) Trace(ctx context.Context, z mp.Complex[T]) (mp.Complex[T], Branches, error) {
	ar, count := m.from.ar, len(m.from.centers)
	if ar == nil {
		return z, Branches{}, errors.New("a ShapeMap must come from ShapePotential.Map")
	}
	first := m.from.standAt(z, make([]float64, count))
	if !mp.Over(ar).Finite(first.value) || math.IsNaN(first.room) || ar.Less(first.value.Re, ar.Sub(m.logCapacity, ar.Ldexp(ar.Int(1), 8-ar.Prec()))) {
		return z, Branches{}, ErrInside
	}
	if j, distance := m.from.obstacles.nearest(z, none); j >= count && distance < float64(8-ar.Prec()) {
		return m.to.obstacles.points[j], Branches{}, nil
	}
	h := &hiker[T]{first, first.value, fromShadow(ar, heading), ar.Int(0)}
	if err := m.from.walk(ctx, h, 1, false, func() bool { return logAbs(ar, h.at) > farRadius }); err != nil {
		return z, Branches{}, err
	}
	h.stance = m.to.standAt(h.at, h.phases)
	if err := m.to.walk(ctx, h, -1, true, func() bool { return ar.IsZero(h.time) }); err != nil {
		return z, Branches{}, err
	}
	branches := Branches{first.phases, h.phases}
	return m.polish(ctx, first.value, h.stance), branches, ctx.Err()
}

// Polish improves a guess of Φ(z) by Newton's method. Without branches it returns the guess.
func (m ShapeMap[T]) Polish(ctx context.Context, z, guess mp.Complex[T], b Branches) (mp.Complex[T], error) {
	if count := len(m.from.centers); count == 0 || len(b.From) != count || len(b.To) != count {
		return guess, nil
	}
	return m.polish(ctx, m.from.standAt(z, b.From).value, m.to.standAt(guess, b.To)), ctx.Err()
}

func (m ShapeMap[T]) polish(ctx context.Context, target mp.Complex[T], s stance[T]) mp.Complex[T] {
	ar, plane, last := m.to.ar, mp.Over(m.to.ar), math.Inf(1)
	for range 64 {
		step := plane.Quo(plane.Sub(target, s.value), s.slope)
		size := logAbs(ar, step)
		if !(size < last-0.5) || ctx.Err() != nil {
			break
		}
		if last = size; 2*size-s.room < logAbs(ar, s.at)-float64(ar.Prec()) {
			return plane.Add(s.at, step)
		}
		s = m.to.standAt(plane.Add(s.at, step), s.phases)
	}
	return s.at
}
