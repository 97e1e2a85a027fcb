package verify_test

import (
	"fmt"
	"math/cmplx"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify"
)

const (
	square     = "rectangle(0, 1+i)"
	lShape     = "polygon(0, 2, 2+i, 1+i, 1+2i, 2i)"
	twoSquares = square + " rectangle(2, 3+i)"
	twoFigures = lShape + " polygon(4, 5+i, 7/2+2i)"
)

// notch has the width 1 and that depth.
func notch(depth int) string {
	return fmt.Sprintf("polygon(0, 4, 4+%[1]di, 2+%[1]di, 2+i, 1+i, 1+%[1]di, %[1]di)", depth+1)
}

// The values are OEIS A249205 and A249206.
func TestASquareAndATriangleHaveTheirPublishedCapacities(t *testing.T) {
	c := certify(t, figures(t, square), 45)
	holdsReference(t, "0.59017029950804811302266897027924429361685831744072", c.Capacity, 45)
	assert.Equal(t, "0.5 + 0.5i", c.Components[0].Center.Text(10))
	holdsReference(t, "0.421753934648426824238122958592773059107710633283", certify(t, figures(t, "polygon(0, 1, exp(i*pi/3))"), 45).Capacity, 45)
}

// The values are from an independent program in mpmath, without proof.
func TestTwoPolygonsHaveTheReferenceValues(t *testing.T) {
	c := certify(t, figures(t, twoFigures), 20)
	holdsReference(t, "1.79663527692115342957356708952602980515", c.Capacity, 20)
	holdsReference(t, "0.56274949324364331013821149352044334240", c.Components[0].Exponent, 20)
	holdsReference(t, "1.11783774415741518309962658822103540301", c.Components[1].Center.Im, 20)
}

func TestAStraightPolylineIsASegment(t *testing.T) {
	long(t)
	eachPrecision(t, func(t *testing.T, digits int) {
		alone := certify(t, figures(t, "polyline(1, 2, 7/2, 5)"), digits)
		sameLemniscate(t, certify(t, union(t, "1 5"), digits), alone, "1", "0")
		sameLemniscate(t, certify(t, figures(t, "segment(1, 5)"), digits), alone, "1", "0")
	})
	sameLemniscate(t, certify(t, union(t, "0 1 40 42"), 50), certify(t, figures(t, "polyline(0, 1/3, 1) segment(40, 42)"), 50), "1", "0")
	sameLemniscate(t, certify(t, figures(t, "segment(0, 1+i) disc(2, 1/2)"), 15), certify(t, figures(t, "polyline(0, (1+i)/3, 1+i) disc(2, 1/2)"), 15), "1", "0")
}

func TestAPolygonFollowsAMotionWithAnotherVertex(t *testing.T) {
	eachPrecision(t, func(t *testing.T, digits int) {
		var moved []string
		for _, vertex := range strings.Fields("1+3i 3+i 4 0") {
			moved = append(moved, "("+vertex+")*(3+4i)/5+2-i")
		}
		sameLemniscate(t, certify(t, figures(t, "polygon(0, 4, 1+3i)"), digits), certify(t, figures(t, "polygon("+strings.Join(moved, ", ")+")"), digits), "(3+4i)/5", "2-i")
	})
}

// The arcs ±exp(iθ) with |θ| ≤ α are the pre-image of one arc under z². They have the centers ±1 and the capacity √(sin α).
func TestTwoSymmetricArcsHaveTheirClosedForm(t *testing.T) {
	long(t)
	eachPrecision(t, func(t *testing.T, digits int) {
		const tip = "(99999999+20000i)/100000001"
		c := certify(t, figures(t, fmt.Sprintf("arc(%[1]s, 1, 1/(%[1]s)) arc(-%[1]s, -1, -1/(%[1]s))", tip)), digits)
		overlap(t, ball.Prec(800).Sqrt(ball.Prec(800).Rat(rat(t, "20000/100000001"))), encloseBall(t, c.Capacity))
		overlap(t, ball.Pow2(0), encloseBall(t, c.Components[1].Center.Re))
	})
	c := certify(t, figures(t, "arc(0.6+0.8i, 1, 0.6-0.8i) arc(-0.6+0.8i, -1, -0.6-0.8i)"), 12)
	overlap(t, wide.Sqrt(wide.Rat(rat(t, "0.8"))), encloseBall(t, c.Capacity))
	overlap(t, ball.Pow2(0), encloseBall(t, c.Components[1].Center.Re))
}

func TestFourSquaresHaveATripleCriticalPoint(t *testing.T) {
	long(t)
	g, err := verify.Green(t.Context(), figures(t, "rectangle(2+2i, 3+3i) rectangle(-2+2i, -3+3i) rectangle(-2-2i, -3-3i) rectangle(2-2i, 3-3i)"), nil, 6)
	require.NoError(t, err)
	require.Len(t, g.Critical, 1)
	assert.Equal(t, 3, g.Critical[0].Multiplicity)
}

// A straight polyline has Joukowski's map, also beside its sides and its tips.
func TestTheMapOfAPathNearItsBoundary(t *testing.T) {
	path, interval := must(verify.NewMap(t.Context(), figures(t, "polyline(-1, 0.25, 1)"))), must(verify.NewMap(t.Context(), union(t, "-1 1")))
	points := []string{"0.5+1e-3i", "1e30", "-1.0001"}
	if !testing.Short() {
		points = append(points, "0.5-1e-20i", "1+1e-20")
	}
	for _, text := range points {
		want, got := must(interval.At(t.Context(), number(t, text), 12)), must(path.At(t.Context(), number(t, text), 12))
		overlapPoints(t, enclosePoint(t, want.W), enclosePoint(t, got.W), text)
		overlap(t, encloseBall(t, want.Green), encloseBall(t, got.Green), text)
	}
}

func TestTheMapInANotchComesBack(t *testing.T) {
	long(t)
	walsh, z := must(verify.NewMap(t.Context(), figures(t, notch(3)))), number(t, "1.25+1.5i")
	w := must(walsh.At(t.Context(), z, 24)).W
	back := must(walsh.Inverse(t.Context(), number(t, w.Re.Mid+"+("+w.Im.Mid+")*i"), 10))
	overlapPoints(t, z.Ball(64), enclosePoint(t, back.Z))
}

// A notch takes almost nothing from a set once it is a few times as deep as wide.
func TestADeepNotchIsCertifiedOrRefused(t *testing.T) {
	deep := certify(t, figures(t, "polygon(0, 4, 4+21i, 2+21i, 2+i, 1+i, 1+21i, 21i)"), 12)
	sameLemniscate(t, certify(t, figures(t, "polygon(0, 4, 4+21i, 2+21i, 2+12i, 1+12i, 1+21i, 21i)"), 12), deep, "1", "0")
	_, err := verify.Certify(t.Context(), figures(t, notch(100)), 5)
	require.ErrorIs(t, err, loop.ErrPrecision)
	require.ErrorContains(t, err, "prevertices crowd")
}

// A polyline's side is crossed by reflection, and a segment by its second sheet.
func TestAPolylineInANeckIsASegment(t *testing.T) {
	long(t)
	sameLemniscate(t, certify(t, figures(t, "segment(-1, 1) disc(0.2+0.51i, 0.5)"), 8), certify(t, figures(t, "polyline(-1, 1) disc(0.2+0.51i, 0.5)"), 8), "1", "0")
	_, err := verify.Certify(t.Context(), figures(t, square+" rectangle(1.000001, 2+i)"), 5)
	require.ErrorContains(t, err, "channel")
}

func TestPathsPassTheirClosedForms(t *testing.T) {
	for text, formula := range map[string]string{"polygon(0, 4, 1+3i)": "capacity of a triangle", "polygon(0, 3+4i, -1+7i, -4+3i, -2+1.5i)": "regular polygon",
		"rectangle(0, 1+0.001i)": "rectangle", "arc(1, i, -0.6-0.8i)": "one arc"} {
		report, err := verify.Compare(t.Context(), figures(t, text), verify.Options{Digits: 20})
		require.NoError(t, err)
		passed := map[string]bool{}
		for _, row := range report.Rows {
			passed[row.Name] = row.Status == verify.Pass
		}
		assert.True(t, report.OK && passed["closed form, "+formula] && passed["series, float64, centers"], text)
	}
}

// crookedPolygon has no symmetry.
func crookedPolygon(count int) string {
	random := rand.New(rand.NewPCG(1, 1))
	var vertices []string
	for k := range count {
		z := cmplx.Rect(1+random.Float64()*6.4/float64(count), 6.283185307179586*(float64(k)+0.6*random.Float64())/float64(count))
		vertices = append(vertices, fmt.Sprintf("%.6f%+.6fi", real(z), imag(z)))
	}
	return "polygon(" + strings.Join(vertices, ", ") + ")"
}

func BenchmarkPaths(b *testing.B) {
	for _, c := range []struct {
		name, text string
		digits     int
	}{
		{"square", square, 50}, {"square", square, 1000}, {"squares", twoSquares, 50}, {"figures", twoFigures, 50},
		{"64-gon", crookedPolygon(64), 15}, {"256-gon", crookedPolygon(256), 15}, {"channel", square + " rectangle(1.01, 2.01+i)", 15},
	} {
		b.Run(fmt.Sprint(c.name, "/", c.digits), func(b *testing.B) { benchmarkCertify(b, figures(b, c.text), c.digits) })
	}
}
