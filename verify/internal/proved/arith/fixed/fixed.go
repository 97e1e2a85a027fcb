// Package fixed is complex ball arithmetic in fixed point, for long sums of numbers of a size near 1.
// Every result contains the exact one, or is not Finite.
//
// A midpoint is a pair of integers, in units of 2^-bits. A radius is a float64 in those units, so
// the operands of a long computation must have nearly all their bits.
package fixed

import (
	"math"
	"math/big"
	"math/bits"
	"math/cmplx"
	"slices"
	"sync"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/ball64"
)

// Prec is the number of machine words after the point.
type Prec int

// AtLeast returns the least precision with that many bits.
func AtLeast(count int) Prec { return Prec((max(count, 64) + bits.UintSize - 1) / bits.UintSize) }

// Bits returns the number of bits after the point.
func (p Prec) Bits() int { return int(p) * bits.UintSize }

// Complex is a disc. It never changes, and the operands of one operation must share their precision.
type Complex struct {
	re, im *big.Int
	rad    float64
	size   float64 // |re+i·im|·2^-bits, to within the factor up and the summand tiny
	prec   Prec
}

const (
	// up exceeds the growth from all roundings in a bound.
	up = 1 + 0x1p-44
	// tiny exceeds all that underflow can hide, even under a square root.
	tiny = 0x1p-500
)

// rough returns x·2^exp with a relative error below 2^-50.
func rough(x *big.Int, exp int) float64 {
	words, head := x.Bits(), 0.0
	low := max(len(words)-1-64/bits.UintSize, 0)
	for i := len(words) - 1; i >= low; i-- {
		head = head*(1<<bits.UintSize) + float64(words[i])
	}
	return scaled(head*float64(x.Sign()), exp+low*bits.UintSize)
}

// scaled is math.Ldexp, but fast where 2^exp is a float64.
func scaled(x float64, exp int) float64 {
	if -1022 <= exp && exp <= 1023 {
		return x * math.Float64frombits(uint64(exp+1023)<<52)
	}
	return math.Ldexp(x, exp)
}

func (p Prec) with(re, im *big.Int, rad float64) Complex {
	x, y := rough(re, -p.Bits()), rough(im, -p.Bits())
	return Complex{re, im, rad * up, math.Sqrt(x*x + y*y), p}
}

func (p Prec) undefined() Complex { return p.with(new(big.Int), new(big.Int), math.Inf(1)) }

// Of contains z, if that is below 2^400.
func (p Prec) Of(z ball.Complex) Complex {
	if !z.Re.Finite() || !z.Im.Finite() || max(z.Re.Log2(), z.Im.Log2()) > 400 {
		return p.undefined()
	}
	units := func(x ball.Ball) float64 {
		frac, exp := x.Rad().Frexp()
		return math.Ldexp(frac, min(max(exp+p.Bits(), -2000), 2000))
	}
	return p.with(z.Re.Ldexp(p.Bits()).Floor(), z.Im.Ldexp(p.Bits()).Floor(), units(z.Re)+units(z.Im)+2)
}

// Exact contains z.
func (p Prec) Exact(z complex128) Complex {
	return p.Of(ball.Complex{Re: ball.Prec(53).Float(real(z)), Im: ball.Prec(53).Float(imag(z))})
}

// Ball contains x.
func (x Complex) Ball() ball.Complex {
	rad := ball.Prec(53).Float(x.rad).Ldexp(-x.prec.Bits())
	return ball.Complex{Re: ball.New(x.re, -x.prec.Bits()).Widen(rad), Im: ball.New(x.im, -x.prec.Bits()).Widen(rad)}
}

// Rough contains x.
func (x Complex) Rough() ball64.Complex {
	mid := complex(rough(x.re, -x.prec.Bits()), rough(x.im, -x.prec.Bits()))
	return ball64.Exact(mid).Widen(x.radius() + 0x1p-49*x.size)
}

// radius is at least the radius, as a number.
func (x Complex) radius() float64 { return scaled(x.rad, -x.prec.Bits()) + tiny }

// Upper is at least |x|. It is +Inf or NaN for a disc that is not finite.
func (x Complex) Upper() float64 { return (x.size + x.radius()) * up }

// Finite reports whether x is defined and below about 2^500.
func (x Complex) Finite() bool { return x.Upper() <= math.MaxFloat64 }

// lower is at most |x|. It may be negative, or NaN.
func (x Complex) lower() float64 { return (x.size/up - x.radius()*up) / up }

// work holds the integers of one operation.
type work struct{ re, im, term, norm, rest big.Int }

var works = sync.Pool{New: func() any { return new(work) }}

// result returns re+i·im without some low words, which cuts both towards zero. It ends the work.
func (w *work) result(p Prec, dropped int, rad float64) Complex {
	kept := new(struct {
		parts [2]big.Int
		room  [12]big.Word // which saves short numbers a second allocation
	})
	room := kept.room[:0]
	for i, part := range [2]*big.Int{&w.re, &w.im} {
		words, start := part.Bits(), len(room)
		room = append(room, words[min(dropped, len(words)):]...)
		if kept.parts[i].SetBits(slices.Clip(room[start:])); part.Sign() < 0 {
			kept.parts[i].Neg(&kept.parts[i])
		}
	}
	works.Put(w)
	return p.with(&kept.parts[0], &kept.parts[1], rad)
}

// Add returns x+y.
func (x Complex) Add(y Complex) Complex {
	w := works.Get().(*work)
	w.re.Add(x.re, y.re)
	w.im.Add(x.im, y.im)
	return w.result(x.prec, 0, x.rad+y.rad)
}

// Sub returns x-y.
func (x Complex) Sub(y Complex) Complex {
	w := works.Get().(*work)
	w.re.Sub(x.re, y.re)
	w.im.Sub(x.im, y.im)
	return w.result(x.prec, 0, x.rad+y.rad)
}

// Conj returns the conjugate.
func (x Complex) Conj() Complex {
	x.im = new(big.Int).Neg(x.im)
	return x
}

// Mul returns x·y. Cutting both parts costs less than 2 units.
func (x Complex) Mul(y Complex) Complex {
	w := works.Get().(*work)
	w.re.Sub(w.re.Mul(x.re, y.re), w.term.Mul(x.im, y.im))
	w.im.Add(w.im.Mul(x.re, y.im), w.term.Mul(x.im, y.re))
	return w.result(x.prec, int(x.prec), x.Upper()*y.rad+y.Upper()*x.rad+2)
}

// Quo returns x/y, as |x/y - x̃/ỹ| ≤ (rad x + |x̃/ỹ|·rad y)/inf|y|.
func (x Complex) Quo(y Complex) Complex {
	least := y.lower()
	if !(least > 0x1p-400) || !y.Finite() {
		return x.prec.undefined()
	}
	w := works.Get().(*work)
	w.norm.Add(w.norm.Mul(y.re, y.re), w.term.Mul(y.im, y.im))
	w.re.Add(w.re.Mul(x.re, y.re), w.term.Mul(x.im, y.im))
	w.im.Sub(w.im.Mul(x.im, y.re), w.term.Mul(x.re, y.im))
	for _, part := range [2]*big.Int{&w.re, &w.im} {
		part.QuoRem(w.term.Lsh(part, uint(x.prec.Bits())), &w.norm, &w.rest)
	}
	return w.result(x.prec, 0, (x.rad+x.Upper()/least*y.rad)/least+2)
}

// Over returns x/n, for n ≠ 0.
func (x Complex) Over(n int) Complex {
	w := works.Get().(*work)
	w.norm.SetInt64(int64(n))
	w.re.QuoRem(x.re, &w.norm, &w.rest)
	w.im.QuoRem(x.im, &w.norm, &w.rest)
	return w.result(x.prec, 0, x.rad/math.Abs(float64(n))+2)
}

// Sqrt returns the principal root. For any s, one root is within |x-s²|/|s| of it.
func (x Complex) Sqrt() Complex {
	p := x.prec
	s := p.Exact(cmplx.Sqrt(complex(rough(x.re, -p.Bits()), rough(x.im, -p.Bits()))))
	for known := 48; known < p.Bits(); known *= 2 { // Newton's steps, which only guess
		sum := s.Add(x.Quo(s))
		s = p.with(sum.re.Rsh(sum.re, 1), sum.im.Rsh(sum.im, 1), 0)
	}
	miss := x.Sub(s.Mul(s))
	least := s.lower()
	s.rad = (math.Abs(rough(miss.re, 0)) + math.Abs(rough(miss.im, 0)) + miss.rad) / least * up
	if !(least > 0 && s.rad*up < rough(s.re, 0)) {
		return p.undefined()
	}
	return s
}
