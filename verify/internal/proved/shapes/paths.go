package shapes

import (
	"cmp"
	"context"
	"fmt"
	"math/big"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/shapes/exterior"
	"mpwalsh/verify/internal/proved/shapes/geometry"
	"mpwalsh/verify/internal/proved/shapes/series"
)

// This file takes polygons, polylines and arcs from exact numbers to outlines with their maps.

func minus(x, y exact.Complex) exact.Complex {
	return exact.Complex{Re: x.Re.Sub(y.Re), Im: x.Im.Sub(y.Im)}
}

// centerOf returns the center of a shape. That of a polygon or a polyline is a point of it near the mean of its
// vertices. That of an arc is its first tip, from which [arcOf] moves it.
func centerOf(ctx context.Context, f geometry.Shape) exact.Complex {
	if !f.IsPath() {
		return f.Center
	}
	const p = ball.Prec(24)
	plane, first := p.Complex(), f.Vertices[0]
	var mean ball.Complex
	offsets := make([]ball.Complex, len(f.Vertices))
	for j, vertex := range f.Vertices {
		offsets[j] = minus(vertex, first).Ball(p)
		mean = plane.Add(mean, plane.Scale(offsets[j], p.Quo(p.Int(1), p.Int(len(offsets)))))
	}
	if f.Kind == geometry.Arc || !plane.Finite(mean) {
		return first
	}
	moved := func(x exact.Real, by ball.Ball) exact.Real {
		rational, _ := by.Big().Rat(new(big.Rat))
		return x.Add(exact.Rat(rational))
	}
	center := exact.Complex{Re: moved(first.Re, mean.Re), Im: moved(first.Im, mean.Im)}
	if f.Kind == geometry.Polygon {
		if inside, err := f.Contains(ctx, center); inside && err == nil {
			return center
		}
	}
	nearest := 0
	for j, offset := range offsets {
		if plane.Abs(plane.Mid(plane.Sub(offset, mean))).Less(plane.Abs(plane.Mid(plane.Sub(offsets[nearest], mean)))) {
			nearest = j
		}
	}
	return f.Vertices[nearest]
}

// Center returns that of shape k, as [centerOf] chooses it.
func (e *Set) Center(k int) exact.Complex { return e.centers[k] }

// vertices returns those of shape k from its exact center, and the sides that follow them, in units of 2^Scale.
func (e *Set) vertices(k int, p ball.Prec) (vertices, sides []ball.Complex) {
	f := e.Shapes[k]
	in := func(z exact.Complex) ball.Complex { return p.Complex().Ldexp(z.Ball(p), -e.Scale) }
	for j, vertex := range f.Vertices {
		if vertices = append(vertices, in(minus(vertex, e.centers[k]))); j+1 < len(f.Vertices) || f.Kind != geometry.Polyline {
			sides = append(sides, in(minus(f.Vertices[(j+1)%len(f.Vertices)], vertex)))
		}
	}
	return vertices, sides
}

// PathOf returns the outline of vertices and sides from a center. Only an arc has its map.
func PathOf(p ball.Prec, kind geometry.Kind, center ball.Complex, vertices, sides []ball.Complex) series.Outline {
	if kind == geometry.Arc {
		return arcOf(p, center, sides)
	}
	plane, pieces := p.Complex(), make([]series.Piece, len(sides))
	for j, side := range sides {
		half := plane.Ldexp(side, -1)
		pieces[j] = series.Piece{Middle: plane.Add(vertices[j], half), Half: half}
	}
	return series.Outline{Center: center, Path: series.Sides(p, pieces, kind == geometry.Polygon)}
}

// arcOf takes the first tip, and the sides of the triangle of the arc's three points. The bulge is the
// tangent of half the angle by which the second side turns right.
func arcOf(p ball.Prec, tip ball.Complex, sides []ball.Complex) series.Outline {
	plane := p.Complex()
	turn, half := plane.Mul(sides[0], plane.Conj(sides[1])), plane.Ldexp(plane.Neg(sides[2]), -1)
	bulge := p.Quo(turn.Im, p.Add(plane.Abs(turn), turn.Re))
	if turn.Re.Sign() < 0 {
		bulge = p.Quo(p.Sub(plane.Abs(turn), turn.Re), turn.Im)
	}
	rise := plane.Mul(half, ball.Complex{Im: bulge})
	m, size := exterior.Arc(p, bulge)
	return series.Outline{Center: plane.Add(tip, plane.Add(half, rise)), A: plane.Scale(half, size), Map: m,
		Path: series.Arc(p, series.Piece{Middle: plane.Neg(rise), Half: half, Bulge: bulge})}
}

// pathBits is the precision at which the sides of a path keep that many bits.
func (e *Set) pathBits(bits int) ball.Prec { return ball.Prec(bits + 64 + min(4*e.InputBits, 4096)) }

func (e *Set) path(k, bits int) series.Outline {
	p := e.pathBits(bits)
	vertices, sides := e.vertices(k, p)
	return PathOf(p, e.Shapes[k].Kind, e.Normal(p+ball.Prec(e.closeBits+e.OriginBits()), e.centers[k]), vertices, sides)
}

// solveMaps gives each path a map that serves a series of that accuracy.
func (e *Set) solveMaps(ctx context.Context, accuracy int) error {
	if accuracy <= e.mapAccuracy {
		return nil
	}
	bits, maps := accuracy+16, make([]series.Outline, len(e.Shapes))
	if len(e.Shapes) > 1 { // which have nodes, and may soon need a finer series
		accuracy, bits = accuracy+32, bits+24+series.NodeBits
	}
	for k, f := range e.Shapes {
		if !f.IsPath() {
			continue
		}
		loop.Report(ctx, loop.Progress{Stage: "solving for the prevertices"})
		var polygon exterior.Polygon
		maps[k] = e.path(k, bits+192)
		if f.Kind != geometry.Arc {
			err := loop.Refine(ctx, bits+len(f.Vertices)/16, bits*4+1024, func(trial int) (err error) {
				polygon, err = e.solveMap(ctx, k, &maps[k], trial, bits-28)
				return err
			})
			if err != nil {
				return cmp.Or(ctx.Err(), fmt.Errorf("shape %d, %s: %w", k+1, f.Brief(), err))
			}
		}
		maps[k].Map.Locator = e.guess.Locator(maps[k], polygon)
	}
	e.maps, e.mapAccuracy = maps, accuracy
	return nil
}

// solveMap works with some bits, and needs fewer of the result. It returns the polygon from the map's first corner on.
func (e *Set) solveMap(ctx context.Context, k int, o *series.Outline, bits, needed int) (exterior.Polygon, error) {
	p := e.pathBits(bits + 192)
	vertices, sides := e.vertices(k, p)
	polygon, err := exterior.NewPolygon(p, vertices, sides)
	if err != nil {
		return nil, err
	}
	guess, err := e.guess.Prevertices(ctx, k, polygon, bits)
	if err != nil {
		return nil, err
	}
	if o.Map, o.A, err = polygon.Enclose(ctx, guess, bits); err != nil {
		return nil, err
	} else if radius := o.Map.Shift.Re.Rad(); !radius.Less(ball.Pow2(-needed)) {
		return nil, loop.More(min(radius.Log2()+needed+4, bits), "its map is not accurate")
	}
	return polygon.From(guess.First), nil
}

// Mapped is [Set.Outlines], with maps that serve a series of that accuracy.
func (e *Set) Mapped(ctx context.Context, accuracy int) ([]series.Outline, error) {
	if err := e.solveMaps(ctx, accuracy); err != nil {
		return nil, err
	}
	return e.Outlines(accuracy + 256), nil
}
