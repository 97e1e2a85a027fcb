package ball64

import (
	"math"
	"testing"

	"mpwalsh/mp/ball"

	"github.com/stretchr/testify/assert"
)

func TestEachRadiusSpreads(t *testing.T) {
	wide := Complex{1, 0.5}
	for truth, x := range map[complex128]Complex{
		3: wide.Add(wide), -1: wide.Sub(wide), 2.25: wide.Mul(wide), 2: wide.Inv(), 12: wide.Ldexp(3), 1.5: wide.Conj(),
		0.75: Complex{1, 0.4375}.Sqrt(),
	} {
		requireHolds(t, Wide{Frac: x}, exactly(truth))
	}
	requireHolds(t, Wide{Frac: Exact(1 + 2i).Conj()}, exactly(1-2i))
	requireHolds(t, Wide{Frac: Complex{1.0 / 16, 7.0 / 256}.Sqrt()}, exactly(3.0/16))
	requireHolds(t, Wide{Frac: Exact(-3 + 4i).Sqrt()}, exactly(1+2i))
	requireHolds(t, Complex{0.3125, 0.03125}.Exp(), plane.Exp(exactly(0.34375)))
	requireHolds(t, Wide{Frac: Wide{Frac: Complex{1, 0.375}}.Log()}, plane.Log(exactly(0.625)))
}

// The allowances for rounding cover one another in any example, so each is held to its stated size.
func TestEachRoundingCounts(t *testing.T) {
	const grown = 1 + 0x1p-47
	for name, c := range map[string]struct{ got, least float64 }{
		"modulus":             {above(1), grown},
		"small modulus":       {above(0), 0x1p-500},
		"upper":               {Complex{0, 1}.Upper(), grown},
		"lower":               {-Real(1).Lower(), -1 / grown / grown * (1 + 0x1p-52)},
		"lower by the radius": {-Complex{2, 1}.Lower(), -1 + 3.9*0x1p-47},
		"widened":             {Complex{0, 0.5}.Widen(0.5).Rad, grown},
		"radius":              {rounded(0, 1).Rad, grown},
		"midpoint":            {rounded(-1-1i, 0).Rad, 0x1p-49},
		"underflow":           {rounded(0, 0).Rad, 0x1p-500},
		"radius of a sum":     {summed(0, 1).Rad, grown},
		"midpoint of a sum":   {summed(-1-1i, 0).Rad, 0x1p-52},
		"underflow of a sum":  {summed(0, 0).Rad, 0x1p-500},
		"scaled to nothing":   {Real(1).Ldexp(-2000).Rad, 0x1p-500},
		"scaled radius":       {Complex{0, 1}.Ldexp(1).Rad, 2 * grown},
		"radius of exp":       {Complex{0, 0.0625}.Exp().Frac.Rad, (1.3*0.0625 + 0x1p-50) * (1 + 0x1p-48)},
		"Horner's rule":       {Real(0).Exp().Frac.Rad, 0x1p-50},
		"slope of exp":        {Complex{0, 0.0625}.Exp().Frac.Rad, 1.3 * 0.0625},
		"tail of log":         {Wide{Frac: Complex{1, 0.25}}.Log().Rad, 0.3125},
		"conversion":          {Of(exactly(0.5)).Frac.Rad, 0x1p-51},
	} {
		assert.GreaterOrEqual(t, c.got, c.least, name)
	}
}

func TestEachDomainIsChecked(t *testing.T) {
	for name, x := range map[string]Complex{
		"root across the cut": Complex{-1 + 0.09i, 0.1}.Sqrt(),
		"half a ball":         Of(ball.Complex{Re: fine.NaN()}).Frac,
		"root around 0":       Complex{1, 1.01}.Sqrt(),
		"inverse of tiny":     Real(0x1p-451).Inv(),
		"exp of wide":         Complex{0, 0.125}.Exp().Frac,
		"exp of huge":         Real(1 << 29).Exp().Frac,
		"log of wide":         Wide{Frac: Complex{1, 0.5}}.Log(),
	} {
		assert.False(t, x.Finite(), name)
	}
	assert.Zero(t, Real(math.MaxFloat64).Lower())
	assert.Zero(t, Complex{1, 2}.Lower())
	requireHolds(t, Of(exactly(1i)), exactly(1i))
	_, ok := Complex{1i, 1}.Sheets(0)
	assert.False(t, ok)
}

func TestASumErrsByHalfAUnit(t *testing.T) {
	for _, z := range []complex128{1, -1i, 1 + 1i} {
		requireHolds(t, Wide{Frac: Exact(z).Add(Exact(z * 0x1p-53))}, plane.Add(exactly(z), exactly(z*0x1p-53)))
		requireHolds(t, Wide{Frac: Exact(z).Sub(Exact(z * -0x1p-53))}, plane.Add(exactly(z), exactly(z*0x1p-53)))
	}
}

func TestMissesNegativeAxis(t *testing.T) {
	for _, x := range []Complex{{1, 0.99}, {1i, 0.99}, {-5 + 1i, 0.99}, {-5 - 1i, 0.99}, {1 + 1i, 1.4}} {
		assert.True(t, x.MissesNegativeAxis(), x)
	}
	nan := math.NaN()
	for _, x := range []Complex{{}, {1, 1}, {-1, 0}, {-5 + 1i, 1}, {-5 - 1i, 1}, Undefined, {1, nan}, {complex(nan, 1), 0}, {complex(1, nan), 0}} {
		assert.False(t, x.MissesNegativeAxis(), x)
	}
}

func TestPrincipalLog(t *testing.T) {
	for _, z := range []complex128{1, 0.5 + 3i, 1e-100 - 1e-99i, 1e100} {
		requireHolds(t, Wide{Frac: Exact(z).PrincipalLog()}, plane.Log(exactly(z)))
	}
	requireHolds(t, Wide{Frac: Complex{1, 0.25}.PrincipalLog()}, plane.Log(exactly(0.75)))
	for _, x := range []Complex{{}, {-1 + 0.01i, 0.02}, {-1 - 0.01i, 0.02}, {1, 2}, Undefined, {1, math.NaN()}} {
		assert.False(t, x.PrincipalLog().Finite(), x)
	}
}
