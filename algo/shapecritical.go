package algo

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"mpwalsh/mp"
	"mpwalsh/mp/green"
	"mpwalsh/mp/loop"
)

// clearance returns log2 of the distance to the nearest shape, or NaN for a point in one.
func clearance[T any](ar mp.Arithmetic[T], s green.Sample[T]) float64 {
	least := math.Inf(1)
	for _, distance := range s.Clearances {
		frac, exp := ar.Frexp(distance)
		least = min(least, math.Log2(frac)+float64(exp))
	}
	if math.IsInf(least, 0) {
		return math.NaN()
	}
	return least
}

// ShapePotential is the potential of disjoint shapes, however it is evaluated.
type ShapePotential[T any] struct {
	Shapes      []green.Shape[T]
	Exponents   []T
	LogCapacity T
	// Accuracy is about -log2 of its error. At must be safe for concurrent use.
	Accuracy int
	At       func(z mp.Complex[T]) green.Sample[T]
}

func (p ShapePotential[T]) validate(ar mp.Arithmetic[T]) error {
	if ar == nil || p.At == nil || len(p.Shapes) == 0 || len(p.Exponents) != len(p.Shapes) {
		return errors.New("a potential needs shapes, each with an exponent, and a function")
	}
	return nil
}

func (p ShapePotential[T]) finder(ar mp.Arithmetic[T], known []mp.Complex[T]) criticalFinder[T] {
	return criticalFinder[T]{ar, p, slices.Clone(known), min(ar.Prec(), min(max(p.Accuracy, 0), loop.MaxBits)+2)}
}

// CriticalPoints looks for that many more zeros of W′ outside the shapes. The known ones are repeated by
// multiplicity. It tries the hints first, and keeps only the points that a filter admits, which may be nil.
// The new ones are simple, and may be too few where the accuracy does not show them: the field between close shapes is tiny.
func (p ShapePotential[T]) CriticalPoints(ctx context.Context, ar mp.Arithmetic[T], known, hints []mp.Complex[T], count int, admits func(mp.Complex[T]) bool) ([]mp.Complex[T], error) {
	if err := p.validate(ar); err != nil {
		return nil, err
	}
	f, plane := p.finder(ar, known), mp.Over(ar)
	starts, misses := slices.Concat(hints, p.starts(ar)), 0
	for ; len(starts) > 0 && len(f.found)-len(known) < count && misses < 24+6*len(p.Shapes) && ctx.Err() == nil; starts = starts[1:] {
		z, ok := f.converge(ctx, starts[0])
		if !ok || admits != nil && !admits(z) {
			misses++
			continue
		}
		// The points of a cluster lie about a circle, so the next is near the last two.
		if j, distance := newCloud(ar, f.found).nearest(z, none); j != none && distance < clearance(ar, p.At(z))-2 {
			starts = append([]mp.Complex[T]{z, plane.Add(z, plane.Mul(plane.Sub(z, f.found[j]), fromShadow(ar, 0.9+0.2i)))}, starts[1:]...)
		}
		f.found = append(f.found, z)
	}
	return f.found[len(known):], ctx.Err()
}

// starts returns points between the nearest pairs of shapes, and then around each shape.
func (p ShapePotential[T]) starts(ar mp.Arithmetic[T]) (starts []mp.Complex[T]) {
	type between struct {
		k, exp int
		offset complex128
		gap    float64
	}
	var candidates []between
	for k, row := range pairsOf(ar, p.Shapes) {
		for i, v := range row[:k] {
			n := v.apart / complex(cmplx.Abs(v.apart), 0)
			if !v.separates(n, 1, 1) {
				n = v.normal(1+narrowestAnnulus, 1)
			}
			own, other := v.own.towards(-n), v.other.towards(n)-v.apart
			candidates = append(candidates, between{k, v.exp, own + (other-own)*complex(0.5, 0.03*math.Sin(float64(3*k+i))), math.Log2(cmplx.Abs(other-own)) + float64(v.exp)})
		}
	}
	slices.SortStableFunc(candidates, func(a, b between) int { return cmp.Compare(a.gap, b.gap) })
	plane := mp.Over(ar)
	for _, c := range candidates[:min(len(candidates), 6*len(p.Shapes))] {
		starts = append(starts, plane.Add(p.Shapes[c.k].Center, plane.Ldexp(fromShadow(ar, c.offset), c.exp)))
	}
	for turn := range 24 {
		u := cmplx.Rect(1+math.Exp2(float64(turn%6-3)), 2.4*float64(turn+1))
		for _, s := range p.Shapes {
			starts = append(starts, plane.Add(s.Center, plane.Add(plane.Mul(s.A, fromShadow(ar, u)), plane.Mul(s.B, fromShadow(ar, 1/u)))))
		}
	}
	return starts
}

// towards returns the point of an outline that is farthest in a direction.
func (o outline) towards(normal complex128) complex128 {
	u := cmplx.Conj(cmplx.Conj(normal)*o.a + normal*cmplx.Conj(o.b))
	if norm(u) < 0x1p-60*norm(o.a) || u == 0 { // a segment, broadside
		return 0
	}
	u /= complex(cmplx.Abs(u), 0)
	return o.a*u + o.b/u
}

type criticalFinder[T any] struct {
	ar        mp.Arithmetic[T]
	potential ShapePotential[T]
	found     []mp.Complex[T]
	accuracy  int // of W
}

// newton returns W″/W′ by a difference, and log2 of the clearance. It reports false where the
// difference is noise.
func (f criticalFinder[T]) newton(z mp.Complex[T], probeBits int, longest float64) (pull mp.Complex[T], room float64, ok bool) {
	ar, plane := f.ar, mp.Over(f.ar)
	here := f.potential.At(z)
	if room = clearance(ar, here); math.IsNaN(room) {
		return pull, room, false
	}
	exp := int(min(room-float64(probeBits), longest))
	change := plane.Mid(plane.Sub(f.potential.At(plane.Add(z, plane.Real(ar.Ldexp(ar.Int(1), exp)))).Slope, here.Slope))
	return plane.Mid(plane.Ldexp(plane.Quo(change, plane.Mid(here.Slope)), -exp)), room, logAbs(ar, change)+room > float64(3-f.accuracy)
}

// converge is Newton's method on W′·∏(z-center)/∏(z-found), which has neither poles nor known zeros.
func (f criticalFinder[T]) converge(ctx context.Context, z mp.Complex[T]) (mp.Complex[T], bool) {
	ar, plane, first, last := f.ar, mp.Over(f.ar), math.NaN(), math.Inf(1)
	z = plane.Mid(z)
	for step := 0; step < 2*f.accuracy && ctx.Err() == nil; step++ {
		pull, room, ok := f.newton(z, 7, last-4)
		if step == 0 {
			first = room
		}
		if !ok || logAbs(ar, z) > 3 {
			return z, false
		}
		_, distance := newCloud(ar, f.found).nearest(z, none)
		if !plane.Finite(pull) {
			return z, distance > room-8
		}
		for k, s := range f.potential.Shapes {
			if pull = plane.Add(pull, plane.Inv(plane.Sub(z, s.Center))); k < len(f.found) {
				pull = plane.Sub(pull, plane.Inv(plane.Sub(z, f.found[k])))
			}
		}
		move := plane.Mid(plane.Inv(pull))
		size := logAbs(ar, move)
		if size < min(room, distance)-8 && size < last-4 && step > 0 { // the steps to a cluster only halve
			return plane.Mid(plane.Sub(z, move)), true
		}
		last = max(size, room-float64(f.accuracy)/2)
		if excess := size - room + 0.7; excess > 0 {
			if room < first-6 && f.hugs(z, room) {
				return z, false
			}
			move = plane.Scale(move, power2(ar, -excess))
		}
		z = plane.Mid(plane.Sub(z, move))
	}
	return z, false
}

// hugs reports whether a point is far nearer to one shape than to any other, or than its size.
func (f criticalFinder[T]) hugs(z mp.Complex[T], room float64) bool {
	near := 0
	for k, distance := range f.potential.At(z).Clearances {
		if _, exp := f.ar.Frexp(distance); float64(exp) < room+6 {
			if near++; logAbs(f.ar, f.potential.Shapes[k].A) < room+4 {
				return false
			}
		}
	}
	return near < 2
}

// PolishCritical improves simple zeros of W′, each for as long as Newton's steps shrink.
func (p ShapePotential[T]) PolishCritical(ctx context.Context, ar mp.Arithmetic[T], points []mp.Complex[T]) ([]mp.Complex[T], error) {
	if err := p.validate(ar); err != nil {
		return nil, err
	}
	f, plane := p.finder(ar, nil), mp.Over(ar)
	polished := slices.Clone(points)
	return polished, loop.Each(ctx, len(points), func(j int) error {
		for last := math.Inf(1); ctx.Err() == nil; {
			pull, room, _ := f.newton(polished[j], f.accuracy/3, math.Inf(1))
			size := -logAbs(ar, pull)
			if !(size < min(last-1, room-1)) || math.IsInf(size, 0) {
				break
			}
			if polished[j], last = plane.Mid(plane.Sub(polished[j], plane.Inv(pull))), size; size < room-0.7*float64(f.accuracy) {
				break
			}
		}
		return nil
	})
}
