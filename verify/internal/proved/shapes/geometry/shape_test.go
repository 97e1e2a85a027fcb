package geometry_test

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/mp/loop"
	"mpwalsh/mp/read"
	"mpwalsh/verify/internal/proved/shapes/geometry"
	"mpwalsh/verify/internal/unproved/closest"
	"mpwalsh/verify/set"
)

// shapes reads shapes that may overlap. Their text has a blank only between two of them.
func shapes(t require.TestingT, text string) (list []geometry.Shape) {
	for one := range strings.FieldsSeq(text) {
		s, err := set.ParseShapes(context.Background(), one)
		require.NoError(t, err)
		switch f := s.Figures()[0].(type) {
		case set.Shape:
			list = append(list, geometry.Shape{Kind: f.Kind, Center: f.Center, Axis: f.Axis, Minor: f.Minor})
		case set.Path:
			list = append(list, geometry.Shape{Kind: f.Kind, Vertices: f.Vertices})
		}
	}
	return list
}

func disjoint(t require.TestingT, text string) bool {
	pair := shapes(t, text)
	err, swapped := geometry.Disjoint(context.Background(), pair), geometry.Disjoint(context.Background(), []geometry.Shape{pair[1], pair[0]})
	require.Equal(t, err == nil, swapped == nil, text)
	if err != nil {
		require.ErrorContains(t, err, "touch or overlap", text)
	}
	return err == nil
}

func TestTangenciesAreExact(t *testing.T) {
	for _, touching := range []string{ // a positive D parts them
		"disc(0,1) disc(1+sqrt(3)*i+D,1)",
		"disc(0,pi) disc(pi+1+D,1)",
		"disc(0,1) segment(1+D-i,1+D+2i)",
		"disc(0,5) segment(3+4i+D,9+5i)",
		"disc(0,1) segment(1+D,3)",
		"disc(0,1) ellipse(3+D,2,1/2)",
		"disc(0,1) ellipse(1.5i+D*i,2,1/2)",
		"ellipse(0,2,1) ellipse(2*sqrt(2)+sqrt(2)*i+D,2,1)",
		"ellipse(0,3+4i,1) ellipse(3.6+4.8i+D,-8+6i,1)",
		"ellipse(0,5,5/2) segment(-5+5i+D,11-i+D)",
		"ellipse(0,1,2) segment(2i+D*i,1+5i)",
		"segment(-1,1) segment(1/3+D*i,1+i)",
		"segment(0,1) segment(1+D,1+D+i)",
		"segment(0,1+i) segment((1+D)*(1+i),3+3i)",
	} {
		for d, want := range map[string]bool{"0": false, "1e-3": true, "(-1e-3)": false, "1e-400": true, "(-1e-400)": false} {
			text := strings.ReplaceAll(touching, "D", d)
			assert.Equal(t, want, disjoint(t, text), text)
		}
	}
}

func TestNestingAndCrossing(t *testing.T) {
	for text, want := range map[string]bool{
		"disc(0,3) disc(1,1)": false, "disc(0,1) disc(0,1)": false, "ellipse(0,9,4) ellipse(1,i,1/2)": false, "ellipse(0,9,1) ellipse(1,9i,1)": false,
		"disc(0,9) segment(1,2+i)": false, "disc(0,1) segment(-3,4)": false, "segment(-1,1) segment(-i,2i)": false,
		"segment(0,9) segment(1,2)": false, "segment(0,9) segment(8,10)": false, "segment(0,9) segment(0,9)": false, "segment(0,9) segment(1+i/9,2+i/9)": true,
		"disc(1/2,1/3) disc(0,1/3)": false, "disc(i/2,1/3) disc(0,1/3)": false,
		"disc(1e900,1) disc(1e900+2,1)": false, "disc(1e900,1) disc(1e900+3,1)": true,
	} {
		assert.Equal(t, want, disjoint(t, text), text)
	}
}

func TestAnUndecidedPairIsNamedUnlessAnotherOverlaps(t *testing.T) {
	const doubtful = "disc(9,1) disc(0,1) disc(1+sin(1)^2+cos(1)^2,1)"
	err := geometry.Disjoint(t.Context(), shapes(t, doubtful))
	require.ErrorIs(t, err, loop.ErrPrecision)
	require.ErrorContains(t, err, "shape 2, disc(0, 1), and shape 3")
	err = geometry.Disjoint(t.Context(), shapes(t, doubtful+" segment(9,12)"))
	require.NotErrorIs(t, err, loop.ErrPrecision)
	require.ErrorContains(t, err, "shape 1, disc(9, 1), and shape 4, segment(9, 12), touch")
}

// drawShape returns the text of a shape, and its support function.
func drawShape(t *rapid.T) (string, func(n complex128) float64) {
	draw := func(least int) float64 { return float64(rapid.IntRange(least, 12).Draw(t, "quarters")) / 4 }
	c, a, b := complex(draw(-12), draw(-12)), complex(draw(1), draw(-12)), draw(1)
	text := fmt.Sprintf("ellipse(%v,%v,%v)", c, a, b)
	switch rapid.IntRange(0, 2).Draw(t, "kind") {
	case 0:
		text, a = fmt.Sprintf("disc(%v,%v)", c, b), complex(b, 0)
	case 1:
		text, b = fmt.Sprintf("segment(%v,%v)", c-a, c+a), 0
	}
	return text, func(n complex128) float64 {
		return real(c/n) + math.Hypot(real(a/n), imag(a/n)*b/cmplx.Abs(a))
	}
}

func TestDisjointAndClosestAgreeWithSampling(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		first, h1 := drawShape(t)
		second, h2 := drawShape(t)
		const directions = 4000
		widest, text := math.Inf(-1), first+" "+second
		for k := range directions {
			n := cmplx.Rect(1, 2*math.Pi*float64(k)/directions)
			widest = max(widest, -h1(n)-h2(-n))
		}
		if got := disjoint(t, text); widest > 1e-9 {
			require.True(t, got, text)
			_, _, distance, err := closest.Pair(context.Background(), shapes(t, text))
			require.NoError(t, err)
			rough, _ := distance.Float64()
			require.InDelta(t, widest, rough, 0.02, text)
		} else if widest < -0.02 {
			require.False(t, got, text)
		}
	})
}

func TestClosest(t *testing.T) {
	for text, want := range map[string]string{
		"disc(9,1) disc(0,1) disc(5i,1) disc(2+1e-40,1)":                                 "1 3 1e-40",
		"segment(0,9) segment(i,9+i) disc(20,1) disc(22.5,1)":                            "2 3 0.5",
		"segment(-9,1) segment(3e-30i,5+i) ellipse(-5i,1+i,1/2)":                         "0 1 3e-30",
		"disc(1e99,1) disc(1e99+9,1) disc(1e99+3i,1) disc(0,1/2)":                        "0 2 1",
		"disc(9,1) rectangle(0,1+i) rectangle(1.01+i/2,2+2i)":                            "1 2 0.01",
		"disc(0,1) arc(1.5,-1.5,1.5i) polyline(-9-9i,9-9i,9+9i)":                         "0 1 0.5",
		"arc(1,0.6+0.8i,-1) segment(-2+1.001i,3+1.001i)":                                 "0 1 0.001",
		"polyline(-2+1.001i,3+1.001i) arc(1,0.6+0.8i,-1)":                                "0 1 0.001",
		"arc(1,i,-1) arc(-1+2.25i,1.25i,0.6+1.45i) ellipse(-9i,2,1)":                     "0 1 0.25",
		"ellipse(1e99,2e-400,1e-400) polygon(1e99+3e-400,1e99+1e-399,1e99+(3+i)*1e-400)": "0 1 1e-400",
		"rectangle(0,1+i) rectangle(1+1e-40,2+i)":                                        "0 1 0",
	} {
		i, j, distance, err := closest.Pair(t.Context(), shapes(t, text))
		require.NoError(t, err)
		assert.Equal(t, want, fmt.Sprint(i, j, " ", distance.Text('g', 2)), text)
	}
}

func TestContains(t *testing.T) {
	for text, points := range map[string][2]string{ // inside, and outside
		"disc(i,2)":           {"i 3i sqrt(3)", "3i+1e-400i 2"},
		"segment(0,2+2i)":     {"0 2+2i sqrt(2)*(1+i) pi*(1+i)/2", "3+3i -1e-400-1e-400i 1+i+1e-400"},
		"ellipse(1,3+4i,1)":   {"1 4+4i 0.2+0.6i", "4+4i+1e-400 0.2+0.6i-1e-400 4-4i"},
		"ellipse(0,1,2)":      {"2i sqrt(2)/2+sqrt(2)*i", "1+i 2"},
		"ellipse(0,1,1e-400)": {"1 1e-400i", "2e-400i"},
	} {
		for side, list := range points {
			for point := range strings.FieldsSeq(list) {
				z, err := read.Constant(t.Context(), point)
				require.NoError(t, err)
				got, err := shapes(t, text)[0].Contains(t.Context(), z)
				require.NoError(t, err)
				assert.Equal(t, side == 0, got, "%s in %s", point, text)
			}
		}
	}
	z, err := read.Constant(t.Context(), "sin(1)^2+cos(1)^2")
	require.NoError(t, err)
	_, err = shapes(t, "disc(0,1)")[0].Contains(t.Context(), z)
	require.ErrorIs(t, err, loop.ErrPrecision)
}

func TestJoukowski(t *testing.T) {
	for text, want := range map[string][2]complex128{
		"disc(7,3)": {3, 0}, "segment(1,5+8i)": {1 + 2i, 1 + 2i}, "ellipse(0,3+4i,5)": {3 + 4i, 0}, "ellipse(0,3+4i,15)": {6 + 8i, -3 - 4i},
		"ellipse(0,4,2)": {3, 1}, "ellipse(0,4i,2)": {3i, 1i}, "ellipse(0,2,4)": {3, -1}, "ellipse(0,1+i,sqrt(2))": {1 + 1i, 0},
	} {
		a, b := shapes(t, text)[0].Joukowski(100)
		for k, z := range []ball.Complex{a, b} {
			c := ball.Prec(200).Complex()
			miss := c.Sub(z, ball.Complex{Re: ball.Prec(64).Float(real(want[k])), Im: ball.Prec(64).Float(imag(want[k]))})
			assert.True(t, miss.Re.Sign() == 0 && miss.Im.Sign() == 0 && max(miss.Re.Log2(), miss.Im.Log2()) < -95, text)
			assert.Equal(t, want[k] == 0, z.Re.IsZero() && z.Im.IsZero(), text)
		}
	}
}

func TestStringReadsBack(t *testing.T) {
	for _, text := range []string{"disc(-i, 1/3)", "segment(3+i, 4-31i)", "ellipse(1/3*i, 1+sqrt(2)*i, pi)", "disc(21i, 0.5)", "disc(pi+10000i, 1)"} {
		assert.Equal(t, text, shapes(t, strings.ReplaceAll(text, " ", ""))[0].String())
	}
}

func TestValidateRefusesWhatNoConstructorMakes(t *testing.T) {
	pi := exact.Complex{Re: exact.Pi()}
	for _, f := range []geometry.Shape{
		{}, {Kind: geometry.Segment}, {Kind: 200, Axis: pi, Minor: pi.Re}, {Kind: geometry.Disc, Minor: pi.Re},
		{Kind: geometry.Disc, Axis: exact.Complex{Re: pi.Re, Im: pi.Re}, Minor: pi.Re}, {Kind: geometry.Segment, Axis: pi, Minor: pi.Re},
		{Kind: geometry.Ellipse, Axis: pi}, {Kind: geometry.Ellipse, Minor: pi.Re}, {Kind: geometry.Ellipse, Axis: pi, Minor: pi.Re.Neg()},
		{Kind: geometry.Segment, Center: exact.Complex{Im: exact.Rat(nil)}, Axis: pi},
		{Kind: geometry.Disc, Center: exact.Complex{Im: exact.Rat(nil)}, Axis: pi, Minor: pi.Re},
	} {
		assert.Error(t, f.Validate(t.Context()), f)
	}
	_, err := geometry.SymmetryOf(t.Context(), nil)
	assert.Error(t, err)
}

func repeated(n int, shape func(k int) string) (text string) {
	for k := range n {
		text += shape(k) + " "
	}
	return text
}

func ring(n int) string {
	return repeated(n, func(k int) string { return fmt.Sprintf("disc(exp(2*pi*i*%d/%d),1/%[2]d)", k, n) })
}

func grid(n int) string {
	return repeated(n*n, func(k int) string { return fmt.Sprintf("disc(%d+%di,1/4)", k/n, k%n) })
}

func TestSymmetry(t *testing.T) {
	pinwheel := repeated(3, func(k int) string { return fmt.Sprintf("ellipse(4*exp(2*pi*i*%d/3),(1+i)*exp(2*pi*i*%[1]d/3),1/2)", k) })
	for text, want := range map[string]string{
		"disc(pi,1)":                           "{pi true true 2}",
		"ellipse(0,1+i,1)":                     "{0 false false 2}",
		"disc(0,1) disc(4,2)":                  "{2 true false 1}",
		"disc(0,1) disc(6,1) disc(9i,1)":       "{2+3*i false false 1}",
		"disc(-2,1) disc(2,1+1e-400)":          "{0 true false 1}",
		"disc(-9,5) ellipse(9,3+4i,5)":         "{0 true true 2}",
		"ellipse(-9,2,1) ellipse(9,-i,2)":      "{0 true true 2}",
		"ellipse(-9,2,1) ellipse(9,1,2)":       "{0 true false 1}",
		"segment(1,2+i) segment(-2+i,-1)":      "{0.5*i false true 1}",
		"segment(1,2+i) segment(-1,-2-i)":      "{0 false false 2}",
		"disc(-2,1) disc(2,sin(1)^2+cos(1)^2)": "{0 true false 1}",
		pinwheel:                               "{0 false false 3}",
		ring(5):                                "{0 true false 5}",
		ring(6) + "disc(0,1/9)":                "{0 true true 6}",
		ring(6) + "segment(-1/9,1/9)":          "{0 true true 2}",
		grid(16):                               "{7.5+7.5*i true true 4}",
	} {
		got, err := geometry.SymmetryOf(t.Context(), shapes(t, text))
		require.NoError(t, err)
		assert.Equal(t, want, fmt.Sprint(got), text)
	}
}

func BenchmarkMostShapes(b *testing.B) {
	slats := repeated(256, func(k int) string { return fmt.Sprintf("segment(%d,%[1]d+900+900i)", k) })
	for name, text := range map[string]string{"grid": grid(16), "ring": ring(256), "slats": slats} {
		list := shapes(b, text)
		for job, work := range map[string]func() error{
			"disjoint": func() error { return geometry.Disjoint(b.Context(), list) },
			"symmetry": func() error { _, err := geometry.SymmetryOf(b.Context(), list); return err },
			"closest":  func() error { _, _, _, err := closest.Pair(b.Context(), list); return err },
		} {
			b.Run(name+"/"+job, func(b *testing.B) {
				for b.Loop() {
					require.NoError(b, work())
				}
			})
		}
	}
}
