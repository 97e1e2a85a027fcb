package fixed

import (
	"math/big"
	"math/bits"
)

// This file multiplies by a number below 1 on machine words, without signs or allocation. That is
// several times as fast as math/big for the few words of most sums.

const topBit = 1 << (bits.UintSize - 1)

// offset is a complex integer. Each part has m words, lowest first, and is stored plus half of their
// range. The complement of such a part stands for its negative, less 1.
type offset struct{ re, im []uint }

// twos sets z to x modulo its range.
func twos(z []uint, x *big.Int) {
	clear(z)
	for i, word := range x.Bits()[:min(len(x.Bits()), len(z))] {
		z[i] = uint(word)
	}
	for i, borrow := 0, uint(0); i < len(z) && x.Sign() < 0; i++ {
		z[i], borrow = bits.Sub(0, z[i], borrow)
	}
}

// integer returns the value of one part.
func integer(x []uint) *big.Int {
	isNegative, words, borrow := x[len(x)-1] < topBit, make([]big.Word, len(x)), uint(0)
	for i, word := range x {
		if i == len(x)-1 {
			word ^= topBit
		}
		if isNegative {
			word, borrow = bits.Sub(0, word, borrow)
		}
		words[i] = big.Word(word)
	}
	z := new(big.Int).SetBits(words)
	if isNegative {
		z.Neg(z)
	}
	return z
}

// grow gives a part one more word, within its capacity.
func grow(x []uint) []uint {
	top := len(x) - 1
	x[top] ^= topBit
	return append(x, uint(int(x[top])>>(bits.UintSize-1))^topBit)
}

// add adds the low words of y to x.
func add(x, y []uint) {
	var carry uint
	for i, word := range y[:len(x)] {
		x[i], carry = bits.Add(x[i], word, carry)
	}
}

// fraction is a complex number whose parts are below 1 in size. Their words come highest first.
type fraction struct {
	x, y []uint // the sizes of the parts
	// signX and signY have all bits set for a negative part.
	signX, signY uint
	// bias is (x+y-1)/2 modulo 1, which the offsets add to a product.
	bias []uint
}

// set takes z·2^-shift, which must be below 2 in size, into 3m words of memory. It returns by how many
// units it has moved z towards 0, beyond the 2^(-m·W) by which it cuts each part.
func (f *fraction) set(z Complex, shift int, memory []uint, scratch *big.Int) (moved float64) {
	m := len(memory) / 3
	f.x, f.y, f.bias = memory[:m], memory[m:2*m], memory[2*m:]
	f.signX, f.signY = uint(z.re.Sign()>>1), uint(z.im.Sign()>>1)
	for side, part := range [2]*big.Int{z.re, z.im} {
		size, own := scratch.Abs(part), memory[side*m:][:m]
		if point := z.prec.Bits() + shift; size.BitLen() > point {
			moved += rough(size.SetBit(size, point, 0), 0)*up + 1
			size.Sub(size.Lsh(big.NewInt(1), uint(point)), big.NewInt(1))
		}
		if by := m*bits.UintSize - z.prec.Bits() - shift; by >= 0 {
			size.Lsh(size, uint(by))
		} else {
			size.Rsh(size, uint(-by))
		}
		clear(own)
		for i, word := range size.Bits() {
			own[m-1-i] = uint(word)
		}
	}
	var carry uint
	for i := m - 1; i >= 0; i-- {
		f.bias[i], carry = bits.Add(f.x[i], f.y[i], carry)
	}
	for i, word := range f.bias {
		f.bias[i], carry = word>>1|carry<<(bits.UintSize-1), word&1
	}
	f.bias[0] ^= topBit
	return moved
}

// stepError is the units by which multiply errs in size, for m words.
//
// In one part, the columns that dot leaves out sum to less than 2m. The two complements, the low words of x
// and y, those of the bias, and the last cut add less than 6.
func stepError(m int) float64 { return 1.5 * float64(2*m+6) }

// multiply sets z to s·f, which must be within its range. The two must not share memory.
func (z offset) multiply(s offset, f *fraction) {
	dot(z.re, s.re, s.im, f.signX, ^f.signY, f.x, f.y, f.bias)
	dot(z.im, s.re, s.im, f.signY, f.signX, f.y, f.x, f.bias)
}

// dot sets z to the high words of (a^flipA)·x + (b^flipB)·y, less the bias.
func dot(z, a, b []uint, flipA, flipB uint, x, y, bias []uint) {
	m := len(z)
	var low, middle, top, borrow uint
	for column := range m {
		a, b := a[column:m], b[column:m]
		x, y := x[:len(a)], y[:len(a)]
		for i := range a {
			var carry uint
			hi, lo := bits.Mul(a[i]^flipA, x[i])
			low, carry = bits.Add(low, lo, 0)
			middle, carry = bits.Add(middle, hi, carry)
			top, _ = bits.Add(top, 0, carry)
			hi, lo = bits.Mul(b[i]^flipB, y[i])
			low, carry = bits.Add(low, lo, 0)
			middle, carry = bits.Add(middle, hi, carry)
			top, _ = bits.Add(top, 0, carry)
		}
		if column > 0 {
			z[column-1], borrow = bits.Sub(low, bias[m-column], borrow)
		}
		low, middle, top = middle, top, 0
	}
	z[m-1] = low - bias[0] - borrow
}
