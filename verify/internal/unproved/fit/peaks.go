package fit

import (
	"context"
	"math"
	"math/bits"
	"math/cmplx"
	"slices"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/green"
	"mpwalsh/mp/loop"
)

// peak is a simple critical point, with log2 of |W″|, of g, and of the distance to the shapes there.
type peak struct {
	at                 ball.Complex
	bend, height, room float64
}

func pointsOf(peaks []peak) (points []ball.Complex) {
	for _, p := range peaks {
		points = append(points, p.at)
	}
	return points
}

// logAbs returns about log2|z|.
func logAbs(z ball.Complex) float64 {
	frac, exp := exact.Complex().Frexp(z)
	return math.Log2(cmplx.Abs(shadowOf(exact, frac))) + float64(exp)
}

func logDistance(x, y ball.Complex) float64 { return logAbs(ball.Prec(32).Complex().Sub(x, y)) }

// polish improves points by the secant method. It keeps those that settle, apart from each other and from the known.
func (l *landscape) polish(ctx context.Context, points, known []ball.Complex) (peaks []peak, err error) {
	all, settled := make([]peak, len(points)), make([]float64, len(points))
	err = loop.Each(ctx, len(points), func(j int) error {
		all[j], settled[j] = l.settle(points[j])
		return nil
	})
	for j, p := range all {
		isNear := func(z ball.Complex) bool { return !(logDistance(z, p.at) > settled[j]+4) }
		if !math.IsNaN(settled[j]) && !slices.ContainsFunc(known, isNear) && !slices.ContainsFunc(pointsOf(peaks), isNear) {
			peaks = append(peaks, p)
		}
	}
	return peaks, err
}

// settle also returns log2 of how far the noise may move the point, or NaN if the steps do not settle.
func (l *landscape) settle(z ball.Complex) (p peak, blur float64) {
	plane, sample := l.prec.Complex(), l.potential.At(z)
	roomOf := func(s green.Sample[ball.Ball]) float64 {
		room := math.Inf(1)
		for _, distance := range s.Clearances {
			frac, exp := distance.Frexp()
			room = min(room, math.Log2(frac)+float64(exp))
		}
		return room
	}
	if p.room = roomOf(sample); !(math.Abs(p.room) < 1<<24) {
		return p, math.NaN()
	}
	step, last := plane.Real(ball.Pow2(int(p.room)-min(l.Accuracy/4, 24))), math.Inf(1)
	for range 12 + bits.Len(uint(l.Accuracy))*2 {
		z = plane.Mid(plane.Add(z, step))
		next := l.potential.At(z)
		bend := plane.Mid(plane.Quo(plane.Sub(next.Slope, sample.Slope), step))
		step, sample, p.bend = plane.Mid(plane.Neg(plane.Quo(next.Slope, bend))), next, logAbs(bend)
		size := logAbs(step)
		blur = -float64(l.Accuracy) - p.room - p.bend
		if math.IsNaN(roomOf(next)) || !(size < p.room-1) || !(blur < p.room-4) {
			break
		}
		// The next error is about the product of the last two, over the scale of W″.
		if size < blur+8 || size+last-p.room+16 < blur && last-size > 24 {
			p.at, p.height = plane.Mid(plane.Add(z, step)), l.heightOf(z, next)
			return p, blur + 8
		}
		last = size
	}
	return p, math.NaN()
}

// depthOf returns -log2 of how far W moves about the flattest peak, up to the nearest shape or other critical
// point. It reports whether that is a critical point.
func depthOf(peaks []peak, known []ball.Complex) (depth float64, isCluster bool) {
	all := append(pointsOf(peaks), known...)
	for j, p := range peaks {
		nearest := p.room
		for i, z := range all {
			if i != j {
				nearest = min(nearest, logDistance(z, p.at))
			}
		}
		if own := -p.bend - 2*nearest; own > depth {
			depth, isCluster = own, nearest < p.room-2
		}
	}
	return depth, isCluster
}

// lacking returns the bits that a series needs beyond its accuracy: for the rays from the peaks, for Rouché's
// test at each, and for the centers, which lose about the depth unless it is that of a neck.
func (s *Search) lacking(peaks []peak, accuracy int, demand Demand) int {
	needed := s.depth + float64(demand.Loss) + 16
	for _, p := range peaks {
		needed = max(needed, p.height-2*p.bend-4*p.room+14)
	}
	return int(needed) - accuracy
}
