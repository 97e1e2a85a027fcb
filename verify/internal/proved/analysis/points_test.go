package analysis

import (
	"errors"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/exact"
	"mpwalsh/mp/loop"
	"mpwalsh/mp/read"
	"mpwalsh/verify/internal/proved/shapes/geometry"
)

// nearlyOne can be neither told from 1 nor shown equal to it.
const nearlyOne = "sin(1)^2+cos(1)^2"

func pointOf(t *testing.T, text string) exact.Complex {
	typed, err := read.Shapes(t.Context(), "disc("+text+",1)")
	require.NoError(t, err)
	return typed[0].Arguments[0]
}

// shapeOf reads intervals, discs and ellipses, or a polynomial.
func shapeOf(t *testing.T, text string) *Shape {
	if text[0] == '[' {
		pairs, err := read.Intervals(t.Context(), text)
		require.NoError(t, err)
		s, err := OfIntervals(t.Context(), pairs, nil)
		require.NoError(t, err)
		return s
	}
	if !strings.Contains(text, ",") {
		return preimageOf(t, text)
	}
	typed, err := read.Shapes(t.Context(), text)
	require.NoError(t, err)
	all := make([]geometry.Shape, len(typed))
	for k, one := range typed {
		v := one.Arguments
		if all[k] = (geometry.Shape{Center: v[0], Axis: v[1], Minor: v[len(v)-1].Re}); len(v) == 3 {
			all[k].Kind = geometry.Ellipse
		}
	}
	s, err := OfFigures(t.Context(), all, nil)
	require.NoError(t, err)
	return s
}

func TestContains(t *testing.T) {
	for text, points := range map[string]map[string]bool{
		"z^2-1":               {"0": true, "sqrt(2)": true, "1e-60*i": false, "sqrt(3)": false},
		"(2+i)(z-1)(z-i)+z":   {"sqrt(2)/2+sqrt(2)*i/2": false},
		"z^2-1e-500i":         {"sqrt(2)/2": false, "sqrt(2)*1e-250*(1+i)/2": true},
		"3z^2/2":              {"sqrt(2)/2+pi*1e-500*i": false, "-sqrt(2)*i/2": true},
		"z+i(z^2-1/2+1e-500)": {"sqrt(2)/2": false},
		"-z":                  {"1+pi*1e-500": false, "1/pi": true},
		"z^3":                 {"1/2+sqrt(3)*i/2": true, "(1/2+sqrt(3)*i/2)*(1+1e-500)": false, "1/4+sqrt(3)*i/4": true},
		"z-i/3":               {"1+i/3": true, "1+1e-60+i/3": false, "i/3+1e-60*i": false},
		"[0,1] [2,pi]":        {"0": true, "1": true, "pi": true, "3": true, "1+1e-60": false, "3+1e-60*i": false},
		"disc(0,1) disc(3,1)": {"4": true, "i": true, "4+1e-60": false},
	} {
		s := shapeOf(t, text)
		for point, want := range points {
			got, err := s.Contains(t.Context(), pointOf(t, point))
			require.NoError(t, err)
			assert.Equal(t, want, got, "%s in %s", point, text)
		}
	}
}

func TestConstantsBeyondEachSideOfTheSegment(t *testing.T) {
	e := &preimage{critical: &critical{p: polynomial(t, "z")}}
	for _, point := range []string{"sqrt(2)", "-sqrt(2)", "sqrt(2)*i", "-sqrt(2)*i"} {
		got, err := e.containsConstant(t.Context(), pointOf(t, point))
		require.NoError(t, err)
		assert.False(t, got, point)
	}
}

func TestUndecidedIsNotEqual(t *testing.T) {
	z := pointOf(t, nearlyOne)
	assert.False(t, areEqual(t.Context(), z.Re, pointOf(t, "1").Re))
	for _, text := range []string{"z", "[0,1]", "disc(0,1)"} {
		inside, err := shapeOf(t, text).Contains(t.Context(), z)
		require.True(t, !inside && errors.Is(err, loop.ErrPrecision), text)
	}
	for _, text := range []string{"z", "[-1,0]"} {
		for _, point := range []string{"-1/2+i*(" + nearlyOne + "-1)", "-(" + nearlyOne + ")"} {
			_, err := shapeOf(t, text).Contains(t.Context(), pointOf(t, point))
			require.ErrorIs(t, err, loop.ErrPrecision)
		}
	}
	for _, text := range []string{"z/2", "[-2,2]", "disc(0,1)"} { // whose lemniscate is the unit disc
		assert.False(t, shapeOf(t, text).DiscContains(t.Context(), z), text)
	}
	assert.False(t, shapeOf(t, "z^2").DiscContains(t.Context(), pointOf(t, "("+nearlyOne+")/sqrt(2)")))

	one, again := pointOf(t, "1").Re, pointOf(t, "sqrt(3+2*sqrt(2))-sqrt(2)").Re
	for _, pairs := range [][][2]exact.Real{{{{}, one}, {again, one.Add(one)}}, {{one, again}}} {
		_, err := OfIntervals(t.Context(), pairs, nil)
		require.ErrorContains(t, err, "told apart")
	}
}

func TestDiscContains(t *testing.T) {
	for text, points := range map[string]map[string]bool{
		"2z^2-9":            {"0": false},
		"z-1":               {"3/2": true, "3/2+1e-60": false, "1+i": false},
		"z^2":               {"(1+i)/2": true, "1": false, "(3+i)/2": false, "pi": false},
		"z^3":               {"2^(-1/3)": true},
		"[0,pi]":            {"3*pi/4": true, "pi/4": true, "3*pi/4+1e-60": false, "pi/4-1e-60": false},
		"[2,6]":             {"5": true, "3": true, "5+1e-60": false, "3-1e-60": false},
		"ellipse(i,3+4i,1)": {"4i": true, "4i+1e-60*i": false},
		"ellipse(1,2,1)":    {"5/2": true, "5/2+1e-60": false, "1+2*i": false},
	} {
		s := shapeOf(t, text)
		for point, want := range points {
			assert.Equal(t, want, s.DiscContains(t.Context(), pointOf(t, point)), "%s for %s", point, text)
		}
	}
}

func TestSymmetriesFixTheOrigin(t *testing.T) {
	for text, want := range map[string]Symmetry{
		"[0,1] [2,3]":                   {Horizontal: true, Vertical: true},
		"[0,1] [2+1e-60,3]":             {Horizontal: true},
		"[0,pi]":                        {Horizontal: true},
		"[1,2] [3,4]":                   {Horizontal: true, Vertical: true},
		"disc(2,1) disc(-2,1)":          {Horizontal: true, Vertical: true, Turn: true},
		"disc(2i,1) disc(-2i,2)":        {Vertical: true},
		"disc(2,1) disc(-2,2)":          {Horizontal: true},
		"disc(pi+2,1) disc(pi-2,1)":     {Horizontal: true},
		"disc(pi*i+2,1) disc(pi*i-2,1)": {Vertical: true},
	} {
		assert.Equal(t, want, shapeOf(t, text).Symmetry, text)
	}
}

func TestOnlyAPivotOutsideIsCritical(t *testing.T) {
	assert.Equal(t, 1, shapeOf(t, "disc(3,1) disc(-3,1)").order)
	assert.Zero(t, shapeOf(t, "disc(3,1) disc(0,1) disc(-3,1)").order)
}

func TestKnownCapacities(t *testing.T) {
	assert.Equal(t, "3/4", shapeOf(t, "[0,3]").Capacity.String())
	assert.Equal(t, "3/4", shapeOf(t, "disc(1,3/4)").Capacity.String())
	for _, text := range []string{"[0,1] [2,3]", "[0,pi]", "disc(0,1) disc(3,1)", "ellipse(0,2,1)", "disc(0,pi)"} {
		assert.Nil(t, shapeOf(t, text).Capacity, text)
	}
}
