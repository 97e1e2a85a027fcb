package green

import (
	"context"
	"math"

	"mpwalsh/mp"
)

// Preimage is the potential of E = P⁻¹([-1,1]), for
// P(z) = Lead·2^LeadExp·∏(z-Zeros[k]):
//
//	W(z) = (1/n)·[ Σ log(z-Zeros[k]) + Log((1+√(1-P(z)⁻²))/2) ].
//
// The last term is analytic outside E with principal branches, because 1-P⁻² is
// a real number ≤ 0 exactly on E. Only the sum has to be continued.
type Preimage[T any] struct {
	Arithmetic mp.Arithmetic[T]
	Lead       mp.Complex[T]
	LeadExp    int
	Zeros      []mp.Complex[T] // repeated by multiplicity; real ones with Im exactly 0

	// Deprecated: Leave it zero. See [Layout].
	Layout Layout
}

// widestExp bounds exponents, so that an int holds a sum of a few.
const widestExp = math.MaxInt / 4

func (p Preimage[T]) valid() bool {
	return p.Arithmetic != nil && len(p.Zeros) > 0 && -widestExp < p.LeadExp && p.LeadExp < widestExp
}

// parts returns ∏(z-Zeros[k]) as frac·2^exp, and √(1-P(z)⁻²).
func (p Preimage[T]) parts(z mp.Complex[T]) (frac mp.Complex[T], exp int, root mp.Complex[T]) {
	ar, plane := p.Arithmetic, mp.Over(p.Arithmetic)
	frac, exp = plane.Product(z, p.Zeros)
	inverse := plane.Ldexp(plane.Inv(plane.Mul(frac, p.Lead)), -exp-p.LeadExp)
	return frac, exp, plane.Sqrt(plane.Sub(plane.Real(ar.Int(1)), plane.Mul(inverse, inverse)))
}

// power returns exp(n·W(z)) as frac·2^exp.
func (p Preimage[T]) power(z mp.Complex[T]) (frac mp.Complex[T], exp int) {
	plane := mp.Over(p.Arithmetic)
	frac, exp, root := p.parts(z)
	return plane.Mul(frac, plane.Add(plane.Real(p.Arithmetic.Int(1)), root)), exp - 1
}

func (p Preimage[T]) Level(_ context.Context, x T) T {
	if !p.valid() {
		return undefined[T]().Re
	}
	ar, plane := p.Arithmetic, mp.Over(p.Arithmetic)
	frac, exp := p.power(plane.Real(x))
	return ar.Quo(mp.LogScaled(ar, plane.Abs(frac), exp), ar.Int(len(p.Zeros)))
}

func (p Preimage[T]) Value(ctx context.Context, z mp.Complex[T]) mp.Complex[T] {
	if !p.valid() {
		return undefined[T]()
	}
	ar, plane := p.Arithmetic, mp.Over(p.Arithmetic)
	frac, exp := p.power(z)
	// The last term adds less than π/2 to the phase, and the estimate is within
	// 1 of it. So turning back by the estimate leaves the principal branch.
	phase := p.Phase(ctx, z)
	estimate := ar.Float(mp.ToFloat64(ar, phase))
	if !plane.Finite(frac) || !ar.Less(ar.Abs(ar.Sub(phase, estimate)), ar.Int(1)) {
		return plane.NaN()
	}
	rest := plane.Mul(frac, plane.Cis(ar.Neg(estimate)))
	n := ar.Int(len(p.Zeros))
	return mp.Complex[T]{
		Re: ar.Quo(mp.LogScaled(ar, plane.Abs(frac), exp), n),
		Im: ar.Quo(ar.Add(estimate, ar.Atan2(rest.Im, rest.Re)), n),
	}
}

func (p Preimage[T]) Slope(z mp.Complex[T]) mp.Complex[T] {
	if !p.valid() {
		return undefined[T]()
	}
	ar, plane := p.Arithmetic, mp.Over(p.Arithmetic)
	sum := plane.Real(ar.Int(0))
	for _, zero := range p.Zeros {
		sum = plane.Add(sum, plane.Inv(plane.Sub(z, zero)))
	}
	_, _, root := p.parts(z)
	return plane.Quo(sum, plane.Scale(root, ar.Int(len(p.Zeros))))
}

// phaseBits is the precision of an estimate that only picks a branch.
const phaseBits = 32

// Phase returns roughly Σ arg(z-Zeros[k]), continued from +∞ along a path that
// misses E and, unless the layout is Single, stays above the real line. The
// point z may be on that line.
func (p Preimage[T]) Phase(ctx context.Context, z mp.Complex[T]) T {
	if !p.valid() {
		return undefined[T]().Re
	}
	ar, plane := p.Arithmetic, mp.Over(p.Arithmetic)
	low := ar.WithPrec(phaseBits)
	// turn returns Σ Arg((to-x)/(from-x)) over the zeros x. That is the change
	// along the segment, which subtends less than π at each.
	turn := func(from func(zero mp.Complex[T]) mp.Complex[T], to mp.Complex[T]) T {
		sum, lowPlane := ar.Int(0), mp.Over(low)
		for _, zero := range p.Zeros {
			ratio := lowPlane.Mul(lowPlane.Sub(to, zero), lowPlane.Conj(from(zero)))
			sum = low.Add(sum, low.Atan2(ratio.Im, ratio.Re))
		}
		return sum
	}
	if p.hasRealZeros() { // the principal branches are analytic in the half-plane
		return turn(func(mp.Complex[T]) mp.Complex[T] { return plane.Real(ar.Int(1)) }, z)
	}
	phase := ar.Int(0)
	for range 200 + 8*ar.Prec() {
		if ctx.Err() != nil {
			break
		}
		if p.seesInfinity(z) {
			heading := low.Mul(low.Int(len(p.Zeros)), someArg(low, z))
			return low.Add(phase, low.Add(heading, turn(func(mp.Complex[T]) mp.Complex[T] { return z }, z)))
		}
		next, ok := p.stepOut(z)
		if !ok {
			break
		}
		phase = ar.Sub(phase, turn(func(zero mp.Complex[T]) mp.Complex[T] { return mp.Over(low).Sub(z, zero) }, next))
		z = next
	}
	return ar.NaN()
}

func (p Preimage[T]) hasRealZeros() bool {
	for _, zero := range p.Zeros {
		if !p.Arithmetic.IsZero(zero.Im) {
			return false
		}
	}
	return p.symmetric()
}

// at returns P(z)/2^excess, where excess is 0 unless |P(z)| is about 2^64 or more.
func (p Preimage[T]) at(z mp.Complex[T]) (value mp.Complex[T], excess int) {
	plane := mp.Over(p.Arithmetic)
	product, productExp := plane.Product(z, p.Zeros)
	frac, exp := plane.Frexp(plane.Mul(product, p.Lead))
	exp += productExp + p.LeadExp
	return plane.Ldexp(frac, min(exp, 64)), max(exp-64, 0)
}

// seesInfinity reports whether the ray t·z, t ≥ 1, misses E because |P(z)| > 1
// and it moves away from every zero.
func (p Preimage[T]) seesInfinity(z mp.Complex[T]) bool {
	ar, plane := p.Arithmetic, mp.Over(p.Arithmetic)
	for _, zero := range p.Zeros {
		if ar.Sign(plane.Mul(plane.Sub(z, zero), plane.Conj(z)).Re) <= 0 {
			return false
		}
	}
	return p.exceedsOne(z, ar.Int(0))
}

// exceedsOne reports whether |P| > 1 on the disc of that radius about z.
func (p Preimage[T]) exceedsOne(z mp.Complex[T], radius T) bool {
	ar := p.Arithmetic.WithPrec(2 * phaseBits)
	plane := mp.Over(ar)
	negated := make([]T, len(p.Zeros))
	for k, zero := range p.Zeros {
		if negated[k] = ar.Sub(radius, plane.Abs(plane.Sub(z, zero))); ar.Sign(negated[k]) >= 0 {
			return false
		}
	}
	frac, exp := ar.Product(ar.Int(0), negated, nil)
	return ar.Less(ar.Int(1), ar.Ldexp(ar.Mul(frac, plane.Abs(p.Lead)), exp+p.LeadExp))
}

// clearance returns a lower bound of the distance from a value to [-1,1], which
// is at least 0.7 of it.
func clearance[T any](ar mp.Arithmetic[T], value mp.Complex[T]) T {
	up, across := ar.Abs(value.Im), ar.Sub(ar.Abs(value.Re), ar.Int(1))
	if ar.Less(ar.Mid(up), ar.Mid(across)) {
		return across
	}
	return up
}

// stepOut returns a point where P is farther from [-1,1], in a disc about z that
// misses E.
func (p Preimage[T]) stepOut(z mp.Complex[T]) (next mp.Complex[T], ok bool) {
	ar, plane := p.Arithmetic, mp.Over(p.Arithmetic)
	exp, ok := p.freeRadius(z)
	if !ok {
		return z, false
	}
	const directions = 7
	best := math.Inf(-1)
	for k := range directions {
		sin, cos := math.Sincos(2 * math.Pi * (float64(k) + 0.4) / directions)
		step := mp.Complex[T]{Re: ar.Float(0.9 * cos), Im: ar.Float(0.9 * sin)}
		candidate := plane.Mid(plane.Add(z, plane.Ldexp(step, exp)))
		if p.symmetric() && ar.Sign(candidate.Im) <= 0 {
			continue
		}
		value, excess := p.at(candidate)
		size, sizeExp := ar.Frexp(clearance(ar, value))
		if height := math.Log2(size) + float64(sizeExp+excess); height > best {
			next, best = candidate, height
		}
	}
	return next, !math.IsInf(best, -1) && ar.Less(plane.Abs(plane.Sub(next, z)), ar.Ldexp(ar.Int(1), exp))
}

// freeRadius returns an exp such that the disc of radius 2^exp about z misses E.
func (p Preimage[T]) freeRadius(z mp.Complex[T]) (exp int, ok bool) {
	ar, plane := p.Arithmetic, mp.Over(p.Arithmetic)
	nearest := math.MaxInt32
	for _, zero := range p.Zeros {
		_, distance := plane.Frexp(plane.Sub(z, zero))
		nearest = min(nearest, distance)
	}
	value, excess := p.at(z)
	if excess > 0 || ar.Less(ar.Int(4), plane.Abs(value)) {
		for exp = nearest; exp > nearest-32; exp-- {
			if p.exceedsOne(z, ar.Ldexp(ar.Int(1), exp)) {
				return exp, true
			}
		}
		return 0, false
	}
	// P(z+h)/P(z) = ∏(1+h/(z-x)) = 1 + Σ t_k·h^k. The disc misses E if Σ|t_k|·r^k
	// is less than clearance/|P(z)|.
	sizes := p.taylorSizes(z, nearest)
	allowed := ar.Quo(clearance(ar, value), plane.Abs(value))
	if ar.Sign(allowed) <= 0 {
		return 0, false
	}
	_, allowedExp := ar.Frexp(allowed)
	low, start := ar.WithPrec(phaseBits), 0
	for k, size := range sizes {
		if frac, sizeExp := ar.Frexp(size); frac != 0 {
			start = min(start, (allowedExp-sizeExp)/(k+1)+1)
		}
	}
	for exp = start; exp > max(start-64, -widestExp/len(sizes)); exp-- {
		sum := ar.Int(0)
		for k, size := range sizes {
			sum = low.Add(sum, ar.Ldexp(size, (k+1)*exp))
		}
		if ar.Less(sum, allowed) {
			return nearest + exp, true
		}
	}
	return 0, false
}

// taylorSizes returns |t_1| … |t_n|, for h in units of 2^unit.
func (p Preimage[T]) taylorSizes(z mp.Complex[T], unit int) []T {
	ar, plane := p.Arithmetic, mp.Over(p.Arithmetic)
	terms := []mp.Complex[T]{plane.Real(ar.Int(1))}
	for _, zero := range p.Zeros {
		inverse := plane.Inv(plane.Ldexp(plane.Sub(z, zero), -unit))
		terms = append(terms, plane.Real(ar.Int(0)))
		for k := len(terms) - 1; k > 0; k-- {
			terms[k] = plane.Add(terms[k], plane.Mul(terms[k-1], inverse))
		}
	}
	sizes := make([]T, len(p.Zeros))
	for k := range sizes {
		sizes[k] = mp.Over(ar.WithPrec(phaseBits)).Abs(terms[k+1])
	}
	return sizes
}
