package ray

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/ball64"
)

func TestThriftyBallsContainTheTruth(t *testing.T) {
	b, truth := newThrifty(600), balls{1200}
	meet := func(x, y ball.Complex) bool { return x.Re.Overlaps(y.Re) && x.Im.Overlaps(y.Im) }
	for _, exp := range []int{0, -20, -80, -90, -250} {
		x := b.Complex().Ldexp(exactly(0.25+0.5i), exp)
		near := b.add(exactly(1), x)
		assert.True(t, meet(b.exp(x), truth.exp(x)), exp)
		for _, turn := range []float64{0.8, 7} {
			assert.True(t, meet(b.log(near, turn), truth.log(near, turn)), exp)
		}
		assert.Less(t, b.log(near, 0).Re.Rad().Log2(), exp-60)
	}
}

func TestThriftyBallsRecallOnlyTheSamePoint(t *testing.T) {
	f, err := NewField(fine, []Root{{exactly(0), 1}}, nil)
	require.NoError(t, err)
	b := newThrifty(fine)
	b.look(f, exactly(4+4i), exactly(5+4i))
	for _, z := range []complex128{4 + 4i, 5 + 4i, 4 + 5i, 6 + 4i} {
		assert.Equal(t, z, nearest(b.value(f, exactly(z))))
	}
}

func TestAFarStationWithStrongDampingNeedsMoreRoom(t *testing.T) {
	c := chain[ball64.Complex]{curve: newCurve(discs{}, Course{}), field: new(Field), reach: 1}
	far := func(at, radius, time float64) bool {
		return c.isFar(station[ball64.Complex]{at: ball64.Real(at), radius: ball64.Real(radius)},
			mark[ball64.Complex]{time: ball64.Real(time), q: ball64.Real(-0.9), pole: ball64.Wide{Frac: ball64.Real(0.1)}})
	}
	assert.True(t, far(10.1, 0, 1))
	assert.False(t, far(9.9, 0, 1))
	assert.False(t, far(10.1, 0.2, 1))
	assert.True(t, far(23.6, 0, 0.01))
	assert.False(t, far(23.4, 0, 0.01))
	assert.False(t, far(1e9, 0, 0))
}

func TestATimeIsHandedOverFromAbove(t *testing.T) {
	time := fromAbove(ball64.Complex{Mid: 2, Rad: 0.5})
	assert.GreaterOrEqual(t, real(time.Mid), 2.5)
	assert.LessOrEqual(t, real(time.Mid)-time.Rad, 1.5)
}
