package algo

import (
	"context"

	"mpwalsh/mp"
	"mpwalsh/mp/loop"
)

// half returns the arithmetic for stationary points and corrections, which need
// only half of the accuracy.
func half[T any](ar mp.Arithmetic[T], accuracy int) mp.Arithmetic[T] {
	return ar.WithPrec(min(ar.Prec(), accuracy/2+guardBits))
}

const guardBits = 10

// correctionArithmetic returns low with the further bits that cancel when the
// corrections of two close centers are subtracted.
func correctionArithmetic[T any](ar, low mp.Arithmetic[T], centers []T) mp.Arithmetic[T] {
	shortest, longest := exponentRange(low, gapsOf(low, centers))
	return ar.WithPrec(min(ar.Prec(), low.Prec()+max(longest-shortest-guardBits, 0)))
}

// gapsOf returns the distances between neighbouring centers.
func gapsOf[T any](ar mp.Arithmetic[T], centers []T) (gaps []T) {
	for k := 1; k < len(centers); k++ {
		gaps = append(gaps, ar.Sub(centers[k], centers[k-1]))
	}
	return gaps
}

// exponentRange returns the least and the greatest binary exponent, and zeros for no numbers.
func exponentRange[T any](ar mp.Arithmetic[T], xs []T) (least, greatest int) {
	for i, x := range xs {
		if _, exp := ar.Frexp(x); i == 0 {
			least, greatest = exp, exp
		} else {
			least, greatest = min(least, exp), max(greatest, exp)
		}
	}
	return least, greatest
}

// roomIn returns the distance from w to the nearer end of gap j. It is the measure of a
// saddle's error, as a center of small weight draws the saddle close.
func roomIn[T any](ar mp.Arithmetic[T], centers []T, j int, w T) T {
	left, right := ar.Sub(w, centers[j]), ar.Sub(centers[j+1], w)
	if ar.Less(right, left) {
		return right
	}
	return left
}

// saddle returns the zero w of h = Σ m_k/(w-a_k) between a_j and a_(j+1), to
// within 2^-tolerance of its distance to the nearer one, and the curvature D = -h′
// there. It is Newton's method from guess, kept in a bracket. The function sums
// gives h and D.
func saddle[T any](ar mp.Arithmetic[T], sums func(T) (T, T), centers []T, j int, guess T, tolerance int) (w, curvature T) {
	left, right := centers[j], centers[j+1]
	w = guess
	for range 100 + tolerance {
		if !ar.Less(left, w) || !ar.Less(w, right) {
			w = mp.Midpoint(ar, left, right)
		}
		var h T
		h, curvature = sums(w)
		step := ar.Quo(h, curvature)
		next := ar.Add(w, step)
		if !ar.Finite(next) || !ar.Less(ar.Ldexp(roomIn(ar, centers, j, w), -tolerance), ar.Abs(ar.Sub(next, w))) {
			return next, curvature
		}
		if ar.Sign(step) > 0 {
			left = w
		} else {
			right = w
		}
		w = next
	}
	return w, curvature
}

// polish is saddle in at most two sums, for a guess that has a third of the bits. It
// reports false for a worse guess. The second step is about the square of the first, and
// the curvature is extrapolated over it with an error of about their product.
func polish[T any](ar mp.Arithmetic[T], sums func(T) (T, T), centers []T, j int, guess T, tolerance int) (w, curvature T, ok bool) {
	room := roomIn(ar, centers, j, guess)
	if ar.Sign(room) <= 0 {
		return guess, curvature, false
	}
	h, before := sums(guess)
	first := ar.Quo(h, before)
	w = ar.Add(guess, first)
	if ar.Less(ar.Abs(first), ar.Ldexp(room, -tolerance)) {
		return w, before, true
	}
	if !ar.Less(ar.Abs(first), ar.Ldexp(room, -tolerance/3-4)) {
		return w, before, false
	}
	h, curvature = sums(w)
	second := ar.Quo(h, curvature)
	return ar.Add(w, second), ar.Add(curvature, ar.Mul(ar.Sub(curvature, before), ar.Quo(second, first))), true
}

// solveCauchy solves -Σ_k m_k·δ_k/(w_j-a_k) = f_j with Σ m_k·δ_k = 0, where the w_j
// are the saddles of the a_k for the weights m. By partial fractions,
// δ_k = Σ_j f_j/(D_j·(a_k-w_j)), so no matrix is formed.
func solveCauchy[T any](ctx context.Context, ar mp.Arithmetic[T], at Iterate[T], curvatures, f []T) ([]T, error) {
	weights, solution := make([]T, len(f)), make([]T, len(at.Centers))
	for j := range f {
		weights[j] = ar.Quo(f[j], curvatures[j])
	}
	sums := cauchySums(ar, at.Saddles, weights)
	return solution, loop.Each(ctx, len(solution), func(k int) error {
		solution[k] = sums(at.Centers[k])
		return nil
	})
}

// cauchySums is ar.Cauchy without the squares, which some arithmetics can leave out.
func cauchySums[T any](ar mp.Arithmetic[T], points, weights []T) func(x T) T {
	if fast, ok := ar.(interface {
		CauchySums(points, weights []T) func(x T) T
	}); ok {
		return fast.CauchySums(points, weights)
	}
	sums := ar.Cauchy(points, weights)
	return func(x T) T {
		sum, _ := sums(x)
		return sum
	}
}

// Sensitivity returns the change of the centers, to first order, for each of
// several changes of the levels at a fixed mean.
func Sensitivity[T any](ctx context.Context, ar mp.Arithmetic[T], exponents []T, solution Iterate[T], changes [][]T) ([][]T, error) {
	curvatures, responses := make([]T, len(solution.Saddles)), make([][]T, len(changes))
	sums := ar.Cauchy(solution.Centers, exponents)
	for j, w := range solution.Saddles {
		_, curvatures[j] = sums(w)
	}
	for i, change := range changes {
		if len(change) != len(curvatures) {
			return nil, ErrComponents
		}
		var err error
		if responses[i], err = solveCauchy(ctx, ar, solution, curvatures, change); err != nil {
			return nil, err
		}
	}
	return responses, nil
}

// rounded returns xs in the arithmetic ar.
func rounded[T any](ar mp.Arithmetic[T], xs []T) []T {
	out, zero := make([]T, len(xs)), ar.Int(0)
	for i, x := range xs {
		out[i] = ar.Add(x, zero)
	}
	return out
}
