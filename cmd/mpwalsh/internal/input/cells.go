package input

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// style is how a list separates its cells.
type style struct {
	separators    string // besides spaces
	decimalComma  bool
	semicolonRows bool
}

var (
	commaNumber = pattern(`^[-+−]?\d*,\d+([eEdD][-+−]?\d+)?([-+−]\d+(,\d+)?[ij]|[ij])?$`)
	thousands   = pattern(`^[-+−]?[1-9]\d{0,2},\d{3}$`)
	// groupedDigits are those of 1,000 or 1,05 or 1 000, which no list of numbers has.
	groupedDigits = pattern(`\d,0\d|\d 0\d\d(\D|$)`)
	// spacedThousands is one number or two, where other separators are in use.
	spacedThousands = pattern(`^[-+−]?\d{1,3}([ \x{a0}\x{202f}\x{2009}]\d{3})+([.,]\d+)?$`)
	accountant      = pattern(`^\([\d.]+\)$`)
)

func ambiguous(text, readings string) error {
	return fmt.Errorf("%.30q is ambiguous: %s; write decimals with a point, and no separator of thousands", text, readings)
}

// commaCells returns the cells that hold a comma when the text is split at the
// separators, and whether each of those could be a number with a decimal comma.
func commaCells(text, separators string) (cells []string, all, decimal bool) {
	all, decimal = true, !strings.Contains(text, ".")
	for cell := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == '\n' || strings.ContainsRune(separators, r) }) {
		if cell = unquote(cell); strings.Contains(cell, ",") {
			cells, decimal = append(cells, cell), decimal && commaNumber().MatchString(cell)
		} else if cell != "" {
			all = false
		}
	}
	return cells, all, decimal && cells != nil
}

func detectStyle(records []string, p page, t table, pairs bool) (style, error) {
	text := strings.Join(records, "\n")
	inner := strings.TrimRight(text, "; \t\n")
	hasSemicolons := strings.Contains(inner, ";") || strings.Contains(p.header, ";")
	if !strings.Contains(text, ",") {
		isMatrix := t.bracketed && hasSemicolons && strings.Contains(strings.NewReplacer("; ", ";", " ;", ";").Replace(inner), " ")
		return style{separators: ";\t", semicolonRows: isMatrix}, nil
	}
	cells, all, decimal := commaCells(text, ";\t")
	oneColumn := p.header != "" && !strings.ContainsAny(strings.TrimSpace(p.header), ",;\t") && len(p.lines) > 1
	switch semicolons := strings.Count(inner, ";"); {
	case decimal && hasSemicolons && pairs && all && len(p.lines) == 1 && !t.grouped && p.header == "":
		if t.bracketed && semicolons > 1 {
			return style{separators: ",", semicolonRows: true}, nil
		}
		return style{}, ambiguous(text, "the commas may be decimal marks, or may separate pairs")
	case decimal && hasSemicolons:
		return style{separators: ";\t", decimalComma: true}, nil
	case decimal && (oneColumn && !pairs || hasInnerTabs(p.lines)):
		if !slices.ContainsFunc(cells, func(cell string) bool { return !thousands().MatchString(cell) }) {
			return style{}, ambiguous(cells[0], "the comma may be a decimal mark, or may separate thousands")
		}
		return style{separators: ";\t", decimalComma: true}, nil
	case hasSemicolons && !t.bracketed && !all && cells != nil:
		odd := max(0, slices.IndexFunc(cells, func(cell string) bool { return !commaNumber().MatchString(cell) }))
		return style{}, ambiguous(cells[odd], "the list has both commas and semicolons, but these are not all decimal commas")
	}
	if cells, _, decimal := commaCells(text, " "); decimal && strings.Contains(strings.TrimSpace(records[0]), " ") &&
		!t.grouped && len(strings.Fields(p.lines[0])) > 1 {
		return style{}, ambiguous(cells[0], "the comma may be a decimal mark, or may separate two numbers")
	}
	return style{separators: ",;", semicolonRows: hasSemicolons}, nil
}

func hasInnerTabs(lines []string) bool {
	return slices.ContainsFunc(lines, func(line string) bool { return strings.Contains(strings.TrimSpace(line), "\t") })
}

func unquote(cell string) string {
	cell = strings.TrimFunc(cell, unicode.IsSpace)
	if len(cell) >= 2 && cell[0] == cell[len(cell)-1] && (cell[0] == '"' || cell[0] == '\'') {
		return strings.TrimSpace(cell[1 : len(cell)-1])
	}
	return cell
}

// split cuts a line at the separators that are not in quotes.
func (s style) split(line string) (fields []string) {
	separators := s.separators
	if strings.Contains(line, ";") && s.separators == ";\t" {
		separators = ";" // tabs are then only padding
	}
	quoted, start := false, 0
	for i := range len(line) {
		if line[i] == '"' {
			quoted = !quoted
		} else if !quoted && strings.IndexByte(separators, line[i]) >= 0 {
			fields, start = append(fields, line[start:i]), i+1
		}
	}
	return append(fields, line[start:])
}

// headerNames returns the cells of a header in lower case, with _ for spaces.
func headerNames(header string) []string {
	fields := style{separators: ",;\t"}.split(header)
	if len(fields) == 1 && headerPair().MatchString(strings.TrimSpace(header)) {
		fields = strings.Fields(header)
	}
	for k, field := range fields {
		fields[k] = strings.Join(strings.Fields(strings.ToLower(unquote(field))), "_")
	}
	return fields
}

// cells returns the numbers of a line, and "" for each empty cell. Under a header
// a cell may also be a label.
func (s style) cells(line string, labelled bool) (cells []string, err error) {
	if !s.decimalComma && !labelled && len(line) < 1<<20 && strings.ContainsAny(line, ", ") {
		if match := groupedDigits().FindString(line); match != "" {
			return nil, ambiguous(match, "it may be one number or two")
		}
	}
	fields := s.split(line)
	for _, field := range fields {
		cell := unquote(field)
		if strings.ContainsAny(cell, "\u00a0\u202f\u2009") || len(fields) > 1 && strings.Contains(cell, " ") {
			if spacedThousands().MatchString(cell) {
				return nil, ambiguous(cell, "it may be one number or two")
			}
		}
		if strings.HasPrefix(cell, "(") && accountant().MatchString(cell) {
			return nil, fmt.Errorf("%.30q is ambiguous: a spreadsheet may mean a negative number; write it with a minus, or without brackets", cell)
		}
		if strings.Contains(cell, ",") && (!labelled || !isTitle(cell)) {
			if !s.decimalComma && (!commaNumber().MatchString(cell) || thousands().MatchString(cell)) {
				return nil, ambiguous(cell, "the comma may be a decimal mark, or may separate thousands")
			}
			cell = strings.ReplaceAll(cell, ",", ".")
		}
		if cell == "" || labelled && isTitle(cell) {
			cells = append(cells, cell)
			continue
		}
		numbers, err := splitAtSpaces(cell)
		if err != nil {
			return nil, err
		}
		cells = append(cells, numbers...)
	}
	return cells, nil
}

func isImaginary(cell string) bool {
	cell = strings.TrimRight(cell, ") ")
	return strings.HasSuffix(cell, "im") || cell != "" && strings.ContainsAny(cell[len(cell)-1:], "ijIJ")
}

func isSigned(word string) bool { return strings.IndexAny(word, "+-−–") == 0 }

// splitAtSpaces keeps together "1 / 3", "2 × 10^3", MATLAB's "1 + 2i" and NumPy's "1. +2.j".
func splitAtSpaces(cell string) (numbers []string, err error) {
	const operators = "*/^×·"
	words := strings.Fields(cell)
	for i := 0; i < len(words); i++ {
		word, last := unquote(words[i]), len(numbers)-1
		loneSign := isSigned(word) && len([]rune(word)) == 1
		if loneSign && i+1 < len(words) {
			i++
			word += words[i]
		}
		if i+1 < len(words) && words[i+1] == "I" { // Mathematica's 2 I
			i++
			word += "*I"
		}
		switch {
		case last < 0:
			numbers = append(numbers, word)
		case strings.IndexAny(word, operators) == 0 || strings.TrimRight(numbers[last], operators) != numbers[last] ||
			strings.Count(numbers[last], "(") > strings.Count(numbers[last], ")"):
			numbers[last] += " " + word
		case !isImaginary(numbers[last]) && isImaginary(word) && (loneSign || isSigned(word) && strings.HasSuffix(word, "j") && !isFullComplex(word)):
			numbers[last] += word
		case loneSign:
			return nil, errors.New("a sign stands alone between two numbers: it may join them or belong to the second; remove the spaces")
		default:
			numbers = append(numbers, word)
		}
	}
	return numbers, nil
}

var realThenSign = pattern(`[\d.][-+−]`)

// isFullComplex reports whether a number has a real part before its imaginary one.
func isFullComplex(word string) bool { return realThenSign().MatchString(word) }
