package read

import (
	"slices"
	"strconv"
	"strings"

	"mpwalsh/mp/internal/syntax"
)

// The lines about the numbers: titles, a header, a name, and what a program adds to its
// display. Each is turned into a comment once it has been taken into account.

// page is what those lines say.
type page struct {
	header  [2]int // the tokens of the last title, or of the last comment above the numbers
	isTitle bool   // it is no comment
	name    string // of the variable
	// titles holds each line of words, and commands each one after a prompt that is not understood.
	titles, commands []syntax.Token
	commentCells     []heading // of the last comment above the numbers
	factor           *syntax.Node
	sizes            []size
	counts           []count
	indexed          bool // a footer says that the first column is an index
	complexPairs     bool // each entry is written (re,im)
	hasSeparators    bool // in the header
	wrapped          bool // the rows are one row broken over lines
}

// size is a stated shape of the table. A side is unstated, or at least 0.
type size struct {
	at            syntax.Token
	rows, columns int
	isDegree      bool // rows is a degree, or else a count
}

const unstated = -1

// count is a stated number of entries before a place.
type count struct {
	at      syntax.Token
	before  int32
	entries int
}

// maxTitles bounds the lines above the numbers.
const maxTitles = 100

func (r *reader) skip(from, to int) {
	for i := from; i < to; i++ {
		r.Tokens[i].Kind = syntax.Comment
	}
}

func (r *reader) between(from, to int) string { return r.Text[r.At(from).Start:r.At(to).Start] }

// words returns the texts of the tokens of a line that are not blank, up to a few.
func (r *reader) words(from, to int) (words []string) {
	for i := r.InLine(from); i < to && len(words) < 24; i = r.InLine(i + 1) {
		words = append(words, r.Of(r.At(i)))
	}
	return words
}

// whole returns the value of a short text of digits, or -1.
func whole(text string) int {
	if n, err := strconv.Atoi(text); err == nil && len(text) < 9 && text[0] >= '0' {
		return n
	}
	return -1
}

// readPage leaves the parser at the first number.
func (r *reader) readPage() error {
	start := r.Solid(0)
	for titles := 0; r.At(start).Kind != syntax.End && titles < maxTitles; titles++ {
		end := r.LineEnd(start)
		next, err := r.preamble(start, end)
		if err != nil {
			return err
		}
		if r.skip(start, next); next < end {
			start = next
			break
		}
		start = r.Solid(end)
	}
	r.Pos = start
	for r.At(r.Pos-1).Kind == syntax.Tab || r.At(r.Pos-1).Kind == syntax.Space { // which may be an empty first cell
		r.Pos--
	}
	if r.At(r.Solid(start)).Kind == syntax.End {
		return syntax.Errorf(r.At(r.page.header[0]), "there are no numbers; a line that starts with a word is taken for a title")
	}
	return r.readDisplayLines(start)
}

// preamble returns the index at which the numbers start in a line, or its end if they do not.
func (r *reader) preamble(start, end int) (next int, err error) {
	words := r.words(start, end)
	switch {
	case r.isEmptyRow(start, end) && !r.headerIsKnown(), strings.Join(words, "") == "sep=;" || strings.Join(words, "") == "sep=,":
		return end, nil
	case r.readSize(start, end, words):
		return end, nil
	case len(words) > 1 && r.At(r.lastSolid(end)).Is(syntax.Operator, "*") && r.At(start).Kind == syntax.Number && r.page.factor == nil:
		return end, r.readFactor(start, end)
	case isColumnsLine(words) || r.startsValue(start, end) || r.isRowUnderHeader(start, end):
		return start, nil
	}
	if after, name := r.afterName(start, end); after >= 0 {
		return r.named(start, after, end, name)
	}
	if after := r.label(start); after >= 0 && r.startsValue(after, end) {
		return start, nil
	}
	return end, r.title(start, end)
}

func (r *reader) lastSolid(end int) int {
	for end--; end > 0 && r.At(end).IsBlank(); {
		end--
	}
	return end
}

func isSeparator(t syntax.Token) bool {
	return t.Kind == syntax.Comma || t.Kind == syntax.Semicolon || t.Kind == syntax.Tab
}

func (r *reader) isEmptyRow(start, end int) bool {
	return !slices.ContainsFunc(r.Tokens[start:end], func(t syntax.Token) bool { return !t.IsBlank() && !isSeparator(t) && r.Of(t) != `""` })
}

// readSize reads "4-element Vector{Float64}:", "2×2 Matrix{Int64}:" and "3×1 double".
func (r *reader) readSize(start, end int, words []string) bool {
	_, after, _ := strings.Cut(r.between(start, end), ":")
	if len(words) < 3 || whole(words[0]) < 0 || strings.Contains(after, " ") && strings.ContainsAny(after, "0123456789") {
		return false
	}
	switch stated := (size{at: r.At(start), rows: whole(words[0])}); {
	case words[1] == "-" && words[2] == "element":
		r.page.counts = append(r.page.counts, count{stated.at, int32(len(r.Text)), stated.rows})
	case (words[1] == "×" || words[1] == "x") && whole(words[2]) >= 0 && r.At(r.Solid(end)).Kind != syntax.End &&
		(len(words) == 3 && r.page.name != "" || len(words) > 3 && r.isWord(words[3])):
		stated.columns = whole(words[2])
		r.page.sizes = append(r.page.sizes, stated)
	default:
		return false
	}
	r.heed(r.At(start), r.between(start, end))
	return true
}

func (*reader) isWord(text string) bool {
	return 'a' <= text[0]|0x20 && text[0]|0x20 <= 'z' && !syntax.IsValueName(text)
}

// readFactor reads the common factor of MATLAB's display, "1.0e+03 *" or "10^3 ×".
func (r *reader) readFactor(start, end int) (err error) {
	last := r.At(r.lastSolid(end))
	tokens := append(slices.Clone(r.Tokens[start:r.lastSolid(end)]), syntax.Token{Kind: syntax.End, Start: last.Start, End: last.Start})
	if r.page.factor, err = r.Over(syntax.Source{Text: r.Text, Tokens: tokens}).Whole(); err != nil {
		return err
	}
	if l, _, isPlain := r.page.factor.Plain(); isPlain && !l.HasExponent {
		return syntax.Errorf(r.At(start), "this common factor may be a power of ten that lost its superscript; write it as in 1e3 *")
	}
	return nil
}

// afterName returns the index after "name =", or after words and a colon, or -1.
func (r *reader) afterName(start, end int) (after int, name string) {
	if after, name, _ := r.AfterAssignment(start); after >= 0 {
		return after, name
	}
	for i := start; i < end; i++ {
		switch t := r.At(i); {
		case t.Is(syntax.Other, ":") && i > start:
			return i + 1, strings.ToLower(strings.Trim(r.between(start, i), ` "'`))
		case t.Kind != syntax.Word && t.Kind != syntax.Space && t.Kind != syntax.String && !t.Is(syntax.Other, "_"):
			return -1, ""
		}
	}
	return -1, ""
}

// named decides whether what follows a name is the numbers, a statement about them, or more title.
func (r *reader) named(start, after, end int, name string) (next int, err error) {
	at, first := r.At(start), r.InLine(after)
	rest, isAssignment := r.words(after, end), !r.At(after-1).Is(syntax.Other, ":")
	isLast, numbers := r.At(r.Solid(end)).Kind == syntax.End, r.trailingNumbers(after, end)
	if len(rest) > 0 && rest[len(rest)-1] == ";" {
		rest = rest[:len(rest)-1]
	}
	switch {
	case len(rest) == 1 && whole(rest[0]) >= 0 && !isLast && r.role == coefficients && slices.Contains([]string{"n", "deg", "degree", "order"}, name):
		r.page.sizes = append(r.page.sizes, size{at: r.At(first), rows: whole(rest[0]), isDegree: true})
		return end, nil
	case first < end && !r.startsValue(first, end), !isAssignment && !isLast && !isDataName(name) && r.At(first).Kind != syntax.Open && numbers < 2:
		return end, r.title(start, end)
	case !isAssignment && !isLast && !isDataName(name) && r.At(first).Kind != syntax.Open:
		return 0, errNumbersInTitle(r.At(first))
	case r.role >= points && r.label(start) >= 0 && first < end && !r.opensList(first) && !r.readSizeAfter(name, first, end):
		return start, nil
	}
	r.heed(at, r.between(start, after))
	if r.page.header = [2]int{}; first == end || r.readSizeAfter(name, first, end) {
		r.page.name = name
		return end, nil
	}
	if isAssignment && numbers == 1 && len(rest) <= 2 && rest[len(rest)-1] != "," && r.At(first).Kind != syntax.Open && !isLast && !isDataName(name) {
		return 0, syntax.Errorf(at, "this sets %.20s to one number, and more numbers follow; keep only the list that is meant, or put it in brackets", name)
	}
	return first, nil
}

func (r *reader) readSizeAfter(name string, first, end int) bool {
	r.page.name = name
	return r.readSize(first, end, r.words(first, end))
}

func errNumbersInTitle(at syntax.Token) error {
	return syntax.Errorf(at, "these numbers stand in a title, and may belong to the list; move them to a line of their own, or begin the line with #")
}

// trailingNumbers counts the numbers, each on its own, that end a line.
func (r *reader) trailingNumbers(start, end int) (count int) {
	for i := end - 1; i >= start; i-- {
		switch t := r.At(i); {
		case t.IsBlank() || isSeparator(t) || t.Kind == syntax.Close:
		case t.Kind != syntax.Number:
			return count
		default:
			for r.At(i-1).Is(syntax.Operator, "/") && r.At(i-2).Kind == syntax.Number && r.At(i-3).Kind != syntax.Operator {
				i -= 2
			}
			if r.At(i-1).Is(syntax.Operator, "+-") {
				i--
			}
			if before := r.At(i - 1); i > start && !before.IsBlank() && !isSeparator(before) && before.Kind != syntax.Open {
				return count
			}
			count++
		}
	}
	return count
}

// title takes a line of words, unless it may hold some of the numbers.
func (r *reader) title(start, end int) error {
	numbers, last, next := r.trailingNumbers(start, end), r.lastSolid(end), r.Solid(end)
	words := r.words(start, end)
	if numbers == 1 && r.startsValue(next, r.LineEnd(next)) && !isPowers(r.cellsOf(start, end)) {
		if before := r.At(last - 1); isSeparator(before) || slices.Contains(words, "=") && isDataName(r.between(start, end)) || len(words) <= 3 && len(words[0]) < 3 ||
			len(r.words(start, last)) <= 2 && r.At(r.InLine(start+1)).Kind != syntax.Word && isColumnName(strings.ToLower(words[0])) {
			numbers++
		}
	}
	if line := r.between(start, end); numbers > 1 || r.role != coefficients && holdsData().MatchString(line[:min(len(line), 2000)]) {
		return errNumbersInTitle(r.At(last))
	}
	r.page.titles = append(r.page.titles, syntax.Token{Start: r.At(start).Start, End: r.At(end).Start})
	r.page.header, r.page.isTitle = [2]int{start, end}, true
	r.heed(r.At(start), r.between(start, end))
	return nil
}

// startsValue tells a line of numbers, even a misspelt one, from a line of words.
func (r *reader) startsValue(start, end int) bool {
	i := start
	for i < end && (r.At(i).IsBlank() || isSeparator(r.At(i)) || r.Of(r.At(i)) == `""` && i+1 < end) {
		i++
	}
	t, after := r.At(i), r.At(i+1)
	text, next := r.Of(t), r.InLine(i+1)
	for isSeparator(r.At(next)) {
		next = r.InLine(next + 1)
	}
	name, past := r.Name(i)
	switch {
	case t.Kind == syntax.String:
		inside, err := r.Inside(t, syntax.List)
		return err != nil || (&reader{Parser: r.Over(inside)}).startsValue(0, len(inside.Tokens)-1)
	case t.Kind != syntax.Word:
		return true
	case text == "im" && r.InLine(i+1) >= end: // a header, as Julia prints 0 + 1im
		return false
	case r.At(past).Kind == syntax.Open || r.At(past).Kind == syntax.String:
		if _, isList := containers[name]; isList || syntax.IsNumberType(name) || syntax.IsValueName(name) {
			after, _, _ := r.AfterAssignment(i)
			return after < 0
		}
	}
	if syntax.IsValueName(name) || syntax.IsValueName(text) && after.Kind != syntax.Word && !after.Is(syntax.Other, "_") || isMissing(name) || text == "e" || strings.EqualFold(text, "n") && r.Of(after) == "/" {
		return !r.At(next).Is(syntax.Other, "=:") && (r.At(next).Kind != syntax.Word && r.At(next).Kind != syntax.String || r.startsValue(next, min(end, next+2)) && name != "im" && r.Of(r.At(next)) != "im")
	}
	return (text == "O" || text == "o" || text == "l") && after.Kind == syntax.Number
}

// isMissing reports whether a word stands for a missing value.
func isMissing(name string) bool {
	return slices.Contains([]string{"null", "none", "na", "missing", "nothing"}, name)
}

// isRowUnderHeader reports whether a line of words is a row of the table that a header has
// opened: it has a label beside its numbers, or a misspelt number.
func (r *reader) isRowUnderHeader(start, end int) bool {
	if r.role == shapes {
		return r.followsShapeHeader(start)
	}
	if !r.headerIsKnown() {
		return false
	}
	cells := r.cellsOf(start, end)
	hasNumber := slices.ContainsFunc(r.Tokens[start:end], func(t syntax.Token) bool { return t.Kind == syntax.Number })
	after, _, _ := r.AfterAssignment(start)
	return after < 0 && len(cells) == len(r.cellsOf(r.page.header[0], r.page.header[1])) && (slices.ContainsFunc(cells, isDecimal().MatchString) ||
		!slices.ContainsFunc(cells, isColumnName) && (hasNumber || len(r.words(start, end)) == 1))
}

var isDecimal = pattern(`^[-+]?[.,]?\d[-+.,e\d]*$`)

func (r *reader) headerIsKnown() bool {
	return r.page.isTitle && r.page.header[1] > 0 && slices.ContainsFunc(r.cellsOf(r.page.header[0], r.page.header[1]), isColumnName)
}
