package ball

import "math"

// The series in this file and in trig.go are summed in ball arithmetic, which
// accounts for all rounding. Only their tails need bounds of their own.

// largestArgument bounds log2|x| for Exp and SinCos.
const largestArgument = 48

// halvings returns how often to halve x before a Taylor series. It leaves |x| < ½.
func (p Prec) halvings(x Ball) int {
	return max(0, x.Log2()+1+int(math.Sqrt(float64(p.Prec()))))
}

// forTerm returns the precision that a term of a series needs if the sum is
// wanted to within 2^unit.
func forTerm(term Ball, unit int) Prec { return Prec(max(term.Log2()-unit, 0) + 8) }

// expTerms calls add(k, t^k/k!) for k = 1, 2, … and returns a bound on the sum
// of the sizes of all later terms. It needs |t| ≤ ½.
func expTerms(t Ball, unit int, add func(k int, term Ball)) mag {
	term := t
	add(1, term)
	for k := 2; k <= -unit && term.Finite() && term.Log2() > unit; k++ {
		p := forTerm(term, unit)
		term = p.Quo(p.Mul(term, t), p.Int(k))
		add(k, term)
	}
	return term.upper() // each later term is at most half of the one before
}

func (p Prec) Exp(x Ball) Ball {
	if x.Log2() > largestArgument || p > maxPrec {
		return undefined
	}
	halvings := p.halvings(x)
	work := Prec(p.Prec() + halvings + 16)
	sum := work.Int(1)
	tail := expTerms(x.Ldexp(-halvings), -int(work), func(_ int, term Ball) { sum = work.Add(sum, term) })
	sum = sum.widen(tail)
	for range halvings {
		sum = work.Mul(sum, sum)
	}
	return p.Round(sum)
}

// harmonicSeries contains Σ t·ratio^k/(1+k·stride) over k ≥ 0. That is log(1+t)
// for ratio -t and stride 1, and atan t for ratio -t² and stride 2.
func (p Prec) harmonicSeries(t, ratio Ball, stride int) Ball {
	if ratio.Log2() > -1 {
		return undefined
	}
	sum, power, unit := t, t, t.Log2()-p.Prec()
	for k := 1; k <= p.Prec() && power.Finite() && !power.IsZero() && power.Log2()+ratio.Log2() > unit; k++ {
		q := forTerm(power, unit)
		power = q.Mul(power, ratio)
		sum = p.Add(sum, q.Quo(power, q.Int(1+k*stride)))
	}
	// |ratio| ≤ ½ and the denominators are at least 2.
	return sum.widen(power.upper().mul(ratio.upper()))
}

// shortSeries reports whether a series in t reaches the precision in few terms.
func (p Prec) shortSeries(t Ball) bool { return t.Log2() < -max(8, p.Prec()/16) }

func (p Prec) Log(x Ball) Ball {
	if x.Sign() <= 0 || p > maxPrec {
		return undefined
	}
	spread := x.rad.quo(x.lower()) // the slope is at most 1/inf x
	// A table keeps its relative accuracy away from 1.
	if frac, exp := x.Frexp(); p > 64 && (exp < 0 || exp > 1 || math.Abs(math.Ldexp(frac, exp)-1) > 0x1p-24) {
		if table := logTableFor(p); table != nil {
			if log := table.logOf(x); log.Finite() {
				return p.Round(log).widen(spread)
			}
		}
	}
	return p.logBySeries(x.Mid()).widen(spread)
}

// logBySeries needs an exact and positive number.
func (p Prec) logBySeries(mid Ball) Ball {
	one, work := p.Int(1), Prec(p.Prec()+64)
	t := work.Sub(mid, one)
	var guess Ball
	if !p.shortSeries(t) {
		// log x = guess + log(x·exp(-guess)) for any guess.
		if p > 512 {
			guess = (p / 8).logBySeries(mid).Mid()
		} else {
			frac, exp := mid.Frexp()
			guess = p.Float(math.Log(frac) + float64(exp)*math.Ln2)
		}
		work += Prec(max(0, -t.Log2()))
		t = work.Sub(work.Mul(mid, work.Exp(guess.Neg())), one)
	}
	return p.Add(guess, work.harmonicSeries(t, t.Neg(), 1))
}

func (p Prec) Pow(x, y Ball) Ball {
	work := Prec(p.Prec() + largestArgument + 8)
	return p.Exp(work.Mul(y, work.Log(x)))
}
