package series

import (
	"context"
	"math"
	"math/bits"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/arith/ball64"
)

// ErrPanels refuses a curve on which some piece has no ellipse of analyticity that float64 can find.
var ErrPanels = loop.More(0, "the series could not be bounded between its samples")

// panel is the piece t = middle + half·x of a curve, for -1 ≤ x ≤ 1. Less a constant, g̃ is there the
// real part of a function that is analytic and at most majorant in size on a filled Bernstein ellipse,
// x = (y+1/y)/2 with 1 ≤ |y| ≤ rho.
type panel struct {
	middle, half  float64
	rho, majorant float64
	degree        int // which only has to be positive
}

// The ellipse grows by rings, each of which is covered by the discs about its cells.
const (
	sectors  = 32
	ringStep = 1.1875
	maxRings = 64
	// maxMajorant keeps the degree finite.
	maxMajorant = 0x1p1000
)

// cells holds, for each ring, discs that cover x for ringStep^r ≤ |y| ≤ ringStep^(r+1).
//
// In s = log y, a cell is a rectangle within d = |log ringStep + 2πi/sectors|/2 < 0.1305 of its center. As
// x = cosh s, the image is within |sinh s|·sinh d + |cosh s|·(cosh d - 1) of the center's.
var cells = func() (all [maxRings][sectors]ball64.Complex) {
	radius, turn := ball64.Real(ringStep).Sqrt(), ball64.Turn.Quo(ball64.Real(sectors))
	for r := range all {
		for j := range all[r] {
			y := radius.Mul(turn.Mul(ball64.Real(float64(j) + 0.5)).Exp().Narrow())
			cosh, sinh := y.Add(y.Inv()).Mul(roughHalf), y.Sub(y.Inv()).Mul(roughHalf)
			all[r][j] = cosh.Widen(0.131*sinh.Upper() + 0.0086*cosh.Upper())
		}
		radius = radius.Mul(ball64.Real(ringStep))
	}
	return all
}()

// survey returns the panel with the least degree that the rings allow. That is 0 if there is none.
func (t *Trace) survey(c curve, middle, half float64) (best panel) {
	start, _ := c.on(ball64.Real(middle))
	majorantOn, next := t.majorantNear(start), panel{middle: middle, half: half, rho: 1}
	for r := range cells {
		for _, cell := range cells[r] {
			if next.majorant = max(next.majorant, majorantOn(c.on(ball64.Real(middle).Add(ball64.Real(half).Mul(cell))))); !(next.majorant < maxMajorant) {
				return best
			}
		}
		next.rho *= ringStep * (1 - 0x1p-50)
		needed := max(float64(t.e.accuracy)+math.Log2(4*next.majorant/(next.rho-1)), 0) / math.Log2(next.rho)
		if next.degree = int(needed) + 1; best.degree > 0 && next.degree >= best.degree {
			break
		}
		best = next
	}
	return best
}

const (
	maxHalvings = 50 // after which a middle is no longer exact
	maxPanels   = 1 << 13
)

// divide appends panels that cover a surveyed piece. It halves that while the halves need fewer samples.
func (t *Trace) divide(ctx context.Context, c curve, middle, half float64, whole panel, panels []panel) ([]panel, error) {
	fits := whole.degree > 0
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case len(panels) > maxPanels || !fits && half <= 1.0/(1<<maxHalvings):
		return nil, ErrPanels
	case fits && (2*whole.degree < t.e.accuracy+16 || half <= 1.0/(1<<maxHalvings)):
		return append(panels, whole), nil
	}
	half /= 2
	left, right := t.survey(c, middle-half, half), t.survey(c, middle+half, half)
	if fits && (left.degree == 0 || right.degree == 0 || left.degree+right.degree >= whole.degree) {
		return append(panels, whole), nil
	}
	panels, err := t.divide(ctx, c, middle-half, half, left, panels)
	if err != nil {
		return nil, err
	}
	return t.divide(ctx, c, middle+half, half, right, panels)
}

// sup bounds |g̃| on a curve.
func (t *Trace) sup(ctx context.Context, c curve) (ball.Ball, error) {
	panels, err := t.divide(ctx, c, 0, 1, t.survey(c, 0, 1), nil)
	if err != nil {
		return ball.Ball{}, err
	}
	bounds := make([]ball.Ball, len(panels))
	err = loop.Each(ctx, len(panels), func(i int) (err error) {
		bounds[i], err = t.supOn(ctx, c, panels[i])
		return err
	})
	return mp.MaxAbs(bound, bounds...).AbsUpper(), err
}

// supOn interpolates at the n+1 extrema of the Chebyshev polynomial. The interpolant is within
// 4·majorant·ρ^-n/(ρ-1) of the function, and at most 1 + (2/π)·log(n+1) times the largest sample.
func (t *Trace) supOn(ctx context.Context, c curve, p panel) (ball.Ball, error) {
	n := p.degree + -p.degree&3 // so that panels share their nodes
	samples, node := make([]ball.Ball, n+1), c.nodes(p.middle, p.half, n)
	err := loop.Each(ctx, n+1, func(j int) error {
		samples[j] = t.at(node(j)).AbsUpper()
		return nil
	})
	rho, lebesgue := bound.Float(p.rho), bound.Float(1+0.45*float64(bits.Len(uint(n+1))))
	tail := bound.Quo(bound.Float(p.majorant).Ldexp(2), bound.Mul(mp.PowInt(bound, rho, n), bound.Sub(rho, bound.Int(1))))
	return bound.Add(bound.Mul(lebesgue, mp.MaxAbs(bound, samples...)), tail).AbsUpper(), err
}
