package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"

	"mpwalsh/mp/exact"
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
	return m.evaluate(ctx, exact.FromNumber(z), false, digits)
}

// Inverse proves Φ⁻¹(w) to that many digits. A point of the lemniscate gives
// [ErrInside]; if it is exactly on the boundary and there are several components,
// it gives [ErrUnproved].
func (m *Map) Inverse(ctx context.Context, w poly.Number, digits int) (MapValue, error) {
	return m.evaluate(ctx, exact.FromNumber(w), true, digits)
}

// AtExact is [Map.At] for a point that may hold constants such as sqrt(2)/2. One that can be
// neither told from the set nor shown to lie in it gives [ErrUnproved].
func (m *Map) AtExact(ctx context.Context, z exact.Complex, digits int) (MapValue, error) {
	return m.evaluate(ctx, z, false, digits)
}

// InverseExact is [Map.Inverse] for a point that may hold constants.
func (m *Map) InverseExact(ctx context.Context, w exact.Complex, digits int) (MapValue, error) {
	return m.evaluate(ctx, w, true, digits)
}

// AtComplex128 is [Map.At] at the exact value of z, which for 0.1 is not one tenth. NaN and
// infinities are errors.
func (m *Map) AtComplex128(ctx context.Context, z complex128, digits int) (MapValue, error) {
	return m.evaluateFloat(ctx, z, false, digits)
}

// InverseComplex128 is [Map.Inverse] at the exact value of w. NaN and infinities are errors.
func (m *Map) InverseComplex128(ctx context.Context, w complex128, digits int) (MapValue, error) {
	return m.evaluateFloat(ctx, w, true, digits)
}

func (m *Map) evaluateFloat(ctx context.Context, at complex128, inverse bool, digits int) (MapValue, error) {
	re, im := new(big.Rat).SetFloat64(real(at)), new(big.Rat).SetFloat64(imag(at))
	if re == nil || im == nil {
		return MapValue{}, fmt.Errorf("the point %v is not finite", at)
	}
	return m.evaluate(ctx, exact.Complex{Re: exact.Rat(re), Im: exact.Rat(im)}, inverse, digits)
}

func (m *Map) evaluate(ctx context.Context, at exact.Complex, inverse bool, digits int) (result MapValue, err error) {
	if m == nil || m.d == nil {
		return result, errors.New("a Map must come from NewMap")
	}
	if err := cmp.Or(checkDigits(digits), m.d.checkRoomForMap(digits)); err != nil {
		return result, err
	}
	at = m.d.Settle(ctx, at)
	start := m.d.BitsFor(digits + guardDigits)
	if err = m.d.mapper.Admit(ctx, at, inverse); err == nil {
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
		*given = Point{givenPart(at.Re, digits, start), givenPart(at.Im, digits, start)}
		return result, describeInside(err, at, inverse)
	}
	return result, nil
}

// givenPart writes a part of a point that has no image. It may be a wide ball, and is
// empty for an undefined number.
func givenPart(x exact.Real, digits, bits int) (b Ball) {
	p, truth := &printer{digits: digits}, constant(x, bits+64)
	if truth.exact != nil || truth.nonzero {
		if p.visit("", &b, truth); p.verdict() == nil {
			return b
		}
	}
	if mid, rad, ok := truth.enclosure(bits).Outward(digits); ok {
		return Ball{Mid: mid.String(), Rad: rad.String()}
	}
	return Ball{}
}

// describeInside adds the point and its set to ErrInside, and passes other errors on.
func describeInside(err error, at exact.Complex, inverse bool) error {
	if !errors.Is(err, ErrInside) {
		return err
	}
	name := "E"
	if inverse {
		name = "L"
	}
	return fmt.Errorf("the point %.60s lies in %s: %w", at, name, err)
}
