package study

import (
	"context"
	"math/big"
	"slices"

	"mpwalsh/algo"
	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/shapes/series"
	"mpwalsh/verify/internal/unproved/endtoend"
	"mpwalsh/verify/internal/unproved/guess"
)

// roundedShapes prepares a full run.
func roundedShapes[T any](s shapeStages, ar mp.Arithmetic[T]) (endtoend.ShapeData[T], error) {
	return endtoend.FromShapes(ar, s.kind, endtoend.Outlines(s.kind.Set, ar.Prec(), ar.Rat))
}

// shapeForm returns an empty outcome unless a formula needs nothing but the shapes.
func shapeForm[T any](ctx context.Context, s shapeStages, ar mp.Arithmetic[T]) (endtoend.Outcome, error) {
	if endtoend.OneShape.Obstacle(ctx, s.kind.Set) != "" && endtoend.EqualDiscs.Obstacle(ctx, s.kind.Set) != "" {
		return endtoend.Outcome{}, ctx.Err()
	}
	data, err := roundedShapes(s, ar)
	if err != nil {
		return endtoend.Outcome{}, err
	}
	outcome := data.ClosedForm(ar)
	if !s.Error(outcome.Centers()).Finite() {
		err = algo.ErrComponents
	}
	return outcome, err
}

// shapeStages count the series as the way to the critical values.
type shapeStages struct {
	*subject
	kind *endtoend.ShapeKind
}

func (s shapeStages) measure(ctx context.Context, bits int, methods []Method) ([]Row, error) {
	if bits == Float64Bits {
		return measureIn(ctx, s.subject, shapeRun(ctx, s, mp.Float64{}), methods)
	}
	// The kernels that shapes use round their results.
	return measureIn(ctx, s.subject, shapeRun(ctx, s, guess.Tuned(bits)), methods)
}

func shapeRun[T any](ctx context.Context, s shapeStages, ar mp.Arithmetic[T]) run[T] {
	return run[T]{ar, func() (endtoend.Start[T], error) { return roundedShapes(s, ar) },
		func() (endtoend.Outcome, error) { return shapeForm(ctx, s, ar) }}
}

func (s shapeStages) solve(ctx context.Context, round func(*big.Rat) *big.Float, low, high mp.Big) (endtoend.Outcome, error) {
	return s.centers(ctx, endtoend.Outlines(s.kind.Set, high.Prec(), round), low, high)
}

func (s shapeStages) centers(ctx context.Context, shapes []endtoend.Given[*big.Float], low, high mp.Big) (endtoend.Outcome, error) {
	bits := min(low.Prec(), high.Prec()-s.Lemniscate.Slack-28) // the series is costly, and needs none of those for crowded centers
	if low == high {
		bits += s.crowdedBits()
	}
	data, err := endtoend.FromShapes(high, s.kind, shapes)
	if err != nil {
		return endtoend.Outcome{}, err
	}
	slits, err := data.Slits(ctx, guess.Tuned(bits))
	if err != nil {
		return endtoend.Outcome{}, err
	}
	return slits.Run(ctx, guess.Tuned(high.Prec()), endtoend.Newton)
}

// responses takes the center and the size of each shape for the inputs, or every other vertex of a path. Past four shapes it
// moves every fourth together, which can only lower the estimate.
func (s shapeStages) responses(ctx context.Context) ([][]*big.Float, error) {
	const p = ball.Prec(0)
	stepBits := max(16, s.gapBits()+8) + max(0, s.Size.Log2()-s.kind.Set.Scale)
	ar := mp.Big(stepBits + s.Lemniscate.Slack + 44)
	plane, exact := mp.Over(ar), endtoend.Outlines(s.kind.Set, ar.Prec(), ar.Rat)
	move := func(z *mp.Complex[*big.Float]) { *z = plane.Add(*z, plane.Ldexp(*z, -stepBits)) }
	responses := make([][]*big.Float, 2*min(len(exact), 4))
	for group := range responses {
		shapes := slices.Clone(exact)
		for k := group / 2; k < len(shapes); k += len(responses) / 2 {
			if shapes[k].Vertices = slices.Clone(shapes[k].Vertices); shapes[k].Vertices != nil {
				for j := group % 2; j < len(shapes[k].Vertices); j += 2 {
					move(&shapes[k].Vertices[j])
				}
			} else if group%2 == 0 {
				move(&shapes[k].Center)
			} else {
				move(&shapes[k].A)
				move(&shapes[k].B)
			}
		}
		outcome, err := s.centers(ctx, shapes, ar, ar)
		if err != nil {
			return nil, err
		}
		for k, center := range outcome.Centers() {
			change := endtoend.Distance(center, p.Complex().Mid(s.Centers[k]), ball.Pow2(-stepBits))
			responses[group] = append(responses[group], change.Big())
		}
	}
	return responses, nil
}

// gapBits is about -log2 of the least gap in the normal form. A longer step would close it.
func (s shapeStages) gapBits() (bits int) {
	outlines := s.kind.Set.Outlines(128)
	for k, own := range outlines {
		bits = max(bits, -own.Waist().Log2())
		for _, other := range outlines[:k] {
			if gap, _ := series.Gap(own, other); gap.Sign() > 0 {
				bits = max(bits, -gap.Log2())
			}
		}
	}
	return bits
}

// crowdedBits is about -log2 of the least distance between two prevertices.
func (s shapeStages) crowdedBits() (bits int) {
	for _, o := range s.kind.Set.Outlines(128) {
		for j := 2; o.Map != nil && j < len(o.Map.Points); j++ {
			bits = max(bits, -ball.Prec(64).Complex().Abs(ball.Prec(64).Complex().Sub(o.Map.Points[j], o.Map.Points[j-1])).Log2())
		}
	}
	return bits
}
