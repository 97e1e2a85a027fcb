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
	"mpwalsh/verify/internal/proved/intervals"
	"mpwalsh/verify/internal/proved/kinds"
	"mpwalsh/verify/internal/proved/preimage"
	"mpwalsh/verify/internal/proved/shapes"
)

// tolerance is the estimated error that a value may have. It leaves room below 1e-10 for the
// estimate's own error.
const tolerance = 0x1p-36

// level is g_L at a point.
type level struct {
	green float64
	noise float64 // about how far rounding may have moved it
	slope float64 // |W′|
}

func (e *estimator) levelAt(w complex128) level {
	green, noise := -e.logCapacity, 1+math.Abs(e.logCapacity)
	size := max(cmplx.Abs(w), 1)
	var slope complex128
	for k, center := range e.centers {
		distance := cmplx.Abs(w - center)
		weight := e.exponents[k] / distance
		green, noise = green+e.exponents[k]*math.Log(distance), noise+weight*size
		slope += (w - center) * complex(weight/distance, 0)
	}
	return level{green, 0x1p-50 * noise, cmplx.Abs(slope)}
}

// confirm returns the image of x with g. The first pass tests the value from float64. The second
// takes that of a series, or else evaluates the point itself.
func (e *estimator) confirm(ctx context.Context, point exact.Complex, x, image complex128, l level) (complex128, float64, error) {
	switch z, w := e.pair(x, image); {
	case e.fine && isFinitePoint(image) && l.green > nearSet && l.noise < tolerance:
	case e.fine:
		return e.withMoreBits(ctx, point)
	case e.isAccurate(ctx, z, w, l):
	case l.green < nearSet || l.noise > tolerance:
		return 0, 0, errRoughNearSet
	default:
		return 0, 0, errRough
	}
	return image, l.green, nil
}

// isAccurate reports whether a pair w = Φ(z) from float64, and g there, seem to be within the tolerance.
//
// An error in W moves w by itself over |W_L′|, which is large near critical points. Near the set, Φ may
// stretch or shrink by about 1/g. Where that could matter, a second evaluation measures it.
func (e *estimator) isAccurate(ctx context.Context, z, w complex128, l level) bool {
	if !isFinitePoint(z) || !isFinitePoint(w) {
		return false
	}
	size := max(cmplx.Abs(w), 1)
	allowed := math.Ldexp(tolerance, -min(max(e.Scale, 0), 4)) * size // a larger set magnifies the error
	if l.green > 0 && max(l.noise/l.slope, l.noise) < allowed/4*min(l.green, 1) {
		return true
	}
	noise := l.noise + e.branchNoise(z, l.green)
	if !(noise < min(tolerance, l.green/1024)) || !(noise/l.slope < allowed) {
		return false
	}
	from, to, nudge := z, w, 0x1p-49*size
	if e.inverse {
		from, to, nudge = w, z, nudge+noise/l.slope
	}
	direction := complex(0.8, math.Copysign(0.6, imag(from)))
	if imag(from) == 0 {
		direction = 1
	}
	moved, err := e.images.Float64(ctx, from+complex(nudge, 0)*direction, e.inverse)
	shift := cmplx.Abs(moved - to)
	return err == nil && shift < allowed && (e.inverse || shift*l.slope < min(tolerance, l.green/64))
}

// withMoreBits rounds the image and g from enclosures.
func (e *estimator) withMoreBits(ctx context.Context, point exact.Complex) (image complex128, green float64, err error) {
	ctx = loop.WithProgress(ctx, nil)
	if err := e.mapper.Admit(ctx, point, e.inverse); err != nil {
		return 0, 0, err
	}
	point = e.Settle(ctx, point)
	limit := min(4*e.bits+2*e.PointBits(point)+2*e.Bits, max(e.mostBits, e.bits))
	err = loop.Refine(ctx, e.bits, limit, func(bits int) error {
		found, err := e.mapper.At(ctx, point, e.inverse, bits)
		if err != nil {
			return err
		}
		if found.FixedRe {
			found.Re = ball.Ball{}
		}
		if found.FixedIm {
			found.Im = ball.Ball{}
		}
		const goal = 48
		radius := ball.Pow2(max(found.Re.Log2(), found.Im.Log2(), 0) - goal)
		if !found.Re.Rad().Less(radius) || !found.Im.Rad().Less(radius) || !found.Green.Rad().Less(ball.Pow2(-goal)) || found.Green.Accuracy() < 10 {
			return loop.More(0, "the enclosure is too wide")
		}
		image, green = roundPoint(found.Complex), mp.ToFloat64(estimatePrec, found.Green)
		return nil
	})
	if errors.Is(err, loop.ErrPrecision) {
		err = errFloat64Image
	}
	return image, green, err
}

// traits is what differs between the kinds of set.
type traits struct {
	// branchNoise is the error in g that the set's own formula adds at a point in normal form.
	branchNoise func(z complex128, green float64) float64
	mostBits    int
}

func traitsOf(s analysis.Set) traits {
	const shapeBits = 384 // as the precision of shapes is dear
	none := func(complex128, float64) float64 { return 0 }
	ofPreimage := func(s *preimage.Set) traits {
		return traits{func(z complex128, _ float64) float64 { return preimageNoise(s, z) }, loop.MaxBits}
	}
	return kinds.Match(s, ofPreimage, ofPreimage,
		func(*intervals.Set) traits { return traits{none, loop.MaxBits} },
		func(s *shapes.Set) traits {
			for _, shape := range s.Shapes {
				if shape.IsPath() {
					return traits{pathNoise, shapeBits}
				}
			}
			return traits{none, shapeBits}
		})
}

// pathNoise is the error in g that inverting the map of a path may cause. In a notch its
// prevertices are about g apart, and g is a small difference of them.
func pathNoise(_ complex128, green float64) float64 { return 0x1p-53 / math.Abs(green) }

// preimageNoise is the error in g that rounding P(z) causes, which is large where P is near ±1.
func preimageNoise(s *preimage.Set, z complex128) float64 {
	p := estimatePrec + ball.Prec(s.InputBits+4*s.Degree())
	plane, value := p.Complex(), s.Poly().Enclose(p, s.Actual(p, ball.Complex{Re: p.Float(real(z)), Im: p.Float(imag(z))}))
	distance := cmplx.Abs(roundPoint(plane.Sub(plane.Mul(value, value), plane.Real(p.Int(1)))))
	return 0x1p-49 / math.Sqrt(distance)
}
