// Package bounds holds the small operations on error bounds that several proofs share.
package bounds

import "mpwalsh/mp/ball"

// Least returns the smaller of two exact numbers.
func Least(x, y ball.Ball) ball.Ball {
	if y.Less(x) {
		return y
	}
	return x
}

// Widen adds to the radius of both parts, so that z holds a disc of that radius about each of its points.
func Widen(z ball.Complex, by ball.Ball) ball.Complex {
	return ball.Complex{Re: z.Re.Widen(by), Im: z.Im.Widen(by)}
}
