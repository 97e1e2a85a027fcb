package verify_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/exact"
	"mpwalsh/verify"
	"mpwalsh/verify/set"
)

func TestProductsOfSizesAreLimited(t *testing.T) {
	ctx := t.Context()
	s, err := set.Parse(ctx, "z^3-3z+5") // three components
	require.NoError(t, err)
	_, err = verify.Series(ctx, s, 1000, false, 100_000)
	require.ErrorIs(t, err, verify.ErrLimit)
	assert.ErrorContains(t, err, "at most 37461 digits") // 5e8/(13·1000) - 1000
	_, err = verify.Series(ctx, s, 1000, true, 10364)
	assert.ErrorContains(t, err, "at most 10363 digits") // 5e8/(44·1000) - 1000
	_, err = verify.Faber(ctx, s, 1000, 37462)
	require.ErrorIs(t, err, verify.ErrLimit)
	_, err = verify.Green(ctx, s, make([]exact.Complex, 401), 100_000)
	require.ErrorIs(t, err, verify.ErrLimit)
	_, err = verify.Capacity(ctx, s, make([]exact.Complex, 401), 100_000)
	require.ErrorIs(t, err, verify.ErrLimit)
	require.NoError(t, verify.CheckPointDigits(400, 100_000))

	s, err = set.Parse(ctx, "z^201-2")
	require.NoError(t, err)
	_, err = verify.Golden(ctx, s, 100_000, "own", "")
	assert.ErrorContains(t, err, "201 zeros allow 99502 digits")
	_, err = verify.Certify(ctx, s, 100_000)
	assert.ErrorContains(t, err, "201 components allow 99502 digits")
}
