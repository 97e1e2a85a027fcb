package plane

import (
	"context"
	"math"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/bounds"
	"mpwalsh/verify/internal/proved/plane/ray"
)

// WeightedMap is [Map] for real exponents.
type WeightedMap struct {
	Prec       ball.Prec
	Set        Weighted
	Lemniscate Lemniscate

	lemniscate *ray.Surface
}

// NewWeightedMap takes a set and its lemniscate.
func NewWeightedMap(prec ball.Prec, set Weighted, l Lemniscate) (*WeightedMap, error) {
	surface, err := set.surface(prec, l)
	return &WeightedMap{prec, set, l, surface}, err
}

// WeightedPoint is [Point] for real exponents.
type WeightedPoint struct {
	Green ball.Ball

	m            *WeightedMap
	at, value    ball.Complex
	bearings     ray.Bearings
	from, to     *ray.Surface
	starts, ends []ray.Root // the critical points of both
}

// At prepares Φ(x), or Φ⁻¹(x).
func (m *WeightedMap) At(x ball.Complex, inverse bool) (WeightedPoint, error) {
	p := WeightedPoint{m: m, at: x, from: m.Set.Surface, to: m.lemniscate, starts: m.Set.Critical, ends: m.Lemniscate.Saddles}
	if inverse {
		p.from, p.to, p.starts, p.ends = p.to, p.from, p.ends, p.starts
	}
	p.bearings = p.from.Bear(x, nil)
	p.value = p.from.Value(x, p.bearings)
	if p.Green = m.Prec.Sub(p.value.Re, m.Set.LogCapacity); p.Green.Sign() <= 0 {
		return p, errBoundary
	}
	return p, nil
}

// Image encloses the image, given a guess whose radius it ignores. That is the one point
// with the same W whose ray has the same label.
func (x WeightedPoint) Image(ctx context.Context, guess ball.Complex) (ball.Complex, error) {
	tilt := tiltFor(x.m.Prec)
	want, err := x.from.Sheets(ctx, tilt, x.at, x.bearings)
	if err != nil {
		return guess, err
	}
	// The ray of the guess suggests the branch.
	guess = x.m.Prec.Complex().Mid(guess)
	bearings := x.to.Bear(guess, nil)
	got, err := x.to.Sheets(ctx, tilt, guess, bearings)
	if err != nil {
		return guess, err
	}
	for k := range bearings {
		bearings[k] += 4 * (got[k] - want[k])
	}
	turns := math.Round(mp.ToFloat64(bound, bound.Sub(x.value.Im, x.to.Value(guess, bearings).Im)) / (2 * math.Pi))
	if !(math.Abs(turns) < 1<<20) {
		return guess, errNoImage
	}
	for k := range bearings {
		bearings[k] += 4 * int(turns)
	}
	return x.imageOn(ctx, tilt, want, guess, bearings)
}

// imageOn solves on the branch of some bearings, and compares the labels.
func (x WeightedPoint) imageOn(ctx context.Context, tilt float64, want []int, guess ball.Complex, bearings ray.Bearings) (ball.Complex, error) {
	image := x.to.Solve(x.value, guess, bearings)
	if !bound.Complex().Finite(image) {
		return guess, errNoImage
	}
	got, err := x.to.Sheets(ctx, tilt, image, x.to.Bear(image, bearings))
	if err == nil && !sameLabels([][]int{want}, [][]int{got}) {
		err = errNoImage
	}
	return image, err
}

// NearSaddle is [Point.NearSaddle]. Both sides have the same W, so its swing carries over as it is.
func (x WeightedPoint) NearSaddle(exp int) (image ball.Complex, ok bool) {
	for j, start := range x.starts[:min(len(x.starts), len(x.ends))] { // a neck's has no place
		if distance := bound.Complex().Abs(bound.Complex().Sub(x.at, start.At)); distance.Log2() <= exp || distance.Sign() == 0 {
			radius := x.to.Saddle(j).Confine(x.from.Saddle(j).Swing(bound.Add(distance, ball.Pow2(exp-64))))
			return bounds.Widen(x.ends[j].At, radius), radius.Finite()
		}
	}
	return image, false
}
