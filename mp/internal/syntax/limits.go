package syntax

import "mpwalsh/mp/internal/limits"

// The limits that the grammar shares with the arithmetic.
const (
	MaxDegree        = limits.MaxDegree
	MaxNesting       = limits.MaxNesting
	MaxExponent      = limits.MaxExponent
	MaxInputBytes    = limits.MaxInputBytes
	MaxExpandedBytes = limits.MaxExpandedBytes
)

const (
	maxSymbols     = 500_000   // a hundred for each term of the highest degree
	maxListSymbols = 1_000_000 // ten for each point
)

// LimitError names a limit.
func LimitError(format string, args ...any) error { return limits.Errorf(format, args...) }

// The errors for each limit.
var (
	ErrLimit      = limits.ErrLimit
	ErrDegree     = limits.ErrDegree
	ErrNesting    = limits.ErrNesting
	ErrExponent   = limits.ErrExponent
	ErrExpanded   = limits.ErrExpanded
	ErrListLength = LimitError("the list is too long; the degree may be at most 5,000, and there may be at most 1,024 intervals or 100,000 points")
	errSymbols    = LimitError("an expression may have at most 500,000 symbols")
	errInput      = LimitError("input may be at most 32 MiB")
)

// Size estimates an expansion.
type Size = limits.Size
