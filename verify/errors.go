package verify

import (
	"errors"
	"fmt"

	"mpwalsh/mp/loop"
	"mpwalsh/mp/poly"
	"mpwalsh/verify/internal/proved/conformal"
)

// MaxDigits is the most digits that may be asked for.
const MaxDigits = 100_000

// Test for these with errors.Is.
var (
	// ErrUnsupported is a valid set that cannot be handled. Every set of package set can be.
	ErrUnsupported = errors.New("this set is not supported")
	// ErrUnproved means that the highest precision allowed gave no proof.
	ErrUnproved = loop.ErrPrecision
	// ErrLimit is input past a limit.
	ErrLimit = poly.ErrLimit
	// ErrInside is a point of E, or of L for the inverse map.
	ErrInside = conformal.ErrInside
	// ErrFormat is a file that is not a whole certificate of a known format.
	ErrFormat = errors.New("not a readable certificate")
)

// Mismatch is the error for a certificate that is proved wrong.
type Mismatch struct {
	Field  string // as in "components[2].center.re", counted from 0
	Reason string
}

func (m *Mismatch) Error() string { return m.Field + ": " + m.Reason }

func mismatch(field, format string, args ...any) error {
	return &Mismatch{field, fmt.Sprintf(format, args...)}
}

func checkDigits(digits int) error {
	switch {
	case digits < 1:
		return errors.New("the number of digits must be at least 1")
	case digits > MaxDigits:
		return fmt.Errorf("%w: there may be at most 100,000 digits", ErrLimit)
	}
	return nil
}
