package geometry

import (
	"context"
	"fmt"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
)

// Disjoint proves that no two shapes have a point in common. Its error names a pair that has
// one. Failing that, it names a pair that cannot be decided, and wraps loop.ErrPrecision.
func Disjoint(ctx context.Context, shapes []Shape) (undecided error) {
	bodies := make([]body, len(shapes))
	doubts := 0
	for j, g := range shapes {
		if err := ctx.Err(); err != nil {
			return err
		}
		bodies[j] = bodyOf(g)
		for i, f := range bodies[:j] {
			switch t := f.apart(ctx, bodies[j]); {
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

// body is a shape with boxes around it and around each of its pieces.
type body struct {
	Shape
	pieces []piece
	boxes  []box
	whole  box // contains the shape
}

func bodyOf(f Shape) body {
	const p = ball.Prec(filterBits)
	if !f.IsPath() {
		a, b := f.Joukowski(64)
		center, reach := f.Center.Ball(p), p.Add(p.Complex().Abs(a), p.Add(b.Re.Abs(), b.Im.Abs()))
		return body{Shape: f, whole: box{center.Re.Widen(reach), center.Im.Widen(reach)}}
	}
	b := body{Shape: f, pieces: f.pieces()}
	for _, s := range b.pieces {
		b.boxes = append(b.boxes, s.box())
	}
	for k := range b.whole {
		var middle, reach ball.Ball
		for _, c := range b.boxes {
			middle = p.Add(middle, p.Quo(c[k], p.Int(len(b.boxes)))).Mid()
		}
		for _, c := range b.boxes {
			reach = mp.MaxAbs(p, reach, p.Sub(c[k], middle).AbsUpper())
		}
		b.whole[k] = middle.Widen(reach)
	}
	return b
}

// apart says whether f and g are disjoint. If the boundary of a path does not meet that of another
// shape, then they are disjoint or one lies within the other, which any one point of it shows.
func (f body) apart(ctx context.Context, g body) truth {
	if !f.IsPath() {
		f, g = g, f
	}
	t := truth{holds: true}
	switch {
	case !f.whole.meets(g.whole):
		return t
	case !f.IsPath():
		return apart(ctx, g.Shape, f.Shape)
	}
	for i := 0; i < len(f.pieces) && t.holds; i++ {
		if !f.boxes[i].meets(g.whole) {
			continue
		}
		if !g.IsPath() {
			t = misses(ctx, f.pieces[i], g.Shape)
		}
		for j := 0; j < len(g.pieces) && t.holds; j++ {
			if f.boxes[i].meets(g.boxes[j]) {
				t = piecesApart(ctx, f.pieces[i], g.pieces[j])
			}
		}
	}
	if t.holds {
		t = and(f.leavesOut(ctx, g), g.leavesOut(ctx, f))
	}
	return t
}

// leavesOut says whether g, which does not meet the boundary of f, is not within a polygon f.
func (f body) leavesOut(ctx context.Context, g body) truth {
	switch {
	case f.Kind != Polygon:
		return truth{holds: true}
	case g.IsPath():
		return pathOmits(ctx, f.Kind, f.pieces, g.pieces[0].p)
	}
	return pathOmits(ctx, f.Kind, f.pieces, pointsOf(g.Center)[0])
}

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

func apart(ctx context.Context, f, g Shape) truth {
	return decide(ctx, func(r ring[ball.Ball]) truth { return r.apart(f, g) }, func(r ring[exact.Real]) truth { return r.apart(f, g) })
}

// apart says whether f and g, which are no paths, are disjoint, by the test of Perram and Wertheim.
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
