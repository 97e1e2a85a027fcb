// Package rootguess approximates the roots of a square-free polynomial. Nothing here is
// trusted: package poly proves or rejects what it finds.
package rootguess

import (
	"context"

	"mpwalsh/mp/ball"
)

// Polynomial is square-free, of positive degree, with Gaussian integers as coefficients.
type Polynomial struct {
	// Terms are the exact coefficients, lowest degree first. The last is positive.
	Terms []ball.Complex
	// Real says that all of them are real.
	Real bool
	// Mean and Variance enclose those of the roots.
	Mean, Variance func() ball.Complex
	// Value evaluates at z, with an error of about 2^errExp.
	Value func(z ball.Complex, errExp int) ball.Complex
	// Derivatives returns the first count of p(z), p′(z) and p″(z), each to about that many bits.
	Derivatives func(ctx context.Context, z ball.Complex, count, accuracy int) ([]ball.Complex, error)
}

func (p Polynomial) degree() int { return len(p.Terms) - 1 }

// Roots returns exact points near all roots of p, or nil if it
// fails. Later attempts are stricter, and start elsewhere.
func Roots(ctx context.Context, p Polynomial, attempt int) ([]ball.Complex, error) {
	if attempt == 0 {
		if roots := floatRoots(ctx, p); roots != nil {
			return roots, nil
		}
	}
	f, err := newFinder(ctx, p, attempt)
	if err != nil {
		return nil, err
	}
	if attempt == 0 {
		if roots := f.evenRoots(ctx); roots != nil {
			return roots, nil
		}
	}
	return f.findAll(ctx)
}
