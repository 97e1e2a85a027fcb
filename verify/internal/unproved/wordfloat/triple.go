package wordfloat

import "math/bits"

// The products and sums of the kernels, unrolled for three words.

// tripleBits leaves a rounding bit, and one that stands for all below it.
const tripleBits = 190

// triple is ±0.abc·2^exp. Unless it is 0, the top bit of a is set.
type triple struct {
	a, b, c uint64
	exp     int32
	neg     bool
}

// load needs at most three words in x.
func (t *triple) load(x *Float) {
	n := uint64(x.n)
	t.a, t.b, t.c, t.exp, t.neg = x.m[0]&-min(n, 1), x.m[1]&-(n>>1), x.m[2]&-(n&(n>>1)), x.exp, x.neg
}

func (t *triple) float() (z Float) {
	if t.a != 0 {
		z.round([]uint64{t.a, t.b, t.c}, t.exp, t.neg, tripleBits)
	}
	return z
}

// rounder rounds triples to one precision of at most tripleBits.
type rounder struct {
	unit, keep [3]uint64 // the last bit that stays, and all that do
	bias       [3]uint64 // just under half a unit
}

func newRounder(prec uint) (r rounder) {
	for i := range uint(3) {
		r.keep[i] = ^(^uint64(0) >> (max(prec, 64*i) - 64*i))
		r.bias[i] = ^uint64(0) >> (max(prec+1, 64*i) - 64*i)
	}
	r.unit[(prec-1)>>6] = 1 << (-prec & 63)
	return r
}

// round sets the mantissa of z to abc rounded, where rest is not 0 if more bits follow.
func (r *rounder) round(z *triple, a, b, c, rest uint64) {
	odd := min(a&r.unit[0]|b&r.unit[1]|c&r.unit[2], 1)
	c, carry := bits.Add64(c|min(rest, 1), r.bias[2], odd)
	b, carry = bits.Add64(b, r.bias[1], carry)
	a, carry = bits.Add64(a, r.bias[0], carry)
	z.a, z.b, z.c, z.exp = a&r.keep[0]|carry<<63, b&r.keep[1], c&r.keep[2], z.exp+int32(carry)
}

// mulAdd returns x·y + def, of the mantissa of y, in four words.
func mulAdd(x uint64, y *triple, d, e, f uint64) (w0, w1, w2, w3 uint64) {
	h0, l0 := bits.Mul64(x, y.a)
	h1, l1 := bits.Mul64(x, y.b)
	h2, l2 := bits.Mul64(x, y.c)
	w2, carry := bits.Add64(l1, h2, 0)
	w1, carry = bits.Add64(l0, h1, carry)
	w0, _ = bits.Add64(h0, 0, carry)
	w3, carry = bits.Add64(l2, f, 0)
	w2, carry = bits.Add64(w2, e, carry)
	w1, carry = bits.Add64(w1, d, carry)
	w0, _ = bits.Add64(w0, 0, carry)
	return w0, w1, w2, w3
}

// mul multiplies z by y.
func (r *rounder) mul(z, y *triple) {
	a, b, c, f := mulAdd(z.c, y, 0, 0, 0)
	a, b, c, e := mulAdd(z.b, y, a, b, c)
	a, b, c, d := mulAdd(z.a, y, a, b, c)
	if a == 0 {
		*z = triple{}
		return
	}
	up := ^a >> 63 // the top bit of d need not move with the rest, as it is below the rounding bit
	z.exp, z.neg = z.exp+y.exp-int32(up), z.neg != y.neg
	r.round(z, a<<up|b>>63&up, b<<up|c>>63&up, c<<up, d|e|f)
}

// add adds y to z, in four words.
func (r *rounder) add(z, y *triple) {
	x, small := z, y
	if x.a == 0 || small.a != 0 && x.exp < small.exp {
		x, small = small, x
	}
	if small.a == 0 {
		*z = *x
		return
	}
	a, b, c, d := small.a, small.b, small.c, uint64(0)
	gap := min(uint(x.exp-small.exp), 256)
	opposed := x.neg != small.neg
	z.exp, z.neg = x.exp, x.neg
	for ; gap >= 64; gap -= 64 {
		a, b, c, d = 0, a, b, c|min(d, 1)
	}
	gap &= 63
	left := 63 - gap
	a, b, c, d = a>>gap, b>>gap|a<<1<<left, c>>gap|b<<1<<left, d>>gap|c<<1<<left|min(d<<1<<left, 1)
	var carry uint64
	if !opposed {
		c, carry = bits.Add64(x.c, c, 0)
		b, carry = bits.Add64(x.b, b, carry)
		if a, carry = bits.Add64(x.a, a, carry); carry != 0 {
			a, b, c, d, z.exp = a>>1|1<<63, b>>1|a<<63, c>>1|b<<63, d|c&1, z.exp+1
		}
		r.round(z, a, b, c, d)
		return
	}
	d, carry = bits.Sub64(0, d, 0)
	c, carry = bits.Sub64(x.c, c, carry)
	b, carry = bits.Sub64(x.b, b, carry)
	if a, carry = bits.Sub64(x.a, a, carry); carry != 0 { // the exponents are equal, so d is 0
		c, carry = bits.Sub64(0, c, 0)
		b, carry = bits.Sub64(0, b, carry)
		a, z.neg = -a-carry, !z.neg
	}
	if a|b|c|d == 0 {
		*z = triple{}
		return
	}
	for a == 0 {
		a, b, c, d, z.exp = b, c, d, 0, z.exp-64
	}
	up := uint(bits.LeadingZeros64(a)) & 63
	z.exp -= int32(up)
	r.round(z, a<<up|b>>1>>(63-up), b<<up|c>>1>>(63-up), c<<up|d>>1>>(63-up), d<<up)
}
