package series

import (
	"math"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/ball64"
	"mpwalsh/verify/internal/proved/shapes/exterior"
)

// number is a complex disc, in fixed point or in float64.
type number[D any] interface {
	exterior.Number[D]
	Sqrt() D
}

// Frame is the coordinate w of z = Anchor + Radius·w. The radius is exact.
type Frame struct {
	Anchor ball.Complex
	Radius ball.Ball
}

// view is a shape as seen from a frame. Its lengths are in units of 2^unit, so that they are at most
// about 1 however small the shape or the frame is.
type view[D number[D]] struct {
	apart, step D // z-Center is apart + step·w
	a, focus    D // A, and the square 4AB of a focus
	one, half   D
	unit        int
	isDisc      bool
}

func viewOf[D number[D]](prec ball.Prec, o Outline, from Frame, of func(ball.Complex) D, one, half D) view[D] {
	plane := prec.Complex()
	apart := plane.Sub(from.Anchor, o.Center)
	v := view[D]{one: one, half: half, unit: max(exponentOf(apart), exponentOf(o.A), from.Radius.Log2()), isDisc: o.isDisc()}
	v.apart, v.step, v.a = of(plane.Ldexp(apart, -v.unit)), of(ball.Complex{Re: from.Radius.Ldexp(-v.unit)}), of(plane.Ldexp(o.A, -v.unit))
	if !v.isDisc {
		v.focus = v.a.Mul(of(plane.Ldexp(o.B, 2-v.unit)))
	}
	return v
}

func (v *view[D]) offset(w D) D { return v.apart.Add(v.step.Mul(w)) }

// invert takes ζ = z-Center outside the shape. It returns A·u for the inverse u of ψ, and
// u·ψ′(u) = ζ·√(1-4AB/ζ²), which is a normal. The cut of that principal root joins the foci.
func (v *view[D]) invert(zeta D) (au, normal D) {
	if v.isDisc {
		return zeta, zeta
	}
	normal = zeta.Mul(v.one.Sub(v.focus.Quo(zeta.Mul(zeta))).Sqrt())
	return zeta.Add(normal).Mul(v.half), normal
}

// branch is the inverse of ψ, continued from a point ζ₀ outside the shape to where it may be inside,
// or on the second sheet of a segment.
//
// With the foci ±f, the normal is its value at ζ₀ times the principal roots of (ζ∓f)/(ζ₀∓f). That is analytic
// wherever neither ratio is on the negative axis. So a connected region about ζ₀ on which each result
// is finite holds no focus, and has this one branch.
type branch struct {
	view[ball64.Complex]
	start, normal ball64.Complex    // A·u and the normal at ζ₀
	foci, spans   [2]ball64.Complex // ±f, and ζ₀∓f
}

func newBranch(v view[ball64.Complex], w ball64.Complex) branch {
	b, zeta := branch{view: v}, v.offset(w)
	if b.start, b.normal = v.invert(zeta); !v.isDisc {
		// Beside the center that normal is blurred. Over an exact number within 90° of it, it is a principal root.
		if near := ball64.Exact(b.normal.Mid); 2*b.normal.Rad < near.Lower() {
			b.normal = near.Mul(zeta.Mul(zeta).Sub(v.focus).Quo(near.Mul(near)).Sqrt())
		}
		f := anyRoot(v.focus)
		b.foci = [2]ball64.Complex{f, ball64.Real(0).Sub(f)}
		b.spans = [2]ball64.Complex{zeta.Sub(b.foci[0]), zeta.Sub(b.foci[1])}
	}
	return b
}

// anyRoot contains a square root of x.
func anyRoot(x ball64.Complex) ball64.Complex {
	root := x.Sqrt()
	if real(x.Mid) < 0 {
		root = ball64.Real(0).Sub(x).Sqrt().Mul(ball64.Exact(1i))
	}
	if !root.Finite() {
		return ball64.Complex{Rad: math.Sqrt(x.Upper()) * 1.001}
	}
	return root
}

// at returns 1/u, and bounds |log(A·u)| for the logarithm that is principal at ζ₀.
func (b *branch) at(w ball64.Complex) (v ball64.Complex, log float64) {
	au := b.offset(w)
	if !b.isDisc {
		normal := b.normal.Mul(au.Sub(b.foci[0]).Quo(b.spans[0]).Sqrt()).Mul(au.Sub(b.foci[1]).Quo(b.spans[1]).Sqrt())
		au = au.Add(normal).Mul(b.half)
	}
	if !au.Quo(b.start).MissesNegativeAxis() {
		return ball64.Undefined, math.Inf(1)
	}
	// The argument is below 2π in size, and log x < log₂ x for x > 1.
	_, above := math.Frexp(au.Upper())
	_, below := math.Frexp(au.Lower())
	return b.a.Quo(au), 7 + max(math.Abs(float64(above)+float64(b.unit)), math.Abs(float64(below-1)+float64(b.unit)))
}
