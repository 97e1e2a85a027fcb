package enclose

import (
	"context"
	"errors"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/plane"
	"mpwalsh/verify/internal/shape"
)

// planar is the geometry of centers anywhere in the plane.
type planar struct {
	shape *shape.Shape
	guide PlaneGuide
	// walsh is the last solution that was proved to be Walsh's, in the guide's order.
	walsh plane.Lemniscate
	order []int // of its centers, once decided
}

func (g *planar) solve(ctx context.Context, _ []ball.Complex, bits int) (*Lemniscate, error) {
	loop.Report(ctx, loop.Progress{Stage: "solving for the centers"})
	guess, slack, err := g.guide.Lemniscate(ctx, bits)
	if err != nil {
		return nil, err
	}
	l := &Lemniscate{Prec: ball.Prec(bits + slack + 8), Slack: slack}
	if l.Capacity, err = g.prove(ctx, l.Prec, guess); err != nil {
		return nil, err
	}
	centers, err := arrange(g.shape.Symmetry, g.walsh.Centers)
	if err != nil {
		return nil, err
	}
	centers.useMean()
	if g.order == nil {
		if g.order, err = centers.order(l.Capacity); err != nil {
			return nil, err
		}
	}
	for _, k := range g.order {
		count := g.walsh.Centers[k].Multiplicity
		l.Centers, l.Counts = append(l.Centers, centers.points[k]), append(l.Counts, count)
		l.Exponents = append(l.Exponents, l.Prec.Quo(l.Prec.Int(count), l.Prec.Int(g.shape.Poly.Degree())))
	}
	return l, nil
}

// prove sets walsh, and returns the capacity.
func (g *planar) prove(ctx context.Context, p ball.Prec, guess plane.Lemniscate) (capacity ball.Ball, err error) {
	levels, capacity, err := g.shape.Plane.Levels(ctx, int(p))
	if err != nil {
		return capacity, err
	}
	heights, degree := make([]ball.Complex, len(levels)), 0
	for j, level := range levels {
		heights[j] = level.Height
	}
	for _, center := range guess.Centers {
		degree += center.Multiplicity
	}
	if degree != g.shape.Poly.Degree() || len(guess.Centers) != g.shape.Components {
		return capacity, errors.New("the guess needs a center for each component, and as many zeros as P")
	}
	loop.Report(ctx, loop.Progress{Stage: "proving the centers"})
	solution, err := plane.Enclose(ctx, p, heights, guess)
	if err != nil {
		return capacity, err
	}
	// The rays were followed for every solution within the earlier balls.
	if !g.walsh.Contains(solution) {
		loop.Report(ctx, loop.Progress{Stage: "following the rays"})
		g.order = nil
		if err = plane.Identify(ctx, p, func(bits int) (plane.Preimage, error) {
			field, err := g.shape.Plane.Field(ctx, bits)
			return field.Preimage, err
		}, solution); errors.Is(err, plane.ErrNotWalsh) {
			g.guide.Reject()
		}
	}
	if g.walsh = solution; err != nil {
		g.walsh = plane.Lemniscate{}
	}
	return capacity, err
}

func (g *planar) saddles(ctx context.Context, l *Lemniscate, bits int) ([]Saddle, error) {
	if len(g.walsh.Saddles) == 0 {
		return nil, nil
	}
	field, err := g.shape.Plane.Field(ctx, bits)
	if err != nil {
		return nil, err
	}
	critical, err := arrange(g.shape.Symmetry, field.Critical[:len(field.Levels)])
	if err != nil {
		return nil, err
	}
	order, err := critical.order(l.Capacity)
	saddles := make([]Saddle, len(order))
	for i, j := range order {
		// Φ shares the symmetries of the set. Two equal weights have their saddle at the mean.
		z, w := critical.points[j], g.walsh.Saddles[j]
		balanced := len(l.Counts) == 2 && l.Counts[0] == l.Counts[1]
		saddles[i] = Saddle{z, Point{w.At, z.FixedRe || balanced, z.FixedIm || balanced}, w.Multiplicity}
	}
	return saddles, err
}

func (g *planar) chart(ctx context.Context, l *Lemniscate, bits int) (*Chart, error) {
	p := ball.Prec(bits + l.Slack + 8)
	field, err := g.shape.Plane.Field(ctx, int(p))
	if err != nil {
		return nil, err
	}
	m, err := plane.NewMap(p, field.Preimage, g.walsh)
	if err != nil {
		return nil, err
	}
	images, err := g.guide.Images(m)
	return &Chart{Lemniscate: l, Prec: p, Images: images, image: planeMap{m, images}.image}, err
}

type planeMap struct {
	*plane.Map
	images Images
}

func (m planeMap) image(ctx context.Context, x Point, inverse bool, bits int) (image ball.Complex, level ball.Ball, err error) {
	point, err := m.At(x.Complex, inverse)
	if err != nil || x.FixedRe && x.FixedIm {
		return image, point.Green, err
	}
	if image, ok := point.NearSaddle(16 - bits); ok {
		return image, point.Green, nil
	}
	err = guessAtRisingPrecisions(m.Prec, func(guessBits int) error {
		guess, err := m.images.Guess(ctx, x.Complex, inverse, guessBits)
		if err == nil {
			image, err = point.Image(ctx, guess)
		}
		return err
	})
	return image, point.Green, err
}
