package ray

import (
	"context"
	"math"
	"slices"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/ball64"
)

// Saddle describes Π about a critical point s of the multiplicity p. For |u| ≤ ρ,
//
//	Π(s+u)/Π(s) - 1 = C·u^(p+1)·(1+η(u)),    |η| ≤ 0.134.
//
// That is because Π′(s+u)/u^p keeps within a factor exp(±1/8) of its value at 0 there.
type Saddle struct {
	order     int            // p+1
	logFactor ball64.Complex // of C
	logRadius ball64.Complex // of ρ
}

// wobble bounds |η|, and is above exp(1/8)-1.
const wobble = 0.134

func (f *Field) saddleIn(v *view, j int) Saddle {
	order := f.distinct[j].Multiplicity + 1
	slope, value := v.survey(v.critical, nil), v.survey(v.zeros, nil)
	factor := slope.value.Frac.Quo(value.value.Frac).Mul(ball64.Real(float64(f.degree()))).Quo(ball64.Real(float64(order)))
	exp := slope.value.Exp + v.criticalExcess - value.value.Exp - v.zeroExcess - order*v.unit
	return Saddle{order, factor.Split(exp).Log(), ball64.Real(slope.radius(0.125)).Split(v.unit).Log()}
}

// Saddle describes the critical point of index j.
func (f *Field) Saddle(j int) Saddle {
	at := f.distinct[j].At
	v := f.closeView(at, at, j)
	return f.saddleIn(&v, j)
}

// roughSaddle is Saddle on the field's float64 points.
func (f *Field) roughSaddle(j int) Saddle {
	at := ball64.Of(f.distinct[j].At).Narrow()
	v, first := f.roughView(at, at), slices.Index(f.owners, j)
	v.critical = slices.Concat(v.critical[:first], v.critical[first+f.distinct[j].Multiplicity:])
	return f.saddleIn(&v, j)
}

// logSize contains log(|C|·r^(p+1)) in its real part.
func (s Saddle) logSize(logRadius ball64.Complex) ball64.Complex {
	return s.logFactor.Add(logRadius.Mul(ball64.Real(float64(s.order))))
}

// root encloses solution k of C·u^(p+1)·(1+η) = exp(logChange). That must be below exp(-0.15)·|C|·ρ^(p+1)
// in size, so that the circle on which Rouché's theorem is used lies where η is bounded.
func (s Saddle) root(logChange ball64.Complex, k int) ball64.Wide {
	u := logChange.Sub(s.logFactor).Add(ball64.Turn.Mul(ball64.Real(float64(k)))).Quo(ball64.Real(float64(s.order))).Exp()
	u.Frac = u.Frac.Mul(ball64.Complex{Mid: 1, Rad: 0.15 / float64(s.order)})
	return u
}

// exceeds reports whether Re x > Re y + margin, for a margin that has some slack.
func exceeds(x, y ball64.Complex, margin float64) bool {
	difference := x.Sub(y)
	return real(difference.Mid)-difference.Rad > margin
}

// Swing bounds |Π(s+u)/Π(s)-1| for |u| ≤ radius. It is not finite beyond ρ.
func (s Saddle) Swing(radius ball.Ball) ball.Ball {
	logRadius := ball64.Of(ball.Complex{Re: radius.AbsUpper()}).Log()
	if !exceeds(s.logRadius, logRadius, 0.01) {
		return ball.Prec(32).NaN()
	}
	return ball.Prec(32).Complex().Abs(s.logSize(logRadius).Exp().Ball()).Ldexp(1).AbsUpper()
}

// Confine returns a radius about s at which |Π/Π(s)-1| exceeds swing, or NaN. So a path
// from s on which it does not stays within that radius.
func (s Saddle) Confine(swing ball.Ball) ball.Ball {
	logSwing := ball64.Of(ball.Complex{Re: swing.AbsUpper()}).Log()
	radius := pow2(((real(logSwing.Mid-s.logFactor.Mid) + 1) / float64(s.order)) / math.Ln2)
	logRadius := radius.Log()
	if !exceeds(s.logRadius, logRadius, 0.01) || !exceeds(s.logSize(logRadius), logSwing, 0.15) { // 1-wobble > exp(-0.15)
		return ball.Prec(32).NaN()
	}
	return radius.Ball().Re
}

// fromSaddle returns the sorted labels of the p+1 rays from a critical point.
//
// At the first mark they are at the p+1 solutions of C·u^(p+1)·(1+η) = exp(rise)-1 in the saddle's
// disc. By Rouché's theorem one lies at each root u₀ of the equation without η, to within the
// factor (1+η)^(-1/(p+1)).
func (c chain[D]) fromSaddle(ctx context.Context, root Root, s Saddle) ([]int, error) {
	rise := min(real(s.logSize(s.logRadius).Mid)/math.Ln2-0.8, -2.5)
	var first mark[D]
	for tries, ok := 0, false; !ok; tries, rise = tries+1, rise-1 {
		if tries == 8 {
			return nil, errLost
		}
		first = c.after(c.origin(), c.stride(c.origin(), rise))
		ok = c.staysWithinRim(s, first)
	}
	logChange := c.wide(c.sub(c.exp(first.rise), c.one)).Log()
	center, labels := c.ofBall(root.At), make([]int, s.order)
	for k := range labels {
		point := c.add(center, c.ofWide(s.root(logChange, k)))
		ratio, _, v := c.look(c.field, c.mid(point), center)
		station := c.stationIn(&v, c.mid(point), c.log(ratio, 0))
		if !c.takesOver(station, point, first) {
			return nil, errLost
		}
		var err error
		if labels[k], err = c.follow(ctx, station, first); err != nil {
			return nil, err
		}
	}
	slices.Sort(labels)
	return labels, nil
}

// staysWithinRim reports whether the rays stay in the saddle's disc up to a mark.
//
// While the curve is within ¼ of 0, |Π/Π(s)-1| is at most 1.14 times as large. That must stay
// below its size on the circle of radius ρ, and leave the room that [Saddle.root] needs.
func (c chain[D]) staysWithinRim(s Saddle, first mark[D]) bool {
	farthest := c.wide(first.rise)
	farthest.Frac = farthest.Frac.Mul(ball64.Real(1 + c.sag(c.origin(), first, first.rise)))
	return farthest.Narrow().Upper() <= 0.25 && exceeds(s.logSize(s.logRadius), farthest.Log(), 0.29) // 1.14 < exp(0.29-0.15), and 1-wobble > exp(-0.15)
}

// takesOver reports whether a station holds the point of a ray at its first mark, on the ray's branch.
//
// Across the station Λ moves by at most (e-1)·|unit|. So its branch, which differs from the
// ray's by a multiple of 2πi, is the ray's.
func (c chain[D]) takesOver(s station[D], point D, first mark[D]) bool {
	return c.holds(s, point) && c.wide(s.unit).Narrow().Upper() <= 2 && c.place(s, first).Upper() < covered
}

// Solve encloses a solution of Π(z) = target near a guess, whose radius it ignores.
func (f *Field) Solve(target, guess ball.Complex) ball.Complex {
	c := chain[ball.Complex]{curve: newCurve(balls{f.prec}, Course{}), field: f}
	guess = c.mid(guess)
	v := f.closeView(guess, guess, none)
	s := c.stationIn(&v, guess, ball.Complex{})
	return pointOf(s, c.quo(c.log(c.quo(target, f.Value(guess)), 0), s.unit))
}

// pointOf encloses a station's point of the place x. It is within 2r·|x| of the center, for |x| ≤ ½.
func pointOf(s station[ball.Complex], x ball.Complex) ball.Complex {
	const p = ball.Prec(32)
	if !(ball64.Of(x).Narrow().Upper() <= 0.5) {
		return p.Complex().NaN()
	}
	radius := p.Mul(p.Complex().Abs(x), s.radius.Re).Ldexp(1)
	return ball.Complex{Re: s.at.Re.Widen(radius), Im: s.at.Im.Widen(radius)}
}
