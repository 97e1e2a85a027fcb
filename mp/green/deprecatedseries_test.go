package green

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
)

func alone(t *testing.T, a, b complex128) *Evaluator[ball.Ball] {
	e, err := Series[ball.Ball]{Shapes: []Shape[ball.Ball]{{A: point(a), B: point(b)}}, Exponents: exact(1), Terms: make([][]ball.Complex, 1)}.In(fine)
	require.NoError(t, err)
	return e
}

// Along an axis the tangent gives the distance itself, which is negative within the shape.
func TestClearanceIsTheDistanceAlongTheAxes(t *testing.T) {
	const turn = 0.6 + 0.8i
	for _, b := range []float64{0, 0.25, 1} {
		e := alone(t, turn, turn*complex(b, 0))
		require.InDelta(t, 3-(1+b), float(e.At(point(3 * turn)).Clearances[0]), 1e-12)
		require.InDelta(t, 0.5-(1-b), float(e.At(point(0.5i * turn)).Clearances[0]), 1e-12)
	}
}

func TestSupportIsTheGreatestProjection(t *testing.T) {
	const a, b, normal = 1 + 0.5i, 0.2 - 0.4i, 0.3 + 2i
	for _, radius := range []float64{0.8, 1.5} {
		want := 0.0
		for angle := 0.0; angle < 2*math.Pi; angle += 0.001 {
			u := cmplx.Rect(radius, angle)
			want = max(want, real(cmplx.Conj(normal)*(a*u+b/u)))
		}
		require.InEpsilon(t, want, float(alone(t, a, b).Shapes[0].Support(fine, point(normal), fine.Float(radius))), 1e-6)
	}
}

func TestOnlyFarDiscsAreTranslated(t *testing.T) {
	require.True(t, alone(t, 0.3, 0).isFarDisc(0, point(1i), fine.Float(0.299)))
	require.False(t, alone(t, 0.3, 0).isFarDisc(0, point(1i), fine.Float(0.301)))
	require.False(t, alone(t, 0.15, 0).isFarDisc(0, point(0.5i), fine.Float(0.151)))
	for _, b := range []complex128{0.01, 0.01i} {
		require.False(t, alone(t, 0.1, b).isFarDisc(0, point(1i), fine.Float(0.1)))
	}
}

// plainShape is a shape with its share of a series, in complex128.
type plainShape struct {
	center, a, b complex128
	exponent     float64
	terms        []complex128
}

// rest is its share of W, less m·log(z-center).
func (s plainShape) rest(z complex128) complex128 {
	zeta := z - s.center
	au := zeta * (1 + cmplx.Sqrt(1-4*s.a*s.b/(zeta*zeta))) / 2
	sum := complex(s.exponent, 0) * cmplx.Log(au/zeta)
	for p, term := range s.terms {
		sum += term * cmplx.Pow(s.a/au, complex(float64(p+1), 0))
	}
	return sum
}

// The five have far and near discs, so both ways to sum are used.
var fiveShapes = []plainShape{
	{1 + 1i, 0.3 + 0.4i, 0.2i, 0.3, []complex128{0.1 + 0.2i, -0.05i}},
	{-2, 0.5i, 0, 0.2, []complex128{0.3, 0.1i, 0.02}},
	{-2 + 1.2i, 0.4, 0, 0.1, nil},
	{3 - 2i, 0.6, 0, 0.25, []complex128{-0.2 + 0.1i}},
	{-4i, 0.7, 0.1, 0.15, []complex128{0.1}},
}

func fiveSeries() Series[ball.Ball] {
	series := Series[ball.Ball]{LogCapacity: fine.Float(0.75), Terms: make([][]ball.Complex, len(fiveShapes))}
	for k, s := range fiveShapes {
		series.Shapes, series.Exponents = append(series.Shapes, Shape[ball.Ball]{point(s.center), point(s.a), point(s.b)}), append(series.Exponents, fine.Float(s.exponent))
		for _, term := range s.terms {
			series.Terms[k] = append(series.Terms[k], point(term))
		}
	}
	return series
}

func fiveRests(z complex128) (rest complex128) {
	for _, s := range fiveShapes {
		rest += s.rest(z)
	}
	return rest
}

func TestASampleIsThePlainSum(t *testing.T) {
	e, err := fiveSeries().In(fine)
	require.NoError(t, err)
	const z, h = 0.2 - 0.7i, 1e-5
	slope, mean := (fiveRests(z+h)-fiveRests(z-h))/(2*h), complex(0, 0)
	for _, s := range fiveShapes {
		slope += complex(s.exponent, 0) / (z - s.center)
		if mean += complex(s.exponent, 0) * s.center; s.terms != nil {
			mean -= s.terms[0] * s.a
		}
	}
	assertNear(t, fiveRests(z), e.At(point(z)).Rest)
	assertNear(t, slope, e.At(point(z)).Slope)
	assertNear(t, mean, fiveSeries().Mean(fine))
	require.InDelta(t, cmplx.Abs(z+2)-0.5, float(e.At(point(z)).Clearances[1]), 1e-12)
}

func TestResidualsAreThePlainSumsOnEachBoundary(t *testing.T) {
	e, err := fiveSeries().In(fine)
	require.NoError(t, err)
	residuals, err := e.Residuals(t.Context(), []int{7, 7, 3, 8, 5})
	require.NoError(t, err)
	for k, own := range fiveShapes {
		for n, got := range residuals[k] {
			u := cmplx.Rect(1, 2*math.Pi*float64(n)/float64(len(residuals[k])))
			z := own.center + own.a*u + own.b/u
			want := real(fiveRests(z)) - 0.75
			for _, s := range fiveShapes {
				want += s.exponent * math.Log(cmplx.Abs(z-s.center))
			}
			require.InDelta(t, want, float(got), 1e-12, "shape %d, sample %d", k, n)
			require.Less(t, got.Rad().Log2(), -90)
		}
	}
}

func TestASeriesWithoutItsDataIsRefused(t *testing.T) {
	few, none := fiveSeries(), fiveSeries()
	few.Exponents, none.Terms = few.Exponents[1:], nil
	for _, series := range []Series[ball.Ball]{few, none} {
		_, err := series.In(fine)
		require.False(t, err == nil || series.Mean(fine).Re.Finite())
	}
	_, empty := Series[ball.Ball]{}.In(fine)
	_, bare := fiveSeries().In(nil)
	require.True(t, empty != nil && bare != nil)
	for _, e := range []*Evaluator[ball.Ball]{nil, {}} {
		_, err := e.Residuals(t.Context(), nil)
		require.False(t, err == nil || e.At(point(9)).Rest.Re.Finite())
	}
	for _, counts := range [][]int{nil, {0}, {maxSamples + 1}} {
		_, err := alone(t, 1, 0).Residuals(t.Context(), counts)
		require.Error(t, err)
	}
}
