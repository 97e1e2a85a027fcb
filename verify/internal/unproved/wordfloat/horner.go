package wordfloat

import "mpwalsh/mp"

// Complex is a point of the plane.
type Complex = mp.Complex[Float]

func modest(z *Complex) bool { return z.Re.modest() && z.Im.modest() }

// Horner returns Σ coefficients[k]·z^k and its derivative, rounded as by mp.Plane.
func (p Prec) Horner(coefficients []Complex, z Complex) (value, slope Complex) {
	served, plane := p <= maxBits && modest(&z), mp.Over(p)
	for k := len(coefficients) - 1; k >= 0; k-- {
		if c := &coefficients[k]; served && modest(c) && modest(&value) && modest(&slope) {
			mulAddComplex(&slope, &z, &value, p.bits())
			mulAddComplex(&value, &z, c, p.bits())
		} else {
			value, slope = plane.Add(plane.Mul(value, z), *c), plane.Add(plane.Mul(slope, z), value)
		}
	}
	return value, slope
}

// mulAddComplex sets x to x·z+c.
func mulAddComplex(x, z, c *Complex, prec uint) {
	var reIm, imIm Float
	reIm.mul(&x.Re, &z.Im, prec)
	imIm.mul(&x.Im, &z.Im, prec)
	x.Re.mul(&x.Re, &z.Re, prec)
	x.Im.mul(&x.Im, &z.Re, prec)
	x.Re.add(&x.Re, &imIm, true, prec)
	x.Im.add(&x.Im, &reIm, false, prec)
	x.Re.add(&x.Re, &c.Re, false, prec)
	x.Im.add(&x.Im, &c.Im, false, prec)
}
