package algo

import (
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"mpwalsh/mp"
)

func TestFloat64KernelsOfShapesMatchTheirTwins(t *testing.T) {
	short, long := mp.Float64{}, mp.Big(80)
	rapid.Check(t, func(t *rapid.T) {
		draw := func(limit float64) float64 { return rapid.Float64Range(-limit, limit).Draw(t, "number") }
		z := mp.Complex[float64]{Re: draw(0.7), Im: draw(0.7)}
		var points []mp.Complex[float64]
		var weights, phases []float64
		for range 4 {
			point := mp.Complex[float64]{Re: 2 + draw(1), Im: draw(1)}
			phase := phaseNear(short, mp.Over(short).Sub(z, point), draw(20)) + draw(3)
			points, weights, phases = append(points, point), append(weights, draw(1)), append(phases, phase)
		}
		same := func(got mp.Complex[float64], want mp.Complex[*big.Float]) {
			require.Less(t, norm(shadow(short, got)-shadow(long, want)), 1e-25)
		}
		longZ, longPoints, longPhases := fromShadow(long, shadow(short, z)), convertPoints(short, long, points), slices.Clone(phases)
		value, slope := weightedLogs(short, z, points, weights, phases, true)
		wantValue, wantSlope := weightedLogs(long, longZ, longPoints, mp.Convert(short, long, weights), longPhases, true)
		same(value, wantValue)
		same(slope, wantSlope)
		require.InDeltaSlice(t, longPhases, phases, 1e-13)
		same(mp.PowerSeries(short, points)(z), mp.PowerSeries(long, longPoints)(longZ))
	})
}
