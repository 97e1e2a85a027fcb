package guess

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
)

func TestLongCauchyMatchesItsTwin(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		p := ball.Prec(129 + random.IntN(900))
		draw := func() ball.Ball {
			return p.Quo(p.Float(random.NormFloat64()), p.Int(1+random.IntN(9))).Mid().Ldexp(random.IntN(80) - 40)
		}
		x, points, weights := draw(), []ball.Ball{{}}, []ball.Ball{draw()}
		for range random.IntN(9) {
			points, weights = append(points, draw()), append(weights, draw())
		}
		kernel := newLongCauchy(p, points, weights)
		sum, squares, ok := kernel.at(x)
		plainSum, plainSquares := p.Cauchy(points, weights)(x)
		require.True(t, ok && sum.Widen(sum.Ldexp(-int(p))).Overlaps(plainSum) && squares.Widen(squares.Ldexp(-int(p))).Overlaps(plainSquares))
		_, _, ok = kernel.at(points[0])
		require.False(t, ok)
	}
}
