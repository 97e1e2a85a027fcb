package sketch

import (
	"cmp"
	"context"
	"math/cmplx"
	"slices"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/poly"
	"mpwalsh/verify/internal/unproved/guess"
)

// joinHubs leads arcs through the critical points of high order that lie in the set. Traced
// 2^-finest off the real line, m arcs miss such a point by about 2^(-finest/m).
func joinHubs(ctx context.Context, p poly.Poly, arcs []Curve, finest int) error {
	const leastOrder = 12 // below which the miss cannot be seen
	hubs := p.Derivative()
	for k := 1; k < leastOrder && hubs.Degree() > 0; k++ {
		var err error
		if hubs, err = poly.GCD(ctx, hubs, hubs.Derivative()); err != nil {
			return err
		}
	}
	if hubs.Degree() < 1 {
		return nil
	}
	roots, err := hubs.Roots(ctx)
	if err != nil {
		return err
	}
	prec := ball.Prec(2*finest + 4*p.Degree())
	for _, root := range roots {
		if root, err = root.Refine(ctx, -prec.Prec()); err != nil {
			return err
		}
		value := p.Enclose(prec, root.Ball())
		if slack := ball.Pow2(-finest); prec.Abs(value.Im).Less(slack) && prec.Abs(value.Re).Less(prec.Add(prec.Int(1), slack)) {
			joinHub(arcs, toComplex(guess.PointIn(prec, mp.Float64{}, root.Ball())), root.Multiplicity()+leastOrder)
		}
	}
	return nil
}

// joinHub replaces the turn of each of the nearest arcs with the hub.
func joinHub(arcs []Curve, hub complex128, count int) {
	misses, order := make([]float64, len(arcs)), make([]int, len(arcs))
	for k, arc := range arcs {
		misses[k], order[k] = cmplx.Abs(arc[0]-hub), k
		for _, z := range arc {
			misses[k] = min(misses[k], cmplx.Abs(z-hub))
		}
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(misses[a], misses[b]) })
	for _, k := range order[:min(count, len(order))] {
		// On the turn, |P - P(hub)| is within a factor 1000 of its least value.
		turning := func(z complex128) bool { return cmplx.Abs(z-hub) <= misses[k]*(1+7/float64(count)) }
		if first := slices.IndexFunc(arcs[k], turning); first >= 0 && len(arcs[k]) > 2 {
			ends := Curve{arcs[k][0], arcs[k][len(arcs[k])-1]}
			arcs[k] = slices.Insert(slices.DeleteFunc(arcs[k], turning), first, hub)
			if len(arcs[k]) == 1 {
				arcs[k] = Curve{ends[0], hub, ends[1]}
			}
		}
	}
}
