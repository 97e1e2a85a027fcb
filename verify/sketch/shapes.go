package sketch

import (
	"math"
	"math/cmplx"
	"slices"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/shapes"
	"mpwalsh/verify/internal/unproved/guess"
)

// traceShapes returns the boundary of each shape in normal form, and its longest chord.
// The boundary of a segment is its two ends.
func traceShapes(s *shapes.Set, zoom *Window) (curves, axes []Curve) {
	const bits, corners = 96, 180
	rough := func(z ball.Complex) complex128 { return toComplex(guess.PointIn(ball.Prec(bits), mp.Float64{}, z)) }
	for _, outline := range s.Outlines(bits) {
		center, a, b := rough(outline.Center), rough(outline.A), rough(outline.B)
		major := cmplx.Rect(cmplx.Abs(a)+cmplx.Abs(b), (cmplx.Phase(a)+cmplx.Phase(b))/2)
		axes = append(axes, Curve{center - major, center + major})
		if cmplx.Abs(b) >= (1-1e-12)*cmplx.Abs(a) {
			curves = append(curves, Curve{center - major, center + major})
			continue
		}
		at := func(angle float64) complex128 {
			u := cmplx.Rect(1, angle)
			return center + a*u + b/u
		}
		var curve Curve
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
			follow(2*math.Pi*float64(k)/corners, 2*math.Pi*float64(k+1)/corners, 0)
		}
		curves = append(curves, append(curve, curve[0]))
	}
	return curves, axes
}

// crossesAxis finds the jumps across segments and thin ellipses that are too small to see.
func (t tracer) crossesAxis(a, b complex128) bool {
	separates := func(from, to, p, q complex128) bool {
		across := cmplx.Conj(to - from)
		return (imag((p-from)*across) < 0) != (imag((q-from)*across) < 0)
	}
	return slices.ContainsFunc(t.axes, func(axis Curve) bool {
		return separates(a, b, axis[0], axis[1]) && separates(axis[0], axis[1], a, b)
	})
}
