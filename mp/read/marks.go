package read

import (
	"slices"
	"strings"

	"mpwalsh/mp/internal/syntax"
)

// A text has one decimal mark. This file decides whether it is the comma, and if so joins
// the tokens of each number.

// marks holds the place of a decimal comma.
type marks struct {
	comma syntax.Token
	sure  bool // some comma cannot separate thousands
}

var (
	thousandsComma  = pattern(`^[1-9]\d{0,2},\d{3}$`)
	thousandsPoints = pattern(`^[1-9]\d{0,2}(\.\d{3})+$`)
)

func errAmbiguous(at syntax.Token, readings string) error {
	return syntax.Errorf(at, "this is ambiguous: %s; write decimals with a point, and no separator of thousands", readings)
}

// isTight reports whether token i is a comma that might stand within a number.
func isTight(s syntax.Source, i int) bool {
	before, after := s.At(i-1), s.At(i+1)
	if s.At(i).Kind != syntax.Comma || after.Kind != syntax.Number || strings.ContainsAny(s.Of(after), ".xX") {
		return false
	}
	if before.Kind != syntax.Number {
		return before.Kind == syntax.Semicolon || before.Kind == syntax.Tab || before.Is(syntax.Operator, "-") && s.At(i-2).Kind != syntax.Number
	}
	return s.IsInteger(before) || isGrouped(s, i-1)
}

// firstOfNumber returns the index of the first of the tokens of 1.234.567, given the last.
func firstOfNumber(s syntax.Source, i int) int {
	for first := i; s.At(i-1).Kind == syntax.Number && first-i < 100; {
		i--
	}
	return i
}

func isGrouped(s syntax.Source, last int) bool {
	return thousandsPoints().MatchString(s.Text[s.At(firstOfNumber(s, last)).Start:s.At(last).End])
}

// commaSurvey describes the commas of a list. Its cells are what semicolons, tabs, line ends
// and brackets set apart.
type commaSurvey struct {
	first, loose, point syntax.Token // a comma; one that cannot be a decimal mark; a decimal point
	grouping            syntax.Token // a point that may separate thousands
	plain, sure         bool         // a comma comes without such points; and without three digits after it
	bare, spaced        bool         // a cell has no comma; a cell has two numbers
	semicolons, lines   int
	tabs                bool
}

func (r *reader) surveyCommas() (v commaSurvey) {
	var inCell, hasComma, divided bool // divided: a semicolon stands in this bracket
	calls, depth := 0, 0
	last := r.lastSolid(len(r.Tokens) - 1)
	for i := r.Pos; i <= last+1; i++ {
		switch t := r.At(i); {
		case t.Kind == syntax.Open && (calls > 0 || isCall(r.Source, i)):
			calls++
		case calls > 0:
			if t.Kind == syntax.Close {
				calls--
			}
		case t.Kind == syntax.Number:
			if r.At(i-1).Kind == syntax.Space && r.At(i-2).Kind == syntax.Number {
				v.spaced = true
			}
			if inCell = true; strings.Contains(r.Of(t), ".") && r.At(i+1).Kind != syntax.Number && (!isTight(r.Source, i+1) || r.At(i-1).Kind == syntax.Comma) {
				v.point = t
			}
		case t.Kind == syntax.Comma:
			hasComma = v.note(r.Source, i) || hasComma
		case isSeparator(t) || t.Kind == syntax.Newline || t.Kind == syntax.Open || t.Kind == syntax.Close || i > last:
			switch between := inCell && r.At(r.InLine(i+1)).Kind != syntax.Close && i < last; {
			case t.Kind == syntax.Semicolon && (between || i < last && depth == 0 && r.At(r.lastSolid(i)).Kind != syntax.Close):
				v.semicolons, divided = v.semicolons+1, true
			case t.Kind == syntax.Tab && between && depth == 0 && r.At(r.InLine(i)).Kind != syntax.Newline:
				v.tabs = true
			case t.Kind == syntax.Newline && i < last:
				v.lines++
			case t.Kind == syntax.Open:
				depth, divided = depth+1, false
			case t.Kind == syntax.Close:
				if depth--; hasComma && !divided { // it is all that can separate this bracket's entries
					v.loose = t
				}
			}
			v.bare, inCell, hasComma = v.bare || inCell && !hasComma, false, false
		}
	}
	return v
}

// isCall reports whether the bracket at i holds the arguments of a number, as in Fraction(1,2).
func isCall(s syntax.Source, i int) bool {
	start := i - 1
	if s.At(start).Kind == syntax.Number {
		start--
	}
	name, _ := s.Name(start)
	return s.At(i).Op == '(' && syntax.IsNumberType(name)
}

// note takes in the comma at i, unless it stands between words.
func (v *commaSurvey) note(s syntax.Source, i int) bool {
	t, before := s.At(i), s.At(i-1)
	if before.Kind == syntax.Word && !syntax.IsValueName(s.Of(before)) && s.At(i+1).Kind == syntax.Space {
		return false
	}
	if !found(v.first) {
		v.first = t
	}
	switch {
	case !isTight(s, i) || s.At(i+2).Kind == syntax.Comma:
		v.loose = t
	case before.Kind == syntax.Number && !s.IsInteger(before):
		v.grouping, v.sure = before, true
	default:
		v.plain, v.sure = true, v.sure || !thousandsComma().MatchString(s.Text[before.Start:s.At(i+1).End])
	}
	return true
}

// readCommas decides what the commas are. They are decimal marks where semicolons or tabs
// separate the cells, or under a header of one column.
func (r *reader) readCommas(hasHeadings bool) error {
	v, header := r.surveyCommas(), r.between(r.page.header[0], r.page.header[1])
	if !found(v.first) {
		return nil
	}
	pairs, bracketed := r.role == intervals || r.role == points, r.At(r.Solid(r.Pos)).Kind == syntax.Open
	semicolons := v.semicolons > 0 || strings.Contains(header, ";")
	oneColumn := header != "" && !strings.ContainsAny(strings.TrimSpace(header), ",;\t") && v.lines > 0 &&
		(!pairs || slices.Contains([]string{"z", "w", "point", "endpoint", "value"}, strings.ToLower(strings.TrimSpace(header))))
	if found(v.grouping) && !v.plain && (!semicolons || bracketed) {
		v.point = v.grouping
	}
	decimal := !found(v.loose) && !v.spaced && (semicolons || oneColumn || v.tabs)
	switch {
	case decimal && found(v.point) && v.bare && !bracketed:
		return errTwoMarks(v.point)
	case decimal && found(v.point):
	case decimal && semicolons && pairs && !v.bare && v.lines == 0 && !r.hasGroups() && header == "":
		if !bracketed || v.semicolons == 1 {
			return errAmbiguous(v.first, "the commas may be decimal marks, or may separate pairs")
		}
	case decimal && !semicolons && !v.sure:
		return errAmbiguous(v.first, "the comma may be a decimal mark, or may separate thousands")
	case decimal:
		r.Tokens, r.marks = joinDecimalCommas(r.Source, r.Pos), marks{comma: v.first, sure: true}
		return nil
	case semicolons && !bracketed && v.bare:
		return errAmbiguous(v.first, "the list has both commas and semicolons, but these are not all decimal commas")
	case !found(v.loose) && v.spaced && !found(v.point) && !r.hasGroups():
		return errAmbiguous(v.first, "the comma may be a decimal mark, or may separate two numbers")
	case r.role != coefficients && !bracketed && !strings.Contains(header, ",") && !hasHeadings && r.mayBeDecimals(v):
		r.assume(v.first, "the commas were read as separating two columns, not as decimal marks")
	}
	return r.checkSeparatingCommas(header != "")
}

// hasGroups reports whether a bracket opens after another has closed.
func (r *reader) hasGroups() bool {
	closed := slices.IndexFunc(r.Tokens[r.Pos:], func(t syntax.Token) bool { return t.Kind == syntax.Close })
	return closed >= 0 && slices.ContainsFunc(r.Tokens[r.Pos+closed:], func(t syntax.Token) bool { return t.Kind == syntax.Open })
}

// checkSeparatingCommas refuses 1,05 and 1,000, and the 2,500 of "1, 2,500, 3".
func (r *reader) checkSeparatingCommas(hasHeader bool) error {
	var doubtful syntax.Token
	spaced := false // a comma after a number has a space after it
	for i := r.Pos; i < len(r.Tokens); i++ {
		t, after := r.At(i), r.Of(r.At(i+1))
		switch {
		case t.Kind == syntax.Newline || t.Kind == syntax.Open || t.Kind == syntax.Close:
			doubtful, spaced = syntax.Token{}, false
		case t.Kind != syntax.Comma || r.At(i-1).Kind != syntax.Number:
		case r.At(i+1).Kind != syntax.Number:
			spaced = spaced || r.At(i+1).Kind == syntax.Space && r.At(r.InLine(i+1)).Kind != syntax.Newline
		case len(after) > 1 && after[0] == '0' && whole(after[1:2]) >= 0 && !hasHeader:
			return errAmbiguous(t, "it may be one number or two")
		case len(after) >= 3 && whole(after[:3]) >= 0 && (len(after) == 3 || after[3] == '.') && r.IsInteger(r.At(i-1)) && len(r.Of(r.At(i-1))) <= 3:
			doubtful = t
		}
		if spaced && found(doubtful) {
			return errAmbiguous(doubtful, "it may be one number or two")
		}
	}
	return nil
}

func errTwoMarks(point syntax.Token) error {
	return syntax.Errorf(point, "this is ambiguous: the text has decimal commas, but this number has a point; use one decimal mark throughout")
}

// joinDecimalCommas makes one token of each number from an index on. Other commas become
// plain characters.
func joinDecimalCommas(s syntax.Source, from int) []syntax.Token {
	joined := slices.Clone(s.Tokens[:from])
	for i := from; i < len(s.Tokens); i++ {
		t := s.Tokens[i]
		switch {
		case isTight(s, i):
			for len(joined) > 0 && joined[len(joined)-1].Kind == syntax.Number {
				t.Start, joined = joined[len(joined)-1].Start, joined[:len(joined)-1]
			}
			i++
			t = syntax.Token{Kind: syntax.Number, Start: t.Start, End: s.At(i).End}
		case t.Kind == syntax.Comma:
			t.Kind = syntax.Other
		}
		joined = append(joined, t)
	}
	return joined
}

// unquote takes a comma within quotes for a decimal mark.
func (r *reader) unquote(s syntax.Source) (syntax.Source, error) {
	for i, t := range s.Tokens {
		switch {
		case t.Kind == syntax.Comment:
			return s, syntax.Errorf(t, "a comment cannot stand within quotes; remove it")
		case t.Kind == syntax.Comma && (!isTight(s, i) || s.At(i+2).Kind == syntax.Comma):
			return s, errAmbiguous(t, "the comma may be a decimal mark, or may separate thousands")
		case t.Kind == syntax.Comma:
			r.marks.comma, r.marks.sure = t, r.marks.sure || !thousandsComma().MatchString(s.Text[s.At(i-1).Start:s.At(i+1).End])
		}
	}
	s.Tokens = joinDecimalCommas(s, 0)
	return s, nil
}

// checkMarks compares the marks of the entries, which may have stood in quotes.
func (r *reader) checkMarks(entries []entry) error {
	if !found(r.marks.comma) {
		return nil
	}
	for _, e := range entries {
		if text := r.Of(e.at); e.node != nil && strings.Contains(text, ".") && !strings.Contains(text, ",") {
			return errTwoMarks(e.at)
		}
	}
	if !r.marks.sure {
		return errAmbiguous(r.marks.comma, "the comma may be a decimal mark, or may separate thousands")
	}
	return nil
}
