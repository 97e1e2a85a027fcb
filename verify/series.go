package verify

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/conformal"
	"mpwalsh/verify/internal/proved/laurent"
	"mpwalsh/verify/set"
)

// MaxTerms is the most coefficients that [Series] gives.
const MaxTerms = 1000

// SeriesResult holds c_1, c_2, … of Φ(z) = z + Σ c_k/z^k, or of Φ⁻¹. A part of c_k that cannot be
// told from zero is a ball around zero, with a radius of at most 10^-2D of cap^(k+1).
type SeriesResult struct {
	Digits       int     `json:"digits"`
	Inverse      bool    `json:"inverse"`
	Coefficients []Point `json:"coefficients"`
}

// Series proves that many coefficients of Walsh's map at infinity, or of its inverse.
func Series(ctx context.Context, s set.Set, terms int, inverse bool, digits int) (*SeriesResult, error) {
	switch err := checkDigits(digits); {
	case err != nil:
		return nil, err
	case terms < 1:
		return nil, errors.New("the number of terms must be at least 1")
	case terms > MaxTerms:
		return nil, fmt.Errorf("%w: a series may have at most 1,000 terms", ErrLimit)
	}
	d, err := newDerivation(ctx, s)
	if err != nil {
		return nil, err
	}
	if err := checkSeriesSize(d.Components, terms, digits, inverse); err != nil {
		return nil, err
	}
	r := &SeriesResult{digits, inverse, make([]Point, terms)}
	err = d.print(ctx, digits, d.kind.seriesBits(terms), 4*terms, func(bits int, p *printer) error {
		e, err := d.expand(ctx, bits, terms+2)
		if err != nil {
			return err
		}
		if inverse {
			e.Map = e.Invert(e.Map)
		}
		c := d.unscaled(e.Map)[2:]
		if !d.Origin.IsZero() {
			c = e.ShiftTail(c, d.Origin.Ball(e.prec))
		}
		// A reflection in an axis makes c_k real, or i^(k+1)·c_k.
		isReal, isUpright := d.Symmetry.Horizontal && d.Origin.IsReal(), d.Symmetry.Vertical && d.Origin.Re().Sign() == 0
		for k := range c {
			even := k%2 == 1
			e.visit(p, k, k+2, &r.Coefficients[k], c[k], isUpright && even, isReal || isUpright && !even)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return r, nil
}

// expansion is the map at infinity in normal form, at one precision.
type expansion struct {
	laurent.Ring[ball.Ball]
	laurent.Walsh[ball.Ball]
	prec       ball.Prec
	lemniscate *conformal.Lemniscate
	centers    []ball.Complex
	capacity   ball.Ball // not in normal form
}

func (d *derivation) expand(ctx context.Context, bits, count int) (e expansion, err error) {
	if e.lemniscate, err = d.Solve(ctx, bits); err != nil {
		return e, err
	}
	loop.Report(ctx, loop.Progress{Stage: "expanding at infinity"})
	moments, err := d.Moments(ctx, bits, max(count, 2))
	if err != nil {
		return e, err
	}
	for _, center := range e.lemniscate.Centers {
		if center.FixedRe {
			center.Re = ball.Ball{}
		}
		if center.FixedIm {
			center.Im = ball.Ball{}
		}
		e.centers = append(e.centers, center.Complex)
	}
	e.prec, e.capacity = ball.Prec(bits+8), e.lemniscate.Capacity.Ldexp(d.Scale)
	e.Ring = laurent.Over(ctx, e.prec)
	e.Walsh = e.Ring.Walsh(moments, e.lemniscate.Exponents, e.centers)
	return e, ctx.Err()
}

// unscaled undoes the scale of the normal form in coefficients, of which the n-th is a length to the n.
func (d *derivation) unscaled(normal []ball.Complex) []ball.Complex {
	actual := make([]ball.Complex, len(normal))
	for n, c := range normal {
		// An exponent that an int cannot hold is beyond a ball's range too.
		actual[n] = ball.Prec(0).Complex().Ldexp(c, int(min(max(int64(n)*int64(d.Scale), -math.MaxInt), math.MaxInt)))
	}
	return actual
}

// visit prints a coefficient, which is a length to that power. The parts that are marked are exactly 0.
func (e expansion) visit(p *printer, index, power int, slot *Point, c ball.Complex, zeroRe, zeroIm bool) {
	part := func(x ball.Ball, isZero bool) value {
		if isZero {
			return exactly(new(big.Rat))
		}
		return value{ball: x}
	}
	p.useCapacity(value{ball: mp.PowInt(ball.Prec(96), e.capacity, power)})
	visitPoint(p, fmt.Sprintf("coefficients[%d]", index), slot, part(c.Re, zeroRe), part(c.Im, zeroIm))
}
