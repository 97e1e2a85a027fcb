package ray

import (
	"math"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/ball64"
	"mpwalsh/verify/internal/proved/arith/bounds"
)

// thrifty is balls for one chain on one field. Points and values need all their bits to be
// told apart, but a rise needs only its leading ones.
type thrifty struct {
	balls
	// values holds Π at the two points of the last look.
	points, values []ball.Complex
}

func newThrifty(prec ball.Prec) *thrifty { return &thrifty{balls: balls{prec}} }

// bits is how many a rise keeps.
func (b *thrifty) bits() ball.Prec { return 64 + b.Prec/32 }

// leading returns an arithmetic that gives the leading bits of x in 1+x. If |x|² is
// below those, it returns a bound on it instead, and then |x| < 2^-64.
func (b *thrifty) leading(x ball.Complex) (in balls, square ball.Ball, isTiny bool) {
	const p = ball.Prec(32)
	size, bits := p.Complex().Abs(x).AbsUpper(), b.bits().Prec()
	if size.Less(ball.Pow2(-bits)) {
		return in, p.Mul(size, size), true
	}
	return balls{min(b.Prec, ball.Prec(bits-min(max(size.Log2(), -bits), 0)))}, square, false
}

// exp(x) is within |x|² of 1+x, for |x| ≤ ½.
func (b *thrifty) exp(x ball.Complex) ball.Complex {
	in, square, isTiny := b.leading(x)
	if !isTiny {
		return in.exp(x)
	}
	return bounds.Widen(b.add(ball.Complex{Re: b.Int(1)}, x), square)
}

// Log(1+t) is within |t|² of t, for |t| ≤ ½.
func (b *thrifty) log(x ball.Complex, turn float64) ball.Complex {
	t := b.sub(x, ball.Complex{Re: b.Int(1)})
	in, square, isTiny := b.leading(t)
	switch {
	case !isTiny:
		return in.log(x, turn)
	case math.Abs(turn) < 1.9:
		return bounds.Widen(t, square)
	}
	return b.balls.log(x, turn)
}

func (b *thrifty) value(f *Field, z ball.Complex) ball.Complex {
	for k, point := range b.points {
		if d := b.sub(z, point); d.Re.IsZero() && d.Im.IsZero() {
			return b.values[k]
		}
	}
	return f.Value(z)
}

// look takes the field's float64 points where they are sharp enough.
func (b *thrifty) look(f *Field, here, before ball.Complex) (ball.Complex, float64, view) {
	v := f.roughView(ball64.Of(here).Narrow(), ball64.Of(before).Narrow())
	_, turn := v.change()
	if slope := v.survey(v.critical, v.zeros).value.Frac; math.IsNaN(turn) || !(0x1p14*slope.Rad < slope.Lower()) {
		v = f.closeView(here, before, none)
		_, turn = v.change()
	}
	b.points, b.values = []ball.Complex{here, before}, []ball.Complex{b.value(f, here), b.value(f, before)}
	short := balls{min(b.Prec, b.bits())}
	return b.add(ball.Complex{Re: b.Int(1)}, short.quo(b.sub(b.values[0], b.values[1]), b.values[1])), turn, v
}
