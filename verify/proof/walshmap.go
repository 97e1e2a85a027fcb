package proof

import (
	"context"
	"errors"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/green"
	"mpwalsh/mp/loop"
)

// Map encloses the data of a conformal map φ with To(φ(x)) = From(x): Walsh's map
// from a set to its lemniscate, or its inverse.
type Map struct {
	Prec ball.Prec
	// Deprecated: Leave it zero, and use [mpwalsh/verify.Map] for any other layout.
	Layout      green.Layout
	From, To    green.Domain[ball.Ball]
	Levels      []ball.Ball // Re W at the saddles, the same for both domains
	LogCapacity ball.Ball
}

var errNoImage = loop.More(0, "no disc about the approximate image is proved to hold it")

// Off encloses φ(x) for an x above the real line, or for any x if the layout is
// Single, given target = From.Value(x) and a guess whose radius it ignores.
//
// To is one-to-one there, up to its period. So φ(x) is the only solution.
// In the zero layout, symmetric is true and residual is a difference.
func (m Map) Off(ctx context.Context, target, guess ball.Complex) (ball.Complex, error) {
	if !m.LogCapacity.Less(target.Re) {
		return guess, loop.More(0, "the point cannot be told from the set")
	}
	guess = m.Prec.Complex().Mid(guess)
	if m.symmetric() && guess.Im.Sign() <= 0 {
		return guess, errNoImage
	}
	residual := m.residual(m.To.Value(ctx, guess), target)
	image, box := m.contract(guess, residual, false)
	if !m.Prec.Complex().Finite(image) || m.symmetric() && box.Im.Sign() <= 0 {
		return guess, errNoImage
	}
	return image, nil
}

// contract is one proved Newton step for W(y) = target, from an exact guess with
// the residual W(guess)-target. It returns the enclosure and the box within which
// it argued, or an enclosure that is not finite.
//
// Take any s ≠ 0, δ = residual/s and r ≥ 2|δ|. If |W′/s-1| ≤ κ ≤ ½ on the disc of
// radius r, then y ↦ y-(W(y)-target)/s contracts that disc. Its fixed point is
// within κ·r of guess-δ.
func (m Map) contract(guess, residual ball.Complex, onLine bool) (image, box ball.Complex) {
	plane := m.Prec.Complex()
	widen := func(z ball.Complex, by ball.Ball) ball.Complex {
		if onLine {
			return ball.Complex{Re: z.Re.Widen(by)}
		}
		return ball.Complex{Re: z.Re.Widen(by), Im: z.Im.Widen(by)}
	}
	inverse := plane.Mid(plane.Inv(m.To.Slope(guess))) // 1/s
	if onLine {
		inverse.Im = ball.Ball{}
	}
	step := plane.Mul(residual, inverse)
	radius := bound.Complex().Abs(step).AbsUpper().Ldexp(1)
	box = widen(guess, radius)
	ratio := plane.Sub(plane.Mul(m.To.Slope(box), inverse), plane.Real(m.Prec.Int(1)))
	spread := bound.Complex().Abs(ratio).AbsUpper()
	if !spread.Less(ball.Pow2(-1)) {
		return plane.NaN(), box
	}
	return widen(plane.Sub(guess, step), bound.Mul(spread, radius)), box
}

// On encloses φ(x) for a real x outside the set, given level = From.Level(x) and
// a guess whose radius it ignores.
//
// φ maps each gap onto the same gap, increasingly, and its saddle to the saddle.
// Re W is monotone on either side of that.
func (m Map) On(ctx context.Context, x, level, guess ball.Ball) (ball.Ball, error) {
	gap, outside := m.From.Gap(m.Prec, x)
	if !outside || !m.LogCapacity.Less(level) {
		return guess, loop.More(0, "the point cannot be told from the set")
	}
	inGap := func(y ball.Ball) bool {
		got, outside := m.To.Gap(m.Prec, y)
		return outside && got == gap
	}
	j, hasSaddle := m.From.SaddleIn(gap)
	if hasSaddle && j >= min(len(m.To.Saddles), len(m.Levels)) {
		return guess, errors.New("each saddle needs an image and a level")
	}
	if guess = guess.Mid(); inGap(guess) {
		residual := ball.Complex{Re: m.Prec.Sub(m.To.Level(ctx, guess), level)}
		image, box := m.contract(ball.Complex{Re: guess}, residual, true)
		if image.Re.Finite() && inGap(box.Re) &&
			(!hasSaddle || bound.Sub(x, m.From.Saddles[j]).Sign()*bound.Sub(box.Re, m.To.Saddles[j]).Sign() == 1) {
			return image.Re, nil
		}
	}
	if !hasSaddle {
		return guess, errNoImage
	}
	// Both sides are stationary at the saddle. Two points on either side of it,
	// whose levels differ from the saddle's by more than x's does, enclose φ(x).
	saddle, depth := m.To.Saddles[j], m.Prec.Sub(level, m.Levels[j]).AbsUpper()
	beyond := func(offset ball.Ball) bool {
		y := m.Prec.Add(saddle.Mid(), offset)
		return inGap(y) && depth.Less(m.Prec.Sub(m.To.Level(ctx, y), m.Levels[j]).AbsLower())
	}
	for _, exp := range []int{4, 12, -4, -m.Prec.Prec() / 8} {
		radius := bound.Add(bound.SqrtAbs(depth).Ldexp(exp), saddle.Rad().Ldexp(1)).AbsUpper()
		if beyond(radius) && beyond(radius.Neg()) {
			return saddle.Mid().Widen(radius), nil
		}
	}
	return guess, errNoImage
}
