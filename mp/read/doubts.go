package read

import (
	"slices"
	"strings"

	"mpwalsh/mp/internal/syntax"
)

// Words above the numbers may change what those mean. Unless they are understood, the user is told how the numbers were read.

// loneNames are the headers of one column that say no more than the flag does.
var loneNames = map[role]string{coefficients: coefficientNames, intervals: "endpoint endpoints ends value values x", points: pointNames + " re real x", claims: pointNames + " re real x"}

// doubt notes each title, header and command that has not settled the reading of an accepted table.
func (r *reader) doubt(t table) {
	header, reading := names(t.header), r.reading
	if reading == "" {
		reading = "their header or wrapper says"
	}
	isUnderstood := r.reading == "" && t.meaning == nil || r.role == coefficients && (isPowers(header) || allKnown(t.header) && len(header) > 1) ||
		len(header) == 1 && isOneOf(header[0], loneNames[r.role]) || len(header) == 2 && isOneOf(header[0], indexNames) && isOneOf(header[1], loneNames[r.role])
	for _, title := range r.page.titles {
		if len(header) == 0 || title.End <= t.header[0].at.Start || !isUnderstood && len(header) == 1 {
			r.assume(title, "this line was read as a title, and the numbers as %s", reading)
		}
	}
	if len(header) > 1 && !isUnderstood {
		r.assume(t.header[0].at, "the columns %.80q were read as %s", strings.Join(header, ","), reading)
	}
	if cells := r.page.commentCells; header == nil && r.reading != "" && mayBeHeader(names(cells), len(t.rows[0])) {
		r.assume(cells[0].at, "the columns %.80q were read as %s", strings.Join(names(cells), ","), reading)
	}
	for _, command := range r.page.commands {
		if r.reading != "" {
			r.assume(command, "this command is not understood, and its result was read as %s", reading)
		}
	}
}

// mayBeHeader tells the names of columns from a few words of a sentence.
func mayBeHeader(words []string, width int) bool {
	if len(words) != width || width < 2 {
		return width == 2 && slices.ContainsFunc(words, func(word string) bool { return len(word) > 2 && isOneOf(word, middleNames+" "+lengthNames) })
	}
	return !slices.ContainsFunc(words, func(word string) bool { return len(word) > 5 }) || slices.ContainsFunc(words, func(word string) bool {
		return isColumnName(word) || strings.ContainsAny(word, "0123456789_")
	})
}

// heedCommand takes what follows a prompt. It is understood if it only shows a variable, or if all its words are those of
// a list, which must then agree with the result.
func (r *reader) heedCommand(at syntax.Token, isBelow bool) {
	s, err := r.Inside(syntax.Token{Start: at.Start - 1, End: at.End + 1}, syntax.List)
	if err != nil || s.At(s.Solid(0)).Kind == syntax.End {
		return
	}
	start := s.Solid(0)
	if isBelow && strings.ContainsAny(r.Of(at), "0123456789") {
		r.assume(at, "this line was read as a command, and its numbers were left out")
		return
	}
	if after, _, _ := r.Over(s).AfterAssignment(start); after >= 0 {
		start = after
	}
	if shows().MatchString(s.Text[s.At(start).Start:at.End]) {
		return
	}
	isList := true
	for i := start; i < len(s.Tokens); i++ {
		name, past := s.Name(i)
		if name == "" {
			continue
		}
		if _, holds := containers[name]; !holds && !syntax.IsNumberType(name) && !syntax.IsValueName(name) {
			isList = false
		}
		if r.role == coefficients && i == s.Solid(start) && isOneOf(name, rootFinders) {
			r.notes.refuse(at, "this command gives roots, not coefficients; give those, or write a product as in 2(z-1)(z+3)")
		}
		i = past - 1
	}
	if !isList {
		r.page.commands = append(r.page.commands, at)
	}
}

const rootFinders = "roots polyroots polroots polyroot nroots chebroots eig eigvals solve nsolve fsolve vpasolve allroots"

// shows matches a command that prints a variable, or sets how to.
var shows = pattern(`^\s*(\w+|(print|println|disp|display|show)\(\w+\)|format( \w+)*)\s*[;,]?\s*(#.*|%.*)?$`)

// holdsData matches a title with a range, or one without "=" that has a pair in brackets, or two numbers with a sign or decimals.
var holdsData = pattern(`(^|[^\w.=])[-−+]?\d[\d.]*\s+(to|through|bis)\s+[-−+]?\d|^[^=]*[\[(]\s*[-−+]?[\d.]+\s*[,;]\s*[-−+]?[\d.]+\s*[\])][^=]*$|^(?:[^=]*?[\s(\[,;:](?:[-−]\d[\d.]*|\d+\.\d+)\b){2}(?:[^=.][^=]*)?$`)

// mayBeDecimals reports whether lines of two whole numbers could as well be one column with decimal commas.
func (r *reader) mayBeDecimals(v commaSurvey) bool {
	return !found(v.loose) && !found(v.point) && !v.spaced && !v.bare && v.lines > 0 && (r.role != intervals || v.lines%2 == 1)
}
