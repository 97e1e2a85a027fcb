package poly

import (
	"errors"

	"mpwalsh/mp/internal/syntax"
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
func (e *SyntaxError) Error() string { return syntax.Describe(e.Input, e.Offset, e.Err, false) }

// placed gives an error of the grammar its text.
func placed(text string, err error) error {
	if cause := (*syntax.Error)(nil); errors.As(err, &cause) {
		return &SyntaxError{text, cause.Offset, cause.Err}
	}
	return err
}
