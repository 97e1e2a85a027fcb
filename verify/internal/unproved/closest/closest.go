// Package closest estimates the distances between shapes, for messages.
package closest

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/verify/internal/proved/shapes/geometry"
	"mpwalsh/verify/internal/unproved/stroke"
)

// Pair estimates which two of some disjoint shapes are the closest, and their distance. It is
// for messages, and proves nothing. The distance is 0 if it is too small to find.
func Pair(ctx context.Context, shapes []geometry.Shape) (i, j int, distance *big.Float, err error) {
	if len(shapes) < 2 {
		return 0, 0, nil, errors.New("there are fewer than two shapes")
	}
	const p = ball.Prec(64)
	type pair struct {
		i, j  int
		least *big.Float // by the circles around them
	}
	var pairs []pair
	outlines := make([]outline, len(shapes))
	for j, f := range shapes {
		if err := ctx.Err(); err != nil {
			return 0, 0, nil, err
		}
		outlines[j] = outlineOf(p, f)
		for i, other := range outlines[:j] {
			between := p.Complex().Abs(p.Complex().Sub(outlines[j].center, other.center))
			pairs = append(pairs, pair{i, j, midpoint(p.Sub(between.AbsLower(), p.Add(outlines[j].reach, other.reach)))})
		}
	}
	slices.SortStableFunc(pairs, func(a, b pair) int { return a.least.Cmp(b.least) })
	toBeat := new(big.Float).SetInf(false)
	for _, v := range pairs[:min(len(pairs), maxSearches)] {
		if v.least.Cmp(toBeat) >= 0 || toBeat.Sign() == 0 || ctx.Err() != nil {
			break
		}
		var gap *big.Float
		switch f, g := outlines[v.i], outlines[v.j]; {
		case f.path != nil:
			gap = pathGap(*f.path, shapes[v.j], g)
		case g.path != nil:
			gap = pathGap(*g.path, shapes[v.i], f)
		default:
			gap = gapOf(ctx, shapes[v.i], shapes[v.j], toBeat)
		}
		if gap.Cmp(toBeat) < 0 || distance == nil {
			i, j, distance, toBeat = v.i, v.j, gap, new(big.Float).Mul(gap, big.NewFloat(0.999))
		}
	}
	return i, j, distance, ctx.Err()
}

// maxSearches bounds the work on many long shapes side by side, whose circles all overlap.
const maxSearches = 2048

// outline is a shape in balls, with both semi-axes as vectors.
type outline struct {
	center, a, b ball.Complex
	reach        ball.Ball
	path         *stroke.Path // in place of the semi-axes
}

func outlineOf(p ball.Prec, f geometry.Shape) outline {
	if f.IsPath() {
		return circleAround(p, stroke.Of(f))
	}
	c := p.Complex()
	a, b := f.Joukowski(p)
	other := c.Sub(a, b)
	reach := p.Add(c.Abs(a), p.SqrtAbs(p.Add(p.Mul(b.Re, b.Re), p.Mul(b.Im, b.Im))))
	return outline{f.Center.Ball(p), c.Add(a, b), ball.Complex{Re: other.Im.Neg(), Im: other.Re}, reach, nil}
}

func midpoint(x ball.Ball) *big.Float {
	if mid := x.Big(); mid != nil {
		return mid
	}
	return new(big.Float)
}

// gapOf searches for the widest strip between f and g, or for one that is wide enough.
func gapOf(ctx context.Context, f, g geometry.Shape, enough *big.Float) *big.Float {
	for p := ball.Prec(64); p <= 1024; p *= 4 {
		c, d := p.Complex(), exact.Complex{Re: g.Center.Re.Sub(f.Center.Re), Im: g.Center.Im.Sub(f.Center.Im)}.Ball(p)
		one, outlines := p.Int(1), []outline{outlineOf(p, f), outlineOf(p, g)}
		// The strip has the normal d·(1+it), with t = s/(1-s²). Its width times the normal's length is
		// concave in t, so this has one peak in -1 < s < 1.
		width := func(s ball.Ball) *big.Float {
			n := c.Mul(d, ball.Complex{Re: one, Im: p.Quo(s, p.Sub(one, p.Mul(s, s)))})
			along := func(z ball.Complex) ball.Ball { return p.Add(p.Mul(n.Re, z.Re), p.Mul(n.Im, z.Im)).Mid() }
			w := along(d)
			for _, o := range outlines {
				w = p.Sub(w, p.SqrtAbs(p.Add(p.Mul(along(o.a), along(o.a)), p.Mul(along(o.b), along(o.b)))))
			}
			if w.Sign() > 0 {
				w = p.Quo(w, c.Abs(n))
			}
			return midpoint(w)
		}
		at, best := ball.Ball{}, width(ball.Ball{})
		for k := 1; k < int(p) && ctx.Err() == nil && (best.Sign() <= 0 || best.Cmp(enough) < 0); k++ {
			for _, s := range []ball.Ball{p.Sub(at, ball.Pow2(-k)), p.Add(at, ball.Pow2(-k))} {
				if w := width(s); w.Cmp(best) > 0 {
					at, best = s, w
				}
			}
		}
		if best.Cmp(midpoint(c.Abs(d).Ldexp(24-int(p)))) > 0 {
			return best
		}
	}
	return new(big.Float)
}
