package series

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/ball64"
)

// chain is the polygon or polyline through some vertices, with the center 0.
func chain(isClosed bool, vertices ...complex128) Outline {
	var sides []Piece
	for j, from := range vertices {
		if to := exactly(vertices[(j+1)%len(vertices)]); isClosed || j+1 < len(vertices) {
			sides = append(sides, Piece{Middle: plane.Ldexp(plane.Add(to, exactly(from)), -1), Half: plane.Ldexp(plane.Sub(to, exactly(from)), -1)})
		}
	}
	return Outline{Path: Sides(fine, sides, isClosed)}
}

// With the bulge 3, the arc from -1 to 1 lies on the circle of the radius 5/3 about 4i/3.
func TestThePiecesOfAnArcRunAlongIt(t *testing.T) {
	path, end := Arc(fine, Piece{Half: exactly(1), Bulge: fine.Int(3)}), -1+0i
	for _, piece := range path.Pieces {
		at := func(x float64) complex128 {
			return along([3]ball64.Complex{narrow(piece.Middle), narrow(piece.Half), narrow(ball.Complex{Im: piece.Bulge})}, roughOne, ball64.Real(x)).Mid
		}
		require.True(t, cmplx.Abs(at(-1)-end) < 1e-14 && piece.Bulge.Abs().Less(fine.Int(1)))
		require.InDelta(t, 5.0/3, cmplx.Abs(at(0.3)-4i/3), 1e-14)
		end = at(1)
	}
	assert.Less(t, cmplx.Abs(end-1), 1e-14)
	assert.True(t, 3 <= float(path.reach) && float(path.reach) < 3.1 && float(path.waist) <= 1 && float(path.waist) > 0.99)
}

func TestReachHoldsEachEndAndTheSag(t *testing.T) {
	for _, o := range []Outline{chain(false, 3+4i, 0, 1), chain(false, 1, 0, 3+4i), {Path: pathOf([]Piece{{exactly(-4i), exactly(1), fine.Float(-1)}})}} {
		assert.True(t, 5 <= float(o.Reach()) && float(o.Reach()) < 5.2 && o.Reach().Rad().IsZero(), o.Reach())
	}
	assert.False(t, chain(false, cmplx.NaN(), 0, 1).Reach().Finite())
}

func TestTheWaistIsJustBelowTheLeastDistance(t *testing.T) {
	const hair = 0x1p-50
	for name, c := range map[string]struct {
		o     Outline
		waist float64
	}{
		"one side":          {chain(false, 0, 3), 3},
		"a first tip":       {chain(false, 1+0.25i, 1+3i, 4, -4), 0.25},
		"a last tip":        {chain(false, -4, 4, 1+3i, 1+0.25i), 0.25},
		"tip to tip":        {chain(false, 0, 4, 4+4i, -4+4i, -4, -0.5), 0.5},
		"the last side":     {chain(true, 0, 4i, 2+0.5i, 4+4i, 4), 0.5},
		"a hair beside":     {chain(false, -4, 4, 1+3i, 1+hair*1i), hair},
		"a hair beyond":     {chain(false, 0, 4, 4+4i, -4+4i, -4, -hair), hair},
		"a tiny one":        {chain(true, 0, 1e-300, 1e-300+4e-300i, 4e-300i), 1e-300},
		"a tip on the path": {chain(false, -4, 4, 1+3i, 1), 0},
	} {
		waist := float(c.o.Waist())
		assert.True(t, 0.99*c.waist <= waist && waist <= c.waist*(1+1e-8), "%s: %v", name, waist)
	}
}

// The curve at the distance δ around a polyline runs along it twice. From inside a spiral it turns with each side.
func TestTheDetourOfAPath(t *testing.T) {
	length, turn := chain(false, -1, 1, -1+0.01i, 1+0.01i).Detour()
	assert.GreaterOrEqual(t, float(length), 3*(4+2*math.Pi))
	assert.InDelta(t, 3*2*math.Pi, float(turn), 1e-9)
}

func TestRoomIsJustBelowTheDistanceToThePieces(t *testing.T) {
	corner, arc := chain(false, 0, 4, 4+4i).Path.chords(0), []chord{Piece{Half: exactly(1), Bulge: fine.Float(0.5)}.chord(0)}
	for z, distance := range map[complex128]float64{1 + 1i: 1, 1 - 2i: 2, -3 - 4i: 5, 3.5 + 3i: 0.5, 4 + 4.5i: 0.5, 3.9 + 0.2i: 0.1, 2: 0, cmplx.NaN(): 0} {
		room := roomAmong(corner, ball64.Exact(z))
		assert.True(t, 0.99*distance <= room && room <= distance, "%v at %v", room, z)
	}
	assert.InDelta(t, 0.745, roomAmong(corner, ball64.Complex{Mid: 1 + 1i, Rad: 0.25}), 0.005)
	assert.InDelta(t, 0.47, roomAmong(arc, ball64.Exact(1i)), 0.03)
	assert.Zero(t, roomAmong(arc, ball64.Exact(0.5i)))
}

func TestTheGapOfPaths(t *testing.T) {
	cup, moved := chain(false, -2+3i, -2, 2, 2+3i), chain(true, 0, 1, 1i)
	moved.Center = exactly(0.75 + 1i)
	for name, c := range map[string]struct {
		own, other Outline
		distance   float64
	}{
		"a disc in a cup":     {cup, outline(0.5+2i, 1, 0), 0.5},
		"a triangle in a cup": {cup, moved, 0.25},
		"above an arc":        {bow(0, 1, 1), between(-1+0.001i, 2+0.001i), 0.001},
		"between the ends":    {bow(0, 1, 1), outline(1.5*cmplx.Rect(1, 1.4)-1i, 0.499, 0), 0.001},
		"within an arc":       {bow(0, 1, 1), bow(-0.125i, 0.875, 1), 0.125},
		"crossing":            {cup, bow(0.5i, 1, 1), 0},
		"far":                 {cup, outline(-1e9i, 1, 0), 1e9 - 1},
	} {
		for _, pair := range [][2]Outline{{c.own, c.other}, {c.other, c.own}} {
			gap, _ := Gap(pair[0], pair[1])
			assert.True(t, 0.7*c.distance <= float(gap) && float(gap) <= c.distance, "%s: %v", name, gap)
		}
	}
}
