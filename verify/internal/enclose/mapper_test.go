package enclose

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/green"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/proof"
)

func TestCoversNeedsTheWholeBall(t *testing.T) {
	one := rough.Int(1)
	unit := Chart{Prec: rough, Lemniscate: &Lemniscate{Capacity: one, Centers: []Point{{}}, Exponents: []ball.Ball{one}}}
	for _, c := range []struct {
		mid, radius float64
		want        bool
	}{{0, 0, true}, {0, 0.5, true}, {0.9, 0.01, true}, {0, 1.01, false}, {0.25, 0.8, false}, {0.99, 0.02, false}} {
		assert.Equal(t, c.want, unit.covers(ball.Complex{Re: rough.Float(c.mid).Widen(rough.Float(c.radius))}), "%v", c)
	}
}

func TestALevelThatMayBeZeroIsRefused(t *testing.T) {
	one := rough.Int(1)
	m := proof.Map{Prec: rough, LogCapacity: ball.Pow2(-20).Neg().Widen(ball.Pow2(-10))}
	m.From.Potential = green.Lemniscate[ball.Ball]{Arithmetic: rough, Centers: []ball.Complex{{}}, Exponents: []ball.Ball{one}}
	_, _, err := lineMap{Map: m}.image(t.Context(), Point{ball.Complex{Re: one}, true, true}, false, 64)
	assert.True(t, loop.WantsMore(err))
}
