package study

import (
	"fmt"
	"slices"
	"strings"
)

func (r Row) reaches(digits float64) bool {
	return r.CorrectDigits != nil && *r.CorrectDigits >= digits
}

func filter(rows []Row, keep func(Row) bool) []Row {
	return slices.DeleteFunc(slices.Clone(rows), func(r Row) bool { return !keep(r) })
}

// findings says for each family and method where float64 gives out and what
// precision is enough, and for each family which stage is to blame.
func findings(rows []Row, options Options) []string {
	sentences := []string{}
	for len(rows) > 0 {
		name := rows[0].Family
		family := filter(rows, func(r Row) bool { return r.Family == name })
		rows = filter(rows, func(r Row) bool { return r.Family != name })
		for _, method := range options.Methods {
			if runs := filter(family, func(r Row) bool { return r.Method == method }); len(runs) > 0 {
				sentences = append(sentences, fmt.Sprintf("%s, %s: %s%s.", name, method, float64Finding(runs), precisionFinding(runs, options)))
			}
		}
		if blame := stageFinding(family); blame != "" {
			sentences = append(sentences, name+": "+blame+".")
		}
	}
	return sentences
}

// where names a row's case, as in "n = 20".
func where(r Row) string {
	for _, family := range Families() {
		if family.Name == r.Family {
			return family.Parameter + " = " + r.Parameter
		}
	}
	return r.Parameter
}

func float64Finding(runs []Row) string {
	runs = filter(runs, func(r Row) bool { return r.Bits == Float64Bits })
	switch {
	case len(runs) == 0:
		return ""
	case len(runs) == 1 && runs[0].CorrectDigits == nil:
		return fmt.Sprintf("float64 fails (%s); ", runs[0].Status)
	case len(runs) == 1:
		verdict := "at least 12"
		if !runs[0].reaches(6) {
			verdict = "below 6"
		} else if !runs[0].reaches(12) {
			verdict = "below 12 but not below 6"
		}
		return fmt.Sprintf("float64 gives %.1f digits, which is %s; ", *runs[0].CorrectDigits, verdict)
	}
	var parts []string
	for _, digits := range []float64{12, 6} {
		if first := slices.IndexFunc(runs, func(r Row) bool { return !r.reaches(digits) }); first >= 0 {
			parts = append(parts, fmt.Sprintf("below %v digits at %s", digits, where(runs[first])))
		}
	}
	switch len(parts) {
	case 0:
		return "float64 never falls below 12 digits; "
	case 1:
		parts = append(parts, "never below 6")
	}
	return "float64 first falls " + strings.Join(parts, " and ") + "; "
}

func precisionFinding(runs []Row, options Options) string {
	throughout := ""
	if len(runs) > len(options.Bits) {
		throughout = " throughout"
	}
	for _, bits := range options.Bits {
		if !slices.ContainsFunc(runs, func(r Row) bool { return r.Bits == bits && !r.reaches(float64(options.Target)) }) {
			return fmt.Sprintf("the least precision tried that gives %d digits%s is %d bits", options.Target, throughout, bits)
		}
	}
	return fmt.Sprintf("no precision tried gives %d digits%s", options.Target, throughout)
}

// stageFinding splits the loss of the first stable float64 run that falls below 12 digits.
func stageFinding(family []Row) string {
	first := slices.IndexFunc(family, func(r Row) bool {
		return r.Bits == Float64Bits && (r.Method == Kammerer || r.Method == Newton) && !r.reaches(12)
	})
	if first < 0 {
		return ""
	}
	r := family[first]
	keeps := func(digits *float64) string {
		if digits == nil {
			return "none"
		}
		return fmt.Sprintf("%.1f", *digits)
	}
	place := ""
	if r.Parameter != "" {
		place = "at " + where(r) + " "
	}
	return fmt.Sprintf("%sthe condition number is 10^%.1f; in float64 the digits left by rounding the input alone are %s, "+
		"by the critical values alone %s, and by the iteration alone %s",
		place, r.Condition, keeps(r.InputDigits), keeps(r.CriticalDigits), keeps(r.IterationDigits))
}
