package poly

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"mpwalsh/mp/ball"
)

func drawNumber(t *rapid.T, mayBeComplex bool) Number {
	part := func() *big.Rat {
		return big.NewRat(rapid.Int64Range(-30, 30).Draw(t, "top"), rapid.SampledFrom([]int64{1, 3, 8, 1e12}).Draw(t, "bottom"))
	}
	if mayBeComplex && rapid.Bool().Draw(t, "complex") {
		return NewNumber(part(), part())
	}
	return NewNumber(part(), nil)
}

func withRoots(t require.TestingT, roots []Number) Poly {
	p := Constant(Int(3))
	for _, root := range roots {
		var err error
		p, err = p.Mul(context.Background(), Z().Sub(Constant(root)))
		require.NoError(t, err)
	}
	return p
}

func holds(b ball.Complex, x Number) bool {
	exact := x.Ball(4000)
	return b.Re.Overlaps(exact.Re) && b.Im.Overlaps(exact.Im)
}

func TestRootsAreThoseThatThePolynomialWasBuiltFrom(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		isReal := rapid.Bool().Draw(t, "real")
		var want []Number
		for range rapid.IntRange(1, 7).Draw(t, "n") {
			x := drawNumber(t, true)
			group := []Number{x}
			if isReal && !x.IsReal() {
				group = append(group, x.Conj())
			}
			want = append(want, slices.Repeat(group, rapid.SampledFrom([]int{1, 1, 2, 3}).Draw(t, "multiplicity"))...)
		}
		roots, err := withRoots(t, want).Roots(t.Context())
		require.NoError(t, err)
		total := 0
		for _, root := range roots {
			refined, err := root.Refine(t.Context(), -300)
			require.NoError(t, err)
			require.LessOrEqual(t, refined.Ball().Re.Rad().Log2(), -300)
			inside := slices.DeleteFunc(slices.Clone(want), func(x Number) bool { return !holds(refined.Ball(), x) })
			require.Len(t, inside, root.Multiplicity())
			require.True(t, holds(root.Ball(), inside[0]))
			require.True(t, !isReal || root.IsReal() == inside[0].IsReal())
			total += root.Multiplicity()
		}
		require.Len(t, want, total)
	})
}

func TestHardRoots(t *testing.T) {
	wilkinson := "1"
	for k := range 60 {
		wilkinson += fmt.Sprintf("(z-%d)", k)
	}
	for text, want := range map[string][2]int{ // distinct and real roots
		wilkinson: {60, 60}, "z^50-1": {50, 2}, "(1+1e-700)T_6(z)-1": {6, 6}, "(1-1e-70)T_6(z)-1": {6, 2}, "(z-1)^9-1e-900": {9, 1},
		"(z-1e-200)(z-1e200)(z-1)(z^2+1e-300)": {5, 3}, "z^20-2(1000z-1)^2": {20, 4}, "(z-1)^2(z-1-1e-500)": {2, 2}, "T_150(z)": {150, 150},
	} {
		roots, err := mustParse(t, text).Roots(t.Context())
		require.NoError(t, err, text)
		assert.Equal(t, want, [2]int{len(roots), len(slices.DeleteFunc(roots, func(r Root) bool { return !r.IsReal() }))}, text)
	}
}

func TestRefiningDoublesTheDigitsOfALongPoint(t *testing.T) {
	roots, err := mustParse(t, "3z^2 - 2(1+1e-10000)z + 1e-10000").Roots(t.Context())
	require.NoError(t, err)
	for _, root := range roots {
		root, err = root.Refine(t.Context(), -30_000)
		require.NoError(t, err)
		assert.LessOrEqual(t, root.Ball().Re.Rad().Log2(), -30_000)
	}
}

func TestCriticalValuesOfChebyshevPolynomials(t *testing.T) {
	p := mustParse(t, "1.05 T_40(z)")
	roots, err := p.CriticalPoints(t.Context())
	require.NoError(t, err)
	require.Len(t, roots, 39)
	for k, root := range roots {
		value, _, err := root.Value(t.Context(), 200)
		require.NoError(t, err)
		assert.True(t, holds(value, NewNumber(big.NewRat(int64(21*(2*(k%2)-1)), 20), nil)))
		assert.GreaterOrEqual(t, value.Re.Accuracy(), 197)
	}
}

func TestHornerKernelContainsTheExactValueAndMatchesItsTwin(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		isComplex := rapid.Bool().Draw(t, "complex")
		coefficients := make([]Number, rapid.IntRange(1, 14).Draw(t, "terms"))
		for k := range coefficients {
			coefficients[k] = drawNumber(t, isComplex)
		}
		p, err := New(coefficients...)
		require.NoError(t, err)
		p = Poly{terms: p.terms}
		z := coarse.Mid(drawNumber(t, isComplex).Ball(ball.Prec(rapid.IntRange(2, 200).Draw(t, "bits"))))
		re, _ := z.Re.Big().Rat(nil)
		im, _ := z.Im.Big().Rat(nil)
		want, err := p.At(t.Context(), NewNumber(re, im))
		require.NoError(t, err)
		errExp := rapid.IntRange(-300, 60).Draw(t, "errExp")
		got, plain := p.numeratorAt(dyadicOf(z), errExp), p.Enclose(300, z)
		require.True(t, holds(got, want) && holds(plain, want))
		require.LessOrEqual(t, got.Re.Rad().Log2(), errExp)
	})
}

func TestGCDIsTheProductOverCommonRoots(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var common, left, right []Number
		for k := range rapid.IntRange(1, 9).Draw(t, "n") {
			side := rapid.SampledFrom([]*[]Number{&common, &left, &right}).Draw(t, "side")
			*side = append(*side, drawNumber(t, true).Add(Int(100*k))) // all distinct
		}
		got, err := GCD(t.Context(), withRoots(t, slices.Concat(common, left)), withRoots(t, slices.Concat(common, right)))
		require.NoError(t, err)
		require.True(t, got.Equal(withRoots(t, common).primitive()), got)
	})
}

func TestGCDSurvivesAnUnluckyPrime(t *testing.T) {
	const prime = 2147483629 // the first one tried
	require.True(t, big.NewInt(prime).ProbablyPrime(0) && field(prime).isPrime())
	got, err := GCD(t.Context(), mustParse(t, "(z-5)(z-1)"), mustParse(t, fmt.Sprintf("(z-5)(z-1-%d)", prime)))
	require.NoError(t, err)
	assert.Equal(t, "z - 5", got.String())
	for n := int64(1<<31 - 3); n > 1<<31-4000; n -= 4 {
		require.Equal(t, big.NewInt(n).ProbablyPrime(0), field(n).isPrime(), n)
	}
}

func ExamplePoly_Roots() {
	ctx := context.Background()
	e, _ := Parse(ctx, "(z^2 - 2)^3")
	roots, _ := e.Poly.Roots(ctx)
	root, _ := roots[1].Refine(ctx, -100)
	mid, _, _ := root.Ball().Re.Rounded(20)
	fmt.Println(mid, root.IsReal(), root.Multiplicity())
	// Output: 1.4142135623730950488 true 3
}
