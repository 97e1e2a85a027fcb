package conformal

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
	// |w-1|·|w-4|³ < 2⁴
	pair := Chart{Prec: rough, Lemniscate: &Lemniscate{Capacity: rough.Int(2), Exponents: []ball.Ball{rough.Float(0.25), rough.Float(0.75)},
		Centers: []Point{{Complex: ball.Complex{Re: one}}, {Complex: ball.Complex{Re: rough.Int(4)}}}}}
	for w, want := range map[float64]bool{5.5: true, 5.6: false, 0.6: true, 0.5: false} {
		assert.Equal(t, want, pair.covers(ball.Complex{Re: rough.Float(w)}), w)
	}
}

func TestALevelThatMayBeZeroIsRefused(t *testing.T) {
	one := rough.Int(1)
	m := proof.Map{Prec: rough, LogCapacity: ball.Pow2(-20).Neg().Widen(ball.Pow2(-10))}
	m.From.Potential = green.Lemniscate[ball.Ball]{Arithmetic: rough, Centers: []ball.Complex{{}}, Exponents: []ball.Ball{one}}
	_, _, err := lineMap{Map: m}.image(t.Context(), Point{ball.Complex{Re: one}, true, true}, false, 64)
	assert.True(t, loop.WantsMore(err))
}
