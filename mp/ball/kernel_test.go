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
		sum, squares, ok := newShortCauchy(128, points, weights).at(x, true)
		require.True(t, contains(Prec(128).CauchySums(points, weights)(x), wantSum) && contains(Prec(200).CauchySums(points, weights)(x), wantSum))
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

func TestWordArithmeticKeepsItsBounds(t *testing.T) {
	word := rapid.OneOf(rapid.Uint64(), rapid.SampledFrom([]uint64{0, 1, 1 << 63, 1<<63 - 1, 1<<64 - 1, 1<<64 - 2}))
	join := func(hi, lo uint64) *big.Int {
		x := new(big.Int).SetUint64(hi)
		return x.Add(x.Lsh(x, 64), new(big.Int).SetUint64(lo))
	}
	rapid.Check(t, func(t *rapid.T) {
		requireBelow := func(want, got *big.Int, limit int64) {
			loss := new(big.Int).Sub(want, got)
			require.True(t, loss.Sign() >= 0 && loss.Cmp(big.NewInt(limit)) < 0, loss)
		}
		for range 20 {
			aHi, aLo, dHi, dLo := word.Draw(t, "aHi")>>1, word.Draw(t, "aLo"), word.Draw(t, "dHi")|1<<63, word.Draw(t, "dLo")
			want := join(aHi, aLo)
			q, restHi, restLo := divideStep(aHi, aLo, dHi, dLo)
			_, rest := want.QuoRem(want.Lsh(want, 64), join(dHi, dLo), new(big.Int))
			require.True(t, want.Cmp(join(0, q)) == 0 && rest.Cmp(join(restHi, restLo)) == 0)
			requireBelow(want.Quo(want.Lsh(big.NewInt(1), 255), join(dHi, dLo)), join(reciprocal(dHi, dLo)), 7)
			requireBelow(want.Rsh(want.Mul(join(^aHi, aLo), join(dHi, dLo)), 128), join(upperHalf(^aHi, aLo, dHi, dLo)), 1)

			var a, b, c words
			for i := range a {
				a[i], b[i] = word.Draw(t, "a"), word.Draw(t, "b")
			}
			c[0], c[1], c[2], c[3] = mulHigh(a[0], a[1], a[2], a[3], b[0], b[1], b[2], b[3])
			requireBelow(Prec(600).Mul(a.ball(-256), b.ball(0)).Floor(), c.ball(0).Floor(), 8)
		}
	})
}

func TestProductKernelContainsTheExactResultAndMatchesItsTwin(t *testing.T) {
	served, tried := 0, 0
	rapid.Check(t, func(t *rapid.T) {
		tried++
		p := Prec(rapid.SampledFrom([]int{30, 128, 200, 300}).Draw(t, "prec"))
		near := func() Ball {
			x, _ := drawBall(t, rapid.IntRange(-50, 0).Draw(t, "near"))
			return Prec(800).Add(x.Mid(), p.Int(rapid.IntRange(-3, 3).Draw(t, "whole"))).Mid()
		}
		x, points, counts, truth := near(), []Ball{p.Int(4)}, []int{1}, big.NewRat(1, 1)
		for range rapid.IntRange(0, 8).Draw(t, "n") {
			points, counts = append(points, near()), append(counts, rapid.IntRange(1, 3).Draw(t, "count"))
		}
		for k, point := range points {
			for range counts[k] {
				truth.Mul(truth, new(big.Rat).Sub(ratOf(x), ratOf(point)))
			}
		}
		product, plain := p.Products(points, counts)(x), p.plainProduct(x, points, counts)
		requireContains(t, "product", product, truth)
		require.GreaterOrEqual(t, product.Accuracy(), min(plain.Accuracy(), int(p))-9)
		if _, ok := newShortProduct(p, points, counts).at(x); ok {
			served++
		}
	})
	require.Greater(t, 3*served, tried, "the kernel must serve many cases")
}

// At 250 bits the last rounding hides neither the grid's errors nor those of mulHigh.
func TestProductKernelCountsEachError(t *testing.T) {
	const p, long = Prec(250), Prec(20000)
	third := long.Quo(p.Int(1), p.Int(3)).Mid()
	for _, c := range []struct {
		prec      Prec
		x, point  Ball
		factors   int
		mustServe bool
	}{
		{p, Prec(200).Round(third).Mid(), p.Float(-0.9), 64, true},
		{p, third, p.Float(0.3333), 64, true},
		{p + 1, third, p.Float(0.3333), 64, false},
		{99, long.Add(Pow2(-1), third.Ldexp(-70)).Mid(), Pow2(-1), 1, false},
		{99, third.Widen(Pow2(-60)), p.Int(1), 1, false},
		{99, third, p.Int(1).Widen(Pow2(-60)), 1, false},
		{99, p.Int(1000), p.Int(1), 1, false},
		{99, third, p.Int(1), -1, false},
	} {
		points, counts := []Ball{c.point}, []int{c.factors}
		_, served := newShortProduct(c.prec, points, counts).at(c.x)
		require.Equal(t, c.mustServe, served)
		truth := long.plainProduct(long.Add(c.x.Mid(), c.x.Rad()), points, counts)
		require.True(t, c.prec.Products(points, counts)(c.x).Overlaps(truth))
	}
}

// The bound for the grid has enough slack to hide the loss of mulHigh from any example.
func TestProductKernelAddsTheLossOfEachMultiplication(t *testing.T) {
	const p, factors = Prec(250), 64
	product, ok := newShortProduct(p, []Ball{p.Float(-0.75)}, []int{factors}).at(p.Float(0.75))
	require.True(t, ok && p.Mul(product.Mid(), p.Int(8*factors)).Ldexp(-253).Less(product.Rad()))
}

// Words of all ones and all zeros make each carry happen.
func TestMulHighCarries(t *testing.T) {
	pick := [4]uint64{0, 1, 1 << 63, 1<<64 - 1}
	for n := range 1 << 16 {
		var a, b, c words
		for i := range a {
			a[i], b[i] = pick[n>>(2*i)&3], pick[n>>(8+2*i)&3]
		}
		c[0], c[1], c[2], c[3] = mulHigh(a[0], a[1], a[2], a[3], b[0], b[1], b[2], b[3])
		if loss := Prec(600).Sub(Prec(600).Mul(a.ball(-256), b.ball(0)), c.ball(0)); loss.Sign() < 0 || loss.Log2() > 3 {
			t.Fatal(a, b)
		}
	}
}
