package series

import (
	"context"
	"math"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/ball64"
	"mpwalsh/verify/internal/proved/arith/fixed"
)

// Trace is g̃ = Re W̃ - LogCapacity on a curve that lies within |w| ≤ 1 of a frame, and outside all shapes
// but the one that it may bound. It is safe for concurrent use.
type Trace struct {
	e     *Evaluator
	frame Frame
	own   int // the shape that the curve bounds, or none
	near  []neighbour
	far   polynomial
	level ball.Ball // the constant part
	// xi is ξ/w, if the own shape has a Map.
	xi fixed.Complex
}

const none = -1

// neighbour is a shape whose terms are summed at every point.
type neighbour struct {
	index int
	fine  view[fixed.Complex]
	rough view[ball64.Complex]
	// chords are those of a Path, in the unit of the rough view, which may differ from that of the fine one.
	chords []chord
}

func (e *Evaluator) trace(ctx context.Context, frame Frame, own int) (*Trace, error) {
	t, p := &Trace{e: e, frame: frame, own: own, level: e.LogCapacity.Neg()}, e.prec
	var far local
	for i, o := range e.Outlines {
		switch {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case i == own:
			t.level = p.Add(t.level, p.Mul(e.Exponents[i], p.Log(p.Complex().Abs(o.A))))
			t.xi = e.grid.Of(p.Complex().Quo(ball.Complex{Re: frame.Radius}, o.A))
			continue
		}
		v := e.view(i, frame)
		if way, isFar := e.translationOf(i, &v); isFar {
			t.level = p.Add(t.level, far.add(ctx, e, i, &v, way))
		} else {
			n := neighbour{index: i, fine: v, rough: viewOf(bound, o, frame, narrow, roughOne, roughHalf)}
			if o.Path != nil {
				n.chords = o.Path.chords(n.rough.unit)
			}
			t.near = append(t.near, n)
		}
	}
	t.far = far.polynomial(e.grid)
	return t, ctx.Err()
}

// logSize contains m_k·log|A·u|, given A·u in the units of a view.
func (e *Evaluator) logSize(k int, au fixed.Complex, unit int) ball.Ball {
	norm := au.Mul(au.Conj()).Ball().Re
	return e.prec.Mul(e.Exponents[k], e.prec.Log(norm.Ldexp(2*unit))).Ldexp(-1)
}

// at returns g̃ at the point w of the curve. On a boundary, v is 1/u there.
func (t *Trace) at(w, v fixed.Complex) ball.Ball { return t.parts(w, v, nil).Re }

// parts has g̃ for its real part. It shows visit, which may be nil, a positive multiple of each neighbour's A·u.
func (t *Trace) parts(w, v fixed.Complex, visit func(k int, au ball.Complex)) ball.Complex {
	e, level, sum := t.e, t.level, t.far.at(w)
	if t.own != none && e.shapes[t.own].nodes != nil {
		sum = sum.Add(e.shapes[t.own].nodes.onBoundary(t.xi.Mul(w)))
	} else if t.own != none {
		value, _ := e.sum(t.own, v, false)
		sum = sum.Add(value)
	}
	for i := range t.near {
		n := &t.near[i]
		value, au, _ := e.termsAt(n.index, &n.fine, n.fine.offset(w), false)
		if sum, level = sum.Add(value), e.prec.Add(level, e.logSize(n.index, au, n.fine.unit)); visit != nil {
			visit(n.index, au.Ball())
		}
	}
	return e.prec.Complex().Add(ball.Complex{Re: level}, sum.Ball())
}

// majorantNear continues g̃ = Re F from a point of the curve. The function that it returns bounds F, less
// the constant, on a disc. F is analytic on a connected region about that point where all bounds are finite.
func (t *Trace) majorantNear(start ball64.Complex) func(w, v ball64.Complex) float64 {
	e, branches, weights := t.e, make([]branch, len(t.near)), make([]float64, len(t.near))
	mirrors := make([]*mirror, len(t.near))
	for i, n := range t.near {
		if weights[i] = e.shapes[n.index].exponent.Upper(); n.chords == nil {
			branches[i] = newBranch(n.rough, start)
		} else {
			mirrors[i] = newMirror(&t.near[i], &e.shapes[n.index], e.Outlines[n.index].A, start)
		}
	}
	return func(w, v ball64.Complex) float64 {
		sum := t.far.envelope.at([]float64{w.Upper()})
		if t.own != none && e.shapes[t.own].nodes != nil {
			sum += majorant(&e.shapes[t.own].sizes, t.xi.Rough().Mul(w))
		} else if t.own != none {
			sum += e.majorant(t.own, v)
		}
		for i := 0; i < len(branches) && sum < math.MaxFloat64; i++ {
			if mirrors[i] != nil {
				terms, log := mirrors[i].at(w)
				sum += terms + weights[i]*log
				continue
			}
			v, log := branches[i].at(w)
			sum += e.majorant(t.near[i].index, v) + weights[i]*log
		}
		return 1.001 * sum
	}
}
