package output

import (
	"fmt"
	"regexp"
	"strings"
)

var decimalExponent = regexp.MustCompile(`e(-?\d+)`)

// mathMode sets a number that this program wrote.
func mathMode(number string) string {
	number = strings.NewReplacer("±", `\pm`, "i", `\,\mathrm{i}`).Replace(decimalExponent.ReplaceAllString(number, ` \cdot 10^{$1}`))
	return "$" + number + "$"
}

// latexComment holds text such as the user's set, where nothing needs escaping.
func latexComment(text string) string {
	var out strings.Builder
	ascii := strings.NewReplacer("⁻¹", "^{-1}", "²", "^2", "∪", "U", "…", "...", "Φ", "Phi", "−", "-")
	for line := range strings.Lines(text) {
		out.WriteString("% " + ascii.Replace(line))
	}
	return out.String()
}

// tabular sets blocks of rows between rules, and needs no package. The cells are LaTeX
// already. A row of one cell spans all columns.
func tabular(align string, blocks ...table) string {
	var out strings.Builder
	fmt.Fprintf(&out, "\\begin{tabular}{%s}\n\\hline\n", align)
	for _, block := range blocks {
		for _, row := range block {
			line := strings.Join(row, " & ")
			if len(row) == 1 {
				line = fmt.Sprintf(`\multicolumn{%d}{l}{%s}`, len(align), line)
			}
			out.WriteString(line + " \\\\\n")
		}
		out.WriteString("\\hline\n")
	}
	return out.String() + "\\end{tabular}\n"
}
