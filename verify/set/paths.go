package set

import (
	"slices"

	"mpwalsh/mp/exact"
	"mpwalsh/verify/internal/proved/shapes/geometry"
)

// The limits on paths. A polygon's first vertex counts once if it is repeated at the end, and an arc has three.
const (
	MaxVertices    = geometry.MaxVertices    // 256 in one polygon or polyline
	MaxSetVertices = geometry.MaxSetVertices // 1,024 in all paths of a set
)

// The kinds of paths.
const (
	KindPolygon  = geometry.Polygon
	KindPolyline = geometry.Polyline
	KindArc      = geometry.Arc
)

// Path is a filled polygon, a polyline or a circular arc. Make one with [Polygon], [Rectangle],
// [Polyline] or [Arc]; [Figures] checks it.
type Path struct {
	Kind Kind
	// Vertices are in the order given. Those of an arc are its start, a point on it, and its end.
	Vertices []exact.Complex
}

// Polygon returns a filled simple polygon, in either orientation. Vertices may be in line. The
// first may be repeated at the end, and [Figures] then drops the repetition.
func Polygon(vertices ...exact.Complex) Path { return Path{KindPolygon, slices.Clone(vertices)} }

// Rectangle returns the polygon with these opposite corners, and sides parallel to the axes.
func Rectangle(p, q exact.Complex) Path {
	return Polygon(p, exact.Complex{Re: q.Re, Im: p.Im}, q, exact.Complex{Re: p.Re, Im: q.Im})
}

// Polyline returns an open broken line that does not meet itself.
func Polyline(vertices ...exact.Complex) Path { return Path{KindPolyline, slices.Clone(vertices)} }

// Arc returns the circular arc from p through m to q, which must not be in line.
func Arc(p, m, q exact.Complex) Path { return Path{KindArc, []exact.Complex{p, m, q}} }

// String writes the path exactly, as [ParseShapes] reads it.
func (p Path) String() string { return p.geometry().String() }

func (p Path) geometry() geometry.Shape {
	return geometry.Shape{Kind: p.Kind, Vertices: slices.Clone(p.Vertices)}
}
