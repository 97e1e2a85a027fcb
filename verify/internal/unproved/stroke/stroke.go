// Package stroke holds the sides and arcs of paths in float64, for pictures and messages.
package stroke

import (
	"math"
	"math/cmplx"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/verify/internal/proved/shapes/geometry"
)

// Stroke is a side or a circular arc, with the parameter 0 ≤ s ≤ 1.
type Stroke struct {
	Start    complex128
	Velocity complex128 // at the start; its modulus is the length
	Turn     float64    // of the tangent from start to end, and 0 for a side
}

// At returns the point with the parameter s.
func (k Stroke) At(s float64) complex128 {
	half := k.Turn * s / 2
	if half != 0 {
		s *= math.Sin(half) / half
	}
	return k.Start + k.Velocity*cmplx.Rect(s, half)
}

// foot returns the parameter of the nearest point of the stroke's line or circle. Of those
// of a circle, it takes the one nearest to 1/2.
func (k Stroke) foot(z complex128) float64 {
	u := (z - k.Start) / k.Velocity
	if math.Abs(k.Turn) < 1e-100 {
		return real(u)
	}
	angle := math.Atan2(k.Turn*real(u), 1-k.Turn*imag(u))
	return 0.5 + math.Remainder(angle-k.Turn/2, 2*math.Pi)/k.Turn
}

// Distance returns that of z from the stroke.
func (k Stroke) Distance(z complex128) float64 {
	if k.Velocity == 0 {
		return cmplx.Abs(z - k.Start)
	}
	return cmplx.Abs(z - k.At(min(max(k.foot(z), 0), 1)))
}

// Crosses reports whether the segment from a to b meets the stroke, or all but meets an end of it.
func (k Stroke) Crosses(a, b complex128) bool {
	// With the start at 0 and the velocity 1, the line or circle is Turn·|u|²/2 = Im u.
	u, d := (a-k.Start)/k.Velocity, (b-a)/k.Velocity
	dot := func(x, y complex128) float64 { return real(x)*real(y) + imag(x)*imag(y) }
	square, linear, constant := k.Turn*dot(d, d)/2, k.Turn*dot(u, d)-imag(d), k.Turn*dot(u, u)/2-imag(u)
	q := -(linear + math.Copysign(math.Sqrt(linear*linear-4*square*constant), linear)) / 2
	for _, t := range [2]float64{constant / q, q / square} {
		if t >= 0 && t <= 1 && math.Abs(k.foot(a+(b-a)*complex(t, 0))-0.5) < 0.5+1e-9 {
			return true
		}
	}
	return false
}

// Path holds strokes whose point ζ stands for Origin + 2^Scale·ζ. None is longer than about 1.
type Path struct {
	Origin  exact.Complex
	Scale   int
	Strokes []Stroke
}

const prec = ball.Prec(64)

// Of returns the strokes of a valid polygon, polyline or arc.
func Of(f geometry.Shape) Path {
	v := f.Vertices
	path := Path{Origin: v[0], Scale: math.MinInt}
	var starts, velocities []ball.Complex
	add := func(start exact.Complex, velocity ball.Complex, turn float64) {
		starts, velocities = append(starts, minus(start, v[0]).Ball(prec)), append(velocities, velocity)
		path.Scale, path.Strokes = max(path.Scale, prec.Complex().Abs(velocity).Log2()), append(path.Strokes, Stroke{Turn: turn})
	}
	if f.Kind == geometry.Arc {
		velocity, turn := leaving(v[0], v[1], v[2])
		add(v[0], velocity, turn)
	}
	for k, z := range v {
		if f.Kind == geometry.Polygon || f.Kind == geometry.Polyline && k+1 < len(v) {
			add(z, minus(v[(k+1)%len(v)], z).Ball(prec), 0)
		}
	}
	for k := range path.Strokes {
		path.Strokes[k].Start, path.Strokes[k].Velocity = Rough(starts[k], path.Scale), Rough(velocities[k], path.Scale)
	}
	return path
}

// leaving returns the velocity and the turn of an arc. Half the turn is the angle between
// the chords to m and from it.
func leaving(p, m, q exact.Complex) (ball.Complex, float64) {
	a, b, chord := minus(q, m), minus(m, p), minus(q, p).Ball(prec)
	cos, sin := a.Re.Mul(b.Re).Add(a.Im.Mul(b.Im)).Ball(prec), a.Im.Mul(b.Re).Sub(a.Re.Mul(b.Im)).Ball(prec)
	half := prec.Atan2(sin, cos)
	if sin.Sign() == 0 || !half.Finite() {
		return chord, 0
	}
	return prec.Complex().Mul(chord, ball.Complex{Re: prec.Mul(half, prec.Quo(cos, sin)), Im: half.Neg()}), 2 * mp.ToFloat64(prec, half)
}

// In returns the strokes for another origin and scale.
func (p Path) In(origin exact.Complex, scale int) []Stroke {
	shift, factor := Rough(minus(p.Origin, origin).Ball(prec), scale), complex(math.Ldexp(1, p.Scale-scale), 0)
	moved := make([]Stroke, len(p.Strokes))
	for k, s := range p.Strokes {
		moved[k] = Stroke{shift + factor*s.Start, factor * s.Velocity, s.Turn}
	}
	return moved
}

// Rough returns z/2^scale.
func Rough(z ball.Complex, scale int) complex128 {
	return complex(mp.ToFloat64(prec, z.Re.Mid().Ldexp(-scale)), mp.ToFloat64(prec, z.Im.Mid().Ldexp(-scale)))
}

func minus(x, y exact.Complex) exact.Complex {
	return exact.Complex{Re: x.Re.Sub(y.Re), Im: x.Im.Sub(y.Im)}
}
