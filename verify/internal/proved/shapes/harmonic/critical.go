package harmonic

import (
	"context"
	"errors"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/arith/bounds"
	"mpwalsh/verify/internal/proved/plane/ray"
)

var errCritical = loop.More(0, "a critical point could not be enclosed")

// Domain is a function with all its critical points.
type Domain struct {
	*Function
	Critical []ray.Root
	saddles  []ray.Saddle
}

// Saddle describes the critical point of index j.
func (d *Domain) Saddle(j int) ray.Saddle { return d.saddles[j] }

// WithCritical encloses the ℓ-1 critical points. The known ones must be critical at least as often
// as they say, for an exact reason. The others are simple, and the radii of their guesses are ignored.
func (f *Function) WithCritical(ctx context.Context, prec ball.Prec, known []ray.Root, guesses []ball.Complex) (*Domain, error) {
	d, total := &Domain{Function: f, Critical: append([]ray.Root(nil), known...)}, len(guesses)
	for _, root := range known {
		total += root.Multiplicity
	}
	if total != len(f.Exponents)-1 {
		return nil, errors.New("ℓ shapes have ℓ-1 critical points")
	}
	for _, guess := range guesses {
		d.Critical = append(d.Critical, ray.Root{At: prec.Complex().Mid(guess), Multiplicity: 1})
	}
	d.saddles = make([]ray.Saddle, len(d.Critical))
	if err := loop.Each(ctx, len(d.Critical), func(j int) (err error) {
		d.Critical[j].At, d.saddles[j], err = f.critical(prec, d.Critical[j], j < len(known))
		return err
	}); err != nil {
		return nil, err
	}
	return d, loop.Each(ctx, len(d.Critical), func(j int) error {
		for _, other := range d.Critical[:j] {
			if own := d.Critical[j].At; own.Re.Overlaps(other.At.Re) && own.Im.Overlaps(other.At.Im) {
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
// K·r < |F(0)|/4, Rouché's theorem puts one zero within r. There W″ is within 3K·r of F(0), and for
// r ≤ δ/1024 the same K serves.
func (f *Function) critical(prec ball.Prec, root ray.Root, isKnown bool) (at ball.Complex, saddle ray.Saddle, err error) {
	plane, p := prec.Complex(), root.Multiplicity
	rest, slope, delta := f.At(root.At, f.prec)
	green := f.prec.Sub(rest.Re, f.LogCapacity())
	for k, shape := range f.Series.Shapes {
		green = f.prec.Add(green, f.prec.Mul(f.Exponents[k], f.prec.Log(plane.Abs(plane.Sub(root.At, shape.Center)))))
	}
	steep := bound.Quo(bound.Mul(green, bound.Int(3*(p+2))), mp.PowInt(bound, delta, p+2)).AbsUpper()
	if !steep.Finite() || p < 1 {
		return at, saddle, errCritical
	}
	probe := probeFor(slope.Re.Rad(), steep, delta, p)
	_, beside, _ := f.At(plane.Add(root.At, plane.Real(probe)), f.prec)
	if isKnown {
		slope = ball.Complex{}
	}
	lead := bounds.Widen(plane.Scale(plane.Sub(beside, slope), mp.PowInt(bound, probe, -p)), bound.Mul(steep, probe))
	size := bound.Complex().Abs(lead).AbsLower()
	radius := bound.Quo(bound.Complex().Abs(slope).Ldexp(2), size).AbsUpper()
	if !bound.Mul(steep, radius).Less(size.Ldexp(-2)) || !radius.Less(delta.Ldexp(-10)) {
		return at, saddle, errCritical
	}
	lead = bounds.Widen(lead, bound.Mul(bound.Mul(steep, radius), bound.Int(3)))
	// |F(0)| ≤ 2(p+1)·g/δ^(p+1), so this radius is below δ/8.
	reach := bound.Quo(bound.Complex().Abs(lead).AbsLower().Ldexp(-3), steep).AbsLower()
	return bounds.Widen(root.At, radius), ray.NewSaddle(p+1, plane.Scale(lead, bound.Quo(ball.Pow2(0), bound.Int(p+1))), reach), nil
}

// probeFor returns a step h ≤ δ/8, for a short and exact δ. It balances the errors noise/h^p and K·h.
func probeFor(noise, steep, delta ball.Ball, p int) ball.Ball {
	return ball.Pow2(min((noise.Log2()-steep.Log2())/(p+1), delta.Log2()-4))
}
