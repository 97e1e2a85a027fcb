package intervals

import (
	"cmp"
	"context"
	"math/big"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/mp/loop"
	"mpwalsh/mp/poly"
	"mpwalsh/verify/internal/proved/analysis"
)

// Analyse takes a union of disjoint intervals, in increasing order.
func Analyse(ctx context.Context, pairs [][2]exact.Real, guess ZeroGuesser) (*Set, error) {
	var ends []exact.Real
	for _, v := range pairs {
		ends = append(ends, v[:]...)
	}
	s := &Set{Facts: analysis.Facts{Components: len(ends) / 2, Mirrored: true}, Ends: make([]exact.Real, len(ends)), guess: guess}
	s.endpoints = func(ctx context.Context, bits int) ([]ball.Ball, error) {
		normal := make([]ball.Ball, len(ends))
		for i := 0; i < len(ends) && ctx.Err() == nil; i++ {
			normal[i] = s.Normal(ball.Prec(bits), exact.Complex{Re: s.Ends[i]}).Re
		}
		return normal, ctx.Err()
	}
	first, last := ends[0], ends[len(ends)-1]
	span, twiceMiddle := last.Sub(first), first.Add(last)
	if err := s.place(ctx, twiceMiddle.Mul(exact.Rat(big.NewRat(1, 2))), span); err != nil {
		return nil, err
	}
	allRational := true
	for i, end := range ends {
		s.Ends[i] = analysis.SettleOn(ctx, end, new(big.Rat))
		s.Mirrored = s.Mirrored && analysis.AreEqual(ctx, end.Add(ends[len(ends)-1-i]), twiceMiddle)
		s.InputBits = max(s.InputBits, end.Bits())
		if i > 0 {
			step, err := length(ctx, end.Sub(ends[i-1]))
			if err != nil {
				return nil, err
			}
			s.closeBits = max(s.closeBits, s.Scale-step.Log2()+1)
		}
		_, isRational := end.Rat()
		allRational = allRational && isRational
	}
	if s.Bits = s.InputBits; !allRational { // the length of a constant does not bound how close it is to another
		s.Bits = max(s.Bits, s.closeBits)
	}
	s.Symmetry = analysis.Symmetry{Horizontal: true, Vertical: s.Mirrored && !s.OffCenter}
	if span, isRational := span.Rat(); isRational && s.Components == 1 {
		s.Capacity = new(big.Rat).Mul(span, big.NewRat(1, 4))
	}
	return s, nil
}

// length encloses a positive number roughly.
func length(ctx context.Context, x exact.Real) (ball.Ball, error) {
	var rough ball.Ball
	err := loop.Refine(ctx, 32, 1<<16, func(bits int) error {
		if rough = x.Ball(ball.Prec(bits)); x.Err() == nil && (rough.Sign() <= 0 || rough.Accuracy() < 16) {
			return loop.More(0, "two endpoints cannot be told apart")
		}
		return x.Err()
	})
	return rough, err
}

// place chooses the normal form of intervals. The origin is their middle if that is rational,
// and otherwise a short decimal near it.
func (e *Set) place(ctx context.Context, middle, span exact.Real) error {
	width, err := length(ctx, span)
	if err = cmp.Or(middle.Err(), err); err != nil {
		return err
	}
	origin, isRational := middle.Rat()
	if !isRational {
		size, _, _ := span.Ball(64).Rounded(3)
		origin = analysis.ShortNear(middle, size.Decade())
		e.OffCenter = !analysis.AreEqual(ctx, middle, exact.Rat(origin))
		offset := middle.Sub(exact.Rat(origin))
		if width = ball.Prec(32).Add(width, offset.Ball(32).AbsUpper().Ldexp(1)); !width.Finite() {
			return cmp.Or(offset.Err(), loop.ErrPrecision)
		}
	}
	e.Origin, e.Scale = poly.NewNumber(origin, nil), width.Log2()-1
	return nil
}

// NearEnds returns the ends of intervals. Those that are not rational are rounded, to well
// beyond that many bits of the shortest interval or gap. They serve unproved runs.
func (e *Set) NearEnds(bits int) []*big.Rat {
	ends := make([]*big.Rat, len(e.Ends))
	for i, end := range e.Ends {
		var isRational bool
		if ends[i], isRational = end.Rat(); isRational {
			continue
		}
		ends[i] = new(big.Rat)
		if near := end.Ball(ball.Prec(bits + e.Bits + e.OriginBits() + 64)).Big(); near != nil {
			near.Rat(ends[i])
		}
	}
	return ends
}
