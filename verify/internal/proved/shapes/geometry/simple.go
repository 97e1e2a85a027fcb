package geometry

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/mp/poly"
)

// The most vertices of one path, and of all in a set.
const (
	MaxVertices    = 256
	MaxSetVertices = 1024
)

// The errors that name those limits.
var (
	ErrVertices    = fmt.Errorf("%w: a polygon or polyline may have at most 256 vertices", poly.ErrLimit)
	ErrSetVertices = fmt.Errorf("%w: the shapes of a set may have at most 1,024 vertices in all", poly.ErrLimit)
)

// validatePath proves that the boundary of a path does not meet itself.
func (f Shape) validatePath(ctx context.Context) error {
	switch n := len(f.Vertices); {
	case n > MaxVertices:
		return ErrVertices
	case f.Kind == Arc && n != 3:
		return errors.New("an arc needs three points")
	case f.Kind == Polygon && n < 3:
		return errors.New("it has no area; a polygon needs at least three vertices")
	case n < 2:
		return errors.New("a polyline needs at least two vertices")
	}
	for _, z := range f.Vertices {
		if err := cmp.Or(z.Re.Err(), z.Im.Err()); err != nil {
			return err
		}
	}
	pieces := f.pieces()
	if s := pieces[0]; f.Kind == Arc {
		return turns(ctx, s.p, s.m, s.q).unless("its points are in line", "; an arc needs three different points that are not, and a straight one is written as a segment")
	}
	for k, s := range pieces {
		if t := differ(ctx, s.p, s.q); !t.holds {
			return t.unless(fmt.Sprintf("vertices %d and %d are equal", k+1, (k+1)%len(f.Vertices)+1), fmt.Sprintf(", so side %d has the length 0", k+1))
		}
	}
	boxes := make([]box, len(pieces))
	for j, s := range pieces {
		boxes[j] = s.box()
		for i, other := range slices.Backward(pieces[:j]) {
			t, verb := truth{holds: true}, "fold back on each other"
			switch {
			case other.q == s.p:
				t = goesOn(ctx, other.p, s.p, s.q)
			case s.q == other.p:
				t = goesOn(ctx, s.p, s.q, other.q)
			case boxes[i].meets(boxes[j]):
				t, verb = piecesApart(ctx, other, s), "cross or touch"
			}
			if !t.holds {
				return t.unless(fmt.Sprintf("sides %d and %d %s", i+1, j+1, verb), f.advice(ctx, pieces, i, j))
			}
		}
	}
	return nil
}

// goesOn says whether the sides from p to m and from m to q have only m in common.
func goesOn(ctx context.Context, p, m, q *point) truth {
	return decide(ctx, func(r ring[ball.Ball]) truth { return r.goesOn(p, m, q) }, func(r ring[exact.Real]) truth { return r.goesOn(p, m, q) })
}

func (r ring[T]) goesOn(p, m, q *point) truth {
	k := r.turn(p, m, q)
	return or(r.positive(k[0]), r.nonzero(k[1]))
}

// advice ends a complaint about two sides.
func (f Shape) advice(ctx context.Context, sides []piece, i, j int) string {
	place := func(s piece) string {
		return fmt.Sprintf("from %.40s to %.40s", pointText(s.p.exactly), pointText(s.q.exactly))
	}
	text := fmt.Sprintf(" (%s, and %s)", place(sides[i]), place(sides[j]))
	isBent := func(s piece) bool { return !not(turns(ctx, sides[0].p, sides[0].q, s.q)).holds }
	switch {
	case f.Kind == Polygon && !slices.ContainsFunc(sides, isBent):
		return text + "; the vertices are all in line, so it has no area"
	case f.Kind == Polyline && len(sides) > 2 && not(differ(ctx, sides[0].p, sides[len(sides)-1].q)).holds:
		return text + "; a closed line is written as a polygon"
	}
	return text + fmt.Sprintf("; a %v must not meet itself", f.Kind)
}

// unless returns nil if t holds, and otherwise states the fault, or that it cannot be decided.
func (t truth) unless(fault, advice string) error {
	if t.err != nil {
		return fmt.Errorf("cannot decide whether %s: %w", fault, t.err)
	}
	return t.orElse(fault + advice)
}
