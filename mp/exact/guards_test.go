package exact_test

import (
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"mpwalsh/mp/exact"
	"mpwalsh/mp/loop"
	"mpwalsh/mp/read"
)

// Liouville's bound is too generous for a number to show one of its terms, so they are counted by
// hand: (log of the number of terms + coefficients + atoms) · degree.
func TestSeparationHasEveryTerm(t *testing.T) {
	for text, want := range map[string]int{
		"sqrt(2)-1":           (1 + 2 + 2) * 2,
		"1+sqrt(2)+sqrt(3)":   (2 + 3 + 4) * 4,
		"1000*sqrt(2)":        (10 + 2) * 2,
		"sqrt(2)/1000":        (10 + 2) * 2,
		"sqrt(1009)":          (1 + 6) * 2,
		"sqrt(2)+2^(1/3)":     (1 + 2 + 3) * 6,
		"sqrt(1+sqrt(2))":     (1 + 3) * 4,
		"cos(pi/5)":           (1 + 3) * 5,
		"1/cos(pi/5)^3":       (1 + 7) * 5,
		"cos(pi/5)+cos(pi/7)": (1 + 2 + 6) * 35,
	} {
		gap, ok := exact.Separation(parse(t, text))
		require.True(t, ok, text)
		require.Equal(t, want, gap, text)
	}
}

func TestSeparationNeedsAnAlgebraicFormOfModestDegree(t *testing.T) {
	for _, text := range []string{"pi", "exp(1)", "log(2)", "sin(1)", "cos(1)", "sqrt(1+pi)", "2^(1/999983)+3^(1/999979)+5^(1/999961)+7^(1/999959)"} {
		_, ok := exact.Separation(parse(t, text))
		require.False(t, ok, text)
	}
}

func TestTinyIsNotZero(t *testing.T) {
	for _, text := range []string{"sqrt(1e60+1)-1e30", "(sqrt(2)-1)^200", "sqrt(1+exp(-200))-1"} {
		sign, err := parse(t, text).Cmp(t.Context(), exact.Real{})
		require.NoError(t, err, text)
		require.Equal(t, 1, sign, text)
	}
	_, err := parse(t, "sin(1)^2+cos(1)^2").Cmp(t.Context(), parse(t, "1"))
	require.ErrorIs(t, err, loop.ErrPrecision)
}

// Each is a near miss of a rewriting rule, or takes one of its branches.
func TestRulesKeepTheirHypotheses(t *testing.T) {
	for text, want := range map[string]float64{
		"sqrt(sin(4)^2)":        -math.Sin(4),
		"sqrt(cos(2)^2)":        -math.Cos(2),
		"sqrt(log(pi-3)^2)":     -math.Log(math.Pi - 3),
		"sqrt(sin(4)*cos(2))":   math.Sqrt(math.Sin(4) * math.Cos(2)),
		"sqrt(1000003)":         math.Sqrt(1000003),
		"(1+2*pi)/(1+pi)":       (1 + 2*math.Pi) / (1 + math.Pi),
		"1/(1+2^(1/3))":         1 / (1 + math.Cbrt(2)),
		"(1+sqrt(2))^(-1/2)":    1 / math.Sqrt(1+math.Sqrt2),
		"1/(1-pi)":              1 / (1 - math.Pi),
		"(1-pi)^(-2)":           1 / ((1 - math.Pi) * (1 - math.Pi)),
		"(1-pi)^(-4)":           math.Pow(1-math.Pi, -4),
		"(2*pi)^(-3)":           math.Pow(2*math.Pi, -3),
		"(1+pi)*log(1+pi)^(-1)": (1 + math.Pi) / math.Log(1+math.Pi),
		"(1+pi)*sqrt(1+pi)":     math.Pow(1+math.Pi, 1.5),
		"sqrt(1e40+1)-1e20":     5e-21,
		"exp(log(2)^2)":         math.Exp(math.Ln2 * math.Ln2),
		"exp(log(2)*sin(1))":    math.Exp(math.Ln2 * math.Sin(1)),
		"exp(sin(1))":           math.Exp(math.Sin(1)),
		"cos(pi^2)":             math.Cos(math.Pi * math.Pi),
		"cos(pi/5-1)":           math.Cos(math.Pi/5 - 1),
		"sin(1)-sin(2)":         math.Sin(1) - math.Sin(2),
		"pi^2-pi":               math.Pi*math.Pi - math.Pi,
		"log(pi)+log(exp(2)*3)": math.Log(3*math.Pi) + 2,
	} {
		got, decided := parse(t, text).Ball(100).Float64()
		require.True(t, decided, text)
		require.InEpsilon(t, want, got, 1e-13, text)
	}
}

func TestDomainsAreProved(t *testing.T) {
	const zero = "(sqrt(3+2*sqrt(2))-1-sqrt(2))"
	for text, reason := range map[string]string{
		"1/" + zero: "division by zero", "log" + zero: "not positive", "log(3-pi)": "not positive", "(3-pi)^(1/3)": "is negative",
	} {
		_, err := read.Constant(t.Context(), text)
		require.ErrorContains(t, err, reason, text)
	}
}

func TestExponentsPastAWordAreUndefined(t *testing.T) {
	huge := new(big.Rat).SetInt(new(big.Int).SetBit(big.NewInt(1), 64, 1))
	require.False(t, exact.PowerOfPi(huge).Finite() || exact.PowerOfPi(new(big.Rat).Inv(huge)).Finite())
}

// The grammar inverts first, so only a call reaches these powers.
func TestWholePowersKeepTheirSign(t *testing.T) {
	for text, base := range map[string]float64{"1-pi": 1 - math.Pi, "1+sqrt(2)": 1 + math.Sqrt2, "-1-sqrt(2)": -1 - math.Sqrt2, "-pi": -math.Pi, "-1": -1, "-2/3": -2.0 / 3} {
		for n := int64(-3); n <= 3; n++ {
			power, err := parse(t, text).Pow(t.Context(), big.NewRat(n, 1))
			require.NoError(t, err)
			got, _ := power.Ball(100).Float64()
			require.InEpsilon(t, math.Pow(base, float64(n)), got, 1e-13, "(%s)^%d", text, n)
		}
	}
	root, err := parse(t, "1+sqrt(2)").Pow(t.Context(), big.NewRat(-1, 2))
	require.NoError(t, err)
	got, _ := root.Ball(100).Float64()
	require.InEpsilon(t, 1/math.Sqrt(1+math.Sqrt2), got, 1e-13)
}

func TestARefusalIsSaidOnce(t *testing.T) {
	for _, text := range []string{"sqrt(-8)", "(-8)^(1/3)", "1+2*log(0)", "exp(1e9999+i*1e9999)"} {
		_, err := read.Constant(t.Context(), text)
		require.Error(t, err, text)
		first, _, _ := strings.Cut(err.Error(), "\n")
		_, reason, _ := strings.Cut(first, ": ")
		require.Equal(t, 1, strings.Count(err.Error(), reason), err)
	}
}
