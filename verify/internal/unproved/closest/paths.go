package closest

import (
	"math"
	"math/big"
	"math/cmplx"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/verify/internal/proved/shapes/geometry"
	"mpwalsh/verify/internal/unproved/stroke"
)

// circleAround returns an outline of which only the center and the reach are set.
func circleAround(p ball.Prec, path stroke.Path) outline {
	var center complex128
	var reach float64
	for _, s := range path.Strokes {
		center += s.At(0.5) / complex(float64(len(path.Strokes)), 0)
	}
	for _, s := range path.Strokes {
		reach = max(reach, cmplx.Abs(s.At(0.5)-center)+cmplx.Abs(s.Velocity)/2)
	}
	c := p.Complex()
	offset := c.Ldexp(ball.Complex{Re: p.Float(real(center)), Im: p.Float(imag(center))}, path.Scale)
	return outline{center: c.Add(path.Origin.Ball(p), offset), reach: p.Float(reach).Ldexp(path.Scale), path: &path}
}

// pathGap returns the distance between a path and another shape g with the outline o, in float64.
func pathGap(path stroke.Path, g geometry.Shape, o outline) *big.Float {
	const p = ball.Prec(64)
	other := g.Center
	if o.path != nil {
		other = o.path.Origin
	}
	offset := exact.Complex{Re: other.Re.Sub(path.Origin.Re), Im: other.Im.Sub(path.Origin.Im)}.Ball(p)
	scale := max(path.Scale, p.Add(o.reach, p.Add(offset.Re.Abs(), offset.Im.Abs())).Log2())
	var others []stroke.Stroke
	if o.path != nil {
		others = o.path.In(path.Origin, scale)
	}
	center, a, b := stroke.Rough(offset, scale), stroke.Rough(o.a, scale), stroke.Rough(o.b, scale)
	ellipse := func(s float64) complex128 {
		sin, cos := math.Sincos(2 * math.Pi * s)
		return center + a*complex(cos, 0) + b*complex(sin, 0)
	}
	gap := math.Inf(1)
	for _, s := range path.In(path.Origin, scale) {
		if o.path == nil {
			gap = min(gap, nearest(s, ellipse))
		}
		for _, t := range others {
			if gap = min(gap, s.Distance(t.Start), s.Distance(t.At(1)), t.Distance(s.Start), t.Distance(s.At(1))); t.Turn != 0 {
				gap = min(gap, nearest(s, t.At))
			} else if s.Turn != 0 {
				gap = min(gap, nearest(t, s.At))
			}
		}
	}
	if !(gap > 1e-14 && gap < math.Inf(1)) {
		return new(big.Float)
	}
	return new(big.Float).SetMantExp(big.NewFloat(gap), scale)
}

// nearest samples a curve on [0, 1], and descends from each sample that is nearer to s than its neighbors.
func nearest(s stroke.Stroke, curve func(float64) complex128) float64 {
	const steps = 16
	distance := func(t float64) float64 { return s.Distance(curve(min(max(t, 0), 1))) }
	var samples [steps + 1]float64
	for k := range samples {
		samples[k] = distance(float64(k) / steps)
	}
	least := math.Inf(1)
	for k, best := range samples {
		if k > 0 && samples[k-1] <= best || k < steps && samples[k+1] < best {
			continue
		}
		at := float64(k) / steps
		for step := 0.5 / steps; step > 1e-14; step /= 2 {
			for _, t := range [2]float64{at - step, at + step} {
				if d := distance(t); d < best {
					at, best = t, d
				}
			}
		}
		least = min(least, best)
	}
	return least
}
