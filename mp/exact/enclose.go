package exact

import (
	"math/big"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
)

// Ball contains x. It has about that many correct bits, unless more cancel than
// [Real.Cmp] would spend.
func (x Real) Ball(p ball.Prec) ball.Ball {
	if r, isRational := x.Rat(); isRational {
		return p.Rat(r)
	}
	if x.err != nil || !p.Rat(big.NewRat(1, 3)).Finite() {
		return p.NaN()
	}
	limit := x.patience()
	for extra := 32; ; extra = min(4*extra, limit) {
		if z := x.enclose(ball.Prec(p.Prec() + extra)); z.Finite() && z.Accuracy() >= p.Prec() || extra >= limit {
			return p.Round(z)
		}
	}
}

// patience returns the bits worth spending on cancellation.
func (x Real) patience() int {
	s := x.size()
	return int(max(4096, min(4096+4*int64(s.longest), 1<<17/max(s.atoms, 1))))
}

// enclose contains x, and works at one precision.
func (x Real) enclose(p ball.Prec) (sum ball.Ball) {
	for _, t := range x.terms {
		z := p.Rat(t.coefficient)
		for _, f := range t.factors {
			z = p.Mul(z, f.enclose(p))
		}
		sum = p.Add(sum, z)
	}
	return sum
}

func (f factor) enclose(p ball.Prec) ball.Ball {
	z := f.arg.enclose(p)
	switch f.kind {
	case integer, group:
	case exponential:
		return p.Exp(p.Mul(z, p.Rat(f.power)))
	case pi:
		z = p.Pi()
	case cosPi: // as a sine, which keeps its digits near zero
		z, _ = p.SinCos(p.Mul(p.Pi(), p.Rat(new(big.Rat).Sub(half, f.arg.terms[0].coefficient))))
	case logarithm:
		z = p.Log(z)
	case sine:
		z, _ = p.SinCos(z)
	case cosine:
		_, z = p.SinCos(z)
	}
	if !isLowOrder(f.power) {
		return p.NaN()
	}
	switch order := int(f.power.Denom().Int64()); {
	case order == 2:
		z = p.Sqrt(z)
	case order > 2:
		z = p.Root(z, order)
	}
	return mp.PowInt(p, z, int(f.power.Num().Int64()))
}
