package harmonic

import (
	"math"
	"slices"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/ball64"
)

// roughSeries is the twin of [Function.At] in float64.
type roughSeries struct {
	shapes              []roughShape
	gap, drift, epsilon ball64.Complex
}

type roughShape struct {
	center, a, b, foci, exponent ball64.Complex
	isDisc                       bool
	terms                        []complex128
	// tails[n] is at least Σ p·|c_p| over p > n, and steepness at least Σ p²·|c_p|.
	tails     []float64
	steepness float64
}

func discOf(z ball.Complex) ball64.Complex { return ball64.Of(z).Narrow() }
func realOf(x ball.Ball) ball64.Complex    { return discOf(ball.Complex{Re: x}) }

func roughen(f *Function) roughSeries {
	r := roughSeries{gap: realOf(f.gap), drift: realOf(f.drift), epsilon: realOf(f.Error)}
	for k, s := range f.Series.Shapes {
		terms := f.Series.Terms[k]
		own := roughShape{center: discOf(s.Center), a: discOf(s.A), b: discOf(s.B), exponent: realOf(f.Series.Exponents[k]),
			isDisc: s.B.Re.IsZero() && s.B.Im.IsZero(), terms: make([]complex128, len(terms)), tails: make([]float64, len(terms)+1)}
		own.foci = own.a.Mul(own.b).Ldexp(2)
		for n, term := range slices.Backward(terms) { // the margin covers the rounding of 2^22 additions
			c, p := discOf(term), float64(n+1)
			own.terms[n], own.tails[n], own.steepness = c.Mid, own.tails[n+1]+1.001*p*c.Upper(), own.steepness+1.001*p*p*c.Upper()
		}
		r.shapes = append(r.shapes, own)
	}
	return r
}

// sums encloses Σ c_p·v^p and Σ p·c_p·v^p, if |v| ≤ 1.
//
// Term p has a relative rounding error below 2^-49·p, and each of n additions one below 2^-52 of
// the sum of the sizes. Over the disc, a term moves by at most p times as much as v does.
func (s *roughShape) sums(v ball64.Complex) (sum, weighted ball64.Complex) {
	size := v.Upper()
	if !(size <= 1) {
		return ball64.Undefined, ball64.Undefined
	}
	n, power, reach := 0, v.Mid, size
	for ; n < len(s.terms) && reach*s.tails[n] > 0x1p-60; n, power, reach = n+1, power*v.Mid, reach*size {
		term := s.terms[n] * power
		sum.Mid, weighted.Mid = sum.Mid+term, weighted.Mid+complex(float64(n+1)*real(term), float64(n+1)*imag(term))
	}
	perPower := v.Rad + 0x1p-49*size
	common := 0x1p-52*float64(n+1)*size*s.tails[0] + reach*s.tails[n] + 0x1p-400
	sum.Rad, weighted.Rad = 1.01*(perPower*s.tails[0]+common), 1.01*(perPower*s.steepness+common)
	return sum, weighted
}

// Rough is [Function.At] in float64.
func (f *Function) Rough(z ball64.Complex) (rest, slope ball64.Complex, clearance float64) {
	one := ball64.Real(1)
	clearance = math.Inf(1)
	for k := range f.rough.shapes {
		s := &f.rough.shapes[k]
		zeta := z.Sub(s.center)
		au, normal, room := zeta, zeta, ball64.Real(zeta.Lower()).Sub(ball64.Real(s.a.Upper()))
		if !s.isDisc {
			root := one.Sub(s.foci.Quo(zeta.Mul(zeta))).Sqrt()
			factor := one.Add(root).Ldexp(-1)
			au, normal, rest = zeta.Mul(factor), zeta.Mul(root), rest.Add(s.exponent.Mul(factor.Split(0).Log()))
			support := normal.Conj().Mul(s.a).Add(normal.Mul(s.b.Conj()))
			room = toTangent(normal.Conj().Mul(zeta), support, normal)
		}
		sum, weighted := s.sums(s.a.Quo(au))
		rest, slope = rest.Add(sum), slope.Add(s.exponent.Sub(weighted).Quo(normal))
		clearance = min(clearance, leastReal(room))
	}
	if !(clearance > 0) {
		return ball64.Undefined, ball64.Undefined, 0
	}
	return rest.Widen(f.rough.drift.Quo(ball64.Real(min(f.rough.gap.Lower(), clearance))).Upper()),
		slope.Widen(2 * f.rough.epsilon.Quo(ball64.Real(clearance)).Upper()), clearance
}

// toTangent has a real part that, if positive, is at most the distance (Re along - |support|)/|normal|.
func toTangent(along, support, normal ball64.Complex) ball64.Complex {
	return along.Sub(ball64.Real(support.Upper())).Quo(ball64.Real(normal.Upper()))
}

// leastReal is at most the real part of x, if that is positive.
func leastReal(x ball64.Complex) float64 { return 0.999 * (real(x.Mid) - 1.001*x.Rad) }
