package green_test

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/green"
)

const p = ball.Prec(300)

func decimals(t *testing.T, texts ...string) []ball.Ball {
	var balls []ball.Ball
	for _, text := range texts {
		d, err := ball.ParseDecimal(text)
		require.NoError(t, err)
		balls = append(balls, p.Decimal(d))
	}
	return balls
}

// A coarse rule has large errors, so this shows that the bounds cover them.
//
// For [-1,-a] ∪ [a,1] the zero of R is 0, each exponent is ½, the capacity is
// √(1-a²)/2, and W(z) = ½·log((2z²-1-a²+2√H)/4).
func TestQuadratureBoundsHoldForSymmetricIntervals(t *testing.T) {
	plane, one := p.Complex(), p.Int(1)
	for _, text := range []string{"0.5", "0.01", "1e-12", "0.999999999999"} {
		for _, accuracy := range []int{4, 12, 40, 150} {
			a := decimals(t, text)[0]
			rule, err := green.NewRule(t.Context(), p, accuracy)
			require.NoError(t, err)
			set, levels, err := green.Intervals[ball.Ball]{Rule: rule, Endpoints: []ball.Ball{one.Neg(), a.Neg(), a, one}, Zeros: []ball.Ball{{}}}.Measure(t.Context())
			require.NoError(t, err)
			check := func(name string, want, got ball.Ball) {
				assert.True(t, want.Overlaps(got) && got.Rad().Log2() < 12-accuracy, "%s, a = %s, %d bits: want %v, got %v", name, text, accuracy, want, got)
			}
			check("exponent", ball.Pow2(-1), set.Exponents[1])
			check("capacity", p.Log(p.Sqrt(p.Sub(one, p.Mul(a, a))).Ldexp(-1)), set.LogCapacity)
			check("level", p.Log(p.Add(one, a).Ldexp(-1)), levels[0])
			check("gap", ball.Ball{}, set.Across(t.Context(), 1, nil))
			for _, at := range [][2]string{{"0.3", "0.001"}, {"0.9", "2"}, {"5", "7"}, {"1", "1e-9"}} {
				parts := decimals(t, at[0], at[1])
				z := ball.Complex{Re: parts[0], Im: parts[1]}
				root := plane.Real(one)
				for _, end := range set.Endpoints {
					root = plane.Mul(root, plane.Sqrt(plane.Sub(z, plane.Real(end))))
				}
				inner := plane.Sub(plane.Ldexp(plane.Add(plane.Mul(z, z), root), 1), plane.Real(p.Add(one, p.Mul(a, a))))
				want, got := plane.Ldexp(plane.Log(plane.Ldexp(inner, -2)), -1), set.Value(t.Context(), z)
				check("Re W", want.Re, got.Re)
				check("Im W", want.Im, got.Im)
			}
		}
	}
}

// For P = z⁴+1/2 the set is a star, and W = Log z + ¼·Log((P+√(P²-1))/2z⁴) between its
// rays. Its zeros are not real, so principal arguments would be wrong left of them.
// Once it is shifted, its arms also cross the rays from 0.
func TestPreimageFollowsTheBranchPastZerosOffTheLine(t *testing.T) {
	for _, shift := range []float64{0, 3} {
		at := func(z complex128) mp.Complex[float64] { return mp.Complex[float64]{Re: real(z) + shift, Im: imag(z)} }
		set := green.Preimage[float64]{Arithmetic: mp.Float64{}, Lead: mp.Complex[float64]{Re: 1}}
		for k := range 4 {
			set.Zeros = append(set.Zeros, at(cmplx.Rect(math.Pow(0.5, 0.25), math.Pi*float64(2*k+1)/4)))
		}
		for k := range 4 {
			for _, radius := range []float64{0.05, 0.5, 1, 3} {
				z := cmplx.Rect(radius, math.Pi*(float64(k)+0.5)/4)
				value := cmplx.Pow(z, 4) + 0.5
				want := cmplx.Log(z) + cmplx.Log(value*(1+cmplx.Sqrt(1-1/(value*value)))/2/cmplx.Pow(z, 4))/4
				got := set.Value(t.Context(), at(z))
				assert.InDelta(t, 0, cmplx.Abs(want-complex(got.Re, got.Im)), 1e-9, "at %v", z)
			}
		}
	}
}

func TestSlopeIsNotFiniteOnABallThatMeetsTheSet(t *testing.T) {
	set := green.Preimage[ball.Ball]{Arithmetic: p, Lead: ball.Complex{Re: p.Int(1)}, Zeros: make([]ball.Complex, 2)} // a cross
	box := func(re float64) ball.Complex {
		return ball.Complex{Re: p.Float(re).Widen(ball.Pow2(-10)), Im: p.Float(0.5).Widen(ball.Pow2(-10))}
	}
	assert.False(t, p.Complex().Finite(set.Slope(box(0.0005))))
	assert.True(t, p.Complex().Finite(set.Slope(box(0.1))))
}

func ExampleIntervals() {
	ctx := context.Background()
	rule, _ := green.NewRule(ctx, mp.Float64{}, 53)
	set, _, _ := green.Intervals[float64]{Rule: rule, Endpoints: []float64{-1, -0.6, 0.6, 1}, Zeros: []float64{0}}.Measure(ctx)
	fmt.Printf("capacity %.12f\n", math.Exp(set.LogCapacity))
	// Output: capacity 0.400000000000
}
