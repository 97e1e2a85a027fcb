package verify_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/verify"
)

const (
	neck    = "disc(0, 1) disc(2.000001, 1)"
	speck   = "disc(0, 1) disc(1.002, 0.001)"
	tip     = "segment(-1, 1) segment(0.3+0.01i, 0.5+i)"
	channel = "segment(-1, 1) segment(-0.5+0.005i, 2+0.005i)"
)

// ringOfDiscs puts them about the roots of unity, typed in float64.
func ringOfDiscs(count int, radius string) string {
	var text strings.Builder
	for k := range count {
		sin, cos := math.Sincos(2 * math.Pi * float64(k) / float64(count))
		fmt.Fprintf(&text, "disc(%v+(%v)*i, %s) ", cos, sin, radius)
	}
	return text.String()
}

// Unit discs about ±cosh α have the capacity sinh α·θ₂(q)·θ₃(q) for q = exp(-2α). By Jacobi's
// transformation that is π·sinh α/(2α), to 4·exp(-π²/2α) of itself. The centers are as near to ±cap.
func TestTwoDiscsWithANeckHaveTheirClosedForm(t *testing.T) {
	long(t)
	for gap, digits := range map[string]int{"1e-3": 30, "1e-6": 15} {
		cosh := wide.Add(wide.Int(1), wide.Rat(rat(t, gap)).Ldexp(-1))
		sinh := wide.Sqrt(wide.Sub(wide.Mul(cosh, cosh), wide.Int(1)))
		want := wide.Quo(wide.Mul(wide.Pi(), sinh), wide.Log(wide.Add(cosh, sinh)).Ldexp(1)).Widen(ball.Pow2(-200))
		c := certify(t, figures(t, "disc(0, 1) disc(2+"+gap+", 1)"), digits)
		overlap(t, want, encloseBall(t, c.Capacity), gap)
		overlap(t, wide.Sub(cosh, want), encloseBall(t, c.Components[0].Center.Re), gap)
		overlap(t, wide.Add(cosh, want), encloseBall(t, c.Components[1].Center.Re), gap)
	}
}

// The values are from the closed form for two discs, in mpmath.
func TestUnequalCloseDiscsHaveTheReferenceValues(t *testing.T) {
	long(t)
	c := certify(t, figures(t, "disc(0, 1) disc(0.90006+1.20008i, 1/2)"), 20)
	holdsReference(t, "1.209223636558679937651299867072718027696077639606628351788401782502876966", c.Capacity, 20)
	holdsReference(t, "0.666659259753051854341706530766605016909761660015682013598679869056823891696", c.Components[0].Exponent, 20)
	holdsReference(t, "1.53517047441977612341954445657540662717019501596669701207022097465732360769", c.Components[1].Center.Im, 20)
	require.NoError(t, readAndCheck(t.Context(), encode(t, c)))
	nudge(t, &c.Components[1].Center.Im)
	require.Error(t, verify.Check(t.Context(), c))
}

// The values are from a least-squares fit in NumPy, without proof.
func TestCloseShapesAgreeWithAFitInFloat64(t *testing.T) {
	for text, want := range map[string][3]string{
		speck:                                   {"1.000003334865", "1.0087680759980", "0"},
		tip:                                     {"0.6151417309498", "0.3536245747949", "0.9671491426783"},
		"disc(0, 1) segment(1.001, 3+i)":        {"1.372417774946", "2.3641134702826", "0.6041690442405"},
		"disc(0, 1) segment(-1+1.02i, 2+1.02i)": {"1.22427332518", "0.6532065959371", "1.4764074655578"},
		ringOfDiscs(8, "0.1"):                   {"0.986767839298", "1.0337174044858", "0"},
	} {
		if testing.Short() && text != speck {
			continue
		}
		c := certify(t, figures(t, text), 10)
		last := c.Components[len(c.Components)-1].Center
		for k, got := range []verify.Ball{c.Capacity, last.Re, last.Im} {
			overlap(t, near(t, want[k], "1e-9"), encloseBall(t, got), text)
		}
	}
}

func TestCloseSegmentsOnALineAreIntervals(t *testing.T) {
	long(t)
	shapes, intervals := figures(t, "segment(0, i) segment(1.00001i, 3i)"), union(t, "0 1 1.00001 3")
	sameLemniscate(t, certify(t, intervals, 12), certify(t, shapes, 12), "i", "0")
}

// With two equal discs, Φ² - a² = cap²·exp(2W) about their middle.
func TestTheMapBesideANeck(t *testing.T) {
	long(t)
	s := figures(t, "disc(-1.00005, 1) disc(1.00005, 1)")
	c, walsh := certify(t, s, 12), must(verify.NewMap(t.Context(), s))
	plane, center := wide.Complex(), enclosePoint(t, c.Components[1].Center)
	for _, z := range []string{"0.5+i", "0.3i", "-2.0001"} {
		got, err := walsh.At(t.Context(), number(t, z), 12)
		require.NoError(t, err, z)
		w, scaled := enclosePoint(t, got.W), wide.Mul(encloseBall(t, c.Capacity), wide.Exp(encloseBall(t, got.Green)))
		overlap(t, wide.Mul(scaled, scaled), plane.Abs(plane.Sub(plane.Mul(w, w), plane.Mul(center, center))), z)
	}
}

// The value is from the same fit in NumPy.
func TestAClosedRingHasACapacityButNoCenters(t *testing.T) {
	long(t)
	s := figures(t, "disc(0, 0.9999) disc(2, 0.9999) disc(2i, 0.9999) disc(2.0001+2i, 0.9999)")
	_, err := verify.Certify(t.Context(), s, 15)
	require.ErrorIs(t, err, verify.ErrUnproved)
	assert.ErrorContains(t, err, "close a ring")
	r, err := verify.Capacity(t.Context(), s, []exact.Complex{constant(t, "0")}, 6)
	require.NoError(t, err)
	overlap(t, near(t, "2.1883475864608966", "1e-9"), encloseBall(t, r.Capacity))
}

func TestARefusalNamesThePairAndTheCause(t *testing.T) {
	_, err := verify.Certify(t.Context(), figures(t, "disc(9i, 1) disc(0, 1) disc(2+1e-20, 1)"), 50)
	require.ErrorIs(t, err, verify.ErrUnproved)
	assert.ErrorContains(t, err, "shape 2, disc(0, 1), and shape 3, disc(2.00000000000000000001, 1), are too close")

	_, err = verify.Green(t.Context(), figures(t, neck), nil, 15)
	require.ErrorIs(t, err, verify.ErrUnproved)
	assert.ErrorContains(t, err, "too weak to find its critical point")
}

func BenchmarkShapes(b *testing.B) {
	for _, c := range []struct {
		name, text string
		digits     []int
	}{
		{"three", threeShapes, []int{50}}, {"discs", "disc(0, 1) disc(3, 1) disc(1.5+3i, 1)", []int{500}},
		{"neck", neck, []int{15, 50}}, {"speck", speck, []int{15, 50}}, {"tip", tip, []int{15, 50}}, {"channel", channel, []int{15}},
		{"ring", ringOfDiscs(12, "0.1"), []int{15}}, {"grid", gridOfDiscs(10), []int{15}},
	} {
		for _, digits := range c.digits {
			b.Run(fmt.Sprint(c.name, "/", digits), func(b *testing.B) { benchmarkCertify(b, figures(b, c.text), digits) })
		}
	}
}
