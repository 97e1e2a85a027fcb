package plane

import (
	"math"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/ball64"
	"mpwalsh/verify/internal/proved/plane/ray"
)

// neighbours measures the distances between exact points, of which the first are saddles.
type neighbours struct {
	points  []ray.Root
	shadows []ball64.Complex
	saddles int
}

func newNeighbours(points []ray.Root, saddles int) neighbours {
	n := neighbours{points: points, saddles: saddles}
	for _, point := range points {
		n.shadows = append(n.shadows, ball64.Of(point.At).Narrow())
	}
	return n
}

// surroundings describes the other points as seen from one. Each bound is exact.
type surroundings struct {
	distance ball.Ball // at most that to the nearest
	crowd    ball.Ball // at least Σ p_i/|w-w_i| + Σ 1/|w-a_k|
	slope    ball.Ball // at most ∏|w-w_i|^p_i/∏|w-a_k|
}

// length returns the distance between two points as frac·2^exp, to a relative 2^-24, or NaN.
func (n neighbours) length(i, k int) (frac float64, exp int) {
	d := ball64.Wide{Frac: n.shadows[i].Sub(n.shadows[k])}
	precise := func() bool {
		return ball64.Norm(d.Frac.Mid) > d.Frac.Rad*d.Frac.Rad*0x1p50 && d.Frac.Rad < 0x1p100 && d.Frac.Rad > 0x1p-100
	}
	if !precise() {
		if d = ball64.Of(bound.Complex().Sub(n.points[i].At, n.points[k].At)); !precise() {
			return math.NaN(), 0
		}
	}
	frac, exp = math.Frexp(math.Sqrt(ball64.Norm(d.Frac.Mid)))
	return frac, exp + d.Exp
}

// of relies on at most 2^14 factors, whose relative errors then sum to less than 1%.
func (n neighbours) of(i int) surroundings {
	if len(n.points) == 1 {
		return surroundings{distance: ball.Pow2(30)}
	}
	nearest, unit := math.Inf(1), 1<<30 // nearest and crowd are in units of 2^unit
	crowd, slope, slopeExp, factors := 0.0, 1.0, 0, 0
	for k, other := range n.points {
		if k == i {
			continue
		}
		frac, exp := n.length(i, k)
		if factors += other.Multiplicity; math.IsNaN(frac) || factors > 1<<14 {
			return surroundings{bound.NaN(), bound.NaN(), bound.NaN()}
		}
		if exp < unit {
			nearest, crowd, unit = math.Inf(1), math.Ldexp(crowd, max(exp-unit, -4000)), exp
		}
		length, count, sign := math.Ldexp(frac, min(exp-unit, 100)), 1, -1
		if k < n.saddles {
			count, sign = other.Multiplicity, 1
		} else {
			frac = 1 / frac
		}
		nearest, crowd = min(nearest, length), crowd+float64(count)/length
		for range count {
			var shift int
			slope, shift = math.Frexp(slope * frac)
			if slopeExp += shift + sign*exp; max(slopeExp, -slopeExp) > math.MaxInt/2 {
				return surroundings{bound.NaN(), bound.NaN(), bound.NaN()}
			}
		}
	}
	return surroundings{bound.Float(0.99 * nearest).Ldexp(unit), bound.Float(1.01 * crowd).Ldexp(-unit), bound.Float(0.99 * slope).Ldexp(slopeExp)}
}

// circle chooses a radius ρ about a saddle of the multiplicity p. It returns how far the
// points may move, which is ρ/2, and a bound on 1/|Λ′| on the circle while they do.
//
// No other point then comes nearer by more than 2ρ, which is at most half its distance
// d. So its factor in Λ′ shrinks by at most 4^(-2ρ/d), and all together by 2^-p.
func (s surroundings) circle(p, n int) (room, gain ball.Ball) {
	radius := bound.Quo(bound.Int(p), s.crowd).AbsLower()
	if !radius.Less(s.distance) {
		radius = s.distance
	}
	radius = radius.Ldexp(-2)
	least := bound.Mul(s.slope, bound.Int(n)).Ldexp(-p)
	for range p {
		least = bound.Mul(least, radius)
	}
	return radius.Ldexp(-1), bound.Quo(bound.Int(1), least).AbsUpper()
}
