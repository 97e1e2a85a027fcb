package syntax

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Error is a cause, and the byte of the text at which it lies.
type Error struct {
	Offset int
	Err    error
}

func (e *Error) Error() string { return e.Err.Error() }
func (e *Error) Unwrap() error { return e.Err }

// Errorf returns an Error at a token.
func Errorf(at Token, format string, args ...any) error {
	return &Error{int(at.Start), fmt.Errorf(format, args...)}
}

// Describe names the place and the cause, and marks the place in an excerpt of the text.
// It leaves out the line of a text that has only one, unless withLine is set.
func Describe(text string, offset int, cause error, withLine bool) string {
	offset = min(max(offset, 0), len(text))
	before, after := text[:offset], text[offset:]
	line := strings.Count(before, "\n") + 1
	before = before[strings.LastIndexByte(before, '\n')+1:]
	after, _, _ = strings.Cut(after, "\n")
	place := fmt.Sprintf("column %d", utf8.RuneCountInString(before)+1)
	if withLine || strings.Contains(text, "\n") {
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
	return fmt.Sprintf("%s: %v\n  %s%s\n  %s^", place, cause, before, after, strings.Repeat(" ", utf8.RuneCountInString(before)))
}

func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return ' '
		}
		return r
	}, strings.ToValidUTF8(text, ""))
}

var (
	errNotFinite = errors.New("NaN and Inf are not numbers that can be certified; write the value that is meant")
	// ErrLeftOut refuses an ellipsis.
	ErrLeftOut = errors.New("an ellipsis stands for entries that were left out; give them all (in NumPy: p.tolist())")
	errLayout  = errors.New("this looks like a formula laid out in two dimensions, with exponents or fractions on lines " +
		"of their own; write it on one line, as in -z^2 + 3, or give its coefficients")
)

// Unexpected says why a token cannot stand where it does, and what to write.
func (s Source) Unexpected(i int) error {
	t := s.At(i)
	switch text := s.Of(t); {
	case t.Kind == End:
		return Errorf(t, "the expression ends where a number or a variable should follow")
	case t.isMark() || text == `\` || text == `\setminus` || text == "∖":
		return s.misplaced(t)
	case t.Kind == Ellipsis:
		return Errorf(t, "%w", ErrLeftOut)
	case t.Kind == Comma:
		return Errorf(t, "unexpected comma; the decimal mark is a point, and a list is not an expression")
	case text == "∞":
		return Errorf(t, "%w", errNotFinite)
	case text == "─":
		return Errorf(t, "%w", errLayout)
	case text == "±" || text == `\pm` || text == "/" && s.At(i-1).Is(Operator, "+") && s.At(i+1).Is(Operator, "-"):
		return Errorf(t, "a ball with a radius is no exact number; write its midpoint, or the two ends of an interval")
	case t.Is(Other, "#"):
		return Errorf(t, "the spreadsheet error %.20s stands in place of a number; mend that cell", text)
	case t.Is(Other, "/") && text == "//":
		return Errorf(t, `"//" is ambiguous here: it may divide or begin a comment; write p//q without spaces, or # for a comment`)
	case t.Is(Other, "/"):
		return Errorf(t, "this comment is never closed; end it with */")
	case t.Is(Other, "!"):
		return Errorf(t, `"!" begins no comment here, and files of MPSolve are not read; give the numbers alone, with comments after #`)
	case t.Is(Other, "%"):
		return Errorf(t, "unexpected character \"%%\"; write a percentage as a plain number")
	case t.Is(Other, "="):
		return Errorf(t, `unexpected "="; give the value alone, or after one name, as in "P(z) ="`)
	case t.Is(Other, "<>") || text == "≤" || text == "≥":
		return Errorf(t, "an inequality is not read; write an interval as [a, b]")
	case t.Is(Other, ":"):
		return Errorf(t, `unexpected ":"; write out a range such as 1:3, and an interval as [a, b]`)
	case t.Kind == Other:
		return Errorf(t, "unexpected character %q; remove it, or begin a comment with #", text)
	default:
		return Errorf(t, "unexpected %.30q; an operator or a separator may be missing before it", text)
	}
}
