package verify_test

import (
	"context"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/mp/loop"
	"mpwalsh/verify"
	"mpwalsh/verify/set"
)

func setOfAnyKind(t *testing.T, text string) set.Set {
	if text[0] != '[' && strings.Contains(text, ",") {
		return figures(t, text)
	}
	return anySet(t, text)
}

func TestCapacityHasTheClosedForms(t *testing.T) {
	// The factor is exp(-g) at z, raised to the power. For a pre-image it is 1/|P+√(P²-1)|.
	for _, c := range []struct {
		set, capacity, z string
		power            int
		factor           string
	}{
		{"[1,4]", "3/4", "0", 1, "1/3"},
		{"[-1,1]", "1/2", "3i/4", 1, "1/2"},
		{"[-2,-1] [1,2]", "sqrt(3)/2", "0", 2, "1/3"},
		{"[-1,-1e-30] [1e-30,1]", "sqrt(1-1e-60)/2", "0", 2, "(1-1e-30)/(1+1e-30)"},
		{"disc(1+i, 2)", "2", "9+i", 1, "1/4"},
		{"disc(0, sqrt(2))", "sqrt(2)", "3i", 1, "sqrt(2)/3"},
		{"ellipse(i, 5, 3)", "4", "i+17/2", 1, "1/2"},
		{"segment(-2i, -i) segment(i, 2i)", "sqrt(3)/2", "0", 2, "1/3"},
		{"z^3 - 2", "2^(-1/3)", "0", 3, "2-sqrt(3)"},
		{"(3+4i)z^2 + i", "10^(-1/2)", "0", 2, "sqrt(2)-1"},
		{"8z^2 - 3", "1/4", "sqrt(5/8)", 2, "2-sqrt(3)"},
		{"1e-200 z^3 + 2", "(2e-200)^(-1/3)", "0", 3, "2-sqrt(3)"},
		{"(z-1e20/3)^30 + 1", "2^(-1/30)", "1e20/3+1", 30, "2-sqrt(3)"},
		{"z^99 (z-1e40/3) + 2", "2^(-1/100)", "1e40/3", 100, "2-sqrt(3)"},
		{"z^100 + 1", "2^(-1/100)", "1e-2", 100, "1+1e-200-sqrt(2e-200+1e-400)"},
		{"z^1000 - 2", "2^(-1/1000)", "i", 0, "1"},
		{"z^5000 + z + 2", "2^(-1/5000)", "-1", 5000, "2-sqrt(3)"},
	} {
		for _, digits := range []int{1, 30} {
			r, err := verify.Capacity(t.Context(), setOfAnyKind(t, c.set), []exact.Complex{constant(t, c.z)}, digits)
			require.NoError(t, err, c.set)
			var g ball.Ball // a power of 0 marks a point of the set
			if c.power > 0 {
				g = wide.Quo(wide.Log(constant(t, c.factor).Re.Ball(wide)), wide.Int(-c.power))
			}
			for want, got := range map[*ball.Ball]verify.Ball{
				new(constant(t, c.capacity).Re.Ball(wide)): r.Capacity, &g: r.Points[0].Green, new(wide.Exp(g.Neg())): r.Points[0].Factor,
			} {
				overlap(t, *want, encloseBall(t, got), c.set)
				assert.True(t, got.Rad == "0" || encloseBall(t, got).Accuracy() >= ball.DigitBits(digits), "%s: %v", c.set, got)
			}
		}
	}
}

func TestCapacityPrintsWhatGreenDoes(t *testing.T) {
	points := []exact.Complex{constant(t, "0.1"), constant(t, "sqrt(2)+i"), constant(t, "1e30")}
	for _, text := range []string{fiveIntervals, "z^5 + i z^2 + 1/2", "[-1,-0.3] [0.1,1] [2,2.001]", threeShapes} {
		s := setOfAnyKind(t, text)
		green := must(verify.Green(t.Context(), s, points, 12))
		want := &verify.CapacityResult{Digits: 12, Capacity: green.Capacity, Points: green.Points}
		assert.Equal(t, want, must(verify.Capacity(t.Context(), s, points, 12)), text)
	}
}

func TestCapacityOfAPreimageSeeksNoCriticalPoint(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	ctx = loop.WithProgress(ctx, func(p loop.Progress) {
		if strings.Contains(p.Stage, "critical") {
			cancel()
		}
	})
	s := parse(t, fiveIntervals)
	_, err := verify.Capacity(ctx, s, []exact.Complex{constant(t, "2")}, 20)
	require.NoError(t, err)
	_, err = verify.Green(ctx, s, nil, 20)
	require.ErrorIs(t, err, context.Canceled)
}
