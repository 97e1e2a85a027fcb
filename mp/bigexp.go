package mp

import (
	"mpwalsh/mp/internal/bigexp"

	"math"
	"math/big"
)

// Log, Exp and Pow of Big. Past the precision that bigfloat serves, they sum series whose
// lengths are fixed beforehand.

const guardBits = 16

func (b Big) Log(x *big.Float) *big.Float {
	if b.Sign(x) <= 0 {
		return nil
	}
	work := Big(b.Prec() + guardBits)
	if exp := x.MantExp(nil); exp < -64 || exp > 64 {
		return b.Add(work.Log(work.Ldexp(x, -exp)), work.Mul(Big(64).Int(exp), work.Log(work.Int(2))))
	}
	excess := work.Sub(x, work.Int(1))
	if excess.Sign() == 0 {
		return b.Int(0)
	}
	cancelled := max(0, -excess.MantExp(nil))
	if cancelled > max(1, work.Prec()/16) {
		return b.FromBig(work.logOnePlus(excess))
	}
	if work += Big(cancelled); work <= bigexp.MaxBits {
		return b.FromBig(tableLog(work.FromBig(x), work))
	}
	// log x = guess + log(x·exp(-guess)), which leaves a short series.
	guess := (work / 8).Log(x)
	return b.Add(guess, work.logOnePlus(work.Sub(work.Mul(x, work.Exp(work.Neg(guess))), work.Int(1))))
}

// logOnePlus sums the series of log(1+t), for |t| < ¼.
func (b Big) logOnePlus(t *big.Float) *big.Float {
	if b.Sign(t) == 0 {
		return t
	}
	sum, power, ratio, gain := t, t, b.Neg(t), max(-t.MantExp(nil), 1)
	for k := 2; k <= b.Prec()/gain+1; k++ {
		low := b - Big((k-2)*gain)
		power = low.Mul(power, low.FromBig(ratio))
		sum = b.Add(sum, low.Quo(power, Big(64).Int(k)))
	}
	return sum
}

func (b Big) Exp(x *big.Float) *big.Float {
	const overflowExp = 31 // exp(2^31) is beyond big.Float's range
	switch {
	case invalid(x) || x.MantExp(nil) > overflowExp && x.Sign() > 0:
		return nil
	case x.MantExp(nil) > overflowExp:
		return b.Int(0)
	case x.Sign() == 0 || x.MantExp(nil) < -b.Prec()-2:
		return b.Int(1)
	}
	halvings := max(0, x.MantExp(nil))
	work := Big(max(b.Prec(), 53) + guardBits + halvings)
	var result *big.Float
	if work <= bigexp.MaxBits {
		result = bigexp.Exp(work.Ldexp(x, -halvings), int(work))
	} else {
		halvings = max(0, x.MantExp(nil)+int(math.Sqrt(float64(b.Prec())))/2)
		work += Big(halvings)
		result = work.expSeries(work.Ldexp(x, -halvings))
	}
	for range halvings {
		result = work.Mul(result, result)
	}
	return b.FromBig(result)
}

// expSeries sums the series of exp(t), for |t| < ½. Each term has the bits that it adds.
func (b Big) expSeries(t *big.Float) *big.Float {
	sum, term := b.Int(1), b.Int(1)
	for k := 1; k <= b.Prec() && term.MantExp(nil) > -b.Prec(); k++ {
		low := b + Big(term.MantExp(nil)+guardBits)
		term = low.Quo(low.Mul(term, low.FromBig(t)), Big(64).Int(k))
		sum = b.Add(sum, term)
	}
	return sum
}

func (b Big) Pow(x, y *big.Float) *big.Float {
	work := Big(max(b.Prec(), 53) + 48) // a product that Exp can take has at most 31 bits before the point
	return b.Exp(work.Mul(y, work.Log(x)))
}
