package algo

import (
	"math/big"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"mpwalsh/mp"
)

func pointsIn[T any](ar mp.Arithmetic[T], zs ...complex128) (points []mp.Complex[T]) {
	for _, z := range zs {
		points = append(points, fromShadow(ar, z))
	}
	return points
}

// agree tests that two points differ by less than 2^-bits of the first.
func agree[T any](t require.TestingT, ar mp.Arithmetic[T], want, got mp.Complex[T], bits int) {
	assert.Less(t, logAbs(ar, mp.Over(ar).Sub(want, got)), logAbs(ar, want)-float64(bits))
}

func kernelsAgree[T any](t *rapid.T, ar mp.Arithmetic[T]) {
	part := rapid.IntRange(-1000, 1000)
	var zs []complex128
	var counts []int
	for range rapid.IntRange(2, 30).Draw(t, "points") {
		zs, counts = append(zs, complex(float64(part.Draw(t, "re"))/7, float64(part.Draw(t, "im"))/7)), append(counts, rapid.IntRange(1, 40).Draw(t, "count"))
	}
	plane, points := mp.Over(ar), pointsIn(ar, zs...)
	z, skip := fromShadow(ar, complex(rapid.SampledFrom([]float64{200, 1e9}).Draw(t, "z"), 0.3)), rapid.IntRange(none, 1).Draw(t, "skip")
	want, wantSum := plainFactors(ar, points, counts)(z, skip)
	got, gotSum := factors(ar, points, counts)(z, skip)
	agree(t, ar, plane.Real(ar.Int(1)), got.over(plane, want).plain(plane), ar.Prec()-14)
	agree(t, ar, wantSum, gotSum, ar.Prec()-14)
	origins := pointsIn(ar, make([]complex128, len(counts))...)
	power, powerSum := plainFactors(ar, origins, counts)(z, skip)
	got, gotSum = factors(ar, origins, counts)(z, skip)
	agree(t, ar, plane.Real(ar.Int(1)), got.over(plane, power).plain(plane), ar.Prec()-14)
	agree(t, ar, powerSum, gotSum, ar.Prec()-14)
	weights := make([]mp.Complex[T], len(counts))
	for k, count := range counts {
		weights[k] = fromShadow(ar, complex(0, float64(count)))
	}
	agree(t, ar, plane.Mul(wantSum, fromShadow(ar, 1i)), poleSum(ar, z, points, weights, skip), ar.Prec()-14)
	agree(t, ar, plane.Mul(wantSum, fromShadow(ar, 1i)), poles(ar, points, weights)(z, skip), ar.Prec()-14)
	ratios := make([]mp.Complex[T], len(points))
	for k, point := range points {
		ratios[k] = plane.Ldexp(plane.Add(point, fromShadow(ar, 2048)), -11)
	}
	sums := powerSums(ar, ratios, reals(ar, counts), 5)
	for i, sum := range plainPowerSums(ar, ratios, reals(ar, counts), 5) {
		agree(t, ar, sum, sums[i], ar.Prec()-14)
	}
}

func TestTunedKernelsAgreeWithThePlainOnes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		kernelsAgree(t, mp.Float64{})
		kernelsAgree(t, mp.Big(rapid.IntRange(40, 400).Draw(t, "bits")))
	})
}

// binomial is z⁵+2i, from zeros that are only roughly right.
func binomial[T any](ar mp.Arithmetic[T]) PlanePreimage[T] {
	set := PlanePreimage[T]{Lead: Scaled[T]{Frac: fromShadow(ar, 1)}, Mean: fromShadow(ar, 0), Counts: ones(5),
		Critical: []CriticalPoint[T]{{fromShadow(ar, 0), 4, Scaled[T]{Frac: fromShadow(ar, 2i)}, true}}}
	for k := range 5 {
		set.Zeros = append(set.Zeros, fromShadow(ar, cmplx.Rect(1.15, -0.314+1.2566*float64(k))))
	}
	return set
}

func solvesTheBinomial[T any](t *testing.T, ar mp.Arithmetic[T]) PlaneResult[T] {
	result, err := binomial(ar).Solve(t.Context(), ar, 0)
	require.NoError(t, err)
	for k, want := range Binomial(ar, 5, fromShadow(ar, 1), fromShadow(ar, 2i), fromShadow(ar, 0)) {
		agree(t, ar, want, result.Centers[k], ar.Prec()-6)
	}
	return result
}

func TestThePathEndsAtTheClosedForm(t *testing.T) {
	solvesTheBinomial(t, mp.Float64{})
	rough := solvesTheBinomial(t, mp.Big(53))
	for _, bits := range []int{200, 2000} {
		ar := mp.Big(bits + 32)
		fine, err := RefinePlane(t.Context(), ar, binomial[*big.Float](ar).Problem(ar, ones(5)), rough, bits)
		require.NoError(t, err)
		agree(t, ar, solvesTheBinomial(t, ar).Centers[3], fine.Centers[3], bits-2)
	}
}

// P = z²(z-3)+1/2 has the critical values 1/2 and -7/2, and Theorem 3.1 gives its centers.
func TestThePathMergesTheZerosOfAComponent(t *testing.T) {
	ar := mp.Float64{}
	value := func(v complex128) Scaled[float64] { return Scaled[float64]{Frac: fromShadow(ar, v)} }
	set := PlanePreimage[float64]{Lead: value(1), Mean: fromShadow(ar, 1), Zeros: pointsIn(ar, -0.384, 0.442, 2.942), Counts: ones(3),
		Critical: []CriticalPoint[float64]{{fromShadow(ar, 0), 1, value(0.5), false}, {fromShadow(ar, 2), 1, value(-3.5), true}}}
	result, err := set.Solve(t.Context(), ar, 0)
	require.NoError(t, err)
	assert.Equal(t, []int{2, 1}, result.Counts)
	for k, want := range TwoComponents(ar, Preimage[float64]{Counts: []int{2, 1}, Lead: 1, Mean: 1, Values: []float64{3.5}}) {
		assert.InDelta(t, 0, cmplx.Abs(shadow(ar, want)-shadow(ar, result.Centers[k])), 1e-14)
	}
}

func TestPlaneSolversRefuseBadProblems(t *testing.T) {
	ar := mp.Float64{}
	_, err := PlaneNewton(t.Context(), ar, PlaneProblem[float64]{}, PlaneIterate[float64]{}, 0)
	require.ErrorIs(t, err, ErrComponents)
	set := binomial[float64](ar)
	_, err = PlaneNewton(t.Context(), ar, set.Problem(ar, ones(5)), PlaneIterate[float64]{pointsIn(ar, 1, 1, 2, 3, 4), pointsIn(ar, 0)}, 0)
	require.ErrorIs(t, err, ErrDiverged)
	_, err = PlanePreimage[float64]{}.Solve(t.Context(), ar, 0)
	require.Error(t, err)
	_, err = PlaneMap[float64]{}.At(t.Context(), fromShadow(ar, 1))
	require.Error(t, err)
}
