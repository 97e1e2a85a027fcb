package poly

import (
	"errors"
	"fmt"
)

// The limits on the description of a polynomial.
const (
	MaxDegree        = 5000
	MaxNesting       = 200
	MaxExponent      = 100_000 // of a decimal number, in size
	MaxInputBytes    = 32 << 20
	MaxExpandedBytes = 256 << 20
)

// maxNumberBits admits any integer that fits in the input, but not 9^9^9.
const maxNumberBits = 1 << 27

// maxSymbols admits a hundred for each term of the highest degree.
const maxSymbols = 500_000

// ErrLimit is wrapped by every error about input past a limit.
var ErrLimit = errors.New("past a limit")

func limitError(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrLimit, fmt.Sprintf(format, args...))
}

var (
	errDegree   = limitError("the degree may be at most 5,000")
	errNesting  = limitError("nesting may be at most 200 deep")
	errExponent = limitError("decimal exponents may reach ±100,000")
	errSymbols  = limitError("an expression may have at most 500,000 symbols")
	errInput    = limitError("input may be at most 32 MiB")
	errExpanded = limitError("the expanded polynomial may take at most 256 MiB, and one number in it 16 MiB")
)

// size estimates an expansion: its degree, and log2 of the 1-norm of its
// integer numerator and of its common denominator.
type size struct{ degree, top, bottom float64 }

func (s size) check() error {
	switch bits := max(s.top, s.bottom); {
	case s.degree > MaxDegree:
		return errDegree
	case !(bits <= maxNumberBits && (s.degree+1)*s.top+s.bottom <= 8*MaxExpandedBytes):
		return errExpanded
	}
	return nil
}

func (s size) times(t size) size {
	return size{s.degree + t.degree, s.top + t.top, s.bottom + t.bottom}
}

func (s size) power(n float64) size { return size{s.degree * n, s.top * n, s.bottom * n} }

// plus takes the larger denominator for the common one, which is right for
// decimals. Expansion checks the true size again.
func (s size) plus(t size) size {
	bottom := max(s.bottom, t.bottom)
	return size{max(s.degree, t.degree), max(s.top-s.bottom, t.top-t.bottom) + bottom, bottom}
}

// chebyshev uses that the 1-norm of T_n is below 2^(1.28n).
func (s size) chebyshev(n float64) size {
	return size{s.degree, max(s.top, s.bottom) + 1.28, s.bottom}.power(n)
}
