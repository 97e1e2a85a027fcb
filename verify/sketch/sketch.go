// Package sketch computes the curves of the paper's pictures: a set with a grid,
// and its lemniscate with the grid's image. The set's data are proved, but the
// curves are only as exact as a picture needs.
package sketch

import (
	"context"
	"errors"
	"slices"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/mp/poly"
	"mpwalsh/verify/internal/proved/conformal"
	"mpwalsh/verify/internal/unproved/guess"
	"mpwalsh/verify/internal/unproved/stroke"
	"mpwalsh/verify/set"
)

// Curve is a polyline.
type Curve []complex128

// Window is a rectangle, by its lower left and upper right corners.
type Window struct{ Min, Max complex128 }

// Grid holds the pieces of the lines of a grid.
type Grid struct{ Horizontal, Vertical []Curve }

// Sketch holds both pictures. A point p of it stands for Offset + p·10^Decade, so
// that float64 can hold any set.
type Sketch struct {
	Offset poly.Number
	Decade int

	Window   Window  // of the grid
	Set      []Curve // E
	Filled   bool    // E is made of shapes, and includes what its closed curves surround
	Grid     Grid    // broken where it crosses E
	Boundary []Curve // of L
	Centers  []complex128
	Image    Grid // of the grid under Φ, piece by piece

	ImageWindow Window  // holds the image of a zoomed Window, and is Window otherwise
	Levels      []Level // in rising order
}

// New draws a set that verify.Certify handles.
func New(ctx context.Context, s set.Set) (*Sketch, error) { return Draw(ctx, s, Options{}) }

// Draw is [New] with level curves of g, or in a window.
func Draw(ctx context.Context, s set.Set, options Options) (*Sketch, error) {
	if err := options.check(); err != nil {
		return nil, err
	}
	solver, err := guess.NewSolver(ctx, s)
	if err != nil {
		return nil, err
	}
	var zoom *Window
	if options.Zoom != nil {
		zoom = new(Window)
		if *zoom, err = options.Zoom.normal(solver.Facts); err != nil {
			return nil, err
		}
	}
	var chart *conformal.Chart
	var saddles []conformal.Saddle
	mapper := &conformal.Mapper{Solver: solver}
	err = loop.Refine(ctx, 96, solver.PrecisionLimit(96), func(bits int) (err error) {
		chart, err = mapper.Chart(ctx, bits)
		if err == nil && (zoom != nil || options.AutoLevels || len(options.Levels) > 0) {
			saddles, err = solver.SaddlesInSight(ctx, chart.Prec.Prec())
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	loop.Report(ctx, loop.Progress{Stage: "tracing the curves"})
	sketch := new(Sketch)
	t := tracer{Images: chart.Images, edges: edgesOf(chart), lemniscate: newLemniscate(chart, saddles)}
	if err := drawerOf(solver.Set).draw(ctx, sketch, &t, zoom); err != nil {
		return nil, err
	}
	if err := sketch.trace(ctx, t, options, zoom); err != nil {
		return nil, err
	}
	sketch.leaveNormalForm(solver)
	return sketch, nil
}

// trace adds all but the set, in normal form.
func (s *Sketch) trace(ctx context.Context, t tracer, options Options, zoom *Window) (err error) {
	t.window = frame(s.Set)
	if zoom != nil {
		t.window = *zoom
	} else if len(options.Levels) > 0 {
		if t.window, err = t.widen(ctx, slices.Max(options.Levels)); err != nil {
			return err
		}
	}
	t.step, t.imageStep = t.window.diagonal()/400, t.window.diagonal()/400
	var images Curve
	if zoom != nil || options.AutoLevels {
		if images, err = t.probe(ctx); err != nil {
			return err
		}
	}
	if zoom != nil {
		if len(images) < 2 {
			return errors.New("the window lies in the set, or too near to it for float64")
		}
		t.imageStep = max(bounds(images).diagonal()/400, 1e-15)
	}
	if t.coarse {
		t.step, t.imageStep = 4*t.step, 4*t.imageStep
	}
	if s.Grid, s.Image, err = t.grid(ctx); err != nil {
		return err
	}
	l := t.lemniscate
	if s.Boundary, err = l.boundary(ctx); err != nil {
		return err
	}
	s.Window, s.ImageWindow, s.Centers = t.window, t.window, slices.Clone(l.centers)
	if zoom != nil {
		s.ImageWindow = bounds(slices.Concat(s.Image.Horizontal, s.Image.Vertical, []Curve{images})...)
		t.imageWindow = &s.ImageWindow
		for k, curve := range s.Boundary {
			s.Boundary[k] = s.ImageWindow.refine(curve, l.between)
		}
	}
	levels := slices.Clone(options.Levels)
	if options.AutoLevels {
		levels = append(levels, t.chooseLevels(images, zoom != nil)...)
	}
	s.Levels, err = t.levels(ctx, levels)
	return err
}

// leaveNormalForm moves to the set's own coordinates, or as near as axis labels allow.
func (s *Sketch) leaveNormalForm(solver *conformal.Solver) {
	const p = ball.Prec(64)
	size := ball.Pow2(solver.Scale)
	if mid, _, _ := size.Outward(3); mid.Decade() < -3 || mid.Decade() > 4 {
		s.Decade = mid.Decade()
	}
	unit := p.Pow(p.Int(10), p.Int(s.Decade))
	origin := solver.Origin.Ball(p)
	if p.Mul(size, p.Int(100)).Less(p.Complex().Abs(origin)) {
		s.Offset, origin = solver.Origin, ball.Complex{}
	}
	inUnits := func(x ball.Ball) float64 { return mp.ToFloat64(p, p.Quo(x, unit)) }
	shift, factor := complex(inUnits(origin.Re), inUnits(origin.Im)), complex(inUnits(size), 0)
	corners := Curve{s.Window.Min, s.Window.Max, s.ImageWindow.Min, s.ImageWindow.Max}
	var levels []Curve
	for _, level := range s.Levels {
		levels = append(append(levels, level.Curves...), level.Images...)
	}
	for _, curve := range slices.Concat(levels, s.Set, s.Boundary, s.Grid.Horizontal, s.Grid.Vertical,
		s.Image.Horizontal, s.Image.Vertical, []Curve{s.Centers, corners}) {
		for k, z := range curve {
			curve[k] = shift + factor*z
		}
	}
	s.Window, s.ImageWindow = Window{corners[0], corners[1]}, Window{corners[2], corners[3]}
}

// tracer follows curves in float64, in steps of about one length on each side.
type tracer struct {
	conformal.Images
	edges           []float64       // of the set's trace on the real line, for real centers
	axes            []Curve         // the longest chord of each disc, segment and ellipse
	strokes         []stroke.Stroke // the sides and arcs of the paths
	lemniscate      lemniscate
	coarse          bool    // the map is costly, so steps are longer
	imageWindow     *Window // of a zoom, once the grid is traced
	window          Window
	step, imageStep float64
}

func edgesOf(chart *conformal.Chart) []float64 {
	return mp.Convert(chart.Prec, mp.Float64{}, chart.Edges)
}

func toComplex(z mp.Complex[float64]) complex128 { return complex(z.Re, z.Im) }
