package plots

import (
	"regexp"
	"strings"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// joint stands between two terms, intervals, shapes or values.
var joint = regexp.MustCompile(` [-+U] |, `)

// fitText shrinks a line a little, and then leaves out whole parts of its end.
func fitText(line string, size, room vg.Length) (string, text.Style) {
	line = strings.NewReplacer("∪", "U", "…", "...").Replace(line) // PDF text must be ASCII
	style := textStyle(size)
	for style.Font.Size > 9 && style.Width(line) > room {
		style.Font.Size--
	}
	if style.Width(line) <= room {
		return line, style
	}
	inside, outside := "...", ""
	for _, at := range joint.FindAllStringIndex(line, -1) {
		cut := line[:at[1]] + "..."
		if style.Width(cut) > room {
			break
		}
		if inside = cut; strings.Count(cut, "(")+strings.Count(cut, "[") == strings.Count(cut, ")")+strings.Count(cut, "]") {
			outside = cut
		}
	}
	if outside == "" {
		return inside, style
	}
	return outside, style
}
