package read

import (
	"cmp"
	"context"

	"mpwalsh/mp/exact"
	"mpwalsh/mp/internal/syntax"
)

// checkRings requires each ring to be closed, and each hole to have its vertices in the outer one.
// A ring elsewhere is no hole, and to ignore it would change the set.
func checkRings(ctx context.Context, outer []exact.Complex, rings [][]entry) error {
	for k, ring := range rings {
		nodes := make([]*syntax.Node, len(ring))
		for i, e := range ring {
			nodes[i] = e.node
		}
		v, err := evaluateAll(ctx, nodes)
		if err != nil {
			return err
		}
		if checkDifferent(ctx, v[0], v[len(v)-1], "") == nil {
			return syntax.Errorf(ring[len(v)-1].at, "this ring does not end where it began; some vertices may be missing")
		}
		for i := 0; k > 0 && i < len(v); i++ {
			if inside, err := encloses(ctx, outer, v[i]); err != nil {
				return errorAt(nodes[i], err)
			} else if !inside {
				return syntax.Errorf(ring[i].at, "this vertex of a hole lies outside its polygon; write separate polygons as a MULTIPOLYGON")
			}
		}
	}
	return nil
}

// encloses reports whether z lies in or on a closed ring, by the sides that a ray to the right crosses.
func encloses(ctx context.Context, ring []exact.Complex, z exact.Complex) (inside bool, err error) {
	sign := func(x exact.Real) int {
		s, signErr := x.Cmp(ctx, exact.Real{})
		err = cmp.Or(err, signErr, ctx.Err())
		return s
	}
	for k := 1; k < len(ring) && err == nil; k++ {
		px, py, qx, qy := ring[k-1].Re.Sub(z.Re), ring[k-1].Im.Sub(z.Im), ring[k].Re.Sub(z.Re), ring[k].Im.Sub(z.Im)
		from, to := sign(py), sign(qy)
		if from*to > 0 {
			continue
		}
		turn := sign(px.Mul(qy).Sub(py.Mul(qx)))
		if turn == 0 && sign(px)*sign(qx) <= 0 {
			return true, err
		}
		if (from > 0) != (to > 0) && (turn > 0) == (to > 0) {
			inside = !inside
		}
	}
	return inside, err
}
