package conformal

import (
	"context"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/analysis"
	"mpwalsh/verify/proof"
)

// line is the geometry of components that are each symmetric about the real line.
type line struct {
	set   analysis.LineSet
	guide LineGuide

	// The last solution, and the guesses of its saddles.
	system           analysis.System
	centers, guesses []ball.Ball
}

func (g *line) solve(ctx context.Context, hint []ball.Complex, bits int) (l *Lemniscate, err error) {
	if g.system, err = g.set.System(ctx, bits); err != nil {
		return nil, err
	}
	loop.Report(ctx, loop.Progress{Stage: "solving for the centers"})
	if g.centers, g.guesses, err = g.guide.Centers(ctx, g.system, hint, bits); err != nil {
		return nil, err
	}
	crowding := 0
	for k := 1; k < len(g.centers); k++ {
		_, exp := ball.Prec(8).Sub(g.centers[k], g.centers[k-1]).Frexp()
		crowding = max(crowding, -exp)
	}
	if missing := crowding + 32 - bits; missing > 0 { // one radius serves all centers
		return nil, loop.More(missing+32, "two centers are too close to prove apart")
	}
	loop.Report(ctx, loop.Progress{Stage: "proving the centers"})
	l = &Lemniscate{Prec: ball.Prec(bits + crowding + 8), Capacity: g.system.Capacity, Exponents: g.system.Exponents, Counts: g.system.Counts, Slack: crowding}
	if g.centers, err = proof.Centers(ctx, l.Prec, g.system.Problem, g.centers, g.guesses); err != nil {
		return nil, err
	}
	l.Centers = g.points(g.centers)
	if len(l.Centers) == 1 && !g.set.Common().OffCenter { // it is the mean, which is the origin
		l.Centers[0].FixedRe = true
	}
	return l, nil
}

// points marks the middle one of increasing reals as fixed, if the set is mirrored.
func (g *line) points(xs []ball.Ball) []Point {
	points := make([]Point, len(xs))
	for k, x := range xs {
		points[k] = Point{ball.Complex{Re: x}, g.set.Common().Symmetry.Vertical && 2*k+1 == len(xs), true}
	}
	return points
}

// saddlePairs encloses the z_j and the w_j.
func (g *line) saddlePairs(ctx context.Context, l *Lemniscate, bits int) (critical, saddles []ball.Ball, err error) {
	if critical, err = g.set.Critical(ctx, bits); err != nil {
		return nil, nil, err
	}
	// The guesses have half the digits, and Newton steps give the rest.
	p, guesses := l.Prec, make([]ball.Ball, len(g.guesses))
	sums := p.Cauchy(g.centers, l.Exponents)
	err = loop.Each(ctx, len(guesses), func(j int) error {
		guesses[j] = g.guesses[j]
		for range 2 {
			guesses[j] = p.Add(guesses[j], p.Quo(sums(guesses[j]))).Mid()
		}
		return nil
	})
	if err == nil {
		saddles, err = proof.Saddles(ctx, p, l.Exponents, g.centers, guesses)
	}
	return critical, saddles, err
}

func (*line) locate() bool { return true }

func (g *line) saddles(ctx context.Context, l *Lemniscate, bits int) ([]Saddle, error) {
	critical, images, err := g.saddlePairs(ctx, l, bits)
	if err != nil {
		return nil, err
	}
	saddles, zs, ws := make([]Saddle, len(critical)), g.points(critical), g.points(images)
	for j := range saddles {
		saddles[j] = Saddle{zs[j], ws[j], 1}
	}
	return saddles, nil
}
