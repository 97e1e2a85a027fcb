// Package schwarz guesses the prevertices of the exterior Schwarz-Christoffel map of a polygon, and
// inverts such maps. It proves nothing.
package schwarz

import (
	"context"
	"math"
	"math/cmplx"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/ball64"
)

// Plain is a number without a radius, with which the formulas of package exterior run in float64.
type Plain complex128

// Add returns x+y.
func (x Plain) Add(y Plain) Plain { return x + y }

// Sub returns x-y.
func (x Plain) Sub(y Plain) Plain { return x - y }

// Mul returns x·y.
func (x Plain) Mul(y Plain) Plain { return x * y }

// Quo returns x/y.
func (x Plain) Quo(y Plain) Plain { return x / y }

// Conj returns the conjugate.
func (x Plain) Conj() Plain { return Plain(cmplx.Conj(complex128(x))) }

// floats is the field of plain numbers, whose series have that many bits.
type floats int

const allBits = floats(54)

func (f floats) Accuracy() int              { return int(f) }
func (floats) Exact(z complex128) Plain     { return Plain(z) }
func (floats) Rough(x Plain) ball64.Complex { return ball64.Exact(complex128(x)) }
func (floats) Over(x Plain, n int) Plain {
	return Plain(complex(real(x)/float64(n), imag(x)/float64(n)))
}
func (floats) Log(x Plain) Plain       { return Plain(cmplx.Log(complex128(x))) }
func (floats) LogAbs(x Plain) Plain    { return Plain(complex(math.Log(cmplx.Abs(complex128(x))), 0)) }
func (floats) Of(z ball.Complex) Plain { return Plain(complex(floatOf(z.Re), floatOf(z.Im))) }

func (floats) Ball(x Plain) ball.Complex {
	return ball.Complex{Re: ball.Prec(53).Float(real(x)), Im: ball.Prec(53).Float(imag(x))}
}

func (floats) Series(terms []Plain) func(Plain) Plain {
	return func(x Plain) (sum Plain) {
		for k := len(terms) - 1; k >= 0; k-- {
			sum = sum*x + terms[k]
		}
		return sum
	}
}

func (floats) Product(_ context.Context, sigmas, powers, weights []Plain, withSums bool) (terms, sums []Plain) {
	term, s, sums := Plain(1), make([]Plain, len(sigmas)), make([]Plain, len(sigmas))
	for k, weight := range weights {
		var re, im float64
		for i, sigma := range sigmas {
			s[i] = sigma * (term + s[i])
			if re, im = re+real(powers[i])*real(s[i]), im+real(powers[i])*imag(s[i]); withSums && k > 0 {
				sums[i] += weight * s[i]
			}
		}
		terms, term = append(terms, term), Plain(complex(-re/float64(k+1), -im/float64(k+1)))
	}
	return terms, sums
}

func (floats) Fractions(x Plain, poles, residues []Plain) (sum Plain) {
	for j, pole := range poles {
		sum += residues[j] / (x - pole)
	}
	return sum
}

func (floats) Snap(x Plain, exp int) (Plain, any) {
	unit := math.Ldexp(1, exp)
	z := Plain(complex((math.Floor(real(x)/unit)+0.5)*unit, (math.Floor(imag(x)/unit)+0.5)*unit))
	return z, z
}

func floatOf(x ball.Ball) float64 { return mp.ToFloat64(ball.Prec(53), x) }
