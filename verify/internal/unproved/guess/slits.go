package guess

import (
	"context"
	"math"

	"mpwalsh/algo"
	"mpwalsh/mp"
	"mpwalsh/mp/green"
	"mpwalsh/verify/internal/proved/plane"
)

// SlitsOfShapes solves for the series of shapes in normal form, and returns the problem that it
// leaves for the centers. It does all its arithmetic in ar. Of the proved data it takes only the
// rays, and the critical points as starting values.
func SlitsOfShapes[T any](ctx context.Context, ar mp.Arithmetic[T], data plane.Weighted, shapes []green.Shape[T]) (series algo.ShapeResult[T], slits algo.Slits[T], err error) {
	if series, err = algo.SolveShapes(ctx, ar, algo.ShapeResult[T]{Series: green.Series[T]{Shapes: shapes}}, 0); err != nil {
		return series, slits, err
	}
	critical, err := series.PolishCritical(ctx, ar, pointsOf(ar, data.Critical))
	if err != nil {
		return series, slits, err
	}
	evaluator, err := series.In(ar)
	if err != nil {
		return series, slits, err
	}
	plane := mp.Over(ar)
	slits = algo.Slits[T]{Exponents: series.Exponents, Mean: series.Mean(ar), Tilt: data.Tilt, Sheets: data.Sheets}
	for j, root := range data.Critical {
		if root.Multiplicity > 1 { // which symmetry fixes
			critical[j] = PointIn(exact, ar, root.At)
		}
		level := evaluator.At(critical[j]).Rest
		for k, s := range shapes {
			log := plane.Log(plane.Sub(critical[j], s.Center))
			sheets := math.Round((float64(data.Bearings[j][k])+0.5)/4 - mp.ToFloat64(ar, log.Im)/(2*math.Pi))
			log.Im = ar.Add(log.Im, ar.Mul(ar.Float(2*sheets), ar.Pi()))
			level = plane.Add(level, plane.Scale(log, slits.Exponents[k]))
		}
		slits.Levels = append(slits.Levels, level)
	}
	return series, slits, nil
}
