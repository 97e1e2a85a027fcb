package exact

import (
	"strings"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/poly"
)

// Complex is the exact number Re + i·Im. The zero value is 0.
type Complex struct{ Re, Im Real }

// FromNumber returns z.
func FromNumber(z poly.Number) Complex { return Complex{Rat(z.Re()), Rat(z.Im())} }

// Number returns z and true if the forms of both parts are rational.
func (z Complex) Number() (poly.Number, bool) {
	re, isRational := z.Re.Rat()
	im, both := z.Im.Rat()
	if !isRational || !both {
		return poly.Number{}, false
	}
	return poly.NewNumber(re, im), true
}

// Ball contains z.
func (z Complex) Ball(p ball.Prec) ball.Complex {
	return ball.Complex{Re: z.Re.Ball(p), Im: z.Im.Ball(p)}
}

// String writes z so that package read reads it back, as in "1+sqrt(2)*i". A rational is
// written as by poly.Number.
func (z Complex) String() string {
	if z.Im.IsZero() {
		return z.Re.String()
	}
	im := z.Im.String()
	if len(z.Im.terms) > 1 {
		im = "(" + im + ")"
	}
	switch {
	case z.Re.IsZero():
		return im + "*i"
	case !strings.HasPrefix(im, "-"):
		im = "+" + im
	}
	return z.Re.String() + im + "*i"
}
