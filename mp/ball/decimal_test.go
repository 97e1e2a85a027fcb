package ball

import (
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func decimal(t *testing.T, text string) Decimal {
	t.Helper()
	d, err := ParseDecimal(text)
	require.NoError(t, err)
	return d
}

func TestDecimalsAgreeWithRationals(t *testing.T) {
	texts := []string{"0", "0e9", "1", "-1.0", "0.05", "-120", "1.2e2", "12e-7", "9.99", "0." + strings.Repeat("1234567", 700)}
	for _, a := range texts {
		x, _ := new(big.Rat).SetString(a)
		assert.Zero(t, decimal(t, a).Rat().Cmp(x), a)
		assert.Zero(t, decimal(t, a).Trim().Rat().Cmp(x), a)
		assert.True(t, contains(Prec(64).Decimal(decimal(t, a)), x), a)
		exact, finite := DecimalOf(x)
		assert.True(t, finite && exact.Rat().Cmp(x) == 0, a)
		for _, b := range texts {
			y, _ := new(big.Rat).SetString(b)
			assert.Equal(t, new(big.Rat).Abs(x).Cmp(y.Abs(y)), decimal(t, a).CmpAbs(decimal(t, b)), "%s and %s", a, b)
		}
	}
	short, _ := DecimalOf(big.NewRat(1200, 1))
	assert.Equal(t, "1.2e3", short.String())
	assert.Equal(t, Decimal{}, decimal(t, "0.00").Trim())
	_, finite := DecimalOf(big.NewRat(1, 3))
	assert.False(t, finite)
	_, err := ParseDecimal("1e-1000000001")
	assert.Error(t, err)
}

func TestOutwardIsTight(t *testing.T) {
	for want, x := range map[string]Ball{"0.667 ± 0.00034": Prec(99).Rat(big.NewRat(2, 3)), "-99.5 ± 0.026": around(-99.5, 0.0255), "0 ± 2": around(0, 1.95)} {
		mid, rad, ok := x.Outward(3)
		assert.True(t, ok)
		assert.Equal(t, want, mid.String()+" ± "+rad.String())
	}
	assert.Equal(t, "0.5 ± 0", Pow2(-1).String())
	assert.Equal(t, "undefined", undefined.String())
}

func TestPrintingKeepsToItsRange(t *testing.T) {
	one := Pow2(0)
	for name, c := range map[string]struct {
		x      Ball
		digits int
	}{
		"undefined": {undefined, 3}, "huge": {Pow2(maxExp / 2), 3}, "tiny": {Pow2(-maxExp / 2), 3},
		"tiny radius": {one.Widen(Pow2(-maxExp / 2)), 3}, "many digits": {one, maxDigits + 1},
	} {
		_, _, outward := c.x.Outward(c.digits)
		_, _, rounded := c.x.Rounded(c.digits)
		assert.False(t, outward || rounded, name)
	}
	_, _, ok := one.Rounded(0)
	assert.False(t, ok)
	assert.Equal(t, []int{4, 333}, []int{DigitBits(1), DigitBits(100)})
	assert.InEpsilon(t, maxExp, DigitBits(maxExp), 1e-6)
	assert.InEpsilon(t, -maxExp, DigitBits(-maxExp), 1e-6)
}
