package proof

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"mpwalsh/mp/ball"
)

func TestAGapIsExaminedAtTheWorstEndOfEachBall(t *testing.T) {
	half, wide := ball.Pow2(-1), bound.Int(2).Widen(ball.Pow2(0))
	for _, centers := range [][]ball.Ball{{wide.Neg(), bound.Int(5)}, {bound.Int(-5), wide}} {
		g := examine(func(ball.Ball) ball.Ball { return ball.Ball{} }, []ball.Ball{half, half}, centers, 0, ball.Ball{})
		assert.InDelta(t, 1, math.Ldexp(g.margin.Frexp()), 1e-6)
		assert.LessOrEqual(t, math.Ldexp(g.steepness.Frexp()), 1.0/64)
	}
}
