package geometry

import (
	"context"
	"fmt"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
)

// Disjoint proves that no two shapes have a point in common. Its error names a pair that has
// one. Failing that, it names a pair that cannot be decided, and wraps loop.ErrPrecision.
func Disjoint(ctx context.Context, shapes []Shape) (undecided error) {
	const p = ball.Prec(64)
	c := p.Complex()
	centers, reaches := make([]ball.Complex, len(shapes)), make([]ball.Ball, len(shapes))
	doubts := 0
	for j, g := range shapes {
		if err := ctx.Err(); err != nil {
			return err
		}
		a, b := g.Joukowski(p)
		centers[j], reaches[j] = g.Center.Ball(p), p.Add(c.Abs(a), p.Add(b.Re.Abs(), b.Im.Abs()))
		for i, f := range shapes[:j] {
			d, reach := c.Sub(centers[i], centers[j]), p.Add(reaches[i], reaches[j])
			if p.Mul(reach, reach).Less(p.Add(p.Mul(d.Re, d.Re), p.Mul(d.Im, d.Im))) {
				continue
			}
			switch t := decide(ctx, func(r ring[ball.Ball]) truth { return r.apart(f, g) }, func(r ring[exact.Real]) truth { return r.apart(f, g) }); {
			case t.holds:
			case t.err == nil:
				return fmt.Errorf("%s touch or overlap; the shapes must be disjoint", Pair(shapes, i, j))
			case ctx.Err() != nil:
				return ctx.Err()
			case undecided == nil:
				undecided = fmt.Errorf("cannot decide whether %s touch: %w", Pair(shapes, i, j), t.err)
			default:
				if doubts++; doubts == maxDoubts {
					return undecided
				}
			}
		}
	}
	return undecided
}

// maxDoubts bounds the further pairs that are tried in vain, each of which is slow.
const maxDoubts = 8

// Pair names two shapes in a message. The indices count from 0, and the text from 1.
func Pair(shapes []Shape, i, j int) string {
	return fmt.Sprintf("shape %d, %s, and shape %d, %s,", i+1, shapes[i].Brief(), j+1, shapes[j].Brief())
}

// Brief is String, cut to a length that suits a message.
func (f Shape) Brief() string {
	text := f.String()
	if len(text) > 120 {
		return text[:116] + "...)"
	}
	return text
}

// apart says whether f and g are disjoint, by the test of Perram and Wertheim.
//
// Let nᵀSn be the squared support function of a shape about its center, and d the difference
// of the centers. As (h₁+h₂)² is the infimum of (1+1/t)·(h₁²+t·h₂²) over t > 0, the shapes are
// disjoint exactly if q(t) = t·dᵀadj(S₁+tS₂)d − (1+t)·det(S₁+tS₂) is positive for some t > 0,
// unless they are segments on one line. Its coefficients are −det S₁, q₁, q₂ and −det S₂.
func (r ring[T]) apart(f, g Shape) truth {
	if g.Kind == Segment {
		f, g = g, f
	}
	d := r.vector(minus(g.Center, f.Center))
	if f.Kind == Disc && g.Kind == Disc {
		return r.positive(r.sub(r.dot(d, d), r.square(r.add(r.of(f.Minor), r.of(g.Minor)))))
	}
	a1, a2, k1, k2 := r.vector(f.Axis), r.vector(g.Axis), r.roundness(f), r.roundness(g)
	n1, n2 := r.dot(a1, a1), r.dot(a2, a2)
	det1, det2 := r.mul(n1, r.square(r.of(f.Minor))), r.mul(n2, r.square(r.of(g.Minor)))
	along, across := r.square(r.dot(a1, a2)), r.square(r.cross(a1, a2))
	mixed := r.add(r.add(across, r.mul(r.mul(k1, k2), across)), r.mul(r.add(k1, k2), along))
	coefficient := func(a [2]T, k, det T) T {
		return r.sub(r.add(r.mul(k, r.square(r.dot(a, d))), r.square(r.cross(a, d))), r.add(det, mixed))
	}
	q1, q2 := coefficient(a1, k1, det1), coefficient(a2, k2, det2)
	switch {
	case g.Kind == Segment: // so is f. The last term is |d| > |a₁|+|a₂|, which always suffices.
		excess := r.sub(r.dot(d, d), r.add(n1, n2))
		far := and(r.positive(excess), r.positive(r.sub(r.square(excess), r.times(4, r.mul(n1, n2)))))
		return or(or(r.positive(q1), r.positive(q2)), far)
	case f.Kind == Segment: // q/t is a parabola that opens downward
		return or(r.positive(q1), and(r.positive(q2), r.positive(r.add(r.square(q2), r.times(4, r.mul(q1, det2))))))
	}
	// q has a negative root. It needs two more, distinct, and by Descartes' rule positive.
	inner, outer := r.mul(q1, q2), r.mul(det1, det2)
	cubes := r.add(r.mul(det1, r.mul(q2, r.square(q2))), r.mul(det2, r.mul(q1, r.square(q1))))
	discriminant := r.add(r.add(r.square(inner), r.times(4, cubes)), r.mul(outer, r.sub(r.times(18, inner), r.times(27, outer))))
	return and(or(r.positive(q1), r.positive(q2)), r.positive(discriminant))
}
