package series

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"

	"mpwalsh/verify/internal/proved/arith/ball64"
)

// mirrorFrom sees the segment from -1 to 1, whose pieces are ¼ long, from a point. Its one node has ξ(t) = 2·pole.
func mirrorFrom(t *testing.T, start, pole complex128) *mirror {
	t.Helper()
	root := pole + cmplx.Sqrt(pole-1)*cmplx.Sqrt(pole+1)
	s := alone(bow(0, 1, 0), 1, 0, nodes(1/root, 1e-9))
	trace, _ := onUnit(t, s)
	return newMirror(&trace.near[0], &trace.e.shapes[0], s.Outlines[0].A, ball64.Exact(start))
}

// holds reports whether a mirror has a bound on the last of some discs.
func holds(m *mirror, discs ...ball64.Complex) bool {
	var terms float64
	for _, disc := range discs {
		terms, _ = m.at(disc)
	}
	return terms < math.Inf(1)
}

func TestARegionMayCrossOnePiece(t *testing.T) {
	const start, far = 0.125 + 0.01i, 5i
	across, around := ball64.Complex{Mid: 0.125, Rad: 0.05}, ball64.Complex{Mid: 1.5, Rad: 0.05}
	assert.True(t, holds(mirrorFrom(t, start, far), across, ball64.Complex{Mid: 0.6 - 0.3i, Rad: 0.1}))
	assert.True(t, holds(mirrorFrom(t, start, far), around))
	assert.False(t, holds(mirrorFrom(t, start, far), ball64.Complex{Mid: 0.375, Rad: 0.05}), "another piece")
	assert.False(t, holds(mirrorFrom(t, start, far), across, around), "through the path, and then around it")
	assert.False(t, holds(mirrorFrom(t, start, far), around, across), "around the path, and then through it")

	// A start on the piece's line has no front.
	assert.False(t, holds(mirrorFrom(t, 1.01, far), ball64.Complex{Mid: 0.875, Rad: 0.05}))
}

func TestTheFoldedRegionMissesTheOtherPieces(t *testing.T) {
	for wall, want := range map[complex128]bool{0.125 + 0.3i: false, 0.125 - 0.3i: true} {
		m := mirrorFrom(t, 0.125+0.01i, 5i)
		m.others = append(m.others, Piece{Middle: exactly(wall), Half: exactly(0.1)}.chord(m.rough.unit))
		assert.Equal(t, want, holds(m, ball64.Complex{Mid: 0.125, Rad: 0.05}, ball64.Complex{Mid: 0.125 - 0.3i, Rad: 0.05}), wall)
	}
}

// The mirror is the unit circle. The disc ends at 1.205i, but its point 0.805i has the image 1.242i.
func TestTheFoldOfADiscMayLeaveIt(t *testing.T) {
	for wall, want := range map[complex128]bool{1.23i: false, 1.6i: true} {
		m := mirrorFrom(t, 0.125+0.01i, 5i)
		m.piece, m.misses = Piece{Half: exactly(1), Bulge: fine.Int(1)}.chord(m.rough.unit), false
		m.others = []chord{Piece{Middle: exactly(wall), Half: exactly(0.1)}.chord(m.rough.unit)}
		assert.Equal(t, want, holds(m, ball64.Complex{Mid: 1.005i, Rad: 0.2}), wall)
	}
}

// On the second sheet u is the smaller root, and the term has poles at ξ(t) and at its mirror image.
func TestTheBoundBehindAPieceHoldsTheContinuedTerm(t *testing.T) {
	for _, pole := range []complex128{0.125 + 0.2i, 0.125 - 0.2i} {
		root := pole + cmplx.Sqrt(pole-1)*cmplx.Sqrt(pole+1)
		for _, z := range []complex128{0.125 - 0.2001i, 0.1 - 0.05i} {
			u := z - cmplx.Sqrt(z-1)*cmplx.Sqrt(z+1)
			want := cmplx.Abs(1e-9 * ((root-1/root)/(2*z-2*pole) - root/(u-root) - 1/(cmplx.Conj(root)*u-1)))
			m := mirrorFrom(t, 0.125+0.01i, pole)
			m.at(ball64.Complex{Mid: 0.125, Rad: 0.01})
			terms, _ := m.at(ball64.Exact(z))
			assert.True(t, want < terms && terms < 1e-4, "%v for %v", terms, want)
			assert.GreaterOrEqual(t, terms, 2*m.sum.nodes.size)
		}
	}
}

func TestTheRoomBesideABentPiece(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for range 300 {
		bulge, s := 2*random.Float64()-1, 3*random.Float64()-1.5
		at := func(t complex128) complex128 { return (t + complex(0, bulge)) / (1 + complex(0, bulge)*t) }
		z, least := at(complex(s, random.NormFloat64()*math.Pow(10, -2*random.Float64()))), math.Inf(1)
		for j := -1000; j <= 1000; j++ {
			least = min(least, cmplx.Abs(z-at(complex(float64(j)/1000, 0))))
		}
		room := Piece{Half: exactly(1), Bulge: fine.Float(bulge)}.chord(0).room(ball64.Exact(z))
		assert.True(t, 0.45*(least-1e-3) < room && room < least, "%v for %v", room, least)
	}
}
