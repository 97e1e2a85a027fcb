package ball

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

// isAngleOf checks an angle by its tangent, which needs no arctangent.
func isAngleOf(angle, t Ball) bool {
	const p = Prec(700)
	tangent := func(x Ball) Ball { return p.Quo(p.SinCos(x)) }
	return angle.Abs().Less(p.Float(1.5)) && tangent(p.Sub(angle.Mid(), angle.Rad())).Less(t) && t.Less(tangent(p.Add(angle.Mid(), angle.Rad())))
}

func TestAtanTableHoldsTheAngle(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := Prec(rapid.SampledFrom([]int{8, 36, 37, 100, 164, 300, 484}).Draw(t, "precision"))
		x := Prec(600).Quo(p.Int(rapid.IntRange(1<<20, 1<<22-3000).Draw(t, "top")), p.Int(rapid.SampledFrom([]int{1 << 20, -1 << 20, 1<<20 + 1, -3000001}).Draw(t, "bottom")))
		x = x.Mid().Ldexp(-rapid.SampledFrom([]int{0, 0, 1, 7, 14, 18}).Draw(t, "exp"))
		angle, ok := p.atanByTable(x)
		require.True(t, ok && isAngleOf(angle, x), angle)
		require.GreaterOrEqual(t, angle.Accuracy(), int(p)-3)
	})
}

// The final rounding hides the table's errors, unless the angle comes out as a short number.
func TestAtanTableAddsItsError(t *testing.T) {
	const p = Prec(36)
	tangent := Prec(200).Quo(Prec(200).SinCos(Pow2(-19))).Mid()
	for units := -8; units <= 8; units++ {
		x := Prec(300).Add(tangent, p.Int(units).Ldexp(-64))
		angle, ok := p.atanByTable(x)
		require.True(t, ok && isAngleOf(angle, x))
		assertRadius(t, "table", angle, 12*0x1p-64)
	}
	assertHolds(t, "by table", Prec(64).atan(around(0.5, 0.25)), 0.25)
	assertHolds(t, "by series", Prec(600).atan(around(0.5, 0.25)), 0.25)
}

func TestAtanTableEntries(t *testing.T) {
	for level := range atanLevels {
		for _, j := range []int{1, 64, 127, 512} {
			entry := New(atanEntry(2, level, j), -128).Widen(Pow2(-127))
			assert.True(t, isAngleOf(entry, New(big.NewInt(int64(j)), -atanDigit*(level+1))), j)
		}
	}
}

func TestAtanTableDeclines(t *testing.T) {
	// The guess of the last entry needs a tangent below 4, so that entry is not proved.
	for name, c := range map[string]struct {
		p Prec
		t float64
	}{"long": {485, 1}, "small": {64, 0x1p-30}, "a slope that is left": {64, 100}, "no entry": {484, 3.999}} {
		x := c.p.Float(c.t)
		_, ok := c.p.atanByTable(x)
		assert.False(t, ok, name)
		assert.True(t, c.t > 4 || isAngleOf(c.p.atan(x), x), name)
	}
}

func BenchmarkAtan2(b *testing.B) {
	for _, p := range []Prec{64, 200, 480} {
		y, x := p.Sqrt(p.Int(2)), p.Sqrt(p.Int(7))
		b.Run(fmt.Sprint("table/", int(p)), func(b *testing.B) {
			for b.Loop() {
				p.Atan2(y, x)
			}
		})
		b.Run(fmt.Sprint("series/", int(p)), func(b *testing.B) {
			for b.Loop() {
				t := (p + 8).Quo(y, x)
				p.atanBySeries(t.Mid()).widen(t.rad)
			}
		})
	}
}
