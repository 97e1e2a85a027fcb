package ball

import (
	"math/big"

	"mpwalsh/mp"
)

// Product multiplies midpoints without allocating, and bounds the error once.
//
// Write each true factor as f̃·(1+δ) with |δ| ≤ rad/|f̃|, and each truncation of
// the running product to p+1 or more bits as a factor 1/(1+δ) with |δ| ≤ 2^-p.
// If these |δ| sum to S ≤ 1, the true product is within the relative error
// exp(S)-1 ≤ S+S² of the computed one. Otherwise the plain loop answers.
func (p Prec) Product(x Ball, points []Ball, counts []int) (Ball, int) {
	if !x.Finite() || p > maxPrec || counts != nil && len(counts) != len(points) {
		return undefined, 0
	}
	var product, full, difference big.Int
	product.SetInt64(1)
	exp, relative, truncation := 0, mag{}, pow2(-p.Prec())
	for k := range points {
		point := &points[k]
		var factor Ball
		switch apart := x.exp - point.exp; {
		case counts != nil && counts[k] != 1:
			factor = mp.PowInt(p, p.Sub(x, *point), counts[k])
		case apart > 2*p.Prec() || apart < -2*p.Prec():
			factor = p.Sub(x, *point)
		case apart >= 0:
			difference.Sub(difference.Lsh(&x.man, uint(apart)), &point.man)
			factor = Ball{difference, point.exp, x.rad.add(point.rad)}
		default:
			difference.Sub(&x.man, difference.Lsh(&point.man, uint(-apart)))
			factor = Ball{difference, x.exp, x.rad.add(point.rad)}
		}
		relative = relative.add(factor.rad.quo(magOf(&factor.man, factor.exp, down))).add(truncation)
		full.Mul(&product, &factor.man)
		excess := max(0, full.BitLen()-p.Prec()-1)
		product.Rsh(&full, uint(excess))
		if exp += factor.exp + excess; exp < -maxExp || exp > maxExp {
			return undefined, 0
		}
	}
	if !relative.less(pow2(-4)) {
		return p.plainProduct(x, points, counts), 0
	}
	z := Ball{man: product, exp: exp}
	z.rad = z.upper().mul(relative.add(relative.mul(relative)))
	return p.finish(&z), 0
}

func (p Prec) plainProduct(x Ball, points []Ball, counts []int) Ball {
	product := p.Int(1)
	for k, point := range points {
		factor := p.Sub(x, point)
		if counts != nil {
			factor = mp.PowInt(p, factor, counts[k])
		}
		product = p.Mul(product, factor)
	}
	return product
}
