package verify

import (
	"cmp"
	"context"
	"fmt"

	"mpwalsh/mp/exact"
	"mpwalsh/verify/internal/proved/shapes/geometry"
	"mpwalsh/verify/set"
)

// StoredShape holds the arguments of one shape, as they are typed, under the name of its kind.
// The other fields are nil. The last three need [Format3].
type StoredShape[T any] struct {
	Disc     []T `json:"disc,omitempty"`     // the center and the radius
	Segment  []T `json:"segment,omitempty"`  // the two ends
	Ellipse  []T `json:"ellipse,omitempty"`  // the center, one semi-axis, and the length of the other
	Polygon  []T `json:"polygon,omitempty"`  // the vertices, each once
	Polyline []T `json:"polyline,omitempty"` // the vertices
	Arc      []T `json:"arc,omitempty"`      // the start, a point on it, and the end
}

// lists is indexed by set.Kind.
func (s StoredShape[T]) lists() [6][]T {
	return [6][]T{s.Disc, s.Segment, s.Ellipse, s.Polygon, s.Polyline, s.Arc}
}

func (s StoredShape[T]) isPath() bool { return s.Polygon != nil || s.Polyline != nil || s.Arc != nil }

// argumentsOf returns the kind of a figure, and the numbers that it is typed with.
func argumentsOf(f set.Figure) (set.Kind, []exact.Complex) {
	if path, isPath := f.(set.Path); isPath {
		return path.Kind, path.Vertices
	}
	s, _ := f.(set.Shape)
	switch s.Kind {
	case set.KindDisc:
		return s.Kind, []exact.Complex{s.Center, {Re: s.Minor}}
	case set.KindSegment:
		p, q := geometry.Shape{Center: s.Center, Axis: s.Axis}.Ends()
		return s.Kind, []exact.Complex{p, q}
	}
	return s.Kind, []exact.Complex{s.Center, s.Axis, {Re: s.Minor}}
}

// figureOf is the inverse of argumentsOf.
func figureOf(kind set.Kind, v []exact.Complex) set.Figure {
	switch kind {
	case set.KindDisc:
		return set.Disc(v[0], v[1].Re)
	case set.KindSegment:
		return set.Segment(v[0], v[1])
	case set.KindEllipse:
		return set.Ellipse(v[0], v[1], v[2].Re)
	}
	return set.Path{Kind: kind, Vertices: v}
}

func storeShapes[T any](all []set.Figure, store func(exact.Complex) T) (stored []StoredShape[T]) {
	for _, one := range all {
		var lists [6][]T
		kind, arguments := argumentsOf(one)
		for _, z := range arguments {
			lists[kind] = append(lists[kind], store(z))
		}
		stored = append(stored, StoredShape[T]{lists[0], lists[1], lists[2], lists[3], lists[4], lists[5]})
	}
	return stored
}

// only returns the kind and the arguments of s, and false unless it has one list of a length that suits.
func (s StoredShape[T]) only() (kind set.Kind, arguments []T, ok bool) {
	kinds := 0
	for k, list := range s.lists() {
		if list != nil {
			kind, arguments, kinds = set.Kind(k), list, kinds+1
		}
	}
	least := [6]int{2, 2, 3, 3, 2, 3}[kind]
	mayHaveMore := kind == set.KindPolygon || kind == set.KindPolyline
	return kind, arguments, kinds == 1 && (len(arguments) == least || mayHaveMore && len(arguments) > least)
}

// checkShapeLimits applies those of package set before any number is read.
func checkShapeLimits(stored []StoredShape[string]) error {
	vertices := 0
	for k, s := range stored {
		if max(len(s.Polygon), len(s.Polyline)) > set.MaxVertices {
			return fmt.Errorf("input.shapes[%d]: %w", k, geometry.ErrVertices)
		}
		vertices += len(s.Polygon) + len(s.Polyline) + len(s.Arc)
	}
	if vertices > set.MaxSetVertices {
		return fmt.Errorf("input.shapes: %w", geometry.ErrSetVertices)
	}
	return nil
}

func readShapes(ctx context.Context, stored []StoredShape[string]) (set.Set, error) {
	shapes := make([]set.Figure, len(stored))
	if len(stored) > set.MaxShapes {
		return set.Figures(ctx, shapes...) // for the error that names the limit
	}
	if err := checkShapeLimits(stored); err != nil {
		return set.Set{}, err
	}
	for k, s := range stored {
		field := fmt.Sprintf("input.shapes[%d]", k)
		kind, texts, ok := s.only()
		if !ok {
			return set.Set{}, fmt.Errorf("%w: %s must be one disc or segment of two numbers, one ellipse or arc of three, "+
				"one polyline of two or more, or one polygon of three or more", ErrFormat, field)
		}
		var v []exact.Complex
		for _, text := range texts {
			z, err := readPoint(ctx, field, text)
			if err = cmp.Or(ctx.Err(), err); err != nil {
				return set.Set{}, err
			}
			v = append(v, z)
		}
		if (kind == set.KindDisc || kind == set.KindEllipse) && !v[len(v)-1].Im.IsZero() {
			return set.Set{}, fmt.Errorf("%w: the last number of %s is not real", ErrFormat, field)
		}
		shapes[k] = figureOf(kind, v)
	}
	return set.Figures(ctx, shapes...)
}

// eachArgument calls visit on the points of the shapes, with their fields and places.
func (g *GoldenData) eachArgument(visit func(field string, slot *Point, shape, place int)) {
	for k, s := range g.Shapes {
		for kind, list := range s.lists() {
			for place := range list {
				visit(fmt.Sprintf("golden.shapes[%d].%v[%d]", k, set.Kind(kind), place), &list[place], k, place)
			}
		}
	}
}

// checkShapeLists tests that a golden case has the shapes' kinds and counts of arguments.
func checkShapeLists(got, want []StoredShape[Point]) error {
	if err := checkLength("golden.shapes", len(got), len(want)); err != nil {
		return err
	}
	for k, s := range got {
		for kind, list := range s.lists() {
			if err := checkLength(fmt.Sprintf("golden.shapes[%d].%v", k, set.Kind(kind)), len(list), len(want[k].lists()[kind])); err != nil {
				return err
			}
		}
	}
	return nil
}

// roundShape rounds the numbers that a shape is typed with.
func roundShape(f set.Figure, round func(exact.Real) exact.Real) set.Figure {
	kind, arguments := argumentsOf(f)
	rounded := make([]exact.Complex, len(arguments))
	for k, z := range arguments {
		rounded[k] = exact.Complex{Re: round(z.Re), Im: round(z.Im)}
	}
	return figureOf(kind, rounded)
}
