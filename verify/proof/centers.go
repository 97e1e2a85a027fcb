// Package proof turns approximations into enclosures. It takes no approximation
// on trust and imports no solver: whatever it is given, it either refuses or
// returns balls that hold the truth. docs/proof.md proves its theorems.
//
// A refusal is an error from [loop.More], since more precision may cure it.
package proof

import (
	"context"
	"errors"
	"math"
	"slices"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/arith/bounds"
)

// bound is the arithmetic of error bounds. Its exponents are as wide as any
// ball's, so a bound never underflows to 0.
const bound = ball.Prec(40)

// Problem encloses the data of the system for the centers a_1 < … < a_ℓ:
//
//	F_j = Σ m_k·log|w_j-a_k| - c_j = 0    for j < ℓ,       F_ℓ = Σ m_k·a_k - μ = 0,
//
// where the saddle w_j is the zero of h(w) = Σ m_k/(w-a_k) between a_j and a_(j+1).
// The true exponents must sum to 1.
type Problem struct {
	Exponents []ball.Ball // m
	Levels    []ball.Ball // c
	Mean      ball.Ball   // μ

	// If m_k = Counts[k]/n, then Heights = exp(n·c) may replace Levels.
	Counts  []int
	Heights []ball.Ball
}

func (p Problem) validate(centers, saddles int) error {
	count, levels := len(p.Exponents), len(p.Levels)
	if p.Heights != nil {
		levels = len(p.Heights)
	}
	if count == 0 || centers != count || saddles != count-1 || levels != count-1 ||
		p.Heights != nil && len(p.Counts) != count {
		return errors.New("ℓ exponents need ℓ centers, ℓ-1 saddles and ℓ-1 levels")
	}
	sum, n := ball.Ball{}, p.degree()
	if p.Heights != nil && n == 0 {
		return errors.New("the counts must be positive, and their sum must not overflow")
	}
	for k, m := range p.Exponents {
		if m.Sign() <= 0 {
			return loop.More(0, "an exponent is not proved positive")
		}
		if p.Heights != nil && !bound.Mul(m, bound.Int(n)).Overlaps(bound.Int(p.Counts[k])) {
			return errors.New("the exponents differ from the counts")
		}
		sum = bound.Add(sum, m)
	}
	if !sum.Overlaps(bound.Int(1)) {
		return errors.New("the exponents do not sum to 1")
	}
	return nil
}

// degree is 0 if a count is not positive, or if their sum overflows.
func (p Problem) degree() (n int) {
	for _, count := range p.Counts {
		if count < 1 || count > math.MaxInt-n {
			return 0
		}
		n += count
	}
	return n
}

// excess prepares the function that contains Σ m_k·log|w-a_k| - c_j.
func (p Problem) excess(prec ball.Prec, centers []ball.Ball) func(j int, w ball.Ball) ball.Ball {
	if p.Heights == nil {
		sums := mp.LogSums(prec, centers, p.Exponents)
		return func(j int, w ball.Ball) ball.Ball { return prec.Sub(sums(w), p.Levels[j]) }
	}
	degree, products := bound.Int(p.degree()), prec.Products(centers, p.Counts)
	return func(j int, w ball.Ball) ball.Ball {
		return bound.Quo(bound.Log(prec.Quo(products(w).Abs(), p.Heights[j])), degree)
	}
}

// gap holds what is proved about gap j for every a and m in their balls.
type gap struct {
	steepness ball.Ball // d ≤ -h′ on the whole gap
	slope     ball.Ball // h(w̃)
	miss      ball.Ball // |w_j-w̃| ≤ |h(w̃)|/d
	margin    ball.Ball // s: w_j is at least that far from a_j and a_(j+1)
}

// examine needs a guess w̃ that is exact. The margin is positive if it succeeds.
func examine(h func(ball.Ball) ball.Ball, exponents, centers []ball.Ball, j int, guess ball.Ball) (g gap) {
	left, right := bound.Sub(guess, centers[j]), bound.Sub(centers[j+1], guess)
	if left.Sign() <= 0 || right.Sign() <= 0 {
		return g
	}
	width := bound.Add(left, right)
	g.steepness = bound.Quo(bound.Add(exponents[j], exponents[j+1]), bound.Mul(width, width)).AbsLower()
	g.slope = h(guess)
	g.miss = bound.Quo(g.slope, g.steepness).AbsUpper()
	g.margin = bound.Sub(bounds.Least(left.AbsLower(), right.AbsLower()), g.miss)
	return g
}

func midpoints(xs []ball.Ball) []ball.Ball {
	mids := make([]ball.Ball, len(xs))
	for k, x := range xs {
		mids[k] = x.Mid()
	}
	return mids
}

// Centers encloses the solution of the problem, in O(ℓ²) operations, given
// guesses whose radii it ignores. The saddles need only half as many correct
// digits as the centers.
//
// Let ε_j ≥ |F_j| at the guess, and let r be a quarter of the least margin. On the
// box of radius r about the guess, w_j moves by at most r. So it stays s_j/2 from
// every center, and -h′(w_j) ≥ d_j/2 as the gap grows by at most a quarter. Then no
// entry of J⁻¹F exceeds ρ = ε_ℓ + Σ 4·ε_j/(d_j·s_j). If ρ < r, the path a′ = -J⁻¹F
// stays in the box until F = 0, within ρ of the guess.
func Centers(ctx context.Context, prec ball.Prec, problem Problem, centers, saddles []ball.Ball) ([]ball.Ball, error) {
	if err := problem.validate(len(centers), len(saddles)); err != nil {
		return nil, err
	}
	centers, saddles = midpoints(centers), midpoints(saddles)
	shares, margins := make([]ball.Ball, len(saddles)), make([]ball.Ball, len(saddles))
	h, excess := max(prec/2, 32).CauchySums(centers, problem.Exponents), problem.excess(prec, centers)
	err := loop.Each(ctx, len(saddles), func(j int) error {
		g := examine(h, problem.Exponents, centers, j, saddles[j])
		if g.margin.Sign() <= 0 {
			return loop.More(0, "a saddle is not proved to lie between its centers")
		}
		// The sum at w_j exceeds that at w̃ by between 0 and h(w̃)²/(2d).
		residual := excess(j, saddles[j]).Widen(bound.Mul(g.slope, g.miss).Ldexp(-1))
		margins[j] = g.margin.AbsLower()
		shares[j] = bound.Quo(residual.AbsUpper().Ldexp(2), bound.Mul(g.steepness, margins[j]))
		return nil
	})
	if err != nil {
		return nil, err
	}
	radius := prec.Sub(mp.Dot(prec, problem.Exponents, centers), problem.Mean).AbsUpper()
	for _, share := range shares {
		radius = bound.Add(radius, share)
	}
	if !radius.Finite() || slices.ContainsFunc(margins, func(s ball.Ball) bool { return !radius.Less(s.Ldexp(-2)) }) {
		return nil, loop.More(0, "the residual is too large for the gaps between the centers")
	}
	for k := range centers {
		centers[k] = centers[k].Widen(radius)
	}
	return centers, nil
}

// Saddles encloses the saddles w_j of increasing centers, given guesses whose
// radii it ignores.
func Saddles(ctx context.Context, prec ball.Prec, exponents, centers, guesses []ball.Ball) ([]ball.Ball, error) {
	if len(exponents) != len(centers) || len(guesses) != len(centers)-1 || !mp.Increasing(prec, centers) ||
		slices.ContainsFunc(exponents, func(m ball.Ball) bool { return m.Sign() <= 0 }) {
		return nil, errors.New("ℓ-1 saddles need ℓ increasing centers with positive exponents")
	}
	saddles, h := midpoints(guesses), prec.CauchySums(centers, exponents)
	return saddles, loop.Each(ctx, len(saddles), func(j int) error {
		g := examine(h, exponents, centers, j, saddles[j])
		if g.margin.Sign() <= 0 {
			return loop.More(0, "a saddle is not proved to lie between its centers")
		}
		saddles[j] = saddles[j].Widen(g.miss)
		return nil
	})
}
