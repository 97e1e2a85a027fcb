package ray

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/ball64"
)

func trailOn(t *testing.T, s *Surface) *trail {
	trail, err := s.newTrail(0.25, ball.Complex{})
	require.NoError(t, err)
	return trail
}

func TestSheetsCountWholeTurnsFromTheHeading(t *testing.T) {
	trail := trailOn(t, bernoulli(t, ball.Complex{}))
	for h, at := range []complex128{9 + 9i, -9 + 9i, -9 - 9i, 9 - 9i} {
		far := station[ball.Complex]{at: exactly(at), radius: exactly(1), bearings: Bearings{h - 5, h - 3, h - 1, h, h + 1, h + 3, h + 5}}
		sheets, err := trail.sheets(t.Context(), far, trail.origin())
		require.NoError(t, err)
		require.Equal(t, []int{1, 1, 0, 0, 0, -1, -1}, sheets)
	}
}

// The ray from ½ passes below the center 1 for a positive tilt, and above it for a negative one.
func TestSheetsFollowTheRay(t *testing.T) {
	for _, s := range []*Surface{bernoulli(t, ball.Complex{}), cassini(t, saddleOf(2, exactly(-0.5), fine.Float(0.17)))} {
		for tilt, want := range map[float64]int{0.25: 1, -0.25: 0} {
			sheets, err := s.Sheets(t.Context(), tilt, exactly(0.5), Bearings{1, 0})
			require.NoError(t, err)
			require.Equal(t, want, sheets[1]-sheets[0], tilt)
		}
		_, err := s.Sheets(t.Context(), 0.51, exactly(100), Bearings{0, 0})
		require.ErrorIs(t, err, errLost)
		_, err = s.Sheets(t.Context(), 0.25, box(100, 45), Bearings{0, 0})
		require.ErrorIs(t, err, errLost, "no station holds the start")
	}
}

// The first mark is at exp(-0.42) of the rim, and must be proved below exp(-0.3).
func TestRaysFromASaddleStartWithinItsRim(t *testing.T) {
	saddle := saddleOf(2, exactly(-0.5), fine.Float(0.17))
	saddle.logFactor.Rad = 0.11
	rays, err := cassini(t, saddle).SaddleSheets(t.Context(), 0.25, 0, Bearings{1, 0})
	require.NoError(t, err)
	require.ElementsMatch(t, []int{0, 1}, []int{rays[0][1] - rays[0][0], rays[1][1] - rays[1][0]})
	saddle.logFactor.Rad = 0.13
	_, err = cassini(t, saddle).SaddleSheets(t.Context(), 0.25, 0, Bearings{1, 0})
	require.ErrorIs(t, err, errLost)
}

// The solution of the place x is within x² of x, in units of the station's radius.
func TestEnterKeepsTheSolutionInItsBall(t *testing.T) {
	trail, b := trailOn(t, bernoulli(t, ball.Complex{})), Bearings{0, 0}
	s := trail.stationNear(station[ball.Complex]{bearings: b}, exactly(100))
	enter := func(x complex128, room float64) (station[ball.Complex], error) {
		first := mark[ball.Complex]{rise: plane.Add(s.rise, plane.Mul(s.unit, exactly(x)))}
		return trail.enter(b, box(100, room*real(nearest(s.radius))), first)
	}
	for _, x := range []complex128{0.2, -0.2i} {
		for room, holds := range map[float64]bool{0.241: true, 0.239: false} {
			_, err := enter(x, room)
			require.Equal(t, holds, err == nil, "%v in %v", x, room)
		}
	}
	nearer, err := enter(0.26, 1)
	require.NoError(t, err)
	require.Greater(t, real(nearest(nearer.at)), 101.0)
}

// W is concave on the axis, so the solution is farther than the tangent says.
func TestASurfaceEnclosesASolution(t *testing.T) {
	s, b := bernoulli(t, ball.Complex{}), Bearings{0, 0}
	got := s.Solve(s.Value(exactly(110), b), exactly(100), b)
	require.True(t, plane.Finite(got) && got.Re.Overlaps(fine.Int(110)) && got.Im.Overlaps(fine.Int(10)), "%v", got)
	first := trailOn(t, s).stationNear(station[ball.Complex]{bearings: b}, exactly(100))
	for x, holds := range map[complex128]bool{0.49: true, 0.51: false} {
		require.Equal(t, holds, plane.Finite(s.Solve(plane.Add(first.rise, plane.Mul(first.unit, exactly(x))), first.at, b)))
	}
}

func TestSheetsNeedBearings(t *testing.T) {
	_, err := bernoulli(t, ball.Complex{}).Sheets(t.Context(), 0.25, exactly(100), nil)
	require.ErrorIs(t, err, errLost)
}

// The corner of the square about 0.6+0.6i with the half-width w is at √2·(0.6+w).
func TestARootsRectangleLiesInTheSaddlesDisc(t *testing.T) {
	saddle := saddleOf(2, exactly(1), fine.Int(1))
	for corner, holds := range map[float64]bool{0.97: true, 1.003: false} {
		require.Equal(t, holds, saddle.isolates(box(0.6+0.6i, corner/math.Sqrt2-0.6)), corner)
	}
	saddle.logRadius.Rad = 0.04
	require.False(t, saddle.isolates(box(0.6+0.6i, 0.97/math.Sqrt2-0.6)), "the least ρ counts")
}

// For the order 10, the square about 1 with the half-width w needs 20w < 1-w.
func TestARootsRectangleIsNarrow(t *testing.T) {
	saddle := saddleOf(10, exactly(1), fine.Int(9))
	for width, holds := range map[float64]bool{0.045: true, 0.048: false} {
		require.Equal(t, holds, saddle.isolates(box(1, width)), width)
	}
}

// The roots are about 0.138 from the saddle, and their squares reach 0.149 along the axis. The saddle's own radius
// counts twice, and must keep them within ρ = 0.17.
func TestRaysNeedASharpSaddle(t *testing.T) {
	for radius, holds := range map[float64]bool{0.001: true, 0.012: false} {
		s := cassini(t, saddleOf(2, exactly(-0.5), fine.Float(0.17)))
		s.critical[0].At.Im = s.critical[0].At.Im.Widen(fine.Float(radius))
		_, err := s.SaddleSheets(t.Context(), 0.25, 0, Bearings{1, 0})
		require.Equal(t, holds, err == nil, "%v: %v", radius, err)
	}
}

// turned is the rest of ½·log(z²-i), whose rays leave the saddle near the diagonals.
type turned struct{ ovals }

var eighth = cmplx.Rect(1, math.Pi/4)

func (turned) Rough(z ball64.Complex) (rest, slope ball64.Complex, clearance float64) {
	back := ball64.Exact(cmplx.Conj(eighth))
	rest, slope, clearance = ovals{}.Rough(z.Mul(back))
	return rest, slope.Mul(back), clearance
}

func (o turned) At(z ball.Complex, prec ball.Prec) (rest, slope ball.Complex, clearance ball.Ball) {
	_, rough, room := o.Rough(ball64.Of(z).Narrow())
	return rest, ball64.Wide{Frac: rough}.Ball(), prec.Float(room)
}

// On a diagonal, a C that is known to 12% and a slightly blurred saddle put a corner of a root's square beyond ρ.
func TestRaysNeedTheirRectanglesInTheDisc(t *testing.T) {
	for doubt, holds := range map[float64]bool{0.05: true, 0.1199: false} {
		s, _, err := Domain{Centers: []ball.Complex{exactly(eighth), exactly(-eighth)}, Exponents: halves, Rest: turned{}, Reach: 1.2,
			Peaks: []Peak{{Root: Root{Multiplicity: 1}}}}.Surface(t.Context(), fine, 0)
		require.NoError(t, err)
		s.saddles[0] = saddleOf(2, exactly(0.5i), fine.Float(0.17))
		s.saddles[0].logFactor.Rad, s.critical[0].At = doubt, box(0, 0.0008)
		_, err = s.SaddleSheets(t.Context(), 0.25, 0, s.Bear(ball.Complex{}, nil))
		require.Equal(t, holds, err == nil, "%v: %v", doubt, err)
	}
}

func TestEnterTakesTheWorstOfADisc(t *testing.T) {
	trail, b := trailOn(t, bernoulli(t, ball.Complex{})), Bearings{0, 0}
	s := trail.stationNear(station[ball.Complex]{bearings: b}, exactly(100))
	first := mark[ball.Complex]{rise: plane.Add(s.rise, plane.Mul(s.unit, ball.Complex{Re: ball.Ball{}.Widen(fine.Float(0.2))}))}
	_, err := trail.enter(b, box(100, 0.23*real(nearest(s.radius))), first)
	require.ErrorIs(t, err, errLost)
}
