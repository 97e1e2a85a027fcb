package geometry

import (
	"slices"

	"mpwalsh/mp/exact"
)

// A polynomial is the list of its coefficients, lowest degree first.

// maxHalvings bounds the work of staysClear.
const maxHalvings = 100

// staysClear reports whether halving 0 ≤ t ≤ ∞ gives parts on each of which a has no zero or b is
// negative, by the signs of their coefficients. Unlike hasNoRoot, it needs no proof that a number
// is 0, so it parts two arcs of one circle whatever their constants are.
func (r ring[T]) staysClear(a, b []T) bool {
	every := func(p []T, is func(T) truth) bool {
		return !slices.ContainsFunc(p, func(x T) bool { return !is(x).holds })
	}
	parts := [][2][]T{{a, b}}
	for range maxHalvings {
		a, b, parts = parts[0][0], parts[0][1], parts[1:]
		if !every(b, r.negative) && !every(a, r.positive) && !every(a, r.negative) {
			parts = append(parts, [2][]T{r.shifted(a), r.shifted(b)}, [2][]T{r.shifted(reversed(a)), r.shifted(reversed(b))})
		}
		if len(parts) == 0 || r.isExact { // exact numbers are too slow to halve
			break
		}
	}
	return len(parts) == 0
}

func reversed[T any](p []T) []T {
	p = slices.Clone(p)
	slices.Reverse(p)
	return p
}

// shifted returns p(t+1).
func (r ring[T]) shifted(p []T) []T {
	p = slices.Clone(p)
	for low := range p {
		for k := len(p) - 2; k >= low; k-- {
			p[k] = r.add(p[k], p[k+1])
		}
	}
	return p
}

// hasNoRoot says whether a has no root t > 0 with b(t) > 0. They must have no common root t > 0.
// It also holds if a is 0.
func (r ring[T]) hasNoRoot(a, b []T) truth {
	var slope []T
	for k := 1; k < len(a); k++ {
		slope = append(slope, r.times(k, a[k]))
	}
	roots, err := r.index(a, slope)
	if err != nil || roots == 0 {
		return truth{err == nil, err}
	}
	signs, err := r.index(a, r.convolve(slope, b))
	return truth{err == nil && roots+signs == 0, err}
}

// index returns the Cauchy index of b/a on t > 0, by Sturm's theorem. For b = a′·c, that is the
// sum of the signs of c at the distinct positive roots of a.
func (r ring[T]) index(a, b []T) (index int, err error) {
	a, first, last, err := r.trimmed(a)
	for len(a) > 0 && err == nil { // the degree of b falls
		var low, high int
		if b, low, high, err = r.trimmed(b); len(b) == 0 {
			break
		}
		index += (last*high - first*low) / 2 // a change of sign just after 0 counts 1, and one at ∞ counts −1
		a, b, first, last = b, r.negatedRemainder(a, b, high), low, high
	}
	return index, err
}

// trimmed drops leading zeros, and returns the signs of p just after 0 and at ∞.
func (r ring[T]) trimmed(p []T) (rest []T, first, last int, err error) {
	for len(p) > 0 && err == nil {
		if last, err = r.sign(p[len(p)-1]); last != 0 {
			break
		}
		p = p[:len(p)-1]
	}
	for k := 0; k < len(p) && first == 0 && err == nil; k++ {
		first, err = r.sign(p[k])
	}
	return p, first, last, err
}

// negatedRemainder returns a negative multiple of a mod b, given the sign of b at ∞.
func (r ring[T]) negatedRemainder(a, b []T, sign int) []T {
	rest := make([]T, len(a))
	for k, x := range a {
		rest[k] = r.times(-1, x)
	}
	lead := r.times(sign, b[len(b)-1])
	for top := len(a) - 1; top >= len(b)-1; top-- {
		factor, shift := r.times(sign, rest[top]), top-(len(b)-1)
		rest = rest[:top]
		for k := range rest {
			if rest[k] = r.mul(lead, rest[k]); k >= shift {
				rest[k] = r.sub(rest[k], r.mul(factor, b[k-shift]))
			}
		}
	}
	return rest
}

// convolve multiplies polynomials.
func (r ring[T]) convolve(a, b []T) []T {
	c := slices.Repeat([]T{r.of(exact.Real{})}, len(a)+len(b)-1)
	for i, x := range a {
		for j, y := range b {
			c[i+j] = r.add(c[i+j], r.mul(x, y))
		}
	}
	return c
}
