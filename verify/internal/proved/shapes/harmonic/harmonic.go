// Package harmonic encloses the Green's function of disjoint discs, ellipses and segments, given a
// series for it. It believes nothing about that series. docs/proof-shapes.md has the proofs.
//
// A refusal is an error from [loop.More], since more precision may cure it.
package harmonic

import (
	"context"
	"errors"
	"slices"
	"sync"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/green"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/arith/bounds"
)

// bound is the arithmetic of error bounds.
const bound = ball.Prec(64)

// Guess is a series with its annuli. Its own Shapes, and all its radii, are ignored.
type Guess struct {
	green.Series[ball.Ball]
	// The annuli of Clear should have the inner radii 1.
	Clear, Bounded green.Annuli
}

// Function is the complex potential W of the shapes. It is safe for concurrent use.
type Function struct {
	Exponents []ball.Ball
	Mean      ball.Complex
	// Series is exact but for its shapes, and Error is at least |g̃-g| for it.
	Series green.Series[ball.Ball]
	Error  ball.Ball
	Reach  float64 // the shapes lie within this distance of 0

	prec ball.Prec
	// gap is at most 1, and at most half the distance between two shapes. The rest of W is within
	// drift/min(gap, δ) of the series', at the distance δ from the shapes.
	gap, drift ball.Ball
	rough      roughSeries

	mu         sync.Mutex
	evaluators map[ball.Prec]*green.Evaluator[ball.Ball]
}

var errResidual = loop.More(0, "the residual of the series is too large")

// Enclose takes shapes within 2 of 0, and aims at an error of 2^-accuracy.
//
// If the residual is at most ε on every boundary, then so is |g̃-g| everywhere, by the maximum
// principle. The mean of g̃-g over |u_k| = ρ differs from that over |u_k| = 1 by (m̃_k-m_k)·log ρ.
func Enclose(ctx context.Context, shapes []green.Shape[ball.Ball], guess Guess, accuracy int) (*Function, error) {
	f := &Function{prec: ball.Prec(accuracy + 24), evaluators: map[ball.Prec]*green.Evaluator[ball.Ball]{}}
	if err := f.take(shapes, guess); err != nil {
		return nil, err
	}
	var err error
	if f.gap, err = checkAnnuli(ctx, shapes, guess.Clear, true); err != nil {
		return nil, err
	}
	if _, err = checkAnnuli(ctx, shapes, guess.Bounded, false); err != nil {
		return nil, err
	}
	if f.Error, err = f.residual(ctx, guess.Bounded, accuracy); err != nil {
		return nil, err
	}
	var doubts ball.Ball
	for k, m := range f.Series.Exponents {
		doubt := bound.Quo(f.Error.Ldexp(1), bound.Log(bound.Float(guess.Clear.Outer[k])))
		f.Exponents, doubts = append(f.Exponents, m.Widen(doubt)), bound.Add(doubts, doubt)
	}
	count := len(shapes)
	f.drift = bound.Add(bound.Mul(f.Error, bound.Int(30*count)), bound.Mul(doubts, bound.Int(4*count+20))).AbsUpper()
	f.Mean = bounds.Widen(f.Series.Mean(f.prec+8), f.Error.Ldexp(2))
	f.rough = roughen(f)
	if !f.drift.Finite() {
		return nil, errResidual
	}
	return f, nil
}

// take makes the series exact, with exponents whose sum is 1.
func (f *Function) take(shapes []green.Shape[ball.Ball], guess Guess) error {
	if len(shapes) == 0 || len(guess.Exponents) != len(shapes) || len(guess.Terms) != len(shapes) {
		return errors.New("each shape needs an exponent and a list of terms")
	}
	f.Series = green.Series[ball.Ball]{Shapes: shapes, Exponents: slices.Clone(guess.Exponents), LogCapacity: guess.LogCapacity.Mid()}
	left, plane := ball.Pow2(0), bound.Complex()
	for k, s := range slices.Backward(shapes) {
		m := ball.New(guess.Exponents[k].Ldexp(int(f.prec)).Floor(), -int(f.prec))
		if k == 0 {
			m = left
		}
		f.Series.Exponents[k], left = m, (f.prec+64).Sub(left, m)
		reach := bound.Add(plane.Abs(s.Center), bound.Add(plane.Abs(s.A), plane.Abs(s.B))).AbsUpper()
		if !reach.Less(bound.Int(2)) {
			return errors.New("the shapes must lie within 2 of 0")
		}
		if !m.Abs().Less(bound.Int(2)) {
			return errResidual
		}
		size, _ := reach.Big().Float64() // which is exact, or tiny
		f.Reach = max(f.Reach, size+0x1p-100)
	}
	for _, terms := range guess.Terms {
		exact := make([]ball.Complex, len(terms))
		for p, term := range terms {
			exact[p] = plane.Mid(term)
		}
		f.Series.Terms = append(f.Series.Terms, exact)
	}
	return nil
}

func (f *Function) evaluator(prec ball.Prec) *green.Evaluator[ball.Ball] {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.evaluators[prec] == nil {
		f.evaluators[prec], _ = f.Series.In(prec) // take has checked the lengths
	}
	return f.evaluators[prec]
}

// Loss returns about how many bits the rest of W has less than the series.
func (f *Function) Loss() int { return f.drift.Log2() - f.gap.Log2() - f.Error.Log2() }

// LogCapacity contains that of the shapes.
func (f *Function) LogCapacity() ball.Ball { return f.Series.LogCapacity.Widen(f.Error) }

// At encloses W - Σ m_k·log(z-c_k) and W′, and bounds the distance δ to the shapes from below. They
// are finite only if z is proved outside those. The gradient of g̃-g is at most 2ε/δ.
func (f *Function) At(z ball.Complex, prec ball.Prec) (rest, slope ball.Complex, clearance ball.Ball) {
	sample := f.evaluator(prec).At(z)
	for k, distance := range sample.Clearances {
		if distance.Sign() <= 0 {
			return bound.Complex().NaN(), bound.Complex().NaN(), ball.Ball{}
		}
		if k == 0 || distance.AbsLower().Less(clearance) {
			clearance = distance.AbsLower()
		}
	}
	return bounds.Widen(sample.Rest, bound.Quo(f.drift, bounds.Least(f.gap, clearance))), bounds.Widen(sample.Slope, bound.Quo(f.Error.Ldexp(1), clearance)), clearance
}
