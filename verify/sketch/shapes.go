package sketch

import (
	"math"
	"math/cmplx"
	"slices"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/guess"
	"mpwalsh/verify/internal/shape"
)

// traceShapes returns the boundary of each shape in normal form, and its longest chord.
// The boundary of a segment is its two ends.
func traceShapes(s *shape.Shape) (curves, axes []Curve) {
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
		curve := make(Curve, corners)
		for k := range curve {
			u := cmplx.Rect(1, 2*math.Pi*float64(k)/corners)
			curve[k] = center + a*u + b/u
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
