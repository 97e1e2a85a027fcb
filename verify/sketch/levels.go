package sketch

import (
	"context"
	"math"
	"math/cmplx"
	"slices"
	"strconv"

	"mpwalsh/mp/loop"
)

// Level is the part of the curve g = Value in the window.
type Level struct {
	Value    float64
	Critical bool    // Value is a critical value of g, where components of the curve meet
	Curves   []Curve // about E
	Images   []Curve // of Curves under Φ, point by point
}

// chooseLevels returns the highest critical values in the window whose curves can be told from E,
// and round values in the range of g at the given points of the w-plane.
func (t tracer) chooseLevels(images Curve, zoomed bool) (levels []float64) {
	const mostCritical, steps = 6, 7
	low, high := math.Inf(1), 0.0
	for _, w := range images {
		g := t.lemniscate.green(w)
		low, high = min(low, g), max(high, g)
	}
	if !zoomed {
		low, high = 0, 0.8*high // few of the curves are then cut by the window
	}
	for _, c := range t.lemniscate.critical {
		isNew := len(levels) == 0 || c.value < levels[len(levels)-1]*(1-1e-6)
		if isNew && len(levels) < mostCritical && c.value >= max(high/1e4, lowestLevel) && t.window.distance(c.z) == 0 {
			levels = append(levels, c.value)
		}
	}
	if !(high-low > steps*lowestLevel) {
		return levels
	}
	step := math.Pow10(int(math.Floor(math.Log10((high - low) / steps))))
	for _, factor := range []float64{2, 2.5, 2} {
		if (high-low)/step > steps {
			step *= factor
		}
	}
	critical := slices.Clone(levels)
	for k := range steps + 1 {
		level, err := strconv.ParseFloat(strconv.FormatFloat((math.Floor(max(low, 0)/step)+float64(k+1))*step, 'g', 15, 64), 64)
		if err == nil && level < high && !slices.ContainsFunc(critical, func(c float64) bool { return math.Abs(c-level) < step/4 }) {
			levels = append(levels, level)
		}
	}
	return levels
}

// contour returns the lemniscate on whose boundary g has a value. At a critical value it stays
// a little below, so that each curve is smooth.
func (l lemniscate) contour(value float64) (_ lemniscate, isCritical bool) {
	margin := 1e-9*value + l.noise(value)
	l.level = l.logCapacity + value
	for _, c := range l.critical {
		if math.Abs(c.value-value) < margin {
			l.level, isCritical = l.logCapacity+c.value-margin, true
		}
	}
	return l, isCritical
}

// loops returns each closed curve of the boundary once.
func (l lemniscate) loops(ctx context.Context) (loops []Curve) {
	enclosed := make([]bool, len(l.centers))
	for k := range l.centers {
		if enclosed[k] || ctx.Err() != nil {
			continue
		}
		if curve := l.trace(k); len(curve) > 2 {
			loops = append(loops, curve)
			for j, center := range l.centers {
				enclosed[j] = enclosed[j] || curve.surrounds(center)
			}
		}
	}
	return loops
}

func (c Curve) surrounds(z complex128) (inside bool) {
	for k := 1; k < len(c); k++ {
		if a, b := c[k-1]-z, c[k]-z; (imag(a) > 0) != (imag(b) > 0) && (imag(cmplx.Conj(a)*b) > 0) == (imag(b) > 0) {
			inside = !inside
		}
	}
	return inside
}

// pullBack returns w with Φ⁻¹(w), which is NaN if float64 finds none.
func (t tracer) pullBack(ctx context.Context, w complex128) sample {
	z, err := t.Float64(ctx, w, true)
	if err != nil {
		z = cmplx.NaN()
	}
	return sample{z: z, w: w}
}

// widen returns a window that also holds a level curve and its image.
func (t tracer) widen(ctx context.Context, value float64) (Window, error) {
	l, _ := t.lemniscate.contour(value)
	var points Curve
	for _, curve := range l.loops(ctx) {
		for k := 0; k < len(curve); k += 1 + len(curve)/64 {
			points = append(points, curve[k], t.pullBack(ctx, curve[k]).z)
		}
	}
	if points = slices.DeleteFunc(points, cmplx.IsNaN); len(points) == 0 {
		return t.window, ctx.Err()
	}
	box := bounds(points)
	margin := (box.Max - box.Min) * 0.03
	return bounds(Curve{t.window.Min, t.window.Max, box.Min - margin, box.Max + margin}), ctx.Err()
}

// levels traces the curves about L, where g has a closed form, and maps them back.
func (t tracer) levels(ctx context.Context, values []float64) ([]Level, error) {
	slices.Sort(values)
	var levels []Level
	for _, value := range slices.Compact(values) {
		levels = append(levels, Level{Value: value})
	}
	return levels, loop.Each(ctx, len(levels), func(i int) error {
		level := &levels[i]
		var l lemniscate
		l, level.Critical = t.lemniscate.contour(level.Value)
		for _, curve := range l.loops(ctx) {
			t.follow(ctx, l, curve, level)
		}
		return ctx.Err()
	})
}

// longestChord is the number of steps that a curve may go straight where its points are not found.
const longestChord = 16

// follow adds the parts of one closed curve that come near the window.
func (t tracer) follow(ctx context.Context, l lemniscate, curve Curve, level *Level) {
	down, points := false, 0
	var halve func(a, b sample, halvings int)
	halve = func(a, b sample, halvings int) {
		if !t.window.nears(a.z, b.z) {
			down = false
			return
		}
		coarse := cmplx.Abs(b.z-a.z) > 2*t.step || cmplx.Abs(b.w-a.w) > 2*t.imageStep
		if points++; coarse && halvings < maxHalvings && points < maxPoints {
			switch middle := t.pullBack(ctx, l.between(a.w, b.w)); {
			case !cmplx.IsNaN(middle.z) && middle.w != a.w && middle.w != b.w:
				halve(a, middle, halvings+1)
				halve(middle, b, halvings+1)
				return
			case cmplx.IsNaN(middle.z) && cmplx.Abs(b.z-a.z) > longestChord*t.step:
				down = false
				return
			}
		}
		if !down {
			level.Curves, level.Images, down = append(level.Curves, Curve{a.z}), append(level.Images, Curve{a.w}), true
		}
		last := len(level.Curves) - 1
		level.Curves[last], level.Images[last] = append(level.Curves[last], b.z), append(level.Images[last], b.w)
	}
	last := sample{z: cmplx.NaN()}
	for k, w := range curve {
		if box := t.imageWindow; box != nil && !box.nears(curve[max(k-1, 0)], w) && !box.nears(w, curve[min(k+1, len(curve)-1)]) {
			last.z, down = cmplx.NaN(), false
			continue
		}
		next := t.pullBack(ctx, w)
		switch {
		case ctx.Err() != nil:
			return
		case cmplx.IsNaN(next.z):
			continue
		case !cmplx.IsNaN(last.z):
			halve(last, next, 0)
		}
		last = next
	}
}
