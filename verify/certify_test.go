package verify_test

import (
	"context"
	"encoding/json"
	"fmt"
	"math/big"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"mpwalsh/mp/ball"
	"mpwalsh/verify"
	"mpwalsh/verify/set"
)

type reference struct {
	Args            []string
	Zeros           []int
	Capacity        string
	Exponents       []string
	Centers, Images [][2]string
}

// holdsReference allows for the reference's own error, and tests the radius too.
func holdsReference(t *testing.T, want string, got verify.Ball, digits int) {
	t.Helper()
	truth := wide.Rat(rat(t, want))
	overlap(t, truth.Widen(wide.Mul(truth, near(t, "1e-73", "0"))), encloseBall(t, got))
	if mid := rat(t, got.Mid); mid.Sign() != 0 {
		assert.LessOrEqual(t, new(big.Rat).Mul(rat(t, got.Rad), rat(t, fmt.Sprint("1e", digits))).Cmp(mid.Abs(mid)), 0)
	}
}

func TestReferenceValues(t *testing.T) {
	text, err := os.ReadFile("testdata/reference.json")
	require.NoError(t, err)
	var references []reference
	require.NoError(t, json.Unmarshal(text, &references))
	require.NotEmpty(t, references)
	for _, want := range references {
		_, description, _ := strings.Cut(want.Args[1], "=")
		for _, digits := range []int{5, 50, 70} {
			t.Run(fmt.Sprintf("%s %.40s %d", want.Args[0], description, digits), func(t *testing.T) {
				if digits > 5 {
					long(t)
				}
				s := anySet(t, description)
				for k, image := range want.Images {
					value := mapAt(t, s, strings.TrimPrefix(want.Args[2+k], "--at="), digits)
					holdsReference(t, image[0], value.W.Re, digits)
					holdsReference(t, image[1], value.W.Im, digits)
				}
				c, err := verify.Certify(t.Context(), s, digits)
				require.NoError(t, err)
				require.NoError(t, verify.Check(t.Context(), c))
				if want.Images != nil {
					return
				}
				holdsReference(t, want.Capacity, c.Capacity, digits)
				require.Len(t, c.Components, len(want.Centers))
				for k, component := range c.Components {
					holdsReference(t, want.Centers[k][0], component.Center.Re, digits)
					holdsReference(t, want.Centers[k][1], component.Center.Im, digits)
					holdsReference(t, want.Exponents[k], component.Exponent, digits)
					if want.Zeros != nil {
						assert.Equal(t, want.Zeros[k], component.Zeros)
					}
				}
			})
		}
	}
}

func zerosOf(c *verify.Certificate) (zeros []int) {
	for _, component := range c.Components {
		zeros = append(zeros, component.Zeros)
	}
	return zeros
}

// The counts follow from the compositions: T_k multiplies those of its argument.
func TestShapesAreDecidedExactly(t *testing.T) {
	for expression, want := range map[string][]int{
		"T_6(z)": {6}, "(1+1e-300)T_6(z)": {1, 1, 1, 1, 1, 1}, "(1-1e-300)T_6(z)": {6}, "T_4(z)+1e-200": {2, 2}, "T_4(z)-1e-200": {1, 2, 1},
		"z^2+1": {2}, "z^2+1+1e-80": {1, 1}, "z^2-1-1e-80": {1, 1}, "i z^2": {2}, "i(z^3+z)": {3}, "i(z^2-1e-80)": {1, 1}, "i(z^2+1)": {1, 1}, "i z^3 (z-1)": {3, 1},
		"0.9T_7(z^4(z-2)+0.2)": {28, 7}, "0.5T_8(z^2-3)": {8, 8}, "(z^2-4)^9": {9, 9}, "0.5T_5((1+i)z^2+1/2)": {10}, "0.9T_4(i(z^3-z^2))": {8, 4},
		"z^2+i": {1, 1}, "z^2+1e-40i": {1, 1}, "0.9T_3(z^2(z-3i))": {6, 3}, "T_5(z^3-2)": {5, 5, 5}, "(z^2+4)^3(z-9)": {3, 3, 1},
	} {
		assert.Equal(t, want, zerosOf(certify(t, parse(t, expression), 10)), expression)
	}
}

// Components this small have their centers at the zeros of P, to many digits.
func TestCentersAtVeryDifferentScales(t *testing.T) {
	powers := "1"
	for k := range 25 {
		powers += fmt.Sprintf("(z-1e%d)", k)
	}
	for expression, want := range map[string]string{"1e1500 z(z-1e-400)(z-1)": "1e-400", "1e9000 z(z-1e-3000)(z-1)": "1e-3000", powers: "10"} {
		got := certify(t, parse(t, expression), 20).Components[1].Center.Re
		assert.Equal(t, rat(t, want).String(), rat(t, got.Text(20)).String())
	}
}

func drawPolynomial(t *rapid.T) string {
	expression := fmt.Sprint(rapid.IntRange(1, 200).Draw(t, "factor"), "/7")
	for _, zero := range rapid.SliceOfNDistinct(rapid.IntRange(-12, 12), 1, 6, rapid.ID).Draw(t, "zeros") {
		expression += fmt.Sprintf("*(z-(%d)/5)", zero)
	}
	return expression
}

func drawEndpoints(t *rapid.T) []int {
	ends := make([]int, 2*rapid.IntRange(1, 4).Draw(t, "intervals"))
	for i := 1; i < len(ends); i++ {
		ends[i] = ends[i-1] + rapid.SampledFrom([]int{2, 10, 30, 70, 500}).Draw(t, "length")
	}
	return ends
}

func unionOf(t *rapid.T, format string, ends []int) set.Set {
	var text string
	for _, end := range ends {
		text += fmt.Sprintf(format, end) + " "
	}
	return union(t, text)
}

// followsMove tests that moved is the result for scale·E + shift.
func followsMove(t *rapid.T, base, moved *verify.Certificate, scale, shift string) {
	factor, offset := near(t, scale, "0"), near(t, shift, "0")
	overlap(t, wide.Mul(encloseBall(t, base.Capacity), factor), encloseBall(t, moved.Capacity))
	require.Len(t, moved.Components, len(base.Components))
	for k, component := range base.Components {
		overlap(t, wide.Add(wide.Mul(encloseBall(t, component.Center.Re), factor), offset), encloseBall(t, moved.Components[k].Center.Re))
		overlap(t, encloseBall(t, component.Exponent), encloseBall(t, moved.Components[k].Exponent))
	}
}

func TestResultsFollowShiftsAndScalings(t *testing.T) {
	long(t)
	rapid.Check(t, func(t *rapid.T) {
		scale := rapid.SampledFrom([]string{"3", "0.7", "1e-30", "7e40"}).Draw(t, "scale")
		shift := rapid.SampledFrom([]string{"0", "-2.5", "1e9"}).Draw(t, "shift")
		p, ends := drawPolynomial(t), drawEndpoints(t)
		moved := strings.ReplaceAll(p, "z", fmt.Sprintf("(z-(%s))/%s", shift, scale))
		followsMove(t, certify(t, parse(t, p), 30), certify(t, parse(t, moved), 70), scale, shift)
		followsMove(t, certify(t, unionOf(t, "%d", ends), 15), certify(t, unionOf(t, "%d*"+scale+"+("+shift+")", ends), 20), scale, shift)
	})
}

func TestPolynomialsWithOneSetHaveOneResult(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawPolynomial(t)
		want := certify(t, parse(t, p), 40)
		for _, other := range []string{"-" + p, fmt.Sprintf("T_%d(%s)", rapid.IntRange(2, 4).Draw(t, "k"), p)} {
			followsMove(t, want, certify(t, parse(t, other), 40), "1", "0")
		}
	})
}

func TestExponentsSumToOneAndTheCapacityGrows(t *testing.T) {
	long(t)
	rapid.Check(t, func(t *rapid.T) {
		ends := drawEndpoints(t)
		c := certify(t, unionOf(t, "%d", ends), 25)
		var sum ball.Ball
		for _, component := range c.Components {
			sum = wide.Add(sum, encloseBall(t, component.Exponent))
		}
		overlap(t, wide.Int(1), sum)
		i := rapid.IntRange(0, len(ends)-1).Draw(t, "end")
		ends[i] += 2*(i%2) - 1
		require.True(t, encloseBall(t, c.Capacity).Less(encloseBall(t, certify(t, unionOf(t, "%d", ends), 15).Capacity)))
	})
}

// A tiny interval has a tiny exponent, which puts a saddle very near its center.
func TestWidelyUnequalIntervalsMirror(t *testing.T) {
	for _, ends := range [][]string{
		{"0", "1", "2", "2+1e9", "2.3+1e9", "2.301+1e9", "2.301+1e9+1e-14", "2.301+1e9+1e-14+1e-8"},
		{"0", "1e-3", "1e-3+1e-14", "1e-3+1e-14+1e-8", "1e-3+2e-14+1e-8", "1e-3+2e-14+2e-8", "7.001", "7.002", "1007.002", "1007.302"},
	} {
		var forward, mirrored string
		for _, end := range ends {
			forward, mirrored = forward+end+" ", "-("+end+") "+mirrored
		}
		got, image := certify(t, union(t, forward), 15).Components, certify(t, union(t, mirrored), 15).Components
		require.Len(t, image, len(ends)/2)
		for k, component := range got {
			overlap(t, encloseBall(t, image[len(image)-1-k].Center.Re).Neg(), encloseBall(t, component.Center.Re))
		}
	}
}

func TestSymmetricIntervals(t *testing.T) {
	for _, c := range [][2]string{{"0.2", "2"}, {"1e-12", "1"}, {"3", "3.000000000001"}} {
		a, b := near(t, c[0], "0"), near(t, c[1], "0")
		got := certify(t, union(t, fmt.Sprintf("-%[2]s -%[1]s %[1]s %[2]s", c[0], c[1])), 50)
		overlap(t, wide.Add(a, b).Ldexp(-1), encloseBall(t, got.Components[1].Center.Re))
		overlap(t, wide.Add(a, b).Ldexp(-1).Neg(), encloseBall(t, got.Components[0].Center.Re))
		overlap(t, wide.Sqrt(wide.Mul(wide.Add(b, a), wide.Sub(b, a))).Ldexp(-1), encloseBall(t, got.Capacity))
	}
}

func TestPolynomialAndEndpointsAgree(t *testing.T) {
	long(t)
	byPolynomial, byEndpoints := example(t, "three-intervals"), union(t, "-1 -19/32 -79/160 5/32 121/160 1")
	for _, digits := range []int{50, 200} {
		// Printed balls depend on the true values alone, so they even are the same.
		want, got := certify(t, byPolynomial, digits), certify(t, byEndpoints, digits)
		assert.Equal(t, want.Capacity, got.Capacity)
		for k, component := range got.Components {
			assert.Equal(t, want.Components[k].Center, component.Center)
			assert.Equal(t, want.Components[k].Exponent, component.Exponent)
		}
		for _, z := range []string{"0.3+0.2i", "-0.55", "-7+i"} {
			assert.Equal(t, mapAt(t, byPolynomial, z, digits), mapAt(t, byEndpoints, z, digits))
		}
	}
}

func TestDoubtfulGaps(t *testing.T) {
	assert.Equal(t, &verify.Doubt{Gaps: 2, Tolerance: "1e-14"}, certify(t, example(t, "degree-seven"), 5).Doubt)
	assert.Equal(t, &verify.Doubt{Gaps: 2, Tolerance: "0.0001"}, certify(t, parse(t, "z^3 - 1.890z"), 5).Doubt, "the critical value is 2·0.63^1.5 = 1.000094")
	for _, exact := range []string{"1.05T_10(z)", "1.0001T_20(z)", "(1+1e-70)T_6(z)", "(z^2-1.01^2)^2", "z^3 - 189/100z"} {
		assert.Nil(t, certify(t, parse(t, exact), 5).Doubt, exact)
	}
}

func TestBadArguments(t *testing.T) {
	s := parse(t, fiveIntervals)
	_, err := verify.Certify(t.Context(), set.Set{}, 50)
	require.Error(t, err)
	_, err = verify.Certify(t.Context(), s, 0)
	require.Error(t, err)
	_, err = verify.Certify(t.Context(), s, verify.MaxDigits+1)
	require.ErrorIs(t, err, verify.ErrLimit)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, s := range []set.Set{s, union(t, "0 1 2 4")} {
		_, err = verify.Certify(ctx, s, 50)
		require.ErrorIs(t, err, context.Canceled)
	}
}

func TestText(t *testing.T) {
	c := certify(t, parse(t, "(z^2+z+2)^2"), 6)
	assert.Equal(t, "-0.5 - 1.31372i", c.Components[0].Center.Text(6))
	assert.Equal(t, "0 ± 1e-9", verify.Ball{Mid: "0", Rad: "1e-9"}.Text(6))
}
