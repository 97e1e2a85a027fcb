package sketch

import (
	"context"
	"math"
	"math/big"
	"math/cmplx"

	"mpwalsh/algo"
	"mpwalsh/mp"
	"mpwalsh/verify/internal/proved/preimage"
)

// traceArcs follows the n solutions of P(z) = t from t = -1 to 1. It keeps t just
// off the real line, so that solutions pass each other where arcs cross. Near such
// a point they move like a root of t, which takes many more bits than float64 has.
func traceArcs(ctx context.Context, s *preimage.Set, zoom *Window) ([]Curve, error) {
	n := s.Degree()
	finest := min(24+8*n, 200)
	if zoom != nil {
		finest += 80
	}
	ar := mp.Big(finest + 32 + 2*n)
	coefficients := make([]bigComplex, n+1)
	normal, err := s.NormalPolynomial(ctx)
	if err != nil {
		return nil, err
	}
	for k := range coefficients {
		c := normal.Coefficient(k)
		coefficients[k] = bigComplex{Re: ar.Rat(c.Re()), Im: ar.Rat(c.Im())}
	}
	solver := newFibers(ar, coefficients)
	solve := func(t *big.Float, start fiber) (fiber, Curve, error) {
		found, err := solver.solve(ctx, bigComplex{Re: t, Im: ar.Ldexp(ar.Int(1), -finest)}, start)
		return found, found.points, err
	}
	const stride = 0.02
	t, stepExp := ar.Int(-1), -6
	roots, points, err := solve(t, fiber{})
	arcs := make([]Curve, n)
	for tries := 0; err == nil && tries < 100*finest; tries++ {
		next := ar.Add(t, ar.Ldexp(ar.Int(1), stepExp))
		if ar.Less(ar.Int(1), next) {
			next = ar.Int(1)
		}
		moved, movedPoints, err := solve(next, roots)
		if err != nil {
			return nil, err
		}
		longest := 0.0
		for k, z := range movedPoints {
			length := cmplx.Abs(z - points[k])
			if last := len(arcs[k]) - 1; last > 0 && math.Abs(cmplx.Phase((z-points[k])/(arcs[k][last]-arcs[k][last-1]))) > 0.3 {
				length *= 8 // a sharp turn would cut the corner where arcs cross
			}
			if zoom != nil { // steps shorten as they near the window
				length *= max(1, stride/max(zoom.diagonal()/100, zoom.distance(points[k])/3, settled*10))
			}
			longest = max(longest, length)
		}
		if longest > stride && stepExp > -finest {
			stepExp -= int(math.Min(math.Log2(longest/stride), 3)) + 1
			continue
		}
		for k := range arcs {
			if arcs[k] == nil {
				arcs[k] = Curve{points[k]}
			}
			arcs[k] = append(arcs[k], movedPoints[k])
		}
		if t, roots, points = next, moved, movedPoints; !ar.Less(t, ar.Int(1)) {
			return arcs, joinHubs(ctx, normal, arcs, finest)
		}
		if longest < stride/2 {
			stepExp = min(stepExp+1, -4)
		}
	}
	if err == nil {
		err = algo.ErrDiverged
	}
	return nil, err
}
