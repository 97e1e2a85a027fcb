package exact

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
)

// Cmp returns -1, 0 or 1 as x is proved less than, equal to or greater than y.
func (x Real) Cmp(ctx context.Context, y Real) (int, error) {
	a, isRational := x.Rat()
	if b, both := y.Rat(); isRational && both {
		return a.Cmp(b), nil
	}
	if x.err != nil {
		return 0, x.err
	} else if y.err != nil {
		return 0, y.err
	}
	return collect(slices.Concat(x.terms, y.Neg().terms)).signOr(ctx, func() string {
		return fmt.Sprintf("%.80s and %.80s can be neither told apart nor shown equal", x, y)
	})
}

func (x Real) sign(ctx context.Context) (int, error) {
	return x.signOr(ctx, func() string { return fmt.Sprintf("%.80s can be neither told from 0 nor shown to be 0", x) })
}

// signOr returns the sign of x, or an error with that reason.
func (x Real) signOr(ctx context.Context, why func() string) (int, error) {
	if x.err != nil {
		return 0, x.err
	}
	if r, isRational := x.Rat(); isRational {
		return r.Sign(), nil
	}
	limit := x.patience()
	gap, isBounded := x.separation()
	if isBounded {
		limit += 2 * gap
	}
	for bits := 64; ctx.Err() == nil; bits = min(2*bits, limit) {
		switch z := x.enclose(ball.Prec(bits)); {
		case z.Sign() != 0:
			return z.Sign(), nil
		case bits == 64 && x.vanishes(), isBounded && z.AbsUpper().Less(ball.Pow2(-gap)):
			return 0, nil
		case bits == limit:
			return 0, fmt.Errorf("%w (%d bits): %s", loop.ErrPrecision, limit, why())
		}
	}
	return 0, ctx.Err()
}

// separation returns a gap with x = 0 or |x| ≥ 2^-gap, if x is algebraic by its form and the
// gap is affordable. That is Liouville's inequality |x| ≥ 2^(-degree·height).
//
// All cosines lie in Q(cos(π/N)), of a degree at most N, for the common denominator N of their
// angles. Each root that is adjoined multiplies the degree by at most its order.
func (x Real) separation() (gap int, ok bool) {
	f := field{angles: big.NewInt(1), orders: map[string]*big.Int{}}
	bound, ok := f.height(x)
	if !ok {
		return 0, false
	}
	bound.Mul(bound, f.angles)
	for _, order := range f.orders {
		bound.Mul(bound, order)
	}
	if bound.Cmp(big.NewInt(max(1<<12, 1<<18/x.size().atoms))) > 0 {
		return 0, false
	}
	return int(bound.Int64()), true
}

// field gathers what generates the atoms of an algebraic number.
type field struct {
	angles *big.Int            // their common denominator
	orders map[string]*big.Int // of the root that is needed of each atom
}

// height bounds the logarithmic Weil height h, in bits, and notes the atoms. It uses
// h(xy) ≤ h(x)+h(y), h(x^r) = |r|·h(x), and h(x₁+…+xₙ) ≤ Σ h(xₖ) + log n. Twice a cosine is an
// algebraic integer whose conjugates are at most 2, so a cosine has h ≤ 2.
func (f *field) height(x Real) (h *big.Int, isAlgebraic bool) {
	h = big.NewInt(int64(big.NewInt(int64(len(x.terms) - 1)).BitLen()))
	for _, t := range x.terms {
		h.Add(h, big.NewInt(int64(ratBits(t.coefficient))))
		for _, g := range t.factors {
			own := big.NewInt(2)
			switch g.kind {
			case cosPi:
				if f.angles = lcm(f.angles, g.arg.terms[0].coefficient.Denom()); f.angles.BitLen() > 32 {
					return nil, false
				}
			case integer, group:
				if own, isAlgebraic = f.height(g.arg); !isAlgebraic {
					return nil, false
				}
			default:
				return nil, false
			}
			order := g.power.Denom()
			if known := f.orders[g.text]; known != nil {
				order = lcm(order, known)
			}
			f.orders[g.text] = order
			own.Abs(own.Mul(own, g.power.Num()))
			h.Add(h, own.Add(own.Quo(own, g.power.Denom()), big.NewInt(1)))
		}
	}
	return h, true
}
