package fit

import (
	"cmp"
	"context"
	"math"
	"math/cmplx"
	"slices"

	"mpwalsh/algo"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/green"
	"mpwalsh/mp/loop"
)

// The margins, in bits, between the noise of W and what can be seen beside it.
const (
	// endMargin lets a ray start from the end of a neck.
	endMargin = 10
	// peakMargin lets the rays start from a critical point.
	peakMargin = 22
	// gateMargin is from the spread of a neck to the lowest critical point that is enclosed.
	gateMargin = 15
)

// Search finds the critical points and the necks of one set, and keeps them as hints for a finer series.
type Search struct {
	points []ball.Complex
	// rejections counts the series that were refused since the last plan.
	rejections int
	isStarted  bool
}

// Demand is what the proof needs of the critical points.
type Demand struct {
	// Bits is the accuracy of W, which has Loss bits less than its series.
	Bits, Loss int
	// InputBits is the length of the set's numbers.
	InputBits int
	// Known needs no search, and is repeated by its multiplicity.
	Known []ball.Complex
	// Located is set if no neck may stand for a critical point.
	Located bool
}

// Findings are the critical points, but for the known ones, and a path through each neck.
type Findings struct {
	Critical []ball.Complex
	Necks    [][]ball.Complex
	// KnownInNeck is set if a neck stands for the known point.
	KnownInNeck bool
}

// landscape is a series whose W has errors of 2^noise.
type landscape struct {
	Result[ball.Ball]
	prec      ball.Prec
	potential algo.ShapePotential[ball.Ball]
	noise     float64
}

// height returns log2 of g, or of the noise if that is more.
func (l *landscape) height(z ball.Complex) float64 { return l.heightOf(z, l.potential.At(z)) }

func (l *landscape) heightOf(z ball.Complex, sample green.Sample[ball.Ball]) float64 {
	p, plane := l.prec, l.prec.Complex()
	g := p.Sub(sample.Rest.Re, l.LogCapacity)
	for k, s := range l.Shapes {
		g = p.Add(g, p.Mul(l.Exponents[k], p.Log(plane.Abs(plane.Sub(z, s.Center)))))
	}
	if frac, exp := g.Frexp(); frac > 0 {
		return max(math.Log2(frac)+float64(exp), l.noise)
	}
	return l.noise
}

func (l *landscape) pointOf(s strait, z complex128) ball.Complex {
	plane := l.prec.Complex()
	return plane.Mid(plane.Add(l.Shapes[s.k].Center, plane.Ldexp(pointOf(l.prec, z), l.layout.pairs[s.k][s.i].exp)))
}

// dip is a strait in which the field fades from both ends, with about its heights there and at the critical point.
type dip struct {
	strait
	ends   [2]float64
	bottom float64
}

func (l *landscape) dips() (all []dip) {
	for _, s := range l.layout.straits() {
		d := dip{strait: s, ends: [2]float64{l.height(l.pointOf(s, s.points[0])), l.height(l.pointOf(s, s.points[len(s.points)-1]))}}
		d.bottom = (d.ends[0]+d.ends[1]-s.depth())/2 + 1
		if z, _ := s.at(d.ends[0] - d.bottom + 1); l.height(l.pointOf(s, z)) > l.noise+4 { // where it shows, it may be higher
			d.bottom = max(d.bottom, l.height(l.pointOf(s, z))-1)
		}
		if d.bottom < min(d.ends[0], d.ends[1])-4 {
			all = append(all, d)
		}
	}
	return all
}

// path returns one through a dip, between two points of about a height, and log2 of its spread.
func (l *landscape) path(d dip, height float64) (path []ball.Complex, spread float64) {
	var ends [2]complex128
	var places [2]int
	for side, sign := range [2]float64{1, -1} {
		way := d.ends[side] - height
		for range 8 {
			ends[side], places[side] = d.at(float64(side)*d.depth() + sign*way)
			miss := l.height(l.pointOf(d.strait, ends[side])) - height
			if way = max(way+miss, 0); math.Abs(miss) < 0.7 {
				break
			}
		}
	}
	corners, rooms := []complex128{ends[0]}, []float64{d.rooms[places[0]]}
	for _, j := range d.corners {
		if places[0] <= j && j < places[1] {
			corners, rooms = append(corners, d.points[j]), append(rooms, d.rooms[j])
		}
	}
	corners, rooms = append(corners, ends[1]), append(rooms, d.rooms[places[1]-1])
	for j, z := range corners {
		if j > 0 && z == corners[j-1] {
			continue
		}
		if path = append(path, l.pointOf(d.strait, z)); j == 1 || j == len(corners)-1 {
			spread += 16 * cmplx.Abs(z-corners[j-1]) / min(rooms[j], rooms[j-1])
		}
	}
	return path, height + math.Log2(spread+1)
}

// necks chooses the dips whose critical point is too low to be enclosed beside the noise and the other necks.
// It returns the height that the other critical points need.
func (l *landscape) necks(dips []dip) (paths [][]ball.Complex, lowest float64) {
	slices.SortStableFunc(dips, func(x, y dip) int { return cmp.Compare(x.bottom, y.bottom) })
	lowest = l.noise + peakMargin
	for _, d := range dips {
		height := max(l.noise+endMargin, d.bottom+3)
		if d.bottom > lowest+2 || height > min(d.ends[0], d.ends[1])-gateMargin-8 {
			break
		}
		path, spread := l.path(d, height)
		paths, lowest = append(paths, path), max(lowest, spread+gateMargin)
	}
	return paths, lowest
}

// Find searches one series. Its errors may come from loop.More.
func (s *Search) Find(ctx context.Context, prec ball.Prec, r Result[ball.Ball], demand Demand) (f Findings, err error) {
	known := demand.Known
	l := &landscape{r, prec, PotentialIn(prec, r.Series(prec), r.Accuracy), float64(demand.Loss - r.Accuracy)}
	dips, lowest := l.dips(), l.noise+peakMargin
	if !demand.Located {
		f.Necks, lowest = l.necks(dips)
	}
	if f.KnownInNeck = len(known) == 1 && len(f.Necks) > 0 && l.height(known[0]) < lowest; f.KnownInNeck {
		known = nil
	}
	var hints []ball.Complex
	for _, d := range dips[len(f.Necks):] {
		if d.bottom < lowest-2 {
			return f, loop.More(int(lowest-d.bottom)+8, "the field in a neck is too weak to show its critical point")
		}
		z, _ := d.at(d.ends[0] - d.bottom + 1)
		hints = append(hints, l.pointOf(d.strait, z))
	}
	wanted := len(r.Shapes) - 1 - len(known) - len(f.Necks)
	// A neck stands for the point that lies in it, even if that shows.
	isFree := func(z ball.Complex) bool { return len(f.Necks) == 0 || l.height(z) > lowest-2 }
	peaks, err := l.polish(ctx, slices.DeleteFunc(slices.Clone(s.points), func(z ball.Complex) bool { return !isFree(z) }), known)
	if err == nil && len(peaks) < wanted {
		var more []ball.Complex
		if more, err = l.potential.CriticalPoints(ctx, prec, slices.Concat(known, pointsOf(peaks)), slices.Concat(hints, s.points, r.layout.middles(r.Shapes)), wanted-len(peaks), isFree); err == nil {
			peaks, err = l.polish(ctx, append(pointsOf(peaks), more...), known)
		}
	}
	if s.points, f.Critical = pointsOf(peaks), pointsOf(peaks); err != nil {
		return f, err
	} else if len(peaks) != wanted {
		return f, ErrMissing
	}
	if lacking := neededFor(peaks, demand) - r.Accuracy; lacking > 0 {
		return f, loop.More(lacking, "the field is too weak at a critical point")
	}
	return f, nil
}

// ErrMissing says that a series does not show all critical points.
var ErrMissing = loop.More(0, "some critical points were not found")
