package plane

import (
	"context"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/ball64"
	"mpwalsh/verify/internal/proved/arith/bounds"
	"mpwalsh/verify/internal/proved/plane/ray"
)

const fine = ball.Prec(128)

var arithmetic = fine.Complex()

func exactly(z complex128) ball.Complex {
	return ball.Complex{Re: fine.Float(real(z)), Im: fine.Float(imag(z))}
}

func rough(x ball.Ball) float64 { return math.Ldexp(x.Frexp()) }

func root(z complex128, multiplicity int) ray.Root {
	return ray.Root{At: exactly(z), Multiplicity: multiplicity}
}

// solutions have the mean 0.
var solutions = []Lemniscate{
	{Centers: []ray.Root{root(1, 1), root(-1, 1)}, Saddles: []ray.Root{root(0, 1)}},
	{Centers: []ray.Root{root(3i, 1), root(-1i, 3)}, Saddles: []ray.Root{root(2i, 1)}},
	{Centers: []ray.Root{root(1, 2), root(1i, 2), root(-1, 2), root(-1i, 2)}, Saddles: []ray.Root{root(0, 3)}},
	{Centers: []ray.Root{root(-2, 3), root(0, 2), root(2, 3)}, Saddles: []ray.Root{root(-1, 1), root(1, 1)}},
}

func heightsOf(l Lemniscate) (heights []ball.Complex) {
	for _, saddle := range l.Saddles {
		q := exactly(1)
		for _, center := range l.Centers {
			for range center.Multiplicity {
				q = arithmetic.Mul(q, arithmetic.Sub(saddle.At, center.At))
			}
		}
		heights = append(heights, q)
	}
	return heights
}

// Each kind of error shows in one residual alone: a shift in the mean, a stretch in the
// heights, and moved saddles in the weights.
func TestEncloseHoldsTheSolution(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		scale := rapid.SampledFrom([]int{0, -20, 5}).Draw(t, "scale")
		want := rapid.SampledFrom(solutions).Draw(t, "solution").mapped(func(z ball.Complex) ball.Complex { return arithmetic.Ldexp(z, scale) })
		exp := rapid.SampledFrom([]int{-60, -24, -12, -6, -3, -1}).Draw(t, "exp")
		by := func() ball.Complex {
			return arithmetic.Ldexp(exactly(cmplx.Rect(1, float64(rapid.IntRange(0, 6).Draw(t, "angle")))), exp+scale)
		}
		common, guess := by(), want.mapped(arithmetic.Mid)
		switch rapid.IntRange(0, 3).Draw(t, "kind") {
		case 0:
			guess = want.mapped(func(z ball.Complex) ball.Complex { return arithmetic.Add(z, common) })
		case 1:
			guess = want.mapped(func(z ball.Complex) ball.Complex {
				return arithmetic.Add(z, arithmetic.Mul(z, arithmetic.Ldexp(common, -scale)))
			})
		case 2:
			guess.Saddles[0].At = arithmetic.Add(guess.Saddles[0].At, common)
		default:
			guess = want.mapped(func(z ball.Complex) ball.Complex { return arithmetic.Add(z, by()) })
		}
		got, err := Enclose(context.Background(), fine, heightsOf(want), guess)
		if err == nil || exp < -20 {
			require.NoError(t, err)
			require.True(t, got.Contains(want), "%v", got)
		}
	})
}

func TestEncloseRefusesBadGuesses(t *testing.T) {
	good := solutions[0]
	for name, guess := range map[string]Lemniscate{
		"nothing":         {},
		"no saddle":       {Centers: good.Centers, Saddles: nil},
		"a double saddle": {Centers: good.Centers, Saddles: []ray.Root{root(0, 2)}},
		"a weight of 0":   {Centers: []ray.Root{root(1, 2), root(-1, 0)}, Saddles: good.Saddles},
		"equal centers":   {Centers: []ray.Root{root(1i, 1), root(1i, 1)}, Saddles: good.Saddles},
		"a far mean":      {Centers: []ray.Root{root(1.25, 1), root(-0.75, 1)}, Saddles: []ray.Root{root(0.25, 1)}},
		"a wrong height":  {Centers: []ray.Root{root(1i, 1), root(-1i, 1)}, Saddles: good.Saddles},
		"not a number":    {Centers: []ray.Root{{At: arithmetic.NaN(), Multiplicity: 1}, root(-1, 1)}, Saddles: good.Saddles},
	} {
		_, err := Enclose(t.Context(), fine, heightsOf(good), guess)
		assert.Error(t, err, name)
	}
	_, err := Enclose(t.Context(), fine, slices.Repeat(heightsOf(good), 2), good)
	assert.Error(t, err)
}

func TestContains(t *testing.T) {
	outer := solutions[0].mapped(func(z ball.Complex) ball.Complex { return bounds.Widen(z, ball.Pow2(-4)) })
	assert.True(t, outer.Contains(solutions[0]))
	for _, inner := range []Lemniscate{
		{},
		outer.mapped(func(z ball.Complex) ball.Complex { return bounds.Widen(z, ball.Pow2(-9)) }),
		{Centers: solutions[0].Centers, Saddles: []ray.Root{root(0.1, 1)}},
		{Centers: solutions[0].Centers, Saddles: []ray.Root{root(0.1i, 1)}},
		{Centers: []ray.Root{root(1, 2), root(-1, 1)}, Saddles: solutions[0].Saddles},
	} {
		assert.False(t, outer.Contains(inner), "%v", inner)
	}
}

func TestSurroundingsBoundThePlainSums(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const p = ball.Prec(2000)
		saddles, order := rapid.IntRange(1, 4).Draw(t, "saddles"), rapid.IntRange(1, 4).Draw(t, "order")
		points := []ray.Root{root(1+1i, order)}
		scale := rapid.SampledFrom([]int{0, -40, -1500}).Draw(t, "scale")
		var offsets []complex128
		for k := range saddles + 2 {
			offsets = append(offsets, cmplx.Rect(float64(rapid.IntRange(1, 40).Draw(t, "size"))/8, float64(k)))
			at := p.Complex().Add(points[0].At, arithmetic.Ldexp(exactly(offsets[k]), scale))
			points = append(points, ray.Root{At: at, Multiplicity: rapid.IntRange(1, 5).Draw(t, "multiplicity")})
		}
		distance, crowd, slope, powers := math.Inf(1), 0.0, 1.0, make([]float64, len(offsets))
		degree := 0
		for k, offset := range offsets {
			if powers[k] = -1; k+1 < saddles {
				powers[k] = float64(points[k+1].Multiplicity)
			}
			d := cmplx.Abs(offset)
			distance, crowd, slope, degree = min(distance, d), crowd+math.Abs(powers[k])/d, slope*math.Pow(d, powers[k]), degree+int(powers[k])
		}
		s := newNeighbours(points, saddles).of(0)
		for _, ratio := range []float64{distance / rough(s.distance.Ldexp(-scale)), rough(s.crowd.Ldexp(scale)) / crowd, slope / rough(s.slope.Ldexp(-scale*degree))} {
			require.InDelta(t, 1.011, ratio, 0.01)
		}
		// At worst each saddle comes nearer by 2ρ, and each center recedes by as much.
		room, gain := s.circle(order, 7)
		rho := 2 * rough(room.Ldexp(-scale))
		least := 7 * math.Pow(rho, float64(order))
		for k, offset := range offsets {
			least *= math.Pow(cmplx.Abs(offset)-math.Copysign(2*rho, powers[k]), powers[k])
		}
		require.LessOrEqual(t, 4*rho, distance)
		require.Greater(t, least*rough(gain.Ldexp(scale*(degree+order))), 1.0)
	})
}

func TestLevelOf(t *testing.T) {
	for _, f := range []complex128{2, -2, 4i, -4i, -1 + 1i} {
		value := arithmetic.Ldexp(arithmetic.Add(exactly(f), arithmetic.Inv(exactly(f))), -1)
		level := LevelOf(fine, value, exactly(1i))
		assert.Less(t, cmplx.Abs(ball64.Of(level.Height).Narrow().Mid-f/2i), 1e-14)
		assert.Less(t, cmplx.Abs(ball64.Of(level.Damping).Narrow().Mid-1/(f*f)), 1e-14)
	}
	for _, value := range []complex128{0, 0.5, -0.5, 1, -1} {
		assert.False(t, arithmetic.Finite(LevelOf(fine, exactly(value), exactly(1)).Height), "%v", value)
	}
}

// With p_n = 1 and P = ±5/4 or 3i/4, F is ±2 or 2i.
func TestSwingsCarryOver(t *testing.T) {
	m := Map{Prec: fine, Set: Preimage{Lead: exactly(1)}}
	for _, f := range []complex128{2, -2, 2i} {
		v := (f + 1/f) / 2
		level := LevelOf(fine, exactly(v), exactly(1))
		for k := range 8 {
			moved := f * (1 + cmplx.Rect(0.01, float64(k)*math.Pi/4))
			swing := fine.Float(cmplx.Abs((moved+1/moved)/2/v - 1))
			assert.True(t, swing.Less(toSet(level, fine.Float(0.01))))
			assert.True(t, fine.Float(0.01).Less(m.toLemniscate(level, swing).AbsUpper()))
		}
		assert.False(t, toSet(level, fine.Float(0.6)).Finite())
		assert.False(t, toSet(level, fine.Int(3)).Finite())
		assert.False(t, m.toLemniscate(level, fine.Int(1)).Finite())
	}
}
