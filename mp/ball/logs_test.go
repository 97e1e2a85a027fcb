package ball

import (
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"mpwalsh/mp"
)

// The kernel is tested before its result is rounded, with one source of error at a time.
func TestLogSumsHoldThePlainSum(t *testing.T) {
	const exact = Prec(900)
	served := 0
	rapid.Check(t, func(t *rapid.T) {
		p, blurred := Prec(rapid.IntRange(20, 300).Draw(t, "precision")), rapid.IntRange(0, 5).Draw(t, "blurred")
		scale := rapid.SampledFrom([]int{0, -3000, 40}).Draw(t, "scale")
		draw := func(kind, scale int) (given, truth Ball) {
			truth = exact.Float(rapid.Float64Range(-1, 1).Draw(t, "number")).Ldexp(scale)
			if kind != blurred {
				return truth, truth
			}
			off := Pow2(scale - rapid.IntRange(1, 40).Draw(t, "blur"))
			return exact.Add(truth, off).Widen(off), truth
		}
		var points, weights [2][]Ball
		for range 5 {
			point, truePoint := draw(0, scale)
			weight, trueWeight := draw(1, 0)
			points, weights = [2][]Ball{append(points[0], point), append(points[1], truePoint)}, [2][]Ball{append(weights[0], weight), append(weights[1], trueWeight)}
		}
		x, trueX := draw(2, scale)
		want := mp.LogSum(exact, trueX, points[1], weights[1])
		require.True(t, p.LogSums(points[0], weights[0])(x).Overlaps(want))
		if got, ok := newLogSums(p, points[0], weights[0]).at(x); ok {
			served++
			require.True(t, want.Finite() && got.Overlaps(want))
			require.True(t, blurred <= 2 || got.Rad().Log2() < -int(p))
		}
	})
	require.Greater(t, served, 10)
}

func TestLogSumsAreUndefinedAtAPoint(t *testing.T) {
	const p = Prec(100)
	points, ones := []Ball{p.Int(1), p.Int(2), p.Int(3), p.Int(4)}, []Ball{p.Int(1), p.Int(1), p.Int(1), p.Int(1)}
	sums := p.LogSums(points, ones)
	require.True(t, sums(Ball{}).Overlaps(p.Log(p.Int(24))))
	for _, x := range []Ball{p.Int(2), p.Float(2.25).Widen(Pow2(-2)), undefined} {
		require.False(t, sums(x).Finite())
	}
	require.False(t, p.LogSums(points, ones[1:])(Ball{}).Finite())
}
