package schwarz

import (
	"context"
	"fmt"

	"mpwalsh/algo"
	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/shapes/exterior"
	"mpwalsh/verify/internal/proved/shapes/series"
)

// ByAngles returns the map of a program that keeps the prevertices as angles in an arithmetic. The polygon starts
// where the solution does. Such angles lose the digits of a narrow gap, so the sides miss their lengths a little, and the
// map is shifted to fit the vertices in the mean.
func ByAngles[T any](ctx context.Context, ar mp.Arithmetic[T], p exterior.Polygon, s Solution[T]) (*exterior.Map, ball.Complex, error) {
	prec := ball.Prec(ar.Prec() + 32)
	plane, angle, gaps := prec.Complex(), ar.Int(0), make([]ball.Ball, len(p)-1)
	for k := range gaps {
		next := ar.Add(angle, s.Gaps[k])
		if !ar.Less(angle, next) {
			return nil, ball.Complex{}, fmt.Errorf("%w: two prevertices are rounded to one angle", algo.ErrDiverged)
		}
		gaps[k], angle = exact.FromBig(ar.ToBig(ar.Sub(next, angle))), next
	}
	logCapacity := exact.FromBig(ar.ToBig(s.LogCapacity))
	misses, err := p.Misses(ctx, gaps, logCapacity, ar.Prec()+8)
	if err != nil {
		return nil, ball.Complex{}, err
	}
	m, a := p.MapOf(ctx, gaps, logCapacity, ar.Prec()+series.NodeBits+16)
	var drift, mean ball.Complex
	for j, corner := range p {
		mean = plane.Add(mean, plane.Scale(drift, prec.Quo(prec.Int(1), prec.Int(len(p)))))
		drift = plane.Add(drift, plane.Scale(corner.Side, prec.Sub(prec.Exp(misses[j].Mid()), prec.Int(1))))
	}
	m.Shift = plane.Mid(plane.Sub(m.Shift, plane.Quo(mean, a)))
	if !plane.Finite(m.Shift) {
		return nil, a, algo.ErrOverflow
	}
	return m, plane.Mid(a), ctx.Err()
}
