// Package limits holds the limits on polynomials and numbers, which bind the arithmetic and
// the parsers alike.
package limits

import (
	"errors"
	"fmt"
)

// The limits that package poly publishes.
const (
	MaxDegree        = 5000
	MaxNesting       = 200
	MaxExponent      = 100_000
	MaxInputBytes    = 32 << 20
	MaxExpandedBytes = 256 << 20
)

// MaxNumberBits admits any integer that fits in the input, but not 9^9^9.
const MaxNumberBits = 1 << 27

// ErrLimit is wrapped by every error about input past a limit.
var ErrLimit = errors.New("past a limit")

// Errorf names a limit.
func Errorf(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrLimit, fmt.Sprintf(format, args...))
}

// The errors for each limit.
var (
	ErrDegree   = Errorf("the degree may be at most 5,000")
	ErrNesting  = Errorf("nesting may be at most 200 deep")
	ErrExponent = Errorf("decimal exponents may reach ±100,000")
	ErrExpanded = Errorf("the expanded polynomial may take at most 256 MiB, and one number in it 16 MiB")
)

// Size estimates an expansion: its degree, and log2 of the 1-norm of its
// integer numerator and of its common denominator.
type Size struct{ Degree, Top, Bottom float64 }

// Check returns the error for a size past the limits.
func (s Size) Check() error {
	switch bits := max(s.Top, s.Bottom); {
	case s.Degree > MaxDegree:
		return ErrDegree
	case !(bits <= MaxNumberBits && (s.Degree+1)*s.Top+s.Bottom <= 8*MaxExpandedBytes):
		return ErrExpanded
	}
	return nil
}

// Times is the size of a product.
func (s Size) Times(t Size) Size {
	return Size{s.Degree + t.Degree, s.Top + t.Top, s.Bottom + t.Bottom}
}

// Power is the size of an n-th power.
func (s Size) Power(n float64) Size { return Size{s.Degree * n, s.Top * n, s.Bottom * n} }

// Plus is the size of a sum. It takes the larger denominator for the common one, which is right for
// decimals. Expansion checks the true size again.
func (s Size) Plus(t Size) Size {
	bottom := max(s.Bottom, t.Bottom)
	return Size{max(s.Degree, t.Degree), max(s.Top-s.Bottom, t.Top-t.Bottom) + bottom, bottom}
}

// Chebyshev is the size of T_n of an argument. The 1-norm of T_n is below 2^(1.28n).
func (s Size) Chebyshev(n float64) Size {
	return Size{s.Degree, max(s.Top, s.Bottom) + 1.28, s.Bottom}.Power(n)
}
