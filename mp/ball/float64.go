package ball

import (
	"cmp"
	"math"
	"slices"
)

// Float64 returns the float64 nearest to the midpoint, which may be infinite,
// and whether it is the nearest for every point of x. A tie rounds to even, and
// zero has no sign.
func (x Ball) Float64() (nearest float64, decided bool) {
	if !x.Finite() {
		return math.NaN(), false
	}
	if mid := x.Big(); mid != nil {
		nearest, _ = mid.Float64()
	} else {
		nearest = math.Ldexp(x.Frexp())
	}
	if nearest == 0 {
		nearest = 0
	}
	size := math.Abs(nearest)
	mid, rad, even := x.Mid().Abs(), x.Rad(), math.Float64bits(size)&1 == 0
	holds := func(a, b, c Ball) bool {
		sign, ok := signOfSum(a, b, c)
		return ok && (sign > 0 || sign == 0 && even)
	}
	return nearest, holds(mid, rad.Neg(), tie(size, math.Inf(-1)).Neg()) &&
		(math.IsInf(size, 1) || holds(tie(size, math.Inf(1)), mid.Neg(), rad.Neg()))
}

// tie returns the exact point between x ≥ 0 and its neighbour in a direction.
// Infinity counts as 2^1024, which gives the threshold of overflow.
func tie(x, direction float64) Ball {
	const p = Prec(128)
	exact := func(x float64) Ball {
		if math.IsInf(x, 1) {
			return Pow2(1024)
		}
		return p.Float(x)
	}
	return p.Add(exact(x), exact(math.Nextafter(x, direction))).Ldexp(-1)
}

// signOfSum returns the sign of a+b+c for exact terms, however far apart in size.
//
// At this precision the sum of the two largest is exact, unless the first dwarfs
// both others. And the midpoint of a sum of two exact numbers has its true sign.
func signOfSum(a, b, c Ball) (sign int, ok bool) {
	terms := []Ball{a, b, c}
	slices.SortFunc(terms, func(x, y Ball) int { return cmp.Compare(y.Log2(), x.Log2()) })
	p := Prec(a.man.BitLen() + b.man.BitLen() + c.man.BitLen() + 64)
	sum := p.Add(p.Add(terms[0], terms[1]), terms[2])
	return sum.Sign(), sum.Sign() != 0 || sum.IsZero()
}
