package poly

import "mpwalsh/mp/ball"

// Expression is a polynomial together with the form in which it was typed.
type Expression struct {
	Poly Poly
	form roundedForm // nil if all numbers count as exact
}

// roundedForm is what a parser keeps of a text with decimals that look rounded.
type roundedForm interface {
	at(p ball.Prec, z ball.Complex) ball.Complex
}

// Unrounded contains the value at z of every polynomial that would be typed the
// same if its decimals were rounded. Decimals of one or two significant digits,
// integers and fractions count as exact. It reports false if all numbers do.
func (e Expression) Unrounded(p ball.Prec, z ball.Complex) (ball.Complex, bool) {
	if e.form == nil {
		return ball.Complex{}, false
	}
	return e.form.at(p, z), true
}
