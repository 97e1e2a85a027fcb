package verify_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/require"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/verify"
	"mpwalsh/verify/set"
)

func requirePolynomial(t *testing.T, want string, got *verify.FaberResult) {
	p, _ := parse(t, want).Polynomial()
	require.Len(t, got.Coefficients, p.Degree()+1)
	for n, c := range got.Coefficients {
		overlapPoints(t, p.Coefficient(p.Degree()-n).Ball(wide), enclosePoint(t, c), want, n)
	}
}

// For a pre-image of the degree n, b_kn = 2·T_k(P)/(2p_n)^k.
func TestFaberPolynomialsOfAPreimageAreChebyshevs(t *testing.T) {
	for _, c := range []struct {
		p, lead string
		degree  int
	}{{fiveIntervals, "26", 5}, {"z^4*(z-2)", "1", 5}, {"(1+i)z^3 - z + 2 + i", "1+i", 3}, {"(z-100)^2/7 - 3", "1/7", 2}} {
		for k := 1; k <= 3; k++ {
			got := must(verify.Faber(t.Context(), parse(t, c.p), k*c.degree, 20))
			requirePolynomial(t, fmt.Sprintf("2*T_%d(%s)/(2*(%s))^%[1]d", k, c.p, c.lead), got)
		}
	}
	// ±[1,2] is that of (2z²-5)/3, as intervals and as segments.
	for _, s := range []set.Set{union(t, "-2 -1 1 2"), figures(t, "segment(1,2) segment(-2,-1)")} {
		got := must(verify.Faber(t.Context(), s, 4, 5))
		require.Equal(t, []int{1, 2, 1, 2}, got.Sequence)
		requirePolynomial(t, "2*T_2((2z^2-5)/3)*(3/4)^2", got)
	}
}

func TestFaberPolynomialsOfOneIntervalAreChebyshevs(t *testing.T) {
	requirePolynomial(t, "2*T_7((z-2)/3)*(3/2)^7", must(verify.Faber(t.Context(), union(t, "-1 5"), 7, 30)))
	requirePolynomial(t, "T_6(z)/32", must(verify.Faber(t.Context(), union(t, "-1 1"), 6, 1)))
	require.Equal(t, "1", must(verify.Faber(t.Context(), union(t, "-1 1"), 0, 5)).Coefficients[0].Text(5))
}

// The exponents 1/6, 2/3 and 1/6 tie at k = 3 only if they are taken exactly.
func TestTheSequenceTakesKnownExponentsExactly(t *testing.T) {
	s := parse(t, "z^4*(z^2-4)")
	require.Equal(t, []int{2, 1, 2, 2, 3, 2}, must(verify.Faber(t.Context(), s, 6, 5)).Sequence)
}

func sumSeries(t *testing.T, r *verify.SeriesResult, z ball.Complex) ball.Complex {
	plane := wide.Complex()
	var sum ball.Complex
	for k := len(r.Coefficients) - 1; k >= 0; k-- {
		sum = plane.Quo(plane.Add(sum, enclosePoint(t, r.Coefficients[k])), z)
	}
	return plane.Add(z, sum)
}

func everyKind(t *testing.T) map[string]set.Set {
	return map[string]set.Set{"line": parse(t, fiveIntervals), "plane": parse(t, "z^3 - z + 1 + i"), "mirrored": parse(t, "i*z^3 + 3i*z + 3"),
		"intervals": union(t, "-1 -0.3 0.1 2"), "shapes": figures(t, "disc(0, 1) segment(3+i, 2+3i)")}
}

// At |z| = 500, twelve terms leave less than 1e-24.
func TestSeriesAgreeWithTheMapAndWithEachOther(t *testing.T) {
	z, rest := number(t, "300-400i"), near(t, "0", "1e-24")
	widened := func(w ball.Complex) ball.Complex { return ball.Complex{Re: w.Re.Widen(rest), Im: w.Im.Widen(rest)} }
	for name, s := range everyKind(t) {
		forward, inverse := must(verify.Series(t.Context(), s, 12, false, 25)), must(verify.Series(t.Context(), s, 12, true, 25))
		w := sumSeries(t, forward, z.Ball(wide))
		overlapPoints(t, enclosePoint(t, mapAt(t, s, "300-400i", 30).W), widened(w), name)
		overlapPoints(t, z.Ball(wide), widened(sumSeries(t, inverse, w)), name)
	}
}

// For [-2,2], Φ⁻¹ = w + 1/w, and Φ has the Catalan numbers. A turn leaves zeros that no reflection explains.
func TestSeriesOfClosedForms(t *testing.T) {
	texts := func(r *verify.SeriesResult) (all []string) {
		for _, c := range r.Coefficients {
			all = append(all, c.Text(2))
		}
		return all
	}
	require.Equal(t, []string{"-1.0", "0", "-1.0", "0", "-2.0", "0", "-5.0"}, texts(must(verify.Series(t.Context(), union(t, "-2 2"), 7, false, 2))))
	zero := must(verify.Series(t.Context(), union(t, "-2000 2000"), 3, true, 2)).Coefficients[2].Re
	require.Equal(t, verify.Ball{Mid: "0", Rad: "1e-32"}, zero) // 10^(-2D-40) of cap⁴
}

func TestFaberPolynomialStaysAccurateAtHighDegree(t *testing.T) {
	degree := 200
	if testing.Short() {
		degree = 40
	}
	f := must(verify.NewFaberPolynomial(t.Context(), parse(t, fiveIntervals), degree))
	p, _ := parse(t, fiveIntervals).Polynomial()
	for _, z := range []complex128{-0.96, -0.57, -0.08, 0.46, 0.95, 0.2, 0.3 + 0.2i} {
		value := p.Enclose(wide, ball.Complex{Re: wide.Float(real(z)), Im: wide.Float(imag(z))})
		want := 2 * cmplx.Cos(complex(float64(degree/5), 0)*cmplx.Acos(complex(mp.ToFloat64(wide, value.Re), mp.ToFloat64(wide, value.Im))))
		require.Less(t, cmplx.Abs(f.Scaled(z)-want), 1e-10*max(1, cmplx.Abs(want)), z)
		require.Less(t, cmplx.Abs(f.At(z)*complex(math.Pow(52, float64(degree/5)), 0)-want), 1e-10*max(1, cmplx.Abs(want)), z)
	}
}

func TestFaberPolynomialHasTheProvedCoefficients(t *testing.T) {
	const z = 0.3 + 0.7i
	for name, s := range everyKind(t) {
		var want complex128
		for _, c := range must(verify.Faber(t.Context(), s, 7, 17)).Coefficients {
			want = want*z + c.Complex128()
		}
		require.Less(t, cmplx.Abs(must(verify.NewFaberPolynomial(t.Context(), s, 7)).At(z)/want-1), 1e-12, name)
	}
}

// For ±[1,2], the capacity is √3/2 and g(0) = log √3.
func TestGreenOfTwoSymmetricIntervals(t *testing.T) {
	points := []exact.Complex{{}, constant(t, "sqrt(2)"), constant(t, "-i"), constant(t, "sqrt(7)")}
	for _, s := range []set.Set{union(t, "-2 -1 1 2"), parse(t, "(2z^2-5)/3"), figures(t, "segment(1,2) segment(-2,-1)")} {
		r := must(verify.Green(t.Context(), s, points, 30))
		assertHoldsConstant(t, r.Capacity, "sqrt(3)/2")
		require.Len(t, r.Critical, 1)
		require.Equal(t, "0", r.Critical[0].Z.Text(30))
		assertHoldsConstant(t, r.Critical[0].Green, "log(3)/2")
		assertHoldsConstant(t, r.Points[0].Factor, "1/sqrt(3)")
		require.Equal(t, []verify.Ball{{Mid: "0", Rad: "0"}, {Mid: "1", Rad: "0"}}, []verify.Ball{r.Points[1].Green, r.Points[1].Factor})
		assertHoldsConstant(t, r.Points[2].Green, "log((7+sqrt(40))/3)/2")
		assertHoldsConstant(t, r.Points[3].Green, "log(3+sqrt(8))/2")
	}
}

func TestGreenAgreesWithTheMap(t *testing.T) {
	for name, s := range everyKind(t) {
		r := must(verify.Green(t.Context(), s, []exact.Complex{constant(t, "1.3-0.4i")}, 20))
		overlap(t, encloseBall(t, mapAt(t, s, "1.3-0.4i", 20).Green), encloseBall(t, r.Points[0].Green), name)
		count := 1
		for _, c := range r.Critical {
			count += c.Multiplicity
			at := must(verify.Green(t.Context(), s, []exact.Complex{constant(t, c.Z.Re.Mid+"+("+c.Z.Im.Mid+")*i")}, 20))
			overlap(t, encloseBall(t, c.Green), encloseBall(t, at.Points[0].Green), name)
		}
		require.Len(t, certify(t, s, 3).Components, count, name)
	}
	r := must(verify.Green(t.Context(), parse(t, "z^4+2"), nil, 10))
	require.Equal(t, 3, r.Critical[0].Multiplicity)
	assertHoldsConstant(t, r.Critical[0].Green, "log(2+sqrt(3))/4")
}

func TestSeriesRefuseOddSizes(t *testing.T) {
	s := union(t, "0 1")
	_, err := verify.Series(t.Context(), s, verify.MaxTerms+1, false, 5)
	require.ErrorIs(t, err, verify.ErrLimit)
	_, err = verify.Series(t.Context(), s, 0, false, 5)
	require.ErrorContains(t, err, "at least 1")
	_, err = verify.Faber(t.Context(), s, verify.MaxFaberDegree+1, 5)
	require.ErrorIs(t, err, verify.ErrLimit)
	_, err = verify.NewFaberPolynomial(t.Context(), s, -1)
	require.ErrorContains(t, err, "negative")
}

func BenchmarkFaber(b *testing.B) {
	s := parse(b, fiveIntervals)
	for b.Loop() {
		_, err := verify.Faber(b.Context(), s, 200, 50)
		require.NoError(b, err)
	}
}
