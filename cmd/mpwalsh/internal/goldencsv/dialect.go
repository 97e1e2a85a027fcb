package goldencsv

import (
	"bufio"
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"

	"mpwalsh/cmd/mpwalsh/internal/output"
)

// headBytes is how far into a text its header may lie, below a title or empty rows.
const headBytes = 4096

var errNoHeader = errors.New("the table does not have golden's header")

// sheet reads a table as golden wrote it, or as a spreadsheet saved it again.
type sheet struct {
	reader  *csv.Reader
	skipped int   // the lines before the first row
	width   int   // of the header
	places  []int // of golden's columns
}

// openSheet reads up to the end of the header, which gives the separator and the order of the columns.
func openSheet(text io.Reader) (*sheet, error) {
	buffered := bufio.NewReaderSize(&plainLines{source: text}, headBytes)
	head, err := buffered.Peek(headBytes)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	s, length := new(sheet), 0
	for line := range strings.Lines(string(head)) {
		s.skipped, length = s.skipped+1, length+len(line)
		for _, separator := range ",;\t|" {
			if header, err := newReader(strings.NewReader(line), separator).Read(); err == nil && s.findColumns(header) {
				_, err := buffered.Discard(length)
				s.reader = newReader(buffered, separator)
				return s, err
			}
		}
	}
	return nil, errNoHeader
}

func newReader(text io.Reader, separator rune) *csv.Reader {
	reader := csv.NewReader(text)
	reader.Comma, reader.FieldsPerRecord, reader.TrimLeadingSpace = separator, -1, separator != '\t'
	return reader
}

func (s *sheet) findColumns(header []string) bool {
	s.width, s.places = len(header), nil
	for _, name := range output.FlatHeader() {
		s.places = append(s.places, slices.IndexFunc(header, func(cell string) bool { return strings.EqualFold(strings.TrimSpace(cell), name) }))
	}
	return !slices.Contains(s.places, -1)
}

// next returns a row with golden's columns and decimal points, or one without cells if it is empty.
func (s *sheet) next() (row, error) {
	cells, err := s.reader.Read()
	if syntax := (*csv.ParseError)(nil); errors.As(err, &syntax) {
		syntax.StartLine, syntax.Line = syntax.StartLine+s.skipped, syntax.Line+s.skipped
	}
	if err != nil {
		return row{}, err
	}
	line, _ := s.reader.FieldPos(0)
	r, filled := row{line: line + s.skipped}, 0
	for k := range cells {
		if cells[k] = strings.TrimSpace(cells[k]); cells[k] != "" {
			filled = k + 1
		}
	}
	if filled == 0 {
		return r, nil
	}
	if len(cells) <= slices.Max(s.places) || filled > s.width {
		r.cells = cells
		return r, r.mismatch("the row has %s, not %d", output.Plural(len(cells), "cell"), s.width)
	}
	for column, place := range s.places {
		cell := cells[place]
		if column >= midColumn { // golden groups no digits, so a comma is a decimal one
			cell = strings.ToLower(strings.Replace(cell, ",", ".", 1))
		}
		r.cells = append(r.cells, cell)
	}
	return r, nil
}

// plainLines turns the line ends CR and CR LF into LF.
type plainLines struct {
	source  io.Reader
	afterCR bool
}

func (p *plainLines) Read(buffer []byte) (kept int, err error) {
	n, err := p.source.Read(buffer)
	for _, b := range buffer[:n] {
		isRepeat := p.afterCR && b == '\n'
		if p.afterCR = b == '\r'; p.afterCR {
			b = '\n'
		}
		if !isRepeat {
			buffer[kept] = b
			kept++
		}
	}
	return kept, err
}
