package analysis

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/mp/loop"
)

// areEqual reports whether x = y is proved.
func areEqual(ctx context.Context, x, y exact.Real) bool {
	order, err := x.Cmp(ctx, y)
	return err == nil && order == 0
}

// settle returns the candidate that x is proved to equal, or else x.
func settle(ctx context.Context, x exact.Real, candidates ...*big.Rat) exact.Real {
	for _, c := range candidates {
		if areEqual(ctx, x, exact.Rat(c)) {
			return exact.Rat(c)
		}
	}
	return x
}

// Settle returns z, with a part in rational form if it is proved to be 0 or that of the origin.
func (s *Shape) Settle(ctx context.Context, z exact.Complex) exact.Complex {
	zero := new(big.Rat)
	return exact.Complex{Re: settle(ctx, z.Re, zero, s.Origin.Re()), Im: settle(ctx, z.Im, zero, s.Origin.Im())}
}

// Offset returns z-Origin.
func (s *Shape) Offset(z exact.Complex) exact.Complex {
	origin := exact.FromNumber(s.Origin)
	return exact.Complex{Re: z.Re.Sub(origin.Re), Im: z.Im.Sub(origin.Im)}
}

func (e *intervals) Contains(ctx context.Context, z exact.Complex) (bool, error) {
	side, err := z.Im.Cmp(ctx, exact.Real{})
	if side != 0 || err != nil {
		return false, err
	}
	below, onEnd := slices.BinarySearchFunc(e.shape.Ends, z.Re, func(end, x exact.Real) (order int) {
		if err == nil {
			order, err = end.Cmp(ctx, x)
		}
		return order
	})
	return err == nil && (onEnd || below%2 == 1), err
}

func (e *preimage) Contains(ctx context.Context, z exact.Complex) (bool, error) {
	p := ball.Prec(64 + bitCount(int64(2+e.shape.originBits())*int64(e.p.Degree())))
	number, isRational := z.Number()
	if !isRational {
		p += ball.Prec(256 + 2*max(z.Re.Bits(), z.Im.Bits()))
	}
	switch rough := e.p.Enclose(p, z.Ball(p)); {
	case rough.Im.Sign() != 0 || p.Int(1).Less(rough.Re.Abs()):
		return false, nil
	case isRational:
		value, err := e.p.At(ctx, number)
		return value.IsReal() && value.Norm().Cmp(big.NewRat(1, 1)) <= 0, err
	case e.p.IsReal() && z.Im.IsZero() && rough.Re.Abs().Less(p.Int(1)):
		return true, nil
	}
	return e.containsConstant(ctx, z)
}

// containsConstant evaluates P exactly, by Horner's rule.
func (e *preimage) containsConstant(ctx context.Context, z exact.Complex) (bool, error) {
	var re, im exact.Real
	for k := e.p.Degree(); k >= 0; k-- {
		c := exact.FromNumber(e.p.Coefficient(k))
		re, im = re.Mul(z.Re).Sub(im.Mul(z.Im)).Add(c.Re), re.Mul(z.Im).Add(im.Mul(z.Re)).Add(c.Im)
		if cmp.Or(re.Err(), im.Err()) != nil {
			return false, fmt.Errorf("%w: the point %.60s cannot be told from the set, and P is too large to evaluate there exactly", loop.ErrPrecision, z)
		} else if err := ctx.Err(); err != nil {
			return false, err
		}
	}
	one := exact.Rat(big.NewRat(1, 1))
	side, sideErr := im.Cmp(ctx, exact.Real{})
	low, lowErr := re.Cmp(ctx, one.Neg())
	high, highErr := re.Cmp(ctx, one)
	if side != 0 || low < 0 || high > 0 { // an undecided one is 0
		return false, nil
	}
	if err := cmp.Or(sideErr, lowErr, highErr); err != nil {
		return false, fmt.Errorf("the point %.60s cannot be told from the set: %w", z, err)
	}
	return true, nil
}

// DiscContains reports whether an exact argument puts w in the lemniscate of a connected set.
// That is a disc, and no ball can show that a point is on its edge.
func (s *Shape) DiscContains(ctx context.Context, w exact.Complex) bool {
	if s.Components != 1 {
		return false
	}
	if s.Figures != nil {
		return discContains(ctx, s.Figures[0], w)
	}
	offset, radius := s.Offset(w), exact.Rat(s.Capacity)
	if s.Ends != nil {
		offset.Re = w.Re.Sub(s.Ends[0].Add(s.Ends[1]).Mul(exact.Rat(big.NewRat(1, 2))))
		radius = s.Ends[1].Sub(s.Ends[0]).Mul(exact.Rat(big.NewRat(1, 4)))
	}
	norm := offset.Re.Mul(offset.Re).Add(offset.Im.Mul(offset.Im))
	if s.Ends != nil || s.Capacity != nil {
		order, err := norm.Cmp(ctx, radius.Mul(radius))
		return err == nil && order <= 0
	}
	// On the edge, |w-μ|^(2n)·4|p_n|² = 1.
	n, lead := big.NewInt(int64(s.Poly.Degree())), new(big.Rat).Mul(s.Poly.Lead().Norm(), big.NewRat(4, 1))
	if norm, isRational := norm.Rat(); isRational {
		isPower := func(base, power *big.Int) bool {
			return int64(base.BitLen()-1)*n.Int64() < int64(power.BitLen()) && new(big.Int).Exp(base, n, nil).Cmp(power) == 0
		}
		return isPower(norm.Num(), lead.Denom()) && isPower(norm.Denom(), lead.Num())
	}
	square, err := exact.Rat(lead).Pow(ctx, big.NewRat(-1, n.Int64()))
	return err == nil && areEqual(ctx, norm, square)
}
