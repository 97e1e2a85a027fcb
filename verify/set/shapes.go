package set

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"mpwalsh/mp/exact"
	"mpwalsh/mp/poly"
	"mpwalsh/verify/internal/proved/shapes/geometry"
)

// MaxShapes is the most shapes that a set may have.
const MaxShapes = 256

// Kind says what a [Shape] is. Its String method gives "disc", "segment" or "ellipse".
type Kind = geometry.Kind

// The kinds of shapes.
const (
	KindDisc    = geometry.Disc
	KindSegment = geometry.Segment
	KindEllipse = geometry.Ellipse
)

// Shape is a closed disc, a segment or a filled ellipse. Make one with [Disc], [Segment] or
// [Ellipse]; [Shapes] checks it.
type Shape struct {
	Kind Kind
	// Axis is one semi-axis, with its direction: a disc's radius, or half of a segment.
	Center, Axis exact.Complex
	// Minor is the length of the other semi-axis, which may be the longer. A segment has 0.
	Minor exact.Real
}

// Disc returns the disc with a positive radius.
func Disc(center exact.Complex, radius exact.Real) Shape {
	return Shape{KindDisc, center, exact.Complex{Re: radius}, radius}
}

// Segment returns the segment between two different points.
func Segment(p, q exact.Complex) Shape {
	half := exact.Rat(big.NewRat(1, 2))
	return Shape{
		Kind:   KindSegment,
		Center: exact.Complex{Re: p.Re.Add(q.Re).Mul(half), Im: p.Im.Add(q.Im).Mul(half)},
		Axis:   exact.Complex{Re: q.Re.Sub(p.Re).Mul(half), Im: q.Im.Sub(p.Im).Mul(half)},
	}
}

// Ellipse returns the ellipse with the semi-axis a ≠ 0, and another of length b > 0.
func Ellipse(center, a exact.Complex, b exact.Real) Shape { return Shape{KindEllipse, center, a, b} }

// String writes the shape exactly, as [ParseShapes] reads it.
func (s Shape) String() string { return geometry.Shape(s).String() }

// Shapes returns the union of shapes of which no two touch or overlap. If that can be neither
// proved nor refuted, the error wraps loop.ErrPrecision.
func Shapes(ctx context.Context, shapes ...Shape) (Set, error) {
	switch {
	case len(shapes) == 0:
		return Set{}, errors.New("there are no shapes")
	case len(shapes) > MaxShapes:
		return Set{}, fmt.Errorf("%w: there may be at most %d shapes", poly.ErrLimit, MaxShapes)
	}
	all := make([]geometry.Shape, len(shapes))
	for k, s := range shapes {
		all[k] = geometry.Shape(s)
		if err := all[k].Validate(ctx); err != nil {
			return Set{}, fmt.Errorf("shape %d, %s: %w", k+1, all[k].Brief(), err)
		}
	}
	if err := geometry.Disjoint(ctx, all); err != nil {
		return Set{}, err
	}
	return Set{shapes: slices.Clone(shapes)}, nil
}

// Shapes returns the shapes in the order given, and nil for a set that was not given by shapes.
func (s Set) Shapes() []Shape { return slices.Clone(s.shapes) }
