package harmonic

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/green"
	"mpwalsh/verify/internal/disc"
	"mpwalsh/verify/internal/ray"
)

// Most bounds have so much slack that no input shows one term alone. These tests compare them with
// the formulas of docs/proof-shapes.md.

func float(x ball.Ball) float64 { return real(realOf(x).Mid) }

// crude encloses a poor series for two discs. Their distance is 5/8.
func crude(t *testing.T) *Function {
	normals := [][]complex128{{0, -2}, {2, 0}}
	f, err := Enclose(background, []green.Shape[ball.Ball]{{Center: at(-0.5), A: at(0.25)}, {Center: at(0.5), A: at(0.125)}}, Guess{
		Series: green.Series[ball.Ball]{Exponents: []ball.Ball{p.Int(7), p.Float(0.25)}, LogCapacity: p.Int(-2),
			Terms: [][]ball.Complex{{at(0.5 - 0.25i)}, {at(-1), at(0.5i)}}},
		Clear:   green.Annuli{Outer: []float64{2, 3}, Inner: []float64{1, 1}, Normals: normals},
		Bounded: green.Annuli{Outer: []float64{1.25, 1.5}, Inner: []float64{0.5, 0.25}, Normals: normals},
	}, 100)
	require.NoError(t, err)
	return f
}

func TestTheResidualFollowsItsFormula(t *testing.T) {
	f := crude(t)
	require.True(t, p.Sub(f.Series.Exponents[0], p.Float(0.75)).IsZero(), "the exponents sum to 1")
	sizes := []float64{0.75/0.5 + 0.75*(math.Log(8)+16), 1/0.25 + 0.5/0.0625 + 0.25*(math.Log(32)+16)}
	for k, size := range f.sizes([]float64{0.5, 0.25}) {
		require.InEpsilon(t, sizes[k], float(size), 1e-6)
	}
	const modes, rho = 18, 1.25 // of the first disc, which has the larger bound
	largest := 0.0
	for s := range 2 * modes {
		u := cmplx.Rect(1, math.Pi*float64(s)/modes)
		v := 0.125 / (u/4 - 1)
		largest = max(largest, math.Abs(0.75*math.Log(0.25)+0.25*math.Log(cmplx.Abs(u/4-1))+real((0.5-0.25i)/u-v+0.5i*v*v)+2))
	}
	tail := 4 * sizes[1] * math.Pow(rho, -modes) / ((1 - 1/rho) * (1 - 1/rho))
	require.InEpsilon(t, math.Sqrt(2*modes)*(largest+tail)+tail, float(f.Error), 1e-6)
}

func requireRadii(t *testing.T, want float64, z ball.Complex) {
	t.Helper()
	require.InEpsilon(t, want, float(z.Re.Rad()), 1e-6)
	require.InEpsilon(t, want, float(z.Im.Rad()), 1e-6)
}

func TestErrorsFollowFromTheResidual(t *testing.T) {
	f := crude(t)
	epsilon, doubts := float(f.Error), 0.0
	require.InEpsilon(t, epsilon, float(f.LogCapacity().Rad()), 1e-6)
	requireRadii(t, 4*epsilon, f.Mean)
	for k, rho := range []float64{2, 3} {
		doubts += 2 * epsilon / math.Log(rho)
		require.InEpsilon(t, 2*epsilon/math.Log(rho), float(f.Exponents[k].Rad()), 1e-6)
	}
	for z, delta := range map[complex128]float64{0.75: 0.125, -0.875: 0.125, 3: 2.375} {
		wantRest, wantSlope := (60*epsilon+28*doubts)/min(delta, 5.0/16), 2*epsilon/delta
		rest, slope, clearance := f.At(at(z), p)
		require.InEpsilon(t, delta, float(clearance), 1e-6)
		requireRadii(t, wantRest, rest)
		requireRadii(t, wantSlope, slope)
		roughRest, roughSlope, roughClearance := f.Rough(disc.Exact(z))
		for _, ratio := range []float64{roughRest.Rad / wantRest, roughSlope.Rad / wantSlope, delta / roughClearance} {
			require.InDelta(t, 1.005, ratio, 0.005001)
		}
	}
}

func TestMomentsFollowTheirFormula(t *testing.T) {
	const samples, reach = 6, 0.75
	f := crude(t)
	moments, err := f.momentsFrom(background, f.Series.Shapes, 4, samples)
	require.NoError(t, err)
	for n, moment := range moments {
		epsilon, power := float(f.Error), float64(n)
		requireRadii(t, (2*epsilon*power+16*samples*(1+epsilon)/(1<<samples))*math.Pow(reach, power), moment)
	}
}

func TestFloat64SumsCoverTheirTailAndTheirDisc(t *testing.T) {
	eighth := func(c complex128) *roughShape {
		terms := append(make([]ball.Complex, 7), at(c))
		return &roughen(&Function{Series: green.Series[ball.Ball]{Shapes: pair[:1], Exponents: []ball.Ball{{}}, Terms: [][]ball.Complex{terms}}}).shapes[0]
	}
	for c, v := range map[float64]disc.Disc{1: {Mid: 0.998, Rad: 0.001}, 0x1p-70: {Mid: 0.999}} {
		sum, weighted := eighth(complex(c, 0)).sums(v)
		want := c * math.Pow(0.999, 8)
		require.Less(t, want, real(sum.Mid)+sum.Rad)
		require.Less(t, 8*want, real(weighted.Mid)+weighted.Rad)
	}
	sum, weighted := eighth(1).sums(disc.Real(0.5))
	require.Greater(t, sum.Rad, 0.5*8*(0x1p-49+9*0x1p-52))
	require.Greater(t, weighted.Rad, 0.5*8*(8*0x1p-49+9*0x1p-52))
}

// At 0 the pair has W″ = -2, g = log √3 and δ = ½. So K = 72·g.
func TestACriticalPointFollowsItsFormulas(t *testing.T) {
	f, err := Enclose(background, pair, solve(t, 70, pair...), 70)
	require.NoError(t, err)
	const radius = 0x1p-12 // 4|W′/W″| at the guess
	guess, g := ray.Root{At: at(radius / 4), Multiplicity: 1}, math.Log(3)/2
	requireSaddle := func(s ray.Saddle, doubt float64) {
		reach := (2 - doubt) / (8 * 72 * g)
		require.False(t, s.Swing(p.Float(0.992*reach)).Finite())
		require.Greater(t, float(s.Swing(p.Float(0.9*reach))), (2+doubt)*((0.9*reach)*(0.9*reach)))
	}
	point, saddle, err := f.critical(p, guess, false)
	require.NoError(t, err)
	require.InEpsilon(t, radius, float(point.Im.Rad()), 1e-4)
	requireSaddle(saddle, 3*72*g*radius)

	_, _, err = f.critical(p, ray.Root{At: at(1.01 * radius / 2), Multiplicity: 1}, false)
	require.ErrorIs(t, err, errCritical, "beyond δ/1024")

	// A probe at h leaves a doubt of e/h + K·h, for an error e in W′.
	sharp := f.Error
	f.Error = ball.Pow2(-20)
	_, saddle, err = f.critical(p, ray.Root{Multiplicity: 1}, true)
	require.NoError(t, err)
	requireSaddle(saddle, 2*math.Sqrt(72*g*0x1p-18))

	// Rouché's theorem needs 72·g·radius < ½.
	f.Error = sharp
	logCapacity := f.Series.LogCapacity
	for larger, holds := range map[float64]bool{28: true, 29: false} {
		f.Series.LogCapacity = p.Sub(logCapacity, p.Float(larger-g))
		_, _, err = f.critical(p, guess, false)
		require.Equal(t, holds, err == nil, larger)
	}
}
