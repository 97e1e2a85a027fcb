package verify

import (
	"context"
	"math"
	"math/cmplx"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/set"
)

// FaberPolynomial evaluates the polynomials of [Faber] in float64, without proof. It is safe for
// concurrent use.
//
// It runs the recurrence that gives b_(k+1) from z·b_k and all earlier ones. Near the set the
// b_k/cap^k stay of a size near 1, so the error is a small multiple of that at any degree. A value
// takes K²/2 products.
type FaberPolynomial struct {
	rows [][]complex128 // for b_k/cap^k, in the variable (z-origin)/cap
	// The origin is the sum of two parts, and the capacity is frac·2^exp.
	origin [2]complex128
	frac   float64
	exp    int
}

// NewFaberPolynomial prepares those up to a degree.
func NewFaberPolynomial(ctx context.Context, s set.Set, degree int) (*FaberPolynomial, error) {
	if err := checkFaberDegree(degree); err != nil {
		return nil, err
	}
	d, err := newDerivation(ctx, s)
	if err != nil {
		return nil, err
	}
	f := new(FaberPolynomial)
	err = d.print(ctx, 17, d.seriesBits(degree), 4*degree, func(bits int, _ *printer) error {
		e, sequence, err := d.expandForFaber(ctx, bits, degree, degree+2)
		if err != nil {
			return err
		}
		centers := make([]ball.Complex, len(sequence))
		for k, index := range sequence {
			centers[k] = e.centers[index]
		}
		f.frac, f.exp = e.capacity.Frexp()
		return f.round(e.Recurrence(e.Invert(e.Map), centers), e.lemniscate.Capacity)
	})
	if err != nil {
		return nil, err
	}
	const p = ball.Prec(128)
	origin := d.Origin.Ball(p)
	for part := range f.origin {
		f.origin[part] = complex(mp.ToFloat64(p, origin.Re), mp.ToFloat64(p, origin.Im))
		origin = p.Complex().Sub(origin, ball.Complex{Re: p.Float(real(f.origin[part])), Im: p.Float(imag(f.origin[part]))})
	}
	return f, nil
}

// round scales the recurrence by powers of the capacity.
func (f *FaberPolynomial) round(rows [][]ball.Complex, capacity ball.Ball) error {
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
func (f *FaberPolynomial) All(z complex128) []complex128 {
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

// Scaled returns b_K(z)/cap^K, which does not overflow near the set.
func (f *FaberPolynomial) Scaled(z complex128) complex128 { return f.All(z)[len(f.rows)] }

// At returns b_K(z).
func (f *FaberPolynomial) At(z complex128) complex128 {
	value, degree := f.Scaled(z), len(f.rows)
	if cmplx.IsNaN(value) {
		return value
	}
	scale, exp := math.Pow(f.frac, float64(degree)), min(max(f.exp, -1<<16), 1<<16)*degree // 2^-1000 is in range
	return complex(math.Ldexp(real(value)*scale, exp), math.Ldexp(imag(value)*scale, exp))
}
