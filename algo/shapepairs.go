package algo

import (
	"math"
	"math/cmplx"

	"mpwalsh/mp"
	"mpwalsh/mp/green"
)

// The geometry of pairs of shapes, in float64.

// outline is a shape about its center.
type outline struct{ a, b complex128 }

// form gives the square of the support function for |u| = radius as α·|n|² + Re(β·conj(n)²).
func (o outline) form(radius float64) (alpha float64, beta complex128) {
	return norm(o.a)*radius*radius + norm(o.b)/(radius*radius), 2 * o.a * o.b
}

func (o outline) support(normal complex128, radius float64) float64 {
	return math.Sqrt(norm(cmplx.Conj(normal)*o.a*complex(radius, 0) + normal*cmplx.Conj(o.b)*complex(1/radius, 0)))
}

// pair is one shape as seen from another, in units of 2^exp.
type pair struct {
	apart      complex128 // the own center less the other
	own, other outline
	exp        int
}

func pairsOf[T any](ar mp.Arithmetic[T], shapes []green.Shape[T]) [][]pair {
	plane, pairs := mp.Over(ar), make([][]pair, len(shapes))
	type scaledOutline struct {
		outline
		exp int
	}
	outlines := make([]scaledOutline, len(shapes))
	for k, s := range shapes {
		a, exp := plane.Frexp(s.A)
		outlines[k] = scaledOutline{outline{shadow(ar, a), shadow(ar, plane.Ldexp(s.B, -exp))}, exp}
	}
	in := func(o scaledOutline, exp int) outline {
		scale := complex(math.Ldexp(1, o.exp-exp), 0)
		return outline{o.a * scale, o.b * scale}
	}
	for k, own := range outlines {
		for i, other := range outlines {
			apart, exp := plane.Sub(shapes[k].Center, shapes[i].Center), own.exp
			if i != k {
				_, exp = plane.Frexp(apart)
				exp = max(exp, own.exp, other.exp)
			}
			pairs[k] = append(pairs[k], pair{shadow(ar, plane.Ldexp(apart, -exp)), in(own, exp), in(other, exp), exp})
		}
	}
	return pairs
}

func (p pair) separates(normal complex128, outer, inner float64) bool {
	return real(cmplx.Conj(normal)*p.apart)-p.own.support(normal, outer)-p.other.support(normal, inner) > 0x1p-44
}

// normal returns the unit normal that is best at separating two ellipses. It maximises the
// contact function of Perram and Wertheim, over the logarithm of its parameter.
func (p pair) normal(outer, inner float64) complex128 {
	ownAlpha, ownBeta := p.own.form(outer)
	otherAlpha, otherBeta := p.other.form(inner)
	contact := func(x float64) (float64, complex128) {
		t := math.Exp(x)
		alpha, beta := (ownAlpha+t*otherAlpha)*(1+0x1p-50)+0x1p-200, ownBeta+complex(t, 0)*otherBeta
		n := complex(alpha, 0)*p.apart - beta*cmplx.Conj(p.apart)
		return t / (1 + t) * real(cmplx.Conj(n)*p.apart) / (alpha*alpha - norm(beta)), n
	}
	low, high := -30.0, 30.0
	for range 48 {
		left, right := low+(high-low)*0.4, low+(high-low)*0.6
		atLeft, _ := contact(left)
		if atRight, _ := contact(right); atLeft < atRight {
			low = left
		} else {
			high = right
		}
	}
	_, n := contact(low)
	return n / complex(cmplx.Abs(n), 0)
}

const widestAnnulus, narrowestAnnulus = 0x1p20, 0x1p-26
