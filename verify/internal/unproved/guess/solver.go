package guess

import (
	"cmp"
	"context"
	"errors"

	"mpwalsh/verify/internal/proved/analysis"
	"mpwalsh/verify/internal/proved/conformal"
	"mpwalsh/verify/internal/proved/intervals"
	"mpwalsh/verify/internal/proved/kinds"
	"mpwalsh/verify/internal/proved/preimage"
	"mpwalsh/verify/internal/proved/shapes"
	"mpwalsh/verify/internal/proved/shapes/geometry"
	"mpwalsh/verify/internal/proved/shapes/series"
	"mpwalsh/verify/set"
)

// NewSolver analyses a set, and gives it the guide for its kind.
func NewSolver(ctx context.Context, s set.Set) (*conformal.Solver, error) {
	analysed, err := analyse(ctx, s)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	return SolverOf(analysed), nil
}

// analyse is the one place that makes each kind from its description.
func analyse(ctx context.Context, s set.Set) (analysis.Set, error) {
	if p, isPreimage := s.Polynomial(); isPreimage {
		return preimage.Analyse(ctx, p)
	}
	if pairs := s.ExactIntervals(); pairs != nil {
		return intervals.Analyse(ctx, pairs, GapZeros())
	}
	var all []geometry.Shape
	for _, given := range s.Figures() {
		switch f := given.(type) {
		case set.Shape:
			all = append(all, geometry.Shape{Kind: f.Kind, Center: f.Center, Axis: f.Axis, Minor: f.Minor})
		case set.Path:
			all = append(all, geometry.Shape{Kind: f.Kind, Vertices: f.Vertices})
		}
	}
	if all == nil {
		return nil, errors.New("no set was given")
	}
	return shapes.Analyse(ctx, all, &seriesFinder{shapes: all})
}

// SolverOf gives an analysed set the guide for its kind.
func SolverOf(s analysis.Set) *conformal.Solver {
	return kinds.Match(s,
		func(s *preimage.Set) *conformal.Solver { return conformal.OnLine(s, LineGuide(s)) },
		func(s *preimage.Set) *conformal.Solver { return conformal.Counted(s, PlaneGuide(s)) },
		func(s *intervals.Set) *conformal.Solver { return conformal.OnLine(s, LineGuide(s)) },
		func(s *shapes.Set) *conformal.Solver { return conformal.Weighted(s, WeightedGuide(s, s.Series)) })
}

// LineGuide guesses real centers.
func LineGuide(s analysis.LineSet) conformal.LineGuide { return &line{facts: s.Common()} }

// PlaneGuide guesses the centers of a pre-image in the plane.
func PlaneGuide(s analysis.CountedSet) conformal.PlaneGuide { return &planar{set: s} }

// WeightedGuide guesses centers with real exponents, and the map from a series.
func WeightedGuide(s analysis.WeightedSet, series func() series.Series) conformal.WeightedGuide {
	return &weighted{set: s, series: series}
}
