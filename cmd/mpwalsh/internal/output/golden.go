package output

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"mpwalsh/verify"
)

var fieldParts = regexp.MustCompile(`^(?:golden\.)?(\w+)(?:\[(\d+)\])?\.?(.*)$`)

// FlatHeader returns the columns of [Flat].
func FlatHeader() []string { return strings.Fields("case quantity index part mid rad float64") }

// Flat renders golden cases as one CSV table, with a row for each number.
func Flat(cases []*verify.Certificate) ([]byte, error) {
	rows := table{FlatHeader()}
	for _, c := range cases {
		rows = append(rows, FlatRows(c)...)
	}
	return rows.csv()
}

// FlatRows returns a row for each ball of a golden case, in order, and then its other numbers.
func FlatRows(c *verify.Certificate) [][]string {
	var rows table
	name := c.Golden.Name
	c.Balls(func(field string, b verify.Ball) {
		parts := fieldParts.FindStringSubmatch(field)
		rows.add(name, parts[1], parts[2], parts[3], b.Mid, b.Rad, shortest(b.Nearest))
	})
	for k, component := range c.Components {
		if zeros := positive(component.Zeros); zeros != "" {
			rows.add(name, "components", strconv.Itoa(k), "zeros", zeros, "0", zeros)
		}
	}
	changes := "0"
	if c.Golden.Rounding.ChangesShape {
		changes = "1"
	}
	rows.add(name, "float64_rounding", "", "changes_shape", changes, "0", changes)
	if shift := shortest(c.Golden.Rounding.CenterShift); shift != "" {
		rows.add(name, "float64_rounding", "", "center_shift", shift, "", shift)
	}
	return rows
}

// Written renders a summary of the golden cases that were written.
func Written(format Format, directory string, cases []*verify.Certificate) ([]byte, error) {
	type summary struct {
		Name        string          `json:"name"`
		Description string          `json:"description"`
		Components  int             `json:"components"`
		Rounding    verify.Rounding `json:"float64_rounding"`
	}
	var summaries []summary
	rows := table{strings.Fields("name components rounding center_shift description")}
	for _, c := range cases {
		g := c.Golden
		summaries = append(summaries, summary{g.Name, g.Description, len(c.Components), g.Rounding})
		rows.add(g.Name, strconv.Itoa(len(c.Components)), g.Rounding.Outcome, shortest(g.Rounding.CenterShift), g.Description)
	}
	switch format {
	case JSON:
		return marshal(map[string]any{"cases": summaries})
	case CSV:
		return rows.csv()
	}
	return fmt.Appendf(nil, "%s\nWrote %s and a CSV table to %s.\n", rows.text("lrlll"), Plural(len(cases), "case"), oneLine(directory)), nil
}
