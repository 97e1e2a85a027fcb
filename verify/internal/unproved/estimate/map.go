// Package estimate evaluates the map and the Faber-Walsh polynomials in float64, without proof.
package estimate

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/conformal"
)

// Value becomes a verify.MapEstimate.
type Value struct {
	Z, W  complex128
	Green float64
	Err   error
}

// Map evaluates Φ or Φ⁻¹ at that many points, on all cores. A point at which float64 seems to miss
// the tolerance gets more bits.
func Map(ctx context.Context, mapper *conformal.Mapper, count int, point func(int) exact.Complex, inverse bool) ([]Value, error) {
	e, err := newEstimator(ctx, mapper, inverse)
	if err != nil {
		return nil, err
	}
	finished, normal := loop.Count(ctx, "evaluating the map", count), make([]complex128, count)
	err = loop.Each(ctx, count, func(i int) error {
		normal[i] = roundPoint(e.Normal(estimatePrec, point(i)))
		return nil
	})
	if err != nil {
		return nil, err
	}
	results, pending := make([]Value, count), make([]int, count)
	for i := range pending {
		pending[i] = i
	}
	for _, e.fine = range []bool{false, true} {
		crowd := slices.DeleteFunc(slices.Clone(pending), func(i int) bool { return errors.Is(results[i].Err, errRoughNearSet) })
		images, err := e.interpolate(ctx, normal, crowd)
		if err != nil {
			return nil, err
		}
		err = loop.Each(ctx, len(pending), func(k int) error {
			i := pending[k]
			results[i] = e.at(ctx, point(i), normal[i], images[i])
			switch err := results[i].Err; {
			case errors.Is(err, errRough):
			case err == nil || errors.Is(err, conformal.ErrInside) || errors.Is(err, loop.ErrPrecision):
				finished()
			default:
				return err
			}
			return ctx.Err()
		})
		if err != nil {
			return nil, err
		}
		pending = slices.DeleteFunc(pending, func(i int) bool { return !errors.Is(results[i].Err, errRough) })
	}
	return results, nil
}

// These mark a point for the pass with more bits. Near the set it cannot share a series with others.
var (
	errRough        = errors.New("float64 misses the tolerance")
	errRoughNearSet = fmt.Errorf("%w near the set", errRough)
)

// nearSet is the g below which Φ may magnify the rounding of a point past the tolerance.
const nearSet = 1e-4

// beyondFloat64 is the reason why a point has no estimate.
type beyondFloat64 string

func (b beyondFloat64) Error() string { return string(b) + "; the proved map has more precision" }
func (beyondFloat64) Unwrap() error   { return loop.ErrPrecision }

const (
	errFloat64Range = beyondFloat64("the point or its image is outside the range of float64")
	errFloat64Image = beyondFloat64("the point is too near to the boundary or to a critical point")
)

// estimator is one direction of the map, in normal form.
type estimator struct {
	*conformal.Solver
	mapper *conformal.Mapper
	traits
	images  conformal.Images
	inverse bool
	fine    bool // in the second pass, where every evaluation has more bits
	bits    int  // of the chart

	origin      complex128
	centers     []complex128
	exponents   []float64
	logCapacity float64
}

const (
	estimatePrec = ball.Prec(96)
	// farAway is where Φ(z) = z + O(1/z) rounds to z, in normal form.
	farAway = 0x1p40
)

func newEstimator(ctx context.Context, mapper *conformal.Mapper, inverse bool) (*estimator, error) {
	var chart *conformal.Chart
	var chartBits int
	err := loop.Refine(ctx, estimatePrec.Prec(), mapper.Solver.PrecisionLimit(estimatePrec.Prec()), func(bits int) (err error) {
		chartBits = bits
		chart, err = mapper.Chart(ctx, bits)
		return err
	})
	if err != nil {
		return nil, err
	}
	p := chart.Prec
	e := &estimator{Solver: mapper.Solver, mapper: mapper, traits: traitsOf(mapper.Solver.Set), bits: chartBits, images: chart.Images, inverse: inverse, origin: roundPoint(mapper.Solver.Origin.Ball(p)),
		exponents: mp.Convert(p, mp.Float64{}, chart.Exponents), logCapacity: mp.ToFloat64(p, p.Log(chart.Capacity))}
	for _, center := range chart.Centers {
		e.centers = append(e.centers, roundPoint(center.Complex))
	}
	return e, nil
}

// at takes a point with its normal form x, and the image of x or else NaN.
func (e *estimator) at(ctx context.Context, point exact.Complex, x, image complex128) Value {
	given := complex(roundPart(point.Re), roundPart(point.Im))
	found, green, err := e.image(ctx, point, given, x, image)
	if err != nil {
		found, green = cmplx.NaN(), math.NaN()
	}
	if e.inverse {
		return Value{found, given, green, err}
	}
	return Value{given, found, green, err}
}

func (e *estimator) image(ctx context.Context, point exact.Complex, given, x, image complex128) (found complex128, green float64, err error) {
	if e.inverse {
		if l := e.levelAt(x); l.green < -l.noise {
			return 0, 0, conformal.ErrInside
		}
	}
	far := cmplx.Abs(x) > farAway
	if far {
		image = x
	} else if isFinitePoint(x) && cmplx.IsNaN(image) && !e.fine {
		if image, err = e.images.Float64(ctx, x, e.inverse); err != nil {
			image = cmplx.NaN()
		}
	}
	_, w := e.pair(x, image)
	l := e.levelAt(w)
	// Near the set g may be as large as the root of a rounding error, so an exact argument decides.
	if !e.fine && (!isFinitePoint(image) || !(l.green > 1e-6+l.noise) || !isFinitePoint(given)) {
		if err := e.mapper.Admit(ctx, point, e.inverse); err != nil {
			return 0, 0, err
		}
	}
	if !isFinitePoint(x) || !isFinitePoint(given) || math.Ldexp(max(cmplx.Abs(x), 1), e.Scale)+cmplx.Abs(given) < 0x1p-1022 {
		return 0, 0, errFloat64Range
	}
	if far {
		return given, l.green, nil
	}
	if image, green, err = e.confirm(ctx, point, x, image, l); err != nil {
		return 0, 0, err
	}
	if e.Symmetry.Horizontal && imag(x) == 0 {
		image = complex(real(image), 0)
	}
	if e.Symmetry.Vertical && real(x) == 0 {
		image = complex(0, imag(image))
	}
	if found = e.origin + complex(math.Ldexp(real(image), e.Scale), math.Ldexp(imag(image), e.Scale)); !isFinitePoint(found) {
		return 0, 0, errFloat64Range
	}
	return found, green, nil
}

// pair returns an argument and its image as z and Φ(z).
func (e *estimator) pair(x, image complex128) (z, w complex128) {
	if e.inverse {
		return image, x
	}
	return x, image
}

func roundPart(x exact.Real) float64 {
	if r, isRational := x.Rat(); isRational {
		rounded, _ := r.Float64()
		return rounded
	}
	return mp.ToFloat64(estimatePrec, x.Ball(estimatePrec))
}

func roundPoint(z ball.Complex) complex128 {
	return complex(mp.ToFloat64(estimatePrec, z.Re), mp.ToFloat64(estimatePrec, z.Im))
}

func isFinitePoint(z complex128) bool { return !cmplx.IsNaN(z) && !cmplx.IsInf(z) }
