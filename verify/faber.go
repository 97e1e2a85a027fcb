package verify

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/conformal"
	"mpwalsh/verify/set"
)

// MaxFaberDegree is the highest degree of a Faber-Walsh polynomial.
const MaxFaberDegree = 1000

// FaberResult is the Faber-Walsh polynomial b_K, the polynomial part of (Φ(z)-α_1)…(Φ(z)-α_K).
type FaberResult struct {
	Digits int `json:"digits"`
	// Sequence numbers the centers α_k from 1. Its k-th entry is the j with the greatest k·m_j less
	// the earlier uses of j, and the least among equals. Exponents that are not known exactly
	// are first rounded to 20 decimals.
	Sequence []int `json:"sequence"`
	// Coefficients begin with the highest, which is 1. A part of the n-th that cannot be told
	// from zero is a ball around zero, with a radius of at most 10^-2D of cap^n.
	Coefficients []Point `json:"coefficients"`
}

func checkFaberDegree(degree int) error {
	switch {
	case degree < 0:
		return errors.New("the degree must not be negative")
	case degree > MaxFaberDegree:
		return fmt.Errorf("%w: a Faber-Walsh polynomial may have at most the degree 1,000", ErrLimit)
	}
	return nil
}

// Faber proves the coefficients of a Faber-Walsh polynomial. To evaluate it in float64, use
// [NewFaberPolynomial]: these coefficients cancel badly at high degrees.
func Faber(ctx context.Context, s set.Set, degree, digits int) (*FaberResult, error) {
	if err := errors.Join(checkDigits(digits), checkFaberDegree(degree)); err != nil {
		return nil, err
	}
	d, err := newDerivation(ctx, s)
	if err != nil {
		return nil, err
	}
	if err := checkSeriesSize(d.Components, degree, digits, false); err != nil {
		return nil, err
	}
	r := &FaberResult{digits, make([]int, degree), make([]Point, degree+1)}
	err = d.print(ctx, digits, d.kind.seriesBits(degree), 4*degree, func(bits int, p *printer) error {
		e, sequence, err := d.expandForFaber(ctx, bits, degree, degree+1)
		if err != nil {
			return err
		}
		b := d.unscaled(e.Faber(e.Walsh, sequence))
		if !d.Origin.IsZero() {
			b = e.ShiftPolynomial(b, d.Origin.Ball(e.prec))
		}
		isReal := d.Symmetry.Horizontal && d.Origin.IsReal()
		for k, center := range sequence {
			r.Sequence[k], isReal = center+1, isReal && e.lemniscate.Centers[center].FixedIm
		}
		visitPoint(p, "", &r.Coefficients[0], exactly(big.NewRat(1, 1)), exactly(new(big.Rat)))
		for n := 1; n <= degree; n++ {
			e.visit(p, n, n, &r.Coefficients[n], b[n], false, isReal)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return r, nil
}

// expandForFaber also returns the sequence of centers, counted from 0.
func (d *derivation) expandForFaber(ctx context.Context, bits, degree, count int) (e expansion, sequence []int, err error) {
	l, err := d.Solve(ctx, bits)
	if err != nil {
		return e, nil, err
	}
	shares, whole, err := d.shares(ctx, l)
	if err != nil {
		return e, nil, err
	}
	credits := make([]big.Int, len(shares))
	for range degree {
		best := 0
		for j := range credits {
			if credits[j].Add(&credits[j], shares[j]).Cmp(&credits[best]) > 0 {
				best = j
			}
		}
		credits[best].Sub(&credits[best], whole)
		sequence = append(sequence, best)
	}
	e, err = d.expand(ctx, bits, count)
	return e, sequence, err
}

// shares returns the exponents of the sequence, as multiples of 1/whole.
func (d *derivation) shares(ctx context.Context, l *conformal.Lemniscate) (shares []*big.Int, whole *big.Int, err error) {
	p, known, err := d.kind.polynomial(ctx)
	if err != nil {
		return nil, nil, err
	}
	if whole = new(big.Int).Exp(big.NewInt(10), big.NewInt(20), nil); known { // each is a multiple of 1/n
		whole = big.NewInt(int64(p.Degree()))
	}
	const prec = ball.Prec(1 << 20)
	for _, m := range l.Exponents {
		scaled := prec.Add(prec.Mul(m, ball.New(whole, 0)), ball.Pow2(-1))
		share := scaled.Floor()
		if below := ball.New(share, 0); !below.Less(scaled) || !scaled.Less(prec.Add(below, ball.Pow2(0))) {
			return nil, nil, loop.More(64, "an exponent could not be rounded to 20 decimals")
		}
		shares = append(shares, share)
	}
	return shares, whole, nil
}
