package ray

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/ball64"
)

// spotOf has δ = 2.
func spotOf(at complex128, green, slope float64) spot {
	return spot{at: exactly(at), lead: ball64.Exact(complex(0, slope)).Split(0), green: fine.Float(green), delta: ball64.Real(2).Split(0), critical: none}
}

func withCritical(t *testing.T, critical ...Root) *Surface {
	count := 1
	for _, root := range critical {
		count += root.Multiplicity
	}
	s, err := newSurface(fine, make([]ball.Complex, count), make([]ball.Ball, count), critical, 0, 1)
	require.NoError(t, err)
	s.rest = ovals{}
	return s
}

func floatOf(x ball64.Wide) float64 { return math.Ldexp(real(x.Frac.Mid), x.Exp) }

func TestAPlainRadiusFollowsItsFormula(t *testing.T) {
	for _, excess := range []float64{0.2, 1, 1e9} {
		y := spotOf(0, 8*excess, 4)
		x := y.plainRadius() / 0.999
		require.InEpsilon(t, 0.63, 2*excess*x*(2-x)/((1-x)*(1-x)), 1e-6)
		y.green, y.lead.Frac = fine.Float(6*excess).Widen(fine.Float(2*excess)), ball64.Complex{Mid: 2 * y.lead.Frac.Mid, Rad: 0.5}
		require.LessOrEqual(t, y.plainRadius(), x, "the worst of each ball counts")
	}
	require.Equal(t, 0.5, spotOf(0, 1e-3, 4).plainRadius())
}

func TestAJensenRadiusFollowsItsFormula(t *testing.T) {
	const slope = 1e-5
	for _, x := range []float64{0.375, 0.75} {
		for _, green := range []float64{0.01, 5} {
			for order := range 3 {
				// The last point is outside the disc of the radius 2x.
				s, y := withCritical(t, Root{exactly(0.25), 1}, Root{exactly(-0.5i), 2}, Root{exactly(1.75), 1}), spotOf(0, green, slope)
				y.order = order
				top := min(2*green/(1-x), 1) / (2 * (1 - x))
				excess := math.Log(top/(slope*math.Pow(2*x, float64(order)))) - math.Log(2*x/0.25) - 2*math.Log(2*x/0.5)
				want := 0.999 / ((1+2*(excess+0.001))/x + 1.6*(8+1/x) + 2*1.6*(4+1/x))
				distances, orders := s.distances(y)
				require.InEpsilon(t, want, floatOf(s.jensenRadius(y, x, distances, orders)), 1e-9)
			}
		}
	}
	s, y := withCritical(t), spotOf(0, 1, 100)
	require.Equal(t, 0.5, floatOf(s.jensenRadius(y, 0.75, nil, nil)))
	require.InEpsilon(t, 0.999*0.375, floatOf(s.jensenRadius(y, 0.375, nil, nil)), 1e-9)
	y = spotOf(0, 1, 0.01)
	sharp := floatOf(s.jensenRadius(y, 0.75, nil, nil))
	y.lead.Frac.Rad = 0.1
	require.Less(t, floatOf(s.jensenRadius(y, 0.75, nil, nil)), 0.99*sharp)
}

// Harnack's inequality leaves 1/7 of g on the disc.
func TestJensensDiscStaysAboveTheFloor(t *testing.T) {
	s := withCritical(t)
	for floor, holds := range map[float64]bool{0: true, 0.99: true, 1: false, math.NaN(): false} {
		s.floor = fine.Float(floor)
		require.Equal(t, holds, floatOf(s.jensenRadius(spotOf(0, 7, 1), 0.75, nil, nil)) > 0, floor)
	}
}

func TestEveryCriticalPointInReachCounts(t *testing.T) {
	tiny := spotOf(0, 1, 1)
	tiny.delta.Exp = -300
	for name, c := range map[string]struct {
		y      spot
		point  ball.Complex
		counts bool
	}{
		"within δ":                 {spotOf(0, 1, 1), exactly(1.99), true},
		"beyond it":                {spotOf(0, 1, 1), exactly(2.01), false},
		"perhaps within it":        {spotOf(0, 1, 1), box(2.01, 0.02), true},
		"far beyond a tiny δ":      {tiny, exactly(1), false},
		"a wide ball and a tiny δ": {tiny, box(0, 0x1p-20), true},
		"undefined":                {tiny, plane.NaN(), true},
	} {
		distances, _ := withCritical(t, Root{c.point, 1}).distances(c.y)
		require.Equal(t, c.counts, len(distances) == 1, name)
	}
	s := withCritical(t, Root{plane.Add(exactly(1), exactly(0x1p-70)), 1})
	require.InEpsilon(t, 0.999*0x1p-71/1.6, floatOf(s.radiusAt(spotOf(1, 1e-2, 1e-40))), 1e-6, "too near for float64")
}

func TestAStationNeedsAllOfItsReading(t *testing.T) {
	trail := trailOn(t, withCritical(t))
	good := reading{exactly(8 - math.Ln2), ball64.Exact(4i).Split(0), ball64.Wide{Frac: ball64.Complex{Mid: 3, Rad: 1}}}
	trail.floor = fine.NaN()
	s := trail.greenStation(exactly(16), ball.Complex{}, good)
	require.InEpsilon(t, 0.999*2*(1-1/math.Sqrt(1.315)), real(nearest(s.radius)), 1e-9)
	require.Less(t, cmplx.Abs(nearest(s.unit)/nearest(s.radius)-4i), 1e-9)
	trail.floor = ball.Ball{}
	undefined := ball64.Wide{Frac: ball64.Undefined}
	for _, bad := range []reading{{good.value, undefined, good.clearance}, {good.value, ball64.Wide{}, good.clearance},
		{good.value, good.slope, undefined}, {good.value, good.slope, ball64.Wide{}}} {
		require.False(t, plane.Finite(trail.greenStation(exactly(16), ball.Complex{}, bad).radius))
	}
}

// W′ = z/(z²-1).
func TestStationsOfOvalsKeepTheirPromise(t *testing.T) {
	trail, slope := trailOn(t, withRest(t, ovals{})), func(z complex128) complex128 { return z / (z*z - 1) }
	for _, y := range []complex128{1e-9, 0.01i, 0.2 + 0.1i, 0.8, 1 + 0.15i, 3, 100i} {
		r := real(nearest(trail.stationNear(station[ball.Complex]{}, exactly(y)).radius))
		for k := range 32 {
			share := 1 / float64(1+k%2*9)
			require.LessOrEqual(t, cmplx.Abs(cmplx.Log(slope(y+cmplx.Rect(share*r, float64(k)))/slope(y))), share, y)
		}
	}
}

// The ovals have W′ = -z + …, g = log 2 and δ > 0.86 at 0.
func TestTheSaddleOfAPeakFollowsItsFormula(t *testing.T) {
	saddle := withRest(t, ovals{}).greenSaddle(0, Peak{Root{Multiplicity: 1}, exactly(-1), fine.Float(math.Ln2), fine.Float(0.9).Widen(fine.Float(0.04))})
	require.Equal(t, 2, saddle.order)
	require.Less(t, cmplx.Abs(cmplx.Exp(saddle.logFactor.Mid)+0.5), 1e-9)
	const delta, x = 0.86, 0.75
	excess := -math.Log(delta*(1-x)*x*delta) + 0.001
	require.InEpsilon(t, 0.999*x*delta/(1+2*excess)/8, math.Exp(real(saddle.logRadius.Mid)), 1e-6)
}
