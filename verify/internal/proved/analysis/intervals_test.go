package analysis

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/green"
	"mpwalsh/verify/internal/proved/plane/ray"
	"mpwalsh/verify/internal/proved/shapes/harmonic"
)

// givenEnds is a source with the same endpoints at every precision.
type givenEnds struct {
	LineSource
	ends []ball.Ball
}

func (g givenEnds) Endpoints(context.Context, int) ([]ball.Ball, error) {
	return slices.Clone(g.ends), nil
}

func TestByEndpointsNeedsThemInRangeAndApart(t *testing.T) {
	for complaint, right := range map[string]ball.Ball{
		"larger than its normal form": ball.Pow2(3),
		"larger than its":             ball.Pow2(3).Neg(),
		"cannot be told apart":        ball.Pow2(0).Widen(ball.Pow2(0)),
	} {
		s := &Shape{Components: 1, Line: givenEnds{ends: []ball.Ball{{}, right}}}
		_, err := s.ByEndpoints(t.Context(), nil)
		assert.ErrorContains(t, err, complaint)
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
	ctx, none := t.Context(), errors.New("no guess")
	union, first, second := shapeOf(t, "[0,1] [2,3]"), shapeOf(t, "disc(0,1)"), shapeOf(t, "disc(0,1)")
	union.source.(*intervals).guess = func(context.Context, []ball.Ball, int, int) ([]ball.Ball, error) { return nil, none }
	first.source.(*figures).guess, second.source.(*figures).guess = noSeries{series: none}, noSeries{critical: none}
	_, system := union.Line.System(ctx, 40)
	_, potential := union.Potential(ctx, 40)
	assert.Equal(t, []error{none, none}, []error{system, potential})
	for _, s := range []*Shape{union, first, second} {
		_, landmarks := s.Landmarks(ctx, 40)
		_, g := s.Green(ctx, pointOf(t, "9"), 40)
		_, moments := s.Moments(ctx, 40, 3)
		assert.Equal(t, []error{none, none, none}, []error{landmarks, g, moments})
	}
}
