package fixed

import (
	"math"
	"math/big"
)

// Fractions returns Σ residues[j]/(x-poles[j]). It is the sum of those quotients, with one division and no allocation for each.
//
// A term is r·conj(d) times the reciprocal of |d|², which has a bit more than the term. Cutting that costs less
// than a unit, and cutting both parts less than 2.
func (p Prec) Fractions(x Complex, poles, residues []Complex) Complex {
	w := works.Get().(*work)
	var re, im, top, scale, inverse big.Int
	w.re.SetInt64(0)
	w.im.SetInt64(0)
	rad := 0.0
	for j, pole := range poles {
		r := residues[j]
		re.Sub(x.re, pole.re)
		im.Sub(x.im, pole.im)
		d := p.with(&re, &im, x.rad+pole.rad)
		least := d.lower()
		if !(least > 0x1p-400) || !d.Finite() || !r.Finite() {
			works.Put(w)
			return p.undefined()
		}
		w.norm.Add(w.norm.Mul(&re, &re), w.term.Mul(&im, &im))
		_, size := math.Frexp(r.Upper() / least)
		shift := uint(w.norm.BitLen() + max(size, 0) + 1)
		inverse.QuoRem(scale.SetBit(scale.SetInt64(0), int(shift)+p.Bits(), 1), &w.norm, &w.rest)
		top.Add(top.Mul(r.re, &re), w.term.Mul(r.im, &im))
		w.re.Add(&w.re, w.term.Rsh(w.term.Mul(&top, &inverse), shift))
		top.Sub(top.Mul(r.im, &re), w.term.Mul(r.re, &im))
		w.im.Add(&w.im, w.term.Rsh(w.term.Mul(&top, &inverse), shift))
		rad = (rad + (r.rad+r.Upper()/least*d.rad)/least + 3) * up
	}
	return w.result(p, 0, rad)
}
