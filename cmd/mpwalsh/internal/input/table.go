package input

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"mpwalsh/mp/poly"
)

// table is a list as it was laid out. Its cells are texts for poly.ParseNumber.
type table struct {
	header []string // in lower case; nil if there is none
	rows   [][]string
	// bracketed is set if all rows stood in one pair of brackets, and grouped if each
	// stood in its own.
	bracketed, grouped bool
	// wrapped is set if the rows are known to be one row broken over lines.
	wrapped bool
	// matrix is set if semicolons ended rows of several cells.
	matrix bool
}

func (t table) cells() []string { return slices.Concat(t.rows...) }

// hasWidth reports whether every row has n cells.
func (t table) hasWidth(n int) bool {
	return !slices.ContainsFunc(t.rows, func(row []string) bool { return len(row) != n })
}

// column returns the cells under the first header that is one of the names.
func (t table) column(names string) (cells []string, found bool, err error) {
	at := slices.IndexFunc(t.header, func(name string) bool { return slices.Contains(strings.Fields(names), name) })
	if at < 0 {
		return nil, false, nil
	}
	for i, row := range t.rows {
		if at >= len(row) || row[at] == "" || len(row) > len(t.header) {
			return nil, true, fmt.Errorf("row %d does not match the header: it has an empty cell, or too many", i+1)
		}
		cells = append(cells, row[at])
	}
	return cells, true, nil
}

var errEmptyCell = errors.New("there is an empty cell between the numbers; write 0 if that is meant")

// maxFields bounds the work on a list, far above what any limit admits.
const maxFields = 300_000

func countFields(text string) (count int) {
	for i := range len(text) {
		switch text[i] {
		case ',', ';', '\t', '\n', '[', '{', '(':
			count++
		case ' ':
			if i > 0 && text[i-1] != ' ' && text[i-1] != ',' {
				count++
			}
		}
	}
	return count
}

// readTable lays out a list. With pairs, "0,1;2,3" may be two rows of two numbers.
func readTable(text string, pairs bool) (table, error) {
	if countFields(text) > maxFields {
		return table{}, fmt.Errorf("%w: the list is too long; the degree may be at most 5,000, "+
			"and there may be at most 1,024 intervals or 100,000 points", poly.ErrLimit)
	}
	if t, isJSON, err := readJSON(text); isJSON {
		return t, err
	}
	page, err := readPage(text)
	if err != nil {
		return table{}, err
	}
	records, err := splitGroups(strings.Join(page.lines, "\n"))
	if err != nil {
		return table{}, err
	}
	t := table{bracketed: len(records) == 1, grouped: len(records) > 1, wrapped: page.wrapped}
	if records == nil {
		records = []string{strings.Join(page.lines, "\n")}
	}
	style, err := detectStyle(records, page, t, pairs)
	if err != nil {
		return t, err
	}
	if page.header != "" {
		t.header = headerNames(page.header)
	}
	for _, record := range records {
		if err := t.addRecord(record, style); err != nil {
			return t, err
		}
	}
	if err := t.trim(page.header != ""); err != nil {
		return t, err
	}
	for _, row := range t.rows {
		for k := range row {
			if page.factor != "" && row[k] != "" {
				row[k] = "(" + row[k] + ")*" + page.factor
			}
		}
	}
	return t, nil
}

func (t *table) addRecord(record string, style style) error {
	if style.semicolonRows {
		t.matrix = true
		record = strings.ReplaceAll(strings.ReplaceAll(record, ";\n", ";"), ";", "\n")
	}
	if t.grouped {
		record = strings.ReplaceAll(record, "\n", " ")
	}
	lines := strings.Split(record, "\n")
	continued := len(lines) > 1
	for i, line := range lines {
		row, err := style.cells(line, t.header != nil)
		if err != nil {
			return err
		}
		if slices.ContainsFunc(row, func(cell string) bool { return cell != "" }) {
			t.rows = append(t.rows, row)
			// A comma ends every line but the last, as when a program wraps a list.
			continued = continued && strings.HasSuffix(strings.TrimSpace(line), ",") == (i < len(lines)-1)
		} else if t.grouped {
			return errors.New("a pair of brackets is empty")
		}
	}
	t.wrapped = t.wrapped || continued && t.header == nil
	return nil
}

// trim drops the empty cells that spreadsheets put around a table.
func (t *table) trim(hasHeader bool) error {
	if len(t.rows) == 0 {
		return errors.New("there are no numbers")
	}
	startsEmpty := func(row []string) bool { return len(row) > 1 && row[0] == "" }
	for (len(t.rows) > 1 || hasHeader) && !slices.ContainsFunc(t.rows, func(row []string) bool { return !startsEmpty(row) }) {
		for i := range t.rows {
			t.rows[i] = t.rows[i][1:]
		}
		if startsEmpty(t.header) {
			t.header = t.header[1:]
		}
	}
	dropTrailing := func(row []string) []string {
		for len(row) > 0 && row[len(row)-1] == "" {
			row = row[:len(row)-1]
		}
		return row
	}
	t.header = dropTrailing(t.header)
	for i, row := range t.rows {
		t.rows[i] = dropTrailing(row)
		// A lone row may end in one separator. More would be missing numbers.
		if len(t.rows) == 1 && (len(row)-len(t.rows[i]) > 1 && !hasHeader || len(row) > len(t.rows[i]) && len(t.header) > len(t.rows[i])) ||
			t.header == nil && slices.Contains(t.rows[i], "") {
			return errEmptyCell
		}
	}
	return nil
}

// splitGroups returns what stands in the innermost list brackets, and nil if there
// are none. Brackets within a number, as in (1+2i) or 10^{-3}, are not those.
func splitGroups(text string) (groups []string, err error) {
	type opening struct {
		at             int
		inNumber, leaf bool
	}
	var stack []opening
	var between strings.Builder
	copied, lastNumberBracket := 0, -2
	for i := range len(text) {
		if strings.IndexByte("([{", text[i]) >= 0 {
			if len(stack) == poly.MaxNesting {
				return nil, fmt.Errorf("%w: nesting may be at most 200 deep", poly.ErrLimit)
			}
			inNumber := text[i] == '{' && (strings.HasSuffix(text[:i], "^") || strings.HasSuffix(text[:i], "frac") || lastNumberBracket == i-1)
			stack = append(stack, opening{i, inNumber, true})
		} else if kind := strings.IndexByte(")]}", text[i]); kind >= 0 {
			if len(stack) == 0 || text[stack[len(stack)-1].at] != "([{"[kind] {
				return nil, fmt.Errorf("the bracket %q closes nothing; intervals are closed, as in [0,1]", text[i])
			}
			open := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			inside := text[open.at+1 : i]
			if open.leaf && (open.inNumber || kind == 0 && !strings.ContainsAny(inside, ",;")) {
				lastNumberBracket = i
				continue
			}
			if len(stack) > 0 {
				stack[len(stack)-1].leaf = false
			}
			if open.leaf {
				between.WriteString(text[copied:open.at])
				groups, copied = append(groups, strings.TrimSpace(inside)), i+1
			}
		}
	}
	if len(stack) > 0 {
		return nil, errors.New("a bracket is never closed")
	}
	if groups == nil {
		return nil, nil
	}
	rest := strings.TrimFunc(decoration().ReplaceAllString(between.String()+text[copied:], ""), unicode.IsSpace)
	if rest != "" {
		return nil, fmt.Errorf("%.30q stands outside the brackets of the list", rest)
	}
	return groups, nil
}

// decoration is what may stand around and between the brackets of a list.
var decoration = pattern(`"\w+"\s*:|dtype\s*=\s*[\w.']+|(np\.|numpy\.)?(array|poly1d)|Interval|\\cup|\\left|\\right|\\[,; ]|[\s\p{Zs}\[\]{}(),;∪⋃Uu$"']|\.$`)
