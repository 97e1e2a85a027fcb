// Package goldencsv checks the CSV tables that golden writes.
package goldencsv

import (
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

// HasHeader reports whether a text has the header of golden's tables near its start.
func HasHeader(text io.Reader) bool {
	_, err := openSheet(text)
	return err == nil
}

// Read returns the cases of a table that [HasHeader], in the order of their first rows.
// It returns a [*verify.Mismatch] for a row that is repeated, short or long.
func Read(text io.Reader) (cases []*Case, err error) {
	table, err := openSheet(text)
	if err != nil {
		return nil, err
	}
	byName := map[string]*Case{}
	for {
		r, err := table.next()
		switch {
		case errors.Is(err, io.EOF):
			return cases, nil
		case err != nil:
			return nil, err
		case r.cells == nil:
			continue
		}
		cells, name := r.cells, r.cells[caseColumn]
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
