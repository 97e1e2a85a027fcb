package read_test

import (
	"math"
	"math/cmplx"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A strict reader in float64, which shares nothing with the package. It knows a symbol only in the
// spellings below, and has no rule that skips what it does not know.

// probe is where polynomials are compared.
const probe = 0.6 + 0.81i

func rules(pairs ...string) func(string) string {
	var patterns []*regexp.Regexp
	for k := 0; k < len(pairs); k += 2 {
		patterns = append(patterns, regexp.MustCompile(pairs[k]))
	}
	return func(text string) string {
		for k, pattern := range patterns {
			text = pattern.ReplaceAllString(text, pairs[2*k+1])
		}
		return text
	}
}

var (
	looksLikeLaTeX = regexp.MustCompile(`\\[a-zA-Z]{2}|\\[,;(\[]|\$.*\$|\^\{|(?m)\\\\$`)
	withoutLaTeX   = rules(
		`\\\\`, "\n", `\\[,;]|\\quad`, " ", `(\\[ \n]|&|\s)+(\\end|\\\]|$)`, " $2", `\\([{}])`, "$1", `^([^$]*)\$ *$`, "$1", ` +$`, "",
		`\\(label|tag)\{[^{}]*\}|\\nonumber`, " ", `(?s)\\begin\{split\}(.*)\\end\{split\}`, "$1",
		`(?s)\\begin\{(?:equation|displaymath|align\*)\}(.*?)[.,]?\s*\\end\{(?:equation|displaymath|align\*)\}`, "$1",
		`(?s)^\\\[(.*?)\.? *\\\]$|^\\\((.*)\\\)$|^\$\$(.*)\$\$$`, "$1$2$3", `\$([^$]*)\$( *[.,]$)?`, " $1 ", `\\left *([(\[])|\\right *([)\]])`, "$1$2",
		`([^)\] ] *|^ *)\\ `, "$1 ", `\\ +(\\cup)`, " $1", `(& *)+=|= *&`, "=", `(\n\s*|^\s*|, *)&|&([-+])`, "$1$2", `\\(cdot|times|\*)`, "*", `\\mapsto`, "->",
		`\\text\{`, "{", `\\[td]?frac(\d)(\d)`, `\frac{$1}{$2}`, `\\((?i)pi|sqrt|sin|cos)`, "$1")
	plainSpelling = rules(
		`(\d)\\\n(\d)`, "$1$2", `\\\n|(\\ +)?\.\.\. *\n|& *\n *&?|& *$`, " ", `&(\\\\)`, "$1", `([-+*/^,;:=(\[{])\\ |\\ ( *\.[.*/^]| *[,;:=*/^)\]}\n]| *$)`, "$1 $2", `(?m)\\\\$`, "",
		"(\\d\\.?)`[\\d.]*", "$1", `([\d²).i]\s*)(\\\\)+`, "$1\n", `\\\*`, "*", `\*\^`, "e", `(\.\d*) E([-+]?\d)`, "${1}e$2", `\*\*`, "^", `(\D)\.([*/^])`, "$1$2", `//`, "/", `[·×⋅]`, "*", `−`, "-", ` *²`, "^2", `π`, "pi", `(\w)%i\b`, "$1*i", `%(i|pi)\b`, "$1", `\b[a-hk-zA-HK-Z]\.(array|Interval|SVector)`, "$1", `([-+*/])%E`, "${1}E", `(?m)^%.*`, "", `√([\d.]*\d)`, "(sqrt($1))",
		`\b(np|sp|mp|iv|sympy|fractions|StaticArrays)\.([a-zA-Z])`, "$2", `big"([^"]*)"`, "($1)", `, *(dtype=[^,)]+|closed='both'|domain='QQ(_I)?')`, "", `(real|imag)=`, "",
		`(?s)^(.*:=.*):\s*$`, "$1", `\$\s*$`, ";", `^\s*\\?\pL[\w.\\]*(\(\s*\pL\s*\))?[ &]*(:?=|<-|:)`, "", `^\s*\(?\pL\)? *->`, "", `([\])}])(\.?'|~)`, "$1", `([\])}])\.\s*$`, "$1",
		`"([^"\n]*)"|'([^'\n]*)'`, " $1$2 ", `@SVector *|\b(SVector|(Rational|Complex)\{[^{}]*\}|(Big)?Float(64)?|Any)\[`, "[",
		`\b(?:array|[mM]atrix|c|SVector(?:\{[^{}]*\})?|Interval|(?:Interval)?Union|mpi)([(\[])`, "$1")
	strictToken = regexp.MustCompile(`^[ \t]*(0x[\da-f.]+p[-+]?\d+|0x[\da-f]+|(?:\d+\.\d+|\d+\.\.|\d+\.?|\.\d+)(?:[eEdD][-+]?\d+)?|\.\.|T_\d|\\?[a-zA-Z]+(?:32|64|128)?|(?s:.))`)
)

type token struct {
	text   string
	spaced bool
}

type strict struct {
	tokens   []token
	failed   bool
	commas   bool // separate the entries, so that a name after a space is a factor
	freeSign bool // stands before this term
	variable string
	rows     [][]complex128
}

func newStrict(text string) *strict {
	if looksLikeLaTeX.MatchString(text) {
		text = withoutLaTeX(text)
	}
	s := &strict{rows: [][]complex128{nil}, commas: strings.Contains(text, ",")}
	for text = strings.TrimSpace(plainSpelling(text)); text != ""; {
		m := strictToken.FindStringSubmatch(text)
		if len(m[1]) > 2 && strings.HasSuffix(m[1], "..") {
			m[0], m[1] = m[0][:len(m[0])-2], m[1][:len(m[1])-2]
		}
		s.tokens, text = append(s.tokens, token{m[1], m[0] != m[1]}), text[len(m[0]):]
	}
	return s
}

func (s *strict) at(i int) token {
	if s.failed || i >= len(s.tokens) {
		return token{}
	}
	return s.tokens[i]
}

func (s *strict) next() string {
	text := s.at(0).text
	if s.failed = text == ""; !s.failed {
		s.tokens = s.tokens[1:]
	}
	return text
}

func (s *strict) take(texts ...string) bool {
	return slices.Contains(texts, s.at(0).text) && s.next() != ""
}

func (s *strict) need(ok bool) { s.failed = s.failed || !ok }

var closers = map[string]string{"(": ")", "[": "]", "{": "}"}

// sum reads an expression. In a cell, a space ends it unless an operator stands free after it.
func (s *strict) sum(cell bool) complex128 {
	z := s.product(cell)
	for t := s.at(0); t.text == "+" || t.text == "-"; t = s.at(0) {
		if cell && t.spaced && !s.at(1).spaced && (s.at(2).text != "j" || imag(z) != 0) {
			break
		}
		s.freeSign = t.spaced && s.at(1).spaced
		z += s.product(cell)
		s.freeSign = false
	}
	return z
}

func (s *strict) isFactor(name string) bool {
	return name == "I" || name == "im" || name == "i" && s.freeSign ||
		s.commas && (strictConstants[name] != 0 || strictFunctions[name] != nil || name == `\frac`)
}

func isWhole(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

func (s *strict) product(cell bool) complex128 {
	mixed := isWhole(s.at(0).text) && s.at(1).text == `\frac` || isWhole(s.at(1).text) && s.at(2).text == `\frac` && isAmong(s.at(0).text, "+-")
	z := s.signed()
	for {
		switch t := s.at(0); {
		case s.take("*"):
			s.take("\n")
			z *= s.signed()
		case s.take("/"):
			s.take("\n")
			z /= s.signed()
		case t.text == "" || cell && (t.spaced && !s.isFactor(t.text) || isAmong(t.text, "[{U") || t.text == `\cup`):
			return z
		case closers[t.text] != "" || t.text == `\frac` || 'a' <= t.text[0]|0x20 && t.text[0]|0x20 <= 'z':
			s.need(!mixed || !isWhole(s.at(2).text) || !isWhole(s.at(5).text) || s.at(3).text != "}" || s.at(6).text != "}")
			z *= s.signed()
		default:
			return z
		}
		mixed = false
	}
}

func (s *strict) signed() complex128 {
	switch {
	case s.take("-"):
		return 0 - s.signed()
	case s.take("+"):
		return s.signed()
	}
	z := s.atom()
	if s.take("^") {
		return cmplx.Pow(z, s.signed())
	}
	return z
}

func (s *strict) arguments() []complex128 {
	closer := closers[s.next()]
	values := []complex128{s.sum(false)}
	for s.take(",") && s.at(0).text != closer {
		values = append(values, s.sum(false))
	}
	s.need(closer != "" && s.take(closer))
	return values
}

func (s *strict) argument() complex128 {
	values := s.arguments()
	s.need(len(values) == 1)
	return values[0]
}

var (
	strictConstants = map[string]complex128{"pi": math.Pi, "Pi": math.Pi, "i": 1i, "I": 1i, "j": 1i, "im": 1i, "E": math.E}
	strictFunctions = map[string]func(complex128) complex128{"sqrt": cmplx.Sqrt, "exp": cmplx.Exp, "log": cmplx.Log, "sin": cmplx.Sin, "cos": cmplx.Cos}
	strictTypes     = strings.Fields("decimal mpf mpfr big bigfloat integer float32 float64 complex128")
)

func (s *strict) atom() complex128 {
	if closers[s.at(0).text] != "" {
		return s.argument()
	}
	text := s.next()
	name := strings.ToLower(text)
	if strings.HasPrefix(name, "0x") && !strings.Contains(name, "p") {
		name += "p0"
	}
	x, err := strconv.ParseFloat(strings.Replace(name, "d", "e", 1), 64)
	switch {
	case text == "":
		return 0
	case err == nil && text[0] <= '9':
		return complex(x, 0)
	case text == s.variable:
		return probe
	case strictConstants[text] != 0:
		return strictConstants[text]
	case strictFunctions[name] != nil:
		return strictFunctions[name](s.argument())
	case slices.Contains(strictTypes, name):
		return s.argument()
	case text == `\frac`:
		top := s.argument()
		return top / s.argument()
	case strings.HasPrefix(text, "T_"):
		z := complex128(probe)
		if closers[s.at(0).text] != "" {
			z = s.argument()
		}
		return cmplx.Cos(complex(float64(text[2]-'0'), 0) * cmplx.Acos(z))
	case name == "fraction" || name == "rational" || name == "mpq":
		parts := append(s.arguments(), 1)
		return parts[0] / parts[1]
	case name == "complex" || name == "mpc":
		parts := append(s.arguments(), 0)
		return parts[0] + 1i*parts[1]
	case s.variable != "" && (text == "Poly" || text == "Polynomial" || text == "ChebyshevT"):
		return s.arguments()[0]
	}
	s.failed = true
	return 0
}

var strictHead = regexp.MustCompile(`^\((\pL)\) ->`)

// apart writes iz and zi as products.
var apart = rules(`(\b|\d)(i)([xz])\b`, "$1$2 $3", `(\b|\d)([xz])(i)\b`, "$1$2 $3", `([ixz])T_`, "$1 T_")

// strictPolynomial returns the value at the probe.
func strictPolynomial(text string) ([]complex128, bool) {
	if !strings.ContainsAny(text, "stxz") { // so E is the variable, and no exponent
		text = strings.ReplaceAll(text, " E", " *E")
	}
	s := newStrict(apart(text))
	s.tokens = slices.DeleteFunc(s.tokens, func(t token) bool { return t.text == "\n" })
	for _, letters := range []string{"abcdfghklmnopqrstuvwxyzU", "jE", "I"} {
		if k := slices.IndexFunc(s.tokens, func(t token) bool { return len(t.text) == 1 && strings.Contains(letters, t.text) }); k >= 0 && s.variable == "" {
			s.variable = s.tokens[k].text
		}
	}
	if head := strictHead.FindStringSubmatch(text); head != nil {
		s.variable = head[1]
	}
	z := s.sum(false)
	s.take(";")
	return []complex128{z}, !s.failed && len(s.tokens) == 0
}

// opensList tells (1, 2) from (1+2i).
func (s *strict) opensList() bool {
	for i, depth := 0, 0; s.at(0).text == "(" && s.at(i).text != "" && (i == 0 || depth > 0); i++ {
		switch text := s.at(i).text; {
		case closers[text] != "":
			if depth++; i == 1 && text != "(" {
				return true
			}
		case isAmong(text, ")]}"):
			depth--
		case depth == 1 && (text == "," || text == ";" || text == ".."):
			return true
		}
	}
	return s.at(0).text == "[" || s.at(0).text == "{"
}

func (s *strict) endRow() {
	if len(s.rows[len(s.rows)-1]) > 0 {
		s.rows = append(s.rows, nil)
	}
}

func (s *strict) list(closer string) {
	for filled, afterList := false, false; !s.failed && s.at(0).text != closer; {
		switch t := s.at(0); {
		case s.take("\n"):
			s.endRow()
			filled = filled && closer != ""
		case s.take(",", ";", "..") || !afterList && s.take("&"):
			s.need(filled || t.text == ";")
			if filled = false; t.text == ";" {
				s.endRow()
			}
		case s.take("∪", "U", `\cup`):
		case s.opensList():
			s.endRow()
			s.list(closers[s.next()])
			s.next()
			s.endRow()
			filled, afterList = true, true
		default:
			z := s.sum(true)
			s.rows[len(s.rows)-1], filled, afterList = append(s.rows[len(s.rows)-1], z), true, false
			s.need(s.at(0).spaced || s.at(0).text == ".." || s.at(0).text == `\cup` || isAmong(s.at(0).text, ",;\n)]}&∪U"))
		}
	}
}

// strictRows reads a list. With decimalComma, that mark stands between digits in place of the point.
func strictRows(text string, decimalComma bool) ([][]complex128, bool) {
	if decimalComma {
		text = withPoints(text)
	}
	s := newStrict(text)
	s.list("")
	return slices.DeleteFunc(s.rows, func(row []complex128) bool { return row == nil }), !s.failed
}

var withPoints = rules(`(\d)\.(\d{3}\b)`, "$1$2", `(^|[\d;\t-]),(\d)`, "$1.$2")

func isAmong(symbol, symbols string) bool { return strings.Contains(symbols, symbol) }
