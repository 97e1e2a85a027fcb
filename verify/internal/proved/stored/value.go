package stored

import (
	"cmp"
	"context"
	"errors"
	"math/big"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
)

var one = exact.Rat(big.NewRat(1, 1))

func (n *node) value(ctx context.Context) (z exact.Complex, err error) {
	for k, operand := range n.operands {
		y, err := operand.value(ctx)
		switch {
		case err != nil:
			return y, err
		case k == 0:
			z = y
		case n.op == "+":
			z = exact.Complex{Re: z.Re.Add(y.Re), Im: z.Im.Add(y.Im)}
		default:
			z = times(z, y)
		}
		if err := failure(ctx, z); err != nil {
			return z, err
		}
	}
	z, err = n.apply(ctx, z)
	return z, cmp.Or(err, failure(ctx, z))
}

func failure(ctx context.Context, z exact.Complex) error {
	return cmp.Or(ctx.Err(), z.Re.Err(), z.Im.Err())
}

// apply takes the node's operand, or the sum or product of them all.
func (n *node) apply(ctx context.Context, z exact.Complex) (w exact.Complex, err error) {
	im, isRational := z.Im.Rat()
	switch isReal := isRational && im.Sign() == 0; {
	case n.op == "+" || n.op == "*":
		w = z
	case n.op == "decimal":
		var d ball.Decimal
		d, err = ball.ParseDecimal(n.decimal)
		w.Re = exact.Rat(d.Rat())
	case n.op == "i":
		w.Im = one
	case n.op == "pi":
		w.Re = exact.Pi()
	case n.op == "negate":
		w = exact.Complex{Re: z.Re.Neg(), Im: z.Im.Neg()}
	case n.op == "^" && n.exponent.IsInt() && (n.domain != constants || !isReal):
		return wholePower(ctx, z, n.exponent.Num())
	case isReal:
		w.Re, err = n.applyReal(ctx, z.Re)
	case n.op == "invert":
		scale, err := one.Quo(ctx, z.Re.Mul(z.Re).Add(z.Im.Mul(z.Im)))
		return exact.Complex{Re: z.Re.Mul(scale), Im: z.Im.Mul(scale).Neg()}, err
	case n.op == "exp":
		size, sizeErr := z.Re.Exp(ctx)
		cos, cosErr := z.Im.Cos(ctx)
		sin, sinErr := z.Im.Sin(ctx)
		return exact.Complex{Re: size.Mul(cos), Im: size.Mul(sin)}, cmp.Or(sizeErr, cosErr, sinErr)
	default:
		err = errors.New("roots, log, sin and cos take a real number")
	}
	return w, err
}

func (n *node) applyReal(ctx context.Context, x exact.Real) (exact.Real, error) {
	switch n.op {
	case "invert":
		return one.Quo(ctx, x)
	case "exp":
		return x.Exp(ctx)
	case "log":
		return x.Log(ctx)
	case "sin":
		return x.Sin(ctx)
	case "cos":
		return x.Cos(ctx)
	}
	return x.Pow(ctx, n.exponent)
}

func times(x, y exact.Complex) exact.Complex {
	return exact.Complex{Re: x.Re.Mul(y.Re).Sub(x.Im.Mul(y.Im)), Im: x.Re.Mul(y.Im).Add(x.Im.Mul(y.Re))}
}

// wholePower returns z^n, for n ≥ 0.
func wholePower(ctx context.Context, z exact.Complex, n *big.Int) (exact.Complex, error) {
	power := exact.Complex{Re: one}
	for bit := range n.BitLen() {
		if bit > 0 {
			z = times(z, z)
		}
		if n.Bit(bit) == 1 {
			power = times(power, z)
		}
		if err := failure(ctx, z); err != nil {
			return z, err
		}
	}
	return power, nil
}
