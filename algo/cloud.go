package algo

import (
	"math"

	"mpwalsh/mp"
)

// cloud measures distances to some points: in float64 where that tells them apart,
// and otherwise in their own arithmetic.
type cloud[T any] struct {
	ar      mp.Arithmetic[T]
	points  []mp.Complex[T]
	shadows []complex128
}

func newCloud[T any](ar mp.Arithmetic[T], points []mp.Complex[T]) cloud[T] {
	c := cloud[T]{ar, points, make([]complex128, len(points))}
	for k, point := range points {
		c.shadows[k] = shadow(ar, point)
	}
	return c
}

// resolution is the least squared distance from z that shadows measure well.
func resolution(z complex128) float64 { return norm(z)*0x1p-80 + 0x1p-900 }

// logDistance returns about log2 of the distance from z, whose shadow is given, to point k.
func (c cloud[T]) logDistance(z mp.Complex[T], at complex128, k int) float64 {
	if square := norm(at - c.shadows[k]); square > resolution(at) && square < 0x1p900 {
		return math.Log2(square) / 2
	}
	return logAbs(c.ar, mp.Over(c.ar).Sub(z, c.points[k]))
}

// nearest returns the point nearest to z but for skip, and log2 of its distance.
func (c cloud[T]) nearest(z mp.Complex[T], skip int) (index int, distance float64) {
	at, least := shadow(c.ar, z), math.Inf(1)
	index = none
	for k, other := range c.shadows {
		if square := norm(at - other); k != skip && (square < least || index == none) {
			index, least = k, square
		}
	}
	if index == none {
		return none, math.Inf(1)
	}
	distance = c.logDistance(z, at, index)
	if limit := 4 * resolution(at); least <= limit {
		for k, other := range c.shadows {
			if k != skip && norm(at-other) <= limit {
				if own := c.logDistance(z, at, k); own < distance {
					index, distance = k, own
				}
			}
		}
	}
	return index, distance
}
