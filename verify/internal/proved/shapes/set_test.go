package shapes_test

import (
	"context"
	"errors"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/analysis"
	"mpwalsh/verify/internal/proved/shapes"
	"mpwalsh/verify/internal/proved/shapes/series"
	"mpwalsh/verify/internal/testtools/kindtest"
)

const (
	bits = 40
	p    = ball.Prec(bits + 24)
)

func TestGreensFunction(t *testing.T) { kindtest.GreensFunction(t, "segment(60,80) segment(120,140)") }

// The proofs assume shapes within 2 of 0.
func TestTheNormalFormHoldsTheSet(t *testing.T) {
	for _, text := range []string{"disc(1e6,1) disc(1e6+900,1/9)", "disc(1e6i,1) disc(1e6i+900i,1) disc(1e6i+450i,1)", "segment(pi*1e6,pi*1e6+7.9)"} {
		reach := 0.0
		for _, o := range kindtest.Must[*shapes.Set](t, text).Outlines(bits) {
			c := p.Complex()
			reach = max(reach, math.Ldexp(p.Add(c.Abs(o.Center), p.Add(c.Abs(o.A), c.Abs(o.B))).Frexp()))
		}
		assert.InDelta(t, 0.75, reach, 0.3, text)
	}
}

func TestATurnMakesItsCenterCritical(t *testing.T) {
	l, err := kindtest.Must[*shapes.Set](t, "disc(9,1) disc(9i,1) disc(-9,1) disc(-9i,1)").Landmarks(t.Context(), bits)
	require.NoError(t, err)
	assert.True(t, len(l.Critical) == 1 && l.Critical[0].Multiplicity == 3)
}

func TestContains(t *testing.T) {
	kindtest.Contains(t, map[string]map[string]bool{
		"disc(0,1) disc(3,1)": {"4": true, "i": true, "4+1e-60": false},
	})
}

func TestDiscContains(t *testing.T) {
	kindtest.DiscContains(t, map[string]map[string]bool{
		"ellipse(i,3+4i,1)": {"4i": true, "4i+1e-60*i": false},
		"ellipse(1,2,1)":    {"5/2": true, "5/2+1e-60": false, "1+2*i": false},
	})
}

func TestSymmetriesFixTheOrigin(t *testing.T) {
	for text, want := range map[string]analysis.Symmetry{
		"disc(2,1) disc(-2,1)":          {Horizontal: true, Vertical: true, Turn: true},
		"disc(2i,1) disc(-2i,2)":        {Vertical: true},
		"disc(2,1) disc(-2,2)":          {Horizontal: true},
		"disc(pi+2,1) disc(pi-2,1)":     {Horizontal: true},
		"disc(pi*i+2,1) disc(pi*i-2,1)": {Vertical: true},
	} {
		assert.Equal(t, want, kindtest.Must[*shapes.Set](t, text).Symmetry, text)
	}
}

func TestOnlyAPivotOutsideIsCritical(t *testing.T) {
	assert.Equal(t, 1, kindtest.Must[*shapes.Set](t, "disc(3,1) disc(-3,1)").Order)
	assert.Zero(t, kindtest.Must[*shapes.Set](t, "disc(3,1) disc(0,1) disc(-3,1)").Order)
}

func TestUndecidedIsNotEqual(t *testing.T) {
	kindtest.Undecided(t, "disc(0,1)", kindtest.NearlyOne)
	kindtest.DiscContains(t, map[string]map[string]bool{"disc(0,1)": {kindtest.NearlyOne: false}, "disc(0,1) disc(3,1)": {"0": false}})
}

func TestKnownCapacities(t *testing.T) {
	assert.Equal(t, "3/4", kindtest.Must[*shapes.Set](t, "disc(1,3/4)").Capacity.String())
	for _, text := range []string{"disc(0,1) disc(3,1)", "ellipse(0,2,1)", "disc(0,pi)"} {
		assert.Nil(t, kindtest.Must[*shapes.Set](t, text).Capacity, text)
	}
}

// noSeries fails at the plan, at the series, or else at its critical points.
type noSeries struct {
	shapes.Guesser
	plan, series, critical error
}

func (g noSeries) Plan(context.Context, []series.Outline, shapes.Demand) (int, error) {
	return bits, g.plan
}

func (g noSeries) Series(context.Context, ball.Prec, []series.Outline, int) (series.Series, error) {
	return series.Series{}, g.series
}

func (g noSeries) Critical(context.Context, ball.Prec, shapes.Demand) (shapes.Findings, error) {
	return shapes.Findings{}, g.critical
}

func (noSeries) Reject(reason error, _ shapes.Demand) error { return reason }

func TestASetWithoutGuessesHasNoData(t *testing.T) {
	none := errors.New("no guess")
	analyse := func(g noSeries) *shapes.Set {
		s, err := shapes.Analyse(t.Context(), kindtest.Must[*shapes.Set](t, "disc(0,1)").Shapes, g)
		require.NoError(t, err)
		return s
	}
	kindtest.GuessesFail(t, analyse(noSeries{series: none}), none)
	for _, g := range []noSeries{{plan: none}, {critical: none}} {
		_, err := analyse(g).Data(t.Context(), bits)
		assert.Same(t, none, err)
	}
}

// Two equal discs have equal exponents, and their critical point in the middle. There g is about
// 4·exp(-π²/(2√gap)), which is 2^-48.
func TestANeckStandsForItsPointUntilThatIsAskedFor(t *testing.T) {
	s := kindtest.Must[*shapes.Set](t, "disc(-1.01,1) disc(1.01,1)")
	data, err := s.Data(t.Context(), 12)
	require.NoError(t, err)
	require.True(t, len(data.Critical) == 0 && len(data.Levels) == 1)
	assert.True(t, data.Exponents[0].Overlaps(p.Float(0.5)) && data.Levels[0].Re.Overlaps(data.LogCapacity))
	assert.True(t, data.Levels[0].Im.Abs().Overlaps(p.Pi().Ldexp(-1)))
	l, err := s.Landmarks(t.Context(), 12)
	require.NoError(t, err)
	require.Len(t, l.Critical, 1)
	assert.True(t, l.Critical[0].At.Re.Overlaps(ball.Ball{}) && l.Greens[0].Sign() > 0)
	assert.InDelta(t, -48, l.Greens[0].Log2(), 2)
}

func TestNoStepFailsUnnoticed(t *testing.T) {
	kindtest.NoStepFailsUnnoticed(t, "shapes", "disc(-9,1) disc(9,1)", func(ctx context.Context, s *shapes.Set) (any, error) {
		data, err := s.Data(ctx, 16)
		return []any{data.Levels, data.Sheets}, err
	})
}
