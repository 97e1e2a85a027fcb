package ball

import (
	"math"
	"sync/atomic"
)

func (p Prec) SinCos(x Ball) (sin, cos Ball) {
	if x.Log2() > largestArgument || p > maxPrec {
		return undefined, undefined
	}
	mid := x.Mid()
	if mid.IsZero() {
		return x, p.Int(1).widen(x.rad)
	}
	halvings := p.halvings(mid)
	work := Prec(p.Prec() + 2*halvings + 16)
	t := mid.Ldexp(-halvings)
	cos = work.Int(1)
	tail := expTerms(t, t.Log2()-int(work), func(k int, term Ball) {
		if k%4 >= 2 {
			term = term.Neg()
		}
		if k%2 == 1 {
			sin = work.Add(sin, term)
		} else {
			cos = work.Add(cos, term)
		}
	})
	sin, cos = sin.widen(tail), cos.widen(tail)
	for range halvings {
		sin, cos = work.Mul(sin, cos).Ldexp(1), work.Sub(work.Int(1), work.Mul(sin, sin).Ldexp(1))
	}
	return p.Round(sin).widen(x.rad), p.Round(cos).widen(x.rad) // both slopes are at most 1
}

// atan contains the arctangent of x, whose midpoint must be below 4 in size.
func (p Prec) atan(x Ball) Ball {
	t := x.Mid()
	if t.Log2() > 2 || p > maxPrec {
		return undefined
	}
	if angle, ok := p.atanByTable(t); ok {
		return angle.widen(x.rad)
	}
	return p.atanBySeries(t).widen(x.rad)
}

func (p Prec) atanBySeries(t Ball) Ball {
	var guess Ball
	work := Prec(p.Prec() + 32)
	if !p.shortSeries(t) {
		if p > 512 {
			guess = (p / 8).atan(t).Mid()
		} else {
			guess = p.Float(math.Atan(math.Ldexp(t.Frexp())))
		}
		// For |guess| < π/2 and a positive denominator,
		// atan t = guess + atan((t·cos - sin)/(cos + t·sin)).
		sin, cos := work.SinCos(guess)
		along := work.Add(cos, work.Mul(t, sin))
		if along.Sign() <= 0 || !guess.Abs().Less(p.Float(1.5)) {
			return undefined
		}
		t = work.Quo(work.Sub(work.Mul(t, cos), sin), along)
	}
	return p.Add(guess, work.harmonicSeries(t, work.Mul(t, t).Neg(), 2))
}

// bestPi is the most precise π computed so far.
var bestPi atomic.Pointer[Ball]

func (p Prec) Pi() Ball {
	if p > maxPrec {
		return undefined
	}
	pi := bestPi.Load()
	if pi == nil || pi.Accuracy() < p.Prec()+8 {
		fresh := Prec(p.Prec() + 64).atanBySeries(p.Int(1)).Ldexp(2)
		pi = &fresh
		bestPi.Store(pi)
	}
	return p.Round(*pi)
}

// Atan2 is not finite on a ball that straddles the negative real axis.
func (p Prec) Atan2(y, x Ball) Ball {
	work := Prec(p.Prec() + 8)
	side := y.Sign()
	switch {
	case side != 0 && (x.Sign() == 0 || y.Mid().Log2() > x.Mid().Log2()):
		return p.Sub(work.Mul(work.Pi(), p.Int(side)).Ldexp(-1), work.atan(work.Quo(x, y)))
	case x.Sign() > 0:
		return p.atan(work.Quo(y, x))
	case x.Sign() < 0 && y.IsZero():
		return p.Pi()
	case x.Sign() < 0 && side != 0:
		return p.Add(work.Mul(work.Pi(), p.Int(side)), work.atan(work.Quo(y, x)))
	}
	return undefined
}
