package read

import (
	"strings"

	"mpwalsh/mp/internal/syntax"
)

// Well-known text, as Shapely and every GIS write it.

// isWKT reports whether a name, which ends before token i, begins WKT. POLYGON and LINESTRING are
// also calls, so their first point must be two numbers with only a space between them.
func (r *shapeReader) isWKT(name string, i int) bool {
	if !isOneOf(name, "polygon linestring") {
		return isOneOf(name, "multipolygon multilinestring circularstring")
	}
	if i = r.Solid(i); r.At(i).Kind == syntax.Word {
		return true
	}
	if name == "polygon" {
		if i = r.Solid(i + 1); !r.At(i).Is(syntax.Open, "(") {
			return false
		}
	}
	for range 2 {
		if i = r.Solid(i + 1); r.At(i).Is(syntax.Operator, "+-") && r.At(i-1).Kind != syntax.Number {
			i++
		}
		if r.At(i).Kind != syntax.Number {
			return false
		}
	}
	return r.At(r.Solid(i+1)).Kind == syntax.Comma || r.At(r.Solid(i+1)).Kind == syntax.Number
}

// wkt reads what follows the name of a geometry.
func (r *shapeReader) wkt(at syntax.Token, name string) {
	switch part, isMulti := strings.CutPrefix(name, "multi"); {
	case isMulti:
		r.wktList(func() { r.wkt(r.Peek(), part) })
	case name == "polygon":
		var rings [][]entry
		r.wktList(func() { rings = append(rings, r.wktPoints()) })
		r.rings(at, rings)
	case name == "linestring":
		r.path(at, name, r.wktPoints())
	default:
		points := r.wktPoints()
		if len(points) != 3 {
			r.Reject(at, "a CIRCULARSTRING is read only as one arc, with three points")
		}
		r.add(at, "arc", points...)
	}
}

func (r *shapeReader) wktList(item func()) {
	open := r.Take()
	if !open.Is(syntax.Open, "(") {
		r.Reject(open, "a bracket should stand here; WKT is read in two dimensions, without Z, M or EMPTY")
	}
	for r.Err == nil {
		if item(); r.Peek().Kind != syntax.Comma {
			break
		}
		r.Take()
	}
	r.Closing(open)
}

func (r *shapeReader) wktPoints() (points []entry) {
	r.wktList(func() {
		var parts []entry
		at := r.Peek()
		for t := at; t.Kind != syntax.Comma && t.Kind != syntax.Close && t.Kind != syntax.End && len(parts) < 5; t = r.Peek() {
			r.Pos = r.Solid(r.Pos)
			parts = append(parts, entry{at: t, node: r.Entry(syntax.Cell{Bracketed: true})})
			if _, _, isPlain := parts[len(parts)-1].node.Plain(); !isPlain {
				r.Reject(t, "a coordinate of WKT is a decimal number")
			}
		}
		points = append(points, r.coordinates(at, parts))
	})
	return points
}

// rings adds the polygon within the first ring. The others are its holes.
func (r *shapeReader) rings(at syntax.Token, rings [][]entry) {
	if r.add(at, "polygon", append(rings, nil)[0]...); r.Err != nil {
		return
	}
	r.calls[len(r.calls)-1].rings = rings
	if len(rings) > 1 {
		r.assume(at, "this polygon was read as filled: its holes are ignored, as they do not change the outside, and no shape may lie in one")
	}
}
