package laurent

import (
	"context"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
)

func closedForms[T any](t *testing.T, ar mp.Arithmetic[T]) {
	r, plane := Over(t.Context(), ar), mp.Over(ar)
	series := func(xs ...float64) (f []mp.Complex[T]) {
		for _, x := range xs {
			f = append(f, plane.Real(ar.Float(x)))
		}
		return f
	}
	same := func(got []mp.Complex[T], want ...float64) {
		t.Helper()
		require.Len(t, got, len(want))
		for n, c := range got {
			require.InDelta(t, want[n], mp.ToFloat64(ar, c.Re), 1e-11, n)
			require.InDelta(t, 0, mp.ToFloat64(ar, c.Im), 1e-11, n)
		}
	}
	// The moments of [-2,2] are the central binomial coefficients, and Φ has the Catalan numbers.
	moments := r.Intervals([]T{ar.Int(-2), ar.Int(2)}, nil, 7)
	same(moments, 1, 0, 2, 0, 6, 0, 20)
	same(r.Preimage(series(0.5, 0), 7), 1, 0, 2, 0, 6, 0, 20)
	same(r.Preimage(series(0.5, 0, -1), 7), 1, 0, 2, 0, 6, 0, 20)
	w := r.Walsh(moments, []T{ar.Int(1)}, series(0))
	same(w.Map, 1, 0, -1, 0, -1, 0, -2)
	same(r.Invert(w.Map), 1, 0, 1, 0, 0, 0, 0)
	same(r.Faber(w, []int{0, 0, 0, 0}), 1, 0, -4, 0, 2)
	same(r.Recurrence(r.Invert(w.Map), series(0, 0, 0))[1], 2, 0)

	// ±[1,3] has the centers ±2, Φ² - 4 = z² - 5 - 4/z² + …, and b_2 = z² - 5.
	half := ar.Float(0.5)
	w = r.Walsh(r.Intervals([]T{ar.Int(-3), ar.Int(-1), ar.Int(1), ar.Int(3)}, []T{ar.Int(0)}, 5), []T{half, half}, series(-2, 2))
	same(r.Mul(w.Map, w.Map), 1, 0, -1, 0, -4)
	same(r.Faber(w, []int{0, 1}), 1, 0, -5)

	same(r.ShiftTail(series(1, 1, 0, 0), series(2)[0]), 1, 3, 8, 20)
	same(r.ShiftPolynomial(series(1, 0, 0, 1), series(2)[0]), 1, -6, 12, -7)
}

func TestClosedFormsInEveryArithmetic(t *testing.T) {
	closedForms[float64](t, mp.Float64{})
	closedForms[*big.Float](t, mp.Big(100))
	closedForms[ball.Ball](t, ball.Prec(100))
}

func TestAnEndedContextLeavesNoNumbers(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	moments := Over(ctx, ball.Prec(64)).Intervals([]ball.Ball{{}, ball.Pow2(0)}, nil, 3)
	require.False(t, moments[2].Re.Finite())
}

// For any map and any centers, b_(k+1) = z·b_k - Σ h[k][j]·b_j must give the polynomial parts of
// ∏(Φ-α). The series is long enough to be shared among the cores.
func TestTheRecurrenceGivesTheFaberPolynomialsOfComplexData(t *testing.T) {
	const terms, degree = 40, 6
	type complexes = []mp.Complex[float64]
	r, plane := Over(t.Context(), mp.Float64{}), mp.Over(mp.Float64{})
	centers, sequence := complexes{{Re: 0.5, Im: 0.25}, {Re: -0.5, Im: -0.25}}, []int{0, 1, 1, 0, 0, 1}
	// P = (2+i)·z² + 1 has z·W′ = 2z²(2+i)/(2√(P²-1)) = 1 - 1/((2+i)z²) + ….
	moments := r.Preimage(complexes{{Re: 2, Im: 1}, {}, {Re: 1}}, terms)
	require.InDelta(t, 0, plane.Abs(plane.Sub(moments[2], mp.Complex[float64]{Re: -0.4, Im: 0.2})), 1e-14)
	require.InDelta(t, 2.5, r.Preimage(complexes{{Re: 1}, {Re: -5}, {Re: 6}}, 2)[1].Re, 1e-14, "the mean of the zeros")

	w, alphas := r.Walsh(moments, []float64{0.5, 0.5}, centers), complexes{}
	for _, k := range sequence {
		alphas = append(alphas, centers[k])
	}
	const z = 0.75
	at := func(k int) (value mp.Complex[float64]) {
		for _, c := range r.Faber(w, sequence[:k]) {
			value = plane.Add(plane.Scale(value, z), c)
		}
		return value
	}
	h := r.Recurrence(r.Invert(w.Map), alphas)
	for k := range degree {
		next := plane.Scale(at(k), z)
		for j, c := range h[k] {
			next = plane.Sub(next, plane.Mul(c, at(j)))
		}
		require.InDelta(t, 0, plane.Abs(plane.Sub(next, at(k+1))), 1e-12, k)
	}
	require.Empty(t, r.Recurrence(w.Map, nil))
}
