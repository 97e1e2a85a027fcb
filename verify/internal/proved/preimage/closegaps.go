package preimage

import (
	"context"
	"fmt"
	"math/big"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/mp/poly"
)

// ClosingDivisor returns the s for which P/s has lost the gaps whose real critical
// value has 1 < |v| ≤ 1+tolerance, and how many critical points those are. With V
// the largest such |v|, s is the shortest decimal, and the least of those, with
// V < s ≤ 2V-1 that closes no other gap. It is 1 if there is none to close.
func ClosingDivisor(ctx context.Context, p poly.Poly, tolerance *big.Rat) (divisor *big.Rat, closed int, err error) {
	one := big.NewRat(1, 1)
	c, err := newCritical(ctx, p)
	if err != nil {
		return nil, 0, err
	}
	before, err := c.locate(ctx, one)
	if err != nil {
		return nil, 0, err
	}
	wanted, err := c.locate(ctx, new(big.Rat).Add(one, tolerance))
	if err != nil {
		return nil, 0, err
	}
	var closing []int
	for i := range before {
		if before[i] == outside && wanted[i] != outside {
			closing = append(closing, i)
		}
	}
	if closing == nil {
		return one, 0, nil
	}
	for unit, last := c.coarsestUnit(closing), -loop.MaxBits/4; unit > last; unit-- {
		if divisor, err = c.divisorEndingAt(ctx, unit, closing, wanted); divisor != nil || err != nil {
			return divisor, len(closing), err
		}
	}
	return nil, 0, fmt.Errorf("%w: no divisor separates the gaps to close from the others", loop.ErrPrecision)
}

// largest contains V.
func (c *critical) largest(closing []int) ball.Ball {
	sizes := make([]ball.Ball, len(closing))
	for k, i := range closing {
		sizes[k] = c.values[i].Re.Abs()
	}
	return extreme(sizes, 1)
}

// coarsestUnit returns a decimal place at or above the last digit of s: that of
// V's first digit, or one above 2(V-1) if that is lower.
func (c *critical) coarsestUnit(closing []int) int {
	decade := func(x ball.Ball) int {
		mid, _, _ := x.AbsUpper().Outward(12)
		return mid.Decade()
	}
	v := c.largest(closing)
	return min(decade(v), decade(ball.Prec(32).Sub(v, ball.Pow2(0)).Ldexp(1))+1)
}

// divisorEndingAt returns the least multiple of 10^unit above V if it meets the
// other conditions, and else nil. No greater multiple could meet them.
func (c *critical) divisorEndingAt(ctx context.Context, unit int, closing []int, wanted []place) (*big.Rat, error) {
	step := ball.NewDecimal(big.NewInt(1), unit)
	bits := max(c.largest(closing).Log2(), 0) + ball.DigitBits(max(-unit, 0)) + 16
	if err := c.sharpen(ctx, bits); err != nil {
		return nil, err
	}
	p := ball.Prec(bits)
	// V/step is known to far better than 1, so the multiple is one of three.
	multiple := p.Quo(c.largest(closing), p.Decimal(step)).Floor()
	for range 3 {
		s := ball.NewDecimal(multiple, unit).Rat()
		multiple = new(big.Int).Add(multiple, big.NewInt(1))
		if s.Cmp(big.NewRat(1, 1)) <= 0 {
			continue
		}
		after, err := c.locate(ctx, s)
		if err != nil {
			return nil, err
		}
		if !allInside(after, closing) {
			continue
		}
		for i := range after {
			if wanted[i] == outside && after[i] != outside {
				return nil, nil
			}
		}
		// s ≤ 2V-1 unless all the values lie strictly below (s+1)/2.
		half := new(big.Rat).Add(s, big.NewRat(1, 1))
		if after, err = c.locate(ctx, half.Mul(half, big.NewRat(1, 2))); err != nil || allInside(after, closing) {
			return nil, err
		}
		return s, nil
	}
	return nil, nil
}

func allInside(places []place, chosen []int) bool {
	for _, i := range chosen {
		if places[i] != inside {
			return false
		}
	}
	return true
}
