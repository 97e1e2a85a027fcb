package sketch

import (
	"context"
	"slices"

	"mpwalsh/verify/internal/proved/analysis"
	"mpwalsh/verify/internal/proved/intervals"
	"mpwalsh/verify/internal/proved/kinds"
	"mpwalsh/verify/internal/proved/preimage"
	"mpwalsh/verify/internal/proved/shapes"
)

// drawer draws one kind of set in normal form, and tells the tracer what it must know of that kind.
type drawer interface {
	draw(ctx context.Context, sketch *Sketch, t *tracer, zoom *Window) error
}

func drawerOf(s analysis.Set) drawer {
	ofPreimage := func(s *preimage.Set) drawer { return preimageDrawer{s} }
	return kinds.Match(s, ofPreimage, ofPreimage,
		func(*intervals.Set) drawer { return intervalDrawer{} },
		func(s *shapes.Set) drawer { return shapeDrawer{s} })
}

type intervalDrawer struct{}

func (intervalDrawer) draw(_ context.Context, sketch *Sketch, t *tracer, _ *Window) error {
	for ends := range slices.Chunk(t.edges, 2) {
		sketch.Set = append(sketch.Set, Curve{complex(ends[0], 0), complex(ends[1], 0)})
	}
	return nil
}

type preimageDrawer struct{ set *preimage.Set }

func (d preimageDrawer) draw(ctx context.Context, sketch *Sketch, t *tracer, zoom *Window) error {
	if zoom != nil && t.lemniscate.hasTinyGapAt(*zoom) {
		t.Images, t.coarse = fineImages{t.Images}, true
	}
	isIntervals, err := d.set.IsIntervals(ctx)
	switch {
	case err != nil:
	case isIntervals:
		err = intervalDrawer{}.draw(ctx, sketch, t, zoom)
	default:
		sketch.Set, err = traceArcs(ctx, d.set, zoom)
	}
	return err
}

type shapeDrawer struct{ set *shapes.Set }

func (d shapeDrawer) draw(_ context.Context, sketch *Sketch, t *tracer, zoom *Window) error {
	sketch.Filled = true
	sketch.Set = t.traceShapes(d.set, zoom)
	return nil
}
