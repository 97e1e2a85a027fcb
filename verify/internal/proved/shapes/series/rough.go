package series

import (
	"context"
	"math"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/ball64"
	"mpwalsh/verify/internal/proved/shapes/exterior"
)

// Rough is the twin of an [Evaluator] in float64. It is safe for concurrent use.
type Rough struct{ shapes []roughShape }

type roughShape struct {
	view[ball64.Complex] // from the origin, in the unit 1
	outline              shadow
	exponent, origin     ball64.Complex
	factors              []factor[ball64.Complex]
	picks                []int
	terms                []complex128
	// tails[n] is at least Σ|c_m| over m > n, first at least Σ n·|c_n|, and second Σ n²·|c_n|.
	tails         []float64
	first, second float64
	// A shape with a Map has nodes instead.
	nodes  *nodeSum[ball64.Complex]
	chords []chord
}

var roughOne, roughHalf = ball64.Real(1), ball64.Real(0.5)

func narrow(z ball.Complex) ball64.Complex { return ball64.Of(z).Narrow() }

// Rough prepares a valid series. Its values are undefined unless the coefficients are exact.
func (s Series) Rough() *Rough {
	r := new(Rough)
	for k, o := range s.Outlines {
		t := s.Terms[k]
		own := roughShape{outline: o.shadow(0), exponent: narrow(ball.Complex{Re: s.Exponents[k]}), factors: factorsOf(t.Poles, ball64.Exact),
			picks: t.Picks, terms: make([]complex128, len(t.Picks)), tails: make([]float64, len(t.Picks)+1)}
		own.view = view[ball64.Complex]{apart: narrow(bound.Complex().Neg(o.Center)), a: own.outline.a,
			focus: own.outline.a.Mul(own.outline.b).Ldexp(2), one: roughOne, half: roughHalf, isDisc: o.isDisc()}
		for n := len(t.Picks) - 1; n >= 0; n-- {
			c, order := narrow(t.Coefficients[n]), float64(n+1)
			size := 1.001 * c.Upper() // which covers the rounding of the sums
			if !t.Coefficients[n].Re.Rad().IsZero() || !t.Coefficients[n].Im.Rad().IsZero() {
				size = math.Inf(1)
			}
			own.terms[n], own.tails[n], own.first, own.second = c.Mid, own.tails[n+1]+size, own.first+order*size, own.second+order*order*size
		}
		own.origin, _ = own.nested(ball64.Real(0))
		if m := o.Map; m != nil {
			locate := func(zeta, a ball64.Complex) ball64.Complex { return ball64.Exact(m.Locator.Coarse(zeta.Mid, a.Mid)) }
			own.nodes, own.chords = newNodeSum(exterior.NewAtlas(context.Background(), exterior.Coarse{}, m), locate, t.Nodes), o.Path.chords(0)
		}
		r.shapes = append(r.shapes, own)
	}
	return r
}

// nested is the twin of fixed.Nested.At, and has the same bounds. A step of Horner's rule, with the
// rounding of its term, counts as a relative error of 2^-48 in its factors.
func (s *roughShape) nested(v ball64.Complex) (sum, slope ball64.Complex) {
	values, slopes := valuesAt(s.factors, roughOne, v, true)
	count := float64(len(s.terms))
	var room [16]float64
	sizes := room[:0]
	var blur, slopeBlur, steepest float64
	for i, f := range values {
		size := max(f.Upper(), floor) * (1 + 0x1p-47)
		if sizes = append(sizes, size); !(size <= 1+0.5/(count+1)) {
			return ball64.Undefined, ball64.Undefined
		}
		blur, slopeBlur, steepest = max(blur, f.Rad), max(slopeBlur, slopes[i].Rad), max(steepest, slopes[i].Upper())
	}
	n, product := 0, 1.0
	for ; n < len(s.terms) && product*s.tails[n] > 0x1p-62; n++ {
		product *= sizes[s.picks[n]]
	}
	tail := 2*product*s.tails[n] + 0x1p-400
	for n--; n >= 0; n-- {
		f, t := values[s.picks[n]].Mid, sum.Mid+s.terms[n]
		sum.Mid, slope.Mid = f*t, f*slope.Mid+slopes[s.picks[n]].Mid*t
	}
	blur, slopeBlur = blur+0x1p-48, slopeBlur+0x1p-48*steepest
	sum.Rad = 1.01 * (2*blur*s.first + tail)
	slope.Rad = 1.01 * (2*(slopeBlur*s.first+steepest*blur*s.second) + count*steepest*tail/floor)
	return sum, slope
}

// floor is the least size that a factor counts with where the sum is cut off.
const floor = 0x1p-6

// At is [Evaluator.At] on a disc, with the least clearance. If that is 0, the others are undefined.
func (r *Rough) At(z ball64.Complex) (rest, slope ball64.Complex, clearance float64) {
	clearance = math.Inf(1)
	for k := range r.shapes {
		s := &r.shapes[k]
		zeta := z.Add(s.apart)
		if s.nodes != nil {
			value, derivative, room := s.nodes.sample(&s.view, zeta, s.exponent)
			if room == 0 {
				return ball64.Undefined, ball64.Undefined, 0
			}
			rest, slope, clearance = rest.Add(value), slope.Add(derivative), min(clearance, max(room, roomAmong(s.chords, zeta)))
			continue
		}
		au, normal := s.invert(zeta)
		if clearance = min(clearance, s.outline.room(zeta, normal.Mid)); clearance == 0 {
			return ball64.Undefined, ball64.Undefined, 0
		}
		if !s.isDisc {
			rest = rest.Add(s.exponent.Mul(au.Quo(zeta).PrincipalLog()))
		}
		v := s.a.Quo(au)
		value, derivative := s.nested(v)
		rest, slope = rest.Add(value.Sub(s.origin)), slope.Add(s.exponent.Sub(v.Mul(derivative)).Quo(normal))
	}
	return rest, slope, clearance
}
