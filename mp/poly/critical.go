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
	p, derivative Poly
	// sizeExp is about log2 of max(1, |value|) times the denominator of p, and 0 until that is known.
	sizeExp int
}

// CriticalPoints returns the distinct roots of p′, in the order of [Poly.Roots].
func (p Poly) CriticalPoints(ctx context.Context) ([]CriticalPoint, error) {
	derivative := p.Derivative()
	roots, err := derivative.Roots(ctx)
	if err != nil {
		return nil, err
	}
	points := make([]CriticalPoint, len(roots))
	for k, root := range roots {
		points[k] = CriticalPoint{Root: root, p: p, derivative: derivative}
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
	case c.factor == nil || !c.derivative.Equal(c.factor.whole): // a caller can replace Root
		return coarse.NaN(), c, errNoRoot
	case accuracy > maxAccuracy:
		return coarse.NaN(), c, errNotRefined
	}
	accuracy = max(accuracy, 0)
	r, p := c.Root, c.p
	den := ball.New(p.denominator(), 0)
	goal := min(r.radius.Log2(), r.roomExp-accuracy/2)
	for range 64 {
		var err error
		if r, err = r.Refine(ctx, goal); err != nil {
			return ball.Complex{}, c, err
		}
		point := dyadicOf(r.center)
		var value ball.Complex
		if c.sizeExp == 0 {
			if value, err = p.numeratorTo(ctx, point, accuracy+2); err != nil {
				return value, c, err
			}
		}
		errExp := max(c.sizeExp, log2(value), den.Log2()) - accuracy - 2 // in units of 1/den
		spread := r.spread(point, den, errExp)
		if excess := spread.Log2() - errExp; excess > 0 {
			goal = r.radius.Log2() - excess/2 - 4
			continue
		}
		if c.sizeExp != 0 {
			if value = p.numeratorAt(point, errExp-2); !coarse.Finite(value) {
				break
			}
		}
		if value.Re = value.Re.Widen(spread); !r.IsReal() || !p.IsReal() {
			value.Im = value.Im.Widen(spread)
		}
		sizeExp := max(coarse.Abs(value).AbsLower().Log2()-1, den.Log2())
		work := ball.Prec(accuracy + 8)
		return ball.Complex{Re: work.Quo(value.Re, den), Im: work.Quo(value.Im, den)}, CriticalPoint{r, p, c.derivative, sizeExp}, nil
	}
	return ball.Complex{}, c, fmt.Errorf("%w: a critical value could not be enclosed", loop.ErrPrecision)
}

// spread contains 2·radius·|q(center)|·scale, for the whole polynomial q. Evaluating q adds
// about 2^(errExp-4). That is not needed if q is a multiple of the root's own factor.
func (r Root) spread(center dyadic, scale ball.Ball, errExp int) ball.Ball {
	if r.radius.IsZero() {
		return ball.Ball{}
	}
	const low = ball.Prec(32)
	q := r.factor.whole
	scale = low.Mul(low.Quo(scale, ball.New(q.denominator(), 0)), r.radius.Ldexp(1))
	if q.Degree() != r.factor.Degree() {
		return low.Mul(coarse.Abs(q.numeratorAt(center, errExp-scale.Log2()-4)), scale)
	}
	lead := func(p Poly) ball.Ball {
		term := p.terms[p.Degree()]
		return coarse.Abs(ball.Complex{Re: ball.New(term.re, 0), Im: ball.New(term.im, 0)})
	}
	return low.Mul(low.Mul(r.height, low.Quo(lead(q), lead(r.factor.Poly))), scale)
}
