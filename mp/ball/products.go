package ball

import (
	"encoding/binary"
	"math/bits"
)

// Products prepares [Prec.Product] for many x, with the power of two multiplied in.
// Up to 250 bits it uses machine words. Each factor may then be off by 2^-251 of the
// largest point, which is less than rounding that point would do.
func (p Prec) Products(points []Ball, counts []int) func(x Ball) Ball {
	kernel := newShortProduct(p, points, counts)
	return func(x Ball) Ball {
		if product, ok := kernel.at(x); ok {
			return product
		}
		return p.Ldexp(p.Product(x, points, counts))
	}
}

// shortProduct holds each point, as often as it counts, on a grid of 256-bit integers.
//
// A point and x are each within 2 steps of their integers. If the difference of those
// has z leading zeros, it is at least 2^(255-z), so the true factor is 1+δ times as
// large with |δ| ≤ 2^(z-253). Two mantissas in [2^255, 2^256) have a product of at least
// 2^254 units of 2^256, and mulHigh loses less than 8 of those, which is another factor
// 1+δ with δ < 2^-250. So the |δ| sum to at most S = Σ (2^z+8)·2^-253, which is below 1,
// and the relative error is at most exp(S)-1 ≤ S+S².
type shortProduct struct {
	prec   Prec
	grid   int // log2 of the step
	points []words
}

// These bounds keep Σ (2^z+8) within 64 bits, and the exponent within 28.
const (
	mostFactors = 1 << 15
	mostZeros   = 47
	widestGrid  = 1 << 12
)

// newShortProduct returns nil for data that the kernel does not serve.
func newShortProduct(p Prec, points []Ball, counts []int) *shortProduct {
	if p > 250 || counts != nil && len(counts) != len(points) {
		return nil
	}
	top := -widestGrid
	for k := range points {
		top = max(top, points[k].Log2())
	}
	if top > widestGrid {
		return nil
	}
	c := &shortProduct{prec: p, grid: top - 254, points: make([]words, 0, len(points))}
	for k := range points {
		count := 1
		if counts != nil {
			count = counts[k]
		}
		at, ok := place(&points[k], c.grid)
		if !ok || count < 1 || count > min(64, mostFactors-len(c.points)) {
			return nil
		}
		for range count {
			c.points = append(c.points, at)
		}
	}
	return c
}

// at reports false for an x that is wide, far out, or too near a point.
func (c *shortProduct) at(x Ball) (Ball, bool) {
	if c == nil {
		return undefined, false
	}
	here, ok := place(&x, c.grid)
	if !ok {
		return undefined, false
	}
	var a0, a1, a2, a3, sign, loss uint64 = 0, 0, 0, 1 << 63, 0, 0
	exp := -255
	for k := range c.points {
		d0, d1, d2, d3, negative := distance(&here, &c.points[k])
		sign ^= negative
		z := uint(bits.LeadingZeros64(d3))
		if z > mostZeros {
			return undefined, false
		}
		loss += 1<<z + 8
		a0, a1, a2, a3 = mulHigh(a0, a1, a2, a3, d0<<z, shiftIn(d1, d0, z), shiftIn(d2, d1, z), shiftIn(d3, d2, z))
		s := uint(bits.LeadingZeros64(a3))
		a0, a1, a2, a3 = a0<<s, shiftIn(a1, a0, s), shiftIn(a2, a1, s), shiftIn(a3, a2, s)
		exp += c.grid + 256 - int(z+s)
	}
	relative := newMag(loss, -253, up)
	product := words{a0, a1, a2, a3}.ball(exp)
	product.rad = product.upper().mul(relative.add(relative.mul(relative)))
	if sign == 1 {
		product = product.Neg()
	}
	return c.prec.finish(&product), true
}

// mulHigh returns a·b/2^256, too low by less than 8. It leaves out the low words of the
// four a_i·b_j with i+j = 3 and the three products with i+j = 2, each less than 1, and
// the lower products, which together are less than 1.
func mulHigh(a0, a1, a2, a3, b0, b1, b2, b3 uint64) (c0, c1, c2, c3 uint64) {
	c0, _ = bits.Mul64(a0, b3)

	h, _ := bits.Mul64(a1, b2)
	c1, l := bits.Mul64(a1, b3)
	c0, carry := bits.Add64(c0, h, 0)
	c1, _ = bits.Add64(c1, 0, carry)
	c0, carry = bits.Add64(c0, l, 0)
	c1, c2 = bits.Add64(c1, 0, carry)

	h, _ = bits.Mul64(a2, b1)
	h1, l := bits.Mul64(a2, b2)
	h2, l1 := bits.Mul64(a2, b3)
	c0, carry = bits.Add64(c0, h, 0)
	c1, carry = bits.Add64(c1, h1, carry)
	c2, c3 = bits.Add64(c2, h2, carry)
	c0, carry = bits.Add64(c0, l, 0)
	c1, carry = bits.Add64(c1, l1, carry)
	c2, carry = bits.Add64(c2, 0, carry)
	c3 += carry

	h, _ = bits.Mul64(a3, b0)
	h1, l = bits.Mul64(a3, b1)
	h2, l1 = bits.Mul64(a3, b2)
	h3, l2 := bits.Mul64(a3, b3)
	c0, carry = bits.Add64(c0, h, 0)
	c1, carry = bits.Add64(c1, h1, carry)
	c2, carry = bits.Add64(c2, h2, carry)
	c3, _ = bits.Add64(c3, h3, carry)
	c0, carry = bits.Add64(c0, l, 0)
	c1, carry = bits.Add64(c1, l1, carry)
	c2, carry = bits.Add64(c2, l2, carry)
	return c0, c1, c2, c3 + carry
}

// ball returns exactly a·2^exp.
func (a words) ball(exp int) Ball {
	var raw [32]byte
	for i, word := range a {
		binary.BigEndian.PutUint64(raw[24-8*i:], word)
	}
	x := Ball{exp: exp}
	x.man.SetBytes(raw[:])
	return x
}
