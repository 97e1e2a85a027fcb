package ray

import (
	"math"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/ball64"
)

// This file finds stations and saddles for a Green's function. It needs only W, W′ and the distance δ to
// the set: as g = Re W - log cap is positive, W's Taylor coefficients are at most 2g/δⁿ, by Carathéodory's inequality.

// spot is what is known at a point y where W′ = lead·(z-y)^order + ….
type spot struct {
	at       ball.Complex
	order    int
	lead     ball64.Wide
	green    ball.Ball
	delta    ball64.Wide // exact
	critical int         // the index of y among the critical points, or none
}

func realWide(x ball.Ball) ball64.Wide { return ball64.Of(ball.Complex{Re: x}) }

func lowerWide(x ball64.Wide) ball64.Wide {
	return ball64.Wide{Frac: ball64.Real(x.Frac.Lower()), Exp: x.Exp}
}

// logAbove is at least log|x|, or NaN.
func logAbove(x ball64.Wide) float64 {
	log := ball64.Real(x.Frac.Upper()).Split(x.Exp).Log()
	return real(log.Mid) + 2*log.Rad
}

// plainRadius returns the radius of a station, over δ, whatever the other critical points are.
//
// With E = g/(δ·|W′(y)|), the ratio W′(z)/W′(y) is within 2E·((1-x)^-2 - 1) of 1 for |z-y| = x·δ. That is
// convex in x. Up to where it is 0.63 < 1-1/e, the logarithm is therefore at most |z-y|/r.
func (y spot) plainRadius() float64 {
	green := realWide(y.green)
	k := 0.315 / green.Frac.Quo(y.delta.Frac).Quo(y.lead.Frac).Ldexp(green.Exp-y.delta.Exp-y.lead.Exp).Upper()
	root := math.Sqrt(1 + k)
	return min(0.999*k/(root*(1+root)), 0.5)
}

// distances returns those from y to the critical points within δ of it, but for itself.
func (s *Surface) distances(y spot) (distances []ball64.Wide, orders []int) {
	rough := ball64.Of(y.at).Narrow()
	for j, point := range s.critical {
		d := ball64.Wide{Frac: rough.Sub(s.roughCritical[j])}
		if j == y.critical {
			continue
		} else if !(64*d.Frac.Rad < d.Frac.Lower()) {
			d = ball64.Of(ball.Prec(64).Complex().Sub(y.at, point.At))
		}
		if d = d.Frac.Quo(y.delta.Frac).Split(d.Exp - y.delta.Exp); d.Frac.Ldexp(min(d.Exp, 100)).Lower() < 1 {
			distances, orders = append(distances, d), append(orders, point.Multiplicity)
		}
	}
	return distances, orders
}

// jensenRadius returns an r ≤ δ/2, over δ, with |log(F(z)/F(y))| ≤ |z-y|/r for F = W′/(z-y)^order. It
// uses the disc of the radius R = x·δ, and needs all critical points in that. It is 0 where it has none.
//
// On that disc |W′| ≤ M = min(2g/(1-x), 1)/(δ·(1-x)). Divide F by the Blaschke factors of the critical
// points, at the distances d. What is left has no zero, and is at most e^Λ times as large as at y, where
// Λ = log(M/(|F(y)|·R^order)) - Σ log(R/d). So its logarithm moves by at most 2Λ·|z-y|/(R-|z-y|). That of a factor
// moves by at most 1.6·|z-y|·(1/d + 1/R), within 5/8 of d. These sum to |z-y|/r, for 1/r = (1+2Λ)/R + 1.6·Σ(1/d + 1/R).
func (s *Surface) jensenRadius(y spot, x float64, distances []ball64.Wide, orders []int) ball64.Wide {
	// By Harnack's inequality, g keeps (1-x)/(1+x) of its value on the disc.
	if !s.floor.IsZero() && !ball.Prec(64).Mul(s.floor, ball.Prec(64).Float(1.001*(1+x)/(1-x))).Less(y.green) {
		return ball64.Wide{}
	}
	top := min(logAbove(realWide(y.green))+logAbove(ball64.Wide{Frac: ball64.Real(2 / (1 - x))}), 0) // 0.001 covers its rounding
	logDelta, logRadius := y.delta.Log(), ball64.Real(x).Split(0).Log()
	excess := ball64.Real(top).Sub(ball64.Real(1 - x).Split(0).Log()).Sub(logDelta).Sub(y.lead.Log()).
		Sub(logDelta.Add(logRadius).Mul(ball64.Real(float64(y.order))))
	unit := 0 // of r, so that it stays in range beside a critical point
	for _, d := range distances {
		unit = min(unit, d.Exp)
	}
	overRadius, crowd := math.Ldexp(1/x, max(unit, -200)), 0.0
	for j, d := range distances {
		if !(d.Narrow().Lower() >= x) {
			crowd += 1.6 * float64(orders[j]) * (1/d.Frac.Ldexp(min(d.Exp-unit, 200)).Lower() + overRadius)
		}
		if near := ball64.Real(logAbove(d)).Sub(logRadius); real(near.Mid) < 0 {
			excess = excess.Add(near.Mul(ball64.Real(float64(orders[j]))))
		}
	}
	radius := min(0.999/((1+2*max(real(excess.Mid)+excess.Rad+0.001, 0))*overRadius+crowd), math.Ldexp(0.5, min(-unit, 200)))
	if !(radius > 0) {
		return ball64.Wide{}
	}
	return ball64.Wide{Frac: ball64.Real(radius), Exp: unit}
}

// radiusAt returns the largest r that it finds, over δ, or 0.
func (s *Surface) radiusAt(y spot) (best ball64.Wide) {
	if y.order == 0 {
		if r := y.plainRadius(); r > 0x1p-400 {
			best.Frac = ball64.Real(r)
		}
	}
	distances, orders := s.distances(y)
	for _, x := range [...]float64{0.375, 0.75} {
		if r := s.jensenRadius(y, x, distances, orders); log2(r) > log2(best) {
			best = r
		}
	}
	return best
}

// greenStation builds a station from a reading.
func (t *trail) greenStation(at, rise ball.Complex, r reading) station[ball.Complex] {
	y := spot{at: at, lead: r.slope, green: ball.Prec(64).Sub(r.value.Re, t.rest.LogCapacity()), delta: lowerWide(r.clearance), critical: none}
	share := t.radiusAt(y)
	radius := ball64.Real(share.Frac.Mul(y.delta.Frac).Lower())
	if radius.Mid == 0 {
		radius = ball64.Undefined
	}
	exp := share.Exp + y.delta.Exp
	return station[ball.Complex]{at: at, rise: rise, radius: t.ofWide(ball64.Wide{Frac: radius, Exp: exp}),
		unit: t.ofWide(radius.Mul(r.slope.Frac).Split(exp + r.slope.Exp))}
}

// Peak is a critical point of the order p, at which W′ = Lead·(z-At)^p + ….
type Peak struct {
	Root
	Lead             ball.Complex
	Green, Clearance ball.Ball
}

// greenSaddle takes an eighth of the radius, on which log F moves by at most 1/8.
func (s *Surface) greenSaddle(j int, p Peak) Saddle {
	y := spot{p.At, p.Multiplicity, ball64.Of(p.Lead), p.Green, lowerWide(realWide(p.Clearance)), j}
	share, order := s.radiusAt(y), p.Multiplicity+1
	factor := y.lead.Frac.Quo(ball64.Real(float64(order))).Split(y.lead.Exp)
	return Saddle{order, factor.Log(), ball64.Real(share.Frac.Mul(y.delta.Frac).Lower()).Split(share.Exp + y.delta.Exp - 3).Log()}
}
