package set

import (
	"context"

	"mpwalsh/mp/read"
)

// ParseIntervals returns the union of a list of intervals, such as "[-1, -sqrt(2)/2] [0.1, 1]".
// It reads what the flag --intervals does; see [read.Intervals].
func ParseIntervals(ctx context.Context, list string) (Set, error) {
	intervals, err := read.Intervals(ctx, list)
	if err != nil {
		return Set{}, err
	}
	return UnionOf(ctx, intervals...)
}

// ParseCoefficients returns the pre-image under the polynomial with a list of coefficients.
// It reads what the flag --coeffs does; see [read.Coefficients].
func ParseCoefficients(ctx context.Context, list string, order read.Order, basis read.Basis) (Set, error) {
	typed, err := read.Coefficients(ctx, list, order, basis)
	if err != nil {
		return Set{}, err
	}
	return Typed(typed)
}
