// Package shapes encloses the data of a union of disjoint shapes. Its sub-packages hold the theorems
// of docs/proof-shapes.md: geometry decides what is exact, and harmonic bounds the error of a series.
package shapes

import (
	"context"
	"errors"
	"math/big"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/mp/green"
	"mpwalsh/mp/loop"
	"mpwalsh/mp/poly"
	"mpwalsh/verify/internal/proved/analysis"
	"mpwalsh/verify/internal/proved/plane"
	"mpwalsh/verify/internal/proved/plane/ray"
	"mpwalsh/verify/internal/proved/shapes/geometry"
	"mpwalsh/verify/internal/proved/shapes/harmonic"
)

// SeriesGuesser proposes the potential of one set of shapes, in normal form.
type SeriesGuesser interface {
	// Series aims at a residual of 2^-accuracy.
	Series(ctx context.Context, prec ball.Prec, shapes []green.Shape[ball.Ball], accuracy int) (harmonic.Guess, error)
	// Critical returns the critical points of the last series, but for the known ones.
	Critical(ctx context.Context, prec ball.Prec, known []ray.Root) ([]ball.Complex, error)
}

// Set is a union of discs, ellipses and segments.
type Set struct {
	analysis.Facts
	Shapes []geometry.Shape

	guess     SeriesGuesser
	closeBits int // about -log2 of the smallest shape
	// A turn of the order n about a point outside the set makes that critical n-1 times.
	pivot      exact.Complex
	pivotOrder int

	function *harmonic.Function
	data     plane.Weighted
	bits     int // of those
	loss     int // from the series to the levels, as far as known
}

// Analyse takes disjoint shapes.
func Analyse(ctx context.Context, all []geometry.Shape, guess SeriesGuesser) (*Set, error) {
	symmetry, err := geometry.SymmetryOf(ctx, all)
	if err != nil {
		return nil, err
	}
	e := &Set{Facts: analysis.Facts{Components: len(all)}, Shapes: all, guess: guess, pivot: symmetry.Center}
	for _, f := range all {
		e.InputBits = max(e.InputBits, f.Bits())
	}
	onRe, onIm, err := e.place(symmetry.Center)
	if err != nil {
		return nil, err
	}
	e.Symmetry = analysis.Symmetry{Horizontal: symmetry.Horizontal && onIm, Vertical: symmetry.Vertical && onRe, Turn: symmetry.Order > 1 && onRe && onIm}
	if covered, err := e.Contains(ctx, e.pivot); err == nil && !covered {
		e.pivotOrder = symmetry.Order - 1
	}
	e.Bits, e.Order = max(e.InputBits, e.closeBits), e.pivotOrder
	if radius, isRational := all[0].Minor.Rat(); isRational && len(all) == 1 && all[0].Kind == geometry.Disc {
		e.Capacity = radius
	}
	return e, ctx.Err()
}

// place chooses the normal form. A part of the origin is that of the middle if that is
// rational, which it reports, and otherwise a short decimal near it.
func (e *Set) place(middle exact.Complex) (onRe, onIm bool, err error) {
	p := ball.Prec(64 + 2*e.InputBits)
	var reach, smallest ball.Ball
	for k, f := range e.Shapes {
		a, b := f.Joukowski(64)
		size := p.Complex().Abs(a)
		offset := exact.Complex{Re: f.Center.Re.Sub(middle.Re), Im: f.Center.Im.Sub(middle.Im)}
		reach = mp.MaxAbs(ball.Prec(64), reach, p.Add(p.Complex().Abs(offset.Ball(p)), p.Add(size, p.Complex().Abs(b))))
		if k == 0 || size.Less(smallest) {
			smallest = size
		}
	}
	decade, _, ok := reach.Rounded(3)
	if !ok || smallest.Sign() <= 0 {
		return false, false, errors.Join(loop.ErrPrecision, errors.New("the size of the shapes cannot be enclosed"))
	}
	part := func(x exact.Real) (*big.Rat, bool) {
		if exactly, isRational := x.Rat(); isRational {
			return exactly, true
		}
		return analysis.ShortNear(x, decade.Decade()), false
	}
	re, onRe := part(middle.Re)
	im, onIm := part(middle.Im)
	e.Origin, e.Scale = poly.NewNumber(re, im), reach.Log2()
	e.closeBits = max(e.Scale-smallest.Log2(), 0)
	return onRe, onIm, nil
}

// Outlines encloses the shapes in normal form, to that many bits of the smallest.
func (e *Set) Outlines(bits int) (outlines []green.Shape[ball.Ball]) {
	for _, f := range e.Shapes {
		a, b := f.Joukowski(ball.Prec(bits))
		plane := ball.Prec(bits).Complex()
		outlines = append(outlines, green.Shape[ball.Ball]{Center: e.Normal(ball.Prec(bits+e.closeBits+e.OriginBits()), f.Center),
			A: plane.Ldexp(a, -e.Scale), B: plane.Ldexp(b, -e.Scale)})
	}
	return outlines
}

func (e *Set) Data(ctx context.Context, bits int) (plane.Weighted, error) {
	if bits <= e.bits {
		return e.data, nil
	}
	accuracy := bits + max(e.loss, 8)
	p, outlines := ball.Prec(accuracy+24+e.closeBits), e.Outlines(accuracy+48)
	loop.Report(ctx, loop.Progress{Stage: "solving for the series"})
	guess, err := e.guess.Series(ctx, p, outlines, accuracy)
	if err != nil {
		return plane.Weighted{}, err
	}
	var known []ray.Root
	if e.pivotOrder > 0 {
		known = []ray.Root{{At: e.Normal(p+ball.Prec(e.OriginBits()), e.pivot), Multiplicity: e.pivotOrder}}
	}
	loop.Report(ctx, loop.Progress{Stage: "finding the critical points"})
	guesses, err := e.guess.Critical(ctx, p, known)
	if err != nil {
		return plane.Weighted{}, err
	}
	loop.Report(ctx, loop.Progress{Stage: "bounding the residual"})
	function, err := harmonic.Enclose(ctx, outlines, guess, accuracy)
	if err != nil {
		return plane.Weighted{}, err
	}
	e.loss = min(function.Loss(), 128+e.closeBits)
	domain, err := function.WithCritical(ctx, p, known, guesses)
	if err != nil {
		return plane.Weighted{}, err
	}
	centers := make([]ball.Complex, len(outlines))
	for k, outline := range outlines {
		centers[k] = outline.Center
	}
	data := plane.Weighted{Exponents: domain.Exponents, Mean: domain.Mean, LogCapacity: domain.LogCapacity(), Critical: domain.Critical, Series: domain.Series}
	if data.Surface, err = ray.NewSurface(p, centers, data.Exponents, data.Critical, domain, domain.Reach); err != nil {
		return data, err
	}
	if err = data.FollowRays(ctx, p, e.data); err == nil {
		e.function, e.data, e.bits = function, data, bits
	}
	return data, err
}
