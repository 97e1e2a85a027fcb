package poly

import (
	"math/big"
	"math/bits"
	"slices"
	"sync"

	"mpwalsh/mp/ball"
)

// wordLog is log2 of the bits in a word.
const wordLog = 5 + bits.UintSize/64

// partialSum is a signed integer in a buffer that is used again.
type partialSum struct {
	words          []big.Word // the magnitude, within buffer
	negative       bool
	inexact        bool // a bit has been dropped
	buffer, spare  []big.Word
	left, right, z big.Int // for long products
}

var partialSums = sync.Pool{New: func() any { return new(partialSum) }}

// realNumerator is plainNumerator for real p and z, with no shifts.
//
// The partial sum that z^k will multiply is kept in units of a whole number of
// words, the largest that is at most 2^(unit-k·reach). The point is aligned to
// words too, so truncating is slicing. Each step truncates the product and the
// coefficient by less than 1 unit each. As |z^k| ≤ 2^(k·reach), that reaches the
// result as less than 2·2^unit, and the n+1 steps as less than 2(n+1)·2^unit.
func (p Poly) realNumerator(z dyadic, unit int) ball.Ball {
	s := partialSums.Get().(*partialSum)
	defer partialSums.Put(s)
	s.words, s.negative, s.inexact = nil, false, false
	pointAt := z.exp >> wordLog
	point := new(big.Int).Lsh(z.re, uint(z.exp-pointAt<<wordLog)).Bits()
	at := 0 // the unit, in words
	for k := p.Degree(); k >= 0; k-- {
		next := (unit - k*z.reach) >> wordLog
		term, offset := p.terms[k].re.Bits(), -next
		if offset < 0 {
			term, offset = s.drop(term, next), 0
		}
		room := 0
		if len(term) > 0 {
			room = offset + len(term)
		}
		s.multiply(point, next-at-pointAt, room)
		s.negative = s.negative != (z.re.Sign() < 0)
		if len(term) > 0 {
			s.add(term, offset, p.terms[k].re.Sign() < 0)
		}
		for len(s.words) > 0 && s.words[len(s.words)-1] == 0 {
			s.words = s.words[:len(s.words)-1]
		}
		at = next
	}
	value := ball.New(s.z.SetBits(s.words), at<<wordLog)
	if s.negative {
		value = value.Neg()
	}
	if s.inexact {
		value = value.Widen(ball.Prec(32).Int(2 * len(p.terms)).Ldexp(unit))
	}
	return value
}

// drop returns x without its n lowest words.
func (s *partialSum) drop(x []big.Word, n int) []big.Word {
	n = min(n, len(x))
	for i := 0; i < n && !s.inexact; i++ {
		s.inexact = x[i] != 0
	}
	return x[n:]
}

// multiply multiplies by y and drops cut words, or appends -cut. It leaves more
// than room words, of which the highest is zero.
func (s *partialSum) multiply(y []big.Word, cut, room int) {
	x := s.words
	if len(x) == 0 {
		y, cut = nil, 0
	}
	length := len(x) + len(y)
	low, cut := max(-cut, 0), min(max(cut, 0), length)
	size := max(low+length, cut+room) + 1
	s.buffer, s.spare = slices.Grow(s.spare[:0], size)[:size], s.buffer
	clear(s.buffer)
	product := s.buffer[low : low+length]
	const longest = 12 // beyond it, math/big's loops repay their call
	if len(x) > longest {
		copy(product, s.z.SetBits(product[:0]).Mul(s.left.SetBits(x), s.right.SetBits(y)).Bits())
	} else {
		for j, factor := range y {
			product[j+len(x)] = addProduct(product[j:], x, uint(factor))
		}
	}
	s.words = s.drop(s.buffer, cut)
}

// addProduct adds x·y to the first len(x) words of z, and returns the carry.
func addProduct(z, x []big.Word, y uint) big.Word {
	var carry uint
	z = z[:len(x)]
	for i, word := range x {
		hi, lo := bits.Mul(uint(word), y)
		lo, c := bits.Add(lo, uint(z[i]), 0)
		hi, _ = bits.Add(hi, 0, c)
		lo, c = bits.Add(lo, carry, 0)
		carry, _ = bits.Add(hi, 0, c)
		z[i] = big.Word(lo)
	}
	return big.Word(carry)
}

// add adds ±term, moved up by offset words, for which multiply has left room.
func (s *partialSum) add(term []big.Word, offset int, negative bool) {
	var carry, word uint
	z, rest := s.words[offset:][:len(term)], s.words[offset+len(term):]
	if negative == s.negative {
		carry = addWords(z, term)
		for i := 0; carry != 0 && i < len(rest); i++ {
			word, carry = bits.Add(uint(rest[i]), 0, carry)
			rest[i] = big.Word(word)
		}
		return
	}
	carry = subWords(z, term)
	for i := 0; carry != 0 && i < len(rest); i++ {
		word, carry = bits.Sub(uint(rest[i]), 0, carry)
		rest[i] = big.Word(word)
	}
	if carry == 0 {
		return
	}
	// The term was the larger. Negate the two's complement: invert, and add 1.
	s.negative, z = negative, s.words
	for i := range z {
		z[i] = ^z[i]
	}
	for i := range z {
		if z[i]++; z[i] != 0 {
			break
		}
	}
}

// addWords adds x to z, of the same length.
func addWords(z, x []big.Word) (carry uint) {
	for ; len(x) >= 4 && len(z) >= 4; z, x = z[4:], x[4:] { // the carry stays in its flag
		a, c := bits.Add(uint(z[0]), uint(x[0]), carry)
		b, c := bits.Add(uint(z[1]), uint(x[1]), c)
		d, c := bits.Add(uint(z[2]), uint(x[2]), c)
		e, c := bits.Add(uint(z[3]), uint(x[3]), c)
		z[0], z[1], z[2], z[3], carry = big.Word(a), big.Word(b), big.Word(d), big.Word(e), c
	}
	for i, word := range x {
		a, c := bits.Add(uint(z[i]), uint(word), carry)
		z[i], carry = big.Word(a), c
	}
	return carry
}

// subWords subtracts x from z, of the same length.
func subWords(z, x []big.Word) (carry uint) {
	for ; len(x) >= 4 && len(z) >= 4; z, x = z[4:], x[4:] { // the carry stays in its flag
		a, c := bits.Sub(uint(z[0]), uint(x[0]), carry)
		b, c := bits.Sub(uint(z[1]), uint(x[1]), c)
		d, c := bits.Sub(uint(z[2]), uint(x[2]), c)
		e, c := bits.Sub(uint(z[3]), uint(x[3]), c)
		z[0], z[1], z[2], z[3], carry = big.Word(a), big.Word(b), big.Word(d), big.Word(e), c
	}
	for i, word := range x {
		a, c := bits.Sub(uint(z[i]), uint(word), carry)
		z[i], carry = big.Word(a), c
	}
	return carry
}
