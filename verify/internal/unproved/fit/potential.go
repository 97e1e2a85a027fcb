package fit

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"mpwalsh/algo"
	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/green"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/shapes/series"
)

// PotentialIn evaluates a series. In float64 it does all its arithmetic in that. Any other
// arithmetic gets the results of package series, rounded.
func PotentialIn[T any](ar mp.Arithmetic[T], s series.Series, accuracy int) algo.ShapePotential[T] {
	in := func(z ball.Complex) mp.Complex[T] {
		if same, isBall := any(exact.Complex().Mid(z)).(mp.Complex[T]); isBall {
			return same
		}
		return mp.Complex[T]{Re: ar.FromBig(z.Re.Big()), Im: ar.FromBig(z.Im.Big())}
	}
	p := algo.ShapePotential[T]{Exponents: mp.Convert(exact, ar, s.Exponents), LogCapacity: ar.FromBig(s.LogCapacity.Big()), Accuracy: accuracy}
	for _, o := range s.Outlines {
		p.Shapes = append(p.Shapes, green.Shape[T]{Center: in(o.Center), A: in(o.A), B: in(o.B)})
	}
	if _, isFloat := any(ar).(mp.Float64); isFloat {
		p.At, _ = any(floatSeriesOf(s).at).(func(mp.Complex[T]) green.Sample[T])
		return p
	}
	evaluator := s.In(ar.Prec() - 16)
	p.At = func(z mp.Complex[T]) green.Sample[T] {
		sample := evaluator.At(exact.Complex().Mid(ballOf(ar, z)))
		return green.Sample[T]{Rest: in(sample.Rest), Slope: in(sample.Slope), Clearances: mp.Convert(exact, ar, sample.Clearances)}
	}
	return p
}

// floatSeries is a series in float64.
type floatSeries []struct {
	outline
	floatSum
	exponent complex128
	nodes    floatNodes
	weights  []complex128
}

func floatSeriesOf(s series.Series) floatSeries {
	f := make(floatSeries, len(s.Outlines))
	for k, o := range s.Outlines {
		var terms []complex128
		for _, c := range s.Terms[k].Coefficients {
			terms = append(terms, shadowOf(exact, c))
		}
		f[k].outline, f[k].floatSum = outline{shadowOf(exact, o.Center), shadowOf(exact, o.A), shadowOf(exact, o.B), figureOf(o)}, newFloatSum(s.Terms[k].Poles, s.Terms[k].Picks, terms)
		f[k].exponent = complex(mp.ToFloat64(exact, s.Exponents[k]), 0)
		var ats []complex128
		for _, node := range s.Terms[k].Nodes {
			ats, f[k].weights = append(ats, shadowOf(exact, node.At)), append(f[k].weights, shadowOf(exact, node.Weight))
		}
		f[k].nodes = newFloatNodes(f[k].Figure, ats)
	}
	return f
}

func (f floatSeries) at(point mp.Complex[float64]) green.Sample[float64] {
	z, clearances := complex(point.Re, point.Im), make([]float64, len(f))
	var rest, slope complex128
	for k := range f {
		s := &f[k]
		if s.Figure != nil {
			zeta, xi := z-s.center, s.xi(z)
			v := s.Coarse(zeta, s.a)
			ratio, derivative, log := s.LogRatio(v)
			normal := derivative / ratio
			rest += s.nodes.at(s.weights, xi, v) - s.exponent*log
			slope += (s.exponent - s.nodes.steep(s.weights, xi, v, xi*normal)) / (zeta * normal)
			if clearances[k], _ = s.nearest(z); cmplx.IsNaN(ratio) {
				clearances[k] = -1
			}
			continue
		}
		au, normal := s.invert(z)
		if clearances[k] = s.distanceAlong(z, normal); s.b != 0 {
			rest += s.exponent * cmplx.Log(au/(z-s.center))
		}
		v := s.a / au
		value, derivative := s.withSlope(v)
		rest, slope = rest+value, slope+(s.exponent-v*derivative)/normal
	}
	return green.Sample[float64]{Rest: pointOf(mp.Float64{}, rest), Slope: pointOf(mp.Float64{}, slope), Clearances: clearances}
}

// on returns W - level at the samples of a system.
func (f floatSeries) on(ctx context.Context, s *system, level float64) ([][]complex128, error) {
	all := make([][]complex128, len(f))
	return all, loop.Each(ctx, len(f), func(k int) error {
		at := &s.boundaries[k]
		all[k] = slices.Repeat([]complex128{complex(-level, 0)}, len(at.vs))
		for i := range f {
			p, own, vs := &s.pairs[k][i], &f[i], at.vs
			if i != k && own.Figure == nil {
				vs = s.inverses(make([]complex128, len(vs)), k, i)
			}
			for j, v := range vs {
				var value complex128
				switch {
				case own.Figure == nil:
					value, _ = own.withSlope(v)
				case i == k:
					value = own.nodes.smooth(own.weights, at.xs[j])
				default:
					value = own.nodes.at(own.weights, p.other.xi(s.sample(p, k, j)), s.inverted[k][i][j])
				}
				all[k][j] += value + own.exponent*s.logs[k][i][j]
			}
		}
		return nil
	})
}

// withSlope returns the sum and its derivative.
func (f *floatSum) withSlope(v complex128) (sum, slope complex128) {
	var room [3][16]complex128
	var sizeRoom [16]float64
	factors, slopes, sizes := room[0][:0], room[1][:0], sizeRoom[:0]
	for _, b := range f.poles {
		inverse := quo(1, 1-b*v)
		factor := (v - cmplx.Conj(b)) * inverse
		factors, slopes, sizes = append(factors, factor), append(slopes, (1+b*factor)*inverse), append(sizes, math.Sqrt(norm(factor))+0x1p-8)
	}
	for n := f.kept(sizes, 0x1p-60) - 1; n >= 0; n-- {
		t := sum + f.terms[n]
		sum, slope = factors[f.picks[n]]*t, factors[f.picks[n]]*slope+slopes[f.picks[n]]*t
	}
	return sum - f.origin, slope
}

// Mean returns μ, with which W = log z - μ/z + O(1/z²).
func (r Result[T]) Mean(ar mp.Arithmetic[T]) mp.Complex[T] {
	if r.layout.hasFigures {
		mean := r.Series(ar).In(ar.Prec()).Mean()
		return mp.Complex[T]{Re: ar.FromBig(mean.Re.Big()), Im: ar.FromBig(mean.Im.Big())}
	}
	plane := mp.Over(ar)
	mean := pointOf(ar, 0)
	for k, s := range r.Shapes {
		sum, slope, one := pointOf(ar, 0), pointOf(ar, 0), pointOf(ar, 1)
		for n, c := range slices.Backward(r.Coefficients[k]) { // at v = 0 a factor is -conj(b), with the slope 1-|b|²
			b := pointOf(ar, r.bases[k].poles[r.bases[k].picks[n]])
			t, factor := plane.Add(sum, c), plane.Neg(plane.Conj(b))
			sum, slope = plane.Mul(factor, t), plane.Add(plane.Mul(factor, slope), plane.Mul(plane.Add(one, plane.Mul(factor, b)), t))
		}
		mean = plane.Add(mean, plane.Sub(plane.Scale(s.Center, r.Exponents[k]), plane.Mul(slope, s.A)))
	}
	return mean
}
