// Package read reads lists of numbers as people type them and as other programs print
// them: coefficients, intervals, shapes, points and claimed centers. docs/input.md has the rules.
//
// Every number is exact. Nothing is skipped but by one of those rules, and a text with two
// readings is refused. What had to be assumed is reported through [WithWarnings]. A refusal gives the line and column, and wraps a [*poly.SyntaxError].
package read

import (
	"cmp"
	"context"
	"errors"

	"mpwalsh/mp/internal/syntax"
	"mpwalsh/mp/poly"
)

// role is what a list is for.
type role uint8

const (
	coefficients role = iota
	intervals
	points
	claims
	shapes
)

// reader is the state for one text.
type reader struct {
	*syntax.Parser
	role role

	page  page
	notes notes
	marks marks
	// assumed holds a warning for each meaning that the text does not settle.
	assumed []error
	// reading says what the numbers were taken for. It is empty if their header or their wrapper says that.
	reading string
	// inside describes what stands directly within each opening bracket, or in each line, by
	// the index of the first token there.
	inside  []holds
	nesting int
	lenient int    // while positive, an entry that is no number is kept as a text
	stem    string // of the labels of entries, as the a of "a_1 ="

	entries, imaginaries int // read so far
}

// readList lays out a text as a table, and gives that to a function.
func readList[T any](ctx context.Context, text string, role role, use func(*reader, table) (T, error), agree func(T, T) bool) (T, error) {
	var first *reader // of the text; later ones read its commands
	result, err := syntax.Read(text, syntax.List, func(s syntax.Source) (result T, err error) {
		r := &reader{Parser: syntax.NewParser(ctx, s), role: role}
		first = cmp.Or(first, r)
		t, err := r.table()
		if err != nil {
			return result, err
		}
		if result, err = use(r, t); err == nil {
			r.doubt(t)
		}
		return result, err
	}, agree)
	if err == nil {
		warn(ctx, text, first.assumed)
	}
	return result, placed(text, err)
}

// refusal is a syntax error that names its line even if the text has only one.
type refusal struct{ cause *poly.SyntaxError }

func (r refusal) Error() string {
	return syntax.Describe(r.cause.Input, r.cause.Offset, r.cause.Err, true)
}
func (r refusal) Unwrap() error { return r.cause }

func placed(text string, err error) error {
	if cause := (*syntax.Error)(nil); errors.As(err, &cause) {
		return refusal{&poly.SyntaxError{Input: text, Offset: cause.Offset, Err: cause.Err}}
	}
	return err
}
