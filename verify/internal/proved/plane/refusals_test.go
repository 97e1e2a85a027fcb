package plane

import (
	"context"
	"errors"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/arith/bounds"
	"mpwalsh/verify/internal/proved/plane/ray"
)

// quadratic is P = 3((z-4)²-1), with its lemniscate moved to the mean 7.
func quadratic() (Preimage, Lemniscate) {
	level := LevelOf(fine, exactly(-3), exactly(3))
	a := arithmetic.Sqrt(arithmetic.Neg(level.Height))
	return Preimage{exactly(3), []ray.Root{root(3, 1), root(5, 1)}, []ray.Root{root(4, 1)}, []Level{level}},
		Lemniscate{Centers: []ray.Root{{At: arithmetic.Sub(exactly(7), a), Multiplicity: 1}, {At: arithmetic.Add(exactly(7), a), Multiplicity: 1}}, Saddles: []ray.Root{root(7, 1)}}
}

func ended(t *testing.T) context.Context {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	return ctx
}

func TestEncloseNamesEachCountThatIsWrong(t *testing.T) {
	two := solutions[0].Centers
	for _, c := range []struct {
		refusal string
		guess   Lemniscate
	}{
		{"positive count", Lemniscate{}},
		{"positive count", Lemniscate{Centers: []ray.Root{root(1, 2), root(-1, 0)}, Saddles: solutions[0].Saddles}},
		{"total multiplicity", Lemniscate{Centers: two, Saddles: []ray.Root{root(0, 2)}}},
		{"total multiplicity", Lemniscate{Centers: two, Saddles: []ray.Root{root(0, 1), root(5, 0)}}},
	} {
		_, err := Enclose(t.Context(), fine, make([]ball.Complex, len(c.guess.Saddles)), c.guess)
		assert.ErrorContains(t, err, c.refusal)
	}
	_, err := Enclose(ended(t), fine, heightsOf(solutions[0]), solutions[0])
	assert.ErrorIs(t, err, context.Canceled)
}

func TestTheRadiusTakesTheWorstOfEachBall(t *testing.T) {
	const e = 0x1p-20
	doubt, noMiss := ball.Ball{}.Widen(fine.Float(e)), func(int, ball.Complex) ball.Ball { return ball.Ball{} }
	one := fine.Int(1)
	for want, s := range map[float64]system{
		2 * 8 * e: {[]ball.Ball{fine.Add(one, doubt), one}, 2, ball.Complex{}, noMiss},
		e:         {[]ball.Ball{one, one}, 2, ball.Complex{Re: doubt}, noMiss},
	} {
		l, err := s.enclose(t.Context(), fine, solutions[0])
		require.NoError(t, err)
		assert.GreaterOrEqual(t, rough(l.Saddles[0].At.Re.Rad()), want)
	}
	room, gain := surroundings{fine.Int(9), fine.Int(3).Widen(one), fine.Int(2).Widen(one)}.circle(1, 1)
	assert.True(t, rough(room) <= 1.0/32 && rough(gain) >= 32)
}

func TestABallWithItsMidpointDoesNotContainAWiderOne(t *testing.T) {
	point := Lemniscate{Saddles: []ray.Root{root(1, 1)}}
	assert.True(t, point.Contains(point))
	assert.False(t, point.Contains(point.mapped(func(z ball.Complex) ball.Complex { return bounds.Widen(z, ball.Pow2(-9)) })))
}

func TestALengthIsSharpOrNoNumber(t *testing.T) {
	for exp, sharp := range map[int]bool{-30: true, -20: false} {
		around := newNeighbours([]ray.Root{root(0, 1), {At: bounds.Widen(exactly(1), ball.Pow2(exp)), Multiplicity: 1}}, 1)
		frac, _ := around.length(0, 1)
		assert.Equal(t, sharp, !math.IsNaN(frac))
		assert.Equal(t, sharp, around.of(0).distance.Finite())
	}
	// The squares of these leave the range of float64.
	for _, exp := range []int{-530, 530} {
		frac, got := newNeighbours([]ray.Root{root(0, 1), {At: arithmetic.Ldexp(exactly(0.75), exp), Multiplicity: 1}}, 1).length(0, 1)
		assert.Equal(t, []any{0.75, exp}, []any{frac, got})
	}
}

func TestAFieldHasTheMultipleCentersAsCriticalPoints(t *testing.T) {
	_, err := solutions[1].Field(fine)
	assert.NoError(t, err)
}

func TestNewMapNeedsMatchingData(t *testing.T) {
	for name, spoil := range map[string]func(*Preimage){
		"degree":          func(p *Preimage) { p.Zeros[0].Multiplicity, p.Critical = 2, append(p.Critical, root(3, 1)) },
		"levels":          func(p *Preimage) { p.Levels = nil },
		"critical points": func(p *Preimage) { p.Critical = nil },
		"field":           func(p *Preimage) { p.Zeros[0].At = arithmetic.NaN() },
	} {
		set, l := quadratic()
		spoil(&set)
		_, err := NewMap(fine, set, l)
		assert.Error(t, err, name)
		assert.Error(t, Identify(t.Context(), fine, func(int) (Preimage, error) { return set, nil }, l), name)
	}
}

func TestIdentifyRaisesThePrecisionForLostRaysAndThenRefuses(t *testing.T) {
	blurred := func(roots []ray.Root) []ray.Root {
		return []ray.Root{{At: bounds.Widen(roots[0].At, ball.Pow2(-1)), Multiplicity: 1}}
	}
	sharp, l := quadratic()
	lost := sharp
	lost.Critical = blurred(sharp.Critical)
	sharpFrom := func(least int) func(int) (Preimage, error) {
		return func(bits int) (Preimage, error) {
			if bits < least {
				return lost, nil
			}
			return sharp, nil
		}
	}
	assert.NoError(t, Identify(t.Context(), 200, sharpFrom(200), l))
	assert.NoError(t, Identify(t.Context(), 44, sharpFrom(0), l))
	assert.ErrorIs(t, Identify(ended(t), 200, sharpFrom(0), l), context.Canceled)
	broken := errors.New("no data")
	assert.Same(t, broken, Identify(t.Context(), 200, func(int) (Preimage, error) { return sharp, broken }, l))

	l.Saddles = blurred(l.Saddles) // two rays without a label do not have the same label
	err := Identify(t.Context(), 200, sharpFrom(999), l)
	assert.True(t, loop.WantsMore(err) && !errors.Is(err, ErrNotWalsh), err)
}

func TestAnImageNeedsASolutionAndBothLabels(t *testing.T) {
	set, l := quadratic()
	m, err := NewMap(fine, set, l)
	require.NoError(t, err)
	x, err := m.At(exactly(104), false)
	require.NoError(t, err)
	image, err := x.Image(t.Context(), exactly(107.01))
	require.NoError(t, err)
	assert.True(t, image.Re.Overlaps(fine.Int(107)), "Φ(z) = z + 3 + O(1/z)")
	_, err = x.Image(t.Context(), exactly(900))
	assert.Same(t, errNoImage, err)
	_, err = x.Image(ended(t), exactly(107))
	assert.ErrorIs(t, err, context.Canceled)
	x.at = exactly(4) // the ray from here has no label, and the image's is 0
	_, err = x.Image(t.Context(), exactly(107))
	assert.Error(t, err)
}

func TestNearSaddleGoesBothWays(t *testing.T) {
	set, l := quadratic()
	m, err := NewMap(fine, set, l)
	require.NoError(t, err)
	for inverse, ends := range map[bool][2]complex128{false: {4, 7}, true: {7, 4}} {
		x, err := m.At(exactly(ends[0]), inverse)
		require.NoError(t, err)
		image, ok := x.NearSaddle(-30)
		assert.True(t, ok && image.Re.Overlaps(exactly(ends[1]).Re) && image.Re.Accuracy() > 30, inverse)
	}
}

// For P = 5/4, F is 2, R is 3/5 and q is 1/4. For P = 3i/4, q is -1/4.
func TestSwingsFollowTheirFormulas(t *testing.T) {
	m, swing := Map{Prec: fine, Set: Preimage{Lead: exactly(1)}}, ball.Pow2(-30)
	assert.InEpsilon(t, 5.0/3, rough(m.toLemniscate(LevelOf(fine, exactly(1.25), exactly(1)), swing).Ldexp(30)), 1e-6)
	assert.InEpsilon(t, 2/0.75, rough(toSet(LevelOf(fine, exactly(0.75i), exactly(1)), swing).Ldexp(30)), 1e-6)
}

func TestEachTiltIsAllowedAndNew(t *testing.T) {
	for prec := ball.Prec(64); prec < 200; prec++ {
		assert.True(t, 0.125 <= tiltFor(prec) && tiltFor(prec) < 0.375 && tiltFor(prec) != tiltFor(prec+1))
	}
}

func TestWeightedProofsFailWithTheirParts(t *testing.T) {
	w, l := selfMap(t)
	assert.ErrorIs(t, w.Identify(ended(t), fine, l), context.Canceled)
	assert.ErrorContains(t, w.Identify(t.Context(), fine, Lemniscate{Centers: l.Centers}), "needs a saddle")
	lost := l.mapped(func(z ball.Complex) ball.Complex { return bounds.Widen(z, ball.Pow2(-4)) })
	err := w.Identify(t.Context(), fine, lost)
	assert.True(t, err != nil && !errors.Is(err, ErrNotWalsh))

	earlier := Weighted{Critical: w.Critical, Sheets: [][][]int{nil}, Bearings: w.Bearings}
	require.NoError(t, w.FollowRays(t.Context(), fine, selfDomain(), earlier))
	assert.Len(t, w.Sheets[0], 2, "data without a surface have no rays to keep")

	m, err := NewWeightedMap(fine, w, l)
	require.NoError(t, err)
	x, err := m.At(exactly(40), false)
	require.NoError(t, err)
	_, err = x.Image(t.Context(), exactly(0.5i))
	assert.Error(t, err, "the guess has no ray")
	_, err = x.Image(t.Context(), exactly(900))
	assert.Same(t, errNoImage, err)
	x.at = exactly(0.5i)
	_, err = x.Image(t.Context(), exactly(40))
	assert.Error(t, err, "the point has no ray")
}

// The set is the lemniscate moved by -1, so Φ(z) = z + 1.
func TestAWeightedMapGoesBothWays(t *testing.T) {
	w, l := selfMap(t)
	m, err := NewWeightedMap(fine, w, l.mapped(func(z ball.Complex) ball.Complex { return arithmetic.Add(z, exactly(1)) }))
	require.NoError(t, err)
	for inverse, step := range map[bool]complex128{false: 1, true: -1} {
		for _, z := range []complex128{-9 + 1i, 0.5 - 3i} {
			x, err := m.At(exactly(z), inverse)
			require.NoError(t, err)
			x.bearings[0], x.bearings[1] = x.bearings[0]+8, x.bearings[1]+8
			x.value = x.from.Value(x.at, x.bearings)
			image, err := x.Image(t.Context(), exactly(z+step+1e-9))
			require.NoError(t, err)
			assert.True(t, image.Re.Overlaps(exactly(z+step).Re) && image.Im.Overlaps(exactly(z).Im))
		}
		x, err := m.At(exactly(0.5i+(1-step)/2), inverse)
		require.NoError(t, err)
		image, ok := x.NearSaddle(-30)
		assert.True(t, ok && image.Re.Overlaps(exactly((1+step)/2).Re), inverse)
	}
}
