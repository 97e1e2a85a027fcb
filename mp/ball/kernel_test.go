package ball

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

func TestProductContainsTheExactResultAndMatchesItsTwin(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawPrec(t)
		x, at := drawBall(t, 3)
		var points []Ball
		var counts []int
		truth := big.NewRat(1, 1)
		for range rapid.IntRange(0, 8).Draw(t, "n") {
			point, value := drawBall(t, 3)
			points, counts = append(points, point), append(counts, rapid.SampledFrom([]int{1, 1, 1, 3}).Draw(t, "count"))
			for range counts[len(counts)-1] {
				truth.Mul(truth, new(big.Rat).Sub(at, value))
			}
		}
		product, plain := p.Ldexp(p.Product(x, points, counts)), p.plainProduct(x, points, counts)
		requireContains(t, "product", product, truth)
		require.True(t, product.Overlaps(plain))
		require.GreaterOrEqual(t, product.Accuracy(), min(plain.Accuracy(), int(p))-8)
	})
}

func TestCauchyKernelContainsTheExactResultAndMatchesItsTwin(t *testing.T) {
	served, tried := 0, 0
	rapid.Check(t, func(t *rapid.T) {
		tried++
		exactNear := func(top int) Ball {
			x, _ := drawBall(t, top)
			return Prec(500).Add(x.Mid(), Prec(9).Int(rapid.IntRange(-3, 3).Draw(t, "whole"))).Mid()
		}
		x := exactNear(0)
		var points, weights []Ball
		wantSum, wantSquares := new(big.Rat), new(big.Rat)
		for range rapid.IntRange(1, 12).Draw(t, "n") {
			point := exactNear(rapid.IntRange(-90, 0).Draw(t, "near"))
			weight, value := drawBall(t, 60)
			if d := new(big.Rat).Sub(ratOf(x), ratOf(point)); d.Sign() != 0 && weight.Accuracy() > 8 && !weight.IsZero() && Prec(9).Rat(d).Log2() > -80 {
				points, weights = append(points, point), append(weights, weight)
				term := new(big.Rat).Quo(value, d)
				wantSum.Add(wantSum, term)
				wantSquares.Add(wantSquares, term.Quo(term, d))
			}
		}
		sum, squares, ok := newShortCauchy(128, points, weights).at(x)
		if !ok {
			return
		}
		served++
		plainSum, plainSquares := Prec(128).plainCauchy(x, points, weights)
		require.True(t, contains(sum, wantSum) && contains(squares, wantSquares))
		require.True(t, sum.Overlaps(plainSum) && squares.Overlaps(plainSquares))
	})
	require.Greater(t, 2*served, tried, "the kernel must serve most cases")
}

func TestCauchyKernelIsTight(t *testing.T) {
	const p = Prec(128)
	sum, squares := p.Cauchy([]Ball{p.Int(-1), p.Int(4)}, []Ball{p.Int(3), p.Int(-7)})(p.Int(2))
	require.True(t, contains(sum, big.NewRat(9, 2)) && contains(squares, big.NewRat(1*4-7*3, 12)))
	require.Greater(t, min(sum.Accuracy(), squares.Accuracy()), 118)
}

func TestFractionIsExact(t *testing.T) {
	word := rapid.OneOf(rapid.Uint64(), rapid.SampledFrom([]uint64{0, 1, 1 << 63, 1<<63 - 1, 1<<64 - 1, 1<<64 - 2}))
	join := func(hi, lo uint64) *big.Int {
		x := new(big.Int).SetUint64(hi)
		return x.Add(x.Lsh(x, 64), new(big.Int).SetUint64(lo))
	}
	rapid.Check(t, func(t *rapid.T) {
		for range 20 {
			aHi, aLo, dHi, dLo := word.Draw(t, "aHi")>>1, word.Draw(t, "aLo"), word.Draw(t, "dHi")|1<<63, word.Draw(t, "dLo")
			want := join(aHi, aLo)
			require.Zero(t, want.Quo(want.Lsh(want, 128), join(dHi, dLo)).Cmp(join(fraction(aHi, aLo, dHi, dLo))))
		}
	})
}
