package verify

import (
	"cmp"
	"context"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/verify/set"
)

// roundingBits is the room beyond the printed digits that usually decides their rounding. It is
// small, since precision is dear for shapes, and a ball that is too wide asks for more.
const roundingBits = 14

// CapacityResult holds the proved capacity, and values of the Green's function.
type CapacityResult struct {
	Digits   int          `json:"digits"`
	Capacity Ball         `json:"capacity"`
	Points   []GreenValue `json:"points"`
}

// Capacity proves the logarithmic capacity, and the Green's function at some points, to that many
// digits. It is [Green] without the critical points, and so may take far less time.
func Capacity(ctx context.Context, s set.Set, points []exact.Complex, digits int) (*CapacityResult, error) {
	if err := cmp.Or(checkDigits(digits), CheckPointDigits(len(points), digits)); err != nil {
		return nil, err
	}
	e, err := newExterior(ctx, s)
	if err != nil {
		return nil, err
	}
	r, facts := &CapacityResult{Digits: digits}, e.Common()
	start := ball.DigitBits(digits+guardDigits) + roundingBits
	var capacity value
	err = printFrom(ctx, digits, start, facts.PrecisionLimit(start), func(bits int, p *printer) (err error) {
		var normal ball.Ball
		if facts.Capacity == nil {
			if normal, err = e.EncloseCapacity(ctx, bits); err != nil {
				return err
			}
		}
		capacity = capacityOf(facts, normal)
		p.useCapacity(capacity)
		p.visit("capacity", &r.Capacity, capacity)
		return nil
	})
	if err != nil {
		return nil, err
	}
	if r.Points, err = greenValues(ctx, e, points, capacity, digits, start); err != nil {
		return nil, err
	}
	return r, nil
}
