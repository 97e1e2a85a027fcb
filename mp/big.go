package mp

import (
	"math"
	"math/big"
	"slices"
)

// Big is math/big's arithmetic at a precision of that many bits, at least 2,
// rounding to nearest. It never changes a number that it is given, and callers
// must not change one that it returns. Nil stands for NaN and for infinity.
// See [Arithmetic] for its methods.
type Big int

var _ Arithmetic[*big.Float] = Big(0)

func (b Big) Prec() int                              { return max(int(b), 2) }
func (Big) WithPrec(bits int) Arithmetic[*big.Float] { return Big(bits) }
func (b Big) Int(x int) *big.Float                   { return b.new().SetInt64(int64(x)) }
func (Big) NaN() *big.Float                          { return nil }
func (Big) ToBig(x *big.Float) *big.Float            { return finite(x) }
func (Big) Mid(x *big.Float) *big.Float              { return x }
func (Big) Finite(x *big.Float) bool                 { return valid(x) }
func (Big) IsZero(x *big.Float) bool                 { return valid(x) && x.Sign() == 0 }
func (Big) Less(x, y *big.Float) bool                { return valid(x) && valid(y) && x.Cmp(y) < 0 }

func (b Big) FromBig(x *big.Float) *big.Float { return b.unary((*big.Float).Set, x) }
func (b Big) Neg(x *big.Float) *big.Float     { return b.unary((*big.Float).Neg, x) }
func (b Big) Abs(x *big.Float) *big.Float     { return b.unary((*big.Float).Abs, x) }
func (b Big) Add(x, y *big.Float) *big.Float  { return b.sum((*big.Float).Add, x, y) }
func (b Big) Sub(x, y *big.Float) *big.Float  { return b.sum((*big.Float).Sub, x, y) }
func (b Big) Mul(x, y *big.Float) *big.Float  { return b.binary((*big.Float).Mul, x, y) }

func (b Big) new() *big.Float { return new(big.Float).SetPrec(uint(b.Prec())) }

func valid(x *big.Float) bool   { return x != nil && !x.IsInf() }
func invalid(x *big.Float) bool { return !valid(x) }

func finite(x *big.Float) *big.Float {
	if invalid(x) {
		return nil
	}
	return x
}

func (b Big) unary(op func(z, x *big.Float) *big.Float, x *big.Float) *big.Float {
	if invalid(x) {
		return nil
	}
	return finite(op(b.new(), x))
}

func (b Big) binary(op func(z, x, y *big.Float) *big.Float, x, y *big.Float) *big.Float {
	if invalid(x) || invalid(y) {
		return nil
	}
	return finite(op(b.new(), x, y))
}

// sum first draws in a term that is far below the other's last bit. That leaves the
// rounding as it is, and big.Float would write out all the zeros between them.
func (b Big) sum(op func(z, x, y *big.Float) *big.Float, x, y *big.Float) *big.Float {
	drawIn := func(term, other *big.Float) *big.Float {
		floor := int64(other.MantExp(nil)) - int64(other.Prec()) - int64(b.Prec()) - 1<<16
		if term.Sign() == 0 || other.Sign() == 0 || int64(term.MantExp(nil)) >= floor {
			return term
		}
		return new(big.Float).SetMantExp(big.NewFloat(float64(term.Sign())), int(floor))
	}
	if invalid(x) || invalid(y) {
		return nil
	}
	return b.binary(op, drawIn(x, y), drawIn(y, x))
}

func (b Big) Float(x float64) *big.Float {
	if !(Float64{}).Finite(x) {
		return nil
	}
	return b.new().SetFloat64(x)
}

func (b Big) Rat(x *big.Rat) *big.Float {
	if x == nil {
		return nil
	}
	return finite(b.new().SetRat(x))
}

func (Big) Frexp(x *big.Float) (float64, int) {
	if invalid(x) {
		return math.NaN(), 0
	}
	var mantissa big.Float
	exp := x.MantExp(&mantissa)
	frac, _ := mantissa.Float64()
	return frac, exp
}

func (Big) Sign(x *big.Float) int {
	if invalid(x) {
		return 0
	}
	return x.Sign()
}

func (b Big) Quo(x, y *big.Float) *big.Float {
	if b.IsZero(y) {
		return nil
	}
	return b.binary((*big.Float).Quo, x, y)
}

func (Big) Ldexp(x *big.Float, exp int) *big.Float {
	if invalid(x) {
		return nil
	}
	const beyond = min(1<<33, math.MaxInt) // far enough to overflow any number, but not the sum of exponents
	return finite(new(big.Float).SetMantExp(x, min(max(exp, -beyond), beyond)))
}

func (b Big) Sqrt(x *big.Float) *big.Float {
	if b.Sign(x) < 0 {
		return nil
	}
	root := b.unary((*big.Float).Sqrt, x)
	if b <= 128 || b.Sign(root) == 0 {
		return root
	}
	// big.Float's root misses dozens of bits at some precisions. Heron's step restores them.
	work := b + guardBits
	return b.FromBig(Midpoint(work, root, work.Quo(x, root)))
}

func (b Big) Hypot(x, y *big.Float) *big.Float {
	return b.Sqrt(b.Add(b.Mul(x, x), b.Mul(y, y)))
}

func (b Big) Product(x *big.Float, points []*big.Float, counts []int) (*big.Float, int) {
	if invalid(x) || slices.ContainsFunc(points, invalid) || counts != nil && len(counts) != len(points) {
		return nil, 0
	}
	product, spare, difference, exp := b.Int(1), b.new(), b.new(), 0
	for k, point := range points {
		factor := difference.Sub(x, point)
		if counts != nil && counts[k] != 1 {
			factor = PowInt(b, factor, counts[k])
		}
		if invalid(factor) || invalid(spare.Mul(product, factor)) {
			return nil, 0
		}
		product, spare = spare, product
		if own := product.MantExp(nil); own < -1<<20 || own > 1<<20 { // or a tiny product would become 0
			if !sumFits(exp, own) {
				return nil, 0
			}
			exp += product.MantExp(product)
		}
	}
	return product, exp + product.MantExp(product)
}

func (b Big) Cauchy(points, weights []*big.Float) func(x *big.Float) (sum, squares *big.Float) {
	return func(x *big.Float) (sum, squares *big.Float) { return b.cauchy(x, points, weights) }
}

func (b Big) cauchy(x *big.Float, points, weights []*big.Float) (sum, squares *big.Float) {
	if invalid(x) || len(weights) != len(points) ||
		slices.ContainsFunc(points, invalid) || slices.ContainsFunc(weights, invalid) {
		return nil, nil
	}
	// Receivers are reused and never alias an operand, which would allocate.
	sum, squares = b.new(), b.new()
	one, difference, inverse, term, square, spare := b.Int(1), b.new(), b.new(), b.new(), b.new(), b.new()
	for k, point := range points {
		if invalid(inverse.Quo(one, difference.Sub(x, point))) ||
			invalid(term.Mul(weights[k], inverse)) || invalid(square.Mul(term, inverse)) {
			return nil, nil
		}
		sum, spare = spare.Add(sum, term), sum
		squares, spare = spare.Add(squares, square), squares
	}
	return finite(sum), finite(squares)
}
