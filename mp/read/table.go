package read

import (
	"cmp"
	"slices"

	"mpwalsh/mp/internal/syntax"
)

// table is a list as it was laid out.
type table struct {
	header []heading // nil if there is none
	rows   [][]entry
	// bracketed is set if all rows stood in one pair of brackets, and grouped if each
	// stood in its own.
	bracketed, grouped bool
	// wrapped is set if the rows are known to be one row broken over lines.
	wrapped bool
	// matrix is set if semicolons ended rows of several cells.
	matrix bool
	// lonePair is set if the one row was written as a point, (x, y).
	lonePair bool
	meaning  *meaning
}

func (t table) cells() []entry { return slices.Concat(t.rows...) }

// hasWidth reports whether every row has n cells.
func (t table) hasWidth(n int) bool {
	return !slices.ContainsFunc(t.rows, func(row []entry) bool { return len(row) != n })
}

// table reads the whole text.
func (r *reader) table() (t table, err error) {
	r.Unquote = r.unquote
	comment := r.heedComments()
	if err := r.readPage(); err != nil {
		return t, cmp.Or(r.notes.refusal, err)
	}
	if err := cmp.Or(r.notes.refusal, r.unwrapQuotedList()); err != nil {
		return t, err
	}
	headings, spacedHeadings := r.headings(comment)
	if err := r.readCommas(len(headings) > 1 || len(spacedHeadings) > 1 && allKnown(spacedHeadings)); err != nil {
		return t, err
	}
	if r.page.hasSeparators = len(headings) > 1; r.page.hasSeparators || len(spacedHeadings) > 1 {
		r.lenient++
	}
	r.surveyBrackets()
	first := r.Peek()
	entries := r.sequence(false)
	if stray := r.Peek(); stray.Kind == syntax.Close {
		r.Reject(stray, "this bracket closes nothing; intervals are closed, as in [0,1]")
	}
	if r.Err != nil {
		return t, r.Err
	}
	for k, e := range entries {
		if r.page.complexPairs && e.list != nil && len(e.list.entries) == 2 {
			joined, err := complexColumns(e.list.entries[:1], e.list.entries[1:])
			if err != nil {
				return t, err
			}
			entries[k].node, entries[k].list = joined[0].node, nil
		}
	}
	if t, err = r.fromEntries(entries, true); err != nil {
		return t, err
	}
	if t.lonePair = !t.bracketed || first.Is(syntax.Open, "("); t.header == nil {
		if err := r.nameColumns(&t, headings, spacedHeadings); err != nil {
			return t, err
		}
	}
	if len(t.rows) == 0 {
		return t, syntax.Errorf(first, "there are no numbers")
	}
	if err := cmp.Or(r.notes.refusal, r.checkMarks(t.cells()), r.dropIndex(&t), r.checkSizes(t), checkPartners(t)); err != nil {
		return t, err
	}
	return t, nil
}

// unwrapQuotedList reads within the quotes of a text that is one string with a list in it.
func (r *reader) unwrapQuotedList() error {
	i := r.Solid(r.Pos)
	if r.At(i).Kind != syntax.String || r.At(r.Solid(i+1)).Kind != syntax.End {
		return nil
	}
	inside, err := r.Inside(r.At(i), syntax.List)
	if err != nil || !slices.ContainsFunc(inside.Tokens, func(t syntax.Token) bool { return t.Kind == syntax.Space || t.Is(syntax.Open, "[{") }) {
		return err
	}
	r.Tokens, r.Pos = append(r.Tokens[:i], inside.Tokens...), i
	return r.readDisplayLines(i)
}

// fromEntries lays out a sequence: of numbers, of lists, or of records.
func (r *reader) fromEntries(entries []entry, isTop bool) (t table, err error) {
	nested := slices.IndexFunc(entries, func(e entry) bool { return e.list != nil || e.fields != nil })
	if nested < 0 {
		return fromNumbers(entries, !isTop), nil
	}
	if isTop { // a separator may end a line, and the whole
		entries = slices.DeleteFunc(slices.Clone(entries), func(e entry) bool { return e.isEmpty() && (e.at.Kind == syntax.Newline || e.at.Kind == syntax.End) })
		nested = slices.IndexFunc(entries, func(e entry) bool { return e.list != nil || e.fields != nil })
	}
	for _, e := range entries {
		if (e.list != nil) != (entries[nested].list != nil) || (e.fields != nil) != (entries[nested].fields != nil) {
			if _, err := e.number(); e.isEmpty() || e.err != nil {
				return t, err
			}
			return t, syntax.Errorf(e.at, "this stands outside the brackets that the other entries have; give one list, with all entries alike")
		}
	}
	switch first := entries[0]; {
	case first.fields != nil && len(entries) == 1 && isTop:
		return r.fromRecord(first)
	case first.fields != nil:
		return r.fromRecords(entries)
	case len(entries) == 1:
		return r.fromList(first)
	}
	t.grouped = true
	for _, e := range entries {
		inner, err := r.fromList(e)
		switch {
		case err != nil:
			return t, err
		case len(inner.rows) == 0:
			return t, syntax.Errorf(e.at, "this pair of brackets is empty; remove it")
		case inner.meaning != nil || inner.header != nil || inner.matrix:
			return t, errSecondVariable(entries[1].at)
		case inner.grouped:
			t.rows = append(t.rows, inner.rows...)
		default:
			t.rows = append(t.rows, inner.cells())
		}
	}
	return t, nil
}

func (r *reader) fromList(e entry) (table, error) {
	l := e.list
	t, err := r.fromEntries(l.entries, false)
	switch {
	case err != nil:
		return t, err
	case l.isInterval && r.role != intervals:
		return t, syntax.Errorf(e.at, "this is an interval or a range where numbers should be; write them out")
	case l.isInterval && len(l.entries) != 2:
		return t, syntax.Errorf(e.at, "an interval needs two endpoints")
	case l.meaning != nil && (r.role != coefficients || t.meaning != nil):
		return t, syntax.Errorf(e.at, "this is a polynomial; give it alone, as coefficients")
	case l.meaning != nil:
		t.meaning = l.meaning
	}
	if !found(l.transposed) {
		return t, nil
	}
	if at := slices.IndexFunc(t.cells(), func(e entry) bool { return e.node != nil && e.node.Imaginary }); at >= 0 && l.transposed.Op == '\'' {
		return t, syntax.Errorf(l.transposed, "in MATLAB and Julia ' conjugates the entries too; remove it, or write .'")
	}
	if len(t.rows) > 1 && t.hasWidth(len(t.rows[0])) {
		columns := make([][]entry, len(t.rows[0]))
		for i, cell := range t.cells() {
			columns[i%len(columns)] = append(columns[i%len(columns)], cell)
		}
		t.rows, t.matrix = columns, true
	}
	return t, nil
}

// fromNumbers makes rows of lines. Semicolons end rows too if anything else separates cells.
func fromNumbers(entries []entry, bracketed bool) table {
	t := table{bracketed: bracketed}
	for i, e := range entries {
		if i > 0 && e.before <= byComma && !e.isEmpty() && !entries[i-1].isEmpty() {
			t.matrix = slices.ContainsFunc(entries, func(e entry) bool { return e.before == bySemicolon && !e.isEmpty() })
			break
		}
	}
	for i, e := range entries {
		if i == 0 || e.before == byNewline || e.before == bySemicolon && t.matrix {
			t.rows = append(t.rows, nil)
		}
		t.rows[len(t.rows)-1] = append(t.rows[len(t.rows)-1], e)
	}
	if !bracketed { // where a row of empty cells is an empty row
		t.rows = slices.DeleteFunc(t.rows, func(row []entry) bool {
			return !slices.ContainsFunc(row, func(e entry) bool { return !e.isEmpty() }) && (len(row) > 1 || row[0].at.Kind == syntax.End || row[0].at.Kind == syntax.Newline)
		})
	}
	// A comma ends every line but the last, as when a program wraps a list.
	t.wrapped = len(t.rows) > 1
	for i, row := range t.rows {
		last := row[len(row)-1]
		t.wrapped = t.wrapped && (last.isEmpty() && last.at.Is(syntax.Newline, ",")) == (i < len(t.rows)-1)
	}
	return t
}

// flatten returns the cells of a single row or column.
func (r *reader) flatten(t table) ([]entry, error) {
	last := len(t.rows) - 1
	// A row that a program wrapped has equal lines, but for a shorter last one.
	ragged := len(t.rows[0]) > 2 && len(t.rows[last]) < len(t.rows[0]) && table{rows: t.rows[:last]}.hasWidth(len(t.rows[0]))
	for _, cell := range t.cells() {
		if _, err := cell.number(); err != nil {
			return nil, err
		}
	}
	if last == 0 || t.hasWidth(1) || !t.grouped && !t.matrix && (t.wrapped || r.page.wrapped || t.bracketed || ragged && len(t.header) < 2) {
		return t.cells(), nil
	}
	if t.grouped && t.hasWidth(2) {
		return nil, syntax.Errorf(t.rows[0][0].at, `these pairs may be the parts of complex numbers, or a table of degrees; write 1+2i, `+
			`or a header such as "degree,coefficient" or "re,im"`)
	}
	return nil, syntax.Errorf(t.rows[1][0].at, `this is a table, not one row or column; name its columns in a header such as `+
		`"degree,coefficient" or "re,im", or if its commas are decimal marks, write points`)
}

// checkSizes compares the table with what the text says of its shape.
func (r *reader) checkSizes(t table) error {
	cells := t.cells()
	for _, stated := range r.page.counts {
		before, _ := slices.BinarySearchFunc(cells, stated.before, func(e entry, place int32) int { return cmp.Compare(e.at.Start, place) })
		isTotal := int(stated.before) >= len(r.Text)
		if isTotal && (t.grouped || len(t.rows) == stated.entries) { // each row is an element
			before = len(t.rows)
		}
		if before != stated.entries {
			return syntax.Errorf(stated.at, "this does not fit the count of the entries, %d; some may be missing", before)
		}
	}
	for _, stated := range r.page.sizes {
		if !stated.isDegree && (stated.rows != unstated && stated.rows != len(t.rows) && (!r.page.wrapped || stated.rows != 1) ||
			stated.columns != unstated && !t.hasWidth(stated.columns) && (!r.page.wrapped || stated.columns != len(cells))) {
			return syntax.Errorf(stated.at, "this size does not fit the numbers, which have %d rows and %d entries; some may be missing", len(t.rows), len(cells))
		}
	}
	return nil
}

// numbers returns the nodes of cells, times the common factor.
func (r *reader) numbers(cells []entry) ([]*syntax.Node, error) {
	nodes := make([]*syntax.Node, len(cells))
	for k, cell := range cells {
		var err error
		if nodes[k], err = cell.number(); err != nil {
			return nil, err
		}
		if r.page.factor != nil {
			nodes[k] = syntax.Product(nodes[k], r.page.factor)
		}
	}
	return nodes, nil
}
