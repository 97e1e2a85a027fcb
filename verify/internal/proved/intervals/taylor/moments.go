package taylor

import (
	"context"
	"math/big"
	"math/bits"
	"sync"

	"mpwalsh/mp/ball"
)

// stores holds room for the terms of a whole panel.
var stores = sync.Pool{New: func() any { return new([]big.Int) }}

// enclose gives a computed integral the errors of the series.
func (e *series) enclose(x *big.Int) ball.Ball {
	return ball.New(x, -e.prec).Widen(e.radius)
}

// moments encloses ∫ t^k·φ times the weight of a panel, for k < count. For a whole panel with
// a stop, it also encloses them from -1 up to that.
func (e *series) moments(ctx context.Context, kind Kind, count int, stop *limit) (all, part []ball.Ball, err error) {
	e.radius = bound.Add(e.tail(), rounding(e.terms, len(e.ratios)).Ldexp(-e.prec))
	sums := make([]big.Int, count)
	var kept []big.Int
	if kind == Whole {
		store := stores.Get().(*[]big.Int)
		defer stores.Put(store)
		if len(*store) < e.terms {
			*store = integers(2*e.terms, 2*e.prec)
		}
		kept = (*store)[:e.terms]
	}
	var share big.Int
	var by divider
	err = e.each(ctx, func(n int, term *big.Int) {
		if len(e.rough) < cap(e.rough) {
			e.rough = append(e.rough, roughly(term, -e.prec))
		}
		if kind == Whole {
			kept[n].Set(term)
		}
		for k := range sums {
			switch sum := &sums[k]; {
			case kind == End:
				sum.Add(sum, by.quo(&share, share.Lsh(term, 1), 2*(n+k)+1))
			case kind == Inner && (n+k)%2 == 0:
				sum.Add(sum, by.quo(&share, share.Lsh(term, 1), n+k+1))
			case kind == far && n > 0: // ∫ (φ-1)/t
				sum.Add(sum, by.quo(&share, term, n))
			}
		}
	})
	p := ball.Prec(e.prec)
	for k := 0; k < count && err == nil; k++ {
		if kind != Whole {
			all = append(all, e.enclose(&sums[k]))
			continue
		}
		mean, primitive := e.reduce(kept, k, stop)
		all = append(all, p.Mul(p.Pi(), ball.New(mean, -e.prec)).Widen(e.radius))
		if stop != nil {
			part = append(part, p.Add(p.Mul(stop.angle, ball.New(mean, -e.prec)), p.Mul(stop.sine, ball.New(primitive, -e.prec))).Widen(e.radius))
		}
		err = ctx.Err()
	}
	return all, part, err
}

// limit is a point τ = -cos(angle) of a whole panel.
type limit struct {
	fraction    big.Int
	sine, angle ball.Ball
}

func (s Set) limitAt(p Panel, x *big.Int, e *series) *limit {
	prec, offset := ball.Prec(e.prec), new(big.Int).Sub(x, p.center)
	l := new(limit)
	l.fraction.Quo(l.fraction.Lsh(offset, uint(e.words*bits.UintSize)), p.half)
	height := prec.Sqrt(prec.Mul(s.value(new(big.Int).Add(p.half, offset)), s.value(distance(p.half, offset))))
	l.sine, l.angle = prec.Quo(height, s.value(p.half)), prec.Atan2(height, s.value(offset).Neg())
	return l
}

// reduce writes P = t^k·φ as (1-t²)·Q′ - t·Q + κ, so that P/√(1-t²) has the primitive
// Q·√(1-t²) + κ·arccos(-t). It returns κ, and Q at the stop if there is one.
//
// Cutting Q_(n-1) is a change of P_n by at most n units, so of the integral by less than
// 2M², for M = N+3. Also |Q_n| ≤ 21M. So a step of Horner's rule loses 2 + 21M² units at most.
func (e *series) reduce(terms []big.Int, k int, stop *limit) (mean, primitive *big.Int) {
	var q [2]big.Int // the last two coefficients of Q, by their parity
	var factor, scaled big.Int
	var by divider
	primitive = new(big.Int)
	for n := len(terms) + k - 1; n > 0; n-- {
		if stop == nil && n%2 == 1 {
			continue
		}
		next := &q[(n-1)%2]
		if scaled.Mul(next, factor.SetInt64(int64(n+1))); n >= k {
			scaled.Sub(&scaled, &terms[n-k])
		}
		if by.quo(next, &scaled, n); stop != nil {
			e.scale(primitive, primitive, &stop.fraction)
			primitive.Add(primitive, next)
		}
	}
	if mean = new(big.Int).Neg(&q[1]); k == 0 {
		mean.Add(mean, &terms[0])
	}
	return mean, primitive
}

// size encloses the factor between the moments of a panel and its integrals: ∏|center-point|^q
// over the factors of φ, times what dx and the omitted ends leave of |half|.
func (s Set) size(p Panel, words int) ball.Ball {
	ends, zeros := product{words: words, value: []big.Word{1}}, product{words: words, value: []big.Word{1}}
	var offset big.Int
	grid := 0 // twice the power of 2^-grid in the result
	for position, point := range s.points {
		switch {
		case p.omits(position):
		case isZero(position):
			zeros.times(offset.Sub(point, p.center))
			grid += 2
		default:
			ends.times(offset.Sub(point, p.center))
			grid--
		}
	}
	prec := ball.Prec(words * bits.UintSize)
	enclose := func(x *product) ball.Ball { // (1+u)^2K ≤ 1 + 4K·u
		value := ball.New(x.left.SetBits(x.value), x.dropped*bits.UintSize)
		return value.Widen(bound.Mul(value, bound.Int(4*len(s.points))).Ldexp(-int(prec)))
	}
	below, half := enclose(&ends).Ldexp(grid*s.grid), s.value(p.half).Abs()
	switch p.Kind {
	case End:
		below = prec.Quo(below, half)
	case Inner:
		below = prec.Quo(below, prec.Mul(half, half))
	}
	return prec.Quo(enclose(&zeros), prec.Sqrt(below))
}
