// Package series evaluates, with error bounds, a series for the potential of disjoint shapes, and
// bounds it on whole curves. It does not say that the series is right; package harmonic does.
// docs/proof-shapes.md has the proofs.
package series

import (
	"context"
	"errors"
	"math"
	"slices"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/arith/ball64"
	"mpwalsh/verify/internal/proved/arith/fixed"
)

// Terms is S(v) = Σ c_n·(P_n(v) - P_n(0)) over n ≥ 1. P_n is the product of the first n factors
// (v-conj b)/(1-b·v), whose b are Poles[Picks[n-1]]. As the poles lie in the unit disc, no factor
// exceeds 1 on it. With v = 1/u they are poles in u, and for b = 0 the terms are powers of 1/u.
type Terms struct {
	Poles        []complex128
	Picks        []int
	Coefficients []ball.Complex
	// Nodes take their place for a shape with a Map.
	Nodes []Node
}

// Series is W̃ = Σ Exponents[k]·log(A_k·u_k) + S_k(1/u_k), where u_k(z) is the inverse of shape k's
// exterior map. It is the potential if the exponents sum to 1, and Re W̃ = LogCapacity on every boundary.
type Series struct {
	Outlines    []Outline
	Exponents   []ball.Ball
	Terms       []Terms
	LogCapacity ball.Ball
}

// maxTerms bounds those of one shape, so that their roundings in float64 stay below 1%.
const maxTerms = 1 << 22

// Validate tests what the functions of this package rely on.
func (s Series) Validate() error {
	if len(s.Outlines) == 0 || len(s.Exponents) != len(s.Outlines) || len(s.Terms) != len(s.Outlines) {
		return errors.New("each shape needs an exponent and a list of terms")
	}
	for k, t := range s.Terms {
		switch {
		case (s.Outlines[k].Map == nil) != (s.Outlines[k].Path == nil):
			return errors.New("each path needs its map")
		case len(t.Nodes) > maxTerms || s.Outlines[k].Map == nil && len(t.Nodes) > 0 || s.Outlines[k].Map != nil && len(t.Picks) > 0:
			return errors.New("the terms are not of the shape's kind")
		case len(t.Picks) != len(t.Coefficients) || len(t.Picks) > maxTerms || slices.ContainsFunc(t.Picks, func(i int) bool { return i < 0 || i >= len(t.Poles) }):
			return errors.New("each term needs one of the poles")
		case slices.ContainsFunc(t.Poles, func(b complex128) bool { return !(ball64.Exact(b).Upper() < 1) }):
			return errors.New("the poles must lie in the unit disc")
		}
	}
	return nil
}

// factor is (v-conj b)/(1-b·v), in the form residue/(pole-v) - pole with the pole 1/b. For b = 0 it is v.
type factor[D number[D]] struct {
	pole, residue D
	isPower       bool
}

func factorsOf[D number[D]](poles []complex128, exact func(complex128) D) []factor[D] {
	all := make([]factor[D], len(poles))
	for i, b := range poles {
		if all[i].isPower = b == 0; b != 0 {
			pole := exact(1).Quo(exact(b))
			all[i].pole, all[i].residue = pole, pole.Mul(pole.Sub(exact(b).Conj()))
		}
	}
	return all
}

// valuesAt returns the factors at v, and their derivatives if asked.
func valuesAt[D number[D]](factors []factor[D], one, v D, withSlopes bool) (values, slopes []D) {
	values = make([]D, len(factors))
	if withSlopes {
		slopes = slices.Repeat([]D{one}, len(factors))
	}
	for i, f := range factors {
		if values[i] = v; !f.isPower {
			distance := f.pole.Sub(v)
			quotient := f.residue.Quo(distance)
			if values[i] = quotient.Sub(f.pole); withSlopes {
				slopes[i] = quotient.Quo(distance)
			}
		}
	}
	return values, slopes
}

// Evaluator evaluates a valid series at one precision. It is safe for concurrent use.
type Evaluator struct {
	Series
	accuracy        int
	prec            ball.Prec
	grid            fixed.Prec
	zero, one, half fixed.Complex
	shapes          []shapeSum
	cache           cache
}

// shapeSum is the terms of one shape in fixed point.
type shapeSum struct {
	factors  []factor[fixed.Complex]
	exponent fixed.Complex
	nested   *fixed.Nested
	origin   fixed.Complex // Σ c_n·P_n(0)
	envelope envelope
	// A shape with a Map has nodes instead, and their sizes on its boundary.
	nodes *nodeSum[fixed.Complex]
	sizes fractions[ball64.Complex]
}

// In prepares the series for an error of about 2^-accuracy.
func (s Series) In(accuracy int) *Evaluator {
	depth, spare := 1.0, 0 // a pole near the circle magnifies the rounding errors, and so does a node near a point
	for k, t := range s.Terms {
		if s.Outlines[k].Map != nil {
			spare = max(spare, NodeBits)
		}
		for _, node := range t.Nodes {
			depth = min(depth, max(1-ball64.Norm(narrow(node.At).Mid), 0x1p-60))
			spare = max(spare, NodeBits+min(exponentOf(node.Weight), accuracy))
		}
		for _, b := range t.Poles {
			depth = min(depth, 1-ball64.Norm(b))
		}
	}
	grid := fixed.AtLeast(accuracy + max(20, spare+10) - 2*math.Ilogb(depth))
	e := &Evaluator{Series: s, accuracy: accuracy, prec: ball.Prec(grid.Bits() + 8), grid: grid, zero: grid.Exact(0), one: grid.Exact(1), half: grid.Exact(0.5)}
	for k, t := range s.Terms {
		sum := shapeSum{factors: factorsOf(t.Poles, grid.Exact), exponent: grid.Of(ball.Complex{Re: s.Exponents[k]}), envelope: envelopeOf(t.Coefficients, t.Picks)}
		terms := make([]fixed.Complex, len(t.Coefficients))
		for n, c := range t.Coefficients {
			terms[n] = grid.Of(c)
		}
		sum.nested = grid.NewNested(terms, t.Picks)
		sum.origin, _ = sum.nested.At(valuesAt(sum.factors, e.one, grid.Exact(0), false))
		e.shapes = append(e.shapes, sum)
	}
	_ = loop.Each(context.Background(), len(s.Terms), func(k int) error { // no row fails
		if m := s.Outlines[k].Map; m != nil {
			atlas := m.Fine(grid, accuracy+spare)
			locate := func(zeta, a fixed.Complex) fixed.Complex { // whose guess may be on another grid
				return grid.Of(bound.Complex().Mid(m.Locator.Fine(atlas, zeta, a).Ball()))
			}
			e.shapes[k].nodes = newNodeSum(atlas, locate, s.Terms[k].Nodes)
			e.shapes[k].sizes = sizesOf(e.shapes[k].nodes)
		}
		return nil
	})
	return e
}

// NodeBits is how many more bits than a series its maps should have.
const NodeBits = 24

// termsAt returns the terms of shape k outside it, with A·u. It takes ζ = z-Center in the units of a view, and
// if asked it returns log(A·u/ζ) too.
func (e *Evaluator) termsAt(k int, from *view[fixed.Complex], zeta fixed.Complex, withLog bool) (sum, au, log fixed.Complex) {
	log = e.zero
	if nodes := e.shapes[k].nodes; nodes != nil {
		p := nodes.at(from, zeta, false)
		if withLog {
			log = log.Sub(nodes.atlas.Log(p.Value))
		}
		return p.sum, p.au, log
	}
	au, _ = from.invert(zeta)
	if sum, _ = e.sum(k, from.a.Quo(au), false); withLog && !from.isDisc {
		log = e.grid.Of(e.prec.Complex().Log(au.Quo(zeta).Ball()))
	}
	return sum, au, log
}

// sum returns S_k(v), and its derivative if asked, for |v| ≤ 1.
func (e *Evaluator) sum(k int, v fixed.Complex, withSlope bool) (value, slope fixed.Complex) {
	s := &e.shapes[k]
	value, slope = s.nested.At(valuesAt(s.factors, e.one, v, withSlope))
	return value.Sub(s.origin), slope
}

func (e *Evaluator) view(k int, from Frame) view[fixed.Complex] {
	return viewOf(e.prec, e.Outlines[k], from, e.grid.Of, e.one, e.half)
}

// Mean returns μ, with which W̃ = log z - μ/z + O(1/z²).
func (e *Evaluator) Mean() (mean ball.Complex) {
	plane := e.prec.Complex()
	for k, o := range e.Outlines {
		_, slope := e.sum(k, e.zero, true)
		if nodes := e.shapes[k].nodes; nodes != nil {
			slope = nodes.slopeAtInfinity().Sub(e.grid.Of(o.Map.Shift).Mul(e.shapes[k].exponent))
		}
		mean = plane.Add(mean, plane.Sub(plane.Scale(o.Center, e.Exponents[k]), plane.Mul(slope.Ball(), o.A)))
	}
	return mean
}

// Sample describes W̃ at a point.
type Sample struct {
	// Rest is W̃ - Σ m_k·log(z-Center_k), which has no branches.
	Rest, Slope ball.Complex
	// Clearances bound the distance to each shape from below. All else holds only if they are positive.
	Clearances []ball.Ball
}

// At evaluates the series at a point that has the bits of the evaluator.
func (e *Evaluator) At(z ball.Complex) Sample {
	plane, s := e.prec.Complex(), Sample{Clearances: make([]ball.Ball, len(e.Outlines))}
	for k, o := range e.Outlines {
		from := e.view(k, Frame{Anchor: z})
		if nodes, m := e.shapes[k].nodes, e.shapes[k].exponent; nodes != nil {
			rest, slope, room := nodes.sample(&from, from.apart, m)
			s.Rest, s.Slope = plane.Add(s.Rest, rest.Ball()), plane.Add(s.Slope, plane.Ldexp(slope.Ball(), -from.unit))
			if room > 0 {
				s.Clearances[k] = bound.Float(max(room, roomAmong(o.Path.chords(from.unit), from.apart.Rough()))).Ldexp(from.unit)
			}
			continue
		}
		au, normal := from.invert(from.apart)
		v := from.a.Quo(au)
		value, slope := e.sum(k, v, true)
		if s.Rest = plane.Add(s.Rest, value.Ball()); !from.isDisc {
			s.Rest = plane.Add(s.Rest, plane.Scale(plane.Log(au.Quo(from.apart).Ball()), e.Exponents[k]))
		}
		s.Slope = plane.Add(s.Slope, plane.Ldexp(e.shapes[k].exponent.Sub(v.Mul(slope)).Quo(normal).Ball(), -from.unit))

		zeta, direction := from.apart.Ball(), normal.Ball()
		if room := o.shadow(from.unit).room(narrow(zeta), narrow(direction).Mid); room > 0x1p-40 {
			s.Clearances[k] = bound.Float(room).Ldexp(from.unit)
		} else {
			s.Clearances[k] = o.clearance(e.prec, plane.Ldexp(zeta, from.unit), plane.Mid(direction))
		}
	}
	return s
}
