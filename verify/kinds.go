package verify

import (
	"context"
	"fmt"
	"slices"

	"mpwalsh/mp/exact"
	"mpwalsh/mp/poly"
	"mpwalsh/verify/internal/proved/analysis"
	"mpwalsh/verify/internal/proved/intervals"
	"mpwalsh/verify/internal/proved/kinds"
	"mpwalsh/verify/internal/proved/preimage"
	"mpwalsh/verify/internal/proved/shapes"
	"mpwalsh/verify/set"
)

// kind is what a stored file says differently for each kind of set.
type kind interface {
	input() Input
	class() class
	// polynomial returns P if the set is known to be its pre-image.
	polynomial(ctx context.Context) (p poly.Poly, known bool, err error)
	doubt(ctx context.Context) (*Doubt, error)
	// seriesBits is about what the recurrences for that many terms lose.
	seriesBits(terms int) int

	// layOut makes the lists of a golden case that repeat the input, and walkInput visits them.
	layOut(g *GoldenData)
	walkInput(g *GoldenData, v visitor, bits int)
	// endpoint returns the best that is known of an endpoint, given its enclosure.
	endpoint(k int, enclosed value, bits int) value
	// rounded returns the set with float64 data, or why those describe none.
	rounded(ctx context.Context, r *rounder) (set.Set, error)
}

func kindOf(given set.Set, analysed analysis.Set) kind {
	ofPreimage := func(s *preimage.Set) kind { return preimageKind{given, s} }
	return kinds.Match(analysed, ofPreimage, ofPreimage,
		func(s *intervals.Set) kind { return intervalKind{given, s.Ends} },
		func(*shapes.Set) kind { return shapeKind{given.Figures()} })
}

type preimageKind struct {
	given set.Set
	set   *preimage.Set
}

func (k preimageKind) input() Input {
	in := Input{Coefficients: coefficientsOf(k.set.Poly())}
	if closing, closed := k.given.Closing(); closed {
		in.CloseGaps = &Closing{ratText(closing.Tolerance), ratText(closing.Divisor)}
	}
	return in
}

func (k preimageKind) class() class {
	switch {
	case k.set.OnLine:
		return onLine
	case k.set.IsConjugatePair():
		return conjugatePair
	case k.set.Components == 1:
		return single
	}
	return general
}

func (k preimageKind) polynomial(context.Context) (poly.Poly, bool, error) {
	return k.set.Poly(), true, nil
}

func (k preimageKind) doubt(ctx context.Context) (*Doubt, error) {
	gaps, tolerance, err := k.set.DoubtfulGaps(ctx, k.given.Expression())
	if gaps == 0 {
		return nil, err
	}
	return &Doubt{gaps, tolerance.String()}, err
}

func (preimageKind) seriesBits(terms int) int { return 3 * terms }

func (k preimageKind) layOut(g *GoldenData) { g.Coefficients = make([]Point, k.set.Degree()+1) }

func (k preimageKind) walkInput(g *GoldenData, v visitor, _ int) {
	for i := range g.Coefficients {
		visitNumber(v, fmt.Sprintf("golden.coefficients[%d]", i), &g.Coefficients[i], k.set.Poly().Coefficient(k.set.Degree()-i))
	}
}

func (preimageKind) endpoint(_ int, enclosed value, _ int) value { return enclosed }

func (k preimageKind) rounded(_ context.Context, r *rounder) (set.Set, error) {
	coefficients := make([]poly.Number, k.set.Degree()+1)
	for i := range coefficients {
		c := k.set.Poly().Coefficient(i)
		coefficients[i] = poly.NewNumber(r.keep(c.Re().Float64()), r.keep(c.Im().Float64()))
	}
	p, err := poly.New(coefficients...)
	if err != nil {
		return set.Set{}, err
	}
	return set.Preimage(p)
}

type intervalKind struct {
	given set.Set
	ends  []exact.Real
}

func (k intervalKind) input() (in Input) {
	for _, v := range k.given.ExactGiven() {
		in.Intervals = append(in.Intervals, []string{v[0].String(), v[1].String()})
	}
	return in
}

func (intervalKind) class() class { return onLine }

func (k intervalKind) polynomial(ctx context.Context) (poly.Poly, bool, error) {
	return k.given.Recognize(ctx)
}

func (intervalKind) doubt(context.Context) (*Doubt, error) { return nil, nil }

func (intervalKind) seriesBits(terms int) int { return 3 * terms }

func (intervalKind) layOut(*GoldenData) {}

func (intervalKind) walkInput(*GoldenData, visitor, int) {}

func (k intervalKind) endpoint(i int, _ value, bits int) value { return constant(k.ends[i], bits) }

func (k intervalKind) rounded(ctx context.Context, r *rounder) (set.Set, error) {
	var kept []set.Interval
	for v := range slices.Chunk(k.ends, 2) {
		if left, right := r.round(ctx, v[0]), r.round(ctx, v[1]); left.Cmp(right) < 0 {
			kept = append(kept, set.Interval{Left: left, Right: right})
		}
	}
	return set.Union(kept...)
}

type shapeKind struct{ shapes []set.Figure }

func (k shapeKind) input() Input { return Input{Shapes: storeShapes(k.shapes, exact.Complex.String)} }

func (k shapeKind) class() class {
	if len(k.shapes) == 1 {
		return single
	}
	return general
}

func (shapeKind) polynomial(context.Context) (poly.Poly, bool, error) { return poly.Poly{}, false, nil }

func (shapeKind) doubt(context.Context) (*Doubt, error) { return nil, nil }

// seriesBits guesses low, as the precision of shapes is dear.
func (shapeKind) seriesBits(terms int) int { return terms }

func (k shapeKind) layOut(g *GoldenData) {
	g.Shapes = storeShapes(k.shapes, func(exact.Complex) Point { return Point{} })
}

func (k shapeKind) walkInput(g *GoldenData, v visitor, bits int) {
	g.eachArgument(func(field string, slot *Point, shape, place int) {
		_, arguments := argumentsOf(k.shapes[shape])
		visitConstant(v, field, slot, arguments[place], bits)
	})
}

func (shapeKind) endpoint(_ int, enclosed value, _ int) value { return enclosed }

func (k shapeKind) rounded(ctx context.Context, r *rounder) (set.Set, error) {
	rounded := make([]set.Figure, len(k.shapes))
	for i, shape := range k.shapes {
		rounded[i] = roundShape(shape, func(x exact.Real) exact.Real { return exact.Rat(r.round(ctx, x)) })
	}
	return set.Figures(ctx, rounded...)
}
