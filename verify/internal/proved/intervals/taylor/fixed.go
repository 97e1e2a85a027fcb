package taylor

import (
	"math"
	"math/big"
	"math/bits"
)

// fixed multiplies integers by fractions, without allocating. A fraction is below 1 in size,
// and is an integer in units of its last word.
type fixed struct {
	words         int // of a fraction
	head, product big.Int
}

// withoutWords points z at |x| less its n lowest words.
func withoutWords(z, x *big.Int, n int) *big.Int {
	words := x.Bits()
	return z.SetBits(words[min(n, len(words)):])
}

// scale sets z to x·fraction, within 2. It skips the words of the fraction that add less than
// 1, and cuts the product towards zero.
func (f *fixed) scale(z, x, fraction *big.Int) {
	negative := x.Sign()*fraction.Sign() < 0
	kept := min(f.words, len(x.Bits()))
	f.product.Mul(x, withoutWords(&f.head, fraction, f.words-kept))
	words := f.product.Bits()
	if z.SetBits(append(z.Bits()[:0], words[min(kept, len(words)):]...)); negative {
		z.Neg(z)
	}
}

// integers returns zeros that hold that many bits without growing, unless they are long.
func integers(count, length int) []big.Int {
	xs, room := make([]big.Int, count), length/bits.UintSize+3
	if length <= 1024 {
		store := make([]big.Word, count*room)
		for i := range xs {
			xs[i].SetBits(store[i*room : i*room : (i+1)*room])
		}
	}
	return xs
}

// roughly returns x·2^exp from its leading words.
func roughly(x *big.Int, exp int) (sum float64) {
	words := x.Bits()
	for i := max(len(words)-3, 0); i < len(words); i++ {
		sum += math.Ldexp(float64(words[i]), i*bits.UintSize+exp)
	}
	return sum * float64(x.Sign())
}

// divider divides by small integers, towards zero.
type divider struct{ divisor, rest big.Int }

func (d *divider) quo(z, x *big.Int, n int) *big.Int {
	z.QuoRem(x, d.divisor.SetInt64(int64(n)), &d.rest)
	return z
}

// product multiplies integers, of which it keeps the leading words. Each factor loses a
// relative 2^-(words·UintSize) at most twice.
type product struct {
	words, dropped int
	value          []big.Word
	left, right    big.Int
	full           big.Int
}

func (p *product) times(x *big.Int) {
	drop := max(len(x.Bits())-p.words-1, 0)
	words := p.full.Mul(p.left.SetBits(p.value), withoutWords(&p.right, x, drop)).Bits()
	excess := max(len(words)-p.words-1, 0)
	p.value, p.dropped = append(p.value[:0], words[excess:]...), p.dropped+drop+excess
}
