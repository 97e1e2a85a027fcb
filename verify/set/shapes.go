package set

import (
	"context"

	"mpwalsh/mp/exact"
	"mpwalsh/verify/internal/proved/shapes/geometry"
)

// MaxShapes is the most shapes, paths included, that a set may have.
const MaxShapes = 256

// Kind says what a [Shape] or a [Path] is. Its String method gives the name that is typed, such as "disc".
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
	f := geometry.SegmentOf(p, q)
	return Shape{Kind: KindSegment, Center: f.Center, Axis: f.Axis}
}

// Ellipse returns the ellipse with the semi-axis a ≠ 0, and another of length b > 0.
func Ellipse(center, a exact.Complex, b exact.Real) Shape { return Shape{KindEllipse, center, a, b} }

// String writes the shape exactly, as [ParseShapes] reads it.
func (s Shape) String() string { return s.geometry().String() }

func (s Shape) geometry() geometry.Shape {
	return geometry.Shape{Kind: s.Kind, Center: s.Center, Axis: s.Axis, Minor: s.Minor}
}

// Shapes is [Figures] for discs, segments and ellipses.
func Shapes(ctx context.Context, shapes ...Shape) (Set, error) {
	figures := make([]Figure, len(shapes))
	for k, s := range shapes {
		figures[k] = s
	}
	return Figures(ctx, figures...)
}

// Shapes returns the shapes in the order given. It is nil for a set that was not given by shapes, and
// for one that has a [Path]; see [Set.Figures].
func (s Set) Shapes() (shapes []Shape) {
	for _, f := range s.Figures() {
		shape, isShape := f.(Shape)
		if !isShape {
			return nil
		}
		shapes = append(shapes, shape)
	}
	return shapes
}
