package endtoend

import (
	"cmp"
	"math"
	"slices"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/ball64"
)

// Partners returns for each center the index of the point that stands for it. Real
// centers take the points in their order. In the plane errors can upset any order, so
// each center takes the nearest point that is left, and the best fits choose first.
func (r *Reference) Partners(points []ball.Complex) []int {
	partners := make([]int, len(points))
	for k := range partners {
		partners[k] = k
	}
	if r.kind.hasRealCenters() || len(points) != len(r.Centers) {
		return partners
	}
	shadow := func(z ball.Complex) ball64.Complex {
		return ball64.Of(rough.Complex().Ldexp(rough.Complex().Sub(z, r.Centers[0]), -r.Solver.Scale)).Narrow()
	}
	shadows, taken := make([]ball64.Complex, len(points)), make([]bool, len(points))
	for i, point := range points {
		shadows[i] = shadow(point)
	}
	nearest := func(k int) (index int, least float64) { // log2 of the distance
		index, center := -1, shadow(r.Centers[k])
		for i, point := range points {
			d := ball64.Wide{Frac: shadows[i].Sub(center)}
			if !taken[i] && d.Frac.Lower() < 1e3*d.Frac.Rad {
				d = ball64.Of(rough.Complex().Ldexp(rough.Complex().Sub(point, r.Centers[k]), -r.Solver.Scale))
			}
			if distance := math.Log2(ball64.Norm(d.Frac.Mid))/2 + float64(d.Exp); !taken[i] && (index < 0 || distance < least) {
				index, least = i, distance
			}
		}
		return index, least
	}
	fits, turns := make([]float64, len(points)), slices.Clone(partners)
	for k := range fits {
		_, fits[k] = nearest(k)
	}
	slices.SortStableFunc(turns, func(a, b int) int { return cmp.Compare(fits[a], fits[b]) })
	for _, k := range turns {
		partners[k], _ = nearest(k)
		taken[partners[k]] = true
	}
	return partners
}

// InOrder returns points in the order of the centers that they stand for.
func (r *Reference) InOrder(points []ball.Complex) []ball.Complex {
	ordered := make([]ball.Complex, len(points))
	for k, i := range r.Partners(points) {
		ordered[k] = points[i]
	}
	return ordered
}
