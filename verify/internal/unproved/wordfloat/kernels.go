package wordfloat

import (
	"math/big"

	"mpwalsh/mp"
)

// The kernels do the operations of mp.Big's, in the same order.

func bigs(xs []Float) []*big.Float {
	out := make([]*big.Float, len(xs))
	for i := range xs {
		out[i] = xs[i].big()
	}
	return out
}

// modest reports whether a few operations on z stay within maxExp.
func (z *Float) modest() bool { return !z.long && -maxExp>>4 < z.exp && z.exp < maxExp>>4 }

func (p Prec) Product(x Float, points []Float, counts []int) (Float, int) {
	product, ok := p.Int(1), p <= maxBits && x.modest() && (counts == nil || len(counts) == len(points))
	var factor Float
	for k := 0; ok && k < len(points); k++ {
		if ok = points[k].modest(); !ok {
			break
		}
		if factor.add(&x, &points[k], true, p.bits()); counts != nil && counts[k] != 1 {
			factor = mp.PowInt(p, factor, counts[k])
		}
		if ok = factor.fits(); ok {
			product.mul(&product, &factor, p.bits())
			ok = -1<<20 <= product.exp && product.exp <= 1<<20
		}
	}
	if !ok {
		frac, exp := p.big().Product(x.big(), bigs(points), counts)
		return of(frac), exp
	}
	exp := int(product.exp)
	product.exp = 0
	return product, exp
}

func (p Prec) Cauchy(points, weights []Float) func(x Float) (sum, squares Float) {
	return p.cauchy(points, weights, true)
}

// CauchySums is Cauchy without the squares.
func (p Prec) CauchySums(points, weights []Float) func(x Float) Float {
	sums := p.cauchy(points, weights, false)
	return func(x Float) Float {
		sum, _ := sums(x)
		return sum
	}
}

func (p Prec) cauchy(points, weights []Float, both bool) func(x Float) (sum, squares Float) {
	served := p <= maxBits && len(points) == len(weights)
	for k := 0; served && k < len(points); k++ {
		served = points[k].modest() && weights[k].modest()
	}
	return func(x Float) (sum, squares Float) {
		if !served || !x.modest() {
			s, q := p.big().Cauchy(bigs(points), bigs(weights))(x.big())
			return of(s), of(q)
		}
		one, prec := p.Int(1), p.bits()
		var inverse, term Float
		for k := range points {
			if inverse.add(&x, &points[k], true, prec); inverse.n == 0 {
				return p.NaN(), p.NaN()
			}
			inverse.quo(&one, &inverse, prec)
			term.mul(&weights[k], &inverse, prec)
			sum.add(&sum, &term, false, prec)
			if both {
				term.mul(&term, &inverse, prec)
				squares.add(&squares, &term, false, prec)
			}
		}
		return sum, squares
	}
}
