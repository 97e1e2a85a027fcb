package exterior

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/fixed"
)

func balls(all ...float64) (list []ball.Ball) {
	for _, x := range all {
		list = append(list, fine.Float(x))
	}
	return list
}

func prevertices(t *testing.T, turns []float64, gaps []ball.Ball, accuracy int) Prevertices[fixed.Complex] {
	t.Helper()
	var p Polygon
	for _, turn := range balls(turns...) {
		p = append(p, Corner{Turn: turn})
	}
	points, _, ok := p.Prevertices(gaps, accuracy)
	require.True(t, ok)
	return points
}

// plainLength integrates ∏|2·sin((θ-θ_i)/2)|^β_i over gap j, by the tanh-sinh rule.
func plainLength(turns, gaps []float64, j int) (length float64) {
	n := len(turns)
	for s := -5.0; s <= 5; s += 1.0 / 64 {
		e := math.Exp(math.Pi * math.Sinh(s))
		behind, ahead := gaps[j]*e/(1+e), gaps[j]/(1+e)
		term := math.Pi * math.Cosh(s) * behind * ahead / gaps[j] / 64
		for i := range n {
			angle := [2]float64{ahead, behind}
			for k := 1; k < n; k++ {
				side := 0
				if k > (i-j-1+n)%n {
					side = 1
				}
				angle[side] += gaps[(j+k)%n]
			}
			term *= math.Pow(2*math.Sin(min(angle[0], angle[1])/2), turns[i])
		}
		length += term
	}
	return length
}

var oddTurns, oddGaps = []float64{0.75, -0.625, 1, 0.375, 0.5}, []float64{1.5, 0x1p-10, 0.25, 3.5}

func TestSidesHoldTheirIntegrals(t *testing.T) {
	for accuracy, exp := range map[int]int{12: -6, 50: -42} {
		logs, _, err := prevertices(t, oddTurns, balls(oddGaps...), accuracy).Sides(t.Context(), false)
		require.NoError(t, err)
		for j, log := range logs {
			want := math.Log(plainLength(oddTurns, append(slices.Clone(oddGaps), 2*math.Pi-5.25-0x1p-10), j))
			requireNear(t, log.Ball(), plane.Real(fine.Float(want).Widen(fine.Float(1e-12))), exp)
		}
	}
}

func TestSlopesMeetCentralDifferences(t *testing.T) {
	_, slopes, err := prevertices(t, oddTurns, balls(oddGaps...), 36).Sides(t.Context(), true)
	require.NoError(t, err)
	for k := range oddGaps {
		var logs [2][]fixed.Complex
		step := math.Ldexp(1, math.Ilogb(oddGaps[k])-14)
		for side, change := range [2]float64{-step, step} {
			gaps := slices.Clone(oddGaps)
			gaps[k] += change
			logs[side], _, _ = prevertices(t, oddTurns, balls(gaps...), 40).Sides(t.Context(), false)
		}
		for j, row := range slopes {
			want := float(logs[1][j].Sub(logs[0][j]).Ball().Re) / (2 * step)
			assert.InDelta(t, want, float(row[k].Ball().Re), 1e-6/oddGaps[k], "side %d by gap %d", j, k)
			assert.Less(t, row[k].Rough().Rad, 1e-5)
		}
	}
}

// The three tails cover one another in any example, so each is held to its stated size. This leg is one series y, with y(1) = 3/2·(5/4)^-2.
func TestALegAddsEachTail(t *testing.T) {
	f := cutAt(16)
	zero, one := f.Exact(0), f.Exact(1)
	p := Prevertices[fixed.Complex]{Field: f, Turns: []fixed.Complex{one, one}, Openings: []fixed.Complex{f.Exact(2)}}
	integral, pulls := p.leg(t.Context(), 0, []fixed.Complex{zero, f.Exact(-0.5)}, f.Exact(0.25), true)
	_, tail := lengthOf(f, []fixed.Complex{zero, f.Exact(-0.5), f.Exact(-0.25)}, []fixed.Complex{one, one, f.Exact(-2)})
	assert.InEpsilon(t, tail.Upper()*(1+integral.Upper())/0.96, integral.Rough().Rad, 0.01)
	assert.InEpsilon(t, tail.Upper()*(0.5+pulls[1].Upper())/0.96, pulls[1].Rough().Rad, 0.01)
	for _, offset := range []complex128{0.125, 0.25, 0, complex(math.NaN(), 0)} {
		integral, pulls = p.leg(t.Context(), 0, []fixed.Complex{zero, f.Exact(offset)}, f.Exact(0.25), true)
		assert.False(t, integral.Finite() || pulls[1].Finite(), "a singularity at %v on the leg", offset)
	}
}

func TestPreverticesMustBeInOrder(t *testing.T) {
	for _, gaps := range [][]ball.Ball{balls(2, -1), balls(0, 1), balls(3, 3.3), balls(1, math.NaN()), {fine.Int(1), fine.Int(1).Widen(fine.Int(1))}} {
		_, _, ok := make(Polygon, 3).Prevertices(gaps, 20)
		m, a := make(Polygon, 3).MapOf(t.Context(), gaps, ball.Ball{}, 20)
		assert.False(t, ok || plane.Finite(a) || plane.Finite(m.Shift), gaps)
	}
}
