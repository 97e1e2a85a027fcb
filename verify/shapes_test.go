package verify_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"mpwalsh/mp/ball"
	"mpwalsh/verify"
	"mpwalsh/verify/set"
)

const threeShapes = "disc(0, 1) segment(3+i, 4+3i) ellipse(-3+2i, 1+i, 1/2)"

func figures(t tester, text string) set.Set {
	s, err := set.ParseShapes(t.Context(), text)
	require.NoError(t, err)
	return s
}

func gridOfDiscs(size int) string {
	var text strings.Builder
	for k := range size * size {
		fmt.Fprintf(&text, "disc(%d+%di, 1/4) ", k/size, k%size)
	}
	return text.String()
}

// The values are from an independent collocation program in mpmath, without proof.
func TestThreeShapesHaveTheReferenceValues(t *testing.T) {
	c := certify(t, figures(t, threeShapes), 50)
	holdsReference(t, "2.66195614266399974751466936655694340587987668112532136670985182494714103675", c.Capacity, 50)
	holdsReference(t, "0.29344933753337687800097893638011567295079597061396246710160966063682237404", c.Components[1].Exponent, 50)
	holdsReference(t, "-3.30176886328042657578837182906445685783003388589002246229582881693608335877", c.Components[0].Center.Re, 50)
	holdsReference(t, "1.9603478209855176954214952581325506339228968960757389495682515299459411495", c.Components[2].Center.Im, 50)
}

// sameLemniscate requires that moved is base, turned by a factor of size 1 and shifted.
func sameLemniscate(t tester, base, moved *verify.Certificate, factor, shift string) {
	overlap(t, encloseBall(t, base.Capacity), encloseBall(t, moved.Capacity))
	hasCenters(t, base, moved, factor, shift)
}

func eachPrecision(t *testing.T, test func(t *testing.T, digits int)) {
	t.Run("50", func(t *testing.T) { test(t, 50) })
	t.Run("200", func(t *testing.T) {
		long(t)
		test(t, 200)
	})
}

func TestSegmentsOnALineAreIntervals(t *testing.T) {
	eachPrecision(t, func(t *testing.T, digits int) {
		const turn, shift = "(3+4i)/5", "2-i"
		var text string
		pairs, list := [][2]int{{0, 1}, {5, 7}, {13, 14}}, "0 1 5 7 13 14"
		if digits > 50 { // far shapes need few terms
			pairs, list = [][2]int{{0, 1}, {300, 302}}, "0 1 300 302"
		}
		for _, ends := range pairs {
			text += fmt.Sprintf("segment(%d*%s+%s, %d*%[2]s+%[3]s) ", ends[0], turn, shift, ends[1])
		}
		base, moved := certify(t, union(t, list), digits), certify(t, figures(t, text), digits)
		sameLemniscate(t, base, moved, turn, shift)
		for k := range base.Components {
			overlap(t, encloseBall(t, base.Components[k].Exponent), encloseBall(t, moved.Components[k].Exponent))
		}
	})
}

func TestFourSegmentsAreAPreimage(t *testing.T) {
	long(t)
	cross, preimage := figures(t, "segment(2,3) segment(2i,3i) segment(-2,-3) segment(-2i,-3i)"), parse(t, "(2z^4-97)/65")
	eachPrecision(t, func(t *testing.T, digits int) {
		preimage, cross := preimage, cross
		if digits > 50 { // short segments need few terms
			preimage, cross = parse(t, "(2z^4-100^4-101^4)/(101^4-100^4)"), figures(t, "segment(100,101) segment(100i,101i) segment(-100,-101) segment(-100i,-101i)")
		}
		sameLemniscate(t, certify(t, preimage, digits), certify(t, cross, digits), "1", "0")
	})
	shapes, polynomial := must(verify.NewMap(t.Context(), cross)), must(verify.NewMap(t.Context(), preimage))
	for _, text := range []string{"0", "1e-12", "0.5+0.2i", "2.5-1e-9i", "-3.000001", "1e20i"} {
		z := number(t, text)
		got, err := shapes.At(t.Context(), z, 20)
		require.NoError(t, err, text)
		want := must(polynomial.At(t.Context(), z, 20))
		overlapPoints(t, enclosePoint(t, want.W), enclosePoint(t, got.W), text)
		overlap(t, encloseBall(t, want.Green), encloseBall(t, got.Green), text)
	}
	w := number(t, "1+1.5i")
	overlapPoints(t, enclosePoint(t, must(polynomial.Inverse(t.Context(), w, 20)).Z), enclosePoint(t, must(shapes.Inverse(t.Context(), w, 20)).Z))
}

// The ellipse 1 + 2i·u + i/u has the capacity 2, and Φ = 1 + 2i·u.
func TestOneEllipseHasItsClosedForm(t *testing.T) {
	eachPrecision(t, func(t *testing.T, digits int) {
		s := figures(t, "ellipse(1, 3i, 1)")
		overlap(t, ball.Pow2(1), encloseBall(t, certify(t, s, digits).Capacity))
		overlapPoints(t, number(t, "-1+2i").Ball(64), enclosePoint(t, mapAt(t, s, "1 + 2i*(1+i) + i/(1+i)", digits).W))
		walsh := must(verify.NewMap(t.Context(), s))
		_, err := walsh.At(t.Context(), number(t, "1+3i"), digits)
		require.ErrorIs(t, err, verify.ErrInside)
		_, err = walsh.Inverse(t.Context(), number(t, "3"), digits)
		require.ErrorIs(t, err, verify.ErrInside)
	})
}

func TestShapesFollowAMotion(t *testing.T) {
	long(t)
	runs := 0
	rapid.Check(t, func(t *rapid.T) {
		var base, moved string
		for _, cell := range rapid.SliceOfNDistinct(rapid.IntRange(0, 8), 2, 5, rapid.ID).Draw(t, "cells") {
			part := func() int { return rapid.IntRange(-3, 3).Draw(t, "part") }
			center, axis := fmt.Sprintf("(%d+(%d)*i)", 16*(cell/3)+part(), 16*(cell%3)+part()), fmt.Sprintf("(%d+(%d)*i+1/7)", part(), part())
			format := rapid.SampledFrom([]string{"disc(%[1]s*%[3]s, 3) ", "segment((%[1]s-%[2]s)*%[3]s, (%[1]s+%[2]s)*%[3]s) ", "ellipse(%[1]s*%[3]s, %[2]s*%[3]s, 1) "}).Draw(t, "kind")
			base, moved = base+fmt.Sprintf(format, center, axis, "1"), fmt.Sprintf(format, center, axis, "(5-12i)/13")+moved
		}
		if runs++; runs <= 12 {
			sameLemniscate(t, certify(t, figures(t, base), 8), certify(t, figures(t, moved), 12), "(5-12i)/13", "0")
		}
	})
}

func TestSymmetricShapesHaveMultipleSaddles(t *testing.T) {
	triangle := certify(t, figures(t, "disc(1, 1/4) disc((-1+sqrt(3)*i)/2, 1/4) disc((-1-sqrt(3)*i)/2, 1/4)"), 20)
	sameLemniscate(t, triangle, certify(t, figures(t, "disc(i, 1/4) disc((-i+sqrt(3))/2, 1/4) disc((-i-sqrt(3))/2, 1/4)"), 20), "i", "0")
	long(t)
	grid := certify(t, figures(t, gridOfDiscs(4)), 5)
	sameLemniscate(t, grid, grid, "i", "3")
}

// Rounding splits the double critical point of a triangle.
func TestANearlyDoubleCriticalPoint(t *testing.T) {
	exact := certify(t, figures(t, "disc(2, 1/2) disc(-1+sqrt(3)*i, 1/2) disc(-1-sqrt(3)*i, 1/2)"), 20)
	for root, tolerance := range map[string]string{"1.732": "1e-4", "1.7320508075688772": "1e-15"} {
		c := certify(t, figures(t, fmt.Sprintf("disc(2, 1/2) disc(-1+%si, 1/2) disc(-1-%[1]si, 1/2)", root)), 20)
		overlap(t, near(t, exact.Components[2].Center.Re.Mid, tolerance), encloseBall(t, c.Components[2].Center.Re))
	}
}

// Φ(z) = (z + √(z²-1))/2 for the segment, and g is the logarithm of twice its size.
func TestTheMapNearATip(t *testing.T) {
	walsh := must(verify.NewMap(t.Context(), figures(t, "segment(-1, 1)")))
	for _, text := range []string{"1.00000001", "1.000000000000000000000000000001"} {
		x := wide.Rat(rat(t, text))
		u, got := wide.Add(x, wide.Sqrt(wide.Sub(wide.Mul(x, x), wide.Int(1)))), must(walsh.At(t.Context(), number(t, text), 10))
		overlap(t, u.Ldexp(-1), encloseBall(t, got.W.Re), text)
		overlap(t, wide.Log(u), encloseBall(t, got.Green), text)
	}
}

func TestTurnsByCosinesAreFound(t *testing.T) {
	long(t)
	for count, format := range map[int]string{5: "disc(pi*%s, 0.1) ", 9: "ellipse(2*%[1]s, 0.3*%[1]s, 0.1) ", 3: "segment(log(3)*%[1]s, exp(1)*%[1]s) "} {
		var text string
		for k := range count {
			text += fmt.Sprintf(format, fmt.Sprintf("exp(2*i*pi*%d/%d)", k, count))
		}
		g, err := verify.Green(t.Context(), figures(t, text), nil, 5)
		require.NoError(t, err)
		require.Len(t, g.Critical, 1)
		assert.Equal(t, count-1, g.Critical[0].Multiplicity)
	}
}

// The squares of these points fill [-7,-6] and [9,18], whose critical point is 0. So the set has a triple one, but only a half turn.
func TestAMultiplePointWithoutATurnIsNamed(t *testing.T) {
	long(t)
	_, err := verify.Certify(t.Context(), figures(t, "segment(3,sqrt(18)) segment(-3,-sqrt(18)) segment(sqrt(6)*i,sqrt(7)*i) segment(-sqrt(6)*i,-sqrt(7)*i)"), 5)
	require.ErrorContains(t, err, "multiple critical point")
}
