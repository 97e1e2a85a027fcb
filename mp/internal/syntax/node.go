package syntax

import (
	"errors"
	"math"
	"math/big"
)

// Operation is what a node does with its operands.
type Operation uint8

// The operations. Those from OpPi on have values that need not be rational.
const (
	OpLiteral Operation = iota
	OpVariable
	OpImaginary
	OpNegate
	OpInvert
	OpSum
	OpProduct
	OpPower     // to the N
	OpChebyshev // T_N
	// The operands of a series are its argument, and its coefficients from degree 0 up.
	OpPowerSeries
	OpChebyshevSeries

	OpPi
	OpRoot // to the power N/M
	OpExp
	OpLog
	OpSin
	OpCos
)

// Node is an expression. No one changes it once it is built.
type Node struct {
	Op Operation
	// Each of these is set if it holds of some node below.
	Rounded    bool // a literal looks rounded
	Imaginary  bool
	Irrational bool

	N, M     int32
	Offset   int32 // in the text
	Operands []*Node
	Literal  Literal
	Size     Size
}

func newNode(op Operation, offset int32, size Size, operands ...*Node) *Node {
	n := &Node{Op: op, Offset: offset, Size: size, Operands: operands, Imaginary: op == OpImaginary, Irrational: op >= OpPi}
	for _, operand := range operands {
		n.Rounded, n.Imaginary, n.Irrational = n.Rounded || operand.Rounded, n.Imaginary || operand.Imaginary, n.Irrational || operand.Irrational
	}
	return n
}

// Zero returns the number 0.
func Zero() *Node { return &Node{} }

// Variable returns the variable.
func Variable() *Node { return newNode(OpVariable, 0, Size{Degree: 1}) }

// Neg returns -x.
func Neg(x *Node) *Node { return newNode(OpNegate, x.Offset, x.Size, x) }

// Inv returns 1/x, for a constant x.
func Inv(x *Node) *Node {
	return newNode(OpInvert, x.Offset, Size{Top: x.Size.Bottom, Bottom: x.Size.Top}, x)
}

// Half returns x/2.
func Half(x *Node) *Node {
	return Product(x, Inv(&Node{Literal: Literal{mantissa: "2"}, Size: Size{Top: 1}}))
}

// Sum returns that of at least one term.
func Sum(terms ...*Node) *Node {
	if len(terms) == 1 {
		return terms[0]
	}
	size := terms[0].Size
	for _, term := range terms[1:] {
		size = size.Plus(term.Size)
	}
	size.Top += math.Log2(float64(len(terms)))
	return newNode(OpSum, terms[0].Offset, size, terms...)
}

// Product returns that of at least one factor.
func Product(factors ...*Node) *Node {
	if len(factors) == 1 {
		return factors[0]
	}
	var size Size
	for _, factor := range factors {
		size = size.Times(factor.Size)
	}
	return newNode(OpProduct, factors[0].Offset, size, factors...)
}

// Complex returns re + i·im.
func Complex(re, im *Node) *Node {
	if im.IsZero() {
		return re
	}
	return Sum(re, Product(im, newNode(OpImaginary, im.Offset, Size{})))
}

// Series returns Σ coefficients[k]·x^k, or Σ coefficients[k]·T_k(x), for a linear x. It
// fails past the limits, before any number is expanded.
func Series(op Operation, x *Node, coefficients []*Node) (*Node, error) {
	for len(coefficients) > 0 && coefficients[len(coefficients)-1].IsZero() {
		coefficients = coefficients[:len(coefficients)-1]
	}
	if len(coefficients) > MaxDegree+1 {
		return nil, &Error{int(coefficients[len(coefficients)-1].Offset), ErrDegree}
	}
	bits := 0.0
	for _, c := range coefficients {
		if bits += c.Size.Top + c.Size.Bottom; bits > 8*MaxExpandedBytes {
			return nil, &Error{int(c.Offset), ErrExpanded}
		}
	}
	if err := x.Size.Chebyshev(float64(len(coefficients) - 1)).Check(); err != nil {
		return nil, &Error{int(x.Offset), err}
	}
	return newNode(op, 0, Size{}, append([]*Node{x}, coefficients...)...), nil
}

// Plain returns the literal of a node that is one, with or without a sign.
func (n *Node) Plain() (l Literal, negative, ok bool) {
	if negative = n.Op == OpNegate; negative {
		n = n.Operands[0]
	}
	return n.Literal, negative, n.Op == OpLiteral
}

// IsZero reports whether the node is a literal 0.
func (n *Node) IsZero() bool {
	l, _, ok := n.Plain()
	return ok && l.IsZero()
}

// FirstIrrational returns the leftmost node whose value need not be rational.
func (n *Node) FirstIrrational() *Node {
	for _, operand := range n.Operands {
		if n.Op < OpPi && operand.Irrational {
			return operand.FirstIrrational()
		}
	}
	return n
}

// ErrZeroDivisor is the cause for a quotient by 0.
var ErrZeroDivisor = errors.New("division by zero")

// Small returns the value of a short real rational constant, such as an exponent, an index
// or a degree. It is nil for any other node.
func (n *Node) Small() *big.Rat {
	const largestBits = 1 << 16
	if n.Imaginary || n.Irrational || n.Size.Degree > 0 || max(n.Size.Top, n.Size.Bottom) > largestBits {
		return nil
	}
	if n.Op == OpLiteral {
		return n.Literal.Value()
	}
	x := n.Operands[0].Small()
	for _, operand := range n.Operands[1:] {
		switch y := operand.Small(); {
		case x == nil || y == nil || x.Denom().BitLen() > largestBits:
			return nil
		case n.Op == OpSum:
			x.Add(x, y)
		default:
			x.Mul(x, y)
		}
	}
	switch {
	case x == nil || n.Op == OpInvert && x.Sign() == 0 || n.Op >= OpChebyshev:
		return nil
	case n.Op == OpNegate:
		return x.Neg(x)
	case n.Op == OpInvert:
		return x.Inv(x)
	case n.Op == OpPower:
		if int64(max(x.Num().BitLen(), x.Denom().BitLen())-1)*int64(n.N) > largestBits {
			return nil
		}
		power := big.NewInt(int64(n.N))
		return x.SetFrac(new(big.Int).Exp(x.Num(), power, nil), new(big.Int).Exp(x.Denom(), power, nil))
	}
	return x
}
