package preimage

import (
	"cmp"
	"context"
	"fmt"
	"math/big"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/analysis"
)

func (e *Exterior) Contains(ctx context.Context, z exact.Complex) (bool, error) {
	p := e.hornerPrec(64)
	number, isRational := z.Number()
	if !isRational {
		p += ball.Prec(256 + 2*max(z.Re.Bits(), z.Im.Bits()))
	}
	switch rough := e.polynomial.Enclose(p, z.Ball(p)); {
	case rough.Im.Sign() != 0 || p.Int(1).Less(rough.Re.Abs()):
		return false, nil
	case isRational:
		value, err := e.polynomial.At(ctx, number)
		return value.IsReal() && value.Norm().Cmp(big.NewRat(1, 1)) <= 0, err
	case e.polynomial.IsReal() && z.Im.IsZero() && rough.Re.Abs().Less(p.Int(1)):
		return true, nil
	}
	return e.containsConstant(ctx, z)
}

// containsConstant evaluates P exactly, by Horner's rule.
func (e *Exterior) containsConstant(ctx context.Context, z exact.Complex) (bool, error) {
	var re, im exact.Real
	for k := e.polynomial.Degree(); k >= 0; k-- {
		c := exact.FromNumber(e.polynomial.Coefficient(k))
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

func (e *Set) DiscContains(ctx context.Context, w exact.Complex) bool {
	if e.Components != 1 {
		return false
	}
	offset, radius := e.Offset(w), exact.Rat(e.Capacity)
	norm := offset.Re.Mul(offset.Re).Add(offset.Im.Mul(offset.Im))
	if e.Capacity != nil {
		order, err := norm.Cmp(ctx, radius.Mul(radius))
		return err == nil && order <= 0
	}
	// On the edge, |w-μ|^(2n)·4|p_n|² = 1.
	n, lead := big.NewInt(int64(e.p.Degree())), new(big.Rat).Mul(e.p.Lead().Norm(), big.NewRat(4, 1))
	if norm, isRational := norm.Rat(); isRational {
		isPower := func(base, power *big.Int) bool {
			return int64(base.BitLen()-1)*n.Int64() < int64(power.BitLen()) && new(big.Int).Exp(base, n, nil).Cmp(power) == 0
		}
		return isPower(norm.Num(), lead.Denom()) && isPower(norm.Denom(), lead.Num())
	}
	square, err := exact.Rat(lead).Pow(ctx, big.NewRat(-1, n.Int64()))
	return err == nil && analysis.AreEqual(ctx, norm, square)
}
