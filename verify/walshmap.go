package verify

import (
	"context"
	"errors"
	"fmt"

	"mpwalsh/mp/loop"
	"mpwalsh/mp/poly"
	"mpwalsh/verify/set"
)

// Map proves values of Walsh's map Φ for one set. The proof covers the choice of
// branch. Later points reuse the work of earlier ones.
type Map struct{ d *derivation }

// MapValue is a pair with W = Φ(Z), and the Green's function g_E(Z) = g_L(W).
type MapValue struct {
	Z     Point `json:"z"`
	W     Point `json:"w"`
	Green Ball  `json:"green"`
}

// NewMap analyses a set. It handles those that [Certify] does.
func NewMap(ctx context.Context, s set.Set) (*Map, error) {
	d, err := newDerivation(ctx, s)
	if err != nil {
		return nil, err
	}
	return &Map{d}, nil
}

// At proves Φ(z) to that many digits. A point of the set gives [ErrInside]. If there
// is no value, the result holds only the point that was given.
func (m *Map) At(ctx context.Context, z poly.Number, digits int) (MapValue, error) {
	return m.evaluate(ctx, z, false, digits)
}

// Inverse proves Φ⁻¹(w) to that many digits. A point of the lemniscate gives
// [ErrInside]; if it is exactly on the boundary and there are several components,
// it gives [ErrUnproved].
func (m *Map) Inverse(ctx context.Context, w poly.Number, digits int) (MapValue, error) {
	return m.evaluate(ctx, w, true, digits)
}

func (m *Map) evaluate(ctx context.Context, at poly.Number, inverse bool, digits int) (result MapValue, err error) {
	if m == nil || m.d == nil {
		return result, errors.New("a Map must come from NewMap")
	}
	if err := checkDigits(digits); err != nil {
		return result, err
	}
	if err = m.d.mapper.Admit(ctx, at, inverse); err == nil {
		start := m.d.BitsFor(digits + guardDigits)
		err = loop.Refine(ctx, start, m.d.PrecisionLimit(start+m.d.PointBits(at)), func(bits int) error {
			p := &printer{digits: digits}
			if err := m.d.walkImage(ctx, bits, "", at, inverse, &result, p); err != nil {
				return err
			}
			return p.verdict()
		})
	}
	if err != nil {
		result = MapValue{}
		given := &result.Z
		if inverse {
			given = &result.W
		}
		visitNumber(&printer{digits: digits}, "", given, at)
		return result, describeInside(err, at, inverse)
	}
	return result, nil
}

// describeInside adds the point and its set to ErrInside, and passes other errors on.
func describeInside(err error, at poly.Number, inverse bool) error {
	if !errors.Is(err, ErrInside) {
		return err
	}
	name := "E"
	if inverse {
		name = "L"
	}
	return fmt.Errorf("the point %.60s lies in %s: %w", at, name, err)
}
