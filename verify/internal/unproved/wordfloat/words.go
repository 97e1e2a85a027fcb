package wordfloat

import (
	"math/big"
	"math/bits"
)

const (
	maxWords = 8
	maxBits  = 64 * maxWords
	// maxExp bounds an operand's exponent, so that no result comes near math/big's limits.
	maxExp = 1 << 28
)

// Float is ±0.m·2^exp, or a number of mp.Big that does not fit that. The zero value is 0.
type Float struct {
	m    [maxWords]uint64 // highest word first, with its top bit set
	wide *big.Float
	exp  int32
	n    uint8 // the words in use; the rest are not read
	neg  bool
	long bool // the number is wide, which is nil for NaN
}

func (z *Float) fits() bool { return !z.long && -maxExp < z.exp && z.exp < maxExp }

// The operations below take operands that fit and at most maxBits bits, and round to
// nearest even. The receiver may be an operand.

// round sets z to ±0.m·2^exp. The top bit of m is set. A last bit of 1 may stand for
// anything further below, if it is past the rounding bit.
func (z *Float) round(m []uint64, exp int32, neg bool, prec uint) {
	n := len(m)
	if last := int(prec-1) >> 6; uint(n)*64 > prec {
		unit := uint64(1) << (-prec & 63)
		var rest uint64 // the bits that go, from the top
		next := last + 1
		if unit == 1 {
			rest = m[next]
			next++
		} else {
			rest = m[last] << (prec & 63)
		}
		for _, word := range m[next:] {
			rest |= min(word, 1)
		}
		n = last + 1
		word := m[last] &^ (unit - 1)
		_, up := bits.Add64(rest|word>>(-prec&63)&1, 1<<63-1, 0)
		var carry uint64
		m[last], carry = bits.Add64(word, unit&-up, 0)
		for i := last - 1; i >= 0 && carry != 0; i-- {
			m[i], carry = bits.Add64(m[i], 0, carry)
		}
		if carry != 0 {
			m[0], exp = 1<<63, exp+1
		}
	}
	for n > 1 && m[n-1] == 0 {
		n--
	}
	for i := range n {
		z.m[i] = m[i]
	}
	z.exp, z.n, z.neg = exp, uint8(n), neg
}

func (z *Float) clear() { z.exp, z.n, z.neg = 0, 0, false }

func (z *Float) set(x *Float, neg bool, prec uint) {
	if m := x.m; x.n == 0 {
		z.clear()
	} else {
		z.round(m[:x.n], x.exp, neg, prec)
	}
}

// below reports whether the mantissa of z is less than that of y.
func (z *Float) below(y *Float) bool {
	for i := range min(z.n, y.n) {
		if z.m[i] != y.m[i] {
			return z.m[i] < y.m[i]
		}
	}
	return z.n < y.n
}

// smaller reports whether |z| < |y|, for numbers that are not 0.
func (z *Float) smaller(y *Float) bool { return z.exp < y.exp || z.exp == y.exp && z.below(y) }

// add sets z to x+y, or to x-y. With a word to spare, bits of the smaller term are
// lost only where at most one bit cancels.
func (z *Float) add(x, y *Float, subtract bool, prec uint) {
	neg, otherNeg := x.neg, y.neg != subtract
	if x.n == 0 || y.n != 0 && x.smaller(y) {
		x, y, neg, otherNeg = y, x, otherNeg, neg
	}
	if y.n == 0 {
		z.set(x, neg, prec)
		return
	}
	var buffer [2*maxWords + 2]uint64
	size := max(int(x.n), int(y.n), int(prec+63)>>6) + 1
	whole, part := min(int(x.exp-y.exp)>>6, size), uint(x.exp-y.exp)&63
	var spill uint64
	for i, word := range y.m[:y.n] {
		buffer[whole+i], spill = spill|word>>part, word<<1<<(63-part)
	}
	buffer[whole+int(y.n)] = spill
	for i := size; i <= whole+int(y.n); i++ {
		buffer[size-1] |= min(buffer[i], 1)
	}
	m, exp := buffer[:size], x.exp
	var carry uint64
	if neg == otherNeg {
		for i := int(x.n) - 1; i >= 0; i-- {
			m[i], carry = bits.Add64(x.m[i], m[i], carry)
		}
		if carry != 0 {
			for i, word := range m {
				m[i], carry = carry<<63|word>>1, word&1
			}
			m[size-1] |= carry
			exp++
		}
		z.round(m, exp, neg, prec)
		return
	}
	for i := size - 1; i >= int(x.n); i-- {
		m[i], carry = bits.Sub64(0, m[i], carry)
	}
	for i := int(x.n) - 1; i >= 0; i-- {
		m[i], carry = bits.Sub64(x.m[i], m[i], carry)
	}
	for len(m) > 0 && m[0] == 0 {
		m, exp = m[1:], exp-64
	}
	if len(m) == 0 {
		z.clear()
		return
	}
	z.round(m, exp-normalize(m), neg, prec)
}

// normalize shifts m until its top bit is set, and returns how far. m[0] is not 0.
func normalize(m []uint64) int32 {
	zeros := uint(bits.LeadingZeros64(m[0])) & 63
	if zeros != 0 {
		var spill uint64
		for i := len(m) - 1; i >= 0; i-- {
			m[i], spill = m[i]<<zeros|spill, m[i]>>(-zeros&63)
		}
	}
	return int32(zeros)
}

func (z *Float) mul(x, y *Float, prec uint) {
	if x.n == 0 || y.n == 0 {
		z.clear()
		return
	}
	var buffer [2 * maxWords]uint64
	factor := y.m[:y.n]
	for i := int(x.n) - 1; i >= 0; i-- {
		row, word := buffer[i+1:][:len(factor)], x.m[i]
		var carry uint64
		for j := len(factor) - 1; j >= 0; j-- {
			hi, lo := bits.Mul64(word, factor[j])
			lo, c := bits.Add64(lo, row[j], 0)
			hi, _ = bits.Add64(hi, 0, c)
			row[j], c = bits.Add64(lo, carry, 0)
			carry, _ = bits.Add64(hi, 0, c)
		}
		buffer[i] = carry
	}
	m, up := buffer[:x.n+y.n], ^buffer[0]>>63
	var spill uint64
	for i := len(m) - 1; i >= 0; i-- { // a branch on up would be mispredicted
		m[i], spill = m[i]<<up|spill, m[i]>>63&up
	}
	z.round(m, x.exp+y.exp-int32(up), x.neg != y.neg, prec)
}

// quo is long division by a y that is not 0. A digit's estimate from the top words is
// at most 2 too high (Knuth, Theorem 4.3.1 B).
func (z *Float) quo(x, y *Float, prec uint) {
	if x.n == 0 {
		z.clear()
		return
	}
	var rest [2*maxWords + 2]uint64
	var quotient [maxWords + 1]uint64
	exp, halve := x.exp-y.exp, uint(0)
	if !x.below(y) { // the quotient is to be in [½, 1)
		exp, halve = exp+1, 1
	}
	for i, word := range x.m[:x.n] {
		rest[i] |= word >> halve
		rest[i+1] = word << 1 << (63 - halve)
	}
	divisor, m := y.m[:y.n], quotient[:(prec+65)>>6]
	for i := range m {
		digit, row := ^uint64(0), rest[i+1:][:len(divisor)]
		if rest[i] < divisor[0] {
			digit, _ = bits.Div64(rest[i], row[0], divisor[0])
		}
		var carry uint64
		for j := len(divisor) - 1; j >= 0; j-- {
			hi, lo := bits.Mul64(digit, divisor[j])
			lo, c := bits.Add64(lo, carry, 0)
			hi, _ = bits.Add64(hi, 0, c)
			row[j], c = bits.Sub64(row[j], lo, 0)
			carry, _ = bits.Add64(hi, 0, c)
		}
		top := rest[i] - carry
		for tries := 0; tries < 2 && top != 0; tries++ { // the rest is negative
			carry = 0
			for j := len(divisor) - 1; j >= 0; j-- {
				row[j], carry = bits.Add64(row[j], divisor[j], carry)
			}
			digit, top = digit-1, top+carry
		}
		m[i] = digit
	}
	for _, word := range rest[len(m):max(len(m)+len(divisor), int(x.n)+1)] {
		m[len(m)-1] |= min(word, 1)
	}
	z.round(m, exp, x.neg != y.neg, prec)
}
