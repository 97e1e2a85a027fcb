package guess

import (
	"math/big"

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
