package output

import (
	"slices"
	"strconv"
	"strings"

	"mpwalsh/verify"
	"mpwalsh/verify/set"
)

// Series renders the result of series.
func Series(format Format, s set.Set, r *verify.SeriesResult) ([]byte, error) {
	lines, name := heading(s), `$\Phi(z) = z + \sum_k c_k z^{-k}$`
	if r.Inverse {
		lines.add("Series", "Φ⁻¹(w) = w + c_1/w + c_2/w² + …")
		name = `$\Phi^{-1}(w) = w + \sum_k c_k w^{-k}$`
	} else {
		lines.add("Series", "Φ(z) = z + c_1/z + c_2/z² + …")
	}
	var rows table
	switch format {
	case JSON:
		return marshal(r)
	case CSV:
		rows.add(strings.Fields("k re re_rad im im_rad")...)
		for k, c := range r.Coefficients {
			rows.add(slices.Concat([]string{strconv.Itoa(k + 1)}, ballCells(c.Re, c.Im))...)
		}
		return rows.csv()
	case LaTeX:
		for k, c := range r.Coefficients {
			rows.add(strconv.Itoa(k+1), mathMode(c.Text(r.Digits)))
		}
		return []byte(latexComment(Heading(s)+proved(r.Digits)) + tabular("rl", table{{"$k$", "$c_k$ in " + name}}, rows)), nil
	}
	rows.add("k", " c_k")
	for k, c := range r.Coefficients {
		rows.add(strconv.Itoa(k+1), signed(c.Text(r.Digits)))
	}
	return []byte(lines.text("ll") + "\n" + rows.text("rl") + "\n" + aroundZero(r.Coefficients) + proved(r.Digits)), nil
}

// aroundZero explains the balls around zero, if there are any.
func aroundZero(coefficients []verify.Point) string {
	isAroundZero := func(b verify.Ball) bool { return b.Mid == "0" && b.Rad != "0" }
	if slices.ContainsFunc(coefficients, func(c verify.Point) bool { return isAroundZero(c.Re) || isAroundZero(c.Im) }) {
		return "0 ± r cannot be told from zero, and is at most r in size.\n"
	}
	return ""
}
