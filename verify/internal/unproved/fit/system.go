package fit

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"mpwalsh/algo"
	"mpwalsh/mp/loop"
)

// system is the linear problem of one stage: on each boundary, the shape's own terms must cancel the
// projection of the others'. The means go through the inverse of the logarithms' own matrix. That leaves
// x + K·x = r, which GMRES solves. K is small between far shapes, and each close pair has a dense inverse.
type system struct {
	*layout
	boundaries []boundary
	starts     []int // of each shape's unknowns, and the end of the last
	// logs holds log(A_i·u_i) on boundary k, for each i. It has its argument only on a figure.
	logs [][][]complex128
	// For a figure i, inverted holds 1/u_i on boundary k, and quadratures its nodes.
	inverted    [][][]complex128
	quadratures []*quadrature
	means       mat.LU
	blocks      []*block
	dense       int // the most terms of a shape in a block
	steps       int // of GMRES
}

func newSystem(ctx context.Context, l *layout, bases []basis, dense int) (*system, error) {
	count := len(bases)
	s := &system{layout: l, dense: dense, boundaries: make([]boundary, count), starts: []int{0}, logs: make([][][]complex128, count),
		inverted: make([][][]complex128, count), quadratures: make([]*quadrature, count)}
	means := mat.NewDense(count+1, count+1, nil)
	if err := loop.Each(ctx, count, func(k int) error {
		s.boundaries[k], s.inverted[k] = newBoundary(bases[k], l.figure(k)), make([][]complex128, count)
		if f := l.figure(k); f != nil {
			s.quadratures[k] = newQuadrature(f, bases[k])
		}
		for i := range l.pairs[k] {
			s.logs[k] = append(s.logs[k], s.logsOn(k, i))
			mean := 0.0
			for j, log := range s.logs[k][i] {
				mean += real(log) * s.boundaries[k].weights[j]
			}
			means.Set(k, i, mean)
		}
		means.Set(k, count, -1)
		means.Set(count, k, 1)
		return nil
	}); err != nil {
		return nil, err
	}
	for k := range s.boundaries {
		s.starts = append(s.starts, s.starts[k]+s.boundaries[k].size())
	}
	if s.means.Factorize(means); !(s.means.Cond() < 1e15) {
		return nil, algo.ErrOverflow
	}
	s.blocks = make([]*block, len(l.close))
	return s, loop.Each(ctx, len(l.close), func(j int) error {
		s.blocks[j] = s.blockOf(l.close[j][0], l.close[j][1])
		return nil
	})
}

// sample returns point j of boundary k, in the units of a pair.
func (s *system) sample(p *pair, k, j int) complex128 {
	return p.own.a*s.boundaries[k].xs[j] + p.own.b*s.boundaries[k].vs[j]
}

// logsOn returns log(A_i·u_i) on boundary k. The argument is continued from sample to sample.
func (s *system) logsOn(k, i int) []complex128 {
	p, logs := &s.pairs[k][i], make([]complex128, len(s.boundaries[k].vs))
	var last complex128
	for j := range logs {
		au, turn := p.own.a, 0.0
		if i != k {
			if au, _ = p.other.invert(s.sample(p, k, j)); p.other.Figure != nil {
				s.inverted[k][i] = append(s.inverted[k][i], p.other.a/au)
			}
			if p.own.Figure != nil && j == 0 {
				turn = cmplx.Phase(au)
			} else if p.own.Figure != nil {
				turn = imag(logs[j-1]) + cmplx.Phase(au/last)
			}
		}
		logs[j], last = complex(math.Log(norm(au))/2+float64(p.exp)*math.Ln2, turn), au
	}
	return logs
}

// inverses sets vs to 1/u_i at the samples of boundary k.
func (s *system) inverses(vs []complex128, k, i int) []complex128 {
	p := &s.pairs[k][i]
	for j := range vs {
		au, _ := p.other.invert(s.sample(p, k, j))
		vs[j] = quo(p.other.a, au)
	}
	return vs
}

// evaluate returns W - level at all samples. The own terms of a shape that is no figure count only if asked.
func (s *system) evaluate(ctx context.Context, exponents []float64, terms [][]complex128, level float64, withOwn bool) ([][]complex128, error) {
	sums, all, largest := make([]floatSum, len(terms)), make([][]complex128, len(terms)), 0.0
	weights := make([][]complex128, len(terms))
	for k := range sums {
		sums[k] = newFloatSum(s.boundaries[k].poles, s.boundaries[k].picks, terms[k])
		if largest = max(largest, sums[k].tails[0]); s.quadratures[k] != nil && sums[k].tails[0] > 0 {
			weights[k] = s.quadratures[k].weightsOf(sums[k])
		}
	}
	return all, loop.Each(ctx, len(all), func(k int) error {
		at := &s.boundaries[k]
		values, vs, room := slices.Repeat([]complex128{complex(-level, 0)}, len(at.vs)), make([]complex128, len(at.vs)), make([]complex128, len(at.vs))
		var factors [][]complex128
		for i := range sums {
			cmplxs.AddScaled(values, complex(exponents[i], 0), s.logs[k][i])
			if p, q := &s.pairs[k][i], s.quadratures[i]; q != nil {
				for j := range values {
					if i == k {
						values[j] += q.smooth(weights[i], at.xs[j])
					} else {
						values[j] += q.at(weights[i], p.other.xi(s.sample(p, k, j)), s.inverted[k][i][j])
					}
				}
			} else if i != k {
				factors = factorsAt(sums[i].poles, s.inverses(vs, k, i), factors)
				sums[i].addTo(values, factors, room, 0x1p-54*largest)
			} else if withOwn {
				sums[k].addTo(values, at.factors, room, 0)
			}
		}
		all[k] = values
		return nil
	})
}

// correction is a change to a series, with the residual that it leaves.
type correction struct {
	exponents []float64 // whose sum is 0
	level     float64
	terms     [][]complex128
	rest      [][]complex128
}

func (s *system) of(x []float64, k int) []float64 { return x[s.starts[k]:s.starts[k+1]] }

func (s *system) correctionOf(x []float64) (c correction) {
	count := len(s.boundaries)
	means := mat.NewVecDense(count+1, nil)
	for k := range s.boundaries {
		means.SetVec(k, x[s.starts[k]])
		c.terms = append(c.terms, s.boundaries[k].nested(s.of(x, k)))
	}
	_ = s.means.SolveVecTo(means, false, means) // newSystem has tested its condition
	c.exponents, c.level = means.RawVector().Data[:count], means.AtVec(count)
	return c
}

// apply returns x + K·x.
func (s *system) apply(ctx context.Context, x []float64) ([]float64, error) {
	c, y := s.correctionOf(x), make([]float64, len(x))
	values, err := s.evaluate(ctx, c.exponents, c.terms, c.level, false)
	if err != nil {
		return nil, err
	}
	return y, loop.Each(ctx, len(values), func(k int) error {
		if s.boundaries[k].project(s.of(y, k), values[k], s.figure(k) != nil); s.figure(k) == nil {
			floats.Add(s.of(y, k)[1:], s.of(x, k)[1:])
		}
		return nil
	})
}

// solve returns the correction whose values are nearest to the residuals.
func (s *system) solve(ctx context.Context, residuals [][]complex128, tolerance float64) (c correction, err error) {
	right := make([]float64, s.starts[len(residuals)])
	for k, values := range residuals {
		s.boundaries[k].project(s.of(right, k), values, s.figure(k) != nil)
	}
	x, err := gmres(right, tolerance/16, func(x []float64) ([]float64, error) {
		s.steps++
		return s.apply(ctx, s.precondition(ctx, x))
	})
	if err != nil {
		return c, err
	}
	c = s.correctionOf(s.precondition(ctx, x))
	c.rest, err = s.evaluate(ctx, c.exponents, c.terms, c.level, true)
	for k := 0; k < len(c.rest) && err == nil; k++ {
		cmplxs.Sub(c.rest[k], residuals[k])
		s.settle(c.rest[k], k)
	}
	return c, err
}

// settle removes what does not count from values on boundary k: the imaginary part, or on a figure its mean.
func (s *system) settle(values []complex128, k int) {
	mean := 0.0
	for j, value := range values {
		mean += imag(value) * s.boundaries[k].weights[j]
	}
	for j, value := range values {
		if values[j] = complex(real(value), 0); s.figure(k) != nil {
			values[j] = value - complex(0, mean)
		}
	}
}

const maxKrylov = 500

// gmres solves until the residual has fallen by a factor, or stalls.
func gmres(right []float64, tolerance float64, apply func([]float64) ([]float64, error)) ([]float64, error) {
	var basis, columns [][]float64 // the latter of the triangular factor
	var rotations [][2]float64
	next, size := slices.Clone(right), floats.Norm(right, 2)
	rest, goal := []float64{size}, max(tolerance, 0x1p-51)*size
	for j := 0; j < maxKrylov && size > 0 && math.Abs(rest[j]) > goal; j++ {
		floats.Scale(1/size, next)
		basis = append(basis, next)
		var err error
		if next, err = apply(basis[j]); err != nil {
			return nil, err
		}
		column := make([]float64, j+1)
		for range 2 { // the second pass keeps the basis orthogonal, so the estimate of the residual keeps falling
			for i, vector := range basis {
				share := floats.Dot(next, vector)
				column[i] += share
				floats.AddScaled(next, -share, vector)
			}
		}
		for i, r := range rotations {
			column[i], column[i+1] = r[0]*column[i]+r[1]*column[i+1], r[0]*column[i+1]-r[1]*column[i]
		}
		size = floats.Norm(next, 2)
		diagonal := math.Hypot(column[j], size)
		r := [2]float64{column[j] / diagonal, size / diagonal}
		column[j], rest = diagonal, append(rest, -r[1]*rest[j])
		rest[j] *= r[0]
		columns, rotations = append(columns, column), append(rotations, r)
	}
	x := make([]float64, len(right))
	for j, column := range slices.Backward(columns) {
		share := rest[j] / column[j]
		floats.AddScaled(rest[:j], -share, column[:j])
		floats.AddScaled(x, share, basis[j])
	}
	return x, nil
}
