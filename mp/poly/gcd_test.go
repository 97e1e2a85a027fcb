package poly

import (
	"context"
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"
)

// The first two primes that GCD tries.
const firstPrime, secondPrime = 2147483629, 2147483549

// Modulo both primes the two are equal, so a wrong candidate looks settled. It divides one of them.
func TestGCDIsConfirmedByDivision(t *testing.T) {
	for n := field(1<<31 - 3); n >= secondPrime; n -= 4 {
		require.Equal(t, n == firstPrime || n == secondPrime, n.isPrime())
	}
	for _, far := range []string{"(z-5)(z-1-%d*%d)", "(z-5)(z-1-%d*%d*i)", "(z-5)(z-1)+%d*%d*(z-5)^2"} {
		p, q := mustParse(t, "(z-5)(z-1)"), mustParse(t, fmt.Sprintf(far, firstPrime, secondPrime))
		for range 2 {
			got, err := GCD(t.Context(), p, q)
			require.NoError(t, err)
			require.Equal(t, "z - 5", got.String())
			p, q = q, p
		}
	}
}

// Modulo a prime that divides the leading coefficients, a common factor can vanish.
func TestPrimesThatLowerADegreeAreRefused(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel() // so that Euclid's algorithm fails if it is reached
	p, q := mustParse(t, "13z+1"), mustParse(t, "z+1")
	for range 2 {
		re, _, err := field(13).gcdImage(ctx, p, q)
		require.NoError(t, err)
		require.Nil(t, re)
		p, q = q, p
	}
}

// Modulo 13, i is 5 or -5.
func TestImagesOfTwoDegreesAreRefused(t *testing.T) {
	for _, text := range []string{"z-5", "z+5"} {
		re, _, err := field(13).gcdImage(t.Context(), mustParse(t, "z-i"), mustParse(t, text))
		require.NoError(t, err)
		require.Nil(t, re)
	}
}

// Each passes the test to two of the three bases.
func TestStrongPseudoprimesAreComposite(t *testing.T) {
	for _, n := range []field{163 * 487, 479 * 1913, 151 * 751 * 28351} {
		require.False(t, n.isPrime(), n)
	}
}

func TestDividesCompositionNeedsNoRemainder(t *testing.T) {
	for s, want := range map[string]bool{"2z^2-1": true, "3z^2-2": false, "z": false, "7": true, "0": false} {
		got, err := DividesComposition(t.Context(), mustParse(t, s), mustParse(t, "4z^2-1"), mustParse(t, "z^2"))
		require.NoError(t, err)
		require.Equal(t, want, got, s)
	}
}
