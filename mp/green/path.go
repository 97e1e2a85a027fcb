package green

import (
	"context"
	"math"
	"math/cmplx"

	"mpwalsh/mp"
)

// path is the segment x = b + span·u², 0 ≤ u ≤ 1, from an endpoint b. The
// substitution removes the singularity at b: φ(u) = 2·span·u·W′(x) is even, and
// analytic but for the points ±pole, where x is another endpoint.
type path[T any] struct {
	set    Intervals[T]
	origin int // the index of b
	span   mp.Complex[T]
	// ends and zeros are those of the set, less b.
	ends, zeros []T
	poles       []mp.Complex[T] // one for each endpoint; unused at origin
}

// boundBits is the precision of error bounds.
const boundBits = 48

// pathTo starts from the endpoint nearest to z, which keeps the poles off [0,1].
func (s Intervals[T]) pathTo(z mp.Complex[T]) path[T] {
	low := s.Rule.ar.WithPrec(boundBits)
	origin := 0
	for origin+1 < len(s.Endpoints) &&
		low.Less(low.Sub(s.Endpoints[origin+1], z.Re), low.Sub(z.Re, s.Endpoints[origin])) {
		origin++
	}
	return s.pathFrom(origin, z)
}

func (s Intervals[T]) pathFrom(origin int, z mp.Complex[T]) path[T] {
	ar, b := s.Rule.ar, s.Endpoints[origin]
	low := mp.Over(ar.WithPrec(boundBits))
	p := path[T]{set: s, origin: origin, span: mp.Complex[T]{Re: ar.Sub(z.Re, b), Im: z.Im}}
	inverse := low.Inv(p.span)
	for i, end := range s.Endpoints {
		offset, pole := ar.Int(0), low.NaN()
		if i != origin {
			offset = ar.Sub(end, b)
			if square := low.Scale(inverse, offset); ar.Sign(square.Re) >= 0 {
				pole = low.Sqrt(square)
			} else { // keep away from the cut
				pole = low.Sqrt(low.Neg(square))
				pole = mp.Complex[T]{Re: ar.Neg(pole.Im), Im: pole.Re}
			}
		}
		p.ends, p.poles = append(p.ends, offset), append(p.poles, pole)
	}
	for _, zero := range s.Zeros {
		p.zeros = append(p.zeros, ar.Sub(zero, b))
	}
	return p
}

// panels covers [0,1] from the right, with panels whose discs keep clear of the
// poles. Their lengths shrink geometrically towards a near pole. It returns nil
// if it fails.
func (p path[T]) panels() []panel[T] {
	ar := p.set.Rule.ar
	type scaled struct {
		frac complex128
		exp  int
	}
	var poles []scaled
	for i, pole := range p.poles {
		if frac, exp := mp.Over(ar).Frexp(pole); i != p.origin {
			poles = append(poles, scaled{complex(math.Abs(mp.ToFloat64(ar, frac.Re)), mp.ToFloat64(ar, frac.Im)), exp})
		}
	}
	var panels []panel[T]
	for right := ar.Int(1); len(panels) < 64+ar.Prec(); {
		frac, exp := ar.Frexp(right)
		fits := func(center, half float64) bool { // in units of right
			for _, pole := range poles {
				at := pole.frac * complex(math.Ldexp(1/frac, min(pole.exp-exp, 64)), 0)
				if !(cmplx.Abs(at-complex(center, 0)) > 1.08*discRadius*half) {
					return false
				}
			}
			return true
		}
		if fits(0, 1) {
			return append(panels, panel[T]{ar.Int(0), right, true})
		}
		half := 0.4375
		for ; !fits(1-half, half); half -= 1.0 / 32 {
			if half <= 1.0/32 {
				return nil
			}
		}
		panels = append(panels, panel[T]{ar.Mul(right, ar.Float(1-half)), ar.Mul(right, ar.Float(half)), false})
		right = ar.Mul(right, ar.Float(1-2*half))
	}
	return nil
}

// each visits the nodes u² with the weights of dx/span. It returns a bound
// on the error of that rule for ∫ W′ dx, if the arithmetic has a use for one.
func (p path[T]) each(ctx context.Context, visit func(square, weight T)) (bound T, ok bool) {
	rule, ar := p.set.Rule, p.set.Rule.ar
	panels := p.panels()
	_, bounded := ar.(widener[T])
	bound = ar.Int(0)
	for _, on := range panels {
		if !rule.each(ctx, on, func(u, weight T) { visit(ar.Mul(u, u), ar.Ldexp(ar.Mul(u, weight), 1)) }) {
			return bound, false
		}
		if bounded {
			bound = ar.Add(bound, ar.Mul(ar.Mul(on.half, rule.errorFactor), p.supremum(on)))
		}
	}
	return bound, panels != nil
}

// supremum bounds |φ| on the disc about a panel, and is NaN if the disc may hold
// a pole.
//
// Each inner endpoint b_i has as its partner the zero ζ in the gap beside it, and
// |W′|² = ∏ |x-ζ|/|x-b_i|, with 1 in place of |x-ζ| at the two outer endpoints.
// On the disc |u-c| ≤ r,
//
//	|x-b_i| = |span|·|u-pole|·|u+pole| ≥ |span|·(|c-pole|-r)·(|c+pole|-r) = L,
//
// and |x-ζ|/|x-b_i| ≤ 1 + |ζ-b_i|/L. At the origin, |x-b| = |span|·|u|² cancels
// against (2·span·u)², and |x-ζ| ≤ |span|·(c+r)² + |ζ-b|.
func (p path[T]) supremum(on panel[T]) T {
	ar := p.set.Rule.ar.WithPrec(boundBits)
	plane, one := mp.Over(ar), ar.Int(1)
	center, radius := plane.Real(on.center), ar.Quo(ar.Mul(on.half, ar.Int(discTop)), ar.Int(discBottom))
	length := plane.Abs(p.span)
	square := ar.Ldexp(length, 2)
	for i, end := range p.ends {
		inner := 0 < i && i < len(p.ends)-1
		var apart T
		if inner {
			apart = ar.Abs(ar.Sub(p.zeros[(i-1)/2], end))
		}
		if i == p.origin {
			if reach := ar.Add(on.center, radius); inner {
				square = ar.Mul(square, ar.Add(ar.Mul(length, ar.Mul(reach, reach)), apart))
			}
			continue
		}
		near := ar.Sub(plane.Abs(plane.Sub(center, p.poles[i])), radius)
		far := ar.Sub(plane.Abs(plane.Add(center, p.poles[i])), radius)
		if ar.Sign(near) <= 0 || ar.Sign(far) <= 0 {
			return ar.NaN()
		}
		factor := ar.Quo(one, ar.Mul(length, ar.Mul(near, far)))
		if inner {
			factor = ar.Add(one, ar.Mul(apart, factor))
		}
		square = ar.Mul(square, factor)
	}
	return ar.Sqrt(square)
}

// widen adds an error bound to x, if the arithmetic carries them.
func widen[T any](ar mp.Arithmetic[T], x, bound T) T {
	if w, ok := ar.(widener[T]); ok {
		return w.Widen(x, bound)
	}
	return x
}

// realIntegral returns ∫ R/√|H| dx along a real path. If note is not nil, it is
// shown each node x-b and its share of the integral.
func (p path[T]) realIntegral(ctx context.Context, note func(t, share T)) T {
	ar := p.set.Rule.ar
	sum := ar.Int(0)
	bound, ok := p.each(ctx, func(square, weight T) {
		t := ar.Mul(p.span.Re, square)
		share := ar.Mul(ar.Mul(weight, p.span.Re), density(ar, t, p.zeros, p.ends))
		if sum = ar.Add(sum, share); note != nil {
			note(t, share)
		}
	})
	if !ok {
		return ar.NaN()
	}
	return widen(ar, sum, bound)
}

// integral returns ∫ W′ dx along a path into the upper half-plane.
func (p path[T]) integral(ctx context.Context) mp.Complex[T] {
	ar, plane := p.set.Rule.ar, mp.Over(p.set.Rule.ar)
	zeros, ends := plane.Reals(p.zeros), plane.Reals(p.ends)
	sum := plane.Real(ar.Int(0))
	bound, ok := p.each(ctx, func(square, weight T) {
		sum = plane.Add(sum, plane.Scale(upperSlope(ar, plane.Scale(p.span, square), zeros, ends), weight))
	})
	if !ok {
		return plane.NaN()
	}
	sum = plane.Mul(sum, p.span)
	return mp.Complex[T]{Re: widen(ar, sum.Re, bound), Im: widen(ar, sum.Im, bound)}
}
