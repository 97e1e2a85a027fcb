package read

import (
	"slices"
	"strings"

	"mpwalsh/mp/internal/syntax"
)

// What the arguments of a shape mean, in our notation and in those of other systems.

// shapeKinds gives the shape for each name that a call, or a column of kinds, may have.
var shapeKinds = map[string]string{
	"disc": "disc", "disk": "disc", "circle": "disc", "ellipse": "ellipse", "arc": "arc", "rectangle": "rectangle",
	"segment": "segment", "segment2d": "segment", "interval": "segment", "realrange": "segment",
	"polygon": "polygon", "polygons": "polygon", "polyshape": "polygon", "triangle": "polygon",
	"polyline": "polyline", "line": "polyline", "linestring": "polyline", "curve": "polyline", "curves": "polyline",
}

// depth is 0 for a number, 1 for a list of numbers, and so on, by the first entries.
func depth(e entry) (n int) {
	for ; e.list != nil && len(e.list.entries) > 0; e = e.list.entries[0] {
		n++
	}
	return n
}

// call adds a shape under one of the names of shapeKinds.
func (r *shapeReader) call(at syntax.Token, name string, arguments []entry) {
	kind := shapeKinds[name]
	switch {
	case r.Err != nil:
		return
	case name == "interval" || name == "realrange":
		if len(arguments) == 1 && depth(arguments[0]) == 1 {
			arguments = r.vector(arguments[0])
		}
		if len(arguments) != 2 || slices.ContainsFunc(arguments, func(e entry) bool { return e.node == nil || e.node.Imaginary }) {
			r.Reject(at, "an interval has two real ends, as in [2, 3]; for other points write %s", anyShape)
		}
		r.add(at, kind, arguments...)
		r.calls[len(r.calls)-1].isInterval = true
		return
	case kind != "disc" && kind != "ellipse":
		arguments = r.pointsOf(at, name, arguments)
	case len(arguments) > 0:
		arguments = append([]entry{r.point(arguments[0])}, arguments[1:]...)
	}
	r.path(at, name, arguments)
}

// path adds a shape whose points are numbers. A line of another system with two points is a segment.
func (r *shapeReader) path(at syntax.Token, name string, points []entry) {
	kind := shapeKinds[name]
	if kind == "polyline" && name != kind && len(points) == 2 {
		kind = "segment"
	}
	if name == "triangle" && len(points) != 3 {
		r.Reject(at, "a triangle has three vertices")
	}
	r.add(at, kind, points...)
}

// pointsOf reads arguments that are points, or one list of points, or a vector of x and one of y.
func (r *shapeReader) pointsOf(at syntax.Token, name string, arguments []entry) []entry {
	if len(arguments) == 1 && arguments[0].list != nil {
		return r.pointList(arguments[0])
	}
	if len(arguments) != 2 || depth(arguments[0]) != 1 || depth(arguments[1]) != 1 {
		if name == "line" && len(arguments) > 0 && arguments[0].list != nil {
			r.Reject(at, "this line is not read; write %s", shapeForms["polyline"].usage)
		}
		return r.points(arguments)
	}
	x, y, first := r.vector(arguments[0]), r.vector(arguments[1]), r.Of(arguments[0].at)
	switch {
	case name == "line" && first[0] == '(':
		r.Reject(at, "SymPy's Line has no ends; write Segment")
	case len(x) != len(y):
		r.Reject(arguments[1].at, "this has %d entries, and the list before it %d; they must be equally long", len(y), len(x))
	case len(x) > 2 && shapeForms[shapeKinds[name]].more, name == "line" && !strings.Contains(first, ","):
		if name == "line" && len(x) == 3 && strings.Contains(first, ",") {
			r.assume(at, "the lists of this line were read as MATLAB's x and y, and not as two points in space; write polyline to be sure")
		}
		joined, err := complexColumns(x, y)
		r.check(err)
		return joined
	case name == "line":
		r.assume(at, "the lists of this line were read as its two ends, as in Maple, and not as MATLAB's x and y; write segment to be sure")
	}
	return r.points(arguments)
}

// vector returns the entries of one row or column of numbers.
func (r *shapeReader) vector(e entry) []entry {
	rows := r.rowsOf(e)
	if len(rows) > 1 && !(table{rows: rows}).hasWidth(1) {
		r.Reject(e.at, "this has rows and columns, where one row of numbers should be")
	}
	return slices.Concat(rows...)
}

// rowsOf lays out a list of numbers. A line that ends in a comma does not end a row.
func (r *shapeReader) rowsOf(e entry) [][]entry {
	if r.Err != nil || e.list == nil || slices.ContainsFunc(e.list.entries, func(e entry) bool { return e.list != nil || e.fields != nil }) {
		r.Reject(e.at, "a list of numbers should stand here")
		return nil
	}
	t, err := r.fromList(e)
	r.check(err)
	for k := 1; k < len(t.rows) && !t.matrix; k++ {
		if before := t.rows[k-1]; strings.HasPrefix(strings.TrimSpace(r.Text[before[len(before)-1].at.End:]), ",") {
			return [][]entry{t.cells()}
		}
	}
	return t.rows
}

// pointList reads a list of points, a vector of complex numbers, or a matrix with a row for each point.
func (r *shapeReader) pointList(e entry) (points []entry) {
	if e.list != nil && e.list.meaning == nil && !found(e.list.transposed) && len(e.list.entries) > 0 && (depth(e) > 1 || e.list.entries[0].fields != nil) {
		return r.points(e.list.entries)
	}
	t := table{rows: r.rowsOf(e)}
	if len(t.rows) < 2 || t.hasWidth(1) {
		if points = t.cells(); len(points) > 3 && !slices.ContainsFunc(points, func(e entry) bool { return e.node == nil || e.node.Imaginary }) {
			r.Reject(e.at, "these real numbers may be x and y in turn; write each point as a pair")
		}
		return points
	}
	for _, row := range t.rows {
		points = append(points, r.coordinates(row[0].at, row))
	}
	return points
}

// points reads entries that are all pairs, or all numbers.
func (r *shapeReader) points(entries []entry) (points []entry) {
	for _, e := range entries {
		if (e.node == nil) != (entries[0].node == nil) && e.err == nil {
			r.Reject(e.at, "pairs and single numbers are mixed here; write all points of a shape alike")
		}
		points = append(points, r.point(e))
	}
	return points
}

// point makes one number of a pair, or of an object with x and y.
func (r *shapeReader) point(e entry) entry {
	switch {
	case e.list != nil:
		return r.coordinates(e.at, r.vector(e))
	case e.fields != nil:
		x, _ := lookUp(e.fields, "x")
		y, hasY := lookUp(e.fields, "y")
		if !hasY {
			x, _ = lookUp(e.fields, "re")
			y, _ = lookUp(e.fields, "im")
		}
		if len(e.fields) != 2 || x.isEmpty() || y.isEmpty() {
			r.Reject(e.at, "a point has the fields x and y, or re and im")
		}
		return r.coordinates(e.at, []entry{x, y})
	}
	return e
}

func (r *shapeReader) coordinates(at syntax.Token, parts []entry) entry {
	if len(parts) != 2 {
		return entry{at: at, node: r.Reject(at, "a point is one complex number or a pair (x, y), but this has %d entries", len(parts))}
	}
	joined, err := complexColumns(parts[:1], parts[1:])
	if err != nil {
		return entry{at: at, node: r.Fail(err)}
	}
	return joined[0]
}

// mathematica reads Disk[{x, y}, {a, b}], a radius that is left out, and Line and Polygon of several lists.
func (r *shapeReader) mathematica(at syntax.Token, name string, arguments []entry) {
	switch kind, n := shapeKinds[name], len(arguments); {
	case kind == "disc" && n > 2:
		r.Reject(arguments[2].at, "with angles this is a sector or an arc, which is not read; write %s", shapeForms["arc"].usage)
	case kind == "disc" && n == 2 && arguments[1].list != nil:
		axes := r.vector(arguments[1])
		r.coordinates(arguments[1].at, axes) // which must be two, and real
		r.call(at, "ellipse", append(arguments[:1:1], axes...))
	case kind == "disc" && n < 2:
		r.call(at, name, []entry{append(arguments, entry{at: at, node: syntax.Zero()})[0], {at: at, node: r.one()}})
	case kind == "rectangle" && n == 1:
		corner := r.point(arguments[0])
		r.add(at, kind, corner, entry{at: at, node: syntax.Sum(corner.node, syntax.Complex(r.one(), r.one()))})
	case n == 1 && depth(arguments[0]) == 3 && shapeForms[kind].more:
		for _, part := range arguments[0].list.entries {
			r.path(part.at, name, r.pointList(part))
		}
	case n > 1 && (name == "line" || name == "polygon" && depth(arguments[0]) > 1):
		r.Reject(arguments[1].at, "only one list of vertices is read here")
	default:
		r.call(at, name, arguments)
	}
}

// one returns the number 1.
func (r *shapeReader) one() *syntax.Node {
	s, err := syntax.Tokenize("1", syntax.Expression)
	if err != nil {
		return r.Fail(err)
	}
	return r.Over(s).Entry(syntax.Cell{})
}
