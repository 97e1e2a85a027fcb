// Package exterior encloses the exterior maps of polygons, polylines and circular arcs, and their inverses.
// It believes nothing about the guesses that it is given. docs/proof-shapes.md has the proofs.
package exterior

import (
	"context"
	"math"
	"math/big"
	"slices"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/ball64"
	"mpwalsh/verify/internal/proved/arith/fixed"
)

// bound is the arithmetic of error bounds.
const bound = ball.Prec(64)

// Number is a complex disc. The solvers run the same formulas on plain numbers, which prove nothing.
type Number[D any] interface {
	Add(D) D
	Sub(D) D
	Mul(D) D
	Quo(D) D
	Conj() D
}

// Field makes the numbers of one arithmetic. Each result contains the exact one.
type Field[D Number[D]] interface {
	// Accuracy is the bits after which a series is cut off.
	Accuracy() int
	Exact(complex128) D
	Of(ball.Complex) D
	Ball(D) ball.Complex
	Rough(D) ball64.Complex
	Over(x D, n int) D
	// Log is the principal logarithm, and LogAbs its real part.
	Log(D) D
	LogAbs(D) D
	// Series returns Σ terms[k]·x^k, for at least two terms and |x| ≤ 1.
	Series(terms []D) func(x D) D
	// Product and Fractions are as in package fixed.
	Product(ctx context.Context, sigmas, powers, weights []D, withSums bool) (terms, sums []D)
	Fractions(x D, poles, residues []D) D
	// Snap returns the middle of the square of the side 2^exp that holds x, with a key that no other square has.
	Snap(x D, exp int) (point D, key any)
}

// Fine is the field of discs in fixed point.
type Fine struct {
	fixed.Prec
	Cutoff int
}

// Accuracy is the cutoff.
func (f Fine) Accuracy() int { return f.Cutoff }

// Ball contains x.
func (Fine) Ball(x fixed.Complex) ball.Complex { return x.Ball() }

// Rough contains x.
func (Fine) Rough(x fixed.Complex) ball64.Complex { return x.Rough() }

// Over returns x/n.
func (Fine) Over(x fixed.Complex, n int) fixed.Complex { return x.Over(n) }

func (f Fine) balls() ball.Prec { return ball.Prec(f.Cutoff + 16) }

// Log returns the principal logarithm.
func (f Fine) Log(x fixed.Complex) fixed.Complex { return f.Of(f.balls().Complex().Log(x.Ball())) }

// LogAbs returns log|x|.
func (f Fine) LogAbs(x fixed.Complex) fixed.Complex {
	p, z := f.balls(), x.Ball()
	return f.Of(ball.Complex{Re: p.Log(p.Add(p.Mul(z.Re, z.Re), p.Mul(z.Im, z.Im))).Ldexp(-1)})
}

// Product is the kernel of package fixed.
func (f Fine) Product(ctx context.Context, sigmas, powers, weights []fixed.Complex, withSums bool) (terms, sums []fixed.Complex) {
	return f.Prec.Product(sigmas, powers, weights, withSums, func() bool { return ctx.Err() != nil })
}

// Series prepares a polynomial.
func (f Fine) Series(terms []fixed.Complex) func(fixed.Complex) fixed.Complex {
	first, nested := terms[0], f.NewNested(terms[1:], make([]int, len(terms)-1))
	return func(x fixed.Complex) fixed.Complex {
		sum, _ := nested.At([]fixed.Complex{x}, nil)
		return first.Add(sum)
	}
}

// Snap returns the middle of a square.
func (f Fine) Snap(x fixed.Complex, exp int) (fixed.Complex, any) {
	z := x.Ball()
	odd := func(part ball.Ball) *big.Int {
		n := part.Mid().Ldexp(-exp).Floor()
		return n.Add(n.Lsh(n, 1), big.NewInt(1))
	}
	re, im := odd(z.Re), odd(z.Im)
	return f.Of(ball.Complex{Re: ball.New(re, exp-1), Im: ball.New(im, exp-1)}), [3]any{re.Text(32), im.Text(32), exp}
}

// Coarse is the field of discs in float64.
type Coarse struct{}

// Accuracy is about that of float64.
func (Coarse) Accuracy() int { return 52 }

// Exact returns z.
func (Coarse) Exact(z complex128) ball64.Complex { return ball64.Exact(z) }

// Of contains z.
func (Coarse) Of(z ball.Complex) ball64.Complex { return ball64.Of(z).Narrow() }

// Ball contains x.
func (Coarse) Ball(x ball64.Complex) ball.Complex { return ball64.Wide{Frac: x}.Ball() }

// Rough returns x.
func (Coarse) Rough(x ball64.Complex) ball64.Complex { return x }

// Over returns x/n.
func (Coarse) Over(x ball64.Complex, n int) ball64.Complex { return x.Quo(ball64.Real(float64(n))) }

// Log returns the principal logarithm.
func (Coarse) Log(x ball64.Complex) ball64.Complex { return x.PrincipalLog() }

// LogAbs returns log|x|.
func (Coarse) LogAbs(x ball64.Complex) ball64.Complex {
	log := x.Split(0).Log()
	return ball64.Real(real(log.Mid)).Widen(log.Rad)
}

// Product follows the recurrence of fixed.Prec.Product.
func (f Coarse) Product(_ context.Context, sigmas, powers, weights []ball64.Complex, _ bool) (terms, sums []ball64.Complex) {
	term, s, sums := ball64.Real(1), make([]ball64.Complex, len(sigmas)), make([]ball64.Complex, len(sigmas))
	for k, weight := range weights {
		var sum ball64.Complex
		for i, sigma := range sigmas {
			s[i] = sigma.Mul(term.Add(s[i]))
			if sum = sum.Add(powers[i].Mul(s[i])); k > 0 {
				sums[i] = sums[i].Add(weight.Mul(s[i]))
			}
		}
		terms, term = append(terms, term), f.Over(sum, -k-1)
	}
	return terms, sums
}

// Fractions returns Σ residues[j]/(x-poles[j]).
func (Coarse) Fractions(x ball64.Complex, poles, residues []ball64.Complex) (sum ball64.Complex) {
	for j, pole := range poles {
		sum = sum.Add(residues[j].Quo(x.Sub(pole)))
	}
	return sum
}

// Series prepares a polynomial.
func (Coarse) Series(terms []ball64.Complex) func(ball64.Complex) ball64.Complex {
	return func(x ball64.Complex) (sum ball64.Complex) {
		for _, term := range slices.Backward(terms) {
			sum = sum.Mul(x).Add(term)
		}
		return sum
	}
}

// Snap returns the middle of a square.
func (Coarse) Snap(x ball64.Complex, exp int) (ball64.Complex, any) {
	round := func(part float64) float64 { return math.Ldexp(math.Floor(math.Ldexp(part, -exp))+0.5, exp) }
	z := complex(round(real(x.Mid)), round(imag(x.Mid)))
	return ball64.Exact(z), z
}

// around contains the numbers whose size is at most that of a ball.
func around[D Number[D]](f Field[D], size ball.Ball) D {
	part := ball.Ball{}.Widen(size)
	return f.Of(ball.Complex{Re: part, Im: part})
}

func undefined[D Number[D]](f Field[D]) D { return f.Of(bound.Complex().NaN()) }

// least is at most the real part of x, or NaN.
func least(x ball64.Complex) float64 { return (real(x.Mid) - 1.001*x.Rad) * (1 - 0x1p-50) }
