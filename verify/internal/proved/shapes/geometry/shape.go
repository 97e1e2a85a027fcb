// Package geometry holds discs, segments, ellipses, polygons, polylines and arcs exactly, and proves what
// needs no analysis: which points they contain, that they are disjoint, and their symmetries.
package geometry

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/verify/internal/figure"
)

// Kind says what a shape is.
type Kind = figure.Kind

// The kinds.
const (
	Disc     = figure.Disc
	Segment  = figure.Segment
	Ellipse  = figure.Ellipse
	Polygon  = figure.Polygon
	Polyline = figure.Polyline
	Arc      = figure.Arc
)

// Shape is a filled ellipse, which may be round or flat. Axis is one semi-axis, with its
// direction, and Minor the length of the other, which may be the longer. A disc has both
// equal to its radius, and a segment has Minor 0.
//
// Or it is a path, which has only Kind and Vertices; see [Shape.IsPath].
//
// All that is proved here assumes shapes that pass [Shape.Validate].
type Shape struct {
	Kind         Kind
	Center, Axis exact.Complex
	Minor        exact.Real
	// Vertices are as they were typed: a polygon has either orientation, and its first vertex only once.
	// Some may be in line. An arc has its start, a point on it, and its end.
	Vertices []exact.Complex
}

// SegmentOf returns the segment between two points.
func SegmentOf(p, q exact.Complex) Shape {
	half := fraction(1, 2)
	return Shape{
		Kind:   Segment,
		Center: exact.Complex{Re: p.Re.Add(q.Re).Mul(half), Im: p.Im.Add(q.Im).Mul(half)},
		Axis:   exact.Complex{Re: q.Re.Sub(p.Re).Mul(half), Im: q.Im.Sub(p.Im).Mul(half)},
	}
}

// Validate proves that f is what its kind says, and has a positive size.
func (f Shape) Validate(ctx context.Context) error {
	if f.IsPath() {
		return f.validatePath(ctx)
	}
	if err := cmp.Or(f.Center.Re.Err(), f.Center.Im.Err(), f.Axis.Re.Err(), f.Axis.Im.Err(), f.Minor.Err()); err != nil {
		return err
	}
	r := reals(ctx)
	hasAxis := func() truth { return or(r.nonzero(f.Axis.Re), r.nonzero(f.Axis.Im)) }
	switch {
	case f.Kind == Disc && f.Axis.Im.IsZero() && f.Axis.Re.Sub(f.Minor).IsZero():
		return r.positive(f.Minor).orElse("its radius must be positive")
	case f.Kind == Segment && f.Minor.IsZero():
		p, q := f.Ends()
		return cmp.Or(p.Re.Err(), p.Im.Err(), q.Re.Err(), q.Im.Err(), hasAxis().orElse("its length is 0; the ends must differ"))
	case f.Kind == Ellipse:
		return cmp.Or(hasAxis().orElse("its first semi-axis must not be 0"),
			r.positive(f.Minor).orElse("its second semi-axis must be positive; a flat ellipse is written as a segment"))
	}
	return errors.New("its fields describe no disc, segment or ellipse")
}

// Ends returns Center ∓ Axis, which are the ends of a segment.
func (f Shape) Ends() (p, q exact.Complex) {
	return minus(f.Center, f.Axis), exact.Complex{Re: f.Center.Re.Add(f.Axis.Re), Im: f.Center.Im.Add(f.Axis.Im)}
}

// Joukowski returns A and B, to about p bits of |A|, such that Center + A·u + B/u runs through
// the boundary for |u| = 1. B is exactly 0 for a disc, and the same ball as A for a segment.
// It is not for paths.
func (f Shape) Joukowski(p ball.Prec) (a, b ball.Complex) {
	switch f.Kind {
	case Disc:
		return f.Axis.Ball(p), b
	case Segment:
		a = p.Complex().Ldexp(f.Axis.Ball(p), -1)
		return a, a
	}
	p += 8
	c, axis := p.Complex(), f.Axis.Ball(p)
	if f.Axis.Re.Mul(f.Axis.Re).Add(f.Axis.Im.Mul(f.Axis.Im)).Sub(f.Minor.Mul(f.Minor)).IsZero() {
		return axis, b
	}
	other := c.Scale(axis, p.Quo(f.Minor.Ball(p), c.Abs(axis)))
	return c.Ldexp(c.Add(axis, other), -1), c.Ldexp(c.Sub(axis, other), -1)
}

// String writes f so that package read reads it back, as in "segment(3+i, 4+3i)".
func (f Shape) String() string {
	switch f.Kind {
	case Disc:
		return fmt.Sprintf("disc(%s, %v)", pointText(f.Center), f.Minor)
	case Segment:
		p, q := f.Ends()
		return fmt.Sprintf("segment(%s, %s)", pointText(p), pointText(q))
	case Polygon, Polyline, Arc:
		texts := make([]string, len(f.Vertices))
		for k, z := range f.Vertices {
			texts[k] = pointText(z)
		}
		return fmt.Sprintf("%v(%s)", f.Kind, strings.Join(texts, ", "))
	}
	return fmt.Sprintf("%v(%s, %s, %v)", f.Kind, pointText(f.Center), pointText(f.Axis), f.Minor)
}

// pointText writes a small whole imaginary part as people do.
func pointText(z exact.Complex) string {
	text := z.String()
	switch im, isRational := z.Im.Rat(); {
	case !isRational || !im.IsInt() || im.Sign() == 0 || im.Num().BitLen() > 16:
		return text
	case im.Num().BitLen() == 1:
		return strings.TrimSuffix(text, "1*i") + "i"
	}
	return strings.TrimSuffix(text, "*i") + "i"
}

// Bits returns the length of the longest number in f.
func (f Shape) Bits() int {
	bits := max(f.Center.Re.Bits(), f.Center.Im.Bits(), f.Axis.Re.Bits(), f.Axis.Im.Bits(), f.Minor.Bits())
	for _, z := range f.Vertices {
		bits = max(bits, z.Re.Bits(), z.Im.Bits())
	}
	return bits
}

// Contains reports whether z lies in f or on its boundary. If that cannot be decided, the
// error wraps loop.ErrPrecision.
func (f Shape) Contains(ctx context.Context, z exact.Complex) (bool, error) {
	t := f.omits(ctx, z)
	if t.err != nil {
		return false, fmt.Errorf("cannot decide whether %.80s lies in %.120s: %w", z, f, t.err)
	}
	return !t.holds, nil
}

// omits says whether z is not in f.
func (f Shape) omits(ctx context.Context, z exact.Complex) truth {
	if f.IsPath() {
		return pathOmits(ctx, f.Kind, f.pieces(), pointsOf(z)[0])
	}
	d := minus(z, f.Center)
	return decide(ctx, func(r ring[ball.Ball]) truth { return r.outside(f, d) }, func(r ring[exact.Real]) truth { return r.outside(f, d) })
}

// outside says whether Center + d is not in f, which is no path.
func (r ring[T]) outside(f Shape, offset exact.Complex) truth {
	d, a, b := r.vector(offset), r.vector(f.Axis), r.square(r.of(f.Minor))
	n := r.dot(a, a)
	switch f.Kind {
	case Disc:
		return r.positive(r.sub(r.dot(d, d), b))
	case Segment:
		return or(r.nonzero(r.cross(a, d)), r.positive(r.sub(r.dot(d, d), n)))
	}
	return r.positive(r.add(r.mul(b, r.sub(r.square(r.dot(a, d)), r.square(n))), r.mul(n, r.square(r.cross(a, d)))))
}

func minus(x, y exact.Complex) exact.Complex {
	return exact.Complex{Re: x.Re.Sub(y.Re), Im: x.Im.Sub(y.Im)}
}

func fraction(top, bottom int) exact.Real { return exact.Rat(big.NewRat(int64(top), int64(bottom))) }
