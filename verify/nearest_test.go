package verify

import (
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"mpwalsh/mp/ball"
)

// beside returns x·(1+share·2^-100), with a radius in the same unit.
func beside(x ball.Ball, share, radius float64) value {
	const p = ball.Prec(400)
	unit := x.Abs().Ldexp(-100)
	return value{ball: p.Add(x, p.Mul(x.Ldexp(-100), p.Float(share))).Widen(p.Mul(unit, p.Float(radius)))}
}

func TestTheRuleForTies(t *testing.T) {
	const p = ball.Prec(2000)
	for _, pair := range [][2]float64{{1, 1 + 0x1p-52}, {1 + 0x1p-51, 1 + 0x1p-52}, {-0x1p60, -0x1p60 - 256}, {0, -0x1p-1074}, {math.Inf(1), math.MaxFloat64}} {
		even, odd := pair[0], pair[1]
		end := p.Float(even)
		if math.IsInf(even, 1) {
			end = ball.Pow2(1024)
		}
		tie, outward := p.Add(end, p.Float(odd)).Ldexp(-1), math.Copysign(1, math.Abs(odd)-math.Abs(even))
		for _, share := range []float64{0, 0.99, -0.99} {
			assert.Equal(t, nearest{byRule: even, onTie: true, other: odd}, beside(tie, share, 0).nearest(100), pair)
		}
		assert.Equal(t, nearest{byRule: odd}, beside(tie, outward*0.9995, 0).nearest(100), pair)
		assert.Equal(t, nearest{byRule: even}, beside(tie, -outward*0.9995, 0).nearest(100), pair)
		for _, share := range []float64{0.9, -0.9} {
			assert.Positive(t, beside(tie, share, 0.2).nearest(100).missing, pair)
		}
	}
	assert.Positive(t, beside(ball.Pow2(0), 0, math.NaN()).nearest(100).missing)
	assert.Positive(t, enclosed(0, 0x1p-1070).nearest(100).missing)
	assert.Equal(t, nearest{}, value{ball: ball.Ball{}.Widen(ball.Pow2(-1090))}.nearest(100))
	assert.Equal(t, nearest{byRule: math.Inf(-1)}, value{ball: ball.Pow2(2000).Neg()}.nearest(100))
	assert.False(t, math.Signbit(exactly(new(big.Rat).SetFrac(big.NewInt(-1), ball.Pow2(2000).Floor())).nearest(100).byRule))
}

func TestTheJudgeOfAFloat64(t *testing.T) {
	const even, odd = 1.0, 1 + 0x1p-52
	tie, huge := ball.Prec(99).Add(ball.Pow2(0), ball.Pow2(-53)), value{ball: ball.Pow2(2000)}
	for k, c := range []struct {
		truth   value
		claimed *float64
		want    string
	}{
		{beside(tie, 0, 0.1), new(even), ""},
		{beside(tie, 0, 0.1), new(odd), "neither"},
		{beside(tie, 0, 0.1), new(2.0), "not 2"},
		{beside(tie, 0.5, 0.1), new(odd), ""}, // the truly nearest
		{beside(tie, 9, 99), new(odd), "neither"},
		{exactly(big.NewRat(1, 1)), new(0.0), "not 0"},
		{huge, nil, ""},
		{huge, new(math.Inf(1)), "not +Inf"},
		{huge, new(1.0), "not 1"},
	} {
		j := &judge{tieBits: 100}
		if j.visitFloat64("x", c.claimed, c.truth); c.want == "" {
			assert.NoError(t, j.verdict(), "case %d", k)
		} else {
			assert.ErrorContains(t, j.verdict(), c.want, "case %d", k)
		}
	}
}

// A number that may lie on either side of the threshold must not be written in either way.
func TestThePrinterDecidesOnZeroByTheNumberAlone(t *testing.T) {
	p := &printer{digits: 2}
	p.useCapacity(enclosed(1, 0))
	_, _, missing := p.round(enclosed(1e-44*1020/1021, 1e-56))
	assert.Positive(t, missing)
	mid, _, _ := p.round(enclosed(0.9e-44, 0))
	assert.Zero(t, mid.Sign())
	tiny := new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Lsh(big.NewInt(3), 400))
	mid, _, _ = p.round(exactly(tiny))
	assert.Positive(t, mid.Sign(), "an exact number shows its digits")
	mid, _, _ = p.round(exactly(big.NewRat(1234567, 1)))
	assert.Equal(t, "1.2346e6", mid.String())
}

func TestMalformedBallsHaveNoNumber(t *testing.T) {
	bad, one := Ball{Mid: "x", Rad: "0"}, Ball{Mid: "1", Rad: "0"}
	assert.Nil(t, bad.Big(53))
	assert.Nil(t, Ball{Mid: "1e999999999"}.Big(53))
	assert.True(t, math.IsNaN(bad.Float64()))
	assert.Equal(t, "NaN", Point{bad, one}.Text(3))
	assert.Equal(t, 2.0, Ball{Mid: "1", Nearest: new(2.0)}.Float64())
	assert.Equal(t, "0 ± 1e-9", Ball{Mid: "0", Rad: "1e-9"}.Text(1))
	for want, b := range map[string]Ball{"capacity.rad": {Mid: "1", Rad: "x"}, "finer than": {Mid: "1", Rad: "0." + strings.Repeat("0", maxWrittenDigits+99)}} {
		_, err := surveyBalls(&Certificate{Capacity: b})
		assert.ErrorContains(t, err, want)
	}
}
