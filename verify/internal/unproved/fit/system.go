package fit

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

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
	starts     []int         // of each shape's unknowns, and the end of the last
	logs       [][][]float64 // log|A_i·u_i| on boundary k, for each i
	means      mat.LU
	blocks     []*block
	dense      int // the most terms of a shape in a block
	steps      int // of GMRES
}

func newSystem(ctx context.Context, l *layout, bases []basis, dense int) (*system, error) {
	count := len(bases)
	s := &system{layout: l, dense: dense, boundaries: make([]boundary, count), starts: []int{0}, logs: make([][][]float64, count)}
	means := mat.NewDense(count+1, count+1, nil)
	if err := loop.Each(ctx, count, func(k int) error {
		s.boundaries[k] = newBoundary(bases[k])
		at := &s.boundaries[k]
		for i, p := range l.pairs[k] {
			logs := make([]float64, len(at.vs))
			for j, v := range at.vs {
				au := p.own.a
				if i != k {
					au, _ = p.other.invert(p.own.a*cmplx.Conj(v) + p.own.b*v)
				}
				logs[j] = math.Log(norm(au))/2 + float64(p.exp)*math.Ln2
			}
			s.logs[k] = append(s.logs[k], logs)
			means.Set(k, i, floats.Dot(logs, at.weights))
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

// inverses sets vs to 1/u_i at the samples of boundary k.
func (s *system) inverses(vs []complex128, k, i int) []complex128 {
	p := &s.pairs[k][i]
	for j, v := range s.boundaries[k].vs {
		au, _ := p.other.invert(p.own.a*cmplx.Conj(v) + p.own.b*v)
		vs[j] = quo(p.other.a, au)
	}
	return vs
}

// evaluate returns Re W - level at all samples. Each boundary's own terms count only if asked.
func (s *system) evaluate(ctx context.Context, exponents []float64, terms [][]complex128, level float64, withOwn bool) ([][]float64, error) {
	sums, all, largest := make([]floatSum, len(terms)), make([][]float64, len(terms)), 0.0
	for k := range sums {
		sums[k] = newFloatSum(s.boundaries[k].poles, s.boundaries[k].picks, terms[k])
		largest = max(largest, sums[k].tails[0])
	}
	return all, loop.Each(ctx, len(all), func(k int) error {
		at := &s.boundaries[k]
		values, vs, room := slices.Repeat([]float64{-level}, len(at.vs)), make([]complex128, len(at.vs)), make([]complex128, len(at.vs))
		var factors [][]complex128
		for i := range sums {
			floats.AddScaled(values, exponents[i], s.logs[k][i])
			if i != k {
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
	rest      [][]float64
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
		s.boundaries[k].project(s.of(y, k), values[k])
		floats.Add(s.of(y, k)[1:], s.of(x, k)[1:])
		return nil
	})
}

// solve returns the correction whose values are nearest to the residuals.
func (s *system) solve(ctx context.Context, residuals [][]float64, tolerance float64) (c correction, err error) {
	right := make([]float64, s.starts[len(residuals)])
	for k, values := range residuals {
		s.boundaries[k].project(s.of(right, k), values)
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
		floats.Sub(c.rest[k], residuals[k])
	}
	return c, err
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
