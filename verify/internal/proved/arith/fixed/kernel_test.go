package fixed

import (
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"mpwalsh/mp/ball"
)

func plainNested(terms []ball.Complex, picks []int, factors, derivatives []ball.Complex) (sum, slope ball.Complex) {
	product, derivative := exactly(1), exactly(0)
	for n, i := range picks {
		product, derivative = plane.Mul(product, factors[i]), plane.Add(plane.Mul(derivative, factors[i]), plane.Mul(product, derivatives[i]))
		sum, slope = plane.Add(sum, plane.Mul(terms[n], product)), plane.Add(slope, plane.Mul(terms[n], derivative))
	}
	return sum, slope
}

func TestNestedHoldsThePlainSum(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, blurred := drawPrec(t), rapid.IntRange(0, 5).Draw(t, "blurred")
		picks := rapid.SliceOfN(rapid.IntRange(0, 2), 0, 40).Draw(t, "picks")
		top, decay := rapid.SampledFrom([]int{0, -4, -5, -60, 59, 60, 64}).Draw(t, "top"), rapid.SampledFrom([]int{0, 3, 40}).Draw(t, "decay")
		terms, trueTerms := make([]Complex, len(picks)), make([]ball.Complex, len(picks))
		for n := range terms {
			terms[n], trueTerms[n] = draw(t, p, top-n*decay, blurred != 0)
		}
		var factors, derivatives [3]Complex
		var trueFactors, trueDerivatives [3]ball.Complex
		for i := range factors {
			if exp := rapid.SampledFrom([]int{0, 0, -1, -15, -70}).Draw(t, "size"); exp < 0 {
				factors[i], trueFactors[i] = draw(t, p, exp, blurred != 1)
			} else {
				factors[i], trueFactors[i] = blur(t, p.Exact(rapid.SampledFrom([]complex128{1, -1, 1i, -1i, 0, 0.6 - 0.8i, 1.01, -1.01i}).Draw(t, "factor")), blurred != 1)
			}
			derivatives[i], trueDerivatives[i] = draw(t, p, rapid.SampledFrom([]int{0, -30, 1, 70}).Draw(t, "steep"), blurred != 2)
		}
		want, wantSlope := plainNested(trueTerms, picks, trueFactors[:], trueDerivatives[:])
		nested := p.NewNested(terms, picks)
		alone, _ := nested.At(factors[:], nil)
		sum, slope := nested.At(factors[:], derivatives[:])
		if p.Bits() > 1000 && !slope.Finite() { // a part above 1 moves by more units than a float64 holds
			return
		}
		requireHolds(t, alone, want, "alone")
		requireHolds(t, sum, want, "sum")
		requireHolds(t, slope, wantSlope, "slope")
	})
}

// checkPowers takes a series in one factor, and moves all numbers to the right.
func checkPowers(t *testing.T, name string, terms []Complex, f, derivative Complex) (sum, slope Complex) {
	t.Helper()
	picks, truth := make([]int, len(terms)), make([]ball.Complex, len(terms))
	for n, c := range terms {
		truth[n] = c.rim(1)
	}
	want, wantSlope := plainNested(truth, picks, []ball.Complex{f.rim(1)}, []ball.Complex{derivative.rim(1)})
	nested := grid.NewNested(terms, picks)
	sum, _ = nested.At([]Complex{f}, nil)
	requireHolds(t, sum, want, name)
	sum, slope = nested.At([]Complex{f}, []Complex{derivative})
	requireHolds(t, sum, want, name)
	requireHolds(t, slope, wantSlope, name)
	return sum, slope
}

func TestNestedAddsEachError(t *testing.T) {
	one, steep := disc(1, 0), disc(1023, 0)
	last := func(c Complex) []Complex { return append(slices.Repeat([]Complex{disc(0, 0)}, 63), c) }
	large := disc(complex(math.Sqrt(0.5), math.Sqrt(0.5))*1.0076, 0)
	checkPowers(t, "a term", last(disc(1, 1e12)), large, steep)
	checkPowers(t, "a factor", last(one), disc(0.9999, 1e12), steep)
	checkPowers(t, "a large factor", last(one), disc(1.0076*(0.96+0.28i), 1e12), steep)
	checkPowers(t, "a part above 1", last(one), disc(1.0076, 0), steep)
	checkPowers(t, "a derivative", last(one), large, disc(1, 1e12))
	for _, c := range []complex128{1, 0x1p-113} { // a factor 0 ends the sum, but not its slope
		_, slope := grid.NewNested([]Complex{disc(0, 0), disc(c, 0)}, []int{0, 1}).At([]Complex{disc(0, 0), one}, []Complex{one, one})
		requireHolds(t, slope, exactly(c), "a small factor")
	}
	for exp := 50; exp < 66; exp++ {
		checkPowers(t, "the top word", slices.Repeat([]Complex{disc(complex(math.Ldexp(0.999, exp-8), 0), 0)}, 256), disc(1.0019, 0), disc(0.999, 0))
		checkPowers(t, "a sum that grows", last(disc(complex(math.Ldexp(0.999, exp), 0), 0)), large, one)
	}
	// The cuts are far below their bound in any example, so the radius is held to its formula.
	sum, slope := checkPowers(t, "cuts", slices.Repeat([]Complex{one}, 10), disc(0.3+0.4i, 0), steep)
	step := 1.5 * float64(2*(128/bits.UintSize+1)+6)
	assert.InEpsilon(t, 20*step+1, sum.rad, 1e-9)
	assert.InEpsilon(t, 20*1024*(22*step+2), slope.rad, 1e-9)
}

func TestNestedKeepsEnoughTerms(t *testing.T) {
	nested := grid.NewNested(slices.Repeat([]Complex{disc(1, 0)}, 1000), make([]int, 1000))
	for _, size := range []float64{0x1p-20, 0.999 / 512, 0.5, 0.8} {
		for spare := range 21 {
			n := nested.kept([]float64{size}, spare)
			assert.Less(t, 1+float64(n)*math.Log2(size)+math.Log2(float64(1000-n))+128, float64(-spare))
			assert.Less(t, n, 600)
		}
	}
}

func TestNestedRefuses(t *testing.T) {
	one, nan := disc(1, 0), disc(0.5, math.NaN())
	for name, c := range map[string][3]Complex{
		"a large factor": {one, disc(1.06, 0), one}, "a wide factor": {one, disc(0.5, 0x1p128), one}, "no factor": {one, nan, one},
		"no derivative": {one, one, nan}, "no term": {nan, disc(0, 0), one}, "an infinite term": {grid.undefined(), disc(0, 0), one},
	} {
		sum, slope := grid.NewNested(slices.Repeat(c[:1], 10), make([]int, 10)).At(c[1:2], c[2:])
		assert.False(t, sum.Finite() || slope.Finite(), name)
	}
}

func TestMultiplyErrsByAStep(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, m := drawPrec(t), rapid.IntRange(1, 9).Draw(t, "words")
		used, shift := rapid.IntRange(1, m).Draw(t, "used"), rapid.SampledFrom([]int{0, 5, 64}).Draw(t, "shift")
		z, truth := draw(t, p, shift, true)
		var f fraction
		require.Zero(t, f.set(z, shift, slices.Repeat([]uint{12345}, 3*m), new(big.Int)))
		part := func() ([]uint, ball.Ball) {
			x, words := drawPart(t, used*bits.UintSize-2), make([]uint, used)
			twos(words, x)
			words[used-1] ^= topBit
			require.Zero(t, x.Cmp(integer(words)))
			require.Zero(t, x.Cmp(integer(grow(slices.Clone(words)))))
			return words, ball.New(x, -p.Bits()-shift)
		}
		var s offset
		var value ball.Complex
		s.re, value.Re = part()
		s.im, value.Im = part()
		product := offset{make([]uint, used), make([]uint, used)}
		product.multiply(s, &f)
		requireHolds(t, Complex{re: integer(product.re), im: integer(product.im), rad: stepError(used), prec: p}, plane.Mul(value, truth))
	})
}

// The coefficient of t^i in K^p is binomial(p+i-1, i)·(1-σ)^p·σ^i.
func checkBlend(t require.TestingT, p Prec, terms []Complex, truth []ball.Complex, share uint, n int) []Complex {
	sums, sigma := p.Blend(terms, share, n), fine.Float(float64(share)/Whole)
	require.Len(t, sums, n+1)
	want, power := make([]ball.Complex, n+1), fine.Int(1)
	for k, c := range truth {
		power = fine.Mul(power, fine.Sub(fine.Int(1), sigma))
		for i, weight := 0, power; i <= n; i++ {
			want[i] = plane.Add(want[i], plane.Scale(c, weight))
			weight = fine.Quo(fine.Mul(fine.Mul(weight, sigma), fine.Int(k+i+1)), fine.Int(i+1))
		}
	}
	for i, sum := range sums {
		requireHolds(t, sum, want[i], i)
	}
	return sums
}

func TestBlendHoldsTheClosedForm(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, count, isExact := drawPrec(t), rapid.IntRange(0, 12).Draw(t, "count"), rapid.Bool().Draw(t, "exact")
		top := rapid.SampledFrom([]int{0, -1, -2, -3, -60, -1200, 63}).Draw(t, "top")
		terms, truth := make([]Complex, count), make([]ball.Complex, count)
		for k := range terms {
			terms[k], truth[k] = draw(t, p, top, isExact)
		}
		checkBlend(t, p, terms, truth, rapid.SampledFrom([]uint{1, 777, Whole / 2, 40001, Whole - 1}).Draw(t, "share"), rapid.IntRange(0, 12).Draw(t, "degree"))
	})
}

func TestBlendAddsEachError(t *testing.T) {
	for _, c := range []Complex{disc(0.3+0.7i, 0), disc(0.3, 1e9), disc(0.03, 0), disc(0.03i, 0)} {
		sums := checkBlend(t, grid, slices.Repeat([]Complex{c}, 30), slices.Repeat([]ball.Complex{c.rim(1)}, 30), 1, 5)
		assert.GreaterOrEqual(t, sums[0].rad, 1.5*35)
	}
	assert.False(t, grid.Blend([]Complex{disc(0, math.NaN())}, 1, 1)[1].Finite())
}

func BenchmarkNested(b *testing.B) {
	for _, length := range []int{128, 256, 1024} {
		p, terms, picks := AtLeast(length), make([]Complex, 200), make([]int, 200)
		third := p.Exact(1).Quo(p.Exact(3))
		factors := []Complex{p.Exact(cmplx.Rect(2.99, 1)).Mul(third), p.Exact(cmplx.Rect(2.99, 2)).Mul(third)}
		for n := range terms {
			terms[n], picks[n] = p.Exact(cmplx.Rect(math.Ldexp(1, -n*length/250), float64(n))).Mul(third), n%2
		}
		nested := p.NewNested(terms, picks)
		b.Run(fmt.Sprint("kernel/", length), func(b *testing.B) {
			for b.Loop() {
				nested.At(factors, nil)
			}
		})
		b.Run(fmt.Sprint("plain/", length), func(b *testing.B) {
			for b.Loop() {
				sum := p.Exact(0)
				for n, c := range slices.Backward(terms) {
					sum = sum.Add(c).Mul(factors[picks[n]])
				}
			}
		})
	}
}
