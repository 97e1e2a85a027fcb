// Package harmonic encloses the Green's function of disjoint shapes, given a series for it. It
// believes nothing about that series. docs/proof-shapes.md has the proofs.
//
// A refusal is an error from [loop.More], since more precision may cure it.
package harmonic

import (
	"context"
	"slices"
	"sync"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/arith/ball64"
	"mpwalsh/verify/internal/proved/arith/bounds"
	"mpwalsh/verify/internal/proved/shapes/series"
)

// bound is the arithmetic of error bounds.
const bound = ball.Prec(64)

// Function is the complex potential W of the shapes. It is safe for concurrent use.
type Function struct {
	Exponents []ball.Ball
	Mean      ball.Complex
	// Series is exact but for its shapes, and Error is at least |g̃-g| for it.
	Series series.Series
	Error  ball.Ball

	layout   *Layout
	accuracy int
	drift    drift
	rough    func() *series.Rough

	mu         sync.Mutex
	evaluators map[int]*series.Evaluator
}

var errResidual = loop.More(0, "the residual of the series is too large")

// Enclose aims at an error of 2^-accuracy. It ignores the guess's own outlines, and all its radii.
//
// If the residual is at most ε on every boundary, then so is |g̃-g| everywhere, by the maximum principle.
func (l *Layout) Enclose(ctx context.Context, guess series.Series, accuracy int) (*Function, error) {
	f := &Function{layout: l, accuracy: accuracy, evaluators: map[int]*series.Evaluator{}}
	if err := f.take(guess); err != nil {
		return nil, err
	}
	evaluator, residuals := f.evaluator(accuracy), make([]ball.Ball, len(l.outlines))
	if err := loop.Each(ctx, len(residuals), func(k int) error {
		boundary, err := evaluator.Boundary(ctx, k)
		if err == nil {
			residuals[k], err = boundary.Sup(ctx)
		}
		return err
	}); err != nil {
		return nil, err
	}
	if f.Error = mp.MaxAbs(bound, residuals...).AbsUpper(); !f.Error.Less(ball.Pow2(0)) {
		return nil, errResidual
	}
	for k, m := range f.Series.Exponents {
		f.Exponents = append(f.Exponents, m.Widen(bound.Mul(f.Error, l.doubts[k])))
	}
	f.Mean = bounds.Widen(evaluator.Mean(), f.Error.Ldexp(2))
	f.drift, f.rough = l.driftFor(f.Error), sync.OnceValue(f.Series.Rough)
	return f, nil
}

// take makes the series exact, with exponents whose sum is 1.
func (f *Function) take(guess series.Series) error {
	guess.Outlines = f.layout.outlines
	if err := guess.Validate(); err != nil {
		return err
	}
	f.Series = series.Series{Outlines: guess.Outlines, Exponents: slices.Clone(guess.Exponents), LogCapacity: guess.LogCapacity.Mid()}
	left, grid := ball.Pow2(0), f.accuracy+24
	for k, m := range slices.Backward(guess.Exponents) {
		if m = ball.New(m.Ldexp(grid).Floor(), -grid); k == 0 {
			m = left
		}
		if f.Series.Exponents[k], left = m, ball.Prec(grid+64).Sub(left, m); !m.Abs().Less(bound.Int(2)) {
			return errResidual
		}
	}
	for _, t := range guess.Terms {
		exact := series.Terms{Poles: slices.Clone(t.Poles), Picks: slices.Clone(t.Picks)}
		for _, c := range t.Coefficients {
			exact.Coefficients = append(exact.Coefficients, bound.Complex().Mid(c))
		}
		for _, node := range t.Nodes {
			exact.Nodes = append(exact.Nodes, series.Node{At: bound.Complex().Mid(node.At), Weight: bound.Complex().Mid(node.Weight)})
		}
		f.Series.Terms = append(f.Series.Terms, exact)
	}
	return nil
}

func (f *Function) evaluator(accuracy int) *series.Evaluator {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.evaluators[accuracy] == nil {
		f.evaluators[accuracy] = f.Series.In(accuracy)
	}
	return f.evaluators[accuracy]
}

// LogCapacity contains that of the shapes.
func (f *Function) LogCapacity() ball.Ball { return f.Series.LogCapacity.Widen(f.Error) }

// sample evaluates the series at the midpoint of z. The clearance is exact, and at most the distance from
// all of z to the shapes. If it is 0, the others are undefined.
//
// As W′ = ∫ dν(t)/(z-t) for a unit mass on the shapes, W and each logarithm move over z by at most
// its radius r over δ, and W′ by r/δ². The blur is r/δ.
func (f *Function) sample(z ball.Complex, prec ball.Prec) (s series.Sample, clearance, blur ball.Ball) {
	s, radius := f.evaluator(prec.Prec()).At(prec.Complex().Mid(z)), bound.Add(z.Re.Rad(), z.Im.Rad())
	for k, distance := range s.Clearances {
		if distance = bound.Sub(distance, radius); distance.Sign() <= 0 {
			return series.Sample{Rest: bound.Complex().NaN(), Slope: bound.Complex().NaN()}, ball.Ball{}, bound.NaN()
		}
		if k == 0 || distance.AbsLower().Less(clearance) {
			clearance = distance.AbsLower()
		}
	}
	return s, clearance, bound.Quo(radius, clearance)
}

// At encloses W - Σ m_k·log(z-c_k) and W′, and bounds the distance δ to the shapes from below. They
// are finite only if z is proved outside those. The gradient of g̃-g is at most 2ε/δ.
func (f *Function) At(z ball.Complex, prec ball.Prec) (rest, slope ball.Complex, clearance ball.Ball) {
	s, clearance, blur := f.sample(z, prec)
	return bounds.Widen(s.Rest, bound.Add(f.drift.at(clearance), blur.Ldexp(1))),
		bounds.Widen(s.Slope, bound.Quo(bound.Add(f.Error.Ldexp(1), blur), clearance)), clearance
}

// Rough is [Function.At] in float64.
func (f *Function) Rough(z ball64.Complex) (rest, slope ball64.Complex, clearance float64) {
	rest, slope, clearance = f.rough().At(z)
	delta := bound.Float(clearance)
	size := func(x ball.Ball) float64 { return ball64.Of(ball.Complex{Re: x}).Narrow().Upper() }
	return rest.Widen(size(f.drift.at(delta))), slope.Widen(size(bound.Quo(f.Error.Ldexp(1), delta))), clearance
}

// Green encloses g, which needs no branch, and is within ε of the series. It is finite only if z is
// proved outside the shapes.
func (f *Function) Green(z ball.Complex, prec ball.Prec) ball.Ball {
	s, _, blur := f.sample(z, prec)
	return f.greenOf(prec, prec.Complex().Mid(z), s).Widen(blur)
}

func (f *Function) greenOf(prec ball.Prec, z ball.Complex, s series.Sample) ball.Ball {
	plane, green := prec.Complex(), prec.Sub(s.Rest.Re, f.Series.LogCapacity)
	for k, o := range f.Series.Outlines {
		green = prec.Add(green, prec.Mul(f.Series.Exponents[k], prec.Log(plane.Abs(plane.Sub(z, o.Center)))))
	}
	return green.Widen(f.Error)
}
