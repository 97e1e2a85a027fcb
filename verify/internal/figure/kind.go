// Package figure declares the type behind set.Kind. It stands here because the released API names
// this path, and it proves nothing.
package figure

// Kind says what a shape is.
type Kind uint8

// The kinds.
const (
	Disc Kind = iota
	Segment
	Ellipse
	Polygon
	Polyline
	Arc
)

// String returns the name that a shape of this kind is typed with.
func (k Kind) String() string {
	if k > Arc {
		return "shape"
	}
	return [...]string{"disc", "segment", "ellipse", "polygon", "polyline", "arc"}[k]
}
