package plane

import (
	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/plane/ray"
)

// Star encloses Walsh's lemniscate for a polynomial of the degree n whose only critical
// point has that height. Q′ then has one zero too, which is the mean 0 of the centers. So Q = wⁿ + height.
func Star(prec ball.Prec, height ball.Complex, n int) (Lemniscate, error) {
	plane, halfTurns := prec.Complex(), 1
	if height.Re.Mid().Sign() < 0 { // away from the cut
		height, halfTurns = plane.Neg(height), 0
	}
	log := plane.Log(height)
	if !plane.Finite(log) {
		return Lemniscate{}, errResidual
	}
	radius, l := prec.Exp(prec.Quo(log.Re, prec.Int(n))), Lemniscate{Saddles: []ray.Root{{Multiplicity: n - 1}}}
	for k := range n {
		angle := prec.Quo(prec.Add(log.Im, prec.Mul(prec.Pi(), prec.Int(2*k+halfTurns))), prec.Int(n))
		l.Centers = append(l.Centers, ray.Root{At: plane.Scale(plane.Cis(angle), radius), Multiplicity: 1})
	}
	return l, nil
}
