package mp

import (
	"math"
	"math/big"
)

// The circular functions of Big, which ALTree/bigfloat lacks.

func (b Big) Pi() *big.Float { return b.Atan2(b.Int(0), b.Int(-1)) }

func (b Big) SinCos(x *big.Float) (sin, cos *big.Float) {
	const largestExp = 1 << 16
	if invalid(x) || x.MantExp(nil) > largestExp {
		return nil, nil
	}
	if x.Sign() == 0 {
		return b.Int(0), b.Int(1)
	}
	halvings := max(0, x.MantExp(nil)+1+int(math.Sqrt(float64(b.Prec())))/2)
	work := Big(b.Prec() + guardBits + halvings)
	t := work.Ldexp(x, -halvings)
	ratio, one := work.Neg(work.Mul(t, t)), work.Int(1)
	sin = t
	for k, term := 2, t; k < work.Prec() && term.Sign() != 0 && term.MantExp(nil) > t.MantExp(nil)-work.Prec(); k += 2 {
		term = work.Quo(work.Mul(term, ratio), work.Int(k*(k+1)))
		sin = work.Add(sin, term)
	}
	cos = work.Sqrt(work.Sub(one, work.Mul(sin, sin)))
	for range halvings {
		sin, cos = work.Ldexp(work.Mul(sin, cos), 1), work.Sub(one, work.Ldexp(work.Mul(sin, sin), 1))
	}
	return b.FromBig(sin), b.FromBig(cos)
}

func (b Big) Atan2(y, x *big.Float) *big.Float {
	if invalid(x) || invalid(y) {
		return nil
	}
	if y.Sign() == 0 && x.Sign() >= 0 {
		return b.Int(0)
	}
	if b.Prec() <= 48 {
		scale := -MaxAbs(Big(8), x, y).MantExp(nil)
		re, im := ToFloat64(b, b.Ldexp(x, scale)), ToFloat64(b, b.Ldexp(y, scale))
		if re > 0 && math.Abs(im) < 0x1p-100 {
			return b.Quo(y, x)
		}
		return b.Float(math.Copysign(math.Atan2(im, re), float64(2*y.Sign()+1)))
	}
	// Adding the tangent of the error triples the correct digits.
	angle := Big(b.Prec()/3+8).Atan2(y, x)
	work := Big(b.Prec() + guardBits)
	sin, cos := work.SinCos(angle)
	across := work.Sub(work.Mul(y, cos), work.Mul(x, sin))
	along := work.Add(work.Mul(x, cos), work.Mul(y, sin))
	return b.Add(angle, work.Quo(across, along))
}
