package input

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"mpwalsh/mp/poly"
)

// page is a text without its comments, titles and MATLAB's decorations.
type page struct {
	lines   []string
	header  string // the line above the numbers
	factor  string // MATLAB's common factor
	wrapped bool   // MATLAB broke one row into blocks of columns
}

var (
	spreadsheetError = pattern(`^#(N/A|NV|DIV/0|VALUE|WERT|REF|NUM|NAME|NULL)`)
	columnsLine      = pattern(`^Columns? \d+( (through|and) \d+)?:?$`)
	factorLine       = pattern(`^(1\.0*e[-+]\d+)\s*\*$`)
	assignment       = pattern(`^[\pL_][\w.]*\s*(:?=|<-|:)\s*`)
	headerPair       = pattern(`(?i)^(degree|power|coefficients?|re|real|x|left)\s*[,;\t ]\s*(degree|power|coefficients?|im|imag|y|right)$`)
	numpyScalar      = pattern(`np\.(?:float|int|complex)\d+\(([^()]*)\)`)
	// numberWord starts a cell that was meant as a number, and must never pass for a title.
	numberWord = pattern(`(?i)^((nan|inf|infinity|n/?a|null|none|pi|e|sqrt|exp|log|sin|cos)\s*($|[(\[*/^+,;.\d-])|π|[oli][\d.]+\s*($|[,;])|(np\.|numpy\.)?(array|poly1d)\(|Interval\[)`)
)

func readPage(text string) (p page, err error) {
	var lastComment string
	const maxTitleLines = 100
	blockRows, titles := 0, 0
	for line := range strings.SplitSeq(text, "\n") {
		line, comment, err := cutComment(line)
		if err != nil {
			return p, err
		}
		if strings.Contains(line, "np.") {
			line = numpyScalar().ReplaceAllString(line, "$1")
		}
		trimmed := strings.TrimFunc(line, unicode.IsSpace)
		isBare := strings.Trim(trimmed, "0123456789+-./") == "" // the usual line needs no pattern
		if len(p.lines) == 0 && comment != "" {
			lastComment = comment
		}
		if len(p.lines) == 0 && !isBare {
			if name := assignment().FindString(trimmed[:min(len(trimmed), 80)]); name != "" && !isTitle(trimmed[len(name):]) &&
				(!strings.Contains(name, ":") || strings.Contains(name, "=") || strings.ContainsAny(trimmed, "[{")) {
				line, trimmed = trimmed[len(name):], trimmed[len(name):]
			}
		}
		switch {
		case strings.Trim(trimmed, ",; \t") == "" || trimmed == "sep=;" || trimmed == "sep=,":
		case strings.HasPrefix(trimmed, "Column") && columnsLine().MatchString(trimmed):
			p.wrapped, blockRows = true, 0
		case len(p.lines) == 0 && strings.HasSuffix(trimmed, "*") && factorLine().MatchString(trimmed):
			p.factor = factorLine().FindStringSubmatch(trimmed)[1]
		case trimmed == `""` && (len(p.lines) > 0 || isKnownHeader(p.header)):
			return p, errEmptyCell
		case trimmed == `""`:
		case len(p.lines) == 0 && titles < maxTitleLines && isTitle(trimmed) && !isDataUnder(p.header, line):
			p.header, titles = line, titles+1
		case p.wrapped && blockRows > 0:
			return p, errors.New("this display shows a matrix in blocks of columns; give one row, or two columns")
		default:
			p.lines, blockRows = append(p.lines, line), blockRows+1
		}
	}
	if p.header == "" && lastComment != "" && headerPair().MatchString(lastComment) {
		p.header = lastComment
	}
	if len(p.lines) == 0 && p.header != "" {
		return p, fmt.Errorf("there are no numbers; a line that starts with a word, like %.40q, is taken for a title", p.header)
	}
	return p, p.checkEllipses()
}

func cutComment(line string) (code, comment string, err error) {
	for i := 0; i < len(line); i++ {
		switch {
		case line[i] == '#' && spreadsheetError().MatchString(line[i:]):
			return "", "", fmt.Errorf("the spreadsheet error %s stands in place of a number", spreadsheetError().FindString(line[i:]))
		case line[i] == '#', line[i] == '/' && strings.HasPrefix(line[i:], "//"), line[i] == '%' && !isPercent(line, i):
			return line[:i], strings.Trim(line[i:], "#/% \t"), nil
		}
	}
	return line, "", nil
}

// isPercent tells 5% and "5 %", which are no numbers here, from a MATLAB comment.
func isPercent(line string, at int) bool {
	before, after := strings.TrimRightFunc(line[:at], unicode.IsSpace), strings.TrimSpace(line[at+1:])
	return before != "" && unicode.IsDigit(rune(before[len(before)-1])) && (after == "" || strings.ContainsAny(after[:1], `,;"`))
}

// isTitle reports whether a line is words. A misspelt number is not.
func isTitle(line string) bool {
	line = strings.TrimLeft(line, "\"',; \t")
	head := line[:min(len(line), 200)]
	word := head[:len(head)-len(strings.TrimLeftFunc(head, unicode.IsLetter))]
	if word == "" || numberWord().MatchString(head) {
		return false
	}
	cells := strings.FieldsFunc(head, func(r rune) bool { return strings.ContainsRune("\",; \t", r) })
	words := len(slices.DeleteFunc(slices.Clone(cells), isNumber))
	if isNumber(cells[0]) { // i or j: an index column, or the imaginary unit
		return len(cells) > 1 && words == len(cells)-1 && isTitle(cells[1])
	}
	return len(word) >= 3 || words == len(cells) || words > 1
}

func isNumber(cell string) bool {
	_, err := poly.ParseNumber(context.Background(), cell)
	return (err == nil || errors.Is(err, poly.ErrLimit)) && !strings.EqualFold(cell, "im")
}

// isDataUnder reports whether a line of words is a row of the table that the header
// opens: it has a label beside its numbers, or a misspelt number.
func isDataUnder(header, line string) bool {
	line = line[:min(len(line), 1000)]
	cells := headerNames(line)
	words := strings.FieldsFunc(strings.Join(cells, "_"), func(r rune) bool { return r == '_' })
	return isKnownHeader(header) && !isKnownHeader(line) && len(headerNames(header)) == len(cells) &&
		(len(words) == 1 || slices.ContainsFunc(words, isNumber))
}

func isKnownHeader(line string) bool {
	return slices.ContainsFunc(headerNames(line), func(name string) bool { return slices.Contains(strings.Fields(columnNames), name) })
}

// checkEllipses refuses "...". Even at the end of a line it is not taken for MATLAB's
// continuation, since NumPy may put it there for entries that it leaves out.
func (p *page) checkEllipses() error {
	for _, line := range p.lines {
		if strings.Contains(line, "...") || strings.Contains(line, "…") || strings.Contains(line, "⋮") {
			return errors.New(`"..." may stand for entries that were left out; give them all (in NumPy: p.tolist()), ` +
				`and remove it where it only continues a line`)
		}
	}
	return nil
}
