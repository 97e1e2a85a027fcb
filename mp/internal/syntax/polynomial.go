package syntax

import (
	"context"
	"slices"
	"unicode/utf8"
)

// Polynomial reads an expression in one variable, after a head such as "P(z) =".
func Polynomial(ctx context.Context, s Source) (*Node, error) {
	for i, t := range s.Tokens { // MATLAB's continuation
		if end := s.InLine(i + 1); t.Kind == Ellipsis && s.Of(t) == "..." && s.At(end).Kind == Newline {
			s.Tokens[i].Kind = Space
		}
	}
	p := NewParser(ctx, s)
	if p.head(); p.variable == "" {
		p.variable = p.findVariable()
	}
	if err := p.checkLayout(); err != nil {
		return nil, err
	}
	return p.Whole()
}

// shape returns the index after tokens of those texts, with blanks between them, and the
// letter that stood for "x". It returns -1 if they are not there.
func (s Source) shape(i int, texts ...string) (next int, letter string) {
	for _, want := range texts {
		i = s.Solid(i)
		switch text := s.Of(s.At(i)); {
		case want == "x" && s.At(i).Kind == Word && utf8.RuneCountInString(text) == 1:
			letter = text
		case want == "->" && s.At(i).Kind == Arrow:
		case want != text:
			return -1, ""
		}
		i++
	}
	return i, letter
}

// AfterAssignment returns the index after "name =" or "name :=" at token i, or -1. It also
// returns the name, and the letter of "P(z) =".
func (s Source) AfterAssignment(i int) (next int, name, letter string) {
	if name, i = s.Name(s.Solid(i)); name == "" {
		return -1, "", ""
	}
	if s.At(i-1).Is(Other, "_") && s.At(i).Is(Open, "{") { // LaTeX's P_{10}
		for start := i; i < start+8 && s.At(i-1).Kind != Close; {
			i++
		}
	}
	for _, form := range [][]string{{"(", "x", ")"}, {"[", "x", "]"}, {"[", "x", "_", "]"}} {
		if after, x := s.shape(i, form...); after >= 0 {
			i, letter = after, x
		}
	}
	for _, form := range [][]string{{"="}, {":", "="}, {"<", "-"}} {
		if after, _ := s.shape(i, form...); after >= 0 && s.InLine(i) == s.Solid(i) && (form[0] != "<" || after == s.Solid(i)+2) {
			return after, name, letter
		}
	}
	return -1, "", ""
}

// head skips "P(z) =", "x ->" and their relatives, and notes the variable that they name.
func (p *Parser) head() {
	if next, _, letter := p.AfterAssignment(p.Pos); next >= 0 {
		p.Pos, p.variable = next, letter
	} else if next := p.afterMaximaName(); next >= 0 {
		p.Pos = next
	}
	for _, form := range [][]string{{"@", "(", "x", ")"}, {"lambda", "x", ":"}, {"x", "->"}, {"(", "x", ")", "->"}} {
		if next, letter := p.shape(p.Pos, form...); next >= 0 {
			p.Pos, p.variable = next, letter
		}
	}
	if p.variable == "i" {
		p.variable = ""
	}
}

// afterMaximaName returns the index after the "p:" of a statement that ends in ; or $, or -1.
func (p *Parser) afterMaximaName() int {
	name, next := p.Name(p.next())
	last := p.lastSolid(len(p.Tokens) - 1)
	ended := p.At(last).Kind == Semicolon || slices.ContainsFunc(p.Tokens[last+1:], func(t Token) bool { return p.Of(t) == "$" })
	if next = p.InLine(next); name == "" || !ended || !p.At(next).Is(Other, ":") {
		return -1
	}
	return next + 1
}

// findVariable returns the first letter that can be nothing else. Failing that, it is one
// that might have been the imaginary unit or PARI/GP's exponent.
func (p *Parser) findVariable() string {
	doubtful := ""
	for i := p.Pos; i < len(p.Tokens); i++ {
		word := p.Of(p.Tokens[i])
		if p.Tokens[i].Kind != Word || IsValueName(word) && len(word) > 1 || !isProductOfLetters(word) || p.At(i+1).Is(Other, ".") {
			continue
		}
		switch letter := coreLetters(word); {
		case letter == "" || letter == "T" && p.hasIndex(i+1):
		case !slices.Contains([]string{"I", "j", "J", "E"}, letter):
			return letter
		case doubtful == "" || doubtful == "I":
			doubtful = letter
		}
	}
	if doubtful == "" {
		return "z"
	}
	return doubtful
}

// checkLayout refuses a line of whole numbers alone, where they may be the exponents or the
// numerators of the line below. One such number is a term if it ends the text, or if the text
// marks its powers and the number does not stand where an exponent would.
func (p *Parser) checkLayout() error {
	marksPowers := slices.ContainsFunc(p.Tokens, func(t Token) bool { return t.Is(Operator, "^") || t.Kind == Superscript })
	for start := p.next(); p.At(start).Kind != End; {
		end, count := p.LineEnd(start), 0
		for i := start; i < end && count >= 0; i = p.InLine(i + 1) {
			if count++; !p.IsInteger(p.At(i)) {
				count = -1
			}
		}
		below := p.Solid(end)
		if count > 0 && p.At(below).Kind != End && (count > 1 || !marksPowers || p.isAfterLetter(p.At(start), below)) {
			return Errorf(p.At(start), "%w", errLayout)
		}
		start = below
	}
	return nil
}

// isAfterLetter reports whether the column of a token is, in the line of another, just after
// a letter or a closing bracket.
func (s Source) isAfterLetter(t Token, other int) bool {
	column := func(offset int32) int {
		start := offset
		for start > 0 && offset-start < 1000 && !isLineBreak(rune(s.Text[start-1])) {
			start--
		}
		return utf8.RuneCountInString(s.Text[start:offset])
	}
	for i, want, end := other, column(t.Start), s.LineEnd(other); i < end && i < other+1000; i++ {
		if below := s.At(i); (below.Kind == Word || below.Kind == Close) && column(below.End) == want {
			return true
		}
	}
	return false
}
