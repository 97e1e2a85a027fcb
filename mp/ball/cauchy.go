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
		if sum, squares, ok := kernel.at(x, true); ok {
			return sum, squares
		}
		return p.plainCauchy(x, points, weights)
	}
}

// CauchySums is [Prec.Cauchy] without the squares, which cost more than the sum.
func (p Prec) CauchySums(points, weights []Ball) func(x Ball) Ball {
	kernel := newShortCauchy(p, points, weights)
	return func(x Ball) (sum Ball) {
		if sum, _, ok := kernel.at(x, false); ok {
			return sum
		}
		if !x.Finite() || len(weights) != len(points) {
			return undefined
		}
		for k, point := range points {
			sum = p.Add(sum, p.Quo(weights[k], p.Sub(x, point)))
		}
		return sum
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
// 128-bit mantissas.
//
// In units of 2^-127, the relative errors of an inverse are at most: 1/8 from the grid,
// as a point and x are each within 2 steps of their integers and at least 2^132
// steps apart; 1 from cutting their difference to 128 bits; and 7 from reciprocal.
// A term adds 1 from cutting the weight, and 2 from cutting its product, which is about
// 2^126 or more. The square's term adds 8⅛ for the second inverse, and 4 for its product.
// Summing loses less than 2^-150 of the largest term. All that is below 24 units. With
// a relative radius r ≤ ¼ in the weights, 2^-122 + 2r of Σ|term| bounds the error.
type shortCauchy struct {
	poles    []pole
	grid     int // log2 of the step
	relative mag
}

type pole struct {
	at       words
	hi, lo   uint64 // the weight's mantissa, in [2^127, 2^128)
	exp      int
	negative uint64 // 0 or 1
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

// place returns x in steps of 2^grid, in two's complement, if it is within 2 steps of that
// and small enough that no difference overflows.
func place(x *Ball, grid int) (at words, ok bool) {
	if x.Log2() > grid+254 || !x.rad.less(pow2(grid)) {
		return at, false
	}
	if at = wordsOf(x, grid); x.man.Sign() < 0 {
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
		at, ok := place(&points[k], c.grid)
		if !ok || top > maxExp/4 || weight.Accuracy() < 4 || weight.IsZero() || max(weight.top(), -weight.top()) > maxExp/4 {
			return nil
		}
		if relative := weight.rad.quo(magOf(&weight.man, weight.exp, down)); c.relative.less(relative) {
			c.relative = relative
		}
		mantissa := wordsOf(weight, weight.top()-128)
		c.poles = append(c.poles, pole{at, mantissa[1], mantissa[0], weight.top() - 128, uint64(1-weight.man.Sign()) / 2})
	}
	c.relative = c.relative.add(c.relative).add(pow2(-122))
	return c
}

func (c *shortCauchy) at(x Ball, withSquares bool) (sum, squares Ball, ok bool) {
	if c == nil {
		return sum, squares, false
	}
	here, ok := place(&x, c.grid)
	if !ok {
		return sum, squares, false
	}
	var sums, squareSums [2]accumulator // of the positive and the negative terms
	for k := range c.poles {
		pole := &c.poles[k]
		d0, d1, d2, d3, side := distance(&here, &pole.at)
		exp := c.grid + 128
		if d3 == 0 {
			if d2 < 1<<4 {
				return sum, squares, false
			}
			d1, d2, d3, exp = d0, d1, d2, exp-64
		}
		zeros := uint(bits.LeadingZeros64(d3))
		exp -= int(zeros) // the difference is its leading 128 bits times 2^exp
		rHi, rLo := reciprocal(shiftIn(d3, d2, zeros), shiftIn(d2, d1, zeros))
		hi, lo := upperHalf(pole.hi, pole.lo, rHi, rLo)
		sums[(side^pole.negative)&1].add(hi, lo, pole.exp-exp-127)
		if withSquares {
			hi, lo = upperHalf(hi, lo, rHi, rLo)
			squareSums[pole.negative&1].add(hi, lo, pole.exp-2*exp-254)
		}
	}
	return c.total(sums), c.total(squareSums), true
}

// distance returns |a-b|, and 1 if a < b.
func distance(a, b *words) (d0, d1, d2, d3, negative uint64) {
	d0, borrow := bits.Sub64(a[0], b[0], 0)
	d1, borrow = bits.Sub64(a[1], b[1], borrow)
	d2, borrow = bits.Sub64(a[2], b[2], borrow)
	d3, _ = bits.Sub64(a[3], b[3], borrow)
	if negative = d3 >> 63; negative == 1 {
		d0, borrow = bits.Sub64(0, d0, 0)
		d1, borrow = bits.Sub64(0, d1, borrow)
		d2, borrow = bits.Sub64(0, d2, borrow)
		d3, _ = bits.Sub64(0, d3, borrow)
	}
	return d0, d1, d2, d3, negative
}

// shiftIn returns the high word of (hi,lo)·2^n, for n < 64.
func shiftIn(hi, lo uint64, n uint) uint64 { return hi<<(n&63) | lo>>1>>(^n&63) }

// reciprocal returns 2^255/d, too low by less than 7, for d ≥ 2^127.
//
// The numerator (2^127-1)·2^128 loses at most 2. It has the exact first digit q and a rest
// e < d, so the second digit is e·2^64/d. Taking e·q/2^127 for that loses less than
// e/2^127·(1+2^-63) ≤ 2, and the low word of e loses less than 2, and the cut less than 1.
func reciprocal(dHi, dLo uint64) (hi, lo uint64) {
	q, rest, _ := divideStep(1<<63-1, 1<<64-1, dHi, dLo)
	hi, lo = bits.Mul64(rest, q)
	return q, hi<<1 | lo>>63
}

// upperHalf returns floor(a·b/2^128).
func upperHalf(aHi, aLo, bHi, bLo uint64) (hi, lo uint64) {
	low, _ := bits.Mul64(aLo, bLo)
	leftHi, leftLo := bits.Mul64(aHi, bLo)
	rightHi, rightLo := bits.Mul64(aLo, bHi)
	hi, lo = bits.Mul64(aHi, bHi)
	low, carry := bits.Add64(low, leftLo, 0)
	lo, carry = bits.Add64(lo, leftHi, carry)
	hi, _ = bits.Add64(hi, 0, carry)
	_, carry = bits.Add64(low, rightLo, 0)
	lo, carry = bits.Add64(lo, rightHi, carry)
	hi, _ = bits.Add64(hi, 0, carry)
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
	for range 2 { // without a branch, which could not be predicted
		negative := uint64(int64(top) >> 63)
		restLo, carry = bits.Add64(restLo, dLo&negative, 0)
		restHi, carry = bits.Add64(restHi, dHi&negative, carry)
		q, top = q+negative, top+carry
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
	var t0, t1, t2, carry uint64
	if n := uint(a.exp - exp); n < 64 {
		t0, t1, t2 = lo<<1<<(^n&63), lo>>n|hi<<1<<(^n&63), hi>>n
	} else {
		term := words{0, lo, hi, 0}.shiftRight(int(n))
		t0, t1 = term[0], term[1]
	}
	a.total[0], carry = bits.Add64(a.total[0], t0, 0)
	a.total[1], carry = bits.Add64(a.total[1], t1, carry)
	a.total[2], carry = bits.Add64(a.total[2], t2, carry)
	a.total[3], _ = bits.Add64(a.total[3], 0, carry)
}

func (a *accumulator) ball() Ball { return a.total.ball(a.exp - 64) }

func (c *shortCauchy) total(sides [2]accumulator) Ball {
	positive, negative := sides[0].ball(), sides[1].ball()
	return Prec(shortBits).Sub(positive, negative).widen(positive.upper().add(negative.upper()).mul(c.relative))
}
