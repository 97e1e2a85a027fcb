package poly

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind int

const (
	tokenEnd tokenKind = iota
	tokenOperator
	tokenOpen
	tokenClose
	tokenNumber
	tokenLetter
	tokenSuperscript // text is the exponent in ASCII
	tokenChebyshev   // T_n, with n as the text
	tokenCall        // chebyshevT, before (n, z)
	tokenFraction    // \frac
)

type token struct {
	kind    tokenKind
	text    string
	offset  int
	newLine bool // a line break stands before it
}

// lexer turns the notations of MATLAB, Python, Mathematica, LaTeX and typeset
// text into one kind of token.
type lexer struct {
	input  string
	offset int
	// letterExponents holds the letters that stood for an exponent, as in 1.5D+02.
	letterExponents map[string]int
	// wordEnd ends the run of letters that was last checked.
	wordEnd int
}

func (l *lexer) fail(offset int, format string, args ...any) error {
	return &SyntaxError{l.input, offset, fmt.Errorf(format, args...)}
}

func (l *lexer) rest() string { return l.input[l.offset:] }

func (l *lexer) take(prefixes ...string) bool {
	for _, prefix := range prefixes {
		if strings.HasPrefix(l.rest(), prefix) {
			l.offset += len(prefix)
			return true
		}
	}
	return false
}

func (l *lexer) takeWhile(in func(rune) bool) string {
	start := l.offset
	l.offset = len(l.input) - len(strings.TrimLeftFunc(l.rest(), in))
	return l.input[start:l.offset]
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func isBlank(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) || r == '$' }

// skipBlanks passes spaces, comments, continuation marks and LaTeX's spacing.
func (l *lexer) skipBlanks() (newLine bool) {
	for l.offset < len(l.input) {
		if strings.ContainsAny(l.takeWhile(isBlank), "\n\r") {
			newLine = true
		}
		rest := l.rest()
		switch {
		case rest == "" || !strings.ContainsRune(`#%.\&`, rune(rest[0])):
			return newLine
		case rest[0] == '#' || rest[0] == '%' && l.startsComment():
			l.takeWhile(func(r rune) bool { return r != '\n' && r != '\r' })
		case strings.HasPrefix(rest, "...") && endsLine(rest[3:]):
			l.offset += 3
		case l.take(`\left`, `\right`, `\bigl`, `\bigr`, `\Bigl`, `\Bigr`, `\big`, `\Big`, `\quad`, `\qquad`,
			`\\`, `\,`, `\;`, `\!`, `\ `, `\(`, `\)`, `\[`, `\]`, "\\\n", "\\\r", "&"):
		default:
			return newLine
		}
	}
	return newLine
}

// startsComment tells MATLAB's % from a percent sign on a number.
func (l *lexer) startsComment() bool { return l.offset == 0 || !isDigit(rune(l.input[l.offset-1])) }

func endsLine(text string) bool {
	text = strings.TrimLeft(text, " \t")
	return strings.HasPrefix(text, "\n") || strings.HasPrefix(text, "\r")
}

var operators = []struct {
	meaning string
	forms   []string
}{
	{"+", []string{"+"}},
	{"-", []string{"-", "−", "–", "‐", "‑", "‒", "﹣", "－"}},
	{"^", []string{"^", "**", ".^", "ˆ"}},
	{"*", []string{"*", ".*", "·", "×", "⋅", "∙", "∗", `\cdot`, `\times`}},
	{"/", []string{"/", "./", "÷", "⁄", "∕"}},
	{",", []string{","}},
	{";", []string{";"}},
}

const superscripts, subscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "₀₁₂₃₄₅₆₇₈₉"

// takeScript reads superscript or subscript digits as ASCII.
func (l *lexer) takeScript(alphabet string) string {
	letters := []rune(alphabet)
	return strings.Map(func(r rune) rune { return rune("0123456789-+"[slices.Index(letters, r)]) },
		l.takeWhile(func(r rune) bool { return slices.Contains(letters, r) }))
}

func (l *lexer) next() (token, error) {
	t := token{newLine: l.skipBlanks()}
	t.offset = l.offset
	r, width := utf8.DecodeRuneInString(l.rest())
	var err error
	switch {
	case l.offset == len(l.input):
	case isDigit(r) || r == '.' && strings.IndexFunc(l.rest()[1:min(2, len(l.rest()))], isDigit) == 0:
		t.kind, t.text = tokenNumber, l.number()
	case strings.ContainsRune("([{)]}", r):
		if t.kind, t.text = tokenOpen, string(r); strings.ContainsRune(")]}", r) {
			t.kind = tokenClose
		}
		l.offset++
	case strings.ContainsRune(superscripts, r):
		t.kind, t.text = tokenSuperscript, l.takeScript(superscripts)
	case l.take(`\frac`, `\dfrac`, `\tfrac`):
		t.kind = tokenFraction
	case l.take(`\mathrm{i}`):
		t.kind, t.text = tokenLetter, "i"
	default:
		for _, operator := range operators {
			if l.take(operator.forms...) {
				t.kind, t.text = tokenOperator, operator.meaning
				return t, nil
			}
		}
		if !unicode.IsLetter(r) && r != '\\' {
			return t, l.fail(t.offset, "%w", strayCharacter(l.rest(), r, width))
		}
		t.kind, t.text, err = l.word()
	}
	return t, err
}

func strayCharacter(rest string, r rune, width int) error {
	switch {
	case r == '√':
		return irrational("√")
	case r == '∞':
		return errNotFinite
	case r == '…' || strings.HasPrefix(rest, "..."):
		return errors.New("an ellipsis stands for terms that were left out; give them all")
	case r == '=':
		return errors.New(`unexpected "="; give the polynomial alone, or after "P(z) ="`)
	}
	return fmt.Errorf("unexpected character %q", rest[:width])
}

var errNotFinite = errors.New("NaN and Inf are not numbers that can be certified")

func irrational(name string) error {
	return fmt.Errorf("%s is not allowed: numbers must be rational; type a decimal or a fraction "+
		"with as many digits as you need, such as 1.4142135623730950488 or 355/113", name)
}

func isLetter(r rune) bool { return unicode.IsLetter(r) && r != 'ˆ' }

// word reads a Chebyshev polynomial's name or one letter.
func (l *lexer) word() (tokenKind, string, error) {
	start := l.offset
	if start >= l.wordEnd {
		l.take(`\`)
		name := l.takeWhile(isLetter)
		switch lower := strings.ToLower(name); {
		case lower == "chebyshevt":
			return tokenCall, "", nil
		case lower == "im":
			return tokenLetter, "i", nil
		case slices.Contains([]string{"nan", "inf", "infinity", "infty"}, lower):
			return 0, "", l.fail(start, "%w", errNotFinite)
		case slices.Contains([]string{"e", "pi", "π", "sqrt", "cbrt", "exp", "log", "ln", "sin", "cos", "tan"}, lower) && name != "E":
			return 0, "", l.fail(start, "%w", irrational(name))
		case l.input[start] == '\\' || !isProductOfLetters(name):
			return 0, "", l.fail(start, "unknown name %.30q; the variable is one letter", l.input[start:l.offset])
		}
		l.wordEnd, l.offset = l.offset, start
	}
	_, width := utf8.DecodeRuneInString(l.rest())
	l.offset += width
	if letter := l.input[start:l.offset]; letter != "T" || l.offset < l.wordEnd {
		return tokenLetter, letter, nil
	}
	return l.chebyshevIndex()
}

// isProductOfLetters admits one letter, "iz" and "zi", and these before a T.
func isProductOfLetters(name string) bool {
	if name == "T" {
		return true
	}
	name = strings.TrimSuffix(name, "T")
	if rest, found := strings.CutPrefix(name, "i"); found {
		name = rest
	} else {
		name = strings.TrimSuffix(name, "i")
	}
	return utf8.RuneCountInString(name) <= 1 && name != "e"
}

// chebyshevIndex reads what follows a T: _10, _{10}, ₁₀, or 10 before a bracket.
func (l *lexer) chebyshevIndex() (tokenKind, string, error) {
	start := l.offset
	if index := l.takeScript(subscripts); index != "" {
		return tokenChebyshev, index, nil
	}
	if l.take("_") {
		braced := l.take("{")
		index := l.takeWhile(isDigit)
		if index == "" || braced && !l.take("}") {
			return 0, "", l.fail(start, "T_ needs a whole number, as in T_10(z)")
		}
		return tokenChebyshev, index, nil
	}
	if index := l.takeWhile(isDigit); index != "" && strings.HasPrefix(l.rest(), "(") {
		return tokenChebyshev, index, nil
	}
	l.offset = start
	return tokenLetter, "T", nil
}

func isHexDigit(r rune) bool { return isDigit(r) || 'a' <= r|0x20 && r|0x20 <= 'f' }

// number reads a literal, and returns it with "e", or "p" if it is hexadecimal,
// before its exponent.
func (l *lexer) number() string {
	start := l.offset
	if l.take("0x", "0X") {
		if digits := l.mantissa(isHexDigit); strings.Trim(digits, ".") != "" {
			return "0x" + digits + l.exponent("p", "p", "P")
		}
		l.offset = start
	}
	digits := l.mantissa(isDigit)
	if l.take("`") { // Mathematica's mark of precision
		l.mantissa(isDigit)
	}
	return digits + l.exponent("e", "e", "E", "*^", "d", "D")
}

func (l *lexer) mantissa(digit func(rune) bool) string {
	start := l.offset
	l.takeWhile(digit)
	if !strings.HasPrefix(l.rest(), "...") && l.take(".") {
		l.takeWhile(digit)
	}
	return l.input[start:l.offset]
}

func (l *lexer) exponent(name string, marks ...string) string {
	start := l.offset
	if !l.take(marks...) {
		return ""
	}
	mark, sign := l.input[start:l.offset], ""
	if l.take("-", "−", "–") {
		sign = "-"
	} else {
		l.take("+")
	}
	digits := l.takeWhile(isDigit)
	if digits == "" {
		l.offset = start
		return ""
	}
	if l.letterExponents == nil {
		l.letterExponents = map[string]int{}
	}
	l.letterExponents[mark] = start
	return name + sign + digits
}
