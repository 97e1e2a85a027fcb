package preimage

import (
	"context"
	"math/big"

	"mpwalsh/mp/poly"
	"mpwalsh/verify/internal/proved/analysis"
)

// symmetryOf finds the motions that change S(z) = P(mean+z), or its conjugate, at most in sign.
func symmetryOf(ctx context.Context, p poly.Poly, mean poly.Number) (analysis.Symmetry, error) {
	n, lead := p.Degree(), p.Lead()
	// Two terms of S settle most cases at little cost.
	second, third := shiftedCoefficient(p, mean, n-2), shiftedCoefficient(p, mean, n-3)
	mayReflect := !isRealOrImaginary(p) && (lead.IsReal() || lead.Re().Sign() == 0) && second.Mul(lead.Inv()).IsReal()
	if !second.IsZero() && !third.IsZero() && !mayReflect {
		return analysis.Symmetry{Horizontal: isRealOrImaginary(p)}, nil
	}
	shifted, err := p.Compose(ctx, poly.Z().Add(poly.Constant(mean)))
	if err != nil {
		return analysis.Symmetry{}, err
	}
	upright, err := shifted.Compose(ctx, poly.Z().Scale(poly.NewNumber(nil, big.NewRat(1, 1))))
	// A root of unity ω multiplies S by ±1 if ω^(2n) = 1, and ω^(n-k) = 1 for each term z^k.
	order := big.NewInt(int64(2 * n))
	for k := range n {
		if !shifted.Coefficient(k).IsZero() {
			order.GCD(nil, nil, order, big.NewInt(int64(n-k)))
		}
	}
	return analysis.Symmetry{Horizontal: isRealOrImaginary(shifted), Vertical: isRealOrImaginary(upright), Turn: order.Int64() > 1}, err
}

// shiftedCoefficient returns that of z^k in P(mean+z), for k near the degree.
func shiftedCoefficient(p poly.Poly, mean poly.Number, k int) (c poly.Number) {
	for i := p.Degree(); i >= k && k >= 0; i-- {
		binomial := new(big.Rat).SetInt(new(big.Int).Binomial(int64(i), int64(i-k)))
		c = c.Mul(mean).Add(p.Coefficient(i).Mul(poly.NewNumber(binomial, nil)))
	}
	return c
}
