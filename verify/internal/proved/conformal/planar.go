package conformal

import (
	"context"
	"errors"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/analysis"
	"mpwalsh/verify/internal/proved/plane"
)

// planar is the geometry of centers anywhere in the plane.
type planar struct {
	facts     *analysis.Facts
	guide     CenterGuide
	equations equations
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
	last, known := g.walsh, Lemniscate{Prec: l.Prec, Slack: slack}
	if g.walsh, err = g.equations.prove(ctx, bits, guess, last, &known); err != nil {
		if g.walsh = (plane.Lemniscate{}); errors.Is(err, plane.ErrNotWalsh) {
			g.guide.Reject()
		}
		return nil, err
	}
	l.Prec, l.Capacity = known.Prec, known.Capacity
	centers, err := arrange(g.facts.Symmetry, g.walsh.Centers)
	if err != nil {
		g.order = nil
		return nil, err
	}
	if g.equations.isCentered() {
		centers.useMean()
	}
	if g.order == nil || !last.Contains(g.walsh) {
		if g.order, err = centers.order(l.Capacity); err != nil {
			return nil, err
		}
	}
	for _, k := range g.order {
		if l.Centers, l.Exponents = append(l.Centers, centers.points[k]), append(l.Exponents, known.Exponents[k]); known.Counts != nil {
			l.Counts = append(l.Counts, known.Counts[k])
		}
	}
	return l, nil
}

func (g *planar) locate() bool { return g.equations.locate() }

func (g *planar) saddles(ctx context.Context, l *Lemniscate, bits int) ([]Saddle, error) {
	if len(g.walsh.Saddles) == 0 {
		return nil, nil
	}
	roots, err := g.equations.critical(ctx, bits)
	if err != nil {
		return nil, err
	}
	critical, err := arrange(g.facts.Symmetry, roots)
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
	m, err := g.equations.chart(ctx, ball.Prec(bits+l.Slack+8), g.walsh)
	return &Chart{Lemniscate: l, Prec: m.prec, Images: m.images, image: m.image}, err
}

// argument is a point that is proved to lie in the map's domain.
type argument interface {
	NearSaddle(exp int) (image ball.Complex, ok bool)
	Image(ctx context.Context, guess ball.Complex) (ball.Complex, error)
}

type planeMap struct {
	prec   ball.Prec
	images Images
	// at also returns the Green's function.
	at func(x ball.Complex, inverse bool) (argument, ball.Ball, error)
}

func (m planeMap) image(ctx context.Context, x Point, inverse bool, bits int) (image ball.Complex, level ball.Ball, err error) {
	point, green, err := m.at(x.Complex, inverse)
	if err != nil || x.FixedRe && x.FixedIm {
		return image, green, err
	}
	if image, ok := point.NearSaddle(16 - bits); ok {
		return image, green, nil
	}
	err = guessAtRisingPrecisions(m.prec, func(guessBits int) error {
		guess, err := m.images.Guess(ctx, x.Complex, inverse, guessBits)
		if err == nil {
			image, err = point.Image(ctx, guess)
		}
		return err
	})
	return image, green, err
}
