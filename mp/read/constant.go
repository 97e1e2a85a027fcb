package read

import (
	"cmp"
	"context"
	"errors"
	"math/big"

	"mpwalsh/mp/exact"
	"mpwalsh/mp/internal/syntax"
	"mpwalsh/mp/poly"
)

// Constant reads one number, such as "1/3", "-sqrt(2)/2" or "cos(pi/5) + 2i".
func Constant(ctx context.Context, text string) (z exact.Complex, err error) {
	s, err := syntax.Tokenize(text, syntax.Expression)
	if err != nil {
		return z, placed(text, err)
	}
	tree, err := syntax.NewParser(ctx, s).Whole()
	if err == nil {
		z, err = evaluate(ctx, tree)
	}
	return z, placed(text, err)
}

func placeOf(n *syntax.Node) syntax.Token { return syntax.Token{Start: n.Offset} }

// errorAt gives an error a place, unless it has one or comes from the context.
func errorAt(n *syntax.Node, err error) error {
	if cause := (*syntax.Error)(nil); err == nil || errors.As(err, &cause) || errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return &syntax.Error{Offset: int(n.Offset), Err: err}
}

// evaluateAll first adds up the sizes, so that nothing is expanded past the limit.
func evaluateAll(ctx context.Context, nodes []*syntax.Node) (values []exact.Complex, err error) {
	bits := 0.0
	for _, n := range nodes {
		if bits += n.Size.Top + n.Size.Bottom; bits > 8*syntax.MaxExpandedBytes {
			return nil, errorAt(n, syntax.LimitError("the numbers of a list may take at most 256 MiB"))
		}
	}
	values = make([]exact.Complex, len(nodes))
	for k, n := range nodes {
		if values[k], err = evaluate(ctx, n); err != nil {
			return nil, err
		}
	}
	return values, nil
}

func evaluate(ctx context.Context, n *syntax.Node) (z exact.Complex, err error) {
	if !n.Irrational {
		value, err := poly.Expand(ctx, n)
		return exact.FromNumber(value.Poly.Coefficient(0)), err
	}
	operands, err := evaluateAll(ctx, n.Operands)
	if err == nil {
		z, err = apply(ctx, n, operands)
	}
	return z, errorAt(n, cmp.Or(err, z.Re.Err(), z.Im.Err()))
}

func times(x, y exact.Complex) exact.Complex {
	return exact.Complex{Re: x.Re.Mul(y.Re).Sub(x.Im.Mul(y.Im)), Im: x.Re.Mul(y.Im).Add(x.Im.Mul(y.Re))}
}

func apply(ctx context.Context, n *syntax.Node, operands []exact.Complex) (z exact.Complex, err error) {
	if n.Op == syntax.OpPi {
		return exact.Complex{Re: exact.Pi()}, nil
	}
	z = operands[0]
	for _, y := range operands[1:] {
		if n.Op == syntax.OpProduct {
			z = times(z, y)
		} else {
			z = exact.Complex{Re: z.Re.Add(y.Re), Im: z.Im.Add(y.Im)}
		}
		if err := cmp.Or(ctx.Err(), z.Re.Err(), z.Im.Err()); err != nil {
			return exact.Complex{}, err
		}
	}
	switch {
	case n.Op == syntax.OpPower && max(n.N, -n.N) >= 1<<30 && !hasPeriodFour(z):
		return exact.Complex{}, syntax.LimitError("the exponent of this number may have 9 digits")
	case n.Op == syntax.OpSum || n.Op == syntax.OpProduct:
	case n.Op == syntax.OpNegate:
		z = exact.Complex{Re: z.Re.Neg(), Im: z.Im.Neg()}
	case z.Im.IsZero():
		z.Re, err = applyReal(ctx, n, z.Re)
	default:
		z, err = applyComplex(ctx, n, z)
	}
	return z, err
}

// hasPeriodFour reports whether z⁵ = z by its form. The parser keeps a huge exponent only modulo 4.
func hasPeriodFour(z exact.Complex) bool {
	square := times(z, z)
	fifth := times(z, times(square, square))
	return fifth.Re.Sub(z.Re).IsZero() && fifth.Im.Sub(z.Im).IsZero()
}

func applyReal(ctx context.Context, n *syntax.Node, x exact.Real) (exact.Real, error) {
	switch n.Op {
	case syntax.OpInvert:
		return exact.Rat(big.NewRat(1, 1)).Quo(ctx, x)
	case syntax.OpExp:
		return x.Exp(ctx)
	case syntax.OpLog:
		return x.Log(ctx)
	case syntax.OpSin:
		return x.Sin(ctx)
	case syntax.OpCos:
		return x.Cos(ctx)
	}
	return x.Pow(ctx, big.NewRat(int64(n.N), int64(n.M)))
}

// applyComplex has the operations that need no branch.
func applyComplex(ctx context.Context, n *syntax.Node, z exact.Complex) (exact.Complex, error) {
	result := exact.FromNumber(poly.Int(1))
	switch n.Op {
	case syntax.OpInvert:
		scale, err := result.Re.Quo(ctx, z.Re.Mul(z.Re).Add(z.Im.Mul(z.Im)))
		return exact.Complex{Re: z.Re.Mul(scale), Im: z.Im.Mul(scale).Neg()}, err
	case syntax.OpPower:
		for k := n.N; k > 0; k /= 2 {
			if k%2 == 1 {
				result = times(result, z)
			}
			if k > 1 {
				z = times(z, z)
			}
		}
		return result, nil
	case syntax.OpExp:
		size, sizeErr := z.Re.Exp(ctx)
		cos, cosErr := z.Im.Cos(ctx)
		sin, sinErr := z.Im.Sin(ctx)
		return exact.Complex{Re: size.Mul(cos), Im: size.Mul(sin)}, cmp.Or(sizeErr, cosErr, sinErr)
	}
	return result, errors.New("this function takes a real number; write a point as x + i*y, or as r*exp(i*t)")
}
