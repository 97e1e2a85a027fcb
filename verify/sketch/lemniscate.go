package sketch

import (
	"cmp"
	"context"
	"math"
	"math/cmplx"
	"slices"

	"mpwalsh/mp"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/conformal"
)

// lemniscate is L in float64.
type lemniscate struct {
	centers   []complex128
	exponents []float64
	// level is a little below log cap, so that components which nearly touch stay apart.
	level       float64
	logCapacity float64
	critical    []critical // by falling value; known only for levels or a zoom
}

// critical is a critical point of g, with its value.
type critical struct {
	z     complex128
	value float64
}

func newLemniscate(chart *conformal.Chart, saddles []conformal.Saddle) lemniscate {
	p := chart.Prec
	l := lemniscate{logCapacity: mp.ToFloat64(p, p.Log(chart.Capacity))}
	for k, center := range chart.Centers {
		l.centers = append(l.centers, complex(mp.ToFloat64(p, center.Re), mp.ToFloat64(p, center.Im)))
		l.exponents = append(l.exponents, mp.ToFloat64(p, chart.Exponents[k]))
	}
	margin := 1e-9
	for _, saddle := range saddles {
		value := p.Neg(p.Log(chart.Capacity))
		for k, center := range chart.Centers {
			value = p.Add(value, p.Mul(chart.Exponents[k], p.Log(p.Complex().Abs(p.Complex().Sub(saddle.W.Complex, center.Complex)))))
		}
		if g := mp.ToFloat64(p, value); !math.IsNaN(g) {
			l.critical = append(l.critical, critical{complex(mp.ToFloat64(p, saddle.Z.Re), mp.ToFloat64(p, saddle.Z.Im)), g})
		}
	}
	slices.SortStableFunc(l.critical, func(a, b critical) int { return cmp.Compare(b.value, a.value) })
	if saddles != nil { // a zoom or a low level would show more
		margin = l.noise(0)
	}
	l.level = l.logCapacity - margin
	return l
}

// noise is above the rounding errors in a value of g.
func (l lemniscate) noise(g float64) float64 {
	return 0x1p-51 * (1 + g + math.Abs(l.logCapacity)) * math.Sqrt(float64(len(l.centers)))
}

// green returns g_L(w).
func (l lemniscate) green(w complex128) float64 {
	height, _, _ := l.at(w)
	return height + (l.level - l.logCapacity)
}

// at returns Re W less the level, W′, and a length over which W′ changes little.
func (l lemniscate) at(w complex128) (height float64, slope complex128, room float64) {
	var bend complex128
	height, room = -l.level, math.Inf(1)
	for k, center := range l.centers {
		d := w - center
		norm := real(d)*real(d) + imag(d)*imag(d)
		inverse, m := complex(real(d)/norm, -imag(d)/norm), complex(l.exponents[k], 0)
		height, slope, bend, room = height+l.exponents[k]*math.Log(norm)/2, slope+m*inverse, bend+m*inverse*inverse, min(room, norm)
	}
	return height, slope, min(math.Sqrt(room), cmplx.Abs(slope/bend))
}

// boundary returns one closed curve about each center.
func (l lemniscate) boundary(ctx context.Context) ([]Curve, error) {
	curves := make([]Curve, len(l.centers))
	return curves, loop.Each(ctx, len(curves), func(k int) error {
		curves[k] = l.trace(k)
		return nil
	})
}

// climb goes along the gradient to the boundary.
func (l lemniscate) climb(w complex128) complex128 {
	for range 1500 {
		height, slope, room := l.at(w)
		step := -complex(height, 0) / slope
		length := cmplx.Abs(step)
		if w += step * complex(min(1, room/length/4), 0); !(length > 1e-7*room) || math.Abs(height) < l.noise(0)/2 {
			break
		}
	}
	return w
}

// between returns a point of the boundary between two near ones.
func (l lemniscate) between(a, b complex128) complex128 {
	middle := (a + b) / 2
	height, slope, _ := l.at(middle)
	if math.Abs(height) < l.noise(0)/2 {
		return middle
	}
	return l.climb(middle - complex(height, 0)/slope)
}

// trace follows the boundary once about center k, and about any others in its component.
// A component too small for float64 is a point.
func (l lemniscate) trace(k int) Curve {
	const smallest, stride = 1e-11, 1.0 / 28
	center := l.centers[k]
	start := center + complex(0.6*smallest, 0.8*smallest)
	if height, _, _ := l.at(start); !(height < 0) {
		return Curve{center, center}
	}
	curve := Curve{l.climb(start)}
	for turned := 0.0; len(curve) < 20_000+400*len(l.centers); {
		w := curve[len(curve)-1]
		_, slope, room := l.at(w)
		next := l.climb(w + complex(0, stride*room*cmplx.Abs(slope))/slope)
		turned += cmplx.Phase((next - center) / (w - center))
		if cmplx.IsNaN(next) || turned > 4*math.Pi || turned > math.Pi && cmplx.Abs(curve[0]-w) < 1.5*cmplx.Abs(next-w) {
			break
		}
		curve = append(curve, next)
	}
	return append(curve, curve[0])
}
