package output

import (
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"mpwalsh/mp/poly"
	"mpwalsh/verify/set"
)

var longDigits = regexp.MustCompile(`\d{41,}`)

// shorten joins parts, and leaves out the middle of a long list or a long number.
func shorten(parts []string, joint, summary string) string {
	const room = 420
	if len(strings.Join(parts, joint)) > room && len(parts) > 5 {
		parts = slices.Concat(parts[:2], []string{"…"}, parts[len(parts)-2:])
		summary = "  (" + summary + ")"
	} else {
		summary = ""
	}
	return longDigits.ReplaceAllStringFunc(strings.Join(parts, joint), func(digits string) string {
		return fmt.Sprintf("%s…[%d more digits]…%s", digits[:12], len(digits)-18, digits[len(digits)-6:])
	}) + summary
}

func polynomialText(p poly.Poly) string {
	return "P(z) = " + shorten(p.Terms(), " ", fmt.Sprintf("degree %d", p.Degree()))
}

// figureText leaves out the middle of a long list of vertices.
func figureText(f set.Figure) string {
	const room = 160
	text := f.String()
	path, isPath := f.(set.Path)
	if !isPath || len(text) <= room || len(path.Vertices) <= 5 {
		return text
	}
	parts := strings.Split(text, ", ") // no constant holds a comma
	return fmt.Sprintf("%s, %s, …[%d more vertices]…, %s", parts[0], parts[1], len(parts)-3, parts[len(parts)-1])
}

// Describe writes a set as it was understood, shortened if it is long.
func Describe(s set.Set) string {
	_, text := describe(s)
	return text
}

// describe also returns the words that lead to the text in a heading.
func describe(s set.Set) (lead, text string) {
	if p, isPreimage := s.Polynomial(); isPreimage {
		return "E = P⁻¹([-1,1]) for ", polynomialText(p)
	}
	var parts []string
	for _, shape := range s.Figures() {
		parts = append(parts, figureText(shape))
	}
	if parts != nil {
		return "", "E = " + shorten(parts, " ∪ ", Plural(len(parts), "shape"))
	}
	for _, v := range s.ExactIntervals() {
		parts = append(parts, fmt.Sprintf("[%v, %v]", v[0], v[1]))
	}
	return "", "E = " + shorten(parts, " ∪ ", Plural(len(parts), "interval"))
}

// Closest names the two shapes of set.Set.ClosestShapes.
func Closest(s set.Set, i, j int, distance *big.Float) string {
	name := func(k int) string {
		return fmt.Sprintf("shape %d, %.200s", k+1, shorten([]string{figureText(s.Figures()[k])}, "", ""))
	}
	apart := "which all but touch"
	if distance.Sign() > 0 {
		apart = "about " + distance.Text('g', 2) + " apart"
	}
	return fmt.Sprintf("the closest are %s, and %s, %s", name(i), name(j), apart)
}

// Heading returns the lines of text that say what set was understood.
func Heading(s set.Set) string { return heading(s).text("ll") }

// heading returns the lines that open every text about a set.
func heading(s set.Set) table {
	lead, text := describe(s)
	lines := table{{"Set", lead + text}}
	if closing, closed := s.Closing(); closed {
		lines.add("Closed", fmt.Sprintf("%s: P is the input divided by s = %v", Plural(closing.Closed, "gap"), poly.NewNumber(closing.Divisor, nil)))
	}
	return lines
}
