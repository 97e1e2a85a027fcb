package shape

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/green"
	"mpwalsh/mp/loop"
	"mpwalsh/mp/poly"
)

// OfPreimage analyses P⁻¹([-1,1]), for a P that is not constant.
//
// The components number one more than the critical points whose value is outside
// [-1,1]. For P real or i times real, they are all symmetric about the real line
// exactly when each such point is real, simple and a local maximum of |P| on it.
func OfPreimage(ctx context.Context, p poly.Poly) (*Shape, error) {
	c, err := newCritical(ctx, p)
	if err != nil {
		return nil, err
	}
	s := &Shape{Origin: p.Mean(), Poly: p}
	source := &preimage{shape: s, critical: c}
	s.source = source
	places, err := c.locate(ctx, big.NewRat(1, 1), c.rejectOutside)
	if err != nil {
		return nil, err
	}
	for i, where := range places {
		if where == outside {
			source.gaps = append(source.gaps, i)
		}
	}
	s.Components = len(source.gaps) + 1
	if s.Layout, err = c.layout(source.gaps); err != nil {
		return nil, err
	}
	if s.Mirrored, err = isMirrored(ctx, p, s.Origin); err != nil {
		return nil, err
	}
	s.Capacity = rationalCapacity(p)
	source.measure()
	s.Counts, err = source.countZeros(ctx)
	return s, err
}

// refuse names critical point i, with its value, as the reason.
func (c *critical) refuse(i int, why string) error {
	return fmt.Errorf("%w: the critical point z ≈ %s, where P(z) ≈ %s is outside [-1,1], %s",
		ErrUnsupported, describe(c.roots[i].Ball()), describe(c.values[i]), why)
}

// describe writes a few digits, or as many as tell a real value from ±1.
func describe(z ball.Complex) string {
	part := func(x ball.Ball) string {
		if x.Sign() == 0 {
			return "0"
		}
		digits := 8
		if near := ball.Prec(32).Sub(x.Abs(), ball.Pow2(0)); near.Sign() != 0 {
			digits = min(max(digits, 3-near.Log2()*3/10), 40)
		}
		mid, _, _ := x.Outward(digits)
		return poly.NewNumber(mid.Rat(), nil).String()
	}
	switch re, im := part(z.Re), part(z.Im.Abs()); {
	case im == "0":
		return re
	case re == "0":
		return part(z.Im) + "i"
	case z.Im.Sign() < 0:
		return re + "-" + im + "i"
	default:
		return re + "+" + im + "i"
	}
}

// rejectOutside refuses a critical point outside the set that no layout allows.
func (c *critical) rejectOutside(i int) error {
	const consequence = ", so the components are not each symmetric about the real line"
	switch root := c.roots[i]; {
	case !c.p.IsReal() && !c.p.IsImaginary():
		return c.refuse(i, "splits the set; with coefficients that are neither all real nor all imaginary, only one component is handled")
	case !root.IsReal():
		return c.refuse(i, "is not real"+consequence)
	case root.Multiplicity() > 1:
		return c.refuse(i, "is multiple"+consequence)
	}
	return nil
}

// layout tells local maxima of |P| from minima, at simple real critical points.
func (c *critical) layout(gaps []int) (green.Layout, error) {
	if !c.p.IsReal() && !c.p.IsImaginary() {
		return green.Single, nil
	}
	// Write P = Q or i·Q. Going left from +∞, Q′ changes sign at each real root of
	// odd multiplicity.
	rising := c.p.Lead().Re().Sign() + c.p.Lead().Im().Sign()
	for i, root := range slices.Backward(c.roots) {
		if !root.IsReal() {
			continue
		}
		if _, isGap := slices.BinarySearch(gaps, i); isGap && rising*c.realValue(i).Sign() > 0 {
			if len(gaps) == 1 {
				return green.ConjugatePair, nil
			}
			return 0, c.refuse(i, "is a local minimum of |P| on the real line, so two of the three or more components are conjugate")
		}
		if root.Multiplicity()%2 == 1 {
			rising = -rising
		}
	}
	return green.Symmetric, nil
}

// realValue returns Q at a real critical point, for P = Q or i·Q.
func (c *critical) realValue(i int) ball.Ball {
	if c.p.IsReal() {
		return c.values[i].Re
	}
	return c.values[i].Im
}

// isMirrored reports whether P(mean+z) is even or odd.
func isMirrored(ctx context.Context, p poly.Poly, mean poly.Number) (bool, error) {
	// The third term of the shifted polynomial settles most cases at little cost.
	var third poly.Number
	for n, k := p.Degree(), p.Degree(); k >= n-3 && n >= 3; k-- {
		binomial := new(big.Rat).SetInt(new(big.Int).Binomial(int64(k), int64(k-n+3)))
		third = third.Mul(mean).Add(p.Coefficient(k).Mul(poly.NewNumber(binomial, nil)))
	}
	if !third.IsZero() {
		return false, nil
	}
	shifted, err := p.Compose(ctx, poly.Z().Add(poly.Constant(mean)))
	return shifted.HasParity(), err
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

// countZeros returns the number of zeros in each component.
func (e *preimage) countZeros(ctx context.Context) ([]int, error) {
	n := e.p.Degree()
	switch {
	case len(e.gaps) == 0:
		return []int{n}, nil
	case e.shape.Layout == green.ConjugatePair:
		return []int{n / 2, n / 2}, nil
	case slices.ContainsFunc(e.roots, func(r poly.CriticalPoint) bool { return !r.IsReal() }):
		return e.countByPhase(ctx)
	}
	// A component has one more zero than critical points (Riemann-Hurwitz), and a
	// real critical point lies in the component between its neighbouring gaps.
	counts := slices.Repeat([]int{1}, len(e.gaps)+1)
	for i, root := range e.roots {
		if k, isGap := slices.BinarySearch(e.gaps, i); !isGap {
			counts[k] += root.Multiplicity()
		}
	}
	return counts, nil
}

// countByPhase uses that the argument of P, continued from +∞ to z_j above the set,
// is π times the number of zeros to the right of z_j.
func (e *preimage) countByPhase(ctx context.Context) ([]int, error) {
	loop.Report(ctx, loop.Progress{Stage: "counting the zeros in each component"})
	right := make([]int, len(e.gaps)+2)
	right[0] = e.p.Degree()
	start := 96 + 2*e.closeBits + 2*e.p.Degree()
	err := loop.Refine(ctx, start, e.shape.PrecisionLimit(start), func(bits int) error {
		potential, err := e.potential(ctx, bits)
		if err != nil {
			return err
		}
		points, err := e.Critical(ctx, bits)
		if err != nil {
			return err
		}
		return loop.Each(ctx, len(points), func(j int) error {
			p := ball.Prec(64)
			turns := p.Quo(potential.Phase(ctx, ball.Complex{Re: points[j]}), p.Pi())
			right[j+1] = int(math.Round(mp.ToFloat64(p, turns)))
			if !p.Sub(turns, p.Int(right[j+1])).Abs().Less(ball.Pow2(-1)) {
				return loop.More(0, "no path from a gap to infinity is proved to miss the set")
			}
			return nil
		})
	})
	counts := make([]int, len(e.gaps)+1)
	for k := range counts {
		counts[k] = right[k] - right[k+1]
	}
	return counts, err
}
