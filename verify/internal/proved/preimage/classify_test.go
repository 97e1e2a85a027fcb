package preimage

import (
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/poly"
)

func polynomial(t *testing.T, text string) poly.Poly {
	parsed, err := poly.Parse(t.Context(), text)
	require.NoError(t, err)
	return parsed.Poly
}

func preimageOf(t *testing.T, text string) *Set {
	s, err := Analyse(t.Context(), polynomial(t, text))
	require.NoError(t, err, text)
	return s
}

func TestComponentsOnTheLine(t *testing.T) {
	for text, counts := range map[string][]int{
		"z^2-1":               {2},
		"z^2-1+1e-30":         {2},
		"z^2-1-1e-30":         {1, 1},
		"2-z^2":               {1, 1},
		"i*(z^2-2)":           {1, 1},
		"z^3-3z":              {1, 1, 1},
		"z^3(z+2)":            {1, 3},
		"2(z^2(z-3)-1/2)^2-1": {4, 2}, // two critical points are not real
		// One value is -1, and others are nearly so.
		"2z^2(z-1)^2(z-2)^2/1000-1-1e-30z^2": {3, 2, 1},
		"z^3(z-1)^2/10-1-1e-60z^3":           {4, 1},
	} {
		s := preimageOf(t, text)
		assert.Equal(t, counts, s.Counts, text)
		assert.Equal(t, len(counts), s.Components, text)
	}
}

// A critical point that is not real may lie in any component, wherever it stands in the list.
func TestCriticalPointsOffTheLineCountByThePhase(t *testing.T) {
	e := preimageOf(t, "2(z^2(z-3)-1/2)^2-1")
	off := slices.IndexFunc(e.roots, func(r poly.CriticalPoint) bool { return !r.IsReal() })
	e.roots = append(e.roots, e.roots[off])
	counts, err := e.countZeros(t.Context())
	require.NoError(t, err)
	assert.Equal(t, []int{4, 2}, counts)
}

func TestValuesAreProvedRealInEachWay(t *testing.T) {
	for text, components := range map[string]int{
		"(z^2+1)^2/4+1/3":          1, // at ±i the value is rational
		"((z^2+1)^3/3-2(z^2+1))/9": 1, // at z² = -1±√2 it is ∓4√2/27
	} {
		assert.Equal(t, components, preimageOf(t, text).Components, text)
	}
}

func TestComponentsInThePlane(t *testing.T) {
	for text, components := range map[string]int{
		"z^2-2-i":        2, // P is not real
		"z^3+3z-1/2":     3, // the critical points are not
		"z^3-2":          3, // a double one
		"z^2+1+1e-30":    2, // a minimum of |P|
		"z^3+1e-40z+1/2": 3, // the values are nearly real
	} {
		s := preimageOf(t, text)
		assert.False(t, s.OnLine, text)
		assert.Equal(t, components, s.Components, text)
	}
}

// blurred returns the critical points of P, with balls for their values that are 2^-100 too wide.
func blurred(t *testing.T, text string) *critical {
	c, err := newCritical(t.Context(), polynomial(t, text))
	require.NoError(t, err)
	require.NoError(t, c.sharpen(t.Context(), 128))
	for i, v := range c.values {
		c.values[i] = ball.Complex{Re: v.Re.Widen(ball.Pow2(-100)), Im: v.Im.Widen(ball.Pow2(-100))}
	}
	return c
}

func TestBlurredValuesAreNotPlaced(t *testing.T) {
	for _, text := range []string{"z^2+1+1e-60", "z^2+1-1e-60", "z^2+1/2+1e-60*i", "z^2+1e-60*i", "z^3+1e-40z+1/2"} {
		c := blurred(t, text)
		places := make([]place, len(c.values))
		require.Error(t, c.locateRest(t.Context(), big.NewRat(1, 1), ball.Pow2(0), places), text)
		assert.Equal(t, make([]place, len(c.values)), places, text)
	}
}

func TestOnlyRealValuesAreProvedReal(t *testing.T) {
	for text, want := range map[string]bool{"z^3-z": true, "z^3+z": false, "z^3+1e-40z+1/2": false} {
		c := blurred(t, text)
		clear(c.isReal)
		require.NoError(t, c.proveReal(t.Context()))
		assert.Equal(t, []bool{want, want}, c.isReal, text)
	}
}

// The first value is not decided, and the last is.
func TestEveryValueMustBePlaced(t *testing.T) {
	c := blurred(t, "z^3-3z/4+3/4+1e-60")
	require.Error(t, c.locateRest(t.Context(), big.NewRat(1, 1), ball.Pow2(0), make([]place, 2)))
}

// The value 0 is inside, and only ±y are ends. A value that is not real is no tie, whatever its real part.
func TestTiesAreEndsOrInside(t *testing.T) {
	for text, want := range map[string][]place{"z^2(2z-3)": {inside, onEnd}, "z^2+1+i": {outside}} {
		c := &critical{p: polynomial(t, text), slope: polynomial(t, text).Derivative(), ties: map[string]int{}}
		require.NoError(t, c.find(t.Context()))
		places, err := c.locate(t.Context(), big.NewRat(1, 1))
		require.NoError(t, err)
		assert.Equal(t, want, places, text)
	}
}

func TestClustersFollowChains(t *testing.T) {
	var balls []ball.Complex
	for _, x := range []int{0, 6, 20, 3} {
		balls = append(balls, ball.Complex{Re: ball.Prec(32).Int(x).Widen(ball.Pow2(1))})
	}
	labels, err := clusters(t.Context(), balls)
	require.NoError(t, err)
	assert.Equal(t, []int{0, 0, 2, 0}, labels)
	assert.False(t, overlaps(balls[0], ball.Complex{Im: ball.Pow2(0)}))
}

// Right of the gap lies one critical point that is not real. It does not turn the slope on the line.
func TestOnlyRealCriticalPointsTurnTheSlope(t *testing.T) {
	e := preimageOf(t, "z^2-4")
	off, err := polynomial(t, "z^3+z").CriticalPoints(t.Context())
	require.NoError(t, err)
	e.roots = append(e.roots, off[0])
	assert.True(t, e.isOnLine(e.gaps))
}

func TestOnlyExactRootsAreRationalCapacities(t *testing.T) {
	assert.Equal(t, "3/2", rationalCapacity(polynomial(t, "2z^2/9")).String())
	for _, text := range []string{"z^2", "z^2/6", "(2+1e-60)z^2"} {
		assert.Nil(t, rationalCapacity(polynomial(t, text)), text)
	}
}

func TestAMidpointOutsideDecidesNothing(t *testing.T) {
	for _, off := range []ball.Complex{{Re: ball.Pow2(-110)}, {Im: ball.Pow2(-110)}} {
		c := blurred(t, "z^2+1-1e-60")
		c.values[0] = ball.Prec(400).Complex().Add(c.values[0], off)
		places, err := c.locate(t.Context(), big.NewRat(1, 1))
		require.NoError(t, err)
		assert.Equal(t, []place{inside}, places)
	}
}
