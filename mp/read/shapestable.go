package read

import (
	"slices"
	"strings"

	"mpwalsh/mp/internal/syntax"
)

// Tables of shapes. Each row becomes a record, with the header's names.

// shapeHeader returns the names of the columns, or nil if the text is no table. The header is the first
// line that has mostly known names, or else such a comment directly above the rows.
func (r *reader) shapeHeader() []heading {
	first := r.Solid(0)
	for start, lines := first, 0; r.At(start).Kind != syntax.End && lines < maxTitles; lines++ {
		end := r.LineEnd(start)
		if name, past := r.Name(start); r.At(start).Kind == syntax.Open || (shapeKinds[name] != "" || isOneOf(name, unionNames)) && r.At(r.Solid(past)).Kind == syntax.Open {
			return nil
		}
		if after, _, _ := r.AfterAssignment(start); after >= 0 && r.Of(r.At(start)) != "sep" {
			return nil
		}
		if header := knownHeadings(r.Source, start, end); header != nil {
			return header
		}
		start = r.Solid(end)
	}
	for i := first - 1; i >= 0; i-- {
		if t := r.At(i); t.Kind == syntax.Comment && t.End-t.Start < 1000 {
			t.Start, t.End = t.End-int32(len(strings.TrimLeft(r.Of(t), "#%/ \t")))-1, t.End+1
			if s, err := r.Inside(t, syntax.List); err == nil {
				return knownHeadings(s, 0, len(s.Tokens)-1)
			}
		}
	}
	return nil
}

func knownHeadings(s syntax.Source, from, to int) []heading {
	if to-from > 10*maxColumns || slices.ContainsFunc(s.Tokens[from:to], func(t syntax.Token) bool { return t.Kind == syntax.Open && t.Op != '(' || t.Is(syntax.Other, ":") }) {
		return nil
	}
	for _, spaces := range []bool{false, true} {
		header, known := splitHeadings(s, from, to, spaces), 0
		for _, h := range header {
			if slotOf(h.name) != "" {
				known++
			}
		}
		if known >= 2 && (!spaces || 3*known > 2*len(header)) {
			return header
		}
	}
	return nil
}

// followsShapeHeader reports whether token i is in a row, which may begin with a word.
func (r *reader) followsShapeHeader(i int) bool {
	if title := r.page.header; title[1] > 0 {
		return knownHeadings(r.Source, title[0], title[1]) != nil
	}
	header := r.shapeHeader()
	return header != nil && r.At(i).Start > header[len(header)-1].at.Start
}

func (r *shapeReader) shapeTable(header []heading) {
	r.lenient++
	t, err := r.table()
	if err == nil && len(t.header) < 2 {
		if t.header = header; t.hasWidth(len(header)+1) && isIndex(t.rows) && r.isIndented(header[0].at) && r.page.isTitle {
			t.header = append([]heading{{"", header[0].at}}, header...) // as pandas prints it
		}
		err = r.dropIndex(&t)
	}
	if r.Err = err; err != nil {
		return
	}
	records := make([]entry, len(t.rows))
	for i, row := range t.rows {
		end := row[len(row)-1].at
		if len(row) > len(t.header) || len(row) < len(t.header) && !strings.ContainsAny(r.Text[header[0].at.Start:header[len(header)-1].at.Start], ",;\t") {
			r.Reject(end, "this row has %d cells, and the header %d", len(row), len(t.header))
			return
		}
		records[i].at = row[0].at
		for k, h := range t.header {
			cell := entry{at: syntax.Token{Start: end.End, End: end.End}}
			if k < len(row) {
				cell = row[k]
			}
			if cell.node != nil && r.page.factor != nil {
				cell.node = syntax.Product(cell.node, r.page.factor)
			}
			if h.name != "" || !cell.isEmpty() {
				records[i].fields = append(records[i].fields, field{h.name, h.at, cell})
			}
		}
	}
	r.records(records, "")
}
