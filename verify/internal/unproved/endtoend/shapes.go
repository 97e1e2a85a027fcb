package endtoend

import (
	"context"
	"fmt"
	"math"
	"math/big"

	"mpwalsh/algo"
	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/green"
	"mpwalsh/verify/internal/proved/plane"
	"mpwalsh/verify/internal/proved/shapes"
	"mpwalsh/verify/internal/unproved/fit"
	"mpwalsh/verify/internal/unproved/guess"
)

// Given is a shape as a program is given it. A path has its vertices, and its Center is one of its points.
type Given[T any] struct {
	green.Shape[T]
	Vertices []mp.Complex[T]
}

// Outlines rounds the numbers of each shape, in the set's own coordinate, by a function that keeps at most that many bits.
func Outlines[T any](s *shapes.Set, bits int, round func(*big.Rat) T) (all []Given[T]) {
	p := ball.Prec(bits + 64)
	part := func(x ball.Ball) T {
		if x.Sign() == 0 || x.Big() == nil {
			return round(new(big.Rat))
		}
		mid, _ := x.Big().Rat(nil)
		return round(mid)
	}
	point := func(z ball.Complex) mp.Complex[T] { return mp.Complex[T]{Re: part(z.Re), Im: part(z.Im)} }
	for k, o := range s.Outlines(int(p)) {
		given := Given[T]{Shape: green.Shape[T]{Center: point(s.Actual(p, o.Center)), A: point(p.Complex().Ldexp(o.A, s.Scale)), B: point(p.Complex().Ldexp(o.B, s.Scale))}}
		if s.Shapes[k].IsPath() {
			given.Center = point(s.Center(k).Ball(p))
		}
		for _, vertex := range s.Shapes[k].Vertices {
			given.Vertices = append(given.Vertices, point(vertex.Ball(p)))
		}
		all = append(all, given)
	}
	return all
}

// ShapeData is what the series starts from.
type ShapeData[T any] struct {
	frame[T]
	shapes []green.Shape[T]
	paths  []givenPath[T] // for each shape
	proved plane.Weighted
}

// FromShapes prepares shapes near those of the reference. A run takes from the reference
// the rough critical points with their multiplicities, and the sheets of the rays.
func FromShapes[T any](ar mp.Arithmetic[T], k *ShapeKind, outlines []Given[T]) (ShapeData[T], error) {
	d, plane, scale := ShapeData[T]{frame: frameOf(ar, k.reference), proved: k.series}, mp.Over(ar), k.Set.Scale
	for i, s := range outlines {
		center := plane.Ldexp(plane.Sub(s.Center, d.origin), -scale)
		if !plane.Finite(center) || !plane.Finite(s.A) || !plane.Finite(s.B) {
			return d, algo.ErrOverflow
		}
		d.shapes = append(d.shapes, green.Shape[T]{Center: center, A: plane.Ldexp(s.A, -scale), B: plane.Ldexp(s.B, -scale)})
		path := givenPath[T]{kind: k.Set.Shapes[i].Kind}
		for _, vertex := range s.Vertices {
			path.vertices = append(path.vertices, plane.Ldexp(plane.Sub(vertex, s.Center), -scale))
		}
		d.paths = append(d.paths, path)
	}
	return d, nil
}

// Run solves for the series, and then for the centers. There is no other method.
func (d ShapeData[T]) Run(ctx context.Context, ar mp.Arithmetic[T], _ Method) (Outcome, error) {
	var lemniscate algo.PlaneResult[T]
	series, slits, err := d.solve(ctx, ar)
	if err == nil {
		_, lemniscate, err = slits.Solve(ctx, ar)
	}
	if err != nil {
		return Outcome{}, asBreakdown(ctx, err)
	}
	outcome := d.outcome(ar, lemniscate)
	outcome.Capacity = ball.Prec(0).FromBig(ar.ToBig(ar.Exp(series.LogCapacity))).Ldexp(d.reference.Solver.Scale)
	outcome.Exponents = mp.Convert(ar, ball.Prec(0), series.Exponents)
	return outcome, nil
}

// solve finds the series, and the problem that it leaves for the centers. Of the proved data it takes only
// the rays, and the critical points as starting values. In a neck W is all but constant, so any point there serves.
func (d ShapeData[T]) solve(ctx context.Context, ar mp.Arithmetic[T]) (series fit.Result[T], slits algo.Slits[T], err error) {
	if series, err = d.mapped(ctx, ar); err != nil {
		return series, slits, err
	}
	if series, err = fit.Solve(ctx, ar, series, 0); err != nil {
		return series, slits, err
	}
	plane, all := mp.Over(ar), series.Series(ar)
	potential, points := fit.PotentialIn(ar, all, series.Accuracy), guess.PointsIn(ball.Prec(0), ar, d.proved.Near)
	polished, err := potential.PolishCritical(ctx, ar, points[:len(d.proved.Critical)])
	if err != nil {
		return series, slits, err
	}
	for j, root := range d.proved.Critical {
		if root.Multiplicity == 1 { // symmetry fixes the others
			points[j] = polished[j]
		}
	}
	slits = algo.Slits[T]{Exponents: series.Exponents, Mean: series.Mean(ar), Tilt: d.proved.Tilt, Sheets: d.proved.Sheets}
	for j, point := range points {
		level := potential.At(point).Rest
		for k, s := range series.Shapes {
			log := plane.Log(plane.Sub(point, s.Center))
			sheets := math.Round((float64(d.proved.Bearings[j][k])+0.5)/4 - mp.ToFloat64(ar, log.Im)/(2*math.Pi))
			log.Im = ar.Add(log.Im, ar.Mul(ar.Float(2*sheets), ar.Pi()))
			level = plane.Add(level, plane.Scale(log, slits.Exponents[k]))
		}
		slits.Levels = append(slits.Levels, level)
	}
	return series, slits, nil
}

// Slits solves for the series alone, and returns the problem that it leaves.
func (d ShapeData[T]) Slits(ctx context.Context, ar mp.Arithmetic[T]) (Start[T], error) {
	_, slits, err := d.solve(ctx, ar)
	if err != nil {
		return nil, asBreakdown(ctx, err)
	}
	return slitData[T]{d.frame, slits}, nil
}

// slitData is what the path to the centers of shapes starts from.
type slitData[T any] struct {
	frame[T]
	slits algo.Slits[T]
}

func (d slitData[T]) Run(ctx context.Context, ar mp.Arithmetic[T], _ Method) (Outcome, error) {
	_, result, err := d.slits.Solve(ctx, ar)
	return d.outcome(ar, result), asBreakdown(ctx, err)
}

// asBreakdown counts shapes that are too close for a precision as a failure of the method.
func asBreakdown(ctx context.Context, err error) error {
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case err == nil || IsBreakdown(err):
		return err
	}
	return fmt.Errorf("%w: %v", algo.ErrDiverged, err) //nolint:errorlint // a request for more bits must not pass
}

// SeriesErrors bounds the relative error of a run's capacity, and the largest in an exponent.
func (k *ShapeKind) SeriesErrors(o Outcome) (capacity, exponents ball.Ball) {
	truth := k.reference.Capacity()
	errs := make([]ball.Ball, len(o.Exponents))
	for i, m := range o.Exponents {
		errs[i] = rough.Sub(m, k.series.Exponents[i]).AbsUpper()
	}
	return rough.Quo(rough.Sub(o.Capacity, truth), truth).AbsUpper(), mp.MaxAbs(rough, errs...)
}
