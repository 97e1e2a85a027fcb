package exterior

import (
	"context"
	"math"
	"slices"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
)

// widest is the largest |σ| of a factor that is expanded.
const widest = 0.75

// cutoff returns how many terms of y = ∏(1-σ_i·x)^β_i to keep, for |β_i| ≤ 2. The tail is at least twice the
// sum of the sizes of the other terms, of y and of each y/(1-σ_i·x). It is not finite if some |σ_i| is too large.
//
// On |x| = ρ, with a = |σ|·ρ < 1, a factor is at most (1-a)^-|β| ≤ (1 + |β|/2·a/(1-a))², by Bernoulli's inequality. With
// their product M, Cauchy's estimate bounds the coefficient of x^k by M·ρ^-k/(1 - max a).
func cutoff(accuracy int, sizes, powers []float64) (count int, tail ball.Ball) {
	largest := max(slices.Max(sizes), 0x1p-30)
	if !(largest <= widest) || !(slices.Max(powers) < 2.001) {
		return 2, bound.NaN()
	}
	var best struct {
		frac, rho float64
		exp       int
	}
	for _, share := range [...]float64{0.875, 0.96875, 0.9921875} {
		rho := share / largest
		frac, exp := 2.01/((1-share)*(1-1/rho)), 0
		for i, size := range sizes {
			a := size * rho
			root := 1.000001 * (1 + min(powers[i], 2)/2*a/(1-a))
			var own int
			frac, own = math.Frexp(frac * root * root)
			exp += own
		}
		if needed := max(int(float64(accuracy+exp)/math.Log2(rho))+1, 2); count == 0 || needed < count {
			count, best.frac, best.rho, best.exp = needed, frac, rho, exp
		}
	}
	return count, bound.Quo(bound.Float(best.frac).Ldexp(best.exp), mp.PowInt(bound, bound.Float(best.rho), count)).AbsUpper()
}

// lengthOf returns how many terms of y = ∏(1-σ_i·x)^β_i a field needs, and a disc about 0 for the tail of [cutoff].
func lengthOf[D Number[D]](f Field[D], sigmas, powers []D) (count int, tail D) {
	sizes, strengths := make([]float64, len(sigmas)), make([]float64, len(sigmas))
	for i, sigma := range sigmas {
		sizes[i], strengths[i] = f.Rough(sigma).Upper(), f.Rough(powers[i]).Upper()
	}
	count, rest := cutoff(f.Accuracy(), sizes, strengths)
	return count, around(f, rest)
}

// expand returns those terms, the first of which holds the tail. So their sum contains y for |x| ≤ 1.
func expand[D Number[D]](ctx context.Context, f Field[D], sigmas, powers []D) []D {
	count, tail := lengthOf(f, sigmas, powers)
	terms, _ := f.Product(ctx, sigmas, powers, make([]D, count), false)
	terms[0] = terms[0].Add(tail)
	return terms
}
