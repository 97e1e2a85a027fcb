package exterior

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/ball64"
	"mpwalsh/verify/internal/proved/arith/fixed"
)

const fine = ball.Prec(256)

var plane = fine.Complex()

func exactly(z complex128) ball.Complex {
	return ball.Complex{Re: fine.Float(real(z)), Im: fine.Float(imag(z))}
}

func float(x ball.Ball) float64 { return math.Ldexp(x.Frexp()) }

func meets(a, b ball.Complex) bool { return a.Re.Overlaps(b.Re) && a.Im.Overlaps(b.Im) }

// requireNear wants a radius below 2^exp.
func requireNear(t require.TestingT, got, want ball.Complex, exp int) {
	require.True(t, plane.Finite(want) && meets(got, want) && got.Re.Rad().Log2() < exp, "%v, not %v", got, want)
}

// cutAt is a field whose roundings are far below its tails.
func cutAt(accuracy int) Fine { return Fine{fixed.AtLeast(192), accuracy} }

// With equal positive σ, y is (1-σ·x)^-b, and y/(1-σ·x) has one power more. All their coefficients are positive.
func TestCutoffBoundsTheTail(t *testing.T) {
	for _, c := range []struct {
		sigma, power      float64
		factors, accuracy int
	}{{0.75, 2, 1, 4}, {0.75, 2, 6, 60}, {0.5, 1, 30, 20}, {0.5, 1e-9, 1, 10}, {1e-12, 2, 1, 10}} {
		count, tail := cutoff(c.accuracy, slices.Repeat([]float64{c.sigma}, c.factors), slices.Repeat([]float64{c.power}, c.factors))
		assert.Less(t, float(tail), math.Ldexp(1.01, -c.accuracy))
		for extra := range 2 {
			sum, term := 0.0, 1.0
			for k := range 2000 {
				if k >= count {
					sum += term
				}
				term *= c.sigma * (c.power*float64(c.factors) + float64(extra+k)) / float64(k+1)
			}
			assert.Less(t, 2*sum, float(tail), c)
		}
	}
	// Cauchy's estimate is generous in any example, so it is held to its formula. Here ρ = 7/4, and the factor is at most 64.
	count, tail := cutoff(0, []float64{0.5}, []float64{2})
	assert.GreaterOrEqual(t, float(tail), 2*64*8*math.Pow(1.75, -float64(count))/(1-1/1.75))
	for _, c := range [][2]float64{{0.76, 1}, {0.5, 2.1}, {math.NaN(), 1}, {0.5, math.NaN()}} {
		_, tail := cutoff(20, []float64{0.1, c[0], 0.1}, []float64{1, c[1], 1})
		assert.False(t, tail.Finite(), c)
	}
}

func TestCoarseMeetsFine(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f, c := cutAt(100), Coarse{}
		draw := func(count int, size float64) (fines []fixed.Complex, roughs []ball64.Complex) {
			for range count {
				z := cmplx.Rect(size*rapid.Float64Range(0.1, 1).Draw(t, "size"), rapid.Float64Range(-1.5, 1.5).Draw(t, "angle"))
				fines, roughs = append(fines, f.Exact(z)), append(roughs, c.Exact(z))
			}
			return fines, roughs
		}
		sigmas, roughSigmas := draw(3, 0.7)
		powers, roughPowers := draw(3, 2)
		weights, roughWeights := draw(6, 0.99)
		terms, sums := f.Product(t.Context(), sigmas, powers, weights, true)
		roughTerms, roughSums := c.Product(t.Context(), roughSigmas, roughPowers, roughWeights, true)
		want := append(slices.Concat(terms, sums), f.Series(weights)(sigmas[0]), f.Fractions(f.Exact(-1), sigmas, powers), f.Log(powers[0]), f.LogAbs(powers[0]))
		for i, got := range append(slices.Concat(roughTerms, roughSums), c.Series(roughWeights)(roughSigmas[0]),
			c.Fractions(c.Exact(-1), roughSigmas, roughPowers), c.Log(roughPowers[0]), c.LogAbs(roughPowers[0])) {
			requireNear(t, c.Ball(got), want[i].Ball(), -36)
		}
	})
}

// An arc's map is ξ = (u²+1)/(u-p), with p = -i·γ/√(1+γ²). For γ = ±¾, that is p = ∓3i/5.
func arcTruth(bulge float64, v ball.Complex) (ratio, slope, log ball.Complex) {
	pole := ball.Complex{Im: fine.Quo(fine.Float(-bulge), fine.Float(1.25))}
	top, bottom := plane.Add(exactly(1), plane.Mul(v, v)), plane.Sub(exactly(1), plane.Mul(pole, v))
	return plane.Quo(top, bottom), plane.Quo(plane.Sub(plane.Ldexp(bottom, 1), top), plane.Mul(bottom, bottom)), plane.Sub(plane.Log(top), plane.Log(bottom))
}

func checkArc[D Number[D]](t *testing.T, f Field[D], deepest, exp int) {
	for _, bulge := range []float64{0.75, -0.75, 0} {
		m, size := Arc(fine, fine.Float(bulge))
		require.True(t, size.Overlaps(fine.Float(math.Hypot(1, bulge)/2)))
		a := NewAtlas(t.Context(), f, m)
		for _, direction := range []complex128{0.8 + 0.6i, -1} {
			for _, size := range []float64{0, 0.498, 0.5, 0.6, 0.9, 1 - math.Ldexp(1, -deepest)} {
				v := direction * complex(size, 0)
				at := a.At(f.Exact(v))
				ratio, slope, log := arcTruth(bulge, exactly(v))
				requireNear(t, f.Ball(at.Ratio), ratio, exp)
				requireNear(t, f.Ball(at.Slope), slope, exp)
				requireNear(t, f.Ball(a.Log(at)), log, exp)
			}
		}
		for _, v := range []complex128{1, -1.001i, 3, 1e100, cmplx.NaN()} {
			at := a.At(f.Exact(v))
			assert.False(t, f.Rough(at.Ratio).Finite() || f.Rough(at.Slope).Finite() || f.Rough(a.Log(at)).Finite(), v)
		}
	}
}

func TestAnAtlasHoldsTheMapOfAnArc(t *testing.T) {
	checkArc(t, cutAt(16), 12, -4)
	checkArc(t, cutAt(70), 4, -60)
	checkArc(t, Coarse{}, 8, -28)
}

// skewed puts the center of the first chart at some multiple of where it belongs.
type skewed struct {
	Fine
	by *complex128
}

func (f skewed) Snap(x fixed.Complex, exp int) (fixed.Complex, any) {
	x, *f.by = x.Mul(f.Exact(*f.by)), 1
	return f.Fine.Snap(x, exp)
}

// Series takes any x, as that of Coarse does.
func (f skewed) Series(terms []fixed.Complex) func(fixed.Complex) fixed.Complex {
	return func(x fixed.Complex) fixed.Complex {
		sum := f.Exact(0)
		for _, term := range slices.Backward(terms) {
			sum = sum.Mul(x).Add(term)
		}
		return sum
	}
}

func TestAChartMustHoldItsPoint(t *testing.T) {
	m, _ := Arc(fine, fine.Float(0.75))
	for by, isGood := range map[complex128]bool{1: true, 1i: false} {
		first := by
		a := NewAtlas(t.Context(), skewed{cutAt(16), &first}, m)
		assert.Equal(t, isGood, a.At(a.Field.Exact(0.8)).Slope.Finite(), by)
	}
}

func TestDepthIsBelowTheDistanceFromTheCircle(t *testing.T) {
	m, _ := Arc(fine, ball.Ball{})
	a := NewAtlas(t.Context(), Coarse{}, m)
	assert.InDelta(t, 0.4995, a.Depth(ball64.Exact(1.5i), 1), 0.0005)
	assert.InDelta(t, 0.2495, a.Depth(ball64.Real(-0.75), -1), 0.0005)
	assert.Less(t, a.Depth(ball64.Complex{Mid: 1.5, Rad: 0.1}, 1), 0.4)
	for _, x := range []ball64.Complex{ball64.Real(0.9), ball64.Real(1), {Mid: 1.5, Rad: 0.5}, ball64.Undefined} {
		assert.False(t, a.Depth(x, 1) > 0, x)
	}
}

// From a tip, a segment has ξ = u+2+1/u. So 1/ξ is Koebe's function, for which the quarter is sharp.
func TestInvertHoldsTheSolutionOrRefuses(t *testing.T) {
	m, _ := Arc(fine, ball.Ball{})
	m.Shift = exactly(2)
	f, scale := cutAt(40), exactly(0.5+0.25i)
	a := NewAtlas(t.Context(), f, m)
	invert := func(xi ball.Complex, guess complex128) (fixed.Complex, Value[fixed.Complex]) {
		return a.Invert(f.Of(plane.Mul(scale, xi)), f.Of(scale), f.Exact(guess))
	}
	for _, v := range []complex128{0.01, 0.03i, 0.66, -0.7 + 0.2i} {
		xi := plane.Add(plane.Add(exactly(v), plane.Inv(exactly(v))), m.Shift)
		for _, miss := range []complex128{0, 1e-6, 1e-6i, 0.1, -v, 1/v - v, cmplx.NaN()} {
			if got, at := invert(xi, v+miss); got.Finite() || cmplx.Abs(miss) < 1e-5 {
				requireNear(t, got.Ball(), exactly(v), math.Ilogb(64*cmplx.Abs(miss)+1e-9))
				requireNear(t, at.Ratio.Ball(), plane.Mul(xi, exactly(v)), 4)
			}
		}
	}
	for _, guess := range []complex128{0, 0.5i, 0.99i} {
		got, at := invert(exactly(2), guess)
		assert.False(t, got.Finite() || at.Ratio.Finite(), "a point of the shape, from %v", guess)
	}
}
