package ball

import (
	"encoding/binary"
	"math/big"
	"math/bits"
)

// shortBits is the highest precision that the kernel on machine words serves.
const shortBits = 128

// Cauchy uses machine words up to 128 bits, where it keeps 122 bits of the sum of
// the terms' sizes.
func (p Prec) Cauchy(points, weights []Ball) func(x Ball) (sum, squares Ball) {
	kernel := newShortCauchy(p, points, weights)
	return func(x Ball) (sum, squares Ball) {
		if sum, squares, ok := kernel.at(x); ok {
			return sum, squares
		}
		return p.plainCauchy(x, points, weights)
	}
}

func (p Prec) plainCauchy(x Ball, points, weights []Ball) (sum, squares Ball) {
	if !x.Finite() || len(weights) != len(points) {
		return undefined, undefined
	}
	one := p.Int(1)
	for k, point := range points {
		inverse := p.Quo(one, p.Sub(x, point))
		term := p.Mul(weights[k], inverse)
		sum, squares = p.Add(sum, term), p.Add(squares, p.Mul(term, inverse))
	}
	return sum, squares
}

// shortCauchy holds the points on a grid of 256-bit integers, and the weights as
// 127-bit mantissas.
//
// In units of 2^-127, the relative errors of a term are at most: 1/8 from the grid,
// as a point and x are each within 2 steps of their integers and at least 2^132
// steps apart; 1 from cutting their difference to 128 bits; 2 from cutting the
// weight; and 2 from the quotient, which exceeds 2^126. The square's term adds 4
// from halving that quotient, 1⅛ from the difference, and 4 from its own quotient.
// Summing loses less than 2^-150 of the largest term. All that is below 2^-123. With
// a relative radius r ≤ ¼ in the weights, 2^-122 + 2r of Σ|term| bounds the error.
type shortCauchy struct {
	poles    []pole
	grid     int // log2 of the step
	relative mag
}

type pole struct {
	at       words
	hi, lo   uint64 // the weight's mantissa, in [2^126, 2^127)
	exp      int
	negative bool
}

// words is a 256-bit integer, least significant word first.
type words [4]uint64

func (a words) sub(b words) (c words) {
	var borrow uint64
	for i := range c {
		c[i], borrow = bits.Sub64(a[i], b[i], borrow)
	}
	return c
}

func (a words) shiftRight(n int) (c words) {
	whole, part := n/64, uint(n%64)
	for i := 0; i+whole < len(a); i++ {
		if c[i] = a[i+whole] >> part; i+whole+1 < len(a) {
			c[i] |= a[i+whole+1] << (64 - part)
		}
	}
	return c
}

// wordsOf returns |x|/2^unit cut to an integer, which must be below 2^256.
func wordsOf(x *Ball, unit int) (w words) {
	if x.man.Sign() == 0 || x.top() <= unit {
		return w
	}
	var scaled big.Int
	if scaled.Abs(&x.man); x.exp >= unit {
		scaled.Lsh(&scaled, uint(x.exp-unit))
	} else {
		scaled.Rsh(&scaled, uint(unit-x.exp))
	}
	var raw [32]byte
	scaled.FillBytes(raw[:])
	for i := range w {
		w[i] = binary.BigEndian.Uint64(raw[24-8*i:])
	}
	return w
}

// place returns x on the grid in two's complement, if it is within 2 steps of that
// and small enough that no difference overflows.
func (c *shortCauchy) place(x *Ball) (at words, ok bool) {
	if x.Log2() > c.grid+254 || !x.rad.less(pow2(c.grid)) {
		return at, false
	}
	if at = wordsOf(x, c.grid); x.man.Sign() < 0 {
		at = words{}.sub(at)
	}
	return at, true
}

// newShortCauchy returns nil for data that the kernel does not serve.
func newShortCauchy(p Prec, points, weights []Ball) *shortCauchy {
	if p > shortBits || len(points) != len(weights) {
		return nil
	}
	top := -maxExp / 4
	for k := range points {
		top = max(top, points[k].Log2())
	}
	const headroom = 32 // for an x beyond the points
	c := &shortCauchy{poles: make([]pole, 0, len(points)), grid: top + headroom - 254}
	for k := range points {
		weight := &weights[k]
		at, ok := c.place(&points[k])
		if !ok || top > maxExp/4 || weight.Accuracy() < 4 || weight.IsZero() || max(weight.top(), -weight.top()) > maxExp/4 {
			return nil
		}
		if relative := weight.rad.quo(magOf(&weight.man, weight.exp, down)); c.relative.less(relative) {
			c.relative = relative
		}
		mantissa := wordsOf(weight, weight.top()-127)
		c.poles = append(c.poles, pole{at, mantissa[1], mantissa[0], weight.top() - 127, weight.man.Sign() < 0})
	}
	c.relative = c.relative.add(c.relative).add(pow2(-122))
	return c
}

func (c *shortCauchy) at(x Ball) (sum, squares Ball, ok bool) {
	if c == nil {
		return sum, squares, false
	}
	here, ok := c.place(&x)
	var sums, squareSums [2]accumulator // of the positive and the negative terms
	for k := 0; ok && k < len(c.poles); k++ {
		pole := &c.poles[k]
		d, side, weightSide := here.sub(pole.at), 0, 0
		if pole.negative {
			weightSide = 1
		}
		if d[3]>>63 == 1 {
			d, side = words{}.sub(d), 1
		}
		exp := c.grid + 128
		if d[3] == 0 {
			ok, d, exp = d[2] >= 1<<4, words{0, d[0], d[1], d[2]}, exp-64
			if !ok {
				break
			}
		}
		zeros := uint(bits.LeadingZeros64(d[3]))
		dHi, dLo := d[3]<<zeros|d[2]>>(64-zeros), d[2]<<zeros|d[1]>>(64-zeros)
		exp -= int(zeros) // the difference is (dHi,dLo)·2^exp
		hi, lo := fraction(pole.hi, pole.lo, dHi, dLo)
		sums[side^weightSide].add(hi, lo, pole.exp-exp-128)
		hi, lo = fraction(hi>>1, hi<<63|lo>>1, dHi, dLo)
		squareSums[weightSide].add(hi, lo, pole.exp-2*exp-255)
	}
	if !ok {
		return sum, squares, false
	}
	return c.total(sums), c.total(squareSums), true
}

// fraction returns floor(a·2^128/d), for a < 2^127 ≤ d.
func fraction(aHi, aLo, dHi, dLo uint64) (hi, lo uint64) {
	hi, aHi, aLo = divideStep(aHi, aLo, dHi, dLo)
	lo, _, _ = divideStep(aHi, aLo, dHi, dLo)
	return hi, lo
}

// divideStep divides a·2^64 by d, for a < d and d ≥ 2^127. The estimate from the top
// words is at most 2 too high (Knuth, Theorem 4.3.1 B).
func divideStep(aHi, aLo, dHi, dLo uint64) (q, restHi, restLo uint64) {
	q = ^uint64(0)
	if aHi < dHi {
		q, _ = bits.Div64(aHi, aLo, dHi)
	}
	lowHi, lowLo := bits.Mul64(q, dLo)
	highHi, highLo := bits.Mul64(q, dHi)
	middle, carry := bits.Add64(lowHi, highLo, 0)
	restLo, borrow := bits.Sub64(0, lowLo, 0)
	restHi, borrow = bits.Sub64(aLo, middle, borrow)
	top, _ := bits.Sub64(aHi, highHi+carry, borrow)
	for tries := 0; tries < 2 && top != 0; tries++ { // the rest is negative
		restLo, carry = bits.Add64(restLo, dLo, 0)
		restHi, carry = bits.Add64(restHi, dHi, carry)
		q, top = q-1, top+carry
	}
	return q, restHi, restLo
}

// accumulator sums 128-bit terms, with a word below the largest and one above it.
type accumulator struct {
	total words
	exp   int // of the largest term's last bit
	used  bool
}

func (a *accumulator) add(hi, lo uint64, exp int) {
	if !a.used {
		a.exp, a.used = exp, true
	} else if exp > a.exp {
		a.total, a.exp = a.total.shiftRight(exp-a.exp), exp
	}
	term := words{0, lo, hi, 0}
	if n := uint(a.exp - exp); n < 64 {
		term = words{lo << (64 - n), lo>>n | hi<<(64-n), hi >> n, 0}
	} else {
		term = term.shiftRight(int(n))
	}
	var carry uint64
	for i := range term {
		a.total[i], carry = bits.Add64(a.total[i], term[i], carry)
	}
}

func (a *accumulator) ball() Ball {
	var raw [32]byte
	for i, word := range a.total {
		binary.BigEndian.PutUint64(raw[24-8*i:], word)
	}
	x := Ball{exp: a.exp - 64}
	x.man.SetBytes(raw[:])
	return x
}

func (c *shortCauchy) total(sides [2]accumulator) Ball {
	positive, negative := sides[0].ball(), sides[1].ball()
	return Prec(shortBits).Sub(positive, negative).widen(positive.upper().add(negative.upper()).mul(c.relative))
}
