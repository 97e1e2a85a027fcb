package guess

import (
	"context"
	"math"

	"mpwalsh/algo"
	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/intervals/taylor"
)

// This file holds the float64 part of GapZeros. Only ratios of lengths enter it, so the gaps
// may differ in size by more than float64 spans.

// rough is the arithmetic for what becomes a float64.
const rough = ball.Prec(56)

// scaled is frac·2^exp.
type scaled struct {
	frac float64
	exp  int
}

func scaledOf(x ball.Ball) (s scaled) {
	s.frac, s.exp = x.Frexp()
	return s
}

func (s scaled) over(t scaled) float64 { return math.Ldexp(s.frac/t.frac, s.exp-t.exp) }

// roughMatrix returns A, whose entry j,k is the mean over gap j of (x-z_j)/w_j · w_k/(x-z_k),
// and the coupling w_k/(z_j-z_k).
func (f *zeroFinder) roughMatrix(ctx context.Context, gaps []taylor.Gap) (matrix, coupling [][]float64, err error) {
	n, widths := len(gaps), make([]scaled, len(gaps))
	for k, width := range f.widths {
		widths[k] = scaledOf(width)
	}
	matrix, coupling = make([][]float64, n), make([][]float64, n)
	return matrix, coupling, loop.Each(ctx, n, func(j int) error {
		row, apart := make([]float64, n), make([]scaled, n)
		matrix[j], coupling[j] = row, make([]float64, n)
		for k, zero := range f.zeros {
			if k != j {
				apart[k] = scaledOf(rough.Sub(zero, f.zeros[j]))
				coupling[j][k] = -widths[k].over(apart[k])
			}
		}
		for _, panel := range gaps[j].Details {
			half, offset := scaledOf(panel.Half), scaledOf(rough.Sub(panel.Center, f.zeros[j]))
			moments := panelMoments(panel, offset.over(widths[j]), half.over(widths[j]))
			share := scaledOf(panel.Weight).over(scaledOf(gaps[j].Weight))
			for k, zero := range f.zeros {
				if k == j {
					continue
				}
				d := apart[k]
				if moved := offset.over(d); math.Abs(moved) < 0.75 {
					d.frac *= 1 - moved
				} else { // that would cancel
					d = scaledOf(rough.Sub(zero, panel.Center))
				}
				row[k] -= share * widths[k].over(d) * powerSeries(moments, half.over(d))
			}
		}
		row[j] = 1
		return nil
	})
}

// panelMoments returns the means of t^m·(offset + slope·t) over a panel.
func panelMoments(panel taylor.Detail, offset, slope float64) []float64 {
	count := len(panel.Terms)
	weights, means := make([]float64, 2*count+1), make([]float64, count+1)
	for n := range weights {
		switch {
		case panel.Kind == taylor.End:
			weights[n] = 1 / float64(2*n+1)
		case n%2 == 1:
		case panel.Kind == taylor.Inner || n == 0:
			weights[n] = 1 / float64(n+1)
		default:
			weights[n] = weights[n-2] * float64(n-1) / float64(n)
		}
	}
	for m := range means {
		for n, term := range panel.Terms {
			means[m] += term * weights[m+n]
		}
	}
	total := means[0]
	for m := range count {
		means[m] = (offset*means[m] + slope*means[m+1]) / total
	}
	return means[:count]
}

func powerSeries(terms []float64, s float64) (sum float64) {
	for m, power := 0, 1.0; m < len(terms) && math.Abs(power) > 0x1p-56; m, power = m+1, power*s {
		sum += terms[m] * power
	}
	return sum
}

// secularRoot returns the θ between lo and hi for which z_j + θ·w_j is a zero of the corrected
// polynomial. If rounding has lost that zero, it goes halfway to an end.
func secularRoot(coupling [][]float64, y []float64, j int, lo, hi float64) float64 {
	at := func(theta float64) (value, slope float64) {
		sum, growth := 1.0, 0.0
		for k, c := range coupling[j] {
			if k != j {
				shrink := 1 / (1 - theta*coupling[k][j])
				term := y[k] * c * shrink
				sum, growth = sum+term, growth+term*shrink*coupling[k][j]
			}
		}
		return y[j] + theta*sum, sum + theta*growth
	}
	lo, hi = lo*(1-0x1p-20), hi*(1-0x1p-20)
	atLo, _ := at(lo)
	if atHi, _ := at(hi); !(atLo*atHi < 0) {
		return min(max(-y[j], lo/2), hi/2)
	}
	theta := 0.0
	for range 100 {
		value, slope := at(theta)
		if value*atLo > 0 {
			lo = theta
		} else {
			hi = theta
		}
		next := theta - value/slope
		if math.Abs(next-theta) <= 0x1p-30*math.Abs(next) {
			return next
		}
		if theta = next; !(lo < next && next < hi) {
			theta = (lo + hi) / 2
		}
	}
	return theta
}

// factored is an LU decomposition with row pivoting.
type factored struct {
	rows  [][]float64
	order []int
}

// factor overwrites its argument.
func factor(ctx context.Context, rows [][]float64) (*factored, error) {
	f := &factored{rows, make([]int, len(rows))}
	for k := range f.order {
		f.order[k] = k
	}
	for k := 0; k < len(rows) && ctx.Err() == nil; k++ {
		best := k
		for i := k + 1; i < len(rows); i++ {
			if math.Abs(rows[i][k]) > math.Abs(rows[best][k]) {
				best = i
			}
		}
		rows[k], rows[best], f.order[k], f.order[best] = rows[best], rows[k], f.order[best], f.order[k]
		if !(mp.Float64{}).Finite(1 / rows[k][k]) {
			return nil, algo.ErrOverflow
		}
		pivot := rows[k][k+1:]
		for _, row := range rows[k+1:] {
			row[k] /= rows[k][k]
			multiple, rest := row[k], row[k+1:][:len(pivot)]
			for i, x := range pivot {
				rest[i] -= multiple * x
			}
		}
	}
	return f, ctx.Err()
}

// solve takes a right side of any size.
func (f *factored) solve(right []ball.Ball) []ball.Ball {
	largest := scaledOf(mp.MaxAbs(rough, right...))
	largest.frac = 1
	x, solution := make([]float64, len(right)), make([]ball.Ball, len(right))
	for i, row := range f.rows {
		x[i] = scaledOf(right[f.order[i]]).over(largest)
		for k := range i {
			x[i] -= row[k] * x[k]
		}
	}
	for i := len(x) - 1; i >= 0; i-- {
		for k := i + 1; k < len(x); k++ {
			x[i] -= f.rows[i][k] * x[k]
		}
		x[i] /= f.rows[i][i]
		solution[i] = exact.Float(x[i]).Ldexp(largest.exp)
	}
	return solution
}
