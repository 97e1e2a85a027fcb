package stored_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/loop"
	"mpwalsh/mp/poly"
	"mpwalsh/mp/read"
	"mpwalsh/verify/internal/proved/stored"
)

var meanings = map[string]string{
	"-sqrt(2)/2": "-sqrt(2)/2", "1+sqrt(2)*i": "1+sqrt(2)*i", "1/pi*i": "1/pi*i", "log(10)": "log(2)+log(5)",
	"-2^2": "-4", "2^3^2": "512", "2^-2": "0.25", "2**3": "8", "4^1/2": "2", "8^(-2/3)": "0.25", "0^0": "1",
	"1-2-3": "-4", "12/2/3": "2", "1/2*3": "1.5", "2*-3": "-6", "1--+2": "3", "1+2*3": "7",
	".5": "0.5", "5.": "5", "1.e2": "100", "007.50e-1": "0.75", "1e100000/1e99999": "10", "2^400000/2^399999": "2",
	"2pi": "2*pi", "2^3pi": "8*pi", "2(3+1)": "8", "(1+i)(1-i)": "2", "sqrt(2)i": "sqrt(2)*i", "(1/2)i": "0.5*i",
	"1/(1+i)": "0.5-0.5*i", "(1+i)^5": "-4-4*i", "exp(log(2)+pi*i/2)": "2*i", "sin(pi/6)": "0.5", "cos(pi)": "-1",
	"(-1)^10000000001": "-1", "exp(pi*i/4)^(2^31+4)": "-1",
}

func TestMeanings(t *testing.T) {
	for text, want := range meanings {
		z, err := stored.Constant(t.Context(), text)
		require.NoError(t, err, text)
		assert.Equal(t, want, z.String(), text)
	}
}

var refusals = map[string][]string{
	"not written as a constant is stored": {
		"", "()", "(1", "1)", "pi+", "*pi", "pi^", "pi 2", " pi", "pi\n", "pi;", "pi#", "[pi]", "π", "Pi", "2j", "e", "tan(1)",
		"sqrt2", "sqrt2)", "sqrt", "pii", "ipi", "pi2", "(2)3", ".", "1..2", "1.2.3", "1e", "1e+2", "1E2", "e5", "0x10", "1,5",
		"1/2pi", "1/2i", "1/2(3)", "1.5(3)", "2*^3", "1//2", "pi./2", "pi.^2", "undefined", "1/(sin(1)^2+cos(1)^2-1)+",
	},
	"real fraction":    {"2^pi", "2^i", "2^sqrt(4)", "2^4^(1/2)"},
	"division by zero": {"1/0", "0^-1", "pi/(pi-pi)", "2^(1/0)", "0*(1/0)", "(1/0)^0"},
	"real number":      {"sqrt(i)", "log(i)", "sin(i)", "cos(1+i)", "i^(1/3)", "sqrt(pi*i)"},
	"is negative":      {"sqrt(-1)", "(-8)^(1/3)"},
	"no logarithm":     {"log(0)"},
}

func TestRefusals(t *testing.T) {
	for want, texts := range refusals {
		for _, text := range texts {
			_, err := stored.Constant(t.Context(), text)
			assert.ErrorContains(t, err, want, text)
			assert.NotErrorIs(t, err, poly.ErrLimit, text)
		}
	}
	_, err := stored.Constant(t.Context(), "1/(sin(1)^2+cos(1)^2-1)")
	assert.ErrorIs(t, err, loop.ErrPrecision)
}

func TestLimits(t *testing.T) {
	bracketed := func(depth int) string { return strings.Repeat("(", depth) + "pi" + strings.Repeat(")", depth) }
	for _, text := range []string{bracketed(200), strings.Repeat("(1)*", 300) + "pi", strings.Repeat("+", 499_999) + "pi", "1e-100000"} {
		_, err := stored.Constant(t.Context(), text)
		assert.NoError(t, err, "%.40s", text)
	}
	// A text that ends in a bracket too many shows that the refusal comes before any evaluation.
	for want, texts := range map[string][]string{
		"200 deep":        {bracketed(201), strings.Repeat("1^", 201) + "1"},
		"500,000 symbols": {strings.Repeat("+", 500_000) + "pi", strings.Repeat("x", poly.MaxInputBytes+1)},
		"±100,000":        {"1e100001", "1e-100001", "1e99999999999999999999"},
		"16 MiB":          {"9^9^9)", "0.1^9^9)", "(1+i)^9^9)", "9^3e7*9^3e7)", strings.Repeat("sin(9^4e7)+", 20) + ")"},
		"an exponent may": {"1^1e400", "2^(1/2^31)", "1^((9^1000)^0)"},
		"1e±100000":       {"pi^1000000", "exp(1e6)", "1e100000*pi*1e100000"},
	} {
		for _, text := range texts {
			_, err := stored.Constant(t.Context(), text)
			assert.ErrorIs(t, err, poly.ErrLimit, "%.40s", text)
			assert.ErrorContains(t, err, want, "%.40s", text)
		}
	}
}

func TestAnEndedContextStopsTheReader(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, text := range []string{"pi", "2^3", "1+2"} {
		_, err := stored.Constant(ctx, text)
		assert.ErrorIs(t, err, context.Canceled, text)
	}
}

func randomText(r *rand.Rand, depth int) string {
	pick := func(texts ...string) string { return texts[r.IntN(len(texts))] }
	if depth == 0 || r.IntN(8) == 0 {
		return pick("pi", "i", "2", "3", "0.125", "1e30", "2.5e-20", fmt.Sprint(r.IntN(1000)), fmt.Sprintf("(%d/%d)", r.IntN(30), 1+r.IntN(30)))
	}
	switch x := randomText(r, depth-1); r.IntN(5) {
	case 0:
		return pick("sqrt", "exp", "log", "sin", "cos", "-") + "(" + x + ")"
	case 1:
		return "(" + x + ")^" + pick("2", "3", "-1", "(-2)", "(1/3)", "(-3/2)", "0")
	default:
		return pick(x, "("+x+")") + pick("+", "-", "*", "/") + randomText(r, depth-1)
	}
}

// Both readers must give one form, and not only one value: what can be proved exactly depends on it.
func TestRandomConstantsAreReadAsPackageReadDoes(t *testing.T) {
	r, accepted := rand.New(rand.NewPCG(1, 2)), 0
	const cases = 2000
	for range cases {
		text := randomText(r, 4)
		want, wantErr := read.Constant(t.Context(), text)
		got, err := stored.Constant(t.Context(), text)
		for _, class := range []error{nil, poly.ErrLimit, loop.ErrPrecision} {
			require.Equal(t, errors.Is(wantErr, class), errors.Is(err, class), "%s: %v, but %v", text, wantErr, err)
		}
		if err != nil {
			continue
		}
		accepted++
		written := want.String()
		require.Equal(t, written, got.String(), text)
		again, err := stored.Constant(t.Context(), written)
		require.NoError(t, err, written)
		require.Equal(t, written, again.String(), text)
	}
	assert.Greater(t, accepted, cases/2)
}

func FuzzConstant(f *testing.F) {
	for text := range meanings {
		f.Add(text)
	}
	for _, texts := range refusals {
		for _, text := range texts {
			f.Add(text)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
		defer cancel()
		z, err := stored.Constant(ctx, text)
		if err != nil {
			return
		}
		again, err := stored.Constant(ctx, z.String())
		if ctx.Err() != nil || errors.Is(err, poly.ErrLimit) {
			return
		}
		require.NoError(t, err)
		x, y := z.Ball(64), again.Ball(64)
		require.True(t, x.Re.Overlaps(y.Re) && x.Im.Overlaps(y.Im), "%s became %s", z, again)
	})
}
