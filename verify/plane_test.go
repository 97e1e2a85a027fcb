package verify_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"mpwalsh/mp/ball"
	"mpwalsh/verify"
)

// drawPlanePolynomial includes scales at which components nearly touch.
func drawPlanePolynomial(t *rapid.T) string {
	degree, digit := rapid.IntRange(2, 7).Draw(t, "degree"), rapid.IntRange(-9, 9)
	expression := fmt.Sprint(rapid.IntRange(1, 9).Draw(t, "lead"), "*z^", degree)
	imaginary := rapid.IntRange(0, 1).Draw(t, "imaginary")
	for k := range degree {
		expression += fmt.Sprintf("+(%d%+d*i)*z^%d", digit.Draw(t, "re"), imaginary*digit.Draw(t, "im"), k)
	}
	return fmt.Sprintf("(%s)/%d", expression, rapid.SampledFrom([]int{1, 10, 200}).Draw(t, "divisor"))
}

func meets(a, b ball.Complex) bool { return a.Re.Overlaps(b.Re) && a.Im.Overlaps(b.Im) }

// hasCenters tests that moved has the centers factor·a + shift, with the same exponents.
func hasCenters(t tester, base, moved *verify.Certificate, factor, shift string) {
	require.Len(t, moved.Components, len(base.Components))
	plane := wide.Complex()
	for _, component := range base.Components {
		want := plane.Add(plane.Mul(enclosePoint(t, component.Center), number(t, factor).Ball(wide)), number(t, shift).Ball(wide))
		k := slices.IndexFunc(moved.Components, func(c verify.Component) bool { return meets(want, enclosePoint(t, c.Center)) })
		require.GreaterOrEqual(t, k, 0, "no center at %v", want)
		overlap(t, encloseBall(t, component.Exponent), encloseBall(t, moved.Components[k].Exponent))
	}
}

func TestCentersFollowTurnsShiftsAndScalings(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := rapid.OneOf(rapid.Custom(drawPlanePolynomial), rapid.Custom(drawPolynomial)).Draw(t, "P")
		factor := rapid.SampledFrom([]string{"i", "(3+4i)/5", "-2+i", "1e-30i", "7e40-1e40i"}).Draw(t, "factor")
		shift := rapid.SampledFrom([]string{"0", "-2.5i", "1e9+3i"}).Draw(t, "shift")
		moved := strings.ReplaceAll(p, "z", fmt.Sprintf("((z-(%s))/(%s))", shift, factor))
		hasCenters(t, certify(t, parse(t, p), 25), certify(t, parse(t, moved), 70), factor, shift)
	})
}

func TestChebyshevPolynomialsOfPHaveItsCenters(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawPlanePolynomial(t)
		composed := fmt.Sprintf("T_%d(%s)", rapid.IntRange(2, 4).Draw(t, "k"), p)
		hasCenters(t, certify(t, parse(t, p), 30), certify(t, parse(t, composed), 30), "1", "0")
	})
}

func TestTheInverseUndoesTheMapInThePlane(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		walsh, err := verify.NewMap(t.Context(), parse(t, drawPlanePolynomial(t)))
		require.NoError(t, err)
		part := rapid.IntRange(-1500, 1500)
		z := number(t, fmt.Sprintf("(%d%+d*i)/997+(1+i)/1e4", part.Draw(t, "re"), part.Draw(t, "im")))
		there, err := walsh.At(t.Context(), z, 45)
		require.NoError(t, err)
		back, err := walsh.Inverse(t.Context(), number(t, there.W.Re.Mid+"+("+there.W.Im.Mid+")*i"), 25)
		require.NoError(t, err)
		overlapPoints(t, z.Ball(wide), enclosePoint(t, back.Z))
		overlap(t, encloseBall(t, there.Green), encloseBall(t, back.Green))
	})
}

// For P = zⁿ-2 the map is Φ(z)ⁿ = (F(z)-F(0))/2, with F = P-√(P²-1) on these points.
func TestTheMapAtAndNearAMultipleCriticalPoint(t *testing.T) {
	long(t)
	walsh, err := verify.NewMap(t.Context(), parse(t, "z^6-2"))
	require.NoError(t, err)
	f := func(x ball.Ball) ball.Ball {
		p := wide.Sub(wide.Pow(x, wide.Int(6)), wide.Int(2))
		return wide.Sub(p, wide.Sqrt(wide.Sub(wide.Mul(p, p), wide.Int(1))))
	}
	for _, x := range []string{"0.9", "1e-3", "1e-12", "1e-60"} {
		want := wide.Root(wide.Add(f(near(t, x, "0")), wide.Add(wide.Int(2), wide.Sqrt(wide.Int(3)))).Ldexp(-1), 6)
		there, err := walsh.At(t.Context(), number(t, x+"i*i"), 20)
		require.NoError(t, err, x)
		overlapPoints(t, ball.Complex{Re: want.Neg()}, enclosePoint(t, there.W), x)
	}
	for _, evaluate := range []func() (verify.MapValue, error){
		func() (verify.MapValue, error) { return walsh.At(t.Context(), number(t, "0"), 20) },
		func() (verify.MapValue, error) { return walsh.Inverse(t.Context(), number(t, "0"), 20) },
	} {
		value, err := evaluate()
		require.NoError(t, err)
		assert.Equal(t, []string{"0", "0"}, []string{value.Z.Text(20), value.W.Text(20)})
	}
}

// P′ = 3(z-i)(z+1), and no symmetry fixes either point.
func TestTheMapTakesCriticalPointsToSaddles(t *testing.T) {
	s := parse(t, "z^3+3(1-i)z^2/2-3i z+4")
	golden, err := verify.Golden(t.Context(), s, 40, "", "")
	require.NoError(t, err)
	assert.Equal(t, verify.Format2, golden.Format)
	walsh, err := verify.NewMap(t.Context(), s)
	require.NoError(t, err)
	for j, z := range []string{"-1", "i"} {
		saddle := golden.Golden.ComplexSaddles[j]
		overlapPoints(t, number(t, z).Ball(wide), enclosePoint(t, saddle.Z))
		overlapPoints(t, enclosePoint(t, saddle.W), enclosePoint(t, mapAt(t, s, z, 30).W))
		back, err := walsh.Inverse(t.Context(), number(t, saddle.W.Re.Mid+"+("+saddle.W.Im.Mid+")*i"), 20)
		require.NoError(t, err)
		tolerance := near(t, "0", "1e-38")
		overlapPoints(t, number(t, z).Ball(wide), wide.Complex().Add(enclosePoint(t, back.Z), ball.Complex{Re: tolerance, Im: tolerance}))
	}
	golden.Golden.ComplexSaddles[1].Multiplicity = 2
	assert.ErrorContains(t, verify.Check(t.Context(), golden), "golden.complex_saddles[1].multiplicity")
}

// 0 lies on an arc of the set, and Φ has another limit on each side of it.
func TestAPointOfAnArcHasNoImage(t *testing.T) {
	s := parse(t, "z^3+3z")
	walsh, err := verify.NewMap(t.Context(), s)
	require.NoError(t, err)
	_, err = walsh.At(t.Context(), number(t, "0"), 20)
	require.ErrorIs(t, err, verify.ErrInside)
	assert.Equal(t, "0 + 0.16177399523675846121i", mapAt(t, s, "1e-30i", 20).W.Text(20))
	assert.Equal(t, "0 - 0.16177399523675846121i", mapAt(t, s, "-1e-30i", 20).W.Text(20))
}

func TestSymmetryMakesCoordinatesExact(t *testing.T) {
	exact := func(b verify.Ball) string {
		if b.Rad == "0" {
			return b.Mid
		}
		return "~"
	}
	for expression, want := range map[string]string{
		"z^3-2": "~,~ ~,~ ~,0", "z^3+3z": "0,~ 0,0 0,~", "(z-1-2i)^4-2": "~,2 1,~ 1,~ ~,2", "z^6+(4+5i)z^3": "~,~ 0,0 ~,~ ~,~",
		"(z^2+z+2)^2": "-0.5,~ -0.5,~", "i z^3+z^2+5": "~,~ 0,~ ~,~", "z^3+z+5+1e-20i": "~,~ ~,~ ~,~",
	} {
		var got []string
		for _, component := range certify(t, parse(t, expression), 10).Components {
			got = append(got, exact(component.Center.Re)+","+exact(component.Center.Im))
		}
		assert.ElementsMatch(t, strings.Fields(want), got, expression)
	}
	pair := certify(t, parse(t, "z^3+z+5"), 30).Components[1:]
	assert.Equal(t, pair[0].Center.Re, pair[1].Center.Re)
	assert.Equal(t, pair[0].Center.Im.Mid, "-"+pair[1].Center.Im.Mid)
}

// The components are so small that their centers are the zeros, to 300 digits.
func TestTheOrderDoesNotDependOnTheDigits(t *testing.T) {
	for offset, want := range map[string][]string{"1e-60": {"1.0", "-1.0"}, "1e-160": {"-1.0", "1.0"}, "0": {"-1.0", "1.0"}} {
		s := parse(t, "1e150(z-1-i)(z-1+i-1e-50*"+offset+")(z-9-3i)")
		if offset == "1e-60" { // 1e-110, but the capacity is 1e-50
			assert.Equal(t, "7.9e-51", certify(t, s, 2).Capacity.Text(2))
		}
		for _, digits := range []int{2, 250} {
			c := certify(t, s, digits)
			assert.Equal(t, want, []string{c.Components[0].Center.Im.Text(2), c.Components[1].Center.Im.Text(2)}, offset)
		}
	}
}

func TestCheckRefusesOtherSolutionsOfTheEquations(t *testing.T) {
	walsh := encode(t, certify(t, parse(t, "z^4+z+2"), 8))
	for name, centers := range map[string][4][2]string{
		"turned by i": {{"-1.004239945325", "0.840884947718"}, {"-0.615314092151", "-0.840884947718"}, {"0.615314092151", "-0.840884947718"}, {"1.004239945325", "0.840884947718"}},
		"false":       {{"-1.146018387802", "-1.037094900881"}, {"-0.472609800863", "0.472609800863"}, {"0.581533287784", "-0.581533287784"}, {"1.037094900881", "1.146018387802"}},
	} {
		c, err := verify.Read(strings.NewReader(walsh))
		require.NoError(t, err)
		for k, center := range centers {
			c.Components[k].Center = verify.Point{Re: verify.Ball{Mid: center[0], Rad: "1e-11"}, Im: verify.Ball{Mid: center[1], Rad: "1e-11"}}
		}
		var mismatch *verify.Mismatch
		require.ErrorAs(t, verify.Check(t.Context(), c), &mismatch, name)
	}
}

func TestUnsupportedRoundingPassesOnlyWhereItWasTrue(t *testing.T) {
	for expression, passes := range map[string]bool{"3(z-1e20)^3 - 4(z-1e20) + 0.1": true, "z^2-3.1": false, "z^3-2.1": false} {
		c, err := verify.Golden(t.Context(), parse(t, expression), 5, "", "")
		require.NoError(t, err)
		c.Golden.Rounding = verify.Rounding{Outcome: "unsupported", ChangesShape: true}
		assert.Equal(t, passes, verify.Check(t.Context(), c) == nil, expression)
	}
}

func TestCompareAndJudgeInThePlane(t *testing.T) {
	report, err := verify.Compare(t.Context(), parse(t, "(2+i)(z-i)^5+3-i"), verify.Options{Digits: 40})
	require.NoError(t, err)
	var passed []string
	for _, row := range report.Rows {
		if row.Status != verify.NotApplicable {
			passed = append(passed, row.Name+" "+string(row.Status))
		}
	}
	assert.Equal(t, []string{"Newton, float64 pass", "Newton, math/big pass", "closed form, binomial pass"}, passed)

	// The errors put the conjugates in the wrong order.
	claims := []string{"0.840884947718+1.004239945325i", "-0.840884947719+0.615314092151i", "0.840884947719-1.004239945325i", "-0.840884947718-0.615314092151i"}
	report, err = verify.Judge(t.Context(), parse(t, "z^4+z+2"), claims, verify.Options{Tolerance: rat(t, "1e-11")})
	require.NoError(t, err)
	assert.True(t, report.OK, report.Rows)
}
