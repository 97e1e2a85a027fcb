package green

import (
	"math"

	"mpwalsh/mp"
)

// local is the Taylor series, in t = (z-Center)/radius, of the far discs' terms about one shape.
// It costs far less than those terms at every sample.
type local[T any] struct {
	radius T // |A|+|B|, so |t| ≤ 1 on the shape
	level  T // the real part of the constant term
	terms  []mp.Complex[T]
}

// isFarDisc reports whether the two radii are at most 0.6 of the distance between the centers.
func (e *Evaluator[T]) isFarDisc(i int, apart mp.Complex[T], radius T) bool {
	ar := e.ar.WithPrec(boundBits)
	plane := mp.Over(ar)
	return e.isDisc(i) && ar.Less(ar.Add(radius, plane.Abs(e.Shapes[i].A)), ar.Mul(ar.Float(0.6), plane.Abs(apart)))
}

// translate returns the series of a far disc, whose center is at -apart. With x = A/apart and
// y = -radius/apart, its term p is c_p·x^p/(1-y·t)^p, and its logarithm is log apart + log(1-y·t).
//
// For |t| ≤ 1 the terms after the P-th sum to at most S·(|x|/(1-|y|))^(P+1), where S = Σ|c_p|. For
// |t| ≤ (1-|x|)/|y| = 1/q all sum to at most S. So with the logarithm, the powers of t after the
// N-th add at most (S+|m|)·q^(N+1)/(1-q).
func (e *Evaluator[T]) translate(i int, apart mp.Complex[T], radius T) local[T] {
	ar, plane, low := e.ar, mp.Over(e.ar), e.ar.WithPrec(boundBits)
	inverse, m, one := plane.Inv(apart), e.Exponents[i], ar.Int(1)
	x, y := plane.Mul(e.Shapes[i].A, inverse), plane.Scale(inverse, ar.Neg(radius))
	xSize, ySize := mp.Over(low).Abs(x), mp.Over(low).Abs(y)
	outward, inward := low.Quo(xSize, low.Sub(one, ySize)), low.Quo(ySize, low.Sub(one, xSize))
	gain := func(ratio T) float64 {
		frac, exp := ar.Frexp(ratio)
		return max(-math.Log2(frac)-float64(exp), 0.5)
	}
	kept, outGain := 0, gain(outward)
	for kept < len(e.Terms[i]) && !(e.tailExps[i][kept]+ar.Prec() < int(outGain*float64(kept+1))) {
		kept++
	}
	l := local[T]{radius: radius, terms: make([]mp.Complex[T], int(float64(ar.Prec())/gain(inward))+1)}

	// Sums from the last term down, repeated n+1 times, give Σ C(p+n-1,n)·c_p·x^p.
	sums, power := make([]mp.Complex[T], kept), x
	for p := range sums {
		sums[p], power = plane.Mul(e.Terms[i][p], power), plane.Mul(power, x)
	}
	next := func() mp.Complex[T] {
		sum := plane.Real(ar.Int(0))
		for p := kept - 1; p >= 0; p-- {
			sums[p] = mp.Complex[T]{Re: ar.Add(sum.Re, sums[p].Re), Im: ar.Add(sum.Im, sums[p].Im)}
			sum = sums[p]
		}
		return sum
	}
	l.level, power = ar.Add(next().Re, ar.Mul(m, ar.Log(plane.Abs(apart)))), y
	for n := range l.terms {
		l.terms[n], power = plane.Mul(plane.Sub(next(), plane.Real(ar.Quo(m, ar.Int(n+1)))), power), plane.Mul(power, y)
	}
	late := low.Quo(low.Mul(low.Add(e.tails[i][0], ar.Abs(m)), mp.PowInt(low, inward, len(l.terms)+1)), low.Sub(one, inward))
	l.level = widen(ar, l.level, low.Add(late, low.Mul(e.tails[i][kept], mp.PowInt(low, outward, kept+1))))
	return l
}

func (l *local[T]) add(ar mp.Arithmetic[T], other local[T]) {
	l.level = ar.Add(l.level, other.level)
	for n, term := range other.terms {
		if n == len(l.terms) {
			l.terms = append(l.terms, term)
		} else {
			l.terms[n] = mp.Over(ar).Add(l.terms[n], term)
		}
	}
}
