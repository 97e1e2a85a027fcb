package read

import (
	"cmp"
	"slices"

	"mpwalsh/mp/internal/syntax"
)

// vertexRecords parts records that each hold a vertex into shapes, by their kind and by the column that
// numbers the shapes. Without one the ids do so, unless each row has its own.
func (r *shapeReader) vertexRecords(rows []shapeRecord) {
	type key struct{ kind, group string }
	ids, seen := map[string]bool{}, map[key]bool{}
	for _, s := range rows {
		ids[s.id] = true
	}
	keyOf := func(s shapeRecord) key {
		if len(ids) == len(rows) {
			return key{s.kind, s.group}
		}
		return key{s.kind, cmp.Or(s.group, s.id)}
	}
	var points []entry
	for i := 0; i < len(rows) && r.Err == nil; i++ {
		s := rows[i]
		if len(points) > 0 && s.order != "" && whole(s.order) != whole(rows[i-1].order)+1 {
			r.Reject(s.at, "the numbers of the vertices do not count up here; sort the rows, and number the shapes in a column named polygon")
		}
		if len(points) > 0 && keyOf(s).group == "" && isParted().MatchString(r.Text[rows[i-1].at.Start:max(rows[i-1].at.Start, s.at.Start)]) {
			r.assume(s.at, "the rows above and below the empty line were read as one shape; number the shapes in a column named polygon")
		}
		if points = append(points, s.values["p"]); i+1 < len(rows) && keyOf(rows[i+1]) == keyOf(s) {
			continue
		}
		first := rows[i+1-len(points)].at
		if seen[keyOf(s)] {
			r.Reject(first, "the rows of this shape are parted by those of another; keep them together, and give each shape its own number")
		}
		r.outline(first, s.kind, points)
		seen[keyOf(s)], points = true, nil
	}
}

var isParted = pattern(`\n[ \t\r,;]*\n`)

// outline adds the shape with some vertices. If its kind is not stated it is a polygon, which is a guess unless it closes.
func (r *shapeReader) outline(at syntax.Token, kind string, points []entry) {
	if r.path(at, cmp.Or(kind, "polygon"), points); r.Err == nil && kind == "" && !sameTree(points[0].node, points[len(points)-1].node) {
		r.assume(at, "these %d vertices were read as a filled polygon; state the kind, polygon or polyline, to be sure", len(points))
	}
}

// sameTree reports whether two numbers are written alike.
func sameTree(a, b *syntax.Node) bool {
	return a.Op == b.Op && a.N == b.N && a.M == b.M && a.Literal == b.Literal && slices.EqualFunc(a.Operands, b.Operands, sameTree)
}
