package sketch

import (
	"math"
	"math/cmplx"
)

func (w Window) diagonal() float64 { return cmplx.Abs(w.Max - w.Min) }

// distance is 0 for a point of the window.
func (w Window) distance(z complex128) float64 {
	return math.Hypot(max(real(w.Min-z), real(z-w.Max), 0), max(imag(w.Min-z), imag(z-w.Max), 0))
}

// nears reports whether a smooth arc from a to b may enter the window.
func (w Window) nears(a, b complex128) bool {
	return min(w.distance(a), w.distance(b)) <= cmplx.Abs(b-a)
}

// bounds returns the least window about some curves.
func bounds(curves ...Curve) Window {
	low, high := complex(math.Inf(1), math.Inf(1)), complex(math.Inf(-1), math.Inf(-1))
	for _, curve := range curves {
		for _, z := range curve {
			low = complex(min(real(low), real(z)), min(imag(low), imag(z)))
			high = complex(max(real(high), real(z)), max(imag(high), imag(z)))
		}
	}
	return Window{low, high}
}

// refine inserts points where a curve is too coarse for the window.
func (w Window) refine(curve Curve, between func(a, b complex128) complex128) Curve {
	fine, step := Curve{curve[0]}, w.diagonal()/100
	var follow func(a, b complex128, halvings int)
	follow = func(a, b complex128, halvings int) {
		if halvings < maxHalvings && len(fine) < maxPoints && cmplx.Abs(b-a) > step && w.nears(a, b) {
			if middle := between(a, b); !cmplx.IsNaN(middle) {
				follow(a, middle, halvings+1)
				follow(middle, b, halvings+1)
				return
			}
		}
		fine = append(fine, b)
	}
	for k := 1; k < len(curve); k++ {
		follow(curve[k-1], curve[k], 0)
	}
	return fine
}

// These bound the refinement of one curve.
const maxHalvings, maxPoints = 48, 100_000

// frame returns a window about the curves, with a margin, that is not too flat.
func frame(curves []Curve) Window {
	box := bounds(curves...)
	middle, half := (box.Min+box.Max)/2, (box.Max-box.Min)/2
	longer := max(real(half), imag(half))
	half = complex(max(real(half)+0.4*longer, longer), max(imag(half)+0.4*longer, longer))
	return Window{middle - half, middle + half}
}
