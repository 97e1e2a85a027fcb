package poly

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// SyntaxError says where and why an expression was refused.
type SyntaxError struct {
	Input  string
	Offset int // in bytes
	Err    error
}

// Unwrap returns the cause, which may wrap [ErrLimit].
func (e *SyntaxError) Unwrap() error { return e.Err }

// Error names the cause, and marks the place in an excerpt of the input.
func (e *SyntaxError) Error() string {
	offset := min(max(e.Offset, 0), len(e.Input))
	before, after := e.Input[:offset], e.Input[offset:]
	line := strings.Count(before, "\n") + 1
	before = before[strings.LastIndexByte(before, '\n')+1:]
	after, _, _ = strings.Cut(after, "\n")
	place := fmt.Sprintf("column %d", utf8.RuneCountInString(before)+1)
	if strings.Contains(strings.TrimSpace(e.Input), "\n") {
		place = fmt.Sprintf("line %d, %s", line, place)
	}
	const context = 40
	if len(before) > context {
		before = "…" + before[len(before)-context:]
	}
	if len(after) > context {
		after = after[:context] + "…"
	}
	before, after = printable(before), printable(after)
	return fmt.Sprintf("%s: %v\n  %s%s\n  %s^", place, e.Err, before, after, strings.Repeat(" ", utf8.RuneCountInString(before)))
}

func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return ' '
		}
		return r
	}, strings.ToValidUTF8(text, ""))
}
