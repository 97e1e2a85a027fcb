package poly

import (
	"context"
	"errors"

	"mpwalsh/mp/ball"
)

// Expression is a polynomial together with the form in which it was typed.
type Expression struct {
	Poly Poly
	tree *node
}

// Unrounded contains the value at z of every polynomial that would be typed the
// same if its decimals were rounded. Decimals of one or two significant digits,
// integers and fractions count as exact. It reports false if all numbers do.
func (e Expression) Unrounded(p ball.Prec, z ball.Complex) (ball.Complex, bool) {
	if e.tree == nil || !e.tree.rounded {
		return ball.Complex{}, false
	}
	return e.tree.unrounded(p, z), true
}

type operation uint8

const (
	opLiteral operation = iota
	opVariable
	opImaginary
	opNegate
	opInvert
	opSum
	opProduct
	opPower        // to the n
	opChebyshev    // T_n
	opCoefficients // lowest degree first
)

type node struct {
	op       operation
	rounded  bool // some literal in it looks rounded
	n        int
	offset   int
	operands []*node
	literal  literal
	size     size
}

// expansionError is an error and the place in the input that caused it.
type expansionError struct {
	offset int
	error
}

var errZeroDivisor = errors.New("division by zero")

func (n *node) expand(ctx context.Context) (Poly, error) {
	if err := ctx.Err(); err != nil {
		return Poly{}, err
	}
	operands := make([]Poly, len(n.operands))
	for k, operand := range n.operands {
		var err error
		if operands[k], err = operand.expand(ctx); err != nil {
			return Poly{}, err
		}
	}
	result, err := n.apply(ctx, operands)
	if errors.Is(err, ErrLimit) || errors.Is(err, errZeroDivisor) {
		err = expansionError{n.offset, err}
	}
	return result, err
}

// apply checks the true sizes of the operands before it works on them.
func (n *node) apply(ctx context.Context, operands []Poly) (result Poly, err error) {
	switch n.op {
	case opLiteral:
		return Constant(n.literal.value()), nil
	case opVariable:
		return Z(), nil
	case opImaginary:
		return Poly{terms: []gaussian{{zero, one}}}, nil
	case opNegate:
		return operands[0].Scale(Int(-1)), nil
	case opInvert:
		if operands[0].Degree() < 0 {
			return Poly{}, errZeroDivisor
		}
		return Constant(operands[0].Lead().Inv()), nil
	case opSum:
		den := one
		for _, operand := range operands {
			den = lcm(den, operand.denominator())
			bits := float64(den.BitLen())
			if err := errors.Join(ctx.Err(), size{n.size.degree, bits / 2, bits}.check()); err != nil {
				return Poly{}, err
			}
		}
		return sum(operands, den), nil
	case opProduct:
		result = operands[0]
		for k := 1; k < len(operands) && err == nil; k++ {
			if err = result.size().times(operands[k].size()).check(); err == nil {
				result, err = result.Mul(ctx, operands[k])
			}
		}
		return result, err
	case opPower:
		if err := operands[0].size().power(float64(n.n)).check(); err != nil {
			return Poly{}, err
		}
		return operands[0].pow(ctx, n.n)
	default:
		if err = operands[0].size().chebyshev(float64(n.n)).check(); err == nil {
			result, err = Chebyshev(n.n)
		}
		if err != nil {
			return Poly{}, err
		}
		return result.Compose(ctx, operands[0])
	}
}

func (n *node) unrounded(p ball.Prec, z ball.Complex) ball.Complex {
	plane := p.Complex()
	operand := func(k int) ball.Complex { return n.operands[k].unrounded(p, z) }
	unit := plane.Real(p.Int(1))
	switch n.op {
	case opLiteral:
		return plane.Real(n.literal.unrounded(p))
	case opVariable:
		return z
	case opImaginary:
		return ball.Complex{Im: p.Int(1)}
	case opNegate:
		return plane.Neg(operand(0))
	case opInvert:
		return plane.Inv(operand(0))
	case opPower:
		power, square := unit, operand(0)
		for k := n.n; k > 0; k, square = k/2, plane.Mul(square, square) {
			if k%2 == 1 {
				power = plane.Mul(power, square)
			}
		}
		return power
	case opChebyshev:
		value, _ := chebyshevPair(p, n.n, operand(0))
		return value
	}
	total := operand(len(n.operands) - 1)
	for k := len(n.operands) - 2; k >= 0; k-- {
		switch n.op {
		case opProduct:
			total = plane.Mul(total, operand(k))
		case opSum:
			total = plane.Add(total, operand(k))
		default:
			total = plane.Add(plane.Mul(total, z), operand(k))
		}
	}
	return total
}

// chebyshevPair contains T_n(z) and T_(n+1)(z). Doubling keeps the radii small.
func chebyshevPair(p ball.Prec, n int, z ball.Complex) (low, high ball.Complex) {
	plane := p.Complex()
	unit := plane.Real(p.Int(1))
	if n == 0 {
		return unit, z
	}
	twiceMinus := func(a, b, c ball.Complex) ball.Complex { return plane.Sub(plane.Ldexp(plane.Mul(a, b), 1), c) }
	low, high = chebyshevPair(p, n/2, z)
	if n%2 == 0 {
		return twiceMinus(low, low, unit), twiceMinus(low, high, z)
	}
	return twiceMinus(low, high, z), twiceMinus(high, high, unit)
}
