package endtoend

import (
	"context"
	"slices"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/green"
	"mpwalsh/verify/internal/proved/shapes"
	"mpwalsh/verify/internal/proved/shapes/geometry"
)

// ShapeFormula is a closed form for shapes.
type ShapeFormula int

// The closed forms. TwoShapes starts from the series, and the others from the shapes alone.
const (
	OneShape ShapeFormula = iota
	EqualDiscs
	TwoShapes
	Triangle
	Rectangle
	RegularPolygon
	OneArc
	ShapeFormulaCount
)

func (f ShapeFormula) String() string {
	return [...]string{"one shape", "two equal discs", "two shapes", "capacity of a triangle", "rectangle", "regular polygon", "one arc"}[f]
}

// IsListed reports whether a report on the shapes should name the formula, even if it does not apply.
func (f ShapeFormula) IsListed(s *shapes.Set) bool {
	return f < Triangle || slices.ContainsFunc(s.Shapes, geometry.Shape.IsPath)
}

// Obstacle decides exactly why the formula does not apply to shapes, and is empty if it does.
func (f ShapeFormula) Obstacle(ctx context.Context, s *shapes.Set) string {
	switch {
	case f >= Triangle:
		return f.pathObstacle(ctx, s.Shapes)
	case f == OneShape && s.Components != 1:
		return "it needs one component"
	case f == OneShape && s.Shapes[0].IsPath():
		return "the shape is no disc, segment or ellipse"
	case f != OneShape && s.Components != 2:
		return "it needs two components"
	case f == EqualDiscs && !areEqualDiscs(ctx, s):
		return "the shapes are not discs of one radius"
	}
	return ""
}

func areEqualDiscs(ctx context.Context, s *shapes.Set) bool {
	if s.Shapes[0].Kind != geometry.Disc || s.Shapes[1].Kind != geometry.Disc {
		return false
	}
	order, err := s.Shapes[0].Minor.Cmp(ctx, s.Shapes[1].Minor)
	return err == nil && order == 0
}

// Enclose evaluates a formula that applies in balls. The centers are in their order, and a triangle gives none.
func (k *ShapeKind) Enclose(ctx context.Context, f ShapeFormula, bits int) (centers []ball.Complex, capacity ball.Ball, err error) {
	r, s, p := k.reference, k.Set, ball.Prec(bits)
	switch outlines := s.Outlines(bits); f {
	case OneShape:
		centers, capacity = []ball.Complex{outlines[0].Center}, p.Complex().Abs(outlines[0].A)
	case EqualDiscs:
		var tail ball.Ball
		centers, capacity, tail = equalDiscs(p, []green.Shape[ball.Ball]{{Center: outlines[0].Center, A: outlines[0].A}, {Center: outlines[1].Center, A: outlines[1].A}})
		// Both sums are at least 1, so no result is off by more than 4·tail·(1+tail) of itself.
		reach := p.Mul(p.Mul(tail, p.Add(p.Int(1), tail)), p.Complex().Abs(p.Complex().Sub(centers[1], centers[0]))).Ldexp(2)
		for k, a := range centers {
			centers[k] = ball.Complex{Re: a.Re.Widen(reach), Im: a.Im.Widen(reach)}
		}
		capacity = capacity.Widen(reach)
	case Triangle, Rectangle, RegularPolygon, OneArc:
		center, size := f.onPath(ctx, p+32, s.Shapes[0])
		if f == Triangle {
			return nil, size, ctx.Err()
		}
		return []ball.Complex{center}, size, ctx.Err()
	default:
		data := k.series
		if bits > r.accuracy {
			if data, err = s.Data(ctx, bits); err != nil {
				return nil, capacity, err
			}
		}
		centers, capacity = twoCenters(p, data.Exponents, data.Mean, data.Levels[0], data.Sheets[0]), p.Exp(data.LogCapacity)
	}
	for k, a := range centers {
		centers[k] = s.Actual(p, a)
	}
	return r.InOrder(centers), capacity.Ldexp(s.Scale), ctx.Err()
}

// ClosedForm evaluates the formula for one shape or for two equal discs, whichever applies.
func (d ShapeData[T]) ClosedForm(ar mp.Arithmetic[T]) Outcome {
	centers := []mp.Complex[T]{d.shapes[0].Center}
	if len(d.shapes) == 2 {
		centers, _, _ = equalDiscs(ar, d.shapes)
	}
	return Outcome{History: [][]ball.Complex{d.leave(ar, centers)}}
}

// equalDiscs is the formula for two discs in theta functions. For the radius r and the
// centers ±z, let s = √(|z|²-r²) and q = (r/(|z|+s))². Then the lemniscate has the centers
// ±s·θ₃(q)²·z/|z| and the capacity s·θ₂(q)·θ₃(q). The tail bounds what the sums leave out.
func equalDiscs[T any](ar mp.Arithmetic[T], discs []green.Shape[T]) (centers []mp.Complex[T], capacity, tail T) {
	plane, one := mp.Over(ar), ar.Int(1)
	z := plane.Ldexp(plane.Sub(discs[1].Center, discs[0].Center), -1)
	middle, distance, r := plane.Add(discs[0].Center, z), plane.Abs(z), plane.Abs(discs[0].A)
	s := ar.Sqrt(ar.Mul(ar.Sub(distance, r), ar.Add(distance, r)))
	root := ar.Quo(r, ar.Add(distance, s))
	// θ₃ = 1 + 2·Σ q^(n²), and θ₂ = 2·q^(1/4)·(1 + Σ q^(n²+n)), over n ≥ 1.
	q, squares, oblongs, term, power := ar.Mul(root, root), ar.Int(0), one, one, one
	for range 1 << 16 {
		power = ar.Mul(power, q)
		term = ar.Mul(term, power)
		squares, term = ar.Add(squares, term), ar.Mul(term, power)
		oblongs = ar.Add(oblongs, term)
		if !ar.Finite(term) || !ar.Less(ar.Ldexp(ar.Sub(one, q), -ar.Prec()), term) {
			break
		}
	}
	theta2, theta3 := ar.Ldexp(ar.Mul(ar.Sqrt(root), oblongs), 1), ar.Add(one, ar.Ldexp(squares, 1))
	offset := plane.Scale(z, ar.Quo(ar.Mul(s, ar.Mul(theta3, theta3)), distance))
	return []mp.Complex[T]{plane.Sub(middle, offset), plane.Add(middle, offset)}, ar.Mul(s, ar.Mul(theta2, theta3)), ar.Quo(term, ar.Sub(one, q))
}

// twoCenters extends Theorem 3.1 to any two components. For D = a_2-a_1, the ray that leaves
// the saddle to the left of D has the label log D + m_1·log m_1 + m_2·log m_2 + iπ·m_2.
func twoCenters(p ball.Prec, m []ball.Ball, mean, level ball.Complex, rays [][]int) []ball.Complex {
	left := rays[0] // it follows shape 2 counter-clockwise
	if rays[1][1]-rays[0][1] > rays[1][0]-rays[0][0] {
		left = rays[1]
	}
	plane, turns := p.Complex(), p.Add(p.Mul(m[0], p.Int(2*left[0])), p.Mul(m[1], p.Int(2*left[1]-1)))
	entropy := p.Add(p.Mul(m[0], p.Log(m[0])), p.Mul(m[1], p.Log(m[1])))
	apart := plane.Exp(ball.Complex{Re: p.Sub(level.Re, entropy), Im: p.Add(level.Im, p.Mul(p.Pi(), turns))})
	return []ball.Complex{plane.Sub(mean, plane.Scale(apart, m[1])), plane.Add(mean, plane.Scale(apart, m[0]))}
}
