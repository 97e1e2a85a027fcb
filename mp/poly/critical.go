package poly

import (
	"context"
	"fmt"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
)

// CriticalPoint is a proved root of p′, for a polynomial p. It is immutable.
type CriticalPoint struct {
	Root
	p Poly
}

// CriticalPoints returns the distinct roots of p′, in the order of [Poly.Roots].
func (p Poly) CriticalPoints(ctx context.Context) ([]CriticalPoint, error) {
	roots, err := p.Derivative().Roots(ctx)
	if err != nil {
		return nil, err
	}
	points := make([]CriticalPoint, len(roots))
	for k, root := range roots {
		points[k] = CriticalPoint{root, p}
	}
	return points, nil
}

// Value contains p at the point, with a radius of at most about
// 2^-accuracy·max(1, |value|). It also returns the point as refined for that.
//
// Let x run from the center c to the root. In p′(x)/p′(c) = ∏ (x-z)/(c-z) over
// the critical points z, the root's own factors are at most 1. Each other z is
// farther than 2^roomExp from c, so its factor is at most 1+1/(4N). Hence
// |p′(x)| ≤ 2|p′(c)|, and the value is within 2·radius·|p′(c)| of p(c).
func (c CriticalPoint) Value(ctx context.Context, accuracy int) (ball.Complex, CriticalPoint, error) {
	switch {
	case c.factor == nil || c.p.Degree() != c.factor.whole.Degree()+1:
		return coarse.NaN(), c, errNoRoot
	case accuracy > maxAccuracy:
		return coarse.NaN(), c, errNotRefined
	}
	accuracy = max(accuracy, 0)
	r, p, slope := c.Root, c.p, c.factor.whole
	den, slopeDen := ball.New(p.denominator(), 0), ball.New(slope.denominator(), 0)
	goal := min(r.radius.Log2(), r.roomExp-accuracy/2)
	for range 64 {
		var err error
		if r, err = r.Refine(ctx, goal); err != nil {
			return ball.Complex{}, c, err
		}
		point := dyadicOf(r.center)
		value, err := p.numeratorTo(ctx, point, accuracy+2)
		if err != nil {
			return value, c, err
		}
		errExp := max(log2(value), den.Log2()) - accuracy - 2 // in units of 1/den
		low := ball.Prec(32)
		var spread ball.Ball
		if !r.radius.IsZero() {
			toNumerator := low.Mul(low.Quo(den, slopeDen), r.radius.Ldexp(1))
			spread = low.Mul(coarse.Abs(slope.numeratorAt(point, errExp-toNumerator.Log2()-4)), toNumerator)
		}
		if excess := spread.Log2() - errExp; excess > 0 {
			goal = r.radius.Log2() - excess/2 - 4
			continue
		}
		if value.Re = value.Re.Widen(spread); !r.IsReal() || !p.IsReal() {
			value.Im = value.Im.Widen(spread)
		}
		work := ball.Prec(accuracy + 8)
		return ball.Complex{Re: work.Quo(value.Re, den), Im: work.Quo(value.Im, den)}, CriticalPoint{r, p}, nil
	}
	return ball.Complex{}, c, fmt.Errorf("%w: a critical value could not be enclosed", loop.ErrPrecision)
}
