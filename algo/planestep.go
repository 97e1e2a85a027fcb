package algo

import (
	"context"
	"math"
	"slices"

	"mpwalsh/mp"
	"mpwalsh/mp/loop"
)

// The Newton step for centers in the plane. Centers and saddles are both unknowns.
// With Λ = log Q, and v_j = Λ - log Heights[j] near saddle j, the step is one rational
// function X: its principal part at w_j is that of v_j/Λ′, and X(∞) restores the mean.
// A center moves by X(a_k), and a saddle by the constant term of X - v_j/Λ′.
//
// In the denominators Λ′ is n·∏(w-w_j)^p_j/∏(w-a_k). That keeps a multiple saddle
// multiple, and a tight cluster of saddles in shape.

// jacobian holds the expansions of 1/Λ′ at the saddles.
type jacobian[T any] struct {
	ar mp.Arithmetic[T]
	// points are the saddles and then the centers. Each has its nearest neighbour.
	points     []mp.Complex[T]
	neighbours []int
	distances  []float64 // log2
	// laurent[j] holds the p_j+1 leading coefficients, in powers of (w-w_j)/unit(j).
	laurent [][]mp.Complex[T]
	// gains holds the logarithm of the first of each, in powers of w-w_j.
	gains []complex128
	// lost is about the bits by which an error in Λ, or in a point, grows when it is
	// measured against the distances between the points.
	lost float64
}

// lengthUnit turns log2 of a distance into a number that every arithmetic agrees on.
func lengthUnit[T any](ar mp.Arithmetic[T], distance float64) T {
	if !(math.Abs(distance) < 1<<30) {
		return ar.NaN()
	}
	whole := math.Floor(distance)
	return ar.Ldexp(ar.Float(math.Floor(0x1p20*math.Exp2(distance-whole))), int(whole)-20)
}

func linearize[T any](ctx context.Context, ar mp.Arithmetic[T], problem planeShape, at PlaneIterate[T]) (*jacobian[T], error) {
	plane, points := mp.Over(ar), slices.Concat(at.Saddles, at.Centers)
	jac := &jacobian[T]{ar: ar, points: points, neighbours: make([]int, len(points)), distances: make([]float64, len(points)),
		laurent: make([][]mp.Complex[T], len(at.Saddles)), gains: make([]complex128, len(at.Saddles))}
	all, losses := newCloud(ar, points), make([]float64, len(points))
	centers, saddles := factors(ar, at.Centers, ones(len(at.Centers))), factors(ar, at.Saddles, problem.multiplicities)
	err := loop.Each(ctx, len(points), func(j int) error {
		w := points[j]
		jac.neighbours[j], jac.distances[j] = all.nearest(w, j)
		if losses[j] = max(0, logAbs(ar, w)-jac.distances[j]); j >= len(at.Saddles) {
			return nil
		}
		p, unit := problem.multiplicities[j], lengthUnit(ar, jac.distances[j])
		top, topSum := centers(w, none)
		bottom, bottomSum := saddles(w, j)
		bottom.Frac = plane.Scale(bottom.Frac, ar.Int(problem.degree))
		for range p {
			bottom = bottom.times(plane, Scaled[T]{Frac: plane.Real(unit)})
		}
		logs := []mp.Complex[T]{plane.Scale(plane.Sub(topSum, bottomSum), unit)}
		if p > 1 {
			logs = logSeries(ar, w, unit, at.Centers, reals(ar, ones(len(at.Centers))), none, p)
			for i, term := range logSeries(ar, w, unit, at.Saddles, reals(ar, problem.multiplicities), j, p) {
				logs[i] = plane.Sub(logs[i], term)
			}
		}
		jac.laurent[j] = expSeries(ar, top.over(plane, bottom).plain(plane), logs)
		size := logAbs(ar, jac.laurent[j][0])
		jac.gains[j] = complex((size+float64(p)*jac.distances[j])*math.Ln2, phaseNear(ar, jac.laurent[j][0], 0))
		losses[j] = max(losses[j], size-jac.distances[j])
		return nil
	})
	jac.lost = slices.Max(losses)
	return jac, err
}

// logSeries returns the coefficients of x … x^order in Σ weights[k]·log(w+unit·x-points[k]).
func logSeries[T any](ar mp.Arithmetic[T], w mp.Complex[T], unit T, points []mp.Complex[T], weights []T, skip, order int) []mp.Complex[T] {
	plane := mp.Over(ar)
	var ratios []mp.Complex[T]
	var negated []T
	for k, point := range points {
		if k != skip {
			ratios, negated = append(ratios, plane.Scale(plane.Inv(plane.Sub(point, w)), unit)), append(negated, ar.Neg(weights[k]))
		}
	}
	series := powerSums(ar, ratios, negated, order)
	for i := range series {
		series[i] = plane.Scale(series[i], ar.Quo(ar.Int(1), ar.Int(i+1)))
	}
	return series
}

// expSeries returns the coefficients of first·exp(Σ logs[i]·x^(i+1)).
func expSeries[T any](ar mp.Arithmetic[T], first mp.Complex[T], logs []mp.Complex[T]) []mp.Complex[T] {
	plane, series := mp.Over(ar), []mp.Complex[T]{first}
	for k := 1; k <= len(logs); k++ {
		sum := plane.Real(ar.Int(0))
		for i := 1; i <= k; i++ {
			sum = plane.Add(sum, plane.Scale(plane.Mul(logs[i-1], series[k-i]), ar.Int(i)))
		}
		series = append(series, plane.Scale(sum, ar.Quo(ar.Int(1), ar.Int(k))))
	}
	return series
}

// planeResiduals returns the p_j+1 leading coefficients of each v_j, in the units that
// go with the distances, and last μ less the mean of the centers.
func planeResiduals[T any](ctx context.Context, ar mp.Arithmetic[T], problem PlaneProblem[T], at PlaneIterate[T], distances []float64) ([][]mp.Complex[T], error) {
	plane, weights := mp.Over(ar), problem.Exponents
	var miss func(j int) (value, slope mp.Complex[T])
	var mean mp.Complex[T]
	if weights == nil {
		q := factors(ar, at.Centers, problem.Counts)
		weights, mean = reals(ar, problem.Counts), weightedMean(ar, at.Centers, problem.Counts)
		miss = func(j int) (_, _ mp.Complex[T]) {
			value, slope := q(at.Saddles[j], none)
			return logarithm(ar, value.over(plane, problem.Heights[j])), slope
		}
	} else {
		mean = plane.Real(ar.Int(0))
		for k, center := range at.Centers {
			mean = plane.Add(mean, plane.Scale(center, weights[k]))
		}
		miss = func(j int) (_, _ mp.Complex[T]) {
			value, slope := weightedLogs(ar, at.Saddles[j], at.Centers, weights, problem.Phases[j], false)
			return plane.Sub(value, problem.Levels[j]), slope
		}
	}
	residuals := make([][]mp.Complex[T], len(at.Saddles))
	err := loop.Each(ctx, len(residuals), func(j int) error {
		unit := lengthUnit(ar, distances[j])
		value, slope := miss(j)
		residuals[j] = []mp.Complex[T]{value, plane.Scale(slope, unit)}
		if p := problem.Multiplicities[j]; p > 1 {
			residuals[j] = append(residuals[j][:1], logSeries(ar, at.Saddles[j], unit, at.Centers, weights, none, p)...)
		}
		return nil
	})
	return append(residuals, []mp.Complex[T]{plane.Sub(problem.Mean, mean)}), err
}

func weightedMean[T any](ar mp.Arithmetic[T], points []mp.Complex[T], counts []int) mp.Complex[T] {
	plane := mp.Over(ar)
	sum := plane.Real(ar.Int(0))
	for k, point := range points {
		sum = plane.Add(sum, plane.Scale(point, ar.Int(counts[k])))
	}
	n := ar.Int(total(counts))
	return mp.Complex[T]{Re: ar.Quo(sum.Re, n), Im: ar.Quo(sum.Im, n)}
}

// solve returns the move of each point, and log2 of the largest relative change in a
// distance between neighbours.
func (jac *jacobian[T]) solve(ctx context.Context, residuals [][]mp.Complex[T]) (moves []mp.Complex[T], size float64, err error) {
	ar, plane, count := jac.ar, mp.Over(jac.ar), len(jac.laurent)
	// series[j] is v_j/Λ′ up to its constant term. Simple poles go to the kernel.
	series, residues := make([][]mp.Complex[T], count), make([]mp.Complex[T], count)
	var multiple []int
	for j, laurent := range jac.laurent {
		for k := range laurent {
			sum := plane.Real(ar.Int(0))
			for i := range k + 1 {
				sum = plane.Add(sum, plane.Mul(laurent[i], residuals[j][k-i]))
			}
			series[j] = append(series[j], sum)
		}
		if residues[j] = plane.Scale(series[j][len(laurent)-2], lengthUnit(ar, jac.distances[j])); len(laurent) > 2 {
			multiple = append(multiple, j)
		}
	}
	moves = make([]mp.Complex[T], len(jac.points))
	simple := poles(ar, jac.points[:count], residues)
	err = loop.Each(ctx, len(moves), func(k int) error {
		move := plane.Add(residuals[count][0], simple(jac.points[k], k))
		for _, j := range multiple {
			if j != k {
				inverse := plane.Scale(plane.Inv(plane.Sub(jac.points[k], jac.points[j])), lengthUnit(ar, jac.distances[j]))
				higher := plane.Real(ar.Int(0))
				for _, term := range series[j][:len(series[j])-2] {
					higher = plane.Mul(plane.Add(higher, term), inverse)
				}
				move = plane.Add(move, plane.Mul(higher, inverse))
			}
		}
		if moves[k] = move; k < count {
			moves[k] = plane.Sub(move, series[k][len(series[k])-1])
		}
		return nil
	})
	size = math.Inf(-1)
	for k := 0; k < len(moves) && err == nil && count > 0; k++ {
		size = max(size, logAbs(ar, plane.Sub(moves[k], moves[jac.neighbours[k]]))-jac.distances[k])
	}
	return moves, size, err
}
