package fixed

import (
	"math"
	"math/bits"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/ball64"
)

func never() bool { return false }

// timesPower multiplies a series by the binomial series of (1-σ·x)^β.
func timesPower(y []ball.Complex, sigma, power ball.Complex) []ball.Complex {
	product, binomial := make([]ball.Complex, len(y)), exactly(1)
	for j := range y {
		for k := j; k < len(y); k++ {
			product[k] = plane.Add(product[k], plane.Mul(binomial, y[k-j]))
		}
		binomial = plane.Quo(plane.Mul(plane.Mul(binomial, sigma), plane.Sub(plane.Real(fine.Int(j)), power)), plane.Real(fine.Int(j+1)))
	}
	return product
}

func requireProduct(t require.TestingT, p Prec, in [3][]Complex, truth [3][]ball.Complex) {
	want := append([]ball.Complex{exactly(1)}, make([]ball.Complex, len(in[2])-1)...)
	for i, sigma := range truth[0] {
		want = timesPower(want, sigma, truth[1][i])
	}
	terms, sums := p.Product(in[0], in[1], in[2], true, never)
	for k := range want {
		requireHolds(t, terms[k], want[k], "term", k)
	}
	for i, sigma := range truth[0] {
		var sum ball.Complex
		for k, s := range timesPower(want, sigma, exactly(-1))[1:] {
			sum = plane.Add(sum, plane.Mul(truth[2][k+1], s))
		}
		requireHolds(t, sums[i], plane.Mul(sigma, sum), "sum", i)
	}
}

func TestProductHoldsTheBinomialSeries(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, blurred := drawPrec(t), rapid.IntRange(0, 3).Draw(t, "blurred")
		factors, count := rapid.IntRange(1, 3).Draw(t, "factors"), rapid.IntRange(1, 6).Draw(t, "terms")
		var in [3][]Complex
		var truth [3][]ball.Complex
		for kind, exp := range [3]int{-1, 1, 0} { // sigmas, powers and weights
			for range [3]int{factors, factors, count}[kind] {
				x, z := draw(t, p, exp, blurred != kind)
				in[kind], truth[kind] = append(in[kind], x), append(truth[kind], z)
			}
		}
		requireProduct(t, p, in, truth)
	})
}

// With positive σ and weights, and negative powers, all errors add up.
func TestProductSpreadsEachRadius(t *testing.T) {
	for kind := range 4 {
		rad := func(own int) float64 { return map[bool]float64{true: 1e20}[own == kind] }
		in := [3][]Complex{{disc(0.74, rad(0))}, {disc(-2.5, rad(1))}, slices.Repeat([]Complex{disc(0.75, rad(2))}, 12)}
		if kind == 3 {
			in[2] = slices.Repeat([]Complex{disc(1.25, 0)}, 12)
		}
		truth := [3][]ball.Complex{{in[0][0].rim(1)}, {in[1][0].rim(-1)}, slices.Repeat([]ball.Complex{in[2][0].rim(1)}, 12)}
		requireProduct(t, grid, in, truth)
	}
}

// The terms grow, or shrink by several words, and many factors add up in each.
func TestProductFollowsTheLengthOfItsTerms(t *testing.T) {
	for _, c := range []struct {
		sigma          complex128
		factors, terms int
	}{{0.74, 12, 30}, {0x1p-20i, 2, 12}, {0.125, 200, 4}} {
		sigma, power := disc(c.sigma, 0), disc(-2.875, 0)
		weights := slices.Repeat([]Complex{disc(0.99, 0)}, c.terms)
		terms, sums := grid.Product(slices.Repeat([]Complex{sigma}, c.factors), slices.Repeat([]Complex{power}, c.factors), weights, true, never)
		y, s, sum := exactly(1), sigma.mid(), exactly(0)
		for k := 1; k < c.terms; k++ {
			y = plane.Scale(plane.Mul(y, sigma.mid()), fine.Quo(fine.Float(2.875*float64(c.factors)+float64(k-1)), fine.Int(k)))
			s = plane.Mul(sigma.mid(), plane.Add(y, s))
			sum = plane.Add(sum, plane.Mul(s, weights[k].mid()))
		}
		requireHolds(t, terms[c.terms-1], y, c)
		requireHolds(t, sums[0], sum, c)
	}
	// In (1-σ²·x²)^-8192 the term in x cancels. All numbers then fit 128 bits, but the sum for the next term does not.
	pair := []Complex{disc(3.0/256, 0), disc(-3.0/256, 0)}
	terms, _ := grid.Product(slices.Repeat(pair, 4096), slices.Repeat([]Complex{disc(-2, 0)}, 8192), make([]Complex, 3), false, never)
	requireHolds(t, terms[2], exactly(1.125))
}

// The allowances for the three products cover one another in any example, so each is held to its stated size.
func TestProductCountsEachRounding(t *testing.T) {
	lost, zero := stepError(int(grid)+64/bits.UintSize), disc(0, 0)
	terms, sums := grid.Product([]Complex{zero}, []Complex{disc(2, 0)}, []Complex{zero, zero}, true, never)
	assert.GreaterOrEqual(t, terms[1].rad, 6*lost+2)
	assert.GreaterOrEqual(t, sums[0].rad, lost)
}

func TestProductChecksItsDomain(t *testing.T) {
	half, nan := []Complex{disc(0.5, 0)}, []Complex{disc(0, math.NaN())}
	weights := slices.Repeat(half, 3)
	for name, in := range map[string][3][]Complex{
		"a large σ": {{disc(0.76, 0)}, half, weights}, "a large power": {half, {disc(3.01, 0)}, weights}, "a large weight": {half, half, {half[0], disc(1.6, 0)}},
		"no σ": {nan, half, weights}, "no power": {half, nan, weights}, "no weight": {half, half, slices.Concat(half, nan)},
		"large terms": {slices.Repeat([]Complex{disc(0.74, 0)}, 20), slices.Repeat([]Complex{disc(-2.9, 0)}, 20), slices.Repeat(half, 60)},
	} {
		terms, sums := grid.Product(in[0], in[1], in[2], true, never)
		assert.False(t, slices.ContainsFunc(slices.Concat(terms, sums), Complex.Finite), name)
	}
	terms, _ := grid.Product(half, half, weights, false, func() bool { return true })
	assert.False(t, slices.ContainsFunc(terms, Complex.Finite))
}

func TestFractionsHoldThePlainSum(t *testing.T) {
	finite := 0
	rapid.Check(t, func(t *rapid.T) {
		p, blurred, exps := drawPrec(t), rapid.IntRange(0, 3).Draw(t, "blurred"), rapid.SampledFrom([]int{0, 0, -20, 70})
		x, z := draw(t, p, exps.Draw(t, "exp"), blurred != 0)
		var poles, residues []Complex
		var want ball.Complex
		for range rapid.IntRange(0, 4).Draw(t, "count") {
			pole, a := draw(t, p, exps.Draw(t, "exp"), blurred != 1)
			residue, b := draw(t, p, exps.Draw(t, "exp"), blurred != 2)
			poles, residues, want = append(poles, pole), append(residues, residue), plane.Add(want, plane.Quo(b, plane.Sub(z, a)))
		}
		if sum := p.Fractions(x, poles, residues); sum.Finite() {
			requireHolds(t, sum, want)
			finite++
		}
	})
	require.Greater(t, finite, 20)
}

func TestFractionsCheckTheirDomain(t *testing.T) {
	one, huge := disc(1, 0), disc(0x1p399, 0).Mul(disc(0x1p399, 0))
	for name, c := range map[string][3]Complex{
		"a pole": {one, one, one}, "around a pole": {disc(2, 0x1p129), one, one}, "no point": {disc(2, math.NaN()), one, one},
		"a huge point": {huge, one, one}, "a huge residue": {disc(0x1p399, 0), one, huge},
	} {
		assert.False(t, grid.Fractions(c[0], c[1:2], c[2:]).Finite(), name)
	}
	requireHolds(t, grid.Fractions(disc(2, 0x1p127), []Complex{one}, []Complex{one}), exactly(2))
}

func TestOverAndRoughHoldTheirNumber(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x, z := draw(t, drawPrec(t), rapid.SampledFrom([]int{0, -60, 70, -600}).Draw(t, "exp"), false)
		n := rapid.SampledFrom([]int{1, -1, 3, -7, 1 << 30}).Draw(t, "divisor")
		requireHolds(t, x.Over(n), plane.Quo(z, plane.Real(fine.Int(n))))
		rough := x.Rough()
		miss := plane.Sub(z, exactly(rough.Mid))
		require.True(t, plane.Mul(miss, plane.Conj(miss)).Re.Less(fine.Mul(fine.Float(rough.Rad), fine.Float(rough.Rad))))
	})
	assert.False(t, slices.ContainsFunc([]ball64.Complex{grid.undefined().Rough(), disc(1, math.NaN()).Rough()}, ball64.Complex.Finite))
}
