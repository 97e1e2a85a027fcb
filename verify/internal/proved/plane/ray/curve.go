package ray

import (
	"math"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/ball64"
)

// Course fixes the rays from one point.
type Course struct {
	// Tilt is κ, at most ½ in size. All rays that are compared must share it.
	Tilt float64
	// Damping contains q, which must be below 1 in size.
	Damping ball.Complex
	// Phase is near the imaginary part of n·W at the start, modulo 2π. The label of a ray
	// is the s modulo n for which that imaginary part, continued from infinity, is
	// within 2 of Phase+2πs.
	Phase float64
}

// curve is Λ(τ)-Λ(0).
type curve[D any] struct {
	numbers[D]
	Course
	heading    complex128
	d, one, q0 D
	straight   bool
}

// mark is the point of a curve at the time τ, where q has become q·exp(-2dτ).
type mark[D any] struct {
	time, rise D
	q          ball64.Complex
	// pole and zero contain 1+q and 1-q.
	pole, zero ball64.Wide
}

func newCurve[D any](n numbers[D], course Course) curve[D] {
	heading := complex(1, course.Tilt)
	return curve[D]{n, course, heading, n.ofWide(ball64.Wide{Frac: ball64.Exact(heading)}), n.ofWide(pow2(0)), n.ofBall(course.Damping),
		course.Damping.Re.IsZero() && course.Damping.Im.IsZero()}
}

func (c curve[D]) exact(z complex128) D { return c.ofWide(ball64.Wide{Frac: ball64.Exact(z)}) }

func (c curve[D]) ratio(x, y D) ball64.Complex {
	top, bottom := c.wide(x), c.wide(y)
	if max(top.Exp, -top.Exp, bottom.Exp, -bottom.Exp) > 1<<29 { // their difference could overflow
		return c.wide(c.quo(x, y)).Narrow()
	}
	return top.Frac.Quo(bottom.Frac).Ldexp(top.Exp - bottom.Exp)
}

func (c curve[D]) markWith(time, rise, q D) mark[D] {
	return mark[D]{time, rise, c.wide(q).Narrow(), c.wide(c.add(c.one, q)), c.wide(c.sub(c.one, q))}
}

func (c curve[D]) origin() mark[D] { return c.markWith(c.exact(0), c.exact(0), c.q0) }

// after returns the mark at a later time, about 2^stride after that of from.
func (c curve[D]) after(from mark[D], stride float64) mark[D] {
	time := c.mid(c.add(from.time, c.ofWide(pow2(stride))))
	rise := c.mul(c.d, time)
	if c.straight {
		from.time, from.rise = time, rise
		return from
	}
	q := c.mul(c.q0, c.exp(c.mul(rise, c.exact(-2))))
	// The two principal arguments differ by less than π, so no other branch is within 2 of 0.
	bent := c.log(c.quo(c.add(c.one, q), c.add(c.one, c.q0)), 0)
	return c.markWith(time, c.add(rise, bent), q)
}

// sag bounds how far the curve strays from its chord between two marks, over |unit|.
//
// The size of q falls with the time. So the logarithm stays within |q|/(1-|q|) of 0, and
// the curve within twice that of its chord. Also |Λ″| = 4|d|²|q|/|1+q|² with |d|² ≤ 5/4,
// while q moves by at most 2|d|·|q|·Δτ. A curve is within sup|Λ″|·Δτ²/8 of its chord.
func (c curve[D]) sag(from, to mark[D], unit D) float64 {
	if c.straight {
		return 0
	}
	span, pole := c.sub(to.time, from.time), c.ofWide(from.pole)
	size, sag := min(from.q.Upper(), 1), math.Inf(1)
	if size < 0.9 {
		sag = c.ratio(c.exact(complex(2.01*size/(1-size), 0)), unit).Upper()
	}
	relative := c.quo(span, pole)
	if kept := 1 - 2.25*size*c.wide(relative).Narrow().Upper(); kept > 0.25 {
		sag = min(sag, 0.63*size*c.ratio(c.mul(relative, relative), unit).Upper()/(kept*kept))
	}
	return sag
}
