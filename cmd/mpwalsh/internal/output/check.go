package output

import (
	"fmt"
	"strings"
)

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
