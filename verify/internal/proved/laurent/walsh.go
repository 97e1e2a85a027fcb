package laurent

import (
	"slices"

	"mpwalsh/mp"
)

// A set enters by the series z·W′(z). Its coefficients are the moments of exp(W)/z, and
// those of the equilibrium measure.

// Preimage returns n terms of z·W′ = z·P′/(d·√(P²-1)), for P of the degree d, highest coefficient first.
func (r Ring[T]) Preimage(coefficients []mp.Complex[T], n int) []mp.Complex[T] {
	degree, inverse := len(coefficients)-1, r.plane.Inv(coefficients[0])
	p, slope := r.zeros(n), r.zeros(n)
	p[0].Re, slope[0].Re = r.ar.Int(1), r.ar.Int(1)
	for j := 1; j < min(n, degree+1); j++ {
		p[j] = r.mul(coefficients[j], inverse)
		slope[j] = r.over(r.plane.Scale(p[j], r.ar.Int(degree-j)), degree)
	}
	square := r.Mul(p, p)
	if 2*degree < n {
		square[2*degree] = r.plane.Sub(square[2*degree], r.mul(inverse, inverse))
	}
	return r.Mul(slope, r.Series(r.Combine([]T{r.ar.Float(-0.5)}, [][]mp.Complex[T]{r.Moments(square)})))
}

// Intervals returns n terms of z·W′ = z·R/√H.
func (r Ring[T]) Intervals(ends, critical []T, n int) []mp.Complex[T] {
	return r.Series(r.Combine([]T{r.ar.Int(1), r.ar.Float(-0.5)}, [][]mp.Complex[T]{r.PowerSums(critical, n), r.PowerSums(ends, n)}))
}

// Walsh is the map at infinity.
type Walsh[T any] struct {
	// Map is the f with Φ(z) = z·f, so that c_k is Map[k+1].
	Map []mp.Complex[T]
	// Factors holds the moments of each (Φ(z)-a_k)/z.
	Factors [][]mp.Complex[T]
}

// Walsh solves Σ m_k·log(Φ(z)-a_k) = W(z) term by term, in O(ℓn²) operations. It needs at
// least two moments of the set.
//
// The series (Φ(z)-a_k)/z differ only in their term -a_k·x. So Newton's identity for each has the
// same unknown, and their moments sum to the set's.
func (r Ring[T]) Walsh(moments []mp.Complex[T], exponents []T, centers []mp.Complex[T]) Walsh[T] {
	w := Walsh[T]{Map: r.zeros(len(moments))}
	w.Map[0].Re = r.ar.Int(1)
	for _, center := range centers {
		own := r.zeros(len(moments))
		own[1] = center
		w.Factors = append(w.Factors, own)
	}
	known := r.zeros(len(centers))
	for n := 2; n < len(moments); n++ {
		r.each(len(centers), n, func(k int) {
			known[k] = r.plane.Sub(r.dot(w.Factors[k], w.Map, n, 1, n-2), r.mul(w.Factors[k][n-1], centers[k]))
		})
		common := moments[n]
		for k, m := range exponents {
			common = r.plane.Add(common, r.plane.Scale(known[k], m))
		}
		w.Map[n] = r.over(common, -n)
		for k := range centers {
			w.Factors[k][n] = r.plane.Sub(common, known[k])
		}
	}
	return w
}

// Faber returns the polynomial part of ∏(Φ(z)-a_k) over a sequence of indices, highest
// coefficient first. The map needs more terms than the sequence has.
func (r Ring[T]) Faber(w Walsh[T], sequence []int) []mp.Complex[T] {
	uses := slices.Repeat([]T{r.ar.Int(0)}, len(w.Factors))
	for _, k := range sequence {
		uses[k] = r.ar.Add(uses[k], r.ar.Int(1))
	}
	return r.Series(r.Combine(uses, w.Factors)[:len(sequence)+1])
}

// Recurrence returns the h for which b_(k+1) = z·b_k - Σ h[k][j]·b_j over j ≤ k, for a sequence of
// centers α. It takes the series of Ψ = Φ⁻¹, with two more terms than the sequence has.
//
// With u_k = (w-α_1)…(w-α_k), z·b_k + e_k is the image of the polynomial part of Ψ·u_k under the linear
// map u_j → b_j. Here e_k is the residue of u_k·Ψ′.
func (r Ring[T]) Recurrence(inverse, sequence []mp.Complex[T]) (h [][]mp.Complex[T]) {
	if len(sequence) == 0 {
		return nil
	}
	// Ψ·u_k is u_(k+1) + Σ whole[j]·u_j + Σ tail[n]/w^(n+1), and u_k·Ψ′ has the tail slope.
	whole, tail, slope := []mp.Complex[T]{sequence[0]}, slices.Clone(inverse[2:]), r.zeros(len(inverse)-2)
	for n := 1; n < len(slope); n++ {
		slope[n] = r.plane.Scale(tail[n-1], r.ar.Int(-n))
	}
	for k, alpha := range sequence {
		row := slices.Clone(whole)
		row[0] = r.plane.Sub(row[0], slope[0])
		if h = append(h, row); k+1 == len(sequence) || r.ctx.Err() != nil {
			break
		}
		// (w-α)·u_j = u_(j+1) + (α_(j+1)-α)·u_j
		next := append([]mp.Complex[T]{tail[0]}, whole...)
		for j, c := range append(whole, r.plane.Real(r.ar.Int(1))) {
			next[j] = r.plane.Add(next[j], r.mul(c, r.plane.Sub(sequence[j], alpha)))
		}
		for n := range len(tail) - 1 {
			tail[n], slope[n] = r.plane.Sub(tail[n+1], r.mul(alpha, tail[n])), r.plane.Sub(slope[n+1], r.mul(alpha, slope[n]))
		}
		whole, tail, slope = next, tail[:len(tail)-1], slope[:len(slope)-1]
	}
	return h
}
