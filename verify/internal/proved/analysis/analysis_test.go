package analysis_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/read"
	"mpwalsh/verify/internal/proved/analysis"
	"mpwalsh/verify/internal/proved/preimage"
	"mpwalsh/verify/internal/testtools/kindtest"
)

func TestTheNormalFormAndItsLevels(t *testing.T) {
	const pair = "((z-100)^2-1000)/600"
	kindtest.GreensFunction(t, pair)
	kindtest.System(t, kindtest.Must[analysis.LineSet](t, pair))
}

func TestUndecidedIsNotEqual(t *testing.T) {
	assert.False(t, analysis.AreEqual(t.Context(), kindtest.Constant(t, kindtest.NearlyOne).Re, kindtest.Point(1).Re))
}

func TestSettleGivesOnlyProvedValues(t *testing.T) {
	const zero = "(sqrt(3+2*sqrt(2))-1-sqrt(2))"
	z, err := read.Constant(t.Context(), "5+"+zero+"+i*"+zero)
	require.NoError(t, err)
	assert.Equal(t, "5", kindtest.Must[*preimage.Set](t, "z-5").Settle(t.Context(), z).String())
	assert.Equal(t, z.Re, kindtest.Must[*preimage.Set](t, "z-4").Settle(t.Context(), z).Re)
	assert.False(t, z.Im.IsZero() || kindtest.Point(1).Re.IsZero())
	assert.Equal(t, "1-2*i", kindtest.Must[*preimage.Set](t, "z-5i").Offset(kindtest.Point(1+3i)).String())
}

func TestAShortOriginIsNearItsNumber(t *testing.T) {
	assert.Equal(t, "3142/1", analysis.ShortNear(kindtest.Constant(t, "1000*pi").Re, 3).String())
	assert.Zero(t, analysis.ShortNear(kindtest.Constant(t, "pi/1000").Re, 3).Sign())
}
