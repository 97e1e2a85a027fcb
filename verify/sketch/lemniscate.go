package sketch

import (
	"context"
	"math"
	"math/cmplx"

	"mpwalsh/mp/green"
	"mpwalsh/mp/loop"
)

// lemniscate returns the centers and the boundary of L, one closed curve about each.
func (t tracer) lemniscate(ctx context.Context) (centers []complex128, boundary []Curve, err error) {
	l := t.Lemniscate.Potential.(green.Lemniscate[float64])
	for _, center := range l.Centers {
		centers = append(centers, toComplex(center))
	}
	level := func(w complex128) float64 { // g_L
		sum := -t.LogCapacity
		for k, center := range centers {
			sum += l.Exponents[k] * math.Log(cmplx.Abs(w-center))
		}
		return sum
	}
	boundary = make([]Curve, len(centers))
	return centers, boundary, loop.Each(ctx, len(centers), func(k int) error {
		// The centers lie on a line, along which each component ends before a saddle.
		along, ahead, behind := complex(1, 0), 16.0, 16.0
		switch {
		case t.Layout == green.ConjugatePair:
			along, behind = centers[k]/complex(cmplx.Abs(centers[k]), 0), cmplx.Abs(centers[k])
		case len(centers) > 1:
			if k > 0 {
				behind = real(centers[k]) - t.Lemniscate.Saddles[k-1]
			}
			if k+1 < len(centers) {
				ahead = t.Lemniscate.Saddles[k] - real(centers[k])
			}
		}
		// The level rises away from that line, so each perpendicular meets the boundary once.
		start := exit(level, centers[k], -along*complex(behind, 0))
		end := exit(level, centers[k], along*complex(ahead, 0))
		const steps = 90
		curve := make(Curve, 2*steps+1)
		for i := range steps + 1 {
			foot := start + (end-start)*complex((1-math.Cos(math.Pi*float64(i)/steps))/2, 0)
			curve[i] = exit(level, foot, 16i*along)
			curve[2*steps-i] = 2*foot - curve[i]
		}
		boundary[k] = curve
		return nil
	})
}

// exit bisects for the point on from + t·reach, 0 < t < 1, where the level turns positive.
func exit(level func(complex128) float64, from, reach complex128) complex128 {
	for range 32 {
		if reach /= 2; level(from+reach) < 0 {
			from += reach
		}
	}
	return from
}
