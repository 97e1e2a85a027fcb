package output

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"mpwalsh/verify"
	"mpwalsh/verify/set"
)

// Faber renders the result of faber.
func Faber(format Format, s set.Set, r *verify.FaberResult) ([]byte, error) {
	degree := len(r.Coefficients) - 1
	var rows table
	switch format {
	case JSON:
		return marshal(r)
	case CSV:
		rows.add(strings.Fields("power re re_rad im im_rad k sequence")...)
		sequence := slices.Concat([]int{0}, r.Sequence) // the leading coefficient has no entry beside it
		for k, c := range r.Coefficients {
			rows.add(slices.Concat([]string{strconv.Itoa(degree - k)}, ballCells(c.Re, c.Im), []string{positive(k), positive(sequence[k])})...)
		}
		return rows.csv()
	case LaTeX:
		for k, c := range r.Coefficients {
			rows.add(strconv.Itoa(degree-k), mathMode(c.Text(r.Digits)))
		}
		header := table{{"$k$", fmt.Sprintf("coefficient of $z^k$ in $b_{%d}$", degree)}}
		return []byte(latexComment(faberHeading(s, r)+proved(r.Digits)) + tabular("rl", header, rows)), nil
	}
	rows.add("power", " coefficient")
	for k, c := range r.Coefficients {
		rows.add(strconv.Itoa(degree-k), signed(c.Text(r.Digits)))
	}
	return []byte(faberHeading(s, r) + "\n" + rows.text("rl") + "\n" + aroundZero(r.Coefficients) + proved(r.Digits)), nil
}

func faberHeading(s set.Set, r *verify.FaberResult) string {
	const perLine = 25
	lines := heading(s)
	lines.add("Polynomial", fmt.Sprintf("b_%d, the monic Faber-Walsh polynomial of that degree", len(r.Sequence)))
	label := "Sequence"
	for part := range slices.Chunk(r.Sequence, perLine) {
		lines.add(label, strings.Trim(fmt.Sprint(part), "[]"))
		label = ""
	}
	return lines.text("ll")
}
