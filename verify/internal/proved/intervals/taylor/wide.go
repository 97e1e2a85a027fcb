package taylor

import (
	"math/big"
	"math/bits"
)

const wideBits = 320

// wide is an integer on five machine words. As a fraction, it is in units of 2^-320. The hot
// functions take the words singly, as the compiler keeps no struct of five in registers.
type wide struct{ w4, w3, w2, w1, w0 uint64 }

// times returns a·b/2^320, too low by less than 10: it leaves out five low words and four
// products below 1, and six that are far smaller. It is faster the shorter a is.
func times(a4, a3, a2, a1, a0 uint64, b *wide) (r4, r3, r2, r1, r0 uint64) {
	var c uint64
	low, _ := bits.Mul64(a0, b.w4)
	h4, l4 := bits.Mul64(a1, b.w4)
	h3, _ := bits.Mul64(a1, b.w3)
	r0, c = bits.Add64(l4, h3, 0)
	r1, _ = bits.Add64(h4, 0, c)
	r0, c = bits.Add64(r0, low, 0)
	r1, _ = bits.Add64(r1, 0, c)
	if a2|a3|a4 == 0 {
		return 0, 0, 0, r1, r0
	}
	h4, l4 = bits.Mul64(a2, b.w4)
	h3, l3 := bits.Mul64(a2, b.w3)
	h2, _ := bits.Mul64(a2, b.w2)
	r0, c = bits.Add64(r0, l3, 0)
	r1, c = bits.Add64(r1, l4, c)
	r2, _ = bits.Add64(h4, 0, c)
	r0, c = bits.Add64(r0, h2, 0)
	r1, c = bits.Add64(r1, h3, c)
	r2, _ = bits.Add64(r2, 0, c)
	if a3|a4 == 0 {
		return 0, 0, r2, r1, r0
	}
	h4, l4 = bits.Mul64(a3, b.w4)
	h3, l3 = bits.Mul64(a3, b.w3)
	h2, l2 := bits.Mul64(a3, b.w2)
	h1, _ := bits.Mul64(a3, b.w1)
	r0, c = bits.Add64(r0, l2, 0)
	r1, c = bits.Add64(r1, l3, c)
	r2, c = bits.Add64(r2, l4, c)
	r3, _ = bits.Add64(h4, 0, c)
	r0, c = bits.Add64(r0, h1, 0)
	r1, c = bits.Add64(r1, h2, c)
	r2, c = bits.Add64(r2, h3, c)
	r3, _ = bits.Add64(r3, 0, c)
	if a4 == 0 {
		return 0, r3, r2, r1, r0
	}
	h4, l4 = bits.Mul64(a4, b.w4)
	h3, l3 = bits.Mul64(a4, b.w3)
	h2, l2 = bits.Mul64(a4, b.w2)
	h1, l1 := bits.Mul64(a4, b.w1)
	h0, _ := bits.Mul64(a4, b.w0)
	r0, c = bits.Add64(r0, l1, 0)
	r1, c = bits.Add64(r1, l2, c)
	r2, c = bits.Add64(r2, l3, c)
	r3, c = bits.Add64(r3, l4, c)
	r4, _ = bits.Add64(h4, 0, c)
	r0, c = bits.Add64(r0, h0, 0)
	r1, c = bits.Add64(r1, h1, c)
	r2, c = bits.Add64(r2, h2, c)
	r3, c = bits.Add64(r3, h3, c)
	r4, _ = bits.Add64(r4, 0, c)
	return r4, r3, r2, r1, r0
}

// add wraps around.
func (a *wide) add(x4, x3, x2, x1, x0 uint64) {
	var c uint64
	a.w0, c = bits.Add64(a.w0, x0, 0)
	a.w1, c = bits.Add64(a.w1, x1, c)
	a.w2, c = bits.Add64(a.w2, x2, c)
	a.w3, c = bits.Add64(a.w3, x3, c)
	a.w4, _ = bits.Add64(a.w4, x4, c)
}

func (a wide) plus(b wide) wide {
	a.add(b.w4, b.w3, b.w2, b.w1, b.w0)
	return a
}

// negated is in two's complement.
func (a wide) negated() wide { return wide{^a.w4, ^a.w3, ^a.w2, ^a.w1, ^a.w0}.plus(wide{w0: 1}) }

func (a wide) shiftLeft(n int) wide {
	for ; n >= 64; n -= 64 {
		a = wide{a.w3, a.w2, a.w1, a.w0, 0}
	}
	return wide{a.w4<<n | a.w3>>(64-n), a.w3<<n | a.w2>>(64-n), a.w2<<n | a.w1>>(64-n), a.w1<<n | a.w0>>(64-n), a.w0 << n}
}

// over rounds down.
func (a wide) over(n uint64) (q wide) {
	var rest uint64
	q.w4, rest = bits.Div64(0, a.w4, n)
	q.w3, rest = bits.Div64(rest, a.w3, n)
	q.w2, rest = bits.Div64(rest, a.w2, n)
	q.w1, rest = bits.Div64(rest, a.w1, n)
	q.w0, _ = bits.Div64(rest, a.w0, n)
	return q
}

// signed is a magnitude with a sign bit.
type signed struct {
	wide
	sign uint64
}

// split reads two's complement.
func (a wide) split() signed {
	if a.w4>>63 == 1 {
		return signed{a.negated(), 1}
	}
	return signed{a, 0}
}

// fractionOf takes a fraction of at most 320 bits, in that many words.
func fractionOf(x *big.Int, words int) signed {
	var w [5]uint64
	for i, word := range x.Bits() {
		at := wideBits - (words-i)*bits.UintSize
		w[at/64] |= uint64(word) << (at % 64)
	}
	return signed{wide{w[4], w[3], w[2], w[1], w[0]}, uint64(x.Sign()) >> 63}
}

// store sets z to x/2^shift, cut towards zero.
func (x signed) store(z *big.Int, shift uint) *big.Int {
	words := z.Bits()[:0]
	for _, w := range [5]uint64{x.w0, x.w1, x.w2, x.w3, x.w4} {
		for at := 0; at < 64; at += bits.UintSize {
			words = append(words, big.Word(w>>at))
		}
	}
	if z.Rsh(z.SetBits(words), shift); x.sign != 0 {
		z.Neg(z)
	}
	return z
}
