package guess

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"mpwalsh/algo"
	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/green"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/plane/ray"
	"mpwalsh/verify/internal/proved/shapes/geometry"
	"mpwalsh/verify/internal/proved/shapes/harmonic"
)

// seriesFinder keeps the best series for some shapes. It computes with the midpoints of
// balls, which have the fastest kernels.
type seriesFinder struct {
	shapes   []geometry.Shape
	result   algo.ShapeResult[ball.Ball]
	critical []ball.Complex
	// Points from float64 may be noise, so a second search does without them.
	searched bool
}

func (f *seriesFinder) Series(ctx context.Context, prec ball.Prec, shapes []green.Shape[ball.Ball], accuracy int) (harmonic.Guess, error) {
	f.result.Shapes = shapes
	r, err := algo.SolveShapes(ctx, prec, f.result, accuracy)
	if pair := (*algo.CloseShapesError)(nil); errors.As(err, &pair) {
		return harmonic.Guess{}, fmt.Errorf("%w: %w for a series of %d bits: %.80s and %.80s", loop.ErrPrecision, err, accuracy, f.shapes[pair.First], f.shapes[pair.Second])
	} else if err != nil {
		f.result = algo.ShapeResult[ball.Ball]{}
		return harmonic.Guess{}, retry(ctx, err)
	}
	f.result = r
	return harmonic.Guess{Series: r.Series, Clear: r.Clear, Bounded: r.Bounded}, nil
}

func (f *seriesFinder) Critical(ctx context.Context, prec ball.Prec, known []ray.Root) (_ []ball.Complex, err error) {
	var fixed []ball.Complex
	for _, root := range known {
		fixed = append(fixed, slices.Repeat([]ball.Complex{prec.Complex().Mid(root.At)}, root.Multiplicity)...)
	}
	missing := func() bool { return err == nil && len(fixed)+len(f.critical) < len(f.shapes)-1 }
	if missing() && !f.searched {
		rough := algo.ShapeResult[float64]{Series: green.ConvertSeries(exact, mp.Float64{}, f.result.Series), Accuracy: 48}
		var found []mp.Complex[float64]
		found, err = rough.CriticalPoints(ctx, mp.Float64{}, PointsIn(exact, mp.Float64{}, fixed))
		f.critical, f.searched = PointsIn(mp.Float64{}, exact, found), true
	}
	if missing() {
		var found []ball.Complex
		found, err = f.result.CriticalPoints(ctx, prec, slices.Concat(fixed, f.critical))
		f.critical = append(f.critical, found...)
	}
	if missing() {
		f.critical = nil
		return nil, loop.More(0, "some critical points were not found; a multiple one needs a turn that keeps the set")
	}
	if err == nil {
		f.critical, err = f.result.PolishCritical(ctx, prec, f.critical)
	}
	return f.critical, err
}
