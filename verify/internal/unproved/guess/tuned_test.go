package guess

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"mpwalsh/algo"
	"mpwalsh/mp"
)

// operations applies each function of an arithmetic to two numbers.
func operations[T any](ar mp.Arithmetic[T], x, y T) []T {
	sin, cos := ar.SinCos(y)
	frac, exp := ar.Product(x, []T{y}, []int{2})
	sum, squares := ar.Cauchy([]T{y}, []T{x})(x)
	return []T{ar.Add(x, y), ar.Sub(x, y), ar.Mul(x, y), ar.Quo(x, y), ar.Log(ar.Abs(x)), ar.Atan2(y, x), ar.Hypot(x, y), ar.Sqrt(ar.Abs(x)),
		ar.Exp(y), ar.Pow(ar.Abs(x), y), sin, cos, ar.Ldexp(frac, exp), sum, squares, ar.Pi(), ar.Int(math.MaxInt), ar.Int(-3), ar.Rat(big.NewRat(1, 3))}
}

func TestPairsMatchMathBig(t *testing.T) {
	p, long, random := pairs{}, mp.Big(200), rand.New(rand.NewPCG(1, 2))
	draw := func(exp int) pair {
		return p.Ldexp(p.Quo(p.Float(random.Float64()-0.5), p.Float(1+random.Float64())), exp)
	}
	for range 300 {
		x, y := draw(random.IntN(21)-10), draw(2)
		require.Equal(t, x.hi < y.hi, p.Less(x, y))
		got := operations(p, x, y)
		for i, want := range operations(long, p.ToBig(x), p.ToBig(y)) {
			require.InDelta(t, 0, mp.ToFloat64(long, long.Quo(long.Sub(p.ToBig(got[i]), want), want)), 0x1p-101, "operation %d of %v and %v", i, x, y)
		}
	}
}

func TestPairsAreUndefinedWhereMathBigIs(t *testing.T) {
	p := pairs{}
	for i, x := range []pair{p.Log(p.Int(0)), p.Log(p.Int(-1)), p.Log(p.Float(math.Inf(1))), p.Quo(p.Int(1), p.Int(0)),
		p.Sqrt(p.Int(-1)), p.Atan2(p.NaN(), p.Int(1)), p.Atan2(p.Int(1), p.NaN()), p.FromBig(nil), p.Ldexp(p.Int(1), 2000)} {
		require.False(t, p.Finite(x), i)
		require.Nil(t, p.ToBig(x), i)
	}
}

// The centers ±1 with equal exponents have the saddle 0, at the level πi/2.
func TestPolishedGoesAsFarAsPairsCan(t *testing.T) {
	ar := Tuned(200)
	point := func(re, im float64) mp.Complex[*big.Float] {
		return mp.Complex[*big.Float]{Re: ar.Float(re), Im: ar.Float(im)}
	}
	problem := algo.PlaneProblem[*big.Float]{Exponents: []*big.Float{ar.Float(0.5), ar.Float(0.5)}, Multiplicities: []int{1}, Mean: point(0, 0),
		Levels: []mp.Complex[*big.Float]{{Re: ar.Int(0), Im: ar.Ldexp(ar.Pi(), -1)}}, Phases: [][]float64{{0, math.Pi}}}
	from := algo.PlaneResult[*big.Float]{Accuracy: 9, Lost: 1}
	from.Centers, from.Saddles = []mp.Complex[*big.Float]{point(-1, 1e-3), point(1.001, 0)}, []mp.Complex[*big.Float]{point(0, 1e-3)}
	require.Equal(t, 40, polished(t.Context(), ar, problem, from, 40).Accuracy)
	r := polished(t.Context(), ar, problem, from, 150)
	require.InDelta(t, 97, r.Accuracy, 7)
	require.InDelta(t, 0, mp.ToFloat64(ar, ar.Sub(r.Centers[1].Re, ar.Int(1))), math.Ldexp(1, -r.Accuracy))
	from.Centers[1] = point(50, 0)
	require.Equal(t, from, polished(t.Context(), ar, problem, from, 150))
}
