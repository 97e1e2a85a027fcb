package fit

import (
	"context"
	"math"
	"math/bits"
	"math/cmplx"
	"slices"

	"mpwalsh/mp"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/shapes/series"
	"mpwalsh/verify/internal/unproved/schwarz"
)

// This file turns the sum S of a figure into the nodes that the proof takes.
//
// Let the Blaschke product B have each pole at least as often as S does. Then S·λ/(λ-B) is within |S/λ| of S on the circle,
// and has only simple poles, where B = λ. Each is a node, and its residue gives the weight.

func inParallel(count int, work func(j int)) error {
	return loop.Each(context.Background(), count, func(j int) error {
		work(j)
		return nil
	})
}

// nodesOf returns those of some terms, for an error of about 2^-accuracy.
func nodesOf[T any](ar mp.Arithmetic[T], b basis, terms []mp.Complex[T], accuracy int) []series.Node {
	if len(terms) == 0 {
		return nil
	}
	// Each pole counts so often that float64 can tell the nodes from it.
	product := blaschke{b.poles, b.counts(func(picks float64) float64 { return max(picks+1+math.Floor(picks/32), math.Ceil(float64(accuracy)/20)) })}
	_, vs, _ := product.samples()
	points := product.level(vs, accuracy)

	if _, isFloat := any(ar).(mp.Float64); !isFloat {
		ar = ar.WithPrec(accuracy + 40)
	}
	plane, one := mp.Over(ar), pointOf(ar, 1)
	poles, depths := make([]mp.Complex[T], len(b.poles)), make([]T, len(b.poles))
	for i, pole := range b.poles {
		poles[i] = pointOf(ar, pole)
		depths[i] = ar.Mul(ar.Float(product.counts[i]), plane.Sub(one, plane.Mul(poles[i], plane.Conj(poles[i]))).Re)
	}
	// at returns the factors of B, and the derivative of -log B.
	at := func(u mp.Complex[T]) (factors []mp.Complex[T], fall mp.Complex[T]) {
		fall = pointOf(ar, 0)
		for i, pole := range poles {
			top := plane.Sub(one, plane.Mul(plane.Conj(pole), u))
			inverse := plane.Inv(plane.Mul(top, plane.Sub(u, pole)))
			factors, fall = append(factors, plane.Mid(plane.Mul(plane.Mul(top, top), inverse))), plane.Add(fall, plane.Scale(inverse, depths[i]))
		}
		return factors, plane.Mid(fall)
	}
	valueOf := func(factors []mp.Complex[T]) mp.Complex[T] {
		value := one
		for bit := bits.Len(uint(slices.Max(product.counts))) - 1; bit >= 0; bit-- {
			value = plane.Mul(value, value)
			for i, factor := range factors {
				if uint(product.counts[i])>>bit&1 == 1 {
					value = plane.Mid(plane.Mul(value, factor))
				}
			}
		}
		return plane.Mid(value)
	}
	sum := func(factors []mp.Complex[T]) mp.Complex[T] {
		total := pointOf(ar, 0)
		for n, c := range slices.Backward(terms) {
			total = plane.Mid(plane.Mul(plane.Add(total, c), factors[b.picks[n]]))
		}
		return total
	}
	atOrigin := make([]mp.Complex[T], len(poles))
	for i, pole := range poles {
		atOrigin[i] = plane.Neg(plane.Conj(pole))
	}
	first, _ := at(pointOf(ar, points[0]))
	origin, overLevel, nodes := sum(atOrigin), plane.Inv(valueOf(first)), make([]series.Node, len(points))
	_ = inParallel(len(points), func(j int) {
		u := pointOf(ar, points[j])
		factors, fall := at(u)
		for range 24 {
			miss := plane.Mid(plane.Sub(plane.Mul(valueOf(factors), overLevel), one))
			u = plane.Mid(plane.Add(u, plane.Quo(miss, fall)))
			frac, exp := plane.Frexp(miss)
			if factors, fall = at(u); !(cmplx.Abs(shadowOf(ar, frac)) > 0) || 2*exp < -accuracy-4 {
				break
			}
		}
		weight := plane.Quo(plane.Sub(origin, sum(factors)), plane.Mul(u, fall))
		nodes[j] = series.Node{At: ballOf(ar, plane.Conj(u)), Weight: ballOf(ar, plane.Mid(plane.Conj(weight)))}
	})
	return nodes
}

// floatNodes is the terms of a figure in float64, as [series.Node] defines them.
type floatNodes struct {
	ats, places, slopes []complex128 // 1/t, ξ(t) and t·ξ′(t)
}

func newFloatNodes(f *schwarz.Figure, ats []complex128) floatNodes {
	n := floatNodes{ats, make([]complex128, len(ats)), make([]complex128, len(ats))}
	for j, at := range ats {
		ratio, slope := f.At(at)
		n.places[j], n.slopes[j] = ratio/at, slope/at
	}
	return n
}

// smooth has the real part of the terms on the figure's own boundary.
func (n floatNodes) smooth(weights []complex128, xi complex128) (sum complex128) {
	for j, c := range weights {
		sum += quo(c*n.slopes[j], xi-n.places[j]) + complex(real(c), 0)
	}
	return sum
}

func (n floatNodes) at(weights []complex128, xi, v complex128) (sum complex128) {
	for j, c := range weights {
		at := n.ats[j]
		sum += c*(quo(n.slopes[j], xi-n.places[j])+quo(v, v-at)) - quo(cmplx.Conj(c*at)*v, 1-cmplx.Conj(at)*v)
	}
	return sum
}

// steep is v times the derivative of the terms by v, given u·ξ′.
func (n floatNodes) steep(weights []complex128, xi, v, normal complex128) complex128 {
	var byXi, byV complex128
	for j, c := range weights {
		at := n.ats[j]
		outer, inner, mirrored := quo(1, xi-n.places[j]), quo(1, v-at), quo(1, 1-cmplx.Conj(at)*v)
		byXi, byV = byXi+c*n.slopes[j]*outer*outer, byV-c*at*inner*inner-cmplx.Conj(c*at)*mirrored*mirrored
	}
	return byXi*normal + byV*v
}

// coarseBits is the level of the nodes with which a correction is found. Its sum is the root of that size there.
const coarseBits = 31

// quadrature is the nodes of a figure for any sum of its present terms.
type quadrature struct {
	floatNodes
	factors [][]complex128
	scales  []complex128
}

func newQuadrature(f *schwarz.Figure, b basis) *quadrature {
	at := blaschke{b.poles, b.counts(func(picks float64) float64 { return 2*picks + 3 })}
	_, circle, _ := at.samples()
	points, q := at.level(circle, coarseBits), new(quadrature)
	var ats, vs []complex128
	for _, u := range points {
		_, slope, _ := at.log(u)
		ats, vs, q.scales = append(ats, cmplx.Conj(u)), append(vs, 1/u), append(q.scales, 1/(u*slope))
	}
	q.floatNodes, q.factors = newFloatNodes(f, ats), factorsAt(at.poles, vs, nil)
	return q
}

func (q *quadrature) weightsOf(sum floatSum) []complex128 {
	weights := make([]complex128, len(q.ats))
	sum.addTo(weights, q.factors, make([]complex128, len(weights)), 0)
	for j, scale := range q.scales {
		weights[j] = cmplx.Conj(weights[j] * scale)
	}
	return weights
}
