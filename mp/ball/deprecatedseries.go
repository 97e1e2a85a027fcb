package ball

import (
	"math"
	"math/big"
	"math/bits"
	"sync"
)

// PowerSeries prepares [mp.PowerSeries] for many v. It works in fixed point, to 2^-p of the
// largest term, so rectangles do not grow with each power. It is undefined unless |v| ≤ 1+1/2N,
// for N terms.
//
// Then |v|^N ≤ 2. A step of Horner's rule cuts a product and a term, by less than 3 units
// together, which reach the result as 6. Over the ball and the cut v, the sum moves by at most
// 2·Σ p·|c_p| times as much as v. The terms after the n-th add 2·|v|^n·Σ|c_p|.
//
// Deprecated: See [mp.PowerSeries].
func (p Prec) PowerSeries(terms []Complex) func(v Complex) Complex {
	s := powerSeries{prec: p, tails: make([]mag, len(terms)+1), terms: make([][2]big.Int, len(terms))}
	top := -maxExp / 2
	for _, term := range terms {
		top = max(top, term.Re.Log2(), term.Im.Log2())
	}
	nowhere := func(Complex) Complex { return Complex{Re: undefined, Im: undefined} }
	if top > maxExp/2 || p > maxPrec/4 {
		return nowhere
	}
	s.unit = top - p.Prec() - bits.Len(uint(len(terms))) - 3
	s.words = (top-s.unit+bits.Len(uint(len(terms))))/bits.UintSize + 1
	for n := len(terms) - 1; n >= 0; n-- {
		c := terms[n]
		re, im := c.Re.Ldexp(-s.unit).Floor(), c.Im.Ldexp(-s.unit).Floor()
		if re == nil || im == nil {
			return nowhere
		}
		s.terms[n] = [2]big.Int{*re, *im}
		s.tails[n], s.doubt = s.tails[n+1].add(c.Re.upper()).add(c.Im.upper()), s.doubt.add(c.Re.rad).add(c.Im.rad)
		s.steepness = s.steepness.add(s.tails[n])
	}
	return s.at
}

type powerSeries struct {
	prec        Prec
	unit, words int // of a term, and of the fraction of v
	terms       [][2]big.Int
	tails       []mag // Σ|c_p| over p > n
	// steepness is Σ p·|c_p|, and doubt the sum of the radii.
	steepness, doubt mag
}

var hornerSpaces = sync.Pool{New: func() any { return new([6]big.Int) }}

func (s *powerSeries) at(v Complex) Complex {
	count := len(s.terms)
	square := v.Re.upper().mul(v.Re.upper()).add(v.Im.upper().mul(v.Im.upper()))
	if count == 0 && !square.isInfinite() {
		return Complex{}
	}
	if !square.less(newMag(1<<30+uint64(1<<30/(count+1)), -30, down)) {
		return Complex{Re: undefined, Im: undefined}
	}
	half := s.needed(square)
	n, tail := min(2*half, count), mag{}
	if n < count {
		tail = square.pow(half).mul(s.tails[n])
	}
	shift := s.words * bits.UintSize
	x, y := v.Re.Ldexp(shift).Floor(), v.Im.Ldexp(shift).Floor()
	if x == nil || y == nil {
		return Complex{Re: undefined, Im: undefined}
	}
	space := hornerSpaces.Get().(*[6]big.Int)
	defer hornerSpaces.Put(space)
	re, im, a, b, left, right := space[0].SetInt64(0), space[1].SetInt64(0), &space[2], &space[3], &space[4], &space[5]
	for p := n - 1; p >= 0; p-- {
		a.Add(re, &s.terms[p][0])
		b.Add(im, &s.terms[p][1])
		dropWords(re, left.Sub(left.Mul(a, x), right.Mul(b, y)), s.words)
		dropWords(im, left.Add(left.Mul(a, y), right.Mul(b, x)), s.words)
	}
	moved := v.Re.rad.add(v.Im.rad).add(pow2(1 - shift))
	once := newMag(uint64(3*n), s.unit, up).add(s.doubt).add(tail).add(s.steepness.mul(moved))
	radius := once.add(once)
	return Complex{Re: s.prec.Round(New(re, s.unit).widen(radius)), Im: s.prec.Round(New(im, s.unit).widen(radius))}
}

// needed guesses half the number of terms that matter, given |v|².
func (s *powerSeries) needed(square mag) int {
	gain := max(-math.Log2(float64(square.man))-float64(square.exp), 0)
	low, high := 0, (len(s.terms)+1)/2
	for low < high {
		middle := (low + high) / 2
		if tail := s.tails[2*middle]; tail.isZero() || float64(tail.exp+magBits-s.unit) < gain*float64(middle) {
			high = middle
		} else {
			low = middle + 1
		}
	}
	return low
}

// pow bounds m^n above.
func (m mag) pow(n int) mag {
	power := pow2(0)
	for ; n > 0; n, m = n/2, m.mul(m) {
		if n%2 == 1 {
			power = power.mul(m)
		}
	}
	return power
}

// dropWords sets z to x without its low words, which cuts it towards zero.
func dropWords(z, x *big.Int, n int) {
	words := x.Bits()
	if z.SetBits(append(z.Bits()[:0], words[min(n, len(words)):]...)); x.Sign() < 0 {
		z.Neg(z)
	}
}
