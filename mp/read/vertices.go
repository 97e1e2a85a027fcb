package read

import (
	"context"
	"errors"

	"mpwalsh/mp/exact"
	"mpwalsh/mp/internal/syntax"
)

// The limits of package set.
const (
	maxVertices    = 256
	maxSetVertices = 1024
)

// countVertices returns how many a shape with n arguments has. A polygon that is closed repeats one.
func countVertices(name string, n int, isClosed bool) int {
	switch name {
	case "polygon":
		if isClosed {
			return n - 1
		}
		return n
	case "polyline", "arc":
		return n
	case "rectangle":
		return 4
	}
	return 0
}

// checkVertices applies the limits to the vertices of one shape, and of those before it.
func checkVertices(own, before int) error {
	switch {
	case own > maxVertices:
		return syntax.LimitError("a polygon or polyline may have at most %d vertices", maxVertices)
	case own+before > maxSetVertices:
		return syntax.LimitError("the shapes of a set may have at most 1,024 vertices in all")
	}
	return nil
}

// vertices counts those of s. A last one that cannot be told from the first is left to package set.
func (s Shape) vertices(ctx context.Context) int {
	v := s.Arguments
	return countVertices(s.Name, len(v), s.Name == "polygon" && checkDifferent(ctx, v[0], v[len(v)-1], "") != nil)
}

func checkRectangle(ctx context.Context, p, q exact.Complex) error {
	for _, parts := range [][2]exact.Real{{p.Re, q.Re}, {p.Im, q.Im}} {
		if order, err := parts[0].Cmp(ctx, parts[1]); err != nil {
			return err
		} else if order == 0 {
			return errors.New("the rectangle has no area; opposite corners differ in both parts, and a flat one is written as a segment")
		}
	}
	return nil
}
