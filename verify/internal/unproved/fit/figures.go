package fit

import (
	"math"
	"math/cmplx"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/green"
)

// This file has the geometry of pairs with a figure, which need not be convex.

// finestRate is the least log2|u| of a figure on another shape at which float64 can place its nodes.
const finestRate = 0x1p-30

// deepestStrait is the most bits by which the field may fade along a figure. Beyond it, GMRES takes too many steps.
const deepestStrait = 2e4 * math.Pi / math.Ln2

func (p *pair) hasFigure() bool { return p.own.Figure != nil || p.other.Figure != nil }

// reversed is the pair as the other shape sees it.
func (p pair) reversed() pair {
	apart := p.other.center
	p.own, p.other, p.normal, p.middle = p.other, p.own, -p.normal, p.middle-apart
	p.own.center, p.other.center = 0, -apart
	return p
}

// probes returns some points of the boundary.
func (o outline) probes() (points []complex128) {
	if o.Figure == nil {
		for j := range 16 {
			points = append(points, o.point(cmplx.Rect(1, float64(j)*math.Pi/8)))
		}
		return points
	}
	for _, xi := range o.Probes {
		points = append(points, o.center+o.a*xi)
	}
	return points
}

// between returns about the middle of the shortest line between the shapes, by projections from the best probe.
func (p *pair) between() complex128 {
	shapes, least, side := [2]outline{p.own, p.other}, math.Inf(1), 0
	if p.gap > 8*max(p.own.reach(), p.other.reach()) {
		return p.other.center / 2
	}
	var from complex128
	for own, o := range shapes {
		for _, z := range o.probes() {
			if distance, _ := shapes[1-own].nearest(z); distance < least && distance > 0 {
				from, least, side = z, distance, 1-own
			}
		}
	}
	to := from
	for range 200 {
		distance, normal := shapes[side].nearest(from)
		if !(distance > 0) {
			break
		}
		next := from - normal*complex(distance, 0)
		isSettled := cmplx.Abs(next-to) < distance/256
		if to, from, side = from, next, 1-side; isSettled {
			break
		}
	}
	return (from + to) / 2
}

// figureRate returns about the least log2|u| of the own shape on the other.
func (p *pair) figureRate() float64 {
	distance, normal := p.other.nearest(p.middle)
	rate := math.Inf(1)
	for _, z := range append(p.other.probes(), p.middle-normal*complex(distance, 0)) {
		rate = min(rate, -math.Log2(cmplx.Abs(p.own.Coarse(z, p.own.a))))
	}
	return rate
}

// singularities returns the corners or the foci.
func (o outline) singularities() (points []complex128) {
	if focus := cmplx.Sqrt(4 * o.a * o.b); o.Figure == nil && focus == 0 {
		return []complex128{o.center}
	} else if o.Figure == nil {
		return []complex128{o.center + focus, o.center - focus}
	}
	for _, xi := range o.Corners {
		points = append(points, o.center+o.a*xi)
	}
	return points
}

// mirrored returns the image of z, whose parameter is b, or NaN if it has none that matters.
func (o outline) mirrored(z, b complex128) complex128 {
	if o.Figure == nil {
		return o.point(b)
	}
	if _, image := o.Nearest(o.xi(z)); cmplx.Abs(image-o.xi(z)) < 2*o.Reach {
		return o.center + o.a*image
	}
	return cmplx.NaN()
}

// middles returns a point between each figure and its nearest shapes, where a critical point may be.
func (l *layout) middles(shapes []green.Shape[ball.Ball]) (points []ball.Complex) {
	plane := ball.Prec(128).Complex()
	for k, row := range l.pairs {
		nearest := math.Inf(1)
		for i, p := range row {
			if i != k {
				nearest = min(nearest, math.Log2(p.gap)+float64(p.exp))
			}
		}
		for i, p := range row {
			if i != k && p.hasFigure() && math.Log2(p.gap)+float64(p.exp) < nearest+0.5 {
				points = append(points, plane.Mid(plane.Add(shapes[k].Center, plane.Ldexp(pointOf(ball.Prec(53), p.middle), p.exp))))
			}
		}
	}
	return points
}

// testChannels refuses one that is too narrow.
func (l *layout) testChannels() error {
	for _, v := range l.close {
		if l.pairs[v[0]][v[1]].hasFigure() {
			if s, ok := l.straitOf(v[0], v[1]); ok && s.depth() > deepestStrait {
				return &CloseError{v[0], v[1], "the channel between them is over 20,000 times as long as wide"}
			}
		}
	}
	return nil
}
