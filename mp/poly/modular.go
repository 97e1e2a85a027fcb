package poly

import (
	"context"
	"math/big"
	"math/bits"
)

// field is arithmetic modulo a prime below 2^31 that is 1 mod 4, so that -1 has
// square roots.
type field uint64

func (f field) mul(a, b uint64) uint64 { return a * b % uint64(f) }
func (f field) add(a, b uint64) uint64 { return (a + b) % uint64(f) }
func (f field) sub(a, b uint64) uint64 { return (a + uint64(f) - b) % uint64(f) }

func (f field) pow(a, n uint64) uint64 {
	power := uint64(1)
	for ; n > 0; n >>= 1 {
		if n&1 == 1 {
			power = f.mul(power, a)
		}
		a = f.mul(a, a)
	}
	return power
}

func (f field) inverse(a uint64) uint64 { return f.pow(a, uint64(f)-2) }

// isPrime is the Miller-Rabin test to the bases 2, 7 and 61, which is exact for odd
// numbers from 63 to 2^32 (Jaeschke, 1993).
func (f field) isPrime() bool {
	last := uint64(f) - 1
	twos := bits.TrailingZeros64(last)
	for _, base := range []uint64{2, 7, 61} {
		x := f.pow(base, last>>twos)
		passes := x == 1
		for range twos {
			passes, x = passes || x == last, f.mul(x, x)
		}
		if !passes {
			return false
		}
	}
	return true
}

func (f field) reduce(x *big.Int) uint64 {
	var rest uint
	for words, i := x.Bits(), len(x.Bits())-1; i >= 0; i-- {
		_, rest = bits.Div(rest, uint(words[i]), uint(f))
	}
	if x.Sign() < 0 {
		return f.sub(0, uint64(rest))
	}
	return uint64(rest)
}

// imaginaryUnit returns a square root of -1. Half of all bases give one.
func (f field) imaginaryUnit() (root uint64) {
	for base := uint64(2); base < uint64(f) && f.mul(root, root) != uint64(f)-1; base++ {
		root = f.pow(base, uint64(f)/4)
	}
	return root
}

// gcdImage returns the real and imaginary parts of the gcd of two primitive
// polynomials, scaled to have p's leading coefficient, which makes the true gcd
// integral. It returns nil if this prime does not serve.
func (f field) gcdImage(ctx context.Context, p, q Poly) (re, im []uint64, err error) {
	lead := f.reduce(p.terms[p.Degree()].re)
	if lead == 0 || f.reduce(q.terms[q.Degree()].re) == 0 {
		return nil, nil, nil
	}
	unit := f.imaginaryUnit()
	first, err := f.monicGCD(ctx, f.image(p, unit), f.image(q, unit))
	second := first
	if err == nil && (!p.IsReal() || !q.IsReal()) {
		second, err = f.monicGCD(ctx, f.image(p, f.sub(0, unit)), f.image(q, f.sub(0, unit)))
	}
	if err != nil || len(first) != len(second) {
		return nil, nil, err
	}
	// The two images of a+bi are a ± b·unit.
	reScale, imScale := f.mul(lead, f.inverse(2)), f.mul(lead, f.inverse(f.mul(2, unit)))
	for k := range first {
		re = append(re, f.mul(f.add(first[k], second[k]), reScale))
		im = append(im, f.mul(f.sub(first[k], second[k]), imScale))
	}
	return re, im, nil
}

func (f field) image(p Poly, unit uint64) []uint64 {
	residues := make([]uint64, len(p.terms))
	for k, term := range p.terms {
		residues[k] = f.add(f.reduce(term.re), f.mul(f.reduce(term.im), unit))
	}
	return residues
}

// monicGCD is Euclid's algorithm. It overwrites a and b, whose last entries are not zero.
func (f field) monicGCD(ctx context.Context, a, b []uint64) ([]uint64, error) {
	for len(b) > 0 {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		inverse := f.inverse(b[len(b)-1])
		for len(a) >= len(b) {
			factor, offset := f.sub(0, f.mul(a[len(a)-1], inverse)), len(a)-len(b)
			for k, c := range b {
				a[offset+k] = (a[offset+k] + factor*c) % uint64(f)
			}
			for len(a) > 0 && a[len(a)-1] == 0 {
				a = a[:len(a)-1]
			}
		}
		a, b = b, a
	}
	inverse := f.inverse(a[len(a)-1])
	for k := range a {
		a[k] = f.mul(a[k], inverse)
	}
	return a, nil
}
