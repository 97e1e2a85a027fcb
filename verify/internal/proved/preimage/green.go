package preimage

import (
	"context"
	"math/big"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/poly"
	"mpwalsh/verify/internal/proved/analysis"
	"mpwalsh/verify/internal/proved/laurent"
	"mpwalsh/verify/internal/proved/plane"
)

func (e *Set) Landmarks(ctx context.Context, bits int) (l analysis.Landmarks, err error) {
	var levels []plane.Level
	if levels, l.Capacity, err = e.Levels(ctx, bits); err != nil {
		return l, err
	}
	roots := make([]*poly.Root, len(e.gaps))
	for j, i := range e.gaps {
		roots[j], l.Greens = &e.roots[i].Root, append(l.Greens, e.greenOf(ball.Prec(bits+e.closeBits+8), levels[j]))
	}
	l.Critical, err = e.counted(ctx, roots, bits)
	return l, err
}

func (e *Set) Moments(ctx context.Context, bits, count int) ([]ball.Complex, error) {
	normal, err := e.NormalPolynomial(ctx)
	if err != nil {
		return nil, err
	}
	p, coefficients := ball.Prec(bits+8), make([]ball.Complex, normal.Degree()+1)
	for j := range coefficients {
		coefficients[j] = normal.Coefficient(normal.Degree() - j).Ball(p)
	}
	return laurent.Over(ctx, p).Preimage(coefficients, count), ctx.Err()
}

// NormalPolynomial returns P(Origin + 2^Scale·ζ).
func (e *Set) NormalPolynomial(ctx context.Context) (poly.Poly, error) {
	factor := poly.NewNumber(new(big.Rat).SetInt(ball.Pow2(max(e.Scale, -e.Scale)).Floor()), nil)
	if e.Scale < 0 {
		factor = factor.Inv()
	}
	return e.p.Compose(ctx, poly.Z().Scale(factor).Add(poly.Constant(e.Origin)))
}
