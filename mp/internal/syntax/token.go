// Package syntax is the one tokenizer, and the one grammar of expressions, behind all text
// that users type or paste. Every character belongs to a token, and a token is either
// read, refused, or of a kind that stands for nothing.
package syntax

// Kind is the class of a token.
type Kind uint8

// The kinds up to Label stand for nothing in an expression.
const (
	Space   Kind = iota // blanks, and the marks of latex.go that are in their places
	Tab                 // one
	Newline             // a run of them
	Comment
	Prompt // what a program shows before a command, as in "julia>"
	Label  // what it shows before a result, as in "Out[3]:"

	End
	Number
	Word     // letters, also after a backslash or, for Maxima's constants, a percent sign
	String   // with its quotes
	Operator // Op is + - * / ^, or ' and ~ for a transpose, or √ as 'r'
	Open     // Op is the bracket
	Close
	Comma
	Semicolon
	Superscript
	Subscript
	Ellipsis
	Range // ..
	Arrow // -> and its relatives
	Other // one character, which is Op if it is ASCII; a spreadsheet's error, with Op '#'; or a mark out of its place
)

// Token is Text[Start:End].
type Token struct {
	Kind       Kind
	Op         byte
	Start, End int32
}

// IsBlank reports whether the token stands for nothing in an expression.
func (t Token) IsBlank() bool { return t.Kind < End }

// Is reports whether the token is of a kind, with one of the ops.
func (t Token) Is(kind Kind, ops string) bool {
	for i := range len(ops) {
		if t.Kind == kind && t.Op == ops[i] {
			return true
		}
	}
	return false
}

// Source is a text with its tokens. They cover it without a gap, and the last is End.
type Source struct {
	Text   string
	Tokens []Token
}

// Of returns the text of a token.
func (s Source) Of(t Token) string { return s.Text[t.Start:t.End] }

// At returns the token of an index, and End outside the text.
func (s Source) At(i int) Token {
	if i < 0 || i >= len(s.Tokens) {
		return s.Tokens[len(s.Tokens)-1]
	}
	return s.Tokens[i]
}

// Solid returns the first index from i on whose token is not blank.
func (s Source) Solid(i int) int {
	for s.At(i).IsBlank() {
		i++
	}
	return i
}

// lastSolid returns the last index before i whose token is not blank, or -1.
func (s Source) lastSolid(i int) int {
	for i--; s.At(i).IsBlank(); {
		i--
	}
	return i
}

// InLine is Solid, but stops at the end of the line.
func (s Source) InLine(i int) int {
	for s.At(i).IsBlank() && s.At(i).Kind != Newline {
		i++
	}
	return i
}

// LineEnd returns the index of the Newline or End that ends the line of token i.
func (s Source) LineEnd(i int) int {
	for s.At(i).Kind != Newline && s.At(i).Kind != End {
		i++
	}
	return i
}

// IsInteger reports whether a token is decimal digits alone.
func (s Source) IsInteger(t Token) bool {
	return t.Kind == Number && digitsAt(s.Of(t)) == int(t.End-t.Start)
}

// Name reads a name such as "np.float64" or "a_1" from token i. It returns its last part
// in lower case, and the index after it. The name is empty if none starts there.
// Whoever gives the name a value must call [Source.CheckPrefix].
func (s Source) Name(i int) (name string, next int) {
	if s.At(i).Kind != Word {
		return "", i
	}
	const longest = 24 // tokens
	start := s.At(i).Start
	for next = i + 1; next < i+longest; next++ {
		if t := s.At(next); t.Is(Other, ".") && s.At(next+1).Kind == Word {
			start = t.End
		} else if t.Kind != Word && t.Kind != Number && t.Kind != Subscript && !t.Is(Other, "_") {
			break
		}
	}
	return lower(s.Text[start:s.At(next-1).End]), next
}
