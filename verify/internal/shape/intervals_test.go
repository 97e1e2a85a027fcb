package shape

import (
	"context"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"mpwalsh/mp/ball"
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
