package ball

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func (m mag) rat() *big.Rat { return ratOf(m.ball()) }

func TestMagnitudesRoundOutward(t *testing.T) {
	mags := []mag{{}}
	for _, man := range []uint64{1 << 31, 1<<31 + 1, 0xaaaaaaab, 1<<32 - 1} {
		for _, exp := range []int{0, 1, 31, 32, 33, 64} {
			mags = append(mags, mag{man, exp})
		}
	}
	for _, m := range mags {
		for _, n := range mags {
			a, b := m.rat(), n.rat()
			require.Equal(t, a.Cmp(b) < 0, m.less(n), "%v < %v", m, n)
			require.LessOrEqual(t, new(big.Rat).Add(a, b).Cmp(m.add(n).rat()), 0, "%v + %v", m, n)
			require.LessOrEqual(t, new(big.Rat).Mul(a, b).Cmp(m.mul(n).rat()), 0, "%v · %v", m, n)
			require.True(t, m.sub(n).isZero() || new(big.Rat).Sub(a, b).Cmp(m.sub(n).rat()) >= 0, "%v - %v", m, n)
			require.True(t, n.isZero() || new(big.Rat).Quo(a, b).Cmp(m.quo(n).rat()) <= 0, "%v / %v", m, n)
		}
		require.LessOrEqual(t, new(big.Rat).Mul(m.rat(), m.mul(m).rat()).Cmp(m.pow(3).rat()), 0, "%v cubed", m)
	}
}

func TestMagnitudesCarry(t *testing.T) {
	assert.Equal(t, mag{1 << 31, 2}, newMag(1<<33-1, 0, up))
	assert.Equal(t, mag{1<<32 - 1, 1}, newMag(1<<33-1, 0, down))
	for _, length := range []int{33, 62, 63, 64, 65, 200} {
		man := new(big.Int).SetBit(big.NewInt(1), length-1, 1)
		assert.Equal(t, mag{1<<31 + 1, length - 32}, magOf(man, 0, up), length)
		assert.Equal(t, mag{1 << 31, length - 32}, magOf(man, 0, down), length)
		assert.Equal(t, mag{1<<32 - 1, length - 33}, magOf(man.Sub(man, big.NewInt(2)), 0, down), length)
	}
}

func TestMagnitudesLeaveTheirRangeOutward(t *testing.T) {
	largest, least := mag{1<<32 - 1, maxExp}, mag{1 << 31, -maxExp}
	for k, m := range []mag{
		newMag(1<<31, maxExp+1, up), largest.add(least), infinite.add(least), infinite.mul(mag{}), mag{}.mul(infinite),
		infinite.quo(largest), least.quo(mag{}), mag{}.quo(mag{}),
	} {
		assert.True(t, m.isInfinite(), "case %d", k)
	}
	assert.Equal(t, least, least.mul(least))
	assert.Zero(t, newMag(1<<31, -maxExp-1, down))
	assert.Zero(t, largest.sub(infinite))
}
