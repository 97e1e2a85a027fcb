package series

import (
	"math"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/ball64"
	"mpwalsh/verify/internal/proved/arith/bounds"
)

// Piece is the side or arc Middle + Half·(t + i·Bulge)/(1 + i·Bulge·t) for -1 ≤ t ≤ 1, from the shape's center.
// If |Bulge| ≤ 1, it lies within |Bulge·Half| of its chord.
type Piece struct {
	Middle, Half ball.Complex
	Bulge        ball.Ball
}

// Split returns the two halves of an arc.
func (p Piece) Split(prec ball.Prec) []Piece {
	plane := prec.Complex()
	rise, bulge := plane.Mul(p.Half, ball.Complex{Im: p.Bulge}), prec.Quo(p.Bulge, prec.Add(prec.Int(1), prec.Hypot(prec.Int(1), p.Bulge)))
	first, second := plane.Ldexp(plane.Add(p.Half, rise), -1), plane.Ldexp(plane.Sub(p.Half, rise), -1)
	return []Piece{{plane.Sub(p.Middle, second), first, bulge}, {plane.Add(p.Middle, first), second, bulge}}
}

// Path is a boundary of pieces, each of which has |Bulge| ≤ 1.
type Path struct {
	Pieces []Piece
	// reach is at least the distance of each point from the center. Waist is at most that, and so small that
	// the points within half of it enclose nothing outside the shape.
	reach, waist ball.Ball
}

// Sides takes those of a simple polygon or polyline, in order. The waist is the least distance between two
// that do not follow each other, which is that of a vertex from a side.
func Sides(prec ball.Prec, sides []Piece, isClosed bool) *Path {
	p, plane, n := pathOf(sides), prec.Complex(), len(sides)
	unit := p.reach.Log2()
	chords, least := p.chords(unit), math.Inf(1)
	for j := 0; j < n || j == n && !isClosed; j++ {
		vertex := plane.Sub(sides[j%n].Middle, sides[j%n].Half)
		if j == n {
			vertex = plane.Add(sides[n-1].Middle, sides[n-1].Half)
		}
		rough := inUnits(vertex, unit)
		for i, side := range sides {
			if i == j || i+1 == j || isClosed && i+1 == j+n {
				continue
			} else if room := chords[i].room(rough); room > 0x1p-40 {
				least = min(least, room)
				continue
			}
			q := plane.Quo(plane.Sub(vertex, side.Middle), side.Half)
			room := q.Im.AbsLower()
			if beyond := prec.Sub(q.Re.Abs(), prec.Int(1)); room.Less(beyond) {
				room = beyond
			}
			p.waist = bounds.Least(p.waist, bound.Mul(room, plane.Abs(side.Half)).AbsLower())
		}
	}
	p.waist = bounds.Least(p.waist, bound.Float(min(least, 2)).Ldexp(unit))
	return p
}

// Arc cuts one into 8 pieces. The waist is at most the distance between its tips.
func Arc(prec ball.Prec, whole Piece) *Path {
	pieces := []Piece{whole}
	for range 7 {
		pieces = append(pieces[1:], pieces[0].Split(prec)...)
	}
	p := pathOf(pieces)
	p.waist = bounds.Least(p.waist, bound.Complex().Abs(whole.Half).AbsLower())
	return p
}

// pathOf uses that a piece lies within its sag of its chord.
func pathOf(pieces []Piece) *Path {
	p := &Path{Pieces: pieces}
	for _, piece := range pieces {
		sag := bound.Mul(piece.Bulge, modulus(piece.Half)).Abs()
		for _, end := range [2]ball.Complex{bound.Complex().Sub(piece.Middle, piece.Half), bound.Complex().Add(piece.Middle, piece.Half)} {
			p.reach = mp.MaxAbs(bound, p.reach, bound.Add(modulus(end), sag).AbsUpper())
		}
	}
	p.waist = p.reach
	return p
}

// chord is a piece in float64, in some unit. It lies within sag of the segment.
type chord struct {
	middle, half, bend ball64.Complex // the last is i·Bulge
	sag                float64
}

func (p Piece) chord(unit int) chord {
	half, bend := inUnits(p.Half, unit), narrow(ball.Complex{Im: p.Bulge})
	return chord{inUnits(p.Middle, unit), half, bend, half.Mul(bend).Upper()}
}

func (p *Path) chords(unit int) (all []chord) {
	for _, piece := range p.Pieces {
		all = append(all, piece.chord(unit))
	}
	return all
}

func (c chord) shadow() shadow {
	a := c.half.Mul(roughHalf)
	return shadow{a, a}
}

// parameter returns the t of a disc. The distance to the point of a real s is at least scale·|t-s|, as it is
// |Half·(t-s)·(1 - i·Bulge·q)/(1 + i·Bulge·s)| for q = (ζ-Middle)/Half.
func (c chord) parameter(zeta ball64.Complex) (t ball64.Complex, scale float64) {
	q := zeta.Sub(c.middle).Quo(c.half)
	bottom := roughOne.Sub(c.bend.Mul(q))
	return q.Sub(c.bend).Quo(bottom), c.half.Mul(bottom).Lower() / roughOne.Add(c.bend).Widen(c.bend.Rad).Upper()
}

// room is at most the distance from a disc to the piece, and at least 0. The piece lies within the circle about its chord.
func (c chord) room(zeta ball64.Complex) float64 {
	t, scale := c.parameter(zeta)
	t.Mid = complex(max(math.Abs(real(t.Mid))-1, 0), imag(t.Mid))
	room := 0.999 * (zeta.Sub(c.middle).Lower() - 1.001*c.half.Upper())
	if near := 0.999 * scale * t.Widen(0x1p-50*real(t.Mid)).Lower(); !(near <= room) && near > 0 {
		return near
	} else if room > 0 {
		return room
	}
	return 0
}

// less takes the sag from a distance to the chord.
func (c chord) less(distance float64) float64 {
	if distance = 0.999 * (distance - c.sag); distance > 0 {
		return distance
	}
	return 0
}

// roomAmong is at most the distance from a disc to some pieces. Each lies within the circle about its chord.
func roomAmong(chords []chord, zeta ball64.Complex) float64 {
	room := math.Inf(1)
	for _, c := range chords {
		if !(zeta.Sub(c.middle).Lower()-1.001*c.half.Upper() > room) {
			room = min(room, c.room(zeta))
		}
	}
	return room
}

// part is a convex shape or a piece, in the units of a pair and from the center of the first.
type part struct {
	chord
	convex shadow
	piece  *Piece // if it can be split
	origin ball64.Complex
}

func (o Outline) parts(origin ball64.Complex, unit int) (all []part) {
	if o.Path == nil {
		return []part{{chord: chord{middle: origin}, convex: o.shadow(unit)}}
	}
	return partsOf(o.Path.Pieces, origin, unit)
}

func partsOf(pieces []Piece, origin ball64.Complex, unit int) (all []part) {
	for i, piece := range pieces {
		c := piece.chord(unit)
		c.middle = c.middle.Add(origin)
		all = append(all, part{c, c.shadow(), &pieces[i], origin})
	}
	return all
}

// maxSplits bounds those of the arcs of one pair.
const maxSplits = 1 << 14

// gapAmong is at most the distance between two lists of parts, and at most gap. It splits arcs whose sag spoils the bound.
func gapAmong(own, other []part, unit int, gap float64, splits *int) float64 {
	for _, x := range own {
		for _, y := range other {
			apart := y.middle.Sub(x.middle)
			if apart.Lower()-1.001*(x.convex.reach()+y.convex.reach()) > gap {
				continue
			}
			width := strip(apart, widest(apart.Mid, x.convex, y.convex), x.convex, y.convex)
			room := x.less(y.less(width))
			if room < gap && room < width*0.75 || room == 0 {
				bent, rest := x, y
				if x.sag < y.sag {
					bent, rest = y, x
				}
				if *splits++; bent.sag > 0x1p-50 && *splits < maxSplits {
					room = gapAmong(partsOf(bent.piece.Split(bound+32), bent.origin, unit), []part{rest}, unit, gap, splits)
				}
			}
			gap = min(gap, room)
		}
	}
	return gap
}
