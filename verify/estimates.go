package verify

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/cmplx"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/verify/internal/unproved/estimate"
	"mpwalsh/verify/set"
)

// This file wraps package estimate, and proves nothing.

// MapEstimate is a [MapValue] in float64, without proof.
type MapEstimate struct {
	Z, W  complex128
	Green float64
	// Err wraps [ErrInside], or [ErrUnproved] out of the range of float64 or where more bits did
	// not help. Then all but the given point is NaN.
	Err error
}

// Float64 evaluates Φ and g at many points on all cores, WITHOUT PROOF. A point that has no
// value marks its own result. One at which float64 seems to miss 1e-10 gets more bits.
// A point that is NaN or infinite is an error.
func (m *Map) Float64(ctx context.Context, z []complex128) ([]MapEstimate, error) {
	return m.estimateFloats(ctx, z, false)
}

// InverseFloat64 is [Map.Float64] for Φ⁻¹.
func (m *Map) InverseFloat64(ctx context.Context, w []complex128) ([]MapEstimate, error) {
	return m.estimateFloats(ctx, w, true)
}

// Float64Exact is [Map.Float64] for exact points. It rounds their distance from the set's
// middle, so g keeps its digits for a set that is far from 0.
func (m *Map) Float64Exact(ctx context.Context, z []exact.Complex) ([]MapEstimate, error) {
	return m.estimate(ctx, len(z), func(i int) exact.Complex { return z[i] }, false)
}

// InverseFloat64Exact is [Map.Float64Exact] for Φ⁻¹.
func (m *Map) InverseFloat64Exact(ctx context.Context, w []exact.Complex) ([]MapEstimate, error) {
	return m.estimate(ctx, len(w), func(i int) exact.Complex { return w[i] }, true)
}

func (m *Map) estimateFloats(ctx context.Context, points []complex128, inverse bool) ([]MapEstimate, error) {
	for _, at := range points {
		if cmplx.IsNaN(at) || cmplx.IsInf(at) {
			return nil, fmt.Errorf("the point %v is not finite", at)
		}
	}
	part := func(x float64) exact.Real { return exact.Rat(new(big.Rat).SetFloat64(x)) }
	return m.estimate(ctx, len(points), func(i int) exact.Complex {
		return exact.Complex{Re: part(real(points[i])), Im: part(imag(points[i]))}
	}, inverse)
}

func (m *Map) estimate(ctx context.Context, count int, point func(int) exact.Complex, inverse bool) ([]MapEstimate, error) {
	if m == nil || m.d == nil {
		return nil, errors.New("a Map must come from NewMap")
	}
	values, err := estimate.Map(ctx, m.d.mapper, count, point, inverse)
	if err != nil {
		return nil, err
	}
	results := make([]MapEstimate, count)
	for i, v := range values {
		if results[i] = MapEstimate(v); v.Err != nil {
			results[i].Err = describeInside(v.Err, point(i), inverse)
		}
	}
	return results, nil
}

// FaberPolynomial evaluates the polynomials of [Faber] in float64, without proof. It is safe for
// concurrent use.
//
// It runs the recurrence that gives b_(k+1) from z·b_k and all earlier ones. Near the set the
// b_k/cap^k stay of a size near 1, so the error is a small multiple of that at any degree. A value
// takes K²/2 products.
type FaberPolynomial struct{ rounded estimate.Faber }

// NewFaberPolynomial prepares those up to a degree.
func NewFaberPolynomial(ctx context.Context, s set.Set, degree int) (*FaberPolynomial, error) {
	if err := checkFaberDegree(degree); err != nil {
		return nil, err
	}
	d, err := newDerivation(ctx, s)
	if err != nil {
		return nil, err
	}
	f := new(FaberPolynomial)
	err = d.print(ctx, 17, d.kind.seriesBits(degree), 4*degree, func(bits int, _ *printer) error {
		e, sequence, err := d.expandForFaber(ctx, bits, degree, degree+2)
		if err != nil {
			return err
		}
		centers := make([]ball.Complex, len(sequence))
		for k, index := range sequence {
			centers[k] = e.centers[index]
		}
		f.rounded, err = estimate.NewFaber(d.Facts, e.Recurrence(e.Invert(e.Map), centers), e.lemniscate.Capacity)
		return err
	})
	if err != nil {
		return nil, err
	}
	return f, nil
}

// All returns b_k(z)/cap^k for k = 0 … K.
func (f *FaberPolynomial) All(z complex128) []complex128 { return f.rounded.All(z) }

// Scaled returns b_K(z)/cap^K, which does not overflow near the set.
func (f *FaberPolynomial) Scaled(z complex128) complex128 {
	all := f.All(z)
	return all[len(all)-1]
}

// At returns b_K(z).
func (f *FaberPolynomial) At(z complex128) complex128 { return f.rounded.At(z) }
