package poly

import (
	"context"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strings"
	"sync"
)

// Parse reads a polynomial in one variable, such as "1.05 T_10(z) - z^2/3".
//
// Numbers are exact. It knows + - * / ^, brackets, implicit products, i, and the
// Chebyshev polynomials T_n, in the spellings of MATLAB, Python, Mathematica,
// LaTeX and typeset text. -z^2 is -(z^2), ^ groups from the right, and 1/2z is
// z/2. Errors in the text are a [*SyntaxError].
func Parse(ctx context.Context, text string) (Expression, error) {
	return (&parser{lexer: lexer{input: text}, ctx: ctx}).run()
}

// ParseNumber reads a constant such as "1/3", "-1.5D+02" or "0.3+0.2i". The
// imaginary unit may be i or j.
func ParseNumber(ctx context.Context, text string) (Number, error) {
	e, err := parseConstant(ctx, text)
	return e.Poly.Coefficient(0), err
}

func parseConstant(ctx context.Context, text string) (Expression, error) {
	return (&parser{lexer: lexer{input: text}, ctx: ctx, constantOnly: true}).run()
}

// ParseCoefficients reads a polynomial from its coefficients, highest degree
// first, each as for [ParseNumber].
func ParseCoefficients(ctx context.Context, texts []string) (Expression, error) {
	// Every size is known before any number is expanded.
	tree, parsers, bits := &node{op: opCoefficients}, make([]*parser, len(texts)), 0.0
	for k := range texts {
		p := &parser{lexer: lexer{input: texts[len(texts)-1-k]}, ctx: ctx, constantOnly: true}
		entry, err := p.tree()
		if err != nil {
			return Expression{}, fmt.Errorf("entry %d, %w", len(texts)-k, err)
		}
		if k > MaxDegree && (entry.op != opLiteral || entry.literal.mantissa != "") {
			return Expression{}, errDegree
		}
		if bits += entry.size.top + entry.size.bottom; bits > 8*MaxExpandedBytes {
			return Expression{}, errExpanded
		}
		parsers[k], tree.operands, tree.rounded = p, append(tree.operands, entry), tree.rounded || entry.rounded
	}
	coefficients := make([]Number, len(texts))
	for k, entry := range tree.operands {
		value, err := parsers[k].expand(entry)
		if err != nil {
			return Expression{}, fmt.Errorf("entry %d, %w", len(texts)-k, err)
		}
		coefficients[k] = value.Coefficient(0)
	}
	p, err := New(coefficients...)
	return Expression{p, tree}, err
}

// parser builds a tree, and refuses it as soon as its estimated size is past a limit.
type parser struct {
	lexer
	ctx          context.Context
	constantOnly bool

	token    token
	err      error // the first one; after it every token is the end
	depth    int
	symbols  int
	variable string
}

func (p *parser) run() (Expression, error) {
	tree, err := p.tree()
	if err != nil {
		return Expression{}, err
	}
	expanded, err := p.expand(tree)
	return Expression{expanded, tree}, err
}

func (p *parser) expand(tree *node) (Poly, error) {
	expanded, err := tree.expand(p.ctx)
	if placed := (expansionError{}); errors.As(err, &placed) {
		err = &SyntaxError{p.input, placed.offset, placed.error}
	}
	return expanded, err
}

func (p *parser) tree() (*node, error) {
	if len(p.input) > MaxInputBytes {
		return nil, errInput
	}
	if !p.constantOnly {
		p.header()
	}
	p.advance()
	tree := p.sum()
	if p.token.text == ";" {
		p.advance()
	}
	switch {
	case p.token.text == ",":
		p.reject("unexpected comma; the decimal mark is a point")
	case p.token.kind != tokenEnd:
		p.reject("unexpected %q", p.token.text)
	}
	if offset, clash := p.letterExponents[p.variable]; clash {
		p.rejectAt(offset, "%[1]s could be the variable or an exponent; write 2*%[1]s or 2e1", p.variable)
	}
	return tree, p.err
}

var headerSyntax = sync.OnceValue(func() *regexp.Regexp {
	const letter, name = `(\pL)`, `[\pL_][\pL\d_{}]*`
	return regexp.MustCompile(`^(?:` + name + `\s*(?:(?:\\left)?[(\[]\s*` + letter + `_?\s*(?:\\right)?[)\]])?\s*&?:?=)?` +
		`\s*(?:@\(` + letter + `\)|lambda\s+` + letter + `\s*:)?`)
})

// header skips "P(z) =" and its relatives, and notes the variable that it names.
func (p *parser) header() {
	p.skipBlanks()
	if head := p.rest()[:min(len(p.rest()), 200)]; strings.ContainsAny(head, "=@:") {
		match := headerSyntax().FindStringSubmatch(head)
		p.offset += len(match[0])
		for _, letter := range match[1:] {
			if letter != "" && letter != "i" {
				p.variable = letter
			}
		}
	}
}

func (p *parser) advance() {
	if p.err == nil {
		p.token, p.err = p.next()
	}
	if p.symbols++; p.symbols > maxSymbols {
		p.reject("%w", errSymbols)
	}
	if p.err == nil {
		p.err = p.ctx.Err()
	}
	if p.err != nil {
		p.token = token{}
	}
}

func (p *parser) reject(format string, args ...any) *node {
	return p.rejectAt(p.token.offset, format, args...)
}

// rejectAt records an error, and returns a harmless node to unwind with.
func (p *parser) rejectAt(offset int, format string, args ...any) *node {
	if p.err == nil {
		p.err, p.token = p.fail(offset, format, args...), token{}
	}
	return &node{literal: literal{base: 10}}
}

func (p *parser) atOperator(operators string) bool {
	return p.token.kind == tokenOperator && strings.Contains(operators, p.token.text)
}

// combine returns a new node, checked against the limits.
func (p *parser) combine(op operation, offset int, estimate size, operands ...*node) *node {
	n := &node{op: op, offset: offset, size: estimate, operands: operands}
	for _, operand := range operands {
		n.rounded = n.rounded || operand.rounded
	}
	p.checkSize(offset, estimate)
	return n
}

func (p *parser) checkSize(offset int, estimate size) {
	if err := estimate.check(); err != nil {
		p.rejectAt(offset, "%w", err)
	}
}

func (p *parser) sum() *node {
	offset, terms := p.token.offset, []*node{p.product()}
	estimate := terms[0].size
	for p.atOperator("+-") {
		terms = append(terms, p.product()) // the sign belongs to the first factor
		estimate = estimate.plus(terms[len(terms)-1].size)
	}
	if len(terms) == 1 {
		return terms[0]
	}
	estimate.top += math.Log2(float64(len(terms)))
	return p.combine(opSum, offset, estimate, terms...)
}

func (p *parser) product() *node {
	start, factors := p.token.offset, []*node{p.signed()}
	estimate := factors[0].size
	for p.err == nil {
		offset := p.token.offset
		factor := p.nextFactor()
		if factor == nil {
			break
		}
		factors, estimate = append(factors, factor), estimate.times(factor.size)
		p.checkSize(offset, estimate)
	}
	if len(factors) == 1 {
		return factors[0]
	}
	return p.combine(opProduct, start, estimate, factors...)
}

// nextFactor returns nil at the end of a product.
func (p *parser) nextFactor() *node {
	switch t := p.token; {
	case p.atOperator("*"):
		p.advance()
		return p.signed()
	case p.atOperator("/"):
		p.advance()
		return p.invert(t.offset, p.signed())
	case t.kind == tokenEnd || t.kind == tokenOperator || t.kind == tokenClose:
		return nil
	case t.newLine:
		return p.reject("an operator is missing between this line and the one before")
	case t.kind == tokenNumber:
		return p.reject("an operator is missing before this number; a power needs ^, as in z^2")
	}
	return p.power()
}

func (p *parser) invert(offset int, divisor *node) *node {
	if divisor.size.degree > 0 {
		return p.rejectAt(offset, "dividing by the variable does not give a polynomial")
	}
	return p.combine(opInvert, offset, size{0, divisor.size.bottom, divisor.size.top}, divisor)
}

func (p *parser) signed() *node {
	offset, negative := p.token.offset, false
	for ; p.atOperator("+-"); p.advance() {
		negative = negative != (p.token.text == "-")
	}
	operand := p.power()
	if negative {
		return p.combine(opNegate, offset, operand.size, operand)
	}
	return operand
}

// nested parses one level deeper.
func (p *parser) nested(parse func() *node) *node {
	if p.depth == MaxNesting {
		return p.reject("%w", errNesting)
	}
	p.depth++
	defer func() { p.depth-- }()
	return parse()
}

func (p *parser) power() *node {
	base := p.atom()
	t := p.token
	var exponent *node
	switch {
	case t.kind == tokenSuperscript:
		exponent = p.superscript(t)
		p.advance()
	case p.atOperator("^"):
		p.advance()
		exponent = p.nested(p.signed)
	default:
		return base
	}
	n := p.wholeNumber(t.offset, exponent)
	if n < 0 {
		base, n = p.invert(t.offset, base), -n
	}
	power := p.combine(opPower, t.offset, base.size.power(float64(n)), base)
	power.n = n
	return power
}

func (p *parser) superscript(t token) *node {
	digits, negative := strings.CutPrefix(strings.TrimPrefix(t.text, "+"), "-")
	if digits == "" || strings.ContainsAny(digits, "+-") {
		return p.reject("this superscript is not a whole number")
	}
	exponent := p.literal(t.offset, digits)
	if negative {
		return p.combine(opNegate, t.offset, exponent.size, exponent)
	}
	return exponent
}

// wholeNumber evaluates an exponent or an index. One too large for any limit
// comes back as ±2^30.
func (p *parser) wholeNumber(offset int, exponent *node) int {
	const huge, largestBits = 1 << 30, 1 << 16
	switch {
	case p.err != nil:
		return 0
	case exponent.size.degree > 0:
		p.rejectAt(offset, "the variable in an exponent does not give a polynomial")
		return 0
	case max(exponent.size.top, exponent.size.bottom) > largestBits:
		p.rejectAt(offset, "%w", errExpanded)
		return 0
	}
	value, err := p.expand(exponent)
	if err != nil {
		p.err, p.token = err, token{}
		return 0
	}
	n := value.Coefficient(0)
	if !n.IsReal() || !n.Re().IsInt() {
		p.rejectAt(offset, "%w", irrational("an exponent that is not a whole number"))
		return 0
	}
	if n.Bits() > 30 {
		// The parity and more survive, for powers of -1 and i.
		return n.Re().Sign() * (huge + int(n.Re().Num().Bits()[0]%4))
	}
	return int(n.Re().Num().Int64())
}
