package verify

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"mpwalsh/mp/exact"
	"mpwalsh/verify/internal/proved/shapes/geometry"
	"mpwalsh/verify/set"
)

// StoredShape holds the arguments of one shape, as they are typed, under the name of its kind.
// The other two fields are nil.
type StoredShape[T any] struct {
	Disc    []T `json:"disc,omitempty"`    // the center and the radius
	Segment []T `json:"segment,omitempty"` // the two ends
	Ellipse []T `json:"ellipse,omitempty"` // the center, one semi-axis, and the length of the other
}

// lists is indexed by set.Kind.
func (s StoredShape[T]) lists() [3][]T { return [3][]T{s.Disc, s.Segment, s.Ellipse} }

// argumentsOf returns the numbers that a shape is typed with.
func argumentsOf(s set.Shape) []exact.Complex {
	switch s.Kind {
	case set.KindDisc:
		return []exact.Complex{s.Center, {Re: s.Minor}}
	case set.KindSegment:
		p, q := geometry.Shape(s).Ends()
		return []exact.Complex{p, q}
	}
	return []exact.Complex{s.Center, s.Axis, {Re: s.Minor}}
}

func storeShapes[T any](all []set.Shape, store func(exact.Complex) T) (stored []StoredShape[T]) {
	for _, one := range all {
		var lists [3][]T
		for _, z := range argumentsOf(one) {
			lists[one.Kind] = append(lists[one.Kind], store(z))
		}
		stored = append(stored, StoredShape[T]{lists[set.KindDisc], lists[set.KindSegment], lists[set.KindEllipse]})
	}
	return stored
}

func readShapes(ctx context.Context, stored []StoredShape[string]) (set.Set, error) {
	shapes := make([]set.Shape, len(stored))
	if len(stored) > set.MaxShapes {
		return set.Shapes(ctx, shapes...) // for the error that names the limit
	}
	for k, s := range stored {
		field, lists := fmt.Sprintf("input.shapes[%d]", k), s.lists()
		kinds := 0
		for _, list := range lists {
			if list != nil {
				kinds++
			}
		}
		if kinds != 1 || len(s.Disc) != 2 && len(s.Segment) != 2 && len(s.Ellipse) != 3 {
			return set.Set{}, fmt.Errorf("%w: %s must be one disc or segment of two numbers, or one ellipse of three", ErrFormat, field)
		}
		var v []exact.Complex
		for _, text := range slices.Concat(lists[:]...) {
			z, err := readPoint(ctx, field, text)
			if err = cmp.Or(ctx.Err(), err); err != nil {
				return set.Set{}, err
			}
			v = append(v, z)
		}
		switch {
		case s.Segment != nil:
			shapes[k] = set.Segment(v[0], v[1])
		case !v[len(v)-1].Im.IsZero():
			return set.Set{}, fmt.Errorf("%w: the last number of %s is not real", ErrFormat, field)
		case s.Disc != nil:
			shapes[k] = set.Disc(v[0], v[1].Re)
		default:
			shapes[k] = set.Ellipse(v[0], v[1], v[2].Re)
		}
	}
	return set.Shapes(ctx, shapes...)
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
func roundShape(s set.Shape, round func(exact.Real) exact.Real) set.Shape {
	point := func(z exact.Complex) exact.Complex { return exact.Complex{Re: round(z.Re), Im: round(z.Im)} }
	if s.Kind == set.KindSegment {
		p, q := geometry.Shape(s).Ends()
		return set.Segment(point(p), point(q))
	}
	return set.Shape{Kind: s.Kind, Center: point(s.Center), Axis: point(s.Axis), Minor: round(s.Minor)}
}
