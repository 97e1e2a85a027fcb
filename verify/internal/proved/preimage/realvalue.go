package preimage

import (
	"context"
	"math/big"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/poly"
)

// proveReal marks the critical values that are real, which balls alone cannot
// show. It does nothing if the precision is too low.
//
// The balls of the values and of their conjugates fall into d disjoint clusters.
// From those it guesses a real polynomial M of degree d. If P′ divides M(P), then
// all values and conjugates are roots of M, so each cluster holds just one
// number. A value in the same cluster as its conjugate is then real.
func (c *critical) proveReal(ctx context.Context) error {
	p := ball.Prec(c.accuracy + 32)
	plane, all := p.Complex(), append([]ball.Complex(nil), c.values...)
	for _, value := range c.values {
		all = append(all, plane.Conj(value))
	}
	cluster, err := clusters(ctx, all)
	if err != nil {
		return err
	}
	expanded := []ball.Complex{plane.Real(p.Int(1))}
	for i, value := range all {
		if cluster[i] != i {
			continue
		}
		expanded = append([]ball.Complex{{}}, expanded...)
		for k := range len(expanded) - 1 {
			expanded[k] = plane.Sub(expanded[k], plane.Mul(expanded[k+1], value))
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	var m poly.Poly
	for k := len(expanded) - 1; k >= 0; k-- {
		coefficient := simpleRational(expanded[k].Re)
		if coefficient == nil {
			return nil
		}
		if m, err = m.Mul(ctx, poly.Z()); err != nil {
			return err
		}
		m = m.Add(poly.Constant(poly.NewNumber(coefficient, nil)))
	}
	if m.Degree() != len(expanded)-1 {
		return nil
	}
	if vanishes, err := poly.DividesComposition(ctx, c.slope, m, c.p); !vanishes {
		return err
	}
	for i := range c.values {
		c.isReal[i] = c.isReal[i] || cluster[i] == cluster[i+len(c.values)]
	}
	return nil
}

// clusters labels each ball with the first one that it is linked to by overlaps.
func clusters(ctx context.Context, balls []ball.Complex) ([]int, error) {
	labels := make([]int, len(balls))
	seen := make([]bool, len(balls))
	for first := range balls {
		if seen[first] {
			continue
		}
		seen[first] = true
		for queue := []int{first}; len(queue) > 0; queue = queue[1:] {
			labels[queue[0]] = first
			for k := first + 1; k < len(balls); k++ {
				if !seen[k] && overlaps(balls[queue[0]], balls[k]) {
					seen[k], queue = true, append(queue, k)
				}
			}
			if err := ctx.Err(); err != nil {
				return nil, err
			}
		}
	}
	return labels, nil
}

// simpleRational guesses the fraction in x by continued fractions. It returns nil
// if none is much simpler than chance would make it.
func simpleRational(x ball.Ball) *big.Rat {
	if !x.Finite() || !x.Rad().IsZero() && x.Rad().Log2() > -16 {
		return nil
	}
	if x.Sign() == 0 {
		return new(big.Rat)
	}
	top, exp := x.Dyadic()
	p := ball.Prec(top.BitLen() + max(exp, 0) + 64)
	bottom := new(big.Int).Lsh(big.NewInt(1), uint(max(-exp, 0)))
	top.Lsh(top, uint(max(exp, 0)))
	num, den, lastNum, lastDen := big.NewInt(1), new(big.Int), new(big.Int), big.NewInt(1)
	for bottom.Sign() != 0 && 2*den.BitLen()+x.Rad().Log2() < -16 {
		term, rest := new(big.Int).DivMod(top, bottom, new(big.Int))
		top, bottom = bottom, rest
		num, lastNum = lastNum.Add(lastNum, new(big.Int).Mul(term, num)), num
		den, lastDen = lastDen.Add(lastDen, term.Mul(term, den)), den
		// The remainder is the error times den·2^-exp, so most terms need no test.
		if rest.BitLen()+min(exp, 0)-den.BitLen() <= x.Rad().Log2()+2 || rest.Sign() == 0 {
			if guess := new(big.Rat).SetFrac(num, den); 2*den.BitLen()+x.Rad().Log2() < -16 && p.Rat(guess).Overlaps(x) {
				return guess
			}
		}
	}
	return nil
}
