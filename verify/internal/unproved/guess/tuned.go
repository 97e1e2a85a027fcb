package guess

import (
	"math"
	"math/big"
	"sync"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
)

// Tuned returns mp.Big with the faster kernels of package ball. Those may keep
// more bits than were asked for, so it must not stand for a precision under study. The
// exception is shapes, whose kernels round their results.
func Tuned(bits int) mp.Arithmetic[*big.Float] { return tuned{mp.Big(bits)} }

type tuned struct{ mp.Big }

func (tuned) WithPrec(bits int) mp.Arithmetic[*big.Float] { return Tuned(bits) }

func (t tuned) Cauchy(points, weights []*big.Float) func(*big.Float) (sum, squares *big.Float) {
	p := ball.Prec(t.Prec())
	poles, residues := mp.Convert(t, p, points), mp.Convert(t, p, weights)
	sums, long := p.Cauchy(poles, residues), newLongCauchy(p, poles, residues)
	return func(x *big.Float) (*big.Float, *big.Float) {
		sum, squares, ok := long.at(p.FromBig(x))
		if !ok {
			sum, squares = sums(p.FromBig(x))
		}
		return sum.Big(), squares.Big()
	}
}

func (t tuned) LogSums(points, weights []*big.Float) func(*big.Float) *big.Float {
	p := ball.Prec(t.Prec())
	sums := mp.LogSums(p, mp.Convert(t, p, points), mp.Convert(t, p, weights))
	return func(x *big.Float) *big.Float { return sums(p.FromBig(x)).Big() }
}

// CauchySums is Cauchy without the squares.
func (t tuned) CauchySums(points, weights []*big.Float) func(*big.Float) *big.Float {
	p := ball.Prec(t.Prec())
	sums := p.CauchySums(mp.Convert(t, p, points), mp.Convert(t, p, weights))
	return func(x *big.Float) *big.Float { return sums(p.FromBig(x)).Big() }
}

// ScaledProducts prepares Product for many x.
func (t tuned) ScaledProducts(points []*big.Float, counts []int) func(*big.Float) (*big.Float, int) {
	p := ball.Prec(t.Prec())
	products := p.Products(mp.Convert(t, p, points), counts)
	return func(x *big.Float) (*big.Float, int) {
		product := products(p.FromBig(x))
		_, exp := product.Frexp()
		return product.Ldexp(-exp).Big(), exp
	}
}

// Log, Exp and Atan2 are those of package ball, whose series are faster.
func (t tuned) Log(x *big.Float) *big.Float {
	p := ball.Prec(t.Prec() + 4)
	return t.FromBig(p.Log(p.FromBig(x)).Big())
}

func (t tuned) Exp(x *big.Float) *big.Float {
	p := ball.Prec(t.Prec() + 4)
	if power := p.Exp(p.FromBig(x)).Big(); power != nil {
		return t.FromBig(power)
	}
	return t.Big.Exp(x) // which overflows or underflows at once
}

func (t tuned) Atan2(y, x *big.Float) *big.Float {
	p := ball.Prec(t.Prec() + 4)
	return t.FromBig(p.Atan2(p.FromBig(y), p.FromBig(x)).Big())
}

// pair is the number hi+lo, where lo is below the last bit of hi.
type pair struct{ hi, lo float64 }

// pairs is the arithmetic of pairs of float64, known as double-double. It has float64's range, and does not
// round correctly. What the inner loops of the plane do not need goes to math/big.
type pairs struct{}

const (
	pairBits = 104
	// pairLong is the precision in which math/big works for pairs.
	pairLong = mp.Big(128)
)

// exactSum returns x+y with its rounding error. So does orderedSum, if |x| ≥ |y|.
func exactSum(x, y float64) pair {
	sum := x + y
	part := sum - x
	return pair{sum, (x - (sum - part)) + (y - part)}
}

func orderedSum(x, y float64) pair {
	sum := x + y
	return pair{sum, y - (sum - x)}
}

func (pairs) Prec() int                          { return pairBits }
func (p pairs) WithPrec(int) mp.Arithmetic[pair] { return p }
func (pairs) Int(x int) pair                     { return exactSum(float64(x&^0xffff), float64(x&0xffff)) }
func (pairs) Float(x float64) pair               { return pair{hi: x} }
func (p pairs) Rat(x *big.Rat) pair              { return p.FromBig(pairLong.Rat(x)) }
func (pairs) Pi() pair                           { return pair{math.Pi, math.Pi - 0x1.921fb54442d18p1} }
func (pairs) NaN() pair                          { return pair{hi: math.NaN()} }
func (pairs) ToBig(x pair) *big.Float {
	return pairLong.Add(pairLong.Float(x.hi), pairLong.Float(x.lo))
}
func (pairs) Frexp(x pair) (float64, int) { return math.Frexp(x.hi) }
func (pairs) Mid(x pair) pair             { return x }
func (pairs) Finite(x pair) bool          { return mp.Float64{}.Finite(x.hi) }
func (pairs) IsZero(x pair) bool          { return x.hi == 0 }
func (pairs) Sign(x pair) int             { return mp.Float64{}.Sign(x.hi) }
func (p pairs) Less(x, y pair) bool       { return p.Sub(x, y).hi < 0 }
func (pairs) Neg(x pair) pair             { return pair{-x.hi, -x.lo} }
func (p pairs) Sub(x, y pair) pair        { return p.Add(x, p.Neg(y)) }
func (p pairs) Sqrt(x pair) pair          { return p.FromBig(pairLong.Sqrt(p.ToBig(x))) }
func (p pairs) Hypot(x, y pair) pair      { return p.FromBig(pairLong.Hypot(p.ToBig(x), p.ToBig(y))) }
func (p pairs) Exp(x pair) pair           { return p.FromBig(tuned{pairLong}.Exp(p.ToBig(x))) }
func (p pairs) Pow(x, y pair) pair        { return p.FromBig(pairLong.Pow(p.ToBig(x), p.ToBig(y))) }

func (pairs) FromBig(x *big.Float) pair {
	hi := mp.Float64{}.FromBig(x)
	return orderedSum(hi, mp.Float64{}.FromBig(pairLong.Sub(x, pairLong.Float(hi))))
}

func (p pairs) Abs(x pair) pair {
	if x.hi < 0 {
		return p.Neg(x)
	}
	return x
}

func (pairs) Add(x, y pair) pair {
	high, low := exactSum(x.hi, y.hi), exactSum(x.lo, y.lo)
	high = orderedSum(high.hi, high.lo+low.hi)
	return orderedSum(high.hi, high.lo+low.lo)
}

func (pairs) Mul(x, y pair) pair {
	product := float64(x.hi * y.hi) // the conversion forbids fusing
	return orderedSum(product, math.FMA(x.hi, y.hi, -product)+(x.hi*y.lo+x.lo*y.hi))
}

func (p pairs) Quo(x, y pair) pair {
	first := x.hi / y.hi
	return orderedSum(first, p.Sub(x, p.Mul(y, pair{hi: first})).hi/y.hi)
}

func (pairs) Ldexp(x pair, exp int) pair {
	if -1023 < exp && exp < 1024 {
		scale := math.Float64frombits(uint64(exp+1023) << 52)
		return pair{x.hi * scale, x.lo * scale}
	}
	return pair{mp.Float64{}.Ldexp(x.hi, exp), mp.Float64{}.Ldexp(x.lo, exp)}
}

func (p pairs) SinCos(x pair) (sin, cos pair) {
	s, c := pairLong.SinCos(p.ToBig(x))
	return p.FromBig(s), p.FromBig(c)
}

func (p pairs) Product(x pair, points []pair, counts []int) (pair, int) {
	frac, exp := pairLong.Product(p.ToBig(x), mp.Convert(p, pairLong, points), counts)
	return p.FromBig(frac), exp
}

func (p pairs) Cauchy(points, weights []pair) func(pair) (sum, squares pair) {
	sums := pairLong.Cauchy(mp.Convert(p, pairLong, points), mp.Convert(p, pairLong, weights))
	return func(x pair) (pair, pair) {
		sum, squares := sums(p.ToBig(x))
		return p.FromBig(sum), p.FromBig(squares)
	}
}

// knots is the number of steps in a unit of the tables.
const knots = 128

// pairTable holds log(k/knots), atan(k/knots) and 1/(2k+1).
type pairTable struct {
	logs     [2*knots + 1]pair
	angles   [knots + 1]pair
	inverses [7]pair
}

var pairTables = sync.OnceValue(func() *pairTable {
	p, long, table := pairs{}, tuned{pairLong}, new(pairTable)
	for k := range table.logs {
		table.logs[k] = p.FromBig(long.Log(long.Float(float64(k) / knots)))
	}
	for k := range table.angles {
		table.angles[k] = p.FromBig(long.Atan2(long.Int(k), long.Int(knots)))
	}
	for k := range table.inverses {
		table.inverses[k] = p.Quo(p.Int(1), p.Int(2*k+1))
	}
	return table
})

// oddSeries returns u·Σ square^k/(2k+1) for |square| up to about 2^-16: atanh u for u², and atan u for -u².
func (t *pairTable) oddSeries(u, square pair) pair {
	p, sum := pairs{}, pair{hi: t.inverses[4].hi + square.hi*(t.inverses[5].hi+square.hi*t.inverses[6].hi)}
	for k := 3; k >= 0; k-- {
		sum = p.Add(t.inverses[k], p.Mul(sum, square))
	}
	return p.Mul(u, sum)
}

func (p pairs) Log(x pair) pair {
	if p.Sign(x) <= 0 || !p.Finite(x) {
		return p.NaN()
	}
	frac, exp := math.Frexp(x.hi)
	if frac < 0.75 {
		exp--
	}
	x = p.Ldexp(x, -exp)
	table, k := pairTables(), int(x.hi*knots+0.5)
	knot := pair{hi: float64(k) / knots}
	u := p.Quo(p.Sub(x, knot), p.Add(x, knot))
	return p.Add(p.Add(p.Mul(p.Int(exp), table.logs[2*knots]), table.logs[k]), p.Ldexp(table.oddSeries(u, p.Mul(u, u)), 1))
}

func (p pairs) Atan2(y, x pair) pair {
	less, more := p.Abs(y), p.Abs(x)
	steep := less.hi > more.hi
	if steep {
		less, more = more, less
	}
	slope := less.hi / more.hi
	if !(slope <= 1) {
		return p.FromBig(pairLong.Atan2(p.ToBig(y), p.ToBig(x)))
	}
	table, k := pairTables(), int(slope*knots+0.5)
	knot := pair{hi: float64(k) / knots}
	u := p.Quo(p.Sub(less, p.Mul(knot, more)), p.Add(more, p.Mul(knot, less)))
	angle := p.Add(table.angles[k], table.oddSeries(u, p.Neg(p.Mul(u, u))))
	if steep {
		angle = p.Sub(p.Ldexp(p.Pi(), -1), angle)
	}
	if x.hi < 0 {
		angle = p.Sub(p.Pi(), angle)
	}
	if y.hi < 0 {
		return p.Neg(angle)
	}
	return angle
}
