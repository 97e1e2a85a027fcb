package algo

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"mpwalsh/mp"
	"mpwalsh/mp/green"
	"mpwalsh/mp/loop"
)

// ShapeResult is a series for the potential of shapes. After an error it shows how far that came.
//
// Deprecated: See [SolveShapes].
type ShapeResult[T any] struct {
	green.Series[T]
	// Clear holds annuli that miss the other shapes, and Bounded annuli on which their terms are small.
	Clear, Bounded green.Annuli
	// Accuracy is about -log2 of the residual, and Steps counts the corrections.
	Accuracy, Steps int
}

// seriesGain is about the bits that a correction in float64 gains.
const seriesGain = 44

// SolveShapes finds the potential of disjoint shapes of a size near 1, until its real part is
// constant on their boundaries to about 2^-accuracy. It chooses the numbers of terms, and 0 asks for
// the full precision. It goes on from the start's terms, or begins afresh if that has only Shapes.
//
// The residuals are in the arithmetic ar, and each correction is in float64. Shapes that are too
// close give a [*CloseShapesError].
//
// Deprecated: Powers of 1/u converge slowly for close shapes. Package verify serves those too.
func SolveShapes[T any](ctx context.Context, ar mp.Arithmetic[T], start ShapeResult[T], accuracy int) (r ShapeResult[T], err error) {
	if r, err = prepareSeries(ar, start); err != nil {
		return r, err
	}
	if accuracy <= 0 || accuracy > ar.Prec()-4 {
		accuracy = max(ar.Prec()-4, 1)
	}
	pairs := pairsOf(ar, r.Shapes)
	var nearest []int
	if r.Clear, nearest, err = annuliOf(pairs, slices.Repeat([]float64{1}, len(pairs))); err != nil {
		return r, err
	}
	for k, outer := range r.Clear.Outer { // no series converges beyond about this radius
		if err := affordable(termCount(accuracy, outer+2*math.Sqrt(outer-1)), accuracy, k, nearest[k]); err != nil {
			return r, err
		}
	}
	if r.Accuracy == 0 && ar.Prec() > 53 { // the first steps are far cheaper in float64
		fresh := ShapeResult[float64]{Series: green.Series[float64]{Shapes: green.ConvertSeries(ar, mp.Float64{}, r.Series).Shapes}}
		if rough, err := SolveShapes(ctx, mp.Float64{}, fresh, seriesGain); err == nil {
			shapes := r.Shapes // which keep all their bits
			r.Series, r.Accuracy, r.Steps = green.ConvertSeries(mp.Float64{}, ar, rough.Series), rough.Accuracy, rough.Steps
			r.Shapes = shapes
		}
	}
	for range 40 + min(accuracy, loop.MaxBits)/16 {
		if r.Bounded, nearest, err = annuliOf(pairs, innerRadii(ar, pairs, r.Terms)); err != nil {
			return r, err
		}
		rounds := max(accuracy-r.Accuracy-1, 0)/seriesGain + 1
		goal := min(max(r.Accuracy+(accuracy-r.Accuracy)/rounds+1, seriesGain), accuracy)
		counts, reach := make([]int, len(pairs)), goal
		for k, outer := range r.Bounded.Outer {
			counts[k] = max(len(r.Terms[k]), min(termCount(goal, outer), 2*len(r.Terms[k])+16))
			if float64(len(r.Terms[k])) < 0.97*float64(termCount(r.Accuracy, outer)) && len(pairs) > 1 { // the last terms showed a slower decay
				r.Accuracy = int(float64(len(r.Terms[k]))*math.Log2(outer)) - termMargin
			}
			reach = min(reach, int(float64(counts[k])*math.Log2(outer))-termMargin+1)
			if err := affordable(counts[k], accuracy, k, nearest[k]); err != nil {
				return r, err
			}
		}
		if r.Accuracy >= accuracy {
			return r, nil
		}
		size, err := r.correct(ctx, ar.WithPrec(min(ar.Prec(), goal+16)), pairs, counts, reach)
		if err != nil {
			return r, err
		}
		r.Accuracy, r.Steps = min(reach, size+seriesGain+2), r.Steps+1
	}
	return r, ErrDiverged
}

const termMargin = 6

func termCount(accuracy int, outer float64) int {
	return int(min(math.Ceil(float64(accuracy+termMargin)/math.Log2(outer)), 1<<28))
}

// affordable bounds the terms of one shape. The work grows like their square.
func affordable(terms, accuracy, k, nearest int) error {
	if terms > 6000+4*min(accuracy, loop.MaxBits) {
		return &CloseShapesError{min(k, nearest), max(k, nearest)}
	}
	return nil
}

// prepareSeries copies a start, so that corrections do not change it.
func prepareSeries[T any](ar mp.Arithmetic[T], start ShapeResult[T]) (ShapeResult[T], error) {
	plane, count := mp.Over(ar), len(start.Shapes)
	if count == 0 || slices.ContainsFunc(start.Shapes, func(s green.Shape[T]) bool {
		return !plane.Finite(s.Center) || !plane.Finite(s.B) || ar.Sign(plane.Abs(s.A)) <= 0
	}) {
		return start, fmt.Errorf("%w: each shape needs a finite center and a size", ErrOverflow)
	}
	if len(start.Exponents) != count || len(start.Terms) != count {
		fresh := green.Series[T]{Shapes: start.Shapes, Terms: make([][]mp.Complex[T], count), LogCapacity: ar.Int(0),
			Exponents: slices.Repeat([]T{ar.Mid(ar.Quo(ar.Int(1), ar.Int(count)))}, count)}
		return ShapeResult[T]{Series: fresh}, nil
	}
	start.Exponents, start.Terms, start.Accuracy = slices.Clone(start.Exponents), slices.Clone(start.Terms), min(max(start.Accuracy, 0), loop.MaxBits)
	return start, nil
}

// correct takes one step towards that accuracy, with those numbers of terms. It returns -log2
// of the residual before it.
func (r *ShapeResult[T]) correct(ctx context.Context, ar mp.Arithmetic[T], pairs [][]pair, counts []int, accuracy int) (int, error) {
	sum := ar.Int(0)
	for _, m := range r.Exponents[1:] {
		sum = ar.Add(sum, m)
	}
	r.Exponents[0] = ar.Mid(ar.Sub(ar.Int(1), sum))
	residuals, exp, err := r.residualModes(ctx, ar, counts)
	if err != nil {
		return 0, err
	}
	// The other shapes do not reach the higher modes, to float64's accuracy.
	coupled := make([]int, len(counts))
	var right []complex128
	for k := range coupled {
		coupled[k] = min(counts[k], termCount(seriesGain, r.Clear.Outer[k]))
		right = append(right, residuals[k][:coupled[k]+1]...)
	}
	c, err := newCorrector(ctx, pairs, coupled)
	if err != nil {
		return 0, err
	}
	x, err := c.solve(ctx, right, math.Ldexp(1, -min(max(accuracy+exp+4, 8), 48)))
	if err != nil {
		return 0, err
	}
	less := func(x T, change float64) T { return ar.Mid(ar.Sub(x, ar.Ldexp(ar.Float(change), exp))) }
	exponents, level := c.charges(x)
	r.LogCapacity = less(r.LogCapacity, level)
	for k, change := range residuals {
		copy(change, x[c.starts[k]:c.starts[k+1]])
		terms := slices.Repeat([]mp.Complex[T]{mp.Over(ar).Real(ar.Int(0))}, counts[k])
		copy(terms, r.Terms[k])
		for p := range terms {
			terms[p] = mp.Complex[T]{Re: less(terms[p].Re, real(change[p+1])), Im: less(terms[p].Im, imag(change[p+1]))}
		}
		r.Exponents[k], r.Terms[k] = less(r.Exponents[k], exponents[k]), terms
	}
	if !ar.Finite(r.LogCapacity) {
		return 0, ErrOverflow
	}
	return -exp, nil
}

// residualModes returns the Fourier modes of the residual on each boundary, in units of 2^exp.
func (r *ShapeResult[T]) residualModes(ctx context.Context, ar mp.Arithmetic[T], counts []int) (all [][]complex128, exp int, err error) {
	evaluator, err := r.In(ar)
	if err != nil {
		return nil, 0, err
	}
	sizes := make([]int, len(counts))
	for k, count := range counts {
		sizes[k] = sampleCount(count)
	}
	residuals, err := evaluator.Residuals(ctx, sizes)
	if err != nil {
		return nil, 0, err
	}
	exp = -ar.Prec()
	for _, residual := range slices.Concat(residuals...) {
		if frac, own := ar.Frexp(residual); math.IsNaN(frac) || math.IsInf(frac, 0) {
			return nil, 0, ErrOverflow
		} else if frac != 0 {
			exp = max(exp, own)
		}
	}
	for k, boundary := range residuals {
		samples := make([]float64, len(boundary))
		for s, residual := range boundary {
			samples[s] = mp.ToFloat64(ar, ar.Ldexp(residual, -exp))
		}
		all = append(all, modes(samples, circle(len(samples)), counts[k]))
	}
	return all, exp, nil
}

// CloseShapesError names two shapes, by their indices, whose series would need too many terms.
type CloseShapesError struct{ First, Second int }

func (e *CloseShapesError) Error() string {
	return fmt.Sprintf("shapes %d and %d are too close", e.First+1, e.Second+1)
}

// annuliOf finds the outer radii that go with inner ones, and the shape that limits each.
func annuliOf(pairs [][]pair, inner []float64) (a green.Annuli, nearest []int, err error) {
	a, nearest = green.Annuli{Outer: make([]float64, len(pairs)), Inner: inner, Normals: make([][]complex128, len(pairs))}, make([]int, len(pairs))
	for k, row := range pairs {
		a.Outer[k], a.Normals[k] = widestAnnulus, make([]complex128, len(row))
		for i, p := range row {
			if i == k {
				continue
			}
			if a.Normals[k][i] = p.apart / complex(cmplx.Abs(p.apart), 0); p.separates(a.Normals[k][i], a.Outer[k], inner[i]) {
				continue
			}
			low, high := math.Log2(narrowestAnnulus), math.Log2(a.Outer[k]-1)
			fits := func(x float64) bool {
				n := p.normal(1+math.Exp2(x), inner[i])
				ok := p.separates(n, 1+math.Exp2(x), inner[i])
				if ok {
					a.Normals[k][i], low = n, x
				}
				return ok
			}
			if !fits(low) {
				return a, nearest, &CloseShapesError{min(i, k), max(i, k)}
			}
			for range 13 {
				if middle := (low + high) / 2; !fits(middle) {
					high = middle
				}
			}
			a.Outer[k], nearest[k] = min(a.Outer[k], 1+math.Exp2(low)), i
		}
	}
	return a, nearest, nil
}

// innerRadii returns for each shape the least |u| at which no term exceeds 1, short of its foci.
func innerRadii[T any](ar mp.Arithmetic[T], pairs [][]pair, terms [][]mp.Complex[T]) []float64 {
	radii := make([]float64, len(pairs))
	for k := range radii {
		own := pairs[k][k].own
		radii[k] = max(math.Sqrt(cmplx.Abs(own.b)/cmplx.Abs(own.a))*(1+0x1p-10), 1/widestAnnulus)
		for p, term := range terms[k] {
			radii[k] = max(radii[k], math.Exp2(logAbs(ar, term)/float64(p+1)))
		}
		radii[k] = min(radii[k], 1)
	}
	return radii
}

// potential evaluates the series.
func (r ShapeResult[T]) potential(ar mp.Arithmetic[T]) (ShapePotential[T], error) {
	evaluator, err := r.In(ar)
	return ShapePotential[T]{r.Shapes, r.Exponents, r.LogCapacity, r.Accuracy, evaluator.At}, err
}

// CriticalPoints is [ShapePotential.CriticalPoints], until there are ℓ-1 with the known ones.
func (r ShapeResult[T]) CriticalPoints(ctx context.Context, ar mp.Arithmetic[T], known []mp.Complex[T]) ([]mp.Complex[T], error) {
	p, err := r.potential(ar)
	if err != nil {
		return nil, err
	}
	return p.CriticalPoints(ctx, ar, known, nil, len(r.Shapes)-1-len(known), nil)
}

// PolishCritical is [ShapePotential.PolishCritical].
func (r ShapeResult[T]) PolishCritical(ctx context.Context, ar mp.Arithmetic[T], points []mp.Complex[T]) ([]mp.Complex[T], error) {
	p, err := r.potential(ar)
	if err != nil {
		return nil, err
	}
	return p.PolishCritical(ctx, ar, points)
}

// NewShapeMap is [ShapePotential.Map] for a series in powers.
//
// Deprecated: Use [ShapePotential.Map].
func NewShapeMap[T any](ar mp.Arithmetic[T], series green.Series[T], critical []mp.Complex[T], l PlaneIterate[T]) (ShapeMap[T], error) {
	p, err := ShapeResult[T]{Series: series}.potential(ar)
	if err != nil {
		return ShapeMap[T]{}, err
	}
	return p.Map(ar, critical, l)
}
