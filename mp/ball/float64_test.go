package ball

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

func TestFloat64AgreesWithRationalsAroundTies(t *testing.T) {
	const p = Prec(10000)
	floats := []float64{0, 0x1p-1074, 0x1p-1073, 0x1p-1022 - 0x1p-1074, 0x1p-1022, 1, 1 - 0x1p-53, 1 + 0x1p-52, 2e23, math.MaxFloat64}
	rapid.Check(t, func(t *rapid.T) {
		for range 20 {
			f := rapid.SampledFrom(floats).Draw(t, "float")
			unit := p.Float(0x1p-1074)
			if f >= 0x1p-1022 {
				unit = Pow2(math.Ilogb(f) - 52)
			}
			small := func(name string) Ball {
				return p.Mul(unit, p.Int(rapid.IntRange(-2, 2).Draw(t, name))).Ldexp(-rapid.SampledFrom([]int{1, 2, 40, 700, 3000}).Draw(t, "below"))
			}
			x := p.Add(p.Add(p.Float(f), small("step")), small("nudge")).Widen(small("radius"))
			if rapid.Bool().Draw(t, "negative") {
				x = x.Neg()
			}
			want, _ := ratOf(x).Float64()
			low, _ := new(big.Rat).Sub(ratOf(x), ratOf(x.Rad())).Float64()
			high, _ := new(big.Rat).Add(ratOf(x), ratOf(x.Rad())).Float64()
			nearest, decided := x.Float64()
			require.Equal(t, []any{want, low == high}, []any{nearest, decided})
		}
	})
}

func TestFloat64KeepsATinyRadius(t *testing.T) {
	const p = Prec(200)
	tiny, huge := Pow2(-maxExp/2), Pow2(maxExp/2)
	onTie := p.Decimal(NewDecimal(big.NewInt(2), 23))
	for k, c := range []struct {
		x       Ball
		nearest float64
		decided bool
	}{
		{onTie, 2e23, true},
		{onTie.Widen(Pow2(-700)), 2e23, false},
		{onTie.Widen(tiny), 2e23, false},
		{p.Int(1).Widen(tiny), 1, true},
		{tiny.Neg(), 0, true},
		{Ball{}.Widen(Pow2(-1075)), 0, true},
		{tiny.Widen(Pow2(-1075)), 0, false},
		{huge.Widen(p.Int(1)), math.Inf(1), true},
		{huge.Widen(huge), math.Inf(1), false},
	} {
		nearest, decided := c.x.Float64()
		assert.Equal(t, []any{math.Float64bits(c.nearest), c.decided}, []any{math.Float64bits(nearest), decided}, "case %d", k)
	}
}
