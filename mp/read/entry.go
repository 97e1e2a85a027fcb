package read

import (
	"errors"
	"strings"

	"mpwalsh/mp/internal/syntax"
)

// The grammar of lists. A sequence is entries with separators between them, and an entry is
// a number, a range, a list in brackets or in a constructor, or a record.

// joint is what stands before an entry, from the weakest.
type joint uint8

const (
	bySpace joint = iota
	byComma       // or by a tab
	bySemicolon
	byNewline
)

// entry has at most one of node, list and fields. With none it is empty, or a text.
type entry struct {
	at     syntax.Token // its whole extent
	before joint
	node   *syntax.Node
	list   *list
	fields []field
	err    error // why a text is no number
}

func (e entry) isEmpty() bool {
	return e.node == nil && e.list == nil && e.fields == nil && e.err == nil
}

// number returns the node, or says why there is none.
func (e entry) number() (*syntax.Node, error) {
	switch {
	case e.node != nil || e.err != nil:
		return e.node, e.err
	case e.isEmpty():
		return nil, syntax.Errorf(e.at, "there is an empty cell here; write 0 if that is meant")
	}
	return nil, syntax.Errorf(e.at, "a list stands here in place of a number")
}

type list struct {
	entries    []entry
	isInterval bool
	// transposed is the mark after the list, if it has one.
	transposed syntax.Token
	meaning    *meaning
}

// holds says which separators stand directly within a bracket, or in a line.
type holds struct{ comma, semicolon, dots bool }

// surveyBrackets also makes spaces of the tabs in brackets, and in lines with other separators.
func (r *reader) surveyBrackets() {
	r.inside = make([]holds, len(r.Tokens))
	open := []int{r.Pos} // the start of the line, and then the open brackets
	tabs := map[int][]int{}
	for i := r.Pos; i < len(r.Tokens); i++ {
		switch top := open[len(open)-1]; r.Tokens[i].Kind {
		case syntax.Open:
			open = append(open, i+1)
		case syntax.Close:
			open = open[:max(len(open)-1, 1)]
		case syntax.Newline:
			if len(open) == 1 {
				open[0] = i + 1
			}
		case syntax.Comma:
			r.inside[top].comma = true
		case syntax.Semicolon:
			r.inside[top].semicolon = true
		case syntax.Range:
			r.inside[top].dots = true
		case syntax.Tab:
			if len(open) > 1 {
				r.Tokens[i].Kind = syntax.Space
			} else {
				tabs[top] = append(tabs[top], i)
			}
		}
	}
	for line, places := range tabs {
		for _, i := range places {
			if r.inside[line].comma || r.inside[line].semicolon {
				r.Tokens[i].Kind = syntax.Space
			}
		}
	}
}

// countEntry bounds the memory of a list that is past a limit. There is room for three
// entries a point, and for ten a coefficient.
func (r *reader) countEntry(e entry) {
	room := 3*maxPoints + 1000
	if r.role < points {
		room = 10 * syntax.MaxDegree
	}
	if r.entries++; e.node != nil && e.node.Imaginary {
		r.imaginaries++
	}
	if r.entries > room || r.imaginaries > maxPoints {
		r.Reject(e.at, "%w", syntax.ErrListLength)
	}
}

// sequence reads up to a closing bracket or the end. Outside brackets a line that begins or
// ends with a separator has an empty entry there.
func (r *reader) sequence(bracketed bool) (entries []entry) {
	around, before := r.inside[r.Pos], byNewline
	separated, filled := false, false // since the last entry; the line has one
	empty := func(at syntax.Token) {
		entries, before, filled = append(entries, entry{at: at, before: before}), bySpace, true
		r.countEntry(entry{at: at})
	}
	for touching := false; r.Err == nil; {
		t := r.At(r.Pos)
		switch {
		case t.Kind == syntax.End || t.Kind == syntax.Close || t.Kind == syntax.Newline && !bracketed:
			if separated && !bracketed {
				t.Op = r.At(r.lastSolid(r.Pos)).Op // tells a comma from a tab
				empty(t)
			}
			if t.Kind != syntax.Newline {
				return entries
			}
			around, before, separated, filled = r.inside[r.Pos+1], byNewline, false, false
		case isSeparator(t):
			if separated || !filled {
				empty(t)
			}
			if before, separated = max(before, byComma), true; t.Kind == syntax.Semicolon {
				before = max(before, bySemicolon)
			}
		case t.Kind == syntax.Newline:
			if before != bySemicolon {
				before = byNewline
			}
		case t.IsBlank(), r.role == intervals && entries != nil && syntax.IsUnion(r.Of(t)):
		case t.Is(syntax.Other, ".") && entries != nil && entries[len(entries)-1].list != nil && r.At(r.Solid(r.Pos+1)).Kind == syntax.End: // of a sentence
		case touching && !r.mayTouch(entries[len(entries)-1]):
			r.Fail(r.Unexpected(r.Pos))
		default:
			if filled && before == bySpace {
				r.checkThousands(around.comma || around.semicolon && !bracketed)
			}
			e := r.cell(syntax.Cell{Bracketed: bracketed, Commas: around.comma, Endpoint: r.role == intervals})
			e.before = before
			r.countEntry(e)
			entries, before, separated, filled, touching = append(entries, e), bySpace, false, true, true
			continue
		}
		r.Pos, touching = r.Pos+1, false
	}
	return entries
}

// mayTouch admits [0,1][2,3].
func (r *reader) mayTouch(last entry) bool {
	return last.list != nil && r.At(r.Pos).Kind == syntax.Open
}

// checkThousands refuses 1 000, and 3 200 where spaces are not what separates the entries.
func (r *reader) checkThousands(hasSeparators bool) {
	left, space, right := r.At(r.Pos-2), r.Of(r.At(r.Pos-1)), r.At(r.Pos)
	digits, _, _ := strings.Cut(strings.ReplaceAll(r.Of(right), ",", "."), ".")
	_, decimals, _ := strings.Cut(r.Of(left), ".")
	if left.Kind == syntax.Number && (r.IsInteger(left) && len(r.Of(left)) <= 3 || decimals != "" && r.IsInteger(right) && (len(decimals)%3 == 0 || digits[0] == '0')) && right.Kind == syntax.Number && len(digits) == 3 && whole(digits) >= 0 &&
		(space == " " && (hasSeparators || digits[0] == '0') || space == `\,` || len([]rune(space)) == 1 && len(space) > 1) {
		r.Fail(errAmbiguous(left, "it may be one number or two"))
	}
}

// cell reads an entry. Under a header or in a record, one that is no number is kept as a
// text, and is refused only if a number is needed there.
func (r *reader) cell(place syntax.Cell) entry {
	start := r.Solid(r.Pos)
	isList := r.opensList(start)
	if t := r.At(start); t.Is(syntax.Operator, "+-") && !place.Bracketed && (r.At(r.InLine(start+1)).Kind == syntax.Newline || r.At(start+1).Kind == syntax.Tab) {
		r.Reject(t, "this sign stands alone in its cell; remove it, or join it to its number")
	}
	e := r.entry(place)
	next := r.At(r.Pos)
	if r.lenient == 0 || isList || errors.Is(r.Err, syntax.ErrLimit) || r.Err == nil && (next.IsBlank() || isSeparator(next) || next.Kind == syntax.Close || next.Kind == syntax.End) {
		return e
	}
	if r.Err == nil {
		r.Err = r.Unexpected(r.Pos)
	}
	if cause := (*syntax.Error)(nil); !errors.As(r.Err, &cause) {
		return e
	}
	e, r.Err, r.Pos = entry{err: r.Err}, nil, start+1
	spaces := r.At(start).Kind != syntax.String && !place.Bracketed && r.page.hasSeparators
	for t := r.At(r.Pos); !isSeparator(t) && t.Kind != syntax.Newline && t.Kind != syntax.End && (spaces || !t.IsBlank() && t.Kind != syntax.Close); t = r.At(r.Pos) {
		r.Pos++
	}
	e.at = r.extent(start)
	return e
}

func (r *reader) extent(start int) syntax.Token {
	return syntax.Token{Kind: r.At(start).Kind, Start: r.At(start).Start, End: max(r.At(r.Pos-1).End, r.At(start).End)}
}

// opensList reports whether a list, and not a number, begins at token i.
func (r *reader) opensList(i int) bool {
	if t := r.At(i); t.Kind == syntax.Open {
		return t.Op != '(' || r.inside == nil || r.inside[i+1] != holds{}
	}
	_, open := r.constructor(i)
	return open >= 0
}

func (r *reader) entry(place syntax.Cell) (e entry) {
	if after := r.label(r.Solid(r.Pos)); after >= 0 && r.role >= points && !r.opensList(r.Solid(after)) {
		r.takeLabel(after)
	}
	start := r.Solid(r.Pos)
	t := r.At(start)
	name, past := r.Name(start)
	switch after, _, _ := r.AfterAssignment(start); {
	case after >= 0:
		r.Fail(errSecondVariable(t))
	case r.label(start) >= 0:
		r.Reject(t, "this entry has a label, which may change its place; give the numbers alone, in their order")
	case isMissing(name) || r.Of(t) == `""` || r.Of(t) == "''":
		r.Pos = max(past, start+1)
	case t.Is(syntax.Open, "{") && r.At(r.Solid(r.Solid(start+1)+1)).Is(syntax.Other, ":"):
		e.fields = r.record()
	case r.opensList(start):
		e.list = r.list(start)
	default:
		e = r.scalar(place)
	}
	e.at = r.extent(start)
	return e
}

// scalar reads a number, or the range a..b.
func (r *reader) scalar(place syntax.Cell) entry {
	start := r.Solid(r.Pos)
	e := entry{node: r.Entry(place)}
	e.at = r.extent(start)
	if r.Peek().Kind == syntax.Range && r.InLine(r.Pos) == r.Solid(r.Pos) {
		r.Take()
		start = r.Solid(r.Pos)
		right := entry{node: r.Entry(place), before: byComma}
		right.at = r.extent(start)
		return entry{list: &list{entries: []entry{e, right}, isInterval: true}}
	}
	if r.Pos == start+3 && r.At(start).Kind == syntax.Open && r.At(start+1).Kind == syntax.Number {
		r.Reject(r.At(start), "this is ambiguous: a spreadsheet may mean a negative number; write it with a minus, or without brackets")
	}
	return e
}

// group reads a list in brackets.
func (r *reader) group() *list {
	open, l := r.Take(), &list{}
	r.nesting++
	r.Nested(func() { l.entries = r.sequence(true) })
	r.nesting--
	if r.Closing(open); r.At(r.Pos).Is(syntax.Operator, "'~") {
		l.transposed = r.Take()
	}
	return l
}

// label returns the index after "a_1 =", "a(1) =" or "x ->" at token i, or -1.
func (r *reader) label(i int) int {
	name, i := r.Name(i)
	if name == "" {
		return -1
	}
	if r.At(i).Kind == syntax.Open && r.IsInteger(r.At(i+1)) && r.At(i+2).Kind == syntax.Close {
		i += 3
	}
	if i = r.InLine(i); r.At(i).Is(syntax.Other, "=") || r.At(i).Kind == syntax.Arrow {
		return i + 1
	}
	return -1
}

// takeLabel requires all labels to be one name with an index.
func (r *reader) takeLabel(after int) {
	t := r.Peek()
	if r.stem != "" && r.stem != r.Of(t) {
		r.Fail(errSecondVariable(t))
	}
	r.stem, r.Pos = r.Of(t), after
}
