package mp_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
)

func TestGenericCodeChecksItsHypotheses(t *testing.T) {
	const p = ball.Prec(64)
	one, touching := p.Int(1), p.Int(1).Widen(p.Int(1))
	for name, xs := range map[string][]ball.Ball{"equal": {one, one}, "overlapping": {{}, touching}, "undefined": {p.NaN()}} {
		assert.False(t, mp.Increasing(p, xs), name)
	}
	plane, onCut := p.Complex(), ball.Complex{Re: p.Int(-9), Im: touching.Neg()}
	for name, x := range map[string]ball.Ball{
		"power 0":         mp.PowInt(p, p.NaN(), 0),
		"unequal lengths": mp.Dot(p, []ball.Ball{one}, []ball.Ball{one, one}),
		"largest":         mp.MaxAbs(p, one, p.NaN()),
		"root on the cut": plane.Sqrt(onCut).Im,
		"root around 0":   plane.Sqrt(ball.Complex{Re: touching}).Re,
		"log on the cut":  plane.Log(onCut).Re,
		"inverse":         plane.Inv(ball.Complex{Re: touching}).Im,
	} {
		assert.False(t, x.Finite(), name)
	}
	assert.True(t, mp.MaxAbs(p, one, touching.Neg()).Overlaps(p.Int(2)))
	assert.Equal(t, -1, plane.Sqrt(ball.Complex{Re: p.Int(-9), Im: one.Neg()}).Im.Sign())
}
