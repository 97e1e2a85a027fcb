package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Dialect says what a text is meant to be. It decides how many tokens it may have, and
// whether "//" may begin a comment.
type Dialect uint8

// The dialects.
const (
	Expression Dialect = iota
	List
)

// Tokenize fails only past a limit.
func Tokenize(text string, dialect Dialect) (Source, error) {
	if len(text) > MaxInputBytes {
		return Source{}, &Error{0, errInput}
	}
	return tokenizeRange(text, 0, len(text), dialect)
}

// Inside tokenizes what stands between the quotes of a string.
func (s Source) Inside(t Token, dialect Dialect) (Source, error) {
	return tokenizeRange(s.Text, int(t.Start)+1, int(t.End)-1, dialect)
}

func tokenizeRange(text string, from, to int, dialect Dialect) (Source, error) {
	z := tokenizer{text: text[:to], at: from, dialect: dialect, lineStart: from == 0}
	room, tooMany := maxSymbols, errSymbols
	if dialect == List {
		room, tooMany = maxListSymbols, ErrListLength
	}
	tokens := make([]Token, 0, min((to-from)/2+2, 1024))
	for symbols := 0; z.at < to; {
		start := z.at
		kind, op := z.next()
		if op >= markSpace {
			z.lineStart = false
		} else if kind != Space {
			z.lineStart, z.previous = kind == Newline || kind == Tab && z.lineStart, kind
		}
		if kind != Space && kind != Newline {
			symbols++
		}
		if symbols > room || len(tokens) > 2*room {
			return Source{}, &Error{start, tooMany}
		}
		tokens = append(tokens, Token{kind, op, int32(start), int32(z.at)})
	}
	s := Source{text, append(tokens, Token{End, 0, int32(to), int32(to)})}
	s.settleMarks(dialect)
	return s, nil
}

type tokenizer struct {
	text      string
	at        int
	dialect   Dialect
	lineStart bool
	previous  Kind // of the last token that is no Space
}

func (z *tokenizer) rest() string { return z.text[z.at:] }

func (z *tokenizer) take(prefixes ...string) bool {
	for _, prefix := range prefixes {
		if strings.HasPrefix(z.rest(), prefix) {
			z.at += len(prefix)
			return true
		}
	}
	return false
}

func (z *tokenizer) takeWhile(in func(rune) bool) bool {
	start := z.at
	z.at = len(z.text) - len(strings.TrimLeftFunc(z.rest(), in))
	return z.at > start
}

// before returns the byte before the token, or a space.
func (z *tokenizer) before() byte {
	if z.at == 0 {
		return ' '
	}
	return z.text[z.at-1]
}

func isDigit(c byte) bool     { return '0' <= c && c <= '9' }
func isLetter(r rune) bool    { return unicode.IsLetter(r) && r != 'ˆ' }
func isLineBreak(r rune) bool { return r == '\n' || r == '\r' }

// isSpace admits invisible characters, but for the soft hyphen and the invisible plus, which may be signs.
func isSpace(r rune) bool {
	return r == ' ' || r != '\t' && !isLineBreak(r) && (unicode.IsSpace(r) || r > '\u00ad' && r != '\u2064' && unicode.Is(unicode.Cf, r))
}

func digitsAt(text string) (count int) {
	for count < len(text) && isDigit(text[count]) {
		count++
	}
	return count
}

func startsWithLetter(text string) bool {
	r, _ := utf8.DecodeRuneInString(text)
	return isLetter(r)
}

// lower is for comparing with known names, none of which is long.
func lower(name string) string { return strings.ToLower(name[:min(len(name), 64)]) }

var symbols = []struct {
	kind  Kind
	op    byte
	forms []string
}{
	{Ellipsis, 0, []string{"...", "…", "⋮", "⋯", "⋱"}},
	{Range, 0, []string{".."}},
	{Arrow, 0, []string{"->", "=>", "|->", "↦", "→"}},
	{Operator, '+', []string{"+"}},
	{Operator, '-', []string{"-", "−", "–", "‐", "‑", "‒", "﹣", "－"}},
	{Operator, '^', []string{"^", "**", ".^", "ˆ"}},
	{Operator, '*', []string{"*", ".*", "·", "×", "⋅", "∙", "∗", `\*`}},
	{Operator, '/', []string{"/", "./", "÷", "⁄", "∕"}},
	{Operator, '~', []string{"~", ".'"}},
	{Operator, 'r', []string{"√"}},
	{Open, '{', []string{`\{`}},
	{Close, '}', []string{`\}`}},
	{Other, markSpace, []string{`\,`, `\;`, `\!`, `\:`}},
	{Other, markBackslash, []string{`\ `}},
	{Other, markContinues, []string{"\\\r\n", "\\\n", "\\\r"}},
	{Other, markRow, []string{`\\`}},
	{Other, markAlign, []string{"&"}},
	{Other, markDollar, []string{"$$", "$"}},
	{Other, markBegin, []string{`\(`, `\[`}},
	{Other, markEnd, []string{`\)`, `\]`}},
}

const superscripts, subscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "₀₁₂₃₄₅₆₇₈₉"

func (z *tokenizer) next() (Kind, byte) {
	c := z.text[z.at]
	if isDigit(c) || c == '.' && digitsAt(z.rest()[1:min(2, len(z.rest()))]) > 0 {
		z.number()
		return Number, 0
	}
	if z.lineStart {
		if kind, found := z.prompt(); found {
			return kind, 0
		}
	}
	if i := strings.IndexByte("([{)]},;\t", c); i >= 0 {
		z.at++
		return [...]Kind{Open, Open, Open, Close, Close, Close, Comma, Semicolon, Tab}[i], c
	}
	switch {
	case z.takeWhile(isLineBreak):
		return Newline, 0
	case z.takeWhile(isSpace):
		return Space, 0
	case z.takeWhile(isLetter):
		return Word, 0
	case c == '#' || c == '%' || strings.HasPrefix(z.rest(), "//") || strings.HasPrefix(z.rest(), "/*"):
		return z.commentMark()
	case c == '"' || c == '\'':
		return z.quote()
	case c == '\\' && startsWithLetter(z.rest()[1:]):
		return z.command()
	}
	for _, symbol := range symbols {
		if z.take(symbol.forms...) {
			return symbol.kind, symbol.op
		}
	}
	switch {
	case z.takeWhile(func(r rune) bool { return strings.ContainsRune(superscripts, r) }):
		return Superscript, 0
	case z.takeWhile(func(r rune) bool { return strings.ContainsRune(subscripts, r) }):
		return Subscript, 0
	}
	_, width := utf8.DecodeRuneInString(z.rest())
	if z.at += width; c >= utf8.RuneSelf {
		c = 0
	}
	return Other, c
}

func (z *tokenizer) command() (Kind, byte) {
	start := z.at
	z.at++
	z.takeWhile(isLetter)
	switch z.text[start+1 : z.at] {
	case "left", "right", "big", "Big", "bigl", "bigr", "Bigl", "Bigr", "bigg", "Bigg", "biggl", "biggr", "Biggl", "Biggr":
		return Other, markSize
	case "quad", "qquad":
		return Other, markQuad
	case "displaystyle", "textstyle", "nonumber", "notag":
		return Other, markInert
	case "label", "tag":
		if _, found := z.braced(); found {
			return Other, markInert
		}
	case "begin":
		return z.environment(markBegin)
	case "end":
		return z.environment(markEnd)
	case "cdot", "times":
		return Operator, '*'
	case "mapsto", "to":
		return Arrow, 0
	case "dots", "ldots", "cdots":
		return Ellipsis, 0
	}
	return Word, 0
}

// quote reads a string that ends on its line. After a word or a value, ' is no quote.
func (z *tokenizer) quote() (Kind, byte) {
	mark, before := z.text[z.at], z.before()
	z.at++
	if mark == '\'' && strings.IndexByte(")]}", before) >= 0 {
		return Operator, '\''
	}
	if mark == '"' || !isDigit(before) && !isLetter(rune(before)) {
		for i := z.at; i < len(z.text) && !isLineBreak(rune(z.text[i])); i++ {
			if z.text[i] == mark {
				z.at = i + 1
				return String, mark
			}
			if strings.HasPrefix(z.text[i:], `\"`) || strings.HasPrefix(z.text[i:], `\\`) {
				i++
			}
		}
	}
	return Other, mark
}

// number reads a decimal or hexadecimal literal, with its exponent.
func (z *tokenizer) number() {
	if start := z.at; z.take("0x", "0X") {
		if z.mantissa(func(c byte) bool { return isDigit(c) || 'a' <= c|0x20 && c|0x20 <= 'f' }); strings.Trim(z.text[start+2:z.at], ".") != "" {
			z.exponent("p", "P")
			return
		}
		z.at = start
	}
	z.mantissa(isDigit)
	if z.take("``", "`") { // Mathematica's mark of precision
		z.mantissa(isDigit)
	}
	z.exponent("e", "E", "*^", "d", "D")
}

// mantissa goes on past a backslash that breaks the digits over two lines.
func (z *tokenizer) mantissa(digit func(byte) bool) {
	for point := false; z.at < len(z.text); z.at++ {
		switch rest := z.rest(); {
		case digit(rest[0]):
		case rest[0] == '.' && !point && !strings.HasPrefix(rest, ".."):
			point = true
		case strings.HasPrefix(rest, "\\\n") && digitsAt(rest[2:min(3, len(rest))]) > 0:
			z.at++
		default:
			return
		}
	}
}

func (z *tokenizer) exponent(marks ...string) {
	start := z.at
	if z.take(marks...) {
		z.take("+", "-", "−", "–")
		if count := digitsAt(z.rest()); count > 0 {
			z.at += count
			return
		}
	}
	z.at = start
}
