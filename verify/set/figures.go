package set

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"mpwalsh/mp/poly"
	"mpwalsh/verify/internal/proved/shapes/geometry"
)

// Figure is a value of the type [Shape] or [Path].
type Figure interface {
	// String writes the figure exactly, as [ParseShapes] reads it.
	String() string
	geometry() geometry.Shape
}

// Figures returns the union of shapes and paths of which no two touch, overlap, or lie within one
// another. If that can be neither proved nor refuted, the error wraps loop.ErrPrecision.
func Figures(ctx context.Context, figures ...Figure) (Set, error) {
	switch {
	case len(figures) == 0:
		return Set{}, errors.New("there are no shapes")
	case len(figures) > MaxShapes:
		return Set{}, fmt.Errorf("%w: there may be at most %d shapes", poly.ErrLimit, MaxShapes)
	}
	all, vertices := make([]geometry.Shape, len(figures)), 0
	for k, f := range figures {
		var err error
		if all[k], err = geometryOf(ctx, f); err != nil {
			return Set{}, fmt.Errorf("shape %d: %w", k+1, err)
		}
		if vertices += len(all[k].Vertices); vertices > MaxSetVertices {
			return Set{}, geometry.ErrSetVertices
		}
	}
	for k := range all {
		if err := all[k].Validate(ctx); err != nil {
			return Set{}, fmt.Errorf("shape %d, %s: %w", k+1, all[k].Brief(), err)
		}
	}
	if err := geometry.Disjoint(ctx, all); err != nil {
		return Set{}, err
	}
	return Set{shapes: all}, nil
}

// geometryOf drops a polygon's repeated first vertex, and applies the limit on one path.
func geometryOf(ctx context.Context, figure Figure) (f geometry.Shape, err error) {
	switch figure.(type) {
	case Shape, Path:
		f = figure.geometry()
	default:
		return f, fmt.Errorf("a figure must be a set.Shape or a set.Path, not %T", figure)
	}
	if last := len(f.Vertices) - 1; f.Kind == KindPolygon && last > 0 && last <= MaxVertices {
		var isClosed bool
		if isClosed, err = geometry.SamePoint(ctx, f.Vertices[0], f.Vertices[last]); isClosed {
			f.Vertices = f.Vertices[:last]
		}
	}
	if len(f.Vertices) > MaxVertices {
		return f, geometry.ErrVertices
	}
	return f, err
}

// Figures returns the shapes and paths in the order given, and nil for a set that was not given by them.
func (s Set) Figures() (figures []Figure) {
	for _, f := range s.shapes {
		if f.IsPath() {
			figures = append(figures, Path{f.Kind, slices.Clone(f.Vertices)})
		} else {
			figures = append(figures, Shape{f.Kind, f.Center, f.Axis, f.Minor})
		}
	}
	return figures
}
