package fit

import (
	"context"
	"math"
	"math/bits"
	"math/cmplx"
	"slices"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/green"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/shapes/series"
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

// depthOf returns -log2 of how far W moves about the flattest peak, up to the nearest shape or other critical point.
func depthOf(peaks []peak, known []ball.Complex) (depth float64) {
	all := append(pointsOf(peaks), known...)
	for j, p := range peaks {
		nearest := p.room
		for i, z := range all {
			if i != j {
				nearest = min(nearest, logDistance(z, p.at))
			}
		}
		depth = max(depth, -p.bend-2*nearest)
	}
	return depth
}

// Slack returns the bits that the centers need beyond the usual, if their iteration loses
// that many and the highest critical point has that order.
func Slack(lost, order int) int { return max(lost+3*order-7, 0) }

// neededFor returns the accuracy of a series that the rays from the peaks need, and Rouché's test at each.
func neededFor(peaks []peak, demand Demand) int {
	needed := depthOf(peaks, demand.Known) + float64(demand.Loss) + 16
	for _, p := range peaks {
		needed = max(needed, p.height-2*p.bend-4*p.room+14)
	}
	return int(needed)
}

// roughPeaks searches in float64.
func roughPeaks(ctx context.Context, s series.Series, accuracy int, known, hints []ball.Complex) (peaks []peak, err error) {
	ar := mp.Float64{}
	rough := func(points []ball.Complex) (all []mp.Complex[float64]) {
		for _, z := range points {
			all = append(all, pointOf(ar, shadowOf(exact, z)))
		}
		return all
	}
	potential := PotentialIn(ar, s, accuracy)
	found, err := potential.CriticalPoints(ctx, ar, rough(known), rough(hints), len(s.Outlines)-1-len(known), nil)
	for _, z := range found {
		here := potential.At(z)
		room := slices.Min(here.Clearances)
		change := shadowOf(ar, potential.At(mp.Complex[float64]{Re: z.Re + room/256, Im: z.Im}).Slope) - shadowOf(ar, here.Slope)
		peaks = append(peaks, peak{at: ballOf(ar, z), bend: math.Log2(256 * cmplx.Abs(change) / room), room: math.Log2(room)})
	}
	return peaks, err
}
