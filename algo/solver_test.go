package algo_test

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"mpwalsh/algo"
	"mpwalsh/mp"
	"mpwalsh/mp/poly"
)

const fiveIntervals = "26z^5 + 5z^4 - 32z^3 - 5z^2 + 7z + 1/2"

// prepare goes from an expression with one zero in each component to the paper's start.
func prepare[T any](t *testing.T, ar mp.Arithmetic[T], expression string) (algo.Problem[T], algo.Iterate[T]) {
	e, err := poly.Parse(t.Context(), expression)
	require.NoError(t, err)
	var p algo.Polynomial[T]
	for k := range e.Poly.Degree() + 1 {
		p.Coefficients = append(p.Coefficients, ar.Rat(e.Poly.Coefficient(k).Re()))
	}
	critical, err := p.Critical(t.Context(), ar)
	require.NoError(t, err)
	set, err := p.Preimage(ar, critical, slices.Repeat([]int{1}, e.Poly.Degree()))
	require.NoError(t, err)
	endpoints, err := p.Endpoints(t.Context(), ar, critical, set)
	require.NoError(t, err)
	return set.Problem(ar), algo.StartAtMidpoints(ar, endpoints)
}

func TestKammererReproducesThePaper(t *testing.T) {
	for _, form := range []algo.Form{algo.Stable, algo.AsPublished} {
		for expression, steps := range map[string]int{fiveIntervals: 4, "1.05T_10(z)": 5, "1.05T_20(z)": 6} {
			problem, start := prepare(t, mp.Float64{}, expression)
			result, err := algo.Kammerer(t.Context(), mp.Float64{}, problem, start, form)
			require.NoError(t, err)
			assert.InDelta(t, steps, result.Steps, 1, expression)
			assert.Len(t, result.History, result.Steps+2)
			if expression == fiveIntervals {
				assert.InDeltaSlice(t, []float64{-0.957893296657925, -0.570567929561560, -0.079252067054220, 0.464367835203743, 0.951037765762270}, result.Centers, 1e-14)
			}
		}
	}
}

func TestBothIterationsReachTheChebyshevCentersInBig(t *testing.T) {
	const ar = mp.Big(300)
	problem, start := prepare(t, ar, "1.05T_9(z)")
	want := algo.Chebyshev(ar, 9, ar.Rat(big.NewRat(21, 20)))
	kammerer, err := algo.Kammerer(t.Context(), ar, problem, start, algo.Stable)
	require.NoError(t, err)
	newton, err := algo.Newton(t.Context(), ar, problem, start, 0)
	require.NoError(t, err)
	assert.Len(t, newton.History, newton.Steps+1)
	for k, center := range want {
		assert.Less(t, mp.ToFloat64(ar, mp.MaxAbs(ar, ar.Sub(center.Re, kammerer.Centers[k]), ar.Sub(center.Re, newton.Centers[k]))), 1e-85)
	}
}

// The levels are made from chosen centers, by bisection and plain sums.
func TestNewtonRecoversCentersFromEquallySpacedPoints(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		count := rapid.IntRange(1, 25).Draw(t, "count")
		centers, start, mass := make([]float64, count), make([]float64, count), 0.0
		problem := algo.Problem[float64]{Exponents: make([]float64, count)}
		for k := range centers {
			if start[k] = float64(k); k > 0 {
				centers[k] = centers[k-1] + math.Exp(float64(rapid.IntRange(-40, 40).Draw(t, "gap"))/10)
			}
			problem.Exponents[k] = float64(rapid.IntRange(1, 300).Draw(t, "weight"))
			mass += problem.Exponents[k]
		}
		for k := range centers {
			problem.Exponents[k] /= mass
			problem.Mean += problem.Exponents[k] * centers[k]
		}
		sum := func(term func(d float64) float64, w float64) (total float64) {
			for k, a := range centers {
				total += problem.Exponents[k] * term(w-a)
			}
			return total
		}
		for j := range count - 1 {
			left, right := centers[j], centers[j+1]
			for range 45 {
				if w := (left + right) / 2; sum(func(d float64) float64 { return 1 / d }, w) > 0 {
					left = w
				} else {
					right = w
				}
			}
			problem.Levels = append(problem.Levels, sum(func(d float64) float64 { return math.Log(math.Abs(d)) }, left))
		}
		result, err := algo.Newton(t.Context(), mp.Float64{}, problem, algo.Iterate[float64]{Centers: start}, 0)
		require.NoError(t, err)
		require.InDeltaSlice(t, centers, result.Centers, 1e-9*(1+centers[count-1]))
	})
}

func TestBadProblemsAreErrors(t *testing.T) {
	good, start := prepare(t, mp.Float64{}, fiveIntervals)
	for name, spoil := range map[string]func(p *algo.Problem[float64], s *algo.Iterate[float64]){
		"no exponents": func(p *algo.Problem[float64], _ *algo.Iterate[float64]) { p.Exponents = nil },
		"short levels": func(p *algo.Problem[float64], _ *algo.Iterate[float64]) { p.Levels = p.Levels[1:] },
		"NaN":          func(p *algo.Problem[float64], _ *algo.Iterate[float64]) { p.Mean = math.NaN() },
		"disorder":     func(_ *algo.Problem[float64], s *algo.Iterate[float64]) { s.Centers = []float64{0, 2, 1, 3, 4} },
	} {
		problem, from := good, start
		spoil(&problem, &from)
		_, err := algo.Newton(t.Context(), mp.Float64{}, problem, from, 0)
		require.Error(t, err, name)
		_, err = algo.Kammerer(t.Context(), mp.Float64{}, problem, from, algo.Stable)
		require.Error(t, err, name)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := algo.Newton(ctx, mp.Float64{}, good, start, 0)
	require.ErrorIs(t, err, context.Canceled)
}

// The intervals [-2,-0.2] and [0.2,2] have the centers ±1.1.
func ExampleNewton() {
	ar := mp.Float64{}
	problem := algo.Problem[float64]{Exponents: []float64{0.5, 0.5}, Levels: []float64{math.Log(1.1)}}
	result, err := algo.Newton(context.Background(), ar, problem, algo.Iterate[float64]{Centers: []float64{0, 1}}, 0)
	fmt.Printf("%.12f %v\n", result.Centers, err)
	// Output: [-1.100000000000 1.100000000000] <nil>
}

func ExampleKammerer() {
	ar := mp.Float64{}
	set := algo.Preimage[float64]{Counts: []int{2, 2}, Lead: 1, Values: []float64{math.Pow(1.01, 4)}} // (z²-1.01²)²
	start := algo.StartAtMidpoints(ar, []float64{-1.42, -0.14, 0.14, 1.42})
	result, err := algo.Kammerer(context.Background(), ar, set.Problem(ar), start, algo.Stable)
	fmt.Printf("%.12f after %d step, %v\n", result.Centers, result.Steps, err)
	// Output: [-0.902773914956 0.902773914956] after 1 step, <nil>
}
