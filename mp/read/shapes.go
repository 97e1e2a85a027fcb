package read

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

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

// Shapes reads a list such as "disc(0, 1) segment(3+i, 4+3i)". It does not test that they are
// disjoint, or that none meets itself.
func Shapes(ctx context.Context, text string) ([]Shape, error) {
	list, err := syntax.Read(text, syntax.List, func(s syntax.Source) ([]Shape, error) {
		r := &reader{Parser: syntax.NewParser(ctx, s), role: shapes}
		calls := r.shapeCalls()
		if r.Err != nil {
			return nil, r.Err
		}
		return evaluateShapes(ctx, calls)
	}, func(a, b []Shape) bool { return fmt.Sprint(a) == fmt.Sprint(b) })
	return list, placed(text, err)
}

// shapeCall is a shape whose arguments are not yet evaluated.
type shapeCall struct {
	name   string
	nodes  []*syntax.Node
	starts []syntax.Token
}

func (r *reader) shapeCalls() (calls []shapeCall) {
	if after, _, _ := r.AfterAssignment(r.Solid(0)); after >= 0 {
		r.Pos = after
	}
	open := r.Peek()
	if open.Kind == syntax.Open {
		r.Take()
	}
	for vertices := 0; r.Err == nil; {
		if len(calls) == maxShapes && r.Peek().Kind == syntax.Word {
			r.Reject(r.Peek(), "%w", syntax.LimitError("there may be at most %d shapes", maxShapes))
		}
		call := r.shapeCall(vertices)
		calls, vertices = append(calls, call), vertices+countVertices(call.name, len(call.nodes), true)
		if t := r.Peek(); syntax.IsUnion(r.Of(t)) {
			r.Take()
			continue
		} else if t.Kind == syntax.Comma || t.Kind == syntax.Semicolon {
			r.Take()
		}
		if kind := r.Peek().Kind; kind == syntax.End || kind == syntax.Close {
			break
		}
	}
	if open.Kind == syntax.Open {
		r.Closing(open)
	}
	if r.Peek().Kind != syntax.End {
		r.Fail(r.Unexpected(r.Solid(r.Pos)))
	}
	if r.Err == nil {
		r.heedComments()
		r.Err = r.notes.refusal
	}
	return calls
}

// shapeCall reads one shape, which follows at least that many vertices.
func (r *reader) shapeCall(vertices int) (call shapeCall) {
	at := r.Peek()
	if call.name = strings.ToLower(r.Of(at)); call.name == "disk" || call.name == "circle" {
		call.name = "disc"
	}
	form, known := shapeForms[call.name]
	r.Take()
	switch {
	case at.Kind == syntax.Ellipsis:
		r.Reject(at, "an ellipsis stands for shapes that were left out; give them all")
	case !known && at.Kind == syntax.Word:
		r.Reject(at, "%.30q is no shape; write %s, and begin a comment with #", r.Of(at), anyShape)
	case !known:
		r.Reject(at, "a shape should stand here; write %s", anyShape)
	case r.Peek().Kind != syntax.Open:
		r.Reject(r.Peek(), "brackets should follow; write %s", form.usage)
	}
	r.Arguments(func(keyword string, place int) {
		start := r.Solid(r.Pos)
		limit := checkVertices(countVertices(call.name, place+1, true), vertices)
		switch t := r.At(start); {
		case keyword != "":
			r.Reject(t, "the arguments have no names; write %s", form.usage)
		case t.Kind == syntax.Ellipsis && form.more:
			r.Reject(t, "an ellipsis stands for vertices that were left out; give them all")
		case place == form.count && !form.more:
			r.Reject(t, "there are too many arguments; write %s", form.usage)
		case limit != nil:
			r.Reject(t, "%w", limit)
		case t.Kind == syntax.Comma:
			r.Reject(t, "an argument is missing here; write %s", form.usage)
		case t.Is(syntax.Open, "[{") || t.Kind == syntax.Open && r.holdsComma(start):
			r.Reject(t, "a point is one complex number, x+yi; write %s", form.usage)
		case place > 0 && isTight(r.Source, start-1) && r.IsInteger(r.At(start-2)) && r.IsInteger(t) && len(r.Of(t)) > 1 && r.Of(t)[0] == '0':
			r.Fail(errAmbiguous(r.At(start-1), "the comma may lie within one number"))
		}
		call.starts, call.nodes = append(call.starts, r.At(start)), append(call.nodes, r.Entry(syntax.Cell{Bracketed: true, Commas: true}))
		if t := r.Peek(); t.Kind == syntax.Number || t.Kind == syntax.Semicolon || t.Is(syntax.Operator, "+-") {
			r.Reject(t, "commas separate the arguments, and a sign has spaces on both sides or none; write %s", form.usage)
		}
	})
	if len(call.nodes) < form.count && call.name == "polygon" {
		r.Reject(at, "a polygon needs at least three vertices to have an area; write %s", form.usage)
	} else if len(call.nodes) < form.count {
		r.Reject(at, "an argument is missing; write %s", form.usage)
	}
	return call
}

// holdsComma reports whether a comma follows the bracket at token i before any other bracket.
func (r *reader) holdsComma(i int) bool {
	next := slices.IndexFunc(r.Tokens[i+1:], func(t syntax.Token) bool {
		return t.Kind == syntax.Comma || t.Kind == syntax.Open || t.Kind == syntax.Close
	})
	return next >= 0 && r.At(i+1+next).Kind == syntax.Comma
}

func evaluateShapes(ctx context.Context, calls []shapeCall) ([]Shape, error) {
	var nodes []*syntax.Node
	for _, call := range calls {
		nodes = append(nodes, call.nodes...)
	}
	values, err := evaluateAll(ctx, nodes)
	if err != nil {
		return nil, err
	}
	list, vertices := make([]Shape, len(calls)), 0
	for k, call := range calls {
		n := len(call.nodes)
		list[k], values = Shape{call.name, values[:n:n]}, values[n:]
		own := list[k].vertices(ctx)
		if err := checkVertices(own, vertices); err != nil {
			return nil, syntax.Errorf(call.starts[n-1], "%w", err)
		}
		vertices += own
		if place, err := list[k].checkSize(ctx); ctx.Err() != nil {
			return nil, ctx.Err()
		} else if err != nil {
			return nil, syntax.Errorf(call.starts[place], "shape %d: %w", k+1, err)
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
