package sketch

import (
	"context"
	"slices"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/conformal"
	"mpwalsh/verify/internal/unproved/guess"
)

// fineImages evaluates the map in math/big. In a tiny gap of a pre-image, P is within about g²
// of ±1, which float64 cannot hold.
type fineImages struct{ conformal.Images }

func (f fineImages) Float64(ctx context.Context, z complex128, inverse bool) (complex128, error) {
	const p = ball.Prec(128)
	w, err := f.Guess(ctx, guess.PointIn(mp.Float64{}, p, mp.Complex[float64]{Re: real(z), Im: imag(z)}), inverse, p.Prec())
	if err != nil {
		return z, err
	}
	return toComplex(guess.PointIn(p, mp.Float64{}, w)), nil
}

// hasTinyGapAt reports whether a small window is near a critical point with a tiny value.
func (l lemniscate) hasTinyGapAt(w Window) bool {
	return w.diagonal() < 5e-6 && slices.ContainsFunc(l.critical, func(c critical) bool { return c.value < 2e-7 && w.distance(c.z) < 1e-5 })
}
