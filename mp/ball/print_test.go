package ball

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

// printedContains reads the text back with big.Rat.
func printedContains(t require.TestingT, mid, rad Decimal, truth *big.Rat) {
	center, okMid := new(big.Rat).SetString(mid.String())
	radius, okRad := new(big.Rat).SetString(rad.String())
	require.True(t, okMid && okRad)
	distance := center.Sub(center, truth)
	require.LessOrEqual(t, distance.Abs(distance).Cmp(radius), 0, "%v ± %v misses %s", mid, rad, truth.FloatString(40))
}

func TestPrintingRoundsOutward(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x, truth := drawBall(t, 150)
		digits := rapid.IntRange(1, 60).Draw(t, "digits")
		mid, rad, ok := x.Outward(digits)
		require.True(t, ok)
		require.LessOrEqual(t, mid.Len(), digits)
		printedContains(t, mid, rad, truth)
		if mid, rad, ok = x.Rounded(digits); ok {
			printedContains(t, mid, rad, truth)
			if again, _, ok := Prec(2000).Rat(truth).Rounded(digits); ok {
				require.Equal(t, mid.String(), again.String(), "the digits must depend on the number alone")
			}
		}
	})
}

func TestRoundedAtTiesAndPowersOfTen(t *testing.T) {
	const p = Prec(200)
	for text, want := range map[string]string{
		"1": "1.00 5e-3", "0.99999": "1.00 5e-3", "0.9994": "0.999 5e-4", "1.005": "1.005 5e-4", "-1.0051": "-1.01 5e-3",
		"9.995": "9.995 5e-4", "123456": "1.23e5 5e2", "1e-7": "1.00e-7 5e-10",
	} {
		d, err := ParseDecimal(text)
		require.NoError(t, err)
		for _, nudge := range []Ball{Pow2(-120), Pow2(-120).Neg()} {
			mid, rad, ok := p.Add(p.Decimal(d), nudge).Widen(Pow2(-110)).Rounded(3)
			require.True(t, ok, text)
			radius, _ := ParseDecimal(want[len(mid.String())+1:])
			assert.Equal(t, want[:len(mid.String())+1], mid.String()+" ", text)
			assert.Zero(t, rad.CmpAbs(radius), text)
		}
	}
	_, _, ok := p.Int(1).Widen(Pow2(-9)).Rounded(3)
	assert.False(t, ok, "a wide ball has no correct rounding")
}

func TestDecimals(t *testing.T) {
	for text, want := range map[string]string{"0.1250": "0.13", "-0.125": "-0.13", "99.9": "1.0e2", "+.5": "0.5", "5.": "5", "1E-9": "1e-9", "0.00": "0"} {
		d, err := ParseDecimal(text)
		require.NoError(t, err)
		assert.Equal(t, want, d.Round(2).String(), text)
	}
	for _, text := range []string{"", ".", "1e", "--1", "1_0", "0x1", "1.2.3", "NaN", "1e99999999999", "1 "} {
		_, err := ParseDecimal(text)
		assert.Error(t, err, text)
	}
}
