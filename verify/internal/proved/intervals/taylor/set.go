// Package taylor encloses integrals of R/√|H|, for H = ∏(x-end) and R = ∏(x-zero), by
// Taylor series in fixed point. docs/proof-intervals.md derives its bounds.
package taylor

import (
	"errors"
	"iter"
	"math/big"

	"mpwalsh/mp/ball"
)

// Set holds the ends of ℓ intervals and a zero in each gap. They are exact: even integers,
// in steps of 2^-grid.
type Set struct {
	points []*big.Int // increasing: two ends, a zero, two ends, …
	grid   int
}

// ErrGrid says that the grid is too coarse to keep the points, or the panels, apart.
var ErrGrid = errors.New("the endpoints and the zeros of R are not in order at this precision")

// OnGrid rounds the midpoints of 2ℓ ends and ℓ-1 zeros down to the grid.
func OnGrid(ends, zeros []ball.Ball, grid int) (Set, error) {
	if len(ends) != 2*len(zeros)+2 {
		return Set{}, errors.New("ℓ intervals need ℓ-1 zeros")
	}
	s := Set{make([]*big.Int, len(ends)+len(zeros)), grid}
	for i := range s.points {
		x := ends[i-i/3-i%3/2]
		if isZero(i) {
			x = zeros[i/3]
		}
		half := x.Ldexp(grid - 1).Floor()
		if half == nil {
			return Set{}, ErrGrid
		}
		if s.points[i] = half.Lsh(half, 1); i > 0 && s.points[i].Cmp(s.points[i-1]) <= 0 {
			return Set{}, ErrGrid
		}
	}
	return s, nil
}

func isZero(position int) bool { return position%3 == 2 }

func (s Set) value(x *big.Int) ball.Ball { return ball.New(x, -s.grid) }

// End returns end i, and Zero the zero in gap j.
func (s Set) End(i int) ball.Ball  { return s.value(s.points[i+i/2]) }
func (s Set) Zero(j int) ball.Ball { return s.value(s.points[3*j+2]) }

// Kind says which ends of a piece a panel has, and so what is integrated beside φ.
type Kind uint8

// The kinds of panels.
const (
	Whole Kind = iota // 1/√(1-t²) on [-1,1]
	End               // 1/√t on [0,1]
	Inner             // 1 on [-1,1]
	far               // t = X/x, beyond a point X
)

// Panel is the part x = center + half·t of an interval or a gap, or of the line beyond the set.
type Panel struct {
	Kind         Kind
	center, half *big.Int
	// ends are the positions of the ends that Kind accounts for, and zeros those of the zeros
	// beside or in the piece. Neither are factors of φ. Unused entries are negative.
	ends, zeros [2]int
}

func (p Panel) omits(position int) bool {
	return position == p.ends[0] || position == p.ends[1] || position == p.zeros[0] || position == p.zeros[1]
}

const none = -1

func distance(x, y *big.Int) *big.Int {
	d := new(big.Int).Sub(x, y)
	return d.Abs(d)
}

// least ignores nil, which stands for an infinite distance.
func least(xs ...*big.Int) (smallest *big.Int) {
	for _, x := range xs {
		if x != nil && (smallest == nil || x.Cmp(smallest) < 0) {
			smallest = x
		}
	}
	return smallest
}

func over(x *big.Int, n int64) *big.Int {
	if x == nil {
		return nil
	}
	return new(big.Int).Quo(x, big.NewInt(n))
}

// toNextEnd returns the distance from the end at a position to the next one in a direction.
func (s Set) toNextEnd(position, direction int) *big.Int {
	next := position + direction
	if isZero(next) {
		next += direction
	}
	if next < 0 || next >= len(s.points) {
		return nil
	}
	return distance(s.points[next], s.points[position])
}

// wholeBits bounds the precision of a whole panel, which keeps all its terms in memory.
const wholeBits = 40_000

// whole returns one panel between two ends, unless the next ends are too near for that.
func (s Set) whole(left, right int, zeros [2]int, bits int) (Panel, bool) {
	half := over(distance(s.points[left], s.points[right]), 2)
	clear := least(s.toNextEnd(left, -1), s.toNextEnd(right, 1))
	fits := clear == nil || over(half, 8).Cmp(over(clear, 5)) <= 0 && bits <= wholeBits
	return Panel{Whole, new(big.Int).Add(s.points[left], half), half, [2]int{left, right}, zeros}, fits
}

// march covers the way from an end to an even point with panels that grow away from that end,
// and shrink towards the next. So a distance ε costs O(log 1/ε) of them. If the grid is too
// coarse, the last one has no width, and cannot be expanded.
func (s Set) march(from int, to *big.Int, zeros [2]int) iter.Seq[Panel] {
	return func(yield func(Panel) bool) {
		start, direction := s.points[from], to.Cmp(s.points[from])
		signed := func(x *big.Int) *big.Int { return new(big.Int).Mul(x, big.NewInt(int64(direction))) }
		total, ahead := distance(to, start), s.toNextEnd(from, direction)
		done := over(least(over(ahead, 2), over(s.toNextEnd(from, -direction), 2), total), 2)
		done.Lsh(done, 1)
		more := yield(Panel{End, start, signed(done), [2]int{from, none}, zeros}) && done.Sign() > 0
		for more && done.Cmp(total) < 0 {
			half := least(done, over(distance(total, done), 2))
			if ahead != nil {
				half = least(half, over(distance(ahead, done), 3))
			}
			middle := new(big.Int).Add(done, half)
			more = yield(Panel{Inner, new(big.Int).Add(start, signed(middle)), half, [2]int{none, none}, zeros}) && half.Sign() > 0
			done = middle.Add(middle, half)
		}
	}
}

func only(p Panel) iter.Seq[Panel] { return func(yield func(Panel) bool) { yield(p) } }

// gapPanels returns one whole panel, or the panels on the left and on the right of the zero.
func (s Set) gapPanels(j, bits int) []iter.Seq[Panel] {
	left, zero, right := 3*j+1, 3*j+2, 3*j+3
	zeros := [2]int{zero, none}
	if p, fits := s.whole(left, right, zeros, bits); fits {
		return []iter.Seq[Panel]{only(p)}
	}
	return []iter.Seq[Panel]{s.march(left, s.points[zero], zeros), s.march(right, s.points[zero], zeros)}
}

func (s Set) intervalPanels(k, bits int) []iter.Seq[Panel] {
	left, right, zeros := 3*k, 3*k+1, [2]int{3*k - 1, 3*k + 2}
	if zeros[1] == len(s.points) {
		zeros[1] = none
	}
	p, fits := s.whole(left, right, zeros, bits)
	if fits {
		return []iter.Seq[Panel]{only(p)}
	}
	middle := p.center.SetBit(p.center, 0, 0)
	return []iter.Seq[Panel]{s.march(left, middle, zeros), s.march(right, middle, zeros)}
}
