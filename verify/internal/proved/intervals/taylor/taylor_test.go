package taylor

import (
	"context"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"mpwalsh/mp/ball"
)

func (a wide) big() *big.Int { return signed{wide: a}.store(new(big.Int), 0) }

func drawWide(t *rapid.T) wide {
	word := rapid.OneOf(rapid.Uint64(), rapid.SampledFrom([]uint64{0, math.MaxUint64, math.MaxUint64 - 1, 0x9e3779b97f4a7c15}))
	var w [5]uint64
	for i := range rapid.IntRange(1, 5).Draw(t, "length") {
		w[i] = word.Draw(t, "word")
	}
	return wide{w[4], w[3], w[2], w[1], w[0]}
}

func TestWordsAgreeWithBigIntegers(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for range 30 {
			a, b := drawWide(t), drawWide(t)
			var r wide
			r.add(times(a.w4, a.w3, a.w2, a.w1, a.w0, &b))
			want := new(big.Int).Mul(a.big(), b.big())
			short := want.Sub(want.Rsh(want, wideBits), r.big())
			require.True(t, short.Sign() >= 0 && short.Cmp(big.NewInt(10)) < 0, "%x·%x is short by %v", a, b, short)
			require.Zero(t, new(big.Int).Quo(a.big(), big.NewInt(77)).Cmp(a.over(77).big()))
			require.Equal(t, a, a.plus(b).plus(b.negated()))
		}
	})
}

// drawSet has lengths of very different sizes, within [-1,1].
func drawSet(t *rapid.T, grid int) Set {
	const p = ball.Prec(200)
	var ends, zeros []ball.Ball
	x := p.Int(-1)
	for i := range 3*rapid.IntRange(1, 5).Draw(t, "intervals") - 1 {
		if isZero(i) {
			zeros = append(zeros, x)
		} else {
			ends = append(ends, x)
		}
		x = p.Add(x, p.Float(rapid.Float64Range(0.05, 0.14).Draw(t, "step")).Ldexp(-rapid.SampledFrom([]int{0, 0, 0, 3, 12}).Draw(t, "scale")))
	}
	s, err := OnGrid(ends, zeros, grid)
	require.NoError(t, err)
	return s
}

// plainTerms multiplies the binomial series of the factors in balls.
func plainTerms(s Set, panel Panel, count int) []ball.Ball {
	const p = ball.Prec(500)
	terms := make([]ball.Ball, count)
	terms[0] = p.Int(1)
	for position, point := range s.points {
		if panel.omits(position) {
			continue
		}
		ratio, twice := p.Quo(s.value(panel.half), p.Sub(s.value(point), s.value(panel.center))), -1
		if isZero(position) {
			twice = 2
		}
		before, binomial := slices.Clone(terms), p.Int(1)
		for m := 1; m < count; m++ {
			binomial = p.Quo(p.Mul(p.Mul(binomial, ratio), p.Int(2*m-2-twice)), p.Int(2*m))
			for n := m; n < count; n++ {
				terms[n] = p.Add(terms[n], p.Mul(binomial, before[n-m]))
			}
		}
	}
	return terms
}

func TestKernelsAgreeWithTheBinomialSeries(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s, accuracy := drawSet(t, 700), rapid.IntRange(8, 260).Draw(t, "accuracy")
		panel := rapid.SampledFrom(slices.Collect(s.intervalPanels(0, accuracy)[0])).Draw(t, "panel")
		e, err := s.expand(panel, accuracy)
		require.NoError(t, err)
		want := plainTerms(s, panel, 12)
		var last [][]ball.Ball
		for _, kernel := range []func(context.Context, func(int, *big.Int)) error{e.byRecurrence, e.byPowerSums, e.inWords} {
			var got []ball.Ball
			require.NoError(t, kernel(t.Context(), func(_ int, term *big.Int) { got = append(got, ball.New(term, -e.prec)) }))
			require.Len(t, got, e.terms)
			slack := bound.Int(4000).Ldexp(-e.prec)
			for _, other := range append(last, want) {
				for n := range min(len(got), len(other)) {
					require.True(t, got[n].Widen(slack).Overlaps(other[n]), "kernel %d, term %d", len(last), n)
				}
			}
			last = append(last, got)
		}
	})
}

// For any zeros the masses sum to 1, by the residue at infinity.
func TestMassesSumToOne(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s, accuracy := drawSet(t, 200), rapid.SampledFrom([]int{8, 30, 100, 330}).Draw(t, "accuracy")
		p, sum := ball.Prec(400), ball.Ball{}
		for k := range len(s.points)/3 + 1 {
			mass, err := s.Mass(t.Context(), k, accuracy)
			require.NoError(t, err)
			sum = p.Add(sum, mass)
		}
		require.True(t, sum.Overlaps(p.Int(1)))
		require.Greater(t, sum.Accuracy(), accuracy-8)
	})
}

func setOf(t *testing.T, grid int, points ...float64) Set {
	var ends, zeros []ball.Ball
	for i, x := range points {
		if isZero(i) {
			zeros = append(zeros, bound.Float(x))
		} else {
			ends = append(ends, bound.Float(x))
		}
	}
	s, err := OnGrid(ends, zeros, grid)
	require.NoError(t, err)
	return s
}

// For ±[a,1], g(0) = ½·log((1+a)/(1-a)) and the capacity is √(1-a²)/2.
func TestTwoSymmetricIntervals(t *testing.T) {
	const p = ball.Prec(600)
	for _, a := range []float64{0x1p-40, 0.25, 0.5, 0.96875} {
		for _, accuracy := range []int{8, 100, 500} {
			s, above, below := setOf(t, 600, -1, -a, 0, a, 1), p.Float(1+a), p.Float(1-a)
			gap, err := s.Gap(t.Context(), 0, accuracy, Wants{Height: true})
			require.NoError(t, err)
			require.True(t, gap.Defect.Overlaps(ball.Ball{}) && gap.Height.Overlaps(p.Log(p.Quo(above, below)).Ldexp(-1)), a)
			rise, err := s.Rise(t.Context(), accuracy)
			require.NoError(t, err)
			level, err := s.FarLevel(t.Context(), accuracy)
			require.NoError(t, err)
			require.True(t, p.Sub(level, rise).Overlaps(p.Log(p.Sqrt(p.Mul(above, below)).Ldexp(-1))), a)
			require.Greater(t, min(gap.Height.Accuracy(), rise.Accuracy(), level.Accuracy()), accuracy-10)
		}
	}
}

// The tail alone must cover a series that is cut short, and the rounding one that is not.
func TestEachErrorTermCoversItsPart(t *testing.T) {
	s := setOf(t, 300, -1, -0.75, -0.5, 0, 0.5, 0.625, 0.875, 1)
	whole, _ := s.whole(3, 4, [2]int{2, 5}, 0)
	for _, panel := range append(slices.Collect(s.march(3, s.points[2], [2]int{2, none})), whole) {
		moments := func(accuracy, terms int) []ball.Ball {
			e, err := s.expand(panel, accuracy)
			require.NoError(t, err)
			var stop *limit
			if e.terms = terms; panel.Kind == Whole {
				stop = s.limitAt(panel, over(s.points[4], 3), e)
			}
			all, part, err := e.moments(t.Context(), panel.Kind, 2, stop)
			require.NoError(t, err)
			return append(all, part...)
		}
		truth := moments(250, 400)
		for _, rough := range [][]ball.Ball{moments(200, 6), moments(10, 400)} {
			for k := range rough {
				require.True(t, rough[k].Overlaps(truth[k]), "kind %d, moment %d", panel.Kind, k)
			}
		}
	}
}

func TestSizeCoversItsTruncations(t *testing.T) {
	ends := make([]ball.Ball, 400)
	var zeros []ball.Ball
	for i := range ends {
		if ends[i] = ball.Prec(500).Quo(bound.Int(i), bound.Int(401)); i%2 == 0 && i > 0 {
			zeros = append(zeros, ball.Prec(500).Quo(bound.Int(2*i-1), bound.Int(802)))
		}
	}
	for grid := 440; grid < 504; grid += 3 {
		s, err := OnGrid(ends, zeros, grid)
		require.NoError(t, err)
		panel, _ := s.whole(0, 1, [2]int{none, 2}, 0)
		require.True(t, s.size(panel, 1).Overlaps(s.size(panel, 20)))
	}
}

func TestBadDataIsRefused(t *testing.T) {
	at := func(xs ...float64) (balls []ball.Ball) {
		for _, x := range xs {
			balls = append(balls, bound.Float(x))
		}
		return balls
	}
	for _, bad := range [][2][]ball.Ball{{at(0, 1), at(0.5)}, {at(-1, 0, 0.5, 1), at(0.75)}, {at(-1, 0, 0.5, 1), at(1e-9)}, {at(0, math.NaN()), nil}} {
		_, err := OnGrid(bad[0], bad[1], 20)
		require.Error(t, err)
	}
	s := setOf(t, 40, -1, -0.125, 0, 0.125, 1)
	wide, fits := s.whole(0, 1, [2]int{none, 2}, 0)
	require.False(t, fits)
	_, err := s.expand(wide, 50)
	require.ErrorIs(t, err, errRatio)
	_, err = s.expand(Panel{Inner, s.points[0], big.NewInt(2), [2]int{none, none}, [2]int{none, none}}, 50)
	require.ErrorIs(t, err, errRatio)
	_, err = setOf(t, 40, -1, 1.5).FarLevel(t.Context(), 50)
	require.ErrorIs(t, err, errRatio)
	_, err = setOf(t, 40, -1, 3).Rise(t.Context(), 50)
	require.ErrorIs(t, err, errRatio)
	_, err = setOf(t, 4, 0, 0.125).Rise(t.Context(), 50)
	require.ErrorIs(t, err, ErrGrid)
}

// midpointRule integrates R/√|H| over a gap from its left end up to a point, after x = c-h·cos θ.
func midpointRule(ends, zeros []float64, gap int, to float64, without int) (sum float64) {
	const steps = 4000
	c, h := (ends[2*gap+1]+ends[2*gap+2])/2, (ends[2*gap+2]-ends[2*gap+1])/2
	step := math.Acos((c-to)/h) / steps
	for n := range steps {
		x, term := c-h*math.Cos((float64(n)+0.5)*step), step
		for i, end := range ends {
			if (i+1)/2 != gap+1 {
				term /= math.Sqrt(math.Abs(x - end))
			}
		}
		for j, zero := range zeros {
			if j == gap && j != without {
				term *= x - zero
			} else if j != gap {
				term *= math.Abs(x - zero)
			}
		}
		sum += term
	}
	return sum
}

// The first gap is one whole panel, and the second is marched. Neither zero is where it should be.
func TestGapsAgreeWithTheMidpointRule(t *testing.T) {
	ends, zeros := []float64{-1, -0.5, -0.25, 0.25, 0.875, 0.9375}, []float64{-0.4375, 0.5}
	s := setOf(t, 200, -1, -0.5, -0.4375, -0.25, 0.25, 0.5, 0.875, 0.9375)
	for j, zero := range zeros {
		require.Len(t, s.gapPanels(j, 60), j+1)
		gap, err := s.Gap(t.Context(), j, 60, Wants{Height: true})
		require.NoError(t, err)
		require.InEpsilon(t, midpointRule(ends, zeros, j, ends[2*j+2], j), float(gap.Weight), 1e-6)
		require.InEpsilon(t, midpointRule(ends, zeros, j, ends[2*j+2], none), float(gap.Defect), 1e-6)
		require.InEpsilon(t, -midpointRule(ends, zeros, j, zero, none), float(gap.Height), 1e-6)
		ratios, err := s.Gap(t.Context(), j, 60, Wants{Ratios: true, Details: true})
		require.NoError(t, err)
		require.InEpsilon(t, float(gap.Defect)/float(gap.Weight), float(ratios.Defect)/float(ratios.Weight), 1e-6)
		require.InDelta(t, 1, ratios.Details[0].Terms[0], 1e-12)
	}
}

// A panel that failed must not count as 0.
func TestEveryIntegralFailsWithItsPanels(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	s, coarse := setOf(t, 900, -1, -0.25, 0, 0.25, 1), setOf(t, 4, -1, -0.125, 0, 0.5, 0.625)
	for _, accuracy := range []int{20, 400} {
		_, mass := s.Mass(ended, 0, accuracy)
		_, gap := s.Gap(ended, 0, accuracy, Wants{})
		_, level := s.FarLevel(ended, accuracy)
		_, narrow := coarse.Gap(t.Context(), 0, accuracy, Wants{})
		require.NotContains(t, []error{mass, gap, level, narrow}, nil)
	}
	_, err := OnGrid([]ball.Ball{{}, ball.Pow2(-2), ball.Pow2(-1), ball.Pow2(0)}, nil, 20)
	require.ErrorContains(t, err, "ℓ-1 zeros")
}

// Words of all ones make each carry happen.
func TestTimesCarries(t *testing.T) {
	pick := [3]uint64{0, math.MaxUint64, 1<<63 + 1}
	words := func(n int) wide { return wide{pick[n%3], pick[n/3%3], pick[n/9%3], pick[n/27%3], pick[n/81%3]} }
	for n := range 243 * 243 {
		var r wide
		a, b := words(n), words(n/243)
		r.add(times(a.w4, a.w3, a.w2, a.w1, a.w0, &b))
		want := new(big.Int).Mul(a.big(), b.big())
		if short := want.Sub(want.Rsh(want, wideBits), r.big()); !short.IsUint64() || short.Uint64() >= 10 {
			t.Fatal(a, b)
		}
	}
}
