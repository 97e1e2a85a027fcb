package poly

import "strings"

// The smallest parts of an expression: numbers, letters, brackets and calls.

func (p *parser) atom() *node {
	t := p.token
	switch t.kind {
	case tokenNumber:
		n := p.literal(t.offset, t.text)
		p.advance()
		return n
	case tokenLetter:
		n := p.letter(t)
		p.advance()
		return n
	case tokenOpen:
		return p.bracketed(p.sum)
	case tokenFraction:
		top := p.fractionPart()
		inverse := p.invert(t.offset, p.fractionPart())
		p.advance()
		return p.combine(opProduct, t.offset, top.size.times(inverse.size), top, inverse)
	case tokenChebyshev:
		index := p.literal(t.offset, t.text)
		p.advance()
		return p.chebyshev(t.offset, index, p.chebyshevArgument())
	case tokenCall:
		p.advance()
		return p.bracketed(func() *node {
			index := p.sum()
			if p.token.text != "," {
				return p.reject("chebyshevT needs two arguments, as in chebyshevT(10, z)")
			}
			p.advance()
			return p.chebyshev(t.offset, index, p.sum())
		})
	case tokenEnd:
		return p.reject("the expression ends where a number or a variable should follow")
	}
	return p.reject("unexpected %q where a number or a variable should be", t.text)
}

func (p *parser) literal(offset int, text string) *node {
	l, estimate, err := newLiteral(text)
	if err != nil {
		return p.rejectAt(offset, "%w", err)
	}
	n := p.combine(opLiteral, offset, estimate)
	n.literal, n.rounded = l, l.looksRounded()
	return n
}

func (p *parser) letter(t token) *node {
	switch {
	case t.text == "i" || p.constantOnly && strings.ContainsAny(t.text, "jIJ"):
		return &node{op: opImaginary}
	case p.constantOnly:
		return p.reject("unexpected letter %q in a number", t.text)
	case p.variable != "" && p.variable != t.text:
		return p.reject("two variables, %s and %s; use one, and i for the imaginary unit", p.variable, t.text)
	}
	p.variable = t.text
	return variableNode()
}

func variableNode() *node { return &node{op: opVariable, size: size{degree: 1}} }

// enclosed parses a bracket and its inside, and stops on the closing bracket.
func (p *parser) enclosed(inside func() *node) *node {
	open := p.token
	if open.kind != tokenOpen {
		return p.reject("an opening bracket is missing")
	}
	n := p.nested(func() *node {
		p.advance()
		return inside()
	})
	switch closing := string(")]}"[strings.Index("([{", open.text)]); {
	case p.token.kind == tokenEnd:
		return p.rejectAt(open.offset, "this bracket is never closed")
	case p.token.text == ",":
		return p.reject("unexpected comma; the decimal mark is a point, and a list is not an expression")
	case p.token.text != closing:
		return p.reject("expected %q", closing)
	}
	return n
}

func (p *parser) bracketed(inside func() *node) *node {
	defer p.advance()
	return p.enclosed(inside)
}

// fractionPart reads one argument of \frac, {…} or a single digit, from just
// after the current token.
func (p *parser) fractionPart() *node {
	if p.skipBlanks(); p.err == nil && p.rest() != "" && isDigit(rune(p.rest()[0])) {
		p.offset++
		return p.literal(p.offset-1, p.input[p.offset-1:p.offset])
	}
	p.advance()
	return p.enclosed(p.sum)
}

// chebyshevArgument takes a bare T_n for T_n of the variable.
func (p *parser) chebyshevArgument() *node {
	switch {
	case p.token.kind == tokenOpen:
		return p.bracketed(p.sum)
	case p.token.kind == tokenLetter || p.constantOnly:
		return p.reject("the argument of T_n needs brackets, as in T_10(z)")
	}
	return variableNode()
}

func (p *parser) chebyshev(offset int, index, argument *node) *node {
	n := p.wholeNumber(offset, index)
	switch {
	case n < 0:
		return p.rejectAt(offset, "the index of a Chebyshev polynomial cannot be negative")
	case n > MaxDegree:
		return p.rejectAt(offset, "%w", errDegree)
	}
	call := p.combine(opChebyshev, offset, argument.size.chebyshev(float64(n)), argument)
	call.n = n
	return call
}
