package conformal

import (
	"context"
	"errors"
	"reflect"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/analysis"
	"mpwalsh/verify/internal/proved/plane"
	"mpwalsh/verify/internal/proved/plane/ray"
)

// equations is what differs in the plane between whole counts and real exponents.
type equations interface {
	// prove encloses Walsh's lemniscate near a guess. It sets all of l but the centers, in the
	// guess's order. The last solution that it returned may save it work.
	prove(ctx context.Context, bits int, guess, last plane.Lemniscate, l *Lemniscate) (plane.Lemniscate, error)
	// critical encloses the distinct critical points but those in necks, in the order of the saddles.
	critical(ctx context.Context, bits int) ([]ray.Root, error)
	chart(ctx context.Context, p ball.Prec, walsh plane.Lemniscate) (planeMap, error)
	// locate is that of a geometry.
	locate() bool
	// isCentered reports whether the mean of the centers is exactly the origin.
	isCentered() bool
}

// counted is the equations of a pre-image.
type counted struct {
	analysis.CountedSet
	guide PlaneGuide
}

func (e counted) prove(ctx context.Context, _ int, guess, last plane.Lemniscate, l *Lemniscate) (solution plane.Lemniscate, err error) {
	var levels []plane.Level
	if levels, l.Capacity, err = e.Levels(ctx, int(l.Prec)); err != nil {
		return solution, err
	}
	isStar := len(levels) == 1 && e.Common().Components == e.Degree()
	if isStar {
		if guess, err = plane.Star(l.Prec, levels[0].Height, e.Degree()); err != nil {
			return solution, err
		}
	}
	heights, degree := make([]ball.Complex, len(levels)), 0
	for j, level := range levels {
		heights[j] = level.Height
	}
	for _, center := range guess.Centers {
		degree, l.Counts = degree+center.Multiplicity, append(l.Counts, center.Multiplicity)
		l.Exponents = append(l.Exponents, l.Prec.Quo(l.Prec.Int(center.Multiplicity), l.Prec.Int(e.Degree())))
	}
	if degree != e.Degree() || len(guess.Centers) != e.Common().Components {
		return solution, errors.New("the guess needs a center for each component, and as many zeros as P")
	}
	if isStar {
		return guess, nil
	}
	loop.Report(ctx, loop.Progress{Stage: "proving the centers"})
	// The rays were followed for every solution within the earlier balls.
	if solution, err = plane.Enclose(ctx, l.Prec, heights, guess); err != nil || last.Contains(solution) {
		return solution, err
	}
	loop.Report(ctx, loop.Progress{Stage: "following the rays"})
	return solution, plane.Identify(ctx, l.Prec, func(bits int) (plane.Preimage, error) {
		field, err := e.Field(ctx, bits)
		return field.Preimage, err
	}, solution)
}

func (counted) locate() bool { return true }

func (counted) isCentered() bool { return true }

func (e counted) critical(ctx context.Context, bits int) ([]ray.Root, error) {
	field, err := e.Field(ctx, bits)
	if err != nil {
		return nil, err
	}
	return field.Critical[:len(field.Levels)], nil
}

func (e counted) chart(ctx context.Context, p ball.Prec, walsh plane.Lemniscate) (planeMap, error) {
	field, err := e.Field(ctx, int(p))
	if err != nil {
		return planeMap{}, err
	}
	m, err := plane.NewMap(p, field.Preimage, walsh)
	if err != nil {
		return planeMap{}, err
	}
	images, err := e.guide.Images(m)
	return planeMap{p, images, func(x ball.Complex, inverse bool) (argument, ball.Ball, error) {
		point, err := m.At(x, inverse)
		return point, point.Green, err
	}}, err
}

// weighted is the equations of shapes.
type weighted struct {
	source analysis.WeightedSet
	guide  WeightedGuide
	// data is what the last solution was proved for. Later data may order the critical points otherwise.
	data plane.Weighted
}

// weightedGuard is the precision beyond that of the data, for the distances between the centers.
const weightedGuard = 32

func (e *weighted) prove(ctx context.Context, bits int, guess, last plane.Lemniscate, l *Lemniscate) (solution plane.Lemniscate, err error) {
	earlier := e.data
	if e.data, err = e.source.Data(ctx, bits+l.Slack); err != nil {
		return solution, err
	}
	l.Prec += weightedGuard
	l.Capacity, l.Exponents = l.Prec.Exp(e.data.LogCapacity), e.data.Exponents
	loop.Report(ctx, loop.Progress{Stage: "proving the centers"})
	if solution, err = e.data.Enclose(ctx, l.Prec, guess); err != nil {
		return solution, err
	}
	// The rays were followed for every solution within the earlier balls.
	if last.Contains(solution) && reflect.DeepEqual([]any{last.Bearings, earlier.Sheets, earlier.Tilt}, []any{solution.Bearings, e.data.Sheets, e.data.Tilt}) {
		return solution, nil
	}
	loop.Report(ctx, loop.Progress{Stage: "following the rays"})
	return solution, e.data.Identify(ctx, l.Prec, solution)
}

func (*weighted) isCentered() bool { return false }

func (e *weighted) critical(context.Context, int) ([]ray.Root, error) { return e.data.Critical, nil }

func (e *weighted) locate() bool {
	e.source.Locate()
	return len(e.data.Critical) == len(e.data.Levels)
}

func (e *weighted) chart(_ context.Context, p ball.Prec, walsh plane.Lemniscate) (planeMap, error) {
	m, err := plane.NewWeightedMap(p+weightedGuard, e.data, walsh)
	if err != nil {
		return planeMap{}, err
	}
	images, err := e.guide.Images(m)
	return planeMap{p, images, func(x ball.Complex, inverse bool) (argument, ball.Ball, error) {
		point, err := m.At(x, inverse)
		// A ray from near the boundary is long, and not worth following while g has few digits.
		if lacking := min(p.Prec()/3, 192) - point.Green.Accuracy(); err == nil && point.Green.Log2() < -24 && lacking > 0 {
			err = loop.More(lacking+32, "the point is too near the boundary")
		}
		return point, point.Green, err
	}}, err
}
