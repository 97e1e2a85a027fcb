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

// Checked is the verdict on one file.
type Checked struct {
	File string `json:"file"`
	// Status is "pass", "fail", "unreadable" or "unproved".
	Status  string `json:"status"`
	Field   string `json:"field,omitempty"`
	Message string `json:"message,omitempty"`
	IsTable bool   `json:"-"`
}

// Checks renders the result of check.
func Checks(format Format, files []Checked) ([]byte, error) {
	rows := table{strings.Fields("status file field message")}
	passed, all := map[string]int{}, map[string]int{} // by kind
	ok := true
	for _, file := range files {
		rows.add(file.Status, file.File, file.Field, file.Message)
		kind := "certificate"
		if file.IsTable {
			kind = "table"
		}
		if all[kind]++; file.Status == "pass" {
			passed[kind]++
		} else {
			ok = false
		}
	}
	switch format {
	case JSON:
		return marshal(struct {
			OK    bool      `json:"ok"`
			Files []Checked `json:"files"`
		}{ok, files})
	case CSV:
		return rows.csv()
	}
	var counts []string
	for _, kind := range []string{"certificate", "table"} {
		if all[kind] > 0 {
			counts = append(counts, fmt.Sprintf("%d of %s", passed[kind], Plural(all[kind], kind)))
		}
	}
	return fmt.Appendf(nil, "%s\nProved again: %s.\n", rows.text("llll"), strings.Join(counts, ", and ")), nil
}
