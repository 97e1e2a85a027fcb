package algo_test

import (
	"context"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/algo"
	"mpwalsh/mp"
)

// problemOf makes the levels of chosen centers by bisection, for exponents in proportion to the weights.
func problemOf(ar mp.Big, centers, weights []*big.Float) algo.Problem[*big.Float] {
	var problem algo.Problem[*big.Float]
	mass := ar.Int(0)
	for _, weight := range weights {
		mass = ar.Add(mass, weight)
	}
	for _, weight := range weights {
		problem.Exponents = append(problem.Exponents, ar.Quo(weight, mass))
	}
	problem.Mean = mp.Dot(ar, problem.Exponents, centers)
	sums := ar.Cauchy(centers, weights)
	for j := range len(centers) - 1 {
		left, right := centers[j], centers[j+1]
		for range ar.Prec() * 3 / 4 {
			w := mp.Midpoint(ar, left, right)
			if h, _ := sums(w); h.Sign() > 0 {
				left = w
			} else {
				right = w
			}
		}
		problem.Levels = append(problem.Levels, mp.LogSum(ar, left, centers, problem.Exponents))
	}
	return problem
}

func TestContinuationRecoversLightAndCrowdedCenters(t *testing.T) {
	const ar = mp.Big(320)
	for name, c := range map[string]struct{ gaps, weights []float64 }{
		"one center":                {nil, []float64{1}},
		"light, beside the saddle":  {[]float64{0.3, 1.7}, []float64{1, 1e-20, 1}},
		"light, at the saddle":      {[]float64{1, 1e-10, 1}, []float64{1, 1e-20, 5e-20, 1}},
		"light, in a crowded group": {[]float64{1e-20, 1e-30, 1}, []float64{1, 1e-15, 3, 1}},
	} {
		centers := []*big.Float{ar.Int(-1)}
		for k, gap := range c.gaps {
			centers = append(centers, ar.Add(centers[k], ar.Float(gap)))
		}
		problem := problemOf(ar, centers, mp.Convert(mp.Float64{}, ar, c.weights))
		start, err := algo.StartByContinuation(t.Context(), ar, problem)
		require.NoError(t, err, name)
		result, err := algo.Newton(t.Context(), ar, problem, start, 200)
		require.NoError(t, err, name)
		for k, center := range centers {
			assert.InDelta(t, 0, mp.ToFloat64(ar, ar.Sub(center, result.Centers[k])), 1e-35, name)
		}
	}
}

func TestContinuationRefuses(t *testing.T) {
	problem := algo.Problem[float64]{Exponents: []float64{0.5, 1e-40, 0.5}, Levels: []float64{-1, 0}}
	_, err := algo.StartByContinuation(t.Context(), mp.Float64{}, problem)
	require.ErrorIs(t, err, algo.ErrDiverged, "too few bits for the exponent")

	problem.Exponents, problem.Levels = []float64{0.25, 0.25, 0.5}, []float64{-100, 0}
	_, err = algo.StartByContinuation(t.Context(), mp.Float64{}, problem)
	require.Error(t, err, "too few bits for the gap")

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = algo.StartByContinuation(ctx, mp.Float64{}, problem)
	require.ErrorIs(t, err, context.Canceled)
}
