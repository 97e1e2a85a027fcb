package syntax

import "strings"

// In a list, blanks may end an entry. This file holds the rules for where they do, and
// refuses entries that have a second reading. None applies within an entry's own brackets.

// Cell describes the place of an entry in a list.
type Cell struct {
	// Bracketed is set within a list's brackets, where a line may break after an operator.
	Bracketed bool
	// Commas is set if commas separate the entries of this row.
	Commas bool
	// Endpoint is set if 1-2 might be meant as an interval.
	Endpoint bool

	loneSign bool // the current term follows a sign with spaces on both sides
}

// Entry reads one entry of a list.
func (p *Parser) Entry(cell Cell) *Node {
	outer := p.cell
	p.cell = &cell
	n := p.sum()
	p.cell = outer
	return n
}

// free parses within brackets, where blanks mean nothing.
func (p *Parser) free(parse func()) {
	outer := p.cell
	p.cell = nil
	p.Nested(parse)
	p.cell = outer
}

func isUnit(word string) bool {
	return len(word) == 1 && strings.ContainsAny(word, "ijIJ") || word == "%i" || word == "ⅈ" || lower(word) == "im"
}

// joinsSum decides whether the sign that comes next goes on with the entry.
//
// It does if no space stands before it, or if spaces stand on both sides. Otherwise it begins
// the next entry, but for NumPy's "1. +2.j".
func (p *Parser) joinsSum(terms []*Node) bool {
	if p.cell == nil {
		return true
	}
	sign, gap := p.next(), p.gap()
	p.cell.loneSign = gap != End && p.At(sign+1).IsBlank()
	switch {
	case gap == End || gap == Space && p.cell.loneSign:
		return true
	case gap != Space:
		return gap == Newline && p.cell.loneSign && p.cell.Bracketed
	}
	unit := p.Of(p.At(sign + 2))
	if terms[len(terms)-1].Imaginary || p.At(sign+1).Kind != Number || !isUnit(unit) || p.At(sign+3).Is(Operator, "+-") {
		return false
	}
	if unit != "j" && p.cell.Commas {
		p.Reject(p.At(sign), "this is ambiguous: it may be an imaginary part or the next entry; remove the space, or write a comma")
	}
	return unit == "j"
}

// checkJoint refuses a sum of two plain numbers that may be two entries, or Fortran's one.
func (p *Parser) checkJoint(terms []*Node, sign int, gap Kind) {
	left, _, leftIsPlain := terms[len(terms)-2].Plain()
	right, _, rightIsPlain := terms[len(terms)-1].Plain()
	if p.cell == nil || !leftIsPlain || !rightIsPlain {
		return
	}
	at, digits := p.At(sign), p.Of(p.At(sign+1))
	switch minus, bare := at.Op == '-', !p.cell.Bracketed; {
	case gap != End && (bare || !p.cell.Commas):
		p.Reject(at, "a sign stands alone between two numbers: it may join them or belong to the second; remove the spaces")
	case gap != End:
	case left.HasPoint && !left.HasExponent && len(digits) == 3 && p.IsInteger(p.At(sign+1)):
		p.Reject(at, "this is ambiguous: Fortran leaves the E out of a three-digit exponent; write the E, or put a sum in brackets")
	case bare && left.HasPoint && right.HasPoint && (minus || left.HasExponent):
		p.Reject(at, "this is ambiguous: it may be a difference, or two columns that touch; write a space, or put a difference in brackets")
	case minus && !right.HasExponent && (bare && p.cell.Endpoint || len(terms) > 2 || len(digits) > 1 && digits[0] == '0' && !right.HasPoint):
		p.Reject(at, "this is ambiguous: it may be a difference, a range or a date; write an interval as [a, b], or put a difference in brackets")
	}
}

// joinsProduct decides whether what comes next may be a factor of the entry. After a space
// that takes an operator, or a name where spaces do not separate the entries.
func (p *Parser) joinsProduct() bool {
	if p.cell == nil {
		return true
	}
	switch t, gap := p.Peek(), p.gap(); {
	case t.Is(Open, "[{") || t.Kind == Word && IsUnion(p.Of(t)) || gap == Tab || gap == Newline:
		return false
	case gap == End || t.Is(Operator, "*/"):
		return true
	case t.Kind == Word && isUnit(p.Of(t)):
		return p.cell.Commas || p.cell.loneSign || p.Of(t) == "I" || p.Of(t) == "im"
	default:
		return p.cell.Commas && (t.Is(Operator, "r") || t.Kind == Word && (functions[functionName(p.Of(t))] != 0 || isFraction(p.Of(t)) || p.Of(t) == "E"))
	}
}

// IsUnion reports whether a text joins intervals.
func IsUnion(text string) bool {
	return text == "∪" || text == "⋃" || text == "U" || text == "u" || text == `\cup`
}

func (p *Parser) joinsPower() bool { return p.cell == nil || p.gap() == End || p.gap() == Space }

// checkOperandInCell keeps a dash in a cell of its own from joining the next cell.
func (p *Parser) checkOperandInCell() {
	if gap := p.gap(); p.cell != nil && p.At(p.Pos-1).Kind == Operator && (gap == Tab || gap == Newline && !p.cell.Bracketed || p.Peek().Kind == Comma || p.Peek().Kind == Semicolon) {
		p.Reject(p.At(p.Pos-1), "%q stands without a number after it; write the number, or 0 if none is meant", p.Of(p.At(p.Pos-1)))
	}
}

// checkDate refuses 1/2/2024.
func (p *Parser) checkDate(before []*Node, slash Token) {
	if _, _, isPlain := before[0].Plain(); p.cell != nil && len(before) == 2 && isPlain && before[1].Op == OpInvert &&
		before[1].Operands[0].Op == OpLiteral && p.Peek().Kind == Number {
		p.Reject(slash, "this is ambiguous: it may be a date; write a fraction with one slash")
	}
}

// checkUncertainty refuses 1.234(5).
func (p *Parser) checkUncertainty(before []*Node, next Token) {
	i := p.next()
	if _, _, isPlain := before[len(before)-1].Plain(); p.cell != nil && isPlain && next.Kind == Open && p.At(i+1).Kind == Number && p.At(i+2).Kind == Close {
		p.Reject(next, "this is ambiguous: it may be an uncertainty or a factor; leave it out, or write *")
	}
}
