package fit

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"mpwalsh/mp/loop"
)

// block is the inverse of x + K·x for the leading terms of two shapes alone. Those hold the slow modes,
// which the two sides of a neck all but cancel. Shape k has the fewer.
type block struct {
	k, i           int
	onto, backward *mat.Dense // K from i to k, and from k to i
	schur          mat.LU     // of 1 - onto·backward
}

// blockOf returns nil where GMRES must do without.
func (s *system) blockOf(k, i int) *block {
	if len(s.boundaries[k].picks) > len(s.boundaries[i].picks) {
		k, i = i, k
	}
	if len(s.boundaries[k].picks) == 0 || s.figure(k) != nil || s.figure(i) != nil {
		return nil
	}
	b := &block{k: k, i: i, onto: s.coupling(k, i), backward: s.coupling(i, k)}
	var loop mat.Dense
	loop.Mul(b.onto, b.backward)
	loop.Scale(-1, &loop)
	for n := range loop.RawMatrix().Rows {
		loop.Set(n, n, loop.At(n, n)+1)
	}
	if b.schur.Factorize(&loop); !(b.schur.Cond() < 1e15) {
		return nil
	}
	return b
}

func (s *system) leading(k int) []int {
	return s.boundaries[k].picks[:min(len(s.boundaries[k].picks), s.dense)]
}

// coupling projects the terms of shape i onto those of shape k.
func (s *system) coupling(k, i int) *mat.Dense {
	own, other := &s.boundaries[k], &s.boundaries[i]
	vs, weights := s.inverses(make([]complex128, len(own.vs)), k, i), slices.Clone(own.weights)
	floats.Scale(2, weights)
	tests := termsAt(s.leading(k), own.factors, own.kernels, weights)
	trials := termsAt(s.leading(i), factorsAt(other.poles, vs, nil), kernelsAt(other.poles, vs), slices.Repeat([]float64{1}, len(vs)))
	var product mat.Dense
	product.Mul(tests, trials.T())
	return &product
}

// termsAt has two rows for each orthonormal term: the real part of it, and of i times it.
func termsAt(picks []int, factors, kernels [][]complex128, weights []float64) *mat.Dense {
	rows, products := mat.NewDense(2*len(picks), len(weights), nil), make([]complex128, len(weights))
	for s, weight := range weights {
		products[s] = complex(weight, 0)
	}
	for n, pick := range picks {
		re, im := rows.RawRowView(2*n), rows.RawRowView(2*n+1)
		for s, product := range products {
			term := product * kernels[pick][s]
			if re[s], im[s], products[s] = real(term), -imag(term), product*factors[pick][s]; norm(products[s]) < 0x1p-300 {
				products[s] = 0 // subnormal numbers are slow
			}
		}
	}
	return rows
}

// precondition adds to x what the inverse of each block changes in it.
func (s *system) precondition(ctx context.Context, x []float64) []float64 {
	y, changes := slices.Clone(x), make([][2]mat.VecDense, len(s.blocks))
	terms := func(x []float64, k int) *mat.VecDense {
		return mat.NewVecDense(2*len(s.leading(k)), s.of(x, k)[1:][:2*len(s.leading(k))])
	}
	if loop.Each(ctx, len(s.blocks), func(j int) error {
		if b, first, second := s.blocks[j], &changes[j][0], &changes[j][1]; b != nil {
			first.MulVec(b.onto, terms(x, b.i))
			first.SubVec(terms(x, b.k), first)
			_ = b.schur.SolveVecTo(first, false, first) // blockOf has tested its condition
			second.MulVec(b.backward, first)
			first.SubVec(first, terms(x, b.k))
		}
		return nil
	}) != nil {
		return y // the next step reports the context's error
	}
	for j, b := range s.blocks {
		if b != nil {
			floats.Add(terms(y, b.k).RawVector().Data, changes[j][0].RawVector().Data)
			floats.Sub(terms(y, b.i).RawVector().Data, changes[j][1].RawVector().Data)
		}
	}
	return y
}
