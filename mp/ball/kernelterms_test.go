package ball

import (
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The kernels' bounds have slack, so these tests hold each radius to the formula that the
// kernel's comment proves, and each guard to its threshold.

func TestCauchyKernelKeepsToItsRange(t *testing.T) {
	one, two := Pow2(0), Pow2(1) // a point at 1 makes the step 2^-221
	for name, c := range map[string]struct {
		x, point, weight Ball
		served           bool
	}{
		"2^132 steps apart": {onePlus(-89), one, one, true},
		"nearer":            {Prec(400).Sub(onePlus(-89), Pow2(-221)), one, one, false},
		"below 2^254 steps": {around(0x1p33-4, 0), one, one, true},
		"farther":           {Pow2(33), one, one, false},
		"x within a step":   {around(2, 0x1p-222), one, one, true},
		"wider x":           {around(2, 0x1p-221), one, one, false},
		"wider point":       {two, around(1, 0x1p-221), one, false},
		"huge point":        {Ball{}, Pow2(maxExp / 4), one, false},
		"huge weight":       {two, one, Pow2(maxExp / 4), false},
		"tiny weight":       {two, one, Pow2(-maxExp/4 - 2), false},
		"wide weight":       {two, one, around(1, 0.125), false},
		"no weight":         {two, one, Ball{}, false},
	} {
		_, _, served := newShortCauchy(128, []Ball{c.point}, []Ball{c.weight}).at(c.x, true)
		assert.Equal(t, c.served, served, name)
	}
	assert.False(t, Prec(128).CauchySums([]Ball{one}, []Ball{one, one})(two).Finite())
}

func TestCauchyKernelAddsEachError(t *testing.T) {
	for _, r := range []float64{0, 0x1p-10} {
		sum, squares, ok := newShortCauchy(128, []Ball{{}, {}, Pow2(1)}, []Ball{around(1, r), around(-1, 0), Pow2(-60)}).at(Pow2(0), true)
		require.True(t, ok)
		assertRadius(t, "sum", sum, 2*(2*r+0x1p-122))
		assertRadius(t, "squares", squares, 2*(2*r+0x1p-122))
	}
}

func TestAccumulatorCarries(t *testing.T) {
	const p, ones = Prec(600), 1<<64 - 1
	var sum accumulator
	var want Ball
	for _, exp := range []int{0, 0, 5, -1, -58, -59, -70, 70, 70, 69, 69} {
		sum.add(ones, ones, exp)
		want = p.Add(want, words{ones, ones}.ball(exp))
		loss := p.Sub(want, sum.ball())
		require.True(t, loss.Sign() >= 0 && loss.Less(Pow2(sum.exp-60)), exp)
	}
}

func TestProductKernelKeepsItsBound(t *testing.T) {
	const p = Prec(250)
	at := func(x Ball, factors int) (Ball, bool) {
		return newShortProduct(p, slices.Repeat([]Ball{Pow2(-1)}, factors), nil).at(x)
	}
	for zeros, distance := range map[int]float64{1: -1, 4: 0x1p-3, 47: 0x1p-46} {
		product, ok := at(p.Float(0.5+distance), 256)
		require.True(t, ok)
		assertRadius(t, "S", product.Ldexp(1-product.top()), 256*float64(uint64(1)<<zeros+8)*0x1p-253)
	}
	_, near := at(p.Float(0.5+0x1p-47), 1)
	_, many := at(Ball{}, 1<<15+1)
	assert.False(t, near || many)
	assert.Nil(t, newShortProduct(p, []Ball{Pow2(1 << 12)}, nil))
}

func TestLogKernelAddsEachError(t *testing.T) {
	const unit, r = 0x1p-64, 0x1p-10
	one, two := Pow2(0), Pow2(1)
	at := func(x, point, weight Ball) (Ball, bool) {
		return newLogSums(24, slices.Repeat([]Ball{point}, 4), slices.Repeat([]Ball{weight}, 4)).at(x)
	}
	for name, c := range map[string]struct {
		x, point, weight Ball
		each             float64
	}{
		"table and cut weight": {two, one, one, (34 + 2*3) * unit},
		"grid":                 {onePlus(-64), one, one, (8 + 158 + 2*65) * unit},
		"x":                    {around(2, r), one, one, 2 * r},
		"point":                {two, around(1, r), one, 2 * r},
		"x and weight":         {around(2, r), one, around(1, 0.5), 1.5*2*r + 3*0.5},
		"weight":               {two, one, around(1, r), 3 * r},
	} {
		sum, _ := at(c.x, c.point, c.weight)
		assertRadius(t, name, sum, 4*c.each)
	}
	_, ok := at(around(2, 0.5), one, one)
	assert.False(t, ok)
}

func TestLogTableKeepsItsBound(t *testing.T) {
	table := *logTableFor(24)
	assertRadius(t, "large", table.logOf(Pow2(99)), 232*0x1p-64)
	assertRadius(t, "small", table.logOf(Pow2(-101)), 232*0x1p-64)
	for digit, power := range table.powers[logLevels-1] {
		table.powers[logLevels-1][digit] = new(big.Int).Add(power, new(big.Int).Rsh(power, 21))
	}
	assert.False(t, table.logOf(Pow2(1)).Finite(), "the rest is above 2^-22")
}

func TestPowerSeriesAddsEachError(t *testing.T) {
	const p, r = Prec(64), 0x1p-10
	one, wide := Complex{Re: Pow2(0)}, Complex{Re: around(0.5, r), Im: around(0, r)}
	for name, c := range map[string]struct {
		terms []Complex
		v     Complex
		once  float64
	}{
		"cuts":  {[]Complex{one}, Complex{}, 3 * 0x1p-67},
		"tail":  {[]Complex{{}, {}, {Im: Pow2(0)}}, Complex{Re: Pow2(-40)}, 6*0x1p-68 + 0x1p-80},
		"both":  {[]Complex{{Re: around(0, 1), Im: around(0, 1)}}, wide, 2 + 2*2*r},
		"terms": {[]Complex{wide}, one, 2 * r},
		"v":     {[]Complex{one, one, one}, wide, 6 * 2 * r},
	} {
		sum := p.PowerSeries(c.terms)(c.v)
		assertRadius(t, name, sum.Re, 2*c.once)
		assertRadius(t, name, sum.Im, 2*c.once)
	}
	for _, v := range []Complex{{Re: Pow2(0), Im: Pow2(-1)}, {Re: p.Float(1.125)}, {Im: p.Float(1.125)}, {Re: around(0, 1.125)}, {Im: around(0, 1.125)}} {
		assert.False(t, p.PowerSeries([]Complex{one, one, one})(v).Re.Finite(), "|v|² > 5/4")
	}
	assert.False(t, p.PowerSeries([]Complex{{Re: Pow2(maxExp/2 + 1)}})(one).Re.Finite())
	assert.False(t, p.PowerSeries([]Complex{{Re: Pow2(-maxExp), Im: Pow2(1000)}})(one).Re.Finite())
}

// With the unit 1 and no words for v, each term of the radius can be told from the others.
func TestPowerSeriesAddsItsTailAndTheCutOfV(t *testing.T) {
	s := powerSeries{prec: 64, terms: make([][2]big.Int, 4), tails: []mag{pow2(40), pow2(40), pow2(40), pow2(40), {}}, steepness: pow2(10)}
	assertRadius(t, "cut of v", s.at(Complex{}).Re, 2*2*1024)
	s.steepness = mag{}
	assertRadius(t, "tail", s.at(Complex{Re: Pow2(-21)}).Re, 2*(6+0.25))
}
