package read_test

import (
	"context"
	"math"
	"math/cmplx"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/poly"
	"mpwalsh/mp/read"
)

func TestComplexConstantsAgreeWithComplex128(t *testing.T) {
	const p = ball.Prec(80)
	z, w := complex(math.Sqrt2, math.Pi), complex(math.Log(3), -math.Sqrt(5))
	spell := strings.NewReplacer("Z", "(sqrt(2)+pi*i)", "W", "(log(3)-sqrt(5)*i)")
	for text, want := range map[string]complex128{
		"Z+W": z + w, "Z-W": z - w, "Z*W": z * w, "Z/W": z / w,
		"Z^5": cmplx.Pow(z, 5), "W^6": cmplx.Pow(w, 6), "W^-2": 1 / (w * w), "exp(W)": cmplx.Exp(w),
	} {
		got, err := read.Constant(t.Context(), spell.Replace(text))
		require.NoError(t, err, text)
		assert.InEpsilon(t, real(want), mp.ToFloat64(p, got.Re.Ball(p)), 1e-13, text)
		assert.InEpsilon(t, imag(want), mp.ToFloat64(p, got.Im.Ball(p)), 1e-13, text)
	}
}

func TestAConstantWithoutOneValueIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		"sqrt(pi+i)":   "takes a real number",
		"log(pi*i)":    "takes a real number",
		"1+log(-pi)":   "logarithm",
		"1/(pi-pi)+pi": "zero",
		"pi /* 2":      "comment",
	} {
		_, err := read.Constant(t.Context(), text)
		assert.ErrorContains(t, err, want, text)
	}
}

func TestAnEndedContextIsNoFaultOfTheText(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := read.Constant(ctx, "pi+sqrt(2)")
	assert.ErrorIs(t, err, context.Canceled)
	assert.NotErrorAs(t, err, new(*poly.SyntaxError))
}

func TestAnEndpointThatIsAConstantMustBeRealAndGreater(t *testing.T) {
	for text, want := range map[string]string{"[0, 1+pi*i]": "not real", "[pi, 3]": "negative length", "[0, log(-pi)]": "logarithm"} {
		_, err := read.Intervals(t.Context(), text)
		assert.ErrorContains(t, err, want, text)
	}
}

func TestAHugeExponentIsRightOrRefused(t *testing.T) {
	_, err := read.Constant(t.Context(), "exp(pi*i/4)^(2^31+4)") // which is -1, and 1 by its exponent modulo 4
	require.ErrorIs(t, err, poly.ErrLimit)
	z, err := read.Constant(t.Context(), "exp(pi*i/2)^(2^31+3)")
	require.NoError(t, err)
	assert.Equal(t, "-1*i", z.String())
}
