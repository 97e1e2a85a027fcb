package fit

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"mpwalsh/algo"
	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/shapes/series"
	"mpwalsh/verify/internal/unproved/schwarz"
)

// outline is a shape in float64, in the unit of some frame.
// A figure is a polygon, a polyline or an arc, whose points are center + a·ξ.
type outline struct {
	center, a, b complex128
	*schwarz.Figure
}

func figureOf(o series.Outline) (f *schwarz.Figure) {
	if o.Map != nil {
		f, _ = o.Map.Locator.(*schwarz.Figure)
	}
	return f
}

func (l *layout) figure(k int) *schwarz.Figure { return l.pairs[k][k].own.Figure }

func (o outline) reach() float64 {
	if o.Figure != nil {
		return cmplx.Abs(o.a) * o.Reach
	}
	return cmplx.Abs(o.a) + cmplx.Abs(o.b)
}

// xi returns that of a point, or one that is as far as float64 can square.
func (o outline) xi(z complex128) complex128 {
	if xi := (z - o.center) / o.a; norm(xi) < 1e200 {
		return xi
	}
	return 1e100
}

// invert returns A·u at a point outside, and a normal.
func (o outline) invert(z complex128) (au, normal complex128) {
	zeta := z - o.center
	if o.Figure != nil {
		ratio, slope := o.At(o.Coarse(zeta, o.a))
		return zeta / ratio, zeta / ratio * slope
	} else if o.b == 0 {
		return zeta, zeta
	}
	normal = zeta * cmplx.Sqrt(1-quo(4*o.a*o.b, zeta*zeta))
	return (zeta + normal) * 0.5, normal
}

// distanceAlong is that to the tangent with a normal.
func (o outline) distanceAlong(z, normal complex128) float64 {
	n := normal * complex(1/cmplx.Abs(normal), 0)
	return real(cmplx.Conj(n)*(z-o.center)) - cmplx.Abs(cmplx.Conj(n)*o.a+n*cmplx.Conj(o.b))
}

func norm(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

// quo is faster than Go's division, for numbers whose squares are in range.
func quo(x, y complex128) complex128 {
	scale := 1 / norm(y)
	return x * complex(real(y)*scale, -imag(y)*scale)
}

// pair is two shapes in units of 2^exp, with the own one's center at 0.
type pair struct {
	own, other outline
	exp        int
	gap        float64
	normal     complex128 // of the widest strip between them, towards the other
	middle     complex128 // of the shortest line between them, if one is a figure
}

// layout is the geometry of all pairs. It does not change once made.
type layout struct {
	pairs [][]pair
	// rates are the bits that a power of 1/u gains at least.
	rates []float64
	// close lists the pairs whose gap is small beside both.
	close [][2]int
	// closeness is log2 of the largest ratio of a size to a gap, for the pair closest.
	closeness int
	closest   [2]int
	// gain is the bits that a correction in float64 may be trusted for.
	gain       int
	hasFigures bool
}

// finestGap is the least, against the size of a shape, that float64 can place poles in.
const finestGap = 0x1p-42

func layoutOf(outlines []series.Outline) (*layout, error) {
	const p = ball.Prec(64)
	plane, count := p.Complex(), len(outlines)
	isUnfit := func(s series.Outline) bool {
		return !plane.Finite(s.Center) || !plane.Finite(s.B) || plane.Abs(s.A).Sign() <= 0
	}
	if slices.ContainsFunc(outlines, isUnfit) {
		return nil, fmt.Errorf("%w: each shape needs a finite center and a size", algo.ErrOverflow)
	}
	if count == 0 {
		return nil, fmt.Errorf("%w: there are no shapes", algo.ErrComponents)
	}
	l, closest := &layout{pairs: make([][]pair, count), rates: make([]float64, count)}, 0.0
	for k := range l.pairs {
		l.pairs[k], l.rates[k] = make([]pair, count), math.Inf(1)
	}
	for k, own := range outlines {
		for i, other := range outlines[:k+1] {
			apart := p.Complex().Sub(other.Center, own.Center)
			exp := max(apart.Re.Log2(), apart.Im.Log2(), own.A.Re.Log2(), own.A.Im.Log2(), other.A.Re.Log2(), other.A.Im.Log2())
			if i == k {
				apart, exp = ball.Complex{}, max(own.A.Re.Log2(), own.A.Im.Log2())
			}
			in := func(z ball.Complex) complex128 { return shadowOf(p, p.Complex().Ldexp(z, -exp)) }
			v := pair{own: outline{0, in(own.A), in(own.B), figureOf(own)}, other: outline{in(apart), in(other.A), in(other.B), figureOf(other)}, exp: exp}
			if l.pairs[k][i] = v; i == k {
				l.hasFigures = l.hasFigures || v.own.Figure != nil
				continue
			}
			gap, normal := series.Gap(own, other)
			v.gap, v.normal = mp.ToFloat64(p, gap.Ldexp(-exp)), normal
			if v.hasFigure() {
				v.middle = v.between()
			}
			l.pairs[k][i], l.pairs[i][k] = v, v.reversed()
			ratio := max(v.own.reach(), v.other.reach()) / v.gap
			if !(ratio < 1/finestGap) {
				return nil, &CloseError{i, k, "their gap is below 1e-12 of their size"}
			} else if ratio > closest {
				closest, l.closest = ratio, [2]int{i, k}
			}
			if v.gap < 0.1*min(v.own.reach(), v.other.reach()) {
				l.close = append(l.close, [2]int{i, k})
			}
			for _, j := range [2]int{k, i} {
				frac, own := p.Add(p.Int(1), p.Quo(gap, outlines[j].Reach())).Frexp()
				rate := math.Log2(frac) + float64(own)
				if seen := l.pairs[j][k+i-j]; seen.own.Figure != nil && rate < 3 {
					if rate = seen.figureRate(); !(rate > finestRate) {
						return nil, &CloseError{i, k, "one lies so near the other, or so deep in a notch of it, that the other's own field there is below 1e-9"}
					} else if 1/rate > closest {
						closest, l.closest = 1/rate, [2]int{i, k}
					}
				}
				l.rates[j] = min(l.rates[j], rate)
			}
		}
	}
	l.closeness = int(math.Log2(1 + closest))
	if l.gain = max(47-l.closeness, 8); l.hasFigures {
		l.gain = max(min(coarseBits-2, 38-l.closeness), 8)
	}
	return l, l.testChannels()
}

// nearest returns about the distance to a point outside, and the normal of the length 1 towards it.
func (o outline) nearest(z complex128) (distance float64, normal complex128) {
	if o.Figure != nil {
		foot, _ := o.Nearest(o.xi(z))
		normal = z - o.center - o.a*foot
		if distance = cmplx.Abs(normal); o.Holds(o.xi(z)) {
			distance = -distance
		}
		return distance, normal / complex(distance, 0)
	}
	au, normal := o.invert(z)
	u := au * cmplx.Conj(o.a)
	distance = o.distanceAlong(z, normal)
	if flat := o.a*u - o.b*cmplx.Conj(u); o.distanceAlong(z, flat) > distance { // as beside a segment
		distance, normal = o.distanceAlong(z, flat), flat
	}
	return distance, normal / complex(cmplx.Abs(normal), 0)
}

// sizeBits is about log2 of the largest shape's size over the smallest's.
func (l *layout) sizeBits() int {
	exps := make([]int, len(l.pairs))
	for k, row := range l.pairs {
		exps[k] = row[k].exp
	}
	return slices.Max(exps) - slices.Min(exps)
}
