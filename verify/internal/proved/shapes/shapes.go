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
	"mpwalsh/mp/loop"
	"mpwalsh/mp/poly"
	"mpwalsh/verify/internal/proved/analysis"
	"mpwalsh/verify/internal/proved/plane"
	"mpwalsh/verify/internal/proved/plane/ray"
	"mpwalsh/verify/internal/proved/shapes/exterior"
	"mpwalsh/verify/internal/proved/shapes/geometry"
	"mpwalsh/verify/internal/proved/shapes/harmonic"
	"mpwalsh/verify/internal/proved/shapes/series"
)

// Guesser proposes the potential of one set of shapes, in normal form. Its errors may come from loop.More.
type Guesser interface {
	// Prevertices describes those of shape k, with that relative accuracy.
	Prevertices(ctx context.Context, k int, polygon exterior.Polygon, accuracy int) (exterior.Guess, error)
	// Locator inverts the map of a path. The polygon is nil for an arc.
	Locator(o series.Outline, polygon exterior.Polygon) exterior.Locator
	// Series aims at a residual of 2^-accuracy.
	Series(ctx context.Context, prec ball.Prec, outlines []series.Outline, accuracy int) (series.Series, error)
	// Plan returns the accuracy at which a series should give W that many bits, with all critical points or necks.
	Plan(ctx context.Context, outlines []series.Outline, demand Demand) (accuracy int, err error)
	// Critical describes the critical points of the last series.
	Critical(ctx context.Context, prec ball.Prec, demand Demand) (Findings, error)
	// Reject says that the proof has refused them, and asks whether a finer series is worth the work.
	Reject(reason error, demand Demand) error
}

// Demand is what the proof needs of the critical points.
type Demand struct {
	// Bits is the accuracy of W, which has Loss bits less than its series.
	Bits, Loss int
	// InputBits is the length of the set's numbers.
	InputBits int
	// Known is a critical point that needs no search, if its multiplicity is not 0.
	Known ray.Root
	// Located is set if no neck may stand for a critical point.
	Located bool
}

// Findings are guesses of the other critical points, and of a path through each neck.
type Findings struct {
	Critical []ball.Complex
	Necks    [][]ball.Complex
	// KnownInNeck is set if a neck stands for the known point.
	KnownInNeck bool
}

// Set is a union of disjoint shapes.
type Set struct {
	analysis.Facts
	Shapes []geometry.Shape

	guess   Guesser
	centers []exact.Complex
	// maps holds the outline of each path, for a series of up to mapAccuracy.
	maps        []series.Outline
	mapAccuracy int
	closeBits   int // about -log2 of the smallest shape
	// A turn of the order n about a point outside the set makes that critical n-1 times.
	pivot      exact.Complex
	pivotOrder int

	function *harmonic.Function
	accuracy int // that was asked of it
	data     plane.Weighted
	bits     int  // of those
	located  bool // no neck may stand for a critical point from now on
}

// Analyse takes disjoint shapes.
func Analyse(ctx context.Context, all []geometry.Shape, guess Guesser) (*Set, error) {
	symmetry, err := geometry.SymmetryOf(ctx, all)
	if err != nil {
		return nil, err
	}
	e := &Set{Facts: analysis.Facts{Components: len(all)}, Shapes: all, guess: guess, pivot: symmetry.Center}
	for _, f := range all {
		e.InputBits, e.centers = max(e.InputBits, f.Bits()), append(e.centers, centerOf(ctx, f))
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
		var size, own ball.Ball
		center := minus(e.centers[k], middle).Ball(p)
		if f.IsPath() {
			vertices, sides := e.vertices(k, e.pathBits(0))
			o := PathOf(e.pathBits(0), f.Kind, center, vertices, sides)
			center, size, own = o.Center, o.Reach().Ldexp(-2), o.Reach()
		} else {
			a, b := f.Joukowski(64)
			size = p.Complex().Abs(a)
			own = p.Add(size, p.Complex().Abs(b))
		}
		reach = mp.MaxAbs(ball.Prec(64), reach, p.Add(p.Complex().Abs(center), own))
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

// Outlines encloses the shapes in normal form, to that many bits of the smallest. A path is as
// fine as its last map, and has none before [Set.Mapped] asks for one.
func (e *Set) Outlines(bits int) (outlines []series.Outline) {
	for k, f := range e.Shapes {
		if f.IsPath() && e.maps != nil {
			outlines = append(outlines, e.maps[k])
			continue
		} else if f.IsPath() {
			outlines = append(outlines, e.path(k, bits))
			continue
		}
		a, b := f.Joukowski(ball.Prec(bits))
		plane := ball.Prec(bits).Complex()
		outlines = append(outlines, series.Outline{Center: e.Normal(ball.Prec(bits+e.closeBits+e.OriginBits()), f.Center),
			A: plane.Ldexp(a, -e.Scale), B: plane.Ldexp(b, -e.Scale)})
	}
	return outlines
}
