package plane

import (
	"context"
	"errors"
	"slices"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/plane/ray"
)

// Weighted encloses the data of a set whose exponents are any real numbers, in normal form.
type Weighted struct {
	Exponents   []ball.Ball
	Mean        ball.Complex
	LogCapacity ball.Ball
	// Critical holds the distinct critical points that are enclosed. Levels holds W at those, and then at
	// the ones in necks, on the branches of Bearings.
	Critical []ray.Root
	Bearings []ray.Bearings
	Levels   []ball.Complex
	// Near holds a point for each level, at which its bearings are taken. No proof reads it.
	Near []ball.Complex
	// Sheets describes their rays of that Tilt; see [ray.Surface.Sheets].
	Sheets [][][]int
	Tilt   float64

	Surface *ray.Surface
}

// FollowRays sets the surface, the critical points, the bearings, the levels and the sheets.
// It keeps the rays of earlier data for the same set, if those enclose the same points, and all of them.
func (w *Weighted) FollowRays(ctx context.Context, prec ball.Prec, domain ray.Domain, earlier Weighted) (err error) {
	count := len(domain.Peaks)
	w.Critical, w.Near = make([]ray.Root, count), make([]ball.Complex, count)
	for j, peak := range domain.Peaks {
		w.Critical[j], w.Near[j] = peak.Root, peak.At
	}
	known := len(domain.Necks) == 0 && Lemniscate{Saddles: earlier.Critical}.Contains(Lemniscate{Saddles: w.Critical}) && earlier.Surface != nil
	w.Bearings, w.Levels, w.Sheets, w.Tilt = make([]ray.Bearings, count), make([]ball.Complex, count), earlier.Sheets, earlier.Tilt
	if !known {
		loop.Report(ctx, loop.Progress{Stage: "following the rays of the set"})
		w.Sheets, w.Tilt, earlier.Bearings = make([][][]int, count), tiltFor(prec), w.Bearings
	}
	var passes []ray.Pass
	if w.Surface, passes, err = domain.Surface(ctx, prec, w.Tilt); err != nil {
		return err
	}
	err = loop.Each(ctx, count, func(j int) (err error) {
		w.Bearings[j] = w.Surface.Bear(w.Critical[j].At, earlier.Bearings[j])
		if w.Levels[j] = w.Surface.Level(j, w.Bearings[j]); !known {
			w.Sheets[j], err = w.Surface.SaddleSheets(ctx, w.Tilt, j, w.Bearings[j])
		}
		return err
	})
	for _, pass := range passes {
		w.Bearings, w.Levels, w.Sheets = append(w.Bearings, pass.Bearings), append(w.Levels, pass.Level), append(w.Sheets, pass.Sheets)
		w.Near = append(w.Near, pass.Near)
	}
	return err
}

// surface returns the potential of a lemniscate whose saddles are enclosed, or else of its logarithms alone.
func (w Weighted) surface(prec ball.Prec, l Lemniscate) (*ray.Surface, error) {
	centers, counts, _ := split(l.Centers)
	if len(l.Saddles) != len(w.Levels) || len(l.Bearings) != len(l.Saddles) || slices.ContainsFunc(counts, func(n int) bool { return n != 1 }) {
		return nil, errors.New("each critical point needs a saddle with its bearings, and each center counts once")
	}
	if slices.ContainsFunc(w.Exponents, func(m ball.Ball) bool { return m.Sign() <= 0 }) {
		return nil, loop.More(0, "an exponent is not proved positive")
	}
	return ray.NewLemniscate(prec, centers, w.Exponents, l.Saddles)
}

// Enclose is the function of that name for Σ m_k·log(w_j-a_k) = Levels[j] and Σ m_k·a_k = Mean. The
// guess's bearings choose the branches.
func (w Weighted) Enclose(ctx context.Context, prec ball.Prec, guess Lemniscate) (Lemniscate, error) {
	guess = guess.mapped(prec.Complex().Mid)
	logs, err := w.surface(prec, guess)
	if err != nil {
		return guess, err
	}
	guess.Bearings = slices.Clone(guess.Bearings)
	return system{w.Exponents, 1, w.Mean, func(j int, at ball.Complex) ball.Ball {
		guess.Bearings[j] = logs.Bear(at, guess.Bearings[j])
		return bound.Complex().Abs(prec.Complex().Sub(logs.Value(at, guess.Bearings[j]), w.Levels[j]))
	}}.enclose(ctx, prec, guess)
}

// sameLabels reports whether two lists of rays have the same labels, given the same level. As the
// exponents sum to 1, a number added to all sheets of a ray does not change its label.
func sameLabels(these, those [][]int) bool {
	reduced := func(rays [][]int) (all [][]int) {
		for _, sheets := range rays {
			own := make([]int, len(sheets))
			for k, sheet := range sheets {
				own[k] = sheet - sheets[0]
			}
			all = append(all, own)
		}
		slices.SortFunc(all, slices.Compare)
		return all
	}
	return slices.EqualFunc(reduced(these), reduced(those), slices.Equal)
}

// Identify proves that a solution from [Weighted.Enclose] is Walsh's lemniscate.
func (w Weighted) Identify(ctx context.Context, prec ball.Prec, l Lemniscate) error {
	surface, err := w.surface(prec, l)
	if err != nil {
		return err
	}
	return loop.Each(ctx, len(l.Saddles), func(j int) error {
		sheets, err := surface.SaddleSheets(ctx, w.Tilt, j, surface.Bear(l.Saddles[j].At, l.Bearings[j]))
		if err == nil && !sameLabels(sheets, w.Sheets[j]) {
			return ErrNotWalsh
		}
		return err
	})
}
