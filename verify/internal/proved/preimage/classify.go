package preimage

import (
	"context"
	"math/big"
	"slices"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/poly"
)

// Analyse takes P⁻¹([-1,1]), for a P that is not constant.
//
// The components number one more than the critical points whose value is outside
// [-1,1], counted by multiplicity.
// For P real or i times real, they are all symmetric about the real line
// exactly when each such point is real, simple and a local maximum of |P| on it.
func Analyse(ctx context.Context, p poly.Poly) (*Set, error) {
	c, err := newCritical(ctx, p)
	if err != nil {
		return nil, err
	}
	s := &Set{Exterior: *NewExterior(p), critical: c}
	s.Components = 1
	places, err := c.locate(ctx, big.NewRat(1, 1))
	if err != nil {
		return nil, err
	}
	for i, where := range places {
		if where == outside {
			s.gaps = append(s.gaps, i)
			s.Components += c.roots[i].Multiplicity()
		}
	}
	if s.Symmetry, err = symmetryOf(ctx, p, s.Origin); err != nil {
		return nil, err
	}
	s.measure()
	if s.OnLine = c.isOnLine(s.gaps); !s.OnLine {
		return s, nil
	}
	s.Counts, err = s.countZeros(ctx)
	return s, err
}

func isRealOrImaginary(p poly.Poly) bool { return p.IsReal() || p.IsImaginary() }

// isOnLine decides whether each component is symmetric about the real line.
func (c *critical) isOnLine(gaps []int) bool {
	if !isRealOrImaginary(c.p) {
		return false
	}
	// Write P = Q or i·Q. Going left from +∞, Q′ changes sign at each real root of
	// odd multiplicity.
	rising := c.p.Lead().Re().Sign() + c.p.Lead().Im().Sign()
	for i, root := range slices.Backward(c.roots) {
		if _, isGap := slices.BinarySearch(gaps, i); isGap && (!root.IsReal() || root.Multiplicity() > 1 || rising*c.realValue(i).Sign() >= 0) {
			return false
		}
		if root.IsReal() && root.Multiplicity()%2 == 1 {
			rising = -rising
		}
	}
	return true
}

// realValue returns Q at a real critical point, for P = Q or i·Q.
func (c *critical) realValue(i int) ball.Ball {
	if c.p.IsReal() {
		return c.values[i].Re
	}
	return c.values[i].Im
}

// rationalCapacity returns (2|p_n|)^(-1/n) if that is rational, and else nil.
func rationalCapacity(p poly.Poly) *big.Rat {
	power := new(big.Rat).Mul(p.Lead().Norm(), big.NewRat(4, 1))
	order := 2 * p.Degree()
	root := func(n *big.Int) *big.Int {
		prec := ball.Prec(n.BitLen()/order + 32)
		guess := prec.Add(prec.Root(ball.New(n, 0), order), ball.Pow2(-1)).Floor()
		if guess == nil || new(big.Int).Exp(guess, big.NewInt(int64(order)), nil).Cmp(n) != 0 {
			return nil
		}
		return guess
	}
	if top, bottom := root(power.Denom()), root(power.Num()); top != nil && bottom != nil {
		return new(big.Rat).SetFrac(top, bottom)
	}
	return nil
}
