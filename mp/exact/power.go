package exact

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"mpwalsh/mp/ball"
)

var errDivision = errors.New("division by zero")

// Quo returns x/y.
func (x Real) Quo(ctx context.Context, y Real) (Real, error) {
	inverse, err := y.Pow(ctx, big.NewRat(-1, 1))
	if err != nil {
		return Real{err: err}, err
	}
	return x.Mul(inverse).result()
}

// Pow returns x^r. A root is the positive one, and a negative x has none. x^0 is 1.
func (x Real) Pow(ctx context.Context, r *big.Rat) (Real, error) {
	if err := cmp.Or(x.err, Rat(r).err, ctx.Err()); err != nil {
		return Real{err: err}, err
	}
	if r.IsInt() && r.Sign() >= 0 && len(x.terms) != 1 || r.Sign() == 0 {
		return x.wholePower(r.Num()).result()
	}
	sign, err := 1, error(nil)
	if !r.IsInt() || r.Sign() < 0 {
		sign, err = x.sign(ctx)
	}
	_, isRational := x.Rat()
	switch {
	case err != nil:
	case sign == 0 && r.Sign() > 0:
		return Real{}, nil
	case sign == 0:
		err = errDivision
	case sign < 0 && !r.IsInt():
		err = fmt.Errorf("%.60s is negative, and has no fractional power; constants are real, with positive roots", x)
	case isRational && r.IsInt():
		return x.wholePower(r.Num()).result()
	case !isLowOrder(r):
		err = errOrder
	case len(x.terms) == 1 && r.IsInt():
		return x.terms[0].wholePower(r).result()
	case sign < 0 && r.Num().Bit(0) == 1:
		return x.Neg().positivePower(r).Neg().result()
	case sign < 0:
		return x.Neg().positivePower(r).result()
	default:
		return x.positivePower(r).result()
	}
	return Real{err: err}, err
}

// wholePower returns x^n, where n may be negative only for a rational x ≠ 0.
func (x Real) wholePower(n *big.Int) Real {
	if r, isRational := x.Rat(); isRational {
		return rationalPower(r, n)
	}
	if !isLowOrder(new(big.Rat).SetInt(n)) {
		return Real{err: errOrder}
	}
	z := rational(one)
	for bit := n.BitLen() - 1; bit >= 0; bit-- {
		if z = z.Mul(z); n.Bit(bit) == 1 {
			z = z.Mul(x)
		}
	}
	return z
}

func rationalPower(x *big.Rat, n *big.Int) Real {
	if n.Sign() < 0 {
		x, n = new(big.Rat).Inv(x), new(big.Int).Neg(n)
	}
	switch {
	case n.Sign() == 0:
		return rational(one)
	case n.BitLen() == 1 || ratBits(x) == 1 && n.Bit(0) == 1:
		return rational(x)
	case ratBits(x) == 1: // 0 or ±1
		return rational(new(big.Rat).Abs(x))
	}
	times, _ := n.Float64()
	frac, exp := ball.Prec(64).Rat(x).Abs().Frexp()
	switch {
	case times*math.Abs(float64(exp)+math.Log2(frac)) > maxLog2:
		return Real{err: errRange}
	case times*float64(ratBits(x)-1) > maxBits/2:
		return Real{err: errSize}
	}
	return rational(new(big.Rat).SetFrac(new(big.Int).Exp(x.Num(), n, nil), new(big.Int).Exp(x.Denom(), n, nil)))
}

func (t term) wholePower(n *big.Rat) Real {
	return product(one, raised(t.factors, n)).limited().Mul(rationalPower(t.coefficient, n.Num()))
}

func raised(factors []factor, r *big.Rat) []factor {
	powers := make([]factor, len(factors))
	for k, f := range factors {
		powers[k] = factor{f.atom, new(big.Rat).Mul(f.power, r)}.rooted()
	}
	return powers
}

// positivePower returns x^r for x > 0.
func (x Real) positivePower(r *big.Rat) Real {
	if r.IsInt() && r.Sign() < 0 && len(x.terms) == 2 {
		// 1/(a+b) = (a-b)/(a²-b²), which is simpler for square roots.
		conjugate := Real{terms: x.terms[:1]}.Sub(Real{terms: x.terms[1:]})
		if norm, isRational := x.Mul(conjugate).Rat(); isRational && norm.Sign() != 0 {
			return conjugate.scale(new(big.Rat).Inv(norm)).wholePower(new(big.Int).Neg(r.Num()))
		}
	}
	factors, err := x.positiveFactors()
	if err != nil {
		return Real{err: err}
	}
	return product(one, raised(factors, r))
}

// positiveFactors writes x > 0 as a product of powers of positive atoms.
func (x Real) positiveFactors() ([]factor, error) {
	if x.Bits() > maxLog2 {
		return nil, errRange
	}
	if t := x.terms[0]; len(x.terms) == 1 && !slices.ContainsFunc(t.factors, func(f factor) bool { return !f.isPositive() }) {
		return append(integerFactors(t.coefficient), t.factors...), nil
	}
	// The coefficients of a group are coprime integers, so that its multiples share it.
	top, bottom := new(big.Int), big.NewInt(1)
	for _, t := range x.terms {
		top.GCD(nil, nil, top, t.coefficient.Num())
		if bottom = lcm(bottom, t.coefficient.Denom()); bottom.BitLen() > maxLog2 {
			return nil, errRange
		}
	}
	if x = x.scale(new(big.Rat).SetFrac(bottom, top)); x.err != nil {
		return nil, x.err
	}
	return append(integerFactors(new(big.Rat).SetFrac(top, bottom)), factor{newAtom(group, x), one}), nil
}

func lcm(a, b *big.Int) *big.Int {
	z := new(big.Int).GCD(nil, nil, a, b)
	return z.Mul(z.Quo(a, z), b)
}
