package harmonic

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/green"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/arith/ball64"
	"mpwalsh/verify/internal/proved/shapes/exterior"
	"mpwalsh/verify/internal/proved/shapes/series"
	"mpwalsh/verify/internal/unproved/fit"
	"mpwalsh/verify/internal/unproved/schwarz"
)

// straight is the polyline center ± ¼, with a vertex at its center.
func straight(t *testing.T, center complex128) series.Outline {
	t.Helper()
	polygon, err := exterior.NewPolygon(p, []ball.Complex{at(-0.25), {}, at(0.25)}, []ball.Complex{at(0.25), at(0.25)})
	require.NoError(t, err)
	s, err := schwarz.Solve(t.Context(), p, polygon, schwarz.Solution[ball.Ball]{}, 80)
	require.NoError(t, err)
	o := series.Outline{Center: at(center), Path: series.Sides(p, []series.Piece{{Middle: at(-0.125), Half: at(0.125)}, {Middle: at(0.125), Half: at(0.125)}}, false)}
	o.Map, o.A, err = polygon.Enclose(t.Context(), s.Guess(p), 80)
	require.NoError(t, err)
	o.Map.Locator = schwarz.NewFigure(o, polygon.From(s.First))
	return o
}

func TestSpoiltNodesStillHoldTheTruth(t *testing.T) {
	outlines := []series.Outline{straight(t, -0.75), straight(t, 0.75)}
	start := fit.Result[ball.Ball]{Paths: outlines}
	for _, o := range outlines {
		start.Shapes = append(start.Shapes, green.Shape[ball.Ball]{Center: o.Center, A: o.A})
	}
	r, err := fit.Solve(t.Context(), p, start, 24)
	require.NoError(t, err)
	l, err := NewLayout(t.Context(), outlines)
	require.NoError(t, err)
	spoilt := func(change func(*series.Node)) (*Function, error) {
		guess := r.Series(p)
		guess.Terms = slices.Clone(guess.Terms)
		guess.Terms[1].Nodes = append(slices.Clone(guess.Terms[1].Nodes), series.Node{At: at(0.5i)})
		change(&guess.Terms[1].Nodes[len(guess.Terms[1].Nodes)-1])
		return l.Enclose(t.Context(), guess, 24)
	}
	var f *Function
	for _, weight := range []complex128{1e-4, 1e-4i, 0} {
		// The radii of a guess are ignored.
		f, err = spoilt(func(n *series.Node) {
			n.Weight, n.At.Re = at(weight), n.At.Re.Widen(p.Int(1))
			n.Weight.Im = n.Weight.Im.Widen(p.Int(1))
		})
		require.NoError(t, err)
		assert.Equal(t, weight == 0, f.Error.Less(ball.Pow2(-17)), f.Error)
		require.True(t, f.LogCapacity().Overlaps(p.Log(p.Sqrt(p.Int(3)).Ldexp(-2))) && f.Exponents[0].Overlaps(p.Float(0.5)) && meets(f.Mean, at(0)))
		for _, z := range []complex128{0.1i, 0.75 + 0.1i, 40} {
			wantRest, wantSlope, wantGreen := pairTruth(at(z))
			rest, slope, _ := f.At(at(z), 24)
			require.True(t, meets(rest, wantRest) && meets(slope, wantSlope) && f.Green(at(z), 24).Overlaps(wantGreen), z)
			roughRest, roughSlope, _ := f.Rough(ball64.Exact(z))
			require.True(t, meets(ball64.Wide{Frac: roughRest}.Ball(), wantRest) && meets(ball64.Wide{Frac: roughSlope}.Ball(), wantSlope), z)
		}
	}
	for _, v := range []complex128{1, -2i, complex(math.NaN(), 0)} {
		_, err := spoilt(func(n *series.Node) { n.At = at(v) })
		assert.True(t, loop.WantsMore(err), v)
	}

	moments, err := f.momentsFrom(t.Context(), outlines, 3, 24)
	require.NoError(t, err)
	assert.True(t, meets(moments[2], at(0.625)) && moments[2].Re.Rad().Less(ball.Pow2(-10)))
	// From the opposite corner the map is as true, but its u has the other sign.
	turned, m := slices.Clone(outlines), outlines[1].Map
	turned[1].A, turned[1].Map = plane.Neg(turned[1].A), &exterior.Map{Points: m.Points, Powers: m.Powers, First: (m.First + 2) % 4, Locator: m.Locator}
	_, err = f.momentsFrom(t.Context(), turned, 3, 24)
	assert.ErrorContains(t, err, "another corner")
}

// The curve around a ring that is nearly closed must pass between its tips.
func TestTheCurveAroundAPathKeepsWithinItsWaist(t *testing.T) {
	o := series.Outline{Path: series.Arc(p, series.Piece{Half: at(0x1p-10), Bulge: p.Int(1 << 9)})}
	l, err := NewLayout(t.Context(), []series.Outline{o})
	require.NoError(t, err)
	assert.True(t, l.gap.Sign() > 0 && l.gap.Less(ball.Pow2(-11)), l.gap)
}
