package poly

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
)

// The roots 0 and -2^-k of two factors both start at 0.
func TestEqualCentersOfTwoFactorsAreNotSeparate(t *testing.T) {
	const k = loop.MaxBits + 100
	near := Poly{terms: []gaussian{{one, zero}, {new(big.Int).Lsh(one, k), zero}}}
	whole := Poly{terms: append(zeros(2), near.terms...)}
	roots := []Root{
		{factor: &rootedFactor{factor{Z(), 2}, Z().Derivative(), whole}},
		{factor: &rootedFactor{factor{near, 1}, near.Derivative(), whole}},
	}
	proved, err := isolate(t.Context(), roots)
	require.NoError(t, err)
	require.True(t, proved)
	require.Equal(t, []int{1, 2}, []int{roots[0].Multiplicity(), roots[1].Multiplicity()})
	require.True(t, roots[0].Ball().Re.Overlaps(ball.Pow2(-k).Neg()) && roots[0].Ball().Re.Less(roots[1].Ball().Re))
}

// In 1+z^4096 at 2^-(2^20), the unit of the leading term is 2^32 bits from that of the result.
func TestUnitsOfTheKernelDoNotWrapAround(t *testing.T) {
	terms := zeros(4097)
	terms[0].re, terms[4096].re = one, one
	value := Poly{terms: terms}.numeratorAt(dyadicOf(ball.Complex{Re: ball.Pow2(-1 << 20)}), -64).Re
	require.Equal(t, math.MaxInt > math.MaxInt32, value.Finite())
	require.True(t, value.Overlaps(ball.Pow2(0)) && !value.Rad().IsZero())
}
