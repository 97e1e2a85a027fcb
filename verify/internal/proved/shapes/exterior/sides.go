package exterior

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"mpwalsh/mp/loop"
)

// Prevertices are n points t_j in order on the unit circle, for h(u) = u^-2·∏(u-t_j)^β_j. Gap j is the angle φ_j
// from t_j to the next, and the last is what the others leave of 2π.
type Prevertices[D Number[D]] struct {
	Field Field[D]
	// Turns are the β_j, and Openings the 1+β_j > 0.
	Turns, Openings []D
	// Halves are the exp(i·φ_j/2)-1.
	Halves []D
}

// offsets returns t_i/t_e - 1 for each i. Crowded points keep their relative accuracy.
func (p Prevertices[D]) offsets(e int) []D {
	all, two := make([]D, len(p.Turns)), p.Field.Exact(2)
	step := func(from, half D) D {
		chord := half.Mul(half.Add(two))
		return from.Add(chord).Add(from.Mul(chord))
	}
	all[e] = p.Field.Exact(0)
	for i := e + 1; i < len(all); i++ {
		all[i] = step(all[i-1], p.Halves[i-1])
	}
	for i := e - 1; i >= 0; i-- {
		all[i] = step(all[i+1], p.Halves[i].Conj())
	}
	return all
}

// maxSteps bounds those of a leg. Each comes twice as near to its prevertex, or nearly so.
const maxSteps = 600

// leg integrates along u = 1 + b·y for 0 ≤ y ≤ 1, where t_e is 1. It returns ∫h dy and, if asked, each
// ∫h/(u-t_i) du but that of e. All are divided by h(1+b).
//
// It goes from y = 1 towards 0 by Taylor series, and ends with one that is multiplied by y^β_e. Each is scaled to meet
// the last, so no branch is chosen. After each step y is scaled to start from 1 again.
func (p Prevertices[D]) leg(ctx context.Context, e int, offsets []D, b D, withPulls bool) (integral D, pulls []D) {
	f := p.Field
	zero, one := f.Exact(0), f.Exact(1)
	places, powers := append(slices.Clone(offsets), f.Exact(-1)), append(slices.Clone(p.Turns), f.Exact(-2))
	for i := range places {
		places[i] = places[i].Quo(b)
	}
	integral, pulls = zero, slices.Repeat([]D{zero}, len(offsets))
	flux, scale, sigmas := one, one, make([]D, len(places))
	for range maxSteps {
		nearest, room := math.Inf(1), 1.0
		for i, place := range places {
			if guess := f.Rough(place).Mid; i != e {
				nearest, room = min(nearest, cmplx.Abs(guess)), min(room, cmplx.Abs(guess-1))
			}
		}
		// The series is in x = (y-center)/radius. Its weight is ∫x^k dx over -1 ≤ x ≤ 1, or else ∫x^(k+β) dx from 0.
		isLast, radius := nearest > 1.7, math.Ceil(256*min(0.3*room, (1-0.45*nearest)/2))/256
		center := 1 - radius
		if isLast {
			center, radius = 0, 1
		} else if !(0 < radius && radius < 0.5) {
			break
		}
		step, middle := f.Exact(complex(radius, 0)), f.Exact(complex(center, 0))
		for i, place := range places {
			if sigmas[i] = zero; i != e || !isLast {
				sigmas[i] = step.Quo(place.Sub(middle))
			}
		}
		count, tail := lengthOf(f, sigmas, powers)
		weights := slices.Repeat([]D{zero}, count)
		for k, order := 0, p.Openings[e]; k < count; k, order = k+1, order.Add(one) {
			if isLast {
				weights[k] = one.Quo(order)
			} else if k%2 == 0 {
				weights[k] = f.Over(one.Add(one), k+1)
			}
		}
		terms, sums := f.Product(ctx, sigmas, powers, weights, withPulls)
		sum, ends := tail, [2]D{tail, zero} // the even terms and the odd
		for k, term := range terms {
			sum, ends[k%2] = sum.Add(weights[k].Mul(term)), ends[k%2].Add(term)
		}
		lead := flux.Quo(ends[0].Add(ends[1]))
		integral = integral.Add(scale.Mul(lead).Mul(step.Mul(sum)))
		for i := 0; i < len(pulls) && withPulls; i++ {
			pulls[i] = pulls[i].Sub(lead.Mul(sums[i].Add(weights[0].Add(tail).Mul(sigmas[i]))))
		}
		if isLast {
			return integral, pulls
		}
		shrink := f.Exact(complex(center-radius, 0))
		flux, scale = lead.Mul(ends[0].Sub(ends[1])), scale.Mul(shrink)
		for i := range places {
			places[i] = places[i].Quo(shrink)
		}
	}
	return undefined(f), slices.Repeat([]D{undefined(f)}, len(pulls))
}

// Sides returns the logarithm of each side's length ∫|h|·|du|. If asked, slopes[j][k] is its derivative by φ_k,
// for k < n-1. Only the real parts count.
//
// A side is the two legs from its ends to the middle m of its arc. Along the arc, h·du has the direction of i·m·h(m).
// A leg holds its own end and m fixed, so a gap moves the points that lie beyond it. The side's own gap also adds
// a piece of the arc at m.
func (p Prevertices[D]) Sides(ctx context.Context, withSlopes bool) (logs []D, slopes [][]D, err error) {
	f, n := p.Field, len(p.Turns)
	logs, slopes = make([]D, n), make([][]D, n)
	err = loop.Each(ctx, n, func(j int) error {
		zero, one := f.Exact(0), f.Exact(1)
		length, log, row := zero, zero, slices.Repeat([]D{zero}, n-1)
		for side, e := range [2]int{j, (j + 1) % n} {
			b, sign, offsets := p.Halves[j], one, p.offsets(e)
			if side == 1 {
				b, sign = b.Conj(), f.Exact(-1)
			}
			integral, pulls := p.leg(ctx, e, offsets, b, withSlopes)
			turn := sign.Quo(one.Add(b))
			length = length.Add(integral.Mul(b).Mul(turn).Mul(f.Exact(-1i)))
			for i := 0; i < n && side == 0; i++ {
				log = log.Add(p.Turns[i].Mul(f.LogAbs(b.Sub(offsets[i]))))
			}
			// As t_i turns, log h changes by -i·β_i·t_i/(u-t_i).
			shortening := func(i int) D { return p.Turns[i].Mul(one.Add(offsets[i])).Mul(pulls[i]).Mul(turn) }
			for k, sum := n-2, zero; k >= e && withSlopes; k-- {
				sum = sum.Add(shortening(k + 1))
				row[k] = row[k].Sub(sum)
			}
			for k, sum := 0, zero; k < e && withSlopes; k++ {
				sum = sum.Add(shortening(k))
				row[k] = row[k].Add(sum)
			}
		}
		for k := range row {
			if j == n-1 {
				row[k] = row[k].Sub(one)
			} else if k == j {
				row[k] = row[k].Add(one)
			}
			row[k] = row[k].Quo(length)
		}
		logs[j], slopes[j] = log.Add(f.LogAbs(length)), row
		return ctx.Err()
	})
	return logs, slopes, err
}
