package syntax

import (
	"context"
	"slices"
	"strings"
)

// Parser builds trees, and refuses one as soon as its estimated size is past a limit.
type Parser struct {
	Source
	// Pos is the index of the first token that has not been read.
	Pos int
	// Err is the first error. After it every token is the end.
	Err error
	// Unquote may change the tokens of a quoted number before they are read.
	Unquote func(Source) (Source, error)

	ctx      context.Context
	variable string // empty for a constant
	depth    int
	cell     *Cell // set at the top level of a list's entry
}

// NewParser reads constants. Only [Polynomial] has a variable.
func NewParser(ctx context.Context, s Source) *Parser { return &Parser{Source: s, ctx: ctx} }

// Over returns a parser of constants for other tokens.
func (p *Parser) Over(s Source) *Parser { return &Parser{Source: s, ctx: p.ctx, depth: p.depth} }

// Peek returns the next token that is not blank.
func (p *Parser) Peek() Token { return p.At(p.next()) }

func (p *Parser) next() int {
	if p.Err != nil {
		return len(p.Tokens) - 1
	}
	return p.Solid(p.Pos)
}

// Take reads the next token that is not blank.
func (p *Parser) Take() Token {
	i := p.next()
	if p.Pos = min(i+1, len(p.Tokens)-1); p.Err == nil {
		p.Err = p.ctx.Err()
	}
	return p.At(i)
}

// Fail records an error, and returns a harmless node to unwind with.
func (p *Parser) Fail(err error) *Node {
	if p.Err == nil {
		p.Err = err
	}
	return Zero()
}

// Reject is Fail with a message at a token.
func (p *Parser) Reject(at Token, format string, args ...any) *Node {
	return p.Fail(Errorf(at, format, args...))
}

// Nested parses one level deeper.
func (p *Parser) Nested(parse func()) {
	if p.depth == MaxNesting {
		p.Reject(p.Peek(), "%w", ErrNesting)
		return
	}
	p.depth++
	parse()
	p.depth--
}

// Whole reads an expression that fills the text, but for a final semicolon.
func (p *Parser) Whole() (*Node, error) {
	n := p.sum()
	if p.Peek().Kind == Semicolon {
		p.Take()
	}
	if p.Peek().Kind != End {
		p.Fail(p.Unexpected(p.next()))
	}
	return n, p.Err
}

func (p *Parser) checked(at Token, n *Node) *Node {
	if err := n.Size.Check(); err != nil {
		return p.Reject(at, "%w", err)
	}
	return n
}

// gap returns the widest kind of blank before the next token, or End if there is none.
func (p *Parser) gap() Kind {
	widest := End
	for _, t := range p.Tokens[min(p.Pos, p.next()):p.next()] {
		if t.Kind == Newline || t.Kind == Tab && widest != Newline {
			widest = t.Kind
		} else if widest == End {
			widest = Space
		}
	}
	return widest
}

func (p *Parser) sum() *Node {
	first, terms := p.Peek(), []*Node{p.product()}
	for p.Peek().Is(Operator, "+-") && p.joinsSum(terms) {
		sign, gap := p.next(), p.gap()
		terms = append(terms, p.product()) // the sign belongs to the first factor
		p.checkJoint(terms, sign, gap)
	}
	return p.checked(first, Sum(terms...))
}

func (p *Parser) product() *Node {
	factors := []*Node{p.signed()}
	for size := factors[0].Size; p.Err == nil && p.joinsProduct(); {
		t := p.Peek()
		factor := p.nextFactor(factors)
		if factor == nil {
			break
		}
		factors, size = append(factors, factor), size.Times(factor.Size)
		p.checked(t, &Node{Size: size})
	}
	return Product(factors...)
}

// nextFactor returns nil at the end of a product.
func (p *Parser) nextFactor(before []*Node) *Node {
	switch t := p.Peek(); {
	case t.Is(Operator, "*"):
		p.Take()
		return p.signed()
	case t.Is(Operator, "/"):
		p.Take()
		p.checkDate(before, t)
		return p.invert(t, p.signed())
	case t.Kind != Number && t.Kind != Word && t.Kind != Open && !t.Is(Operator, "r"):
		return nil
	case p.gap() == Newline:
		return p.Reject(t, "an operator is missing between this line and the one before")
	case t.Kind == Number && p.variable == "":
		return p.Reject(t, "an operator or a separator is missing before this number")
	case t.Kind == Number:
		return p.Reject(t, "an operator is missing before this number; a power needs ^, as in z^2")
	default:
		p.checkUncertainty(before, t)
		factor := p.power()
		if isFraction(p.Of(t)) && isMixedNumber(before[len(before)-1], factor) {
			return p.Reject(t, `this is ambiguous: it may be a mixed number or a product; write one fraction, or \cdot before this one`)
		}
		if before[len(before)-1].Op == OpInvert && factor.Irrational {
			return p.Reject(t, "this constant is ambiguous: it may belong to the divisor; write brackets, or * before it")
		}
		return factor
	}
}

// isMixedNumber reports whether a whole number and a fraction of two others stand as in 2½.
func isMixedNumber(whole, fraction *Node) bool {
	isDigits := func(n *Node) bool {
		l, _, isPlain := n.Plain()
		return isPlain && !l.HasPoint && !l.HasExponent
	}
	if fraction.Op == OpPower {
		fraction = fraction.Operands[0]
	}
	parts := fraction.Operands
	return isDigits(whole) && len(parts) == 2 && isDigits(parts[0]) && parts[1].Op == OpInvert && isDigits(parts[1].Operands[0])
}

func (p *Parser) invert(at Token, divisor *Node) *Node {
	if divisor.Size.Degree > 0 {
		return p.Reject(at, "dividing by the variable does not give a polynomial")
	}
	n := Inv(divisor)
	n.Offset = at.Start
	return n
}

func (p *Parser) signed() *Node {
	first, negative := p.Peek(), false
	for p.checkOperandInCell(); p.Peek().Is(Operator, "+-"); p.checkOperandInCell() {
		negative = negative != (p.Take().Op == '-')
	}
	n := p.power()
	if negative {
		n = Neg(n)
		n.Offset = first.Start
	}
	return n
}

func (p *Parser) power() *Node {
	first := p.Of(p.Peek())
	base := p.atom()
	t, exponent := p.Peek(), Zero()
	switch {
	case !p.joinsPower():
		return base
	case t.Kind == Superscript:
		digits, negative := strings.CutPrefix(strings.TrimPrefix(script(p.Of(p.Take()), superscripts), "+"), "-")
		if digits == "" || strings.ContainsAny(digits, "+-") {
			return p.Reject(t, "this superscript is not a whole number")
		}
		if exponent = p.literal(t, digits); negative {
			exponent = Neg(exponent)
		}
	case t.Is(Operator, "^"):
		p.Take()
		p.Nested(func() { exponent = p.signed() })
	default:
		return base
	}
	if base.Op == OpExp && (first == "E" || functions[first] == opEuler) && (exponent.Irrational || exponent.Imaginary) && exponent.Size.Degree == 0 {
		return newNode(OpExp, base.Offset, Size{}, exponent)
	}
	n, m := p.fraction(t, exponent)
	return p.raise(t, base, n, m)
}

// raise returns base^(n/m).
func (p *Parser) raise(at Token, base *Node, n, m int32) *Node {
	if n < 0 {
		base, n = p.invert(at, base), -n
	}
	power := newNode(OpPower, at.Start, base.Size.Power(float64(n)/float64(m)), base)
	if m > 1 {
		power = newNode(OpRoot, at.Start, power.Size, base)
	}
	power.N, power.M = n, m
	return p.checked(at, power)
}

// script turns superscript or subscript digits into ASCII.
func script(text, alphabet string) string {
	letters := []rune(alphabet)
	return strings.Map(func(r rune) rune { return rune("0123456789-+"[slices.Index(letters, r)]) }, text)
}

// fraction evaluates an exponent or an index. A whole one too large for any limit comes
// back as about ±2^30.
func (p *Parser) fraction(at Token, exponent *Node) (n, m int32) {
	const huge = 1 << 30
	switch x := exponent.Small(); {
	case exponent.Size.Degree > 0:
		p.Reject(at, "the variable in an exponent does not give a polynomial")
	case x == nil && max(exponent.Size.Top, exponent.Size.Bottom) > 1<<10:
		p.Reject(at, "%w", ErrExpanded)
	case x == nil:
		p.Reject(at, "an exponent must be a real fraction; write any other power with exp and log")
	case x.IsInt() && x.Num().BitLen() > 30: // the parity and more survive, for powers of -1 and i
		return int32(x.Sign()) * (huge + int32(x.Num().Bits()[0]%4)), 1
	case max(x.Num().BitLen(), x.Denom().BitLen()) > 30:
		p.Reject(at, "%w", LimitError("the numerator and the denominator of an exponent may have 9 digits"))
	default:
		return int32(x.Num().Int64()), int32(x.Denom().Int64())
	}
	return 0, 1
}
