package sketch

import (
	"context"
	"math"
	"math/big"
	"math/cmplx"
	"slices"

	"mpwalsh/algo"
	"mpwalsh/mp"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/unproved/guess"
	"mpwalsh/verify/internal/unproved/wordfloat"
)

type bigComplex = mp.Complex[*big.Float]

// fiber holds the solutions of P(z) = t. Fine is nil where float64 tells them apart.
type fiber struct {
	points Curve
	fine   []bigComplex
}

// fibers solves P(z) = t for one t after another.
type fibers struct {
	ar       mp.Big
	constant bigComplex // P(0)
	// The coefficients of P-t in three forms.
	fine  []bigComplex
	words []wordfloat.Complex
	rough []complex128
}

const (
	// settled is the step at which a point is as good as a picture needs.
	settled = 1e-12
	// crowded is the distance below which float64 does not follow two points.
	crowded = 1e-7
)

func newFibers(ar mp.Big, coefficients []bigComplex) *fibers {
	n := len(coefficients)
	f := &fibers{ar, coefficients[0], make([]bigComplex, n), make([]wordfloat.Complex, n), make([]complex128, n)}
	for k, c := range coefficients {
		f.setCoefficient(k, c)
	}
	return f
}

func (f *fibers) setCoefficient(k int, c bigComplex) {
	f.fine[k], f.words[k], f.rough[k] = c, guess.PointIn(f.ar, wordfloat.Prec(f.ar), c), f.roughly(c)
}

func (f *fibers) roughly(z bigComplex) complex128 {
	return toComplex(guess.PointIn(f.ar, mp.Float64{}, z))
}

// solve keeps the order of the points in start, which may be empty.
func (f *fibers) solve(ctx context.Context, t bigComplex, start fiber) (fiber, error) {
	f.setCoefficient(0, mp.Over(f.ar).Sub(f.constant, t))
	points := slices.Clone(start.points)
	if points == nil {
		coefficients := make([]mp.Complex[float64], len(f.rough))
		for k, c := range f.rough {
			coefficients[k] = mp.Complex[float64]{Re: real(c), Im: imag(c)}
		}
		roots, _ := algo.Roots(ctx, mp.Float64{}, coefficients, nil) // without them, plain starts afresh
		for _, root := range roots {
			points = append(points, toComplex(root))
		}
	}
	if points != nil && f.polish(ctx, points) {
		return fiber{points: points}, nil
	}
	return f.plain(ctx, start)
}

// plain does all its arithmetic at the full precision.
func (f *fibers) plain(ctx context.Context, start fiber) (found fiber, err error) {
	if start.fine == nil {
		for _, z := range start.points {
			start.fine = append(start.fine, bigComplex{Re: f.ar.Float(real(z)), Im: f.ar.Float(imag(z))})
		}
	}
	if words := wordfloat.Prec(f.ar); wordfloat.Serves(f.ar.Prec()) {
		var roots []wordfloat.Complex
		roots, err = algo.Roots(ctx, words, f.words, guess.PointsIn(f.ar, words, start.fine))
		found.fine = guess.PointsIn(words, f.ar, roots)
	} else {
		found.fine, err = algo.Roots(ctx, f.ar, f.fine, start.fine)
	}
	for _, root := range found.fine {
		found.points = append(found.points, f.roughly(root))
	}
	return found, err
}

// polish is the Ehrlich-Aberth iteration on points in float64. It reports whether
// they all settled, and apart.
func (f *fibers) polish(ctx context.Context, points Curve) bool {
	done, ratios := make([]bool, len(points)), make([]complex128, len(points))
	for sweep := range 100 + len(points) {
		err := loop.Each(ctx, len(points), func(i int) error {
			if !done[i] {
				ratios[i] = f.correction(points[i])
			}
			return nil
		})
		if err != nil {
			return false
		}
		for i, z := range points {
			if done[i] {
				continue
			}
			push, nearest := repulsion(points, i)
			step := ratios[i] / (1 - ratios[i]*push)
			if sweep%16 == 15 { // leave any symmetry
				step *= 0.9 + 0.3i
			}
			if !(nearest > crowded) || cmplx.IsNaN(step) || cmplx.IsInf(step) {
				return false
			}
			// The next step would be about the square of this one, over the distance.
			length := cmplx.Abs(ratios[i])
			points[i], done[i] = z-step, length < settled || sweep%16 != 15 && length*length < settled*nearest/float64(len(points))
		}
		if !slices.Contains(done, false) {
			return true
		}
	}
	return false
}

// repulsion returns Σ 1/(z_i-z_k) over k ≠ i, and the least distance.
func repulsion(points Curve, i int) (sum complex128, nearest float64) {
	nearest = math.Inf(1)
	for k, other := range points {
		if k != i {
			d := points[i] - other
			norm := real(d)*real(d) + imag(d)*imag(d)
			sum, nearest = sum+complex(real(d)/norm, -imag(d)/norm), min(nearest, norm)
		}
	}
	return sum, math.Sqrt(nearest)
}

// correction returns Newton's step (P-t)/P′, in float64 unless its rounding errors would show.
func (f *fibers) correction(z complex128) complex128 {
	var value, slope complex128
	size, radius := 0.0, cmplx.Abs(z)
	for _, c := range slices.Backward(f.rough) {
		value, slope = value*z+c, slope*z+value
		size = size*radius + math.Abs(real(c)) + math.Abs(imag(c)) + 0x1p-1000 // for underflow
	}
	if size*0x1p-51 < settled*cmplx.Abs(slope) && !cmplx.IsInf(slope) {
		return value / slope
	}
	p := wordfloat.Prec(f.ar)
	top, bottom := p.Horner(f.words, wordfloat.Complex{Re: p.Float(real(z)), Im: p.Float(imag(z))})
	return toComplex(guess.PointIn(p, mp.Float64{}, mp.Over(p).Quo(top, bottom)))
}
