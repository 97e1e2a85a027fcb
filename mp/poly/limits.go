package poly

import "mpwalsh/mp/internal/limits"

// The limits on the description of a polynomial.
const (
	MaxDegree        = limits.MaxDegree        // 5,000
	MaxNesting       = limits.MaxNesting       // 200
	MaxExponent      = limits.MaxExponent      // of a decimal number, in size: 100,000
	MaxInputBytes    = limits.MaxInputBytes    // 32 MiB
	MaxExpandedBytes = limits.MaxExpandedBytes // 256 MiB
)

// ErrLimit is wrapped by every error about input past a limit.
var ErrLimit = limits.ErrLimit
