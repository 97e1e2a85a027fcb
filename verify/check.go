package verify

import (
	"context"
	"errors"
	"fmt"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/mp/poly"
	"mpwalsh/verify/set"
)

// Check proves that the truth lies in every ball of a certificate as written, and
// that its other fields are right. It rebuilds the set from the exact input, and
// believes nothing else; only a golden case's name and description go unread.
//
// It returns a [*Mismatch] for a wrong certificate, [ErrFormat] or [ErrLimit] for
// one that it cannot read or will not work on, and [ErrUnproved] if it can prove a
// ball neither right nor wrong.
func Check(ctx context.Context, c *Certificate) error {
	if c == nil {
		return ErrFormat
	}
	if err := checkFormat(c.Format); err != nil {
		return err
	}
	if want := formatFor(c); c.Format != want {
		return fmt.Errorf("%w: a certificate with these fields has the format %q, not %q", ErrFormat, want, c.Format)
	}
	if err := checkDigits(c.Digits); err != nil {
		return fmt.Errorf("%w: digits: %w", ErrFormat, err)
	}
	finest, err := surveyBalls(c)
	if err != nil {
		return err
	}
	d, err := derivationOf(ctx, c.Input)
	if err != nil {
		return err
	}
	if err := d.checkStructure(ctx, c); err != nil {
		return err
	}
	// The printed midpoints are only where the solver starts.
	for _, component := range c.Components {
		p := ball.Prec(d.BitsFor(finest))
		re, _ := component.Center.Re.decimals()
		im, _ := component.Center.Im.decimals()
		offset := p.Complex().Sub(ball.Complex{Re: p.Decimal(re), Im: p.Decimal(im)}, d.Origin.Ball(p))
		d.Hint = append(d.Hint, p.Complex().Ldexp(offset, -d.Scale))
	}
	limit := d.PrecisionLimit(ball.DigitBits(finest) + d.sampleBits(ctx, c.Golden))
	// Many digits begin with a cheap pass, which finds most wrong files.
	usual := d.BitsFor(min(c.Digits+guardDigits, finest))
	start := usual
	if usual > 1024 {
		start = 128
	}
	err = loop.Refine(ctx, start, limit, func(bits int) error {
		j := &judge{bits: bits, usualBits: usual, tieBits: d.tieBits(), isGolden: c.Golden != nil}
		if err := d.walk(ctx, bits, c, j); err != nil && j.wrong == nil {
			return err
		}
		return j.verdict()
	})
	if err != nil || c.Golden == nil {
		return err
	}
	return d.checkRounding(ctx, c.Golden.Rounding)
}

// derivationOf takes a readable input that no certificate can have for a wrong one.
func derivationOf(ctx context.Context, in Input) (*derivation, error) {
	s, err := in.Set(ctx)
	if err != nil {
		if ctx.Err() == nil && !errors.Is(err, ErrFormat) && !errors.Is(err, ErrLimit) && !errors.Is(err, ErrUnproved) {
			err = mismatch("input", "%v", err)
		}
		return nil, err
	}
	if err := checkCanonical(ctx, in, s); err != nil {
		return nil, err
	}
	if in.CloseGaps != nil {
		if err := checkClosing(ctx, s, *in.CloseGaps); err != nil {
			return nil, err
		}
	}
	return newDerivation(ctx, s)
}

// checkCanonical tests what readers of the input may rely on.
func checkCanonical(ctx context.Context, in Input, s set.Set) error {
	if p, isPreimage := s.Polynomial(); isPreimage && p.Degree()+1 != len(in.Coefficients) {
		return mismatch("input.coefficients", "the leading one is zero")
	}
	for k, f := range s.Figures() {
		if _, vertices := argumentsOf(f); len(vertices) < len(in.Shapes[k].Polygon) {
			return mismatch(fmt.Sprintf("input.shapes[%d]", k), "the first vertex is repeated at the end")
		}
	}
	stored, err := in.intervals(ctx)
	if err != nil {
		return err
	}
	for k, sorted := range s.ExactGiven() {
		for side, end := range sorted {
			if order, err := end.Cmp(ctx, stored[k][side]); err != nil {
				return err
			} else if order != 0 {
				return mismatch("input.intervals", "they are not sorted")
			}
		}
	}
	return nil
}

// checkClosing undoes the division, and closes the gaps again.
func checkClosing(ctx context.Context, s set.Set, closing Closing) error {
	const field = "input.close_gaps"
	tolerance, toleranceErr := readReal(field+".tolerance", closing.Tolerance)
	divisor, divisorErr := readReal(field+".divisor", closing.Divisor)
	if err := errors.Join(toleranceErr, divisorErr); err != nil {
		return err
	}
	p, _ := s.Polynomial()
	original, err := set.Preimage(p.Scale(poly.NewNumber(divisor, nil)))
	if err != nil || tolerance.Sign() < 0 {
		return mismatch(field, "no closing of gaps has this tolerance and divisor")
	}
	if s, err = original.CloseGaps(ctx, tolerance); err != nil {
		return err
	}
	if again, _ := s.Closing(); again.Divisor.Cmp(divisor) != 0 {
		return mismatch(field+".divisor", "this input and tolerance give %.60s", ratText(again.Divisor))
	}
	return nil
}

func checkLength(field string, got, want int) error {
	if got != want {
		return mismatch(field, "there are %d, but the input gives %d", got, want)
	}
	return nil
}

// checkStructure tests what must be right before the balls can be visited.
func (d *derivation) checkStructure(ctx context.Context, c *Certificate) error {
	if err := checkLength("components", len(c.Components), d.Components); err != nil {
		return err
	}
	claimed, err := readPolynomial(ctx, "preimage", c.Preimage)
	if err != nil {
		return err
	}
	if len(c.Preimage) > 0 {
		if p, found, err := d.set.Recognize(ctx); err != nil {
			return err
		} else if !found || !p.Equal(claimed) || p.Degree()+1 != len(c.Preimage) {
			return mismatch("preimage", "the endpoints in the input do not give this polynomial")
		}
	}
	if c.Golden == nil {
		return nil
	}
	return d.checkGoldenStructure(ctx, c.Golden)
}
