package ray

import (
	"context"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/ball64"
)

// Each hypothesis of a chain is tested here on either side of its threshold, which a disc
// reaches only with its radius.

func reaching(size float64) ball64.Complex {
	return ball64.Complex{Mid: complex(size/2, 0), Rad: size / 2}
}

func stop(at, radius float64) station[ball64.Complex] {
	return station[ball64.Complex]{at: ball64.Real(at), radius: ball64.Real(radius), unit: ball64.Real(1)}
}

func TestBothEndsOfAPieceMustBeCovered(t *testing.T) {
	for size, holds := range map[float64]bool{0.49: true, 0.51: false} {
		assert.Equal(t, holds, isCovered(reaching(size), ball64.Complex{}, 0.1))
		assert.Equal(t, holds, isCovered(ball64.Complex{}, reaching(size), 0.1))
	}
}

func TestALinkNeedsOnePointInBothStations(t *testing.T) {
	c, _ := chainAt(t, pair{1, -1, 1, 1}, 2, Course{})
	wide, narrow := stop(0, 100), stop(50, 1)
	assert.True(t, c.links(wide, ball64.Real(0.5), narrow, reaching(0.51)) && c.links(narrow, ball64.Real(0), wide, ball64.Real(0.5)))
	assert.False(t, c.links(wide, ball64.Real(0.5), narrow, reaching(0.53)))
	assert.False(t, c.links(stop(0, 1), ball64.Real(0.5), narrow, ball64.Real(0)))

	// At the place 0.4 the point is within 0.16/1.2 of it, and a thousandth more for rounding.
	for room, holds := range map[float64]bool{1.0015: true, 1.0005: false} {
		assert.Equal(t, holds, c.within(stop(0, 1), ball64.Complex{Rad: 0.4}, stop(0, 0.4+room*0.16/1.2)))
	}
}

func TestFarTakesTheWorstOfEachDisc(t *testing.T) {
	c, _ := chainAt(t, pair{1, -1, 1, 1}, 2, Course{})
	assert.False(t, c.isFar(station[ball64.Complex]{at: ball64.Complex{Mid: 2, Rad: 0.8}}, mark[ball64.Complex]{}))
	assert.False(t, c.isFar(station[ball64.Complex]{at: ball64.Real(2), radius: reaching(0.8)}, mark[ball64.Complex]{}))
	assert.False(t, c.isFar(stop(2, 0), mark[ball64.Complex]{q: reaching(0.07)}))
}

// For Π = z the far turn is π/4 ± 0.9, and the label is decided if that is within 2 of the phase.
func TestALabelAllowsForTheFarTurnAndTheDamping(t *testing.T) {
	f, err := NewField(fine, []Root{{exactly(0), 1}}, nil)
	require.NoError(t, err)
	for _, q := range []complex128{0, 0.75i} {
		for miss, holds := range map[float64]bool{1.09: true, 1.11: false} {
			c, err := newChain(discs{}, f, Course{Damping: exactly(q), Phase: math.Pi/4 - math.Atan(imag(q)) + miss}, 53)
			require.NoError(t, err)
			_, err = c.label(stop(9, 1))
			assert.Equal(t, holds, err == nil, "%v, %v", q, miss)
		}
	}
	c, _ := chainAt(t, pair{1, -1, 1, 1}, 2, Course{Phase: 14 * math.Pi})
	label, err := c.label(stop(9, 1))
	assert.Equal(t, []any{1, nil}, []any{label, err})
}

func TestTheFirstMarkStaysWithinTheRim(t *testing.T) {
	straight, _ := chainAt(t, pair{1, -1, 1, 1}, 2, Course{})
	large, small := saddleOf(2, exactly(4), fine.Int(2)), saddleOf(2, exactly(4), fine.Float(0.1))
	for share, holds := range map[float64]bool{0.99: true, 1.01: false} {
		assert.Equal(t, holds, straight.staysWithinRim(large, mark[ball64.Complex]{rise: ball64.Complex{Mid: 0.24, Rad: 0.25*share - 0.24}}))
		assert.Equal(t, holds, straight.staysWithinRim(small, mark[ball64.Complex]{rise: ball64.Real(share * 0.04 / math.Exp(0.29))}))
	}
	// The curve strays from its chord by up to 2.01·q/(1-q).
	for q, holds := range map[complex128]bool{0.02: true, 0.03: false} {
		bent, _ := chainAt(t, pair{1, -1, 1, 1}, 2, Course{Damping: exactly(q)})
		assert.Equal(t, holds, bent.staysWithinRim(large, mark[ball64.Complex]{time: ball64.Real(9), rise: ball64.Real(0.2)}), q)
	}
	large.logFactor.Rad = 99
	_, err := straight.fromSaddle(t.Context(), Root{}, large)
	assert.ErrorIs(t, err, errLost)
}

func TestTheFirstStationTakesOverOnTheRaysBranch(t *testing.T) {
	c, _ := chainAt(t, pair{1, -1, 1, 1}, 2, Course{})
	for share, holds := range map[float64]bool{0.99: true, 1.01: false} {
		steep := stop(0, 1)
		steep.unit = ball64.Complex{Mid: 1.9, Rad: 2*share - 1.9}
		assert.Equal(t, holds, c.takesOver(stop(0, 1), reaching(share), mark[ball64.Complex]{}))
		assert.Equal(t, holds, c.takesOver(steep, ball64.Complex{}, mark[ball64.Complex]{}))
		assert.Equal(t, holds, c.takesOver(stop(0, 1), ball64.Complex{}, mark[ball64.Complex]{rise: reaching(covered * share)}))
	}
}

// vague knows each value of Π as if the start were a point.
type vague struct{ discs }

func (v vague) look(f *Field, here, before ball64.Complex) (ball64.Complex, float64, view) {
	return v.discs.look(f, here, ball64.Exact(before.Mid))
}

func TestARayFromABallStartsInItsStation(t *testing.T) {
	c, err := newChain(vague{}, pair{1, -1, 1, 1}.field(t), Course{}, 53)
	require.NoError(t, err)
	for radius, holds := range map[float64]bool{0.1: true, 4: false} {
		_, err = c.fromPoint(t.Context(), box(9, radius))
		assert.Equal(t, holds, err == nil, radius)
	}
}

func TestRaysFromASaddleOffTheOrigin(t *testing.T) {
	for _, in := range []Arithmetic{Float64, Balls} {
		labels, err := pair{5, 3, 3, 3}.field(t).Labels(t.Context(), in, 0, Course{Phase: math.Pi})
		require.NoError(t, err)
		assert.Equal(t, []int{1, 4}, labels)
	}
	s, err := NewLemniscate(fine, []ball.Complex{exactly(5), exactly(3)}, halves, []Root{{exactly(4), 1}})
	require.NoError(t, err)
	rays, err := s.SaddleSheets(t.Context(), 0.25, 0, Bearings{1, 0})
	require.NoError(t, err)
	assert.ElementsMatch(t, []int{0, 1}, []int{rays[0][1] - rays[0][0], rays[1][1] - rays[1][0]})
}

// Each of these starts so far out, or so near to its end, that a label could be read anyway.
func TestARayThatFailsHasNoLabel(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	f, s := pair{1, -1, 1, 1}.field(t), bernoulli(t, ball.Complex{})
	for _, c := range []struct {
		ctx  context.Context
		tilt float64
	}{{ended, 0.25}, {t.Context(), 0.51}, {t.Context(), -0.51}} {
		for _, in := range []Arithmetic{Float64, Balls} {
			_, point := f.Label(c.ctx, in, exactly(9), Course{Tilt: c.tilt})
			_, saddle := f.Labels(c.ctx, in, 0, Course{Tilt: c.tilt, Phase: math.Pi})
			assert.NotContains(t, []error{point, saddle}, nil, c.tilt)
		}
		_, point := s.Sheets(c.ctx, c.tilt, exactly(9), Bearings{0, 0})
		_, saddle := s.SaddleSheets(c.ctx, c.tilt, 0, Bearings{1, 0})
		assert.NotContains(t, []error{point, saddle}, nil, c.tilt)
	}
	_, err := NewLemniscate(fine, poles, halves, nil)
	assert.Error(t, err)
}

// Rouché's theorem is used on a circle of the radius 0.15·|u₀|/(p+1) about each u₀, and η has no bound beyond ρ.
func TestTheCirclesAboutTheRootsStayWithinTheRim(t *testing.T) {
	const rise = 0.2499
	c := chain[ball64.Complex]{curve: newCurve(discs{}, Course{})}
	for _, order := range []float64{2, 3, 1000} {
		accepted := 0
		for rim := 0.32; rim < 0.34; rim += 0.0002 {
			if c.staysWithinRim(saddleOf(int(order), exactly(complex(rim, 0)), fine.Int(1)), mark[ball64.Complex]{rise: ball64.Real(rise)}) {
				accepted++
				require.Less(t, math.Pow(math.Expm1(rise)/rim, 1/order)*(1+0.15/order), 1.0)
			}
		}
		require.Positive(t, accepted)
	}
}
