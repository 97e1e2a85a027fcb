package ball

import (
	"math"
	"math/big"
	"math/bits"
)

// mag is a nonnegative bound man·2^exp, with man 0 or in [2^31, 2^32). Its
// arithmetic is on integers, so it is the same on every processor, and its
// exponent is wide: beyond ±maxExp an upper bound becomes infinite or stays at
// the least mag, never zero.
type mag struct {
	man uint64
	exp int
}

const (
	magBits = 32
	// maxExp bounds the exponent of a finite ball, and the length of its mantissa.
	// With maxPrec, it lets an int hold a sum of several such numbers, also on 32 bits.
	maxExp  = math.MaxInt >> 3
	maxPrec = min(1<<30, maxExp)
)

var infinite = mag{1 << (magBits - 1), 2 * maxExp}

// rounding is the direction of a bound.
type rounding bool

const (
	down rounding = false
	up   rounding = true
)

// newMag rounds man·2^exp.
func newMag(man uint64, exp int, dir rounding) mag {
	if man == 0 {
		return mag{}
	}
	shift := bits.Len64(man) - magBits
	m := mag{exp: exp + shift}
	if shift <= 0 {
		m.man = man << -shift
	} else if m.man = man >> shift; dir == up && m.man<<shift != man {
		if m.man++; m.man == 1<<magBits {
			m = mag{m.man >> 1, m.exp + 1}
		}
	}
	switch {
	case m.exp > maxExp && dir == up:
		return infinite
	case m.exp < -maxExp && dir == down:
		return mag{}
	}
	m.exp = min(max(m.exp, -maxExp), maxExp)
	return m
}

func pow2(exp int) mag { return newMag(1, exp, up) }

// magOf bounds |man|·2^exp.
func magOf(man *big.Int, exp int, dir rounding) mag {
	head, shift := leadingBits(man, 62)
	if dir == up && shift > 0 && man.TrailingZeroBits() < uint(shift) {
		head++
	}
	return newMag(head, exp+shift, dir)
}

// leadingBits returns head = floor(|x|/2^shift), which has at most n ≤ 64 bits.
func leadingBits(x *big.Int, n int) (head uint64, shift int) {
	shift = max(0, x.BitLen()-n)
	words := x.Bits()
	for i := shift / bits.UintSize; i < len(words); i++ {
		if offset := i*bits.UintSize - shift; offset < 0 {
			head |= uint64(words[i]) >> -offset
		} else {
			head |= uint64(words[i]) << offset
		}
	}
	return head, shift
}

func (m mag) isZero() bool     { return m.man == 0 }
func (m mag) isInfinite() bool { return m.exp > maxExp }

func (m mag) less(n mag) bool {
	if m.isZero() || n.isZero() || m.exp == n.exp {
		return m.man < n.man
	}
	return m.exp < n.exp
}

// add bounds m+n above.
func (m mag) add(n mag) mag {
	if m.less(n) {
		m, n = n, m
	}
	if n.isZero() || m.isInfinite() {
		return m
	}
	if apart := m.exp - n.exp; apart < magBits {
		return newMag(m.man<<apart+n.man, n.exp, up) // below 2^63 + 2^32
	}
	return newMag(m.man+1, m.exp, up) // n < 2^m.exp
}

// sub bounds max(m-n, 0) below, for a finite m.
func (m mag) sub(n mag) mag {
	switch apart := m.exp - n.exp; {
	case n.isZero():
		return m
	case !n.less(m):
		return mag{}
	case apart < magBits:
		return newMag(m.man<<apart-n.man, n.exp, down)
	}
	return newMag(m.man-1, m.exp, down) // n < 2^m.exp
}

// mul bounds m·n above. Infinity absorbs zero: it stands for "undefined" too.
func (m mag) mul(n mag) mag {
	if m.isInfinite() || n.isInfinite() {
		return infinite
	}
	return newMag(m.man*n.man, m.exp+n.exp, up)
}

// quo bounds m/n above, for a finite n.
func (m mag) quo(n mag) mag {
	if m.isInfinite() || n.isZero() {
		return infinite
	}
	if m.isZero() {
		return m
	}
	return newMag(m.man<<magBits/n.man+1, m.exp-n.exp-magBits, up)
}
