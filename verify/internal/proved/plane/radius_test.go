package plane

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/plane/ray"
)

// For the centers ±1 and the saddle 0, ρ = 1/8 and B = 1/8, less 2% for rounding.
func TestTheRadiusFollowsItsFormula(t *testing.T) {
	const e = 0x1p-20
	requireRadius := func(want float64, l Lemniscate, err error) {
		t.Helper()
		require.NoError(t, err)
		for _, radius := range []ball.Ball{l.Centers[1].At.Re.Rad(), l.Saddles[0].At.Im.Rad()} {
			require.InDelta(t, 1.015, rough(radius)/want, 0.015)
		}
	}
	s := system{[]ball.Ball{fine.Float(1 + e), fine.Float(1 - e)}, 2, exactly(-30 * e), func(int, ball.Complex) ball.Ball { return fine.Float(3 * e) }}
	l, err := s.enclose(t.Context(), fine, solutions[0])
	requireRadius(2*(32*e/2+(3*e+2*e)*8), l, err)
	l, err = Enclose(t.Context(), fine, []ball.Complex{exactly(-1 - e)}, solutions[0])
	requireRadius(2*2*e*8, l, err)
}

// Only the mean is wrong, so r is twice its error. The weights are the guess's own residues.
func TestEachPointNeedsRoom(t *testing.T) {
	for name, c := range map[string]struct{ center, saddle, room float64 }{"ρ/2 at a saddle": {1, 0, 1.0 / 16}, "d/8 at a center": {1.0 / 64, 1, 1.0 / 256}} {
		guess := Lemniscate{Centers: []ray.Root{root(complex(c.center, 0), 1), root(complex(-c.center, 0), 1)}, Saddles: []ray.Root{root(complex(c.saddle, 0), 1)}}
		weight := (1 - c.saddle/c.center) / 2
		for share, fits := range map[float64]bool{0.98: true, 1: false} {
			s := system{[]ball.Ball{fine.Float(weight), fine.Float(1 - weight)}, 1, exactly(complex(-c.saddle, share*c.room/2)), func(int, ball.Complex) ball.Ball { return ball.Ball{} }}
			_, err := s.enclose(t.Context(), fine, guess)
			require.Equal(t, fits, err == nil, "%s: %v", name, share)
		}
	}
}

// A lone center has no saddle and all the room it needs, so only Δ can refuse it.
func TestTheDefectStaysBelowHalfTheDegree(t *testing.T) {
	for weight, holds := range map[float64]bool{2.99: true, 3: false} {
		s := system{weights: []ball.Ball{fine.Float(weight)}, n: 2}
		_, err := s.enclose(t.Context(), fine, Lemniscate{Centers: []ray.Root{root(0, 1)}})
		require.Equal(t, holds, err == nil, "%v: %v", weight, err)
	}
}

// Heavy centers make Λ′ so steep that a miss of 1 still leaves the points room.
func TestAMissStaysBelowOne(t *testing.T) {
	for miss, holds := range map[float64]bool{0.99: true, 1: false} {
		s := system{[]ball.Ball{fine.Int(2048), fine.Int(2048)}, 4096, ball.Complex{}, func(int, ball.Complex) ball.Ball { return fine.Float(miss) }}
		_, err := s.enclose(t.Context(), fine, solutions[0])
		require.Equal(t, holds, err == nil, "%v: %v", miss, err)
	}
}

func TestSurroundingsLimitTheirFactors(t *testing.T) {
	for factors, holds := range map[int]bool{1 << 14: true, 1<<14 + 1: false} {
		require.Equal(t, holds, newNeighbours([]ray.Root{root(0, 1), root(1, factors)}, 2).of(0).slope.Finite(), factors)
	}
}

func TestSurroundingsLimitTheirExponent(t *testing.T) {
	near := arithmetic.Ldexp(exactly(1), -(math.MaxInt >> 14))
	for factors, holds := range map[int]bool{1 << 12: true, 3 << 12: false} {
		require.Equal(t, holds, newNeighbours([]ray.Root{root(0, 1), {At: near, Multiplicity: factors}}, 2).of(0).distance.Finite(), factors)
	}
}
