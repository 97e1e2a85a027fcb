package plane

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/plane/ray"
)

func TestAStarHasTheRootsOfItsHeight(t *testing.T) {
	const p = ball.Prec(80)
	plane := p.Complex()
	for _, re := range []int{-8, 0, 8} {
		height := ball.Complex{Re: p.Int(re), Im: p.Int(8 - max(re, -re)).Widen(ball.Pow2(-70))}
		l, err := Star(p, height, 3)
		require.NoError(t, err)
		sum := ball.Complex{}
		for _, center := range l.Centers {
			miss := plane.Add(plane.Mul(center.At, plane.Mul(center.At, center.At)), height)
			assert.True(t, miss.Re.Sign() == 0 && miss.Im.Sign() == 0 && plane.Abs(miss).Less(ball.Pow2(-50)))
			sum = plane.Add(sum, center.At)
		}
		assert.True(t, plane.Abs(sum).Less(ball.Pow2(-50)))
	}
	_, err := Star(p, ball.Complex{}, 3)
	assert.Error(t, err)
}

func TestLabelsAreImpliedOnlyAmongSimpleCenters(t *testing.T) {
	roots := func(multiplicities ...int) (roots []ray.Root) {
		for _, m := range multiplicities {
			roots = append(roots, ray.Root{Multiplicity: m})
		}
		return roots
	}
	assert.Equal(t, 1, Lemniscate{Centers: roots(1, 1, 1, 1, 1, 1), Saddles: roots(1, 4)}.implied())
	assert.Equal(t, -1, Lemniscate{Centers: roots(1, 1, 2, 1, 1, 1), Saddles: roots(1, 4)}.implied())
}
