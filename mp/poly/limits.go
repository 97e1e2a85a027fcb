package poly

import "mpwalsh/mp/internal/syntax"

// The limits on the description of a polynomial.
const (
	MaxDegree        = syntax.MaxDegree        // 5,000
	MaxNesting       = syntax.MaxNesting       // 200
	MaxExponent      = syntax.MaxExponent      // of a decimal number, in size: 100,000
	MaxInputBytes    = syntax.MaxInputBytes    // 32 MiB
	MaxExpandedBytes = syntax.MaxExpandedBytes // 256 MiB
)

// ErrLimit is wrapped by every error about input past a limit.
var ErrLimit = syntax.ErrLimit
