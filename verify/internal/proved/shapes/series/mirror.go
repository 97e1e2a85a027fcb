package series

import (
	"math"
	"slices"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/ball64"
)

// mirror continues the terms T of a path, and its log u, from a point outside it to a connected region of discs. Either all
// discs miss the path, or the region crosses only its nearest piece.
//
// On that piece, log u has the real part 0, and so has T-R for the rational function R of the boundary. So both continue by
// reflection. That holds if no disc meets the piece's line or circle beyond its ends, and if no other piece meets the
// region once its far side is folded over.
type mirror struct {
	*neighbour
	sum      *shapeSum
	exponent int // of |A|, rounded down
	piece    chord
	others   []chord
	front    float64 // the sign of Im t on the point's side
	// misses and folds say which of the two ways holds for all discs so far.
	misses, folds bool
}

func newMirror(n *neighbour, sum *shapeSum, a ball.Complex, start ball64.Complex) *mirror {
	zeta, nearest := n.rough.offset(start), 0
	for j, c := range n.chords {
		if c.room(zeta) < n.chords[nearest].room(zeta) {
			nearest = j
		}
	}
	t, _ := n.chords[nearest].parameter(zeta)
	return &mirror{neighbour: n, sum: sum, exponent: bound.Complex().Abs(a).AbsLower().Log2(), piece: n.chords[nearest],
		others: slices.Concat(n.chords[:nearest], n.chords[nearest+1:]), front: math.Copysign(1, imag(t.Mid)), misses: true, folds: math.Abs(imag(t.Mid)) > t.Rad}
}

// at bounds T, and log u less a constant, on one more disc. The bounds are infinite once neither way holds.
//
// The logarithm is a mean of log(z-s) over the path, so its argument moves by less than 2π on each disc, and at most
// maxRings+sectors of them lead to this one from the panel's middle. Its real part is at most log(|ζ/A|+4) in size.
func (m *mirror) at(w ball64.Complex) (terms, log float64) {
	zeta := m.rough.offset(w)
	terms, reach := m.sum.nodes.size, zeta.Upper()
	m.misses = m.misses && roomAmong(m.chords, zeta) > 0
	if m.folds {
		t, _ := m.piece.parameter(zeta)
		height, folded, across := m.front*imag(t.Mid), zeta, terms
		if !(height > t.Rad) {
			piece := [3]ball64.Complex{m.piece.middle, m.piece.half, m.piece.bend}
			image := along(piece, roughOne, t.Conj())
			across = 2*terms + majorant(&m.sum.sizes, zeta.Quo(m.rough.a)) + majorant(&m.sum.sizes, image.Quo(m.rough.a))
			// A disc of t whose center is in front holds the mirror image of its far side. The disc of ζ need not.
			if folded = image; height >= 0 {
				folded = along(piece, roughOne, t)
			}
		}
		isWithin := math.Abs(height) > t.Rad || 1.001*(math.Abs(real(t.Mid))+t.Rad) < 1
		if m.folds = isWithin && across < math.MaxFloat64 && roomAmong(m.others, folded) > 0; m.folds {
			terms, reach = across, max(reach, folded.Upper())
		}
	}
	if !m.misses && !m.folds {
		return math.Inf(1), math.Inf(1)
	}
	_, above := math.Frexp(reach)
	return terms, 6.3*(maxRings+sectors) + 4 + math.Abs(float64(above+m.rough.unit-m.exponent))
}
