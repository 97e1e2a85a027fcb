package syntax

import (
	"slices"
	"strings"
)

// LaTeX's spacing and delimiters, and the terminators of statements, stand for nothing only in
// their places. Elsewhere \ divides or takes a set away, & intersects and $ repeats. So the
// tokenizer gives each the kind Other, and this file makes blanks of those that are in place.

// The Ops of these marks. No character has one of them.
const (
	markSpace       byte = 128 + iota // \, and its relatives
	markQuad                          // which also sets an equation's number apart
	markBackslash                     // before a space
	markContinues                     // a backslash at the end of a line
	markRow                           // \\
	markAlign                         // &
	markSize                          // \left and its relatives
	markInert                         // \label{…} and the like
	markDollar                        // $ or $$
	markBegin                         // \(, \[ or \begin{equation}
	markEnd                           // their other ends
	markEnvironment                   // one that is not read
)

func (t Token) isMark() bool { return t.Kind == Other && t.Op >= markSpace }

func (t Token) endsValue() bool {
	return t.Kind == Number || t.Kind == Word || t.Kind == Close || t.Kind == Superscript || t.Kind == Subscript || t.Kind == String || t.Is(Operator, "'~")
}

func (t Token) beginsValue() bool {
	return t.Kind == Number || t.Kind == Word || t.Kind == Open || t.Kind == String || t.Is(Operator, "r")
}

// environments are those that hold an equation.
var environments = []string{"equation", "displaymath", "math", "align", "aligned", "flalign", "eqnarray", "gather", "multline", "split"}

// braced reads the argument of a command, if it is short and has no braces in it.
func (z *tokenizer) braced() (argument string, found bool) {
	line, isOpen := strings.CutPrefix(z.line(), "{")
	argument, _, found = strings.Cut(line, "}")
	if !isOpen || !found || strings.Contains(argument, "{") {
		return "", false
	}
	z.at += len(argument) + 2
	return argument, true
}

// environment reads the name after \begin or \end.
func (z *tokenizer) environment(mark byte) (Kind, byte) {
	if name, _ := z.braced(); !slices.Contains(environments, strings.TrimSuffix(name, "*")) {
		return Other, markEnvironment
	}
	return Other, mark
}

// markup is what a whole text shows about its marks.
type markup struct {
	Source
	dialect Dialect
	latex   bool // it has a command, a delimiter or a braced exponent
	rows    bool // it has an environment, or a line that ends in \\
	framed  bool // it has a pair of delimiters
	ranges  bool // it has a..b
	breaks  int  // how often it has \\
	commas  bool
	maple   bool // it has :=
}

// place is a mark, with the nearest tokens that are neither blanks nor marks.
type place struct {
	i             int
	before, after Token
	depth         int  // of brackets
	continued     bool // an & ended the line before
}

// settleMarks gives each mark that is in its place the kind of a blank.
func (s Source) settleMarks(dialect Dialect) {
	m := markup{Source: s, dialect: dialect}
	places := m.survey()
	m.pairDelimiters(places)
	for k, at := range places {
		at.continued = k > 0 && s.Of(s.At(places[k-1].i)) == "&" && s.Solid(places[k-1].i+1) == at.i && s.InLine(places[k-1].i+1) < at.i
		if kind := m.kindOf(at); s.Tokens[at.i].isMark() && kind != Other {
			s.Tokens[at.i].Kind, s.Tokens[at.i].Op = kind, 0
			if kind == Tab {
				s.Tokens[at.i].Op = '\t'
			}
		}
	}
	last := len(s.Tokens) - 2
	for last > 0 && s.At(last).IsBlank() {
		last--
	}
	if t := s.At(last); m.maple && t.Is(Other, ":") || m.framed && (t.Is(Other, ".") || t.Kind == Comma && dialect == Expression) {
		s.Tokens[last].Kind, s.Tokens[last].Op = Space, 0
	}
}

func (m *markup) survey() (places []place) {
	before, depth, waiting := m.At(-1), 0, 0
	for i, t := range m.Tokens {
		switch next := m.At(i + 1); {
		case t.isMark():
			places = append(places, place{i: i, before: before, depth: depth})
			m.latex = m.latex || t.Op == markSpace || t.Op == markQuad || t.Op == markSize || t.Op == markInert
			if t.Op == markRow {
				m.breaks++
			}
			m.rows = m.rows || t.Op == markRow && m.endsLine(i) || t.Op == markBegin && len(m.Of(t)) > 2
			continue
		case t.IsBlank():
			continue
		case t.Kind == Open:
			depth++
		case t.Kind == Close:
			depth--
		case t.Kind == Comma:
			m.commas = true
		case t.Kind == Range:
			m.ranges = true
		case t.Is(Other, ":") && next.Is(Other, "="):
			m.maple = true
		case t.End-t.Start > 2 && m.Text[t.Start] == '\\', (t.Is(Operator, "^") || t.Is(Other, "_")) && next.Is(Open, "{"):
			m.latex = true
		}
		for before = t; waiting < len(places); waiting++ {
			places[waiting].after = t
		}
	}
	return places
}

func (s Source) endsLine(i int) bool {
	kind := s.At(s.InLine(i + 1)).Kind
	return kind == Newline || kind == End
}

// pairDelimiters makes spaces of the delimiters that match, and that have whole brackets between them.
func (m *markup) pairDelimiters(places []place) {
	ends := strings.NewReplacer(`\(`, `\)`, `\[`, `\]`, `\begin`, `\end`)
	var open []place
	for _, at := range places {
		t := m.At(at.i)
		if t.Op != markDollar && t.Op != markBegin && t.Op != markEnd || t.Op == markDollar && m.repeats(at.i) {
			continue
		}
		if len(open) == 0 || t.Op == markBegin || ends.Replace(m.Of(m.At(open[len(open)-1].i))) != m.Of(t) {
			open = append(open, at)
			continue
		}
		first := open[len(open)-1]
		if open = open[:len(open)-1]; first.depth == at.depth && m.At(first.i).Op != markEnd && (t.Op == markDollar || !m.groups(first, at)) {
			m.Tokens[first.i].Kind, m.Tokens[first.i].Op, m.Tokens[at.i].Kind, m.Tokens[at.i].Op = Space, 0, Space, 0
			m.latex, m.framed = true, true
		}
	}
}

// repeats reports whether the $ at i stands as Maple's does in 0$3.
func (m *markup) repeats(i int) bool {
	reach := 1
	if m.At(i-1).Kind == Space && m.At(i+1).Kind == Space {
		reach = 2
	}
	return m.At(i-reach).endsValue() && !IsUnion(m.Of(m.At(i-reach))) && m.At(i+reach).Kind == Number
}

// groups reports whether a pair would change the value if it were brackets, as in \(z+1\)^2.
func (m *markup) groups(first, last place) bool {
	if first.before.Kind == Operator && first.before.Op != '+' || last.after.Is(Operator, "*/^") || last.after.Kind == Superscript {
		return true
	}
	if m.dialect == Expression {
		return first.before.endsValue() || last.after.beginsValue()
	}
	return m.At(first.i-1).endsValue() || m.At(last.i+1).beginsValue()
}

// kindOf returns the blank that a mark stands for, or Other.
func (m *markup) kindOf(at place) Kind {
	inPlace := false
	switch m.At(at.i).Op {
	case markInert:
		inPlace = true
	case markSize:
		inPlace = at.after.Kind == Open || at.after.Kind == Close
	case markSpace:
		inPlace = !m.splitsNumber(at)
	case markQuad:
		inPlace = m.dialect == List || !at.before.endsValue() || !at.after.Is(Open, "(")
	case markContinues:
		inPlace = m.continuesLine(at)
	case markBackslash:
		inPlace = m.isControlSpace(at)
	case markDollar: // Maxima's terminator; or a shell's prompt, or R's name of an element
		next := m.At(m.Solid(at.i + 1))
		inPlace = m.endsLine(at.i) && (next.Kind == End || m.resumes(at.i)) ||
			m.dialect == List && (at.i == 0 || m.At(at.i-1).Kind == Newline) && next.Kind == Word && !IsValueName(m.Of(next))
	case markRow, markAlign:
		return m.tableMark(at)
	}
	if inPlace {
		return Space
	}
	return Other
}

// continuesLine reports whether a backslash that ends a line neither breaks a number nor takes (a, b) away.
func (m *markup) continuesLine(at place) bool {
	return (m.At(at.i-1).Kind != Number || m.At(at.i+1).Kind != Number) && (m.dialect == Expression || !at.before.Is(Close, "]") || !at.after.Is(Open, "("))
}

// isControlSpace reports whether a backslash before a space is LaTeX's. In a text that shows no
// other sign of LaTeX, it must follow a symbol closely, and cannot be an operator there.
func (m *markup) isControlSpace(at place) bool {
	isUnary := at.after.Is(Operator, "+-") && m.Of(m.At(at.i+2)) != `\ `
	isBinary := at.before.endsValue() && (at.after.beginsValue() || isUnary) && !IsUnion(m.Of(at.before)) && !IsUnion(m.Of(at.after))
	switch {
	case m.endsLine(at.i):
		return m.continuesLine(at)
	case m.latex:
		return !isBinary || !m.followsSet(at) && !m.splitsNumber(at)
	}
	return !isBinary && at.i > 0 && m.At(at.i-1) == at.before && at.before.Kind != Range
}

// resumes reports whether a prompt or a label is the next thing after token i.
func (s Source) resumes(i int) bool {
	return slices.ContainsFunc(s.Tokens[i+1:s.Solid(i+1)], func(t Token) bool { return t.Kind == Prompt || t.Kind == Label })
}

// followsSet reports whether a mark may be an operation on sets.
func (m *markup) followsSet(at place) bool {
	return m.dialect == List && (m.ranges || at.before.Is(Close, ")]") || at.before.Kind == Close && at.after.Kind == Open)
}

// splitsNumber reports whether a space may stand within one number, as in 1\,000, 0.123\,45 and 2\,\frac12.
func (m *markup) splitsNumber(at place) bool {
	left, right := m.At(at.i-1), m.At(at.i+1)
	if m.dialect == Expression || left.Kind != Number {
		return false
	}
	return digitsAt(m.Of(right)) == 3 || m.IsInteger(right) && !m.IsInteger(left) || m.IsInteger(left) && isFraction(m.Of(right))
}

// tableMark settles & and \\. They align an equation, or separate the cells and the rows of a table.
func (m *markup) tableMark(at place) Kind {
	isRow := m.At(at.i).Op == markRow
	switch {
	case !isRow && (m.endsLine(at.i) && !m.rows && at.after.Kind != End || at.continued): // Fortran's continuation
		return Space
	case !isRow && (m.At(at.i+1).Is(Other, "=") || (m.latex || m.rows) && (at.before.Is(Other, "=") || at.after.Is(Other, "="))):
		return Space
	case m.dialect == Expression:
		if (m.rows || m.latex && (isRow || m.followsRow(at.i))) && (!at.before.endsValue() || !at.after.beginsValue()) {
			return Space
		}
	case isRow && m.endsLine(at.i), !isRow && !m.rows && m.isProse(at.before) && m.isProse(at.after):
		return Space
	case m.rows && (IsUnion(m.Of(at.before)) || IsUnion(m.Of(at.after)) || !isRow && m.followsRow(at.i) && at.before.Kind == Comma):
		return Space
	case !m.rows && (m.followsSet(at) || !at.before.endsValue()):
	case isRow && !m.rows && !m.latex && (at.depth > 0 || m.At(at.i+1).Kind != Space && m.breaks == 1):
	case isRow:
		return Newline
	case at.depth == 0 && (m.rows || !m.commas):
		return Tab
	}
	return Other
}

func (s Source) isProse(t Token) bool {
	return t.Kind == Word && !IsValueName(s.Of(t)) && s.Of(t) != "E"
}

// followsRow reports whether \\ is the last thing before token i.
func (s Source) followsRow(i int) bool {
	for start := i; i > max(start-8, 0) && s.At(i-1).IsBlank(); i-- {
		if s.Of(s.At(i-1)) == `\\` {
			return true
		}
	}
	return false
}

// misplaced says what to write for a mark that is out of its place.
func (s Source) misplaced(t Token) error {
	switch text := strings.TrimSpace(s.Of(t)); t.Op {
	case markSpace:
		return Errorf(t, "this is ambiguous: %s may stand within one number or between two; remove it, or write a comma", text)
	case markQuad:
		return Errorf(t, "what follows %s may be the number of the equation; remove it, or write * before a factor", text)
	case markAlign:
		return Errorf(t, `"&" is read only between the cells of a table, or where LaTeX aligns an equation; write a comma or an operator, and give an intersection as its intervals`)
	case markSize:
		return Errorf(t, "%s needs a bracket after it; write one of ( [ \\{ or its other end", text)
	case markDollar, markBegin, markEnd:
		return Errorf(t, "%.30s is read only as one of a pair around a whole formula; remove it, and group with plain brackets", text)
	case markEnvironment:
		return Errorf(t, "%.30s is not read; give what it holds alone, or in the environment equation", text)
	}
	return Errorf(t, "this backslash may divide, take a set away, or break a number; write a quotient with /, a difference of sets as the intervals that remain, or remove it")
}
