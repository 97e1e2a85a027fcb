package output

import (
	"slices"
	"strconv"
	"strings"

	"mpwalsh/verify/study"
)

// Study renders the result of a study. As text, the tables of a brief one show only
// the last case of each family.
func Study(format Format, cases []study.Case, result *study.Result, brief bool) ([]byte, error) {
	switch format {
	case JSON:
		return marshal(result)
	case CSV:
		return runTable(result.Rows).csv()
	}
	var text strings.Builder
	if len(cases) == 1 {
		text.WriteString(Heading(cases[0].Set) + "\n")
	}
	if len(result.Rows) == 0 {
		return []byte(text.String() + "None of these methods applies.\n"), nil
	}
	text.WriteString("Findings\n")
	for _, finding := range mergeFindings(result.Findings) {
		text.WriteString("- " + oneLine(finding) + "\n")
	}
	if len(cases) == 1 {
		text.WriteString("\n" + runsText(result.Rows))
	} else {
		text.WriteString("\n" + casesText(result.Rows, brief))
	}
	return []byte(text.String()), nil
}

// mergeFindings joins the findings "FAMILY, METHOD: …" that differ only in the method.
func mergeFindings(findings []string) (merged []string) {
	type claim struct{ family, text string }
	var claims []claim
	methods := map[claim][]string{}
	for _, finding := range findings {
		subject, text, _ := strings.Cut(finding, ": ")
		family, method, hasMethod := strings.Cut(subject, ", ")
		key := claim{family, text}
		if !slices.Contains(claims, key) {
			claims = append(claims, key)
		}
		if hasMethod {
			methods[key] = append(methods[key], method)
		}
	}
	for _, c := range claims {
		subject := c.family
		if len(methods[c]) > 0 {
			subject += " (" + strings.Join(methods[c], ", ") + ")"
		}
		merged = append(merged, subject+": "+c.text)
	}
	return merged
}

func runTable(runs []study.Row) table {
	rows := table{strings.Fields("family parameter method bits steps correct_digits status input_digits critical_digits iteration_digits log10_condition")}
	for _, r := range runs {
		rows.add(r.Family, r.Parameter, string(r.Method), strconv.Itoa(r.Bits), strconv.Itoa(r.Steps), tenths(r.CorrectDigits),
			string(r.Status), tenths(r.InputDigits), tenths(r.CriticalDigits), tenths(r.IterationDigits), tenths(&r.Condition))
	}
	return rows
}

const conditionLegend = "condition: log10 of the condition number, the digits that rounding the input may cost any method.\n"

// runsText gives a line to each run on one set.
func runsText(runs []study.Row) string {
	rows := runTable(runs)
	rows[0] = strings.Fields("family parameter method bits steps digits status input critical iteration condition")
	for i := range rows {
		rows[i] = rows[i][2:]
	}
	return rows.text("lrrrlrrrr") + `
digits: correct digits against the certified centers, with every stage at this precision.
input, critical, iteration: the same with only that stage at this precision.
` + conditionLegend
}
