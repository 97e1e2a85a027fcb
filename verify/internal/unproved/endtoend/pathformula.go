package endtoend

import (
	"context"
	"math"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/verify/internal/proved/shapes/geometry"
)

// This file has the closed forms for one path. They share nothing with the Schwarz-Christoffel solver.

// sidesOf returns the vertex after each, less that one.
func sidesOf(vertices []exact.Complex) (sides []exact.Complex) {
	for j, from := range vertices {
		to := vertices[(j+1)%len(vertices)]
		sides = append(sides, exact.Complex{Re: to.Re.Sub(from.Re), Im: to.Im.Sub(from.Im)})
	}
	return sides
}

func dot(x, y exact.Complex) exact.Real   { return x.Re.Mul(y.Re).Add(x.Im.Mul(y.Im)) }
func cross(x, y exact.Complex) exact.Real { return x.Re.Mul(y.Im).Sub(x.Im.Mul(y.Re)) }

func areEqual(ctx context.Context, x, y exact.Real) bool {
	order, err := x.Cmp(ctx, y)
	return err == nil && order == 0
}

// cornersOf returns the vertices of a polygon but those that are proved to be in line.
func cornersOf(ctx context.Context, f geometry.Shape) (corners []exact.Complex) {
	sides := sidesOf(f.Vertices)
	for j, side := range sides {
		if !areEqual(ctx, cross(sides[(j+len(sides)-1)%len(sides)], side), exact.Real{}) {
			corners = append(corners, f.Vertices[j])
		}
	}
	return corners
}

func (f ShapeFormula) pathObstacle(ctx context.Context, all []geometry.Shape) string {
	switch {
	case len(all) != 1:
		return "it needs one component"
	case f == OneArc && all[0].Kind == geometry.Arc:
		return ""
	case f == OneArc || all[0].Kind != geometry.Polygon:
		return "the shape is of another kind"
	}
	sides := sidesOf(cornersOf(ctx, all[0]))
	// always reports whether something holds of each side and the next.
	always := func(holds func(x, y exact.Complex) bool) bool {
		for j, side := range sides {
			if !holds(side, sides[(j+1)%len(sides)]) {
				return false
			}
		}
		return true
	}
	switch {
	case f == Triangle && len(sides) != 3:
		return "the polygon has more than three corners"
	case f == Rectangle && (len(sides) != 4 || !always(func(x, y exact.Complex) bool { return areEqual(ctx, dot(x, y), exact.Real{}) })):
		return "the polygon has not four right angles"
	case f == RegularPolygon && !always(func(x, y exact.Complex) bool {
		return areEqual(ctx, dot(x, x), dot(y, y)) && areEqual(ctx, dot(x, y), dot(sides[0], sides[1])) && areEqual(ctx, cross(x, y), cross(sides[0], sides[1]))
	}):
		return "the polygon is not proved regular"
	}
	return ""
}

// onPath evaluates a formula that applies, in the set's own coordinate.
func (f ShapeFormula) onPath(ctx context.Context, p ball.Prec, shape geometry.Shape) (center ball.Complex, capacity ball.Ball) {
	corners := shape.Vertices
	if f != OneArc {
		corners = cornersOf(ctx, shape)
	}
	plane, n := p.Complex(), p.Int(len(corners))
	var vertices, sides []ball.Complex
	for j, side := range sidesOf(corners) {
		vertices, sides = append(vertices, corners[j].Ball(p)), append(sides, side.Ball(p))
		center = plane.Add(center, plane.Scale(vertices[j], p.Quo(p.Int(1), n)))
	}
	switch f {
	case OneArc:
		// For the chord's half H and the inscribed angle γ, the capacity is |H|/(2·sin(γ/2)), and the center lies halfway up the arc.
		turn := plane.Mul(sides[0], plane.Conj(sides[1]))
		rise, half := p.Quo(turn.Im, p.Add(plane.Abs(turn), turn.Re)), plane.Ldexp(plane.Neg(sides[2]), -1)
		return plane.Add(vertices[0], plane.Mul(half, ball.Complex{Re: p.Int(1), Im: rise.Ldexp(-1)})), p.Mul(plane.Abs(half), p.Hypot(p.Int(1), rise)).Ldexp(-1)
	case Triangle:
		return center, triangle(p, sides)
	case Rectangle:
		return center, rectangle(p, plane.Abs(sides[0]), plane.Abs(sides[1]))
	}
	// Pólya and Szegő, Isoperimetric Inequalities in Mathematical Physics: Γ(1/n)/(2^(1+2/n)·√π·Γ(1/2+1/n)) times the side.
	share := p.Quo(p.Int(1), n)
	bottom := p.Mul(p.Mul(p.Pow(p.Int(4), share), p.Sqrt(p.Pi())), gamma(p, p.Add(share, ball.Pow2(-1)))).Ldexp(1)
	return center, p.Quo(p.Mul(plane.Abs(sides[0]), gamma(p, share)), bottom)
}

// gamma encloses Γ(x) for 0 < x ≤ 2. It is R^x·exp(-R)·Σ R^k/(x·(x+1)⋯(x+k)), but for an integral from R on, which is below (R+1)·exp(-R).
func gamma(p ball.Prec, x ball.Ball) ball.Ball {
	reach := p.Prec() * 3 / 4
	term := p.Quo(p.Int(1), x)
	sum := term
	for k := 1; k <= 4*reach; k++ {
		term = p.Quo(p.Mul(term, p.Int(reach)), p.Add(x, p.Int(k)))
		sum = p.Add(sum, term)
	}
	fall := p.Exp(p.Int(-reach))
	return p.Mul(p.Mul(p.Pow(p.Int(reach), x), fall), sum.Widen(term)).Widen(p.Mul(fall, p.Int(reach+1)))
}

// triangle has Haegi's formula for the capacity, from the angles πx, the area and the circumradius. Its center has no such formula.
func triangle(p ball.Prec, sides []ball.Complex) ball.Ball {
	plane, one := p.Complex(), p.Int(1)
	product, lengths := one, one
	for j := range sides {
		turn := plane.Mul(plane.Neg(sides[(j+2)%3]), plane.Conj(sides[j]))
		x := p.Quo(p.Atan2(turn.Im.Abs(), turn.Re), p.Pi())
		rest := p.Sub(one, x)
		// q(x) = √(x^x/(1-x)^(1-x))/Γ(x)
		q := p.Quo(p.Sqrt(p.Quo(p.Pow(x, x), p.Pow(rest, rest))), gamma(p, x))
		product, lengths = p.Mul(product, q), p.Mul(lengths, plane.Abs(sides[j]))
	}
	area := plane.Mul(sides[0], plane.Conj(sides[1])).Im.Abs().Ldexp(-1)
	radius := p.Quo(lengths, area.Ldexp(2))
	return p.Quo(area, p.Mul(p.Mul(p.Mul(p.Pi(), p.Pi()), product), radius).Ldexp(2))
}

// rectangle has the formula of Bickley. For the elliptic integrals of a modulus k, the sides are 4·cap·(E-k′²K) and 4·cap·(E′-k²K′).
func rectangle(p ball.Prec, a, b ball.Ball) ball.Ball {
	if b.Mid().Less(a.Mid()) {
		a, b = b, a
	}
	// Their ratio rises with m = k², and is 1 at ½. The secant method finds log m, and two signs then enclose it.
	miss := func(log ball.Ball) (excess, long ball.Ball) {
		m := p.Exp(log)
		rest := p.Sub(p.Int(1), m)
		long = bickley(p, rest, m)
		return p.Log(p.Quo(p.Mul(bickley(p, m, rest), b), p.Mul(long, a))), long
	}
	x := p.Log(p.Quo(a, b).Ldexp(-1)).Mid()
	before := p.Sub(x, ball.Pow2(-3))
	last, _ := miss(before)
	for range 16 + 2*int(math.Log2(float64(p))) {
		excess, _ := miss(x)
		if excess.Sign() == 0 || p.Sub(excess, last).Sign() == 0 {
			break
		}
		x, before, last = p.Sub(x, p.Quo(p.Mul(excess.Mid(), p.Sub(x, before)), p.Sub(excess, last).Mid())).Mid(), x, excess
	}
	step := ball.Pow2(20 + max(x.Log2(), 0) - p.Prec())
	below, longer := miss(p.Sub(x, step))
	above, shorter := miss(p.Add(x, step))
	if below.Sign() >= 0 || above.Sign() <= 0 {
		return p.NaN()
	}
	return p.Quo(b, shorter.Widen(p.Sub(longer, shorter)).Ldexp(2))
}

// bickley encloses E-k′²K for k² = m and k′² = rest. It is K·(m/2 - Σ 2^(n-1)·c_n²) over the steps n ≥ 1 of the AGM of 1 and k′.
func bickley(p ball.Prec, m, rest ball.Ball) ball.Ball {
	a, b, square, sum := p.Int(1), p.Sqrt(rest), m, m.Ldexp(-1)
	for n := range 64 {
		a, b = mp.Midpoint(p, a, b), p.Sqrt(p.Mul(a, b))
		c := p.Quo(square, a.Ldexp(2))
		square = p.Mul(c, c)
		if sum = p.Sub(sum, square.Ldexp(n)); c.Log2() < min(m.Log2(), a.Log2())-p.Prec()-n-8 {
			return p.Quo(p.Mul(p.Pi(), sum.Widen(c)), a.Widen(c).Ldexp(1))
		}
	}
	return p.NaN()
}
