package verify

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/conformal"
	"mpwalsh/verify/set"
)

// The printer and the judge, on enclosures that are made for each of their tests.

func enclosed(mid, rad float64) value {
	return value{ball: ball.Prec(53).Float(mid).Widen(ball.Prec(53).Float(rad))}
}

func TestThePrinterWritesOnlyWhatIsEnclosed(t *testing.T) {
	write := func(truth value) (slot Ball, err error) {
		p := &printer{digits: 2}
		p.useCapacity(enclosed(1, 0))
		p.visit("x", &slot, truth)
		return slot, p.verdict()
	}
	for name, truth := range map[string]value{"wide": enclosed(1.23456, 1e-3), "undefined": enclosed(math.NaN(), 0), "perhaps zero": enclosed(0, 1e-43),
		"known not to be zero": {ball: enclosed(0, 1e-60).ball, nonzero: true}} {
		_, err := write(truth)
		assert.True(t, loop.WantsMore(err), name)
	}
	for want, truth := range map[string]value{"0 ± 1e-44": enclosed(1e-50, 1e-49), "0.125": exactly(big.NewRat(1, 8))} {
		slot, err := write(truth)
		require.NoError(t, err)
		assert.Equal(t, want, slot.String())
	}
	slot, err := write(exactly(big.NewRat(1, 3)))
	require.NoError(t, err)
	assert.Equal(t, "0.33333", slot.Mid)
	assert.NotEqual(t, "0", slot.Rad)
	p := &printer{digits: 2}
	p.useCapacity(enclosed(1, 0.5))
	assert.Error(t, p.verdict())
	p = &printer{digits: 2, tieBits: 100}
	p.visit("x", &slot, enclosed(1.23456, 1e-12))
	assert.Error(t, p.verdict(), "its float64 is not known")
}

func TestTheJudgePassesOnlyWhatHoldsTheEnclosure(t *testing.T) {
	verdict := func(written Ball, truth value, isGolden bool) error {
		j := &judge{bits: 64, tieBits: 100, isGolden: isGolden}
		j.visit("x", &written, truth)
		return j.verdict()
	}
	var wrong *Mismatch
	written, other := Ball{Mid: "1.5", Rad: "0.1"}, 1.25
	assert.NoError(t, verdict(written, enclosed(1.55, 0.04), false))
	assert.True(t, loop.WantsMore(verdict(written, enclosed(1.55, 0.06), false)))
	assert.ErrorAs(t, verdict(written, enclosed(1.39, 0.005), false), &wrong)
	assert.NoError(t, verdict(written, exactly(big.NewRat(8, 5)), false))
	beyond := new(big.Rat).SetFrac(big.NewInt(1), ball.Pow2(400).Floor())
	assert.ErrorAs(t, verdict(written, exactly(beyond.Add(beyond, big.NewRat(8, 5))), false), &wrong)
	assert.ErrorAs(t, verdict(written, enclosed(1.5, 0), true), &wrong, "a golden ball needs its float64")
	written.Nearest = &other
	assert.ErrorAs(t, verdict(written, enclosed(1.5, 0), false), &wrong)
	assert.True(t, loop.WantsMore(verdict(written, enclosed(1.5, 0.01), false)))
	j, count := new(judge), 2
	j.count("zeros", &count, 3)
	assert.ErrorAs(t, j.verdict(), &wrong)
}

func TestBallsMustBeAsTightAsTheDigitsSay(t *testing.T) {
	survey := func(center, exponent Ball) error {
		_, err := surveyBalls(&Certificate{Digits: 3, Capacity: Ball{Mid: "1", Rad: "0"},
			Components: []Component{{Center: Point{center, center}, Exponent: exponent}}})
		return err
	}
	tight, zero := Ball{Mid: "2", Rad: "0.002"}, Ball{Mid: "0", Rad: "1e-6"}
	assert.NoError(t, survey(zero, tight))
	for _, bad := range [][2]Ball{{{Mid: "2", Rad: "0.0021"}, tight}, {{Mid: "0", Rad: "2e-6"}, tight}, {{Mid: "2e-6", Rad: "1e-6"}, tight}, {tight, zero}, {{Mid: "2", Rad: "-1e-9"}, tight}} {
		assert.Error(t, survey(bad[0], bad[1]), bad)
	}
}

func TestTextShowsNoDigitThatTheBallLacks(t *testing.T) {
	assert.Equal(t, "1.23", Ball{Mid: "1.2345", Rad: "0.005"}.Text(3))
	assert.Equal(t, "1.2345 ± 0.006", Ball{Mid: "1.2345", Rad: "0.006"}.Text(3))
	assert.Equal(t, "1.2 ± 1e-9", Ball{Mid: "1.2", Rad: "1e-9"}.Text(3))
}

func TestStringsKeepTheRadius(t *testing.T) {
	one, wide := Ball{Mid: "1", Rad: "0"}, Ball{Mid: "-2.5", Rad: "0.1"}
	assert.Equal(t, "1 + (-2.5 ± 0.1)i", Point{one, wide}.String())
	assert.Equal(t, "-2.5 ± 0.1", Point{wide, Ball{Mid: "0", Rad: "0"}}.String())
	for text, parse := range map[string]func(string) (set.Set, error){
		"z^2 - 0.5":                    func(text string) (set.Set, error) { return set.Parse(t.Context(), text) },
		"[0, 1/3] ∪ [1, sqrt(2)]":      func(text string) (set.Set, error) { return set.ParseIntervals(t.Context(), text) },
		"disc(0, 1) ∪ segment(2, 7/3)": func(text string) (set.Set, error) { return set.ParseShapes(t.Context(), text) },
	} {
		s, err := parse(text)
		require.NoError(t, err)
		assert.Equal(t, text, s.String())
	}
	assert.Equal(t, "no set", set.Set{}.String())
}

func derive(t *testing.T, intervals string) *derivation {
	s, err := set.ParseIntervals(t.Context(), intervals)
	require.NoError(t, err)
	d, err := newDerivation(t.Context(), s)
	require.NoError(t, err)
	return d
}

func TestOnlySymmetryMakesAnExponentExact(t *testing.T) {
	l := &conformal.Lemniscate{Exponents: []ball.Ball{ball.Pow2(-1)}}
	assert.NotNil(t, derive(t, "-2 -1 1 2").exponent(l, 0).exact)
	assert.Nil(t, derive(t, "-2 -1 1 3").exponent(l, 0).exact)
	assert.Nil(t, derive(t, "-3 -2 -1 1 2 3").exponent(l, 0).exact)
}

func TestSharesNeedTheirTwentyDecimals(t *testing.T) {
	for _, m := range []value{enclosed(0.25, 0.6e-20), enclosed(0x1p-21, 0), enclosed(0.4e-20, 0.2e-20)} {
		_, _, err := derive(t, "-2 -1 1 3").shares(t.Context(), &conformal.Lemniscate{Exponents: []ball.Ball{m.ball}})
		assert.True(t, loop.WantsMore(err))
	}
	_, whole, err := derive(t, "-3 -1 1 3").shares(t.Context(), &conformal.Lemniscate{})
	assert.True(t, err == nil && whole.Int64() == 2, "the degree of the polynomial")
}

// A reflection in a line off the origin fixes no part of a coefficient in powers of 1/z.
func TestOnlyAnAxisMakesACoefficientExact(t *testing.T) {
	shifted, err := set.ParseShapes(t.Context(), "segment(1+i, 5+i)") // c_2 = -(3+i)
	require.NoError(t, err)
	r, err := Series(t.Context(), shifted, 2, false, 3)
	require.NoError(t, err)
	assert.Equal(t, -3-1i, r.Coefficients[1].Complex128())
	pair, err := set.Parse(t.Context(), "z^2+2")
	require.NoError(t, err)
	b, err := Faber(t.Context(), pair, 1, 3)
	require.NoError(t, err)
	assert.Greater(t, imag(b.Coefficients[1].Complex128()), 1.0)
}
