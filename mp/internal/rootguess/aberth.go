package rootguess

import (
	"context"
	"math"
	"math/cmplx"

	"mpwalsh/mp/ball"
)

// This file approximates all roots at once in complex128, by the Ehrlich-Aberth iteration.
// It serves the polynomials whose roots float64 can tell apart.

// floatRoots returns exact points near all roots of a square-free p, or nil.
func floatRoots(ctx context.Context, p Polynomial) []ball.Complex {
	if p.degree() > 1 && isZero(p.Terms[0]) {
		if roots := floatRoots(ctx, Polynomial{Terms: p.Terms[1:], Real: p.Real}); roots != nil {
			return append(roots, ball.Complex{})
		}
		return nil
	}
	c, scale := balanced(p)
	if c == nil {
		return nil
	}
	n := len(c) - 1
	roots, doubts := make([]complex128, n), make([]float64, n)
	for k := range roots {
		roots[k] = cmplx.Rect(1+0.5/float64(n), 2*math.Pi*(float64(k)+0.26)/float64(n))
	}
	const sweeps = 60
	for sweep, left := 0, n; left > 0; sweep++ {
		if sweep == sweeps || ctx.Err() != nil {
			return nil
		}
		for k, z := range roots {
			if doubts[k] > 0 {
				continue
			}
			step, noise := newtonStep(c, z)
			var repulsion complex128
			for i, other := range roots {
				if i != k {
					repulsion += reciprocal(z - other)
				}
			}
			if roots[k] -= step * reciprocal(1-step*repulsion); cmplx.Abs(step) <= 16*noise {
				doubts[k], left = 16*noise, left-1
			}
		}
	}
	points := make([]ball.Complex, n)
	for k, z := range roots {
		room := doubts[k] * float64(n) * 0x1p14
		for i, other := range roots {
			if d := z - other; i != k && !(real(d)*real(d)+imag(d)*imag(d) > room*room) {
				return nil
			}
		}
		if p.Real && math.Abs(imag(z)) < room/4 {
			z = complex(real(z), 0)
		}
		points[k] = fromComplex(z*complex(math.Exp2(scale-math.Floor(scale)), 0), int(math.Floor(scale)))
	}
	return points
}

// balanced returns the coefficients of a multiple of p(2^scale·x) whose first and last are
// near 1. They are nil if others are so much larger that the roots are likely to drown in rounding.
func balanced(p Polynomial) (c []complex128, scale float64) {
	const largestBulge = 24
	n := p.degree()
	if n < 2 {
		return nil, 0
	}
	first := logAbs(p.Terms[0])
	scale = math.Round((first-logAbs(p.Terms[n]))/float64(n)*0x1p16) / 0x1p16 // so that its multiples are exact
	for k, coefficient := range p.Terms {
		exp := math.Round(first) - float64(k)*scale
		if !isZero(coefficient) && float64(log2(coefficient))-exp > largestBulge {
			return nil, 0
		}
		c = append(c, toComplex(coefficient, int(math.Floor(exp)))*complex(math.Exp2(math.Floor(exp)-exp), 0))
	}
	return c, scale
}

func reciprocal(z complex128) complex128 {
	inverse := 1 / (real(z)*real(z) + imag(z)*imag(z))
	return complex(real(z)*inverse, -imag(z)*inverse)
}

// newtonStep returns p/p′, and how much of that may be rounding. Outside the unit circle
// it works in 1/z, so that nothing overflows.
func newtonStep(c []complex128, z complex128) (step complex128, noise float64) {
	n, x, k, stride := len(c)-1, z, len(c)-1, -1
	outside := cmplx.Abs(z) > 1
	if outside {
		x, k, stride = reciprocal(z), 0, 1
	}
	var value, slope complex128
	size := cmplx.Abs(x)
	for range c {
		value, slope = value*x+c[k], slope*x+value
		noise = noise*size + math.Abs(real(c[k])) + math.Abs(imag(c[k]))
		k += stride
	}
	if outside {
		slope = x * (complex(float64(n), 0)*value - x*slope)
	}
	return value / slope, 0x1p-52 * (noise/cmplx.Abs(slope) + cmplx.Abs(z))
}
