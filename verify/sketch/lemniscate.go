package sketch

import (
	"context"
	"math"
	"math/cmplx"

	"mpwalsh/mp"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/enclose"
)

// lemniscate is L in float64.
type lemniscate struct {
	centers   []complex128
	exponents []float64
	// level is a little below log cap, so that components which nearly touch stay apart.
	level float64
}

func newLemniscate(chart *enclose.Chart) lemniscate {
	p := chart.Prec
	l := lemniscate{level: mp.ToFloat64(p, p.Log(chart.Capacity)) - 1e-9}
	for k, center := range chart.Centers {
		l.centers = append(l.centers, complex(mp.ToFloat64(p, center.Re), mp.ToFloat64(p, center.Im)))
		l.exponents = append(l.exponents, mp.ToFloat64(p, chart.Exponents[k]))
	}
	return l
}

// at returns Re W less the level, W′, and a length over which W′ changes little.
func (l lemniscate) at(w complex128) (height float64, slope complex128, room float64) {
	var bend complex128
	height, room = -l.level, math.Inf(1)
	for k, center := range l.centers {
		d := w - center
		norm := real(d)*real(d) + imag(d)*imag(d)
		inverse, m := complex(real(d)/norm, -imag(d)/norm), complex(l.exponents[k], 0)
		height, slope, bend, room = height+l.exponents[k]*math.Log(norm)/2, slope+m*inverse, bend+m*inverse*inverse, min(room, norm)
	}
	return height, slope, min(math.Sqrt(room), cmplx.Abs(slope/bend))
}

// boundary returns one closed curve about each center.
func (l lemniscate) boundary(ctx context.Context) ([]Curve, error) {
	curves := make([]Curve, len(l.centers))
	return curves, loop.Each(ctx, len(curves), func(k int) error {
		curves[k] = l.trace(k)
		return nil
	})
}

// climb goes along the gradient to the boundary.
func (l lemniscate) climb(w complex128) complex128 {
	for range 400 {
		height, slope, room := l.at(w)
		step := -complex(height, 0) / slope
		length := cmplx.Abs(step)
		if w += step * complex(min(1, room/length/4), 0); !(length > 1e-7*room) {
			break
		}
	}
	return w
}

// trace follows the boundary once about center k. A component too small for float64 is a point.
func (l lemniscate) trace(k int) Curve {
	const smallest, stride = 1e-11, 1.0 / 28
	center := l.centers[k]
	start := center + complex(0.6*smallest, 0.8*smallest)
	if height, _, _ := l.at(start); !(height < 0) {
		return Curve{center, center}
	}
	curve := Curve{l.climb(start)}
	for turned := 0.0; len(curve) < 20_000; {
		w := curve[len(curve)-1]
		_, slope, room := l.at(w)
		next := l.climb(w + complex(0, stride*room*cmplx.Abs(slope))/slope)
		if turned += cmplx.Phase((next - center) / (w - center)); !(turned < 2*math.Pi) {
			break
		}
		curve = append(curve, next)
	}
	return append(curve, curve[0])
}
