// Package estimate evaluates the map and the Faber-Walsh polynomials in float64, without proof.
package estimate

import (
	"context"
	"errors"
	"math"
	"math/cmplx"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/analysis"
	"mpwalsh/verify/internal/proved/conformal"
	"mpwalsh/verify/internal/proved/intervals"
	"mpwalsh/verify/internal/proved/kinds"
	"mpwalsh/verify/internal/proved/preimage"
	"mpwalsh/verify/internal/proved/shapes"
)

// Value becomes a verify.MapEstimate.
type Value struct {
	Z, W  complex128
	Green float64
	Err   error
}

// Map evaluates Φ or Φ⁻¹ at that many points, on all cores.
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
	images, err := e.interpolate(ctx, normal)
	if err != nil {
		return nil, err
	}
	results := make([]Value, count)
	err = loop.Each(ctx, count, func(i int) error {
		defer finished()
		results[i] = e.at(ctx, point(i), normal[i], images[i])
		if err := results[i].Err; !errors.Is(err, conformal.ErrInside) && !errors.Is(err, loop.ErrPrecision) && err != nil {
			return err
		}
		return ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	return results, nil
}

// beyondFloat64 is the reason why a point has no estimate.
type beyondFloat64 string

func (b beyondFloat64) Error() string { return string(b) + "; the proved map has more precision" }
func (beyondFloat64) Unwrap() error   { return loop.ErrPrecision }

const (
	errFloat64Range  = beyondFloat64("the point or its image is outside the range of float64")
	errFloat64Border = beyondFloat64("float64 cannot tell the point from the boundary")
	errFloat64Image  = beyondFloat64("float64 finds no image of the point")
)

// estimator is one direction of the map, in normal form.
type estimator struct {
	*conformal.Solver
	mapper *conformal.Mapper
	// branchNoise is the error in g that the set's own formula adds at a point.
	branchNoise func(z exact.Complex) float64
	images      conformal.Images
	inverse     bool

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
	err := loop.Refine(ctx, estimatePrec.Prec(), mapper.Solver.PrecisionLimit(estimatePrec.Prec()), func(bits int) (err error) {
		chart, err = mapper.Chart(ctx, bits)
		return err
	})
	if err != nil {
		return nil, err
	}
	p := chart.Prec
	e := &estimator{Solver: mapper.Solver, mapper: mapper, branchNoise: noiseOf(mapper.Solver.Set), images: chart.Images, inverse: inverse, origin: roundPoint(mapper.Solver.Origin.Ball(p)),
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
	w := x
	if e.inverse {
		if green, noise := e.green(w); green < -noise || math.IsInf(green, -1) {
			return 0, 0, conformal.ErrInside
		}
	}
	far := cmplx.Abs(x) > farAway
	if far {
		image = x
	} else if isFinitePoint(x) && cmplx.IsNaN(image) {
		image, err = e.images.Float64(ctx, x, e.inverse)
	}
	if !e.inverse {
		w = image
	}
	// Near the set g may be as large as the root of a rounding error, so an exact argument decides.
	green, noise := e.green(w)
	if err != nil || !(green > 1e-6+noise) || !isFinitePoint(given) {
		if err := e.mapper.Admit(ctx, point, e.inverse); err != nil {
			return 0, 0, err
		}
		if !e.inverse {
			noise += e.branchNoise(point)
		}
	}
	if e.Symmetry.Horizontal && imag(x) == 0 {
		image = complex(real(image), 0)
	}
	if e.Symmetry.Vertical && real(x) == 0 {
		image = complex(0, imag(image))
	}
	if found = given; !far {
		found = e.origin + complex(math.Ldexp(real(image), e.Scale), math.Ldexp(imag(image), e.Scale))
	}
	switch {
	case !isFinitePoint(x) || !isFinitePoint(given) || math.Ldexp(max(cmplx.Abs(x), 1), e.Scale)+cmplx.Abs(given) < 0x1p-1022:
		return 0, 0, errFloat64Range
	case err != nil || !isFinitePoint(image):
		return 0, 0, errFloat64Image
	case !isFinitePoint(found):
		return 0, 0, errFloat64Range
	case !(green > noise) || noise > 1e-3:
		return 0, 0, errFloat64Border
	}
	return found, green, nil
}

// green returns g_L(w), and about how far rounding may have moved it.
func (e *estimator) green(w complex128) (green, noise float64) {
	green, noise = -e.logCapacity, 1+math.Abs(e.logCapacity)
	size := cmplx.Abs(w)
	for k, center := range e.centers {
		distance := cmplx.Abs(w - center)
		green, noise = green+e.exponents[k]*math.Log(distance), noise+e.exponents[k]*size/distance
	}
	return green, 0x1p-50 * noise
}

func noiseOf(s analysis.Set) func(exact.Complex) float64 {
	type noise = func(exact.Complex) float64
	none := func(exact.Complex) float64 { return 0 }
	ofPreimage := func(s *preimage.Set) noise { return func(z exact.Complex) float64 { return preimageNoise(s, z) } }
	return kinds.Match(s, ofPreimage, ofPreimage, func(*intervals.Set) noise { return none }, func(*shapes.Set) noise { return none })
}

// preimageNoise is the error in g that rounding P(z) causes, which is large where P is near ±1.
func preimageNoise(s *preimage.Set, z exact.Complex) float64 {
	p := estimatePrec + ball.Prec(s.InputBits+4*s.Degree())
	plane, value := p.Complex(), s.Poly().Enclose(p, z.Ball(p))
	distance := cmplx.Abs(roundPoint(plane.Sub(plane.Mul(value, value), plane.Real(p.Int(1)))))
	return 0x1p-49 / math.Sqrt(distance)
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
