package read

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"mpwalsh/mp/exact"
	"mpwalsh/mp/internal/syntax"
)

// maxShapes is the limit of package set.
const maxShapes = 256

// Shape is one of disc(c, r), segment(p, q), ellipse(c, a, b), polygon(v1, …, vn), rectangle(p, q),
// polyline(v1, …, vn) and arc(p, m, q), as it was typed.
type Shape struct {
	Name string // one of those names; a disk or a circle is a "disc"
	// Arguments has r and b real and positive, and a ≠ 0. A segment has a length, and a rectangle an
	// area. The points of the others are only counted.
	Arguments []exact.Complex
}

// shapeForms are the number of each shape's arguments, whether more may follow, and how to write them.
var shapeForms = map[string]struct {
	count int
	more  bool
	usage string
}{
	"disc":      {2, false, "disc(center, radius), as in disc(1+2i, 1/2)"},
	"segment":   {2, false, "segment(end, end), as in segment(0, 1+2i)"},
	"ellipse":   {3, false, "ellipse(center, semi-axis, length of the other), as in ellipse(1+2i, 1+i, 1/2)"},
	"polygon":   {3, true, "polygon(vertex, vertex, vertex, …), as in polygon(0, 2, 1+i)"},
	"rectangle": {2, false, "rectangle(corner, opposite corner), as in rectangle(0, 2+i)"},
	"polyline":  {2, true, "polyline(vertex, vertex, …), as in polyline(0, 1, 1+i)"},
	"arc":       {3, false, "arc(end, a point on it, end), as in arc(1, i, -1)"},
}

const anyShape = "disc(c, r), segment(p, q), ellipse(c, a, b), polygon(v1, …, vn), rectangle(p, q), polyline(v1, …, vn) or arc(p, m, q)"

// Shapes reads a list such as "disc(0, 1) segment(3+i, 4+3i)", the calls of other systems, WKT, JSON, or a
// table with a header. It does not test that the shapes are disjoint, or that none meets itself.
func Shapes(ctx context.Context, text string) ([]Shape, error) {
	type reading struct {
		list    []Shape
		assumed []error
	}
	result, err := syntax.Read(text, syntax.List, func(s syntax.Source) (reading, error) {
		r := &shapeReader{reader: &reader{Parser: syntax.NewParser(ctx, s), role: shapes}}
		if header := r.shapeHeader(); header != nil {
			r.shapeTable(header)
		} else {
			r.shapeText()
		}
		if err := cmp.Or(r.Err, r.notes.refusal); err != nil {
			return reading{}, err
		}
		list, err := evaluateShapes(ctx, r.calls)
		return reading{list, r.assumed}, err
	}, func(a, b reading) bool { return fmt.Sprint(a.list) == fmt.Sprint(b.list) })
	if err == nil {
		warn(ctx, text, result.assumed)
	}
	return result.list, placed(text, err)
}

// shapeReader collects the shapes of a text. Its first refusal is in Err.
type shapeReader struct {
	*reader
	calls    []shapeCall
	vertices int // of those, at least
}

// shapeCall is a shape whose arguments are numbers that are not yet evaluated.
type shapeCall struct {
	name       string
	arguments  []entry
	isInterval bool      // a segment whose ends must ascend
	rings      [][]entry // of a polygon that may have holes, each with a vertex or more
}

// add takes a shape under one of the names of shapeForms.
func (r *shapeReader) add(at syntax.Token, name string, arguments ...entry) {
	form, own := shapeForms[name], countVertices(name, len(arguments), true)
	switch limit := checkVertices(own, r.vertices); {
	case len(r.calls) == maxShapes:
		r.Reject(at, "%w", syntax.LimitError("there may be at most %d shapes", maxShapes))
	case len(arguments) > form.count && !form.more:
		r.Reject(arguments[form.count].at, "there are too many arguments; write %s", form.usage)
	case len(arguments) < form.count && name == "polygon":
		r.Reject(at, "a polygon needs at least three vertices to have an area; write %s", form.usage)
	case len(arguments) < form.count:
		r.Reject(at, "an argument is missing; write %s", form.usage)
	case limit != nil:
		r.Reject(at, "%w", limit)
	}
	for _, e := range arguments {
		_, err := e.number()
		r.check(err)
	}
	r.calls, r.vertices = append(r.calls, shapeCall{name: name, arguments: arguments}), r.vertices+own
}

func (r *shapeReader) check(err error) {
	if err != nil {
		r.Fail(err)
	}
}

func evaluateShapes(ctx context.Context, calls []shapeCall) ([]Shape, error) {
	var nodes []*syntax.Node
	for _, call := range calls {
		for _, e := range call.arguments {
			nodes = append(nodes, e.node)
		}
	}
	values, err := evaluateAll(ctx, nodes)
	if err != nil {
		return nil, err
	}
	list, vertices := make([]Shape, len(calls)), 0
	for k, call := range calls {
		n := len(call.arguments)
		list[k], values = Shape{call.name, values[:n:n]}, values[n:]
		own := list[k].vertices(ctx)
		if err := checkVertices(own, vertices); err != nil {
			return nil, syntax.Errorf(call.arguments[n-1].at, "%w", err)
		}
		vertices += own
		if err := checkRings(ctx, list[k].Arguments, call.rings); err != nil {
			return nil, err
		}
		if v := list[k].Arguments; call.isInterval {
			if err := checkPositive(ctx, exact.Complex{Re: v[1].Re.Sub(v[0].Re)}, "its length", "; write the lesser end first"); err != nil {
				return nil, cmp.Or(ctx.Err(), syntax.Errorf(call.arguments[0].at, "shape %d is an interval: %w", k+1, err))
			}
		}
		if place, err := list[k].checkSize(ctx); ctx.Err() != nil {
			return nil, ctx.Err()
		} else if err != nil {
			return nil, syntax.Errorf(call.arguments[place].at, "shape %d: %w", k+1, err)
		}
	}
	return list, nil
}

// checkSize returns the place of an argument that gives no positive size, and why.
func (s Shape) checkSize(ctx context.Context) (place int, err error) {
	switch v := s.Arguments; s.Name {
	case "disc":
		return 1, checkPositive(ctx, v[1], "the radius", "")
	case "segment":
		return 1, checkDifferent(ctx, v[0], v[1], "the segment has the length 0; its ends must differ")
	case "rectangle":
		return 1, checkRectangle(ctx, v[0], v[1])
	case "polygon", "polyline", "arc":
		return 0, nil
	}
	if err := checkDifferent(ctx, s.Arguments[1], exact.Complex{}, "the first semi-axis is 0; a flat ellipse is written as a segment"); err != nil {
		return 1, err
	}
	return 2, checkPositive(ctx, s.Arguments[2], "the second semi-axis", "; it is a length, and the first has the direction")
}

func checkPositive(ctx context.Context, z exact.Complex, what, advice string) error {
	sign, err := z.Re.Cmp(ctx, exact.Real{})
	if !z.Im.IsZero() || err == nil && sign <= 0 {
		return fmt.Errorf("%s must be real and positive%s", what, advice)
	}
	return err
}

func checkDifferent(ctx context.Context, x, y exact.Complex, complaint string) error {
	re, reErr := x.Re.Cmp(ctx, y.Re)
	im, imErr := x.Im.Cmp(ctx, y.Im)
	if re != 0 || im != 0 {
		return nil
	}
	return cmp.Or(reErr, imErr, errors.New(complaint))
}
