package guess

import (
	"math"
	"math/big"

	"mpwalsh/mp/ball"
)

// longCauchy computes Cauchy sums beyond machine words, on integers that it uses
// again. It bounds no error.
type longCauchy struct {
	bits            int
	points, weights []dyadic
}

// dyadic is man·2^exp.
type dyadic struct {
	man *big.Int
	exp int
}

// dyadicOf takes the midpoint, and reports whether it is moderate enough to be aligned
// with others.
func dyadicOf(x ball.Ball, bits int) (dyadic, bool) {
	man, exp := x.Dyadic()
	return dyadic{man, exp}, x.Finite() && max(exp, -exp) < 8*bits
}

// newLongCauchy returns nil for data that it does not serve.
func newLongCauchy(p ball.Prec, points, weights []ball.Ball) *longCauchy {
	if p <= 128 || p > math.MaxInt32/256 || len(points) != len(weights) {
		return nil
	}
	c := &longCauchy{bits: p.Prec() + 8}
	for k := range points {
		point, pointFits := dyadicOf(points[k], c.bits)
		weight, weightFits := dyadicOf(weights[k], c.bits)
		if !pointFits || !weightFits {
			return nil
		}
		c.points, c.weights = append(c.points, point), append(c.weights, weight)
	}
	return c
}

func (c *longCauchy) at(x ball.Ball) (sum, squares ball.Ball, ok bool) {
	if c == nil {
		return sum, squares, false
	}
	here, ok := dyadicOf(x, c.bits)
	if !ok {
		return sum, squares, false
	}
	var left, right, d, inverse, rest, term, square big.Int
	var sums, squareSums total
	unit := new(big.Int).Lsh(big.NewInt(1), uint(2*c.bits))
	for k, point := range c.points {
		exp := min(here.exp, point.exp)
		if d.Sub(left.Lsh(here.man, uint(here.exp-exp)), right.Lsh(point.man, uint(point.exp-exp))).Sign() == 0 {
			return sum, squares, false
		}
		exp = -exp - c.fit(&d) - 2*c.bits // of the inverse
		inverse.QuoRem(unit, &d, &rest)
		if term.Mul(c.weights[k].man, &inverse).Sign() != 0 {
			termExp := c.weights[k].exp + exp + c.fit(&term)
			squareExp := termExp + exp + c.fit(square.Mul(&term, &inverse))
			sums.add(&term, termExp)
			squareSums.add(&square, squareExp)
		}
	}
	return ball.New(&sums.man, sums.exp), ball.New(&squareSums.man, squareSums.exp), true
}

// fit divides x by the power of two that leaves it c.bits long, and returns the exponent.
func (c *longCauchy) fit(x *big.Int) int {
	excess := x.BitLen() - c.bits
	if excess < 0 {
		x.Lsh(x, uint(-excess))
	} else {
		x.Rsh(x, uint(excess))
	}
	return excess
}

// total is a sum in the unit of its largest term.
type total struct {
	man big.Int
	exp int
}

// add overwrites the term.
func (t *total) add(term *big.Int, exp int) {
	if t.man.Sign() == 0 {
		t.exp = exp
	} else if exp > t.exp {
		t.man.Rsh(&t.man, uint(exp-t.exp))
		t.exp = exp
	}
	t.man.Add(&t.man, term.Rsh(term, uint(t.exp-exp)))
}
