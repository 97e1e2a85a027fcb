package poly

import (
	"context"
	"sync"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/internal/rootguess"
)

// forGuessing describes a primitive, square-free p to the untrusted search for its roots.
func (p Poly) forGuessing() rootguess.Polynomial {
	terms := make([]ball.Complex, len(p.terms))
	for k, term := range p.terms {
		terms[k] = ball.Complex{Re: ball.New(term.re, 0), Im: ball.New(term.im, 0)}
	}
	derivatives := sync.OnceValue(func() [3]Poly {
		slope := p.Derivative()
		return [3]Poly{p, slope, slope.Derivative()}
	})
	return rootguess.Polynomial{
		Terms: terms,
		Real:  p.IsReal(),
		Mean: func() ball.Complex {
			mean := p.Mean()
			return mean.Ball(ball.Prec(mean.Bits() + 64))
		},
		Variance: func() ball.Complex {
			mean, pairs := p.Mean(), p.Coefficient(p.Degree()-2).Mul(p.Lead().Mul(Int(p.Degree())).Inv())
			return mean.Mul(mean).Mul(Int(p.Degree() - 1)).Sub(pairs.Add(pairs)).Ball(64)
		},
		Value: func(z ball.Complex, errExp int) ball.Complex { return p.numeratorAt(dyadicOf(z), errExp) },
		Derivatives: func(ctx context.Context, z ball.Complex, count, accuracy int) (values []ball.Complex, err error) {
			point, values := dyadicOf(z), make([]ball.Complex, count)
			for k := 0; k < count && err == nil; k++ {
				values[k], err = derivatives()[k].numeratorTo(ctx, point, accuracy)
			}
			return values, err
		},
	}
}
