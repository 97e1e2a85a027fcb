package poly

import (
	"context"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/internal/syntax"
)

func number(t *testing.T, text string) Number {
	t.Helper()
	x, err := ParseNumber(t.Context(), text)
	require.NoError(t, err, text)
	return x
}

func TestNumbersLookAtBothParts(t *testing.T) {
	assert.Equal(t, "2-3*i", number(t, "3-i").Sub(number(t, "1+2i")).String())
	assert.False(t, number(t, "1+i").Equal(number(t, "2+i")) || number(t, "1+i").Equal(number(t, "1+2i")))
	assert.True(t, Number{}.IsZero() && Int(0).IsZero() && Int(0).Inv().IsZero())
}

func TestCoefficientsAndTheMean(t *testing.T) {
	p := mustParse(t, "5(z-1)(z-2i)(z-8)/7")
	assert.Equal(t, "3+2/3*i", p.Mean().String())
	assert.True(t, p.Coefficient(-1).IsZero() && p.Coefficient(4).IsZero())
	assert.True(t, holds(p.Enclose(64, exactPoint(0)), number(t, "-80i/7")) && coarse.Finite(p.Enclose(64, exactPoint(0))))
	assert.False(t, coarse.Finite(Poly{}.Enclose(64, coarse.NaN())))
	assert.Equal(t, []int{11, 11}, []int{mustParse(t, "1024z").Bits(), mustParse(t, "z/1024").Bits()})
	for text, want := range map[string]string{"(2/3)^5 z": "32/243*z", "(1+i)^6 z": "-8*i*z", "T_0(z)": "1", "z-z": "0", "i z": "i*z"} {
		assert.Equal(t, want, mustParse(t, text).String())
	}
}

func TestCommonFactorsOfUnlikePolynomials(t *testing.T) {
	for want, pair := range map[string][2]string{"z - 2": {"0", "3z-6"}, "z - 3": {"3z-9", "0"}, "0": {"0", "0"}, "z - i": {"z^2+1", "(z-i)(z+7)"}} {
		got, err := GCD(t.Context(), mustParse(t, pair[0]), mustParse(t, pair[1]))
		require.NoError(t, err)
		assert.Equal(t, want, got.String())
	}
	// The first prime divides a leading coefficient.
	got, err := GCD(t.Context(), mustParse(t, "(2147483629z-1)(z-5)"), mustParse(t, "(2147483629z-1)(z-7)"))
	require.NoError(t, err)
	assert.Equal(t, "2147483629z - 1", got.String())
	divides, err := DividesComposition(t.Context(), mustParse(t, "(2+i)(z-i)/3"), mustParse(t, "z+1"), mustParse(t, "z^2"))
	assert.True(t, divides && err == nil)
}

func TestSeriesOfChebyshevPolynomials(t *testing.T) {
	c := []Poly{mustParse(t, "1/2"), mustParse(t, "3i"), mustParse(t, "-5"), mustParse(t, "7")}
	for chebyshev, want := range map[bool]string{true: "1/2+3i T_1(z)-5T_2(z)+7T_3(z)", false: "1/2+3i z-5z^2+7z^3"} {
		got, err := series(t.Context(), c, chebyshev)
		require.NoError(t, err)
		assert.True(t, got.Equal(mustParse(t, want)), got)
	}
}

// Each 1.25 may have been 1.245 to 1.255. At z = 2 the values are sharp to a few hundredths.
func TestUnroundedHoldsEachNeighbour(t *testing.T) {
	for _, text := range []string{"-(z+1.25)^5/7", "z*z/1.25+i", "T_6(1.25z)", "T_7(z/1.25)", "T_5(1.25z)"} {
		e, err := Parse(t.Context(), text)
		require.NoError(t, err)
		got, rounded := e.Unrounded(64, exactPoint(2))
		require.True(t, rounded && got.Re.Accuracy() > 2, text)
		for _, neighbour := range []string{"1.2451", "1.2549"} {
			want, err := mustParse(t, strings.ReplaceAll(text, "1.25", neighbour)).At(t.Context(), Int(2))
			assert.True(t, err == nil && holds(got, want), text)
		}
	}
	listed, err := ParseCoefficients(t.Context(), []string{"1.25", "3", "5"})
	require.NoError(t, err)
	for _, want := range []int{5 + 6 + 5, 5 + 6 + 9} {
		got, _ := listed.Unrounded(64, exactPoint(2))
		assert.True(t, got.Re.Widen(ball.Pow2(-2)).Overlaps(ball.Prec(8).Int(want)) && got.Re.Accuracy() > 5, got)
		listed.form.(roundedTree).root.Op = syntax.OpChebyshevSeries
	}
	exact, err := Parse(t.Context(), "1.5z")
	require.NoError(t, err)
	for _, e := range []Expression{{}, exact} {
		_, rounded := e.Unrounded(64, exactPoint(2))
		assert.False(t, rounded)
	}
}

func TestWhatCannotBeBuiltIsRefused(t *testing.T) {
	_, composed := mustParse(t, "z^100").Compose(t.Context(), mustParse(t, "z^51"))
	_, negative := Chebyshev(-1)
	_, high := Chebyshev(MaxDegree + 1)
	_, long := New(append(make([]Number, MaxDegree+1), Int(1))...)
	for _, err := range []error{composed, negative, high, long} {
		assert.ErrorIs(t, err, ErrLimit)
	}
	for _, text := range []string{"sqrt(2)", "1+", "\x00"} {
		_, alone := ParseNumber(t.Context(), text)
		_, listed := ParseCoefficients(t.Context(), []string{"1", text})
		assert.True(t, alone != nil && listed != nil, text)
	}
	for _, text := range []string{"1/2e1", "1/2.0", "1e-100099"} {
		_, err := ReadNumber(text)
		assert.Error(t, err, text)
	}
	// What is written must be read back, and stay short.
	for _, x := range []*big.Rat{ball.NewDecimal(one, -MaxExponent-99).Rat(), ball.NewDecimal(one, MaxExponent+1).Rat(), big.NewRat(1, 1<<62), big.NewRat(1e18, 1)} {
		text := NewNumber(x, nil).String()
		again, err := ReadNumber(text)
		assert.True(t, err == nil && again.Re().Cmp(x) == 0 && len(text) <= len(x.RatString()))
	}
}

// stopsAfter ends once it has been asked that often.
type stopsAfter struct {
	context.Context
	left chan struct{}
}

func (c stopsAfter) Err() error {
	select {
	case <-c.left:
		return nil
	default:
		return context.Canceled
	}
}

// Wherever work is broken off, what it has so far must not pass for its result.
func TestWorkThatIsBrokenOffHasNoResult(t *testing.T) {
	p, q := mustParse(t, "(z-1)^3(z^2+i)(z-3)^2"), mustParse(t, "(z-1)(z^2+i)")
	for name, work := range map[string]func(context.Context) (any, error){
		"parse": func(ctx context.Context) (any, error) {
			e, err := Parse(ctx, "T_3(z^2+1)(z-i)^3*2^5 z")
			return e.Poly.String(), err
		},
		"gcd":     func(ctx context.Context) (any, error) { g, err := GCD(ctx, p, q); return g.String(), err },
		"divides": func(ctx context.Context) (any, error) { return DividesComposition(ctx, q, Z(), p) },
		"values": func(ctx context.Context) (any, error) {
			points, err := p.CriticalPoints(ctx)
			var values []string
			for k := 0; k < len(points) && err == nil; k++ {
				var value ball.Complex
				value, _, err = points[k].Value(ctx, 200)
				values = append(values, value.Re.String())
			}
			return values, err
		},
	} {
		want, err := work(t.Context())
		require.NoError(t, err)
		for steps, done := 0, false; !done; steps++ {
			ctx := stopsAfter{t.Context(), make(chan struct{}, steps)}
			for range steps {
				ctx.left <- struct{}{}
			}
			got, err := work(ctx)
			if done = err == nil; done {
				require.Equal(t, want, got, "%s after %d steps", name, steps)
			} else {
				require.ErrorIs(t, err, context.Canceled, "%s after %d steps", name, steps)
			}
		}
	}
}
