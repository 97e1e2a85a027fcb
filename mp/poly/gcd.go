package poly

import (
	"context"
	"errors"
	"math/big"
)

// GCD returns a greatest common divisor of p and q, up to a constant factor.
//
// It works modulo primes that divide neither leading coefficient. There the
// degree of the gcd can only be too high. So a candidate of that degree which
// divides p and q exactly is the gcd, and nothing else is accepted.
func GCD(ctx context.Context, p, q Poly) (Poly, error) {
	if p.Degree() < 0 || q.Degree() < 0 {
		return p.Add(q).primitive(), nil
	}
	p, q = p.primitive(), q.primitive()
	var lifted lifting
	for prime := uint64(1<<31 - 3); prime > 1<<16; prime -= 4 { // all are 1 mod 4
		if !field(prime).isPrime() {
			continue
		}
		re, im, err := field(prime).gcdImage(ctx, p, q)
		switch {
		case err != nil:
			return Poly{}, err
		case len(re) == 1:
			return Constant(Int(1)), nil
		case re == nil || lifted.terms != nil && len(re) > len(lifted.terms):
			continue // an unlucky prime
		case len(re) != len(lifted.terms):
			lifted = lifting{zeros(len(re)), one}
		}
		if lifted.extend(field(prime), re, im) {
			continue
		}
		candidate := Poly{terms: lifted.terms}.primitive()
		if common, err := candidate.dividesAll(ctx, p, q); common || err != nil {
			return candidate, err
		}
	}
	return Poly{}, errors.New("the common factor is too large to compute")
}

func (p Poly) dividesAll(ctx context.Context, multiples ...Poly) (bool, error) {
	for _, multiple := range multiples {
		if _, rest, err := multiple.divide(ctx, p); err != nil || rest.Degree() >= 0 {
			return false, err
		}
	}
	return true, nil
}

// lifting holds integers known modulo a growing modulus, nearest to zero.
type lifting struct {
	terms   []gaussian
	modulus *big.Int
}

// extend takes in residues for another prime, and reports whether any integer changed.
func (l *lifting) extend(f field, re, im []uint64) (changed bool) {
	inverse := f.inverse(f.reduce(l.modulus))
	lift := func(known *big.Int, residue uint64) *big.Int {
		digit := int64(f.mul(f.sub(residue, f.reduce(known)), inverse))
		if digit > int64(f/2) {
			digit -= int64(f)
		}
		changed = changed || digit != 0
		return plus(known, times(l.modulus, big.NewInt(digit)))
	}
	for k, term := range l.terms {
		l.terms[k] = gaussian{lift(term.re, re[k]), lift(term.im, im[k])}
	}
	l.modulus = times(l.modulus, big.NewInt(int64(f)))
	return changed
}

// factor is a square-free polynomial and the multiplicity of its roots.
type factor struct {
	Poly
	multiplicity int
}

// squareFree splits p into coprime square-free factors of positive degree.
func (p Poly) squareFree(ctx context.Context) ([]factor, error) {
	if p.Degree() < 1 {
		return nil, nil
	}
	// Musser's method: remaining has the roots of multiplicity k or more, once
	// each, and repeated has them k fewer times than p does.
	repeated, err := GCD(ctx, p, p.Derivative())
	if err != nil {
		return nil, err
	}
	remaining, _, err := p.divide(ctx, repeated)
	var factors []factor
	for k := 1; k <= p.Degree() && remaining.Degree() > 0 && err == nil; k++ {
		var deeper, exactly Poly
		if deeper, err = GCD(ctx, remaining, repeated); err != nil {
			break
		}
		if exactly, _, err = remaining.divide(ctx, deeper); err != nil {
			break
		}
		if exactly.Degree() > 0 {
			factors = append(factors, factor{exactly.primitive(), k})
		}
		remaining = deeper
		repeated, _, err = repeated.divide(ctx, deeper)
	}
	return factors, err
}
