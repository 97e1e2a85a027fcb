package exact

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
)

// Exp returns e^x.
func (x Real) Exp(ctx context.Context) (Real, error) {
	z := rational(one)
	for _, t := range x.terms {
		if err := cmp.Or(z.err, ctx.Err()); err != nil {
			return Real{err: err}, err
		}
		if a := t.loneAtom(); a != nil && a.kind == logarithm && isLowOrder(t.coefficient) {
			z = z.Mul(a.arg.positivePower(t.coefficient).limited())
			continue
		}
		unit := newAtom(exponential, Real{terms: []term{{one, t.factors}}})
		z = z.Mul(product(one, []factor{{unit, t.coefficient}}))
	}
	if x.err != nil {
		return x, x.err
	}
	return z.result()
}

// loneAtom returns the atom of which the term is a multiple, if there is one.
func (t term) loneAtom() *atom {
	if len(t.factors) == 1 && t.factors[0].power.Cmp(one) == 0 {
		return t.factors[0].atom
	}
	return nil
}

// Log returns the natural logarithm of x > 0.
func (x Real) Log(ctx context.Context) (Real, error) {
	var factors []factor
	sign, err := x.sign(ctx)
	if err == nil && sign <= 0 {
		err = fmt.Errorf("%.60s is not positive, and has no logarithm", x)
	} else if err == nil {
		factors, err = x.positiveFactors()
	}
	if err != nil {
		return Real{err: err}, err
	}
	var z Real
	for _, f := range factors {
		log := f.arg
		switch f.kind {
		case exponential:
		case integer, group:
			log = newAtom(logarithm, f.arg).real()
		default:
			log = newAtom(logarithm, f.real()).real()
		}
		z = z.Add(log.scale(f.power))
	}
	return z.result()
}

// Sin returns the sine of x.
func (x Real) Sin(ctx context.Context) (Real, error) { return Pi().scale(half).Sub(x).Cos(ctx) }

// Cos returns the cosine of x.
func (x Real) Cos(ctx context.Context) (Real, error) {
	if err := cmp.Or(x.err, ctx.Err()); err != nil {
		return Real{err: err}, err
	}
	// x = ±(π·share + rest), where the first term of the rest is positive.
	share, rest := new(big.Rat), Real{}
	for _, t := range x.terms {
		if t.loneAtom() == piAtom {
			share.Set(t.coefficient)
		} else {
			rest.terms = append(rest.terms, t)
		}
	}
	if len(rest.terms) > 0 && rest.terms[0].coefficient.Sign() < 0 {
		rest = rest.Neg()
		share.Neg(share)
	}
	// Quarter turns give cos, -sin, -cos and sin of what is left.
	quarters, left := splitWhole(share.Quo(share, half))
	quadrant := quarters.Mod(quarters, big.NewInt(4)).Int64()
	left.Mul(left, half)
	var z Real
	switch angle := rest.Add(Pi().scale(left)); {
	case rest.IsZero() && quadrant%2 == 0:
		z = cosOfPi(left)
	case rest.IsZero():
		z = cosOfPi(new(big.Rat).Sub(half, left))
	case angle.err != nil:
		z = angle
	case angle.Ball(32).Log2() > maxAngleExp:
		z.err = errAngle
	case quadrant%2 == 0:
		z = newAtom(cosine, angle).real()
	default:
		z = newAtom(sine, angle).real()
	}
	if quadrant == 1 || quadrant == 2 {
		z = z.Neg()
	}
	return z.result()
}

// cosOfPi returns cos(π·r) for 0 ≤ r ≤ ½.
func cosOfPi(r *big.Rat) Real {
	for _, known := range []struct{ top, bottom, quadrupledSquare int64 }{{0, 1, 4}, {1, 6, 3}, {1, 4, 2}, {1, 3, 1}} {
		if r.Cmp(big.NewRat(known.top, known.bottom)) == 0 {
			return rational(big.NewRat(known.quadrupledSquare, 4)).positivePower(half)
		}
	}
	if r.Cmp(half) == 0 {
		return Real{}
	}
	return newAtom(cosPi, rational(r)).real()
}
