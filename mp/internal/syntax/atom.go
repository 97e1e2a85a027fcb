package syntax

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// The smallest parts of an expression: numbers, letters, brackets and functions.

func (p *Parser) atom() *Node {
	switch t := p.Peek(); {
	case t.Kind == Number:
		return p.number()
	case t.Kind == Word:
		return p.word()
	case t.Kind == Open:
		return p.bracketed(p.sum)
	case t.Kind == String && p.variable == "":
		return p.quoted()
	case t.Is(Operator, "r"):
		p.Take()
		operand := Zero()
		p.Nested(func() { operand = p.atom() })
		return p.raise(t, operand, 1, 2)
	case t.Kind == Close || t.Kind == Semicolon || t.Kind == Operator && !p.At(p.next()+1).Is(Operator, "-"):
		return p.Reject(t, "unexpected %q where a number or a variable should be", p.Of(t))
	}
	return p.Fail(p.Unexpected(p.next()))
}

func (p *Parser) literal(at Token, text string) *Node {
	l, size, err := newLiteral(text)
	if err != nil {
		return p.Reject(at, "%w", err)
	}
	return p.checked(at, &Node{Offset: at.Start, Literal: l, Size: size, Rounded: l.looksRounded()})
}

// number reads a literal, and the exponent that PARI/GP sets apart, as in "2.5 E-20".
func (p *Parser) number() *Node {
	t := p.Take()
	text, i := p.Of(t), p.Pos
	if strings.Contains(text, p.variable) && p.variable != "" && !strings.HasPrefix(lower(text), "0x") {
		return p.Reject(t, "%[1]s could be the variable or an exponent; write 2*%[1]s or 2e1", p.variable)
	}
	if p.Of(p.At(i)) == " " && p.Of(p.At(i+1)) == "E" && p.variable != "E" && strings.Contains(text, ".") && !strings.ContainsAny(text, "eEdDxX*") {
		if i += 2; p.At(i).Is(Operator, "+-") {
			i++
		}
		if p.IsInteger(p.At(i)) {
			text, p.Pos = p.Text[t.Start:p.At(i).End], i+1
		}
	}
	return p.literal(t, text)
}

// quoted reads a number in quotes.
func (p *Parser) quoted() *Node {
	t := p.Take()
	inside, err := p.Inside(t, Expression)
	if err == nil && p.Unquote != nil {
		inside, err = p.Unquote(inside)
	}
	if err != nil {
		return p.Fail(err)
	}
	inner := p.Over(inside)
	n := inner.Entry(Cell{Commas: true})
	if inner.Peek().Kind != End {
		inner.Fail(inner.Unexpected(inner.next()))
	}
	if inner.Err != nil {
		return p.Fail(inner.Err)
	}
	return n
}

// Closing reads the bracket that matches an opening one.
func (p *Parser) Closing(open Token) {
	switch t, want := p.Peek(), ")]}"[max(strings.IndexByte("([{", open.Op), 0)]; {
	case t.Kind == End:
		p.Reject(open, "this bracket is never closed")
	case t.Kind != Close:
		p.Fail(p.Unexpected(p.next()))
	case t.Op != want:
		p.Reject(t, "expected %q; brackets must match, and intervals are closed, as in [0,1]", string(want))
	}
	p.Take()
}

func (p *Parser) bracketed(inside func() *Node) *Node {
	open, n := p.Take(), Zero()
	if open.Kind != Open {
		return p.Reject(open, "an opening bracket is missing")
	}
	p.free(func() { n = inside() })
	p.Closing(open)
	return n
}

// These stand in functions for what is no operation of its own.
const (
	opSqrt = OpCos + 1 + iota
	opCbrt
	opTan
	opEuler
)

var functions = map[string]Operation{"pi": OpPi, "π": OpPi, "sqrt": opSqrt, "cbrt": opCbrt, "exp": OpExp, "log": OpLog, "ln": OpLog,
	"sin": OpSin, "cos": OpCos, "tan": opTan, "ℯ": opEuler, "%e": opEuler}

func functionName(word string) string {
	if word == "%e" {
		return word
	}
	return lower(strings.TrimLeft(word, `\%`))
}

// IsValueName reports whether a word, in any case, begins a number or is meant as one.
func IsValueName(name string) bool {
	name = functionName(name)
	return functions[name] != 0 || isUnit(name) || slices.Contains(notFinite, name) || name == "frac" || name == "dfrac" || name == "tfrac"
}

var notFinite = []string{"nan", "inf", "infinity", "infty", "oo", "zoo", "indeterminate"}

func (p *Parser) word() *Node {
	t := p.Peek()
	text := p.Of(t)
	name, next := p.Name(p.next())
	if p.At(next-1).Kind != Word && wrappers[name] == 0 { // digits belong only to the name of a type
		name, next = text, p.next()+1
	}
	switch name = functionName(name); {
	case wrappers[name] != 0 && startsWithLetter(text) && (p.At(next).Kind == Open || p.At(next).Kind == String):
		p.takeName(next)
		return p.wrapped(t, name)
	case functions[name] != 0:
		p.takeName(next)
		return p.function(t, functions[name])
	case slices.Contains(notFinite, name):
		return p.Reject(t, "%w", errNotFinite)
	case isFraction(text):
		p.Take()
		top := p.fractionPart()
		return p.checked(t, Product(top, p.invert(t, p.fractionPart())))
	case text == `\mathrm` || text == `\text`:
		p.Take()
		return p.bracketed(p.sum)
	case text == "E" && p.variable == "":
		return p.euler()
	case text == "e":
		return p.Reject(t, "e alone is not read, as it may be a broken exponent; Euler's number is exp(1), and a polynomial's numbers must be rational")
	case isUnit(text) && len(text) > 1:
		return newNode(OpImaginary, p.Take().Start, Size{})
	case p.variable == "" && !isUnit(text) && (text != "T" || !p.hasIndex(p.next()+1)):
		return p.Reject(t, "%.30q is not a number; write digits, i, pi, or sqrt, exp, log, sin or cos of a number", text)
	case !isProductOfLetters(text):
		return p.Reject(t, "unknown name %.30q; the variable is one letter", text)
	}
	return p.letter()
}

func isFraction(word string) bool { return word == `\frac` || word == `\dfrac` || word == `\tfrac` }

// takeName reads a name, with its modules, up to token next.
func (p *Parser) takeName(next int) {
	if p.next()+1 < next {
		p.Fail(p.CheckPrefix(p.next(), false))
	}
	p.Pos = next
}

// euler reads Mathematica's E, where it can be neither a broken exponent nor a cell of text.
func (p *Parser) euler() *Node {
	i := p.next()
	before, after := p.At(p.lastSolid(i)), p.At(p.Solid(i+1))
	signed := after.Is(Operator, "+-")
	switch t := p.Take(); {
	case before.Kind == Number && (signed || after.Kind == Number || !p.IsInteger(before) || before.End == t.Start),
		p.At(i+1).Kind == Number, signed && after.Start == t.End && p.At(i+2).Kind == Number:
		return p.Reject(t, "this E is ambiguous: it may be a broken exponent or Euler's number; write as in 2e-3, or exp(1)")
	case p.cell != nil && !p.cell.Bracketed && before.Kind != Operator && !after.Is(Operator, "*/^"):
		return p.Reject(t, `"E" is not a number here; Euler's number is exp(1)`)
	default:
		return p.function(t, opEuler)
	}
}

func (p *Parser) function(at Token, op Operation) *Node {
	switch op {
	case OpPi:
		return newNode(OpPi, at.Start, Size{})
	case opEuler:
		return newNode(OpExp, at.Start, Size{}, p.literal(at, "1"))
	}
	if p.Peek().Kind != Open || p.Of(at) == `\sqrt` && p.Peek().Op == '[' {
		return p.Reject(at, "the argument of %s needs brackets, as in sqrt(2); write other roots as 2^(1/3)", p.Of(at))
	}
	x := p.bracketed(p.sum)
	switch op {
	case opSqrt:
		return p.raise(at, x, 1, 2)
	case opCbrt:
		return p.raise(at, x, 1, 3)
	case opTan:
		return Product(newNode(OpSin, at.Start, Size{}, x), Inv(newNode(OpCos, at.Start, Size{}, x)))
	}
	return newNode(op, at.Start, Size{}, x)
}

// isProductOfLetters admits one letter, "iz" and "zi", and these before a T.
func isProductOfLetters(word string) bool {
	return utf8.RuneCountInString(coreLetters(word)) <= 1 && coreLetters(word) != "e"
}

// coreLetters returns a word without an i beside its letter, and without a T after them.
func coreLetters(word string) string {
	if len(word) > 1 {
		word = strings.TrimSuffix(word, "T")
	}
	if rest, found := strings.CutPrefix(word, "i"); found {
		return rest
	}
	return strings.TrimSuffix(word, "i")
}

// takeFirst reads the first character of the next token, and leaves the rest as a token.
func (p *Parser) takeFirst() Token {
	i := p.next()
	t := p.At(i)
	if _, width := utf8.DecodeRuneInString(p.Of(t)); int32(width) < t.End-t.Start {
		t.End = t.Start + int32(width)
		p.Tokens[i].Start, p.Pos = t.End, i
		return t
	}
	return p.Take()
}

func (p *Parser) letter() *Node {
	afterNumber := p.At(p.next()-1).Kind == Number
	t := p.takeFirst()
	switch letter := p.Of(t); {
	case letter == "T" && p.hasIndex(p.Pos):
		return p.indexedChebyshev(t)
	case p.At(p.Pos).Kind == Subscript || p.At(p.Pos).Is(Other, "_"):
		return p.Reject(t, "%s with an index is unknown; write the polynomial in powers, or in the Chebyshev polynomials T_n", letter)
	case letter == p.variable:
		return newNode(OpVariable, t.Start, Size{Degree: 1})
	case letter == "i" || letter == "I" || isUnit(letter) && (afterNumber || p.variable == ""):
		return newNode(OpImaginary, t.Start, Size{})
	default:
		return p.Reject(t, "two variables, %s and %s; use one, and i for the imaginary unit", p.variable, letter)
	}
}

// hasIndex reports whether token i begins _10, ₁₀, or 10 before a bracket.
func (s Source) hasIndex(i int) bool {
	return s.At(i).Kind == Subscript || s.At(i).Is(Other, "_") || s.IsInteger(s.At(i)) && s.At(i+1).Is(Open, "(")
}

// indexedChebyshev reads what follows a T. A bare T_n is T_n of the variable.
func (p *Parser) indexedChebyshev(at Token) *Node {
	t := p.Take()
	index := p.Of(t)
	if t.Kind == Subscript {
		index = script(index, subscripts)
	}
	if t.Kind == Other {
		braced := p.At(p.Pos).Is(Open, "{")
		if braced {
			p.Take()
		}
		digits := p.At(p.Pos)
		if index = p.Of(digits); digitsAt(index) == 0 || digitsAt(index) < len(index) && (braced || index[digitsAt(index):] != ".") || braced && !p.At(p.Pos+1).Is(Close, "}") {
			return p.Reject(t, "T_ needs a whole number, as in T_10(z)")
		}
		if p.Take(); braced {
			p.Take()
		}
	}
	switch next := p.Peek(); {
	case next.Kind == Open:
		return p.chebyshev(at, p.literal(at, index), p.bracketed(p.sum))
	case p.variable == "" || next.Kind == Word && isProductOfLetters(p.Of(next)) && (p.Of(next) != "T" || !p.hasIndex(p.next()+1)):
		return p.Reject(next, "the argument of T_n needs brackets, as in T_10(z)")
	}
	return p.chebyshev(at, p.literal(at, index), Variable())
}

func (p *Parser) chebyshev(at Token, index, argument *Node) *Node {
	n, m := p.fraction(at, index)
	switch {
	case n < 0 || m > 1:
		return p.Reject(at, "the index of a Chebyshev polynomial is a whole number, and cannot be negative")
	case argument.Irrational:
		return p.Reject(at, "the argument of a Chebyshev polynomial must be rational")
	case n > MaxDegree:
		return p.Reject(at, "%w", ErrDegree)
	}
	call := newNode(OpChebyshev, at.Start, argument.Size.Chebyshev(float64(n)), argument)
	call.N = n
	return p.checked(at, call)
}

// fractionPart reads one argument of \frac: {…} or a single digit.
func (p *Parser) fractionPart() *Node {
	if t := p.Peek(); t.Kind == Number && isDigit(p.Text[t.Start]) {
		t = p.takeFirst()
		if rest := p.At(p.Pos); rest.Kind == Number && !isDigit(p.Text[rest.Start]) {
			return p.Reject(rest, `the arguments of \frac need braces, as in \frac{1}{2}`)
		}
		return p.literal(t, p.Of(t))
	}
	return p.bracketed(p.sum)
}
