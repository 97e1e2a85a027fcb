package conformal

import (
	"cmp"
	"context"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/green"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/proof"
)

func (g *line) chart(ctx context.Context, l *Lemniscate, bits int) (*Chart, error) {
	p := ball.Prec(bits + l.Slack + 8)
	m := proof.Map{Prec: p, Levels: g.system.WithLevels(p).Levels, LogCapacity: p.Log(l.Capacity)}
	var err error
	if m.From.Potential, err = g.set.Potential(ctx, bits); err != nil {
		return nil, err
	}
	if m.From.Edges, err = g.set.Endpoints(ctx, bits); err != nil {
		return nil, err
	}
	if m.From.Saddles, m.To.Saddles, err = g.saddlePairs(ctx, l, bits); err != nil {
		return nil, err
	}
	m.To.Potential = green.Lemniscate[ball.Ball]{Arithmetic: p, Centers: p.Complex().Reals(g.centers), Exponents: l.Exponents}
	for _, center := range g.centers {
		m.To.Edges = append(m.To.Edges, center, center)
	}
	images, err := g.guide.Images(ctx, m)
	return &Chart{Lemniscate: l, Prec: p, Edges: m.From.Edges, Images: images, image: lineMap{m, images}.image}, err
}

// lineMap works in the upper half-plane and on the real line.
type lineMap struct {
	proof.Map
	images Images
}

func (m lineMap) image(ctx context.Context, x Point, inverse bool, bits int) (image ball.Complex, level ball.Ball, err error) {
	if !x.FixedIm && x.Im.Sign() == 0 {
		return image, level, loop.More(0, "the point cannot be told from the real line")
	}
	if x.Im.Sign() < 0 {
		x.Im = x.Im.Neg()
		image, level, err = m.image(ctx, x, inverse, bits)
		return m.Prec.Complex().Conj(image), level, err
	}
	if inverse {
		m.From, m.To = m.To, m.From
	}
	e := evaluation{Map: m.Map, x: x, bits: bits}
	if x.FixedIm {
		e.target.Re = e.From.Level(ctx, x.Re)
	} else {
		e.target = e.From.Value(ctx, x.Complex)
	}
	if level = e.Prec.Sub(e.target.Re, e.LogCapacity); level.Sign() <= 0 {
		return image, level, cmp.Or(ctx.Err(), loop.More(0, "the point cannot be told from the boundary"))
	}
	if x.FixedRe && x.FixedIm {
		return image, level, nil
	}
	err = guessAtRisingPrecisions(e.Prec, func(guessBits int) error {
		guess, err := m.images.Guess(ctx, x.Complex, inverse, guessBits)
		if err == nil {
			image, err = e.improve(ctx, guess, guessBits)
		}
		return err
	})
	return image, level, err
}

// evaluation is the work for one point at one precision.
type evaluation struct {
	proof.Map
	x      Point
	target ball.Complex
	bits   int
}

// improve repeats the proved Newton step while it doubles the digits.
func (e evaluation) improve(ctx context.Context, best ball.Complex, guessBits int) (_ ball.Complex, err error) {
	bestExp := 0
	for step := range 32 {
		next := ball.Complex{}
		if e.x.FixedIm {
			next.Re, err = e.On(ctx, e.x.Re, e.target.Re, best.Re)
		} else {
			next, err = e.Off(ctx, e.target, best)
		}
		if ctx.Err() != nil {
			return best, ctx.Err()
		}
		radiusExp := next.Re.Rad().Log2()
		switch {
		case err != nil && step == 0:
			return best, err
		case err != nil || step > 0 && radiusExp > bestExp-8:
			return best, nil //nolint:nilerr // the last step's enclosure stands
		case e.x.FixedIm && e.isBracket(next.Re) && guessBits < e.Prec.Prec() && radiusExp > -e.bits/2+16:
			return best, loop.More(0, "the guess is too near a saddle")
		}
		if best, bestExp = next, radiusExp; radiusExp < max(next.Re.Log2(), next.Im.Log2())-e.bits+12 {
			break
		}
	}
	return best, nil
}

// isBracket reports whether an enclosure holds a saddle, so that it did not come
// from a Newton step.
func (e evaluation) isBracket(image ball.Ball) bool {
	for _, saddle := range e.To.Saddles {
		if image.Overlaps(saddle) {
			return true
		}
	}
	return false
}
