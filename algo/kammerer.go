package algo

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"mpwalsh/mp"
	"mpwalsh/mp/loop"
)

// Form selects how [Kammerer] carries out the two steps of Algorithm 5.1.
type Form int

const (
	// Stable solves step 1 in logarithms, shortening Newton steps to keep
	// a_j < w_j < a_(j+1), and finds each saddle of step 2 within its gap.
	Stable Form = iota
	// AsPublished solves step 1 in product form with full steps, and step 2 with a
	// general root finder on monomial coefficients. It needs Counts and Levels.
	AsPublished
)

const (
	maxKammererSteps = 40
	maxInnerSteps    = 50
	// maxStraySteps is how long full inner steps may stay out of order with the saddles.
	maxStraySteps = 10
)

// Kammerer is Algorithm 5.1: with the saddles held fixed it solves for the
// centers by an inner Newton iteration, and then it moves the saddles. The
// paper starts it from [StartAtMidpoints].
//
// It stops when every center moves by less than tol·(1+|a|). At 53 bits tol is
// the paper's 1e-13, and it halves with each further bit. As in the paper's
// Table 1, Steps leaves out the last pass, which only confirms the result.
func Kammerer[T any](ctx context.Context, ar mp.Arithmetic[T], problem Problem[T], start Iterate[T], form Form) (Result[T], error) {
	var result Result[T]
	if err := problem.validate(ar, len(start.Centers)); err != nil {
		return result, err
	}
	if len(start.Saddles) != len(start.Centers)-1 || form == AsPublished && (problem.Counts == nil || problem.Heights != nil) {
		return result, errors.New("the iteration needs starting saddles and, as published, counts and levels")
	}
	k := kammerer[T]{ar: ar, low: half(ar, ar.Prec()+guardBits), problem: problem, form: form, tolerance: ar.Ldexp(ar.Float(1e-13), min(53-ar.Prec(), 36))}
	for j := 0; form == AsPublished && j < len(problem.Levels); j++ {
		sign := ar.Int(1 - 2*(total(problem.Counts[j+1:])%2))
		k.targets = append(k.targets, ar.Mul(sign, ar.Exp(ar.Mul(ar.Int(total(problem.Counts)), problem.Levels[j]))))
	}
	if result.record(start); !k.interlaced(start.Centers, start.Saddles) {
		return result, fmt.Errorf("%w: the starting values are not distinct at this precision", ErrDiverged)
	}
	for ; result.Steps < maxKammererSteps; result.Steps++ {
		before := result.Iterate
		centers, err := k.solveCenters(ctx, before)
		if err != nil {
			return result, err
		}
		saddles, err := k.moveSaddles(ctx, Iterate[T]{centers, before.Saddles})
		if result.record(Iterate[T]{centers, saddles}); err != nil || k.settled(before.Centers, centers) {
			return result, err
		}
	}
	return result, ErrDiverged
}

type kammerer[T any] struct {
	ar, low   mp.Arithmetic[T]
	problem   Problem[T]
	form      Form
	tolerance T
	targets   []T // Q(w_j)/(2·p_n), for the product form
}

func (k kammerer[T]) settled(before, after []T) bool {
	ar := k.ar
	for i, a := range before {
		if !ar.Less(ar.Abs(ar.Sub(after[i], a)), ar.Mul(k.tolerance, ar.Add(ar.Int(1), ar.Abs(a)))) {
			return false
		}
	}
	return true
}

func (k kammerer[T]) interlaced(centers, saddles []T) bool {
	for j, w := range saddles {
		if !k.ar.Less(centers[j], w) || !k.ar.Less(w, centers[j+1]) {
			return false
		}
	}
	return true
}

// solveCenters is step 1.
func (k kammerer[T]) solveCenters(ctx context.Context, at Iterate[T]) ([]T, error) {
	ar := k.ar
	for taken, astray := 0, 0; taken < maxInnerSteps && astray < maxStraySteps; taken++ {
		step, err := k.innerStep(ctx, at)
		if err != nil {
			return nil, err
		}
		next, halvings := make([]T, len(step)), 0
		for ; ; halvings++ {
			for i := range step {
				next[i] = ar.Sub(at.Centers[i], ar.Ldexp(step[i], -halvings))
			}
			if k.form == AsPublished || k.interlaced(next, at.Saddles) {
				break
			}
			if halvings == maxHalvings {
				return nil, fmt.Errorf("%w: a center ran into a saddle", ErrDiverged)
			}
		}
		// The next step would be of the square of this one, in units of the gaps.
		if halvings == 0 && (k.settled(at.Centers, next) || k.isTiny(step, at)) {
			return next, nil
		}
		if at.Centers, astray = next, astray+1; k.interlaced(next, at.Saddles) {
			astray = 0
		}
	}
	return nil, fmt.Errorf("%w: the inner Newton iteration did not settle", ErrDiverged)
}

// isTiny reports whether a step is below √tol/32 of each center's distance to its saddles.
func (k kammerer[T]) isTiny(step []T, at Iterate[T]) bool {
	ar := k.ar
	small := ar.Ldexp(ar.Sqrt(k.tolerance), -5)
	for j, w := range at.Saddles {
		for i := j; i <= j+1; i++ {
			if !ar.Less(ar.Abs(step[i]), ar.Mul(small, ar.Abs(ar.Sub(at.Centers[i], w)))) {
				return false
			}
		}
	}
	return true
}

// innerStep returns Newton's correction with the saddles held fixed.
//
// The w_j are the true saddles of the a_k for the other weights
// v_k = ∏_j(a_k-w_j)/∏_(i≠k)(a_k-a_i). So solveCauchy applies with those, and
// its solution times v_k/m_k solves the system with the weights m.
func (k kammerer[T]) innerStep(ctx context.Context, at Iterate[T]) ([]T, error) {
	ar, low, a := k.ar, correctionArithmetic(k.ar, k.low, at.Centers), at.Centers
	weights := make([]T, len(a))
	residuals, curvatures := make([]T, len(at.Saddles)), make([]T, len(at.Saddles))
	err := loop.Each(ctx, len(a), func(i int) error {
		top, topExp := low.Product(a[i], at.Saddles, nil)
		left, leftExp := low.Product(a[i], a[:i], nil)
		right, rightExp := low.Product(a[i], a[i+1:], nil)
		weights[i] = low.Ldexp(low.Quo(top, low.Mul(left, right)), topExp-leftExp-rightExp)
		return nil
	})
	if err == nil {
		sums := low.Cauchy(a, weights)
		err = loop.Each(ctx, len(at.Saddles), func(j int) error {
			_, curvatures[j] = sums(at.Saddles[j])
			residuals[j] = k.residual(j, at)
			return nil
		})
	}
	var step []T
	if err == nil {
		step, err = solveCauchy(ctx, low, at, curvatures, residuals)
	}
	if err != nil {
		return nil, err
	}
	drift := k.problem.meanResidual(ar, a)
	for i := range step {
		step[i] = ar.Quo(ar.Mul(ar.Add(step[i], drift), weights[i]), k.problem.Exponents[i])
	}
	if !ar.Finite(mp.MaxAbs(ar, step...)) {
		return nil, ErrOverflow
	}
	return step, nil
}

// residual is in product form (Q-target)/(n·Q), for which the Jacobian is that
// of the logarithmic form.
func (k kammerer[T]) residual(j int, at Iterate[T]) T {
	ar, p := k.ar, k.problem
	if k.form == Stable {
		return p.residual(ar, j, at.Saddles[j], at.Centers)
	}
	product := ar.Ldexp(ar.Product(at.Saddles[j], at.Centers, p.Counts))
	return ar.Quo(ar.Sub(product, k.targets[j]), ar.Mul(ar.Int(total(p.Counts)), product))
}

// moveSaddles is step 2.
func (k kammerer[T]) moveSaddles(ctx context.Context, at Iterate[T]) ([]T, error) {
	if k.form == AsPublished {
		return k.saddlesFromMonomials(ctx, at)
	}
	saddles, sums := make([]T, len(at.Saddles)), k.low.Cauchy(at.Centers, rounded(k.low, k.problem.Exponents))
	return saddles, loop.Each(ctx, len(saddles), func(j int) error {
		saddles[j], _ = saddle(k.ar, sums, at.Centers, j, at.Saddles[j], k.ar.Prec()/2)
		return nil
	})
}

// saddlesFromMonomials expands Σ n_k·∏_(i≠k)(w-a_i) and finds all its roots.
func (k kammerer[T]) saddlesFromMonomials(ctx context.Context, at Iterate[T]) ([]T, error) {
	ar, plane := k.ar, mp.Over(k.ar)
	timesLinear := func(p []T, root T) []T {
		product := append([]T{ar.Int(0)}, p...)
		for i, c := range p {
			product[i] = ar.Sub(product[i], ar.Mul(c, root))
		}
		return product
	}
	var sum []T
	product := []T{ar.Int(1)}
	for i, a := range at.Centers {
		sum = timesLinear(sum, a)
		for d, c := range product {
			sum[d] = ar.Add(sum[d], ar.Mul(ar.Int(k.problem.Counts[i]), c))
		}
		product = timesLinear(product, a)
	}
	roots, err := Roots(ctx, ar, plane.Reals(sum), plane.Reals(at.Saddles))
	if err != nil {
		return nil, err
	}
	saddles := make([]T, len(roots))
	for j, root := range roots {
		saddles[j] = root.Re
	}
	slices.SortFunc(saddles, func(x, y T) int { return ar.Sign(ar.Sub(x, y)) })
	if !k.interlaced(at.Centers, saddles) {
		return saddles, fmt.Errorf("%w: the computed saddles do not lie between the centers", ErrDiverged)
	}
	return saddles, nil
}
