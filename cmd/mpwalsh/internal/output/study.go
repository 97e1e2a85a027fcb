package output

import (
	"slices"
	"strconv"
	"strings"

	"mpwalsh/verify/study"
)

// Study renders the result of a study. As text, a brief one shows only the last
// case of each family.
func Study(format Format, cases []study.Case, result *study.Result, brief bool) ([]byte, error) {
	if format == JSON {
		return marshal(result)
	}
	rows := table{strings.Fields("family parameter method bits steps correct_digits status input_digits critical_digits iteration_digits log10_condition")}
	for i, r := range result.Rows {
		hasLater := slices.ContainsFunc(result.Rows[i:], func(later study.Row) bool { return later.Family == r.Family && later.Parameter != r.Parameter })
		if format == CSV || !brief || !hasLater {
			rows.add(r.Family, r.Parameter, string(r.Method), strconv.Itoa(r.Bits), strconv.Itoa(r.Steps), tenths(r.CorrectDigits),
				string(r.Status), tenths(r.InputDigits), tenths(r.CriticalDigits), tenths(r.IterationDigits), tenths(&r.Condition))
		}
	}
	if format == CSV {
		return rows.csv()
	}
	rows[0] = strings.Fields("family parameter method bits steps digits status input critical iteration condition")
	var text strings.Builder
	if len(cases) == 1 {
		text.WriteString(Heading(cases[0].Set) + "\n")
	}
	if brief {
		text.WriteString("The hardest case of each family. Use --family NAME for all of one.\n\n")
	}
	text.WriteString(rows.text("lllrrrlrrrr") + `
digits: correct digits against the certified centers, with every stage at this precision.
input, critical, iteration: the same with only that stage at this precision.
condition: log10 of the condition number, the digits that rounding the input may cost any method.

Findings
`)
	for _, finding := range result.Findings {
		text.WriteString("- " + oneLine(finding) + "\n")
	}
	return []byte(text.String()), nil
}
