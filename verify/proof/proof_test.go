package proof_test

import (
	"context"
	"fmt"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/green"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/proof"
)

const fine = ball.Prec(400)

// chebyshev returns a problem whose solution is known: the zeros of T_n as centers
// have its extrema as saddles, and there the product is 2^(1-n).
func chebyshev(n int, heights bool) (problem proof.Problem, centers, saddles []ball.Ball) {
	for k := 1; k < 2*n; k++ {
		_, cos := fine.SinCos(fine.Quo(fine.Mul(fine.Pi(), fine.Int(k)), fine.Int(2*n)))
		switch {
		case k%2 == 1:
			centers = append(centers, cos.Neg())
			problem.Exponents, problem.Counts = append(problem.Exponents, fine.Quo(fine.Int(1), fine.Int(n))), append(problem.Counts, 1)
		case heights:
			saddles, problem.Heights = append(saddles, cos.Neg()), append(problem.Heights, ball.Pow2(1-n))
		default:
			saddles, problem.Levels = append(saddles, cos.Neg()), append(problem.Levels, fine.Quo(fine.Log(ball.Pow2(1-n)), fine.Int(n)))
		}
	}
	return problem, centers, saddles
}

func disturb(t *rapid.T, xs []ball.Ball, bits int) []ball.Ball {
	out := make([]ball.Ball, len(xs))
	for k, x := range xs {
		out[k] = fine.Add(x, fine.Int(rapid.IntRange(-8, 8).Draw(t, "error")).Ldexp(-bits-3)).Mid()
	}
	return out
}

func TestCentersRefusesOrHoldsTheTruth(t *testing.T) {
	proved, refused := 0, 0
	rapid.Check(t, func(t *rapid.T) {
		problem, centers, saddles := chebyshev(rapid.IntRange(1, 12).Draw(t, "n"), rapid.Bool().Draw(t, "heights"))
		bits := rapid.OneOf(rapid.IntRange(2, 24), rapid.IntRange(2, 200))
		balls, err := proof.Centers(t.Context(), ball.Prec(bits.Draw(t, "precision")), problem,
			disturb(t, centers, bits.Draw(t, "centers")), disturb(t, saddles, bits.Draw(t, "saddles")))
		if err != nil {
			require.True(t, loop.WantsMore(err), err)
			refused++
			return
		}
		proved++
		for k, center := range centers {
			require.True(t, balls[k].Overlaps(center), "%v misses %v", balls[k], center)
		}
	})
	assert.Greater(t, 10*min(proved, refused), proved+refused, "both outcomes must occur")
}

func TestCentersIsTight(t *testing.T) {
	problem, centers, saddles := chebyshev(30, true)
	balls, err := proof.Centers(t.Context(), 200, problem, centers, saddles)
	require.NoError(t, err)
	assert.Less(t, balls[0].Rad().Log2(), -180)
}

// Raising every level by ε multiplies the centers by exp(ε), and the mean shifts them.
func TestWrongLevelsAndMeansGiveTheirOwnCenters(t *testing.T) {
	for _, exp := range []int{-1, -8, -20, -100} {
		problem, centers, saddles := chebyshev(6, false)
		change := ball.Pow2(exp)
		problem.Mean = change
		for j, level := range problem.Levels {
			problem.Levels[j] = fine.Add(level, change)
		}
		balls, err := proof.Centers(t.Context(), 200, problem, centers, saddles)
		require.Equal(t, exp > -10, err != nil, "at 2^%d", exp)
		for k := range balls {
			assert.True(t, balls[k].Overlaps(fine.Add(fine.Mul(centers[k], fine.Exp(change)), change)))
		}
	}
}

func TestRadiiOfTheDataReachTheResult(t *testing.T) {
	problem, centers, saddles := chebyshev(4, false)
	problem.Levels[1] = problem.Levels[1].Widen(ball.Pow2(-40))
	balls, err := proof.Centers(t.Context(), 200, problem, centers, saddles)
	require.NoError(t, err)
	assert.GreaterOrEqual(t, balls[0].Rad().Log2(), -41)
}

func TestARadiusBelowFloat64IsNotZero(t *testing.T) {
	const p = ball.Prec(8000)
	half, miss := ball.Pow2(-1), ball.Pow2(-5000)
	problem := proof.Problem{Exponents: []ball.Ball{half, half}, Levels: []ball.Ball{{}}} // centers ±1
	balls, err := proof.Centers(t.Context(), p, problem, []ball.Ball{p.Sub(p.Int(-1), miss), p.Add(p.Int(1), miss)}, []ball.Ball{{}})
	require.NoError(t, err)
	assert.True(t, balls[1].Overlaps(p.Int(1)) && balls[1].Rad().Log2() < -4990)
}

func TestMalformedProblemsAreRefused(t *testing.T) {
	problem, centers, saddles := chebyshev(3, true)
	_, err := proof.Centers(t.Context(), 100, problem, []ball.Ball{centers[2], centers[1], centers[0]}, saddles)
	require.Error(t, err)
	_, err = proof.Centers(t.Context(), 100, problem, centers[1:], saddles)
	require.Error(t, err)
	problem.Counts[0] = 2
	_, err = proof.Centers(t.Context(), 100, problem, centers, saddles)
	require.Error(t, err)
}

func TestSaddlesHoldTheTruth(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		problem, centers, saddles := chebyshev(rapid.IntRange(2, 9).Draw(t, "n"), true)
		balls, err := proof.Saddles(t.Context(), 150, problem.Exponents, centers, disturb(t, saddles, rapid.IntRange(12, 140).Draw(t, "bits")))
		require.NoError(t, err)
		for j, saddle := range saddles {
			require.True(t, balls[j].Overlaps(saddle))
		}
	})
}

// The paper's cubic with α = 1/10 has the set [-1,0.395] ∪ [0.595,1] and z_1 = 299/600.
func TestGapZerosRefusesOrHoldsTheTruth(t *testing.T) {
	at := func(top, bottom int64) ball.Ball { return fine.Rat(big.NewRat(top, bottom)) }
	truth, proved, tried := at(299, 600), 0, 0
	rapid.Check(t, func(t *rapid.T) {
		tried++
		rule, err := green.NewRule(t.Context(), ball.Prec(120), rapid.IntRange(2, 90).Draw(t, "accuracy"))
		require.NoError(t, err)
		zeros, err := proof.GapZeros(t.Context(), 120, green.Intervals[ball.Ball]{Rule: rule, Endpoints: []ball.Ball{at(-1, 1), at(395, 1000), at(595, 1000), at(1, 1)},
			Zeros: disturb(t, []ball.Ball{truth}, rapid.IntRange(1, 80).Draw(t, "bits"))})
		if err == nil {
			proved++
			require.True(t, zeros[0].Overlaps(truth))
		}
	})
	assert.Greater(t, 10*proved, tried, "proofs must occur")
}

// Between two copies of one lemniscate the map is the identity. With the centers ±1,
// -w and √(2-w²) have the same |w²-1| as w, and must never be proved.
func TestMapRefusesOtherBranches(t *testing.T) {
	const p = ball.Prec(120)
	one, half := p.Int(1), ball.Pow2(-1)
	domain := green.Domain[ball.Ball]{Edges: []ball.Ball{one.Neg(), one.Neg(), one, one}, Saddles: []ball.Ball{{}},
		Potential: green.Lemniscate[ball.Ball]{Arithmetic: p, Centers: []ball.Complex{{Re: one.Neg()}, {Re: one}}, Exponents: []ball.Ball{half, half}}}
	m := proof.Map{Prec: p, From: domain, To: domain, Levels: []ball.Ball{{}}, LogCapacity: p.Int(-3)}

	x := p.Float(0.25)
	level := domain.Level(t.Context(), x)
	image, err := m.On(t.Context(), x, level, p.Float(0.2500001))
	require.NoError(t, err)
	assert.True(t, image.Overlaps(x) && image.Accuracy() > 30)
	for _, wrong := range []ball.Ball{x.Neg(), p.Sqrt(p.Float(2 - 0.0625))} {
		image, err := m.On(t.Context(), x, level, wrong)
		assert.True(t, err != nil || image.Overlaps(x))
	}

	z := ball.Complex{Re: x, Im: half}
	target := domain.Value(t.Context(), z)
	point, err := m.Off(t.Context(), target, ball.Complex{Re: p.Float(0.2500001), Im: half})
	require.NoError(t, err)
	assert.True(t, point.Re.Overlaps(x) && point.Im.Overlaps(half))
	for _, wrong := range []ball.Complex{p.Complex().Neg(z), p.Complex().Conj(z), {Re: x.Neg(), Im: half}} {
		_, err := m.Off(t.Context(), target, wrong)
		assert.Error(t, err)
	}
}

func ExampleCenters() {
	p, half := ball.Prec(100), ball.Pow2(-1)
	problem := proof.Problem{Exponents: []ball.Ball{half, half}, Levels: []ball.Ball{p.Log(p.Int(3))}}
	for _, guess := range []float64{3.000001, 30} {
		centers, err := proof.Centers(context.Background(), p, problem, []ball.Ball{p.Float(-guess), p.Float(guess)}, []ball.Ball{{}})
		fmt.Println(err == nil && centers[1].Overlaps(p.Int(3)), err)
	}
	// Output:
	// true <nil>
	// false the residual is too large for the gaps between the centers
}
