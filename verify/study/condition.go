package study

import (
	"context"
	"math"
	"math/big"

	"mpwalsh/algo"
	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/unproved/endtoend"
)

// conditionBits returns log2 of max_k Σ_i |x_i·∂a_k/∂x_i| / max(capacity, largest
// |center|), over the inputs x_i, with the shape held fixed.
func (s *subject) conditionBits(ctx context.Context) (float64, error) {
	const ar = mp.Big(64)
	changes, err := s.stages.responses(ctx)
	if err != nil {
		return 0, err
	}
	worst := ar.Int(0)
	for k := range s.Centers {
		sum := ar.Int(0)
		for _, change := range changes {
			sum = ar.Add(sum, ar.Abs(change[k]))
		}
		worst = mp.MaxAbs(ar, worst, sum)
	}
	frac, exp := ar.Frexp(ar.Quo(worst, s.Size.Big()))
	return math.Log2(frac) + float64(exp), nil
}

// responses returns p_i·∂a/∂p_i for each i. As P is stationary at z_j,
// p_i·∂c_j/∂p_i = ±p_i·z_j^i/(n·√(P²-1)), less 1/n for the leading coefficient.
func (s *lineStages) responses(ctx context.Context) ([][]*big.Float, error) {
	const low = mp.Big(64)
	if err := s.locate(ctx); err != nil {
		return nil, err
	}
	ar, n := mp.Big(128+2*s.set.Bits), s.set.Degree()
	p, levels := endtoend.Coefficients(s.set, ar.Rat), make([][]*big.Float, n+1)
	for _, z := range s.critical {
		terms, value, power := make([]*big.Float, n+1), ar.Int(0), ar.Int(1)
		for i, c := range p.Coefficients {
			terms[i], power = ar.Mul(c, power), ar.Mul(power, z)
			value = ar.Add(value, terms[i])
		}
		root := ar.Sqrt(ar.Sub(ar.Mul(value, value), ar.Int(1)))
		if p.Imaginary {
			root = ar.Hypot(value, ar.Int(1))
		}
		for i, term := range terms {
			change := ar.Quo(term, ar.Mul(ar.Int(value.Sign()), root))
			levels[i] = append(levels[i], low.Quo(ar.Sub(change, ar.Int(i/n)), ar.Int(n)))
		}
	}
	exponents := mp.Convert(ball.Prec(0), low, s.Lemniscate.Exponents)
	solution := algo.Iterate[*big.Float]{Saddles: s.saddles}
	for _, center := range s.Lemniscate.Centers {
		solution.Centers = append(solution.Centers, center.Re.Big())
	}
	responses, err := algo.Sensitivity(ctx, low, exponents, solution, levels)
	mean := s.set.Origin.Ball(64)
	for i, response := range responses {
		for k := range response {
			response[k] = low.Ldexp(response[k], s.set.Scale)
			if i >= n-1 { // μ = -p_(n-1)/(n·p_n)
				response[k] = low.Add(response[k], low.Mul(low.Int(1-2*(i/n)), mean.Re.Big()))
			}
		}
	}
	return responses, err
}

func (s intervalStages) responses(ctx context.Context) ([][]*big.Float, error) {
	ends := s.set.NearEnds(0)
	log2 := func(x *big.Rat) int { return ball.Prec(32).Rat(x).Log2() }
	stepBits := 0
	for i := 1; i < len(ends); i++ {
		stepBits = max(stepBits, max(log2(ends[0]), log2(ends[len(ends)-1]))-log2(new(big.Rat).Sub(ends[i], ends[i-1]))+16)
	}
	return s.differences(ctx, len(ends), 1, stepBits, mp.Big(stepBits+s.Lemniscate.Slack+40), s.Centers)
}

// responses allows for a loss of as many bits as the input has, as it does not know
// the condition number yet.
func (s planeStages) responses(ctx context.Context) ([][]*big.Float, error) {
	loss := 2*s.Solver.Bits + s.Lemniscate.Slack
	ar := mp.Big(2*loss + 64)
	base, err := s.solve(ctx, ar.Rat, ar, ar)
	if err != nil {
		return nil, err
	}
	return s.differences(ctx, s.kind.Set.Degree()+1, 2, loss+16, ar, base.Centers())
}

// differences moves each input, which has that many parts, by a relative 2^-stepBits.
// Past 16 inputs it moves every 16th together, which can only lower the estimate.
func (s *subject) differences(ctx context.Context, inputs, parts, stepBits int, ar mp.Big, base []ball.Complex) ([][]*big.Float, error) {
	responses := make([][]*big.Float, min(inputs, 16))
	for group := range responses {
		seen := 0
		outcome, err := s.stages.solve(ctx, func(exact *big.Rat) *big.Float {
			x := ar.Rat(exact)
			if seen++; (seen-1)/parts%len(responses) == group {
				return ar.Add(x, ar.Ldexp(x, -stepBits))
			}
			return x
		}, ar, ar)
		if err != nil {
			return nil, err
		}
		for k, center := range outcome.Centers() {
			move := endtoend.Distance(ball.Prec(0).Complex().Mid(center), ball.Prec(0).Complex().Mid(base[k]), ball.Pow2(-stepBits))
			responses[group] = append(responses[group], move.Big())
		}
	}
	return responses, nil
}
