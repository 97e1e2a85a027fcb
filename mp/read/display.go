package read

import (
	"slices"
	"strings"
	"unicode"

	"mpwalsh/mp/internal/syntax"
)

// What programs put between and below the lines of numbers.

func isColumnsLine(words []string) bool {
	return len(words) > 1 && (words[0] == "Column" || words[0] == "Columns") && whole(words[1]) > 0
}

// readDisplayLines takes MATLAB's "Columns 1 through 7", R's "[5]", the footers of pandas and
// of our own text, and continuation marks.
func (r *reader) readDisplayLines(start int) error {
	for depth := 0; r.At(start).Kind != syntax.End; {
		end := r.LineEnd(start)
		if t := r.At(start); depth == 0 && (t.Kind == syntax.Word || t.Kind == syntax.Open) {
			if err := r.displayLine(start, end); err != nil {
				return err
			}
		}
		for i := start; i < end; i++ {
			switch t := r.At(i); t.Kind {
			case syntax.Open:
				depth++
			case syntax.Close:
				depth--
			case syntax.Ellipsis:
				if depth <= 0 || i == start || r.Of(t) != "..." || r.InLine(i+1) < end || r.At(end).Kind == syntax.End || r.mayBeNumPysEllipsis(i) {
					return syntax.Errorf(t, "%w; where it only continues a line, remove it", syntax.ErrLeftOut)
				}
				r.Tokens[i].Kind, r.Tokens[end].Kind = syntax.Space, syntax.Space
			case syntax.Space:
				if invisible := strings.TrimFunc(r.Of(t), func(c rune) bool { return unicode.Is(unicode.Cf, c) }) == ""; invisible &&
					r.At(i-1).Kind == syntax.Number && !r.At(i+1).IsBlank() && r.At(i+1).Kind != syntax.End && !isSeparator(r.At(i+1)) {
					return syntax.Errorf(t, "an invisible character stands within this number; type the number again")
				}
			}
		}
		start = r.Solid(end)
	}
	return nil
}

func (r *reader) displayLine(start, end int) error {
	words, at, next := r.words(start, end), r.At(start), r.Solid(end)
	isLast := r.At(next).Kind == syntax.End
	switch {
	case isColumnsLine(words):
		last := 1
		if len(words) > 3 && (words[2] == "through" || words[2] == "and") {
			last = 3
		}
		if extra := strings.Join(words[last+1:], ""); extra != "" && extra != ":" || isLast {
			return nil
		}
		if after := r.Solid(r.LineEnd(next)); r.At(after).Kind != syntax.End && !isColumnsLine(r.words(after, r.LineEnd(after))) {
			return syntax.Errorf(r.At(after), "this display shows a matrix in blocks of columns; give one row, or two columns")
		}
		r.page.wrapped = true
		r.page.counts = append(r.page.counts, count{at, at.Start, whole(words[1]) - 1}, count{at, r.At(r.LineEnd(next)).Start, whole(words[last])})
	case len(words) > 3 && words[0] == "[" && whole(words[1]) > 0 && words[2] == "]" && r.At(start+3).Kind == syntax.Space &&
		r.startsValue(start+3, end) && r.At(r.InLine(start+3)).Kind != syntax.Open && !isSeparator(r.At(r.InLine(start+3))):
		r.page.wrapped, r.page.counts = true, append(r.page.counts, count{at, at.Start, whole(words[1]) - 1})
		end = start + 3
	case isLast && len(words) == 7 && words[0] == "[" && words[2] == "rows" && words[5] == "columns":
		r.page.sizes = append(r.page.sizes, size{at: at, rows: whole(words[1]), columns: whole(words[4])})
	case isLast && len(words) > 2 && words[1] == ":" && slices.Contains(words, "dtype"):
		r.page.indexed = true
		r.heed(at, r.between(start, end))
	case isLast && r.role == claims && strings.HasPrefix(r.between(start, end), "Proved: each value"):
		r.page.titles = nil // which are our own
	default:
		return nil
	}
	r.skip(start, end)
	return nil
}

// mayBeNumPysEllipsis reports whether a "..." at the end of a line stands as NumPy would put
// it: in an unnamed list without commas, with three entries on each side.
func (r *reader) mayBeNumPysEllipsis(at int) bool {
	entries := func(direction int) (count int) {
		for i := at + direction; count <= 3; i += direction {
			switch t := r.At(i); {
			case t.Kind == syntax.Open || t.Kind == syntax.Close || t.Kind == syntax.End:
				return count
			case t.Kind == syntax.Comma || t.Kind == syntax.Semicolon:
				return 0
			case t.Kind == syntax.Number && r.Of(r.At(i+1)) != "j":
				count++
			}
		}
		return count
	}
	return r.At(r.lastSolid(len(r.Tokens)-1)).Kind != syntax.Semicolon && entries(-1) == 3 && entries(1) == 3
}
