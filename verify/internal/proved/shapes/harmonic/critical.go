package harmonic

import (
	"context"
	"slices"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/arith/bounds"
	"mpwalsh/verify/internal/proved/plane/ray"
	"mpwalsh/verify/internal/proved/shapes/series"
)

var errCritical = loop.More(0, "a critical point could not be enclosed")

// Critical encloses distinct critical points. The known ones must be critical at least as often as
// they say, for an exact reason. The others are simple, and the radii of their guesses are ignored.
func (f *Function) Critical(ctx context.Context, known []ray.Root, guesses []ball.Complex) ([]ray.Peak, error) {
	roots := slices.Clone(known)
	for _, guess := range guesses {
		roots = append(roots, ray.Root{At: bound.Complex().Mid(guess), Multiplicity: 1})
	}
	peaks := make([]ray.Peak, len(roots))
	if err := loop.Each(ctx, len(roots), func(j int) (err error) {
		peaks[j], err = f.critical(roots[j], j < len(known))
		return err
	}); err != nil {
		return nil, err
	}
	return peaks, loop.Each(ctx, len(peaks), func(j int) error {
		for _, other := range peaks[:j] {
			if own := peaks[j].At; own.Re.Overlaps(other.At.Re) && own.Im.Overlaps(other.At.Im) {
				return errCritical
			}
		}
		return nil
	})
}

// critical writes W′(y+u) = W′(y) + u^p·F(u).
//
// As g is positive, W's Taylor coefficients at y are at most 2g/δⁿ. So |F(u)-F(0)| ≤ K·|u| for
// |u| ≤ δ/8, with K = 3(p+2)·g/δ^(p+2), and one more value of W′ encloses F(0). If r = 4|W′(y)/F(0)| has
// K·r < |F(0)|/4, Rouché's theorem puts one zero within r. For r ≤ δ/1024, W″ is there within 3K·r of F(0), and
// by Harnack's inequality g is within 1/256 of itself.
func (f *Function) critical(root ray.Root, isKnown bool) (peak ray.Peak, err error) {
	prec := ball.Prec(f.accuracy)
	plane, p := (prec + 64).Complex(), root.Multiplicity
	s, delta, blur := f.sample(root.At, prec)
	green, noise := f.greenOf(prec+16, plane.Mid(root.At), s).Widen(blur), bound.Quo(f.Error.Ldexp(1), delta)
	steep := bound.Quo(bound.Mul(green, bound.Int(3*(p+2))), mp.PowInt(bound, delta, p+2)).AbsUpper()
	if !steep.Finite() || p < 1 {
		return peak, errCritical
	}
	slope, probe := bounds.Widen(s.Slope, noise), probeFor(noise, steep, delta, p)
	_, beside, _ := f.At(plane.Add(root.At, plane.Real(probe)), prec)
	if isKnown {
		slope = ball.Complex{}
	}
	lead := bounds.Widen(plane.Scale(plane.Sub(beside, slope), mp.PowInt(bound, probe, -p)), bound.Mul(steep, probe))
	size := bound.Complex().Abs(lead).AbsLower()
	radius := bound.Quo(bound.Complex().Abs(slope).Ldexp(2), size).AbsUpper()
	if !bound.Mul(steep, radius).Less(size.Ldexp(-2)) || !radius.Less(delta.Ldexp(-10)) {
		return peak, errCritical
	}
	return ray.Peak{Root: ray.Root{At: bounds.Widen(root.At, radius), Multiplicity: p}, Green: green.Widen(green.Ldexp(-8)),
		Lead: bounds.Widen(lead, bound.Mul(bound.Mul(steep, radius), bound.Int(3))), Clearance: bound.Sub(delta, radius).AbsLower()}, nil
}

// probeFor returns a step h ≤ δ/8, for a short and exact δ. It balances the errors noise/h^p and K·h.
func probeFor(noise, steep, delta ball.Ball, p int) ball.Ball {
	return ball.Pow2(min((noise.Log2()-steep.Log2())/(p+1), delta.Log2()-4))
}

var errNeck = loop.More(0, "a path through a neck is not proved to miss the shapes")

// Neck bounds how far W moves along a broken line, whose radii it ignores. By Carathéodory's
// inequality |W′| ≤ 2g/δ.
func (f *Function) Neck(ctx context.Context, path []ball.Complex) (ray.Neck, error) {
	var neck ray.Neck
	for _, corner := range path {
		neck.Path = append(neck.Path, bound.Complex().Mid(corner))
	}
	moves := make([]ball.Ball, max(len(path)-1, 0))
	err := loop.Each(ctx, len(moves), func(j int) error {
		from, to := neck.Path[j], neck.Path[j+1]
		piece, delta := series.Segment(bound+ball.Prec(f.accuracy), from, to), ball.Pow2(2)
		for _, o := range f.Series.Outlines {
			gap, _ := series.Gap(piece, o)
			if gap.Sign() <= 0 {
				return errNeck
			}
			delta = bounds.Least(delta, gap)
		}
		highest, err := f.evaluator(f.accuracy).SupBetween(ctx, from, to)
		moves[j] = bound.Quo(bound.Mul(bound.Add(highest, f.Error), piece.Reach()).Ldexp(2), delta)
		return err
	})
	for _, move := range moves {
		neck.Spread = bound.Add(neck.Spread, move)
	}
	return neck, err
}
