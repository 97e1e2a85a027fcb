package verify

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/stored"
)

// isConstant reports whether stored text is an expression, and not a plain number. It goes by the
// text, so that the format of a file does not depend on which equalities a release knows.
func isConstant(text string) bool { return strings.Contains(text, "(") || strings.Contains(text, "pi") }

// readPoint reads a stored number or constant.
func readPoint(ctx context.Context, field, text string) (exact.Complex, error) {
	if !isConstant(text) {
		z, err := readNumber(field, text)
		return exact.FromNumber(z), err
	}
	z, err := stored.Constant(ctx, text)
	switch {
	case err == nil || ctx.Err() != nil:
		return z, ctx.Err()
	case errors.Is(err, ErrUnproved):
		return z, fmt.Errorf("%s: %w", field, err)
	}
	return z, fmt.Errorf("%w: %s: %w", ErrFormat, field, err)
}

// constant returns the value of x, to about that many bits.
func constant(x exact.Real, bits int) value {
	if r, isRational := x.Rat(); isRational {
		return exactly(r)
	}
	enclosure := x.Ball(ball.Prec(bits))
	return value{ball: enclosure, nonzero: enclosure.Sign() != 0}
}

func visitConstant(v visitor, field string, slot *Point, z exact.Complex, bits int) {
	visitPoint(v, field, slot, constant(z.Re, bits), constant(z.Im, bits))
}

// roundConstant returns the float64 of x, by the rule for ties, and whether the two are equal.
func (d *derivation) roundConstant(ctx context.Context, x exact.Real) (rounded float64, isExact bool, err error) {
	err = loop.Refine(ctx, 128, d.PrecisionLimit(128), func(bits int) error {
		n := constant(x, bits).nearest(d.tieBits())
		if rounded = n.byRule; n.missing > 0 {
			return loop.More(n.missing, fmt.Sprintf("the float64 of %.60s is not known", x))
		}
		return nil
	})
	if r := new(big.Rat).SetFloat64(rounded); err == nil && r != nil {
		order, err := x.Cmp(ctx, exact.Rat(r))
		return rounded, order == 0, err
	}
	return rounded, false, err
}
