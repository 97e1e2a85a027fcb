package green

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
)

// coarse cuts series for few bits, but rounds to many. So only the two tails cover the cuts.
type coarse struct {
	mp.Arithmetic[ball.Ball]
	bits int
}

func (c coarse) Prec() int                     { return c.bits }
func (coarse) Widen(x, by ball.Ball) ball.Ball { return x.Widen(by) }

func TestTranslationHoldsThePlainTerms(t *testing.T) {
	const p = ball.Prec(200)
	plane := p.Complex()
	rapid.Check(t, func(t *rapid.T) {
		draw := func(size float64) ball.Complex {
			return ball.Complex{Re: p.Float(rapid.Float64Range(-size, size).Draw(t, "re")), Im: p.Float(rapid.Float64Range(-size, size).Draw(t, "im"))}
		}
		terms := make([]ball.Complex, rapid.IntRange(0, 20).Draw(t, "terms"))
		for n := range terms {
			terms[n] = draw(1)
		}
		size := func() ball.Ball { return p.Float(rapid.SampledFrom([]float64{1e-9, 0.01, 0.29}).Draw(t, "size")) }
		series := Series[ball.Ball]{Shapes: []Shape[ball.Ball]{{A: plane.Real(size())}}, Exponents: []ball.Ball{p.Float(0.3)}, Terms: [][]ball.Complex{terms}}
		e, err := series.In(coarse{p, rapid.IntRange(4, 60).Draw(t, "bits")})
		require.NoError(t, err)
		apart, radius, at := plane.Cis(draw(4).Re), size(), plane.Cis(draw(4).Re)
		require.True(t, e.isFarDisc(0, apart, radius) && !e.isFarDisc(0, apart, p.Float(0.61)))
		l := e.translate(0, apart, radius)
		require.True(t, p.Add(l.level, p.PowerSeries(l.terms)(at).Re).Overlaps(e.level(0, plane.Add(apart, plane.Scale(at, radius)))))
	})
}

// Four bits keep the first term, and drop the second.
func TestTranslationHasTheRadiusOfItsTwoTails(t *testing.T) {
	const x, y, m, dropped = 0.25, 0.3, -0.3, 7.0 / 1024
	series := Series[ball.Ball]{Shapes: []Shape[ball.Ball]{{A: point(x)}}, Exponents: exact(m), Terms: [][]ball.Complex{{point(-1), point((3 - 4i) / 1024)}}}
	e, err := series.In(coarse{fine, 4})
	require.NoError(t, err)
	l, q := e.translate(0, point(1i), fine.Float(y)), y/(1-x)
	want := (1+dropped-m)*math.Pow(q, float64(len(l.terms)+1))/(1-q) + dropped*((x/(1-y))*(x/(1-y)))
	require.InEpsilon(t, want, float(l.level.Rad()), 1e-5)
	var sum local[ball.Ball]
	sum.add(fine, l)
	sum.add(fine, l)
	require.InEpsilon(t, 2*want, float(sum.level.Rad()), 1e-5)
}
