package output

import (
	"fmt"
	"strconv"
	"strings"

	"mpwalsh/verify"
	"mpwalsh/verify/set"
)

// Report renders the result of verify.
func Report(format Format, s set.Set, report *verify.Report, tolerance string) ([]byte, error) {
	if format == JSON {
		return marshal(report)
	}
	rows := table{strings.Fields("name status digits steps claim truth note")}
	failures, marked := 0, false
	var idle []string // the closed forms that do not apply
	for _, row := range report.Rows {
		if form, ok := strings.CutPrefix(row.Name, "closed form, "); ok && format == Text && row.Status == verify.NotApplicable {
			idle = append(idle, form)
			continue
		}
		steps := ""
		if row.Steps != nil {
			steps = strconv.Itoa(*row.Steps)
		}
		if row.Status == verify.Fail {
			failures++
		}
		if marked = marked || strings.Contains(row.Claim, "["); format == Text && row.Claim != "" {
			row.Claim, row.Truth = signed(row.Claim), signed(row.Truth)
		}
		rows.add(row.Name, string(row.Status), tenths(row.Digits), steps, row.Claim, row.Truth, row.Note)
	}
	if format == CSV {
		return rows.csv()
	}
	lines := heading(s)
	lines.add("Components", strconv.Itoa(len(report.Certificate.Components)))
	lines.add("Tolerance", tolerance+" for float64 and for claims, relative to max(capacity, largest |center|)")
	verdict := "No row fails."
	if failures > 0 {
		verdict = fmt.Sprintf("Failed: %d of %s.", failures, Plural(len(rows)-1, "row"))
	}
	verdict += fmt.Sprintf(" Digits are counted against proved values, up to %d.", report.Certificate.Digits)
	if marked {
		verdict += " Brackets mark the first wrong digit."
	}
	if idle != nil {
		verdict = "Closed forms that do not apply: " + strings.Join(idle, "; ") + ".\n" + verdict
	}
	return []byte(lines.text("ll") + "\n" + rows.text("llrrlll") + "\n" + verdict + "\n"), nil
}
