package mp

import (
	"math"
	"math/big"
)

// Float64 is the hardware's arithmetic. See [Arithmetic] for its methods.
type Float64 struct{}

var _ Arithmetic[float64] = Float64{}

func (Float64) Prec() int                          { return 53 }
func (f Float64) WithPrec(int) Arithmetic[float64] { return f }
func (Float64) Int(x int) float64                  { return float64(x) }
func (Float64) Float(x float64) float64            { return x }
func (Float64) Pi() float64                        { return math.Pi }
func (Float64) NaN() float64                       { return math.NaN() }
func (Float64) Frexp(x float64) (float64, int)     { return math.Frexp(x) }
func (Float64) Mid(x float64) float64              { return x }
func (Float64) Finite(x float64) bool              { return math.Abs(x) <= math.MaxFloat64 }
func (Float64) IsZero(x float64) bool              { return x == 0 }
func (Float64) Less(x, y float64) bool             { return x < y }
func (Float64) Neg(x float64) float64              { return -x }
func (Float64) Abs(x float64) float64              { return math.Abs(x) }
func (Float64) Add(x, y float64) float64           { return x + y }
func (Float64) Sub(x, y float64) float64           { return x - y }
func (Float64) Quo(x, y float64) float64           { return x / y }
func (Float64) Sqrt(x float64) float64             { return math.Sqrt(x) }
func (Float64) Hypot(x, y float64) float64         { return math.Hypot(x, y) }
func (Float64) Log(x float64) float64              { return math.Log(x) }
func (Float64) Exp(x float64) float64              { return math.Exp(x) }
func (Float64) Pow(x, y float64) float64           { return math.Pow(x, y) }
func (Float64) SinCos(x float64) (s, c float64)    { return math.Sincos(x) }

// Mul returns x·y. The conversion stops the compiler from fusing it into a sum.
func (Float64) Mul(x, y float64) float64 { return float64(x * y) }

// Atan2 ignores the sign of a zero y, as the other arithmetics do.
func (Float64) Atan2(y, x float64) float64 {
	if y == 0 {
		y = 0
	}
	return math.Atan2(y, x)
}

func (Float64) Ldexp(x float64, exp int) float64 {
	if -1000 < exp && exp < 1000 {
		return x * math.Float64frombits(uint64(exp+1023)<<52)
	}
	return math.Ldexp(x, exp)
}

func (Float64) Rat(x *big.Rat) float64 {
	if x == nil {
		return math.NaN()
	}
	nearest, _ := x.Float64()
	return nearest
}

func (Float64) FromBig(x *big.Float) float64 {
	if x == nil {
		return math.NaN()
	}
	nearest, _ := x.Float64()
	return nearest
}

func (f Float64) ToBig(x float64) *big.Float {
	if !f.Finite(x) {
		return nil
	}
	return big.NewFloat(x)
}

func (Float64) Sign(x float64) int {
	switch {
	case x > 0:
		return 1
	case x < 0:
		return -1
	}
	return 0
}

func (Float64) Product(x float64, points []float64, counts []int) (float64, int) {
	if math.IsNaN(x) || counts != nil && len(counts) != len(points) {
		return math.NaN(), 0
	}
	const small, large = 0x1p-300, 0x1p300
	product, exp := 1.0, 0
	for k, point := range points {
		factor, factorExp, count := x-point, 0, 1
		if size := math.Abs(factor); size < small || size > large {
			factor, factorExp = math.Frexp(factor)
		}
		if counts != nil {
			count = counts[k]
		}
		if count < 1 || count > 1<<13 {
			if !sumFits(exp, 0) || math.Abs(float64(count))*1100 > math.MaxInt>>3 {
				return math.NaN(), 0
			}
			factor, factorExp = widePower(x-point, count)
			count = 1
		}
		for range count {
			product *= factor
			exp += factorExp
			if size := math.Abs(product); size < small || size > large {
				frac, e := math.Frexp(product)
				product, exp = frac, exp+e
			}
		}
	}
	frac, e := math.Frexp(product)
	return frac, exp + e
}

// widePower returns x^n as frac·2^exp.
func widePower(x float64, n int) (frac float64, exp int) {
	if n == 0 {
		return 1 + 0*x, 0
	}
	frac, exp = widePower(x, n/2)
	frac, exp = frac*frac, 2*exp
	if base, baseExp := math.Frexp(x); n%2 > 0 {
		frac, exp = frac*base, exp+baseExp
	} else if n%2 < 0 {
		frac, exp = frac/base, exp-baseExp
	}
	frac, own := math.Frexp(frac)
	return frac, exp + own
}

func (Float64) Cauchy(points, weights []float64) func(x float64) (sum, squares float64) {
	return func(x float64) (sum, squares float64) { return cauchy(x, points, weights) }
}

func cauchy(x float64, points, weights []float64) (sum, squares float64) {
	if math.IsNaN(x) || len(weights) != len(points) {
		return math.NaN(), math.NaN()
	}
	for k, point := range points {
		inverse := 1 / (x - point)
		term := float64(weights[k] * inverse)
		sum += term
		squares += float64(term * inverse)
	}
	return sum, squares
}
