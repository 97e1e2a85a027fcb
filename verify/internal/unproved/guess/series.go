package guess

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/green"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/shapes"
	"mpwalsh/verify/internal/proved/shapes/exterior"
	"mpwalsh/verify/internal/proved/shapes/geometry"
	"mpwalsh/verify/internal/proved/shapes/series"
	"mpwalsh/verify/internal/unproved/fit"
	"mpwalsh/verify/internal/unproved/schwarz"
)

// seriesFinder keeps the best series for some shapes. It computes with the midpoints of balls.
type seriesFinder struct {
	shapes []geometry.Shape
	result fit.Result[ball.Ball]
	search fit.Search
	// prevertices holds those of each polygon, by its index.
	prevertices map[int]schwarz.Solution[ball.Ball]
}

func shapesOf(outlines []series.Outline) (all []green.Shape[ball.Ball]) {
	for _, o := range outlines {
		all = append(all, green.Shape[ball.Ball]{Center: o.Center, A: o.A, B: o.B})
	}
	return all
}

// explain names the shapes that put a set out of reach.
func (f *seriesFinder) explain(ctx context.Context, err error) error {
	if pair := (*fit.CloseError)(nil); errors.As(err, &pair) {
		return refusal(geometry.Pair(f.shapes, pair.First, pair.Second) + " are too close: " + pair.Why)
	} else if far := fit.ReachError(""); errors.As(err, &far) {
		return refusal(far)
	} else if err == nil || loop.WantsMore(err) || ctx.Err() != nil {
		return cmp.Or(ctx.Err(), err)
	}
	return refusal("no series was found: " + err.Error())
}

// refusal is a loop.ErrPrecision whose cause is not the precision allowed.
type refusal string

func (r refusal) Error() string { return "no proof: " + string(r) }
func (refusal) Unwrap() error   { return loop.ErrPrecision }

func (f *seriesFinder) Series(ctx context.Context, prec ball.Prec, outlines []series.Outline, accuracy int) (series.Series, error) {
	f.result.Shapes, f.result.Paths = shapesOf(outlines), outlines
	r, err := fit.Solve(ctx, prec, f.result, accuracy)
	if err != nil {
		return series.Series{}, f.explain(ctx, err)
	}
	f.result = r
	return r.Series(prec), nil
}

func demandOf(d shapes.Demand) fit.Demand {
	return fit.Demand{Bits: d.Bits, Loss: d.Loss, InputBits: d.InputBits, Located: d.Located, Known: slices.Repeat([]ball.Complex{exact.Complex().Mid(d.Known.At)}, d.Known.Multiplicity)}
}

func (f *seriesFinder) Plan(ctx context.Context, outlines []series.Outline, demand shapes.Demand) (int, error) {
	f.result.Shapes, f.result.Paths = shapesOf(outlines), outlines
	r, err := fit.Rough(ctx, ball.Prec(128), f.result)
	if err != nil {
		return 0, f.explain(ctx, err)
	}
	f.result = r
	accuracy, err := f.search.Plan(ctx, r, demandOf(demand))
	return accuracy, f.explain(ctx, err)
}

func (f *seriesFinder) Critical(ctx context.Context, prec ball.Prec, demand shapes.Demand) (shapes.Findings, error) {
	found, err := f.search.Find(ctx, prec, f.result, demandOf(demand))
	return shapes.Findings(found), f.explain(ctx, err)
}

func (f *seriesFinder) Reject(reason error, demand shapes.Demand) error {
	return f.explain(context.Background(), f.search.Reject(f.result, reason, demandOf(demand)))
}

func (f *seriesFinder) Prevertices(ctx context.Context, k int, polygon exterior.Polygon, accuracy int) (exterior.Guess, error) {
	prec := ball.Prec(accuracy + 32)
	s, err := schwarz.Solve(ctx, prec, polygon, f.prevertices[k], accuracy)
	if err != nil {
		return exterior.Guess{}, cmp.Or[error](ctx.Err(), refusal(err.Error()))
	}
	if f.prevertices == nil {
		f.prevertices = map[int]schwarz.Solution[ball.Ball]{}
	}
	f.prevertices[k] = s
	return s.Guess(prec), nil
}

func (*seriesFinder) Locator(o series.Outline, polygon exterior.Polygon) exterior.Locator {
	return schwarz.NewFigure(o, polygon)
}
