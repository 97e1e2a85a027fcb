package ray

import (
	"math"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/ball64"
)

// The O(n) kernels, in plain float64 with one error bound each.

// view holds the points of a field in float64, in units of 2^unit, as seen from here.
//
// The true difference from here, or from before, to a point is within blur plus
// relative times its size of the one between these numbers.
type view struct {
	zeros, critical []complex128
	here, before    complex128
	unit            int
	blur, relative  float64
	// A point beyond 2^horizon units is drawn in by a power of two. The sums of those
	// exponents are kept, for products. In a sum its term is wrong, by less than farTerm.
	zeroExcess, criticalExcess int
}

const (
	horizon = 200
	// farTerm exceeds 8 times the reciprocal of a distance that is drawn in, before and after.
	farTerm = 0x1p-190
	// nearestAllowed keeps the kernels within float64's range.
	nearestAllowed = 0x1p-100
	// termError exceeds the relative rounding errors of one term and its share of a
	// product, and of a sum of up to maxTerms terms over the sum of their sizes.
	termError, sumError = 0x1p-48, 0x1p-39
	maxTerms            = 1 << 13
)

// roughView uses the field's own float64 points.
func (f *Field) roughView(here, before ball64.Complex) view {
	v := f.rough
	v.here, v.before, v.blur = here.Mid, before.Mid, 2*(v.blur+max(here.Rad, before.Rad))
	if !(here.Upper() < 1<<30) {
		v.blur = math.Inf(1)
	}
	return v
}

// closeView subtracts here in balls, so it serves at any distance from any point. It
// leaves out the critical point of the index own.
func (f *Field) closeView(here, before ball.Complex, own int) view {
	plane := ball.Prec(64).Complex()
	v, zeros, critical := view{unit: math.MaxInt32}, []ball64.Wide{}, []ball64.Wide{}
	add := func(to []ball64.Wide, point ball.Complex) []ball64.Wide {
		d := ball64.Of(plane.Sub(point, here))
		v.unit, v.relative = min(v.unit, d.Exp), max(v.relative, 2*d.Frac.Rad/d.Frac.Lower())
		if max(d.Exp, -d.Exp) > math.MaxInt/16/f.degree() { // a sum of such exponents could overflow
			v.relative = math.Inf(1)
		}
		return append(to, d)
	}
	for _, zero := range f.zeros {
		zeros = add(zeros, zero)
	}
	for i, point := range f.critical {
		if f.owners[i] != own {
			critical = add(critical, point)
		}
	}
	inUnits := func(points []ball64.Wide, excess *int) (mids []complex128) {
		for _, d := range points {
			*excess += max(d.Exp-v.unit-horizon, 0)
			mids = append(mids, d.Frac.Ldexp(min(d.Exp-v.unit, horizon)).Mid)
		}
		return mids
	}
	v.zeros, v.critical = inUnits(zeros, &v.zeroExcess), inUnits(critical, &v.criticalExcess)
	back := ball64.Of(plane.Ldexp(plane.Sub(before, here), -v.unit)).Narrow()
	if v.before, v.blur = back.Mid, 2*back.Rad; !(back.Upper() < 1<<30) {
		v.before = complex(math.NaN(), 0)
	}
	return v
}

// survey describes R(z) = ∏(z-tops[i])/∏(z-bottoms[i]) about a point y. If
// nearness·|u| ≤ ½, then |log(R(y+u)/R(y))| ≤ |bend|·|u| + 2·spread·|u|².
type survey struct {
	value            ball64.Wide
	bend             ball64.Complex
	spread, nearness float64
}

// survey works in the view's units. It is not finite if a point is too near.
//
// Let α = 1/(y-top) and β = 1/(y-bottom) for one index, with 0 for a point that is
// missing. The derivative of log(1+x)-x is at most 2|x| for |x| ≤ ½. So that pair adds
// (α-β)·u to the logarithm, and a rest of at most 2|u|²·|α-β|·max(|α|,|β|).
func (v *view) survey(tops, bottoms []complex128) survey {
	value, exp := complex(1, 0), 0
	var bend complex128
	var spread, largest float64 // largest is that of the |α|² and |β|²
	for i := range max(len(tops), len(bottoms)) {
		var alpha, beta complex128
		var top, bottom float64
		if i < len(tops) {
			d := v.here - tops[i]
			top = 1 / ball64.Norm(d)
			alpha, value = complex(real(d)*top, -imag(d)*top), value*d
		}
		if i < len(bottoms) {
			d := v.here - bottoms[i]
			bottom = 1 / ball64.Norm(d)
			beta = complex(real(d)*bottom, -imag(d)*bottom)
			value *= beta
		}
		if bottom > top {
			top = bottom
		}
		if top > largest {
			largest = top
		}
		bend += alpha - beta
		spread += math.Sqrt(ball64.Norm(alpha-beta) * top)
		if size := math.Abs(real(value)) + math.Abs(imag(value)); size < 0x1p-300 || size > 0x1p300 {
			split := ball64.Exact(value).Split(exp)
			value, exp = split.Frac.Mid, split.Exp
		}
	}
	nearness, count := math.Sqrt(largest), float64(len(tops)+len(bottoms))
	// Each difference, and so each α and β, has a relative error of at most δ.
	delta := 1.01*(v.relative+v.blur*nearness) + termError
	if !(nearness <= 1/nearestAllowed && count*delta <= 0x1p-8) {
		return survey{value: ball64.Wide{Frac: ball64.Undefined}, bend: ball64.Undefined}
	}
	// Terms that are drawn in may cancel where the true ones do not, so their error is absolute.
	nearness = 1.01*nearness + farTerm
	slack := count * (nearness*(2*delta+sumError) + farTerm)
	return survey{
		value:    ball64.Exact(value).Mul(ball64.Complex{Mid: 1, Rad: 2 * count * delta}).Split(exp),
		bend:     ball64.Complex{Mid: bend, Rad: slack},
		spread:   1.01 * (spread + slack*nearness),
		nearness: nearness,
	}
}

// radius returns an r with nearness·r ≤ ½ and |bend|·r + 2·spread·r² ≤ allowed, or NaN.
func (s survey) radius(allowed float64) float64 {
	bend := s.bend.Upper()
	return 0.999 * min(0.5/s.nearness, 2*allowed/(bend+math.Sqrt(bend*bend+8*s.spread*allowed)))
}

// winding multiplies factors, and follows the argument of their product by its quadrants.
type winding struct {
	product   complex128
	exp       int
	quadrants int
	obtuse    bool // a factor was not clearly in the right half-plane
}

func quadrant(z complex128) int {
	re, im := int(math.Float64bits(real(z))>>63), int(math.Float64bits(imag(z))>>63)
	return 2*im + (re ^ im)
}

func (w *winding) times(factor complex128) {
	// An acute factor moves the product by at most one quadrant.
	w.obtuse = w.obtuse || !(8*real(factor) > math.Abs(imag(factor)))
	w.product *= factor
	w.quadrants += (quadrant(w.product)-w.quadrants+1)&3 - 1
	if size := math.Abs(real(w.product)) + math.Abs(imag(w.product)); size < 0x1p-300 || size > 0x1p300 {
		split := ball64.Exact(w.product).Split(w.exp)
		w.product, w.exp = split.Frac.Mid, split.Exp
	}
}

// turn returns the sum of the factors' principal arguments to within π/4, or NaN.
func (w *winding) turn() float64 {
	if w.obtuse {
		return math.NaN()
	}
	return (float64(w.quadrants) + 0.5) * math.Pi / 2
}

// change returns Π(here)/Π(before). It also returns the change of arg Π along the
// segment between them to within 1, or NaN.
func (v *view) change() (ratio ball64.Wide, turn float64) {
	w, least := winding{product: 1}, math.Inf(1)
	for _, zero := range v.zeros {
		to, from := v.here-zero, v.before-zero
		norm := ball64.Norm(from)
		least = min(least, norm, ball64.Norm(to))
		w.times(to * complex(real(from)/norm, -imag(from)/norm))
	}
	// A factor is a quotient of two differences. The one from before is relative to its
	// own size only as long as it is not much the shorter. That of a point beyond the horizon
	// is within 2^-160 of 1, drawn in or not, which termError covers.
	distance := math.Sqrt(least)
	delta := 2.1*(v.relative*(1+math.Sqrt(ball64.Norm(v.here-v.before))/distance)+v.blur/distance) + termError
	total := float64(len(v.zeros)) * delta
	if !(distance >= nearestAllowed && total <= 0x1p-8) {
		return ball64.Wide{Frac: ball64.Undefined}, math.NaN()
	}
	return ball64.Exact(w.product).Mul(ball64.Complex{Mid: 1, Rad: 2 * total}).Split(w.exp), w.turn()
}

// farTurn returns Σ Arg(1-zero·inverse) to within 0.9, or NaN. It needs |zero·inverse| ≤ 0.8.
func (f *Field) farTurn(inverse ball64.Complex) float64 {
	w := winding{product: 1}
	for _, zero := range f.rough.zeros {
		w.times(1 - zero*inverse.Mid)
	}
	// Each factor is at least 0.2 in size.
	if delta := 6*(f.rough.blur*inverse.Upper()+f.reach*inverse.Rad) + 6*termError; !(float64(f.degree())*delta <= 0x1p-4) {
		return math.NaN()
	}
	return w.turn()
}
