// Package preimage decides exactly how many components P⁻¹([-1,1]) has and how they lie, and encloses
// the data that its centers and its Green's function depend on. docs/proof.md has the theorems.
package preimage

import (
	"context"
	"slices"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/green"
	"mpwalsh/mp/loop"
	"mpwalsh/mp/poly"
	"mpwalsh/verify/internal/proved/analysis"
	"mpwalsh/verify/internal/proved/plane/ray"
)

// Set is P⁻¹([-1,1]).
type Set struct {
	Exterior
	// OnLine is set if each component is symmetric about the real line. Then Counts are the zeros of P
	// in each. In the plane they are proved together with the centers.
	OnLine bool
	Counts []int

	*critical
	gaps []int // the critical points outside the set, from left to right
	// closeBits is about -log2 of the least distance from their values to [-1,1].
	closeBits int
	// levelRoots holds the roots of P-value for the value -1, 0 or 1, once found.
	levelRoots [3][]poly.Root
}

// Poly returns P.
func (e *Set) Poly() poly.Poly { return e.p }

func (e *Set) Degree() int { return e.p.Degree() }

// IsConjugatePair reports whether the set is two components that mirror each other in
// the real line.
func (e *Set) IsConjugatePair() bool { return !e.OnLine && e.Components == 2 && isRealOrImaginary(e.p) }

// growth contains |P+√(P²-1)| at critical point i.
func (e *Set) growth(p ball.Prec, i int) ball.Ball {
	v, one := e.realValue(i).Abs(), p.Int(1)
	if e.p.IsImaginary() {
		return p.Add(v, p.Hypot(v, one))
	}
	return p.Add(v, p.Sqrt(p.Mul(p.Sub(v, one), p.Add(v, one))))
}

// measure sets the scale near the highest exp(c_j). That is the capacity of a
// connected set about E, whose diameter is at most 4 times as much.
func (e *Set) measure() {
	const p = ball.Prec(32)
	highest, order := 0, 1
	for _, i := range e.gaps {
		v := e.values[i]
		highest, order = max(highest, v.Re.Log2()+1, v.Im.Log2()+1), max(order, e.roots[i].Multiplicity())
		clearance := v.Im.AbsLower()
		if beyond := p.Sub(v.Re.Abs(), p.Int(1)); beyond.Sign() > 0 && clearance.Less(beyond) {
			clearance = beyond.AbsLower()
		}
		e.closeBits = max(e.closeBits, -clearance.Log2())
	}
	exp := highest - e.lead(p).Log2() + 1
	if e.Scale = exp / e.p.Degree(); exp%e.p.Degree() > 0 {
		e.Scale++
	}
	e.closeBits = min(e.closeBits, e.accuracy+32)
	e.Bits, e.Order = e.p.Bits()+e.accuracy+order-1, order
}

// Values contains |P(z_j)| at real critical points outside the set, for P real or i
// times real. It has enough bits to give that many in √(P²-1).
func (e *Set) Values(ctx context.Context, bits int) ([]ball.Ball, error) {
	if err := e.sharpen(ctx, bits+e.closeBits/2); err != nil {
		return nil, err
	}
	values := make([]ball.Ball, len(e.gaps))
	for j, i := range e.gaps {
		values[j] = e.realValue(i).Abs()
	}
	return values, nil
}

func (e *Set) System(ctx context.Context, bits int) (analysis.System, error) {
	loop.Report(ctx, loop.Progress{Stage: "enclosing the critical values"})
	if _, err := e.Values(ctx, bits); err != nil {
		return analysis.System{}, err
	}
	p, n := ball.Prec(bits+8), e.p.Degree()
	lead := e.lead(p).Ldexp(e.Scale * n)
	system := analysis.System{Capacity: e.capacity(p), Critical: make([]ball.Ball, len(e.gaps))}
	system.Counts, system.Heights = e.Counts, make([]ball.Ball, len(e.gaps))
	for _, count := range system.Counts {
		system.Exponents = append(system.Exponents, p.Quo(p.Int(count), p.Int(n)))
	}
	return system, loop.Each(ctx, len(e.gaps), func(j int) error {
		system.Heights[j] = p.Quo(e.growth(p, e.gaps[j]), lead)
		system.Critical[j] = e.normal(p, e.roots[e.gaps[j]].Root).Re
		return nil
	})
}

// normal returns a root in normal form.
func (e *Set) normal(p ball.Prec, root poly.Root) ball.Complex {
	origin := e.Origin.Ball(p + ball.Prec(e.OriginBits()))
	return p.Complex().Ldexp(p.Complex().Sub(root.Ball(), origin), -e.Scale)
}

// refine encloses roots to 2^-bits in normal form, and keeps the work in them.
func (e *Set) refine(ctx context.Context, roots []*poly.Root, bits int) ([]ball.Complex, error) {
	points := make([]ball.Complex, len(roots))
	return points, loop.Each(ctx, len(roots), func(k int) error {
		root, err := roots[k].Refine(ctx, e.Scale-bits)
		if err == nil {
			*roots[k], points[k] = root, e.normal(ball.Prec(bits+8), root)
		}
		return err
	})
}

func realParts(points []ball.Complex) []ball.Ball {
	parts := make([]ball.Ball, len(points))
	for k, point := range points {
		parts[k] = point.Re
	}
	return parts
}

func (e *Set) Critical(ctx context.Context, bits int) ([]ball.Ball, error) {
	chosen := make([]*poly.Root, len(e.gaps))
	for j, i := range e.gaps {
		chosen[j] = &e.roots[i].Root
	}
	points, err := e.refine(ctx, chosen, bits)
	return realParts(points), err
}

// solutions returns the distinct solutions of P = value, for the value -1, 0 or 1.
func (e *Set) solutions(ctx context.Context, value int) (roots []poly.Root, err error) {
	if e.levelRoots[value+1] == nil {
		if roots, err = e.p.Sub(poly.Constant(poly.Int(value))).Roots(ctx); err != nil {
			return nil, err
		}
		e.levelRoots[value+1] = roots
	}
	return e.levelRoots[value+1], nil
}

// edgeValues are the values of P at the ends of the set's trace on the real line.
func (e *Set) edgeValues() []int {
	if e.p.IsReal() {
		return []int{-1, 1}
	}
	return []int{0}
}

// Endpoints takes the first and last real solution of |P| = 1, or of P = 0 for an
// imaginary P, between neighbouring gaps.
func (e *Set) Endpoints(ctx context.Context, bits int) ([]ball.Ball, error) {
	gaps, err := e.Critical(ctx, bits)
	if err != nil {
		return nil, err
	}
	pieces := make([][]ball.Ball, len(gaps)+1)
	for _, value := range e.edgeValues() {
		roots, err := e.solutions(ctx, value)
		if err != nil {
			return nil, err
		}
		var chosen []*poly.Root
		for i, root := range roots {
			if root.IsReal() {
				chosen = append(chosen, &roots[i])
			}
		}
		points, err := e.refine(ctx, chosen, bits)
		if err != nil {
			return nil, err
		}
		for _, x := range realParts(points) {
			k, tied := slices.BinarySearchFunc(gaps, x, func(z, x ball.Ball) int { return ball.Prec(32).Sub(z, x).Sign() })
			if tied {
				return nil, loop.More(0, "an endpoint cannot be told from a critical point")
			}
			pieces[k] = append(pieces[k], x)
		}
	}
	var endpoints []ball.Ball
	for _, piece := range pieces {
		if len(piece) == 0 {
			return nil, loop.More(0, "a component has no real point")
		}
		endpoints = append(endpoints, extreme(piece, -1), extreme(piece, 1))
	}
	return endpoints, nil
}

// extreme contains the least (side -1) or the greatest (side 1) of some numbers.
// It is within the largest radius of the extreme midpoint.
func extreme(xs []ball.Ball, side int) ball.Ball {
	const p = ball.Prec(32)
	best := slices.MaxFunc(xs, func(a, b ball.Ball) int { return side * p.Sub(a.Mid(), b.Mid()).Sign() })
	radii := make([]ball.Ball, len(xs))
	for k, x := range xs {
		radii[k] = x.Rad()
	}
	return best.Mid().Widen(mp.MaxAbs(p, radii...).Ldexp(1))
}

// IsIntervals reports whether the set is a union of real intervals.
func (e *Set) IsIntervals(ctx context.Context) (bool, error) {
	if !e.p.IsReal() || !e.OnLine {
		return false, nil
	}
	// If P = 1 and P = -1 have only real solutions, so has every value between.
	for _, value := range e.edgeValues() {
		roots, err := e.solutions(ctx, value)
		if err != nil || slices.ContainsFunc(roots, func(r poly.Root) bool { return !r.IsReal() }) {
			return false, err
		}
	}
	return true, nil
}

func (e *Set) Potential(ctx context.Context, bits int) (green.Potential[ball.Ball], error) {
	return e.potential(ctx, bits)
}

func (e *Set) potential(ctx context.Context, bits int) (green.Preimage[ball.Ball], error) {
	// A product of n rectangles loses up to n/2 bits.
	p := ball.Prec(bits + e.p.Degree()/2 + 8)
	potential := green.Preimage[ball.Ball]{Arithmetic: p}
	potential.Lead, potential.LeadExp = p.Complex().Frexp(e.p.Lead().Ball(p))
	potential.LeadExp += e.Scale * e.p.Degree()
	zeros, err := e.zeros(ctx, int(p))
	for _, zero := range zeros {
		potential.Zeros = append(potential.Zeros, slices.Repeat([]ball.Complex{zero.At}, zero.Multiplicity)...)
	}
	return potential, err
}

// zeros encloses the distinct zeros of P to 2^-bits in normal form.
func (e *Set) zeros(ctx context.Context, bits int) ([]ray.Root, error) {
	roots, err := e.solutions(ctx, 0)
	if err != nil {
		return nil, err
	}
	all := make([]*poly.Root, len(roots))
	for i := range all {
		all[i] = &roots[i]
	}
	return e.counted(ctx, all, bits)
}

// counted is refine with the multiplicities.
func (e *Set) counted(ctx context.Context, roots []*poly.Root, bits int) ([]ray.Root, error) {
	points, err := e.refine(ctx, roots, bits)
	counted := make([]ray.Root, len(points))
	for i, point := range points {
		counted[i] = ray.Root{At: point, Multiplicity: roots[i].Multiplicity()}
	}
	return counted, err
}
