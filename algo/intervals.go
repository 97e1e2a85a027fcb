package algo

import (
	"context"
	"fmt"
	"math"

	"mpwalsh/mp"
	"mpwalsh/mp/green"
	"mpwalsh/mp/loop"
)

const maxZeroSteps = 50

// GapZeros returns the potential of a union of intervals within [-1,1], with
// the zeros z_j of R that make ∫ R/√|H| vanish over every gap. It aims at that
// many correct bits, from a start that may be nil.
//
// It is Newton's method on the zeros. Each step writes R in the Lagrange basis at
// the current ones, in which the matrix is diagonally dominant near the solution.
func GapZeros[T any](ctx context.Context, ar mp.Arithmetic[T], endpoints, start []T, accuracy int) (green.Intervals[T], error) {
	set := green.Intervals[T]{Endpoints: endpoints, Zeros: start}
	if len(endpoints) == 0 || len(endpoints)%2 == 1 || !mp.Increasing(ar, endpoints) {
		return set, fmt.Errorf("%w: the endpoints are not distinct at this precision", ErrComponents)
	}
	if len(start) != len(endpoints)/2-1 {
		set.Zeros = StartAtMidpoints(ar, endpoints).Saddles
	}
	var err error
	if set.Rule, err = green.NewRule(ctx, ar, min(accuracy, math.MaxInt/2)+guardBits); err != nil {
		return set, err
	}
	for range maxZeroSteps {
		steps, err := zeroSteps(ctx, half(ar, accuracy), ar, set)
		if err != nil {
			return set, err
		}
		zeros, settled := make([]T, len(steps)), true
		for j, step := range steps {
			left, right := endpoints[2*j+1], endpoints[2*j+2]
			small := ar.Add(ar.Ldexp(ar.Sub(right, left), -accuracy/2), ar.Ldexp(ar.Abs(set.Zeros[j]), 2-ar.Prec()))
			settled = settled && ar.Less(ar.Abs(step), small)
			if zeros[j] = ar.Add(set.Zeros[j], step); !ar.Less(left, zeros[j]) {
				zeros[j] = mp.Midpoint(ar, left, set.Zeros[j])
			} else if !ar.Less(zeros[j], right) {
				zeros[j] = mp.Midpoint(ar, right, set.Zeros[j])
			}
		}
		if set.Zeros = zeros; settled {
			return set, nil
		}
	}
	return set, ErrDiverged
}

// zeroSteps solves Σ_j step_j·∫ R/((x-z_j)·√|H|) = ∫ R/√|H| over each gap.
func zeroSteps[T any](ctx context.Context, low, ar mp.Arithmetic[T], set green.Intervals[T]) ([]T, error) {
	count := len(set.Zeros)
	rows := make([][]T, count)
	err := loop.Each(ctx, count, func(i int) error {
		var offsets, shares [2][]T // of the nodes measured from each end of the gap
		integral := set.Across(ctx, 2*i+1, func(endpoint int, offset, share T) {
			if side := endpoint - (2*i + 1); !ar.IsZero(share) {
				offsets[side], shares[side] = append(offsets[side], offset), append(shares[side], share)
			}
		})
		leftSums, rightSums := low.Cauchy(offsets[0], shares[0]), low.Cauchy(offsets[1], shares[1])
		for _, zero := range set.Zeros {
			left, _ := leftSums(ar.Sub(zero, set.Endpoints[2*i+1]))
			right, _ := rightSums(ar.Sub(zero, set.Endpoints[2*i+2]))
			rows[i] = append(rows[i], low.Neg(low.Add(left, right)))
		}
		rows[i] = append(rows[i], integral)
		return ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	return eliminate(ctx, low, rows)
}

// eliminate solves a diagonally dominant system, whose right side is the last
// column of rows. It overwrites them.
func eliminate[T any](ctx context.Context, ar mp.Arithmetic[T], rows [][]T) ([]T, error) {
	n := len(rows)
	for k, pivot := range rows {
		if err := loop.Each(ctx, n-k-1, func(i int) error {
			row := rows[k+1+i]
			factor := ar.Quo(row[k], pivot[k])
			for j := k + 1; j <= n; j++ {
				row[j] = ar.Sub(row[j], ar.Mul(factor, pivot[j]))
			}
			return nil
		}); err != nil {
			return nil, err
		}
	}
	solution := make([]T, n)
	for k := n - 1; k >= 0; k-- {
		solution[k] = ar.Quo(ar.Sub(rows[k][n], mp.Dot(ar, rows[k][k+1:n], solution[k+1:])), rows[k][k])
	}
	if !ar.Finite(mp.MaxAbs(ar, solution...)) {
		return nil, ErrOverflow
	}
	return solution, nil
}
