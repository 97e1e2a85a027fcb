// Package output renders results as text, JSON, CSV and LaTeX.
package output

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"mpwalsh/mp/ball"
)

// Format is a form of output.
type Format string

// The formats. Only certify, green, capacity, series and faber have LaTeX.
const (
	Text  Format = "text"
	JSON  Format = "json"
	CSV   Format = "csv"
	LaTeX Format = "latex"
)

func marshal(value any) ([]byte, error) {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(value)
	return out.Bytes(), err
}

// table is rows of cells, the first of them a header.
type table [][]string

func (t *table) add(cells ...string) { *t = append(*t, cells) }

// csv keeps a spreadsheet from running any cell as a formula.
func (t table) csv() ([]byte, error) {
	var out bytes.Buffer
	writer := csv.NewWriter(&out)
	for _, row := range t {
		for k, cell := range row {
			if start := strings.TrimLeft(cell, " \t\r\n"); start != "" && strings.ContainsAny(start[:1], "=+-@") {
				if _, err := ball.ParseDecimal(cell); err != nil {
					row[k] = "'" + cell
				}
			}
		}
	}
	err := writer.WriteAll(t)
	return out.Bytes(), err
}

// text aligns the columns, to the right where align has an r. It leaves out a
// column that has nothing under its header.
func (t table) text(align string) string {
	widths, used := make([]int, len(align)), make([]bool, len(align))
	for i, row := range t {
		for k, cell := range row {
			widths[k], used[k] = max(widths[k], utf8.RuneCountInString(cell)), used[k] || cell != "" && (i > 0 || len(t) == 1)
		}
	}
	var out strings.Builder
	for _, row := range t {
		var cells []string
		for k, cell := range row {
			padding := strings.Repeat(" ", widths[k]-utf8.RuneCountInString(cell))
			if used[k] && align[k] == 'r' {
				cells = append(cells, padding+oneLine(cell))
			} else if used[k] {
				cells = append(cells, oneLine(cell)+padding)
			}
		}
		out.WriteString(strings.TrimRight(strings.Join(cells, "  "), " ") + "\n")
	}
	return out.String()
}

// oneLine keeps control characters in a user's text off the terminal.
func oneLine(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

// signed lines up the digits of positive and negative numbers.
func signed(number string) string {
	if strings.HasPrefix(number, "-") {
		return number
	}
	return " " + number
}

func tenths(x *float64) string {
	if x == nil {
		return ""
	}
	return fmt.Sprintf("%.1f", *x)
}

func shortest(x *float64) string {
	if x == nil {
		return ""
	}
	return strconv.FormatFloat(*x, 'g', -1, 64)
}

// positive writes a count, and nothing for 0.
func positive(n int) string {
	if n == 0 {
		return ""
	}
	return strconv.Itoa(n)
}

// Plural returns "1 gap" or "2 gaps".
func Plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
