package shapes_test

import (
	"context"
	"errors"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/green"
	"mpwalsh/verify/internal/proved/analysis"
	"mpwalsh/verify/internal/proved/plane/ray"
	"mpwalsh/verify/internal/proved/shapes"
	"mpwalsh/verify/internal/proved/shapes/harmonic"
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

// noSeries fails at the series, or else at its critical points.
type noSeries struct{ series, critical error }

func (g noSeries) Series(context.Context, ball.Prec, []green.Shape[ball.Ball], int) (harmonic.Guess, error) {
	return harmonic.Guess{}, g.series
}

func (g noSeries) Critical(context.Context, ball.Prec, []ray.Root) ([]ball.Complex, error) {
	return nil, g.critical
}

func TestASetWithoutGuessesHasNoData(t *testing.T) {
	none := errors.New("no guess")
	for _, guesser := range []noSeries{{series: none}, {critical: none}} {
		s, err := shapes.Analyse(t.Context(), kindtest.Must[*shapes.Set](t, "disc(0,1)").Shapes, guesser)
		require.NoError(t, err)
		kindtest.GuessesFail(t, s, none)
	}
}

func TestNoStepFailsUnnoticed(t *testing.T) {
	kindtest.NoStepFailsUnnoticed(t, "shapes", "disc(-9,1) disc(9,1)", func(ctx context.Context, s *shapes.Set) (any, error) {
		data, err := s.Data(ctx, 16)
		return []any{data.Levels, data.Sheets}, err
	})
}
