package poly

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"mpwalsh/mp/internal/syntax"
)

// Expand returns the polynomial of a tree. It serves package read, which has such trees.
func Expand(ctx context.Context, tree *syntax.Node) (Expression, error) {
	switch {
	case tree == nil:
		return Expression{}, nil
	case tree.Irrational:
		return Expression{}, notRational(tree, "a polynomial's coefficients must be rational, because its components are counted exactly "+
			"(the endpoints of intervals may be constants)")
	}
	p, err := expand(ctx, tree)
	return typedAs(p, tree), err
}

func notRational(tree *syntax.Node, rule string) error {
	return &syntax.Error{Offset: int(tree.FirstIrrational().Offset), Err: fmt.Errorf("%s; type a decimal or a fraction "+
		"with as many digits as you need, such as 1.4142135623730950488 or 355/113", rule)}
}

func expand(ctx context.Context, n *syntax.Node) (Poly, error) {
	if err := ctx.Err(); err != nil {
		return Poly{}, err
	}
	operands := make([]Poly, len(n.Operands))
	for k, operand := range n.Operands {
		var err error
		if operands[k], err = expand(ctx, operand); err != nil {
			return Poly{}, err
		}
	}
	result, err := apply(ctx, n, operands)
	if errors.Is(err, ErrLimit) || errors.Is(err, syntax.ErrZeroDivisor) {
		err = &syntax.Error{Offset: int(n.Offset), Err: err}
	}
	return result, err
}

// apply checks the true sizes of the operands before it works on them.
func apply(ctx context.Context, n *syntax.Node, operands []Poly) (result Poly, err error) {
	switch n.Op {
	case syntax.OpLiteral:
		return Constant(Number{re: n.Literal.Value()}), nil
	case syntax.OpVariable:
		return Z(), nil
	case syntax.OpImaginary:
		return Poly{terms: []gaussian{{zero, one}}}, nil
	case syntax.OpNegate:
		return operands[0].Scale(Int(-1)), nil
	case syntax.OpInvert:
		if operands[0].Degree() < 0 {
			return Poly{}, syntax.ErrZeroDivisor
		}
		return Constant(operands[0].Lead().Inv()), nil
	case syntax.OpSum:
		den := one
		for _, operand := range operands {
			den = lcm(den, operand.denominator())
			bits := float64(den.BitLen())
			if err := errors.Join(ctx.Err(), syntax.Size{Degree: n.Size.Degree, Top: bits / 2, Bottom: bits}.Check()); err != nil {
				return Poly{}, err
			}
		}
		return sum(operands, den), nil
	case syntax.OpProduct:
		result = operands[0]
		for k := 1; k < len(operands) && err == nil; k++ {
			if err = result.size().Times(operands[k].size()).Check(); err == nil {
				result, err = result.Mul(ctx, operands[k])
			}
		}
		return result, err
	case syntax.OpPower:
		if err := operands[0].size().Power(float64(n.N)).Check(); err != nil {
			return Poly{}, err
		}
		return operands[0].pow(ctx, int(n.N))
	case syntax.OpChebyshev:
		if err = operands[0].size().Chebyshev(float64(n.N)).Check(); err == nil {
			result, err = Chebyshev(int(n.N))
		}
	default:
		result, err = series(ctx, operands[1:], n.Op == syntax.OpChebyshevSeries)
	}
	if err != nil {
		return Poly{}, err
	}
	return result.Compose(ctx, operands[0])
}

// series returns Σ c_k·z^k, or Σ c_k·T_k(z) by Clenshaw's recurrence on the numerators.
func series(ctx context.Context, constants []Poly, chebyshev bool) (Poly, error) {
	coefficients := make([]Number, len(constants))
	for k, c := range constants {
		coefficients[k] = c.Coefficient(0)
	}
	p, err := New(coefficients...)
	if err != nil || !chebyshev {
		return p, err
	}
	size := p.size()
	if size.Top += 1.28 * size.Degree; size.Check() != nil {
		return Poly{}, size.Check()
	}
	// b_k = c_k + 2z·b_(k+1) - b_(k+2) overwrites b_(k+2), and the last step has z for 2z.
	next, after := make([][2]big.Int, len(p.terms)), make([][2]big.Int, len(p.terms))
	for k := p.Degree(); k >= 0; k-- {
		if err := ctx.Err(); err != nil {
			return Poly{}, err
		}
		for part, c := range []*big.Int{p.terms[k].re, p.terms[k].im} {
			after[0][part].Sub(c, &after[0][part])
			for i := 1; i <= p.Degree()-k; i++ {
				if b := after[i][part].Sub(&next[i-1][part], &after[i][part]); k > 0 {
					b.Add(b, &next[i-1][part])
				}
			}
		}
		next, after = after, next
	}
	terms := make([]gaussian, len(next))
	for i := range terms {
		terms[i] = gaussian{&next[i][0], &next[i][1]}
	}
	return reduced(terms, p.denominator()), nil
}
