package geometry

import (
	"context"
	"fmt"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
)

// IsPath reports whether f is a polygon, a polyline or an arc, which Vertices describes.
func (f Shape) IsPath() bool { return f.Kind == Polygon || f.Kind == Polyline || f.Kind == Arc }

// point is an exact number with a short ball, since a vertex takes part in many tests.
type point struct {
	exactly exact.Complex
	roughly [2]ball.Ball
}

func pointsOf(list ...exact.Complex) []*point {
	points := make([]*point, len(list))
	for k, z := range list {
		points[k] = &point{z, balls(filterBits).vector(z)}
	}
	return points
}

// piece is the side from p to q or, if m is not nil, the arc from p through m to q.
type piece struct{ p, m, q *point }

// pieces returns the boundary of a path. Side k begins at vertex k.
func (f Shape) pieces() []piece { return join(f.Kind, pointsOf(f.Vertices...)) }

func join(kind Kind, v []*point) (pieces []piece) {
	if kind == Arc {
		return []piece{{v[0], v[1], v[2]}}
	}
	for k, p := range v {
		if k+1 < len(v) || kind == Polygon {
			pieces = append(pieces, piece{p: p, q: v[(k+1)%len(v)]})
		}
	}
	return pieces
}

// step returns the vector from p to q.
func (r ring[T]) step(p, q *point) [2]T { return r.difference(r.at(q), r.at(p)) }

// turn returns (m−p)·conj(q−m). It is real if the points are in line, and positive if m is then between the others.
func (r ring[T]) turn(p, m, q *point) [2]T { return r.over(r.step(p, m), r.step(m, q)) }

// bend returns a k such that the piece consists of the z for which (z−p)·conj(q−z) is k times
// a number ≥ 0. For an arc, that is the theorem of the inscribed angle.
func (r ring[T]) bend(s piece) [2]T {
	if s.m == nil {
		return r.vector(exact.Complex{Re: fraction(1, 1)})
	}
	return r.turn(s.p, s.m, s.q)
}

// off says whether z is not on s.
func (r ring[T]) off(s piece, z *point) truth {
	w := r.over(r.turn(s.p, z, s.q), r.bend(s))
	if behind := r.negative(w[0]); !behind.holds {
		return or(behind, r.nonzero(w[1]))
	}
	return truth{holds: true}
}

// pathOmits says whether z is not in a path. A point off the boundary of a polygon is outside if
// the ray from it to the right crosses an even number of sides. A vertex on the ray counts as below it.
func pathOmits(ctx context.Context, kind Kind, pieces []piece, z *point) truth {
	omits := truth{holds: true}
	for _, s := range pieces {
		t := decide(ctx, func(r ring[ball.Ball]) truth { return r.off(s, z) }, func(r ring[exact.Real]) truth { return r.off(s, z) })
		if omits = and(omits, t); !omits.holds && omits.err == nil {
			break
		}
	}
	if !omits.holds || kind != Polygon {
		return omits
	}
	for _, s := range pieces {
		t := decide(ctx, func(r ring[ball.Ball]) truth { return r.crossesRay(s, z) }, func(r ring[exact.Real]) truth { return r.crossesRay(s, z) })
		if t.err != nil {
			return t
		}
		omits.holds = omits.holds != t.holds
	}
	return omits
}

func (r ring[T]) crossesRay(s piece, z *point) truth {
	p, q := r.step(z, s.p), r.step(z, s.q)
	pAbove, qAbove := r.positive(p[1]), r.positive(q[1])
	rises, falls := and(not(pAbove), qAbove), and(pAbove, not(qAbove))
	if t := or(rises, falls); not(t).holds {
		return t
	}
	area := r.cross(p, q)
	return or(and(rises, r.positive(area)), and(falls, r.negative(area)))
}

// box contains a piece.
type box [2]ball.Ball

func (b box) meets(c box) bool { return b[0].Overlaps(c[0]) && b[1].Overlaps(c[1]) }

// box is centered on the chord. An arc of less than half a circle lies in the disc that has the chord
// as a diameter, and any other within its own diameter of the chord's middle.
func (s piece) box() (b box) {
	const p = ball.Prec(filterBits)
	r := balls(p)
	chord := r.step(s.p, s.q)
	reach := [2]ball.Ball{chord[0].Ldexp(-1), chord[1].Ldexp(-1)}
	if s.m != nil {
		k, radius := r.bend(s), p.SqrtAbs(r.dot(reach, reach))
		if k[0].Sign() <= 0 {
			radius = p.Quo(p.SqrtAbs(p.Mul(r.dot(chord, chord), r.dot(k, k))), k[1])
		}
		reach = [2]ball.Ball{radius, radius}
	}
	for k := range b {
		b[k] = p.Add(s.p.roughly[k], s.q.roughly[k]).Ldexp(-1).Widen(reach[k])
	}
	return b
}

// SamePoint reports whether two points are equal. If that cannot be decided, the error wraps loop.ErrPrecision.
func SamePoint(ctx context.Context, x, y exact.Complex) (bool, error) {
	v := pointsOf(x, y)
	t := differ(ctx, v[0], v[1])
	if t.err != nil {
		return false, fmt.Errorf("cannot decide whether %.80s is %.80s: %w", x, y, t.err)
	}
	return !t.holds, nil
}

func differ(ctx context.Context, p, q *point) truth {
	return decide(ctx, func(r ring[ball.Ball]) truth { return r.differ(p, q) }, func(r ring[exact.Real]) truth { return r.differ(p, q) })
}

func (r ring[T]) differ(p, q *point) truth {
	d := r.step(p, q)
	return or(r.nonzero(d[0]), r.nonzero(d[1]))
}

// turns says whether three points are not in line.
func turns(ctx context.Context, p, m, q *point) truth {
	return decide(ctx, func(r ring[ball.Ball]) truth { return r.nonzero(r.turn(p, m, q)[1]) },
		func(r ring[exact.Real]) truth { return r.nonzero(r.turn(p, m, q)[1]) })
}
