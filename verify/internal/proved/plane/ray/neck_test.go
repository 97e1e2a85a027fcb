package ray

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/ball64"
)

// sublevel is the set |P| ≤ size for a monic P with two or three real zeros. Its rest is 0, within blur.
type sublevel struct {
	zeros      []float64
	size, blur float64
}

// taylor returns P, P′ and P″/2.
func (s sublevel) taylor(z complex128) (value, first, second complex128) {
	value = 1
	for _, zero := range s.zeros {
		d := z - complex(zero, 0)
		value, first, second = value*d, first*d+value, second*d+first
	}
	return value, first, second
}

func (s sublevel) Rough(z ball64.Complex) (rest, slope ball64.Complex, clearance float64) {
	count := float64(len(s.zeros))
	for _, zero := range s.zeros {
		slope = slope.Add(z.Sub(ball64.Real(zero)).Mul(ball64.Real(count)).Inv())
	}
	// Within d ≤ 1, P moves by at most a·d + b·d².
	value, first, second := s.taylor(z.Mid)
	room, a, b := max(cmplx.Abs(value)-s.size, 0), cmplx.Abs(first), cmplx.Abs(second)+count-2
	return ball64.Complex{Rad: s.blur}, slope, 0.99 * min(2*room/(a+math.Sqrt(a*a+4*b*room)), 1)
}

func (s sublevel) At(z ball.Complex, prec ball.Prec) (rest, slope ball.Complex, clearance ball.Ball) {
	_, rough, room := s.Rough(ball64.Of(z).Narrow())
	return box(0, s.blur), ball64.Wide{Frac: rough}.Ball(), prec.Float(room)
}

func (s sublevel) LogCapacity() ball.Ball {
	return fine.Quo(fine.Log(fine.Float(s.size)), fine.Int(len(s.zeros)))
}

func (s sublevel) domain(peaks []Peak, necks ...Neck) Domain {
	d := Domain{Rest: s, Reach: 1.6, Peaks: peaks, Necks: necks}
	for _, zero := range s.zeros {
		d.Centers, d.Exponents = append(d.Centers, exactly(complex(zero, 0))), append(d.Exponents, fine.Quo(fine.Int(1), fine.Int(len(s.zeros))))
	}
	return d
}

func (s sublevel) peak(at float64) Peak {
	value, _, second := s.taylor(complex(at, 0))
	count := float64(len(s.zeros))
	_, _, clearance := s.Rough(ball64.Real(at))
	return Peak{Root{box(complex(at, 0), 1e-15), 1}, box(2*second/value/complex(count, 0), 1e-12),
		fine.Float(math.Log(cmplx.Abs(value)/s.size) / count).Widen(fine.Float(1e-14)), fine.Float(clearance)}
}

// half is half the length of the paths below.
const half = 0x1p-10

func neckOf(spread float64, corners ...complex128) Neck {
	neck := Neck{Spread: fine.Float(spread)}
	for _, corner := range corners {
		neck.Path = append(neck.Path, exactly(corner))
	}
	return neck
}

// across passes through a critical point at which |W″| < 4.
func across(at float64) Neck { return neckOf(2*half*half, complex(at, -half), complex(at, half)) }

// pinched has W = log(z²-1)/2, and g = 2^-25 at 0.
var pinched = sublevel{zeros: []float64{1, -1}, size: 1 - 0x1p-24}

// The bearings at the first end make W(0) = iπ/2. The ray from there has gone once round the first center.
func TestANeckHoldsItsCriticalValue(t *testing.T) {
	for _, tilt := range []float64{0.25, -0.5} {
		_, passes, err := pinched.domain(nil, across(0)).Surface(t.Context(), fine, tilt)
		require.NoError(t, err)
		pass := passes[0]
		require.Equal(t, Bearings{2, -1}, pass.Bearings)
		require.True(t, pass.Level.Re.Overlaps(ball.Ball{}) && pass.Level.Im.Overlaps(fine.Pi().Ldexp(-1)) && pass.Level.Im.Rad().Log2() < -8)
		require.Equal(t, []int{1, 0}, []int{pass.Sheets[0][1] - pass.Sheets[0][0], pass.Sheets[1][1] - pass.Sheets[1][0]})
	}
}

func TestGatesFollowTheirFormulas(t *testing.T) {
	const tilt, spread = 0.25, 3 * half * half
	blurred := pinched
	blurred.blur = half * half / 128 // in each part
	d := blurred.domain(nil, neckOf(spread-2*blurred.blur, -2i*half, 2i*half))
	s, err := newSurface(fine, d.Centers, d.Exponents, nil, 1, d.Reach)
	require.NoError(t, err)
	s.rest = blurred
	passes, gates, err := s.openGates(t.Context(), tilt, d)
	require.NoError(t, err)
	float := func(x ball.Ball) float64 { return math.Ldexp(x.Frexp()) }
	require.InEpsilon(t, 512*spread, float(s.floor), 1e-6)
	require.InEpsilon(t, 514*spread, float(passes[0].Level.Re.Rad()), 1e-6)
	level := math.Log(pinched.size)/2 + 512*spread
	for _, g := range gates {
		require.InDelta(t, level, float(g.values.Re), 1e-9)
		require.InDelta(t, math.Pi/2+tilt*(level-math.Log1p(4*half*half)/2), float(g.values.Im), 1e-9)
		require.InEpsilon(t, 4.5*spread, float(g.values.Im.Rad()), 1e-6)
		rise := plane.Sub(s.Value(g.at, g.bearings), plane.Mid(g.values))
		require.True(t, g.rise.Re.Overlaps(rise.Re) && g.rise.Im.Overlaps(rise.Im) && !g.rise.Im.Rad().Less(g.values.Im.Rad()))
	}

	// The level is at least log cap + the floor for every capacity in its ball.
	s.rest = doubtful{blurred}
	_, _, err = s.openGates(t.Context(), tilt, d)
	require.NoError(t, err)
	require.InEpsilon(t, 512.0625*spread, float(s.floor), 1e-6)

	d.Necks[0].Path[1] = d.Necks[0].Path[0]
	_, _, err = s.openGates(t.Context(), tilt, d)
	require.ErrorIs(t, err, errNeck)
	require.False(t, s.floor.Finite(), "nothing is known of the critical points")
}

type doubtful struct{ sublevel }

func (v doubtful) LogCapacity() ball.Ball {
	return v.sublevel.LogCapacity().Widen(fine.Float(3 * half * half / 16))
}

func TestFalseNecksAreRefused(t *testing.T) {
	for name, neck := range map[string]Neck{
		"both ends on one side": neckOf(2*half*half, half*1i, 2i*half),
		"there and back":        neckOf(2*half*half, half*1i, -half*1i, half*1i),
		"in the open":           neckOf(1e-6, 0.5i, 0.5i+1e-6),
		"no path":               neckOf(2 * half * half),
		"an undefined spread":   neckOf(math.NaN(), -half*1i, half*1i),
		"from a center":         neckOf(2*half*half, 1, half*1i),
	} {
		_, _, err := pinched.domain(nil, neck).Surface(t.Context(), fine, 0.25)
		require.ErrorIs(t, err, errNeck, name)
	}
	for name, neck := range map[string]Neck{
		"round a center":   neckOf(2*half*half, -half*1i, -1i, 3, 1i, half*1i),
		"through a center": neckOf(2*half*half, -half*1i, 1-half*1i, 1+half*1i, half*1i),
		"into the set":     neckOf(2*half*half, -half*1i, half),
	} {
		_, _, err := pinched.domain(nil, neck).Surface(t.Context(), fine, 0.25)
		require.ErrorIs(t, err, errLost, name)
	}
	_, _, err := pinched.domain(nil, across(0)).Surface(t.Context(), fine, 0.51)
	require.ErrorIs(t, err, errLost)
}

// z³-z has the critical values ±2/√27, at ∓1/√3.
func TestEachNeckCountsOnce(t *testing.T) {
	chain, at := sublevel{zeros: []float64{-1, 0, 1}, size: 2 / math.Sqrt(27) * (1 - 0x1p-24)}, 1/math.Sqrt(3)
	_, passes, err := chain.domain(nil, across(-at), across(at)).Surface(t.Context(), fine, 0.25)
	require.NoError(t, err)
	for _, pass := range passes {
		require.True(t, pass.Level.Re.Overlaps(fine.Float(math.Log(2/math.Sqrt(27))/3)))
	}
	_, _, err = chain.domain(nil, across(at), across(at)).Surface(t.Context(), fine, 0.25)
	require.ErrorIs(t, err, errNeck, "one neck twice")
	_, _, err = chain.domain([]Peak{chain.peak(at)}, across(at)).Surface(t.Context(), fine, 0.25)
	require.ErrorIs(t, err, errNeck, "a peak in the neck")
}

// The rays of a neck and of a peak are those of the lemniscate, whose saddles are known.
func TestANeckBesideAPeak(t *testing.T) {
	low, high := (0.5-math.Sqrt(15.25))/6, (0.5+math.Sqrt(15.25))/6
	set := sublevel{zeros: []float64{-1, 0, 1.25}, size: low * (low + 1) * (low - 1.25) * (1 - 0x1p-24)}
	d := set.domain([]Peak{set.peak(high)}, across(low))
	s, passes, err := d.Surface(t.Context(), fine, 0.25)
	require.NoError(t, err)
	lemniscate, err := NewLemniscate(fine, d.Centers, d.Exponents, []Root{d.Peaks[0].Root, set.peak(low).Root})
	require.NoError(t, err)
	relative := func(rays [][]int, err error) (all [][2]int) {
		require.NoError(t, err)
		for _, sheets := range rays {
			all = append(all, [2]int{sheets[1] - sheets[0], sheets[2] - sheets[0]})
		}
		return all
	}
	b := s.Bear(d.Peaks[0].At, nil)
	require.ElementsMatch(t, relative(lemniscate.SaddleSheets(t.Context(), 0.25, 0, b)), relative(s.SaddleSheets(t.Context(), 0.25, 0, b)))
	b = lemniscate.Bear(set.peak(low).At, passes[0].Bearings)
	require.ElementsMatch(t, relative(lemniscate.SaddleSheets(t.Context(), 0.25, 1, b)), relative(passes[0].Sheets, nil))

	d.Peaks[0].Green = d.Peaks[0].Green.Widen(fine.Sub(d.Peaks[0].Green, s.floor.Ldexp(-1)))
	_, _, err = d.Surface(t.Context(), fine, 0.25)
	require.ErrorIs(t, err, errNeck, "the peak may be below the level")
}

func TestAGateNeedsItsRayToInfinity(t *testing.T) {
	d := pinched.domain(nil, across(0))
	d.Rest = fenced{pinched}
	_, _, err := d.Surface(t.Context(), fine, 0.25)
	require.ErrorIs(t, err, errLost)
}

// fenced knows nothing beyond |z| = 1/8.
type fenced struct{ sublevel }

func (f fenced) Rough(z ball64.Complex) (rest, slope ball64.Complex, clearance float64) {
	if z.Upper() > 0.125 {
		return ball64.Undefined, ball64.Undefined, 0
	}
	return f.sublevel.Rough(z)
}

func (f fenced) At(z ball.Complex, prec ball.Prec) (rest, slope ball.Complex, clearance ball.Ball) {
	if ball64.Of(z).Narrow().Upper() > 0.125 {
		return plane.NaN(), plane.NaN(), clearance
	}
	return f.sublevel.At(z, prec)
}

func TestAGateCoversValuesAboveItsStart(t *testing.T) {
	s, from, b := withRest(t, ovals{}), exactly(100), Bearings{0, 0}
	unit := cmplx.Abs(nearest(trailOn(t, s).stationNear(station[ball.Complex]{bearings: b}, from).unit))
	climb := func(rise, width float64) error {
		values := plane.Mid(plane.Add(s.Value(from, b), exactly(complex(rise*unit, 0))))
		values.Im = values.Im.Widen(fine.Float(width * unit))
		_, err := s.climb(t.Context(), 0, from, b, values)
		return err
	}
	require.NoError(t, climb(0.001, 0.51))
	require.ErrorIs(t, climb(0.001, 0.53), errLost)
	require.ErrorIs(t, climb(-0.001, 0), errLost)
}

func TestBearingsFollowASegment(t *testing.T) {
	s := bernoulli(t, ball.Complex{})
	along := func(from, to complex128) Bearings {
		return s.bearAlong(exactly(from), exactly(to), s.Bear(exactly(from), nil), maxBisections)
	}
	require.Equal(t, Bearings{-2, -1}, along(2+0.1i, -0.2i))
	require.Equal(t, Bearings{2, -1}, along(2+0.2i, -0.1i))
	require.Nil(t, along(2, 0.25))
}

// Wherever the level falls among the stations of a ray, one of them is its gate.
func TestAClimbDoesNotStepPastItsLevel(t *testing.T) {
	s, from, b := withRest(t, ovals{}), exactly(100), Bearings{0, 0}
	unit := cmplx.Abs(nearest(trailOn(t, s).stationNear(station[ball.Complex]{bearings: b}, from).unit))
	for k := range 40 {
		values := plane.Mid(plane.Add(s.Value(from, b), exactly(complex(unit*float64(k+1)/20, 0))))
		values.Im = values.Im.Widen(fine.Float(0.25 * unit))
		_, err := s.climb(t.Context(), 0, from, b, values)
		require.NoError(t, err, k)
	}
}
