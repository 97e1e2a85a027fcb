package sketch

import (
	"errors"
	"fmt"
	"math/cmplx"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/mp/poly"
	"mpwalsh/verify/internal/proved/analysis"
	"mpwalsh/verify/internal/unproved/guess"
)

// Options chooses what [Draw] adds to the picture of [New].
type Options struct {
	// Levels are the values of g whose curves are drawn: at most 100, each from 1e-14 to 100.
	Levels []float64
	// AutoLevels adds round values that suit the window, and the critical values in it.
	AutoLevels bool
	// Zoom is the part of the z-plane to draw. If nil, the window holds the set and the curves of Levels.
	Zoom *Zoom
}

// Zoom is a rectangle in the set's own coordinates, by its lower left and upper right corners.
type Zoom struct{ Min, Max exact.Complex }

const (
	maxLevels                 = 100
	lowestLevel, highestLevel = 1e-14, 100
)

func (o Options) check() error {
	if len(o.Levels) > maxLevels {
		return fmt.Errorf("%w: there may be at most %d levels", poly.ErrLimit, maxLevels)
	}
	for _, level := range o.Levels {
		if !(lowestLevel <= level && level <= highestLevel) {
			return fmt.Errorf("a level of g must be from 1e-14 to 100, and %g is not", level)
		}
	}
	return nil
}

// normal returns the rectangle in normal form.
func (z *Zoom) normal(s *analysis.Facts) (Window, error) {
	const p = ball.Prec(256)
	for _, side := range []exact.Real{z.Max.Re.Sub(z.Min.Re), z.Max.Im.Sub(z.Min.Im)} {
		if r, isRational := side.Rat(); isRational && r.Sign() <= 0 || !isRational && side.Ball(p).Sign() <= 0 {
			return Window{}, errors.New("a window needs x0 < x1 and y0 < y1")
		}
	}
	corner := func(c exact.Complex) complex128 { return toComplex(guess.PointIn(p, mp.Float64{}, s.Normal(p, c))) }
	w := Window{corner(z.Min), corner(z.Max)}
	size, reach := w.Max-w.Min, max(cmplx.Abs(w.Min), cmplx.Abs(w.Max), 1)
	switch {
	case !(reach < 1e50):
		return w, fmt.Errorf("%w: the window must lie within about 1e50 times the set's size", poly.ErrLimit)
	case !(min(real(size), imag(size)) > 2e-13*reach):
		return w, fmt.Errorf("%w: the window is too small for float64; its sides must be about 1e-12 of the set's size and distance, or more", poly.ErrLimit)
	}
	return w, nil
}
