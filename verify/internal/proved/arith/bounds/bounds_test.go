package bounds

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"mpwalsh/mp/ball"
)

func TestLeastTakesEitherOrder(t *testing.T) {
	small, large := ball.Pow2(-3), ball.Pow2(2)
	assert.Equal(t, []ball.Ball{small, small}, []ball.Ball{Least(small, large), Least(large, small)})
}

func TestWidenReachesInBothParts(t *testing.T) {
	z := Widen(ball.Complex{}, ball.Pow2(0))
	assert.True(t, z.Re.Overlaps(ball.Pow2(0)) && z.Im.Overlaps(ball.Pow2(0).Neg()) && !z.Re.Overlaps(ball.Pow2(1)))
}
