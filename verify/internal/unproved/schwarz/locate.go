package schwarz

import (
	"math"
	"math/cmplx"
	"sync/atomic"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/fixed"
	"mpwalsh/verify/internal/proved/shapes/exterior"
)

// This file inverts the map. A straight way from the nearest point of the boundary is always free, so
// Newton's method starts above the nearest side, and takes steps that are short beside the distance from the circle.

// outline is the vertices of a figure and their prevertices, in one field.
type outline[D exterior.Number[D]] struct {
	shift            D
	vertices, points []D
	gaps             []float64
}

func outlineIn[D exterior.Number[D]](f *Figure, field exterior.Field[D]) (o outline[D]) {
	plane := ball.Prec(512).Complex()
	o.shift = field.Of(f.shift)
	for j, vertex := range f.vertices {
		point, next := f.points[1+j], f.points[1+(j+1)%len(f.vertices)]
		gap := cmplx.Phase(complex128(allBits.Of(plane.Mul(next, plane.Conj(point)))))
		if gap < -1 {
			gap += 2 * math.Pi
		}
		o.vertices, o.points, o.gaps = append(o.vertices, field.Of(plane.Mid(vertex))), append(o.points, field.Of(plane.Mid(point))), append(o.gaps, gap)
	}
	return o
}

// walk returns the u with ξ(u) = goal, to a few digits of its distance from the circle. It gives
// up where it comes far nearer to the boundary than the goal is.
func walk[D exterior.Number[D]](atlas *exterior.Atlas[D], u, goal D, room float64) (_ D, ok bool) {
	f := atlas.Field
	noise := math.Ldexp(1, 5-min(f.Accuracy(), 900))
	for range 2000 {
		at, depth := atlas.At(f.Exact(1).Quo(u)), atlas.Depth(u, 1)
		step := f.Rough(goal.Sub(at.Ratio.Mul(u)).Quo(at.Slope))
		size, scale := cmplx.Abs(step.Mid), depth*cmplx.Abs(f.Rough(at.Slope).Mid)
		if !step.Finite() || !(scale > room/32) || min(depth, scale) < noise {
			break
		}
		if u = u.Add(f.Exact(step.Mid * complex(min(0.5*depth/size, 1), 0))); !(size > depth/256) {
			return u, true
		}
	}
	return u, false
}

// locate reports false for a point in the shape, and for one too near it for the field.
func (o outline[D]) locate(atlas *exterior.Atlas[D], xi D) (u D, ok bool) {
	f, n := atlas.Field, len(o.vertices)
	along := func(z D, j int) (t, beyond complex128, length float64) {
		side := o.vertices[(j+1)%n].Sub(o.vertices[j])
		q := z.Sub(o.vertices[j]).Quo(side)
		t, beyond = f.Rough(q).Mid, f.Rough(q.Sub(f.Exact(1))).Mid
		if real(t) < 0 {
			beyond = t
		} else if real(beyond) < 0 {
			beyond = complex(0, imag(t))
		}
		return t, beyond, cmplx.Abs(f.Rough(side).Mid)
	}
	var room [16]float64
	distances, least := room[:0], math.Inf(1)
	for j := range n {
		_, beyond, length := along(xi, j)
		distance := cmplx.Abs(beyond) * length
		if distance < least {
			least = distance
		}
		if imag(beyond) > 1e-6*cmplx.Abs(beyond) { // the shape is to the left
			distance = math.Inf(1)
		}
		distances = append(distances, distance)
	}
	for j, distance := range distances {
		if !(distance <= 1.01*least) {
			continue
		}
		foot, _, _ := along(xi, j)
		// The way to a corner is shortest from above it.
		if end := min(max(math.Round(real(foot)), 0), 1); cmplx.Abs(foot-complex(end, 0)) < 0x1p-8 {
			corner := (j + int(end)) % n
			height := min(o.gaps[corner], o.gaps[(corner+n-1)%n]) / 8
			if u, ok = walk(atlas, o.points[corner].Add(o.points[corner].Mul(f.Exact(complex(height, 0)))), xi, least); ok || math.Ilogb(atlas.Depth(u, 1)) < -f.Accuracy()*2/3 {
				return u, ok
			}
		}
		for low, width := 0.0, 1.0; width > 0x1p-48; width *= 0.625 {
			sin, cos := math.Sincos((low + width/2) * o.gaps[j] / 2)
			height := width * o.gaps[j] / 6
			start := o.points[j].Add(o.points[j].Mul(f.Exact(complex(-2*sin*sin, 2*sin*cos)*complex(1+height, 0) + complex(height, 0))))
			at := atlas.At(f.Exact(1).Quo(start))
			scale := height * cmplx.Abs(f.Rough(at.Slope).Mid)
			u, ok = walk(atlas, start, xi, min(least, scale))
			if isLost := math.Ilogb(atlas.Depth(u, 1)) < 24-f.Accuracy() && width < 0.5; ok {
				return u, true
			} else if isLost || !(scale > least/64) || math.Ilogb(min(least, height)) < 8-f.Accuracy() {
				break
			}
			if t, _, _ := along(at.Ratio.Mul(start), j); real(t) < real(foot) {
				low += 0.375 * width
			}
		}
	}
	return u, false
}

// polish takes Newton's steps while they shrink, or until the next would be below the field's accuracy.
func polish[D exterior.Number[D]](atlas *exterior.Atlas[D], zeta, a, v D, logSize func(D) int, mid func(D) D) D {
	depth, last := math.Ilogb(max(atlas.Depth(v, -1), 0x1p-400)), math.MaxInt
	for range 24 {
		step := exterior.Step(zeta, a, v, atlas.At(v))
		size := logSize(step)
		if size >= last || !atlas.Field.Rough(step).Finite() {
			break
		}
		if v, last = mid(v.Add(step)), size; 2*size-depth < -atlas.Field.Accuracy()-2 {
			break
		}
	}
	return v
}

// Coarse returns the v = 1/u with a·ξ(u) = ζ, or NaN.
func (f *Figure) Coarse(zeta, a complex128) complex128 {
	v := a / (zeta - a*complex128(f.plain.shift))
	switch {
	case cmplx.Abs(v) < 0.3:
	case f.vertices == nil:
		ar := mp.Float64{}
		z := onArc(ar, f.points[1], mp.Complex[float64]{Re: real(zeta / a), Im: imag(zeta / a)})
		return complex(z.Re, z.Im)
	default:
		u, ok := f.plain.locate(f.atlas(), Plain(zeta/a))
		if v = 1 / complex128(u); !ok {
			return cmplx.NaN()
		}
	}
	logSize := func(x Plain) int { return math.Ilogb(max(math.Abs(real(x)), math.Abs(imag(x)), 0x1p-1000)) }
	return complex128(polish(f.atlas(), Plain(zeta), Plain(a), Plain(v), logSize, func(x Plain) Plain { return x }))
}

// onArc solves the quadratic equation of an arc, given the prevertex of its last tip.
func onArc[T any](ar mp.Arithmetic[T], tip ball.Complex, xi mp.Complex[T]) (v mp.Complex[T]) {
	plane, across := mp.Over(ar), ar.FromBig(tip.Re.Big())
	pole, square := mp.Complex[T]{Re: ar.Int(0), Im: ar.FromBig(tip.Im.Big())}, plane.Real(ar.Mul(across, across))
	y := plane.Sub(plane.Ldexp(xi, -1), pole)
	root := plane.Sqrt(plane.Mid(plane.Sub(plane.Mul(y, y), square)))
	if ar.Sign(ar.Mid(plane.Mul(root, plane.Conj(y)).Re)) < 0 {
		root = plane.Neg(root)
	}
	w := plane.Add(y, root)
	u, other := plane.Add(w, pole), plane.Add(plane.Quo(square, w), pole)
	if ar.Less(ar.Mid(plane.Abs(u)), ar.Mid(plane.Abs(other))) {
		u = other
	}
	return plane.Mid(plane.Inv(u))
}

// lastHit is the last point that was too near the boundary for float64. The next is mostly beside it.
type lastHit struct{ atomic.Pointer[hit] }

type hit struct {
	xi, u ball.Complex
	room  float64
}

// Fine is Coarse in fixed point.
func (f *Figure) Fine(atlas *exterior.Atlas[fixed.Complex], zeta, a fixed.Complex) fixed.Complex {
	field, plane := atlas.Field, ball.Prec(atlas.Field.Accuracy()+32).Complex()
	mid := func(x fixed.Complex) fixed.Complex { return field.Of(plane.Mid(x.Ball())) }
	guess := f.Coarse(zeta.Rough().Mid, a.Rough().Mid)
	v := field.Exact(guess)
	if _, slope := f.At(guess); !((1-cmplx.Abs(guess))*min(cmplx.Abs(slope), 1) > 0x1p-40) {
		xi := zeta.Quo(a)
		if f.vertices == nil {
			return field.Of(onArc(ball.Prec(field.Accuracy()+32), f.points[1], plane.Mid(xi.Ball())))
		}
		u, ok := f.beside(atlas, xi)
		if !ok {
			return field.Of(plane.NaN())
		}
		v = field.Exact(1).Quo(u)
	}
	return polish(atlas, zeta, a, mid(v), func(x fixed.Complex) int { z := x.Ball(); return max(z.Re.Log2(), z.Im.Log2(), -1<<28) }, mid)
}

// beside locates a point in fixed point. It rounds the result, which then does not depend on the last hit.
func (f *Figure) beside(atlas *exterior.Atlas[fixed.Complex], xi fixed.Complex) (u fixed.Complex, ok bool) {
	field := atlas.Field
	if last := f.last.Load(); last != nil && xi.Sub(field.Of(last.xi)).Upper() < last.room {
		u, ok = walk(atlas, field.Of(last.u), xi, last.room)
	}
	if !ok {
		if u, ok = outlineIn(f, field).locate(atlas, xi); !ok {
			return u, false
		}
	}
	for range 2 {
		u, _ = walk(atlas, u, xi, 0)
	}
	depth := atlas.Depth(u, 1)
	if !(depth > 0) {
		return u, false
	}
	u, _ = field.Snap(u, math.Ilogb(depth)-10)
	f.last.Store(&hit{xi.Ball(), u.Ball(), depth * atlas.At(field.Exact(1).Quo(u)).Slope.Rough().Lower() / 2})
	return u, true
}
