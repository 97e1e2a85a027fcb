package read

import (
	"slices"
	"strings"

	"mpwalsh/mp/internal/syntax"
)

// heading is the name of a column, in lower case and with _ for spaces.
type heading struct {
	name string
	at   syntax.Token
}

// The names that a header may give to each kind of column.
const (
	degreeNames      = "degree deg power exponent order"
	coefficientNames = "coefficient coefficients coeff coeffs coef value c"
	realNames        = "re real real_part x center_re z_re re(z) re_z"
	imaginaryNames   = "im imag imaginary imaginary_part y center_im z_im im(z) im_z"
	pointNames       = "center centers centre centres a z w point points value"
	leftNames        = "left lower low lo start from min a"
	rightNames       = "right upper high hi end to max b"
	middleNames      = "center centre mid middle midpoint c"
	radiusNames      = "radius rad r half_width halfwidth half-width"
	lengthNames      = "length width len"
	// Columns that count or name the rows, and those that our own tables have beside the points.
	indexNames = "index idx k i j n no nr number row id component unnamed:_0"
	asideNames = "name label note comment exponent zeros capacity green error w_re w_im"

	columnNames = degreeNames + " " + coefficientNames + " " + realNames + " " + imaginaryNames + " " + pointNames + " " + leftNames + " " + rightNames +
		" " + middleNames + " " + radiusNames + " " + lengthNames
)

// maxColumns bounds the work on named columns.
const maxColumns = 100

func isOneOf(name, names string) bool {
	return name != "" && strings.Contains(" "+names+" ", " "+name+" ")
}
func isColumnName(name string) bool { return isOneOf(name, columnNames) }

// isDataName reports whether a label says that the numbers follow.
func isDataName(label string) bool {
	return slices.ContainsFunc(strings.Fields(spelt(label)), func(word string) bool {
		return isOneOf(word, coefficientNames+" coefs values data p poly polynomial intervals endpoints points centers centres")
	})
}

// splitHeadings splits a line at its separators, or if spaces is set at those too.
func splitHeadings(s syntax.Source, from, to int, spaces bool) (headings []heading) {
	hasSemicolon := slices.ContainsFunc(s.Tokens[from:to], func(t syntax.Token) bool { return t.Op == ';' && t.Kind != syntax.String })
	start := s.At(from)
	for i := from; i <= to; i++ {
		t := s.At(i)
		if text := s.Of(t); i < to && text != ";" && (hasSemicolon || text != "," && text != "\t") && (!spaces || strings.TrimSpace(text) != "") {
			continue
		}
		name := strings.Join(strings.Fields(strings.ToLower(strings.Trim(s.Text[start.Start:t.Start], " \t\"'"))), "_")
		if name != "" || !spaces {
			headings = append(headings, heading{name, syntax.Token{Start: start.Start, End: max(t.Start, start.Start+1)}})
		}
		start = s.At(i + 1)
	}
	return headings
}

func names(headings []heading) (names []string) {
	for _, h := range headings {
		names = append(names, h.name)
	}
	return names
}

func (r *reader) cellsOf(from, to int) []string {
	return names(splitHeadings(r.Source, from, to, false))
}

// headings splits the header in both ways. A comment is one only if all its names are known.
func (r *reader) headings(comment syntax.Token) (separated, spaced []heading) {
	s, from, to := r.Source, r.page.header[0], r.page.header[1]
	for from > 0 && r.Of(s.At(from-1)) == "\t" {
		from--
	}
	if to == 0 && found(comment) && comment.End-comment.Start < 1000 {
		comment.Start, comment.End = comment.End-int32(len(strings.TrimLeft(r.Of(comment), "#%/ \t")))-1, comment.End+1
		var err error
		if s, err = r.Inside(comment, syntax.List); err != nil {
			return nil, nil
		}
		from, to = 0, len(s.Tokens)-1
	}
	if to == 0 {
		return nil, nil
	}
	separated, spaced = splitHeadings(s, from, to, false), splitHeadings(s, from, to, true)
	if r.page.header[1] == 0 && (len(spaced) < 2 || !allKnown(spaced) && !isPowers(names(spaced))) {
		if r.page.commentCells = spaced; len(separated) > 1 {
			r.page.commentCells = separated
		}
		return nil, nil
	}
	return separated, spaced
}

func allKnown(headings []heading) bool {
	return !slices.ContainsFunc(headings, func(h heading) bool { return !isOneOf(h.name, columnNames+" "+indexNames+" "+asideNames) })
}

// nameColumns chooses the header, and drops the empty cells that spreadsheets put around a table.
func (r *reader) nameColumns(t *table, separated, spaced []heading) error {
	if len(t.rows) == 0 {
		return nil
	}
	switch t.header = separated; {
	case len(separated) != 1:
	case len(t.rows) > 1 && t.hasWidth(len(spaced)+1) && isIndex(t.rows) && !r.page.indexed && (allKnown(spaced) || r.isIndented(spaced[0].at)):
		t.header = append([]heading{{"", spaced[0].at}}, spaced...) // as pandas prints it
	case len(spaced) > 1 && (allKnown(spaced) || isPowers(names(spaced))):
		t.header = spaced
	}
	startsEmpty := func(row []entry) bool { return len(row) > 1 && row[0].isEmpty() }
	for (len(t.rows) > 1 || t.header != nil) && !t.bracketed && !slices.ContainsFunc(t.rows, func(row []entry) bool { return !startsEmpty(row) }) &&
		(len(t.header) < 2 || t.header[0].name == "") {
		for i := range t.rows {
			t.rows[i] = t.rows[i][1:]
		}
		if len(t.header) > 1 {
			t.header = t.header[1:]
		}
	}
	for len(t.header) > 0 && t.header[len(t.header)-1].name == "" {
		t.header = t.header[:len(t.header)-1]
	}
	for i, row := range t.rows {
		kept := len(row)
		for kept > 1 && row[kept-1].isEmpty() && !t.bracketed && !t.grouped && row[kept-1].at.Kind != syntax.Word {
			kept--
		}
		// A lone row may end in one separator. More would be missing numbers.
		if t.rows[i] = row[:kept]; len(t.rows) == 1 && kept < len(row) && (len(row)-kept > 1 && t.header == nil || len(t.header) > kept) {
			_, err := row[kept].number()
			return err
		}
	}
	t.wrapped = t.wrapped && len(t.header) < 2
	return nil
}

func (r *reader) isIndented(t syntax.Token) bool { return t.Start > 0 && r.Text[t.Start-1] == ' ' }

// isIndex reports whether the first column counts the rows, from 0 or from 1.
func isIndex(rows [][]entry) bool {
	first := 0
	for i, row := range rows {
		if len(row) < 2 || row[0].node == nil || row[0].node.Op != syntax.OpLiteral || row[0].node.Literal.HasPoint {
			return false
		}
		x := row[0].node.Small()
		if i == 0 && x != nil && x.Sign() > 0 {
			first = 1
		}
		if x == nil || !x.IsInt() || !x.Num().IsInt64() || x.Num().Int64() != int64(first+i) {
			return false
		}
	}
	return true
}

// dropIndex removes a first column that has no name, or is named as an index. It must count
// the rows. For coefficients a column such as k may hold degrees, and stays.
func (r *reader) dropIndex(t *table) error {
	if !r.page.indexed && (len(t.header) < 2 || t.header[0].name != "" && !isOneOf(t.header[0].name, "index unnamed:_0")) {
		return nil
	}
	if !isIndex(t.rows) {
		if r.page.indexed || slices.ContainsFunc(t.rows, func(row []entry) bool { return row[0].node != nil }) {
			return syntax.Errorf(t.rows[0][0].at, "this column is taken for an index, but does not count the rows; remove it, or name it in a header")
		}
		return nil
	}
	for i := range t.rows {
		t.rows[i] = t.rows[i][1:]
	}
	if !r.page.indexed {
		t.header = t.header[1:]
	}
	return nil
}

// checkPartners refuses the one column of a table if its name says that another is missing.
func checkPartners(t table) error {
	const halves = "left right lower upper start end radius length width im imag imaginary imaginary_part center_im z_im degree"
	if len(t.header) == 1 && isOneOf(t.header[0].name, halves) && t.hasWidth(1) {
		return syntax.Errorf(t.header[0].at, `this column needs a second one, as in "left,right", "re,im" or "degree,coefficient"; add it, or remove the header`)
	}
	return nil
}

// columns returns the cells under one of each kind of names, or nil if a kind is missing.
// Any other column of numbers must have one of the names that may stand aside.
func (t table) columns(aside string, kinds ...string) ([][]entry, error) {
	var chosen []int
	for _, kind := range kinds {
		at := slices.IndexFunc(t.header, func(h heading) bool { return isOneOf(h.name, kind) })
		if at < 0 || slices.Contains(chosen, at) || len(t.header) > maxColumns {
			return nil, nil
		}
		chosen = append(chosen, at)
	}
	columns := make([][]entry, len(kinds))
	for _, row := range t.rows {
		// In a short row, an index that is no number may have swallowed a cell.
		isShifted := len(row) < len(t.header) && row[0].err != nil && isOneOf(t.header[0].name, indexNames)
		if len(row) > len(t.header) || len(row) <= slices.Max(chosen) || isShifted {
			return nil, syntax.Errorf(row[len(row)-1].at, "this row does not match the header: it has an empty cell, or too many")
		}
		for k, cell := range row {
			if h := t.header[k]; slices.Contains(chosen, k) {
				columns[slices.Index(chosen, k)] = append(columns[slices.Index(chosen, k)], cell)
			} else if cell.node != nil && !isOneOf(h.name, aside) && (!strings.HasSuffix(h.name, "_rad") || !isOneOf("capacity", aside)) {
				return nil, syntax.Errorf(h.at, "the numbers in this column may belong to the list, or change what it means; remove the column, or rename it "+
					`(the known ones include "degree", "coefficient", "left", "right", "re", "im" and "note")`)
			}
		}
	}
	return columns, nil
}

// complexColumns joins a column of real parts and one of imaginary parts.
func complexColumns(res, ims []entry) ([]entry, error) {
	joined := slices.Clone(res)
	for k := range joined {
		for _, part := range []entry{res[k], ims[k]} {
			if node, err := part.number(); err != nil {
				return nil, err
			} else if node.Imaginary {
				return nil, syntax.Errorf(part.at, "a real or an imaginary part must be real; write it without i")
			}
		}
		joined[k].node = syntax.Complex(res[k].node, ims[k].node)
	}
	return joined, nil
}
