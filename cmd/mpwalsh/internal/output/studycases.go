package output

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"mpwalsh/verify/study"
)

// breakdowns are the short words for the runs that give no digits.
var breakdowns = []struct {
	status        study.Status
	word, meaning string
}{
	{study.Diverged, "div", "diverged"},
	{study.Overflow, "over", "overflowed"},
	{study.WrongComponents, "comp", "found the wrong components"},
}

// casesText gives a line to each case of a study, in a table of digits and one of stages.
func casesText(runs []study.Row, brief bool) string {
	cases, title, more := byCase(runs, brief), "Correct digits", "--format csv has every run.\n"
	if brief {
		title, more = "Correct digits in the hardest case of each family,", "--family NAME has every case of a family, and "+more
	}
	runs = slices.Concat(cases...)
	var bits []int
	for _, r := range runs {
		bits = append(bits, r.Bits)
	}
	bits = slices.Compact(slices.Sorted(slices.Values(bits)))
	staged := bits[0]
	if slices.Contains(bits, study.Float64Bits) {
		staged = study.Float64Bits
	}
	return title + " by method and bits (53 is float64)\n" + digitsText(cases, bits) + breakdownLegend(runs) +
		fmt.Sprintf("\nCorrect digits with only one stage at %d bits\n", staged) + stagesText(cases, staged) + conditionLegend + "\n" + more
}

// byCase groups the runs, and may keep only the last case of each family.
func byCase(runs []study.Row, lastOnly bool) (cases [][]study.Row) {
	for i, r := range runs {
		switch last := len(cases) - 1; {
		case i > 0 && r.Family == runs[i-1].Family && r.Parameter == runs[i-1].Parameter:
			cases[last] = append(cases[last], r)
		case i > 0 && r.Family == runs[i-1].Family && lastOnly:
			cases[last] = []study.Row{r}
		default:
			cases = append(cases, []study.Row{r})
		}
	}
	return cases
}

// caseName is the parameter, after the family if the cases are of several.
func caseName(cases [][]study.Row, i int) string {
	r, name := cases[i][0], ""
	if cases[0][0].Family != cases[len(cases)-1][0].Family {
		name = r.Family + ", "
	}
	for _, family := range study.Families() {
		if family.Name == r.Family {
			name += family.Parameter + " = "
		}
	}
	return name + r.Parameter
}

// digitsText has a column for each method, and within it one for each precision.
func digitsText(cases [][]study.Row, bits []int) string {
	runs, width := slices.Concat(cases...), 4
	for _, r := range runs {
		width = max(width, len(outcome(r)), len(strconv.Itoa(r.Bits)))
	}
	perPrecision := func(cell func(bits int) string) (text string) {
		for _, b := range bits {
			text += fmt.Sprintf(" %*s", width, cell(b))
		}
		return text
	}
	rows := table{{""}, {""}}
	for i := range cases {
		rows.add(caseName(cases, i))
	}
	for _, method := range study.Methods() {
		if !slices.ContainsFunc(runs, func(r study.Row) bool { return r.Method == method }) {
			continue
		}
		rows[0], rows[1] = append(rows[0], string(method)), append(rows[1], perPrecision(strconv.Itoa))
		for i, own := range cases {
			rows[2+i] = append(rows[2+i], perPrecision(func(b int) string {
				if k := slices.IndexFunc(own, func(r study.Row) bool { return r.Method == method && r.Bits == b }); k >= 0 {
					return outcome(own[k])
				}
				return ""
			}))
		}
	}
	return rows.text("l" + strings.Repeat("r", len(rows[0])-1))
}

func outcome(r study.Row) string {
	for _, b := range breakdowns {
		if b.status == r.Status {
			return b.word
		}
	}
	return tenths(r.CorrectDigits)
}

func breakdownLegend(runs []study.Row) (legend string) {
	for _, b := range breakdowns {
		if slices.ContainsFunc(runs, func(r study.Row) bool { return r.Status == b.status }) {
			legend += b.word + ": the run " + b.meaning + ".\n"
		}
	}
	return legend
}

// stagesText shows for each case the first stable iteration, as the findings do, or else the first method.
func stagesText(cases [][]study.Row, bits int) string {
	rows := table{{"", "method", "input", "critical values", "iteration", "condition"}}
	for i, own := range cases {
		k := slices.IndexFunc(own, func(r study.Row) bool {
			return r.Bits == bits && (r.Method == study.Kammerer || r.Method == study.Newton)
		})
		if k < 0 {
			k = slices.IndexFunc(own, func(r study.Row) bool { return r.Bits == bits })
		}
		if k >= 0 {
			r := own[k]
			rows.add(caseName(cases, i), string(r.Method), tenths(r.InputDigits), tenths(r.CriticalDigits), tenths(r.IterationDigits), tenths(&r.Condition))
		}
	}
	return rows.text("llrrrr")
}
