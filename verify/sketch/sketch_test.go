package sketch_test

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/golden"
	"mpwalsh/verify/set"
	"mpwalsh/verify/sketch"
)

func draw(t *testing.T, expression string) *sketch.Sketch {
	s, err := set.Parse(t.Context(), expression)
	require.NoError(t, err)
	drawn, err := sketch.New(t.Context(), s)
	require.NoError(t, err)
	return drawn
}

// Example 3.6: E is where (z²-α²)² is in [-1,1], and L is |w²-a²|² ≤ ½.
func TestCurvesOfTheCrossingArcs(t *testing.T) {
	const alpha, a = 1.01, 0.90277391495634
	s := draw(t, "(z^2-1.01^2)^2")
	highest := 0.0
	for _, z := range slices.Concat(s.Set...) {
		value := cmplx.Pow(z*z-alpha*alpha, 2)
		require.True(t, math.Abs(imag(value)) < 1e-9 && math.Abs(real(value)) < 1+1e-9, z)
		highest = max(highest, imag(z))
	}
	assert.InDelta(t, imag(cmplx.Sqrt(alpha*alpha+1i)), highest, 1e-9)
	require.Len(t, s.Boundary, 2)
	for _, w := range slices.Concat(s.Boundary...) {
		require.InDelta(t, math.Sqrt(0.5), cmplx.Abs(w*w-a*a), 1e-5)
	}
	assert.InDelta(t, a, real(s.Centers[1]), 1e-12)
}

func TestImagesOfTheGridNeverJumpOrEnterTheLemniscate(t *testing.T) {
	if testing.Short() {
		t.Skip("long")
	}
	for _, example := range golden.Examples() {
		if slices.Contains([]string{"two-squares", "disc-grid", "regular-polygon"}, example.Name) { // slow, and like others
			continue
		}
		t.Run(example.Name, func(t *testing.T) {
			t.Parallel()
			s, err := golden.ExampleSet(t.Context(), example.Name, nil)
			require.NoError(t, err)
			drawn, err := sketch.New(t.Context(), s)
			require.NoError(t, err)
			c, err := golden.Load(example.Name)
			require.NoError(t, err)
			logCapacity, centers, exponents := math.Log(c.Capacity.Float64()), []complex128{}, []float64{}
			for _, component := range c.Components {
				centers, exponents = append(centers, component.Center.Complex128()), append(exponents, component.Exponent.Float64())
			}
			size := cmplx.Abs(drawn.Window.Max - drawn.Window.Min)
			for _, curve := range slices.Concat(drawn.Image.Horizontal, drawn.Image.Vertical) {
				for i := 1; i < len(curve); i++ {
					level := 0.0
					for k, center := range centers {
						level += exponents[k] * math.Log(cmplx.Abs(curve[i]-center))
					}
					if cmplx.Abs(curve[i]-curve[i-1]) > size/100 || level < logCapacity-1e-9 {
						t.Fatalf("from %v to %v", curve[i-1], curve[i])
					}
				}
			}
		})
	}
}

func TestGridLinesBreakExactlyWhereTheyCrossTheSet(t *testing.T) {
	s := draw(t, "(z^2-5)/4") // [-3,-1] and [1,3]
	for _, piece := range s.Grid.Vertical {
		x := math.Abs(real(piece[0]))
		assert.Equal(t, 1 < x && x < 3, min(math.Abs(imag(piece[0])), math.Abs(imag(piece[1]))) < 1e-3, piece)
	}
}

func TestFarAndTinySetsFitInFloat64(t *testing.T) {
	s := draw(t, "((z-1e20)*1e400)^2/4 - 5/4")
	assert.Equal(t, "1e20", s.Offset.String())
	assert.InDelta(t, 2, real(s.Centers[1])*math.Pow10(s.Decade+400), 1e-9)
}

func ExampleNew() {
	ctx := context.Background()
	s, _ := set.Parse(ctx, "(z^2 - 5)/4")
	drawn, _ := sketch.New(ctx, s)
	fmt.Printf("%.1f\n", drawn.Set)
	// Output: [[(-3.0+0.0i) (-1.0+0.0i)] [(1.0+0.0i) (3.0+0.0i)]]
}
