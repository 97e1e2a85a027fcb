package algo

import (
	"math"
	"math/big"

	"mpwalsh/mp"
)

// The kernels of the plane in pairs of float64, for math/big numbers that are short enough.

// TwofoldBits is the highest precision of math/big at which the solvers of the plane sum in
// pairs of float64. That is many times faster.
const TwofoldBits = 100

// twofold is the number hi+lo.
type twofold struct{ hi, lo float64 }

func renormalized(hi, lo float64) twofold {
	sum := hi + lo
	return twofold{sum, lo - (sum - hi)}
}

// plus has an error of about 2^-104 of the larger operand.
func (x twofold) plus(y twofold) twofold {
	sum := x.hi + y.hi
	part := sum - x.hi
	return renormalized(sum, (x.hi-(sum-part))+(y.hi-part)+(x.lo+y.lo))
}

func (x twofold) negated() twofold { return twofold{-x.hi, -x.lo} }

func (x twofold) times(y twofold) twofold {
	product := float64(x.hi * y.hi) // the conversion forbids fusing
	return twofold{product, math.FMA(x.hi, y.hi, -product) + (x.hi*y.lo + x.lo*y.hi)}
}

func (x twofold) scaled(power float64) twofold { return twofold{x.hi * power, x.lo * power} }

type twofoldPoint struct{ re, im twofold }

func (z twofoldPoint) plus(w twofoldPoint) twofoldPoint {
	return twofoldPoint{z.re.plus(w.re), z.im.plus(w.im)}
}

func (z twofoldPoint) minus(w twofoldPoint) twofoldPoint {
	return twofoldPoint{z.re.plus(w.re.negated()), z.im.plus(w.im.negated())}
}

func (z twofoldPoint) times(w twofoldPoint) twofoldPoint {
	return twofoldPoint{z.re.times(w.re).plus(z.im.times(w.im).negated()), z.re.times(w.im).plus(z.im.times(w.re))}
}

func (z twofoldPoint) inverse() twofoldPoint {
	square := z.re.times(z.re).plus(z.im.times(z.im))
	rough := 1 / square.hi
	factor := twofold{rough, rough * (math.FMA(-square.hi, rough, 1) - square.lo*rough)}
	return twofoldPoint{z.re.times(factor), z.im.times(factor).negated()}
}

func twofoldOf(z mp.Complex[*big.Float]) twofoldPoint {
	part := func(x *big.Float) twofold {
		hi := mp.ToFloat64(mp.Big(TwofoldBits), x)
		if !(math.Abs(hi) <= math.MaxFloat64) {
			return twofold{math.NaN(), 0}
		}
		lo, _ := new(big.Float).SetPrec(53).Sub(x, big.NewFloat(hi)).Float64()
		return twofold{hi, lo}
	}
	return twofoldPoint{part(z.Re), part(z.Im)}
}

func (z twofoldPoint) in(ar mp.Big) mp.Complex[*big.Float] {
	return mp.Complex[*big.Float]{Re: ar.Add(ar.Float(z.re.hi), ar.Float(z.re.lo)), Im: ar.Add(ar.Float(z.im.hi), ar.Float(z.im.lo))}
}

// twofoldsOf is nil unless pairs have the precision, and the range for products of a few of these points.
func twofoldsOf(ar mp.Big, points []mp.Complex[*big.Float]) []twofoldPoint {
	if ar.Prec() > TwofoldBits {
		return nil
	}
	pairs, largest := make([]twofoldPoint, len(points)), 0.0
	for k, point := range points {
		pairs[k] = twofoldOf(point)
		largest = max(largest, math.Abs(pairs[k].re.hi), math.Abs(pairs[k].im.hi))
	}
	if !(0x1p-200 < largest && largest < 0x1p200) {
		return nil
	}
	return pairs
}

func twofoldFactors(ar mp.Big, points []twofoldPoint, counts []int) factorFunc[*big.Float] {
	return func(z mp.Complex[*big.Float], skip int) (Scaled[*big.Float], mp.Complex[*big.Float]) {
		here, product, sum, exp := twofoldOf(z), twofoldPoint{re: twofold{hi: 1}}, twofoldPoint{}, 0
		for k, point := range points {
			if k == skip {
				continue
			}
			d := here.minus(point)
			inverse := d.inverse()
			for range counts[k] {
				product, sum = product.times(d), sum.plus(inverse)
				if size := math.Abs(product.re.hi) + math.Abs(product.im.hi); size < 0x1p-300 || size > 0x1p300 {
					_, shift := math.Frexp(size)
					power := math.Ldexp(1, -shift)
					product, exp = twofoldPoint{product.re.scaled(power), product.im.scaled(power)}, exp+shift
				}
			}
		}
		return scaled(mp.Over(ar), product.in(ar), exp), sum.in(ar)
	}
}

func twofoldPoles(ar mp.Big, points, weights []twofoldPoint) poleFunc[*big.Float] {
	return func(z mp.Complex[*big.Float], skip int) mp.Complex[*big.Float] {
		here, sum := twofoldOf(z), twofoldPoint{}
		for k, point := range points {
			if k != skip {
				sum = sum.plus(weights[k].times(here.minus(point).inverse()))
			}
		}
		return sum.in(ar)
	}
}
