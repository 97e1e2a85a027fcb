package fixed

import (
	"math/big"
	"math/bits"
	"slices"
)

// Whole is the unit of a share.
const Whole = 1 << 16

// Blend returns the coefficients of t^0 … t^n in Σ terms[p-1]·K^p, where K = (1-σ)/(1-σ·t) and
// σ = share/Whole is between 0 and 1.
//
// It is Horner's rule, and a product with K takes weighted means of neighbours. So no number and no error
// grows, and a coefficient gathers less than 1.5 units from each of the cuts on a way to it.
func (p Prec) Blend(terms []Complex, share uint, n int) []Complex {
	var total, size big.Int
	rad := 1.5 * float64(len(terms)+n)
	for _, c := range terms {
		total.Add(total.Add(&total, size.Abs(c.re)), size.Abs(c.im))
		rad = (rad + c.rad) * up
	}
	m, weight := (max(total.BitLen(), 30)+2)/bits.UintSize+1, share<<(bits.UintSize-16)
	zero, term := make([]uint, m), make([]uint, m)
	zero[m-1] = topBit
	sums := [2][]uint{slices.Repeat(zero, n+1), slices.Repeat(zero, n+1)}
	for _, c := range slices.Backward(terms) {
		for side, part := range [2]*big.Int{c.re, c.im} {
			twos(term, part)
			add(sums[side][:m], term)
			before := zero
			for x := range slices.Chunk(sums[side], m) {
				mean(x, before, weight)
				before = x
			}
		}
	}
	all := make([]Complex, n+1)
	for i := range all {
		all[i] = p.with(integer(sums[0][i*m:][:m]), integer(sums[1][i*m:][:m]), rad)
	}
	return all
}

// mean moves x towards y by a weight that is not 0, in units of 2^-W, and rounds down.
func mean(x, y []uint, weight uint) {
	var high uint
	for i, word := range y[:len(x)] {
		hi, lo := bits.Mul(x[i], -weight)
		otherHi, otherLo := bits.Mul(word, weight)
		lo, carry := bits.Add(lo, otherLo, 0)
		hi += otherHi + carry
		lo, carry = bits.Add(lo, high, 0)
		if high = hi + carry; i > 0 {
			x[i-1] = lo
		}
	}
	x[len(x)-1] = high
}
