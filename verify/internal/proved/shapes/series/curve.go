package series

import (
	"context"
	"sync"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/arith/ball64"
	"mpwalsh/verify/internal/proved/arith/fixed"
)

// curve is a function w(t), analytic wherever it is enclosed, which is a point of a frame for -1 ≤ t ≤ 1. On a boundary it
// comes with v = 1/u.
type curve interface {
	// nodes returns the points for t = middle + half·cos(π·j/n), and j = 0 … n.
	nodes(middle, half float64, n int) func(j int) (w, v fixed.Complex)
	// on encloses the image of a disc.
	on(t ball64.Complex) (w, v ball64.Complex)
}

// Boundary is the trace on that of a shape.
type Boundary struct {
	*Trace
	a, b           fixed.Complex // A and B over the frame's radius
	roughA, roughB ball64.Complex
}

// Boundary prepares that of shape k, which must be disjoint from the others.
func (e *Evaluator) Boundary(ctx context.Context, k int) (*Boundary, error) {
	o, p := e.Outlines[k], e.prec
	frame := Frame{o.Center, o.Reach()}
	if o.Path != nil { // with room for Beside
		frame.Radius = bound.Mul(frame.Radius, bound.Float(1.125)).AbsUpper()
	}
	t, err := e.trace(ctx, frame, k)
	scale := p.Quo(p.Int(1), frame.Radius)
	a, b := p.Complex().Scale(o.A, scale), p.Complex().Scale(o.B, scale)
	return &Boundary{t, e.grid.Of(a), e.grid.Of(b), narrow(a), narrow(b)}, err
}

// point takes a u of the size 1.
func (c *Boundary) point(u fixed.Complex) (w, v fixed.Complex) {
	return c.a.Mul(u).Add(c.b.Mul(u.Conj())), u.Conj()
}

// At returns g̃ at the point of the boundary whose u has twice the argument of root.
func (c *Boundary) At(root complex128) ball.Ball {
	z := c.e.grid.Exact(root)
	return c.at(c.point(z.Quo(z.Conj())))
}

// nodes takes u = exp(iπt).
func (c *Boundary) nodes(middle, half float64, n int) func(int) (w, v fixed.Complex) {
	e := c.e
	turn := e.cis(e.prec.Float(middle))
	offsets := cached(&e.cache, arc{half, n}, func() []fixed.Complex {
		all := make([]fixed.Complex, n+1)
		for j, root := range e.circle(2 * n)[:n/2+1] {
			all[j] = e.cis(e.prec.Mul(e.prec.Float(half), root.Ball().Re))
			all[n-j] = all[j].Conj()
		}
		return all
	})
	return func(j int) (w, v fixed.Complex) { return c.point(turn.Mul(offsets[j])) }
}

// on keeps the image small at a tip, where ψ′ vanishes. As u turns by θ, the point a·u + b/u moves by
// i·(a·u - b/u)·sin θ + (a·u + b/u)·(cos θ - 1). For |θ| ≤ r, these factors are at most e^r-1, and its square over 2.
func (c *Boundary) on(t ball64.Complex) (w, v ball64.Complex) {
	angle := ball64.Turn.Mul(t).Mul(roughHalf)
	u := ball64.Exact(angle.Mid).Exp().Narrow()
	spread := ball64.Complex{Mid: 1, Rad: angle.Rad * (1.001 + 0.72*angle.Rad)} // e^r-1 ≤ r+0.72r² for r ≤ 1
	if angle.Rad > 1 {
		spread.Rad = ball64.Real(angle.Rad).Exp().Narrow().Upper()
	}
	v = u.Inv()
	ahead, behind := c.roughA.Mul(u), c.roughB.Mul(v)
	w = ahead.Add(behind)
	move := min(ahead.Upper()+behind.Upper(), ahead.Sub(behind).Upper()+w.Upper()*spread.Rad/2) * spread.Rad
	return w.Widen(1.001 * move), v.Mul(spread)
}

// Sup bounds |g̃| on the whole boundary. It aims at an error of 2^-accuracy.
func (c *Boundary) Sup(ctx context.Context) (ball.Ball, error) {
	path := c.e.Outlines[c.own].Path
	if path == nil {
		return c.sup(ctx, c)
	}
	sups := make([]ball.Ball, len(path.Pieces))
	err := loop.Each(ctx, len(sups), func(j int) (err error) {
		sups[j], err = c.sup(ctx, c.bentOf(path.Pieces[j]))
		return err
	})
	return mp.MaxAbs(bound, sups...).AbsUpper(), err
}

// Beside returns the analytic function whose real part is g̃ on the boundary of a shape with a Map, at a point ξ with
// |u| ≤ 17/16. It leaves out a constant and the arguments of the neighbours' A·u, of which it shows a positive multiple. No proof calls it.
func (c *Boundary) Beside(xi complex128, visit func(k int, au ball.Complex)) ball.Complex {
	return c.parts(c.e.grid.Exact(xi).Quo(c.xi), c.e.zero, visit)
}

// bent is a [Piece] in a frame, with i times its bulge.
type bent struct {
	e     *Evaluator
	fine  [3]fixed.Complex
	rough [3]ball64.Complex
}

func (t *Trace) bentOf(piece Piece) (c bent) {
	c.e = t.e
	p := t.e.prec
	scale := p.Quo(p.Int(1), t.frame.Radius)
	for i, z := range [3]ball.Complex{p.Complex().Scale(piece.Middle, scale), p.Complex().Scale(piece.Half, scale), {Im: piece.Bulge}} {
		c.fine[i], c.rough[i] = t.e.grid.Of(z), narrow(z)
	}
	return c
}

func along[D number[D]](piece [3]D, one, t D) D {
	return piece[0].Add(piece[1].Mul(t.Add(piece[2]).Quo(one.Add(piece[2].Mul(t)))))
}

func (c bent) nodes(middle, half float64, n int) func(int) (w, v fixed.Complex) {
	p, roots := c.e.prec, c.e.circle(2*n)
	return func(j int) (w, v fixed.Complex) {
		t := p.Add(p.Float(middle), p.Mul(p.Float(half), roots[j].Ball().Re))
		return along(c.fine, c.e.one, c.e.grid.Of(ball.Complex{Re: t})), v
	}
}

func (c bent) on(t ball64.Complex) (w, v ball64.Complex) { return along(c.rough, roughOne, t), v }

// SupBetween bounds |g̃| on the segment between two exact points, which must miss the shapes.
func (e *Evaluator) SupBetween(ctx context.Context, from, to ball.Complex) (ball.Ball, error) {
	p := e.prec
	segment := Segment(p, from, to)
	frame := Frame{segment.Center, segment.Reach()}
	t, err := e.trace(ctx, frame, none)
	if err != nil {
		return ball.Ball{}, err
	}
	return t.sup(ctx, t.bentOf(Piece{Half: p.Complex().Ldexp(segment.A, 1)}))
}

// cis contains exp(iπt).
func (e *Evaluator) cis(t ball.Ball) fixed.Complex {
	return e.grid.Of(e.prec.Complex().Cis(e.prec.Mul(e.prec.Pi(), t)))
}

// circle returns the n-th roots of unity.
func (e *Evaluator) circle(n int) []fixed.Complex {
	return cached(&e.cache, n, func() []fixed.Complex {
		roots := []fixed.Complex{e.one, e.cis(e.prec.Quo(e.prec.Int(2), e.prec.Int(n)))}
		for j := 2; j < n; j++ {
			roots = append(roots, roots[j/2].Mul(roots[j-j/2]))
		}
		return roots[:n]
	})
}

// cache holds what many curves share: points under a count or an arc, and outer series.
type cache struct{ sync.Map }

type arc struct {
	half float64
	n    int
}

func cached[V any](c *cache, key any, build func() V) V {
	once, _ := c.LoadOrStore(key, sync.OnceValue(build))
	return once.(func() V)()
}
