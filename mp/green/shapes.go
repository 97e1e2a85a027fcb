package green

import "mpwalsh/mp"

// Shape is bounded by the curve Center + A·u + B/u for |u| = 1, with |B| ≤ |A|. A disc has
// B = 0, and a segment |B| = |A|.
type Shape[T any] struct{ Center, A, B mp.Complex[T] }

// Sample describes W at a point.
type Sample[T any] struct {
	// Rest is W - Σ m_k·log(z-Center_k), which has no branches.
	Rest, Slope mp.Complex[T]
	// Clearances bound the distance to each shape from below. All else holds only if they are positive.
	Clearances []T
}

// Support returns the greatest Re(conj(normal)·(z-Center)) on the curve for |u| = radius.
func (s Shape[T]) Support(ar mp.Arithmetic[T], normal mp.Complex[T], radius T) T {
	plane := mp.Over(ar)
	outer, inner := plane.Mul(plane.Conj(normal), s.A), plane.Mul(normal, plane.Conj(s.B))
	return plane.Abs(plane.Add(plane.Scale(outer, radius), plane.Scale(inner, ar.Quo(ar.Int(1), radius))))
}
