package exterior

import (
	"context"
	"math"
	"slices"
	"sync"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/fixed"
)

// Map is ξ(u) = u + Shift + O(1/u), with ξ′ = ∏(u-Points[i])^Powers[i] and the points in the closed unit disc.
// It is one-to-one and not 0 for |u| > 1. The exterior map of a shape is Center + A·ξ.
type Map struct {
	Shift  ball.Complex
	Points []ball.Complex
	Powers []ball.Ball
	// First is the corner of a polygon whose prevertex is 1. Two maps of one shape have the same u only if they agree in it.
	First int
	// Locator guesses the inverse.
	Locator Locator

	atlases sync.Map
}

// Fine returns an atlas of at least that accuracy, which others may share.
func (m *Map) Fine(grid fixed.Prec, accuracy int) *Atlas[fixed.Complex] {
	f := Fine{grid, max(accuracy, grid.Bits()-10)}
	once, _ := m.atlases.LoadOrStore(f, sync.OnceValue(func() *Atlas[fixed.Complex] { return NewAtlas(context.Background(), f, m) }))
	return once.(func() *Atlas[fixed.Complex])()
}

// Locator guesses the v = 1/u with a·ξ(u) = ζ. It is safe for concurrent use.
type Locator interface {
	Coarse(zeta, a complex128) complex128
	Fine(atlas *Atlas[fixed.Complex], zeta, a fixed.Complex) fixed.Complex
}

// Atlas evaluates a map by power series: one in 1/u, and others on discs that reach halfway to the circle. It makes
// those when they are needed, each from one that lies farther out. It is safe for concurrent use.
type Atlas[D Number[D]] struct {
	Field          Field[D]
	points, powers []D
	one            D
	ratio, slope   func(D) D // in 2/u
	charts         sync.Map
}

// chart is the disc u = center + radius·x.
type chart[D Number[D]] struct {
	center, radius D
	first          Value[D]
	log            D // of first.Ratio
	// slope is ξ′ over its value at the center, and rise the mean of that from 0 to x.
	slope, rise func(x D) D
}

// Value describes a map at a point.
type Value[D Number[D]] struct {
	// Ratio is ξ/u, and Slope is ξ′.
	Ratio, Slope D
	chart        *chart[D]
}

// NewAtlas prepares a map. If the context ends, its values are undefined.
func NewAtlas[D Number[D]](ctx context.Context, f Field[D], m *Map) *Atlas[D] {
	a := &Atlas[D]{Field: f, one: f.Exact(1)}
	var sigmas []D
	for i, point := range m.Points {
		a.points, a.powers = append(a.points, f.Of(point)), append(a.powers, f.Of(ball.Complex{Re: m.Powers[i]}))
		sigmas = append(sigmas, f.Over(a.points[i], 2))
	}
	// ξ′ has no term in 1/u, as ξ is single-valued.
	slopes := expand(ctx, f, sigmas, a.powers)
	ratios := []D{slopes[0], f.Over(f.Of(m.Shift), 2)}
	for k := 2; k < len(slopes); k++ {
		ratios = append(ratios, f.Over(slopes[k], 1-k))
	}
	a.ratio, a.slope = f.Series(ratios), f.Series(slopes)
	return a
}

// At takes v = 1/u. Its results are undefined unless |v| < 1.
func (a *Atlas[D]) At(v D) Value[D] {
	if a.Field.Rough(v).Upper() < 0.499 {
		return a.far(v)
	}
	return a.at(a.one.Quo(v))
}

// far takes |v| ≤ ½.
func (a *Atlas[D]) far(v D) Value[D] {
	return Value[D]{Ratio: a.ratio(v.Add(v)), Slope: a.slope(v.Add(v))}
}

// Depth is at most ||x|-1|. It is positive only if x lies outside the unit circle, for the sign 1, or inside it, for -1.
func (a *Atlas[D]) Depth(x D, sign complex128) float64 {
	return least(a.Field.Rough(x.Mul(x.Conj()).Sub(a.one).Mul(a.Field.Exact(sign)))) / (1.001 + a.Field.Rough(x).Upper())
}

// shallowest is the least distance from the circle at which there are charts.
const shallowest = 0x1p-380

// place names a chart.
type place struct {
	cell any
	ring int
}

// at takes u.
func (a *Atlas[D]) at(u D) Value[D] {
	return a.on(u, u, int(math.Ceil(2*math.Log2(1.02*min(max(a.Depth(u, 1), shallowest), 2)))))
}

// on evaluates u on a chart whose center is √2^ring from the circle, beside the cell of a grid that holds some point. The cells
// are nested, so the charts before those of close points are soon the same.
func (a *Atlas[D]) on(u, point D, ring int) Value[D] {
	f := a.Field
	nowhere := func() Value[D] { return Value[D]{Ratio: undefined(f), Slope: undefined(f)} }
	if f.Rough(u).Lower() > 2.01 {
		return a.far(a.one.Quo(u))
	} else if !(a.Depth(u, 1) > shallowest) || ring > 1 {
		return nowhere()
	}
	near, cell := f.Snap(point, ring>>1-1)
	once, known := a.charts.Load(place{cell, ring})
	if !known {
		once, _ = a.charts.LoadOrStore(place{cell, ring}, sync.OnceValue(func() *chart[D] { return a.chartBeside(near, ring) }))
	}
	c := once.(func() *chart[D])()
	step := u.Sub(c.center)
	x := step.Quo(c.radius)
	if !(f.Rough(x).Upper() <= 1) {
		return nowhere()
	}
	xi := c.first.Ratio.Mul(c.center).Add(c.first.Slope.Mul(step).Mul(c.rise(x)))
	return Value[D]{xi.Quo(u), c.first.Slope.Mul(c.slope(x)), c}
}

func (a *Atlas[D]) chartBeside(near D, ring int) *chart[D] {
	f := a.Field
	size := f.Rough(near).Upper()
	height := real(f.Rough(near.Mul(near.Conj()).Sub(a.one)).Mid) / (1 + size)
	center := near.Add(near.Mul(f.Exact(complex((math.Exp2(float64(ring)/2)-height)/size, 0))))
	c := &chart[D]{center: center, radius: f.Exact(complex(a.Depth(center, 1)/2, 0)), first: a.on(center, near, ring+1)}
	sigmas := make([]D, len(a.points))
	for i, point := range a.points {
		sigmas[i] = c.radius.Quo(point.Sub(center))
	}
	slopes := expand(context.Background(), f, sigmas, a.powers)
	rises := slices.Clone(slopes)
	for k := range rises {
		rises[k] = f.Over(rises[k], k+1)
	}
	c.log, c.slope, c.rise = a.Log(c.first), f.Series(slopes), f.Series(rises)
	return c
}

// Log returns the logarithm of the ratio that is 0 at infinity. Within one chart its argument moves by less than π.
func (a *Atlas[D]) Log(value Value[D]) D {
	if value.chart == nil {
		return a.Field.Log(value.Ratio)
	}
	return value.chart.log.Add(a.Field.Log(value.Ratio.Quo(value.chart.first.Ratio)))
}

// Step is that of Newton's method for 1/ξ = scale/ζ, as a function of v.
func Step[D Number[D]](zeta, scale, v D, at Value[D]) D {
	return scale.Mul(at.Ratio).Sub(zeta.Mul(v)).Mul(at.Ratio).Quo(zeta.Mul(at.Slope))
}

// Invert encloses the v = 1/u with scale·ξ(u) = ζ. It is finite only if there is one, so that ζ lies outside the shape.
//
// 1/ξ is one-to-one and analytic for |v| < 1. By Koebe's quarter theorem, a disc there of four times Newton's step holds the solution.
func (a *Atlas[D]) Invert(zeta, scale, guess D) (v D, at Value[D]) {
	f := a.Field
	step := f.Ball(Step(zeta, scale, guess, a.At(guess)))
	v = guess.Add(around(f, bound.Add(step.Re.Abs(), step.Im.Abs()).Ldexp(2)))
	if at = a.At(v); !f.Rough(at.Ratio).Finite() { // so the disc may leave the circle
		return undefined(f), at
	}
	return v, at
}
