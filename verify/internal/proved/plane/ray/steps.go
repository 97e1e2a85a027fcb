package ray

import (
	"math"

	"mpwalsh/verify/internal/proved/arith/ball64"
)

// This file only guesses. A chain tests each step that it takes.

// longestRise keeps the ratio of two values of Π within the range of a disc.
const longestRise = 7

// guessStride returns log2 of the time in which the ray crosses a station from a place, and its
// direction there.
func (c chain[D]) guessStride(s station[D], entry mark[D], from complex128, pace float64) (stride float64, direction complex128) {
	unit := c.wide(s.unit)
	direction = c.tangent(entry) * complex(math.Sqrt(ball64.Norm(unit.Frac.Mid)), 0) / unit.Frac.Mid
	length := pace * max(0.45-real(from/direction), 0.05)
	return c.stride(entry, min(math.Log2(length)+log2(unit), longestRise)), direction
}

// suitsFloat64 guesses whether discs can tell the points and the values of a ray apart from here on.
func (c chain[D]) suitsFloat64(s station[D], entry mark[D]) bool {
	unit, pole := log2(c.wide(s.unit)), min(log2(entry.pole), log2(ball64.Wide{Frac: c.plain.one.Add(c.plain.q0)}))
	return unit > math.Log2(float64(c.field.degree()))-38 && unit+pole > -41 && log2(c.wide(s.radius)) > -28
}

// guessStep returns the center of the next station, in units of this one's radius. It lies ahead of the ray.
func guessStep(from, to, direction, bend complex128, pace float64) complex128 {
	x := to + complex(min(0.45*pace, math.Sqrt(ball64.Norm(to-from))), 0)*direction
	return x / (1 + bend*x/2)
}

// stride guesses log2 of a time in which the curve rises by 2^rise and stays near its chord.
func (c curve[D]) stride(from mark[D], rise float64) float64 {
	rise -= math.Log2(ball64.Norm(c.heading)) / 2
	size := math.Log2(from.q.Upper())
	if c.straight || size < min(rise-6, -3) {
		return rise
	}
	pole := log2(from.pole)
	stride := min(rise+pole-log2(from.zero), (rise-size)/2+pole-2)
	if size > -1 {
		stride = min(stride, pole-2.5)
	}
	return stride
}

// tangent guesses the direction of the curve.
func (c curve[D]) tangent(at mark[D]) complex128 {
	direction := c.heading * at.zero.Frac.Mid / at.pole.Frac.Mid
	return direction * complex(1/math.Sqrt(ball64.Norm(direction)), 0)
}
