package poly

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"sync"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
)

// Enclose contains p(z) for every z in the ball. It is Horner's rule in ball
// arithmetic, and the plain twin of the kernel below.
func (p Poly) Enclose(prec ball.Prec, z ball.Complex) ball.Complex {
	plane := prec.Complex()
	if !plane.Finite(z) {
		return plane.NaN()
	}
	var value ball.Complex
	for k := p.Degree(); k >= 0; k-- {
		term := ball.Complex{Re: ball.New(p.terms[k].re, 0), Im: ball.New(p.terms[k].im, 0)}
		value = plane.Add(plane.Mul(value, z), term)
	}
	den := ball.New(p.denominator(), 0)
	return ball.Complex{Re: prec.Quo(value.Re, den), Im: prec.Quo(value.Im, den)}
}

// dyadic is the exact point (re + i·im)·2^exp, of modulus at most 2^reach.
type dyadic struct {
	re, im     *big.Int
	exp, reach int
}

// dyadicOf takes the midpoint of z.
func dyadicOf(z ball.Complex) dyadic {
	re, reExp := z.Re.Dyadic()
	im, imExp := z.Im.Dyadic()
	switch {
	case im.Sign() == 0:
		return dyadic{re, im, reExp, reExp + re.BitLen()}
	case re.Sign() == 0:
		return dyadic{re, im, imExp, imExp + im.BitLen()}
	}
	exp := min(reExp, imExp)
	re, im = re.Lsh(re, uint(reExp-exp)), im.Lsh(im, uint(imExp-exp))
	reach := max(ball.Prec(32).Hypot(z.Re.Mid(), z.Im.Mid()).Log2(), exp)
	return dyadic{re, im, exp, reach}
}

// widestShift bounds the parts of a shift, so that an int holds their sum.
const widestShift = math.MaxInt / 4

// workspaces saves fixedNumerator from growing its integers on every call.
var workspaces = sync.Pool{New: func() any { return new([5]big.Int) }}

// numeratorAt returns the numerator of p at z with a radius of at most 2^errExp.
// It is undefined if the units overflow.
func (p Poly) numeratorAt(z dyadic, errExp int) ball.Complex {
	if z.re.Sign() == 0 && z.im.Sign() == 0 && len(p.terms) > 0 {
		return ball.Complex{Re: ball.New(p.terms[0].re, 0), Im: ball.New(p.terms[0].im, 0)}
	}
	if max(z.reach, -z.reach) > widestShift/(len(p.terms)+1) || errExp < -widestShift || errExp > widestShift {
		return coarse.NaN()
	}
	unit := errExp - bits.Len(uint(3*len(p.terms)))
	return p.fixedNumerator(z, unit)
}

// fixedNumerator is Horner's rule in fixed point. The partial sum that z^k will multiply is
// kept in units of 2^(unit-k·reach). Each step truncates the product and the
// coefficient, each by less than 1 unit in each part, so by less than 2√2 < 3
// units in modulus. As |z^k| ≤ 2^(k·reach), that reaches the result as less
// than 3·2^unit, and the n+1 steps together as less than 3(n+1)·2^unit. If no
// step drops a bit, the result is exact.
func (p Poly) fixedNumerator(z dyadic, unit int) ball.Complex {
	bound := 3 * len(p.terms)
	isReal, exact := z.im.Sign() == 0 && p.IsReal(), true
	space := workspaces.Get().(*[5]big.Int)
	defer workspaces.Put(space)
	re, im, nextRe, nextIm, scratch := space[0].SetInt64(0), space[1].SetInt64(0), &space[2], &space[3], &space[4]
	var magnitude big.Int
	shift := func(to, from *big.Int, left int) *big.Int {
		if left >= 0 {
			return to.Lsh(from, uint(left))
		}
		exact = exact && (from.Sign() == 0 || from.TrailingZeroBits() >= uint(-left))
		if from.Sign() >= 0 {
			return to.Rsh(from, uint(-left))
		}
		// Truncating towards zero is far cheaper than Rsh's rounding down.
		return to.Neg(to.Rsh(magnitude.SetBits(from.Bits()), uint(-left)))
	}
	for k := p.Degree(); k >= 0; k-- {
		nextRe.Mul(re, z.re)
		if !isReal {
			nextRe.Sub(nextRe, scratch.Mul(im, z.im))
			nextIm.Add(nextIm.Mul(re, z.im), scratch.Mul(im, z.re))
			im.Add(shift(im, nextIm, z.exp-z.reach), shift(scratch, p.terms[k].im, k*z.reach-unit))
		}
		if shift(re, nextRe, z.exp-z.reach); p.terms[k].re.Sign() != 0 {
			re.Add(re, shift(scratch, p.terms[k].re, k*z.reach-unit))
		}
	}
	value := ball.Complex{Re: ball.New(re, unit), Im: ball.New(im, unit)}
	if !exact {
		radius := ball.Prec(32).Int(bound).Ldexp(unit)
		if value.Re = value.Re.Widen(radius); !isReal {
			value.Im = value.Im.Widen(radius)
		}
	}
	return value
}

// largestTerm returns about log2 of the largest term of the numerator at z.
func (p Poly) largestTerm(z dyadic) int {
	frac, exp := ball.New(plus(new(big.Int).Abs(z.re), new(big.Int).Abs(z.im)), z.exp).Frexp()
	if frac == 0 || len(p.terms) == 0 {
		return 0
	}
	slope, largest := math.Log2(frac)+float64(exp), math.Inf(-1)
	for k, term := range p.terms {
		if !term.isZero() {
			largest = max(largest, float64(term.bitLen())+float64(k)*slope)
		}
	}
	return int(min(max(largest, -widestShift), widestShift))
}

// numeratorTo returns the numerator of p at z with a relative error of about
// 2^-accuracy, or exactly.
func (p Poly) numeratorTo(ctx context.Context, z dyadic, accuracy int) (ball.Complex, error) {
	// The first try allows for the cancellation of a polynomial that oscillates
	// on an interval. A low enough unit drops no bit, which ends the loop.
	top := p.largestTerm(z) - accuracy
	errExp := top - 4*len(p.terms)/3 - 64
	for {
		value := p.numeratorAt(z, errExp)
		sizeExp, radius := log2(coarse.Mid(value)), max(value.Re.Rad().Log2(), value.Im.Rad().Log2())
		switch {
		case !coarse.Finite(value):
			return value, fmt.Errorf("%w: the exponent of a polynomial's value is out of range", loop.ErrPrecision)
		case value.Re.Rad().IsZero() || radius+accuracy <= sizeExp:
			return value, nil
		case radius+4 < sizeExp:
			errExp = sizeExp - accuracy - 4
		default:
			errExp -= top - errExp
		}
		if err := ctx.Err(); err != nil {
			return value, err
		}
	}
}

// coarse is the arithmetic for estimates and radii.
var coarse = ball.Prec(64).Complex()

// log2 returns an e with |z| < 2^(e+1).
func log2(z ball.Complex) int { return max(z.Re.Log2(), z.Im.Log2()) }
