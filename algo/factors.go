package algo

import (
	"math"
	"math/big"
	"slices"

	"mpwalsh/mp"
)

// The O(ℓ) kernels of the plane. Each has a plain form for any arithmetic and a
// faster twin for float64, for pairs of float64 or for math/big.

// Scaled is the number Frac·2^Exp, whose range is nearly that of Exp.
type Scaled[T any] struct {
	Frac mp.Complex[T]
	Exp  int
}

func scaled[T any](plane mp.Plane[T], z mp.Complex[T], exp int) Scaled[T] {
	if exp < -math.MaxInt/4 || exp > math.MaxInt/4 {
		return Scaled[T]{Frac: plane.NaN()}
	}
	frac, own := plane.Frexp(z)
	return Scaled[T]{frac, exp + own}
}

func (x Scaled[T]) times(plane mp.Plane[T], y Scaled[T]) Scaled[T] {
	return scaled(plane, plane.Mul(x.Frac, y.Frac), x.Exp+y.Exp)
}

func (x Scaled[T]) over(plane mp.Plane[T], y Scaled[T]) Scaled[T] {
	return scaled(plane, plane.Quo(x.Frac, y.Frac), x.Exp-y.Exp)
}

func (x Scaled[T]) plain(plane mp.Plane[T]) mp.Complex[T] { return plane.Ldexp(x.Frac, x.Exp) }

// none stands for no index.
const none = -1

// factorFunc gives ∏(z-points[k])^counts[k] and its logarithmic derivative, without
// the point of the index skip.
type factorFunc[T any] func(z mp.Complex[T], skip int) (product Scaled[T], sum mp.Complex[T])

func factors[T any](ar mp.Arithmetic[T], points []mp.Complex[T], counts []int) factorFunc[T] {
	var tuned any
	switch points := any(points).(type) {
	case []mp.Complex[float64]:
		tuned = floatFactors(points, counts)
	case []mp.Complex[*big.Float]:
		if pairs := twofoldsOf(mp.Big(ar.Prec()), points); pairs != nil {
			tuned = twofoldFactors(mp.Big(ar.Prec()), pairs, counts)
		} else {
			tuned = bigFactors(mp.Big(ar.Prec()), points, counts)
		}
	}
	if kernel, _ := tuned.(factorFunc[T]); kernel != nil {
		return kernel
	}
	if len(points) > 0 && !slices.ContainsFunc(points, func(z mp.Complex[T]) bool { return !ar.IsZero(z.Re) || !ar.IsZero(z.Im) }) {
		return monomial(ar, counts)
	}
	return plainFactors(ar, points, counts)
}

// monomial is the product for points that are all 0, by repeated squaring.
func monomial[T any](ar mp.Arithmetic[T], counts []int) factorFunc[T] {
	plane, degree := mp.Over(ar), total(counts)
	return func(z mp.Complex[T], skip int) (Scaled[T], mp.Complex[T]) {
		n, product := degree, Scaled[T]{Frac: plane.Real(ar.Int(1))}
		if skip != none {
			n -= counts[skip]
		}
		if n == 0 {
			return product, plane.Real(ar.Int(0))
		}
		for rest, power := n, scaled(plane, z, 0); rest > 0; rest, power = rest/2, power.times(plane, power) {
			if rest%2 == 1 {
				product = product.times(plane, power)
			}
		}
		return product, plane.Scale(plane.Inv(z), ar.Int(n))
	}
}

func plainFactors[T any](ar mp.Arithmetic[T], points []mp.Complex[T], counts []int) factorFunc[T] {
	plane := mp.Over(ar)
	return func(z mp.Complex[T], skip int) (Scaled[T], mp.Complex[T]) {
		product, sum := Scaled[T]{Frac: plane.Real(ar.Int(1))}, plane.Real(ar.Int(0))
		for k, point := range points {
			if k == skip {
				continue
			}
			d := plane.Sub(z, point)
			sum = plane.Add(sum, plane.Scale(plane.Inv(d), ar.Int(counts[k])))
			for range counts[k] {
				product = product.times(plane, Scaled[T]{Frac: d})
			}
		}
		return product, sum
	}
}

func floatFactors(points []mp.Complex[float64], counts []int) factorFunc[float64] {
	plane := mp.Over(mp.Float64{})
	return func(z mp.Complex[float64], skip int) (Scaled[float64], mp.Complex[float64]) {
		var sum mp.Complex[float64]
		re, im, exp := 1.0, 0.0, 0
		for k, point := range points {
			if k == skip {
				continue
			}
			dRe, dIm := z.Re-point.Re, z.Im-point.Im
			weight := float64(counts[k]) / (dRe*dRe + dIm*dIm)
			sum.Re, sum.Im = sum.Re+weight*dRe, sum.Im-weight*dIm
			for range counts[k] {
				re, im = re*dRe-im*dIm, re*dIm+im*dRe
				if size := math.Abs(re) + math.Abs(im); size < 0x1p-300 || size > 0x1p300 {
					_, shift := math.Frexp(size)
					re, im, exp = math.Ldexp(re, -shift), math.Ldexp(im, -shift), exp+shift
				}
			}
		}
		return scaled(plane, mp.Complex[float64]{Re: re, Im: im}, exp), sum
	}
}

// gaussian is a complex integer whose storage is reused.
type gaussian struct{ re, im big.Int }

func (g *gaussian) setOnGrid(z mp.Complex[*big.Float], unit int) {
	var shifted big.Float
	shifted.SetMantExp(z.Re, -unit).Int(&g.re)
	shifted.SetMantExp(z.Im, -unit).Int(&g.im)
}

func (g *gaussian) bitLen() int { return max(g.re.BitLen(), g.im.BitLen()) }

// setProduct needs g to differ from x and y.
func (g *gaussian) setProduct(x, y *gaussian, scratch *big.Int) {
	g.re.Sub(g.re.Mul(&x.re, &y.re), scratch.Mul(&x.im, &y.im))
	g.im.Add(g.im.Mul(&x.re, &y.im), scratch.Mul(&x.im, &y.re))
}

// setCut truncates towards zero, which is far cheaper than Rsh's rounding down.
func (g *gaussian) setCut(x *gaussian, bits int) {
	var size big.Int
	if g.re.Rsh(size.SetBits(x.re.Bits()), uint(bits)); x.re.Sign() < 0 {
		g.re.Neg(&g.re)
	}
	if g.im.Rsh(size.SetBits(x.im.Bits()), uint(bits)); x.im.Sign() < 0 {
		g.im.Neg(&g.im)
	}
}

func (g *gaussian) add(x *gaussian) {
	g.re.Add(&g.re, &x.re)
	g.im.Add(&g.im, &x.im)
}

func (g *gaussian) in(ar mp.Big) mp.Complex[*big.Float] {
	return mp.Complex[*big.Float]{Re: ar.Int(0).SetInt(&g.re), Im: ar.Int(0).SetInt(&g.im)}
}

// exponents returns the least and the greatest of the points that are not 0. It reports false if
// there are none, or if one is not finite.
func exponents(ar mp.Big, points []mp.Complex[*big.Float]) (least, top int, ok bool) {
	plane := mp.Over(ar)
	least, top = math.MaxInt, math.MinInt
	for _, point := range points {
		if !plane.Finite(point) {
			return 0, 0, false
		}
		if _, exp := plane.Frexp(point); point.Re.Sign() != 0 || point.Im.Sign() != 0 {
			least, top = min(least, exp), max(top, exp)
		}
	}
	return least, top, top > math.MinInt32/2
}

func onGrid(points []mp.Complex[*big.Float], unit int) []gaussian {
	grid := make([]gaussian, len(points))
	for k, point := range points {
		grid[k].setOnGrid(point, unit)
	}
	return grid
}

// bigFactors puts the points on a grid of integers, and carries the derivative of the
// product beside it, so that it divides only once. It is nil if a point is not finite.
func bigFactors(ar mp.Big, points []mp.Complex[*big.Float], counts []int) factorFunc[*big.Float] {
	_, top, ok := exponents(ar, points)
	if !ok {
		return nil
	}
	plane, unit := mp.Over(ar), top-ar.Prec()-2
	grid := onGrid(points, unit)
	return func(z mp.Complex[*big.Float], skip int) (Scaled[*big.Float], mp.Complex[*big.Float]) {
		if !plane.Finite(z) {
			return Scaled[*big.Float]{Frac: plane.NaN()}, plane.NaN()
		}
		var here, d, product, slope, next, nextSlope gaussian
		var scratch big.Int
		here.setOnGrid(z, unit)
		product.re.SetInt64(1)
		exp, lift := 0, max(here.bitLen(), top-unit) // slope is 2^lift times the derivative on the grid
		for k := range grid {
			if k == skip {
				continue
			}
			d.re.Sub(&here.re, &grid[k].re)
			d.im.Sub(&here.im, &grid[k].im)
			for range counts[k] {
				nextSlope.setProduct(&slope, &d, &scratch)
				nextSlope.re.Add(&nextSlope.re, scratch.Lsh(&product.re, uint(lift)))
				nextSlope.im.Add(&nextSlope.im, scratch.Lsh(&product.im, uint(lift)))
				next.setProduct(&product, &d, &scratch)
				excess := max(0, next.bitLen()-ar.Prec()-1)
				product.setCut(&next, excess)
				slope.setCut(&nextSlope, excess)
				exp += unit + excess
			}
		}
		value := product.in(ar)
		return scaled(plane, value, exp), plane.Ldexp(plane.Quo(slope.in(ar), value), -unit-lift)
	}
}

// poleFunc is [poleSum] for fixed points and weights.
type poleFunc[T any] func(z mp.Complex[T], skip int) mp.Complex[T]

func poles[T any](ar mp.Arithmetic[T], points, weights []mp.Complex[T]) poleFunc[T] {
	if long, isBig := any(points).([]mp.Complex[*big.Float]); isBig {
		if kernel, _ := any(bigPoles(mp.Big(ar.Prec()), long, any(weights).([]mp.Complex[*big.Float]))).(poleFunc[T]); kernel != nil {
			return kernel
		}
	}
	return func(z mp.Complex[T], skip int) mp.Complex[T] { return poleSum(ar, z, points, weights, skip) }
}

// bigPoles sums on a common denominator, so that it divides only once. It is nil where [exponents] fails.
func bigPoles(ar mp.Big, points, weights []mp.Complex[*big.Float]) poleFunc[*big.Float] {
	if pairs, pairWeights := twofoldsOf(ar, points), twofoldsOf(ar, weights); pairs != nil && pairWeights != nil {
		return twofoldPoles(ar, pairs, pairWeights)
	}
	_, top, ok := exponents(ar, points)
	lightest, heaviest, weighty := exponents(ar, weights)
	if !ok || !weighty || len(points) < 3 {
		return nil
	}
	plane, unit := mp.Over(ar), top-ar.Prec()-2
	weightUnit := max(lightest, heaviest-ar.Prec()) - ar.Prec() - 16
	grid, gridWeights := onGrid(points, unit), onGrid(weights, weightUnit)
	return func(z mp.Complex[*big.Float], skip int) mp.Complex[*big.Float] {
		if !plane.Finite(z) {
			return plane.NaN()
		}
		var here, d, numerator, denominator, next, term gaussian
		var scratch big.Int
		here.setOnGrid(z, unit)
		denominator.re.Lsh(big.NewInt(1), uint(ar.Prec()+max(here.bitLen()-ar.Prec(), 2)))
		length := denominator.bitLen()
		for k := range grid {
			if k == skip {
				continue
			}
			d.re.Sub(&here.re, &grid[k].re)
			d.im.Sub(&here.im, &grid[k].im)
			next.setProduct(&numerator, &d, &scratch)
			term.setProduct(&denominator, &gridWeights[k], &scratch)
			term.add(&next)
			next.setProduct(&denominator, &d, &scratch)
			excess := max(0, next.bitLen()-length)
			numerator.setCut(&term, excess)
			denominator.setCut(&next, excess)
		}
		return plane.Ldexp(plane.Quo(numerator.in(ar), denominator.in(ar)), weightUnit-unit)
	}
}

// powerSums returns Σ weights[k]·ratios[k]^i for i = 1 … order. No ratio may be much above 1 in size.
func powerSums[T any](ar mp.Arithmetic[T], ratios []mp.Complex[T], weights []T, order int) []mp.Complex[T] {
	if long, isBig := any(ratios).([]mp.Complex[*big.Float]); isBig {
		if sums := bigPowerSums(mp.Big(ar.Prec()), long, any(weights).([]*big.Float), order); sums != nil {
			return any(sums).([]mp.Complex[T])
		}
	}
	return plainPowerSums(ar, ratios, weights, order)
}

func plainPowerSums[T any](ar mp.Arithmetic[T], ratios []mp.Complex[T], weights []T, order int) []mp.Complex[T] {
	plane := mp.Over(ar)
	sums := slices.Repeat([]mp.Complex[T]{plane.Real(ar.Int(0))}, order)
	for k, ratio := range ratios {
		power := plane.Real(weights[k])
		for i := range sums {
			power = plane.Mul(power, ratio)
			sums[i] = plane.Add(sums[i], power)
		}
	}
	return sums
}

// bigPowerSums works in fixed point. It is nil where that does not pay, or a number is not finite.
func bigPowerSums(ar mp.Big, ratios []mp.Complex[*big.Float], weights []*big.Float, order int) []mp.Complex[*big.Float] {
	plane, firsts := mp.Over(ar), make([]mp.Complex[*big.Float], len(ratios))
	for k, ratio := range ratios {
		firsts[k] = plane.Scale(ratio, weights[k])
	}
	_, top, ok := exponents(ar, firsts)
	if _, widest, _ := exponents(ar, ratios); !ok || order < 4 || widest > 2 {
		return nil
	}
	bits := ar.Prec() + 8
	steps, powers, grid := onGrid(ratios, -bits), onGrid(firsts, top-bits), make([]gaussian, order)
	var next gaussian
	var scratch big.Int
	for k := range powers {
		for i := 0; i < order && powers[k].bitLen() > 0; i++ {
			grid[i].add(&powers[k])
			next.setProduct(&powers[k], &steps[k], &scratch)
			powers[k].setCut(&next, bits)
		}
	}
	sums := make([]mp.Complex[*big.Float], order)
	for i := range sums {
		sums[i] = plane.Ldexp(grid[i].in(ar), top-bits)
	}
	return sums
}

// poleSum returns Σ weights[k]/(z-points[k]), without the index skip.
func poleSum[T any](ar mp.Arithmetic[T], z mp.Complex[T], points, weights []mp.Complex[T], skip int) mp.Complex[T] {
	if z, isFloat := any(z).(mp.Complex[float64]); isFloat {
		sum := floatPoleSum(z, any(points).([]mp.Complex[float64]), any(weights).([]mp.Complex[float64]), skip)
		return any(sum).(mp.Complex[T])
	}
	plane := mp.Over(ar)
	sum := plane.Real(ar.Int(0))
	for k, point := range points {
		if k != skip {
			sum = plane.Add(sum, plane.Quo(weights[k], plane.Sub(z, point)))
		}
	}
	return sum
}

func floatPoleSum(z mp.Complex[float64], points, weights []mp.Complex[float64], skip int) (sum mp.Complex[float64]) {
	for k, point := range points {
		if k != skip {
			dRe, dIm, weight := z.Re-point.Re, z.Im-point.Im, weights[k]
			inverse := 1 / (dRe*dRe + dIm*dIm)
			sum.Re, sum.Im = sum.Re+(weight.Re*dRe+weight.Im*dIm)*inverse, sum.Im+(weight.Im*dRe-weight.Re*dIm)*inverse
		}
	}
	return sum
}
