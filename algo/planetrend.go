package algo

import (
	"math"
	"math/cmplx"
	"slices"

	"mpwalsh/mp"
)

// trend extrapolates a path. While critical values differ in size by many orders, every
// distance follows a power of the parameter, though each cluster follows its own. So the
// logarithms of the edges of a shortest spanning tree are nearly linear in x.
type trend[T any] struct {
	before  PlaneIterate[T]
	stride  float64 // from there to the path's point
	strides int     // since the points were last renumbered

	edges []edge[T] // each starts at point 0 or at the end of an earlier one; nil until needed
}

type edge[T any] struct {
	from, to int
	span     mp.Complex[T]
	rate     complex128 // of log span, per unit of x
}

// plainStrides is how many strides a leg takes before it is worth extrapolating.
const plainStrides = 3

// record notes that the path left a point by a stride.
func (t *trend[T]) record(before PlaneIterate[T], stride float64) {
	*t = trend[T]{before: before, stride: stride, strides: t.strides + 1}
}

// ahead guesses the points a stride beyond at, with centers of those counts about that mean.
func (t *trend[T]) ahead(ar mp.Arithmetic[T], at PlaneIterate[T], stride float64, counts []int, mean mp.Complex[T]) PlaneIterate[T] {
	if t.strides < plainStrides {
		return at
	}
	plane, points := mp.Over(ar), slices.Concat(at.Saddles, at.Centers)
	if t.edges == nil {
		before := slices.Concat(t.before.Saddles, t.before.Centers)
		t.edges = spanningTree(newCloud(ar, points))
		for i, e := range t.edges {
			growth := scaled(plane, e.span, 0).over(plane, scaled(plane, plane.Sub(before[e.to], before[e.from]), 0))
			t.edges[i].rate = (cmplx.Log(shadow(ar, growth.Frac)) + complex(float64(growth.Exp)*math.Ln2, 0)) / complex(t.stride, 0)
		}
	}
	for _, e := range t.edges {
		change := e.rate * complex(stride, 0)
		if !(cmplx.Abs(change) < 1<<24) {
			return at
		}
		factor := plane.Scale(fromShadow(ar, cmplx.Rect(1, imag(change))), power2(ar, real(change)/math.Ln2))
		points[e.to] = plane.Add(points[e.from], plane.Mul(e.span, factor))
	}
	count := len(at.Saddles)
	shift := plane.Sub(mean, weightedMean(ar, points[count:], counts))
	for k, point := range points {
		points[k] = plane.Add(point, shift)
	}
	return PlaneIterate[T]{Centers: points[count:], Saddles: points[:count:count]}
}

// spanningTree is Prim's algorithm, from point 0.
func spanningTree[T any](c cloud[T]) []edge[T] {
	edges, lengths := make([]edge[T], len(c.points)-1), make([]float64, len(c.points)-1)
	for i := range edges {
		edges[i].to, lengths[i] = i+1, math.Inf(1)
	}
	last := 0
	for i := range edges {
		best := i
		for k := i; k < len(edges); k++ {
			if length := c.logDistance(c.points[last], c.shadows[last], edges[k].to); length < lengths[k] {
				edges[k].from, lengths[k] = last, length
			}
			if lengths[k] < lengths[best] {
				best = k
			}
		}
		edges[i], edges[best], lengths[i], lengths[best] = edges[best], edges[i], lengths[best], lengths[i]
		last = edges[i].to
		edges[i].span = mp.Over(c.ar).Sub(c.points[last], c.points[edges[i].from])
	}
	return edges
}
