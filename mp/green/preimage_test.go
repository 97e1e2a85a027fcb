package green

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/require"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
)

// monic writes its leading 1 with an exponent.
func monic(zeros ...complex128) Preimage[ball.Ball] {
	set := Preimage[ball.Ball]{Arithmetic: fine, Lead: point(8), LeadExp: -3}
	for _, zero := range zeros {
		set.Zeros = append(set.Zeros, point(zero))
	}
	return set
}

func TestFreeDiscsMissTheSet(t *testing.T) {
	radius := func(set Preimage[ball.Ball], z complex128) float64 {
		exp, ok := set.freeRadius(point(z))
		require.True(t, ok, z)
		return math.Ldexp(1, exp)
	}
	for d := 1.0 / 64; d < 9; d += math.Exp2(math.Floor(math.Log2(d))) / 16 {
		require.Less(t, radius(monic(0), complex(1+d, 0)), d)
		require.Less(t, radius(monic(0), complex(0.5, d)), d)
		// At a critical point, only the last term bounds the disc.
		height := math.Sqrt(1 + d*d)
		require.Less(t, radius(monic(complex(0, height), complex(0, -height)), 0), d*(1+1e-9))
		// For z³ all terms count: they sum to (z+r)³-z³.
		if z := 1 + d; z*z*z < 4 {
			require.Less(t, math.Pow(z+radius(monic(0, 0, 0), complex(z, 0)), 3)-z*z*z, z*z*z-1)
		}
	}
	_, ok := monic(0).freeRadius(point(0.5))
	require.False(t, ok)
}

func TestADiscThatHoldsZerosDoesNotExceedOne(t *testing.T) {
	require.True(t, monic(0, 0).exceedsOne(point(3), fine.Float(1.999)))
	require.False(t, monic(0, 0).exceedsOne(point(3), fine.Int(2)))
	require.False(t, monic(0, 0).exceedsOne(point(3), fine.Int(10)))
}

func TestARayMustStartAboveOneAndLeaveEveryZero(t *testing.T) {
	require.True(t, monic(0, 5+1.999i).seesInfinity(point(2i)))
	require.False(t, monic(0, 5+2.001i).seesInfinity(point(2i)))
	require.False(t, monic(0).seesInfinity(point(0.999i)))
}

func TestAStepStaysInItsDiscAndAboveTheLine(t *testing.T) {
	next, ok := monic(3i).stepOut(point(0.001i)) // |P| grows fastest downwards
	require.True(t, ok && next.Im.Sign() > 0)
	wide := ball.Complex{Re: ball.Ball{}.Widen(fine.Float(0.4)), Im: fine.Int(3).Widen(fine.Float(0.4))}
	_, ok = monic(0).freeRadius(wide)
	require.True(t, ok)
	_, ok = monic(0).stepOut(wide)
	require.False(t, ok)
}

// vague makes its estimates with four bits.
type vague struct{ mp.Arithmetic[ball.Ball] }

func (vague) WithPrec(int) mp.Arithmetic[ball.Ball] { return ball.Prec(4) }

func TestAVaguePhaseChoosesNoBranch(t *testing.T) {
	outcomes := map[bool]bool{}
	for n := 1; n < 12; n++ {
		set, z := monic(make([]complex128, n)...), point(1+3i)
		set.Arithmetic = vague{fine}
		sharp := set.Phase(t.Context(), z).Rad().Less(fine.Int(1))
		require.Equal(t, sharp, fine.Complex().Finite(set.Value(t.Context(), z)), n)
		outcomes[sharp] = true
	}
	require.Len(t, outcomes, 2)
}

// Each z is reached from above, past zeros that a principal argument would count on the wrong sheet.
func TestPhaseIsContinuedAroundTheZeros(t *testing.T) {
	zeros := []complex128{1 + 2i, 1 - 2i, 3 + 1i, 3 - 1i}
	set := monic(zeros...)
	for _, z := range []complex128{0.1 + 0.1i, -1 + 0.5i, 2 + 0.1i, -4 + 3i, -0.2 + 4i} {
		want := 0.0
		for _, zero := range zeros {
			want += math.Pi/2 + cmplx.Phase((z-zero)/1i)
		}
		// The small components lie about the zeros, and a way round one adds a whole turn.
		got := float(set.Phase(t.Context(), point(z)))
		require.InDelta(t, 0, math.Remainder(want-got, 2*math.Pi), 1e-4, z)
		require.True(t, imag(z) < 3 || math.Abs(want-got) < 1e-4, z)
	}
	require.False(t, set.Phase(t.Context(), point(1+2i)).Finite(), "no way leads out of the set")
	require.False(t, fine.Complex().Finite(monic(0).Value(t.Context(), point(0))))

	single := monic(0, 0.5)
	single.Layout = Single
	require.True(t, single.Phase(t.Context(), point(-3)).Finite() && !single.hasRealZeros() && monic(0, 0.5).hasRealZeros())
	require.False(t, monic(0, 1i).hasRealZeros())
}

func TestClearanceFromTheSegment(t *testing.T) {
	for z, want := range map[complex128]float64{-3 + 1i: 2, 3 - 1i: 2, 0.5 - 0.25i: 0.25, 2 + 3i: 3} {
		require.InDelta(t, want, float(clearance(fine, point(z))), 1e-12)
	}
}
