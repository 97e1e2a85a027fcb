package ball

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A power of 2 must be right or undefined, whatever the size of an int.
func TestExponentsDoNotWrapAround(t *testing.T) {
	const p = Prec(64)
	check := func(x Ball, want int64) {
		if x.Finite() {
			man, exp := x.Dyadic()
			assert.Equal(t, []int64{1, want}, []int64{man.Int64(), int64(exp)})
		} else {
			assert.Greater(t, max(want, -want), int64(maxExp/4))
		}
	}
	powers := map[int64]Ball{}
	for _, exp := range []int{math.MaxInt32 - 2, math.MinInt32, 1 << 30, -1 << 30, 1<<28 - 1, 1 << 20} {
		powers[int64(exp)] = p.FromBig(new(big.Float).SetMantExp(big.NewFloat(1), exp))
	}
	powers[maxExp], powers[-maxExp] = Pow2(maxExp), Pow2(-maxExp)
	for a, x := range powers {
		check(x, a)
		for b, y := range powers {
			if max(a, -a, b, -b) < maxExp/4 || max(a+b, -a-b) > maxExp {
				check(p.Mul(x, y), a+b)
			}
			if max(a, -a, b, -b) < maxExp/4 || max(a-b, b-a) > maxExp {
				check(p.Quo(x, y), a-b)
			}
		}
	}
	// The last bit of 3·2^(MinExp-2) lies below the least int32.
	if least := p.FromBig(new(big.Float).SetMantExp(big.NewFloat(0.75), big.MinExp)); least.Finite() {
		man, exp := least.Dyadic()
		assert.Equal(t, []int64{3, big.MinExp - 2}, []int64{man.Int64(), int64(exp)})
	}
}

func TestDecimalExponentsDoNotWrapAround(t *testing.T) {
	for _, exp := range []int{math.MaxInt, math.MinInt} {
		d := NewDecimal(big.NewInt(10), exp).Shift(exp).Shift(2).Trim()
		assert.Equal(t, "undefined", d.String())
		assert.Nil(t, d.Rat())
		assert.False(t, Prec(64).Decimal(d).Finite())
	}
	_, finite := DecimalOf(nil)
	assert.False(t, finite)
}

func TestProductDividesForNegativeCounts(t *testing.T) {
	const p = Prec(64)
	points := []Ball{p.Int(2), p.Int(-2), p.Int(4)}
	product := p.Ldexp(p.Product(p.Int(5), points, []int{-3, 2, 0}))
	require.True(t, contains(product, big.NewRat(49, 27)))
	assert.Greater(t, product.Accuracy(), 55)
	assert.False(t, p.Ldexp(p.Product(p.Int(2), points, []int{-1, 1, 1})).Finite())
	assert.False(t, p.Ldexp(p.Product(p.Int(2), []Ball{undefined}, []int{0})).Finite())
}

func TestUndefinedSpreadsOverEmptyLists(t *testing.T) {
	for _, p := range []Prec{64, 200} {
		product, _ := p.Product(undefined, nil, nil)
		sum, squares := p.Cauchy(nil, nil)(undefined)
		assert.False(t, product.Finite() || sum.Finite() || squares.Finite())
	}
}
