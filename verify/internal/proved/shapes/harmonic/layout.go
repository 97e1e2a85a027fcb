package harmonic

import (
	"context"
	"errors"
	"fmt"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/arith/ball64"
	"mpwalsh/verify/internal/proved/arith/bounds"
	"mpwalsh/verify/internal/proved/shapes/series"
)

// Layout holds disjoint shapes, with the factors that take the error ε of a series to the errors of the rest of W.
type Layout struct {
	Reach float64 // the shapes lie within this distance of 0

	outlines []series.Outline
	// doubts[k]·ε is at least the error of exponent k.
	doubts []ball.Ball
	// gap is at most 1, and at most half the distance between two shapes, and less than half of each waist.
	gap ball.Ball
	// way and turn are the sums of the shapes' detours, and doubt the sum of the doubts.
	way, turn, doubt ball.Ball
}

// ErrGap refuses shapes that float64 cannot tell apart.
var ErrGap = fmt.Errorf("%w: two shapes are not proved apart", loop.ErrPrecision)

// NewLayout takes shapes within 2 of 0.
//
// The flux of g̃-g through a curve about shape k is 2π times the error of its exponent. On the curve at half
// the distance to the other shapes, δ, the gradient is at most 2ε/δ.
func NewLayout(ctx context.Context, outlines []series.Outline) (*Layout, error) {
	l, halves := &Layout{outlines: outlines, gap: ball.Pow2(0)}, make([]ball.Ball, len(outlines))
	if err := loop.Each(ctx, len(outlines), func(k int) error {
		halves[k] = bounds.Least(ball.Pow2(0), outlines[k].Waist().Ldexp(-2))
		for i, other := range outlines {
			if i != k {
				gap, _ := series.Gap(outlines[k], other)
				halves[k] = bounds.Least(halves[k], gap.Ldexp(-1))
			}
		}
		return nil
	}); err != nil {
		return nil, err
	}
	for k, o := range outlines {
		reach := bound.Add(bound.Complex().Abs(o.Center), o.Reach()).AbsUpper()
		if !reach.Less(bound.Int(2)) {
			return nil, errors.New("the shapes must lie within 2 of 0")
		} else if halves[k].Sign() <= 0 {
			return nil, ErrGap
		}
		length, turn := o.Detour()
		doubt := bound.Add(bound.Int(2), bound.Quo(length, bound.Mul(bound.Pi(), halves[k]))).AbsUpper()
		l.Reach, l.gap = max(l.Reach, ball64.Of(ball.Complex{Re: reach}).Narrow().Upper()), bounds.Least(l.gap, halves[k])
		l.doubts, l.way, l.turn, l.doubt = append(l.doubts, doubt), bound.Add(l.way, length), bound.Add(l.turn, turn), bound.Add(l.doubt, doubt)
	}
	return l, nil
}

// drift bounds the error of W - Σ m_k·log(z-c_k) at a point.
//
// Let δ be at most the gap, and the point's distance to the shapes. A path to |z| = 4 goes straight out,
// and around each shape in its way at the distance δ. It is at most 4 + Σ(length + 2π·δ) long, and on it the error
// of W moves by at most 2ε/δ, from at most 3ε. Each logarithm stays within π + Σ turn + 3 + log(1/δ) of log z at the end.
type drift struct{ gap, fixed, overDelta, timesLog ball.Ball }

func (l *Layout) driftFor(epsilon ball.Ball) drift {
	fixed := bound.Add(bound.Int(3+13*len(l.outlines)), bound.Mul(l.doubt, bound.Add(l.turn, bound.Int(7))))
	return drift{l.gap, bound.Mul(epsilon, fixed), bound.Mul(epsilon, bound.Add(l.way, bound.Int(4))).Ldexp(1), bound.Mul(epsilon, l.doubt)}
}

// at takes an exact clearance, and is not finite for 0.
func (d drift) at(clearance ball.Ball) ball.Ball {
	delta := bounds.Least(d.gap, clearance)
	log := bound.Int(2 - delta.Log2()) // which exceeds log₂(1/δ)
	return bound.Add(bound.Add(d.fixed, bound.Quo(d.overDelta, delta)), bound.Mul(d.timesLog, log))
}

// Loss returns about how many bits the rest of W has less than the series.
func (l *Layout) Loss() int { return l.driftFor(ball.Pow2(0)).at(l.gap).Log2() }
