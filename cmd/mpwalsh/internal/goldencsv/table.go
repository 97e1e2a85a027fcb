// Package goldencsv checks the CSV tables that golden writes.
package goldencsv

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"mpwalsh/cmd/mpwalsh/internal/output"
	"mpwalsh/verify"
)

// The columns of a row. Those before mid say which number it is.
const (
	caseColumn = iota
	quantityColumn
	indexColumn
	partColumn
	midColumn
	radColumn
	float64Column
	columns
)

type row struct {
	line  int
	cells []string
}

func keyOf(cells []string) string { return strings.Join(cells[:min(len(cells), midColumn)], ",") }

func (r row) mismatch(format string, args ...any) error {
	return &verify.Mismatch{Field: fmt.Sprintf("%.200s", keyOf(r.cells)), Reason: fmt.Sprintf("line %d: ", r.line) + fmt.Sprintf(format, args...)}
}

func missing(key string) error { return &verify.Mismatch{Field: key, Reason: "the row is missing"} }

// Case is the rows that have one name.
type Case struct {
	Name  string
	rows  []row
	byKey map[string]row
}

// HasHeader reports whether a text starts as golden's tables do.
func HasHeader(text io.Reader) bool {
	header, err := csv.NewReader(io.LimitReader(text, 1024)).Read()
	return err == nil && slices.Equal(header, output.FlatHeader())
}

// Read returns the cases of a table that [HasHeader], in the order of their first rows.
// It returns a [*verify.Mismatch] for a row that is repeated, short or long.
func Read(text io.Reader) (cases []*Case, err error) {
	reader := csv.NewReader(text)
	reader.FieldsPerRecord = -1
	if _, err := reader.Read(); err != nil {
		return nil, err
	}
	byName := map[string]*Case{}
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return cases, nil
		} else if err != nil {
			return nil, err
		}
		line, _ := reader.FieldPos(0)
		r, name := row{line, cells}, cells[caseColumn]
		if len(cells) != columns {
			return nil, r.mismatch("the row has %s, not %d", output.Plural(len(cells), "cell"), columns)
		}
		c := byName[name]
		if c == nil {
			c = &Case{Name: name, byKey: map[string]row{}}
			byName[name], cases = c, append(cases, c)
		}
		if first, repeated := c.byKey[keyOf(cells)]; repeated {
			return nil, r.mismatch("the row repeats line %d", first.line)
		}
		c.rows, c.byKey[keyOf(cells)] = append(c.rows, r), r
	}
}

// Restates reports whether the rows are just those that golden writes for a certificate.
func (c *Case) Restates(certificate *verify.Certificate) bool {
	return certificate.Golden != nil &&
		slices.EqualFunc(c.rows, output.FlatRows(certificate), func(r row, cells []string) bool { return slices.Equal(r.cells, cells) })
}
