package fit

import (
	"context"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp"
	"mpwalsh/mp/green"
)

func discsIn[T any](ar mp.Arithmetic[T], radius float64, centers ...complex128) (r Result[T]) {
	for _, center := range centers {
		r.Shapes = append(r.Shapes, green.Shape[T]{Center: pointOf(ar, center), A: pointOf(ar, complex(radius, 0)), B: pointOf(ar, 0)})
	}
	return r
}

// Two segments of one line, with the ends ±a and ±b, have the capacity √(b²-a²)/2.
func segmentsIn[T any](ar mp.Arithmetic[T], a, b float64) (r Result[T], capacity T) {
	quarter := pointOf(ar, complex(0, (b-a)/4))
	for _, sign := range []float64{-1, 1} {
		r.Shapes = append(r.Shapes, green.Shape[T]{Center: pointOf(ar, complex(0, sign*(a+b)/2)), A: quarter, B: quarter})
	}
	return r, ar.Ldexp(ar.Sqrt(ar.Mul(ar.Float(b-a), ar.Float(b+a))), -1)
}

func solvesSegments[T any](t *testing.T, ar mp.Arithmetic[T], accuracy int) {
	for _, a := range []float64{0.5, 0x1p-6, 0x1p-14} {
		start, capacity := segmentsIn(ar, a, 1)
		r, err := Solve(t.Context(), ar, start, accuracy)
		require.NoError(t, err)
		assert.GreaterOrEqual(t, r.Accuracy, accuracy)
		assert.InDelta(t, 0, mp.ToFloat64(ar, ar.Sub(r.LogCapacity, ar.Log(capacity))), math.Ldexp(1, -accuracy), a)
		assert.InDelta(t, 0, math.Sqrt(norm(shadowOf(ar, r.Mean(ar)))), math.Ldexp(8, -accuracy), a)
	}
}

func TestOneSolverServesEveryArithmetic(t *testing.T) {
	solvesSegments(t, mp.Float64{}, 30)
	solvesSegments(t, mp.Big(128), 70)
}

// Powers of 1/u would need 20,000 terms for this. Unit discs about ±cosh α have the capacity π·sinh α/(2α).
func TestANeckNeedsFewTerms(t *testing.T) {
	const alpha = 1e-3
	middle := complex(math.Cosh(alpha), 0)
	r, err := Solve(t.Context(), mp.Float64{}, discsIn(mp.Float64{}, 1, -middle, middle), 30)
	require.NoError(t, err)
	assert.InDelta(t, math.Log(math.Pi*math.Sinh(alpha)/(2*alpha)), r.LogCapacity, 1e-9)
	assert.Less(t, len(r.Coefficients[0]), 100)
}

// Powers of 1/u gain at least a bit a term on these discs, whatever the model says.
func TestAModelThatFailsLateGivesWayToPowers(t *testing.T) {
	r, err := Solve(t.Context(), mp.Float64{}, discsIn(mp.Float64{}, 0.25, 0, 0.75), 30)
	require.NoError(t, err)
	b := r.bases[0].clone()
	require.False(t, b.isPlain)
	b.level, b.promised = -700, 40
	b.observe(nil, []complex128{complex(1, 0)}, -710, -750)
	before := len(b.picks)
	b.extend(-750)
	assert.InDelta(t, 38, len(b.picks)-before, 4)
	assert.Equal(t, make([]int, len(b.picks)-before), b.picks[before:])
}

func TestFarShapesNeedNoDenseBlock(t *testing.T) {
	r, err := Solve(t.Context(), mp.Float64{}, discsIn(mp.Float64{}, 0.25, 1, 1i, -1, -1i), 40)
	require.NoError(t, err)
	assert.Empty(t, r.layout.close)
	assert.InDeltaSlice(t, []float64{0.25, 0.25, 0.25, 0.25}, r.Exponents, 1e-11)
}

func TestAGapBeyondFloat64NamesItsPair(t *testing.T) {
	_, err := Solve(t.Context(), mp.Float64{}, discsIn(mp.Float64{}, 0.25, 1i, 0, 0.5+1e-15), 20)
	var pair *CloseError
	require.ErrorAs(t, err, &pair)
	assert.ElementsMatch(t, []int{1, 2}, []int{pair.First, pair.Second})
}

func TestAnEndedContextStopsTheSolver(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := Solve(ctx, mp.Float64{}, discsIn(mp.Float64{}, 0.25, 1, -1), 40)
	assert.ErrorIs(t, err, context.Canceled)
}

func TestTheStraitThatClosesARingIsFound(t *testing.T) {
	chain := []strait{{k: 0, i: 1}, {k: 2, i: 3}, {k: 1, i: 2}}
	_, isClosed := hole(chain, 4)
	assert.False(t, isClosed)
	last, isClosed := hole(append(chain, strait{k: 3, i: 0}), 4)
	assert.True(t, isClosed)
	assert.Equal(t, 3, last.k)
}
