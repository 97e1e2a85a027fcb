package ball

import (
	"math"
	"math/big"
	"math/bits"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestComparisonsCanFail(t *testing.T) {
	const p = Prec(64)
	one, two := p.Int(1), p.Int(2)
	assert.False(t, one.Overlaps(two) || two.Overlaps(around(1, 0.99)))
	assert.True(t, p.Less(one, two) && p.IsZero(Ball{}))
	assert.False(t, p.Less(two, one) || p.Less(around(1, 1), two) || p.IsZero(around(0, 1)))
}

// Generic code reaches these through Prec.
func TestPrecPassesOnEachOperation(t *testing.T) {
	const p = Prec(64)
	assertHolds(t, "negation", p.Neg(around(1, 0.5)), -1.5)
	assertHolds(t, "scaling", p.Ldexp(around(1, 0.5), 2), 6)
	assertHolds(t, "widening", p.Widen(p.Int(5), p.Int(-1)), 6)
	assertHolds(t, "root of a negative size", p.SqrtAbs(p.Int(-4)), 2)
	assertHolds(t, "root of 0", p.Sqrt(Ball{}), 0)
	assert.True(t, p.Atan2(Ball{}, p.Int(-1)).Overlaps(p.Pi()) && p.Atan2(Ball{}, p.Int(-1)).Finite())
	for _, z := range [][2]float64{{1, -2}, {-1, -2}, {1, 2}, {9, 1}, {-9, -1}, {1, 0}} {
		assertHolds(t, "argument", p.Atan2(p.Float(z[0]), p.Float(z[1])).Widen(Pow2(-50)), math.Atan2(z[0], z[1]))
	}
	assertHolds(t, "argument about the axis", p.Atan2(p.Int(1), around(2, 2)), math.Pi/2)
	assertHolds(t, "argument of a wide box", p.Atan2(around(2, 2), p.Int(1)), 0)
}

func TestWhatIsNoNumberGivesNoBall(t *testing.T) {
	const p = Prec(64)
	one := p.Int(1)
	product, _ := p.Product(one, []Ball{{}}, []int{1, 1})
	sum, _ := Prec(200).Cauchy([]Ball{{}}, []Ball{one, one})(one)
	for k, x := range []Ball{
		p.Float(math.NaN()), p.FromBig(nil), p.FromBig(big.NewFloat(math.Inf(1))), p.Rat(nil), New(nil, 0),
		undefined.Rad(), undefined.AbsUpper(), undefined.Ldexp(-maxExp), Pow2(maxExp).Ldexp(-maxExp - 1), Pow2(-maxExp).Ldexp(maxExp + 1),
		product, p.Products([]Ball{{}}, []int{1, 1})(Pow2(-1)), p.Products([]Ball{one}, []int{1, 1})(Ball{}), sum, p.CauchySums(nil, nil)(undefined),
		p.PowerSeries(nil)(Complex{Re: undefined}).Re, Prec(128).Log(p.Int(-4)),
		p.LogSums(slices.Repeat([]Ball{one}, 4), []Ball{one, one, one, undefined})(Ball{}),
	} {
		assert.False(t, x.Finite(), "case %d", k)
	}
	frac, _ := undefined.Frexp()
	nearest, decided := undefined.Float64()
	assert.True(t, math.IsNaN(frac) && math.IsNaN(nearest) && !decided)
	assert.Nil(t, undefined.Big())
	assert.Nil(t, undefined.Floor())
}

func TestBeyondTheLargestPrecisionAllIsUndefined(t *testing.T) {
	const p = Prec(maxPrec + 1)
	one := p.Int(1)
	sin, _ := p.SinCos(Ball{})
	product, _ := p.Product(one, nil, nil)
	for k, x := range []Ball{
		p.Add(one, one), p.Mul(one, one), p.Quo(Ball{}, one), p.Sqrt(one), p.Root(one, 2), p.Exp(Ball{}), p.Log(one), p.Pi(), p.atan(Ball{}), sin, product,
		Prec(maxPrec/4 + 1).PowerSeries(nil)(Complex{}).Re,
	} {
		assert.False(t, x.Finite(), "case %d", k)
	}
}

func TestConversionsKeepToTheirRange(t *testing.T) {
	if huge := int64(big.MaxExp); huge < maxExp {
		assert.Nil(t, Pow2(int(huge)).Big())
		assert.Nil(t, Pow2(int(-huge-9)).Big())
		assert.Nil(t, Pow2(int(huge/2+2)).Floor())
		assert.Zero(t, New(new(big.Int), int(huge+9)).Big().Sign())
		assert.Zero(t, New(new(big.Int), int(huge)).Floor().Sign())
	}
	man, exp := New(new(big.Int), 7).Dyadic()
	assert.True(t, man.Sign() == 0 && exp == 0)
}

// Only where an int has 32 bits does such a number fit in memory.
func TestMantissasAreLimited(t *testing.T) {
	if bits.UintSize > 32 {
		t.Skip()
	}
	const p = Prec(64)
	long := new(big.Int).Lsh(big.NewInt(1), maxExp+64)
	whole := new(big.Rat).SetInt(long)
	for k, x := range []Ball{
		New(long, 0), p.Rat(whole), p.Rat(new(big.Rat).Inv(whole)), p.Decimal(NewDecimal(long, 0)),
		p.FromBig(new(big.Float).SetInt(long.SetBit(long, 0, 1))),
	} {
		assert.False(t, x.Finite(), "case %d", k)
	}
}

func TestTheLogKernelKeepsToItsRange(t *testing.T) {
	one := Pow2(0)
	four := func(x Ball) []Ball { return slices.Repeat([]Ball{x}, 4) }
	for name, kernel := range map[string]*logSums{
		"no table": newLogSums(2000, four(one), four(one)), "huge": newLogSums(24, four(Pow2(1<<21)), four(one)),
		"beyond the grid":    newLogSums(24, append(four(Pow2(1000)), Pow2(-maxExp)), append(four(one), one)),
		"beyond the weights": newLogSums(24, append(four(one), one), append(four(Pow2(1000)), Pow2(-maxExp))),
	} {
		assert.Nil(t, kernel, name)
	}
	kernel := newLogSums(24, four(Pow2(1000)), four(one))
	for name, x := range map[string]Ball{"far": Pow2(1100), "near": onePlus(-70).Ldexp(1000), "beyond the grid": Pow2(-maxExp)} {
		_, served := kernel.at(x)
		assert.False(t, served, name)
	}
}
