package verify

import (
	"context"

	"mpwalsh/mp/loop"
	"mpwalsh/mp/poly"
	"mpwalsh/verify/set"
)

// Certify proves the centers, the exponents and the capacity of a set to that many
// significant digits. It starts in float64 and raises the precision by itself.
//
// It refuses with [ErrUnproved] rather than guess.
func Certify(ctx context.Context, s set.Set, digits int) (*Certificate, error) {
	if err := checkDigits(digits); err != nil {
		return nil, err
	}
	d, err := newDerivation(ctx, s)
	if err != nil {
		return nil, err
	}
	return d.certify(ctx, digits, nil)
}

// certify fills in a certificate, with the golden data if their lists are laid out.
func (d *derivation) certify(ctx context.Context, digits int, golden *GoldenData) (*Certificate, error) {
	if err := d.checkRoom(digits); err != nil {
		return nil, err
	}
	c := &Certificate{Input: d.kind.input(), Digits: digits, Components: make([]Component, d.Components), Golden: golden}
	c.Format = formatFor(c)
	p, found, err := d.set.Recognize(ctx)
	if err != nil {
		return nil, err
	} else if found {
		c.Preimage = coefficientsOf(p)
	}
	if c.Doubt, err = d.kind.doubt(ctx); err != nil {
		return nil, err
	}
	start := d.BitsFor(digits + guardDigits)
	err = loop.Refine(ctx, start, d.PrecisionLimit(start+d.sampleBits(ctx, golden)), func(bits int) error {
		p := &printer{digits: digits}
		if golden != nil {
			p.tieBits = d.tieBits()
		}
		if err := d.walk(ctx, bits, c, p); err != nil {
			return err
		}
		return p.verdict()
	})
	if err != nil {
		return nil, err
	}
	return c, nil
}

func coefficientsOf(p poly.Poly) []string {
	var texts []string
	for k := p.Degree(); k >= 0; k-- {
		texts = append(texts, p.Coefficient(k).String())
	}
	return texts
}
