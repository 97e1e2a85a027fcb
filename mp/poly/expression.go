package poly

import (
	"mpwalsh/mp/ball"
	"mpwalsh/mp/internal/syntax"
)

// typedAs returns the expression of a tree whose value is p.
func typedAs(p Poly, tree *syntax.Node) Expression {
	if !tree.Rounded {
		return Expression{Poly: p}
	}
	return Expression{p, roundedTree{tree}}
}

type roundedTree struct{ root *syntax.Node }

func (t roundedTree) at(p ball.Prec, z ball.Complex) ball.Complex { return unrounded(t.root, p, z) }

func unrounded(n *syntax.Node, p ball.Prec, z ball.Complex) ball.Complex {
	plane := p.Complex()
	operand := func(k int) ball.Complex { return unrounded(n.Operands[k], p, z) }
	unit := plane.Real(p.Int(1))
	switch n.Op {
	case syntax.OpLiteral:
		return plane.Real(n.Literal.Unrounded(p))
	case syntax.OpVariable:
		return z
	case syntax.OpImaginary:
		return ball.Complex{Im: p.Int(1)}
	case syntax.OpNegate:
		return plane.Neg(operand(0))
	case syntax.OpInvert:
		return plane.Inv(operand(0))
	case syntax.OpPower:
		power, square := unit, operand(0)
		for k := n.N; k > 0; k, square = k/2, plane.Mul(square, square) {
			if k%2 == 1 {
				power = plane.Mul(power, square)
			}
		}
		return power
	case syntax.OpChebyshev:
		value, _ := chebyshevPair(p, int(n.N), operand(0))
		return value
	case syntax.OpPowerSeries, syntax.OpChebyshevSeries:
		var total ball.Complex
		x := operand(0)
		basis, before := unit, x // T_(-1) is T_1
		for k := 1; k < len(n.Operands); k++ {
			next := plane.Mul(basis, x)
			if total = plane.Add(total, plane.Mul(operand(k), basis)); n.Op == syntax.OpChebyshevSeries {
				next = plane.Sub(plane.Ldexp(next, 1), before)
			}
			basis, before = next, basis
		}
		return total
	}
	total := operand(len(n.Operands) - 1)
	for k := len(n.Operands) - 2; k >= 0; k-- {
		if n.Op == syntax.OpProduct {
			total = plane.Mul(total, operand(k))
		} else {
			total = plane.Add(total, operand(k))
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
