package estimate

import (
	"math"
	"math/cmplx"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/analysis"
)

// Faber is a verify.FaberPolynomial.
type Faber struct {
	rows [][]complex128 // for b_k/cap^k, in the variable (z-origin)/cap
	// The origin is the sum of two parts, and the capacity is frac·2^exp.
	origin [2]complex128
	frac   float64
	exp    int
}

// NewFaber rounds a recurrence in normal form. It asks for more bits if the balls are too wide.
func NewFaber(s *analysis.Facts, rows [][]ball.Complex, capacity ball.Ball) (f Faber, err error) {
	f.frac, f.exp = capacity.Ldexp(s.Scale).Frexp()
	const p = ball.Prec(128)
	origin := s.Origin.Ball(p)
	for part := range f.origin {
		f.origin[part] = complex(mp.ToFloat64(p, origin.Re), mp.ToFloat64(p, origin.Im))
		origin = p.Complex().Sub(origin, ball.Complex{Re: p.Float(real(f.origin[part])), Im: p.Float(imag(f.origin[part]))})
	}
	err = f.round(rows, capacity)
	return f, err
}

// round scales the recurrence by powers of the capacity.
func (f *Faber) round(rows [][]ball.Complex, capacity ball.Ball) error {
	const p = ball.Prec(96)
	f.rows = make([][]complex128, len(rows))
	scales, missing := []ball.Ball{p.Quo(p.Int(1), capacity)}, 0
	for k, row := range rows {
		for j, h := range row {
			h = p.Complex().Scale(h, scales[k-j])
			f.rows[k] = append(f.rows[k], complex(mp.ToFloat64(p, h.Re), mp.ToFloat64(p, h.Im)))
			missing = max(missing, min(max(h.Re.Rad().Log2(), h.Im.Rad().Log2())+60, 16*len(rows)+64))
		}
		scales = append(scales, p.Mul(scales[k], scales[0]))
	}
	if missing > 0 {
		return loop.More(missing, "the recurrence could not be enclosed tightly enough")
	}
	return nil
}

// All returns b_k(z)/cap^k for k = 0 … K.
func (f *Faber) All(z complex128) []complex128 {
	values := append(make([]complex128, 0, len(f.rows)+1), 1)
	z = z - f.origin[0] - f.origin[1]
	x := complex(math.Ldexp(real(z), -f.exp)/f.frac, math.Ldexp(imag(z), -f.exp)/f.frac)
	for k, row := range f.rows {
		next := x * values[k]
		for j, h := range row {
			next -= h * values[j]
		}
		values = append(values, next)
	}
	return values
}

// At returns b_K(z).
func (f *Faber) At(z complex128) complex128 {
	value, degree := f.All(z)[len(f.rows)], len(f.rows)
	if cmplx.IsNaN(value) {
		return value
	}
	scale, exp := math.Pow(f.frac, float64(degree)), min(max(f.exp, -1<<16), 1<<16)*degree // 2^-1000 is in range
	return complex(math.Ldexp(real(value)*scale, exp), math.Ldexp(imag(value)*scale, exp))
}
