package mp

import (
	"math/big"
	"sync"

	"github.com/ALTree/bigfloat"
)

// This file is the only caller of ALTree/bigfloat. That library panics on
// negative arguments, loses accuracy in Log near 1, and grows a cached π
// without a lock.

const guardBits = 16

// piCache serialises the calls that may grow bigfloat's π.
var piCache struct {
	sync.RWMutex
	bits int // calls up to this precision only read the cache
}

// withPi runs a call into bigfloat whose arguments have the given precision.
func withPi(bits int, call func() *big.Float) *big.Float {
	// Exp's Newton iteration works at up to twice the precision, and every
	// level of the library adds 64 bits.
	needed := 2*bits + 512
	piCache.RLock()
	enough := needed <= max(piCache.bits, 1024-64)
	piCache.RUnlock()
	if !enough {
		piCache.Lock()
		if needed > piCache.bits {
			bigfloat.Log(Big(needed).Int(2))
			piCache.bits = needed
		}
		piCache.Unlock()
	}
	piCache.RLock()
	defer piCache.RUnlock()
	return call()
}

func (b Big) Log(x *big.Float) *big.Float {
	if b.Sign(x) <= 0 {
		return nil
	}
	work := Big(b.Prec() + guardBits)
	excess := work.Sub(x, work.Int(1))
	if excess.Sign() == 0 {
		return b.Int(0)
	}
	cancelled := max(0, -excess.MantExp(nil))
	if cancelled > max(1, work.Prec()/16) {
		return b.FromBig(work.logOnePlus(excess, work.Prec()/cancelled+1))
	}
	work += Big(cancelled)
	return b.FromBig(withPi(work.Prec(), func() *big.Float { return bigfloat.Log(work.FromBig(x)) }))
}

// logOnePlus sums that many terms of the series of log(1+t).
func (b Big) logOnePlus(t *big.Float, terms int) *big.Float {
	sum, power, ratio := t, t, b.Neg(t)
	for k := 2; k <= terms; k++ {
		power = b.Mul(power, ratio)
		sum = b.Add(sum, b.Quo(power, b.Int(k)))
	}
	return sum
}

func (b Big) Exp(x *big.Float) *big.Float {
	const overflowExp = 30 // exp(2^30) is at the end of big.Float's range
	if invalid(x) || x.MantExp(nil) > overflowExp && x.Sign() > 0 {
		return nil
	}
	if x.MantExp(nil) > overflowExp {
		return b.Int(0)
	}
	// Reduce to |x| < 1, where the library's float64 starting value is good.
	halvings := max(0, x.MantExp(nil))
	work := Big(max(b.Prec(), 53) + guardBits + halvings)
	reduced := work.FromBig(work.Ldexp(x, -halvings))
	result := withPi(work.Prec(), func() *big.Float { return bigfloat.Exp(reduced) })
	for range halvings {
		result = work.Mul(result, result)
	}
	return b.FromBig(result)
}

func (b Big) Pow(x, y *big.Float) *big.Float {
	if b.Sign(x) <= 0 || invalid(y) {
		return nil
	}
	work := Big(max(b.Prec(), 53) + 64)
	if exp := x.MantExp(nil); y.MantExp(nil) > 1 || exp < -64 || exp > 64 {
		// Large exponents need the guards of Log and Exp.
		return b.Exp(work.Mul(y, work.Log(x)))
	}
	return b.FromBig(withPi(work.Prec()+128, func() *big.Float { return bigfloat.Pow(work.FromBig(x), y) }))
}
