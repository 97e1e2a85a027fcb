package geometry_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/exact"
	"mpwalsh/mp/loop"
	"mpwalsh/mp/poly"
	"mpwalsh/mp/read"
	"mpwalsh/verify/internal/proved/shapes/geometry"
	"mpwalsh/verify/internal/unproved/closest"
	"mpwalsh/verify/set"
)

const (
	lShape = "polygon(0,2,2+i,1+i,1+2i,2i)"
	// one is 1, which cannot be proved.
	one = "(sin(1)^2+cos(1)^2)"
)

func TestPathsThatMeetThemselvesAreRefusedByName(t *testing.T) {
	for text, want := range map[string]string{
		"polygon(0,1,i,1+i)":               "sides 2 and 4 cross or touch (from 1 to i, and from 1+i to 0)",
		"polygon(0,4,4+2i,2,2i)":           "sides 1 and 3 cross or touch",
		"polygon(0,1+i,2,2+2i,1+i,2i)":     "sides 2 and 4 cross or touch",
		"polygon(0,1,1,i)":                 "vertices 2 and 3 are equal",
		"polygon(0,1,i,0,0)":               "vertices 4 and 1 are equal",
		"polygon(0,2,1,i)":                 "sides 1 and 2 fold back",
		"polygon(0,1,1+i,1/2+i,2+2i,3,2)":  "sides 2 and 7 cross or touch",
		"polygon(0,1,2)":                   "it has no area",
		"polygon(0,1+i,sqrt(2)*(1+i),0)":   "it has no area",
		"polygon(0,1,0)":                   "it has no area",
		"polyline(0,0)":                    "vertices 1 and 2 are equal",
		"polyline(0,1,0)":                  "sides 1 and 2 fold back",
		"polyline(0,1,i,0)":                "a closed line is written as a polygon",
		"polyline(0,2,2+i,1+i,1)":          "sides 1 and 4 cross or touch",
		"polyline(1,2,2+i,i,0,3/2)":        "sides 1 and 5 cross or touch",
		"arc(0,1,2)":                       "written as a segment",
		"arc(0,2,1)":                       "in line",
		"arc(0,i,0)":                       "in line",
		"arc(0,0,1)":                       "in line",
		"arc(0,sqrt(2)+i,2+sqrt(2)*i)":     "in line",
		"polyline(0,1," + one + ")":        "cannot decide whether vertices 2 and 3 are equal",
		"polygon(1,2,i," + one + ")":       "cannot decide",
		"polyline(1-i,1+i,0," + one + ")":  "cannot decide whether sides 1 and 3 cross or touch",
		"arc(0,1+i,2+2*" + one + "*i)":     "cannot decide whether its points are in line",
		"polyline(0,2+2i,1+" + one + "*i)": "cannot decide whether sides 1 and 2 fold back",
	} {
		_, err := set.ParseShapes(t.Context(), text)
		assert.ErrorContains(t, err, want, text)
		if strings.Contains(text, one) {
			assert.ErrorIs(t, err, loop.ErrPrecision, text)
		}
	}
	for _, text := range []string{
		lShape, "polygon(0,1,2,2+i,0)", "polygon(0,4,4+2i,2+1e-400i,2i)", "polygon(0,1,1e-400i)", "polyline(0,1)", "polyline(1,2,2+i,i,0,1-1e-400)",
		"polyline(0,1+" + one + "*i,2+2i,3+3i)", "polyline(0,1,1e-400i)", "arc(0,1+1e-400i,2)", "arc(0,2+1e-400i,1)",
	} {
		_, err := set.ParseShapes(t.Context(), text)
		assert.NoError(t, err, text)
	}
}

func TestValidateCountsTheVertices(t *testing.T) {
	v := shapes(t, lShape)[0].Vertices
	for _, f := range []geometry.Shape{
		{Kind: geometry.Polygon}, {Kind: geometry.Polyline, Vertices: v[:1]}, {Kind: geometry.Arc, Vertices: v[:2]}, {Kind: geometry.Arc, Vertices: v[:4]},
		{Kind: geometry.Polyline, Vertices: []exact.Complex{{}, {Re: exact.Pi(), Im: exact.Rat(nil)}}},
	} {
		assert.Error(t, f.Validate(t.Context()), f)
	}
	assert.ErrorIs(t, geometry.Shape{Kind: geometry.Polyline, Vertices: make([]exact.Complex, 257)}.Validate(t.Context()), poly.ErrLimit)
}

func TestPathsContain(t *testing.T) {
	for text, points := range map[string][2]string{ // inside, and outside
		lShape:                         {"0 1+i 1/2+i 1/2+2i 3/2+i pi/2+i/2 1e-400+1e-400i", "-1 -1+i -1+2i 3+i 3/2+2i 1+1e-400+3i/2 -1e-400+i"},
		"polygon(i,1,-i,-1)":           {"0 (1+i)/2 -1/2", "-2 -1+i -1-i 2 (1+i)/2+1e-400"},
		"polygon(-1,-i,1,i)":           {"0 -1/2", "-2 -1+i -1-i"},
		"polyline(0,2,2+2i,2i)":        {"0 1 2+sqrt(2)*i 2i", "1+i i -1 3 1+1e-400i"},
		"arc(1,i,-1)":                  {"1 -1 i exp(i*pi/7) 0.6+0.8i", "0 -i 0.6-0.8i i+1e-400i"},
		"arc(1,-1,i)":                  {"-i -0.6+0.8i", "0.6+0.8i (1+i)/2"},
		"arc(exp(i),exp(2i),exp(3*i))": {"exp(i) exp(2i)", "exp(4i) 1"},
	} {
		for side, list := range points {
			for point := range strings.FieldsSeq(list) {
				z, err := read.Constant(t.Context(), point)
				require.NoError(t, err)
				got, err := shapes(t, text)[0].Contains(t.Context(), z)
				require.NoError(t, err, "%s in %s", point, text)
				assert.Equal(t, side == 0, got, "%s in %s", point, text)
			}
		}
	}
	for _, point := range []string{one + "+3i/2", "1/2+i*" + one} { // on a side, and level with a vertex
		z, err := read.Constant(t.Context(), point)
		require.NoError(t, err)
		_, err = shapes(t, lShape)[0].Contains(t.Context(), z)
		require.ErrorIs(t, err, loop.ErrPrecision)
	}
}

func TestPathsTouchExactly(t *testing.T) {
	for _, touching := range []string{ // a positive D parts them
		"rectangle(0,1+i) rectangle(1+D,2+i)",
		"rectangle(0,1+i) rectangle(1+i+D,2+2i)",
		lShape + " polygon(1+D+3i/2,2+3i/2,2+2i)",
		"polyline(i,0,1+i) polyline((1+D)*(1+i),2+2i,2)",
		"polygon(0,2,2i) segment(1+i+D,3+i)",
		"polygon(0,2,2i) disc(2+2i+D,sqrt(2))",
		"rectangle(-9-i,i) ellipse(2+D,2,1/2)",
		"arc(1,i,-1) segment(-1+i+D*i,2+i+D*i)",
		"arc(1,i,-1) segment(1+D,2)",
		"arc(1,i,-1) polyline(0.6+0.8i+D,2+2i,3)",
		"arc(1,0.6+0.8i,-1) arc(1+2i+D*i,i+D*i,-1+2i+D*i)",
		"arc(2,2i,-2) arc(1+i-D*i,0.6+1.8i-D*i,-1+i-D*i)",
		"arc(1,i,-1) arc(1+D,2+i,3)",
		"arc(1,i,-1) arc(0.6+0.8i+D,2+2i,3)",
		"arc(1,-1,0.6+0.8i) disc(2i+D*i,1)",
		"arc(1,i,-1) disc(2+D,1)",
		"arc(2,2i,-2) disc((1+i)/sqrt(2)-D,1)",
		"arc(2-2i,-2-2i,-2i+2*exp(i*pi/3)) ellipse(i+D*i,3,1)",
		"arc(5,3+4i,-5) ellipse(-D*i,5i,1)",
	} {
		for d, want := range map[string]bool{"0": false, "1e-3": true, "(-1e-3)": false, "1e-50": true, "(-1e-50)": false} {
			text := strings.ReplaceAll(touching, "D", d)
			assert.Equal(t, want, disjoint(t, text), text)
		}
	}
}

func TestPathsNestAndCross(t *testing.T) {
	const square = "rectangle(-9-9i,9+9i) "
	for text, want := range map[string]bool{
		square + lShape: false, square + "disc(0,1)": false, square + "segment(0,1)": false, square + "arc(1,i,-1)": false, square + square: false,
		"disc(0,9) " + lShape: false, "ellipse(0,9,5) polyline(0,1,i)": false, "ellipse(0,9,5) arc(1,i,-1)": false,
		"rectangle(-9-i,9+i) rectangle(-1-9i,1+9i)": false, lShape + " disc(7/4+7i/4,1/2)": true, lShape + " rectangle(3/2+3i/2,3+3i)": true,
		"polyline(-9-9i,9-9i,9+9i,-9+9i) " + lShape: true, "arc(9,-9,9i) " + lShape: true, "arc(9,-9,9i) ellipse(0,8,1)": true,
		"polyline(0,1+i,2+2i) polyline(3+3i,4+4i,-9)": true, "polyline(0,3,3+i) segment(1,2)": false,
		// Arcs of one circle, and of two.
		"arc(1,i,-1) arc(0.6-0.8i,-i,-0.6-0.8i)": true, "arc(1,i,-1) arc(0.6+0.8i,i,-0.6+0.8i)": false, "arc(1,i,-1) arc(i,-1,-i)": false,
		"arc(1,i,-1) arc(1,-i,-1)": false, "arc(1,i,-1) arc(-1,i,1)": false,
		"arc(1,exp(2i),exp(4i)) arc(exp(4.01i),exp(5i),exp(6.28i))": true, "arc(1,exp(2i),exp(4i)) disc(0,0.999)": true,
		"arc(1,i,-1) arc(2,1+i,0)": false, "arc(1,i,-1) arc(2,1-i,0)": true, "arc(1,i,-1) segment(-2+i/2,2+i/2)": false,
		// The circle, but not the arc, touches; and the arc comes too near for halving.
		"arc(1,i,-1) segment(-2-i,2-i)": true, "arc(1,i,-1) segment(1-1e-400i,-1-1e-400i)": true, "arc(1,i,-1) segment(0,i-1e-400i)": true,
		"arc(1,i,-1) segment(0,i+1e-400i)": false, "arc(1,i,-1) arc(0.6+0.8i+1e-400,2+2i,3)": true,
		// A long arc reaches far beyond its chord.
		"arc(0,9i,1) disc(9i,1/9)": false, "arc(0,1+i/2,2) disc(1+i/2,1/9)": false, "polyline(99,1,0,i) disc(99,1)": false,
	} {
		assert.Equal(t, want, disjoint(t, text), text)
	}
	err := geometry.Disjoint(t.Context(), shapes(t, "disc(9,1) arc(1,i,-1) segment(-1+i*"+one+",2+i*"+one+")"))
	require.ErrorIs(t, err, loop.ErrPrecision)
	require.ErrorContains(t, err, "shape 2, arc(1, i, -1), and shape 3")
}

func turned(n int, shape string) string {
	return repeated(n, func(k int) string { return strings.ReplaceAll(shape, "W", fmt.Sprintf("exp(2*pi*i*%d/%d)", k, n)) })
}

func polygonOf(vertices string) string {
	return "polygon(" + strings.Join(strings.Fields(vertices), ",") + ")"
}

func TestSymmetryOfPaths(t *testing.T) {
	for text, want := range map[string]string{
		"rectangle(0,1+i)":                                 "{0.5+0.5*i true true 4}",
		"polygon(1/3,0,i,1+i,1+i/7,1)":                     "{0.5+0.5*i true true 4}",
		"rectangle(0,2+i)":                                 "{1+0.5*i true true 2}",
		"polygon(0,2,3+i,1+i)":                             "{1.5+0.5*i false false 2}",
		lShape:                                             "{1+1*i false false 1}",
		polygonOf(turned(3, "W")):                          "{0 true false 3}",
		polygonOf(turned(5, "W")):                          "{0 true false 5}",
		polygonOf(turned(3, "W (1+i)*W")):                  "{0 false false 3}",
		turned(4, "rectangle((2-i)*W,(4+i)*W)"):            "{0 true true 4}",
		turned(4, "rectangle(2*W,(3+i)*W)"):                "{0 false false 4}",
		turned(3, "arc(2*W,(3+i)*W,4*W)") + "disc(0,1)":    "{0 false false 3}",
		"polyline(1+i,1-i,-1-i,-1+i)":                      "{0 false true 1}",
		"polyline(1,2+i,3) polyline(-1,-3,-2+i)":           "{1/3*i false false 1}",
		"arc(9+4i,11,9-4i) arc(-9+4i,-1,-9-4i)":            "{0 true false 1}",
		"polyline(-1+i,-1,1,1-i)":                          "{0 false false 2}",
		"polyline(1,2,4) segment(-4,-1)":                   "{0 true true 2}",
		"arc(1,0.6+0.8i,-1)":                               "{0 false true 1}",
		"arc(3+4i,5,3-4i) arc(-3+4i,-4-3i,-3-4i)":          "{0 true true 2}",
		"arc(3+4i,5,3-4i) arc(-3+4i,-5-1e-60,-3-4i)":       "{0 true false 1}",
		"arc(3+4i,5,3-4i) arc(-3+4i,-5*" + one + ",-3-4i)": "{0 true false 1}",
		"arc(3+i,4,3-i) arc(-3+i,-2,-3-i)":                 "{0 true false 1}",
		"arc(exp(i),1,exp(-i)) arc(-exp(i),-1,-exp(-i))":   "{0 true true 2}",
	} {
		got, err := geometry.SymmetryOf(t.Context(), shapes(t, text))
		require.NoError(t, err)
		assert.Equal(t, want, fmt.Sprint(got), text)
	}
	for _, text := range []string{"polyline(i,1e-60,-i)", "polyline(i," + one + "-1,-i)"} { // a corner that may be one counts
		got, err := geometry.SymmetryOf(t.Context(), shapes(t, text))
		require.NoError(t, err)
		assert.Equal(t, 1, got.Order, text)
	}
}

func BenchmarkMostVertices(b *testing.B) {
	floats := func(radius func(k int) float64, center complex128) string {
		return polygonOf(repeated(256, func(k int) string { return fmt.Sprint(center + cmplx.Rect(radius(k), math.Pi*float64(k)/128)) }))
	}
	round := func(int) float64 { return 1 }
	for name, text := range map[string]string{
		"float64":   floats(round, 0),
		"four":      floats(round, 0) + floats(round, 2.1) + floats(round, 2.1i) + floats(round, 2.1+2.1i),
		"star":      floats(func(k int) float64 { return float64(1 + 99*(k%2)) }, 0),
		"regular64": polygonOf(turned(64, "W")),
		"regular":   polygonOf(turned(256, "W")),
		"irregular": polygonOf(repeated(256, func(k int) string { return fmt.Sprintf("exp(%d*i/41)", k) })),
		"arcs":      repeated(256, func(k int) string { return fmt.Sprintf("arc(%d,%[1]di,-%[1]d)", k+1) }),
	} {
		list := shapes(b, strings.ReplaceAll(text, ")polygon", ") polygon"))
		for job, work := range map[string]func() error{
			"read":     func() error { _, err := set.ParseShapes(b.Context(), text); return err },
			"symmetry": func() error { _, err := geometry.SymmetryOf(b.Context(), list); return err },
			"closest": func() error {
				_, _, _, err := closest.Pair(b.Context(), append(shapes(b, "disc(999,1)"), list...))
				return err
			},
			"contains": func() error { _, err := list[0].Contains(b.Context(), exact.Complex{}); return err },
		} {
			b.Run(name+"/"+job, func(b *testing.B) {
				for b.Loop() {
					require.NoError(b, work())
				}
			})
		}
	}
}
