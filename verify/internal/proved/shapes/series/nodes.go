package series

import (
	"math"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/ball64"
	"mpwalsh/verify/internal/proved/shapes/exterior"
)

// Node is one term of a shape with a Map. With t = 1/At outside the circle, and the weight c, it is
//
//	c·(t·ξ′(t)/(ξ-ξ(t)) - t/(u-t)) - conj(c)/(conj(t)·u - 1).
//
// The poles at u = t cancel, so it is analytic outside the shape, and 0 at infinity. On the boundary it has the real
// part of c·(t·ξ′(t)/(ξ-ξ(t)) + 1), which is smooth at the corners.
type Node struct{ At, Weight ball.Complex }

// fractions is Σ residue/(x-pole).
type fractions[D exterior.Number[D]] struct{ poles, residues []D }

func (f *fractions[D]) add(pole, residue D) {
	f.poles, f.residues = append(f.poles, pole), append(f.residues, residue)
}

// at returns the sum and, if asked, the negative of its derivative.
func (f *fractions[D]) at(field exterior.Field[D], x D, withSlope bool) (value, fall D) {
	if !withSlope {
		return field.Fractions(x, f.poles, f.residues), field.Exact(0)
	}
	value = field.Exact(0)
	terms := make([]D, len(f.poles))
	for j, pole := range f.poles {
		terms[j] = f.residues[j].Quo(x.Sub(pole))
		value = value.Add(terms[j])
	}
	return value, field.Fractions(x, f.poles, terms)
}

// nodeSum is the terms of a shape with a Map. In v = 1/u, they are the fractions in ξ, those in v, and twice the level.
type nodeSum[D number[D]] struct {
	atlas     *exterior.Atlas[D]
	locate    func(zeta, a D) D
	inXi, inV fractions[D]
	level     D // the real part of the sum of the weights
	// size is at least that of the sum outside the shape.
	size float64
}

// newNodeSum bounds each of a term's three fractions on the boundary: the first by 4|c|/(1-|1/t|), as Koebe's quarter
// theorem keeps ξ(t) from it, and the others by |c|/(1-|1/t|).
func newNodeSum[D number[D]](atlas *exterior.Atlas[D], locate func(zeta, a D) D, nodes []Node) *nodeSum[D] {
	f := atlas.Field
	s := &nodeSum[D]{atlas: atlas, locate: locate, level: f.Exact(0)}
	for _, node := range nodes {
		v, c := f.Of(node.At), f.Of(node.Weight)
		depth := atlas.Depth(v, -1)
		if !(depth > 0) {
			s.level, s.size = f.Of(bound.Complex().NaN()), math.Inf(1)
			break
		}
		at, t := atlas.At(v), f.Exact(1).Quo(v)
		s.inXi.add(at.Ratio.Mul(t), c.Mul(t).Mul(at.Slope))
		s.inV.add(v, c.Mul(v))
		s.inV.add(t.Conj(), c.Mul(t).Conj())
		s.level, s.size = s.level.Add(f.Of(ball.Complex{Re: node.Weight.Re})), s.size+6.01*f.Rough(c).Upper()/depth
	}
	return s
}

// place is a point outside a shape with a Map.
type place[D number[D]] struct {
	exterior.Value[D]
	v, au D
	// sum is that of the terms, and steep is -u times its derivative by u.
	sum, steep D
}

// at takes ζ = z-Center in the units of a view. Its results are finite only if that is outside the shape.
func (s *nodeSum[D]) at(from *view[D], zeta D, withSlope bool) (p place[D]) {
	f := s.atlas.Field
	p.v, p.Value = s.atlas.Invert(zeta, from.a, s.locate(zeta, from.a))
	p.au = zeta.Quo(p.Ratio)
	inXi, x, normal := s.inXi, zeta.Quo(from.a), p.Slope.Mul(p.au).Quo(from.a)
	if f.Rough(from.a).Lower() < 0x1p-10 { // ξ is large, and may be out of range, so the fractions are taken in ζ
		inXi, x, normal = fractions[D]{}, zeta, p.Slope.Mul(p.au)
		for j, pole := range s.inXi.poles {
			inXi.add(pole.Mul(from.a), s.inXi.residues[j].Mul(from.a))
		}
	}
	first, byX := inXi.at(f, x, withSlope)
	second, byV := s.inV.at(f, p.v, withSlope)
	p.sum, p.steep = first.Add(second).Add(s.level).Add(s.level), byX.Mul(normal).Sub(p.v.Mul(byV))
	return p
}

// sample returns the terms plus m·log(A·u/ζ), and the derivative of the terms plus m·log u. The room is at most
// the distance to the shape, by Koebe's quarter theorem, and is 0 unless ζ is proved outside.
func (s *nodeSum[D]) sample(from *view[D], zeta, m D) (rest, slope D, room float64) {
	p := s.at(from, zeta, true)
	normal := p.au.Mul(p.Slope)
	if room = s.atlas.Field.Rough(normal).Lower() * s.atlas.Depth(p.v, -1) / 4.01; !(room > 0x1p-900) {
		room = 0
	}
	return p.sum.Sub(m.Mul(s.atlas.Log(p.Value))), m.Sub(p.steep).Quo(normal), room
}

// slopeAtInfinity is the derivative of the terms by v at 0.
func (s *nodeSum[D]) slopeAtInfinity() D {
	zero := s.atlas.Field.Exact(0)
	_, slope := s.inV.at(s.atlas.Field, zero, true)
	slope = zero.Sub(slope)
	for _, residue := range s.inXi.residues {
		slope = slope.Add(residue)
	}
	return slope
}

// onBoundary has the real part of the terms, at a point ξ of the boundary.
func (s *nodeSum[D]) onBoundary(xi D) D {
	sum, _ := s.inXi.at(s.atlas.Field, xi, false)
	return sum.Add(s.level)
}

// majorant bounds the fractions on a disc. It is finite only if that holds no pole.
func majorant(f *fractions[ball64.Complex], xi ball64.Complex) (sum float64) {
	for j, pole := range f.poles {
		sum += real(f.residues[j].Mid) / xi.Sub(pole).Lower()
	}
	return 1.001 * sum
}

// sizesOf returns the poles in float64, with positive bounds on the sizes of their residues.
func sizesOf[D number[D]](s *nodeSum[D]) (sizes fractions[ball64.Complex]) {
	for j, pole := range s.inXi.poles {
		sizes.add(s.atlas.Field.Rough(pole), ball64.Real(s.atlas.Field.Rough(s.inXi.residues[j]).Upper()))
	}
	return sizes
}
