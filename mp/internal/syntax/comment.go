package syntax

import (
	"slices"
	"strings"
)

// The rules for comments and prompts, which are all that the tokenizer lets stand for nothing.

var (
	spreadsheetErrors = []string{"#N/A", "#NV", "#DIV/0!", "#VALUE!", "#WERT!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!", "#ERROR!"}
	// percentNames are the constants of Maxima and Scilab, known to us or not.
	percentNames = []string{"i", "pi", "e", "phi", "gamma", "eps", "inf", "nan"}
)

// line returns what is left of the line, as far as the rules below look.
func (z *tokenizer) line() string {
	line := z.rest()[:min(len(z.rest()), 200)]
	if end := strings.IndexFunc(line, isLineBreak); end >= 0 {
		line = line[:end]
	}
	return line
}

// commentMark reads what begins with #, %, // or /*.
func (z *tokenizer) commentMark() (Kind, byte) {
	line := z.line()
	switch {
	case z.take(spreadsheetErrors...):
		return Other, '#'
	case strings.HasPrefix(line, "###") && (z.previous == Comma || z.previous == Semicolon): // a column that was too narrow
		z.takeWhile(func(r rune) bool { return r == '#' })
		return Other, '#'
	case line[0] == '%':
		name := line[1 : len(line)-len(strings.TrimLeftFunc(line[1:], isLetter))]
		after := strings.TrimSpace(line[1+len(name):])
		if slices.Contains(percentNames, name) && !startsWithLetter(after) {
			z.at += 1 + len(name)
			return Word, 0
		}
		endsCell := name == "" && (after == "" || strings.ContainsAny(after[:1], `,;"])}`))
		isOperand := z.previous == Operator && strings.IndexByte("+-*/^", z.before()) >= 0
		if isOperand && name != "" { // an unknown constant
			z.at += 1 + len(name)
			return Word, 0
		}
		if isOperand && z.dialect == List || z.previous == Number && (isDigit(z.before()) && z.dialect == Expression || endsCell && z.dialect == List) {
			z.at++
			return Other, '%'
		}
	case strings.HasPrefix(line, "/*"):
		if length := strings.Index(z.rest()[2:], "*/"); length >= 0 {
			z.at += length + 4
		} else {
			z.at = len(z.text)
			return Other, '/'
		}
		return Comment, 0
	case line[0] == '/':
		if kind := z.slashes(line[2:]); kind != Comment {
			z.at += 2
			return kind, '/'
		}
	}
	z.takeWhile(func(r rune) bool { return !isLineBreak(r) })
	return Comment, 0
}

// slashes tells Julia's p//q from a comment. Between two numbers with spaces about it, it
// may be either, unless a comment would swallow a closing bracket.
func (z *tokenizer) slashes(after string) Kind {
	operand := strings.TrimLeft(after, " (-+")
	switch {
	case z.previous != Number && z.previous != Close && z.previous != Word && z.previous != Superscript:
		return Comment
	case z.dialect == Expression:
		return Operator
	case digitsAt(operand) == 0 && isDigit(z.before()) && !strings.HasPrefix(after, " ") && strings.ContainsAny(after, "0123456789"):
		return Other
	case digitsAt(operand) == 0 || z.previous == Word:
		return Comment
	case z.before() != ' ' && z.before() != '\t' && after[0] != ' ':
		return Operator
	case strings.ContainsAny(after, "]}"):
		return Operator
	case strings.ContainsFunc(strings.ReplaceAll(after, "im", ""), isLetter):
		return Comment
	}
	return Other
}

// In these forms # stands for digits, and a space for any number of them.
var (
	prompts = []string{">>>", ">>", ">", "?", "-->", "julia>", "sage:", "gp >", "(#:#) gp >", "In [#]:=", "In [#]:", "(%i#)", "octave:#>", "octave>"}
	labels  = []string{"Out[#]:", "Out[#]=", "Out[#]//InputForm=", "%# =", "(%o#)", "$# ="}
)

func (z *tokenizer) prompt() (Kind, bool) {
	for kind, forms := range [][]string{prompts, labels} {
		for _, form := range forms {
			if length := match(z.rest(), form); length > 0 {
				z.at += length
				return Prompt + Kind(kind), true
			}
		}
	}
	return 0, false
}

// match returns the length of the start of text that has a form, or 0.
func match(text, form string) (length int) {
	for i := range len(form) {
		rest := text[length:]
		switch {
		case form[i] == ' ':
			length += len(rest) - len(strings.TrimLeft(rest, " "))
		case form[i] == '#' && digitsAt(rest) > 0:
			length += digitsAt(rest)
		case rest != "" && rest[0] == form[i]:
			length++
		default:
			return 0
		}
	}
	return length
}
