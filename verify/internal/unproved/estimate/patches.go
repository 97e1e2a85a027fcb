package estimate

import (
	"context"
	"math"
	"math/big"
	"math/cmplx"
	"slices"

	"mpwalsh/mp/exact"
	"mpwalsh/mp/loop"
)

const (
	// patchNodes is the number of values on a circle that give a patch its Taylor series.
	patchNodes = 40
	// patchCrowd is the least number of points for which a patch pays.
	patchCrowd = 2 * patchNodes
)

// interpolate returns the images of those chosen points that crowd in a disc where the map is analytic,
// and NaN for the others. It quarters each crowd until a Taylor series fits.
func (e *estimator) interpolate(ctx context.Context, points []complex128, chosen []int) ([]complex128, error) {
	images := slices.Repeat([]complex128{cmplx.NaN()}, len(points))
	all := slices.DeleteFunc(chosen, func(i int) bool { return !(cmplx.Abs(points[i]) < farAway) })
	for depth, crowds := 0, [][]int{all}; depth < 64 && len(crowds) > 0; depth++ {
		quarters := make([][][]int, len(crowds))
		err := loop.Each(ctx, len(crowds), func(k int) error {
			if len(crowds[k]) >= patchCrowd {
				quarters[k] = e.patch(ctx, crowds[k], points, images)
			}
			return ctx.Err()
		})
		if err != nil {
			return nil, err
		}
		crowds = slices.Concat(quarters...)
	}
	return images, nil
}

// patch sets the images of a crowd, or else returns its quarters.
func (e *estimator) patch(ctx context.Context, crowd []int, points, images []complex128) (quarters [][]int) {
	low, high := points[crowd[0]], points[crowd[0]]
	for _, i := range crowd {
		x := points[i]
		low, high = complex(min(real(low), real(x)), min(imag(low), imag(x))), complex(max(real(high), real(x)), max(imag(high), imag(x)))
	}
	if low == high {
		return nil
	}
	// The disc is askew, so that no symmetry makes the last terms of a series vanish.
	middle, half := (low+high)/2, complex(cmplx.Abs(high-low)/2, 0)
	center, radius := middle+half*(0.04+0.03i), half*1.05
	if series := e.taylor(ctx, center, radius); series != nil {
		for _, i := range crowd {
			images[i] = sumSeries(series, (points[i]-center)/radius)
		}
		return nil
	}
	quarters = make([][]int, 4)
	for _, i := range crowd {
		k := 0
		if real(points[i]) > real(middle) {
			k++
		}
		if imag(points[i]) > imag(middle) {
			k += 2
		}
		quarters[k] = append(quarters[k], i)
	}
	return quarters
}

// taylor returns the series of the map at center + radius·u in u, or nil unless it reaches the
// rounding errors on |u| ≤ 1.
func (e *estimator) taylor(ctx context.Context, center, radius complex128) []complex128 {
	// A tiny component would not show in the series, but its center does here.
	isClear := func(w complex128, reach float64) bool {
		return !slices.ContainsFunc(e.centers, func(a complex128) bool { return !(cmplx.Abs(a-w) > 2*reach) })
	}
	if e.inverse && !isClear(center, real(radius)) {
		return nil
	}
	middle, err := e.node(ctx, center)
	if err != nil {
		return nil
	}
	var nodes, rises [patchNodes]complex128
	for j := range nodes {
		nodes[j] = cmplx.Rect(1, 2*math.Pi*float64(j)/patchNodes)
		image, err := e.node(ctx, center+radius*nodes[j])
		if rises[j] = image - middle; err != nil || !e.inverse && !isClear(middle, cmplx.Abs(rises[j])) {
			return nil
		}
	}
	series, noise := make([]complex128, patchNodes), 0x1p-49*max(cmplx.Abs(middle)+cmplx.Abs(rises[0]), 1)
	for k := range series {
		for j, rise := range rises {
			series[k] += rise * cmplx.Conj(nodes[j*k%patchNodes])
		}
		series[k] /= patchNodes
		// The last terms also hold the poles, and the first is the error at the center.
		if k == 0 && !(cmplx.Abs(series[k]) < 4*noise) || k >= patchNodes-4 && !(cmplx.Abs(series[k]) < noise) {
			return nil
		}
	}
	series[0] += middle
	return series
}

// node returns the image of a point in normal form, for a series.
func (e *estimator) node(ctx context.Context, x complex128) (complex128, error) {
	if !e.fine {
		return e.images.Float64(ctx, x, e.inverse)
	}
	part := func(origin *big.Rat, normal float64) exact.Real {
		offset, _ := new(big.Float).SetMantExp(big.NewFloat(normal), e.Scale).Rat(nil)
		return exact.Rat(offset.Add(offset, origin))
	}
	image, _, err := e.withMoreBits(ctx, exact.Complex{Re: part(e.Origin.Re(), real(x)), Im: part(e.Origin.Im(), imag(x))})
	return image, err
}

func sumSeries(series []complex128, u complex128) (sum complex128) {
	for _, c := range slices.Backward(series) {
		sum = sum*u + c
	}
	return sum
}
