package proof_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/verify/proof"
)

func exact(xs ...float64) (balls []ball.Ball) {
	for _, x := range xs {
		balls = append(balls, fine.Float(x))
	}
	return balls
}

func radiusOf(x ball.Ball) float64 { return mp.ToFloat64(fine, x.Rad()) }

// theorem evaluates the theorem of docs/proof.md in float64, for levels that the guesses miss
// by 10⁻⁴ and a mean that they meet.
func theorem(m, a, w []float64) (problem proof.Problem, rho, r float64, misses []float64) {
	problem, r = proof.Problem{Exponents: exact(m...), Mean: mp.Dot(fine, exact(m...), exact(a...))}, math.Inf(1)
	for j := range w {
		var h, sum float64
		for k := range a {
			h, sum = h+m[k]/(w[j]-a[k]), sum+m[k]*math.Log(math.Abs(w[j]-a[k]))
		}
		d := (m[j] + m[j+1]) / ((a[j+1] - a[j]) * (a[j+1] - a[j]))
		s := min(w[j]-a[j], a[j+1]-w[j]) - math.Abs(h)/d
		rho, r, misses = rho+4*(1e-4+h*h/(2*d))/(d*s), min(r, s/4), append(misses, math.Abs(h)/d)
		problem.Levels = append(problem.Levels, fine.Float(sum+1e-4))
	}
	return problem, rho, r, misses
}

func TestRadiiAreThoseOfTheTheorem(t *testing.T) {
	for _, c := range []struct{ m, a, w []float64 }{
		{[]float64{0.25, 0.25, 0.5}, []float64{-2, 0, 3}, []float64{-1.22, 1.23}},
		{[]float64{0.5, 0.25, 0.25}, []float64{-3, 0, 2}, []float64{-1.23, 1.22}},
	} {
		problem, rho, r, misses := theorem(c.m, c.a, c.w)
		byHeights := problem
		byHeights.Levels, byHeights.Counts = nil, []int{int(4 * c.m[0]), 1, int(4 * c.m[2])}
		for _, level := range problem.Levels {
			byHeights.Heights = append(byHeights.Heights, fine.Exp(level.Ldexp(2)))
		}
		wide := exact(c.a...)
		wide[0] = wide[0].Widen(ball.Pow2(-4))
		for _, q := range []proof.Problem{problem, byHeights} {
			for _, want := range []float64{rho, 0.999 * r, 1.001 * r} {
				q.Mean = fine.Add(problem.Mean, fine.Float(want-rho))
				centers, err := proof.Centers(t.Context(), 100, q, wide, exact(c.w...))
				require.Equal(t, want > r, err != nil, "ρ = %v, r = %v", want, r)
				for _, center := range centers {
					require.InEpsilon(t, want, radiusOf(center), 1e-5)
				}
			}
		}
		saddles, err := proof.Saddles(t.Context(), 100, problem.Exponents, exact(c.a...), exact(c.w...))
		require.NoError(t, err)
		for j, saddle := range saddles {
			require.InEpsilon(t, misses[j], radiusOf(saddle), 1e-5)
		}
	}
}

// Far outside the gap h is small too. Near a center, the saddle may be anywhere.
func TestASaddleMustKeepWithinItsGap(t *testing.T) {
	problem := proof.Problem{Exponents: exact(0.5, 0.5), Levels: exact(0)}
	for _, guess := range []float64{-100, -0.3, 0.3, 100} {
		_, err := proof.Saddles(t.Context(), 100, problem.Exponents, exact(-1, 1), exact(guess))
		require.ErrorContains(t, err, "between its centers")
		_, err = proof.Centers(t.Context(), 100, problem, exact(-1, 1), exact(guess))
		require.ErrorContains(t, err, "between its centers")
	}
}

func TestEachHypothesisOnTheDataIsChecked(t *testing.T) {
	halves := exact(0.5, 0.5)
	for _, c := range []struct {
		refusal string
		problem proof.Problem
	}{
		{"not proved positive", proof.Problem{Exponents: exact(0, 1), Levels: exact(0)}},
		{"sum to 1", proof.Problem{Exponents: exact(0.75, 0.75), Levels: exact(0)}},
		{"ℓ-1 levels", proof.Problem{Exponents: halves, Levels: exact(0, 0)}},
		{"ℓ-1 levels", proof.Problem{}},
		{"ℓ-1 levels", proof.Problem{Exponents: halves, Counts: []int{1, 1, 1}, Heights: exact(1)}},
		{"must be positive", proof.Problem{Exponents: halves, Counts: []int{0, 1}, Heights: exact(1)}},
		{"differ from the counts", proof.Problem{Exponents: halves, Counts: []int{1, 2}, Heights: exact(1)}},
		{"must be positive", proof.Problem{Exponents: halves, Counts: []int{-1, -1}, Heights: exact(1)}},
		{"overflow", proof.Problem{Exponents: halves, Counts: []int{math.MaxInt, math.MaxInt}, Heights: exact(1)}},
	} {
		_, err := proof.Centers(t.Context(), 100, c.problem, exact(-1, 1), exact(0))
		require.ErrorContains(t, err, c.refusal)
	}
	_, err := proof.Centers(t.Context(), 100, proof.Problem{Exponents: exact(1), Mean: fine.NaN()}, exact(0), nil)
	require.Error(t, err)
	_, err = proof.Saddles(t.Context(), 100, exact(0, 1), exact(-1, 1), exact(0))
	require.ErrorContains(t, err, "positive exponents")
	for _, sizes := range [][2]int{{3, 1}, {2, 0}, {1, 1}} {
		centers, saddles := exact(-1, 1, 3)[:sizes[0]], exact(0)[:sizes[1]]
		_, err = proof.Centers(t.Context(), 100, proof.Problem{Exponents: halves, Levels: exact(0)}, centers, saddles)
		require.ErrorContains(t, err, "ℓ centers")
		_, err = proof.Saddles(t.Context(), 100, halves, centers, saddles)
		require.ErrorContains(t, err, "ℓ increasing centers")
	}
	_, err = proof.Saddles(t.Context(), 100, exact(0.25, 0.25, 0.5), exact(-1, 1), exact(0))
	require.ErrorContains(t, err, "ℓ increasing centers")
	_, err = proof.Saddles(t.Context(), 100, halves, exact(1, -1), exact(0))
	require.ErrorContains(t, err, "increasing centers")
}

// The theorem must hold for the worst exponents and centers in their balls.
func TestWideDataCountAtTheirWorst(t *testing.T) {
	const slack = 0x1p-6
	wide := []ball.Ball{fine.Float(0.5).Widen(fine.Float(slack)), fine.Float(0.5).Widen(fine.Float(slack))}
	saddles, err := proof.Saddles(t.Context(), 100, wide, exact(-1, 1), exact(0))
	require.NoError(t, err)
	require.GreaterOrEqual(t, radiusOf(saddles[0]), 2*slack/((1-2*slack)/4))

	// The gap is far steeper than its bound, so the saddle misses by little. But it may be beyond the center.
	for _, side := range []float64{-1, 1} {
		near := fine.Float(side * 0.001).Widen(fine.Float(0.000999))
		centers, exponents := []ball.Ball{near, fine.Int(1)}, exact(1e-9, 0.001)
		if side > 0 {
			centers, exponents = []ball.Ball{fine.Int(-1), near}, exact(0.001, 1e-9)
		}
		_, err = proof.Saddles(t.Context(), 100, exponents, centers, exact(0))
		require.ErrorContains(t, err, "between its centers")
	}
}
