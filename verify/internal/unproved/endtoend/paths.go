package endtoend

import (
	"context"
	"fmt"
	"slices"

	"mpwalsh/algo"
	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/shapes"
	"mpwalsh/verify/internal/proved/shapes/exterior"
	"mpwalsh/verify/internal/proved/shapes/geometry"
	"mpwalsh/verify/internal/proved/shapes/series"
	"mpwalsh/verify/internal/unproved/fit"
	"mpwalsh/verify/internal/unproved/guess"
	"mpwalsh/verify/internal/unproved/schwarz"
)

// givenPath has its vertices from its center. Any other shape has none.
type givenPath[T any] struct {
	kind     geometry.Kind
	vertices []mp.Complex[T]
}

// mapped returns the start of a series, with a map for each path.
func (d ShapeData[T]) mapped(ctx context.Context, ar mp.Arithmetic[T]) (fit.Result[T], error) {
	r := fit.Result[T]{Shapes: slices.Clone(d.shapes), Paths: make([]series.Outline, len(d.shapes))}
	for k, path := range d.paths {
		if path.vertices == nil {
			continue
		}
		o, err := path.outline(ctx, ar, guess.PointIn(ar, ball.Prec(0), d.shapes[k].Center))
		if err != nil {
			return r, err
		}
		r.Paths[k], r.Shapes[k].Center, r.Shapes[k].A = o, guess.PointIn(ball.Prec(0), ar, o.Center), guess.PointIn(ball.Prec(0), ar, o.A)
	}
	return r, nil
}

// outline solves for the prevertices in an arithmetic, and keeps them as angles in it, as most programs do.
// The constant of the map is then the mean of what the vertices give.
func (g givenPath[T]) outline(ctx context.Context, ar mp.Arithmetic[T], center ball.Complex) (series.Outline, error) {
	p := ball.Prec(ar.Prec() + 128)
	plane, vertices := p.Complex(), guess.PointsIn(ar, ball.Prec(0), g.vertices)
	var sides []ball.Complex
	for j, vertex := range vertices {
		if j+1 < len(vertices) || g.kind != geometry.Polyline {
			sides = append(sides, plane.Sub(vertices[(j+1)%len(vertices)], vertex))
		}
	}
	if slices.ContainsFunc(sides, func(side ball.Complex) bool { return plane.Abs(side).Sign() <= 0 }) {
		return series.Outline{}, fmt.Errorf("%w: two vertices are rounded to one", algo.ErrDiverged)
	}
	o := shapes.PathOf(p, g.kind, center, vertices, sides)
	var polygon exterior.Polygon
	if g.kind != geometry.Arc {
		whole, err := exterior.NewPolygon(p, vertices, sides)
		if err != nil {
			return o, err
		}
		s, err := schwarz.Solve(ctx, ar, whole, schwarz.Solution[T]{}, ar.Prec())
		if err != nil {
			return o, err
		}
		polygon = whole.From(s.First)
		if o.Map, o.A, err = schwarz.ByAngles(ctx, ar, polygon, s); err != nil {
			return o, err
		}
	}
	o.Map.Locator = schwarz.NewFigure(o, polygon)
	return o, nil
}
