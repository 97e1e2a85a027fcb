package sketch

import (
	"math"
	"math/cmplx"
	"slices"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/verify/internal/proved/shapes"
	"mpwalsh/verify/internal/proved/shapes/geometry"
	"mpwalsh/verify/internal/unproved/guess"
	"mpwalsh/verify/internal/unproved/stroke"
)

// cornersOfCircle is the number of chords that draw one.
const cornersOfCircle = 180

// traceShapes returns the boundary of each shape in normal form, and tells the tracer where Φ jumps.
// The boundary of a segment is its two ends.
func (t *tracer) traceShapes(s *shapes.Set, zoom *Window) (curves []Curve) {
	const bits = 96
	rough := func(z ball.Complex) complex128 { return toComplex(guess.PointIn(ball.Prec(bits), mp.Float64{}, z)) }
	for k, outline := range s.Outlines(bits) {
		if f := s.Shapes[k]; f.IsPath() {
			strokes := stroke.Of(f).In(exact.FromNumber(s.Origin), s.Scale)
			curves, t.strokes = append(curves, tracePath(strokes, f.Kind == geometry.Polygon, zoom)), append(t.strokes, strokes...)
			continue
		}
		center, a, b := rough(outline.Center), rough(outline.A), rough(outline.B)
		major := cmplx.Rect(cmplx.Abs(a)+cmplx.Abs(b), (cmplx.Phase(a)+cmplx.Phase(b))/2)
		t.axes = append(t.axes, Curve{center - major, center + major})
		if cmplx.Abs(b) >= (1-1e-12)*cmplx.Abs(a) {
			curves = append(curves, Curve{center - major, center + major})
			continue
		}
		at := func(angle float64) complex128 {
			u := cmplx.Rect(1, angle)
			return center + a*u + b/u
		}
		curve := traceSmooth(at, 2*math.Pi, cornersOfCircle, zoom)
		curves = append(curves, append(curve, curve[0]))
	}
	return curves
}

// traceSmooth samples a curve from 0 to just before the end, more finely near a zoom.
func traceSmooth(at func(float64) complex128, end float64, corners int, zoom *Window) (curve Curve) {
	var follow func(from, to float64, halvings int)
	follow = func(from, to float64, halvings int) {
		if p, q := at(from), at(to); zoom == nil || halvings == maxHalvings || cmplx.Abs(q-p) < zoom.diagonal()/100 || !zoom.nears(p, q) {
			curve = append(curve, p)
			return
		}
		follow(from, (from+to)/2, halvings+1)
		follow((from+to)/2, to, halvings+1)
	}
	for k := range corners {
		follow(end*float64(k)/float64(corners), end*float64(k+1)/float64(corners), 0)
	}
	return curve
}

// crossesAxis finds the jumps across segments, thin ellipses, sides and arcs that are too small to see.
func (t tracer) crossesAxis(a, b complex128) bool {
	separates := func(from, to, p, q complex128) bool {
		across := cmplx.Conj(to - from)
		return (imag((p-from)*across) < 0) != (imag((q-from)*across) < 0)
	}
	return slices.ContainsFunc(t.axes, func(axis Curve) bool {
		return separates(a, b, axis[0], axis[1]) && separates(axis[0], axis[1], a, b)
	}) || slices.ContainsFunc(t.strokes, func(s stroke.Stroke) bool { return s.Crosses(a, b) })
}
