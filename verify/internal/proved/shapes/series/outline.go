package series

import (
	"math"
	"math/cmplx"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/ball64"
	"mpwalsh/verify/internal/proved/shapes/exterior"
)

// This file, inverse.go and pieces.go hold all that the proofs know of a shape.

// bound is the arithmetic of error bounds.
const bound = ball.Prec(64)

// Outline is a shape whose boundary is the image of the unit circle under its exterior map
// ψ(u) = Center + A·u + B/u, with |B| ≤ |A|. A disc has B = 0, and a segment |B| = |A|.
//
// A polygon, a polyline or an arc has a Path and a Map instead of B. Then ψ = Center + A·ξ, and the center is
// any point of the shape.
type Outline struct {
	Center, A, B ball.Complex
	Path         *Path
	Map          *exterior.Map
}

// Segment returns the one between two points, with that precision.
func Segment(prec ball.Prec, from, to ball.Complex) Outline {
	plane := prec.Complex()
	quarter := plane.Ldexp(plane.Sub(to, from), -2)
	return Outline{Center: plane.Ldexp(plane.Add(from, to), -1), A: quarter, B: quarter}
}

func (o Outline) isDisc() bool { return o.Path == nil && o.B.Re.IsZero() && o.B.Im.IsZero() }

// Reach is exact, and at least the distance from the center to any point of the shape.
func (o Outline) Reach() ball.Ball {
	if o.Path != nil {
		return o.Path.reach
	}
	return bound.Add(modulus(o.A), modulus(o.B)).AbsUpper()
}

// modulus contains |z|, also for a ball about 0.
func modulus(z ball.Complex) ball.Ball {
	return bound.SqrtAbs(bound.Add(bound.Mul(z.Re, z.Re), bound.Mul(z.Im, z.Im)))
}

// Detour describes the curve at the distance δ around the shape. It is at most Length + 2π·δ long.
// Along any part of it, the direction from a point that is not on it turns by at most Turn.
func (o Outline) Detour() (length, turn ball.Ball) {
	turn = bound.Pi().Ldexp(1) // as the shape is convex
	if o.Path == nil {
		return bound.Mul(turn, o.Reach()), turn
	}
	// The curve lies on the boundaries of the pieces' neighbourhoods, and δ is below the reach.
	count := bound.Int(len(o.Path.Pieces))
	return bound.Mul(bound.Mul(count, bound.Int(11)), o.Reach()), bound.Mul(count, turn)
}

// Waist is exact. The curves of [Outline.Detour] exist for δ below half of it.
func (o Outline) Waist() ball.Ball {
	if o.Path == nil {
		return ball.Pow2(2)
	}
	return o.Path.waist
}

// clearance bounds the distance from Center+ζ to the shape from below, if it is positive. The shape
// lies behind its tangent with any normal.
func (o Outline) clearance(prec ball.Prec, zeta, normal ball.Complex) ball.Ball {
	plane := prec.Complex()
	if o.isDisc() {
		return prec.Sub(plane.Abs(zeta), plane.Abs(o.A))
	}
	support := plane.Add(plane.Mul(plane.Conj(normal), o.A), plane.Mul(normal, plane.Conj(o.B)))
	width := prec.SqrtAbs(prec.Add(prec.Mul(support.Re, support.Re), prec.Mul(support.Im, support.Im)))
	return prec.Quo(prec.Sub(plane.Mul(plane.Conj(normal), zeta).Re, width), plane.Abs(normal))
}

// shadow is an outline about its center, in float64 and in some unit.
type shadow struct{ a, b ball64.Complex }

func (o Outline) shadow(unit int) shadow { return shadow{inUnits(o.A, unit), inUnits(o.B, unit)} }

func inUnits(z ball.Complex, unit int) ball64.Complex {
	wide := ball64.Of(z)
	return wide.Frac.Ldexp(wide.Exp - unit)
}

func (s shadow) reach() float64 { return s.a.Upper() + s.b.Upper() }

// support has the size of the greatest Re(conj(normal)·(z-Center)) on the shape.
func (s shadow) support(normal ball64.Complex) ball64.Complex {
	return normal.Conj().Mul(s.a).Add(normal.Mul(s.b.Conj()))
}

// strip is at most the width of the strip with that normal between a shape at 0 and one at apart.
// It is 0 if they are not proved to lie on its two sides.
func strip(apart ball64.Complex, normal complex128, own, other shadow) float64 {
	n := ball64.Exact(normal)
	room := n.Conj().Mul(apart).Sub(ball64.Real(own.support(n).Upper())).Sub(ball64.Real(other.support(n).Upper()))
	if width := 0.999 * (real(room.Mid) - 1.001*room.Rad) / n.Upper(); width > 0 {
		return width
	}
	return 0
}

// room is at most the distance from Center+ζ to the shape. It guesses two normals from u·ψ′(u) at ζ: that one,
// and the one at u/|u|, which is far better beside a flat shape.
func (s shadow) room(zeta ball64.Complex, normal complex128) float64 {
	room := strip(zeta, normal, s, shadow{})
	if s.b.Mid != 0 {
		u := (zeta.Mid + normal) * cmplx.Conj(s.a.Mid)
		room = max(room, strip(zeta, s.a.Mid*u-s.b.Mid*cmplx.Conj(u), s, shadow{}))
	}
	return room
}

// widest guesses the normal of the widest strip. The width over the cosine of its angle with apart
// is concave in the tangent, so there is one peak.
func widest(apart complex128, own, other shadow) complex128 {
	axis := apart / complex(cmplx.Abs(apart), 0)
	width := func(angle float64) float64 {
		n := axis * cmplx.Rect(1, angle)
		w := real(cmplx.Conj(n) * apart)
		for _, s := range [2]shadow{own, other} {
			w -= math.Sqrt(ball64.Norm(cmplx.Conj(n)*s.a.Mid + n*cmplx.Conj(s.b.Mid)))
		}
		return min(w, w/math.Cos(angle))
	}
	if width(0) > 0.5*cmplx.Abs(apart) || own.b.Mid == 0 && other.b.Mid == 0 {
		return axis
	}
	low, high := -math.Pi/2, math.Pi/2
	for range 72 {
		if left, right := 0.6*low+0.4*high, 0.4*low+0.6*high; width(left) < width(right) {
			low = left
		} else {
			high = right
		}
	}
	return axis * cmplx.Rect(1, low)
}

// Gap is exact, and at most the distance between two shapes, of which neither lies within the other. It is 0 below about 1e-14 of their size.
// The normal is a guess, and points from the first to the second.
func Gap(own, other Outline) (gap ball.Ball, normal complex128) {
	apart := bound.Complex().Sub(other.Center, own.Center)
	unit := max(exponentOf(apart), own.exponent(), other.exponent())
	d, first, second := inUnits(apart, unit), own.shadow(unit), other.shadow(unit)
	if own.Path != nil || other.Path != nil {
		width := gapAmong(own.parts(ball64.Real(0), unit), other.parts(d, unit), unit, 64, new(int))
		return bound.Float(width).Ldexp(unit), d.Mid
	}
	normal = widest(d.Mid, first, second)
	return bound.Float(strip(d, normal, first, second)).Ldexp(unit), normal
}

// exponent is about log2 of the size. It needs no Map.
func (o Outline) exponent() int {
	if o.Path != nil {
		return o.Path.reach.Log2()
	}
	return exponentOf(o.A)
}

func exponentOf(z ball.Complex) int { return max(z.Re.Log2(), z.Im.Log2()) }
