package green

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/require"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
)

const fine = ball.Prec(120)

func exact(xs ...float64) (balls []ball.Ball) {
	for _, x := range xs {
		balls = append(balls, fine.Float(x))
	}
	return balls
}

func point(z complex128) ball.Complex {
	return ball.Complex{Re: fine.Float(real(z)), Im: fine.Float(imag(z))}
}

func float(x ball.Ball) float64 { return mp.ToFloat64(fine, x) }

var threeEnds, threeZeros = []float64{-1, -0.7, -0.3, 0.1, 0.6, 1}, []float64{-0.55, 0.3}

// threeIntervals has a coarse rule, and comes with that rule's 4·3^(1-N).
func threeIntervals(t *testing.T) (set Intervals[ball.Ball], factor float64) {
	rule, err := NewRule(t.Context(), fine, 10)
	require.NoError(t, err)
	return Intervals[ball.Ball]{Rule: rule, Endpoints: exact(threeEnds...), Zeros: exact(threeZeros...)}, 4 * math.Pow(3, float64(1-2*len(rule.nodes)))
}

// plainSupremum is the formula in the comment of supremum.
func plainSupremum(origin int, span complex128, center, half float64) float64 {
	length, r, c := cmplx.Abs(span), half*5/3, complex(center, 0)
	square := 4 * length
	for i, end := range threeEnds {
		pole := cmplx.Sqrt(complex(end-threeEnds[origin], 0) / span)
		least := length * (cmplx.Abs(c-pole) - r) * (cmplx.Abs(c+pole) - r)
		switch inner := 0 < i && i < len(threeEnds)-1; {
		case inner && i == origin:
			square *= length*(center+r)*(center+r) + math.Abs(threeZeros[(i-1)/2]-end)
		case inner:
			square *= 1 + math.Abs(threeZeros[(i-1)/2]-end)/least
		case i != origin:
			square /= least
		}
	}
	return math.Sqrt(square)
}

// The rule is far better than its bound, so only the formula can show a part of that missing.
func TestIntegralsHaveTheRadiusOfTheirBound(t *testing.T) {
	set, factor := threeIntervals(t)
	for origin, end := range threeEnds {
		for _, span := range []complex128{0.14, -0.14, 0.1 + 0.9i} {
			route, want := set.pathFrom(origin, point(complex(end, 0)+span)), 0.0
			for _, on := range route.panels() {
				want += float(on.half) * factor * plainSupremum(origin, span, float(on.center), float(on.half))
			}
			got := []ball.Ball{route.realIntegral(t.Context(), nil)}
			if imag(span) > 0 {
				z := route.integral(t.Context())
				got = []ball.Ball{z.Re, z.Im}
			}
			for _, x := range got {
				require.InEpsilon(t, want, float(x.Rad()), 1e-5, "from end %d by %v", origin, span)
			}
		}
	}
}

// Two discs that each hold a pole give a positive product.
func TestNoBoundHoldsOnADiscWithAPole(t *testing.T) {
	set, _ := threeIntervals(t)
	route := set.pathFrom(0, point(-0.7)) // its first pole is 1
	require.True(t, route.supremum(panel[ball.Ball]{half: fine.Float(0.599)}).Finite())
	require.False(t, route.supremum(panel[ball.Ball]{half: fine.Float(0.601)}).Finite())
	route.poles[1] = fine.Complex().Neg(route.poles[1])
	require.False(t, route.supremum(panel[ball.Ball]{half: fine.Float(0.601)}).Finite())
	for _, center := range []float64{-1, 1} { // two poles on the one side, and none on the other
		route.poles[1], route.poles[2] = point(complex(center, 0)), point(complex(center, 0))
		require.False(t, route.supremum(panel[ball.Ball]{center: fine.Int(1), half: fine.Float(0.1)}).Finite())
	}

	across := set.pathFrom(0, point(-0.5))
	require.Nil(t, across.panels())
	require.False(t, across.realIntegral(t.Context(), nil).Finite())
	require.False(t, fine.Complex().Finite(across.integral(t.Context())))
}

func TestFarValuesStartAtFourAndHaveTheRulesError(t *testing.T) {
	set, factor := threeIntervals(t)
	require.False(t, set.isFar(point(3.999i)))
	z := set.Value(t.Context(), point(4.001i))
	require.InEpsilon(t, factor, float(z.Re.Rad()), 1e-5)
	require.InEpsilon(t, factor, float(z.Im.Rad()), 1e-5)
}

func TestSlopeOfIntervalsNeedsAGapOrTheHalfPlane(t *testing.T) {
	set, _ := threeIntervals(t)
	require.True(t, fine.Complex().Finite(set.Slope(point(0.2))))
	for _, z := range []ball.Complex{point(0), point(0.2 - 0.1i), {Re: fine.Float(0.2), Im: ball.Ball{}.Widen(ball.Pow2(-9))}} {
		require.False(t, fine.Complex().Finite(set.Slope(z)), z)
	}
	for _, x := range []ball.Ball{fine.Int(0), fine.Float(0.6), fine.Float(0.55).Widen(fine.Float(0.1)), fine.Float(0.15).Widen(fine.Float(0.1)), fine.NaN()} {
		_, outside := Domain[ball.Ball]{Edges: set.Endpoints}.Gap(fine, x)
		require.False(t, outside, x)
	}
}
