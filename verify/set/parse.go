package set

import (
	"context"

	"mpwalsh/mp/poly"
	"mpwalsh/mp/read"
)

// Parse returns the pre-image under a polynomial expression; see [poly.Parse].
func Parse(ctx context.Context, expression string) (Set, error) {
	typed, err := poly.Parse(ctx, expression)
	if err != nil {
		return Set{}, err
	}
	return Typed(typed)
}

// ParseIntervals returns the union of a list of intervals, such as "[-1, -sqrt(2)/2] [0.1, 1]".
// It reads what the flag --intervals does; see [read.Intervals].
func ParseIntervals(ctx context.Context, list string) (Set, error) {
	intervals, err := read.Intervals(ctx, list)
	if err != nil {
		return Set{}, err
	}
	return UnionOf(ctx, intervals...)
}

// ParseCoefficients returns the pre-image under the polynomial with a list of coefficients.
// It reads what the flag --coeffs does; see [read.Coefficients].
func ParseCoefficients(ctx context.Context, list string, order read.Order, basis read.Basis) (Set, error) {
	typed, err := read.Coefficients(ctx, list, order, basis)
	if err != nil {
		return Set{}, err
	}
	return Typed(typed)
}

// ParseShapes returns the union of a list of disjoint shapes, such as "disc(0, 1) segment(3+i, 4+3i)".
// It reads what the flag --shapes does; see [read.Shapes].
func ParseShapes(ctx context.Context, list string) (Set, error) {
	typed, err := read.Shapes(ctx, list)
	if err != nil {
		return Set{}, err
	}
	shapes := make([]Figure, len(typed))
	for k, shape := range typed {
		switch v := shape.Arguments; shape.Name {
		case "disc":
			shapes[k] = Disc(v[0], v[1].Re)
		case "segment":
			shapes[k] = Segment(v[0], v[1])
		case "polygon":
			shapes[k] = Polygon(v...)
		case "rectangle":
			shapes[k] = Rectangle(v[0], v[1])
		case "polyline":
			shapes[k] = Polyline(v...)
		case "arc":
			shapes[k] = Arc(v[0], v[1], v[2])
		default:
			shapes[k] = Ellipse(v[0], v[1], v[2].Re)
		}
	}
	return Figures(ctx, shapes...)
}
