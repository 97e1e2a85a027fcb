package ball

import (
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

func TestPowerSeriesHoldsThePlainSum(t *testing.T) {
	const exact = Prec(3000)
	plane := exact.Complex()
	rapid.Check(t, func(t *rapid.T) {
		blurred := rapid.IntRange(0, 3).Draw(t, "blurred")
		draw := func(kind, scale int) (given, truth Complex) {
			part := func() Ball { return exact.Float(rapid.Float64Range(-0.69, 0.69).Draw(t, "part")).Ldexp(scale) }
			if truth = (Complex{Re: part(), Im: part()}); kind != blurred {
				return truth, truth
			}
			off := Pow2(scale - rapid.IntRange(8, 40).Draw(t, "blur"))
			return Complex{Re: exact.Add(truth.Re, off).Widen(off), Im: truth.Im}, truth
		}
		v, trueV := draw(0, -rapid.SampledFrom([]int{0, 0, 3, 30}).Draw(t, "size"))
		terms, decay := make([]Complex, rapid.IntRange(0, 40).Draw(t, "terms")), rapid.IntRange(0, 3).Draw(t, "decay")
		var want Complex
		for n := len(terms) - 1; n >= 0; n-- {
			var term Complex
			terms[n], term = draw(1, -decay*n)
			want = plane.Mul(plane.Add(want, term), trueV)
		}
		got := Prec(rapid.IntRange(8, 200).Draw(t, "precision")).PowerSeries(terms)(v)
		require.True(t, plane.Finite(got) && got.Re.Overlaps(want.Re) && got.Im.Overlaps(want.Im))
	})
}

func TestPowerSeriesNeedsTheUnitDisc(t *testing.T) {
	const p = Prec(64)
	one := Complex{Re: p.Int(1)}
	sum := p.PowerSeries([]Complex{one, one, one})
	require.True(t, sum(one).Re.Overlaps(p.Int(3)) && sum(one).Re.Accuracy() > 56)
	require.False(t, sum(Complex{Im: p.Float(1.25)}).Re.Finite())
	require.False(t, p.PowerSeries([]Complex{{Re: Pow2(1000), Im: Pow2(-maxExp)}})(one).Re.Finite())
	require.False(t, p.PowerSeries([]Complex{{Re: undefined}})(one).Re.Finite())
}

func TestLogTableHoldsTheSeries(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x := Prec(900).Quo(Prec(0).Float(rapid.Float64Range(1, 1e6).Draw(t, "x")), Prec(0).Int(7)).Mid().Ldexp(rapid.SampledFrom([]int{0, -20, 1 << 20}).Draw(t, "exponent"))
		got := logTableFor(Prec(rapid.IntRange(65, 600).Draw(t, "precision"))).logOf(x)
		require.True(t, got.Finite() && got.Overlaps(Prec(900).logBySeries(x)))
	})
}
