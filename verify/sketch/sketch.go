// Package sketch computes the curves of the paper's pictures: a set with a grid,
// and its lemniscate with the grid's image. The set's data are proved, but the
// curves are only as exact as a picture needs.
package sketch

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/mp/poly"
	"mpwalsh/verify/internal/enclose"
	"mpwalsh/verify/internal/guess"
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
}

// New draws a set that verify.Certify handles.
func New(ctx context.Context, s set.Set) (*Sketch, error) {
	solver, err := guess.NewSolver(ctx, s)
	if err != nil {
		return nil, err
	}
	var chart *enclose.Chart
	mapper := &enclose.Mapper{Solver: solver}
	err = loop.Refine(ctx, 96, solver.PrecisionLimit(96), func(bits int) (err error) {
		chart, err = mapper.Chart(ctx, bits)
		return err
	})
	if err != nil {
		return nil, err
	}
	loop.Report(ctx, loop.Progress{Stage: "tracing the curves"})
	sketch := &Sketch{Filled: solver.Figures != nil}
	var axes []Curve
	if sketch.Filled {
		sketch.Set, axes = traceShapes(solver.Shape)
	} else if sketch.Set, err = traceSet(ctx, solver.Shape, chart); err != nil {
		return nil, err
	}
	sketch.Window = frame(sketch.Set)
	tracer := tracer{chart.Images, edgesOf(chart), axes, cmplx.Abs(sketch.Window.Max-sketch.Window.Min) / 400}
	if sketch.Grid, sketch.Image, err = tracer.grid(ctx, sketch.Window); err != nil {
		return nil, err
	}
	l := newLemniscate(chart)
	if sketch.Boundary, err = l.boundary(ctx); err != nil {
		return nil, err
	}
	sketch.Centers = l.centers
	sketch.leaveNormalForm(solver)
	return sketch, nil
}

// frame returns a window about the curves, with a margin, that is not too flat.
func frame(curves []Curve) Window {
	low, high := complex(math.Inf(1), math.Inf(1)), complex(math.Inf(-1), math.Inf(-1))
	for _, z := range slices.Concat(curves...) {
		low = complex(min(real(low), real(z)), min(imag(low), imag(z)))
		high = complex(max(real(high), real(z)), max(imag(high), imag(z)))
	}
	middle, half := (low+high)/2, (high-low)/2
	longer := max(real(half), imag(half))
	half = complex(max(real(half)+0.4*longer, longer), max(imag(half)+0.4*longer, longer))
	return Window{middle - half, middle + half}
}

// leaveNormalForm moves to the set's own coordinates, or as near as axis labels allow.
func (s *Sketch) leaveNormalForm(solver *enclose.Solver) {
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
	corners := Curve{s.Window.Min, s.Window.Max}
	for _, curve := range slices.Concat(s.Set, s.Boundary, s.Grid.Horizontal, s.Grid.Vertical,
		s.Image.Horizontal, s.Image.Vertical, []Curve{s.Centers, corners}) {
		for k, z := range curve {
			curve[k] = shift + factor*z
		}
	}
	s.Window = Window{corners[0], corners[1]}
}

// tracer follows curves in float64, in steps of about one length.
type tracer struct {
	enclose.Images
	edges []float64 // of the set's trace on the real line, for real centers
	axes  []Curve   // the longest chord of each shape
	step  float64
}

func edgesOf(chart *enclose.Chart) []float64 {
	return mp.Convert(chart.Prec, mp.Float64{}, chart.Edges)
}

func toComplex(z mp.Complex[float64]) complex128 { return complex(z.Re, z.Im) }
