package exact

import (
	"math/big"
	"slices"
)

// This file proves sums of cosines of rational multiples of π to be 0, whatever else multiplies them.

// roots is Σ c_k·ζ^k, for ζ = exp(2πi/order).
type roots map[int64]*big.Rat

func (r roots) add(k int64, c *big.Rat) {
	if old := r[k]; old != nil {
		c = new(big.Rat).Add(old, c)
	}
	if r[k] = c; c.Sign() == 0 {
		delete(r, k)
	}
}

// maxRootWork bounds the order of ζ, and the terms that one test makes.
const maxRootWork = 1 << 18

// asCosine writes a factor as (scale·cos(π·angle))^count, if it is a whole power of such a cosine, or √2 or √3.
func (f factor) asCosine() (angle, scale *big.Rat, count int64) {
	switch {
	case f.kind == cosPi && f.power.IsInt() && f.power.Sign() > 0 && f.power.Num().BitLen() < 10:
		return f.arg.terms[0].coefficient, one, f.power.Num().Int64()
	case f.kind == integer && f.power.Cmp(half) == 0 && f.text == "2":
		return big.NewRat(1, 4), big.NewRat(2, 1), 1
	case f.kind == integer && f.power.Cmp(half) == 0 && f.text == "3":
		return big.NewRat(1, 6), big.NewRat(2, 1), 1
	}
	return nil, nil, 0
}

// withoutDivisors multiplies x by some of the sums and cosines that it divides by, none of which is 0.
func (x Real) withoutDivisors() Real {
	for range 8 {
		var divisor factor
		for _, t := range x.terms {
			for _, f := range t.factors {
				if (f.kind == group || f.kind == cosPi) && f.power.IsInt() && f.power.Sign() < 0 {
					divisor = factor{f.atom, one}
				}
			}
		}
		if divisor.atom == nil {
			break
		}
		x = x.Mul(Real{terms: []term{{one, []factor{divisor}}}})
	}
	return x
}

// vanishes reports true only if x is 0. It sorts the terms by their other factors, and writes the cosines of each
// sort as a polynomial in a root of unity ζ.
func (x Real) vanishes() bool {
	x, order := x.withoutDivisors(), big.NewInt(1)
	for _, t := range x.terms {
		for _, f := range t.factors {
			if angle, _, count := f.asCosine(); count > 0 {
				order = lcm(order, new(big.Int).Lsh(angle.Denom(), 1))
			}
		}
	}
	if x.err != nil || order.Cmp(big.NewInt(maxRootWork)) > 0 {
		return false
	}
	n, sorts, work := order.Int64(), map[string]roots{}, 0
	for _, t := range x.terms {
		own, rest := roots{0: t.coefficient}, slices.Clone(t.factors[:0])
		for _, f := range t.factors {
			angle, scale, count := f.asCosine()
			if count == 0 {
				rest = append(rest, f)
			}
			for range count { // a cosine is (ζ^a + ζ^-a)/2
				a, next := angle.Num().Int64()*(n/2/angle.Denom().Int64()), roots{}
				for k, c := range own {
					c = new(big.Rat).Mul(c, scale)
					next.add((k+a)%n, c.Mul(c, half))
					next.add((k+n-a)%n, c)
				}
				if own, work = next, work+len(own); work > maxRootWork {
					return false
				}
			}
		}
		name := Real{terms: []term{{one, rest}}}.String()
		if sorts[name] == nil {
			sorts[name] = roots{}
		}
		for k, c := range own {
			sorts[name].add(k, c)
		}
	}
	for _, sum := range sorts {
		if !sum.vanishes(n) {
			return false
		}
	}
	return true
}

// vanishes reduces r modulo the cyclotomic polynomial of that order. For each prime p of it, the p powers ζ^(k+j·order/p) sum
// to 0. Just one of them has the leading digit p-1 modulo the highest power of p, and the others take its place.
func (r roots) vanishes(order int64) bool {
	for p, left := int64(2), order; left > 1; p++ {
		power := int64(1)
		for ; left%p == 0; left /= p {
			power *= p
		}
		if power == 1 {
			continue
		}
		reduced, work := roots{}, int64(0)
		for k, c := range r {
			if k%power/(power/p) != p-1 {
				reduced.add(k, c)
				continue
			} else if work += p; work > 4*maxRootWork {
				return false
			}
			for j, negative := int64(1), new(big.Rat).Neg(c); j < p; j++ {
				reduced.add((k+j*(order/p))%order, negative)
			}
		}
		r = reduced
	}
	return len(r) == 0
}
