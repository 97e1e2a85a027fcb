package study

import (
	"context"
	"math/big"
	"slices"

	"mpwalsh/algo"
	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/green"
	"mpwalsh/verify/internal/guess"
	"mpwalsh/verify/internal/trial"
)

// roundedShapes prepares a full run, which must see the critical points for itself.
func roundedShapes[T any](s *subject, ar mp.Arithmetic[T]) (trial.ShapeData[T], error) {
	data, err := trial.FromShapes(ar, s.Reference, trial.Outlines(s.shape, ar.Prec(), ar.Rat))
	data.Search = true
	return data, err
}

// shapeForm returns an empty outcome unless a formula needs nothing but the shapes.
func shapeForm[T any](ctx context.Context, s *subject, ar mp.Arithmetic[T]) (trial.Outcome, error) {
	if trial.OneShape.Obstacle(ctx, s.shape) != "" && trial.EqualDiscs.Obstacle(ctx, s.shape) != "" {
		return trial.Outcome{}, ctx.Err()
	}
	data, err := roundedShapes(s, ar)
	if err != nil {
		return trial.Outcome{}, err
	}
	outcome := data.ClosedForm(ar)
	if !s.Error(outcome.Centers()).Finite() {
		err = algo.ErrComponents
	}
	return outcome, err
}

// shapeStages count the series as the way to the critical values.
type shapeStages struct{ *subject }

func (s shapeStages) solve(ctx context.Context, round func(*big.Rat) *big.Float, low, high mp.Big) (trial.Outcome, error) {
	return s.centers(ctx, trial.Outlines(s.shape, high.Prec(), round), low, high)
}

func (s shapeStages) centers(ctx context.Context, shapes []green.Shape[*big.Float], low, high mp.Big) (trial.Outcome, error) {
	data, err := trial.FromShapes(high, s.Reference, shapes)
	if err != nil {
		return trial.Outcome{}, err
	}
	// The series is costly, and needs none of the bits that high has for crowded centers.
	slits, err := data.Slits(ctx, guess.Tuned(min(low.Prec(), high.Prec()-s.Lemniscate.Slack-28)))
	if err != nil {
		return trial.Outcome{}, err
	}
	return slits.Run(ctx, guess.Tuned(high.Prec()), trial.Newton)
}

// responses takes the center and the size of each shape for the inputs. Past four shapes it
// moves every fourth together, which can only lower the estimate.
func (s shapeStages) responses(ctx context.Context) ([][]*big.Float, error) {
	const p = ball.Prec(0)
	stepBits := 16 + max(0, s.Size.Log2()-s.shape.Scale)
	ar := mp.Big(stepBits + s.Lemniscate.Slack + 44)
	plane, exact := mp.Over(ar), trial.Outlines(s.shape, ar.Prec(), ar.Rat)
	move := func(z *mp.Complex[*big.Float]) { *z = plane.Add(*z, plane.Ldexp(*z, -stepBits)) }
	responses := make([][]*big.Float, 2*min(len(exact), 4))
	for group := range responses {
		shapes := slices.Clone(exact)
		for k := group / 2; k < len(shapes); k += len(responses) / 2 {
			if group%2 == 0 {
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
			change := trial.Distance(center, p.Complex().Mid(s.Centers[k]), ball.Pow2(-stepBits))
			responses[group] = append(responses[group], change.Big())
		}
	}
	return responses, nil
}
