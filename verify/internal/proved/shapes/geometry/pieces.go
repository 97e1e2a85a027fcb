package geometry

import (
	"context"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
)

// piecesApart says whether two sides or arcs have no point in common.
func piecesApart(ctx context.Context, f, g piece) truth {
	return decide(ctx, func(r ring[ball.Ball]) truth { return r.piecesApart(f, g) }, func(r ring[exact.Real]) truth { return r.piecesApart(f, g) })
}

func (r ring[T]) piecesApart(f, g piece) truth {
	if f.m == nil {
		f, g = g, f
	}
	if f.m == nil {
		if t := r.beside(f, g); !t.holds {
			return or(t, r.beside(g, f))
		}
		return truth{holds: true}
	}
	// These are the parts of the number that off tests, at z(t), times a positive factor.
	from, to, k := r.along(f, r.at(g.p)), r.along(f, r.at(g.q)), r.bend(g)
	for n := range to {
		to[n] = r.product(to[n], r.difference(r.vector(exact.Complex{}), k))
	}
	re, im := r.quadratics(from, to)
	if r.staysClear(im, re) {
		return truth{holds: true}
	}
	ends := and(and(r.off(f, g.p), r.off(f, g.q)), and(r.off(g, f.p), r.off(g, f.q)))
	if !ends.holds {
		return ends
	}
	return r.hasNoRoot(im, re)
}

// beside says whether the side g is strictly to the left or the right of the side f, before it, or
// beyond it. Of two disjoint sides, one is so placed to the other.
func (r ring[T]) beside(f, g piece) truth {
	d, p, q := r.step(f.p, f.q), r.step(f.p, g.p), r.step(f.p, g.q)
	t := r.positive(r.mul(r.cross(d, p), r.cross(d, q)))
	if t.holds {
		return t
	}
	before := and(r.negative(r.dot(d, p)), r.negative(r.dot(d, q)))
	beyond := and(r.positive(r.dot(d, r.step(f.q, g.p))), r.positive(r.dot(d, r.step(f.q, g.q))))
	return or(t, or(before, beyond))
}

// along returns the coefficients of (a+bt)·(z(t)−origin), where a = q−m and b = m−p, and
// z(t) = (a·p+b·q·t)/(a+bt) runs through the arc for 0 ≤ t ≤ ∞.
func (r ring[T]) along(arc piece, origin [2]T) [2][2]T {
	return [2][2]T{
		r.product(r.step(arc.m, arc.q), r.difference(r.at(arc.p), origin)),
		r.product(r.step(arc.p, arc.m), r.difference(r.at(arc.q), origin)),
	}
}

// quadratics returns the parts of x(t)·conj(y(t)), for linear x and y.
func (r ring[T]) quadratics(x, y [2][2]T) (re, im []T) {
	first, left, right, last := r.over(x[0], y[0]), r.over(x[0], y[1]), r.over(x[1], y[0]), r.over(x[1], y[1])
	return []T{first[0], r.add(left[0], right[0]), last[0]}, []T{first[1], r.add(left[1], right[1]), last[1]}
}

// chord returns the segment between the ends of s.
func (s piece) chord() Shape { return SegmentOf(s.p.exactly, s.q.exactly) }

// misses says whether a piece has no point in a disc, a segment or an ellipse.
func misses(ctx context.Context, s piece, f Shape) truth {
	if f.Kind == Segment {
		ends := pointsOf(f.Ends())
		return piecesApart(ctx, s, piece{p: ends[0], q: ends[1]})
	} else if s.m == nil {
		return apart(ctx, s.chord(), f)
	}
	return decide(ctx, func(r ring[ball.Ball]) truth { return r.arcMisses(s, f) }, func(r ring[exact.Real]) truth { return r.arcMisses(s, f) })
}

// arcMisses tests the ends, and then the number that outside tests, at z(t), times |a+bt|⁴.
func (r ring[T]) arcMisses(arc piece, f Shape) truth {
	if ends := and(r.outside(f, minus(arc.p.exactly, f.Center)), r.outside(f, minus(arc.q.exactly, f.Center))); !ends.holds {
		return ends
	}
	axis, a, b := r.vector(f.Axis), r.step(arc.m, arc.q), r.step(arc.p, arc.m)
	x, y := r.quadratics(r.along(arc, r.vector(f.Center)), [2][2]T{r.product(a, axis), r.product(b, axis)})
	w, _ := r.quadratics([2][2]T{a, b}, [2][2]T{a, b})
	n, minor := r.dot(axis, axis), r.square(r.of(f.Minor))
	quartic, xx, yy, ww := make([]T, 5), r.convolve(x, x), r.convolve(y, y), r.convolve(w, w)
	for k := range quartic {
		quartic[k] = r.add(r.mul(minor, r.sub(xx[k], r.mul(r.square(n), ww[k]))), r.mul(n, yy[k]))
	}
	one := []T{r.of(fraction(1, 1))}
	if r.staysClear(quartic, one) {
		return truth{holds: true}
	}
	return r.hasNoRoot(quartic, one)
}
