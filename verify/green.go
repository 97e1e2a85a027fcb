package verify

import (
	"cmp"
	"context"
	"fmt"
	"math/big"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/analysis"
	"mpwalsh/verify/set"
)

// GreenResult holds proved values of the Green's function g, with its pole at infinity.
type GreenResult struct {
	Digits   int  `json:"digits"`
	Capacity Ball `json:"capacity"`
	// Critical is ordered as the components of a certificate are.
	Critical []CriticalValue `json:"critical"`
	Points   []GreenValue    `json:"points"`
}

// CriticalValue is a critical point of g. In a gap between intervals, g is largest there.
type CriticalValue struct {
	Z            Point `json:"z"`
	Multiplicity int   `json:"multiplicity"`
	Green        Ball  `json:"green"`
}

// GreenValue is g at a point, and the asymptotic convergence factor exp(-g). On the set they are
// exactly 0 and 1.
type GreenValue struct {
	Z      Point `json:"z"`
	Green  Ball  `json:"green"`
	Factor Ball  `json:"factor"`
}

// Green proves the capacity, the critical points of g with their values, and g at some points, to
// that many digits. It does not solve for the centers. [Capacity] leaves out the critical points too.
func Green(ctx context.Context, s set.Set, points []exact.Complex, digits int) (*GreenResult, error) {
	if err := cmp.Or(checkDigits(digits), CheckPointDigits(len(points), digits)); err != nil {
		return nil, err
	}
	d, err := newDerivation(ctx, s)
	if err != nil {
		return nil, err
	}
	if err := d.checkRoom(digits); err != nil {
		return nil, err
	}
	r := &GreenResult{Digits: digits}
	var capacity value
	err = d.print(ctx, digits, 0, 0, func(bits int, p *printer) error {
		normal, landmarks, err := d.Landmarks(ctx, bits)
		if err != nil {
			return err
		}
		capacity, r.Critical = d.capacity(normal), make([]CriticalValue, len(landmarks))
		p.useCapacity(capacity)
		p.visit("capacity", &r.Capacity, capacity)
		for j, landmark := range landmarks {
			field, slot := fmt.Sprintf("critical[%d].", j), &r.Critical[j]
			re, im := d.point(ball.Prec(bits+8), landmark.Point)
			visitPoint(p, field+"z", &slot.Z, re, im)
			slot.Multiplicity = landmark.Multiplicity
			p.visit(field+"green", &slot.Green, value{ball: landmark.Green, nonzero: true})
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if r.Points, err = greenValues(ctx, d.Set, points, capacity, digits, d.BitsFor(digits+guardDigits)); err != nil {
		return nil, err
	}
	return r, nil
}

// print raises the precision until write has printed all its balls. It starts with extra bits
// beyond the usual, and allows for those that a point may cost.
func (d *derivation) print(ctx context.Context, digits, extra, allowed int, write func(bits int, p *printer) error) error {
	start := d.BitsFor(digits+guardDigits) + extra
	return printFrom(ctx, digits, start, d.PrecisionLimit(start+allowed), write)
}

// printFrom raises the precision from start to limit, until write has printed all its balls.
func printFrom(ctx context.Context, digits, start, limit int, write func(bits int, p *printer) error) error {
	return loop.Refine(ctx, start, limit, func(bits int) error {
		p := &printer{digits: digits}
		if err := cmp.Or(write(bits, p), ctx.Err()); err != nil {
			return err
		}
		return p.verdict()
	})
}

// greenValues proves g at each point, starting with that many bits.
func greenValues(ctx context.Context, e analysis.Exterior, points []exact.Complex, capacity value, digits, start int) ([]GreenValue, error) {
	values := make([]GreenValue, len(points))
	for i, z := range points {
		loop.Report(ctx, loop.Progress{Stage: "evaluating the Green's function", Done: i, Total: len(points)})
		if err := greenAt(ctx, e, z, capacity, digits, start, &values[i]); err != nil {
			return nil, cmp.Or(ctx.Err(), fmt.Errorf("the point %.60s: %w", z, err))
		}
	}
	return values, nil
}

func greenAt(ctx context.Context, e analysis.Exterior, z exact.Complex, capacity value, digits, start int, slot *GreenValue) error {
	if err := cmp.Or(z.Re.Err(), z.Im.Err()); err != nil {
		return err
	}
	facts := e.Common()
	z = facts.Settle(ctx, z)
	inside, err := e.Contains(ctx, z)
	if err != nil {
		return err
	}
	return printFrom(ctx, digits, start, facts.PrecisionLimit(start+facts.PointBits(z)), func(bits int, p *printer) error {
		green, factor := exactly(new(big.Rat)), exactly(big.NewRat(1, 1))
		if !inside {
			g, err := e.Green(ctx, z, bits)
			if err != nil {
				return err
			}
			green, factor = value{ball: g, nonzero: true}, value{ball: ball.Prec(bits).Exp(g.Neg()), nonzero: true}
		}
		p.useCapacity(capacity)
		visitConstant(p, "z", &slot.Z, z, bits)
		p.visit("green", &slot.Green, green)
		p.visit("factor", &slot.Factor, factor)
		return nil
	})
}
