package fit

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
)

// freshPoles is the most that one stage adds.
const freshPoles = 3

// missingPoles returns those for which one more term would take the most from a residual, if they
// are not near a known one.
func (at *boundary) missingPoles(rest []complex128, known []complex128, spacing float64) (fresh []complex128) {
	tail := make([]complex128, len(rest))
	for s, r := range rest {
		tail[s] = r * complex(at.weights[s], 0)
	}
	for _, pick := range at.picks {
		for s, f := range at.factors[pick] {
			tail[s] *= f
		}
	}
	score := func(b complex128) float64 {
		var sum complex128
		for s, v := range at.vs {
			sum += quo(tail[s]*v, 1-b*v)
		}
		return norm(sum) * (1 - norm(b))
	}
	type candidate struct {
		pole  complex128
		score float64
	}
	var all []candidate
	for _, b := range at.candidates() {
		all = append(all, candidate{b, score(b)})
	}
	slices.SortStableFunc(all, func(x, y candidate) int { return cmp.Compare(y.score, x.score) })
	var peaks []complex128
	for i, c := range all {
		if len(fresh) == freshPoles || len(peaks) == 4*freshPoles || !(c.score > all[0].score/16) {
			break
		}
		if slices.ContainsFunc(all[:i], func(higher candidate) bool {
			return norm(higher.pole-c.pole) < 0.5*norm(1-cmplx.Conj(c.pole)*higher.pole)
		}) {
			continue
		}
		for step, tries := 0.25, 0; step > 0.04 && tries < 12; tries++ { // a pattern search
			from := c.pole
			for _, move := range [...]complex128{1, 1i, -1, -1i} {
				move *= complex(step, 0)
				if b := (from + move) / (1 + cmplx.Conj(from)*move); score(b) > c.score {
					c = candidate{b, score(b)}
				}
			}
			if c.pole == from {
				step /= 2
			}
		}
		peaks = append(peaks, c.pole)
		if 1-cmplx.Abs(c.pole) > finestGap/4 && !slices.ContainsFunc(slices.Concat(known, fresh), func(p complex128) bool { return apartSquared(p, c.pole) < spacing*spacing }) {
			fresh = append(fresh, c.pole)
		}
	}
	return fresh
}

// candidates covers the disc evenly in its own metric, as near to the circle as the samples allow.
func (at *boundary) candidates() []complex128 {
	all := []complex128{0}
	for depth := 0.6; ; depth /= 2 {
		count, way := len(all), math.Inf(1)
		for s, v := range at.vs {
			step := 2 * math.Pi * at.weights[s]
			if way += step; way > 0.9*depth && 3*step < depth {
				all, way = append(all, cmplx.Conj(v)*complex(1-depth, 0)), 0
			}
		}
		if len(all) == count || depth < finestGap {
			return all
		}
	}
}
