// Package conformal drives the proofs: it asks a guide for approximations of Walsh's
// lemniscate and of his conformal map, at the precision needed, and has them enclosed.
//
// Results are in the normal form of their set. Errors may come from loop.More.
package conformal

import (
	"context"
	"errors"
	"math/bits"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/analysis"
)

// Solver encloses the centers of one set. It keeps its work for later calls, so it
// is not safe for concurrent use.
type Solver struct {
	analysis.Set
	*analysis.Facts
	// Hint may hold guesses of the centers. Nothing relies on them.
	Hint []ball.Complex

	geometry geometry
	best     *Lemniscate
}

// geometry is all that differs between centers on a line and centers in the plane. The
// lemniscate that it is given must be the last one that it returned.
type geometry interface {
	solve(ctx context.Context, hint []ball.Complex, bits int) (*Lemniscate, error)
	saddles(ctx context.Context, l *Lemniscate, bits int) ([]Saddle, error)
	// locate makes later solutions enclose the critical points in necks too. It reports whether the last one has all.
	locate() bool
	// inOrder marks what a symmetry fixes in the critical points, and orders them.
	inOrder(found analysis.Landmarks) (points []Point, order []int, err error)
	chart(ctx context.Context, l *Lemniscate, bits int) (*Chart, error)
}

// OnLine returns the solver for real centers.
func OnLine(s analysis.LineSet, guide LineGuide) *Solver {
	return &Solver{Set: s, Facts: s.Common(), geometry: &line{set: s, guide: guide}}
}

// Counted returns the solver for centers anywhere, whose exponents count zeros.
func Counted(s analysis.CountedSet, guide PlaneGuide) *Solver {
	return &Solver{Set: s, Facts: s.Common(), geometry: &planar{facts: s.Common(), guide: guide, equations: counted{s, guide}}}
}

// Weighted returns the solver for centers anywhere, with any exponents.
func Weighted(s analysis.WeightedSet, guide WeightedGuide) *Solver {
	return &Solver{Set: s, Facts: s.Common(), geometry: &planar{facts: s.Common(), guide: guide, equations: &weighted{source: s, guide: guide}}}
}

// Point encloses a point in normal form. A fixed part is exactly 0, for an exact reason.
type Point struct {
	ball.Complex
	FixedRe, FixedIm bool
}

// Lemniscate encloses the lemniscate of a set, with its components in their order.
type Lemniscate struct {
	Prec      ball.Prec
	Capacity  ball.Ball
	Centers   []Point
	Exponents []ball.Ball
	Counts    []int // of the zeros of P; nil for other sets
	Degree    int   // of P
	// Slack is about how many bits an iteration loses where the centers crowd.
	Slack int

	bits int
}

// Saddle is a critical point Z of the Green's function, with its image W.
type Saddle struct {
	Z, W         Point
	Multiplicity int
}

// BitsFor returns the precision that usually gives the centers that many digits,
// with room to round them.
func (s *Solver) BitsFor(digits int) int {
	return ball.DigitBits(digits) + 22 + 3*bits.Len(uint(s.Components))
}

// Solve encloses the lemniscate to about that many bits.
func (s *Solver) Solve(ctx context.Context, bits int) (*Lemniscate, error) {
	if s.best != nil && s.best.bits >= bits {
		return s.best, nil
	}
	s.best = nil
	l, err := s.geometry.solve(ctx, s.Hint, bits)
	if err != nil {
		s.Hint = nil
		return nil, err
	}
	for _, count := range l.Counts {
		l.Degree += count
	}
	l.bits, s.best = bits, l
	return l, nil
}

// SolveTo raises the precision until the centers and the capacity are enclosed to
// 2^-accuracy of the set's size.
func (s *Solver) SolveTo(ctx context.Context, accuracy int) (l *Lemniscate, err error) {
	start := s.BitsFor(0) + accuracy
	err = loop.Refine(ctx, start, s.PrecisionLimit(start), func(bits int) error {
		if l, err = s.Solve(ctx, bits); err != nil {
			return err
		}
		widest := l.Capacity.Rad().Log2()
		for _, center := range l.Centers {
			widest = max(widest, center.Re.Rad().Log2(), center.Im.Rad().Log2())
		}
		if missing := accuracy + widest; missing > 0 {
			return loop.More(missing, "the centers could not be enclosed tightly enough")
		}
		return nil
	})
	return l, err
}

// Saddles encloses the distinct critical points and their images, in the order of the former.
func (s *Solver) Saddles(ctx context.Context, bits int) ([]Saddle, error) {
	if !s.geometry.locate() {
		s.best = nil
	}
	saddles, err := s.SaddlesInSight(ctx, bits)
	if err == nil && !s.geometry.locate() {
		return nil, errors.New("a critical point in a neck was not enclosed")
	}
	return saddles, err
}

// SaddlesInSight is [Solver.Saddles], but may leave out those in a neck, where the field is too weak for these bits.
func (s *Solver) SaddlesInSight(ctx context.Context, bits int) ([]Saddle, error) {
	l, err := s.Solve(ctx, bits)
	if err != nil {
		return nil, err
	}
	return s.geometry.saddles(ctx, l, bits)
}
