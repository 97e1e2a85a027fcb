package exterior_test

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/arith/ball64"
	"mpwalsh/verify/internal/proved/arith/fixed"
	"mpwalsh/verify/internal/proved/shapes/exterior"
	"mpwalsh/verify/internal/testtools/interrupt"
	"mpwalsh/verify/internal/unproved/schwarz"
)

const p = ball.Prec(256)

var plane = p.Complex()

func at(z complex128) ball.Complex { return ball.Complex{Re: p.Float(real(z)), Im: p.Float(imag(z))} }

func near(z ball.Complex) complex128 { return ball64.Of(z).Narrow().Mid }

// holds wants a radius below 2^exp.
func holds(got, want ball.Complex, exp int) bool {
	return plane.Finite(want) && got.Re.Overlaps(want.Re) && got.Im.Overlaps(want.Im) && max(got.Re.Rad().Log2(), got.Im.Rad().Log2()) < exp
}

// decimal is a constant of which the last digit is rounded.
func decimal(text string) ball.Ball {
	d, err := ball.ParseDecimal(text)
	if err != nil {
		panic(err)
	}
	return p.Decimal(d).Widen(p.Float(math.Pow(10, float64(d.Unit()))))
}

// The unit square has the capacity Γ(¼)²/(4π^(3/2)), and the unit triangle √3·Γ(⅓)³/(8π²).
var (
	squareCapacity   = decimal("0.59017029950804811302266897027924429361685831744072")
	triangleCapacity = decimal("0.421753934648426824238122958592773059107710633283")
)

func polygonOf(t *testing.T, isClosed bool, vertices ...ball.Complex) exterior.Polygon {
	t.Helper()
	var sides []ball.Complex
	for j, vertex := range vertices {
		if isClosed || j+1 < len(vertices) {
			sides = append(sides, plane.Sub(vertices[(j+1)%len(vertices)], vertex))
		}
	}
	polygon, err := exterior.NewPolygon(p, vertices, sides)
	require.NoError(t, err)
	return polygon
}

func points(all ...complex128) (list []ball.Complex) {
	for _, z := range all {
		list = append(list, at(z))
	}
	return list
}

func guessFor(t *testing.T, polygon exterior.Polygon, accuracy int) exterior.Guess {
	t.Helper()
	s, err := schwarz.Solve(t.Context(), p, polygon, schwarz.Solution[ball.Ball]{}, accuracy)
	require.NoError(t, err)
	return s.Guess(p)
}

func mapOf(t *testing.T, polygon exterior.Polygon, accuracy int) (*exterior.Map, ball.Complex) {
	t.Helper()
	guess := guessFor(t, polygon, accuracy)
	m, a, err := polygon.Enclose(t.Context(), guess, accuracy)
	require.NoError(t, err)
	require.Equal(t, guess.First, m.First)
	return m, a
}

// requireSquare takes the unit square from its corner 0. There ξ′ = √(1-u^-4), and A points from the middle to the first corner.
func requireSquare(t *testing.T, square exterior.Polygon, m *exterior.Map, a ball.Complex, exp int, about ...any) {
	t.Helper()
	want := plane.Scale(plane.Sub(square[m.First].At, at(0.5+0.5i)), p.Mul(squareCapacity, p.Sqrt(p.Int(2))))
	require.True(t, holds(a, want, exp) && holds(m.Shift, plane.Quo(at(0.5+0.5i), want), exp), about...)
	for j, point := range points(0, 1, 1i, -1, -1i) {
		require.True(t, holds(m.Points[j], point, exp), about...)
	}
}

func TestTheSquareAndTheTriangle(t *testing.T) {
	for accuracy, corners := range map[int][]ball.Complex{160: points(0, 1, 1+1i, 1i), 40: points(0, 1i, 1+1i, 1)} {
		square := polygonOf(t, true, corners...)
		m, a := mapOf(t, square, accuracy)
		requireSquare(t, square, m, a, 12-accuracy)
		atlas, v := m.Fine(fixed.AtLeast(192), 40), at(0.75+0.25i)
		fourth := plane.Mul(plane.Mul(v, v), plane.Mul(v, v))
		assert.True(t, holds(atlas.At(atlas.Field.Of(v)).Slope.Ball(), plane.Sqrt(plane.Sub(at(1), fourth)), -24))
	}
	_, a := mapOf(t, polygonOf(t, true, at(0), at(1), ball.Complex{Re: p.Float(0.5), Im: p.Sqrt(p.Float(0.75))}), 150)
	assert.True(t, holds(plane.Real(plane.Abs(a)), plane.Real(triangleCapacity), -138))
}

// The segment with the middle c and the tips c ± 2q has ψ = c + A·u + q²/(A·u), for |A| = |q|.
func TestAStraightPolylineHasJoukowskisMap(t *testing.T) {
	const c, q = 1.5 + 2i, 1.5 + 2i
	for _, vertices := range [][]ball.Complex{points(c-2*q, c+2*q), points(c-2*q, 0, c+2*q)} {
		m, a := mapOf(t, polygonOf(t, false, vertices...), 50)
		assert.True(t, holds(plane.Real(plane.Abs(a)), at(2.5), -38))
		atlas := m.Fine(fixed.AtLeast(128), 48)
		for _, v := range points(0.25, -0.5+0.75i) {
			au := plane.Quo(a, v)
			want := plane.Add(at(c), plane.Add(au, plane.Quo(at(q*q), au)))
			assert.True(t, holds(plane.Mul(au, atlas.At(atlas.Field.Of(v)).Ratio.Ball()), want, -32))
		}
	}
}

func TestPreverticesGoToTheirVertices(t *testing.T) {
	polygon := polygonOf(t, true, points(-1-1i, 3-2i, 2+1i, 1+0.5i, -0.5+2i)...)
	m, a := mapOf(t, polygon, 44)
	atlas := exterior.NewAtlas(t.Context(), exterior.Coarse{}, m)
	for j, corner := range polygon.From(m.First) {
		u := near(m.Points[1+j]) * (1 + 1e-6)
		assert.Less(t, cmplx.Abs(near(a)*u*atlas.At(ball64.Exact(1/u)).Ratio.Mid-near(corner.At)), 1e-3, j)
	}
}

// Into a spiral, ξ winds about the inner tip while u goes straight.
func TestTheLogarithmFollowsASpiral(t *testing.T) {
	polygon := polygonOf(t, false, points(0, 1, 1+2i, -2+2i, -2-3i, 4-3i)...)
	m, _ := mapOf(t, polygon, 44)
	tip := slices.IndexFunc(polygon.From(m.First), func(c exterior.Corner) bool { return near(c.At) == 0 })
	atlas, angle, last := exterior.NewAtlas(t.Context(), exterior.Coarse{}, m), 0.0, 1+0i
	for depth := 8.0; depth > 1e-4; depth *= 0.7 {
		value := atlas.At(ball64.Exact(1 / (near(m.Points[1+tip]) * complex(1+depth, 0))))
		angle, last = angle+cmplx.Phase(value.Ratio.Mid/last), value.Ratio.Mid
		log := atlas.Log(value)
		require.True(t, log.Rad < 0.01 && math.Abs(imag(log.Mid)-angle) < 0.01, "%v, not %v", log, angle)
	}
	assert.Greater(t, math.Abs(angle), math.Pi)
}

func TestAWrongGuessHoldsTheTruthOrIsRefused(t *testing.T) {
	square := polygonOf(t, true, points(0, 1, 1+1i, 1i)...)
	good := guessFor(t, square, 40)
	try := func(first int, gap, logCapacity, scale float64, entry ...float64) error {
		g := exterior.Guess{First: first, Gaps: slices.Clone(good.Gaps), LogCapacity: p.Add(good.LogCapacity, p.Float(logCapacity))}
		g.Gaps[0] = p.Add(g.Gaps[0], p.Float(gap))
		for _, row := range good.Inverse {
			var scaled []float64
			for _, y := range row {
				scaled = append(scaled, y*scale)
			}
			g.Inverse = append(g.Inverse, scaled)
		}
		copy(g.Inverse[3], entry)
		m, a, err := square.Enclose(t.Context(), g, 32)
		if err == nil {
			require.Equal(t, first, m.First)
			requireSquare(t, square, m, a, -6, "with the errors %v, %v and %v", gap, logCapacity, scale)
		}
		return err
	}
	for first, scale := range []float64{1, 0.55, 1.45, 1} {
		require.NoError(t, try(first, 1e-6, 0, scale))
		require.NoError(t, try(first, 0, -1e-6, scale))
	}
	for name, err := range map[string]error{
		"a short step": try(0, 1e-6, 0, 0.45), "a long step": try(0, 1e-6, 0, 1.55), "no step": try(0, 1e-6, 0, 0), "a step back": try(0, 0, 0, -1),
		"a singular matrix": try(0, 0, 1e-6, 1, 0, 0, 0, 0), "NaN in the matrix": try(0, 0, 0, 1, math.NaN()), "∞ in the matrix": try(0, 0, 0, 1, math.Inf(-1)),
		"a gap far off": try(0, 0.3, 0, 1), "a gap below 0": try(0, -2, 0, 1), "no last gap": try(0, 2, 0, 1), "a turn more": try(0, 2*math.Pi, 0, 1),
		"no gap": try(0, math.NaN(), 0, 1), "no capacity": try(0, 0, math.NaN(), 1), "a capacity far off": try(0, 0, 3, 1),
	} {
		assert.True(t, loop.WantsMore(err), name)
	}
	for i, g := range []exterior.Guess{{First: -1, Gaps: good.Gaps, Inverse: good.Inverse}, {First: 4, Gaps: good.Gaps, Inverse: good.Inverse},
		{Gaps: good.Gaps[1:], Inverse: good.Inverse}, {Gaps: good.Gaps, Inverse: good.Inverse[1:]}, {Gaps: good.Gaps, Inverse: make([][]float64, 4)}} {
		_, _, err := square.Enclose(t.Context(), g, 32)
		assert.ErrorContains(t, err, "does not fit", i)
	}
}

// The box of the gaps blurs the argument of A by more than that of the capacity blurs its size. So A is held to both boxes.
func TestAWrongCapacityWidensA(t *testing.T) {
	segment := polygonOf(t, false, points(0, 4)...)
	guess, eta := guessFor(t, segment, 40), p.Float(1.99e-6)
	guess.LogCapacity = p.Float(1e-6)
	_, a, err := segment.Enclose(t.Context(), guess, 40)
	require.NoError(t, err)
	_, least := segment.MapOf(t.Context(), []ball.Ball{p.Pi().Widen(p.Mul(p.Pi(), eta))}, guess.LogCapacity.Widen(eta), 40)
	assert.True(t, least.Re.Rad().Less(a.Re.Rad()), "%v and %v", least, a)
}

func TestAnAngleMustBeKnown(t *testing.T) {
	sides := points(1, -1, 1i)
	sides[1].Im = sides[1].Im.Widen(ball.Pow2(-9))
	_, err := exterior.NewPolygon(p, make([]ball.Complex, 3), sides)
	assert.True(t, loop.WantsMore(err))
}

func TestNoInterruptionPassesUnnoticed(t *testing.T) {
	segment := polygonOf(t, false, points(0, 1)...)
	guess := guessFor(t, segment, 40)
	interrupt.Everywhere(t, "mpwalsh/verify/internal/proved/shapes/exterior", func(ctx context.Context) (string, error) {
		m, a, err := segment.Enclose(ctx, guess, 20)
		if err != nil {
			return "", err
		}
		return fmt.Sprint(m.Shift, a), nil
	})
}
